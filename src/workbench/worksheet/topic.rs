//! What can be practised.

use crate::engine::exercise::Kind;
use crate::engine::lr::LrMethod;
use crate::engine::practice::Goal;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Topic {
    #[default]
    Sets,
    Table,
    Moves,
    Items(LrMethod),
    /// The LR table, and so the next move of its parser.
    Actions(LrMethod),
    Rewrite(Goal),
}

impl Topic {
    pub fn all() -> impl Iterator<Item = Self> {
        let bottom_up = LrMethod::ALL
            .into_iter()
            .flat_map(|it| [Self::Items(it), Self::Actions(it)]);
        [Self::Sets, Self::Table, Self::Moves]
            .into_iter()
            .chain(bottom_up)
            .chain(Goal::ALL.map(Self::Rewrite))
    }

    /// As a session keeps it.
    pub fn name(self) -> String {
        match self {
            Self::Sets => "sets".into(),
            Self::Table => "table".into(),
            Self::Moves => "moves".into(),
            Self::Items(method) => format!("{}-items", method.name()),
            Self::Actions(method) => format!("{}-table", method.name()),
            Self::Rewrite(goal) => format!("rewrite-{}", goal.name()),
        }
    }

    pub fn title(self) -> String {
        match self {
            Self::Sets => "FIRST and FOLLOW".into(),
            Self::Table => "The LL(1) table".into(),
            Self::Moves => "The parser's next move".into(),
            Self::Items(method) => format!("The {} items", method.title()),
            Self::Actions(method) => format!("The {} table", method.title()),
            Self::Rewrite(goal) => goal.task().into(),
        }
    }

    /// The one that builds on it.
    pub fn next(self) -> Option<Self> {
        match self {
            Self::Sets => Some(Self::Table),
            Self::Table => Some(Self::Moves),
            Self::Items(method) => Some(Self::Actions(method)),
            Self::Moves | Self::Actions(_) | Self::Rewrite(_) => None,
        }
    }

    /// What an exercise of that kind asks first.
    pub fn of(kind: Kind) -> Self {
        match (kind.goal(), kind.method()) {
            (Some(goal), _) => Self::Rewrite(goal),
            (_, Some(method)) => Self::Items(method),
            _ if kind == Kind::Table => Self::Table,
            _ => Self::Sets,
        }
    }

    /// The kind of exercise to practise it on, if there is one.
    pub fn kind(self) -> Option<Kind> {
        match self {
            Self::Sets => Some(Kind::Sets),
            Self::Table | Self::Moves => Some(Kind::Table),
            Self::Items(method) | Self::Actions(method) => Some(Kind::Lr(method)),
            Self::Rewrite(goal) => Kind::ALL.into_iter().find(|it| it.goal() == Some(goal)),
        }
    }
}
