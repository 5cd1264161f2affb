//! A result with its values left blank, for a student to fill in.

mod bottom_up;
mod top_down;
mod topic;

use std::sync::Arc;

use rustc_hash::FxHashMap;
pub use topic::Topic;

use super::bottom_up::BottomUp;
use super::{Analysis, Document, Transformed};
use crate::engine::budget::Monitor;
use crate::engine::exercise::Exercise;
use crate::engine::grammar::Rules;
use crate::engine::practice::{Answer, Goal, Question, Quiz};
use crate::engine::transform::{Kind, Rewrite};

/// Rules, terminals, states or steps. Nobody fills in more by hand.
pub const MOST_LINES: usize = 150;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Unfit {
    #[error("this grammar has more than {MOST_LINES} {0}, which is too many to fill in")]
    TooLarge(&'static str),
    #[error("the table must settle every move, and this grammar is not LL(1)")]
    NotPredictive,
    #[error("{0}")]
    NoTable(String),
}

pub struct Blank {
    /// No other has it, on any worksheet of the grammar.
    pub key: String,
    pub right: Answer,
}

pub struct Row {
    /// What stands before its blanks.
    pub given: Vec<String>,
    pub blanks: Vec<Blank>,
}

#[derive(Default)]
pub struct Page {
    pub given_titles: Vec<String>,
    pub titles: Vec<String>,
    /// At least one.
    pub rows: Vec<Row>,
}

pub struct Worksheet {
    pub topic: Topic,
    pub page: Page,
    analysis: Arc<Analysis>,
    bottom_up: Option<Arc<BottomUp>>,
    /// By key. Those of earlier topics too, for a mistake here can follow from one there.
    questions: FxHashMap<String, Question>,
}

impl Blank {
    pub fn is_set(&self) -> bool {
        matches!(
            self.right.question,
            Question::First(_) | Question::Follow(_) | Question::Items(_)
        )
    }

    /// A cell of a table that is rightly left empty.
    pub fn is_optional(&self) -> bool {
        self.right.question.is_cell() && self.right.members.is_empty()
    }
}

impl Worksheet {
    /// `input` is what the parser's moves are asked for, if it is a row of tokens.
    pub fn new(
        document: &Document,
        topic: Topic,
        input: &str,
        monitor: &Monitor,
    ) -> Result<Self, Unfit> {
        let analysis = document.original.clone();
        check_size(analysis.grammar.nonterminal_count(), "rules")?;
        check_size(analysis.columns().len(), "terminals")?;

        let mut bottom_up = None;
        let mut pages = match topic {
            Topic::Sets | Topic::Rewrite(_) => vec![top_down::sets(&analysis)],
            Topic::Table => vec![top_down::sets(&analysis), top_down::table(&analysis)],
            Topic::Moves => vec![
                top_down::sets(&analysis),
                top_down::table(&analysis),
                top_down::moves(document, input, monitor)?,
            ],
            Topic::Items(method) | Topic::Actions(method) => {
                let tables = analysis
                    .bottom_up(method, monitor)
                    .map_err(|error| Unfit::NoTable(error.to_string()))?;
                check_size(tables.table.automaton.state_count(), "states")?;
                let mut pages = vec![bottom_up::items(&tables)];
                pages.extend(
                    (topic == Topic::Actions(method))
                        .then(|| bottom_up::actions(&tables, &analysis)),
                );
                bottom_up = Some(tables);
                pages
            }
        };

        let blanks = pages
            .iter()
            .flat_map(|page| &page.rows)
            .flat_map(|row| &row.blanks);
        let questions = blanks
            .map(|it| (it.key.clone(), it.right.question.clone()))
            .collect();
        Ok(Self {
            topic,
            page: pages.pop().unwrap_or_default(),
            analysis,
            bottom_up,
            questions,
        })
    }

    pub fn quiz(&self) -> Quiz<'_> {
        self.bottom_up
            .as_ref()
            .map_or_else(|| self.analysis.quiz(), |it| it.quiz())
    }

    /// `None` for the key of another grammar's blank, or of another method's.
    pub fn question(&self, key: &str) -> Option<&Question> {
        self.questions.get(key)
    }
}

fn check_size(count: usize, things: &'static str) -> Result<(), Unfit> {
    if count > MOST_LINES {
        Err(Unfit::TooLarge(things))
    } else {
        Ok(())
    }
}

/// `lead` tells it from the same question in another place.
fn blank(quiz: Quiz, lead: &str, question: Question) -> Blank {
    Blank {
        key: format!("{lead}{}", question.title(quiz.grammar)),
        right: quiz.right_answer(&question),
    }
}

impl Document {
    /// One way to do a rewriting task on this grammar, whose text is `text`.
    pub fn model_solution(&self, text: &str, goal: Goal, monitor: &Monitor) -> Arc<Transformed> {
        let stated = Exercise::stated_in(text).filter(|it| it.0.goal() == Some(goal));
        let by_goal = || -> Vec<Rewrite> {
            let kind = match goal {
                Goal::Ll1 | Goal::Unambiguous => Kind::Ll1,
                Goal::NoLeftRecursion => Kind::LeftRecursion,
                Goal::Factored => Kind::LeftFactor,
                Goal::NoEpsilon => Kind::Epsilon,
                Goal::NoUnit => Kind::Unit,
                Goal::NoUseless => Kind::Useless,
                Goal::Chomsky => Kind::Chomsky,
                Goal::Greibach => Kind::Greibach,
            };
            vec![kind.into()]
        };
        self.transform(
            &stated.map_or_else(by_goal, |it| it.0.solution(&self.original.grammar)),
            monitor,
        )
    }
}
