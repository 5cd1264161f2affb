//! The limits of a generated parser.

use crate::engine::limits;
use crate::engine::words::grouped;

/// The members of all token sets.
pub const SET_ITEMS: usize = 20_000_000;
/// Rules × tokens, in the table of a parser that looks further.
pub const CELLS: usize = 1 << 27;
/// The work of making the automaton that finds labelled parts.
pub const LABEL_STEPS: usize = 2_000_000;
/// Generated scanners number their states in 16 bits.
pub const SCANNER_STATES: usize = 65_535;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error(
        "the parser's token sets would pass the limit of {} members",
        grouped(SET_ITEMS)
    )]
    Sets,
    #[error(
        "the parser's scanner would pass the limit of {} states",
        grouped(SCANNER_STATES)
    )]
    Scanner,
    #[error("the parser's table would pass the limit of {} cells", grouped(CELLS))]
    Table,
    #[error(
        "a rule would pass the limit of {} steps for reading nothing",
        grouped(limits::STEPS_PER_TOKEN)
    )]
    EmptyRule,
    #[error(
        "finding the labelled parts of the rules would pass the limit of {} steps",
        grouped(LABEL_STEPS)
    )]
    Labels,
}
