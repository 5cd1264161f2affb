//! Rules whose arrow is the author's own invention, `S > a S`, or that have none, `S a S`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::heads::{Head, is_strong_arrow};
use super::rows::Row;
use crate::engine::grammar::Span;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, joined, span_of};

pub fn supply(rows: &mut [Row], report: &mut Report) {
    let ruled = rows.iter().filter(|it| it.head.is_some()).count();
    // In a table with no arrows, `COLON :` is a rule like the others.
    let is_chance = |row: &Row| {
        row.head
            .as_ref()
            .is_none_or(|it| !is_strong_arrow(&it.arrow))
    };
    let has_no_arrows = 5 * ruled < rows.len() && rows.iter().all(is_chance);
    if 3 * ruled <= rows.len() && !invented(rows, ruled, report) && has_no_arrows {
        missing(rows, report);
    }
    lengthen(rows, report);
}

/// `S===a S`: equals signs that cling to every arrow are part of it.
fn lengthen(rows: &mut [Row], report: &mut Report) {
    let clinging = |row: &Row| {
        let signs = row.tokens.iter().take_while(|it| it.glued && it.is("="));
        row.head.is_some().then(|| signs.count())
    };
    let counts: Vec<_> = rows.iter().filter_map(clinging).collect();
    let more = counts.iter().copied().min().unwrap_or(0);
    if more == 0 || counts.len() < 2 {
        return;
    }
    for row in rows {
        let Some(head) = &row.head else { continue };
        let signs;
        (signs, row.tokens) = row.tokens.split_at(more);
        let arrow = shown(&format!("{}{}", head.arrow.text, spelled(signs)));
        let span = joined(head.arrow.span, signs[more - 1].span);
        let message = format!("{arrow} is read as the arrow");
        report.note("arrow", span, message, "write -> to say so");
    }
}

/// The punctuation after a line's first name, as far as it is of one piece.
fn mark<'l, 't>(row: &Row<'l, 't>) -> &'l [Token<'t>] {
    let [name, rest @ ..] = row.whole else {
        return &[];
    };
    let is_sign = |it: &Token| matches!(it.kind, Kind::Punct | Kind::Arrow | Kind::Bar);
    let piece = rest
        .chunk_by(|a, b| is_sign(a) && is_sign(b) && b.glued)
        .next();
    let is_mark = |it: &&[Token]| name.is_name() && is_sign(&it[0]) && !it[0].is_opener();
    let piece = piece.filter(is_mark).unwrap_or_default();
    // With no space around it, the body may start with punctuation too.
    if piece.first().is_some_and(|it| it.glued) {
        &piece[..1]
    } else {
        piece
    }
}

fn spelled(mark: &[Token]) -> String {
    mark.iter().map(|it| &*it.text).collect()
}

fn invented(rows: &mut [Row], ruled: usize, report: &mut Report) -> bool {
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for row in rows.iter().filter(|it| it.head.is_none()) {
        *counts.entry(spelled(mark(row))).or_default() += 1;
    }
    counts.retain(|mark, _| !matches!(&**mark, "" | "|" | "."));
    let Some((arrow, count)) = counts
        .into_iter()
        .max_by(|a, b| (a.1, &a.0).cmp(&(b.1, &b.0)))
    else {
        return false;
    };
    let starts = rows.iter().filter(|it| it.whole[0].is_name()).count();
    let has_choice = rows[0].whole.iter().any(Token::is_bar);
    if count <= ruled || 3 * count < 2 * starts || (count == 1 && !has_choice) {
        return false;
    }

    for row in rows.iter_mut().filter(|it| spelled(mark(it)) == arrow) {
        let (length, span) = (1 + mark(row).len(), span_of(mark(row)).unwrap_or_default());
        let message = format!("{} is read as the arrow", shown(&arrow));
        report.note("arrow", span, message, "write -> to say so");
        give_head(row, length, span);
    }
    true
}

/// Each line is a head and a body, if the heads are also what the bodies use.
fn missing(rows: &mut [Row], report: &mut Report) {
    let first_names: FxHashSet<&str> = rows.iter().map(|it| &*it.whole[0].text).collect();
    let bodies = rows.iter().flat_map(|it| &it.whole[1..]);
    let used: FxHashSet<&str> = bodies.map(|it| &*it.text).collect();
    let unused = first_names.difference(&used).count();
    let is_table = rows.len() > 1
        && rows
            .iter()
            .all(|it| it.whole[0].is_name() || it.starts_alternative())
        && unused <= 1 + first_names.len() / 5
        && unused < first_names.len();
    let is_under_head = |it: &[Row]| it[0].head.is_some() && it[1].indent > it[0].indent;
    if !is_table || rows.windows(2).any(is_under_head) || has_bare_heads(rows) {
        return;
    }

    let message = "no line has an arrow, so the first symbol of each is read as its head";
    let hint = "put -> after each head";
    report.doubt("arrow", rows[0].whole[0].span, message, hint);
    for row in rows.iter_mut().filter(|it| it.whole[0].is_name()) {
        give_head(row, 1, row.whole[0].span);
    }
}

/// `name:` above the alternatives that it heads.
fn has_bare_heads(rows: &[Row]) -> bool {
    rows[0].head.is_some() && rows[0].tokens.is_empty()
}

fn give_head(row: &mut Row, length: usize, arrow: Span) {
    row.tokens = &row.whole[length..];
    row.head = Some(Head {
        name: row.whole[0].clone(),
        arrow: Token::new(Kind::Arrow, "->", arrow),
        length,
    });
}
