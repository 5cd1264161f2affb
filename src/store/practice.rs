//! A student's progress, as a session keeps it.

use serde::{Deserialize, Serialize};

use crate::workbench::worksheet::Topic;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Practice {
    /// The results are hidden.
    pub on: bool,
    /// By name, so that one this release does not know does no harm.
    pub topic: String,
    /// The text that a rewriting task started from.
    pub task: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub answers: Vec<Attempt>,
}

/// The last answer to one question. It is marked afresh whenever the grammar changes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Attempt {
    pub question: String,
    pub typed: String,
    pub help: Help,
}

/// The most that was given away.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Help {
    #[default]
    None,
    Hint,
    Reason,
    Value,
}

impl Help {
    pub fn more(self) -> Self {
        match self {
            Self::None => Self::Hint,
            Self::Hint => Self::Reason,
            Self::Reason | Self::Value => Self::Value,
        }
    }
}

impl Practice {
    pub fn topic(&self) -> Topic {
        Topic::all()
            .find(|it| it.name() == self.topic)
            .unwrap_or_default()
    }

    pub fn attempt(&self, question: &str) -> Option<&Attempt> {
        self.answers.iter().find(|it| it.question == question)
    }

    pub fn record(&mut self, attempt: Attempt) {
        match self
            .answers
            .iter_mut()
            .find(|it| it.question == attempt.question)
        {
            Some(earlier) => *earlier = attempt,
            None => self.answers.push(attempt),
        }
    }

    /// `text` is the grammar as it stands, from which a new rewriting task starts.
    pub fn take_up(&mut self, topic: Topic, text: &str) {
        let is_new_task = self.task.is_none() || self.topic() != topic;
        if matches!(topic, Topic::Rewrite(_)) && is_new_task {
            self.task = Some(text.into());
            self.answers.retain(|it| it.question != topic.name());
        }
        (self.on, self.topic) = (true, topic.name());
    }
}
