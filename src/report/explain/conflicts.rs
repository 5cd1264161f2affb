//! Why a cell has a conflict, by example.

use itertools::Itertools;

use crate::engine::analysis::conflicts::{Conflict, ConflictKind};
use crate::engine::analysis::example::Example;
use crate::engine::grammar::{ProdId, TermId};
use crate::report::prose::{Prose, Tone, marked};
use crate::workbench::Analysis;

/// `[E, id] FIRST/FIRST`
pub fn conflict_name(analysis: &Analysis, conflict: &Conflict) -> String {
    format!(
        "[{}, {}] {}",
        analysis.grammar.label(conflict.nonterminal),
        analysis.grammar.mention(conflict.terminal),
        conflict.kind.name()
    )
}

fn conflict_cause(analysis: &Analysis, conflict: &Conflict) -> String {
    let (grammar, row) = (&analysis.grammar, conflict.nonterminal);
    let (name, terminal) = (grammar.label(row), grammar.mention(conflict.terminal));
    let is_recursive = |&id: &ProdId| {
        analysis
            .sets
            .nullable
            .leading(&grammar[id].body)
            .iter()
            .filter_map(|it| it.nonterminal())
            .any(|it| analysis.sets.depth.rank(it) == analysis.sets.depth.rank(row))
    };
    match conflict.kind {
        _ if analysis.dangling().contains(&(row, conflict.terminal)) => {
            format!(
                "a dangling {terminal}: the parser takes it at once, which binds it to the nearest open construct and loses no sentence"
            )
        }
        _ if conflict.productions.iter().any(is_recursive) => {
            format!(
                "{name} is left-recursive, so the recursive alternative begins as the others do"
            )
        }
        ConflictKind::FirstFirst => format!("more than one alternative can begin with {terminal}"),
        ConflictKind::FirstFollow => {
            format!("{name} can be empty, and {terminal} can both begin it and follow it")
        }
        ConflictKind::FollowFollow => {
            format!("more than one alternative can be empty, and {terminal} can follow {name}")
        }
    }
}

/// `example` is `Some(None)` if one was looked for and no input reaches the conflict.
pub fn conflict(
    analysis: &Analysis,
    conflict: &Conflict,
    example: Option<Option<&Example>>,
) -> Prose {
    let (grammar, lexicon) = (&analysis.grammar, analysis.grammar.lexicon());
    let mut prose = Prose::line(
        Tone::Bad,
        format!(
            "{}: {}",
            conflict_name(analysis, conflict),
            conflict_cause(analysis, conflict)
        ),
    );
    match example {
        Some(Some(example)) => {
            let place = if example.prefix.is_empty() {
                "At the very start".into()
            } else {
                format!("After \"{}\"", lexicon.show_sentence(&example.prefix))
            };
            prose.plain(format!(
                "  {place}, with {} next, each of these can be right:",
                grammar.mention(conflict.terminal)
            ));
        }
        Some(None) => prose.push(Tone::Dim, "  No input of a fair length reaches this cell."),
        None => {}
    }
    for (index, &production) in conflict.productions.iter().enumerate() {
        prose.plain(format!("    {}", grammar.show_production(production)));
        let Some(example) = example.flatten() else {
            continue;
        };
        let shown = example.sentences[index].as_ref().map(|sentence| {
            let (read, rest) = sentence.split_at(example.prefix.len());
            let words = |terminals: &[TermId]| {
                terminals
                    .iter()
                    .map(|&id| lexicon.label(id).into_owned())
                    .collect::<Vec<_>>()
            };
            [
                words(read),
                vec![marked(&lexicon.label(conflict.terminal))],
                words(rest.get(1..).unwrap_or_default()),
            ]
            .concat()
            .join(" ")
        });
        prose.push(
            Tone::Dim,
            shown.map_or("      in no sentence".into(), |sentence| {
                format!("      as in  {sentence}")
            }),
        );
    }
    if example
        .flatten()
        .is_some_and(|it| !it.sentences.iter().flatten().all_unique())
    {
        prose.plain("  One sentence fits both ways, so the grammar is ambiguous.");
    }
    prose
}
