//! A parser in no particular language: its tokens, its functions and the sets that they pass.

use super::names::Name;
use crate::engine::grammar::TermId;

pub struct Model {
    pub title: String,
    /// By [`TermId`].
    pub tokens: Vec<Token>,
    /// The start rule is first.
    pub functions: Vec<Function>,
    /// The empty one is first.
    pub rests: Vec<Rest>,
    pub mistakes: Vec<Mistake>,
}

pub struct Token {
    pub name: Name,
    /// As a message or a printed tree names it.
    pub description: String,
    /// Its text is not always the same, so it is worth showing.
    pub varies: bool,
}

pub struct Function {
    pub name: Name,
    pub label: String,
    /// The lines of its rule.
    pub comment: Vec<String>,
    pub first: Vec<TermId>,
    pub is_nullable: bool,
    /// It is `A → α A | β A | ε`, and the branches leave out the last `A`.
    pub is_loop: bool,
    /// The alternatives that can begin with a token. On any other token the function reads nothing,
    /// which is what gives a dangling else to the nearest if.
    pub branches: Vec<Branch>,
}

pub struct Branch {
    pub tokens: Vec<TermId>,
    pub calls: Vec<Call>,
}

/// `function` and `rest` are indices into the model.
#[derive(Clone, Copy)]
pub enum Call {
    /// The token that chose the branch.
    Take(TermId),
    Expect {
        token: TermId,
        rest: usize,
    },
    Parse {
        function: usize,
        rest: usize,
    },
    /// A last call that can lead back to its caller, and so must not use the stack.
    ContinueWith {
        function: usize,
    },
}

/// What remains of an alternative after one of its symbols.
pub struct Rest {
    pub name: Name,
    pub first: Vec<TermId>,
    /// What only the symbols further on can begin with. With `first`, it makes the stop set.
    pub later: Vec<TermId>,
    pub is_nullable: bool,
}

pub struct Mistake {
    pub marker: TermId,
    pub message: String,
    /// The real tokens that can come after it.
    pub before: Vec<TermId>,
}

impl Model {
    pub fn has_call(&self, is_wanted: impl Fn(&Call) -> bool) -> bool {
        self.functions
            .iter()
            .flat_map(|it| &it.branches)
            .flat_map(|it| &it.calls)
            .any(is_wanted)
    }
}
