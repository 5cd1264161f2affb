//! Which rules get a function, which of their alternatives it has, and where it must look further.

use crate::engine::analysis::graph::{Components, Graph};
use crate::engine::analysis::useful::NontermSet;
use crate::engine::grammar::{NontermId, ProdId, Rules, TermId, TermSet};
use crate::engine::limits;
use crate::engine::parse::lookahead::Table;
use crate::engine::parse::predictor::Predictor;
use crate::engine::parse::top_down::{Mark, TopDownGrammar};
use crate::engine::sort::StableSort;

/// The grammar must have no useless production.
pub struct FunctionPlan<'a> {
    pub predictor: &'a Predictor,
    /// Where the tree is in other rules than the functions.
    pub top_down: Option<&'a TopDownGrammar>,
    table: Table<'a>,
    /// Rules that can end with each other share a rank.
    endings: Components,
}

impl<'a> FunctionPlan<'a> {
    pub fn new(table: Table<'a>, top_down: Option<&'a TopDownGrammar>) -> Self {
        let grammar = &table.predictor.grammar;
        let endings = grammar
            .all_bodies()
            .filter_map(|(head, body)| Some((head, body.last()?.nonterminal()?)));
        Self {
            predictor: table.predictor,
            top_down,
            table,
            endings: Graph::new(grammar.nonterminal_count(), endings.collect()).components(),
        }
    }

    pub fn marks(&self, id: ProdId) -> &'a [(usize, Mark)] {
        self.top_down.map_or(&[], |it| &it.marks[id.index()])
    }

    pub fn ranks_exactly(&self) -> bool {
        self.table.ranks_exactly()
    }

    /// Whether it derives more than ε.
    pub fn can_read(&self, id: ProdId) -> bool {
        let Predictor { grammar, sets, .. } = self.predictor;
        let mut rules = grammar[id].body.iter().map(|it| it.nonterminal());
        rules.any(|rule| rule.is_none_or(|it| !sets.first(it).is_empty()))
    }

    /// The alternative that a nullable rule takes when it reads nothing.
    pub fn empty_alternative(&self, head: NontermId) -> Option<ProdId> {
        self.table.empty_production(head)
    }

    /// The preferred one first. One way to read nothing is enough.
    pub fn alternatives(&self, head: NontermId) -> Vec<ProdId> {
        let mut alternatives = self.predictor.grammar.alternatives(head).to_vec();
        alternatives.retain(|&id| self.can_read(id) || Some(id) == self.empty_alternative(head));
        alternatives.stable_sort_by_key(|&id| self.table.preference(id));
        alternatives
    }

    /// The start rule first. With no marks to pass, an alternative that reads nothing calls nothing.
    pub fn called_rules(&self) -> Vec<NontermId> {
        let grammar = &self.predictor.grammar;
        let mut called = NontermSet::from_iter([grammar.start()]);
        let mut pending = vec![grammar.start()];
        while let Some(head) = pending.pop() {
            for id in self.alternatives(head) {
                if self.top_down.is_some() || self.can_read(id) {
                    let rules = grammar[id].body.iter().filter_map(|it| it.nonterminal());
                    pending.extend(rules.filter(|&it| called.insert(it)));
                }
            }
        }
        let mut heads: Vec<_> = called.iter().collect();
        heads.stable_sort_by_key(|&id| id != grammar.start());
        heads
    }

    /// The tokens that begin the rule and fit several of its alternatives. A dangling else is none.
    pub fn conflicts(&self, head: NontermId) -> Vec<TermId> {
        let Predictor { grammar, sets, .. } = self.predictor;
        let (mut filled, mut clashing) = (TermSet::default(), TermSet::default());
        for id in self.alternatives(head) {
            let predict = sets.predict(head, &grammar[id].body);
            let mut shared = predict.clone();
            shared.keep_only(&filled);
            clashing.add_all(&shared);
            filled.add_all(&predict);
        }
        clashing.keep_only(sets.first(head));
        let is_open = |&token: &TermId| !self.predictor.is_dangling(head, token);
        clashing.iter().filter(is_open).collect()
    }

    pub fn is_loop(&self, head: NontermId) -> bool {
        let goes_round = |id: ProdId| {
            let body = &self.predictor.grammar[id].body;
            body.last() == Some(&head.into()) && self.marks(id).iter().all(|it| it.0 < body.len())
        };
        let mut alternatives = self.alternatives(head);
        alternatives.retain(|&id| self.can_read(id));
        let opens_node = self.top_down.is_some_and(|it| it.opens_node.contains(head));
        !opens_node && !alternatives.is_empty() && alternatives.into_iter().all(goes_round)
    }

    pub fn can_lead_back(&self, last: NontermId, head: NontermId) -> bool {
        self.endings.rank(last) == self.endings.rank(head)
    }

    /// Rules that each double the last can take any number of steps to read nothing.
    pub fn has_enormous_empty_rule(&self) -> bool {
        let grammar = &self.predictor.grammar;
        let mut sizes = vec![0; grammar.nonterminal_count()];
        let mut pending: Vec<_> = self.predictor.sets.nullable.iter().collect();
        while let Some(head) = pending.pop() {
            let Some(id) = self
                .empty_alternative(head)
                .filter(|_| sizes[head.index()] == 0)
            else {
                continue;
            };
            let parts = || grammar[id].body.iter().filter_map(|it| it.nonterminal());
            if parts().any(|it| sizes[it.index()] == 0) {
                pending.push(head);
                pending.extend(parts());
                continue;
            }
            sizes[head.index()] = 1 + parts().map(|it| sizes[it.index()]).sum::<usize>();
            if sizes[head.index()] > limits::STEPS_PER_TOKEN {
                return true;
            }
        }
        false
    }
}
