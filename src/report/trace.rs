//! The steps of a parse in words.

use std::ops::Range;

use super::grid::{self, Grid};
pub use super::input::Word;
use super::input::{Input, SHOWN, edit_name, repair_reason};
use super::looks;
use crate::engine::grammar::{Symbol, TermId};
use crate::engine::parse::machine::{Action, Step, Trace};
use crate::engine::parse::recover::{Edit, EditOp, Script};
use crate::workbench::Analysis;
use crate::workbench::parsing::{Parsed, PredictiveSteps};
use crate::workbench::syntax_error::Wording;

const HEADER: [&str; 5] = ["Step", "Stack", "Input", "Action", "Reason"];

#[derive(Clone, Copy)]
pub struct Narrator<'a> {
    pub analysis: &'a Analysis,
    pub text: &'a str,
    pub parsed: &'a Parsed,
    pub trace: &'a Trace,
    pub script: &'a Script,
}

impl<'a> Narrator<'a> {
    pub fn new(steps: &'a PredictiveSteps, text: &'a str, parsed: &'a Parsed) -> Self {
        Self {
            analysis: &steps.analysis,
            text,
            parsed,
            trace: &steps.trace,
            script: &steps.script,
        }
    }

    pub fn piece(&self, step: Step) -> Option<EditOp> {
        self.script.pieces.get(step.piece as usize).copied()
    }

    /// The terminal that the parser is looking at.
    pub fn lookahead(&self, step: Step) -> Option<TermId> {
        let piece = self.piece(step)?;
        let is_real = matches!(
            step.action,
            Action::Error(_) | Action::Repair | Action::Stray(_)
        );
        piece.read().filter(|_| !is_real).or(Some(
            self.parsed.scanned.tokens[self.next_token(step)].terminal,
        ))
    }

    /// The index of the first token not yet read.
    pub fn next_token(&self, step: Step) -> usize {
        step.next_token(self.script)
            .min(self.parsed.scanned.tokens.len())
    }

    pub fn top(&self, step: Step) -> Symbol {
        self.trace.stack(step).next().unwrap_or(TermId::END.into())
    }

