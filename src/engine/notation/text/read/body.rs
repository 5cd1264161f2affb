//! Parses the bodies of the rules into trees, which `tree::lowering` makes productions of.

use smallvec::SmallVec;

use super::operators::setting_of;
use super::{Kind, Token, Value};
use crate::engine::grammar::{Diagnostic, EPSILON, Severity, Span};
use crate::engine::limits;
use crate::engine::notation::dialect::Dialect;
use crate::engine::notation::draft::{Draft, Item, Production};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::text::{reader::Reader, rule::Rule};
use crate::engine::notation::token::joined;
use crate::engine::notation::tree::{Count, Expr, Form, lowering::Lowering};
use crate::engine::words::grouped;

/// Each production holds its head, so a long one is multiplied.
const LONGEST_HEAD: usize = 10_000;
const MOST_REPETITIONS: u32 = 64;
/// On one symbol or bracket. Each makes the tree deeper.
const MOST_OPERATORS: usize = 4;

struct Parser<'p, 't> {
    rest: std::vec::IntoIter<Token<'t>>,
    /// The token taken last.
    last: Span,
    /// What the leaves of the trees stand for.
    leaves: Vec<Token<'t>>,
    /// For more alternatives. With none the grammar is refused, and that is all to report.
    room: usize,
    dialect: &'p Dialect,
    report: &'p mut Report,
}

pub fn parse<'t>(rules: Vec<Rule<'t>>, draft: Draft<'t>, reader: &mut Reader) -> Draft<'t> {
    let mut parser = Parser {
        rest: Default::default(),
        last: Span::default(),
        leaves: Vec::new(),
        room: limits::PRODUCTIONS + 1,
        dialect: &reader.dialect,
        report: &mut reader.report,
    };
    let trees = Vec::from_iter(rules.into_iter().filter_map(|it| parser.rule(it)));
    let mut lowering = Lowering::new(draft, |leaf: &Expr| match leaf.form {
        Form::Code(number) => SmallVec::from_buf([parser.leaves[number].clone()]),
        _ => SmallVec::new(),
    });
    for (head, body) in trees {
        lowering.rule_for(head, &body, |_, _| {});
    }
    let mut draft = lowering.finish(&mut reader.report);
    draft.productions.iter_mut().for_each(take_directives);
    draft
}

/// `%prec` and `%label` have come this far as symbols, each before its argument.
fn take_directives(production: &mut Production) {
    let is_directive = |it: &Item| it.token().is_some_and(|it| it.kind == Kind::Directive);
    while let Some(at) = production.body.iter().rposition(is_directive) {
        let mut taken = production
            .body
            .drain(at..at + 2)
            .map(|it| it.token().cloned());
        match taken.next().flatten().zip(taken.next().flatten()) {
            Some((it, name)) if it.text == "label" => production.label = Some(name.text.into()),
            other => production.precedence = other.map(|it| Box::new(it.1)),
        }
    }
}

fn is_postfix(token: &Token) -> bool {
    token.is_postfix() || token.kind == Kind::Count && token.text.starts_with('{')
}

