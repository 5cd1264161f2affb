//! A generated scanner in no particular language.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::nesting::{self, Nesting};
use super::states::{self, Listing};
use crate::engine::grammar::{Lexeme, TermId};
use crate::engine::parse::scanner::automaton::{Automaton, Outcome};
use crate::engine::parse::scanner::rules::RuleId;

/// What the text read so far matches.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Match {
    Nothing,
    Skip,
    Emit(TermId),
    /// An index into [`Tables::cases`].
    Case(usize),
}

pub struct Tables<'a> {
    pub automaton: &'a Automaton,
    pub columns: Columns,
    pub listing: Listing,
    /// By state of the automaton.
    pub matches: Vec<Match>,
    /// The outcomes that do more than yield, or that depend on what is around them.
    pub cases: Vec<Outcome>,
    /// The rules that the cases and the nesting name, in order of priority.
    pub actions: Vec<RuleId>,
    pub nesting: Nesting,
}

impl<'a> Tables<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let mut cases = Vec::new();
        let mut case_numbers = FxHashMap::default();
        let mut match_of = |outcome: &Outcome| match outcome.plain_lexeme(&automaton.rules) {
            Some(Lexeme::Token(terminal)) => Match::Emit(terminal),
            Some(Lexeme::Skip) => Match::Skip,
            _ if *outcome == Outcome::default() => Match::Nothing,
            _ => Match::Case(*case_numbers.entry(*outcome).or_insert_with(|| {
                cases.push(*outcome);
                cases.len() - 1
            })),
        };
        let matches: Vec<_> = automaton.outcomes.iter().map(&mut match_of).collect();

        let mut numbers = FxHashMap::default();
        let numbered = matches.iter().map(|it| {
            let fresh = numbers.len();
            *numbers.entry(it).or_insert(fresh)
        });
        let columns = Columns::new(&automaton.alphabet);
        let listing = states::list(automaton, &columns, numbered.collect());

        let nesting = nesting::extract(&automaton.nfa, &automaton.rules, &columns);
        let winners = cases.iter().flat_map(|it| it.winners).flatten();
        let nested = nesting.entries.iter().map(|it| it.rule);
        let candidates = automaton.candidates.iter().flatten().copied();
        let mut actions: Vec<_> = winners.chain(nested).chain(candidates).collect();
        actions.sort_unstable();
        actions.dedup();
        Self {
            automaton,
            columns,
            listing,
            matches,
            cases,
            actions,
            nesting,
        }
    }

    pub fn action_number(&self, rule: RuleId) -> usize {
        self.actions.partition_point(|&it| it < rule)
    }

    /// Whether the scanner needs a part of its template.
    pub fn needs(&self, feature: &str) -> Option<bool> {
        let rules = &self.automaton.rules;
        let mut end_tokens = rules
            .contexts
            .table
            .iter()
            .map(|&it| rules.contexts.all[it].end_token);
        let end_varies = !end_tokens.clone().all_equal();
        let has_cases = !self.actions.is_empty()
            || self.automaton.nfa.looks_back()
            || rules.contexts.vary()
            || end_varies;
        let (looks_ahead, nests) = (
            self.automaton.candidates.len() > 1,
            !self.nesting.entries.is_empty(),
        );
        Some(match feature {
            "cases" => has_cases,
            "no_cases" => !has_cases,
            "nesting" => nests,
            "contexts" => rules.contexts.vary(),
            "lookahead" => looks_ahead,
            "dead_ends" => nests || !looks_ahead,
            "layout" => rules.layout.is_some(),
            "newline" => rules.layout.as_ref().is_some_and(|it| it.newline.is_some()),
            "written" => rules.layout.is_some() || end_tokens.any(|it| it.is_some()),
            "end_varies" => end_varies,
            "end_mark" => rules.takes_end_mark,
            "end_token" => end_tokens.any(|it| it.is_some()),
            _ => return None,
        })
    }
}
