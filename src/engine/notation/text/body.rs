//! Parses the body of a rule into productions. Each EBNF construct becomes a helper nonterminal.

use super::Rule;
use crate::engine::grammar::{Diagnostic, Severity, Span};
use crate::engine::limits;
use crate::engine::notation::chars;
use crate::engine::notation::draft::{Draft, Helper, Item, Production, Shape};
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::token::{Kind, Token, joined};
use crate::engine::words::grouped;

/// `( a b )+` is written out as `a b H`. A longer group is named, so that nesting cannot multiply it.
const LONGEST_COPY: usize = 8;

/// Each production holds its head, so a long one is multiplied.
const LONGEST_HEAD: usize = 10_000;
/// How much of a rule's name its helpers take.
const LONGEST_STEM: usize = 60;

/// What bare `( ) [ ] { } * + ?` are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Brackets {
    Terminals,
    Operators,
}

#[derive(Clone)]
struct Alternative<'t> {
    items: Vec<Item<'t>>,
    span: Span,
    precedence: Option<Box<Token<'t>>>,
    label: Option<Box<str>>,
}

struct Parser<'p, 't> {
    head: &'p Token<'t>,
    rest: std::iter::Peekable<std::vec::IntoIter<Token<'t>>>,
    /// The token taken last.
    last: Span,
    brackets: Brackets,
    helpers: &'p mut Vec<Helper>,
    helper_productions: Vec<Production<'t>>,
    report: &'p mut Report,
}

pub fn parse<'t>(rule: Rule<'t>, brackets: Brackets, draft: &mut Draft<'t>, report: &mut Report) {
    if rule.head.text.len() > LONGEST_HEAD {
        let message = format!(
            "this name is longer than the limit of {} bytes",
            grouped(LONGEST_HEAD)
        );
        return report.error("too-large", rule.head.span, message, "shorten it");
    }
    let mut parser = Parser {
        head: &rule.head,
        rest: rule.body.into_iter().peekable(),
        last: rule.arrow.span,
        brackets,
        helpers: &mut draft.helpers,
        helper_productions: Vec::new(),
        report,
    };
    let alternatives = parser.choice(0);
    if let Some(closer) = parser.take() {
        let message = format!("{} closes nothing", shown(&closer.text));
        parser.report.error(
            "unbalanced-bracket",
            closer.span,
            message,
            "open it, or quote it for a terminal",
        );
    }
    let head = Item::Symbol(rule.head.clone());
    let room = (limits::PRODUCTIONS + 1).saturating_sub(draft.productions.len());
    draft.productions.extend(
        alternatives
            .into_iter()
            .take(room)
            .map(|it| it.under(head.clone())),
    );
    draft.productions.append(&mut parser.helper_productions);
}

impl<'t> Alternative<'t> {
    fn of(items: Vec<Item<'t>>, span: Span) -> Self {
        Self {
            items,
            span,
            precedence: None,
            label: None,
        }
    }

    fn under(self, head: Item<'t>) -> Production<'t> {
        Production {
            head,
            body: self.items,
            span: self.span,
            precedence: self.precedence,
            label: self.label,
        }
    }
}

impl<'t> Parser<'_, 't> {
    fn take_if(&mut self, wanted: impl FnOnce(&Token<'t>) -> bool) -> Option<Token<'t>> {
        self.rest
            .next_if(|it| wanted(it))
            .inspect(|token| self.last = token.span)
    }

    fn take(&mut self) -> Option<Token<'t>> {
        self.take_if(|_| true)
    }

    fn choice(&mut self, depth: usize) -> Vec<Alternative<'t>> {
        let mut alternatives = vec![self.sequence(depth)];
        while self.take_if(Token::is_bar).is_some() {
            alternatives.push(self.sequence(depth));
        }
        alternatives
    }

