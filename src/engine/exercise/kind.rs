//! The kinds of exercise, and what each asks.

use crate::engine::grammar::Grammar;
use crate::engine::lr::LrMethod;
use crate::engine::practice::Goal;
use crate::engine::transform::{self, Rewrite};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Sets,
    Table,
    LeftRecursion,
    IndirectLeftRecursion,
    Factoring,
    Ambiguity,
    /// In this class, and not in the one below it.
    Lr(LrMethod),
}

impl Kind {
    pub const ALL: [Kind; 10] = {
        use Kind::*;
        [
            Sets,
            Table,
            LeftRecursion,
            IndirectLeftRecursion,
            Factoring,
            Ambiguity,
            Lr(LrMethod::Lr0),
            Lr(LrMethod::Slr),
            Lr(LrMethod::Lalr),
            Lr(LrMethod::Lr1),
        ]
    };

    pub fn name(self) -> &'static str {
        self.words().0
    }

    pub fn title(self) -> &'static str {
        self.words().1
    }

    #[rustfmt::skip]
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Sets => ("sets", "Nullable, FIRST and FOLLOW"),
            Self::Table => ("table", "The LL(1) table"),
            Self::LeftRecursion => ("left-recursion", "Left recursion"),
            Self::IndirectLeftRecursion => ("indirect-left-recursion", "Indirect left recursion"),
            Self::Factoring => ("factoring", "Left factoring"),
            Self::Ambiguity => ("ambiguity", "Ambiguity"),
            Self::Lr(method) => (method.name(), method.title()),
        }
    }

    /// A sentence a line.
    pub fn question(self) -> &'static [&'static str] {
        match self {
            Self::Sets => &[
                "Say which rules are nullable.",
                "Give FIRST and FOLLOW of every rule.",
            ],
            Self::Table => &["Fill in the LL(1) table."],
            Self::LeftRecursion => &["Remove the left recursion, and keep the language."],
            Self::IndirectLeftRecursion => &[
                "Show how a rule begins with itself by way of another.",
                "Remove all left recursion, and keep the language.",
            ],
            Self::Factoring => &["Left-factor the grammar, and keep the language."],
            Self::Ambiguity => &[
                "Find a sentence that has two trees.",
                "Give an unambiguous grammar for the same language.",
            ],
            Self::Lr(LrMethod::Lr0) => &[
                "Build the LR(0) automaton and its table.",
                "Show that the grammar is LR(0).",
            ],
            Self::Lr(LrMethod::Slr) => &[
                "Show that the grammar is not LR(0).",
                "Build its SLR(1) table.",
            ],
            Self::Lr(LrMethod::Lalr) => &[
                "Show that the grammar is not SLR(1).",
                "Build its LALR(1) automaton and table.",
            ],
            Self::Lr(LrMethod::Lr1) => &[
                "Build the canonical LR(1) automaton.",
                "Show that the grammar is LR(1), but not LALR(1).",
            ],
        }
    }

    /// The rewrites that a teacher would answer with.
    pub fn solution(self, grammar: &Grammar) -> Vec<Rewrite> {
        use transform::Kind::*;
        match self {
            Self::LeftRecursion => vec![LeftRecursion.into()],
            Self::IndirectLeftRecursion => {
                // The helpers come last, and are what should be substituted away.
                let backwards = grammar.nonterminals().iter().rev();
                let removal = Rewrite {
                    arguments: backwards.map(|it| it.name.clone()).collect(),
                    ..LeftRecursion.into()
                };
                vec![removal, Useless.into()]
            }
            Self::Factoring => vec![LeftFactor.into()],
            Self::Ambiguity => vec![Precedence.into()],
            Self::Sets | Self::Table | Self::Lr(_) => Vec::new(),
        }
    }

    pub fn method(self) -> Option<LrMethod> {
        match self {
            Self::Lr(method) => Some(method),
            _ => None,
        }
    }

    /// What the student's own grammar is judged by, if one is asked for.
    pub fn goal(self) -> Option<Goal> {
        match self {
            Self::LeftRecursion | Self::IndirectLeftRecursion => Some(Goal::NoLeftRecursion),
            Self::Factoring => Some(Goal::Factored),
            Self::Ambiguity => Some(Goal::Unambiguous),
            _ => None,
        }
    }
}
