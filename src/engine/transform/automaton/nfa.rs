//! Unfolds a rule into a nondeterministic automaton.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::budget::Budget;
use crate::engine::grammar::{NontermId, Rules, Symbol};
use crate::engine::limits;
use crate::engine::transform::RewriteError;

/// What becomes of a nonterminal that is met inside itself, other than as a loop.
#[derive(Clone, Copy)]
pub enum Nesting {
    Letter,
    /// It is unfolded again until it is so deep, and below that reads nothing at all.
    CutAt(usize),
}

pub const ACCEPT: usize = 0;
pub const ENTRY: usize = 1;

/// For each state, its moves; `None` reads nothing.
pub struct Nfa(pub Vec<Vec<(Option<Symbol>, usize)>>);

impl Nfa {
    pub fn new(
        rules: &impl Rules,
        root: NontermId,
        unfolds: &dyn Fn(NontermId) -> bool,
        nesting: Nesting,
        budget: &mut Budget,
    ) -> Result<Self, RewriteError> {
        let mut states = vec![Vec::new(); 2];
        // A nonterminal is unfolded once for each state that it leads on to.
        let mut entries = FxHashMap::from_iter([((root, ACCEPT), ENTRY)]);
        let mut pending = vec![(root, ACCEPT, ENTRY, false)];
        let mut depths = vec![0; rules.nonterminal_count()];
        while let Some((head, mut exit, entry, is_done)) = pending.pop() {
            if is_done {
                depths[head.index()] -= 1;
                continue;
            }
            depths[head.index()] += 1;
            pending.push((head, exit, entry, true));

            // Recursion at the left end is a loop on the way out.
            let is_left_loop = |body: &[Symbol]| body.first() == Some(&head.into());
            if rules.bodies(head).any(is_left_loop) {
                states.push(vec![(None, exit)]);
                exit = states.len() - 1;
                entries.insert((head, exit), entry);
            }

            for body in rules.bodies(head) {
                budget.spend(4 * (body.len() + 1))?;
                let (from, body) = if is_left_loop(body) {
                    (exit, &body[1..])
                } else {
                    (entry, body)
                };
                let mut next = exit;
                for &symbol in body.iter().rev() {
                    let known = symbol.nonterminal().and_then(|id| entries.get(&(id, next)));
                    if let Some(&entry) = known {
                        next = entry;
                        continue;
                    }
                    let state = states.len();
                    let unfolded = symbol.nonterminal().filter(|&id| unfolds(id));
                    states.push(
                        match (unfolded.map(|id| (id, depths[id.index()])), nesting) {
                            (None, _) | (Some((_, 1..)), Nesting::Letter) => {
                                vec![(Some(symbol), next)]
                            }
                            (Some((_, depth)), Nesting::CutAt(deepest)) if depth >= deepest => {
                                Vec::new()
                            }
                            (Some((id, _)), _) => {
                                entries.insert((id, next), state);
                                pending.push((id, next, state, false));
                                Vec::new()
                            }
                        },
                    );
                    next = state;
                }
                states[from].push((None, next));
            }
            if states.len() > limits::REWRITE_SYMBOLS / 8 {
                return Err(RewriteError::TooLarge);
            }
        }
        Ok(Self(states))
    }

    /// The states that read something or accept, among those reached by reading nothing.
    pub fn closure(
        &self,
        mut pending: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, RewriteError> {
        let (mut seen, mut closure) = (FxHashSet::default(), Vec::new());
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                pending.extend(
                    self.0[state]
                        .iter()
                        .filter(|it| it.0.is_none())
                        .map(|it| it.1),
                );
                closure.extend(
                    self.0[state]
                        .iter()
                        .all(|it| it.0.is_some())
                        .then_some(state),
                );
            }
        }
        budget.spend(8 + 3 * seen.len())?;
        closure.sort_unstable();
        Ok(closure)
    }
}
