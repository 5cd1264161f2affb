//! Why a cell, an item or a lookahead is there.

use itertools::Itertools;

use super::tables::cell_text;
use super::{conflicts, words};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::engine::lr::explain::Context;
use crate::engine::lr::{Action, CellId, Item, LrMethod, StateId, Table};
use crate::engine::words::{count, listed};
use crate::report::explain;
use crate::report::prose::{Prose, Tone};
use crate::workbench::bottom_up::BottomUp;

/// Of a longer list of items or terminals the rest is only counted.
const LISTED: usize = 12;

pub fn cell(lr: &BottomUp, state: StateId, column: Symbol, monitor: &Monitor) -> Prose {
    match column {
        Symbol::Term(terminal) => action_cell(lr, (state, terminal), monitor),
        Symbol::Nonterm(id) => goto_cell(&lr.table, state, id),
    }
}

fn items(prose: &mut Prose, table: &Table, items: &[Item]) {
    for &item in items.iter().take(LISTED) {
        prose.plain(format!("  {}", table.rules().show_item(item)));
    }
    if items.len() > LISTED {
        prose.push(
            Tone::Dim,
            format!("  … and {}", count(items.len() - LISTED, "more item")),
        );
    }
}

fn goto_cell(table: &Table, state: StateId, id: NontermId) -> Prose {
    let (name, number) = (table.rules().grammar.label(id), state.index());
    let Some(target) = table.automaton.goto(state, id) else {
        let mut prose = Prose::line(Tone::Heading, format!("GOTO[{number}, {name}] is empty"));
        prose.plain(format!(
            "No item of state {number} has its dot before {name}, so the parser never looks here."
        ));
        return prose;
    };

    let mut prose = Prose::line(
        Tone::Heading,
        format!("GOTO[{number}, {name}] = {}", target.index()),
    );
    prose.plain(format!("State {number} waits for {name} in"));
    items(&mut prose, table, &words::moving_into(table, target));
    prose.plain(format!(
        "Once a reduction has made {name}, the dot moves over it. \
         That gives the kernel of state {}.",
        target.index()
    ));
    prose
}

fn action_cell(lr: &BottomUp, place @ (state, terminal): CellId, monitor: &Monitor) -> Prose {
    let (table, grammar, cell) = (&lr.table, lr.grammar(), lr.table.cell(state, terminal));
    let (name, token) = (
        format!("ACTION[{}, {}]", state.index(), grammar.label(terminal)),
        grammar.mention(terminal),
    );
    if cell.claims.is_empty() {
        let mut prose = Prose::line(Tone::Heading, format!("{name} is empty"));
        let filled: Vec<_> = table.claimed_in(state).iter().collect();
        let filled = listed(
            filled.iter().map(|&it| grammar.mention(it).into_owned()),
            LISTED,
            "and",
        );
        prose.plain(format!(
            "No item of state {} has its dot before {token}, and none reduces on it: \
             that is a syntax error.",
            state.index()
        ));
        prose.plain(format!("The row has an action for {filled}."));
        return prose;
    }

    let mut prose = Prose::line(Tone::Heading, format!("{name} = {}", cell_text(&cell)));
    for &action in &cell.claims {
        prose.gap();
        let reason = match action {
            Action::Shift(target) => format!(
                "Shift, and go to state {}: the dot stands before {token} in",
                target.index()
            ),
            Action::Reduce(id) => format!(
                "Reduce by production {}: the dot is at the end of",
                id.index()
            ),
            Action::Accept => "Accept: the input has ended, and the dot is at the end of".into(),
        };
        prose.plain(reason);
        items(&mut prose, table, &words::items_for(table, action));
        if let Action::Reduce(production) = action {
            prose.append(reduction(lr, place, production, monitor));
        }

        let example = lr
            .sentence(place, action, monitor)
            .filter(|it| it.lookahead() == terminal);
        prose.push(
            Tone::Dim,
            match example {
                Some(example) => format!("As in  {}", words::sentence(grammar, &example)),
                None => format!("No sentence was found in which this is right before {token}."),
            },
        );
    }

    if cell.claims.len() > 1 {
        prose.heading(if cell.is_conflict() {
            "That is a conflict"
        } else {
            "Precedence settles it"
        });
        prose.plain(conflicts::resolution(table, place, &cell));
    }
    prose
}

/// Why the method reduces on this terminal.
fn reduction(lr: &BottomUp, place: CellId, production: ProdId, monitor: &Monitor) -> Prose {
    let (grammar, head) = (lr.grammar(), lr.grammar()[production].head);
    match lr.table.method {
        LrMethod::Lr0 => Prose::line(Tone::Plain, "LR(0) reduces whatever comes next."),
        LrMethod::Slr => {
            let mut prose = Prose::line(
                Tone::Plain,
                format!("SLR(1) reduces on all of FOLLOW({}).", grammar.label(head)),
            );
            prose.append(explain::follow(&lr.useful_rules(), head, place.1));
            prose
        }
        _ => source(lr, place, lr.rules().complete_item(production), monitor),
    }
}

