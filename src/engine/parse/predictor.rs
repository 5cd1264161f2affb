//! The LL(1) table as a parser uses it, and the recognizers that run on it.

use std::sync::OnceLock;

use super::Recognizer;
use super::scanner::Scanner;
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::shortest::Shortest;
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId, TermSet};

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
}

impl Predictor {
    /// The cells in `dangling` go to the production that takes the token.
    pub fn new(grammar: &Grammar, dangling: &[(NontermId, TermId)]) -> Self {
        let productive = useful::productive(grammar);
        let sets =
            Sets::new(&grammar.retaining(|production| productive.has_all_nonterminals(&production.body)));
        let shortest = Shortest::new(grammar);
        let mut predictor = Self {
            grammar: grammar.clone(),
            sets,
            shortest,
            productive,
            dangling: dangling.to_vec(),
            table: Vec::new(),
            long_rows: grammar.nonterminal_ids().map(|_| OnceLock::new()).collect(),
        };
        if grammar.terminal_count() * grammar.productions().len() <= TABLE_CELLS {
            let cells = grammar
                .nonterminal_ids()
                .flat_map(|row| grammar.lexicon().ids().map(move |column| (row, column)));
            predictor.table = cells.map(|(row, column)| predictor.work_out(row, column)).collect();
        }
        predictor
    }

    pub fn entry(&self, row: NontermId, column: TermId) -> Entry {
        let stored = self.table.get(row.index() * self.grammar.terminal_count() + column.index());
        stored.copied().unwrap_or_else(|| self.work_out(row, column))
    }

