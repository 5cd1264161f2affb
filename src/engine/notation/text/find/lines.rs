//! The lines of a text, each with its head if it starts a rule, and without its number or bullet.

use std::cell::LazyCell;

use itertools::Itertools;

use crate::engine::grammar::Span;
use crate::engine::notation::chars;
use crate::engine::notation::dialect::Setting;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{extent, is_among, mark_length};
use crate::engine::notation::token::{Kind, Token};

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
    length: usize,
}

pub struct Line<'l, 't> {
    pub head: Option<Head<'t>>,
    /// What follows the label; never empty.
    pub whole: &'l [Token<'t>],
    /// What follows the label, the head and the arrow.
    pub body: &'l [Token<'t>],
    pub indent: usize,
    pub follows_blank: bool,
}

impl<'t> Line<'_, 't> {
    pub fn span(&self) -> Span {
        extent(self.whole)
    }

    pub fn set_head(&mut self, head: Option<Head<'t>>) {
        self.body = &self.whole[head.as_ref().map_or(0, |it| it.length)..];
        self.head = head;
    }

    pub fn is_terminated(&self) -> bool {
        self.whole.last().is_some_and(|it| it.is_any(&[";", "."]))
    }

    pub fn starts_alternative(&self) -> bool {
        self.head.is_none() && (self.whole[0].is_bar() || self.whole[0].kind == Kind::Arrow)
    }

    pub fn has_bar(&self) -> bool {
        self.body.iter().any(Token::is_bar)
    }

    /// It is so long that the next line is likely the rest of it.
    pub fn is_full(&self) -> bool {
        const LEAST_BYTES: usize = 50;
        self.span().range().len() >= LEAST_BYTES
    }

    pub fn awaits_more(&self) -> bool {
        let is_open = |it: &Token| it.is_bar() || it.kind == Kind::Arrow;
        self.body.last().is_none_or(is_open)
    }
}

pub fn is_strong_arrow(token: &Token) -> bool {
    token.kind == Kind::Arrow && !chars::is_weak_arrow(&token.text)
}

fn head_of<'t>(name: Token<'t>, arrow: &[Token<'t>], length: usize) -> Option<Head<'t>> {
    let known = arrow.first().filter(|it| it.kind == Kind::Arrow);
    let text = known.map_or("->".into(), |it| it.text.clone());
    let span = if arrow.is_empty() {
        name.span
    } else {
        extent(arrow)
    };
    let arrow = Token::new(Kind::Arrow, text, span);
    Some(Head {
        name,
        arrow,
        length,
    })
}

/// `name ->`.
pub fn head<'t>(line: &[Token<'t>]) -> Option<Head<'t>> {
    let [name, arrow, rest @ ..] = line else {
        return None;
    };
    let is_longer = |more: &Token| match &*arrow.text {
        "::=" | ":" => more.is_any(&["=", "-"]),
        "=" => more.is_any(&["::", ":"]),
        other => other == "->" && more.is(">"),
    };
    let length = match rest {
        _ if !name.is_name() || arrow.kind == Kind::Quoted => return None,
        [more, next, ..] if more.glued && is_longer(more) && !next.glued && !next.is_bar() => 3,
        _ if arrow.kind == Kind::Arrow => 2,
        [tip, ..] if arrow.is("-") && tip.is(">") => 3,
        // The Symbol and Wingdings arrows, pasted without their font.
        [_, ..] if matches!(&*arrow.text, "®" | "à") => 2,
        _ => return None,
    };
    head_of(name.clone(), &line[1..length], length)
}

/// `signed integer =`, as ISO EBNF allows.
pub fn head_of_words<'t>(line: &[Token<'t>]) -> Option<Head<'t>> {
    let words = line.iter().take(MOST_WORDS_IN_A_NAME);
    let count = words.take_while(|it| it.kind == Kind::Word).count();
    line.get(count)
        .filter(|it| count > 1 && (it.is("=") || is_strong_arrow(it)))?;
    let name = Token::new(Kind::Word, hyphened(&line[..count]), extent(&line[..count]));
    head_of(name, &line[count..=count], count + 1)
}

