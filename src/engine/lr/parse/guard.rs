//! Notices reductions that would go on for ever, which a resolved conflict can cause.
//!
//! Between two shifts the lookahead is fixed. So if the parser takes the same GOTO twice, and the
//! state that it first left from is still on the stack, it will take that GOTO again and again.
//! Every endless run comes to such a pair. Shifting the end of input, which a Yacc rule may ask
//! for, leaves the lookahead as it is, and so counts as a GOTO.

use rustc_hash::FxHashSet;

use crate::engine::grammar::Symbol;
use crate::engine::lr::ids::StateId;
use crate::engine::lr::table::Table;

type Goto = (StateId, Symbol);

/// The default one lets everything pass.
#[derive(Default)]
pub struct LoopGuard {
    is_needed: bool,
    /// Each with the height of the state that it left from, lowest first.
    taken: Vec<(usize, Goto)>,
    members: FxHashSet<Goto>,
}

impl LoopGuard {
    pub fn new(table: &Table) -> Self {
        Self {
            is_needed: !table.is_uncontested()
                || !table.rules().grammar.yacc().end_tokens.is_empty(),
            ..Self::always()
        }
    }

    /// For a parser that also reduces where its table is empty.
    pub fn always() -> Self {
        Self {
            is_needed: true,
            taken: Vec::new(),
            members: FxHashSet::default(),
        }
    }

    /// A new lookahead.
    #[inline]
    pub fn reset(&mut self) {
        for (_, goto) in self.taken.drain(..) {
            self.members.remove(&goto);
        }
    }

    /// The parser leaves `state`, which lies at `height`, over `symbol`. True if it is in a circle.
    #[inline]
    pub fn repeats(&mut self, height: usize, state: StateId, symbol: impl Into<Symbol>) -> bool {
        if !self.is_needed {
            return false;
        }
        while let Some((_, goto)) = self.taken.pop_if(|it| it.0 > height) {
            self.members.remove(&goto);
        }
        let goto = (state, symbol.into());
        self.taken.push((height, goto));
        !self.members.insert(goto)
    }
}
