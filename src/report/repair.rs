//! What error recovery made of an input.

use super::prose::{Prose, Tone, marked};
use crate::engine::grammar::{Span, printable};
use crate::engine::parse::recover::{Edit, EditOp};
use crate::engine::sort::{StableSort, StableSorted};
use crate::workbench::Analysis;
use crate::workbench::parsing::Parsed;

/// How many tokens are shown on each side of an edit.
const CONTEXT: usize = 6;

/// The input as written over the input as repaired, with what differs marked. Edits that lie far
/// apart get a pair of lines each. Empty if there is no repair, or error productions account for it.
pub fn repair_diff(analysis: &Analysis, text: &str, parsed: &Parsed) -> Prose {
    if parsed.repaired.is_none() {
        return Prose::default();
    }
    let (pieces, tokens, strays) = (
        &parsed.script.pieces,
        &parsed.scanned.tokens,
        &parsed.scanned.strays,
    );
    let written = |span: Span| printable(&text[span.range()]).into_owned();
    let token_after = |stray: &Span| tokens.partition_point(|token| token.span.start < stray.start);
    // The marker of an error production stands for no text.
    let is_marker = |piece: &EditOp| piece.mistake(&analysis.grammar).is_some();
    let edits = pieces
        .iter()
        .filter(|piece| piece.edit != Edit::Keep && !is_marker(piece))
        .map(|piece| piece.token as usize);
    let places: Vec<_> = edits.chain(strays.iter().map(token_after)).stable_sorted();

    let (mut prose, mut pieces) = (Prose::default(), pieces.iter().peekable());
    for near in places.chunk_by(|a, b| b - a <= 2 * CONTEXT + 1) {
        let (first, last) = (
            near[0].saturating_sub(CONTEXT),
            near[near.len() - 1] + CONTEXT,
        );
        let strays = strays
            .iter()
            .filter(|stray| (first..=last).contains(&token_after(stray)));
        let mut old: Vec<_> = strays.map(|&span| (span, marked(&written(span)))).collect();
        let mut new = Vec::new();
        while pieces
            .next_if(|piece| (piece.token as usize) < first)
            .is_some()
        {}
        while let Some(piece) = pieces.next_if(|piece| piece.token as usize <= last) {
            let span = tokens[piece.token as usize].span;
            let (word, supplied) = (written(span), marked(&analysis.grammar.label(piece.symbol)));
            let (goes, comes) = match piece.edit {
                Edit::Keep => (Some(word.clone()), Some(word)),
                Edit::Insert | Edit::Pop => (None, Some(supplied)),
                Edit::Delete | Edit::Skip => (Some(marked(&word)), None),
                Edit::Replace => (Some(marked(&word)), Some(supplied)),
                Edit::Swap => (Some(marked(&word)), Some(marked(&word))),
            };
            old.extend(goes.map(|word| (span, word)));
            new.extend(comes.filter(|_| !is_marker(piece)));
        }
        old.stable_sort();
        let line = |sign: &str, words: Vec<String>| {
            let (before, after) = (
                if first > 0 { "… " } else { "" },
                if last + 2 < tokens.len() { " …" } else { "" },
            );
            format!("{sign} {before}{}{after}", words.join(" ").trim_end())
        };
        prose.push(
            Tone::Removed,
            line("-", old.into_iter().map(|it| it.1).collect()),
        );
        prose.push(Tone::Added, line("+", new));
    }
    prose
}
