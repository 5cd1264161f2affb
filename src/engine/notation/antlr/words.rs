//! The smallest pieces of a `.g4` file: names, marks, literals, sets, and code in another language.

use super::properties;
use super::syntax::Name;
use crate::engine::grammar::Span;
use crate::engine::notation::class::Class;
use crate::engine::notation::report::shown;
use crate::engine::notation::tree::cursor::{Cursor, Parsed, fault, prefix};

pub struct Words<'t> {
    pub cursor: Cursor<'t>,
}

/// What a `[…]` in a lexer rule holds.
#[derive(Default)]
pub struct Set {
    pub ranges: Vec<(u32, u32)>,
    /// As `\p{L}`.
    pub properties: String,
}

pub fn name_at(text: &str) -> &str {
    let name = prefix(text, |c| c.is_alphanumeric() || c == '_');
    if name.starts_with(char::is_alphabetic) {
        name
    } else {
        ""
    }
}

impl Words<'_> {
    /// Passes white space and comments, and gives the next character.
    pub fn skip(&mut self) -> Parsed<Option<char>> {
        loop {
            self.cursor.skip_white_space();
            if self.cursor.rest().starts_with("//") {
                self.cursor
                    .take(self.cursor.rest_of_line().len(), Class::Comment);
            } else if !self.cursor.block_comment("/*", "*/")? {
                return Ok(self.cursor.peek());
            }
        }
    }

    pub fn eat(&mut self, mark: &str) -> Parsed<bool> {
        self.skip()?;
        let class = if mark == ":" {
            Class::Arrow
        } else {
            Class::Operator
        };
        Ok(self.cursor.eat(mark, class))
    }

    pub fn expect(&mut self, mark: &str, hint: &str) -> Parsed<()> {
        if self.eat(mark)? {
            return Ok(());
        }
        Err(self.cursor.expected(&shown(mark), hint))
    }

    pub fn keyword(&mut self, word: &str) -> Parsed<bool> {
        self.skip()?;
        Ok(name_at(self.cursor.rest()) == word && self.cursor.eat(word, Class::Directive))
    }

    /// A keyword and its brace: without that, `options` is an ordinary name.
    pub fn section(&mut self, word: &str) -> Parsed<bool> {
        self.skip()?;
        let after = self.cursor.rest().strip_prefix(word).unwrap_or_default();
        Ok(after.trim_start().starts_with('{') && self.keyword(word)? && self.eat("{")?)
    }

    pub fn name(&mut self, class: Class) -> Parsed<Name> {
        self.skip()?;
        let (start, length) = (self.cursor.at, name_at(self.cursor.rest()).len());
        if length == 0 {
            return Err(self
                .cursor
                .expected("a name", "a name begins with a letter"));
        }
        let text = self.cursor.take(length, class).to_owned();
        let span = self.cursor.since(start);
        Ok(Name { text, span })
    }

    /// A name that may have dots, a number, a literal or code: the value of an option or a command.
    pub fn value(&mut self) -> Parsed<Name> {
        let next = self.skip()?;
        let start = self.cursor.at;
        let plain = prefix(self.cursor.rest(), |c| {
            c.is_alphanumeric() || c == '_' || c == '.'
        });
        let text = match next {
            Some('\'') => self
                .literal()?
                .into_iter()
                .filter_map(char::from_u32)
                .collect(),
            Some('{') => self.code().map(|_| String::new())?,
            _ if plain.is_empty() => {
                return Err(self.cursor.expected("a value", "write name = value"));
            }
            _ => self.cursor.take(plain.len(), Class::Name).to_owned(),
        };
        let span = self.cursor.since(start);
        Ok(Name { text, span })
    }

    /// The code points of `'…'`.
    pub fn literal(&mut self) -> Parsed<Vec<u32>> {
        let (rest, mut length, mut codes) = (self.cursor.rest(), 1, Vec::new());
        while !rest[length..].starts_with('\'') {
            let (code, size) = self.character(length, '\'')?;
            // ANTLR keeps a literal as a string of Java's, where two surrogates are one character.
            let is_low = (0xDC00..0xE000).contains(&code);
            let high = codes.pop_if(|it: &mut u32| is_low && (0xD800..0xDC00).contains(it));
            codes.push(high.map_or(code, |it| 0x10000 + ((it - 0xD800) << 10) + code - 0xDC00));
            length += size;
        }
        let start = self.cursor.at;
        self.cursor.take(length + 1, Class::Quoted);
        if codes.is_empty() {
            let hint = "for nothing at all, leave the alternative empty";
            return Err(fault(
                "unexpected",
                self.cursor.since(start),
                "a literal cannot be empty",
                hint,
            ));
        }
        Ok(codes)
    }

    pub fn set(&mut self) -> Parsed<Set> {
        let (rest, mut length, mut set) = (self.cursor.rest(), 1, Set::default());
        while !rest[length..].starts_with(']') {
            if let Some((class, size)) = self.property(length)? {
                set.properties += &class;
                length += size;
                continue;
            }
            let (first, size) = self.character(length, ']')?;
            let after = &rest[length + size..];
            let is_range = after.starts_with('-') && !after.starts_with("-]");
            let end = is_range
                .then(|| self.character(length + size + 1, ']'))
                .transpose()?;
            let (last, more) = end.map_or((first, 0), |it| (it.0, it.1 + 1));
            if first > last {
                let span = self.part(length, size + more);
                return Err(fault(
                    "bad-range",
                    span,
                    "this range runs backwards",
                    "a minus sign itself is \\-",
                ));
            }
            set.ranges.push((first, last));
            length += size + more;
        }
        self.cursor.take(length + 1, Class::Pattern);
        Ok(set)
    }

    fn part(&self, offset: usize, length: usize) -> Span {
        Span::new(self.cursor.at + offset, self.cursor.at + offset + length)
    }

    /// The class that a `\p{…}` at this offset stands for, and its length.
    fn property(&self, offset: usize) -> Parsed<Option<(String, usize)>> {
        let rest = &self.cursor.rest()[offset..];
        if !rest.starts_with("\\p{") && !rest.starts_with("\\P{") {
            return Ok(None);
        }
        let name = prefix(&rest[3..], |c| c.is_alphanumeric() || "_-= ".contains(c));
        let is_closed = rest[3 + name.len()..].starts_with('}');
        let whole = &rest[..3 + name.len() + usize::from(is_closed)];
        if let Some(class) = properties::class(name).filter(|_| is_closed) {
            let class = if rest.starts_with("\\P") {
                format!("[^{class}]")
            } else {
                class
            };
            return Ok(Some((class, whole.len())));
        }
        let message = format!("{} is no Unicode property that foresee knows", shown(whole));
        let hint = "categories, scripts, blocks and binary properties are known";
        Err(fault(
            "bad-pattern",
            self.part(offset, whole.len()),
            message,
            hint,
        ))
    }

    /// The code point at this offset of a literal or a set, and its length.
    fn character(&self, offset: usize, closer: char) -> Parsed<(u32, usize)> {
        let rest = &self.cursor.rest()[offset..];
        let mut characters = rest.chars();
        let escaped = match (characters.next(), characters.next()) {
            (None | Some('\n' | '\r'), _) | (Some('\\'), None) => {
                return Err(self.cursor.unclosed(closer));
            }
            (Some('\\'), Some(c)) => c,
            (Some(c), _) => return Ok((c.into(), c.len_utf8())),
        };

        let code = |digits: &str| {
            u32::from_str_radix(digits, 16)
                .ok()
                .filter(|&it| it <= char::MAX.into())
        };
        let found = match escaped {
            'n' => Some((0x0A, 2)),
            'r' => Some((0x0D, 2)),
            't' => Some((0x09, 2)),
            'b' => Some((0x08, 2)),
            'f' => Some((0x0C, 2)),
            'u' if rest[2..].starts_with('{') => {
                let digits = prefix(&rest[3..], |c| c.is_ascii_hexdigit());
                let is_closed = rest[3 + digits.len()..].starts_with('}');
                code(digits)
                    .filter(|_| is_closed)
                    .map(|it| (it, digits.len() + 4))
            }
            'u' => rest.get(2..6).and_then(code).map(|it| (it, 6)),
            c => c.is_ascii_punctuation().then_some((c.into(), 2)),
        };
        let hint =
            r"the escapes are \n \r \t \b \f \uXXXX \u{X…}, and a backslash before punctuation";
        let span = self.part(offset, 1 + escaped.len_utf8());
        found.ok_or_else(|| fault("bad-pattern", span, "this escape means nothing", hint))
    }

    /// Passes `{…}` or `[…]`, whose strings and comments may hold brackets.
    pub fn code(&mut self) -> Parsed<Span> {
        let (start, rest) = (self.cursor.at, self.cursor.rest().as_bytes());
        let (opener, closer) = if rest[0] == b'{' {
            (b'{', b'}')
        } else {
            (b'[', b']')
        };
        let until =
            |from: usize, end: &[u8]| rest[from..].windows(end.len()).position(|it| it == end);
        let (mut at, mut depth, mut may_close_comment) = (0, 0, true);
        while at < rest.len() {
            at += match &rest[at..] {
                [b'\\', ..] => 2,
                [b'/', b'/', ..] if opener == b'{' => until(at, b"\n").unwrap_or(rest.len()),
                [b'/', b'*', ..] if may_close_comment => {
                    let end = until(at + 2, b"*/");
                    may_close_comment = end.is_some();
                    end.map_or(2, |it| it + 4)
                }
                quoted @ [b'"' | b'\'', ..] => string_length(quoted).unwrap_or(1),
                [byte, ..] => {
                    depth += i32::from(*byte == opener) - i32::from(*byte == closer);
                    1
                }
                [] => 1,
            };
            if depth == 0 {
                self.cursor.pass(at);
                return Ok(self.cursor.since(start));
            }
        }
        let error = self.cursor.unclosed(closer.into());
        self.cursor.pass(rest.len());
        Err(error)
    }
}

/// `None` if it does not close soon on its line, as an apostrophe in a comment of Python's does not.
fn string_length(text: &[u8]) -> Option<usize> {
    const LONGEST: usize = 1000;
    let mut at = 1;
    while at < LONGEST {
        match *text.get(at)? {
            b'\n' => break,
            b'\\' => at += 2,
            byte if byte == text[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
    None
}
