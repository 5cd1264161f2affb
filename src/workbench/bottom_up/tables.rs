//! One LR table with its explanations, and the cache of a grammar's four.

use std::sync::{Arc, OnceLock};

use crate::engine::budget::{Budget, Exhausted, Monitor};
use crate::engine::grammar::{Grammar, TermId};
use crate::engine::lr::causes::{Cause, causes};
use crate::engine::lr::explain::{Context, Example, Explainer, Explanation, ShortestPaths};
use crate::engine::lr::parse::quick::{self, Ending};
use crate::engine::lr::{
    Action, Augmented, Automaton, CellId, Item, LrMethod, Table, TooLarge, lalr, lr0, lr1,
};
use crate::engine::parse::scanner::Token;
use crate::engine::words::count;
use crate::workbench::effort;

type Cached<T> = OnceLock<Result<Arc<T>, TooLarge>>;

#[derive(Default)]
pub struct Tables {
    lr0: Cached<Automaton>,
    by_method: [Cached<BottomUp>; 4],
}

impl Tables {
    /// `grammar` must be the same in every call.
    pub fn get(
        &self,
        grammar: &Grammar,
        method: LrMethod,
        monitor: &Monitor,
    ) -> Result<Arc<BottomUp>, TooLarge> {
        unless_cancelled(&self.by_method[method as usize], || {
            let build = || lr0::automaton(Arc::new(Augmented::new(grammar)), monitor);
            let automaton = unless_cancelled(&self.lr0, build)?;
            let table = match method {
                LrMethod::Lr0 | LrMethod::Slr => Table::new(method, automaton, None),
                LrMethod::Lalr => lalr_table(&automaton),
                LrMethod::Lr1 => {
                    let (automaton, lookaheads) = lr1::automaton(&automaton, monitor)?;
                    Table::new(method, Arc::new(automaton), Some(lookaheads))
                }
            };
            Ok(BottomUp {
                table,
                causes: OnceLock::new(),
                lalr: OnceLock::new(),
                shortest_paths: OnceLock::new(),
            })
        })
    }
}

fn lalr_table(lr0: &Arc<Automaton>) -> Table {
    Table::new(LrMethod::Lalr, lr0.clone(), Some(lalr::lookaheads(lr0)))
}

/// Keeps any result but a cancellation.
fn unless_cancelled<T>(
    cache: &Cached<T>,
    build: impl FnOnce() -> Result<T, TooLarge>,
) -> Result<Arc<T>, TooLarge> {
    if let Some(known) = cache.get() {
        return known.clone();
    }
    match build() {
        Err(TooLarge::Cancelled) => Err(TooLarge::Cancelled),
        built => cache.get_or_init(|| built.map(Arc::new)).clone(),
    }
}

pub struct BottomUp {
    pub table: Table,
    causes: OnceLock<Vec<Cause>>,
    /// Explains the table of a weaker method.
    lalr: OnceLock<Table>,
    shortest_paths: OnceLock<ShortestPaths>,
}

impl BottomUp {
    pub fn rules(&self) -> &Augmented {
        self.table.rules()
    }

    /// The augmented grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.rules().grammar
    }

    /// The conflicts by cause, the largest group first.
    pub fn causes(&self) -> &[Cause] {
        self.causes.get_or_init(|| causes(&self.table))
    }

    /// That the parser has to guess; `None` if it never does.
    pub fn warning(&self) -> Option<String> {
        let (conflicts, title) = (self.table.conflicts.len(), self.table.method.title());
        let facts = self.grammar().yacc();
        let (tool, rule) = (facts.tool(), facts.preferred_rule());
        (conflicts > 0).then(|| {
            format!(
                "the {title} table has {}; as in {tool}, the parser shifts if it can, \
                 and else reduces by {rule}",
                count(conflicts, "conflict")
            )
        })
    }

    pub fn accepts(&self, sentence: &[TermId], monitor: &Monitor) -> bool {
        let tokens = sentence
            .iter()
            .chain(&[TermId::END])
            .map(|&it| Token::unplaced(it));
        quick::parse(&self.table, tokens, None, &mut budget(monitor)) == Ok(Ending::Accepted)
    }

    pub fn explainer(&self) -> Explainer<'_> {
        let table = &self.table;
        let exact = if table.method.has_item_lookaheads() {
            table
        } else {
            self.lalr.get_or_init(|| lalr_table(&table.automaton))
        };
        Explainer {
            table,
            exact,
            shortest_paths: self
                .shortest_paths
                .get_or_init(|| ShortestPaths::new(exact)),
        }
    }

    /// Of a conflict, or of a cell that precedence settles.
    pub fn explain(&self, place: CellId, monitor: &Monitor) -> Explanation {
        self.explain_with(place, effort::LR_AMBIGUITY, monitor)
    }

    /// The more conflicts there are, the shorter is the search for an ambiguity at each.
    pub fn explain_all<'a>(
        &'a self,
        places: &'a [CellId],
        monitor: &'a Monitor,
    ) -> impl Iterator<Item = Explanation> + 'a {
        let share = effort::LR_AMBIGUITIES / places.len().max(1) as u64;
        let work = share.min(effort::LR_AMBIGUITY);
        places
            .iter()
            .map(move |&place| self.explain_with(place, work, monitor))
    }

    pub fn lookahead_source(
        &self,
        place: CellId,
        item: Item,
        monitor: &Monitor,
    ) -> Result<Option<Context>, Exhausted> {
        self.explainer()
            .lookahead(place, item, &mut budget(monitor))
    }

    /// A sentence in which the action is right.
    pub fn sentence(&self, place: CellId, action: Action, monitor: &Monitor) -> Option<Example> {
        self.explainer()
            .sentence(place, action, &mut budget(monitor))
    }

    pub(super) fn explain_with(
        &self,
        place: CellId,
        for_ambiguity: u64,
        monitor: &Monitor,
    ) -> Explanation {
        let cell = self.table.cell(place.0, place.1);
        self.explainer()
            .conflict(place, cell.rivals(), for_ambiguity, &mut budget(monitor))
    }
}

fn budget(monitor: &Monitor) -> Budget {
    monitor.budget(effort::LR_EXAMPLES)
}
