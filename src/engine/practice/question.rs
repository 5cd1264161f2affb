//! What can be asked, and what an answer is made of.

use crate::engine::grammar::{EPSILON, Grammar, NontermId, ProdId, Symbol, TermId, printable};
use crate::engine::lr::{Action, StateId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    /// "Yes" is the set of just ε, and "no" the empty set.
    Nullable(NontermId),
    /// All the rules that are nullable.
    Nullables,
    First(NontermId),
    FirstOfString(Vec<Symbol>),
    Follow(NontermId),
    Predict(ProdId),
    Cell(NontermId, TermId),
    /// Of the predictive parser. In a cell with a conflict, any of its productions is right.
    Move {
        top: Symbol,
        lookahead: TermId,
    },
    Items(StateId),
    /// A cell of an LR table, and so the next move of its parser.
    Action(StateId, TermId),
    Goto(StateId, Symbol),
}

/// Of the augmented grammar. One with several lookaheads is several of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DottedItem {
    pub production: ProdId,
    pub dot: usize,
    pub lookahead: Option<TermId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Member {
    Terminal(TermId),
    Empty,
    Rule(NontermId),
    Production(ProdId),
    Match,
    Accept,
    Error,
    Item(DottedItem),
    /// `None` if the student names no state, and there is none.
    Shift(Option<StateId>),
    Reduce(ProdId),
    State(StateId),
    /// As typed: the grammar has no such symbol or production.
    Unknown(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub question: Question,
    /// In the order typed, and each once.
    pub members: Vec<Member>,
}

impl Question {
    /// Of an LL(1) or an LR table.
    pub fn is_cell(&self) -> bool {
        matches!(self, Self::Cell(..) | Self::Action(..) | Self::Goto(..))
    }

    /// Whether it takes a [`Quiz`](super::Quiz) with an LR table.
    pub fn is_bottom_up(&self) -> bool {
        matches!(self, Self::Items(_) | Self::Action(..) | Self::Goto(..))
    }

    /// As a file of answers writes it. No two questions on a grammar have the same.
    pub fn title(&self, grammar: &Grammar) -> String {
        match self {
            Self::Nullable(id) => format!("nullable({})", grammar.label(*id)),
            Self::Nullables => "nullable".into(),
            Self::First(id) => format!("FIRST({})", grammar.label(*id)),
            Self::FirstOfString(symbols) => format!("FIRST({})", grammar.show_body(symbols)),
            Self::Follow(id) => format!("FOLLOW({})", grammar.label(*id)),
            Self::Predict(id) => format!("PREDICT({})", grammar.show_production(*id)),
            Self::Cell(row, column) => {
                format!("M[{}, {}]", grammar.label(*row), grammar.mention(*column))
            }
            Self::Move { top, lookahead } => {
                let (top, lookahead) = (grammar.mention(*top), grammar.mention(*lookahead));
                format!("move({top}, {lookahead})")
            }
            Self::Items(state) => format!("I{}", state.index()),
            Self::Action(state, it) => {
                format!("ACTION[{}, {}]", state.index(), grammar.mention(*it))
            }
            Self::Goto(state, it) => format!("GOTO[{}, {}]", state.index(), grammar.mention(*it)),
        }
    }
}

impl DottedItem {
    pub fn core(self) -> Self {
        let lookahead = None;
        Self { lookahead, ..self }
    }

    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        grammar[self.production].body.get(self.dot).copied()
    }

    fn show(self, grammar: &Grammar) -> String {
        let production = &grammar[self.production];
        let mut words: Vec<_> = production
            .body
            .iter()
            .map(|&it| grammar.label(it))
            .collect();
        words.insert(self.dot, "·".into());
        let core = format!("{} → {}", grammar.label(production.head), words.join(" "));
        match self.lookahead {
            Some(it) => format!("[{core}, {}]", grammar.mention(it)),
            None => core,
        }
    }
}

impl From<Action> for Member {
    fn from(action: Action) -> Self {
        match action {
            Action::Shift(state) => Self::Shift(Some(state)),
            Action::Reduce(production) => Self::Reduce(production),
            Action::Accept => Self::Accept,
        }
    }
}

impl Member {
    /// The plain name, as JSON has it.
    pub fn name(&self, grammar: &Grammar) -> String {
        match self {
            Self::Terminal(id) => grammar.name(*id).into(),
            Self::Rule(id) => grammar.name(*id).into(),
            Self::Unknown(text) => text.clone(),
            _ => self.mention(grammar),
        }
    }

    /// As it stands in a sentence or a set.
    pub fn mention(&self, grammar: &Grammar) -> String {
        match self {
            Self::Terminal(id) => grammar.mention(*id).into(),
            Self::Empty => EPSILON.into(),
            Self::Rule(id) => grammar.label(*id).into(),
            Self::Production(id) => grammar.show_production(*id),
            Self::Match => "match".into(),
            Self::Accept => "accept".into(),
            Self::Error => "error".into(),
            Self::Item(item) => item.show(grammar),
            Self::Shift(None) => "shift".into(),
            Self::Shift(Some(state)) => format!("shift {}", state.index()),
            Self::Reduce(id) => format!("reduce {}", grammar.show_production(*id)),
            Self::State(state) => state.index().to_string(),
            Self::Unknown(text) => printable(text).into(),
        }
    }

    pub fn item(&self) -> Option<DottedItem> {
        match self {
            Self::Item(item) => Some(*item),
            _ => None,
        }
    }

    pub fn terminal(&self) -> Option<TermId> {
        match self {
            Self::Terminal(id) => Some(*id),
            _ => None,
        }
    }
}

impl Answer {
    pub fn has(&self, member: &Member) -> bool {
        self.members.contains(member)
    }
}
