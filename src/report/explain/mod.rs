//! Why: the reasons for set members, cells, conflicts and rewrites, in words.

mod causes;
mod conflicts;
mod rewrites;
mod sets;

pub use causes::{cause, remedy};
pub use conflicts::{conflict, conflict_name};
pub use rewrites::{step, steps};
pub use sets::{TOO_MANY_ROUNDS, cell, chain, first, follow, nullable, round};
