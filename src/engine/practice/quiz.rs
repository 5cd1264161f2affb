//! Marks answers, and traces each fault to the answer that it follows from.

use rustc_hash::{FxHashMap, FxHashSet};

use super::beliefs::{Beliefs, Facts};
use super::bottom_up;
use super::mark::{Fault, Mark};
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
        let is_filled = |it: &Question| !self.right_answer(it).members.is_empty();
        reading::read_file(&self.vocabulary().with_source(source), text, &is_filled)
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
        self.marks(answers).collect()
    }

    /// The same one at a time, since all the faults together can be as many as rules × terminals.
    pub fn marks(self, answers: &[Answer]) -> impl Iterator<Item = Mark> {
        let wrong = (0..answers.len()).filter(|&at| !self.untraced(&answers[at]).is_right());
        let mut tracer = Tracer {
            quiz: self,
            answers,
            wrong: wrong.collect(),
            causes: FxHashMap::default(),
            budget: Budget::new(TRACING_WORK),
        };
        _ = tracer.trace_all();

        let mut causes = tracer.causes;
        answers.iter().enumerate().map(move |(at, answer)| {
            let mut mark = self.untraced(answer);
            for Cause { fault, answer } in causes.remove(&at).unwrap_or_default() {
                mark.faults[fault].follows_from = Some(answers[answer].question.clone());
            }
            mark
        })
    }

    fn untraced(&self, answer: &Answer) -> Mark {
        Mark::new(answer, &self.right_answer(&answer.question).members)
    }
}

/// A fault of some answer follows from another answer. Both are indices.
struct Cause {
    fault: usize,
    answer: usize,
}

struct Tracer<'a> {
    quiz: Quiz<'a>,
    answers: &'a [Answer],
    wrong: Vec<usize>,
    causes: FxHashMap<usize, Vec<Cause>>,
    budget: Budget,
}

impl Tracer<'_> {
    /// From the answers with a fault of their own outwards, so that blame never goes in a circle.
    fn trace_all(&mut self) -> Result<(), Exhausted> {
        let (all, mut settled, mut pending) = (self.wrong.clone(), Vec::new(), Vec::new());
        for &at in &all {
            if self.is_explained(at, &all)? {
                pending.push(at);
            } else {
                let causes = self.trace(at, all.clone())?;
                self.causes.insert(at, causes);
                settled.push(at);
            }
        }

        while !pending.is_empty() {
            let mut explained = None;
            for &at in &pending {
                if self.is_explained(at, &settled)? {
                    explained = Some(at);
                    break;
                }
            }
            let at = explained.map_or_else(|| self.earliest_in_circle(&pending), Ok)?;
            pending.retain(|&it| it != at);
            let causes = self.trace(at, settled.clone())?;
            self.causes.insert(at, causes);
            settled.insert(settled.partition_point(|&it| it < at), at);
        }
        Ok(())
    }

    /// Each of `pending` could follow from another, so their causes lead into a circle.
    fn earliest_in_circle(&mut self, pending: &[usize]) -> Result<usize, Exhausted> {
        let (mut path, mut at) = (Vec::new(), pending[0]);
        while !path.contains(&at) {
            path.push(at);
            let causes = self.trace(at, self.wrong.clone())?;
            let question = |at: usize| &self.answers[at].question;
            let causes: FxHashSet<_> = causes.iter().map(|it| question(it.answer)).collect();
            let is_cause = |it: &&usize| causes.contains(question(**it));
            at = pending.iter().find(is_cause).copied().unwrap_or(at);
        }
        let circle = path.into_iter().skip_while(|&it| it != at);
        Ok(circle.min().unwrap_or(at))
    }

    fn faults(&mut self, at: usize) -> Result<Vec<Fault>, Exhausted> {
        let faults = self.quiz.untraced(&self.answers[at]).faults;
        self.budget.spend(faults.len())?;
        Ok(faults)
    }

    fn is_explained(&mut self, at: usize, believed: &[usize]) -> Result<bool, Exhausted> {
        if believed.iter().all(|&it| it == at) {
            return Ok(false);
        }
        let implied = self.implied(at, believed)?;
        Ok(self.faults(at)?.iter().all(|it| it.is_in(&implied)))
    }

    fn trace(&mut self, at: usize, mut suspects: Vec<usize>) -> Result<Vec<Cause>, Exhausted> {
        suspects.retain(|&it| self.answers[it].question != self.answers[at].question);
        let mut causes = Vec::new();
        if suspects.is_empty() {
            return Ok(causes);
        }
        let (implied, faults) = (self.implied(at, &suspects)?, self.faults(at)?);
        let mut open: Vec<_> = (0..faults.len())
            .filter(|&it| faults[it].is_in(&implied))
            .collect();

        // The suspects are put right one by one. The cause is the one that takes a fault with it.
        while let Some(answer) = suspects.pop().filter(|_| !open.is_empty()) {
            let implied = self.implied(at, &suspects)?;
            let gone = open.extract_if(.., |it| !faults[*it].is_in(&implied));
            causes.extend(gone.map(|fault| Cause { fault, answer }));
        }
        Ok(causes)
    }

    /// What answer `at` comes to if the wrong answers in `believed` stand, and the others are put
    /// right.
    fn implied(&mut self, at: usize, believed: &[usize]) -> Result<FxHashSet<Member>, Exhausted> {
        let (Quiz { grammar, sets, .. }, asked) = (self.quiz, &self.answers[at].question);
        let mut others = Vec::new();
        for (index, answer) in self.answers.iter().enumerate() {
            if answer.question == *asked {
                continue;
            }
            let is_mended =
                self.wrong.binary_search(&index).is_ok() && believed.binary_search(&index).is_err();
            let held = if is_mended {
                self.quiz.right_answer(&answer.question)
            } else {
                answer.clone()
            };
            self.budget.spend(2 + held.members.len())?;
            others.push(held);
        }

        let beliefs = Beliefs::new(grammar, sets, &others, &mut self.budget)?;
        let from_table = match self.quiz.lr {
            Some(table) => bottom_up::implied(table, asked, &others, &beliefs, &mut self.budget)?,
            None => None,
        };
        let members = from_table.unwrap_or_else(|| beliefs.answer(grammar, asked));
        Ok(members.into_iter().collect())
    }
}
