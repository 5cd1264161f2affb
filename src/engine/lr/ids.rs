//! Indices into an automaton, each its own type.

use crate::engine::grammar::index_type;

index_type!(StateId);
index_type!(ClosureId);
index_type!(Slot);

impl StateId {
    pub const START: StateId = StateId::new(0);
}
