//! How much counted work each search may do. The larger ones take a second or two.

pub const AMBIGUITY: u64 = 150_000_000;
pub const COMPARE: u64 = 300_000_000;
pub const LOOKAHEAD: u64 = 100_000_000;
pub const SENTENCES: u64 = 200_000_000;
pub const CAUSES: u64 = 200_000_000;
pub const ROUNDS: u64 = 20_000_000;
pub const CYK: u64 = 1_500_000_000;
/// For the ways to one LR conflict, and for deciding LR(1) on the LALR(1) table.
pub const LR_EXAMPLES: u64 = 20_000_000;
pub const LR_CLASS: u64 = 100_000_000;
/// For a sentence with two trees at one LR conflict, and at all of a grammar's together.
pub const LR_AMBIGUITY: u64 = 4_000_000;
pub const LR_AMBIGUITIES: u64 = 100_000_000;
/// For a search that runs unasked, after every edit.
pub const IN_PASSING: u64 = 4_000_000;
/// For the verdict against a pinned grammar, which also runs after every edit.
pub const LIVE_COMPARE: u64 = 60_000_000;

/// For how far one rule may have to look, and for all rules together.
pub const REACH: u64 = 100_000;
pub const ALL_REACHES: u64 = 10_000_000;

/// For the reason of a step in the rules as written: while stepping, and when it is asked for.
pub const STEP_REASON: u64 = 60_000;
pub const WHOLE_STEP_REASON: u64 = 50_000_000;

/// For trying each rule of a scanner at one place.
pub const RIVAL_TOKENS: u64 = 50_000_000;

/// A trace takes a unit for each step.
pub const TRACE_STEPS: u64 = 30_000_000;

/// For saying why each conflict of a trace was settled as it was.
pub fn looks(tokens: usize) -> u64 {
    20_000_000 + 100 * tokens as u64
}

/// For the search for a second tree of an input of so many bytes.
pub fn ties(bytes: usize) -> u64 {
    20_000_000 + 200 * bytes as u64
}

/// Only a long and very ambiguous input comes near this.
pub fn parsing(tokens: usize) -> u64 {
    200_000_000 + 2_000 * tokens as u64
}
