//! The transition diagram of a nonterminal: a path of labelled arrows for each alternative.

use crate::engine::grammar::{Grammar, NontermId, ProdId, Symbol};

/// State 0 is the start, and the highest is final.
#[derive(Clone, Debug)]
pub struct Diagram {
    pub paths: Vec<(ProdId, Vec<Arrow>)>,
    pub final_state: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub from: usize,
    /// `None` for ε.
    pub label: Option<Symbol>,
    pub to: usize,
}

impl Diagram {
    pub fn new(grammar: &Grammar, head: NontermId) -> Self {
        let inner_states = |id: ProdId| grammar[id].body.len().saturating_sub(1);
        let final_state = 1 + grammar
            .alternatives(head)
            .iter()
            .map(|&id| inner_states(id))
            .sum::<usize>();
        let mut used = 0;
        let path = |&id: &ProdId| {
            let (first, last) = (used, inner_states(id));
            used += last;
            let arrow = |at: usize| Arrow {
                from: if at == 0 { 0 } else { first + at },
                label: grammar[id].body.get(at).copied(),
                to: if at == last {
                    final_state
                } else {
                    first + at + 1
                },
            };
            (id, (0..=last).map(arrow).collect())
        };
        Self {
            paths: grammar.alternatives(head).iter().map(path).collect(),
            final_state,
        }
    }
}
