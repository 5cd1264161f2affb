//! Why an LR table has a conflict.

use super::advice::{change_of_rules, remedies};
use super::readings::{is_at_hand, reading_of, trees};
use super::words::{self, cell_name};
use crate::engine::budget::Monitor;
use crate::engine::grammar::Grammar;
use crate::engine::lr::explain::{Example, Explanation, WeakestMethod};
use crate::engine::lr::{Action, Cell, CellId, LrMethod, Table, Winner};
use crate::engine::words::{clipped, count};
use crate::report::prose::{Prose, Tone};
use crate::workbench::Document;
use crate::workbench::bottom_up::BottomUp;

const LONGEST_PREFIX: usize = 300;

/// `shift/reduce in state 7 on else`
pub fn name(table: &Table, place: CellId) -> String {
    format!(
        "{} in {}",
        table.cell(place.0, place.1).kind(),
        cell_name(&table.rules().grammar, place)
    )
}

/// How much is said of each conflict.
#[derive(Clone, Copy)]
pub enum Depth<'a> {
    Actions,
    Explained,
    /// With the document and its text.
    Remedies(&'a Document, &'a str),
}

/// The first `most` conflicts.
pub fn list(lr: &BottomUp, most: usize, depth: Depth, monitor: &Monitor) -> Prose {
    let (all, mut prose) = (&lr.table.conflicts, Prose::default());
    let shown = &all[..most.min(all.len())];
    let mut explanations =
        (!matches!(depth, Depth::Actions)).then(|| lr.explain_all(shown, monitor));

    for &place in shown {
        let explanation = explanations.as_mut().and_then(Iterator::next);
        if explanation.is_some() {
            prose.gap();
        }
        prose.push(Tone::Bad, name(&lr.table, place));
        prose.append(indented(choice(&lr.table, place, explanation.as_ref())));
        if let Some(explanation) = &explanation {
            prose.append(indented(cause(&lr.table, place, explanation)));
            prose.append(indented(change_of_rules(&lr.table, place, explanation)));
            prose.append(indented(trees(lr.grammar(), explanation)));
        }
        // Where a stronger method parses every sentence, a declaration could only lose some.
        if let (Depth::Remedies(document, text), Some(explanation)) = (depth, &explanation)
            && !matches!(explanation.cure, WeakestMethod::Method(_))
        {
            let found = document.remedies(text, lr, place);
            prose.append(indented(remedies(&found, explanation)));
        }
    }
    if all.len() > most {
        prose.push(
            Tone::Dim,
            format!("… and {}", count(all.len() - most, "more conflict")),
        );
    }
    prose
}

fn indented(mut prose: Prose) -> Prose {
    for line in prose.lines.iter_mut().filter(|it| !it.text.is_empty()) {
        line.text.insert_str(0, "  ");
    }
    prose
}

/// The actions with their items, and with an explanation the way there and a sentence for each.
pub fn choice(table: &Table, place: CellId, explanation: Option<&Explanation>) -> Prose {
    let (rules, grammar, cell) = (
        table.rules(),
        &table.rules().grammar,
        table.cell(place.0, place.1),
    );
    let mut prose = Prose::default();
    if let Some(explanation) = explanation {
        prose.plain(format!(
            "{}, with {} next, the parser can",
            arrival(grammar, explanation),
            grammar.mention(place.1)
        ));
    }

    for (index, &action) in cell.rivals().iter().enumerate() {
        let verb = match action {
            Action::Shift(_) => "shift ",
            Action::Reduce(_) => "reduce",
            Action::Accept => "accept",
        };
        prose.plain(format!(
            "  {verb}  {}",
            words::first_item(rules, &words::items_for(table, action))
        ));
        if let Some(explanation) = explanation {
            let own = reading_of(grammar, explanation, action).filter(|_| is_at_hand(explanation));
            let instance = own.map_or_else(
                || instance(grammar, place, explanation.examples[index].as_ref()),
                |it| format!("as in  {it}"),
            );
            prose.push(Tone::Dim, format!("    {instance}"));
        }
    }
    if explanation.is_some() {
        prose.plain(resolution(table, place, &cell));
    }
    prose
}

