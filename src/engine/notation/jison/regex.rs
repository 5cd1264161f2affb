//! A pattern of Jison's lexer, which means what JavaScript makes of it, in the syntax of ours.

use super::code_units::CodeUnits;
use crate::engine::grammar::Span;
use crate::engine::grammar::alphabet::{class_of, ranges_of};
use crate::engine::notation::chars::is_line_end;
use crate::engine::notation::class::Class;
use crate::engine::notation::tree::cursor::{Cursor, Parsed, fault, prefix};
use crate::engine::notation::tree::patterns;

pub const END: &str = r"\z";
pub const DOT: &str = r"[^\n\r\x{2028}\x{2029}]";
const WORD: &str = "0-9A-Za-z_";
const SPACE: &str = r"\t-\r\p{Z}\x{FEFF}";
const BOUNDARY: &str = r"(?-u:\b)";

#[derive(Default)]
pub struct Regex {
    pub source: String,
    /// Jison then adds a word boundary, so that `"if"` does not match the start of `iffy`.
    pub ends_in_word: bool,
    /// What it asks of the text after it, which is left out.
    pub lookahead: Option<Span>,
    /// As `\1`, which is left out too.
    pub back_reference: Option<Span>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blanks {
    EndIt,
    AreIgnored,
}

pub fn parse(cursor: &mut Cursor, blanks: Blanks) -> Parsed<Regex> {
    let (start, colours) = (cursor.at, cursor.colours.len());
    let mut parser = Parser {
        cursor,
        blanks,
        regex: Regex::default(),
        groups: 0,
        high: None,
    };
    parser.pieces()?;
    if parser.cursor.peek() == Some(')') {
        return Err(parser
            .cursor
            .expected("a pattern", "quote a bracket: \")\""));
    }

    let mut regex = parser.regex;
    regex.span = cursor.since(start);
    cursor.colours.truncate(colours);
    cursor
        .colours
        .extend((start < cursor.last_end).then(|| (regex.span.range(), Class::Pattern)));
    Ok(regex)
}

struct Parser<'c, 't> {
    cursor: &'c mut Cursor<'t>,
    blanks: Blanks,
    regex: Regex,
    /// How many capture groups have been opened.
    groups: usize,
    /// The last piece, if it matches only high surrogates, and where its source starts.
    high: Option<(CodeUnits, usize)>,
}

/// What an escape or a member of a class stands for.
enum Member {
    Unit(u32),
    /// In the syntax of patterns.
    Source(String),
}

impl Parser<'_, '_> {
    fn eat(&mut self, mark: &str) -> bool {
        self.cursor.eat(mark, Class::Pattern)
    }

    fn add(&mut self, source: &str, ends_in_word: bool) {
        self.regex.source += source;
        self.regex.ends_in_word = ends_in_word;
        self.high = None;
    }

    /// `source` is a class of these units. After a high surrogate, they may end its character.
    fn add_units(&mut self, source: &str, units: CodeUnits, ends_in_word: bool) {
        let pairs = self
            .high
            .take()
            .map(|(high, start)| (high.followed_by(&units), start));
        if let Some((pairs, start)) = pairs.filter(|it| !it.0.is_empty()) {
            self.regex.source.truncate(start);
            return self.add(&patterns::class(&ranges_of(&class_of(&pairs))), false);
        }
        let start = self.regex.source.len();
        self.add(source, ends_in_word);
        self.high = units.is_all_high().then_some((units, start));
    }

    fn add_unit(&mut self, unit: u32, ends_in_word: bool) {
        let units = CodeUnits(vec![(unit, unit)]);
        self.add_units(&patterns::class(&units.characters()), units, ends_in_word);
    }

    fn pieces(&mut self) -> Parsed<()> {
        loop {
            if self.blanks == Blanks::AreIgnored {
                self.cursor.at += prefix(self.cursor.rest(), |c| c == ' ' || c == '\t').len();
            }
            let rest = self.cursor.rest();
            let is_comment = rest.starts_with("//") || rest.starts_with("/*");
            match self.cursor.peek() {
                Some(c) if c != ')' && !c.is_whitespace() && !is_comment => self.piece(c)?,
                _ => return Ok(()),
            }
        }
    }

    fn piece(&mut self, first: char) -> Parsed<()> {
        let rest = self.cursor.rest();
        match first {
            '"' | '\'' => self.string(first)?,
            '[' => self.class()?,
            '(' if rest.starts_with("(?=") || rest.starts_with("(?!") => self.lookahead()?,
            '/' => self.lookahead()?,
            '(' => self.group()?,
            '{' => self.braces()?,
            '\\' => self.escaped_piece(),
            _ if self.eat("<<EOF>>") || self.eat("$") => self.add(END, false),
            _ => match self.cursor.pass(first.len_utf8()) {
                "." => self.add(DOT, false),
                "^" => {}
                operator @ ("*" | "+" | "?" | "|") => self.add(operator, false),
                text if is_in_word(first) => self.add(text, true),
                // Jison passes over punctuation that is not quoted.
                _ => {}
            },
        }
        Ok(())
    }

