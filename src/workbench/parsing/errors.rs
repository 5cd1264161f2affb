//! The errors of an input, one for each mistake.

use crate::engine::grammar::Span;
use crate::engine::parse::recover::{Edit, Script};
use crate::engine::parse::scanner::{Scanned, Stray};
use crate::engine::sort::StableSort;
use crate::workbench::Analysis;
use crate::workbench::syntax_error::{SyntaxError, Wording};

/// In text order. An unknown token gives one error, with all that comes of its being passed over.
pub fn of(
    wording: &Wording,
    written: &Analysis,
    scanned: &Scanned,
    script: &Script,
    most: usize,
) -> Vec<SyntaxError> {
    let mut faults: Vec<_> = (0..script.faults.len().min(most))
        .map(|index| wording.fault(script, index, written))
        .collect();
    let mut errors = Vec::new();
    let mut strays = std::iter::zip(&scanned.strays, &scanned.stray_causes).peekable();

    while let Some((&(mut span), &cause)) = strays.next() {
        let word = word_around(wording.text, span);
        while let Some((later, _)) = strays.next_if(|it| it.0.start < word.end) {
            span.end = later.end;
        }

        let next = wording
            .tokens
            .partition_point(|it| it.span.start < word.end);
        let is_caused = |error: &mut SyntaxError| {
            let is_inside = word.range().contains(&(error.span.start as usize));
            is_inside
                || error
                    .fault
                    .is_some_and(|it| wants_token_before(script, it, next))
        };
        let caused: Vec<_> = faults.extract_if(.., is_caused).collect();
        if let Some(first) = caused.first().filter(|it| it.span.start < span.start) {
            span = Span {
                start: first.span.start,
                end: word.end.max(span.end),
            };
        }
        errors.push(wording.stray_for(Stray { span, cause }));
    }
    errors.append(&mut faults);
    errors.stable_sort_by_key(|error| error.span.start);
    errors
}

/// Whether the fault shows at a token, or if the last thing that its repair supplies stands just before it.
fn wants_token_before(script: &Script, fault: usize, token: usize) -> bool {
    let fault = &script.faults[fault];
    let pieces = &script.pieces[fault.pieces.clone()];
    let supplied = pieces.iter().rfind(|it| it.edit == Edit::Insert);
    fault.token == token || supplied.is_some_and(|it| it.token as usize == token)
}

/// Where letters that no token matches stand among others, all of them are one unknown word.
fn word_around(text: &str, span: Span) -> Span {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
    let stray = &text[span.range()];
    let before = if stray.starts_with(is_letter) {
        before.trim_end_matches(is_letter)
    } else {
        before
    };
    let after = if stray.ends_with(is_letter) {
        after.trim_start_matches(is_letter)
    } else {
        after
    };
    Span::new(before.len(), text.len() - after.len())
}