    /// The name for JSON.
    pub fn action_name(&self, step: Step) -> &'static str {
        match (step.action, self.piece(step).map(|piece| piece.edit)) {
            (Action::Expand(_), _) => "expand",
            (Action::Match, _) => "match",
            (Action::Accept, _) => "accept",
            (Action::Choose, _) => "conflict",
            (Action::Stray(_), _) => "skip",
            (Action::Repair, Some(edit)) => edit_name(edit),
            _ => "error",
        }
    }

    /// What step `index` does, and why.
    pub fn describe(&self, index: usize) -> (String, String) {
        let (step, grammar) = (self.trace.steps[index], &self.analysis.grammar);
        let (top, next) = (self.top(step), self.lookahead(step).unwrap_or(TermId::END));
        let (name, terminal) = (grammar.mention(top), grammar.mention(next));
        match step.action {
            Action::Expand(id) => {
                if let Some(look) = self.trace.look(index) {
                    let reason =
                        looks::reason(&self.wording(), self.script, step.piece as usize, look);
                    return (grammar.show_production(id), reason);
                }
                let body = &grammar[id].body;
                let reason = match self.analysis.sets.begins_with(body, next) {
                    _ if self.trace.picks.binary_search(&index).is_ok() => {
                        format!("picked, for the cell [{name}, {terminal}] has a conflict")
                    }
                    _ if self
                        .analysis
                        .predictor()
                        .is_dangling(grammar[id].head, next) =>
                    {
                        self.analysis.dangling_rule(next)
                    }
                    true if body[0] == next.into() => format!("it begins with {terminal}"),
                    true => format!("{terminal} is in FIRST({})", grammar.show_body(body)),
                    false if body.is_empty() => format!("{terminal} is in FOLLOW({name})"),
                    false => format!("it can be empty, and {terminal} is in FOLLOW({name})"),
                };
                (grammar.show_production(id), reason)
            }
            Action::Match => (format!("match {}", grammar.label(top)), String::new()),
            Action::Accept if self.parsed.is_accepted() => (
                "accept".into(),
                "the stack and the input are both used up".into(),
            ),
            Action::Accept => ("end".into(), "the repaired input is a sentence".into()),
            Action::Choose => (
                "conflict".into(),
                format!("the cell [{name}, {terminal}] holds more than one production"),
            ),
            Action::Stop => (
                "stop".into(),
                self.parsed
                    .errors
                    .last()
                    .filter(|_| !self.parsed.is_cut_short)
                    .map_or("too many errors".into(), |it| it.message.clone()),
            ),
            Action::Stray(stray) => self
                .tokens()
                .describe_stray(&self.wording(), stray as usize),
            Action::Error(Some(fault)) => (
                "error".into(),
                self.wording()
                    .fault(self.script, fault as usize, &self.parsed.written)
                    .message,
            ),
            Action::Error(None) => {
                let cause = if top.terminal().is_some() {
                    format!("expected {name}, found {terminal}")
                } else {
                    format!("the cell [{name}, {terminal}] is empty")
                };
                (
                    if self.trace.picks.len() == self.trace.looks.len() {
                        "error"
                    } else {
                        "dead end"
                    }
                    .into(),
                    cause,
                )
            }
            Action::Repair => self.repair(step),
        }
    }

    fn wording(&self) -> Wording<'_> {
        Wording {
            grammar: &self.analysis.grammar,
            text: self.text,
            tokens: &self.parsed.scanned.tokens,
        }
    }

    fn repair(&self, step: Step) -> (String, String) {
        let (grammar, piece) = (
            &self.analysis.grammar,
            self.script.pieces[step.piece as usize],
        );
        let sets = &self.script.stop_sets;
        let in_force = sets[..sets.partition_point(|set| set.0 <= step.piece as usize)].last();
        let stop_set = || {
            in_force.map_or(String::new(), |set| {
                grammar.lexicon().show_set(set.1.iter(), false)
            })
        };
        let token = grammar.mention(self.parsed.scanned.tokens[piece.token as usize].terminal);
        let reason = match piece.edit {
            Edit::Skip => format!("it is not in the stop set {}", stop_set()),
            Edit::Pop => format!(
                "{token} is in the stop set {} for something further down",
                stop_set()
            ),
            _ => repair_reason(grammar, self.parsed.recovery, piece).into(),
        };
        (self.tokens().describe_edit(grammar, piece), reason)
    }

    /// Bottom first, as textbooks write it; a deep one shows only its top `most` symbols.
    fn stack(&self, step: Step, most: usize) -> String {
        let mut symbols = self
            .trace
            .stack(step)
            .map(|symbol| self.analysis.grammar.label(symbol));
        let mut words: Vec<_> = symbols.by_ref().take(most).collect();
        words.push(
            if symbols.next().is_some() {
                "$ …"
            } else {
                "$"
            }
            .into(),
        );
        words.reverse();
        words.join(" ")
    }

    fn tokens(&self) -> Input<'_> {
        Input {
            text: self.text,
            scanned: &self.parsed.scanned,
        }
    }

    /// The input on each side of the parser's place, each from that place outwards.
    pub fn input(&self, step: Step) -> (impl Iterator<Item = Word>, impl Iterator<Item = Word>) {
        self.tokens().around(self.next_token(step), stray_of(step))
    }

    fn row(&self, index: usize) -> Vec<String> {
        let (step, (action, reason)) = (self.trace.steps[index], self.describe(index));
        let (stack, input) = (
            self.stack(step, SHOWN),
            self.tokens()
                .remaining(self.next_token(step), stray_of(step)),
        );
        vec![(index + 1).to_string(), stack, input, action, reason]
    }

    pub fn grid(&self) -> Grid {
        Grid::new(
            &HEADER,
            (0..self.trace.steps.len()).map(|index| self.row(index)),
        )
    }

    /// The lines of [`Self::grid`], each made as it is needed.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        grid::aligned(|| {
            let rows = (0..self.trace.steps.len()).map(|index| self.row(index));
            [HEADER.map(String::from).to_vec()].into_iter().chain(rows)
        })
    }

    /// For a step that looked further: the indices of the input's tokens that it looked at.
    pub fn looked_at(&self, index: usize) -> Option<Range<usize>> {
        self.trace
            .look(index)
            .map(|_| self.trace.tokens_in_view(index, self.script))
    }
}

fn stray_of(step: Step) -> Option<usize> {
    match step.action {
        Action::Stray(stray) => Some(stray as usize),
        _ => None,
    }
}
