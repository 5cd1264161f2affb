//! Phrase-level recovery: try each small edit at the error and just before it, and take the one
//! after which the parse goes furthest (after Burke and Fisher). Of edits that go equally far, take
//! the likeliest.
//!
//! Generated parsers carry the same search, as the `repair.*` templates.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::likelihood::Trigrams;
use super::{Edit, EditOp, Repair, RepairResult, Stuck, completion};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::TermId;
use crate::engine::parse::Recognizer;
use crate::engine::sort::StableSort;

/// How many tokens before the error an edit may lie.
pub const BACKUP: usize = 4;
/// The same for an insertion or a deletion, where no nearer edit goes all the way. A missing opener
/// shows only at its closer.
pub const FAR_BACKUP: usize = 50;
/// All edits are tried this far; only the best few run on.
pub const FIRST_HEAT: usize = 8;
pub const FINALISTS: usize = 24;
pub const HORIZON: usize = 1000;
/// An edit must let this many tokens through to count as a repair.
pub const CONVINCING: usize = 3;
/// The most insertions and deletions in a repair of several.
pub const LONGEST: usize = 12;
const ACCEPTED: usize = usize::MAX;

/// `prior_counts` are those of the grammar as written.
pub fn patch<R: Recognizer>(
    recognizer: &mut R,
    stuck: &Stuck,
    prior_counts: &[u32],
    budget: &mut Budget,
) -> RepairResult {
    let read_at_error = recognizer.tokens_read();
    let mut trial = Trial {
        recognizer,
        stuck,
        read_at_error,
        intact_to: stuck.at,
        budget,
    };
    let reach = |edit: &Option<(usize, Repair)>| edit.as_ref().map_or(0, |it| it.0);
    let mut single = trial.best_single_edit(0..=BACKUP, prior_counts)?;
    if reach(&single) < stuck.at + HORIZON {
        let far = trial.best_single_edit(BACKUP + 1..=FAR_BACKUP, prior_counts)?;
        if reach(&far) > reach(&single).max(stuck.at + FIRST_HEAT) {
            single = far;
        }
    }
    let chosen = match single {
        Some((reach, patch))
            if reach >= patch.tokens.end.max(stuck.at).saturating_add(CONVINCING) =>
        {
            Some(patch)
        }
        _ => trial.several_edits()?.or(single.map(|it| it.1)),
    };
    // Where nothing helps, ever more is dropped at once, so a long stretch of nonsense ends soon.
    let is_at_end = stuck.tokens[stuck.at].terminal == TermId::END;
    let dropped = (stuck.spent / 2)
        .min(stuck.tokens.len() - 1 - stuck.at)
        .max(1);
    let chosen = chosen.or_else(|| (!is_at_end).then(|| trial.replacing(stuck.at, dropped, &[])));
    if let Some(patch) = &chosen {
        trial.apply(patch);
    }
    Ok(chosen)
}

struct Trial<'a, R> {
    recognizer: &'a mut R,
    stuck: &'a Stuck<'a>,
    read_at_error: usize,
    /// The recognizer holds the real tokens up to this one; after that, an earlier trial's.
    intact_to: usize,
    budget: &'a mut Budget,
}

