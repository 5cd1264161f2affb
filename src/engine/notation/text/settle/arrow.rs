//! The arrow: of the marks that follow a first word, the one that gives the most rules which use
//! each other. It may be the author's own, `S > a S`, or be missing, `S a S`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::engine::notation::dialect::Value;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::find::lines::{Line, is_strong_arrow};
use crate::engine::notation::text::reader::{Guess, guess};
use crate::engine::notation::text::rule::{Row, extent, spelled};
use crate::engine::notation::token::Token;

pub fn arrow(lines: &[Line]) -> Option<Guess> {
    let ruled = lines.count(|it| it.head.is_some());
    let unusual = || invented(lines, ruled).or_else(|| missing(lines, ruled));
    let unusual = (3 * ruled <= lines.len()).then(unusual);
    unusual.flatten().or_else(|| usual(lines))
}

fn usual(lines: &[Line]) -> Option<Guess> {
    let rules = Vec::from_iter(lines.iter().filter_map(|it| it.head.as_ref().zip(Some(it))));
    let arrows = rules.iter().map(|it| &it.0.arrow);
    let mut arrow = arrows.clone().next()?;
    if rules.has(|it| it.0.arrow.text != arrow.text) {
        let used = FxHashSet::from_iter(lines.iter().flat_map(|it| it.body).map(|it| &it.text));
        let margin = rules.iter().map(|it| it.1.indent).min();
        let weight = |arrow: &&Token| {
            let own = Vec::from_iter(rules.iter().filter(|it| it.0.arrow.text == arrow.text));
            let linked = own.count(|it| used.contains(&it.0.name.text));
            let shaped =
                own.count(|it| it.1.has_bar()) + own.count(|it| Some(it.1.indent) == margin);
            (1 + linked + shaped) * if is_strong_arrow(arrow) { 4 } else { 1 }
        };
        arrow = arrows.unique_by(|it| &it.text).max_set_by_key(weight)[0];
    }

    // `S===a S`: equals signs that cling to every arrow are part of it.
    let clings = |it: &&Token| it.glued && it.is("=");
    let signs = |line: &Line| line.body.iter().take_while(clings).count();
    let more = rules.iter().map(|it| signs(it.1)).min()? * usize::from(rules.len() > 1);
    let mark = format!("{}{}", arrow.text, "=".repeat(more));
    let message = format!("{} is read as the arrow", shown(&mark));
    let guess = guess(Value::marks(&mark), arrow.span).or(Value::marks(&arrow.text));
    Some(guess.stated(true, if more > 0 { &message } else { "" }))
}

/// The punctuation after a line's first name, as far as it is of one piece.
fn mark<'l, 't>(line: &Line<'l, 't>) -> Option<&'l [Token<'t>]> {
    let is_sign = |it: &Token| it.is_mark() || it.is_bar();
    let mut pieces = line.whole[1..].chunk_by(|a, b| is_sign(a) && is_sign(b) && b.glued);
    let is_mark = |it: &&[Token]| is_sign(&it[0]) && !it[0].is_opener() && !it[0].is(".");
    let piece = pieces.next().filter(is_mark)?;
    // With no space around it, the body may start with punctuation too.
    let piece = if piece[0].glued { &piece[..1] } else { piece };
    (line.head.is_none() && line.whole[0].is_name()).then_some(piece)
}

fn invented(lines: &[Line], ruled: usize) -> Option<Guess> {
    let marks = Vec::from_iter(lines.iter().filter_map(mark));
    let counts = marks.iter().map(|it| spelled(it)).counts();
    let (count, arrow) = counts.into_iter().map(|it| (it.1, it.0)).max()?;
    let (starts, is_bar) = (lines.count(|it| it.whole[0].is_name()), arrow == "|");
    let is_enough = count > 1 && (!is_bar || ruled == 0) || lines[0].has_bar() && !is_bar;
    let is_habit = is_enough && count > ruled && 3 * count >= 2 * starts;
    let first = marks.iter().find(|it| is_habit && spelled(it) == arrow)?;
    let message = format!("{} is read as the arrow", shown(&arrow));
    Some(guess(Value::marks(&arrow), extent(first)).stated(!is_bar, &message))
}

/// Each line at the margin starts with a head, if those are also what the bodies use.
fn missing(lines: &[Line], ruled: usize) -> Option<Guess> {
    let margin = lines.iter().map(|it| it.indent).min()?;
    let starts_rule = |it: &&Line| it.indent == margin && !it.starts_alternative();
    let starts = Vec::from_iter(lines.iter().filter(starts_rule).map(|it| &it.whole[0]));
    let heads: FxHashSet<_> = starts.iter().map(|it| &it.text).collect();
    let bodies = (lines.iter()).flat_map(|it| &it.whole[usize::from(it.indent == margin)..]);
    let used = bodies.map(|it| &it.text).collect();
    let unused = heads.difference(&used).count();
    // In a table with no arrows, `COLON :` is a rule like the others.
    let is_strong = |it: &Line| it.head.as_slice().has(|it| is_strong_arrow(&it.arrow));
    let has_bare_heads = lines[0].head.is_some() && lines[0].body.is_empty();
    let has_arrows = 5 * ruled >= starts.len() || lines.has(is_strong) || has_bare_heads;
    let are_used = unused <= 1 + heads.len() / 5 && unused < heads.len();
    let is_table = lines.len() > 1 && starts.has_only(|it| it.is_name()) && are_used;
    let message = "no line has an arrow, so the first symbol of each is read as its head";
    let guess = guess(Value::marks("none"), lines[0].whole[0].span).doubted(message);
    (is_table && !has_arrows).then_some(guess)
}
