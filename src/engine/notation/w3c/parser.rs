//! The syntax of the EBNF in W3C's specifications, with `@terminals` and `@pass`.

use crate::engine::grammar::Span;
use crate::engine::grammar::alphabet::{CharSet, class_of, ranges_of};
use crate::engine::notation::class::Class;
use crate::engine::notation::report::Report;
use crate::engine::notation::tree::cursor::{Colours, Cursor, Parsed, code_range, fault, prefix};
use crate::engine::notation::tree::{Count, Expr, Form, Rule};

const ELEMENTS: &str = "an element is a name, a 'string', #x41, a class such as [a-z], or a group";

#[derive(Default)]
pub struct File<'t> {
    pub rules: Vec<Rule>,
    /// The index of the first rule after `@terminals`.
    pub first_token: Option<usize>,
    pub terminals_mark: Span,
    /// The first that follows an arrow.
    pub leading_bar: Option<Span>,
    pub passes: Vec<Expr>,
    /// It has `#xN`, `[^…]` or a directive, which no other notation has.
    pub is_distinct: bool,
    /// The inside of each class.
    pub classes: Vec<&'t str>,
    pub colours: Colours,
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    file: File<'t>,
}

pub fn parse<'t>(text: &'t str, report: &mut Report) -> File<'t> {
    let mut parser = Parser {
        cursor: Cursor::new(text),
        file: File::default(),
    };
    while !parser.cursor.rest().is_empty() {
        if let Err(error) = parser.statement() {
            report.push(*error);
            parser.cursor.resume(starts_statement);
        }
    }
    parser.file.colours = parser.cursor.colours;
    parser.file
}

/// With its angle brackets, if it has any.
fn name_at(text: &str) -> &str {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
    match text.strip_prefix('<').map(|it| prefix(it, is_in_name)) {
        Some(name) if !name.is_empty() && text[1 + name.len()..].starts_with('>') => {
            &text[..name.len() + 2]
        }
        _ if text.starts_with(['-', '.']) => "",
        _ => prefix(text, is_in_name).trim_end_matches(['-', '.']),
    }
}

/// The number that a specification puts before a rule, as in `[12a]`.
fn number_at<'t>(cursor: &Cursor<'t>) -> &'t str {
    let rest = cursor.rest();
    let inside = rest
        .strip_prefix('[')
        .map(|it| prefix(it, char::is_alphanumeric));
    let length = inside.map_or(0, |it| it.len() + 2);
    let is_closed = rest.get(..length).is_some_and(|it| it.ends_with(']'));
    if is_closed && cursor.starts_line() {
        &rest[..length]
    } else {
        ""
    }
}

fn starts_statement(cursor: &Cursor) -> bool {
    let rest = cursor.rest()[number_at(cursor).len()..].trim_start_matches([' ', '\t', '\u{a0}']);
    let name = name_at(rest);
    rest.starts_with('@')
        || (!name.is_empty() && rest[name.len()..].trim_start().starts_with("::="))
}

/// `#x41`: its value and its length.
fn code_at(text: &str) -> Option<(u32, usize)> {
    let digits = prefix(text.strip_prefix("#x")?, |c| c.is_ascii_hexdigit());
    Some((u32::from_str_radix(digits, 16).ok()?, 2 + digits.len()))
}

/// `[ wfc: … ]` and `[ vc: … ]` name a constraint in the prose.
fn is_constraint(text: &str) -> bool {
    let inside = text
        .strip_prefix('[')
        .unwrap_or_default()
        .trim_start_matches(' ');
    let word = prefix(inside, char::is_alphabetic);
    let is_known = ["wfc", "vc", "nsc"]
        .iter()
        .any(|it| word.eq_ignore_ascii_case(it));
    is_known && inside[word.len()..].starts_with(": ")
}

