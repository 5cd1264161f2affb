//! The lines of a text, each with its head if it starts a rule, and without labels and set braces.

use super::heads::{self, Head};
use crate::engine::grammar::Span;
use crate::engine::notation::chars;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token, span_of};

pub struct Row<'l, 't> {
    pub head: Option<Head<'t>>,
    /// What follows the label; never empty.
    pub whole: &'l [Token<'t>],
    /// What follows the label, the head and the arrow.
    pub tokens: &'l [Token<'t>],
    pub indent: usize,
    pub follows_blank: bool,
}

impl Row<'_, '_> {
    pub fn span(&self) -> Span {
        span_of(self.whole).unwrap_or_default()
    }

    pub fn is_terminated(&self) -> bool {
        self.whole.last().is_some_and(|it| it.is_any(&[";", "."]))
    }

    pub fn starts_alternative(&self) -> bool {
        self.head.is_none()
            && self
                .tokens
                .first()
                .is_some_and(|it| it.is_bar() || it.kind == Kind::Arrow)
    }

    /// It is so long that the next line is likely the rest of it.
    pub fn fills_its_line(&self) -> bool {
        const LEAST_BYTES: usize = 50;
        self.span().range().len() >= LEAST_BYTES
    }

    pub fn awaits_more(&self) -> bool {
        self.whole
            .last()
            .is_some_and(|it| it.is_bar() || it.kind == Kind::Arrow)
    }
}

pub fn rows<'l, 't>(lexed: &'l Lexed<'t>, report: &mut Report) -> Vec<Row<'l, 't>> {
    let mut lines: Vec<_> = lexed
        .lines
        .iter()
        .map(|it| &lexed.tokens[it.tokens.clone()])
        .collect();
    drop_set_braces(&mut lines);
    let ends_with_semicolon = lines
        .iter()
        .rev()
        .take(3)
        .any(|it| it.last().is_some_and(|it| it.is(";")));
    let mut rows: Vec<Row> = Vec::with_capacity(lines.len());
    let mut is_numbered = false;
    for (labelled, line) in lines
        .into_iter()
        .zip(&lexed.lines)
        .filter(|(it, _)| !it.is_empty())
    {
        let whole = heads::without_label(labelled, is_numbered);
        is_numbered |= whole.len() < labelled.len();
        let head = heads::head(whole)
            .or_else(|| heads::head_of_words(whole).filter(|_| ends_with_semicolon));
        let tokens = &whole[head.as_ref().map_or(0, |it| it.length)..];
        // A head alone on its line, with the arrow on the next.
        if let Some(above) = rows
            .last_mut()
            .filter(|it| it.head.is_none() && whole[0].kind == Kind::Arrow)
            && let [name] = above.whole
            && name.is_name()
            && !is_ruler(whole)
        {
            above.head = Some(Head {
                name: name.clone(),
                arrow: whole[0].clone(),
                length: 2,
            });
            (above.tokens, above.whole) = (&whole[1..], whole);
        } else if !is_ruler(whole) {
            rows.push(Row {
                head,
                whole,
                tokens,
                indent: line.indent,
                follows_blank: line.follows_blank,
            });
        }
    }
    drop_trailing_numbers(&mut rows, report);
    rows
}

/// The line under a title.
fn is_ruler(line: &[Token]) -> bool {
    line.len() > 2
        && line[0].is_any(&["-", "=", "*", "~"])
        && line[1..]
            .iter()
            .all(|it| it.glued && it.text == line[0].text)
}

/// `P = { S -> aA, A -> b }`, on one line or several.
fn drop_set_braces(lines: &mut [&[Token]]) {
    let starts_rule = |line: &[Token]| {
        heads::head(heads::without_label(line, false))
            .is_some_and(|it| heads::is_strong_arrow(&it.arrow))
    };
    for at in 0..lines.len() {
        let inside = match lines[at] {
            [_, mark, brace, inside @ ..] if mark.is_any(&["=", ":"]) && brace.is("{") => inside,
            [brace, inside @ ..] if brace.is("{") => inside,
            line if starts_rule(line) => return,
            _ => continue,
        };
        if !starts_rule(if inside.is_empty() {
            lines.get(at + 1).unwrap_or(&inside)
        } else {
            inside
        }) {
            continue;
        }
        let closer = |line: &[Token]| {
            (line.len().saturating_sub(2)..line.len()).rfind(|&it| line[it].is("}"))
        };
        if let Some(last) = (at..lines.len()).rfind(|&it| closer(lines[it]).is_some()) {
            lines[at] = inside;
            lines[last] = &lines[last][..closer(lines[last]).unwrap_or(0)];
        }
        return;
    }
}

