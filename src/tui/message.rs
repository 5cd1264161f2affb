//! What the panes are told. Every pane hears every message, and takes up those that concern it.

use super::editor::LineColumn;
use crate::engine::grammar::{ProdId, Span};
use crate::engine::lr::StateId;
use crate::engine::transform::Rewrite;
use crate::store::session::GrammarText;

/// A text, and the rewrites that go with it.
#[derive(Clone)]
pub struct Version {
    pub grammar: GrammarText,
    pub plan: Vec<Rewrite>,
}

pub enum Message {
    // What has happened.
    FocusMoved,
    Rewritten,
    /// The screen is now on the rules as written. `is_opening` if the grammar has just been read.
    InOwnRules {
        is_opening: bool,
    },
    /// `is_first` if no parse was on screen before.
    Parsed {
        is_first: bool,
    },
    Stepped,
    /// The parse is back at its start, on another input or grammar.
    StartedOver,
    InputChosen,
    TreeChosen,
    Answered,

    // For the editor.
    GoTo(LineColumn),
    /// Marks the production that a hint names, or none.
    PointAt(Option<Span>),
    /// The way back is remembered.
    Jump(LineColumn),
    /// Puts the text in place of so many characters before the cursor.
    Complete(usize, String),
    SetText(String),
    /// Undoing it also brings back the rewrites and the way that the old text was read.
    SwitchTo(Box<Version>),

    // For the rewrites.
    UsePlan(Vec<Rewrite>),
    AddRewrite(Rewrite),
    ShowProduction(ProdId),

    // For an LR table.
    ShowState(StateId),
    ShowConflicts,

    // For the parser.
    ShowSteps,
    ShowTree,
    ShowInputs,
}
