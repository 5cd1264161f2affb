//! The bodies of parser rules and of lexer rules.

use super::code::Code;
use super::syntax::{Alternative, File, Name, is_token_name};
use super::words::{Set, Words, name_at};
use crate::engine::grammar::alphabet::{class_of, ranges_of};
use crate::engine::notation::class::Class;
use crate::engine::notation::tree::cursor::{Parsed, code_range, fault};
use crate::engine::notation::tree::patterns::{pattern, ranges};
use crate::engine::notation::tree::{Count, Expr, Form};

const ELEMENT: &str = "an element is a name, a 'literal', a group, a dot, ~ or an action";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Parser,
    Lexer { ignores_case: bool },
}

pub struct Elements<'p, 't> {
    words: &'p mut Words<'t>,
    file: &'p mut File,
    level: Level,
    /// As it was written, before any letter took both cases.
    pub last_literal: Option<Name>,
}

impl<'p, 't> Elements<'p, 't> {
    pub fn new(words: &'p mut Words<'t>, file: &'p mut File, level: Level) -> Self {
        Self {
            words,
            file,
            level,
            last_literal: None,
        }
    }

    /// After `options {`.
    pub fn options(&mut self) -> Parsed<Vec<(String, Name)>> {
        const OPTION: &str = "an option is written name = value;";
        let mut options = Vec::new();
        while !self.words.eat("}")? {
            let name = self.words.name(Class::Directive)?;
            self.words.expect("=", OPTION)?;
            options.push((name.text, self.words.value()?));
            self.words.expect(";", OPTION)?;
        }
        Ok(options)
    }

    /// Passes any `<name = value, …>`, and gives whether it has `assoc = right`.
    fn element_options(&mut self) -> Parsed<bool> {
        let mut groups_right = false;
        if self.words.eat("<")? {
            while !self.words.eat(">")? {
                let name = self.words.name(Class::Directive)?;
                if self.words.eat("=")? {
                    groups_right |= self.words.value()?.text == "right" && name.text == "assoc";
                }
                self.words.eat(",")?;
            }
        }
        Ok(groups_right)
    }

    pub fn alternatives(&mut self) -> Parsed<(Vec<Expr>, Vec<Alternative>)> {
        let (mut choices, mut alternatives) = (Vec::new(), Vec::new());
        while choices.is_empty() || self.words.eat("|")? {
            let groups_right = self.element_options()?;
            choices.push(self.sequence()?);
            let has_label = self.words.eat("#")?;
            let label = has_label
                .then(|| self.words.name(Class::Directive))
                .transpose()?;
            let label = label.map(|it| it.text);
            alternatives.push(Alternative {
                label,
                groups_right,
            });
        }
        Ok((choices, alternatives))
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        let mut pieces: Vec<Expr> = Vec::new();
        while let Some(next) = self.words.skip()? {
            let is_element =
                "'[(.~".contains(next) || !name_at(self.words.cursor.rest()).is_empty();
            if next == '{' {
                pieces.extend(self.code()?);
            } else if is_element {
                pieces.push(self.element()?);
            } else {
                break;
            }
        }
        // An alternative with no text is placed at the colon or bar before it.
        let before = self.words.cursor.last_end.saturating_sub(1);
        let is_code = |it: &Expr| matches!(it.form, Form::Code(_));
        let first = pieces.iter().find(|it| !is_code(it));
        let span = self
            .words
            .cursor
            .since(first.map_or(before, |it| it.span.start as usize));
        Ok(match &pieces[..] {
            [only] if is_code(only) => Expr::new(Form::Sequence(pieces), span),
            _ => Expr::sequence(pieces, span),
        })
    }

    /// `None` for a parser's action, which cannot change what is accepted.
    fn code(&mut self) -> Parsed<Option<Expr>> {
        let (rest, span) = (self.words.cursor.rest(), self.words.code()?);
        let is_predicate = self.words.eat("?")?;
        if is_predicate {
            self.file.dropped.predicates.add(span);
            self.element_options()?;
        } else {
            self.file.dropped.actions.add(span);
        }
        if !is_predicate && self.level == Level::Parser {
            return Ok(None);
        }
        let text = &rest[1..span.range().len() - 1];
        self.file.code.push(Code::new(text, is_predicate, span));
        Ok(Some(Expr::new(Form::Code(self.file.code.len() - 1), span)))
    }

    fn element(&mut self) -> Parsed<Expr> {
        let (start, rest) = (self.words.cursor.at, self.words.cursor.rest());
        let after_name = rest[name_at(rest).len()..].trim_start();
        let is_labelled = after_name.starts_with("+=") || after_name.starts_with('=');
        let mut label = None;
        if is_labelled && !after_name.starts_with("=>") {
            label = Some(self.words.name(Class::Directive)?.text.into_boxed_str());
            _ = self.words.eat("+=")? || self.words.eat("=")?;
        }

        let mut body = self.atom()?;
        if label.is_some() {
            body.rewrite(&mut |it| it.label = it.label.take().or_else(|| label.clone()));
        }
        let count = match self.words.skip()? {
            Some('?') => Count::OPTION,
            Some('*') => Count::STAR,
            Some('+') => Count::PLUS,
            _ => return Ok(body),
        };
        self.words.cursor.take(1, Class::Operator);
        let is_lazy = self.words.eat("?")?;
        Ok(body.repeated(Count { is_lazy, ..count }, self.words.cursor.since(start)))
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let (next, start) = (self.words.skip()?, self.words.cursor.at);
        let form = match next {
            Some('(') => return self.group(),
            Some('~') => self.complement()?,
            Some('.') => {
                self.words.cursor.take(1, Class::Operator);
                Form::AnyBut(Vec::new())
            }
            Some('\'') => self.literal()?,
            Some('[') if self.level != Level::Parser => {
                let set = self.words.set()?;
                self.class(set)
            }
            _ if name_at(self.words.cursor.rest()).is_empty() => {
                return Err(self.words.cursor.expected("an element", ELEMENT));
            }
            _ => self.reference()?,
        };
        let span = self.words.cursor.since(start);
        self.element_options()?;
        Ok(Expr::new(form, span))
    }

