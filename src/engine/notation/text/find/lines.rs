//! The lines of a text, each with its head if it starts a rule, and without its number or bullet.

use std::cell::LazyCell;

use itertools::Itertools;

use super::{Kind, Reader, Row, Token};
use crate::engine::grammar::Span;
use crate::engine::notation::chars;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::text::rule::{extent, is_among};

pub const MOST_WORDS_IN_A_NAME: usize = 6;
const BULLETS: &str = "- * • ◦ ▪ ■ ● ○ · ‣ ➢ ► > \u{f0b7} \u{f0a7} #";
pub const CAPTIONS: &str = "grammar cfg productions rules terminals nonterminals non-terminals \
    variables tokens start input note notes hint example exercise question problem answer solution \
    where given todo author";

#[derive(Clone)]
pub struct Head<'t> {
    pub name: Token<'t>,
    pub arrow: Token<'t>,
    /// How many tokens the head and the arrow take.
    size: usize,
}

#[derive(Default)]
pub struct Line<'l, 't> {
    pub head: Option<Head<'t>>,
    /// What follows the label; never empty.
    pub whole: &'l [Token<'t>],
    /// What follows the label, the head and the arrow.
    pub body: &'l [Token<'t>],
    pub indent: usize,
    pub follows_blank: bool,
    /// It is a caption or the like.
    pub is_aside: bool,
}

impl<'t> Line<'_, 't> {
    pub fn span(&self) -> Span {
        extent(self.whole)
    }

    /// That of the rule which it starts.
    pub fn name(&self) -> Option<&str> {
        self.head.as_ref().map(|it| &*it.name.text)
    }

    pub fn set_head(&mut self, head: Option<Head<'t>>) {
        self.body = &self.whole[head.as_ref().map_or(0, |it| it.size)..];
        self.head = head;
    }

    pub fn set_aside(&mut self) {
        self.set_head(None);
        self.is_aside = true;
    }

    pub fn has_arrow(&self, test: impl Fn(&Token) -> bool) -> bool {
        self.head.as_ref().is_some_and(|it| test(&it.arrow))
    }

    pub fn ends_with(&self, marks: &[&str]) -> bool {
        self.whole.last().is_some_and(|it| it.is_any(marks))
    }

    pub fn is_terminated(&self) -> bool {
        self.ends_with(&[";", "."])
    }

    pub fn starts_alternative(&self) -> bool {
        self.head.is_none() && (self.whole[0].is_bar() || self.whole[0].is_arrow())
    }

    pub fn has_bar(&self) -> bool {
        self.body.has(Token::is_bar)
    }

    /// It is so long that the next line is likely the rest of it.
    pub fn is_full(&self) -> bool {
        const LEAST_BYTES: usize = 50;
        self.span().range().len() >= LEAST_BYTES
    }

    pub fn awaits_more(&self) -> bool {
        (self.body.last()).is_none_or(|it| it.is_bar() || it.is_arrow())
    }
}

pub fn is_strong_arrow(token: &Token) -> bool {
    token.is_arrow() && !chars::is_weak_arrow(&token.text)
}

pub fn head_of<'t>(name: Token<'t>, arrow: &[Token<'t>], size: usize) -> Option<Head<'t>> {
    let known = arrow.first().filter(|it| it.is_arrow());
    let text = known.map_or("->".into(), |it| it.text.clone());
    let span = arrow.first().map_or(name.span, |_| extent(arrow));
    let arrow = Token::new(Kind::Arrow, text, span);
    Some(Head { name, arrow, size })
}

/// `name ->`.
pub fn head<'t>(line: &[Token<'t>]) -> Option<Head<'t>> {
    let ([name, arrow], rest) = line.split_first_chunk()?;
    let is_longer = |more: &Token| match &*arrow.text {
        "::=" | ":=" | ":" => more.is_any(&["=", "-"]),
        "=" => more.is_any(&["::", ":"]),
        other => other == "->" && more.is(">"),
    };
    let size = match rest {
        _ if !name.is_name() || arrow.is_quoted() => return None,
        [more, next, ..] if more.glued && is_longer(more) && !next.glued && !next.is_bar() => 3,
        [sign, ..] if arrow.is("::") && sign.is("=") => 3,
        _ if arrow.is_arrow() => 2,
        [tip, ..] if arrow.is("-") && tip.is(">") => 3,
        // The Symbol and Wingdings arrows, pasted without their font.
        [_, ..] if matches!(&*arrow.text, "®" | "à") => 2,
        _ => return None,
    };
    head_of(name.clone(), &line[1..size], size)
}