impl<R: Recognizer> Trial<'_, R> {
    fn rewind(&mut self, to: usize) {
        let common = to.min(self.intact_to);
        self.recognizer
            .truncate(self.read_at_error - (self.stuck.at - common));
        for token in &self.stuck.tokens[common..to] {
            self.recognizer.push(token.terminal);
        }
        self.intact_to = to;
    }

    fn apply(&mut self, patch: &Repair) -> bool {
        self.rewind(patch.tokens.start);
        patch
            .pieces
            .iter()
            .filter_map(|piece| piece.read())
            .all(|terminal| self.recognizer.push(terminal))
    }

    /// The index of the first token that does not fit after the patch.
    fn reach(&mut self, patch: &Repair, horizon: usize) -> Result<usize, Exhausted> {
        let mut reach = 0;
        if self.apply(patch) {
            let ahead = self
                .stuck
                .tokens
                .iter()
                .take(self.stuck.at + horizon)
                .skip(patch.tokens.end);
            reach = patch.tokens.end
                + ahead
                    .take_while(|token| self.recognizer.push(token.terminal))
                    .count();
        }
        self.budget.spend(self.recognizer.take_work())?;
        Ok(if reach == self.stuck.tokens.len() {
            ACCEPTED
        } else {
            reach
        })
    }

    fn replacing(&self, at: usize, deleted: usize, inserted: &[TermId]) -> Repair {
        let deletions = (at..at + deleted)
            .map(|at| EditOp::new(Edit::Delete, self.stuck.tokens[at].terminal, at));
        let insertions = inserted
            .iter()
            .map(|&terminal| EditOp::new(Edit::Insert, terminal, at + deleted));
        Repair {
            tokens: at..at + deleted,
            pieces: deletions.chain(insertions).collect(),
            stop_set: None,
        }
    }

    fn single_edits(&mut self, at: usize) -> Vec<Repair> {
        self.rewind(at);
        let is_real = |&terminal: &TermId| {
            terminal != TermId::END && self.stuck.lexicon[terminal].mistake().is_none()
        };
        let fitting: Vec<_> = self.recognizer.expected().iter().filter(is_real).collect();
        let token = |at: usize| {
            self.stuck
                .tokens
                .get(at)
                .map(|it| it.terminal)
                .filter(is_real)
        };
        let patch = |count: usize, pieces| Repair {
            tokens: at..at + count,
            pieces,
            stop_set: None,
        };
        let mut edits: Vec<_> = fitting
            .iter()
            .map(|&terminal| self.replacing(at, 0, &[terminal]))
            .collect();
        if let Some(here) = token(at) {
            edits.push(self.replacing(at, 1, &[]));
            if at + BACKUP < self.stuck.at {
                return edits;
            }
            let swap = |next| {
                patch(
                    2,
                    vec![
                        EditOp::new(Edit::Swap, next, at + 1),
                        EditOp::new(Edit::Keep, here, at),
                    ],
                )
            };
            edits.extend(token(at + 1).map(swap));
            edits.extend(
                fitting
                    .iter()
                    .map(|&terminal| patch(1, vec![EditOp::new(Edit::Replace, terminal, at)])),
            );
        }
        edits
    }

    /// Of those that lie so many tokens before the error, with its reach.
    fn best_single_edit(
        &mut self,
        distances: RangeInclusive<usize>,
        prior_counts: &[u32],
    ) -> Result<Option<(usize, Repair)>, Exhausted> {
        let (at, mut edits) = (self.stuck.at, Vec::new());
        let Some(room) = at
            .checked_sub(self.stuck.floor)
            .filter(|it| it >= distances.start())
        else {
            return Ok(None);
        };
        let farthest = room.min(*distances.end());
        let trigrams = Trigrams::around(self.stuck.tokens, at - farthest, at, prior_counts);
        for distance in *distances.start()..=farthest {
            let from = at - distance;
            for patch in self.single_edits(from) {
                let reach = self.reach(&patch, FIRST_HEAT)?;
                if reach > at.max(patch.tokens.end) {
                    let meant = Vec::from_iter(patch.pieces.iter().filter_map(|it| it.read()));
                    let odds = trigrams.odds(from, &meant, patch.tokens.end);
                    // Most mistakes show at once.
                    edits.push((reach, odds / (distance + 1) as f64, patch));
                }
            }
        }
        edits.stable_sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
        edits.truncate(FINALISTS);
        for (reach, _, patch) in &mut edits {
            *reach = self.reach(patch, HORIZON)?;
            if *reach >= at + HORIZON {
                break;
            }
        }
        let best = edits.into_iter().min_by_key(|edit| Reverse(edit.0));
        Ok(best.map(|(reach, _, patch)| (reach, patch)))
    }

    /// Deletes some tokens and inserts the start of the shortest way to finish.
    fn several_edits(&mut self) -> RepairResult {
        let at = self.stuck.at;
        self.rewind(at);
        let Some(completion) =
            completion::first_shortest(self.recognizer, self.stuck.lexicon, LONGEST)
        else {
            return Ok(None);
        };
        if self.stuck.tokens[at].terminal == TermId::END {
            return Ok(Some(self.replacing(at, 0, &completion)));
        }
        for cost in 2..=LONGEST {
            let mut best: Option<(usize, Repair)> = None;
            for deleted in
                cost.saturating_sub(completion.len())..=cost.min(self.stuck.tokens.len() - 1 - at)
            {
                let patch = self.replacing(at, deleted, &completion[..cost - deleted]);
                let reach = self.reach(&patch, HORIZON)?;
                if reach >= at + deleted + CONVINCING
                    && best.as_ref().is_none_or(|best| reach > best.0)
                {
                    best = Some((reach, patch));
                }
            }
            if let Some((_, patch)) = best {
                return Ok(Some(patch));
            }
        }
        Ok(None)
    }
}
