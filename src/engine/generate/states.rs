//! The scanner's automaton as a short list that a person can follow: minimal, with byte ranges for
//! edges, and with a state inside a keyword given only as it differs from the identifier's.

use rustc_hash::FxHashMap;

use super::TooLarge;
use crate::engine::parse::scanner::Lexeme;
use crate::engine::parse::scanner::automaton::Automaton;

/// Generated scanners number their states in 16 bits.
pub const MOST_STATES: usize = 65_535;
/// Each round of minimising visits every edge, and a long literal needs a round for each byte.
const MINIMISING_WORK: usize = 100_000_000;
const EXAMPLE_BYTES: usize = 24;

/// State 0 is dead and state 1 is the start.
pub struct State {
    pub accepts: Option<Lexeme>,
    /// The state whose edges hold where `edges` says nothing. It is itself like state 0.
    pub like: usize,
    pub edges: Vec<Edge>,
    /// Its number, and a shortest text that leads to it.
    pub comment: String,
}

pub struct Edge {
    pub low: u8,
    pub high: u8,
    pub to: usize,
}

type Row = [u16; 256];

pub fn list(automaton: &Automaton) -> Result<Vec<State>, TooLarge> {
    if automaton.state_count() > MOST_STATES {
        return Err(TooLarge::Scanner);
    }
    let groups = equivalent_states(automaton);
    // A member of each group, breadth first, with the text that reached it.
    let mut found = vec![(0, Vec::new()), (1, Vec::new())];
    let mut numbers = FxHashMap::from_iter([(groups[1], 1), (groups[0], 0)]);
    let mut rows: Vec<Row> = Vec::new();
    while let Some((state, example)) = found.get(rows.len()).cloned() {
        let mut row = [0; 256];
        for byte in (b'a'..=b'z').chain(b' '..=u8::MAX).chain(0..b' ') {
            let next = automaton.next_state(state, byte);
            row[usize::from(byte)] = *numbers.entry(groups[next]).or_insert_with(|| {
                found.push((
                    next,
                    example
                        .iter()
                        .copied()
                        .chain([byte])
                        .take(EXAMPLE_BYTES + 1)
                        .collect(),
                ));
                found.len() as u16 - 1
            });
        }
        rows.push(row);
    }
    let state = |(number, (member, example)): (usize, &(usize, Vec<u8>))| {
        let like = most_alike(&rows, number);
        let edges = differences(&rows[number], &rows[like]);
        State {
            accepts: automaton.accepted(*member),
            like,
            edges,
            comment: comment(number, example),
        }
    };
    Ok(found.iter().enumerate().map(state).collect())
}

/// Moore's algorithm: a group for each state. If that takes too long, no two share one.
fn equivalent_states(automaton: &Automaton) -> Vec<usize> {
    let states = 0..automaton.state_count();
    let outcome = |state| match automaton.accepted(state) {
        None => 0,
        Some(Lexeme::Skip) => 1,
        Some(Lexeme::Token(id)) => 2 + id.index(),
    };
    let (mut groups, mut count) = (states.clone().map(outcome).collect::<Vec<_>>(), 0);
    for _ in 0..MINIMISING_WORK / (256 * states.len()) {
        let mut numbers = FxHashMap::default();
        let refine = |state: usize| {
            let row: Row =
                std::array::from_fn(|byte| groups[automaton.next_state(state, byte as u8)] as u16);
            let fresh = numbers.len();
            *numbers.entry((groups[state], row)).or_insert(fresh)
        };
        groups = states.clone().map(refine).collect();
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return groups;
        }
    }
    states.collect()
}

/// Only a state that loops serves as a model, and it has none itself, so there are no chains.
fn most_alike(rows: &[Row], state: usize) -> usize {
    let loops = |state: &usize| rows[*state].contains(&(*state as u16));
    let targets = differences(&rows[state], &rows[0])
        .into_iter()
        .map(|edge| edge.to);
    let models = [0]
        .into_iter()
        .chain(targets.filter(|target| !loops(&state) && loops(target)));
    models
        .min_by_key(|&model| differences(&rows[state], &rows[model]).len())
        .unwrap_or(0)
}

fn differences(row: &Row, model: &Row) -> Vec<Edge> {
    let mut edges: Vec<Edge> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| row[usize::from(byte)] != model[usize::from(byte)]) {
        let to = usize::from(row[usize::from(byte)]);
        match edges.last_mut() {
            Some(edge) if edge.to == to && edge.high + 1 == byte => edge.high = byte,
            _ => edges.push(Edge {
                low: byte,
                high: byte,
                to,
            }),
        }
    }
    edges
}

fn comment(number: usize, example: &[u8]) -> String {
    let shown = example[..example.len().min(EXAMPLE_BYTES)].escape_ascii();
    match number {
        0 => "0: no way on".into(),
        1 => "1: the start".into(),
        _ => format!(
            "{number}: after \"{shown}\"{}",
            if example.len() > EXAMPLE_BYTES {
                "..."
            } else {
                ""
            }
        ),
    }
}
