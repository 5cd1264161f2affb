//! Marks answers, and traces each fault to the answer that it follows from.

use super::beliefs::{Beliefs, Facts};
use super::bottom_up;
use super::mark::Mark;
use super::question::{Answer, Member, Question};
use super::reading::{self, AnswerFile, Vocabulary};
use crate::engine::analysis::sets::Sets;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::Grammar;
use crate::engine::lr::Table;

/// Far more than a course's grammar needs. Past it, a fault is just not traced.
const TRACING_WORK: u64 = 20_000_000;

#[derive(Clone, Copy)]
pub struct Quiz<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    /// For questions about states. With it, the grammar is the augmented one.
    pub lr: Option<&'a Table>,
}

impl<'a> Quiz<'a> {
    pub fn of_table(table: &'a Table) -> Self {
        Self {
            grammar: &table.rules().grammar,
            sets: &table.rules().sets,
            lr: Some(table),
        }
    }

    fn vocabulary(&self) -> Vocabulary<'a> {
        Vocabulary::new(self.grammar, self.lr)
    }

    /// `source` is the grammar's own text, whose spelling of ε the answers may share.
    pub fn read_file(&self, text: &str, source: &str) -> AnswerFile {
        reading::read_file(&self.vocabulary().with_source(source), text)
    }

    pub fn right_answer(&self, question: &Question) -> Answer {
        let from_table = self.lr.and_then(|it| bottom_up::right_answer(it, question));
        Answer {
            question: question.clone(),
            members: from_table.unwrap_or_else(|| self.sets.answer(self.grammar, question)),
        }
    }

    /// `typed` is only the value: what follows the `=` in a file.
    pub fn read(&self, question: &Question, typed: &str) -> Result<Answer, String> {
        reading::answer(&self.vocabulary(), question, typed)
    }

    /// One mark an answer. Where faults could follow from each other, the earlier is the cause.
    pub fn mark(&self, answers: &[Answer]) -> Vec<Mark> {
        let mark = |it: &Answer| Mark::new(it, &self.right_answer(&it.question).members);
        let mut marks: Vec<_> = answers.iter().map(mark).collect();
        let wrong = (0..marks.len()).filter(|&at| !marks[at].is_right());
        let mut tracer = Tracer {
            quiz: *self,
            answers,
            wrong: wrong.collect(),
            budget: Budget::new(TRACING_WORK),
        };
        _ = tracer.trace_all(&mut marks);
        marks
    }
}

struct Tracer<'a> {
    quiz: Quiz<'a>,
    answers: &'a [Answer],
    wrong: Vec<usize>,
    budget: Budget,
}

impl Tracer<'_> {
    /// From the answers with a fault of their own outwards, so that blame never goes in a circle.
    fn trace_all(&mut self, marks: &mut [Mark]) -> Result<(), Exhausted> {
        let (all, mut settled, mut pending) = (self.wrong.clone(), Vec::new(), Vec::new());
        for &at in &all {
            if self.is_explained(&marks[at], at, &all)? {
                pending.push(at);
            } else {
                self.trace(at, &mut marks[at], all.clone())?;
                settled.push(at);
            }
        }

        while !pending.is_empty() {
            let mut explained = None;
            for &at in &pending {
                if self.is_explained(&marks[at], at, &settled)? {
                    explained = Some(at);
                    break;
                }
            }
            let at = explained.map_or_else(|| self.earliest_in_circle(&pending, marks), Ok)?;
            pending.retain(|&it| it != at);
            self.trace(at, &mut marks[at], settled.clone())?;
            settled.insert(settled.partition_point(|&it| it < at), at);
        }
        Ok(())
    }

    /// Each of `pending` could follow from another, so their causes lead into a circle.
    fn earliest_in_circle(
        &mut self,
        pending: &[usize],
        marks: &[Mark],
    ) -> Result<usize, Exhausted> {
        let (mut path, mut at) = (Vec::new(), pending[0]);
        while !path.contains(&at) {
            path.push(at);
            let mut mark = marks[at].clone();
            self.trace(at, &mut mark, self.wrong.clone())?;
            let is_cause = |it: &&usize| {
                let question = Some(&self.answers[**it].question);
                mark.faults
                    .iter()
                    .any(|fault| fault.follows_from.as_ref() == question)
            };
            at = pending.iter().find(is_cause).copied().unwrap_or(at);
        }
        let circle = path.into_iter().skip_while(|&it| it != at);
        Ok(circle.min().unwrap_or(at))
    }

    fn is_explained(
        &mut self,
        mark: &Mark,
        at: usize,
        believed: &[usize],
    ) -> Result<bool, Exhausted> {
        if believed.iter().all(|&it| it == at) {
            return Ok(false);
        }
        let implied = self.implied(at, believed)?;
        Ok(mark.faults.iter().all(|it| it.is_in(&implied)))
    }

    fn trace(
        &mut self,
        at: usize,
        mark: &mut Mark,
        mut suspects: Vec<usize>,
    ) -> Result<(), Exhausted> {
        suspects.retain(|&it| self.answers[it].question != mark.question);
        if suspects.is_empty() {
            return Ok(());
        }
        let implied = self.implied(at, &suspects)?;
        let mut open: Vec<_> = (mark.faults.iter_mut())
            .filter(|it| it.is_in(&implied))
            .collect();

        // The suspects are put right one by one. The cause is the one that takes a fault with it.
        while let Some(suspect) = suspects.pop().filter(|_| !open.is_empty()) {
            let implied = self.implied(at, &suspects)?;
            open.retain_mut(|fault| {
                let remains = fault.is_in(&implied);
                if !remains {
                    fault.follows_from = Some(self.answers[suspect].question.clone());
                }
                remains
            });
        }
        Ok(())
    }

    /// What answer `at` comes to if the wrong answers in `believed` stand, and the others are put
    /// right.
    fn implied(&mut self, at: usize, believed: &[usize]) -> Result<Vec<Member>, Exhausted> {
        let (Quiz { grammar, sets, .. }, asked) = (self.quiz, &self.answers[at].question);
        self.budget.spend(self.answers.len())?;
        let held = |(index, answer): (usize, &Answer)| {
            let is_mended =
                self.wrong.binary_search(&index).is_ok() && believed.binary_search(&index).is_err();
            if is_mended {
                self.quiz.right_answer(&answer.question)
            } else {
                answer.clone()
            }
        };
        let others = self.answers.iter().enumerate();
        let others = others.filter(|it| it.1.question != *asked);
        let others: Vec<_> = others.map(held).collect();

        let beliefs = Beliefs::new(grammar, sets, others.iter(), &mut self.budget)?;
        let from_table = match self.quiz.lr {
            Some(table) => bottom_up::implied(table, asked, &others, &beliefs, &mut self.budget)?,
            None => None,
        };
        Ok(from_table.unwrap_or_else(|| beliefs.answer(grammar, asked)))
    }
}
