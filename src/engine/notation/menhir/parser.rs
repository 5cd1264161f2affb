//! The rules after `%%`: `name(X): a = X B { … } | …` and `let name(X) := a = X; B; { … } | …`.

use super::scanner::{Lexeme, Word};
use super::syntax::{Actual, Branch, Rule};
use crate::engine::grammar::Span;
use crate::engine::limits;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, joined};

/// `x*?` has two. Each nests its operand deeper, so they are bounded too.
const MOST_OPERATORS: usize = 3;

pub struct Parser<'p, 't> {
    rest: &'p [Lexeme<'t>],
    /// Of the lexeme taken last.
    last: Span,
    /// The rule began with `let`, so a branch ends at a symbol that no `;` follows.
    is_new_syntax: bool,
    report: &'p mut Report,
}

/// The error is reported already.
struct Failed;

impl<'p, 't> Parser<'p, 't> {
    pub fn new(rest: &'p [Lexeme<'t>], report: &'p mut Report) -> Self {
        Self {
            rest,
            last: Span::default(),
            is_new_syntax: false,
            report,
        }
    }

    pub fn rules(mut self) -> Vec<Rule<'t>> {
        let mut rules = Vec::new();
        loop {
            let is_filler = |it: &Lexeme| it.is(";") || it.word == Word::Header;
            while self.take_if(is_filler).is_some() {}
            if self.rest.is_empty() {
                return rules;
            }

            let before = self.rest.len();
            match self.rule() {
                Ok(rule) => rules.push(rule),
                Err(Failed) => {
                    while !self.rest.is_empty() && (self.rest.len() == before || !self.at_rule()) {
                        self.take_if(|_| true);
                    }
                }
            }
        }
    }

    fn take_if(&mut self, wanted: impl FnOnce(&Lexeme) -> bool) -> Option<Lexeme<'t>> {
        let (first, rest) = self.rest.split_first().filter(|it| wanted(it.0))?;
        (self.rest, self.last) = (rest, first.span);
        Some(*first)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.take_if(|it| it.is(text)).is_some()
    }

    fn expect(
        &mut self,
        what: &str,
        wanted: impl FnOnce(&Lexeme) -> bool,
    ) -> Result<Lexeme<'t>, Failed> {
        self.take_if(wanted).ok_or_else(|| {
            let (found, span) = match self.rest.first() {
                Some(next) => (shown(next.text), next.span),
                None => ("the end of the rules".into(), self.last),
            };
            let hint = "a rule is written name: SYMBOL symbol { code } | SYMBOL { code }";
            let message = format!("expected {what}, not {found}");
            self.report.error("syntax", span, message, hint);
            Failed
        })
    }

    fn at_rule(&self) -> bool {
        /// Keeps the look for a colon short.
        const MOST_PARAMETERS: usize = 32;

        match self.rest {
            [first, ..] if matches!(first.text, "let" | "%public" | "%inline") => true,
            [name, open, rest @ ..] if name.word == Word::Name && open.is("(") => {
                let inside = rest.iter().take(2 * MOST_PARAMETERS);
                let length = inside.take_while(|it| it.word == Word::Name || it.is(","));
                matches!(&rest[length.count()..], [close, colon, ..] if close.is(")") && colon.is(":"))
            }
            [name, colon, ..] => name.word == Word::Name && colon.is(":"),
            _ => false,
        }
    }

    fn rule(&mut self) -> Result<Rule<'t>, Failed> {
        let mut is_inline = false;
        while let Some(flag) = self.take_if(|it| it.is("%public") || it.is("%inline")) {
            is_inline |= flag.is("%inline");
        }
        self.is_new_syntax = self.eat("let");
        let name = self.expect("the name of a rule", |it| it.word == Word::Name)?;

        let mut parameters = Vec::new();
        if self.eat("(") {
            while let Some(parameter) = self.take_if(|it| it.word == Word::Name) {
                parameters.push(parameter.text);
                self.eat(",");
            }
            self.expect("`)`", |it| it.is(")"))?;
        }
        if self.is_new_syntax {
            let arrow = self.expect("`:=` or `==`", |it| it.is(":=") || it.is("=="))?;
            is_inline = arrow.is("==");
        } else {
            self.expect("`:`", |it| it.is(":"))?;
        }

        Ok(Rule {
            name: name.token(),
            parameters,
            is_inline,
            branches: self.branches(0)?,
        })
    }

    fn branches(&mut self, depth: usize) -> Result<Vec<Branch<'t>>, Failed> {
        let mut branches: Vec<Branch> = Vec::new();
        // Several branches may share one action, and then the `%prec` after it too.
        let mut sharing = 0;
        self.eat("|");
        loop {
            branches.push(self.branch(depth)?);
            let is_action = |it: &Lexeme| matches!(it.word, Word::Action | Word::Angled);
            if self.take_if(is_action).is_some() {
                let precedence = self.precedence()?;
                for branch in &mut branches[sharing..] {
                    branch.precedence = branch.precedence.take().or(precedence.clone());
                }
                sharing = branches.len();
            }
            // ocamlyacc lets a rule go on after its semicolon.
            let mut after = self.rest.iter().skip_while(|it| it.is(";"));
            if after.next().is_some_and(|it| it.is("|")) {
                while self.eat(";") {}
            }
            if !self.eat("|") {
                return Ok(branches);
            }
        }
    }

    fn branch(&mut self, depth: usize) -> Result<Branch<'t>, Failed> {
        let (mut symbols, mut span) = (Vec::new(), self.last);
        let mut precedence = self.precedence()?;
        while !self.at_rule() {
            let is_bound = self.binding();
            let Some(first) = self.rest.first().filter(|it| is_bound || it.is_symbol()) else {
                break;
            };
            if symbols.is_empty() {
                span = first.span;
            }
            symbols.push(self.actual(depth)?);
            span = joined(span, self.last);

            let is_continued = self.eat(";");
            while self.eat(";") {}
            precedence = precedence.or(self.precedence()?);
            if self.is_new_syntax && !is_continued {
                break;
            }
        }
        Ok(Branch {
            symbols,
            precedence,
            span,
        })
    }

    /// Passes over `x =`, `~ =` or `(a, _) =`, which name a value for the action.
    fn binding(&mut self) -> bool {
        let length = match self.rest.first() {
            Some(open) if open.is("(") => {
                let is_inside = |it: &&Lexeme| it.word == Word::Name || "(,~)".contains(it.text);
                self.rest.iter().take_while(is_inside).count()
            }
            Some(name) if name.word == Word::Name || name.is("~") => 1,
            _ => return false,
        };
        let is_bound = self.rest.get(length).is_some_and(|it| it.is("="));
        if is_bound {
            self.rest = &self.rest[length..];
            self.eat("=");
        }
        is_bound
    }

    fn precedence(&mut self) -> Result<Option<Token<'t>>, Failed> {
        if !self.eat("%prec") {
            return Ok(None);
        }
        let token = self.expect("a token after %prec", |it| it.is_symbol())?;
        Ok(Some(token.token()))
    }

    fn actual(&mut self, depth: usize) -> Result<Actual<'t>, Failed> {
        let name = self.expect("a symbol", |it| it.is_symbol())?;
        let mut arguments = Vec::new();
        if self.eat("(") {
            self.check_depth(depth)?;
            while arguments.is_empty() || self.eat(",") {
                arguments.push(self.argument(depth + 1)?);
            }
            self.expect("`,` or `)`", |it| it.is(")"))?;
        }

        let mut actual = Actual::Named(name.token(), arguments);
        for _ in 0..MOST_OPERATORS {
            let Some(operator) = self.take_if(|it| matches!(it.text, "?" | "*" | "+")) else {
                break;
            };
            let rule = match operator.text {
                "?" => "option",
                "*" => "list",
                _ => "nonempty_list",
            };
            let rule = Token::new(Kind::Word, rule, joined(name.span, operator.span));
            actual = Actual::Named(rule, vec![actual]);
        }
        Ok(actual)
    }

    fn argument(&mut self, depth: usize) -> Result<Actual<'t>, Failed> {
        let mut branches = self.branches(depth)?;
        if let [only] = branches.as_mut_slice()
            && only.symbols.len() == 1
            && only.span.end == self.last.end
        {
            return Ok(only.symbols.remove(0));
        }
        Ok(Actual::Anonymous(branches))
    }

    fn check_depth(&mut self, depth: usize) -> Result<(), Failed> {
        if depth < limits::EBNF_DEPTH {
            return Ok(());
        }
        let limit = limits::EBNF_DEPTH;
        let message = format!("arguments are nested past the limit of {limit} deep");
        let hint = "give the inner part a rule of its own";
        self.report.error("too-large", self.last, message, hint);
        Err(Failed)
    }
}
