//! A grammar's LR tables, and what can be asked of them.

mod classes;
mod remedies;
mod tables;

pub(super) use classes::Evidence;
pub use classes::{Classes, LrClass};
pub use remedies::{Effect, Remedy};
pub use tables::{BottomUp, Tables};