impl Parser<'_> {
    /// Passes white space and comments, and gives the next character.
    fn skip(&mut self) -> Parsed<Option<char>> {
        loop {
            self.cursor.skip_white_space();
            let rest = self.cursor.rest();
            if rest.starts_with("//") || (rest.starts_with('#') && code_at(rest).is_none()) {
                self.cursor
                    .take(self.cursor.rest_of_line().len(), Class::Comment);
            } else if is_constraint(rest) {
                self.cursor.quotation(']', Class::Comment)?;
            } else if !self.cursor.block_comment("/*", "*/")?
                && !self.cursor.block_comment("(*", "*)")?
            {
                return Ok(self.cursor.peek());
            }
        }
    }

    fn statement(&mut self) -> Parsed<()> {
        if self.skip()?.is_none() {
            return Ok(());
        }
        let start = self.cursor.at;
        if self.cursor.eat("@terminals", Class::Directive) {
            self.file.is_distinct = true;
            self.file.terminals_mark = self.cursor.since(start);
            self.file.first_token.get_or_insert(self.file.rules.len());
            return Ok(());
        }
        if self.cursor.eat("@pass", Class::Directive) {
            self.file.is_distinct = true;
            let pass = self.choice()?;
            self.file.passes.push(pass);
            return Ok(());
        }
        if !starts_statement(&self.cursor) || self.cursor.peek() == Some('@') {
            let hint =
                "a rule is written name ::= elements; the directives are @terminals and @pass";
            return Err(self.cursor.expected("a rule", hint));
        }

        let number = number_at(&self.cursor);
        if !number.is_empty() {
            self.cursor.take(number.len(), Class::Comment);
            self.skip()?;
        }
        let start = self.cursor.at;
        let name = self.name();
        let span = self.cursor.since(start);
        self.skip()?;
        self.cursor.eat("::=", Class::Arrow);
        if self.skip()? == Some('|') {
            self.file.leading_bar.get_or_insert(self.cursor.here());
        }
        let body = self.choice()?;
        self.file.rules.push(Rule::new(name, span, body));
        Ok(())
    }

    /// A dot cannot stand in the name of a pattern's part.
    fn name(&mut self) -> String {
        let written = self
            .cursor
            .take(name_at(self.cursor.rest()).len(), Class::Name);
        written.trim_matches(['<', '>']).replace('.', "_")
    }

    fn choice(&mut self) -> Parsed<Expr> {
        let mut choices = vec![self.sequence()?];
        while self.cursor.eat("|", Class::Operator) {
            choices.push(self.sequence()?);
        }
        let span = self.cursor.since(choices[0].span.start as usize);
        Ok(Expr::choice(choices, span))
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        let mut pieces = Vec::new();
        while self.skip()?.is_some_and(|c| c != '|' && c != ')') && !starts_statement(&self.cursor)
        {
            pieces.push(self.difference()?);
        }
        let start = pieces
            .first()
            .map_or(self.cursor.last_end, |it| it.span.start as usize);
        Ok(Expr::sequence(pieces, self.cursor.since(start)))
    }

    /// `A - B - C` is `A - (B | C)`.
    fn difference(&mut self) -> Parsed<Expr> {
        let (start, kept, mut removed) = (self.cursor.at, self.repeat()?, Vec::new());
        while self.skip()?.is_some() && self.cursor.eat("-", Class::Operator) {
            self.skip()?;
            removed.push(self.repeat()?);
        }
        if removed.is_empty() {
            return Ok(kept);
        }
        let span = self.cursor.since(start);
        Ok(Expr::new(
            Form::Except(Box::new([kept, Expr::choice(removed, span)])),
            span,
        ))
    }

    fn repeat(&mut self) -> Parsed<Expr> {
        let (start, body) = (self.cursor.at, self.primary()?);
        let mut count: Option<Count> = None;
        while let Some(operator @ ('?' | '*' | '+')) = self.skip()? {
            self.cursor.take(1, Class::Operator);
            let so_far = count.unwrap_or(Count::between(1, Some(1)));
            let min = if operator == '+' { so_far.min } else { 0 };
            count = Some(Count::between(min, so_far.max.filter(|_| operator == '?')));
        }
        Ok(match count {
            Some(count) => body.repeated(count, self.cursor.since(start)),
            None => body,
        })
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.cursor.at;
        let form = match (self.cursor.peek(), code_at(self.cursor.rest())) {
            (_, Some((code, length))) => {
                self.file.is_distinct = true;
                self.cursor.take(length, Class::Pattern);
                Form::Class(Vec::from_iter(code_range(code, code)))
            }
            (Some('('), _) => return self.group(),
            (Some('['), _) => Form::Class(self.class()?),
            (Some(quote @ ('\'' | '"')), _) => match self.cursor.quotation(quote, Class::Quoted)? {
                "" => Form::Sequence(Vec::new()),
                text => Form::Literal(text.into()),
            },
            _ if !name_at(self.cursor.rest()).is_empty() => Form::Name(self.name()),
            _ => return Err(self.cursor.expected("an element", ELEMENTS)),
        };
        Ok(Expr::new(form, self.cursor.since(start)))
    }

    fn group(&mut self) -> Parsed<Expr> {
        let opener = self.cursor.here();
        self.cursor.descend()?;
        self.cursor.take(1, Class::Operator);
        let inside = self.choice()?;
        self.cursor.ascend();
        if self.cursor.eat(")", Class::Operator) {
            return Ok(inside);
        }
        Err(fault(
            "unbalanced-bracket",
            opener,
            "this is never closed",
            "close it with )",
        ))
    }

    fn class(&mut self) -> Parsed<CharSet> {
        let start = self.cursor.at;
        let inside = self.cursor.quotation(']', Class::Pattern)?;
        let negated = inside.strip_prefix('^').filter(|it| !it.is_empty());
        self.file.classes.push(inside);
        self.file.is_distinct |= negated.is_some() || inside.contains("#x");

        let member = |text: &str| {
            let plain = || text.chars().next().map(|c| (u32::from(c), c.len_utf8()));
            code_at(text).or_else(plain)
        };
        let (mut rest, mut ranges) = (negated.unwrap_or(inside), CharSet::new());
        while let Some((first, length)) = member(rest) {
            rest = &rest[length..];
            let end = rest.strip_prefix('-').and_then(member);
            let last = end.map_or(first, |it| it.0);
            rest = &rest[end.map_or(0, |it| 1 + it.1)..];
            if first > last {
                let (span, hint) = (self.cursor.since(start), "a minus sign itself stands last");
                return Err(fault(
                    "bad-range",
                    span,
                    "a range in this class runs backwards",
                    hint,
                ));
            }
            ranges.extend(code_range(first, last));
        }

        let mut class = class_of(&ranges);
        if negated.is_some() {
            class.negate();
        }
        Ok(ranges_of(&class))
    }
}
