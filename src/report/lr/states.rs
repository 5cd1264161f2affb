//! The augmented grammar and the item sets.

use itertools::Itertools;

use crate::engine::grammar::{ProdId, Symbol};
use crate::engine::lr::{Augmented, Item, StateId, Table};
use crate::report::grid::Grid;

/// What there is to say of a production beyond its symbols.
pub fn remark(rules: &Augmented, id: ProdId) -> String {
    let (grammar, production) = (&rules.grammar, &rules.grammar[id]);
    match production.precedence {
        _ if id.index() == 0 => "added".into(),
        _ if !rules.is_useful(id) => "useless, so left out".into(),
        _ if rules.is_marker(production.head) => "a mid-rule action".into(),
        _ if rules.own_augmentation() == Some(id) => "a start rule like 0".into(),
        Some(terminal) => format!("%prec {}", grammar.label(terminal)),
        None => String::new(),
    }
}

pub fn productions(rules: &Augmented) -> Grid {
    let grammar = &rules.grammar;
    let row = |id: ProdId| {
        vec![
            id.index().to_string(),
            grammar.show_production(id),
            remark(rules, id),
        ]
    };
    Grid::new(
        &["#", "Production", "Note"],
        grammar.production_ids().map(row),
    )
}

/// `'+' ')' $`; empty for a method whose items have none.
pub fn lookaheads(table: &Table, state: StateId, item: Item) -> String {
    let terminals = table
        .lookaheads(state, item)
        .into_iter()
        .flat_map(|it| it.iter());
    terminals
        .map(|id| table.rules().grammar.label(id))
        .join(" ")
}

/// Where the item's next symbol leads, or what the complete item does.
pub fn outcome(table: &Table, state: StateId, item: Item) -> String {
    let rules = table.rules();
    let next = rules
        .next(item)
        .and_then(|it| Some((it, table.automaton.goto(state, it)?)));
    match next {
        Some((Symbol::Term(_), target)) => format!("shift {}", target.index()),
        Some((Symbol::Nonterm(_), target)) => format!("goto {}", target.index()),
        None if item == Item::ACCEPT => "accept".into(),
        None => format!("reduce {}", rules.production(item).index()),
    }
}

/// `State 6, after +`
pub fn title(table: &Table, state: StateId) -> String {
    let symbol = table
        .automaton
        .symbol(state)
        .map(|it| table.rules().grammar.label(it));
    format!(
        "State {}{}",
        state.index(),
        symbol.map_or(String::new(), |it| format!(", after {it}"))
    )
}

/// For each item: its text, with a plus if closure added it, and its lookaheads if it has any.
pub fn items(table: &Table, state: StateId) -> impl Iterator<Item = Vec<String>> + '_ {
    let kernel = table.automaton.kernel(state).len();
    table
        .automaton
        .items(state)
        .enumerate()
        .map(move |(index, item)| {
            let sign = if index < kernel { ' ' } else { '+' };
            let own = table
                .lookaheads(state, item)
                .map(|_| format!("[{}]", lookaheads(table, state, item)));
            [format!("{sign} {}", table.rules().show_item(item))]
                .into_iter()
                .chain(own)
                .collect()
        })
}

/// A line for each item, with what it leads to.
pub fn lines(table: &Table, state: StateId) -> Vec<String> {
    let row = |(mut row, item): (Vec<String>, Item)| {
        row.push(outcome(table, state, item));
        row
    };
    Grid::new(
        &[],
        items(table, state)
            .zip(table.automaton.items(state))
            .map(row),
    )
    .lines()
}

/// A row for each item of each state.
pub fn grid(table: &Table) -> Grid {
    let has_lookaheads = table.method.has_item_lookaheads();
    let rows = |state: StateId| {
        let kernel = table.automaton.kernel(state).len();
        table
            .automaton
            .items(state)
            .enumerate()
            .map(move |(index, item)| {
                let part = if index < kernel { "kernel" } else { "closure" };
                let mut row = vec![
                    state.index().to_string(),
                    part.into(),
                    table.rules().show_item(item),
                ];
                row.extend(has_lookaheads.then(|| lookaheads(table, state, item)));
                row.push(outcome(table, state, item));
                row
            })
    };

    let mut header = vec!["State", "Part", "Item", "Lookaheads", "Action"];
    header.retain(|&it| has_lookaheads || it != "Lookaheads");
    Grid::new(&header, table.automaton.states().flat_map(rows))
}

/// How many symbols the item sets have, lookaheads included.
pub fn symbol_count(table: &Table) -> usize {
    let (automaton, rules) = (&table.automaton, table.rules());
    let mut total = 0;
    for state in automaton.states() {
        let size = |item| {
            2 + rules.dot(item)
                + rules.rest(item).len()
                + table.lookaheads(state, item).map_or(0, |it| it.len())
        };
        total += automaton.items(state).map(size).sum::<usize>();
    }
    total
}