impl<'t> Parser<'_, 't> {
    fn take_if(&mut self, wanted: impl FnOnce(&Token<'t>) -> bool) -> Option<Token<'t>> {
        let next = self.rest.as_slice().first();
        self.last = next.filter(|it| self.room > 0 && wanted(it))?.span;
        self.rest.next()
    }

    fn error(&mut self, code: &'static str, span: Span, message: &str, hint: &str) {
        self.report.error(code, span, message, hint);
    }

    fn leaf(&mut self, token: Token<'t>) -> Expr {
        let leaf = Expr::new(Form::Code(self.leaves.len()), token.span);
        self.leaves.push(token);
        leaf
    }

    fn rule(&mut self, Rule { head, arrow, body }: Rule<'t>) -> Option<(Token<'t>, Expr)> {
        if head.text.len() > LONGEST_HEAD {
            let limit = grouped(LONGEST_HEAD);
            let message = format!("this name is longer than the limit of {limit} bytes");
            self.error("too-large", head.span, &message, "shorten it");
            return None;
        } else if head.is_word() && head.text == EPSILON {
            let message = "the empty string cannot have a rule";
            self.error("bad-head", head.span, message, "choose another name");
        }
        (self.rest, self.last) = (body.into_iter(), arrow.span);
        let body = self.choice(0);
        while let Some(closer) = self.take_if(|_| true) {
            let message = format!("{} closes nothing", shown(&closer.text));
            let hint = "open it, or quote it for a terminal";
            self.error("unbalanced-bracket", closer.span, &message, hint);
            self.choice(0);
        }
        Some((head, body))
    }

    fn choice(&mut self, depth: usize) -> Expr {
        let mut choices = vec![self.sequence(depth)];
        while self.take_if(Token::is_bar).is_some() {
            choices.push(self.sequence(depth));
            // An option or a loop makes no production of an empty alternative.
            let is_void = depth > 0 && choices[choices.len() - 1].pieces().is_empty();
            self.room = self.room.saturating_sub(usize::from(!is_void));
        }
        Expr::choice(choices, self.last)
    }

    fn sequence(&mut self, depth: usize) -> Expr {
        let (mut pieces, mut first) = (Vec::new(), None);
        while let Some(token) = self.take_if(|it| !it.is_bar() && !it.is_closer()) {
            first.get_or_insert(token.span);
            match token.kind {
                Kind::Empty => {}
                Kind::Directive => self.directive(token, &mut pieces),
                _ => pieces.extend(self.term(token, depth)),
            }
        }
        // An alternative with no text is placed at the arrow or bar before it.
        Expr::new(
            Form::Sequence(pieces),
            joined(first.unwrap_or(self.last), self.last),
        )
    }

    fn directive(&mut self, directive: Token<'t>, pieces: &mut Vec<Expr>) {
        let argument = self.take_if(|it| it.is_operand() || it.is_mark());
        match (&*directive.text, argument, pieces.last_mut()) {
            ("as", Some(name), Some(piece)) if name.is_operand() => piece.rewrite(&mut |it| {
                it.label.get_or_insert_with(|| name.text.as_ref().into());
            }),
            ("error", Some(message), _) if message.is_quoted() => {
                let span = joined(directive.span, message.span);
                pieces.push(self.leaf(Token::new(Kind::Mistake, message.text, span)));
            }
            ("prec" | "label", Some(name), _) => {
                pieces.extend([self.leaf(directive), self.leaf(name)]);
            }
            (name, ..) => {
                let message = format!("%{name} does not have the arguments it needs");
                let hint = "write %error \"message\", %prec NAME, %label NAME or sum %as left";
                self.error("bad-directive", directive.span, &message, hint);
            }
        }
    }

    /// A symbol or a bracket, with the operators after it, or ISO's count before it.
    fn term(&mut self, mut first: Token<'t>, depth: usize) -> Option<Expr> {
        let (start, mut times) = (first.span, None);
        if first.kind == Kind::Count
            && let Some(next) = self.take_if(Token::starts_operand)
        {
            times = Some(std::mem::replace(&mut first, next));
        }
        if is_postfix(&first) || first.kind == Kind::Count {
            let message = format!("{} has nothing before it to repeat", shown(&first.text));
            self.error(
                "missing-operand",
                start,
                &message,
                "quote it for a terminal",
            );
            return None;
        }
        let mut term = if first.is_opener() {
            self.bracketed(&first, depth)?
        } else {
            self.leaf(first)
        };
        for _ in 0..MOST_OPERATORS {
            let Some(operator) = self.take_if(is_postfix).or_else(|| times.take()) else {
                break;
            };
            term = term.repeated(self.count(&operator)?, joined(start, self.last));
        }
        Some(term)
    }

    fn count(&mut self, operator: &Token) -> Option<Count> {
        let bounds = match &*operator.text {
            "?" => "0,1",
            "*" => "0,",
            "+" => "1,",
            count => count.trim_matches(['{', '}']),
        };
        let (min, max) = bounds.split_once(',').unwrap_or((bounds, bounds));
        let number = |it: &str| it.parse().unwrap_or(u32::MAX);
        let (min, max) = (number(min), (!max.is_empty()).then(|| number(max)));
        if (min..=MOST_REPETITIONS).contains(&max.unwrap_or(min)) {
            return Some(Count::between(min, max));
        }
        let hint = format!("repeat at most {MOST_REPETITIONS} times, or make the rule a %token");
        let message = "this repetition cannot be written out";
        self.error("unsupported", operator.span, message, &hint);
        None
    }

    fn bracketed(&mut self, opener: &Token, depth: usize) -> Option<Expr> {
        if depth == limits::EBNF_DEPTH {
            let message = format!("brackets are nested past the limit of {depth} deep");
            let hint = "give the inner part a rule of its own";
            self.error("too-large", opener.span, &message, hint);
            self.room = 0;
            return None;
        }
        let mut inside = self.choice(depth + 1);
        match self.take_if(|_| true) {
            Some(closer) if !closer.closes(opener) => {
                let message = format!("`{}` does not close `{}`", closer.text, opener.text);
                let (code, span) = ("unbalanced-bracket", Some(closer.span));
                let mut error = Diagnostic::new(Severity::Error, code, span, message);
                error.related = Some((opener.span, "opened here".into()));
                self.report.push(error);
            }
            None if self.room > 0 => {
                let message = format!("{} is never closed", shown(&opener.text));
                let hint = "close it, or quote it for a terminal";
                self.error("unbalanced-bracket", opener.span, &message, hint);
            }
            _ => {}
        }

        let span = joined(opener.span, self.last);
        // A precedence needs a production of its own.
        let is_directive = |it: &Expr| matches!(it.form, Form::Code(at) if self.leaves[at].kind == Kind::Directive);
        if inside.pieces().iter().any(is_directive) {
            inside = Expr::new(Form::Choice(vec![inside]), span);
        } else if inside.choices().len() > 1 {
            inside.span = span;
        }
        let (setting, usual) = &setting_of(opener)?;
        let meaning =
            Some(&self.dialect[*setting]).filter(|it| !matches!(it, Value::Mixed | Value::Name));
        // In `{ x }*` and `[ x ]+` the brackets only group, and so do those of a range.
        let repeats = |it: &Token| it.is_any(&["*", "+"]) || it.is("?") && opener.is("{");
        let only_groups = self.rest.as_slice().first().is_some_and(repeats) || span == opener.span;
        Some(match meaning.unwrap_or(usual) {
            Value::Optional if !only_groups => inside.repeated(Count::OPTION, span),
            Value::Repeat if !only_groups => inside.repeated(Count::STAR, span),
            _ => inside,
        })
    }
}