    fn sequence(&mut self, depth: usize) -> Alternative<'t> {
        let has_operators = self.brackets == Brackets::Operators;
        // An alternative with no text is placed at the arrow or bar before it.
        let mut alternative = Alternative::of(Vec::new(), self.last);
        let mut first = None;
        while let Some(token) = self.take_if(|it| !(it.is_bar() || has_operators && it.is_closer()))
        {
            let start = *first.get_or_insert(token.span);
            match token.kind {
                Kind::Empty => {}
                Kind::Directive => self.directive(token, &mut alternative),
                _ if has_operators => self.term(token, depth, &mut alternative.items),
                _ => alternative.items.push(Item::Symbol(token)),
            }
            alternative.span = joined(start, self.last);
        }
        alternative
    }

    fn directive(&mut self, directive: Token<'t>, alternative: &mut Alternative<'t>) {
        let is_error = directive.text == "error";
        let fits = |it: &Token| {
            if is_error {
                it.kind == Kind::Quoted
            } else {
                it.is_operand() || matches!(it.kind, Kind::Punct | Kind::Arrow)
            }
        };
        match self.take_if(fits) {
            Some(message) if is_error => {
                let span = joined(directive.span, message.span);
                alternative
                    .items
                    .push(Item::Symbol(Token::new(Kind::Mistake, message.text, span)));
            }
            Some(name) if directive.text == "label" => alternative.label = Some(name.text.into()),
            Some(terminal) if directive.text == "prec" => {
                alternative.precedence = Some(Box::new(terminal));
            }
            _ => {
                let message = format!("%{} lacks its argument", directive.text);
                self.report.error(
                    "bad-directive",
                    directive.span,
                    message,
                    "write %error \"message\", %prec NAME or %label NAME",
                );
            }
        }
    }

    /// A symbol or a bracket, with the operators after it.
    fn term(&mut self, first: Token<'t>, depth: usize, out: &mut Vec<Item<'t>>) {
        let start = first.span;
        let mut choices = if first.is_opener() {
            let inside = self.bracketed(&first, depth);
            // In `{ x }*` and `{ x }+` the braces only group.
            let only_groups = first.is("(")
                || (first.is("{") && self.rest.peek().is_some_and(|it| it.is_any(&["*", "+"])));
            let shape = if first.is("[") {
                Shape::Option
            } else {
                Shape::Loop
            };
            if only_groups {
                inside
            } else {
                self.wrapped(shape, inside, start)
            }
        } else {
            self.question(&first);
            vec![Alternative::of(vec![Item::Symbol(first)], start)]
        };
        while let Some(operator) = self.take_if(Token::is_postfix) {
            choices = match &*operator.text {
                "?" => self.wrapped(Shape::Option, choices, start),
                "*" => self.wrapped(Shape::Loop, choices, start),
                _ => {
                    let mut once = self.spliced(choices, LONGEST_COPY, start);
                    let span = joined(start, self.last);
                    once.push(self.helper(
                        Shape::Loop,
                        vec![Alternative::of(once.clone(), span)],
                        start,
                    ));
                    vec![Alternative::of(once, span)]
                }
            };
        }
        out.extend(self.spliced(choices, usize::MAX, start));
    }

    /// In ebnf a terminal that is punctuation is quoted, so a bare mark may be an operator we lack.
    fn question(&mut self, token: &Token) {
        let mark = || shown(&token.text);
        if token.is_postfix() {
            let message = format!("{} has nothing before it to repeat", mark());
            self.report.error(
                "missing-operand",
                token.span,
                message,
                "quote it for a terminal",
            );
        } else if token.is_any(&["-", "~"]) {
            let message = format!(
                "{} excludes text in EBNF, which a context-free rule cannot do",
                mark()
            );
            self.report.error(
                "unsupported",
                token.span,
                message,
                "use a %token pattern, or quote it for a terminal",
            );
        } else if matches!(token.kind, Kind::Punct | Kind::Arrow)
            && !token.is("$")
            && !chars::is_epsilon_when_alone(&token.text)
        {
            let message = format!(
                "{} is no operator of ebnf, so it is read as a terminal",
                mark()
            );
            let is_operator_elsewhere =
                token.is_any(&["/", "!", "&", "^", ".", "%", ",", "..", "...", "<", ">"]);
            self.report.guess(
                Certainty::sure_if(!is_operator_elsewhere),
                "bare-punctuation",
                token.span,
                message,
                "quote it to say so",
            );
        }
    }

    fn bracketed(&mut self, opener: &Token, depth: usize) -> Vec<Alternative<'t>> {
        if depth == limits::EBNF_DEPTH {
            let message = format!(
                "brackets are nested past the limit of {} deep",
                limits::EBNF_DEPTH
            );
            self.report.error(
                "too-large",
                opener.span,
                message,
                "give the inner part a rule of its own",
            );
            while self.take().is_some() {}
            self.brackets = Brackets::Terminals;
            return vec![Alternative::of(Vec::new(), opener.span)];
        }
        let inside = self.choice(depth + 1);
        match self.take() {
            Some(closer) if closer.closes(opener) => {}
            Some(closer) => {
                let message = format!(
                    "{} does not close {}",
                    shown(&closer.text),
                    shown(&opener.text)
                );
                let error = Diagnostic::new(
                    Severity::Error,
                    "unbalanced-bracket",
                    Some(closer.span),
                    message,
                );
                self.report.push(Diagnostic {
                    related: Some((opener.span, "opened here".into())),
                    ..error
                });
            }
            // The rule was abandoned at the limit, which is the one thing to report.
            None if self.brackets == Brackets::Terminals => {}
            None => {
                let message = format!("{} is never closed", shown(&opener.text));
                self.report.error(
                    "unbalanced-bracket",
                    opener.span,
                    message,
                    "close it, or quote it for a terminal",
                );
            }
        }
        inside
    }

    /// The choices as a sequence: themselves if there is just one, else a helper.
    fn spliced(
        &mut self,
        mut choices: Vec<Alternative<'t>>,
        longest: usize,
        start: Span,
    ) -> Vec<Item<'t>> {
        match choices.as_mut_slice() {
            [only] if only.items.len() <= longest && only.precedence.is_none() => {
                std::mem::take(&mut only.items)
            }
            _ => vec![self.helper(Shape::Group, choices, start)],
        }
    }

    fn wrapped(
        &mut self,
        shape: Shape,
        choices: Vec<Alternative<'t>>,
        start: Span,
    ) -> Vec<Alternative<'t>> {
        vec![Alternative::of(
            vec![self.helper(shape, choices, start)],
            joined(start, self.last),
        )]
    }

    fn helper(&mut self, shape: Shape, mut choices: Vec<Alternative<'t>>, start: Span) -> Item<'t> {
        let (helper, span) = (Item::Helper(self.helpers.len()), joined(start, self.last));
        // Past the limit the grammar is refused; go on only to find the end of the rule.
        if self.helpers.len() > limits::PRODUCTIONS {
            return helper;
        }
        self.helpers.push(Helper {
            owner: self.head.text.chars().take(LONGEST_STEM).collect(),
            shape,
            span,
        });
        if shape != Shape::Group {
            choices.retain(|it| !it.items.is_empty());
            if shape == Shape::Loop {
                for it in &mut choices {
                    it.items.push(helper.clone());
                }
            }
            choices.push(Alternative::of(Vec::new(), span));
        }
        self.helper_productions
            .extend(choices.into_iter().map(|it| it.under(helper.clone())));
        helper
    }
}
