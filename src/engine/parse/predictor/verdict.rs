//! The quickest way to tell whether a text is a sentence.

use super::{Meeting, Predictor, TABLE_CELLS};
use crate::engine::grammar::{Rules, Symbol, TermId};
use crate::engine::limits;
use crate::engine::parse::scanner::Scanner;

#[derive(Clone, Copy)]
struct Move {
    meeting: Meeting,
    from: u32,
    to: u32,
}

impl Predictor {
    /// Just the verdict, as fast as can be and with no memory but the stack. `None` if the grammar
    /// is too large for that, or the input too deep.
    pub fn accepts(&self, scanner: &Scanner, text: &str) -> Option<bool> {
        let (moves, pushes) = self.moves()?;
        let width = self.grammar.terminal_count();
        let (mut stack, mut tokens) = (vec![self.row_of(TermId::END.into())], scanner.tokens(text));
        let mut top = self.row_of(self.grammar.start().into());
        while let Ok(token) = tokens.next_token() {
            loop {
                let step = moves[top as usize * width + token.terminal.index()];
                if step.meeting == Meeting::Fails {
                    return Some(false);
                }
                for &row in &pushes[step.from as usize..step.to as usize] {
                    stack.push(row);
                }
                if stack.len() > limits::STACK_RECORDS {
                    return None;
                }
                let Some(next) = stack.pop() else {
                    return Some(true);
                };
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
        for symbol in lexicon
            .ids()
            .map(Symbol::from)
            .chain(self.grammar.nonterminal_ids().map(Symbol::from))
        {
            for terminal in lexicon.ids() {
                let from = u32::try_from(pushed.len())
                    .ok()
                    .filter(|&it| it as usize <= TABLE_CELLS)?;
                let meeting = self.meet(symbol, terminal, &mut pushed);
                moves.push(Move {
                    meeting,
                    from,
                    to: pushed.len() as u32,
                });
            }
        }
        Some((
            moves,
            pushed
                .into_iter()
                .map(|symbol| self.row_of(symbol))
                .collect(),
        ))
    }
}
