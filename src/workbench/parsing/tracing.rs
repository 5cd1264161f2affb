//! The steps of the table-driven parser on an input.

use super::{ParseFailure, Parsed, Parser};
use crate::engine::analysis::shortest::Shortest;
use crate::engine::budget::Exhausted;
use crate::engine::grammar::ProdId;
use crate::engine::parse::machine::{self, Trace};
use crate::engine::parse::recover::Script;
use crate::engine::parse::tree::{NodeKind, Visit};

/// Who settles the cells with a conflict in a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Steering {
    /// One production for each such cell met; the trace stops when they run out.
    Picks(Vec<ProdId>),
    /// A production for every expansion.
    Route(Vec<ProdId>),
    /// Whatever leads to the tree that Earley's parser finds.
    Automatic,
}

impl Parser<'_> {
    /// The steps of the table-driven parser, and the script that they follow.
    pub fn trace(
        &self,
        parsed: &Parsed,
        steering: &Steering,
    ) -> Result<(Trace, Script), ParseFailure> {
        let (predictor, scanned) = (self.analysis.predictor(), &parsed.scanned);
        let is_guided = self.analysis.is_predictive() || *steering == Steering::Automatic;
        let script = if is_guided {
            parsed.script.clone()
        } else {
            Script::verbatim(&scanned.tokens)
        };
        let route = match steering {
            Steering::Picks(productions) | Steering::Route(productions) => productions.clone(),
            Steering::Automatic if self.analysis.is_predictive() => Vec::new(),
            Steering::Automatic => self.route(parsed)?,
        };
        let mut picks = route.iter().copied();
        let pick = |expansions: usize, _: &[ProdId]| match steering {
            Steering::Picks(_) => picks.next(),
            _ => route.get(expansions).copied(),
        };
        let trace = machine::run(
            predictor,
            scanned,
            &script,
            pick,
            &mut self.budget(scanned.tokens.len()),
        )?;
        Ok((trace, script))
    }

    /// The leftmost derivation of the input's first tree.
    fn route(&self, parsed: &Parsed) -> Result<Vec<ProdId>, Exhausted> {
        let grammar = &self.analysis.grammar;
        let Some(mended) =
            parsed
                .script
                .mended(&parsed.scanned.tokens, grammar, &Shortest::new(grammar))
        else {
            return Ok(Vec::new());
        };
        let Some(tree) = self.plain_trees(&mended.tokens, self.analysis, 1)?.pop() else {
            return Ok(Vec::new());
        };
        let production = |visit| {
            let Visit::Enter(index) = visit else {
                return None;
            };
            let NodeKind::Rule(head) = tree.nodes[index].kind else {
                return None;
            };
            let children = tree.nodes[tree.nodes[index].children()]
                .iter()
                .map(|child| child.symbol());
            grammar
                .alternatives(head)
                .iter()
                .copied()
                .find(|&id| children.clone().eq(grammar[id].body.iter().copied()))
        };
        Ok(tree.walk().filter_map(production).collect())
    }
}
