//! Where to look. A hint names no member of the right answer as such.

use super::states;
use crate::engine::analysis::why::{self, Link};
use crate::engine::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::engine::practice::{Fault, FaultKind, Mark, Member, Question, Quiz, slip};

/// The words, and the production that they point at.
pub fn hint(quiz: Quiz, mark: &Mark) -> (String, Option<ProdId>) {
    let grammar = quiz.grammar;
    let Some(fault) = mark.chief_fault() else {
        return ("Nothing is wrong.".into(), None);
    };
    if let Some(cause) = &fault.follows_from {
        let cause = cause.title(grammar);
        return (
            format!("You worked rightly from your {cause}. Mend that first."),
            None,
        );
    }

    let lead = match (&mark.question, fault.kind) {
        (Question::Nullable(_) | Question::Move { .. } | Question::Goto(..), _) => "",
        (_, FaultKind::Missing) => "Something is missing. ",
        (_, FaultKind::Extra) => "Something does not belong. ",
    };
    if let Some(table) = quiz.lr.filter(|_| mark.question.is_bottom_up()) {
        let (advice, production) = states::hint(table, &mark.question, fault);
        return (format!("{lead}{advice}"), production);
    }
    let (advice, production) = match (culprit(quiz, &mark.question, fault), &fault.member) {
        (Some(id), _) => (
            format!("Look at {}.", grammar.show_production(id)),
            Some(id),
        ),
        (None, Member::Unknown(_)) => ("Check it against the grammar's own spelling.".into(), None),
        (None, Member::Rule(_)) if mark.question != Question::Nullables => {
            ("This set has no nonterminals in it.".into(), None)
        }
        (None, _) => (rule_of_thumb(quiz, &mark.question, fault), None),
    };
    (format!("{lead}{advice}"), production)
}

fn culprit(quiz: Quiz, question: &Question, fault: &Fault) -> Option<ProdId> {
    let Quiz { grammar, sets, .. } = quiz;
    let first = |links: Vec<Link>| links.first()?.production();
    match (fault.kind, question, &fault.member) {
        (FaultKind::Extra, _, &Member::Production(id)) | (_, &Question::Predict(id), _) => Some(id),
        (FaultKind::Extra, ..) => slip::behind(quiz, question, &fault.member)?.production(),
        (_, &(Question::Nullable(id) | Question::First(id)), Member::Empty)
        | (_, Question::Nullables, &Member::Rule(id)) => first(why::nullable(grammar, id)),
        (_, &Question::First(id), &Member::Terminal(it)) => {
            first(why::first(grammar, sets, id, it))
        }
        (_, &Question::Follow(id), &Member::Terminal(it)) => {
            first(why::follow(grammar, sets, id, it))
        }
        // Here the production at fault is the answer, so the hint starts at the far end.
        (
            _,
            &(Question::Cell(_, it) | Question::Move { lookahead: it, .. }),
            &Member::Production(id),
        ) => {
            let links = why::cell(grammar, sets, id, it);
            links.last()?.production().filter(|&it| it != id)
        }
        _ => None,
    }
}

fn rule_of_thumb(quiz: Quiz, question: &Question, fault: &Fault) -> String {
    let grammar = quiz.grammar;
    let in_cell = |row: NontermId, column: TermId| {
        let (row, column) = (grammar.label(row), grammar.mention(column));
        format!(
            "Which alternative of {row} can begin with {column}, or be empty with {column} next?"
        )
    };
    match (question, &fault.member) {
        (Question::Follow(_), Member::Empty) => "What kind of thing can FOLLOW hold?".into(),
        (Question::Follow(_), _) if fault.kind == FaultKind::Missing => {
            "What comes after the whole input?".into()
        }
        (&Question::Follow(id), _) => {
            format!("Look at each place where {} is used.", grammar.label(id))
        }
        (&Question::First(id), _) => {
            format!(
                "Look at how each alternative of {} begins.",
                grammar.label(id)
            )
        }
        (Question::FirstOfString(_), _) => {
            "Go on to the next symbol only past one that can be empty.".into()
        }
        (&Question::Cell(row, column), _) => in_cell(row, column),
        (&Question::Move { top, lookahead }, _) => match top {
            Symbol::Nonterm(row) => in_cell(row, lookahead),
            Symbol::Term(_) => "Compare the top of the stack with the next token.".into(),
        },
        _ => "Only a rule that can derive ε is nullable.".into(),
    }
}
