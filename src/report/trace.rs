//! The steps of a parse in words.

use std::ops::Range;

use itertools::Itertools;

use super::grid::{self, Grid};
use super::looks;
use crate::engine::grammar::{Span, Symbol, TermId};
use crate::engine::parse::machine::{Action, Step, Trace};
use crate::engine::parse::recover::{Edit, Piece, Script};
use crate::engine::parse::scanner::{Scanned, Token};
use crate::workbench::Analysis;
use crate::workbench::parsing::{Parsed, Recovery};
use crate::workbench::syntax_error::{Wording, excerpt};

/// How many symbols of the stack and of the input one row of a trace shows.
const SHOWN: usize = 12;
const HEADER: [&str; 5] = ["Step", "Stack", "Input", "Action", "Reason"];

/// A token of the input, or a run of characters that no token matches.
pub struct Word {
    pub text: String,
    pub is_stray: bool,
}

#[derive(Clone, Copy)]
pub struct Narrator<'a> {
    pub analysis: &'a Analysis,
    pub text: &'a str,
    pub parsed: &'a Parsed,
    pub trace: &'a Trace,
    pub script: &'a Script,
}

impl Narrator<'_> {
    pub fn piece(&self, step: Step) -> Option<Piece> {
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
        let (tokens, rest) = (
            &self.parsed.scanned.tokens,
            &self.script.pieces[step.piece as usize..],
        );
        let after_last = || {
            self.script
                .pieces
                .last()
                .map_or(0, |piece| piece.token as usize + 1)
        };
        match rest {
            [swapped, kept, ..] if swapped.edit == Edit::Swap && step.action != Action::Match => {
                kept.token.min(swapped.token) as usize
            }
            [piece, ..] => piece.token as usize,
            [] => after_last().min(tokens.len()),
        }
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
            (Action::Stray(_), _) | (Action::Repair, Some(Edit::Skip)) => "skip",
            (Action::Repair, Some(Edit::Pop)) => "pop",
            (Action::Repair, Some(Edit::Insert)) => "insert",
            (Action::Repair, Some(Edit::Delete)) => "delete",
            (Action::Repair, Some(Edit::Replace)) => "replace",
            (Action::Repair, Some(Edit::Swap)) => "swap",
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
            Action::Stray(stray) => {
                let span = self.parsed.scanned.strays[stray as usize];
                let error = self.wording().stray(span);
                (
                    format!("skip {}", excerpt(self.text, span)),
                    [Some(&error.message[..]), error.hint]
                        .into_iter()
                        .flatten()
                        .join("; "),
                )
            }
            Action::Error(Some(fault)) => (
                "error".into(),
                self.wording().fault(self.script, fault as usize).message,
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
        let (symbol, token) = (
            grammar.mention(piece.symbol),
            grammar.mention(self.parsed.scanned.tokens[piece.token as usize].terminal),
        );
        let reason = match piece.edit {
            _ if piece.mistake(grammar).is_some() => {
                "an error production matches this mistake".into()
            }
            Edit::Skip => format!("it is not in the stop set {}", stop_set()),
            Edit::Pop => format!(
                "{token} is in the stop set {} for something further down",
                stop_set()
            ),
            _ if self.parsed.recovery == Recovery::Global => {
                "no fewer edits make the input a sentence".into()
            }
            _ => "of the cheapest repairs here, this lets the parse go furthest".into(),
        };
        let action = match piece.edit {
            Edit::Replace => format!("replace {token} with {symbol}"),
            Edit::Swap => format!("swap {token} forward"),
            _ => format!("{} {symbol}", self.action_name(step)),
        };
        (action, reason)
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

    fn word(&self, span: Span, is_stray: bool) -> Word {
        let quoted = excerpt(self.text, span);
        let text = match (is_stray, &quoted[1..quoted.len() - 1]) {
            (true, _) => format!("!{quoted}"),
            (false, "") => "$".into(),
            (false, bare) => bare.to_owned(),
        };
        Word { text, is_stray }
    }

    /// The input on each side of the parser's place, each from that place outwards.
    pub fn input(&self, step: Step) -> (impl Iterator<Item = Word>, impl Iterator<Item = Word>) {
        let Scanned { tokens, strays, .. } = &self.parsed.scanned;
        let (read, unread) = tokens.split_at(self.next_token(step));
        let (skipped, waiting) = strays.split_at(match step.action {
            Action::Stray(stray) => stray as usize,
            _ => strays.partition_point(|stray| {
                unread
                    .first()
                    .is_none_or(|next| stray.start < next.span.start)
            }),
        });
        let token = |token: &Token| (token.span, false);
        let stray = |span: &Span| (*span, true);
        let before = read
            .iter()
            .rev()
            .map(token)
            .merge_by(skipped.iter().rev().map(stray), |a, b| a > b);
        let after = unread.iter().map(token).merge(waiting.iter().map(stray));
        let word = |(span, is_stray)| self.word(span, is_stray);
        (before.map(word), after.map(word))
    }

    fn remaining(&self, step: Step) -> String {
        let mut words = self.input(step).1.map(|word| word.text);
        let mut shown: Vec<_> = words.by_ref().take(SHOWN).collect();
        shown.extend(words.next().map(|_| "…".into()));
        shown.join(" ")
    }

    fn row(&self, index: usize) -> Vec<String> {
        let (step, (action, reason)) = (self.trace.steps[index], self.describe(index));
        let (stack, input) = (self.stack(step, SHOWN), self.remaining(step));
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
        let last = self.script.pieces[self.trace.look(index)?.last_piece()];
        Some(self.next_token(self.trace.steps[index])..last.token as usize + 1)
    }
}
