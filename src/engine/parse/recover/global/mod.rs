//! Global correction: the fewest edits that make the whole input a sentence.
//!
//! For each pair of nodes of the input's lattice, a table holds the least cost at which each
//! nonterminal, and each beginning of each production, derives the stretch between them. That
//! takes cubic time.

mod lattice;

use lattice::{Edge, EdgeKind, Node, lattice};

use super::{DetectedError, Edit, EditOp, Script};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};
use crate::engine::limits;
use crate::engine::parse::Recognizer;
use crate::engine::parse::dotted::{Dot, Dotted};
use crate::engine::parse::scanner::Token;

/// Sixteen bits let the inner loop work on eight costs at once.
type Cost = i16;
const FAR: Cost = 8000;
const TABLE_CELLS: usize = 160_000_000;

/// The longest input that is corrected with this grammar.
pub fn token_limit(rules: &Dotted) -> usize {
    let nodes =
        (2 * TABLE_CELLS / (rules.places.len() + rules.grammar.nonterminal_count())).isqrt();
    (nodes / 2).min(limits::GLOBAL_REPAIR_TOKENS)
}

/// `rules` must have no cycle, and `tokens` end with the end of input.
pub fn pieces(
    rules: &Dotted,
    tokens: &[Token],
    budget: &mut Budget,
) -> Result<Vec<EditOp>, Exhausted> {
    let terminals: Vec<_> = tokens[..tokens.len() - 1]
        .iter()
        .map(|token| token.terminal)
        .collect();
    let mut table = Table::new(rules, &terminals);
    table.fill(budget)?;
    table.trace_back().ok_or(Exhausted)
}

/// Adds the faults, one for the edits at each token, with what was expected there.
pub fn script(recognizer: &mut impl Recognizer, pieces: Vec<EditOp>) -> Script {
    let mut faults: Vec<DetectedError> = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        if piece.edit != Edit::Keep {
            let token = match piece.edit {
                Edit::Swap => {
                    pieces[index..]
                        .iter()
                        .find(|it| it.edit == Edit::Keep)
                        .unwrap_or(piece)
                        .token
                }
                _ => piece.token,
            } as usize;
            match faults
                .last_mut()
                .filter(|last| last.token >= token || last.pieces.end == index)
            {
                Some(last) => last.pieces.end = index + 1,
                None => {
                    faults.push(DetectedError {
                        token,
                        expected: recognizer.expected(),
                        pieces: index..index + 1,
                    });
                }
            }
        }
        if let Some(terminal) = piece.read() {
            recognizer.push(terminal);
        }
    }
    Script {
        pieces,
        faults,
        stop_sets: Vec::new(),
        is_complete: true,
    }
}

/// One way for a terminal to end a stretch.
#[derive(Clone, Copy)]
enum Way {
    Read(Edge),
    Insert,
    Delete(Edge),
}

struct Table<'a> {
    rules: &'a Dotted,
    terminals: &'a [TermId],
    nodes: Vec<Node>,
    /// By dot, then row by row: the inner loop runs along a row of these
    before_dot: Vec<Vec<Cost>>,
    /// and down a column of these.
    whole: Vec<Vec<Cost>>,
}

impl<'a> Table<'a> {
    fn new(rules: &'a Dotted, terminals: &'a [TermId]) -> Self {
        let nodes = lattice(terminals);
        let cells = nodes.len() * (nodes.len() + 1) / 2;
        let before_dot = rules
            .places
            .iter()
            .map(|place| vec![FAR; if place.offset == 0 { 0 } else { cells }])
            .collect();
        Self {
            rules,
            terminals,
            nodes,
            before_dot,
            whole: vec![vec![FAR; cells]; rules.grammar.nonterminal_count()],
        }
    }

    fn by_row(&self, from: usize, to: usize) -> usize {
        from * self.nodes.len() - from * (from + 1) / 2 + to
    }