    pub fn options(&self, row: NontermId, column: TermId) -> impl Iterator<Item = ProdId> + '_ {
        let fits =
            move |body| self.productive.has_all_nonterminals(body) && self.sets.predicts(row, body, column);
        let alternatives = self.grammar.alternatives(row);
        let (short, long) = if alternatives.len() > LONG_ROW {
            (&[][..], self.long_row(row))
        } else {
            (alternatives, &[][..])
        };
        let cell =
            long[long.partition_point(|it| it.0 < column)..].iter().take_while(move |it| it.0 == column);
        short.iter().copied().chain(cell.map(|it| it.1)).filter(move |&id| fits(&self.grammar[id].body))
    }

    fn long_row(&self, row: NontermId) -> &[(TermId, ProdId)] {
        self.long_rows[row.index()].get_or_init(|| {
            let mut cells = Vec::new();
            for &id in self.grammar.alternatives(row) {
                cells
                    .extend(self.sets.predict(row, &self.grammar[id].body).iter().map(|column| (column, id)));
            }
            cells.sort_unstable();
            cells
        })
    }

    pub fn is_dangling(&self, row: NontermId, column: TermId) -> bool {
        self.dangling.contains(&(row, column))
    }

    fn work_out(&self, row: NontermId, column: TermId) -> Entry {
        let mut options = self.options(row, column);
        match (options.next(), options.next()) {
            (None, _) => Entry::Empty,
            (Some(only), None) => Entry::One(only),
            (Some(first), Some(second)) if self.is_dangling(row, column) => {
                Entry::One(if self.sets.begins_with(&self.grammar[first].body, column) {
                    first
                } else {
                    second
                })
            }
            _ => Entry::Conflict,
        }
    }

    /// What replaces `symbol` on the stack once it has met `terminal`.
    fn meet(&self, symbol: Symbol, terminal: TermId, pushed: &mut Vec<Symbol>) -> Meeting {
        if !self.sets.symbol_begins_with(symbol, terminal) {
            return if self.sets.nullable.has(symbol) { Meeting::Vanishes } else { Meeting::Fails };
        }
        let mut top = symbol;
        while let Symbol::Nonterm(row) = top {
            let Entry::One(production) = self.entry(row, terminal) else { return Meeting::Fails };
            let body = &self.grammar[production].body;
            // Symbols that vanish are not expanded: that alone can take exponential time.
            let Some(at) = body.iter().position(|&it| self.sets.symbol_begins_with(it, terminal)) else {
                return Meeting::Fails;
            };
            pushed.extend(body[at + 1..].iter().rev());
            top = body[at];
        }
        Meeting::Matches
    }

    /// Just the verdict, as fast as can be and with no memory but the stack. `None` if the grammar
    /// is too large for that.
    pub fn accepts(&self, scanner: &Scanner, text: &str) -> Option<bool> {
        let (moves, pushes) = self.moves()?;
        let width = self.grammar.terminal_count();
        let (mut stack, mut at) = (vec![self.row_of(TermId::END.into())], 0);
        let mut top = self.row_of(self.grammar.start().into());
        while let Some(token) = scanner.next_token(text, &mut at) {
            loop {
                let step = moves[top as usize * width + token.terminal.index()];
                if step.meeting == Meeting::Fails {
                    return Some(false);
                }
                pushes[step.from as usize..step.to as usize].iter().for_each(|&row| stack.push(row));
                let Some(next) = stack.pop() else { return Some(true) };
                top = next;
                if step.meeting == Meeting::Matches {
                    break;
                }
            }
        }
        Some(false)
    }

    fn row_of(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Term(id) => id.index() as u32,
            Symbol::Nonterm(id) => (self.grammar.terminal_count() + id.index()) as u32,
        }
    }

    /// A table with a row for every symbol, each cell taking a whole run of expansions at once.
    fn moves(&self) -> Option<(Vec<Move>, Vec<u32>)> {
        let lexicon = self.grammar.lexicon();
        let rows = self.grammar.terminal_count() + self.grammar.nonterminal_count();
        if self.table.is_empty() || rows * rows > TABLE_CELLS {
            return None;
        }
        let (mut moves, mut pushed) = (Vec::new(), Vec::new());
        for symbol in lexicon.ids().map(Symbol::from).chain(self.grammar.nonterminal_ids().map(Symbol::from))
        {
            for terminal in lexicon.ids() {
                let from = u32::try_from(pushed.len()).ok().filter(|&it| it as usize <= TABLE_CELLS)?;
                let meeting = self.meet(symbol, terminal, &mut pushed);
                moves.push(Move { meeting, from, to: pushed.len() as u32 });
            }
        }
        Some((moves, pushed.into_iter().map(|symbol| self.row_of(symbol)).collect()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Meeting {
    Matches,
    Vanishes,
    Fails,
}

#[derive(Clone, Copy)]
struct Move {
    meeting: Meeting,
    from: u32,
    to: u32,
}

/// A predictive parser whose stacks share their tails, so that any earlier one can be had back.
/// The grammar must have no conflict but dangling ones.
pub struct Stacks<'a> {
    pub predictor: &'a Predictor,
    /// Each symbol, and the cell below it.
    cells: Vec<(Symbol, u32)>,
    /// After each token: the top cell, and how many cells there were.
    history: Vec<(u32, u32)>,
    pushed: Vec<Symbol>,
    work: usize,
}

impl<'a> Stacks<'a> {
    pub fn new(predictor: &'a Predictor) -> Self {
        let cells = vec![(TermId::END.into(), u32::MAX), (predictor.grammar.start().into(), 0)];
        Self { predictor, cells, history: vec![(1, 2)], pushed: Vec::new(), work: 0 }
    }

    fn top(&self) -> u32 {
        self.history[self.history.len() - 1].0
    }

    /// From the top down to the end of input.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        let cell = |index: u32| self.cells.get(index as usize);
        std::iter::successors(cell(self.top()), move |it| cell(it.1)).map(|it| it.0)
    }

    pub fn pop(&mut self) {
        let (below, last) = (self.cells[self.top() as usize].1, self.history.len() - 1);
        self.history[last].0 = below;
    }
}

impl Recognizer for Stacks<'_> {
    fn push(&mut self, terminal: TermId) -> bool {
        let mut top = self.top();
        self.pushed.clear();
        loop {
            let symbol;
            (symbol, top) = self.cells[top as usize];
            self.work += 1;
            match self.predictor.meet(symbol, terminal, &mut self.pushed) {
                Meeting::Fails => return false,
                Meeting::Vanishes => {}
                Meeting::Matches if terminal == TermId::END => return true,
                Meeting::Matches => break,
            }
        }
        for &symbol in &self.pushed {
            self.cells.push((symbol, top));
            top = self.cells.len() as u32 - 1;
        }
        self.work += self.pushed.len();
        self.history.push((top, self.cells.len() as u32));
        true
    }

    fn tokens_read(&self) -> usize {
        self.history.len() - 1
    }

    fn truncate(&mut self, tokens: usize) {
        self.history.truncate(tokens + 1);
        self.cells.truncate(self.history[self.history.len() - 1].1 as usize);
    }

    fn expected(&mut self) -> TermSet {
        let sets = &self.predictor.sets;
        let mut expected = sets.empty_set();
        for symbol in self.symbols() {
            sets.add_first(&[symbol], &mut expected);
            if !sets.nullable.has(symbol) {
                break;
            }
        }
        expected
    }

    fn completion(&mut self) -> Option<Vec<TermId>> {
        let symbols: Vec<_> = self.symbols().collect();
        self.work += symbols.len();
        self.predictor.shortest.spell(&self.predictor.grammar, &symbols[..symbols.len() - 1])
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
