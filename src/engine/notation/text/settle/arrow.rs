//! The arrow: of the marks that follow a first word, the one that gives the most rules which use
//! each other. It may be the author's own, `S > a S`, or be missing, `S a S`.

use std::cell::LazyCell;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::engine::notation::dialect::Value;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::find::lines::{Line, is_strong_arrow};
use crate::engine::notation::text::reader::{Guess, guess};
use crate::engine::notation::text::rule::{Row, extent, spelled};
use crate::engine::notation::token::Token;

/// The words after the first of each rule, and their capitals, which in `TE'` are symbols.
fn uses<'l>(lines: &[Line<'l, '_>]) -> FxHashSet<&'l str> {
    let (margin, mut uses) = (lines.iter().map(|it| it.indent).min(), FxHashSet::default());
    for line in lines {
        let has_head = Some(line.indent) == margin || line.head.is_some();
        for Token { text, .. } in &line.whole[usize::from(has_head)..] {
            uses.insert(&**text);
            uses.extend(text.matches(char::is_uppercase).filter(|_| text.len() < 6));
        }
    }
    uses
}

pub fn arrow(lines: &[Line]) -> Option<Guess> {
    let uses = LazyCell::new(|| uses(lines));
    let is_used = |name: &str| uses.contains(name) || uses.contains(name.trim_end_matches('\''));
    let is_used = |line: &Line| is_used(&line.whole[0].text);
    // A title has a colon too, but nothing uses its first word.
    let ruled = lines.count(|it| it.has_arrow(|arrow| !arrow.is(":") || is_used(it)));
    let unusual = || invented(lines, ruled).or_else(|| missing(lines, is_used));
    let unusual = (3 * ruled <= lines.len()).then(unusual);
    unusual.flatten().or_else(|| usual(lines, is_used))
}

fn usual(lines: &[Line], is_used: impl Fn(&Line) -> bool) -> Option<Guess> {
    let rules = Vec::from_iter(lines.iter().filter_map(|it| it.head.as_ref().zip(Some(it))));
    let arrows = Vec::from_iter(rules.iter().map(|it| &it.0.arrow).unique_by(|it| &it.text));
    let margin = rules.iter().map(|it| it.1.indent).min();
    let weight = |arrow: &&Token| {
        let is_own = |it: &&Line| arrows.len() > 1 && it.has_arrow(|it| it.text == arrow.text);
        let signs = |it: &Line| [is_used(it), it.has_bar(), Some(it.indent) == margin];
        let signs = lines.iter().filter(is_own).flat_map(signs).filter(|&it| it);
        (1 + signs.count()) * if is_strong_arrow(arrow) { 4 } else { 1 }
    };
    let arrow = arrows.iter().copied().rev().max_by_key(weight)?;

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
    let starts = ruled + lines.count(|it| it.head.is_none() && it.whole[0].is_name());
    let is_bar = arrow == "|";
    let is_enough = count > 1 && (!is_bar || ruled == 0) || lines[0].has_bar() && !is_bar;
    let is_habit = is_enough && count > ruled && 3 * count >= 2 * starts;
    let first = marks.iter().find(|it| is_habit && spelled(it) == arrow)?;
    let message = format!("{} is read as the arrow", shown(&arrow));
    Some(
        guess(Value::marks(&arrow), extent(first))
            .stated(arrow.contains(['>', '~', '=', ':', '-']), &message),
    )
}

/// Each line at the margin starts with a head, if those are also what the bodies use.
fn missing(lines: &[Line], is_used: impl Fn(&Line) -> bool) -> Option<Guess> {
    let margin = lines.iter().map(|it| it.indent).min()?;
    let starts_rule = |it: &&Line| it.indent == margin && !it.starts_alternative();
    let starts = Vec::from_iter(lines.iter().filter(starts_rule));
    let heads = Vec::from_iter(starts.iter().unique_by(|it| &it.whole[0].text));
    let unused = heads.count(|it| !is_used(it));
    let ruled = lines.count(|it| it.head.is_some());
    // In a table with no arrows, `COLON :` is a rule like the others.
    let has_bare_heads = lines[0].head.is_some() && lines[0].body.is_empty();
    let has_arrows = 5 * ruled >= starts.len()
        || lines.has(|it| it.has_arrow(is_strong_arrow))
        || has_bare_heads;
    let are_used = unused <= 1 + heads.len() / 5 && unused < heads.len();
    let is_table = lines.len() > 1 && starts.has_only(|it| it.whole[0].is_name()) && are_used;
    let message = "no line has an arrow, so the first symbol of each is read as its head";
    let guess = guess(Value::marks("none"), lines[0].whole[0].span).doubted(message);
    (is_table && !has_arrows).then_some(guess)
}
