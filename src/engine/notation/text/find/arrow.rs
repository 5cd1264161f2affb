//! The arrow: of the marks that follow a first word, the one that gives the most rules which use
//! each other. It may be the author's own, `S > a S`, or be missing, `S a S`.

use std::cell::LazyCell;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::lines::{Line, head_of, is_strong_arrow};
use super::{Bits, Reader, Row, Token, Value};
use crate::engine::notation::chars;
use crate::engine::notation::dialect::Setting::Arrow;
use crate::engine::notation::text::rule::{extent, mark_length, spelled};

/// Whether some rule uses the first word of a line.
type IsUsed<'a> = &'a dyn Fn(&Line) -> bool;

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

/// An arrow that was chosen is the only one; the author's own is one more.
pub fn apply(lines: &mut [Line], reader: &mut Reader) {
    let is_chosen = reader.dialect.is_chosen(Arrow);
    if !is_chosen && reader.dialect.marks(Arrow) == ["->"] {
        let uses = LazyCell::new(|| uses(lines));
        let is_used =
            |name: &str| uses.contains(name) || uses.contains(name.trim_end_matches('\''));
        let is_used = |line: &Line| is_used(&line.whole[0].text);
        // A title has a colon too, but nothing uses its first word.
        let ruled = lines.count(|it| it.has_arrow(|arrow| !arrow.is(":") || is_used(it)));
        if 3 * ruled <= lines.len() {
            offer_others(lines, ruled, &is_used, reader);
        }
        let arrow = usual(lines, &is_used).unwrap_or("->".into());
        reader.dialect.assume(Arrow, Value::marks(&arrow));
    }
    let marks = reader.dialect.marks(Arrow);
    if !is_chosen && marks.has(|it| chars::arrow_length(it) == Some(it.len())) {
        return;
    }
    let margin = lines.iter().map(|it| it.indent).min();
    for line in lines.iter_mut().filter(|it| it.whole[0].is_name()) {
        let (name, rest) = (&line.whole[0], &line.whole[1..]);
        let has_it = line.has_arrow(|it| marks.has(|mark| it.is(mark)));
        let is_arrowless = marks.is_empty() && Some(line.indent) == margin;
        let length = mark_length(rest, marks).or(is_arrowless.then_some(0));
        if !has_it && (length.is_some() || is_chosen) {
            line.set_head(length.and_then(|it| head_of(name.clone(), &rest[..it], 1 + it)));
        }
    }
}

fn usual(lines: &[Line], is_used: IsUsed) -> Option<String> {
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
    Some(format!("{}{}", arrow.text, "=".repeat(more)))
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

/// The mark that follows most first names; and no mark, if the bodies use those names.
fn offer_others(lines: &[Line], ruled: usize, is_used: IsUsed, reader: &mut Reader) {
    let margin = lines.iter().map(|it| it.indent).min();
    let is_start = |it: &&Line| Some(it.indent) == margin && !it.starts_alternative();
    let starts = Vec::from_iter(lines.iter().filter(is_start));
    let marks = Vec::from_iter(lines.iter().filter_map(mark));
    let counts = marks.iter().map(|it| spelled(it)).counts().into_iter();
    let (count, arrow) = counts.map(|it| (it.1, it.0)).max().unwrap_or_default();
    let rules = lines.chunk_by(|it, _| it.whole.last().is_some_and(Token::is_bar));
    let is_named = |it: &&[Line]| it[0].head.is_none() && it[0].whole[0].is_name();
    let named = ruled + rules.filter(is_named).count();
    let is_repeated = count > 1 || count == 1 && lines[0].has_bar() && arrow != "|";
    let is_habit = count > ruled && 3 * count >= 2 * named && is_repeated;
    if let Some(first) = marks.iter().find(|it| is_habit && spelled(it) == arrow) {
        let (bits, span) = (3.0 * count as Bits, extent(first));
        return reader.offer(bits, Arrow, Value::marks(&arrow), span);
    }
    let heads = Vec::from_iter(starts.iter().unique_by(|it| &it.whole[0].text));
    let unused = heads.count(|it| !is_used(it));
    let are_used = unused <= 1 + heads.len() / 5 && unused < heads.len();
    let are_names = lines.len() > 1 && starts.has_only(|it| it.whole[0].is_name());
    let has_arrows = 5 * ruled >= starts.len() || lines.has(|it| it.has_arrow(is_strong_arrow));
    if are_names && are_used && !has_arrows {
        let bits = 3.0 * starts.len() as Bits;
        reader.offer(bits, Arrow, Value::marks("none"), lines[0].whole[0].span);
    }
}
