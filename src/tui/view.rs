//! The names of the panes, and lists that the user cycles through.

use super::action::Scope;

/// A short list of things with names, such as a pane's tabs.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &'static [(Self, &'static str)];

    fn index(self) -> usize {
        Self::ALL.iter().position(|it| it.0 == self).unwrap_or(0)
    }

    fn name(self) -> &'static str {
        Self::ALL[self.index()].1
    }

    fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .find(|it| it.1.eq_ignore_ascii_case(name))
            .map(|it| it.0)
    }

    /// `to` gives the new index from this one, and may go round the ends.
    fn changed(self, to: &dyn Fn(isize) -> isize) -> Self {
        Self::ALL[0].0.cycled(to(self.index() as isize))
    }

    fn cycled(self, by: isize) -> Self {
        Self::ALL[(self.index() as isize + by).rem_euclid(Self::ALL.len() as isize) as usize].0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PaneId {
    #[default]
    Grammar,
    Transformed,
    Analysis,
    Parser,
    Practice,
}

impl Choice for PaneId {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Grammar, "Grammar"),
        (Self::Transformed, "Transformed"),
        (Self::Analysis, "Analysis"),
        (Self::Parser, "Parser"),
        (Self::Practice, "Practice"),
    ];
}

impl PaneId {
    /// While the user practises, the panes of results are hidden.
    pub fn in_use(is_practising: bool) -> &'static [Self] {
        if is_practising {
            &[Self::Grammar, Self::Practice]
        } else {
            &[
                Self::Grammar,
                Self::Transformed,
                Self::Analysis,
                Self::Parser,
            ]
        }
    }

    /// The actions that are this pane's own.
    pub fn scope(self) -> Scope {
        match self {
            Self::Grammar => Scope::Names,
            Self::Transformed => Scope::Transformed,
            Self::Analysis => Scope::Analysis,
            Self::Parser => Scope::Parser,
            Self::Practice => Scope::Practice,
        }
    }

    pub fn owning(scope: Scope) -> Option<Self> {
        Self::ALL
            .iter()
            .map(|it| it.0)
            .find(|pane| pane.scope() == scope)
    }
}
