//! Whether an LR table has conflicts, in a few words or a sentence.

use itertools::Itertools;

use crate::engine::grammar::ProdId;
use crate::engine::lr::{CellId, LrMethod, Table};
use crate::engine::words::{count, grouped};
use crate::report::prose::{Prose, Tone};

/// For a title.
pub fn standing(table: &Table) -> String {
    match table.conflicts.len() {
        _ if table.rules().is_empty_language() => "empty language".into(),
        0 => "no conflict".into(),
        conflicts => count(conflicts, "conflict"),
    }
}

/// `3 conflicts (2 shift/reduce, 1 reduce/reduce)`
pub fn conflict_count(table: &Table) -> String {
    let (total, shifts) = (table.conflicts.len(), table.shift_reduce_count());
    let kinds = [(shifts, "shift/reduce"), (total - shifts, "reduce/reduce")];
    match kinds.iter().find(|it| it.0 == total) {
        Some((_, kind)) => count(total, &format!("{kind} conflict")),
        None => {
            let parts = kinds
                .iter()
                .map(|(number, kind)| format!("{} {kind}", grouped(*number)))
                .join(", ");
            format!("{} ({parts})", count(total, "conflict"))
        }
    }
}

/// One or two whole sentences.
pub fn summary(table: &Table) -> String {
    let (title, states) = (
        table.method.title(),
        count(table.automaton.state_count(), "state"),
    );
    let settled = count(table.settled.len(), "cell");
    match (table.conflicts.len(), table.settled.len()) {
        _ if table.rules().is_empty_language() => {
            format!("The grammar is not {title}: the language is empty.")
        }
        (0, 0) => format!("The grammar is {title}: {states}, no conflict."),
        (0, _) => {
            format!("The {title} table has no conflict: {states}, {settled} settled by precedence.")
        }
        (_, 0) => format!(
            "The grammar is not {title}: {states}, {}.",
            conflict_count(table)
        ),
        _ => format!(
            "The grammar is not {title}: {states}, {}, {settled} settled by precedence.",
            conflict_count(table)
        ),
    }
}

/// Why Bison or a textbook would see these conflicts differently.
pub fn settings(table: &Table) -> Prose {
    let (facts, mut prose) = (table.rules().grammar.yacc(), Prose::default());
    let (is_lalr, has_conflicts) = (table.method == LrMethod::Lalr, !table.conflicts.is_empty());

    if let Some((expected, _)) = facts
        .expected_conflicts
        .filter(|_| is_lalr && !facts.asks_for_lr1)
    {
        let found = table.shift_reduce_count();
        let (standing, result) = if found == expected {
            ("matches", "")
        } else {
            ("does not match", ", so Bison refuses the file")
        };
        if found + expected > 0 {
            let found = count(found, "shift/reduce conflict");
            prose.push(
                Tone::Dim,
                format!("The file's %expect {expected} {standing} the {found}{result}."),
            );
        }
    }
    let is_in_the_way = |own: &ProdId| {
        let reduces = |it: &CellId| table.automaton.reductions(it.0).contains(own);
        table.conflicts.iter().any(reduces)
    };
    if let Some(own) = table.rules().own_augmentation().filter(is_in_the_way) {
        let own = table.rules().grammar.show_production(own);
        prose.push(
            Tone::Dim,
            format!(
                "If {own} is there to augment the grammar, leave it out: production 0 does that."
            ),
        );
    }
    if facts.asks_for_lr1 && is_lalr && has_conflicts {
        prose.push(
            Tone::Dim,
            "By the file's lr.type, Bison has only the conflicts of LR(1).",
        );
    }
    if facts.asks_for_glr && has_conflicts {
        prose.push(
            Tone::Dim,
            "By the file's %glr-parser, Bison tries every action of a conflict.",
        );
    }
    prose
}
