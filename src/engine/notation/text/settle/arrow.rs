//! The arrow: of the marks that follow a first word, the one that gives the most rules which use
//! each other. It may be the author's own, `S > a S`, or be missing, `S a S`.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::engine::notation::dialect::Value;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::find::lines::{Line, is_strong_arrow};
use crate::engine::notation::text::reader::Guess;
use crate::engine::notation::text::rule::{extent, spelled};
use crate::engine::notation::token::{Kind, Token};

pub fn arrow(lines: &[Line]) -> Option<Guess> {
    let ruled = lines.iter().filter(|it| it.head.is_some()).count();
    let unusual = (3 * ruled <= lines.len())
        .then(|| invented(lines, ruled).or_else(|| missing(lines, ruled)));
    unusual.flatten().or_else(|| usual(lines))
}

fn usual(lines: &[Line]) -> Option<Guess> {
    let rules = lines.iter().filter_map(|it| Some((it.head.as_ref()?, it)));
    let mut arrow = &rules.clone().next()?.0.arrow;
    if rules.clone().any(|it| it.0.arrow.text != arrow.text) {
        let used: FxHashSet<_> = lines
            .iter()
            .flat_map(|it| it.body)
            .map(|it| &it.text)
            .collect();
        let margin = rules.clone().map(|it| it.1.indent).min();
        let weight = |arrow: &Token| {
            let own = rules.clone().filter(|it| it.0.arrow.text == arrow.text);
            let weights = own.map(|(head, line)| {
                usize::from(used.contains(&head.name.text))
                    + usize::from(line.has_bar())
                    + usize::from(Some(line.indent) == margin)
            });
            (1 + weights.sum::<usize>()) * if is_strong_arrow(arrow) { 4 } else { 1 }
        };
        let arrows = rules.clone().map(|it| &it.0.arrow).unique_by(|it| &it.text);
        arrow = arrows.min_by_key(|it| Reverse(weight(it)))?;
    }

    // `S===a S`: equals signs that cling to every arrow are part of it.
    let clinging = |line: &Line| {
        line.body
            .iter()
            .take_while(|it| it.glued && it.is("="))
            .count()
    };
    let more = rules
        .clone()
        .map(|it| clinging(it.1))
        .min()
        .filter(|_| rules.count() > 1);
    let mark = format!("{}{}", arrow.text, "=".repeat(more.unwrap_or(0)));
    let guess = Guess::new(Value::marks(&mark), arrow.span);
    let message = format!("{} is read as the arrow", shown(&mark));
    Some(if more > Some(0) {
        guess.stated(true, "arrow", &message, Value::marks(&arrow.text))
    } else {
        guess
    })
}

/// The punctuation after a line's first name, as far as it is of one piece.
fn mark<'l, 't>(line: &Line<'l, 't>) -> Option<&'l [Token<'t>]> {
    let is_sign = |it: &Token| matches!(it.kind, Kind::Punct | Kind::Arrow | Kind::Bar);
    let piece = line.whole[1..]
        .chunk_by(|a, b| is_sign(a) && is_sign(b) && b.glued)
        .next()?;
    let is_mark = line.head.is_none()
        && line.whole[0].is_name()
        && is_sign(&piece[0])
        && !piece[0].is_opener()
        && !piece[0].is(".");
    // With no space around it, the body may start with punctuation too.
    is_mark.then(|| if piece[0].glued { &piece[..1] } else { piece })
}

fn invented(lines: &[Line], ruled: usize) -> Option<Guess> {
    let marks = lines.iter().filter_map(mark);
    let (arrow, count) = marks
        .clone()
        .map(spelled)
        .counts()
        .into_iter()
        .max_by(|a, b| (a.1, &a.0).cmp(&(b.1, &b.0)))?;
    let starts = lines.iter().filter(|it| it.whole[0].is_name()).count();
    let is_bar = arrow == "|";
    let is_habit =
        count > ruled && 3 * count >= 2 * starts && (count > 1 || lines[0].has_bar() && !is_bar);
    let first = marks
        .into_iter()
        .find(|it| spelled(it) == arrow)
        .filter(|_| is_habit && !(is_bar && ruled > 0))?;
    let message = format!("{} is read as the arrow", shown(&arrow));
    Some(Guess::new(Value::marks(&arrow), extent(first)).stated(
        !is_bar,
        "arrow",
        &message,
        Value::marks("->"),
    ))
}

/// Each line at the margin starts with a head, if those are also what the bodies use.
fn missing(lines: &[Line], ruled: usize) -> Option<Guess> {
    let margin = lines.iter().map(|it| it.indent).min()?;
    let starts = || {
        lines
            .iter()
            .filter(|it| it.indent == margin && !it.starts_alternative())
    };
    let heads: FxHashSet<_> = starts().map(|it| &it.whole[0].text).collect();
    let bodies = lines
        .iter()
        .flat_map(|it| &it.whole[usize::from(it.indent == margin)..]);
    let unused = heads
        .difference(&bodies.map(|it| &it.text).collect())
        .count();
    // In a table with no arrows, `COLON :` is a rule like the others.
    let has_arrows = 5 * ruled >= starts().count()
        || lines
            .iter()
            .flat_map(|it| &it.head)
            .any(|it| is_strong_arrow(&it.arrow));
    let has_bare_heads = lines[0].head.is_some() && lines[0].body.is_empty();
    let is_table = lines.len() > 1
        && starts().all(|it| it.whole[0].is_name())
        && unused <= 1 + heads.len() / 5
        && unused < heads.len();
    let message = "no line has an arrow, so the first symbol of each is read as its head";
    let guess = Guess::new(Value::marks("none"), lines[0].whole[0].span);
    (is_table && !has_arrows && !has_bare_heads)
        .then(|| guess.stated(false, "arrow", message, Value::marks("->")))
}
