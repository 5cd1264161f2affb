//! How each answer on a worksheet stands.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::engine::practice::{Answer, Mark, Member};
use crate::store::practice::{Attempt, Help, Practice};
use crate::workbench::worksheet::{Blank, Worksheet};

pub enum Standing {
    Right,
    Wrong(Mark),
    /// Its value was asked for.
    Shown,
    Unreadable(String),
}

#[derive(Default)]
pub struct Marks(FxHashMap<String, (Attempt, Standing)>);

#[derive(Clone, Copy, Default)]
pub struct Tally {
    right: usize,
    shown: usize,
    asked: usize,
    /// Wrong entries in cells that should be empty.
    extra: usize,
}

impl From<Mark> for Standing {
    fn from(mark: Mark) -> Self {
        if mark.is_right() {
            Self::Right
        } else {
            Self::Wrong(mark)
        }
    }
}

impl Marks {
    /// All at once, so that a mistake that only follows from another is called that.
    pub fn new(sheet: &Worksheet, practice: &Practice) -> Self {
        let quiz = sheet.quiz();
        let (mut standings, mut attempts, mut answers) = (Vec::new(), Vec::new(), Vec::new());
        for attempt in &practice.answers {
            let Some(question) = sheet.question(&attempt.question) else {
                continue;
            };
            match quiz.read(question, &attempt.typed) {
                _ if attempt.help == Help::Value => standings.push((attempt, Standing::Shown)),
                // A blank is no belief that other answers could follow from, but help can be asked for it.
                read if attempt.typed.is_empty() => {
                    let right = quiz.right_answer(question);
                    let standing = Standing::from(Mark::new(
                        &read.unwrap_or_else(|_| opposite(&right)),
                        &right.members,
                    ));
                    let is_erased =
                        attempt.help == Help::None && !matches!(standing, Standing::Right);
                    standings.extend((!is_erased).then_some((attempt, standing)));
                }
                Ok(answer) => {
                    attempts.push(attempt);
                    answers.push(answer);
                }
                Err(cause) => standings.push((attempt, Standing::Unreadable(cause))),
            }
        }

        let marked = attempts
            .into_iter()
            .zip(quiz.mark(&answers).into_iter().map(Standing::from));
        let entry = |(attempt, standing): (&Attempt, _)| {
            (attempt.question.clone(), (attempt.clone(), standing))
        };
        Self(standings.into_iter().chain(marked).map(entry).collect())
    }

    pub fn of(&self, blank: &Blank) -> Option<&(Attempt, Standing)> {
        self.0.get(&blank.key)
    }

    pub fn is_settled(&self, blank: &Blank) -> bool {
        matches!(self.of(blank), Some((_, Standing::Right | Standing::Shown)))
    }

    pub fn tally(&self, sheet: &Worksheet) -> Tally {
        let mut tally = Tally::default();
        for blank in sheet.page.rows.iter().flat_map(|row| &row.blanks) {
            tally.asked += usize::from(!blank.is_optional());
            match self.of(blank).map(|it| &it.1) {
                Some(Standing::Wrong(_) | Standing::Unreadable(_)) if blank.is_optional() => {
                    tally.extra += 1;
                }
                _ if blank.is_optional() => {}
                Some(Standing::Right) => tally.right += 1,
                Some(Standing::Shown) => tally.shown += 1,
                _ => {}
            }
        }
        tally
    }
}

/// An answer that is surely wrong, for a question that has no empty answer.
fn opposite(right: &Answer) -> Answer {
    let members = if right.members.is_empty() {
        vec![Member::Empty]
    } else {
        Vec::new()
    };
    Answer {
        question: right.question.clone(),
        members,
    }
}

impl Tally {
    pub fn is_done(self) -> bool {
        self.right + self.shown == self.asked && self.extra == 0
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} of {} right", self.right, self.asked)?;
        for (count, words) in [(self.shown, "shown"), (self.extra, "too many")] {
            if count > 0 {
                write!(out, ", {count} {words}")?;
            }
        }
        Ok(())
    }
}
