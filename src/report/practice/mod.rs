//! Marks in words. Help comes in three grades, each giving more away: [`hint`], [`reason`], [`value`].

mod hints;
mod judgements;
mod reasons;
mod states;

pub use hints::hint;
use itertools::Itertools;
pub use judgements::judgement;
pub use reasons::{reason, reasons};

use crate::engine::grammar::Grammar;
use crate::engine::practice::{Answer, FaultKind, Mark, Member, Question};
use crate::engine::words::listed;

/// Of a long list of faults, the rest is only counted.
const MEMBERS_NAMED: usize = 12;

/// An answer as it would be typed, without its question.
pub fn value(grammar: &Grammar, answer: &Answer) -> String {
    let mut members = answer.members.iter().map(|it| it.mention(grammar));
    match answer.question {
        Question::Nullable(_) if answer.members.is_empty() => "no".into(),
        Question::Nullable(_) => "yes".into(),
        _ if answer.question.is_cell() && answer.members.is_empty() => "error".into(),
        Question::Cell(..) | Question::Move { .. } => members.join(", "),
        Question::Action(..) | Question::Goto(..) => members.join(" / "),
        Question::Items(_) => format!("{{ {} }}", states::grouped_items(grammar, &answer.members)),
        _ if answer.members.is_empty() => "{ }".into(),
        _ => format!("{{ {} }}", members.join(", ")),
    }
}

/// Right or wrong, and no more.
pub fn verdict(grammar: &Grammar, mark: &Mark) -> String {
    match mark.follows_from() {
        _ if mark.is_right() => "Right.".into(),
        Some(cause) => format!(
            "Wrong, but it only follows from your {}.",
            cause.title(grammar)
        ),
        None => "Wrong.".into(),
    }
}

/// `missing a and b; extra ε`
pub fn faults(grammar: &Grammar, mark: &Mark) -> String {
    if matches!(mark.question, Question::Nullable(_)) {
        return "wrong".into();
    }
    let part = |(kind, word): (FaultKind, &str)| {
        let members: Vec<&Member> = mark.members(kind).collect();
        let names = members.iter().map(|it| it.mention(grammar));
        (!members.is_empty()).then(|| format!("{word} {}", listed(names, MEMBERS_NAMED, "and")))
    };
    let kinds = [(FaultKind::Missing, "missing"), (FaultKind::Extra, "extra")];
    kinds.into_iter().filter_map(part).join("; ")
}
