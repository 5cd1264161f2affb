//! A pattern of Jison's lexer, which means what JavaScript makes of it, in the syntax of ours.

use regex_syntax::escape;

use crate::engine::grammar::Span;
use crate::engine::notation::chars::is_line_end;
use crate::engine::notation::class::Class;
use crate::engine::notation::tree::cursor::{Cursor, Parsed, prefix};

pub const END: &str = r"\z";
const WORD: &str = "0-9A-Za-z_";

#[derive(Default)]
pub struct Regex {
    pub source: String,
    /// Jison then adds a word boundary, so that `"if"` does not match the start of `iffy`.
    pub ends_in_word: bool,
    /// What it asks of the text after it, which is left out.
    pub lookahead: Option<Span>,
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
}

impl Parser<'_, '_> {
    fn eat(&mut self, mark: &str) -> bool {
        self.cursor.eat(mark, Class::Pattern)
    }

    fn add(&mut self, source: &str, ends_in_word: bool) {
        self.regex.source += source;
        self.regex.ends_in_word = ends_in_word;
    }

    fn add_text(&mut self, text: &str) {
        self.add(&escape(text), text.ends_with(is_in_word));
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
            '\\' => {
                let (source, plain) = self.escape();
                // At the start there is no text before it, for Jison cuts that off.
                let is_idle = source == r"(?-u:\b)" && self.regex.source.is_empty();
                let is_word = plain.is_none() && rest[1..].starts_with(['w', 'd', 'S', 'W', 'D']);
                self.add(if is_idle { "" } else { &source }, is_word);
            }
            _ if self.eat("<<EOF>>") || self.eat("$") => self.add(END, false),
            _ => match self.cursor.pass(first.len_utf8()) {
                "." => self.add(r"[^\n\r\x{2028}\x{2029}]", false),
                "^" => {}
                operator @ ("*" | "+" | "?" | "|") => self.add(operator, false),
                text if is_in_word(first) => self.add_text(text),
                // Jison passes over punctuation that is not quoted.
                _ => {}
            },
        }
        Ok(())
    }

    fn group(&mut self) -> Parsed<()> {
        let unclosed = self.cursor.unclosed(')');
        self.cursor.descend()?;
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
        self.regex.ends_in_word = false;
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
        let (rest, mut text, mut at) = (self.cursor.rest(), String::new(), 1);
        loop {
            let next = rest[at..].chars().next().filter(|&c| !is_line_end(c));
            let c = next.ok_or_else(|| self.cursor.unclosed(quote))?;
            at += c.len_utf8();
            let escaped = rest[at..].chars().next().filter(|_| c == '\\');
            let (c, length) = match escaped {
                _ if c == quote => break,
                Some(it) if it == quote || it == '\\' => (it, 1),
                Some('u') => hexadecimal(&rest[at + 1..], 4).map_or((c, 0), |it| (it, 5)),
                _ => (c, 0),
            };
            text.push(c);
            at += length;
        }
        self.cursor.pass(at);
        self.add_text(&text);
        Ok(())
    }

    fn class(&mut self) -> Parsed<()> {
        let unclosed = self.cursor.unclosed(']');
        self.eat("[");
        let (is_negated, mut members) = (self.eat("^"), String::new());
        while !self.eat("]") {
            let Some((source, first)) = self.member() else {
                return Err(unclosed);
            };
            members += &source;
            let rest = self.cursor.rest();
            if first.is_some() && rest.starts_with('-') && !rest.starts_with("-]") {
                self.eat("-");
                let (source, last) = self.member().unwrap_or_default();
                members += if last.is_some() { "-" } else { r"\-" };
                members += &source;
            }
        }
        let source = match (is_negated, members.is_empty()) {
            (true, true) => r"[\s\S]".into(),
            (false, true) => r"[^\s\S]".into(),
            (true, false) => format!("[^{members}]"),
            (false, false) => format!("[{members}]"),
        };
        self.add(&source, false);
        Ok(())
    }

    fn member(&mut self) -> Option<(String, Option<char>)> {
        let c = self.cursor.peek().filter(|&c| !is_line_end(c))?;
        Some(match c {
            '\\' if self.eat(r"\b") => one('\u{8}'),
            '\\' => self.escape(),
            _ => (escape(self.cursor.pass(c.len_utf8())), Some(c)),
        })
    }

    /// Its source, and the character if it stands for just one.
    fn escape(&mut self) -> (String, Option<char>) {
        self.cursor.pass(1);
        let Some(letter) = self.cursor.peek().filter(|&c| !is_line_end(c)) else {
            return one('\\');
        };
        self.cursor.pass(letter.len_utf8());
        let set = |source: String| (source, None);
        match letter {
            'd' => set("[0-9]".into()),
            'D' => set("[^0-9]".into()),
            'w' => set(format!("[{WORD}]")),
            'W' => set(format!("[^{WORD}]")),
            's' | 'S' => set(format!("\\{letter}")),
            'b' | 'B' => set(format!("(?-u:\\{letter})")),
            // As the forks of Jison that know Unicode have it.
            'p' | 'P' if self.cursor.peek() == Some('{') => {
                let name = prefix(self.cursor.rest(), |c| c != '}' && !c.is_whitespace());
                let source = format!("\\{letter}{}}}", self.cursor.pass(name.len()));
                self.eat("}");
                set(source)
            }
            'n' => one('\n'),
            'r' => one('\r'),
            't' => one('\t'),
            'f' => one('\u{c}'),
            'v' => one('\u{b}'),
            '0' => one('\0'),
            'x' | 'u' => {
                let digits = if letter == 'x' { 2 } else { 4 };
                let code = hexadecimal(self.cursor.rest(), digits);
                self.cursor.pass(if code.is_some() { digits } else { 0 });
                one(code.unwrap_or(letter))
            }
            other => one(other),
        }
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn one(c: char) -> (String, Option<char>) {
    (escape(&c.to_string()), Some(c))
}

/// Half of a surrogate pair is no character, so the last one before the pairs stands in for it.
fn hexadecimal(text: &str, digits: usize) -> Option<char> {
    let digits = text
        .get(..digits)
        .filter(|it| it.bytes().all(|it| it.is_ascii_hexdigit()))?;
    let code = u32::from_str_radix(digits, 16).ok()?;
    Some(char::from_u32(code).unwrap_or('\u{d7ff}'))
}
