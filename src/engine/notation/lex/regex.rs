//! Lex's patterns. As in Lex, definitions are first put in as text, and the result is then parsed.
//!
//! Lex reads bytes and foresee characters. So a byte that leads a UTF-8 sequence stands for all the
//! characters that it can lead, and one that continues a sequence stands for nothing.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxHashMap;

use crate::engine::grammar::Span;
use crate::engine::grammar::alphabet::{self, class_of, ranges_of};
use crate::engine::notation::report::shown;
use crate::engine::notation::tree::cursor::{code_range, prefix};
use crate::engine::notation::tree::{Count, Expr, Form};

/// With every definition put in.
const LONGEST: usize = 200_000;
const DEEPEST: usize = 60;

type Outcome<T> = Result<T, String>;
type Definitions<'t> = FxHashMap<&'t str, &'t str>;

pub struct Regex {
    pub starts_line: bool,
    pub head: Expr,
    /// What follows `/`; `$` is `/\n`.
    pub trailing: Option<Expr>,
}

pub fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '-'
}

/// The pattern that the text starts with, and its length.
pub fn read(text: &str, definitions: &Definitions, ignores_case: bool) -> (Outcome<Regex>, usize) {
    let mut source = String::new();
    match expand(text, definitions, 0, &mut source) {
        Ok(length) => {
            let mut parser = Parser {
                rest: &source,
                ignores_case,
                dot_takes_all: false,
                depth: 0,
            };
            (parser.whole(), length)
        }
        Err(cause) => (Err(cause), 0),
    }
}

/// Copies one pattern, with its definitions put in and its comments left out. Gives its length.
fn expand(text: &str, definitions: &Definitions, depth: usize, out: &mut String) -> Outcome<usize> {
    // For each open bracket, whether white space is passed over in it.
    let (mut rest, mut groups, mut is_trailing) = (text, Vec::new(), false);
    while let Some(first) = rest.chars().next() {
        let is_spaced = groups.last() == Some(&true);
        let name = prefix(&rest[first.len_utf8()..], is_in_name);
        let mut length = first.len_utf8();
        match first {
            _ if out.len() > LONGEST => {
                return Err("with its definitions put in, it is too long".into());
            }
            ' ' | '\t' | '\r' | '\n' if !is_spaced => break,
            ' ' | '\t' | '\r' | '\n' => {}
            '/' if is_spaced && rest.starts_with("/*") => {
                length = rest.find("*/").ok_or("a comment is never closed")? + 2;
            }
            '(' if rest.starts_with("(?#") => {
                length = rest.find(')').ok_or("a comment is never closed")? + 1;
            }
            '{' if name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && rest[1 + name.len()..].starts_with('}') =>
            {
                let definition = definitions
                    .get(name)
                    .ok_or_else(|| format!("{} is not defined", shown(name)))?;
                if depth > DEEPEST {
                    return Err(format!(
                        "the definition {} leads back to itself",
                        shown(name)
                    ));
                }
                // Flex puts no brackets around these, nor around the last piece of a trailing context.
                let ends_context = is_trailing
                    && !is_spaced
                    && rest[name.len() + 2..].starts_with(char::is_whitespace);
                let is_bare = ends_context
                    || definition.starts_with('^')
                    || (definition.trim_end().ends_with('$')
                        && !definition.trim_end().ends_with("\\$"));
                out.extend((!is_bare).then_some('('));
                expand(definition, definitions, depth + 1, out)?;
                out.extend((!is_bare).then_some(')'));
                length = name.len() + 2;
            }
            _ => {
                match first {
                    '(' => {
                        let flags = rest
                            .strip_prefix("(?")
                            .map_or("", |it| prefix(it, is_in_name));
                        let (on, off) = flags.split_once('-').unwrap_or((flags, ""));
                        groups.push((is_spaced || on.contains('x')) && !off.contains('x'));
                    }
                    ')' => _ = groups.pop(),
                    '/' => is_trailing = true,
                    '"' | '[' => {
                        length = enclosed_length(rest)
                            .ok_or_else(|| format!("a {first} is never closed"))?;
                    }
                    '\\' => length += rest[1..].chars().next().map_or(0, char::len_utf8),
                    _ => {}
                }
                *out += &rest[..length];
            }
        }
        rest = &rest[length..];
    }
    Ok(text.len() - rest.len())
}

