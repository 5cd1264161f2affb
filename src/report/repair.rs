//! What error recovery made of an input.

use crate::engine::grammar::{Span, printable};
use crate::engine::parse::recover::Edit;
use crate::workbench::Analysis;
use crate::workbench::parsing::Parsed;

/// The input with what goes as `[-x-]` and what comes as `{+y+}`; long untouched runs are left out.
pub fn repair_diff(analysis: &Analysis, text: &str, parsed: &Parsed) -> String {
    const CONTEXT: usize = 8;
    let (pieces, tokens) = (&parsed.script.pieces, &parsed.scanned.tokens);
    let written = |span: Span| printable(&text[span.range()]).into_owned();
    let mut strays = parsed.scanned.strays.iter().peekable();
    let mut words: Vec<(bool, String)> = Vec::new();
    for piece in pieces {
        let token = tokens[piece.token as usize];
        while let Some(&stray) = strays.next_if(|stray| stray.start < token.span.start) {
            words.push((true, format!("[-{}-]", written(stray))));
        }
        let (old, new) = (written(token.span), analysis.grammar.label(piece.symbol));
        words.push(match piece.edit {
            Edit::Keep => (false, old),
            Edit::Insert | Edit::Pop => (true, format!("{{+{new}+}}")),
            Edit::Delete | Edit::Skip => (true, format!("[-{old}-]")),
            Edit::Replace => (true, format!("[-{old}-]{{+{new}+}}")),
            Edit::Swap => (true, format!("{{<{old}<}}")),
        });
    }
    let is_near_edit = |at: usize| {
        words[at.saturating_sub(CONTEXT)..words.len().min(at + CONTEXT + 1)].iter().any(|word| word.0)
    };
    let mut shown: Vec<_> =
        (0..words.len()).map(|at| is_near_edit(at).then_some(words[at].1.as_str())).collect();
    shown.dedup_by(|a, b| a.is_none() && b.is_none());
    shown.iter().map(|word| word.unwrap_or("…")).collect::<Vec<_>>().join(" ").trim_end().to_owned()
}
