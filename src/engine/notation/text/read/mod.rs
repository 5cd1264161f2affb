//! Stage 3: does to the rules what the dialect says, until [`body`] can parse them.

pub mod actions;
pub mod body;
pub mod characters;
pub mod described;
pub mod empty;
pub mod marks;
pub mod names;
pub mod operators;
pub mod ranges;
mod regex;
pub mod shorthand;
pub mod words;

use super::reader::{Reader, hint};
use super::rule::{Row, Rule, Survey};
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::token::{Kind, Token};