/// Of the string or the class that the text starts with.
fn enclosed_length(text: &str) -> Option<usize> {
    let (bytes, is_class) = (text.as_bytes(), text.starts_with('['));
    let first = 1 + usize::from(text.starts_with("[^"));
    let mut at = first;
    loop {
        at += match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => 2,
            b'"' if !is_class => return Some(at + 1),
            b']' if is_class && at > first => return Some(at + 1),
            b'[' if is_class => posix_name(&text[at..]).map_or(1, |it| it.len() + 4),
            _ => 1,
        };
    }
}

/// Of `[:alpha:]` or `[:^alpha:]`.
fn posix_name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix("[:")?;
    let name = prefix(inside, |c| c.is_ascii_alphabetic() || c == '^');
    inside[name.len()..].starts_with(":]").then_some(name)
}

fn posix_class(name: &str) -> Outcome<ClassUnicode> {
    let is_member: fn(&char) -> bool = match &*name.trim_start_matches('^').to_ascii_lowercase() {
        "alnum" => char::is_ascii_alphanumeric,
        "alpha" => char::is_ascii_alphabetic,
        "blank" => |c| matches!(c, ' ' | '\t'),
        "cntrl" => char::is_ascii_control,
        "digit" => char::is_ascii_digit,
        "graph" => char::is_ascii_graphic,
        "lower" => char::is_ascii_lowercase,
        "print" => |c| matches!(c, ' '..='~'),
        "punct" => char::is_ascii_punctuation,
        "space" => |c| matches!(c, ' ' | '\t'..='\r'),
        "upper" => char::is_ascii_uppercase,
        "xdigit" => char::is_ascii_hexdigit,
        _ => return Err(format!("there is no class {}", shown(name))),
    };
    let mut class = class_of(&Vec::from_iter(
        ('\0'..='\x7f').filter(is_member).map(|c| (c, c)),
    ));
    if name.starts_with('^') {
        class.negate();
    }
    Ok(class)
}

#[derive(Clone, Copy)]
enum Unit {
    Character(char),
    /// Beyond ASCII.
    Byte(u8),
}

/// The unit that the text starts with, and its length.
fn unit(text: &str) -> Option<(Unit, usize)> {
    let Some(escape) = text.strip_prefix('\\').filter(|it| !it.is_empty()) else {
        return text
            .chars()
            .next()
            .map(|c| (Unit::Character(c), c.len_utf8()));
    };
    let number = |skipped: usize, most: usize, radix: u32| {
        let count = escape[skipped..]
            .chars()
            .take(most)
            .take_while(|c| c.is_digit(radix))
            .count();
        let byte = u32::from_str_radix(&escape[skipped..skipped + count], radix).ok()? as u8;
        let unit = if byte.is_ascii() {
            Unit::Character(byte.into())
        } else {
            Unit::Byte(byte)
        };
        Some((unit, 1 + skipped + count))
    };
    let first = escape.chars().next()?;
    let numbered = if first == 'x' {
        number(1, 2, 16)
    } else {
        number(0, 3, 8)
    };
    let control = "abfnrtv"
        .find(first)
        .map(|it| b"\x07\x08\x0c\n\r\t\x0b"[it].into());
    numbered.or(Some((
        Unit::Character(control.unwrap_or(first)),
        1 + first.len_utf8(),
    )))
}

/// The value of C's `'c'`, which has the same escapes.
pub fn character(literal: &str) -> Option<char> {
    let inside = literal.strip_prefix('\'')?.strip_suffix('\'')?;
    match unit(inside)? {
        (Unit::Character(c), length) if length == inside.len() => Some(c),
        _ => None,
    }
}

/// The first character whose UTF-8 begins with this byte or a later one.
fn first_led_by(byte: u32) -> u32 {
    match byte {
        ..0xC2 => 0x80,
        0xC2..0xE0 => (byte & 0x1F) << 6,
        0xE0..0xF0 => ((byte & 0x0F) << 12).max(0x800),
        _ => ((byte - 0xF0) << 18).clamp(0x10000, 0x110000),
    }
}

fn range(first: Unit, last: Unit) -> Outcome<Option<(char, char)>> {
    let code = |unit| match unit {
        Unit::Character(c) => u32::from(c),
        Unit::Byte(byte) => byte.into(),
    };
    if code(first) > code(last) {
        return Err("a range runs backwards".into());
    }
    let low = if let Unit::Byte(_) = first {
        first_led_by(code(first))
    } else {
        code(first)
    };
    let high = if let Unit::Byte(_) = last {
        first_led_by(code(last) + 1) - 1
    } else {
        code(last)
    };
    Ok((low <= high).then(|| code_range(low, high)).flatten())
}