/// `signed integer =`, as ISO EBNF allows.
pub fn head_of_words<'t>(line: &[Token<'t>]) -> Option<Head<'t>> {
    let count = line.iter().position(|it| !it.is_word())?;
    let (words, arrow) = (&line[..count], &line[count]);
    let fits = (2..=MOST_WORDS_IN_A_NAME).contains(&count);
    (fits && (arrow.is("=") || is_strong_arrow(arrow))).then_some(())?;
    let name = Token::new(Kind::Word, hyphened(words), extent(words));
    head_of(name, &line[count..=count], count + 1)
}

/// `[name] ->`.
pub fn square_head<'t>(line: &[Token<'t>]) -> Option<Head<'t>> {
    let [open, name, close, arrow] = line.first_chunk()?;
    let is_name = open.is("[") && name.is_word() && !name.is_number() && close.is("]");
    (is_name && is_strong_arrow(arrow)).then(|| head_of(name.clone(), &line[3..4], 4))?
}

pub fn hyphened(words: &[Token]) -> String {
    words.iter().map(|it| &it.text).join("-")
}

/// The line without the `1.`, `(2)`, `R3:` or bullet that stands before a rule.
pub fn without_label<'l, 't>(line: &'l [Token<'t>], follows_labels: bool) -> &'l [Token<'t>] {
    let is_counter = |it: &Token| it.is_number() || it.is_word() && it.text.len() <= 4;
    let is_numbered = |it: &Token| it.is_word() && it.text.ends_with(char::is_numeric);
    let is_label =
        |it: &Token| is_numbered(it) || is_among(&it.text, "G P") || is_among(&it.text, CAPTIONS);
    let is_rule_word = |it: &Token| is_among(&it.text, "rule production");
    let length = match line {
        [a, dot, b, ..] if a.is_number() && dot.is(".") && b.is_number() => 3,
        [open, it, close, ..] if open.is_opener() && is_counter(it) && close.is_closer() => 3,
        [word, it, dot, ..] if it.is_number() && dot.is_any(&[":", "."]) && is_rule_word(word) => 3,
        [it, mark, ..] if it.is_number() && mark.is_any(&[":", "-", "、"]) => 2,
        [it, mark, ..] if mark.is_any(&[".", ")"]) && is_counter(it) => 2,
        [it, colon, _, arrow, ..] if colon.is(":") && is_strong_arrow(arrow) && is_label(it) => 2,
        // `G[S]:`
        [it, open, _, _, mark, ..] if it.text == "G" && open.is_opener() && mark.is_arrow() => 5,
        [it, ..] if it.is_number() || it.is_mark() && is_among(&it.text, BULLETS) => 1,
        _ => return line,
    };
    let (label, rest) = line.split_at(length);
    // `0 | 1` may be the wrapped end of a rule, and `1 -> a` a rule: the number must stand apart.
    let is_apart =
        |it: &Token| follows_labels || length > 1 || it.span.start > line[0].span.end + 1;
    let continues =
        matches!(rest, [it, ..] if (it.is_bar() || is_strong_arrow(it)) && is_apart(it));
    let is_label = head(rest).is_some() || continues && label.has(Token::is_number);
    if is_label { rest } else { line }
}

