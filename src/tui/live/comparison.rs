//! The verdict on a rewrite of the user's own, against the pinned grammar.

use crate::engine::budget::Monitor;
use crate::report::prose::{Line, Prose, Tone};
use crate::report::{searches, verdict};
use crate::store::session::GrammarText;
use crate::workbench::Document;

pub fn compare_with(
    reference: &GrammarText,
    document: &Document,
    work: u64,
    monitor: &Monitor,
) -> Prose {
    let pinned = match reference.read() {
        Ok(pinned) => pinned,
        Err(unreadable) => {
            let cause = unreadable.diagnostics.first().map_or("", |it| &it.message);
            return Prose::line(
                Tone::Bad,
                format!("The pinned grammar cannot be read: {cause}"),
            );
        }
    };

    let yours = &document.original;
    let found = pinned.original.compare(yours, work, monitor);
    let mut prose = searches::comparison(
        [&pinned.original.grammar, &yours.grammar],
        ["the pinned grammar", "yours"],
        &found,
    );

    // The same language is only half of what a rewrite has to be.
    let tone = if yours.is_ll1() {
        Tone::Good
    } else {
        Tone::Bad
    };
    prose.lines.insert(
        1,
        Line {
            tone,
            text: format!("Yours is {}.", verdict::summary(yours)),
        },
    );
    if let Some(it) = &found.difference {
        prose.append(searches::laid_out(
            [&pinned, document][it.only_in],
            &it.sentence,
        ));
    }
    prose
}