    fn group(&mut self) -> Parsed<()> {
        let unclosed = self.cursor.unclosed(')');
        self.cursor.descend()?;
        self.groups += usize::from(!self.cursor.rest().starts_with("(?"));
        _ = ["(?:", "(?=", "(?!", "("].iter().any(|it| self.eat(it));
        self.add("(?:", false);
        self.pieces()?;
        if !self.eat(")") {
            return Err(unclosed);
        }
        self.add(")", false);
        self.cursor.ascend();
        Ok(())
    }

    /// `(?=x)`, `(?!x)`, `/x` or `/!x`.
    fn lookahead(&mut self) -> Parsed<()> {
        let (start, length) = (self.cursor.at, self.regex.source.len());
        if self.eat("/!") || self.eat("/") {
            self.cursor.descend()?;
            if let Some(first) = self.cursor.peek().filter(|c| !c.is_whitespace()) {
                self.piece(first)?;
            }
            self.cursor.ascend();
            _ = ["*", "+", "?"].iter().any(|it| self.eat(it));
        } else {
            self.group()?;
        }
        self.regex.source.truncate(length);
        self.add("", false);
        self.regex.lookahead = Some(self.cursor.since(start));
        Ok(())
    }

    /// `{NAME}` or `{2,4}`.
    fn braces(&mut self) -> Parsed<()> {
        let is_inside = |c: char| is_in_word(c) || matches!(c, ',' | '-' | ' ');
        let inside = prefix(&self.cursor.rest()[1..], is_inside);
        if inside.is_empty() || !self.cursor.rest()[1 + inside.len()..].starts_with('}') {
            return Err(self.cursor.expected("a pattern", "quote a brace: \"{\""));
        }
        self.cursor.pass(inside.len() + 2);
        if inside.starts_with(|c: char| c.is_ascii_digit()) {
            self.add(&format!("{{{}}}", inside.replace(' ', "")), false);
        } else {
            self.add(&format!("(?&{inside})"), false);
        }
        Ok(())
    }

    /// Only a quote, a backslash and `\u` are escaped in it.
    fn string(&mut self, quote: char) -> Parsed<()> {
        let (rest, mut at) = (self.cursor.rest(), 1);
        loop {
            let next = rest[at..].chars().next().filter(|&c| !is_line_end(c));
            let c = next.ok_or_else(|| self.cursor.unclosed(quote))?;
            at += c.len_utf8();
            let escaped = rest[at..].chars().next().filter(|_| c == '\\');
            let (unit, length) = match escaped {
                _ if c == quote => break,
                Some(it) if it == quote || it == '\\' => (it.into(), 1),
                Some('u') => hexadecimal(&rest[at + 1..], 4).map_or((c.into(), 0), |it| (it, 5)),
                _ => (c.into(), 0),
            };
            at += length;
            self.add_unit(unit, asks_for_boundary(&rest[..at]));
        }
        self.cursor.pass(at);
        Ok(())
    }

    fn class(&mut self) -> Parsed<()> {
        let unclosed = self.cursor.unclosed(']');
        self.eat("[");
        let (is_negated, mut units, mut sets) = (self.eat("^"), Vec::new(), String::new());
        while !self.eat("]") {
            let start = self.cursor.at;
            let Some(first) = self.member() else {
                return Err(unclosed);
            };
            let rest = self.cursor.rest();
            let has_dash = rest.starts_with('-') && !rest.starts_with("-]") && self.eat("-");
            let members = match (first, has_dash.then(|| self.member()).flatten()) {
                (Member::Unit(first), Some(Member::Unit(last))) if first > last => {
                    let (span, hint) = (self.cursor.since(start), r"a minus sign itself is \-");
                    return Err(fault(
                        "bad-pattern",
                        span,
                        "this range runs backwards",
                        hint,
                    ));
                }
                (Member::Unit(first), Some(Member::Unit(last))) => {
                    units.push((first, last));
                    continue;
                }
                (first, Some(last)) => vec![first, Member::Unit('-'.into()), last],
                (first, None) => vec![first],
            };
            for member in members {
                match member {
                    Member::Unit(unit) => units.push((unit, unit)),
                    Member::Source(source) => sets += &source,
                }
            }
        }

        let units = CodeUnits(units);
        let characters = if is_negated {
            units.touched()
        } else {
            units.characters()
        };
        let members = patterns::ranges(&ranges_of(&class_of(&characters))) + &sets;
        match (is_negated, members.is_empty()) {
            (true, true) => self.add(r"[\s\S]", false),
            (true, false) => self.add(&format!("[^{members}]"), false),
            (false, true) => self.add_units(&patterns::class(&[]), units, false),
            (false, false) if sets.is_empty() => {
                self.add_units(&format!("[{members}]"), units, false);
            }
            (false, false) => self.add(&format!("[{members}]"), false),
        }
        Ok(())
    }