/// `[name] ->`.
pub fn square_head<'t>(line: &[Token<'t>]) -> Option<Head<'t>> {
    match line {
        [open, name, close, arrow, ..]
            if open.is("[")
                && name.kind == Kind::Word
                && !name.is_number()
                && close.is("]")
                && is_strong_arrow(arrow) =>
        {
            head_of(name.clone(), &line[3..4], 4)
        }
        _ => None,
    }
}

pub fn hyphened(words: &[Token]) -> String {
    words.iter().map(|it| &it.text).join("-")
}

/// The line without the `1.`, `(2)`, `R3:` or bullet that stands before a rule.
pub fn without_label<'l, 't>(line: &'l [Token<'t>], follows_labels: bool) -> &'l [Token<'t>] {
    let is_counter = |it: &Token| it.is_number() || (it.kind == Kind::Word && it.text.len() <= 4);
    let is_label = |it: &Token| {
        let is_numbered = is_counter(it) && it.text.ends_with(|c: char| c.is_ascii_digit());
        is_numbered || it.text == "G" || it.text == "P" || is_among(&it.text, CAPTIONS)
    };
    let rest = match line {
        [a, dot, b, rest @ ..] if a.is_number() && dot.is(".") && b.is_number() => rest,
        [open, it, close, rest @ ..] if open.is_opener() && is_counter(it) && close.is_closer() => {
            rest
        }
        [word, it, mark, rest @ ..]
            if it.is_number()
                && mark.is_any(&[":", "."])
                && is_among(&word.text, "rule production") =>
        {
            rest
        }
        [it, mark, rest @ ..] if it.is_number() && mark.is_any(&[":", "-", "、"]) => rest,
        [it, mark, rest @ ..] if mark.is_any(&[".", ")"]) && is_counter(it) => rest,
        [it, colon, _, arrow, ..] if colon.is(":") && is_strong_arrow(arrow) && is_label(it) => {
            return &line[2..];
        }
        // `G[S]:`
        [it, open, _, _, colon, rest @ ..]
            if it.text == "G" && open.is_opener() && colon.is_any(&[":", "："]) =>
        {
            rest
        }
        [it, rest @ ..]
            if it.is_number() || it.kind == Kind::Punct && is_among(&it.text, BULLETS) =>
        {
            rest
        }
        _ => return line,
    };
    let label = &line[..line.len() - rest.len()];
    // `0 | 1` may be the wrapped end of a rule, and `1 -> a` a rule: the number must stand apart.
    let continues = rest.first().is_some_and(|it| {
        let stands_apart =
            follows_labels || label.len() > 1 || it.span.start > line[0].span.end + 1;
        (it.is_bar() || is_strong_arrow(it)) && stands_apart && label.iter().any(Token::is_number)
    });
    if head(rest).is_some() || continues {
        rest
    } else {
        line
    }
}

pub fn lines<'l, 't>(lexed: &'l Lexed<'t>, reader: &mut Reader) -> Vec<Line<'l, 't>> {
    let mut rows = Vec::from_iter(
        lexed
            .lines
            .iter()
            .map(|it| &lexed.tokens[it.tokens.clone()]),
    );
    drop_set_braces(&mut rows);
    let is_iso = rows
        .iter()
        .rev()
        .take(3)
        .any(|it| it.last().is_some_and(|it| it.is(";")));
    let neighbours = LazyCell::new(|| {
        lexed
            .tokens
            .windows(2)
            .map(|it| (&it[0].text, &it[1].text))
            .counts()
    });
    // Words are one name if they stand together elsewhere too.
    let is_phrase = |line: &[Token]| {
        line[..2].iter().all(|it| it.text.len() > 2)
            && neighbours[&(&line[0].text, &line[1].text)] > 1
    };

    let (mut lines, mut is_numbered) = (Vec::<Line>::with_capacity(rows.len()), false);
    for (row, place) in rows
        .into_iter()
        .zip(&lexed.lines)
        .filter(|it| !it.0.is_empty())
    {
        let whole = without_label(row, is_numbered);
        is_numbered |= whole.len() < row.len();
        let is_ruler = whole.len() > 2
            && whole[0].is_any(&["-", "=", "*", "~"])
            && whole[1..]
                .iter()
                .all(|it| it.glued && it.text == whole[0].text);
        match lines.last_mut() {
            _ if is_ruler => reader.set_aside.push(extent(whole)),
            // A head alone on its line, with the arrow on the next.
            Some(above)
                if whole[0].kind == Kind::Arrow
                    && matches!(above.body, [it] if it.is_name())
                    && above.head.is_none() =>
            {
                let name = above.whole[0].clone();
                above.whole = &lexed.tokens[place.tokens.start - 1..place.tokens.end];
                above.set_head(head_of(name, &whole[..1], 2 + row.len() - whole.len()));
            }
            _ => {
                let of_words = || {
                    head_of_words(whole).filter(|it| is_iso && it.arrow.is("=") || is_phrase(whole))
                };
                let head = head(whole).or_else(of_words);
                let body = &whole[head.as_ref().map_or(0, |it| it.length)..];
                let (indent, follows_blank) = (place.indent, place.follows_blank);
                lines.push(Line {
                    head,
                    whole,
                    body,
                    indent,
                    follows_blank,
                });
            }
        }
    }
    if !reader.is_exact {
        drop_trailing_numbers(&mut lines, reader);
    }
    lines
}

