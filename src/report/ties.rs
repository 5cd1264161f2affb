//! The ties of an input in words.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::engine::grammar::{EPSILON, Grammar, LineIndex};
use crate::engine::parse::tie::{Reading, Tie, Ties};
use crate::workbench::syntax_error::excerpt;

/// So many children are shown on each side of where the trees part.
const NEAR: usize = 6;

pub struct TieNarrator<'a> {
    /// As written.
    pub grammar: &'a Grammar,
    pub text: &'a str,
    pub lines: &'a LineIndex,
}

impl TieNarrator<'_> {
    /// A sentence for each tie, and one if the search was cut short.
    pub fn notes(&self, ties: &Ties) -> Vec<String> {
        let mut notes: Vec<_> = ties
            .found
            .iter()
            .map(|it| format!("the input has more than one tree: {}", self.choice(it)))
            .collect();
        if ties.is_unranked {
            let note = "the input has too many trees to rank them, so this may not be the one that ANTLR gives";
            notes.insert(0, note.into());
        }
        if ties.is_cut_short && notes.is_empty() {
            notes.push(
                "the search for a second tree of the input ran out of work, so there may be one"
                    .into(),
            );
        }
        notes
    }

    /// The place and the two alternatives.
    pub fn choice(&self, tie: &Tie) -> String {
        let [taken, other] = tie.readings.each_ref().map(|it| self.reading(it));
        let choice = if taken == other {
            format!("{taken} can be grouped in two ways")
        } else {
            format!("this one has {taken}, and another has {other}")
        };
        let place = self.lines.position(self.text, tie.place.start);
        format!("at {place} {choice}")
    }

    pub fn json(&self, tie: &Tie) -> Value {
        let place = self.lines.position(self.text, tie.place.start);
        let [taken, other] = tie.readings.each_ref().map(|it| self.reading(it));
        json!({ "line": place.line, "column": place.column, "taken": taken, "other": other })
    }

    fn reading(
        &self,
        Reading {
            head,
            body,
            parting,
            text,
        }: &Reading,
    ) -> String {
        let shown = parting.saturating_sub(NEAR)..body.len().min(parting + NEAR + 1);
        let gap = |is_cut: bool| is_cut.then_some("…".into());
        let symbols = body[shown.clone()].iter().map(|&it| self.grammar.label(it));
        let mut words = gap(shown.start > 0)
            .into_iter()
            .chain(symbols)
            .chain(gap(shown.end < body.len()));
        let words = if body.is_empty() {
            EPSILON.into()
        } else {
            words.join(" ")
        };

        let part = text.zip(body.get(*parting)).map(|(span, &symbol)| {
            format!(
                " with {} for {}",
                excerpt(self.text, span),
                self.grammar.label(symbol)
            )
        });
        format!(
            "{} → {words}{}",
            self.grammar.label(*head),
            part.unwrap_or_default()
        )
    }
}
