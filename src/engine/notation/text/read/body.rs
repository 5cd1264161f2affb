//! Parses the body of a rule into productions. Each EBNF construct becomes a helper nonterminal.

use super::operators::BRACKETS;
use crate::engine::grammar::{Diagnostic, EPSILON, Severity, Span};
use crate::engine::limits;
use crate::engine::notation::dialect::{Dialect, Value};
use crate::engine::notation::draft::{Draft, Helper, Item, Production, Shape};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::text::{reader::Reader, rule::Rule};
use crate::engine::notation::token::{Kind, Token, joined};
use crate::engine::words::grouped;

/// `( a b )+` is written out as `a b H`. A longer group is named, so that nesting cannot multiply it.
const LONGEST_COPY: usize = 8;

/// Each production holds its head, so a long one is multiplied.
const LONGEST_HEAD: usize = 10_000;
/// How much of a rule's name its helpers take.
const LONGEST_STEM: usize = 60;

const MOST_REPETITIONS: usize = 64;
/// Over the whole grammar, so that counts cannot multiply a large text.
const MOST_REPEATED: usize = 1 << 20;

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
    dialect: &'p Dialect,
    /// At the limit of depth, which is then the one thing to report.
    is_abandoned: bool,
    /// How many symbols counts have made.
    repeated: &'p mut usize,
    helpers: &'p mut Vec<Helper>,
    helper_productions: Vec<Production<'t>>,
    report: &'p mut Report,
}