    fn member(&mut self) -> Option<Member> {
        let c = self.cursor.peek().filter(|&c| !is_line_end(c))?;
        Some(match c {
            '\\' if self.eat(r"\b") => Member::Unit(8),
            '\\' => self.escape(),
            _ => {
                self.cursor.pass(c.len_utf8());
                Member::Unit(c.into())
            }
        })
    }

    /// An escape outside a class.
    fn escaped_piece(&mut self) {
        let (start, rest) = (self.cursor.at, self.cursor.rest());
        let digits = prefix(&rest[1..], |c| c.is_ascii_digit());
        let is_group = |number| (1..=self.groups).contains(&number) && !digits.starts_with('0');
        if digits.parse().is_ok_and(is_group) {
            self.cursor.pass(1 + digits.len());
            self.regex.back_reference = Some(self.cursor.since(start));
            return self.add("(?:)", false);
        }
        if self.eat(r"\b") {
            // At the start there is no text before it, for Jison cuts that off.
            let is_idle = self.regex.source.is_empty();
            return self.add(if is_idle { "" } else { BOUNDARY }, false);
        }
        if self.eat(r"\B") {
            return self.add(r"(?-u:\B)", true);
        }

        let member = self.escape();
        let ends_in_word = asks_for_boundary(&rest[..self.cursor.at - start]);
        match member {
            Member::Unit(unit) => self.add_unit(unit, ends_in_word),
            Member::Source(source) => self.add(&source, ends_in_word),
        }
    }

    fn escape(&mut self) -> Member {
        self.cursor.pass(1);
        let rest = self.cursor.rest();
        let Some(letter) = rest.chars().next().filter(|&c| !is_line_end(c)) else {
            return Member::Unit('\\'.into());
        };
        let after = &rest[letter.len_utf8()..];
        let unit = |unit: u32, length: usize| (Member::Unit(unit), length);
        let set = |source: String| (Member::Source(source), 1);
        let itself = || unit(letter.into(), letter.len_utf8());
        let (member, length) = match letter {
            'd' => set("[0-9]".into()),
            'D' => set("[^0-9]".into()),
            'w' => set(format!("[{WORD}]")),
            'W' => set(format!("[^{WORD}]")),
            's' => set(format!("[{SPACE}]")),
            'S' => set(format!("[^{SPACE}]")),
            // As the forks of Jison that know Unicode have it.
            'p' | 'P' if after.starts_with('{') => {
                let name = prefix(after, |c| c != '}' && !c.is_whitespace());
                let closer = usize::from(after[name.len()..].starts_with('}'));
                let source = format!("\\{letter}{name}}}");
                (Member::Source(source), 1 + name.len() + closer)
            }
            't' => unit(9, 1),
            'n' => unit(10, 1),
            'v' => unit(11, 1),
            'f' => unit(12, 1),
            'r' => unit(13, 1),
            'c' if after.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                unit(u32::from(after.as_bytes()[0]) % 32, 2)
            }
            '0'..='7' => {
                let most = if letter < '4' { 3 } else { 2 };
                let digits = rest.chars().take(most).map_while(|c| c.to_digit(8));
                let (code, count) =
                    digits.fold((0, 0), |(code, count), it| (8 * code + it, count + 1));
                unit(code, count)
            }
            'x' => hexadecimal(after, 2).map_or_else(itself, |it| unit(it, 3)),
            'u' => hexadecimal(after, 4).map_or_else(itself, |it| unit(it, 5)),
            _ => itself(),
        };
        self.cursor.pass(length);
        member
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Jison looks at a pattern as it is written: it must end in a letter or digit that is no part of
/// one of these escapes.
fn asks_for_boundary(written: &str) -> bool {
    const LONGEST_ESCAPE: usize = r"\uFFFF".len();
    let tail = &written.as_bytes()[written.len().saturating_sub(LONGEST_ESCAPE)..];
    let backslash = tail.iter().rposition(|&it| it == b'\\');
    let is_escape = backslash.is_some_and(|at| match &tail[at + 1..] {
        [b'r' | b'f' | b'n' | b't' | b'v' | b's' | b'b'] | [b'c', b'A'..=b'Z'] => true,
        [b'x', digits @ ..] => digits.len() == 2 && digits.iter().all(u8::is_ascii_hexdigit),
        [b'u', digits @ ..] => digits.len() == 4 && digits.iter().all(u8::is_ascii_hexdigit),
        digits => digits.len() <= 3 && digits.iter().all(|it| matches!(it, b'0'..=b'7')),
    });
    written.ends_with(is_in_word) && !is_escape
}

fn hexadecimal(text: &str, digits: usize) -> Option<u32> {
    let digits = text
        .get(..digits)
        .filter(|it| it.bytes().all(|it| it.is_ascii_hexdigit()))?;
    u32::from_str_radix(digits, 16).ok()
}
