//! The scanner's automaton as a short list that a person can follow: minimal, with ranges for
//! edges, and with a state inside a keyword given only as it differs from the identifier's.

use rustc_hash::FxHashMap;

use super::columns::Columns;
use crate::engine::parse::scanner::automaton::Automaton;
use crate::engine::parse::scanner::look::Side;

const EXAMPLE_LENGTH: usize = 24;

/// State 0 is dead and state 1 is the start.
pub struct Listing {
    pub states: Vec<State>,
    /// By context, and by the character before the token.
    pub starts: Vec<[usize; Side::COUNT]>,
}

pub struct State {
    /// One of the automaton's states that it stands for.
    pub member: usize,
    /// The state whose edges hold where `edges` says nothing. It is itself like state 0.
    pub like: usize,
    pub edges: Vec<Edge>,
    /// Its number, and a shortest text that leads to it.
    pub comment: String,
}

/// The columns from `low` to `high` lead to the state `to`.
pub struct Edge {
    pub low: usize,
    pub high: usize,
    pub to: usize,
}

type Row = Vec<usize>;

/// `outcomes` has equal numbers for the states that match alike.
pub fn list(automaton: &Automaton, columns: &Columns, outcomes: Vec<usize>) -> Listing {
    let groups = automaton.equivalent_states(outcomes);
    // A member of each group, breadth first, with the text that reached it.
    let mut found = vec![(0, String::new())];
    let mut numbers = FxHashMap::from_iter([(groups[0], 0)]);
    let mut number = |found: &mut Vec<_>, state: usize, example: &dyn Fn() -> String| {
        *numbers.entry(groups[state]).or_insert_with(|| {
            found.push((state, example()));
            found.len() - 1
        })
    };
    let starts = automaton.starts.iter();
    let starts = starts.map(|it| it.map(|state| number(&mut found, state, &String::new)));
    let starts = starts.collect();

    let mut rows: Vec<Row> = Vec::new();
    while let Some((state, example)) = found.get(rows.len()).cloned() {
        let mut row = vec![0; columns.count()];
        for (column, atom, c) in columns.most_readable_first() {
            let longer = || {
                example
                    .chars()
                    .chain([c])
                    .take(EXAMPLE_LENGTH + 1)
                    .collect()
            };
            row[column] = number(&mut found, automaton.after_atom(state, atom), &longer);
        }
        rows.push(row);
    }

    let loops: Vec<_> = (0..rows.len()).map(|it| rows[it].contains(&it)).collect();
    let state = |(number, (member, example)): (usize, &(usize, String))| {
        let like = most_alike(&rows, &loops, number);
        State {
            member: *member,
            like,
            edges: differences(&rows[number], &rows[like]),
            comment: comment(number, example),
        }
    };
    let states = found.iter().enumerate().map(state).collect();
    Listing { states, starts }
}

/// Only a state that loops serves as a model, and it has none itself, so there are no chains.
fn most_alike(rows: &[Row], loops: &[bool], state: usize) -> usize {
    let mut models = rows[state].clone();
    models.retain(|&target| target == 0 || (loops[target] && !loops[state]));
    models.push(0);
    models.sort_unstable();
    models.dedup();
    let edge_count = |&model: &usize| differences(&rows[state], &rows[model]).len();
    models.into_iter().min_by_key(edge_count).unwrap_or(0)
}

pub fn differences(row: &[usize], model: &[usize]) -> Vec<Edge> {
    let mut edges: Vec<Edge> = Vec::new();
    for column in (0..row.len()).filter(|&column| row[column] != model[column]) {
        let (low, high, to) = (column, column, row[column]);
        match edges.last_mut() {
            Some(edge) if edge.to == to && edge.high + 1 == column => edge.high = column,
            _ => edges.push(Edge { low, high, to }),
        }
    }
    edges
}

fn comment(number: usize, example: &str) -> String {
    let start = example.chars().take(EXAMPLE_LENGTH);
    let shown: String = start.flat_map(char::escape_default).collect();
    let is_cut = example.chars().count() > EXAMPLE_LENGTH;
    match number {
        0 => "0: no way on".into(),
        1 => "1: the start".into(),
        _ if example.is_empty() => format!("{number}: another start"),
        _ => format!(
            "{number}: after \"{shown}\"{}",
            if is_cut { "..." } else { "" }
        ),
    }
}