pub fn parse<'t>(rules: Vec<Rule<'t>>, draft: &mut Draft<'t>, reader: &mut Reader) {
    let (dialect, report, mut repeated) = (&reader.dialect, &mut reader.report, 0);
    for Rule { head, arrow, body } in rules {
        if head.text.len() > LONGEST_HEAD {
            let limit = grouped(LONGEST_HEAD);
            let message = format!("this name is longer than the limit of {limit} bytes");
            report.error("too-large", head.span, message, "shorten it");
            continue;
        } else if head.is_word() && head.text == EPSILON {
            let message = "the empty string cannot have a rule";
            report.error("bad-head", head.span, message, "choose another name");
        }
        let mut parser = Parser {
            head: &head,
            rest: body.into_iter().peekable(),
            last: arrow.span,
            dialect,
            is_abandoned: false,
            repeated: &mut repeated,
            helpers: &mut draft.helpers,
            helper_productions: Vec::new(),
            report,
        };
        let alternatives = parser.choice(0);
        while let Some(closer) = parser.take() {
            let message = format!("{} closes nothing", shown(&closer.text));
            let hint = "open it, or quote it for a terminal";
            parser.error("unbalanced-bracket", closer.span, message, hint);
            parser.choice(0);
        }
        let room = (limits::PRODUCTIONS + 1).saturating_sub(draft.productions.len());
        let productions = alternatives.into_iter().take(room);
        (draft.productions).extend(productions.map(|it| it.under(Item::Symbol(head.clone()))));
        draft.productions.append(&mut parser.helper_productions);
    }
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

    fn error(&mut self, code: &'static str, span: Span, message: String, hint: &str) {
        self.report.error(code, span, message, hint);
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
        // An alternative with no text is placed at the arrow or bar before it.
        let mut alternative = Alternative::of(Vec::new(), self.last);
        let (mut first, mut last_term) = (None, None);
        while let Some(token) = self.take_if(|it| !it.is_bar() && !it.is_closer()) {
            let start = *first.get_or_insert(token.span);
            match token.kind {
                Kind::Empty => {}
                Kind::Directive if token.text == "as" => {
                    self.label_term(&token, last_term.take(), &mut alternative.items);
                }
                Kind::Directive => self.directive(token, &mut alternative),
                _ => {
                    last_term = Some((alternative.items.len(), self.helper_productions.len()));
                    self.term(token, depth, &mut alternative.items);
                }
            }
            alternative.span = joined(start, self.last);
        }
        alternative
    }

    /// `term` has the first of the items, and of the helpers' productions, that the term made.
    fn label_term(
        &mut self,
        directive: &Token,
        term: Option<(usize, usize)>,
        items: &mut [Item<'t>],
    ) {
        let Some((name, (item, helper))) = self.take_if(Token::is_operand).zip(term) else {
            let message = "%as needs a symbol or a bracket before it, and a name after it";
            return self.report.error(
                "bad-directive",
                directive.span,
                message,
                "write sum %as left",
            );
        };
        let inner = self.helper_productions[helper..]
            .iter_mut()
            .flat_map(|it| &mut it.body);
        for item in items[item..].iter_mut().chain(inner) {
            if let Item::Symbol(symbol) = item {
                symbol
                    .label
                    .get_or_insert_with(|| name.text.as_ref().into());
            }
        }
    }

    fn directive(&mut self, directive: Token<'t>, alternative: &mut Alternative<'t>) {
        let is_error = directive.text == "error";
        let fits = |it: &Token| {
            if is_error {
                it.is_quoted()
            } else {
                it.is_operand() || it.is_mark()
            }
        };
        match self.take_if(fits) {
            Some(message) if is_error => {
                let span = joined(directive.span, message.span);
                let mistake = Token::new(Kind::Mistake, message.text, span);
                alternative.items.push(Item::Symbol(mistake));
            }
            Some(name) if directive.text == "label" => alternative.label = Some(name.text.into()),
            Some(terminal) if directive.text == "prec" => {
                alternative.precedence = Some(Box::new(terminal));
            }
            _ => {
                let message = format!("%{} lacks its argument", directive.text);
                let hint = "write %error \"message\", %prec NAME or %label NAME";
                self.error("bad-directive", directive.span, message, hint);
            }
        }
    }

    /// A symbol or a bracket, with the operators after it.
    fn term(&mut self, mut first: Token<'t>, depth: usize, out: &mut Vec<Item<'t>>) {
        let is_postfix =
            |it: &Token| it.is_postfix() || it.kind == Kind::Count && it.text.starts_with('{');
        let (start, mut times) = (first.span, None);
        if first.kind == Kind::Count
            && let Some(next) = self.take_if(Token::starts_operand)
        {
            times = Some(std::mem::replace(&mut first, next));
        }
        if is_postfix(&first) || first.kind == Kind::Count {
            let message = format!("{} has nothing before it to repeat", shown(&first.text));
            return self.error("missing-operand", start, message, "quote it for a terminal");
        }
        let is_repeated = self.rest.peek().is_some_and(is_postfix);
        if !first.is_opener() && !is_repeated && times.is_none() {
            return out.push(Item::Symbol(first));
        }
        let mut choices = if first.is_opener() {
            let inside = self.bracketed(&first, depth);
            let (setting, _, usual) = BRACKETS["([{".find(&*first.text).unwrap_or(0)].clone();
            // In `{ x }*` and `[ x ]+` the brackets only group, and so do those of a range.
            let repeats = |it: &Token| it.is_any(&["*", "+"]) || it.is("?") && first.is("{");
            let only_groups = self.rest.peek().is_some_and(repeats) || self.last == first.span;
            let meaning =
                Some(&self.dialect[setting]).filter(|it| !matches!(it, Value::Mixed | Value::Name));
            match meaning.unwrap_or(&usual) {
                Value::Optional if !only_groups => self.wrapped(Shape::Option, inside, start),
                Value::Repeat if !only_groups => self.wrapped(Shape::Loop, inside, start),
                _ => inside,
            }
        } else {
            vec![Alternative::of(vec![Item::Symbol(first)], start)]
        };
        while let Some(operator) = self.take_if(is_postfix).or_else(|| times.take()) {
            choices = match &*operator.text {
                "?" => self.wrapped(Shape::Option, choices, start),
                "*" => self.wrapped(Shape::Loop, choices, start),
                _ => self.counted(&operator, choices, start),
            };
        }
        out.extend(self.spliced(choices, usize::MAX, start));
    }

    /// Writes out `x+`, `x{2,4}` or `3 * x`.
    fn counted(
        &mut self,
        count: &Token,
        choices: Vec<Alternative<'t>>,
        start: Span,
    ) -> Vec<Alternative<'t>> {
        let bounds = count.text.trim_matches(['{', '}']).replace('+', "1,");
        let (least, most) = bounds.split_once(',').unwrap_or((&bounds, &bounds));
        let number = |it: &str| it.parse().unwrap_or(usize::MAX);
        let (least, most) = (number(least), (!most.is_empty()).then(|| number(most)));
        let once = self.spliced(choices, LONGEST_COPY, start);
        let span = joined(start, self.last);
        let copies = most.unwrap_or(least);
        if least > copies
            || copies > MOST_REPETITIONS
            || copies > 1 && *self.repeated > MOST_REPEATED
        {
            let hint =
                format!("repeat at most {MOST_REPETITIONS} times, or make the rule a %token");
            let message = "this repetition cannot be written out".into();
            self.error("unsupported", count.span, message, &hint);
            return vec![Alternative::of(once, span)];
        }
        *self.repeated += copies * once.len();
        let mut more = Vec::new();
        for _ in least..most.unwrap_or(least + 1) {
            let shape = most.map_or(Shape::Loop, |_| Shape::Option);
            let again = Alternative::of([once.clone(), more].concat(), span);
            more = vec![self.helper(shape, vec![again], start)];
        }
        let items = std::iter::repeat_n(once, least).flatten().chain(more);
        vec![Alternative::of(items.collect(), span)]
    }

    fn bracketed(&mut self, opener: &Token, depth: usize) -> Vec<Alternative<'t>> {
        if depth == limits::EBNF_DEPTH {
            let message = format!("brackets are nested past the limit of {depth} deep");
            let hint = "give the inner part a rule of its own";
            self.error("too-large", opener.span, message, hint);
            while self.take().is_some() {}
            self.is_abandoned = true;
            return vec![Alternative::of(Vec::new(), opener.span)];
        }
        let inside = self.choice(depth + 1);
        match self.take() {
            Some(closer) if closer.closes(opener) => {}
            Some(closer) => {
                let message = format!("`{}` does not close `{}`", closer.text, opener.text);
                let (code, span) = ("unbalanced-bracket", Some(closer.span));
                let mut error = Diagnostic::new(Severity::Error, code, span, message);
                error.related = Some((opener.span, "opened here".into()));
                self.report.push(error);
            }
            None if self.is_abandoned => {}
            None => {
                let message = format!("{} is never closed", shown(&opener.text));
                let hint = "close it, or quote it for a terminal";
                self.error("unbalanced-bracket", opener.span, message, hint);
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
        let helper = self.helper(shape, choices, start);
        vec![Alternative::of(vec![helper], joined(start, self.last))]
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