    fn reference(&mut self) -> Parsed<Form> {
        let name = self.words.name(Class::Name)?.text;
        if self.level != Level::Parser && name == "EOF" {
            return Ok(Form::Pattern(r"(?:\z)".into()));
        }
        if self.level == Level::Parser && !is_token_name(&name) && self.words.skip()? == Some('[') {
            self.words.code()?;
        }
        Ok(Form::Name(name))
    }

    fn group(&mut self) -> Parsed<Expr> {
        let start = self.words.cursor.at;
        self.words.cursor.descend()?;
        self.words.eat("(")?;
        if self.words.section("options")? {
            self.options()?;
        }
        self.words.eat(":")?;
        let (choices, _) = self.alternatives()?;
        self.words.expect(")", "a bracket is still open")?;
        self.words.cursor.ascend();
        let span = self.words.cursor.since(start);
        Ok(Expr::new(Expr::choice(choices, span).form, span))
    }

    fn complement(&mut self) -> Parsed<Form> {
        self.words.cursor.descend()?;
        self.words.eat("~")?;
        let inside = self.atom()?;
        self.words.cursor.ascend();

        let members = inside
            .walk()
            .filter(|it| !matches!(it.form, Form::Choice(_)));
        let members: Vec<_> = members.cloned().collect();
        let fits = |member: &Expr| match (&member.form, self.level) {
            (Form::Name(name), Level::Parser) => is_token_name(name),
            (Form::Literal(_), Level::Parser) | (Form::Class(_), _) => true,
            (Form::Pattern(source), _) => source.starts_with('['),
            _ => false,
        };
        match members.iter().find(|it| !fits(it)) {
            Some(misfit) => {
                let hint =
                    "in a parser rule it takes tokens; in a lexer rule, single characters and sets";
                Err(fault(
                    "unsupported",
                    misfit.span,
                    "~ cannot exclude this",
                    hint,
                ))
            }
            None => Ok(Form::AnyBut(members)),
        }
    }

    fn literal(&mut self) -> Parsed<Form> {
        let start = self.words.cursor.at;
        let codes = self.words.literal()?;
        let (text, span) = (text_of(&codes), self.words.cursor.since(start));
        let Level::Lexer { ignores_case } = self.level else {
            return Ok(Form::Literal(
                text.unwrap_or(char::REPLACEMENT_CHARACTER.into()),
            ));
        };
        self.last_literal = text.clone().map(|text| Name { text, span });

        let is_range = self.words.eat("..")?;
        let last = if is_range && self.words.skip()? == Some('\'') {
            self.words.literal()?
        } else {
            codes.clone()
        };
        match (&codes[..], &last[..], text) {
            (&[first], &[last], _) if first <= last => Ok(self.class(Set {
                ranges: vec![(first, last)],
                ..Set::default()
            })),
            _ if is_range => {
                let (span, hint) = (
                    self.words.cursor.since(start),
                    "write two single characters, the lower first",
                );
                Err(fault("bad-range", span, "this is no range", hint))
            }
            (.., None) => Ok(Form::Class(Vec::new())),
            (.., Some(text)) if ignores_case && text.contains(char::is_alphabetic) => {
                let exact = pattern(&Expr::new(Form::Literal(text), span));
                Ok(Form::Pattern(format!("(?i:{exact})")))
            }
            (.., Some(text)) => Ok(Form::Literal(text)),
        }
    }

    fn class(&self, set: Set) -> Form {
        let written = set.ranges.iter().filter_map(|it| code_range(it.0, it.1));
        let mut members: Vec<_> = written.collect();
        if self.level == (Level::Lexer { ignores_case: true }) {
            let others: Vec<_> = members.iter().copied().filter_map(in_other_case).collect();
            members.extend(others);
        }
        let members = ranges_of(&class_of(&members));
        if set.properties.is_empty() {
            Form::Class(members)
        } else {
            Form::Pattern(format!("[{}{}]", set.properties, ranges(&members)))
        }
    }
}

/// `None` if it has a surrogate, which no text has.
fn text_of(codes: &[u32]) -> Option<String> {
    codes.iter().map(|&code| char::from_u32(code)).collect()
}

/// ANTLR doubles a range only if its ends are letters of one case, and its twin is as long.
fn in_other_case((first, last): (char, char)) -> Option<(char, char)> {
    let twin = |c: char| {
        let twins = Vec::from_iter(c.to_lowercase().chain(c.to_uppercase()));
        let [lower, upper] = twins[..] else {
            return None;
        };
        (lower != upper).then_some(if c == lower { upper } else { lower })
    };
    let (low, high) = (twin(first)?, twin(last)?);
    let length = |from: char, to: char| u32::from(to).checked_sub(from.into());
    (length(low, high) == length(first, last)).then_some((low, high))
}
