//! Answers that give another answer for their value.

use rustc_hash::FxHashMap;

use super::{Reader, past_limit};
use crate::engine::grammar::Diagnostic;
use crate::engine::limits;
use crate::engine::practice::question::{Answer, Question};
use crate::engine::practice::reading::{questions, values};
use crate::engine::sort::StableSort;

/// An answer whose value is another answer: `FOLLOW(A) = FOLLOW(B)`.
pub struct Reference {
    pub at: usize,
    to: Question,
}

impl Reader<'_> {
    /// A reference is left without members until the whole file is read.
    pub(super) fn answer(&mut self, question: Question, value: &str) -> Result<Answer, String> {
        let is_set = matches!(
            question,
            Question::First(_)
                | Question::FirstOfString(_)
                | Question::Follow(_)
                | Question::Predict(_)
        );
        let Some(to) = questions::referred_to(self.vocabulary, value).filter(|_| is_set) else {
            return values::answer(self.vocabulary, &question, value);
        };
        let (at, members) = (self.file.answers.len(), Vec::new());
        self.references.push(Reference { at, to: to? });
        Ok(Answer { question, members })
    }

    /// Each gets the student's own value, since the right one would give the answer away.
    pub(super) fn resolve_references(&mut self) {
        let mut waiting: FxHashMap<Question, Vec<usize>> = FxHashMap::default();
        let mut is_open = vec![false; self.file.answers.len()];
        for Reference { at, to } in &self.references {
            waiting.entry(to.clone()).or_default().push(*at);
            is_open[*at] = true;
        }

        let answers = &mut self.file.answers;
        let mut known: Vec<_> = (0..answers.len()).filter(|&at| !is_open[at]).collect();
        while let Some(source) = known.pop() {
            for at in waiting
                .remove(&answers[source].question)
                .unwrap_or_default()
            {
                self.size.members += answers[source].members.len();
                if self.size.members > limits::ANSWER_MEMBERS {
                    break;
                }
                answers[at].members = answers[source].members.clone();
                is_open[at] = false;
                known.push(at);
            }
        }

        let references = std::mem::take(&mut self.references).into_iter().rev();
        for Reference { at, to } in references.filter(|it| is_open[it.at]) {
            self.file.answers.remove(at);
            let place = self.file.places.remove(at);
            let title = to.title(self.vocabulary.grammar);
            let message = if self.size.members > limits::ANSWER_MEMBERS {
                past_limit(limits::ANSWER_MEMBERS, "members")
            } else {
                format!("write out the members, here or in an answer for {title}")
            };
            self.refuse(&self.text[place.range()], message, None);
        }
        let start = |it: &Diagnostic| it.span.map(|span| span.start);
        self.file.unreadable.stable_sort_by_key(start);
    }
}