    fn by_column(from: usize, to: usize) -> usize {
        to * (to + 1) / 2 + from
    }

    fn prefix(&self, dot: Dot, from: usize, to: usize) -> Cost {
        match self.rules[dot].offset {
            _ if to < from => FAR,
            0 if from == to => 0,
            0 => FAR,
            _ => self.before_dot[dot as usize][self.by_row(from, to)],
        }
    }

    fn nonterminal(&self, id: NontermId, from: usize, to: usize) -> Cost {
        self.whole[id.index()][Self::by_column(from, to)]
    }

    /// The ways for a terminal to end at `to` that use the input, each with its total cost.
    fn ways(
        &self,
        dot: Dot,
        terminal: TermId,
        from: usize,
        to: usize,
    ) -> impl Iterator<Item = (Cost, Way)> + '_ {
        self.nodes[to].incoming.iter().flat_map(move |&edge| {
            let cost = match (edge.kind, self.terminals[edge.token] == terminal) {
                (EdgeKind::Plain | EdgeKind::Late, true) => 0,
                (EdgeKind::Early(gap), true) => 1 + gap as Cost,
                (EdgeKind::Plain, false) if self.rules.grammar[terminal].mistake().is_none() => 1,
                _ => FAR,
            };
            let deletion = if edge.kind == EdgeKind::Plain {
                self.prefix(dot, from, edge.from) + 1
            } else {
                FAR
            };
            [
                (
                    self.prefix(dot - 1, from, edge.from) + cost,
                    Way::Read(edge),
                ),
                (deletion, Way::Delete(edge)),
            ]
        })
    }

    /// The least cost of `dot` that rests only on shorter stretches.
    fn by_shorter(&self, dot: Dot, symbol: Symbol, from: usize, to: usize) -> Cost {
        match symbol {
            Symbol::Term(terminal) => self
                .ways(dot, terminal, from, to)
                .map(|way| way.0)
                .min()
                .unwrap_or(FAR),
            Symbol::Nonterm(_) if self.rules[dot].offset == 1 || to <= from + 1 => FAR,
            Symbol::Nonterm(id) => {
                let row = &self.before_dot[dot as usize - 1]
                    [self.by_row(from, from + 1)..self.by_row(from, to)];
                let column = &self.whole[id.index()][Self::by_column(from + 1, to)..];
                row.iter().zip(column).fold(FAR, |least, (&left, &right)| {
                    least.min(left.wrapping_add(right))
                })
            }
        }
    }

    fn fill(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let (rules, grammar) = (self.rules, &self.rules.grammar);
        let productions: Vec<_> = rules
            .sets
            .depth
            .iter()
            .flatten()
            .flat_map(|&id| grammar.alternatives(id))
            .copied()
            .collect();
        // The cell being worked on, kept together: the tables spread it over far too much memory.
        let mut costs = vec![FAR; rules.places.len()];
        let (mut inserted, mut inserted_whole) = (costs.clone(), vec![FAR; self.whole.len()]);
        for from in (0..self.nodes.len()).rev() {
            for to in from..self.nodes.len() {
                budget.spend(rules.places.len() / 8)?;
                let mut whole = vec![FAR; self.whole.len()];
                for (dot, place) in (0..).zip(&rules.places).skip(2) {
                    costs[dot as usize] = match rules[dot - 1].next.filter(|_| place.offset > 0) {
                        Some(symbol) => self.by_shorter(dot, symbol, from, to).min(FAR),
                        None => self.prefix(dot, from, to),
                    };
                }
                let mut fell = true;
                while std::mem::take(&mut fell) {
                    for &production in &productions {
                        let mut dot = rules.first_dot(production) as usize;
                        for symbol in &grammar[production].body {
                            let cost = match symbol.nonterminal().map(NontermId::index) {
                                None => costs[dot] + 1,
                                Some(id) if from == to => costs[dot] + whole[id],
                                Some(id) => {
                                    (costs[dot] + inserted_whole[id]).min(inserted[dot] + whole[id])
                                }
                            };
                            dot += 1;
                            costs[dot] = costs[dot].min(cost);
                        }
                        let head = &mut whole[grammar[production].head.index()];
                        fell |= costs[dot] < *head;
                        *head = costs[dot].min(*head);
                    }
                }
                let (row, column) = (self.by_row(from, to), Self::by_column(from, to));
                for (cells, &cost) in self
                    .before_dot
                    .iter_mut()
                    .zip(&costs)
                    .filter(|it| !it.0.is_empty())
                {
                    cells[row] = cost;
                }
                for (cells, &cost) in self.whole.iter_mut().zip(&whole) {
                    cells[column] = cost;
                }
                if from == to {
                    (inserted, inserted_whole) = (costs.clone(), whole);
                }
            }
        }
        Ok(())
    }

    /// Gathers the pieces from last to first.
    fn trace_back(&self) -> Option<Vec<EditOp>> {
        let (rules, end) = (self.rules, self.nodes.len() - 1);
        let total = |from: usize| {
            self.nodes[from].position as Cost + self.nonterminal(rules.grammar.start(), from, end)
        };
        let first = (0..=end)
            .filter(|&from| !self.nodes[from].is_detour && total(from) < FAR)
            .min_by_key(|&from| total(from))?;
        let delete = |token: usize| EditOp::new(Edit::Delete, self.terminals[token], token);
        let mut pieces = vec![EditOp::new(Edit::Keep, TermId::END, self.terminals.len())];
        let mut pending = vec![self.derivation(rules.grammar.start(), first, end)?];
        while let Some((dot, from, to)) = pending.pop() {
            let cost = self.prefix(dot, from, to);
            match rules[dot - 1].next.filter(|_| rules[dot].offset > 0) {
                None => {}
                Some(Symbol::Nonterm(id)) => {
                    let split = (from..=to).find(|&at| {
                        self.prefix(dot - 1, from, at) + self.nonterminal(id, at, to) == cost
                    })?;
                    pending.push((dot - 1, from, split));
                    if split < to || self.nonterminal(id, split, to) > 0 {
                        pending.push(self.derivation(id, split, to)?);
                    }
                }
                Some(Symbol::Term(terminal)) => match self
                    .ways(dot, terminal, from, to)
                    .find(|way| way.0 == cost)
                    .map_or(Way::Insert, |way| way.1)
                {
                    Way::Insert => {
                        pieces.push(EditOp::new(Edit::Insert, terminal, self.nodes[to].position));
                        pending.push((dot - 1, from, to));
                    }
                    Way::Delete(edge) => {
                        pieces.push(delete(edge.token));
                        pending.push((dot, from, edge.from));
                    }
                    Way::Read(edge) => {
                        let edit = match edge.kind {
                            EdgeKind::Early(gap) => {
                                pieces.extend((edge.token - gap..edge.token).rev().map(delete));
                                Edit::Swap
                            }
                            _ if self.terminals[edge.token] == terminal => Edit::Keep,
                            _ => Edit::Replace,
                        };
                        pieces.push(EditOp::new(edit, terminal, edge.token));
                        pending.push((dot - 1, from, edge.from));
                    }
                },
            }
        }
        pieces.extend((0..self.nodes[first].position).rev().map(delete));
        pieces.reverse();
        Some(pieces)
    }

    /// The end of a production by which `id` derives the stretch at its least cost.
    fn derivation(&self, id: NontermId, from: usize, to: usize) -> Option<(Dot, usize, usize)> {
        let mut ends = self
            .rules
            .grammar
            .alternatives(id)
            .iter()
            .map(|&production| self.rules.last_dot(production));
        ends.find(|&dot| self.prefix(dot, from, to) == self.nonterminal(id, from, to))
            .map(|dot| (dot, from, to))
    }
}