pub fn lookahead(lr: &BottomUp, place: CellId, item: Item, monitor: &Monitor) -> Prose {
    let (token, shown) = (lr.grammar().mention(place.1), lr.rules().show_item(item));
    let mut prose = Prose::line(
        Tone::Heading,
        format!(
            "{token} is a lookahead of {shown} in state {}",
            place.0.index()
        ),
    );
    prose.append(source(lr, place, item, monitor));
    prose
}

fn source(lr: &BottomUp, place: CellId, item: Item, monitor: &Monitor) -> Prose {
    match lr.lookahead_source(place, item, monitor) {
        Ok(Some(context)) => chain(&lr.table, place.1, &context),
        Ok(None) => Prose::line(
            Tone::Plain,
            "It is none: no input has it next when this item is complete.",
        ),
        Err(_) => Prose::line(
            Tone::Plain,
            "The budget ran out before its source was found.",
        ),
    }
}

/// From where the lookahead arose to where it was asked about.
fn chain(table: &Table, terminal: TermId, Context { hops, .. }: &Context) -> Prose {
    let (rules, grammar) = (table.rules(), &table.rules().grammar);
    let token = grammar.mention(terminal);
    let mut prose = Prose::line(Tone::Plain, format!("This is how {token} gets there:"));

    // A run of transitions moves one dot along, so its last item says all of it.
    let mut before: Option<(StateId, Item)> = None;
    let mut rows = Vec::new();
    for (index, &(state, item)) in hops.iter().enumerate() {
        let is_moving = |from: Item, to: Item| to == from.advanced() && rules.dot(to) > 0;
        let moves_on = hops
            .get(index + 1)
            .is_some_and(|next| is_moving(item, next.1));
        if index > 0 && rules.dot(item) > 0 && moves_on {
            continue;
        }

        let name = |item| grammar.label(rules.head(item));
        let reason = match before {
            None if item == Item::START => "the input ends after the start symbol".into(),
            None => {
                let waited = rules
                    .next(item)
                    .map(|it| grammar.label(it))
                    .unwrap_or_default();
                format!(
                    "{token} is in FIRST({}), so it can follow {waited}",
                    grammar.show_body(rules.rest(item.advanced()))
                )
            }
            Some(_) if rules.dot(item) > 0 => {
                let read = &grammar[rules.production(item)].body[..rules.dot(item)];
                format!(
                    "it stays with the item over {}",
                    read.iter().map(|&it| grammar.label(it)).join(" ")
                )
            }
            Some((_, source)) if index == 1 && source != Item::START => {
                format!("closure gives it to each item of {}", name(item))
            }
            Some((_, parent)) => format!(
                "nothing need follow {} in {}, so closure hands it on",
                name(item),
                name(parent)
            ),
        };
        rows.push(vec![
            format!("  state {}", state.index()),
            rules.show_item(item),
            reason,
        ]);
        before = Some((state, item));
    }
    prose.columns(rows);
    prose
}

pub fn item(lr: &BottomUp, state: StateId, item: Item) -> Prose {
    let (table, rules, grammar) = (&lr.table, lr.rules(), lr.grammar());
    let mut prose = Prose::line(
        Tone::Heading,
        format!("{} is in state {}", rules.show_item(item), state.index()),
    );
    let explainer = lr.explainer();

    match table
        .automaton
        .symbol(state)
        .filter(|_| rules.dot(item) > 0)
    {
        _ if item == Item::START => prose.plain("Every parse begins with this item."),
        Some(symbol) => {
            let sources = explainer.shortest_paths.predecessors(state);
            let states = listed(
                sources.iter().map(|it| it.index().to_string()),
                LISTED,
                "or",
            );
            prose.plain(format!(
                "It is in the kernel: coming from state {states}, the dot moved over {} in",
                grammar.mention(symbol)
            ));
            items(&mut prose, table, &[item.retreated()]);
        }
        None => {
            let head = rules.head(item);
            let parents: Vec<_> = table
                .automaton
                .items(state)
                .filter(|&it| rules.next(it) == Some(head.into()))
                .collect();
            prose.plain(format!(
                "It is in the closure: every production of {} is added, \
                 for the dot stands before it in",
                grammar.label(head)
            ));
            items(&mut prose, table, &parents);
        }
    }

    let symbols = explainer.symbols(&explainer.shortest_paths.stack(state));
    if !symbols.is_empty() {
        prose.push(
            Tone::Dim,
            format!(
                "The parser is in this state after {}.",
                grammar.show_body(&symbols)
            ),
        );
    }
    prose
}
