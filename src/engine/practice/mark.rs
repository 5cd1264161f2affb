//! How an answer differs from the right one.

use rustc_hash::FxHashSet;

use super::question::{Answer, Member, Question};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Missing,
    Extra,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub member: Member,
    pub follows_from: Option<Question>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub question: Question,
    pub faults: Vec<Fault>,
}

impl Fault {
    /// Whether these members are wrong in the same way.
    pub fn is_in(&self, members: &FxHashSet<Member>) -> bool {
        members.contains(&self.member) == (self.kind == FaultKind::Extra)
    }
}

impl Mark {
    pub fn new(answer: &Answer, right: &[Member]) -> Self {
        let is_a_choice = matches!(answer.question, Question::Move { .. });
        let mut extra: FxHashSet<_> = answer.members.iter().collect();
        let mut missing: Vec<_> = right.iter().filter(|it| !extra.contains(it)).collect();
        if is_a_choice && missing.len() < right.len() {
            missing.clear();
        }
        for member in right {
            extra.remove(member);
        }
        let extra = answer.members.iter().filter(|it| extra.contains(it));

        let faults = (missing.into_iter().map(|it| (FaultKind::Missing, it)))
            .chain(extra.map(|it| (FaultKind::Extra, it)))
            .map(|(kind, member)| Fault {
                kind,
                member: member.clone(),
                follows_from: None,
            });
        Self {
            question: answer.question.clone(),
            faults: faults.collect(),
        }
    }

    pub fn is_right(&self) -> bool {
        self.faults.is_empty()
    }

    pub fn members(&self, kind: FaultKind) -> impl Iterator<Item = &Member> {
        let faults = self.faults.iter().filter(move |it| it.kind == kind);
        faults.map(|it| &it.member)
    }

    /// An answer to mend first, if this one has no fault of its own.
    pub fn follows_from(&self) -> Option<&Question> {
        self.chief_fault()?.follows_from.as_ref()
    }

    /// The one to help with: a fault of its own before one that only follows.
    pub fn chief_fault(&self) -> Option<&Fault> {
        self.faults
            .iter()
            .min_by_key(|it| it.follows_from.is_some())
    }
}
