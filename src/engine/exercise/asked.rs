//! The single questions that an exercise comes to.

use super::kind::Kind;
use crate::engine::grammar::{Rules, Symbol, TermId};
use crate::engine::lr::{LrMethod, StateId};
use crate::engine::practice::{Answer, Question, Quiz};

impl Kind {
    /// A cell that is rightly blank needs no answer.
    pub fn unanswered(self, quiz: Quiz, answers: &[Answer]) -> Vec<Question> {
        let is_given = |question: &Question| {
            answers.iter().any(|it| match it.question {
                Question::Nullable(_) => *question == Question::Nullables,
                _ => it.question == *question,
            })
        };
        let is_blank = |it: &Question| it.is_cell() && quiz.right_answer(it).members.is_empty();
        let mut questions = self.questions(quiz);
        questions.retain(|it| !is_blank(it) && !is_given(it));
        questions
    }

    fn questions(self, quiz: Quiz) -> Vec<Question> {
        let rules = || quiz.grammar.nonterminal_ids();
        let terminals: Vec<TermId> = quiz.grammar.lexicon().ids().collect();
        let mut questions = Vec::new();
        match (self, quiz.lr) {
            (Self::Sets, None) => {
                questions.push(Question::Nullables);
                questions.extend(rules().map(Question::First));
                questions.extend(rules().map(Question::Follow));
            }
            (Self::Table, None) => {
                for row in rules() {
                    questions.extend(terminals.iter().map(|&it| Question::Cell(row, it)));
                }
            }
            (Self::Lr(method), Some(table)) => {
                let states = (0..table.automaton.state_count()).map(StateId::new);
                if method != LrMethod::Slr {
                    questions.extend(states.clone().map(Question::Items));
                }
                for state in states.filter(|_| method != LrMethod::Lr1) {
                    questions.extend(terminals.iter().map(|&it| Question::Action(state, it)));
                    questions.extend(rules().map(|it| Question::Goto(state, Symbol::from(it))));
                }
            }
            _ => {}
        }
        questions
    }
}
