//! The edit script that each mode of recovery makes of an input.

use super::{ParseFailure, Parser, Recovery};
use crate::engine::analysis::shortest::Shortest;
use crate::engine::grammar::{Rules, TermId};
use crate::engine::parse::StackRecognizer;
use crate::engine::parse::lookahead::Threads;
use crate::engine::parse::predictor::Stacks;
use crate::engine::parse::recover::{self, Repaired, Script, global, panic, phrase};
use crate::engine::parse::scanner::Token;
use crate::engine::parse::top_down::Inline;
use crate::workbench::Analysis;

/// [`Stacks`] forgets nothing, and for each token may push as many symbols as the grammar has.
const STACK_CELLS: usize = 1 << 27;

impl Parser<'_> {
    pub(super) fn script(
        &self,
        tokens: &[Token],
        recovery: Recovery,
        max_errors: usize,
    ) -> Result<Script, ParseFailure> {
        let analysis = self.analysis;
        let cells = tokens.len().saturating_mul(analysis.grammar.size());
        if analysis.is_predictive() && cells <= STACK_CELLS {
            let stacks = Stacks::new(analysis.predictor());
            return self.script_with(stacks, tokens, recovery, max_errors);
        }

        // Only panic mode depends on the rules. Any other goes by the language alone.
        let table = if recovery == Recovery::Panic {
            analysis.table()
        } else {
            self.document.original.top_down(Inline::Spliced).table()
        };
        self.script_with(Threads::new(table), tokens, recovery, max_errors)
    }

    fn script_with<'r>(
        &self,
        mut recognizer: impl StackRecognizer<'r>,
        tokens: &[Token],
        recovery: Recovery,
        max_errors: usize,
    ) -> Result<Script, ParseFailure> {
        let (lexicon, budget) = (
            self.analysis.grammar.lexicon(),
            &mut self.budget(tokens.len()),
        );
        if recovery == Recovery::None || self.analysis.is_empty_language() {
            return Ok(recover::drive(
                &mut recognizer,
                lexicon,
                tokens,
                usize::MAX,
                recover::give_up,
                budget,
            )?);
        }
        if recovery == Recovery::Panic {
            return Ok(recover::drive(
                &mut recognizer,
                lexicon,
                tokens,
                max_errors,
                panic::patch,
                budget,
            )?);
        }
        let local = recover::drive(
            &mut recognizer,
            lexicon,
            tokens,
            max_errors,
            |it, stuck, budget| {
                phrase::patch(it, stuck, self.document.original.prior_counts(), budget)
            },
            budget,
        )?;
        let is_whole = tokens
            .last()
            .is_some_and(|token| token.terminal == TermId::END);
        if recovery == Recovery::Phrase || local.faults.is_empty() || !is_whole {
            return Ok(local);
        }
        let solved = self
            .analysis
            .dotted()
            .has_cycle
            .then(|| self.document.solved(self.monitor));
        let rules = solved
            .as_ref()
            .map_or(self.analysis, |it| &it.analysis)
            .dotted();
        let limit = if rules.has_cycle {
            0
        } else {
            global::token_limit(rules)
        };
        if tokens.len() - 1 > limit {
            return Err(ParseFailure::TooLongForGlobal {
                tokens: tokens.len() - 1,
                limit,
            });
        }
        // Among repairs of the same cost, the local one lies nearest to where the error shows.
        if local.is_complete && local.edit_count() == 1 {
            return Ok(local);
        }
        recognizer.truncate(0);
        let least = global::script(&mut recognizer, global::pieces(rules, tokens, budget)?);
        Ok(
            if local.is_complete && local.edit_count() == least.edit_count() {
                local
            } else {
                least
            },
        )
    }

    pub(super) fn mended(&self, script: &Script, tokens: &[Token]) -> Option<Repaired> {
        let grammar = &self.analysis.grammar;
        script.mended(tokens, grammar, &Shortest::new(grammar))
    }

    pub(super) fn repaired(
        &self,
        script: &Script,
        tokens: &[Token],
    ) -> Result<Option<Vec<TermId>>, ParseFailure> {
        let grammar = &self.analysis.grammar;
        let Some(mut tokens) = self.mended(script, tokens).map(|it| it.tokens) else {
            return Ok(None);
        };
        let is_marker = |token: &Token| grammar[token.terminal].mistake().is_some();
        if tokens.iter().any(is_marker) {
            // What an error production matched is no sentence yet: repair it as any other mistake.
            tokens.retain(|token| !is_marker(token));
            tokens.push(Token::unplaced(TermId::END));
            let language =
                Analysis::new(self.document.original.grammar.without_error_productions());
            let mut threads = Threads::new(language.top_down(Inline::Spliced).table());
            let script = recover::drive(
                &mut threads,
                grammar.lexicon(),
                &tokens,
                usize::MAX,
                |it, stuck, budget| {
                    phrase::patch(it, stuck, self.document.original.prior_counts(), budget)
                },
                &mut self.budget(tokens.len()),
            )?;
            let Some(mended) = self.mended(&script, &tokens) else {
                return Ok(None);
            };
            tokens = mended.tokens;
        }
        Ok(Some(tokens.iter().map(|token| token.terminal).collect()))
    }
}
