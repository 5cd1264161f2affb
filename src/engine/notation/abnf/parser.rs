//! The syntax of ABNF. A rule goes on until a line starts with a name and `=`, however it is indented.

use crate::engine::grammar::Span;
use crate::engine::grammar::alphabet::CharSet;
use crate::engine::notation::class::Class;
use crate::engine::notation::report::Report;
use crate::engine::notation::tree::cursor::{Colours, Cursor, Parsed, code_range, fault, prefix};
use crate::engine::notation::tree::{Count, Expr, Form, Rule};

const ELEMENTS: &str = "an element is a name, a \"string\", a value such as %x41-5A, or a group";

#[derive(Default)]
pub struct File {
    /// Each with whether it adds to an earlier one, by `=/`.
    pub rules: Vec<(Rule, bool)>,
    /// It has numeric values, counts or `=/`, which no other notation has.
    pub is_distinct: bool,
    pub colours: Colours,
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    file: File,
}

pub fn parse(text: &str, report: &mut Report) -> File {
    let mut parser = Parser {
        cursor: Cursor::new(text),
        file: File::default(),
    };
    while parser.skip().is_some() {
        if let Err(error) = parser.rule() {
            report.push(*error);
            parser.cursor.resume(starts_rule);
        }
    }
    parser.file.colours = parser.cursor.colours;
    parser.file
}

fn name_at(text: &str) -> &str {
    let name = prefix(text, |c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic());
    if starts_well { name } else { "" }
}

fn starts_rule(cursor: &Cursor) -> bool {
    let name = name_at(cursor.rest());
    let after = cursor.rest()[name.len()..].trim_start();
    !name.is_empty() && after.starts_with('=') && cursor.starts_line()
}

/// The foot or the head of a page of an RFC.
fn is_page_furniture(line: &str) -> bool {
    let (_, last) = line.trim_end().rsplit_once("  ").unwrap_or_default();
    let is_foot = last.trim_start().starts_with("[Page ") && last.ends_with(']');
    let number = line.strip_prefix("RFC ").unwrap_or_default();
    is_foot || number.starts_with(|c: char| c.is_ascii_digit())
}