fn expr(form: Form) -> Expr {
    Expr::new(form, Span::default())
}

fn sequence(pieces: Vec<Expr>) -> Expr {
    Expr::sequence(pieces, Span::default())
}

struct Parser<'s> {
    rest: &'s str,
    ignores_case: bool,
    dot_takes_all: bool,
    depth: usize,
}

impl Parser<'_> {
    fn eat(&mut self, mark: &str) -> bool {
        let rest = self.rest.strip_prefix(mark);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn descend(&mut self) -> Outcome<()> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(format!("it nests more than {DEEPEST} deep"));
        }
        Ok(())
    }

    fn whole(&mut self) -> Outcome<Regex> {
        let (starts_line, head) = (self.eat("^"), self.choice()?);
        let mut trailing = Vec::from_iter(self.eat("/").then(|| self.choice()).transpose()?);
        trailing.extend(self.eat("$").then(|| expr(Form::Literal("\n".into()))));
        if let Some(c) = self.rest.chars().next() {
            return Err(format!("this {c} is out of place"));
        }
        let trailing = (!trailing.is_empty()).then(|| sequence(trailing));
        Ok(Regex {
            starts_line,
            head,
            trailing,
        })
    }

    fn choice(&mut self) -> Outcome<Expr> {
        let mut choices = Vec::new();
        while choices.is_empty() || self.eat("|") {
            let mut pieces = Vec::new();
            while !matches!(self.rest, "" | "$") && !self.rest.starts_with(['|', ')', '/']) {
                pieces.push(self.repeat()?);
            }
            if pieces.is_empty() {
                return Err("an alternative is empty".into());
            }
            choices.push(sequence(pieces));
        }
        Ok(Expr::choice(choices, Span::default()))
    }

    fn repeat(&mut self) -> Outcome<Expr> {
        let (depth, mut body) = (self.depth, self.atom()?);
        loop {
            let count = match self.rest.chars().next() {
                Some('*') if self.eat("*") => Count::STAR,
                Some('+') if self.eat("+") => Count::PLUS,
                Some('?') if self.eat("?") => Count::OPTION,
                Some('{') => self
                    .count()
                    .ok_or("a count is written {2}, {2,} or {2,5}")?,
                _ => break,
            };
            self.descend()?;
            body = body.repeated(count, Span::default());
        }
        self.depth = depth;
        Ok(body)
    }

    fn count(&mut self) -> Option<Count> {
        let (inside, rest) = self.rest[1..].split_once('}')?;
        let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
        let (min, max) = (
            min.parse().ok()?,
            (!max.is_empty()).then(|| max.parse()).transpose().ok()?,
        );
        self.rest = rest;
        max.is_none_or(|max| min <= max)
            .then_some(Count::between(min, max))
    }

    fn atom(&mut self) -> Outcome<Expr> {
        if self.eat("(") {
            self.group()
        } else if self.eat("\"") {
            let mut pieces = Vec::new();
            while !self.eat("\"") {
                pieces.push(self.single()?);
            }
            Ok(sequence(pieces))
        } else if self.eat(".") {
            let others = [('\0', '\t'), ('\x0b', char::MAX)];
            Ok(expr(Form::Class(if self.dot_takes_all {
                vec![('\0', char::MAX)]
            } else {
                others.into()
            })))
        } else if self.rest.starts_with('[') {
            self.classes()
        } else if self.rest.starts_with(['*', '+', '?', '{']) {
            Err(format!("a {} has nothing to repeat", &self.rest[..1]))
        } else {
            self.single()
        }
    }

    fn group(&mut self) -> Outcome<Expr> {
        self.descend()?;
        let outer = (self.ignores_case, self.dot_takes_all);
        if self.eat("?") {
            let (flags, rest) = self
                .rest
                .split_once(':')
                .ok_or("flags are written (?i:…)")?;
            let (on, off) = flags.split_once('-').unwrap_or((flags, ""));
            let set = |flag, old| (old || on.contains(flag)) && !off.contains(flag);
            (self.ignores_case, self.dot_takes_all, self.rest) =
                (set('i', outer.0), set('s', outer.1), rest);
        }
        let inside = self.choice()?;
        (self.ignores_case, self.dot_takes_all) = outer;
        self.eat(")")
            .then_some(inside)
            .ok_or("a ( is never closed".into())
    }

    fn unit(&mut self) -> Outcome<Unit> {
        let (unit, length) = unit(self.rest).ok_or("it ends too soon")?;
        self.rest = &self.rest[length..];
        Ok(unit)
    }

    fn single(&mut self) -> Outcome<Expr> {
        let mut first = self.unit()?;
        // Bytes in a row may spell one character.
        if let Unit::Byte(lead) = first {
            let (mut bytes, mut rest) = (vec![lead], self.rest);
            while let Some((Unit::Byte(byte), length)) =
                unit(rest).filter(|_| bytes.len() < lead.leading_ones() as usize)
            {
                bytes.push(byte);
                rest = &rest[length..];
            }
            if let Some(c) = str::from_utf8(&bytes).ok().and_then(|it| it.chars().next()) {
                (first, self.rest) = (Unit::Character(c), rest);
            }
        }
        Ok(of_class(
            &self.folded(class_of(range(first, first)?.as_slice())),
            true,
        ))
    }

    fn folded(&self, mut class: ClassUnicode) -> ClassUnicode {
        if self.ignores_case {
            let set = ranges_of(&class);
            for (lower, upper) in ('a'..='z').zip('A'..='Z') {
                if alphabet::contains(&set, lower) || alphabet::contains(&set, upper) {
                    class.union(&class_of(&[(upper, upper), (lower, lower)]));
                }
            }
        }
        class
    }

    fn classes(&mut self) -> Outcome<Expr> {
        let mut class = self.class()?;
        let mut is_alone = true;
        loop {
            if self.eat("{-}") {
                class.difference(&self.class()?);
                is_alone = false;
            } else if self.eat("{+}") {
                class.union(&self.class()?);
            } else {
                return Ok(of_class(&class, is_alone));
            }
        }
    }

    fn class(&mut self) -> Outcome<ClassUnicode> {
        if !self.eat("[") {
            return Err("{-} and {+} stand between two classes".into());
        }
        let (is_negated, mut class) = (self.eat("^"), ClassUnicode::empty());
        loop {
            if let Some(name) = posix_name(self.rest) {
                class.union(&posix_class(name)?);
                self.rest = &self.rest[name.len() + 4..];
            } else {
                let first = self.unit()?;
                let is_range = !self.rest.starts_with("-]") && self.eat("-");
                let last = if is_range { self.unit()? } else { first };
                let members = range(first, last)?.map(|it| ClassUnicodeRange::new(it.0, it.1));
                class.union(&ClassUnicode::new(members));
            }
            if self.eat("]") {
                break;
            }
        }
        class = self.folded(class);
        if is_negated {
            class.negate();
        }
        Ok(class)
    }
}

