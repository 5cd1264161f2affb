//! The steps of the table-driven parser on an input.

use super::{ParseFailure, Parsed, Parser};
use crate::engine::budget::Exhausted;
use crate::engine::grammar::{ProdId, TermId};
use crate::engine::parse::lookahead::{self, Threads};
use crate::engine::parse::machine::{self, Action, Choice, Trace};
use crate::engine::parse::recover::{Edit, Script};
use crate::engine::parse::top_down::Inline;
use crate::engine::parse::tree::Visit;
use crate::engine::parse::{Recognizer, StackRecognizer};
use crate::workbench::effort;

/// Who settles the cells with a conflict in a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConflictChoices {
    /// One production for each such cell met; the trace stops when they run out.
    Picks(Vec<ProdId>),
    /// A production for every expansion.
    Route(Vec<ProdId>),
    /// The parser looks as far ahead as it must.
    Automatic,
    /// One production for each of the first such cells; after them, the parser looks ahead.
    PicksThenAutomatic(Vec<ProdId>),
}

impl Parser<'_> {
    /// The steps of the table-driven parser, and the script that they follow.
    pub fn trace(
        &self,
        parsed: &Parsed,
        conflict_choices: &ConflictChoices,
    ) -> Result<(Trace, Script), ParseFailure> {
        let script_by_hand = || {
            if self.analysis.is_predictive() {
                parsed.script.clone()
            } else {
                Script::verbatim(&parsed.scanned.tokens)
            }
        };
        match conflict_choices {
            ConflictChoices::Automatic => self.trace_after(parsed, &[]),
            ConflictChoices::Picks(picks) => {
                let (script, mut picks) = (script_by_hand(), picks.iter().copied());
                Ok((self.run(parsed, &script, |_| picks.next())?, script))
            }
            ConflictChoices::Route(route) => {
                let script = script_by_hand();
                let trace = self.run(parsed, &script, |it| route.get(it.expansions).copied())?;
                Ok((trace, script))
            }
            ConflictChoices::PicksThenAutomatic(picks) => self.trace_after(parsed, picks),
        }
    }

    /// Adds why the parser took what it took at each conflict, after the first `by_hand`.
    fn explained(&self, mut trace: Trace, script: Script, by_hand: usize) -> (Trace, Script) {
        if trace.picks.len() > by_hand {
            let budget = &mut self.monitor.budget(effort::looks(script.pieces.len()));
            trace.looks = lookahead::looks(self.analysis.table(), &trace, &script, by_hand, budget);
        }
        (trace, script)
    }

    fn run(
        &self,
        parsed: &Parsed,
        script: &Script,
        pick: impl FnMut(Choice) -> Option<ProdId>,
    ) -> Result<Trace, ParseFailure> {
        let (predictor, scanned) = (self.analysis.predictor(), &parsed.scanned);
        let budget = &mut self.budget(scanned.tokens.len());
        let trace = budget.portion(effort::TRACE_STEPS, |budget| {
            machine::run_choosing(predictor, scanned, script, pick, budget)
                .map_err(|Exhausted| budget.remaining() == 0)
        });
        trace.map_err(|is_too_long| {
            if is_too_long {
                ParseFailure::TraceTooLong
            } else {
                ParseFailure::Exhausted
            }
        })
    }

    fn trace_automatic(&self, parsed: &Parsed) -> Result<Trace, ParseFailure> {
        let script = &parsed.script;
        if self.analysis.is_predictive() {
            return self.run(parsed, script, |_| None);
        }
        let has_pops = script.pieces.iter().any(|piece| piece.edit == Edit::Pop);
        if script.is_complete && !has_pops {
            let route = self.route(parsed)?;
            return self.run(parsed, script, |it| route.get(it.expansions).copied());
        }

        let (mut threads, budget) = (
            Threads::keeping_routes(self.analysis.table()),
            &mut self.budget(script.pieces.len()),
        );
        for piece in &script.pieces {
            match piece.read() {
                Some(TermId::END) => threads.finish(),
                Some(terminal) => _ = threads.push(terminal),
                None if piece.edit == Edit::Pop => threads.pop(),
                None => {}
            }
            budget.spend(threads.take_work())?;
        }
        self.run_with_choices(parsed, script, &[], threads)
    }

    /// Picks that differ from the parser's own may lead nowhere, and no repair is made for them.
    fn trace_after(
        &self,
        parsed: &Parsed,
        picks: &[ProdId],
    ) -> Result<(Trace, Script), ParseFailure> {
        let own = self.trace_automatic(parsed)?;
        let own_picks = own.picks.iter().map(|&index| own.steps[index].action);
        if own_picks
            .zip(picks)
            .all(|(action, &pick)| action == Action::Expand(pick))
        {
            return Ok(self.explained(own, parsed.script.clone(), picks.len()));
        }

        let (begun, script) = self.trace(parsed, &ConflictChoices::Picks(picks.to_vec()))?;
        let budget = &mut self.budget(script.pieces.len());
        let threads = lookahead::continue_trace(self.analysis.table(), &begun, &script, budget)?;
        let taken = &picks[..begun.picks.len()];
        let trace = self.run_with_choices(parsed, &script, taken, threads)?;
        Ok(self.explained(trace, script, taken.len()))
    }

    /// Takes `picks`, and then what the preferred one of the threads took.
    fn run_with_choices(
        &self,
        parsed: &Parsed,
        script: &Script,
        picks: &[ProdId],
        threads: Threads,
    ) -> Result<Trace, ParseFailure> {
        let (mut picks, mut choices) = (picks.iter().copied(), threads.choices()?.into_iter());
        let (table, predictor) = (threads.table(), self.analysis.predictor());
        self.run(parsed, script, |choice| {
            picks.next().or_else(|| {
                let slot = if predictor.sets.first(choice.row).contains(choice.terminal) {
                    choices.next()?
                } else {
                    table.empty_alternative(choice.row)
                };
                Some(table.production(slot))
            })
        })
    }

    /// The leftmost derivation of the input's tree.
    fn route(&self, parsed: &Parsed) -> Result<Vec<ProdId>, ParseFailure> {
        let grammar = &self.analysis.grammar;
        let Some(mended) = self.mended(&parsed.script, &parsed.scanned.tokens) else {
            return Ok(Vec::new());
        };
        let Some(tree) = self.tree_of_tokens(&mended.tokens, self.analysis, Inline::Kept)? else {
            return Ok(Vec::new());
        };
        let productions = tree.productions(grammar);
        let production = |visit| match visit {
            Visit::Enter(node) => productions[node],
            Visit::Leave(_) => None,
        };
        Ok(tree.walk().filter_map(production).collect())
    }
}