impl Parser<'_> {
    /// Passes white space and comments, and gives the next character.
    fn skip(&mut self) -> Option<char> {
        loop {
            self.cursor.skip_white_space();
            let is_furniture =
                self.cursor.starts_line() && is_page_furniture(self.cursor.rest_of_line());
            if self.cursor.peek() != Some(';') && !is_furniture {
                return self.cursor.peek();
            }
            self.cursor
                .take(self.cursor.rest_of_line().len(), Class::Comment);
        }
    }

    fn rule(&mut self) -> Parsed<()> {
        if !starts_rule(&self.cursor) {
            let hint = "a rule is written name = elements, and a comment starts with ;";
            return Err(self.cursor.expected("a rule", hint));
        }
        let start = self.cursor.at;
        let name = self
            .cursor
            .take(name_at(self.cursor.rest()).len(), Class::Name);
        let span = self.cursor.since(start);
        self.skip();
        let adds = self.cursor.eat("=/", Class::Arrow) || !self.cursor.eat("=", Class::Arrow);
        self.file.is_distinct |= adds;

        let body = self.alternation()?;
        self.file.rules.push((Rule::new(name, span, body), adds));
        if self.skip().is_some() && !starts_rule(&self.cursor) {
            return Err(self
                .cursor
                .expected("an element or the next rule", ELEMENTS));
        }
        Ok(())
    }

    /// RFC 822 and RFC 2616 part alternatives with a bar, and RFC 2812 with a nameless `=/`.
    fn alternation(&mut self) -> Parsed<Expr> {
        let mut choices = vec![self.concatenation()?];
        while ["/", "|", "=/"]
            .iter()
            .any(|it| self.cursor.eat(it, Class::Operator))
        {
            choices.push(self.concatenation()?);
        }
        let span = self.cursor.since(choices[0].span.start as usize);
        Ok(Expr::choice(choices, span))
    }

    fn concatenation(&mut self) -> Parsed<Expr> {
        self.skip();
        let (start, mut pieces) = (self.cursor.at, Vec::new());
        let ends = |cursor: &Cursor| starts_rule(cursor) || cursor.rest().starts_with("=/");
        while self.skip().is_some_and(|c| !"/|)]".contains(c)) && !ends(&self.cursor) {
            pieces.push(self.repetition()?);
        }
        if pieces.is_empty() {
            let span = self.cursor.since(self.cursor.last_end.saturating_sub(1));
            let hint = "for nothing at all, write \"\"";
            return Err(fault(
                "missing-operand",
                span,
                "no element follows this",
                hint,
            ));
        }
        Ok(Expr::sequence(pieces, self.cursor.since(start)))
    }

    fn repetition(&mut self) -> Parsed<Expr> {
        let (start, is_glued) = (self.cursor.at, self.cursor.at == self.cursor.last_end);
        let written = prefix(self.cursor.rest(), |c| c.is_ascii_digit() || c == '*');
        if self.cursor.rest()[written.len()..].starts_with('#') {
            self.cursor.pass(written.len());
            let hint = "write the list out: element *( OWS \",\" OWS element )";
            return Err(fault(
                "unsupported",
                self.cursor.here(),
                "HTTP's #list is not ABNF",
                hint,
            ));
        }
        if written.is_empty() {
            return self.element();
        }

        self.cursor.take(written.len(), Class::Operator);
        let number = |text: &str, default| match text {
            "" => Some(default),
            _ => text.parse::<u32>().ok().map(Some),
        };
        let (min, max) = written.split_once('*').unwrap_or((written, written));
        let count = match (number(min, Some(0)), number(max, None)) {
            (Some(Some(min)), Some(max)) if max.is_none_or(|max| min <= max) => {
                Count::between(min, max)
            }
            _ => {
                let (span, hint) = (
                    self.cursor.since(start),
                    "write the least, *, and the most: 1*3",
                );
                return Err(fault("bad-range", span, "this is no count", hint));
            }
        };

        // `a*b` and `a * b` are more likely another notation's.
        let is_spaced = self.cursor.peek().is_some_and(char::is_whitespace);
        self.file.is_distinct |= !is_glued && !is_spaced;
        self.skip();
        Ok(self.element()?.repeated(count, self.cursor.since(start)))
    }

    fn element(&mut self) -> Parsed<Expr> {
        let (start, name) = (self.cursor.at, name_at(self.cursor.rest()));
        let form = match self.cursor.peek() {
            _ if !name.is_empty() => Form::Name(self.cursor.take(name.len(), Class::Name).into()),
            Some('(') => return self.group(")"),
            Some('[') => {
                return Ok(self
                    .group("]")?
                    .repeated(Count::OPTION, self.cursor.since(start)));
            }
            Some('"') => self.string(Case::Any)?,
            Some('%') => self.value()?,
            Some('<') => Form::Name(format!("<{}>", self.cursor.quotation('>', Class::Pattern)?)),
            _ => return Err(self.cursor.expected("an element", ELEMENTS)),
        };
        Ok(Expr::new(form, self.cursor.since(start)))
    }

    fn group(&mut self, closer: &str) -> Parsed<Expr> {
        let opener = self.cursor.here();
        self.cursor.descend()?;
        self.cursor.take(1, Class::Operator);
        let inside = self.alternation()?;
        self.cursor.ascend();
        if self.cursor.eat(closer, Class::Operator) {
            return Ok(inside);
        }
        let hint = format!("close it with {closer}");
        Err(fault(
            "unbalanced-bracket",
            opener,
            "this is never closed",
            &hint,
        ))
    }

    fn string(&mut self, case: Case) -> Parsed<Form> {
        let start = self.cursor.at;
        let text = self.cursor.quotation('"', Class::Quoted)?;
        let both_cases = |c: char| [c.to_ascii_uppercase(), c.to_ascii_lowercase()];
        let set = |c: char| match case {
            Case::Any if c.is_ascii_alphabetic() => both_cases(c).map(|c| (c, c)).into(),
            _ => vec![(c, c)],
        };
        Ok(characters(text.chars().map(set), self.cursor.since(start)))
    }

    fn value(&mut self) -> Parsed<Form> {
        let (start, rest) = (self.cursor.at, self.cursor.rest());
        let letter = rest[1..].chars().next().map(|c| c.to_ascii_lowercase());
        let radix = match letter {
            Some('s' | 'i') if rest[2..].starts_with('"') => {
                self.file.is_distinct = true;
                self.cursor.take(2, Class::Quoted);
                return self.string(if letter == Some('s') {
                    Case::Exact
                } else {
                    Case::Any
                });
            }
            Some('x') => 16,
            Some('d') => 10,
            Some('b') => 2,
            _ => return Err(self.cursor.expected("%x, %d, %b, %s or %i", ELEMENTS)),
        };

        let digits = prefix(&rest[2..], |c| {
            c.is_ascii_alphanumeric() || c == '.' || c == '-'
        });
        self.cursor.take(2 + digits.len(), Class::Pattern);
        let span = self.cursor.since(start);
        let code = |text: &str| u32::from_str_radix(text, radix).ok();
        let set = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            let (first, last) = (code(first)?, code(last)?);
            (first <= last).then(|| Vec::from_iter(code_range(first, last)))
        };
        let sets = digits.split('.').map(set).collect::<Option<Vec<_>>>();
        let hint = "write one value, a range or a sequence: %x41, %x41-5A, %x41.42";
        let sets = sets.ok_or_else(|| fault("bad-range", span, "this is no value", hint))?;
        self.file.is_distinct = true;
        Ok(characters(sets, span))
    }
}

#[derive(Clone, Copy)]
enum Case {
    Any,
    Exact,
}

fn characters(sets: impl IntoIterator<Item = CharSet>, span: Span) -> Form {
    let classes = sets
        .into_iter()
        .map(|set| Expr::new(Form::Class(set), span));
    Expr::sequence(classes.collect(), span).form
}
