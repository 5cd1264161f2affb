//! The quickest way to tell whether a text is a sentence.

use super::{Expansion, Predictor, TABLE_CELLS};
use crate::engine::grammar::{Rules, Symbol, TermId};
use crate::engine::limits;
use crate::engine::parse::scanner::Scanner;

/// Where a symbol's row begins in the table of moves.
type Row = u32;
const POP: Row = Row::MAX;

/// What replaces a symbol that has met a token.
#[derive(Clone, Copy)]
struct Move {
    expansion: Expansion,
    /// The first of the new symbols, which need not go through the stack; or [`POP`].
    top: Row,
    /// The others, among the pushes.
    from: u32,
    to: u32,
}

impl Predictor {
    /// Just the verdict, as fast as can be and with no memory but the stack. `None` if the grammar
    /// is too large for that, or the input too deep.
    pub fn accepts(&self, scanner: &Scanner, text: &str) -> Option<bool> {
        let (moves, pushes) = self.moves()?;
        let (mut stack, mut tokens) = (vec![self.row_of(TermId::END.into())], scanner.tokens(text));
        let mut top = self.row_of(self.grammar.start().into());
        while let Ok(token) = tokens.next_token() {
            loop {
                let step = &moves[top as usize + token.terminal.index()];
                if step.top != POP {
                    top = step.top;
                    for index in step.from..step.to {
                        if stack.len() == limits::STACK_SYMBOLS {
                            return None;
                        }
                        stack.push(pushes[index as usize]);
                    }
                    break;
                }
                if step.expansion == Expansion::Fails {
                    return Some(false);
                }
                let Some(next) = stack.pop() else {
                    return Some(true);
                };
                top = next;
                if step.expansion == Expansion::Matches {
                    break;
                }
            }
        }
        Some(false)
    }

    fn row_of(&self, symbol: Symbol) -> Row {
        let width = self.grammar.terminal_count();
        let index = match symbol {
            Symbol::Term(id) => id.index(),
            Symbol::Nonterm(id) => width + id.index(),
        };
        (index * width) as Row
    }

    /// A table with a row for every symbol, each cell taking a whole run of expansions at once.
    fn moves(&self) -> Option<(Vec<Move>, Vec<Row>)> {
        let lexicon = self.grammar.lexicon();
        let rows = self.grammar.terminal_count() + self.grammar.nonterminal_count();
        if self.table.is_empty() || rows * rows > TABLE_CELLS {
            return None;
        }

        let terminals = lexicon.ids().map(Symbol::from);
        let (mut moves, mut pushed) = (Vec::new(), Vec::new());
        for symbol in terminals.chain(self.grammar.nonterminal_ids().map(Symbol::from)) {
            for terminal in lexicon.ids() {
                let from = Some(pushed.len()).filter(|&it| it <= TABLE_CELLS)?;
                let expansion = self.expand(symbol, terminal, &mut pushed);
                let has_top = expansion == Expansion::Matches && pushed.len() > from;
                moves.push(Move {
                    expansion,
                    top: pushed.pop_if(|_| has_top).map_or(POP, |it| self.row_of(it)),
                    from: from as u32,
                    to: pushed.len() as u32,
                });
            }
        }
        Some((
            moves,
            pushed.into_iter().map(|it| self.row_of(it)).collect(),
        ))
    }
}
