//! The ways to parse.

use serde::{Deserialize, Serialize};

use crate::engine::lr::LrMethod;
use crate::engine::notation::Notation;
use crate::engine::transform::{Kind, Rewrite};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    #[default]
    Ll1,
    Lr0,
    Slr,
    Lalr,
    Lr1,
    Cyk,
}

impl Method {
    pub const ALL: [Method; 6] = [
        Self::Ll1,
        Self::Lr0,
        Self::Slr,
        Self::Lalr,
        Self::Lr1,
        Self::Cyk,
    ];

    /// The one that files in this notation are written for.
    pub fn usual_for(notation: Notation) -> Self {
        if notation.is_like_yacc() {
            Self::Lalr
        } else {
            Self::Ll1
        }
    }

    pub fn lr(self) -> Option<LrMethod> {
        LrMethod::ALL.into_iter().find(|&it| Self::from(it) == self)
    }

    /// The rewrites that the method works on. `chosen` are the user's, which are for LL(1).
    pub fn plan(self, chosen: &[Rewrite]) -> Vec<Rewrite> {
        match self {
            Self::Ll1 => chosen.to_vec(),
            Self::Cyk => vec![Kind::Chomsky.into()],
            _ => Vec::new(),
        }
    }

    pub fn name(self) -> &'static str {
        self.lr().map_or(
            if self == Self::Cyk { "cyk" } else { "ll1" },
            LrMethod::name,
        )
    }

    pub fn title(self) -> &'static str {
        self.lr().map_or(
            if self == Self::Cyk { "CYK" } else { "LL(1)" },
            LrMethod::title,
        )
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Ll1 => "Top-down: predict a production from the next token",
            Self::Lr0 => "Bottom-up: reduce whatever comes next",
            Self::Slr => "Bottom-up: reduce on the tokens in FOLLOW",
            Self::Lalr => "Bottom-up, as Yacc and Bison: lookaheads for each state",
            Self::Lr1 => "Bottom-up, canonical: states are split by their lookaheads",
            Self::Cyk => "Any grammar: fill a triangle for its Chomsky form",
        }
    }
}

impl From<LrMethod> for Method {
    fn from(method: LrMethod) -> Self {
        match method {
            LrMethod::Lr0 => Self::Lr0,
            LrMethod::Slr => Self::Slr,
            LrMethod::Lalr => Self::Lalr,
            LrMethod::Lr1 => Self::Lr1,
        }
    }
}