/// `E -> E + T   (1)`, counting up on every line.
fn drop_trailing_numbers(rows: &mut [Row], report: &mut Report) {
    let number = |row: &Row| match row.tokens {
        [_, .., open, digits, close] if open.is("(") && !open.glued && close.is(")") => {
            digits.text.parse::<u32>().ok()
        }
        _ => None,
    };
    let is_ruled = |row: &Row| row.head.is_some() || row.starts_alternative();
    let numbers: Option<Vec<_>> = rows.iter().filter(|it| is_ruled(it)).map(number).collect();
    if numbers.is_some_and(|all| all.len() > 1 && all.is_sorted_by(|a, b| a < b)) {
        for row in rows.iter_mut().filter(|it| is_ruled(it)) {
            let label;
            (row.tokens, label) = row.tokens.split_at(row.tokens.len() - 3);
            let message = "the numbers in brackets at the line ends are read as labels";
            report.note(
                "ignored-text",
                label[1].span,
                message,
                "quote the brackets if they are terminals",
            );
        }
    }
}

/// Among rules with another arrow, `Terminals: a b` is a caption and `id := e` may continue a rule.
pub fn demote_false_heads(rows: &mut [Row], is_repeated: impl Fn(&Token) -> bool) {
    let heads = || {
        rows.iter()
            .filter_map(|it| Some((it.indent, &it.head.as_ref()?.arrow)))
    };
    let least_indent = heads().map(|(indent, _)| indent).min();
    let outermost = || heads().filter(|&(indent, _)| Some(indent) == least_indent);
    let strong = heads().find(|(_, arrow)| heads::is_strong_arrow(arrow));
    let usual = strong
        .or_else(|| outermost().nth(outermost().count() / 2))
        .map(|(_, arrow)| arrow);
    let Some(usual) = usual.map(|it| it.text.to_string()) else {
        return;
    };
    let mut rule_indent = None;
    for at in 0..rows.len() {
        let (row, next) = (&rows[at], rows.get(at + 1));
        let Some(head) = &row.head else { continue };
        if chars::is_weak_arrow(&head.arrow.text) {
            let is_unusual = head.arrow.text != usual;
            let is_bare = row.tokens.is_empty() && next.is_some_and(|it| it.head.is_some());
            let stands_alone = || {
                !row.whole.iter().any(|it| it.is_bar() || is_repeated(it))
                    && !is_repeated(&head.name)
            };
            let is_title = rule_indent.is_none()
                && head.arrow.is(":")
                && (is_bare || is_unusual)
                && stands_alone();
            let is_set = row.tokens.first().is_some_and(|it| it.is_any(&["{", "("]))
                && row.tokens.iter().rev().take(2).any(Token::is_closer)
                && row
                    .tokens
                    .iter()
                    .all(|it| !it.is_bar() && it.kind != Kind::Quoted);
            let is_caption = (is_bare
                || heads::is_caption_word(&head.name.text)
                || matches!(row.tokens, [only] if only.is("{")))
                && !is_repeated(&head.name);
            let is_indented = rule_indent.is_some_and(|it| row.indent > it) && !row.follows_blank;
            // Heads may be indented to line up their arrows, but then the arrows are alike.
            let continues = is_indented
                && is_unusual
                && (rows[at - 1].awaits_more()
                    || rows[at - 1].head.is_none() && !rows[at - 1].starts_alternative());
            // `ASSIGN =`, in a table of tokens above the rules.
            let is_in_table =
                is_unusual && rule_indent.is_none() && Some(row.indent) > least_indent;
            if is_title || continues || is_in_table || (is_unusual && (is_set || is_caption)) {
                (rows[at].head, rows[at].tokens) = (None, rows[at].whole);
                continue;
            }
        }
        rule_indent = Some(row.indent);
    }
}