/// As it is written, a class is only empty if all its bytes continue a character.
fn of_class(class: &ClassUnicode, is_as_written: bool) -> Expr {
    match ranges_of(class) {
        set if set.is_empty() && is_as_written => sequence(Vec::new()),
        set => expr(Form::Class(set)),
    }
}

fn is_nullable(it: &Expr) -> bool {
    match &it.form {
        Form::Sequence(pieces) => pieces.iter().all(is_nullable),
        Form::Choice(choices) => choices.iter().any(is_nullable),
        Form::Repeat(body, count) => count.min == 0 || is_nullable(body),
        _ => false,
    }
}

/// The matches that begin with this character. `None` if there are none.
pub fn starting_with(it: &Expr, first: char) -> Option<Expr> {
    let choices: Vec<_> = match &it.form {
        Form::Class(set) if alphabet::contains(set, first) => {
            vec![expr(Form::Literal(first.into()))]
        }
        Form::Choice(choices) => choices
            .iter()
            .filter_map(|it| starting_with(it, first))
            .collect(),
        Form::Sequence(pieces) => {
            let leading = pieces.iter().take_while(|it| is_nullable(it)).count() + 1;
            let from = |at: usize| {
                Some(sequence(
                    [&[starting_with(&pieces[at], first)?], &pieces[at + 1..]].concat(),
                ))
            };
            (0..leading.min(pieces.len())).filter_map(from).collect()
        }
        Form::Repeat(body, count) if count.max != Some(0) => {
            let fewer = Count::between(count.min.saturating_sub(1), count.max.map(|it| it - 1));
            let others = (**body).clone().repeated(fewer, it.span);
            vec![sequence(vec![starting_with(body, first)?, others])]
        }
        _ => Vec::new(),
    };
    (!choices.is_empty()).then(|| Expr::choice(choices, it.span))
}