/// An arrow that was chosen, or is the author's own, is the only one.
pub fn apply_arrow(lines: &mut [Line], reader: &Reader) {
    let marks = reader.dialect.marks(Setting::Arrow);
    let is_usual = |it: &String| chars::arrow_length(it) == Some(it.len());
    if !reader.dialect.is_chosen(Setting::Arrow) && marks.first().is_some_and(is_usual) {
        return;
    }
    let margin = lines.iter().map(|it| it.indent).min().unwrap_or(0);
    for line in lines.iter_mut().filter(|it| it.whole[0].is_name()) {
        let has_it = line
            .head
            .as_ref()
            .is_some_and(|it| marks.iter().any(|mark| it.arrow.is(mark)));
        let length = mark_length(&line.whole[1..], marks)
            .or((marks.is_empty() && line.indent == margin).then_some(0));
        if !has_it && (length.is_some() || reader.dialect.is_chosen(Setting::Arrow)) {
            line.set_head(
                length.and_then(|it| head_of(line.whole[0].clone(), &line.whole[1..=it], 1 + it)),
            );
        }
    }
}

/// `P = { S -> aA, A -> b }`, on one line or several.
fn drop_set_braces(rows: &mut [&[Token]]) {
    let starts_rule = |row: &[Token]| {
        head(without_label(row, false)).is_some_and(|it| is_strong_arrow(&it.arrow))
    };
    for at in 0..rows.len() {
        let inside = match rows[at] {
            [_, mark, brace, inside @ ..] if mark.is_any(&["=", ":"]) && brace.is("{") => inside,
            [brace, inside @ ..] if brace.is("{") => inside,
            row if starts_rule(row) => return,
            _ => continue,
        };
        if starts_rule(
            rows.get(at + 1)
                .filter(|_| inside.is_empty())
                .unwrap_or(&inside),
        ) {
            let closer = |row: &[Token]| {
                (row.len().saturating_sub(2)..row.len()).rfind(|&it| row[it].is("}"))
            };
            if let Some(last) = (at..rows.len()).rfind(|&it| closer(rows[it]).is_some()) {
                rows[at] = inside;
                rows[last] = &rows[last][..closer(rows[last]).unwrap_or(0)];
            }
            return;
        }
    }
}

/// `E -> E + T   (1)`, counting up on every line.
fn drop_trailing_numbers(lines: &mut [Line], reader: &mut Reader) {
    let number = |line: &Line| match line.body {
        [_, .., open, it, close] if open.is("(") && !open.glued && close.is(")") => {
            it.text.parse::<u32>().ok()
        }
        _ => None,
    };
    let is_ruled = |line: &Line| line.head.is_some() || line.starts_alternative();
    let numbers: Option<Vec<_>> = lines.iter().filter(|it| is_ruled(it)).map(number).collect();
    if numbers.is_some_and(|all| all.len() > 1 && all.is_sorted_by(|a, b| a < b)) {
        for line in lines.iter_mut().filter(|it| is_ruled(it)) {
            let label;
            (line.body, label) = line.body.split_at(line.body.len() - 3);
            let message = "the numbers in brackets at the line ends are read as labels";
            let hint = "quote the brackets if they are terminals";
            reader
                .report
                .note("ignored-text", label[1].span, message, hint);
            reader.set_aside.push(extent(label));
        }
    }
}