pub fn lines<'l, 't>(lexed: &'l Lexed<'t>, reader: &mut Reader) -> Vec<Line<'l, 't>> {
    let mut rows = Vec::from_iter(lexed.rows());
    drop_set_braces(&mut rows);
    let is_iso =
        rows[rows.len().saturating_sub(3)..].has(|it| matches!(it, [.., it] if it.is(";")));
    let pairs = lexed.tokens.windows(2).map(|it| (&it[0].text, &it[1].text));
    let pairs = LazyCell::new(|| pairs.counts());
    // Words are one name if they stand together elsewhere too.
    let is_known = |it: &[Token]| pairs[&(&it[0].text, &it[1].text)] > 1;
    let is_phrase = |it: &[Token]| it[..2].has_only(|it| it.text.len() > 2) && is_known(it);

    let (mut lines, mut is_numbered) = (Vec::<Line>::with_capacity(rows.len()), false);
    for (row, place) in rows.iter().zip(&lexed.lines).filter(|it| !it.0.is_empty()) {
        let whole = without_label(row, is_numbered);
        is_numbered |= whole.len() < row.len();
        let is_stroke = |it: &Token| it.is_any(&["-", "=", "*", "~"]) && it.text == whole[0].text;
        let lacks_arrow =
            |it: &&mut Line| whole[0].is_arrow() && matches!(it.whole, [it] if it.is_name());
        let is_ruler = whole.len() > 2 && whole.has_only(is_stroke);
        let is_underline = matches!(whole, [it] if it.is_word() && it.text.starts_with("_____"));
        if is_ruler && whole[1..].has_only(|it| it.glued) || is_underline {
            reader.set_aside.push(extent(whole));
        } else if let Some(above) = lines.last_mut().filter(lacks_arrow) {
            // A head alone on its line, with the arrow on the next.
            let (name, size) = (above.whole[0].clone(), 2 + row.len() - whole.len());
            above.whole = &lexed.tokens[place.tokens.start - 1..place.tokens.end];
            above.set_head(head_of(name, &whole[..1], size));
        } else {
            let is_name = |it: &Head| is_iso && it.arrow.is("=") || is_phrase(whole);
            let mut line = Line::default();
            (line.whole, line.indent) = (whole, place.indent);
            line.follows_blank = place.follows_blank;
            line.set_head(head(whole).or_else(|| head_of_words(whole).filter(is_name)));
            lines.push(line);
        }
    }
    drop_trailing_numbers(&mut lines, reader);
    lines
}

/// `P = { S -> aA, A -> b }`, on one line or several.
fn drop_set_braces(rows: &mut [&[Token]]) {
    let is_strong = |it: Head| is_strong_arrow(&it.arrow);
    let starts_rule = |row: &[Token]| head(without_label(row, false)).is_some_and(is_strong);
    for at in 0..rows.len() {
        let inside = match rows[at] {
            [_, mark, brace, inside @ ..] if mark.is_any(&["=", ":"]) && brace.is("{") => inside,
            [brace, inside @ ..] if brace.is("{") => inside,
            row if starts_rule(row) => break,
            _ => continue,
        };
        let below = rows.get(at + 1).filter(|_| inside.is_empty());
        if starts_rule(below.unwrap_or(&inside)) {
            let closer = |row: &[Token]| row.iter().rev().take(2).position(|it| it.is("}"));
            if let Some(last) = (at..rows.len()).rfind(|&it| closer(rows[it]).is_some()) {
                rows[at] = inside;
                let length = closer(rows[last]).map_or(0, |it| rows[last].len() - 1 - it);
                rows[last] = &rows[last][..length];
            }
            break;
        }
    }
}

/// `E -> E + T   (1)`, counting up on every line.
fn drop_trailing_numbers(lines: &mut [Line], reader: &mut Reader) {
    let number = |line: &Line| {
        let [_, open, it, close] = line.body.last_chunk()?;
        let is_label = open.is("(") && !open.glued && close.is(")") && !reader.is_exact;
        it.text.parse::<u32>().ok().filter(|_| is_label)
    };
    let is_ruled = |line: &Line| line.head.is_some() || line.starts_alternative();
    let numbers: Option<Vec<_>> = lines.iter().filter(|it| is_ruled(it)).map(number).collect();
    let are_labels = numbers.is_some_and(|all| all.len() > 1 && all.is_sorted_by(|a, b| a < b));
    for line in lines.iter_mut().filter(|it| are_labels && is_ruled(it)) {
        let label;
        (line.body, label) = line.body.split_at(line.body.len() - 3);
        let message = "the numbers in brackets at the line ends are read as labels";
        let hint = "quote the brackets if they are terminals";
        reader.state(true, "ignored-text", label[1].span, message, hint);
        reader.set_aside.push(extent(label));
    }
}
