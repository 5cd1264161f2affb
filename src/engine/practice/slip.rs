//! The likely slip behind a member that does not belong.

use super::beliefs::Facts;
use super::question::{Member, Question};
use super::quiz::Quiz;
use crate::engine::analysis::shortest;
use crate::engine::grammar::{NontermId, ProdId, Symbol, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    /// It was read past the symbol at `blocker`, which cannot be empty.
    Past { production: ProdId, blocker: usize },
    /// FOLLOW of the head was passed on, though the symbol at `blocker` comes before the end.
    NotLast { production: ProdId, blocker: usize },
    /// FOLLOW of the symbol at `at` was passed to the head; it goes the other way.
    Backwards { production: ProdId, at: usize },
    /// It is in FOLLOW of the rule where FIRST was asked for, or the reverse.
    OtherSet,
}

impl Slip {
    pub fn production(self) -> Option<ProdId> {
        match self {
            Self::Past { production, .. }
            | Self::NotLast { production, .. }
            | Self::Backwards { production, .. } => Some(production),
            Self::OtherSet => None,
        }
    }
}

pub fn behind(quiz: Quiz, question: &Question, extra: &Member) -> Option<Slip> {
    match (question, extra) {
        (&(Question::Nullable(id) | Question::First(id)), Member::Empty)
        | (Question::Nullables, &Member::Rule(id)) => nearest_to_empty(quiz, id),
        (&Question::First(id), &Member::Terminal(terminal)) => in_first(quiz, id, terminal),
        (&Question::Follow(id), &Member::Terminal(terminal)) => in_follow(quiz, id, terminal),
        (&Question::Predict(production), &Member::Terminal(terminal))
        | (
            &(Question::Cell(_, terminal)
            | Question::Move {
                lookahead: terminal,
                ..
            }),
            &Member::Production(production),
        ) => past(quiz, production, 0, terminal).or(not_last(quiz, production, 0, terminal)),
        _ => None,
    }
}

/// The first symbol from `from` on that cannot be empty.
pub fn blocker(quiz: Quiz, string: &[Symbol], from: usize) -> Option<usize> {
    (from..string.len()).find(|&at| !quiz.sets.vanishes(&string[at..=at]))
}

fn nearest_to_empty(quiz: Quiz, id: NontermId) -> Option<Slip> {
    let body = |id: ProdId| &quiz.grammar[id].body;
    let solid_symbols = |id: &ProdId| {
        let solid = body(*id).iter().filter(|&&it| !quiz.sets.vanishes(&[it]));
        let terminals = body(*id).iter().filter_map(|it| it.terminal());
        (terminals.count(), solid.count())
    };
    let alternatives = quiz.grammar.alternatives(id).iter().copied();
    let production = alternatives.min_by_key(solid_symbols)?;
    let blocker = blocker(quiz, body(production), 0)?;
    Some(Slip::Past {
        production,
        blocker,
    })
}

fn in_first(quiz: Quiz, id: NontermId, terminal: TermId) -> Option<Slip> {
    let mut alternatives = quiz.grammar.alternatives(id).iter();
    let is_in_follow = quiz.sets.follow(id).contains(terminal);
    let found = alternatives.find_map(|&it| past(quiz, it, 0, terminal));
    found.or(is_in_follow.then_some(Slip::OtherSet))
}

fn in_follow(quiz: Quiz, id: NontermId, terminal: TermId) -> Option<Slip> {
    let (Quiz { grammar, sets, .. }, uses) = (quiz, shortest::uses(quiz.grammar));
    let after_uses = || uses.of(id).iter().map(|&(it, at)| (it, at + 1));
    let backwards = |&production: &ProdId| {
        let at = grammar[production].body.len().checked_sub(1)?;
        let last = grammar[production].body[at].nonterminal()?;
        let is_followed = sets.follow(last).contains(terminal);
        is_followed.then_some(Slip::Backwards { production, at })
    };

    (after_uses().find_map(|(it, from)| past(quiz, it, from, terminal)))
        .or_else(|| after_uses().find_map(|(it, from)| not_last(quiz, it, from, terminal)))
        .or_else(|| grammar.alternatives(id).iter().find_map(backwards))
        .or(sets.first(id).contains(terminal).then_some(Slip::OtherSet))
}

fn past(quiz: Quiz, production: ProdId, from: usize, terminal: TermId) -> Option<Slip> {
    let body = &quiz.grammar[production].body;
    let blocker = blocker(quiz, body, from)?;
    let mut later = body[blocker + 1..].iter();
    let comes_later = later.any(|&it| quiz.sets.symbol_begins_with(it, terminal));
    comes_later.then_some(Slip::Past {
        production,
        blocker,
    })
}

fn not_last(quiz: Quiz, production: ProdId, from: usize, terminal: TermId) -> Option<Slip> {
    let (head, body) = (
        quiz.grammar[production].head,
        &quiz.grammar[production].body,
    );
    let blocker = blocker(quiz, body, from)?;
    let follows_head = quiz.sets.follow(head).contains(terminal);
    follows_head.then_some(Slip::NotLast {
        production,
        blocker,
    })
}
