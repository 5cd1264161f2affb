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

/// The words that the lines use.
struct Uses<'l>(FxHashSet<&'l str>);

impl<'l> Uses<'l> {
    fn of(lines: &[Line<'l, '_>]) -> Self {
        let margin = lines.iter().map(|it| it.indent).min();
        let after_first = lines.iter().flat_map(|it| {
            &it.whole[usize::from(Some(it.indent) == margin || it.head.is_some())..]
        });
        // In `TE'`, each capital may be a symbol.
        let parts = after_first.flat_map(|it| {
            let is_short = it.text.len() < 6;
            let capitals = it
                .text
                .match_indices(move |c: char| is_short && c.is_uppercase());
            let primed = |at: usize, letter: &str| {
                letter.len() + usize::from(it.text[at + letter.len()..].starts_with('\''))
            };
            capitals
                .map(move |(at, letter)| &it.text[at..at + primed(at, letter)])
                .chain([&*it.text])
        });
        Self(parts.collect())
    }

    fn has_head(&self, line: &Line) -> bool {
        self.0.contains(&*line.whole[0].text)
    }
}

pub fn arrow(lines: &[Line]) -> Option<Guess> {
    let uses = LazyCell::new(|| Uses::of(lines));
    // A title has a colon too, but nothing uses its first word.
    let ruled = lines.count(|it| it.has_arrow(|arrow| !arrow.is(":") || uses.has_head(it)));
    let unusual = || invented(lines, ruled).or_else(|| missing(lines, &uses));
    let unusual = (3 * ruled <= lines.len()).then(unusual);
    unusual
        .flatten()
        .or_else(|| usual(lines, |it| uses.has_head(it)))
}

fn usual(lines: &[Line], is_used: impl Fn(&Line) -> bool) -> Option<Guess> {
    let rules = Vec::from_iter(lines.iter().filter_map(|it| it.head.as_ref().zip(Some(it))));
    let arrows = Vec::from_iter(rules.iter().map(|it| &it.0.arrow).unique_by(|it| &it.text));
    let margin = rules.iter().map(|it| it.1.indent).min();
    let weight = |arrow: &&Token| {
        let own = rules
            .iter()
            .filter(|it| arrows.len() > 1 && it.0.arrow.text == arrow.text);
        let signs = own
            .map(|(_, it)| [is_used(it), it.has_bar(), Some(it.indent) == margin].count(|&it| it));
        (1 + signs.sum::<usize>()) * if is_strong_arrow(arrow) { 4 } else { 1 }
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
fn missing(lines: &[Line], uses: &Uses) -> Option<Guess> {
    let margin = lines.iter().map(|it| it.indent).min()?;
    let starts = Vec::from_iter(
        lines
            .iter()
            .filter(|it| it.indent == margin && !it.starts_alternative()),
    );
    let heads = Vec::from_iter(starts.iter().unique_by(|it| &it.whole[0].text));
    let (unused, ruled) = (
        heads.count(|it| !uses.has_head(it)),
        lines.count(|it| it.head.is_some()),
    );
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
