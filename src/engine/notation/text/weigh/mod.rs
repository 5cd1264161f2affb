//! How odd a reading is, in [`Bits`](super::reader::Bits), and which other readings there are.
//!
//! Each function weighs one kind of mark as the dialect has it, whichever way that is, and offers
//! the other way. Only differences between dialects count. As a scale: 1 is a little unusual, 3 is
//! what one habit of the author's costs, and 6 is a slip.

pub mod comments;
pub mod empty;
pub mod grammar;
pub mod layout;
pub mod letters;
pub mod marks;
pub mod names;
pub mod operators;

use super::reader::{Bits, Reader, hint};
use super::rule::{Row, Rule, Survey};
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::token::{Kind, Token};

fn when(holds: bool, bits: Bits) -> Bits {
    if holds { bits } else { 0.0 }
}

/// The weights of those signs that hold.
fn sum(signs: &[(bool, Bits)]) -> Bits {
    signs.iter().filter(|it| it.0).map(|it| it.1).sum()
}
