//! What would remove a conflict of an LR table: other rules, or a declaration.

use crate::engine::grammar::{NontermId, Origin, Rules};
use crate::engine::lr::explain::{Explanation, WeakestMethod};
use crate::engine::lr::{CellId, Table, Winner};
use crate::report::prose::{Prose, Tone};
use crate::workbench::bottom_up::Remedy;

/// How to change the rules where no declaration can help: two reductions meet, or one is by a rule
/// that the user did not write.
pub fn change_of_rules(
    table: &Table,
    (state, terminal): CellId,
    explanation: &Explanation,
) -> Prose {
    let (grammar, cell) = (&table.rules().grammar, table.cell(state, terminal));
    let reductions = Vec::from_iter(cell.actions.iter().filter_map(|it| it.reduction()));
    let is_grammars_fault =
        cell.is_conflict() && !matches!(explanation.cure, WeakestMethod::Method(_));
    let mut heads = reductions.iter().map(|&it| grammar[it].head);
    if is_grammars_fault && let Some(text) = heads.find_map(|it| unwritten(table, it, explanation))
    {
        return Prose::line(Tone::Plain, text);
    }

    let [first, second, ..] = reductions[..] else {
        return Prose::default();
    };
    let [first, second] = [first, second].map(|it| grammar.show_production(it));

    let change = match (explanation.cure, &explanation.ambiguity) {
        (WeakestMethod::Method(_), None) => return Prose::default(),
        (_, Some(_)) => format!(
            "keep only one way to read that sentence: drop or narrow {first} or {second}, \
             and tell the cases apart after parsing."
        ),
        (_, None) => format!(
            "put the choice off: write {first} and {second} out where they are used, \
             or make them one rule."
        ),
    };
    Prose::line(
        Tone::Plain,
        format!("Precedence cannot choose between reductions, so {change}"),
    )
}

/// Advice on a rule that stands for a mid-rule action or an EBNF construct.
fn unwritten(table: &Table, head: NontermId, explanation: &Explanation) -> Option<String> {
    let grammar = &table.rules().grammar;
    let is_loop = grammar
        .bodies(head)
        .any(|it| it.last() == Some(&head.into()));
    let advice = if table.rules().is_marker(head) {
        "is a mid-rule action, which must run before the parser knows its rule. \
         Move it past the place where the rules differ."
    } else if grammar[head].origin != Origin::Inline {
        return None;
    } else if explanation.ambiguity.is_some() {
        "stands for EBNF brackets, which have no place for a %prec. \
         Write its alternatives, the empty one too, as a rule of your own."
    } else if is_loop {
        "is an EBNF loop, so it is right-recursive and must be ended before what follows. \
         A left-recursive rule in its place need not be."
    } else {
        "stands for EBNF brackets. Write out the rule around it once for each of its alternatives."
    };
    Some(format!("{} {advice}", grammar.label(head)))
}

/// What a remedy has the parser do.
pub fn choice_name(remedy: &Remedy) -> &'static str {
    match remedy.winner {
        None => "rank all the operators in their usual order",
        Some(Winner::Shift) if remedy.shares_level => "shift, with both on one level",
        Some(Winner::Reduce) if remedy.shares_level => "reduce, with both on one level",
        Some(Winner::Shift) => "shift",
        Some(Winner::Reduce) => "reduce",
        Some(Winner::Neither) => "report an error",
    }
}

pub(super) fn remedies(remedies: &[Remedy], explanation: &Explanation) -> Prose {
    let mut prose = Prose::default();
    if !remedies.is_empty() {
        prose.plain(match explanation.ambiguity {
            Some(_) => "Precedence can settle it.",
            None => "Precedence can settle it, but loses any sentence that needs the other action.",
        });
    }
    for remedy in remedies {
        prose.plain(format!(
            "  To {}, add {}.",
            choice_name(remedy),
            remedy.describe()
        ));
    }
    prose
}
