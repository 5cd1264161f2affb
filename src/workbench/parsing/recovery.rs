//! The modes of error recovery.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Recovery {
    None,
    Panic,
    #[default]
    Phrase,
    Global,
}

impl Recovery {
    pub const ALL: [Recovery; 4] = [
        Recovery::None,
        Recovery::Panic,
        Recovery::Phrase,
        Recovery::Global,
    ];

    pub fn name(self) -> &'static str {
        ["none", "panic", "phrase", "global"][self as usize]
    }

    pub fn help(self) -> &'static str {
        match self {
            Recovery::None => "Stop at the first error",
            Recovery::Panic => "Skip to a token that something still expected can begin with",
            Recovery::Phrase => {
                "Make the small edit near the error that lets the parse go furthest"
            }
            Recovery::Global => "Make the fewest edits that turn the whole input into a sentence",
        }
    }

    /// What it does, to follow its name in a sentence.
    pub fn manner(self) -> &'static str {
        match self {
            Recovery::None => "stops",
            Recovery::Panic => "skips ahead",
            Recovery::Phrase => "makes a small edit near each error",
            Recovery::Global => "makes the fewest edits in all",
        }
    }
}
