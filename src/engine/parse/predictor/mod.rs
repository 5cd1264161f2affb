//! The LL(1) table as a parser uses it.

mod stacks;
mod verdict;

use std::sync::OnceLock;

pub use stacks::Stacks;

use crate::engine::analysis::graph::Grouped;
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::shortest::Shortest;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};

/// Past this the table is not stored, and each cell is read off the sets.
const TABLE_CELLS: usize = 1 << 20;
const LONG_ROW: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Empty,
    One(ProdId),
    Conflict,
}

/// Productions that derive nothing are left out, so that every prefix it reads can be finished.
pub struct Predictor {
    pub grammar: Grammar,
    pub sets: Sets,
    pub shortest: Shortest,
    productive: NontermSet,
    dangling: Vec<(NontermId, TermId)>,
    table: Vec<Entry>,
    /// The filled cells of each long row that has been needed, sorted by column.
    long_rows: Vec<OnceLock<Vec<(TermId, ProdId)>>>,
    ambiguously_empty: OnceLock<NontermSet>,
}

impl Predictor {
    /// The cells in `dangling` go to the production that takes the token.
    pub fn new(grammar: &Grammar, dangling: &[(NontermId, TermId)]) -> Self {
        let productive = useful::productive(grammar);
        let sets = Sets::new(
            &grammar.retaining(|production| productive.has_all_nonterminals(&production.body)),
        );
        let shortest = Shortest::new(grammar);
        let mut predictor = Self {
            grammar: grammar.clone(),
            sets,
            shortest,
            productive,
            dangling: dangling.to_vec(),
            table: Vec::new(),
            ambiguously_empty: OnceLock::new(),
            long_rows: grammar.nonterminal_ids().map(|_| OnceLock::new()).collect(),
        };
        if grammar.terminal_count() * grammar.productions().len() <= TABLE_CELLS {
            let cells = grammar
                .nonterminal_ids()
                .flat_map(|row| grammar.lexicon().ids().map(move |column| (row, column)));
            predictor.table = cells
                .map(|(row, column)| predictor.work_out(row, column))
                .collect();
        }
        predictor
    }

    pub fn entry(&self, row: NontermId, column: TermId) -> Entry {
        let stored = self
            .table
            .get(row.index() * self.grammar.terminal_count() + column.index());
        stored
            .copied()
            .unwrap_or_else(|| self.work_out(row, column))
    }

    pub fn options(&self, row: NontermId, column: TermId) -> impl Iterator<Item = ProdId> + '_ {
        let fits = move |body| {
            self.productive.has_all_nonterminals(body) && self.sets.predicts(row, body, column)
        };
        let alternatives = self.grammar.alternatives(row);
        let (short, long) = if alternatives.len() > LONG_ROW {
            (&[][..], self.long_row(row))
        } else {
            (alternatives, &[][..])
        };
        let cell = long[long.partition_point(|it| it.0 < column)..]
            .iter()
            .take_while(move |it| it.0 == column);
        short
            .iter()
            .copied()
            .chain(cell.map(|it| it.1))
            .filter(move |&id| fits(&self.grammar[id].body))
    }

    fn long_row(&self, row: NontermId) -> &[(TermId, ProdId)] {
        self.long_rows[row.index()].get_or_init(|| {
            let mut cells = Vec::new();
            for &id in self.grammar.alternatives(row) {
                cells.extend(
                    self.sets
                        .predict(row, &self.grammar[id].body)
                        .iter()
                        .map(|column| (column, id)),
                );
            }
            cells.sort_unstable();
            cells
        })
    }

    /// Whether the rule derives ε in more than one way.
    pub fn has_several_empty_trees(&self, rule: NontermId) -> bool {
        let find = || ambiguously_empty(&self.grammar, &self.sets.nullable);
        self.ambiguously_empty.get_or_init(find).contains(rule)
    }

    pub fn dangling(&self) -> &[(NontermId, TermId)] {
        &self.dangling
    }

    pub fn is_dangling(&self, row: NontermId, column: TermId) -> bool {
        self.dangling.contains(&(row, column))
    }

    fn work_out(&self, row: NontermId, column: TermId) -> Entry {
        let mut options = self.options(row, column);
        match (options.next(), options.next()) {
            (None, _) => Entry::Empty,
            (Some(only), None) => Entry::One(only),
            (Some(first), Some(second)) if self.is_dangling(row, column) => Entry::One(
                if self.sets.begins_with(&self.grammar[first].body, column) {
                    first
                } else {
                    second
                },
            ),
            _ => Entry::Conflict,
        }
    }

    /// What replaces `symbol` on the stack once it has met `terminal`.
    fn expand(&self, symbol: Symbol, terminal: TermId, pushed: &mut Vec<Symbol>) -> Expansion {
        if !self.sets.symbol_begins_with(symbol, terminal) {
            return if self.sets.nullable.has(symbol) {
                Expansion::Vanishes
            } else {
                Expansion::Fails
            };
        }
        let mut top = symbol;
        while let Symbol::Nonterm(row) = top {
            let Entry::One(production) = self.entry(row, terminal) else {
                return Expansion::Fails;
            };
            let body = &self.grammar[production].body;
            // Symbols that vanish are not expanded: that alone can take exponential time.
            let Some(at) = body
                .iter()
                .position(|&it| self.sets.symbol_begins_with(it, terminal))
            else {
                return Expansion::Fails;
            };
            pushed.extend(body[at + 1..].iter().rev());
            top = body[at];
        }
        Expansion::Matches
    }
}

/// The rules with two nullable alternatives, and those with a nullable alternative that uses one.
fn ambiguously_empty(grammar: &Grammar, nullable: &NontermSet) -> NontermSet {
    let (mut users, mut pending, mut seen) = (Vec::new(), Vec::new(), NontermSet::default());
    for (head, body) in grammar.all_bodies().filter(|it| nullable.has_all(it.1)) {
        users.extend(body.iter().filter_map(|it| Some((it.nonterminal()?, head))));
        pending.extend((!seen.insert(head)).then_some(head));
    }
    let (users, mut found) = (
        Grouped::new(grammar.nonterminal_count(), users),
        NontermSet::default(),
    );
    while let Some(rule) = pending.pop() {
        if found.insert(rule) {
            pending.extend(users.of(rule));
        }
    }
    found
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Expansion {
    Matches,
    Vanishes,
    Fails,
}
