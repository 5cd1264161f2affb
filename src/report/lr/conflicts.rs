//! Why an LR table has a conflict.

use super::advice::{change_of_rules, remedies};
use super::causes;
use super::readings::{is_at_hand, reading_of, trees};
use super::words::{self, cell_name};
use crate::engine::budget::Monitor;
use crate::engine::grammar::Grammar;
use crate::engine::lr::explain::{Example, Explanation, WeakestMethod};
use crate::engine::lr::{Action, Cell, CellId, LrMethod, Table, Winner};
use crate::engine::words::{clipped, count, grouped};
use crate::report::prose::{Prose, Tone};
use crate::workbench::Document;
use crate::workbench::bottom_up::BottomUp;

const LONGEST_PREFIX: usize = 300;
/// So many conflicts are each shown, though they share a cause.
pub const FEW: usize = 10;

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

/// The conflicts under their first `most` causes. Unless they are few or `most` is unlimited, one
/// cell stands for each cause.
pub fn list(lr: &BottomUp, most: usize, depth: Depth, monitor: &Monitor) -> Prose {
    let (all, total, mut prose) = (lr.causes(), lr.table.conflicts.len(), Prose::default());
    let each = if total <= FEW || most == usize::MAX {
        total
    } else {
        1
    };
    let groups = all.iter().take(most);
    let groups = groups.map(|it| (it, it.cells.split_at(each.min(it.cells.len()))));
    let shown = Vec::from_iter(groups.clone().flat_map(|it| it.1.0).copied());
    let mut explanations =
        (!matches!(depth, Depth::Actions)).then(|| lr.explain_all(&shown, monitor));

    for (cause, (shown, others)) in groups {
        let mut cells = Prose::default();
        for &place in shown {
            let explanation = explanations.as_mut().and_then(Iterator::next);
            if explanation.is_some() {
                cells.gap();
            }
            cells.push(Tone::Bad, name(&lr.table, place));
            cells.append(indented(account(lr, place, explanation.as_ref(), depth)));
        }
        if total == 1 {
            return cells;
        }
        if !others.is_empty() {
            let places = causes::whereabouts(lr.grammar(), others);
            cells.push(
                Tone::Dim,
                format!("and {} more {places}", grouped(others.len())),
            );
        }
        let size = count(cause.cells.len(), "cell");
        prose.heading(format!("{} ({size})", causes::describe(lr.rules(), cause)));
        prose.append(indented(cells));
    }
    if all.len() > most {
        let cells = count(all[most..].iter().map(|it| it.cells.len()).sum(), "cell");
        prose.gap();
        prose.push(
            Tone::Dim,
            format!("… and {} ({cells})", count(all.len() - most, "more cause")),
        );
    }
    prose
}

/// All that is said of one conflict.
fn account(lr: &BottomUp, place: CellId, explanation: Option<&Explanation>, depth: Depth) -> Prose {
    let mut prose = choice(&lr.table, place, explanation);
    let Some(explanation) = explanation else {
        return prose;
    };
    prose.append(cause(&lr.table, place, explanation));
    prose.append(change_of_rules(&lr.table, place, explanation));
    prose.append(trees(lr.grammar(), explanation));
    // Where a stronger method parses every sentence, a declaration could only lose some.
    if let Depth::Remedies(document, text) = depth
        && !matches!(explanation.cure, WeakestMethod::Method(_))
    {
        prose.append(remedies(&document.remedies(text, lr, place), explanation));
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