fn arrival(grammar: &Grammar, explanation: &Explanation) -> String {
    let stack = grammar.show_body(&explanation.symbols);
    let input = explanation
        .prefix
        .as_ref()
        .map(|it| grammar.lexicon().show_sentence(it));
    let [stack, read] =
        [&stack, input.as_ref().unwrap_or(&stack)].map(|it| clipped(it, LONGEST_PREFIX));
    match explanation.prefix.as_deref() {
        _ if explanation.symbols.is_empty() => "At the very start".into(),
        Some([]) => format!("At the very start (stack: {stack})"),
        _ if stack == read => format!("After \"{read}\""),
        _ => format!("After \"{read}\" (stack: {stack})"),
    }
}

fn instance(grammar: &Grammar, (_, terminal): CellId, example: Option<&Example>) -> String {
    match example {
        None => "in no sentence that was found".into(),
        Some(it) if it.lookahead() == terminal => {
            format!("as in  {}", words::sentence(grammar, it))
        }
        Some(it) => format!(
            "never before {} here, only as in  {}",
            grammar.mention(terminal),
            words::sentence(grammar, it)
        ),
    }
}

/// What the parser does in a contested cell, and by what right.
pub fn resolution(table: &Table, (_, terminal): CellId, cell: &Cell) -> String {
    let rules = table.rules();
    let action = cell.chosen().map_or("reports an error".into(), |it| {
        words::action(&rules.grammar, it)
    });
    let decisive = cell
        .settlements
        .iter()
        .max_by_key(|it| it.winner != Winner::Shift);
    let facts = rules.grammar.yacc();
    let tool = facts.tool();
    match (decisive, cell.chosen()) {
        (Some(&settlement), _) if !cell.is_conflict() || cell.is_forbidden() => {
            format!(
                "It {action}, for {}.",
                words::settlement(rules, terminal, settlement)
            )
        }
        (_, Some(Action::Reduce(_))) => {
            format!("As in {tool}, it {action}, {}.", facts.preferred_rule())
        }
        _ => format!("As in {tool}, it {action}."),
    }
}

/// Whose fault it is: the method's or the grammar's.
pub fn cause(table: &Table, (_, terminal): CellId, explanation: &Explanation) -> Prose {
    let grammar = &table.rules().grammar;
    let text = match &explanation.ambiguity {
        Some(ways) => {
            let is_shown = is_at_hand(explanation) && words::readings(grammar, ways).is_some();
            let sentence = if is_shown {
                "that sentence".into()
            } else {
                format!("\"{}\"", words::sentence(grammar, &ways[0]))
            };
            format!("The grammar is ambiguous here: {sentence} has two trees.")
        }
        None => cure(explanation.cure, table.method, &grammar.mention(terminal)),
    };
    Prose::line(Tone::Plain, text)
}

fn cure(cure: WeakestMethod, method: LrMethod, token: &str) -> String {
    const UNPROVED: &str = "A search found no sentence with two trees, which is no proof: \
        the choice may only need more lookahead than one token. \
        Testing the whole grammar for ambiguity can tell more.";
    match cure {
        WeakestMethod::Method(LrMethod::Slr) => format!(
            "SLR(1) does not have this conflict: it reduces only on FOLLOW, \
             which {token} is not in."
        ),
        WeakestMethod::Method(LrMethod::Lalr) => format!(
            "LALR(1) does not have this conflict: {token} can follow the reduced symbol \
             elsewhere, but never in this state."
        ),
        WeakestMethod::Method(_) => {
            "Merging states made this conflict, and LR(1) does not have it: \
            each reduction is right after a different beginning, but the states for those \
            have the same items and became one."
                .into()
        }
        WeakestMethod::None if method == LrMethod::Lr1 => UNPROVED.into(),
        WeakestMethod::None => format!("LR(1) has this conflict too. {UNPROVED}"),
        WeakestMethod::Unknown => {
            "The budget ran out before it was known whether LR(1) has this conflict.".into()
        }
    }
}

/// The first `most` cells that precedence settles.
pub fn settled(table: &Table, most: usize) -> Prose {
    let mut prose = Prose::default();
    for &place in table.settled.iter().take(most) {
        let outcome = resolution(table, place, &table.cell(place.0, place.1));
        prose.plain(format!(
            "  {}: {outcome}",
            cell_name(&table.rules().grammar, place)
        ));
    }
    if table.settled.len() > most {
        prose.push(
            Tone::Dim,
            format!("  … and {}", count(table.settled.len() - most, "more cell")),
        );
    }
    prose
}
