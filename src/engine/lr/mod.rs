//! Bottom-up parsing: LR(0), SLR(1), LALR(1) and canonical LR(1).
//!
//! Glossary: an *item* is a production with a dot in it. A *state* is a set of items: its *kernel*,
//! and the *closure* that the kernel predicts. Its *core* is that set without lookaheads. A *slot*
//! holds one lookahead set of a state: each kernel item has one, and the closure items of one
//! nonterminal share one. A cell is *contested* if several actions claim it, and then is either
//! *settled* by precedence or a *conflict*.
//!
//! Invariants: production 0 is `S' → S`; there is no state after the end of input; states are
//! numbered breadth first, each state's successors in the order of its items, as textbooks do it;
//! useless rules take no part, so every stack can be completed to a sentence.

mod augmented;
mod automaton;
pub mod causes;
mod ending;
pub mod explain;
mod flow;
mod ids;
mod item_set;
pub mod lalr;
pub mod lr0;
pub mod lr1;
mod method;
mod moves;
pub mod operator_cells;
pub mod parse;
mod precedence;
mod row;
mod set_pool;
mod size;
mod table;
pub mod token_levels;

pub use augmented::{Augmented, Item};
pub use automaton::Automaton;
pub use ids::StateId;
pub use method::LrMethod;
pub use moves::Move;
pub use precedence::{Action, Cell, Settlement, Winner};
pub use size::TooLarge;
pub use table::{CellId, Table};
