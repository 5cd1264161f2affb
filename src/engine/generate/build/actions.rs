//! The semantic actions that build the tree, from a top-down form's marks: its alternatives and operators.

use rustc_hash::FxHashMap;

use super::quotes::Quoter;
use crate::engine::generate::model::{Alternative, Call, Operator, TreeActions};
use crate::engine::generate::names::Namer;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, printable};
use crate::engine::parse::top_down::{Mark, TopDownGrammar};
use crate::engine::sort::StableSort;
use crate::engine::words::clipped;

const COMMENT_LENGTH: usize = 80;

pub struct ActionBuilder<'a> {
    top_down: &'a TopDownGrammar,
    /// The written rules that make nodes, the start rule first.
    pub node_rules: Vec<NontermId>,
    pub alternatives: Vec<Alternative>,
    /// By written production.
    numbers: FxHashMap<ProdId, usize>,
    /// For each of those, its number in the whole grammar.
    sources: Vec<ProdId>,
    operators: Vec<Operator>,
    /// By binding. Only those that are called for are written out.
    operator_numbers: FxHashMap<usize, usize>,
    operator_namer: Namer,
}

impl<'a> ActionBuilder<'a> {
    /// `whole` is the grammar as written, with its labels and its useless productions.
    pub fn new(top_down: &'a TopDownGrammar, whole: &Grammar, quoter: Option<&Quoter>) -> Self {
        let written = &top_down.written;
        let closed = closed_productions(top_down);
        let mut node_rules: Vec<_> = closed.iter().map(|&id| written[id].head).collect();
        node_rules.stable_sort_by_key(|&id| (id != written.start(), id));
        node_rules.dedup();
        let rule_numbers: FxHashMap<_, _> = node_rules.iter().copied().zip(0..).collect();

        // Labels are named first, so that none has to take a number.
        let (sources, mut namer) = (sources(written, whole), Namer::default());
        namer.name("none");
        let label = |id: ProdId| whole.alternative_label(sources[id.index()]);
        let mut labelled = FxHashMap::default();
        for &id in &closed {
            if let Some(label) = label(id) {
                let entry = labelled.entry((written[id].head, label));
                entry.or_insert_with(|| (namer.name(label), None));
            }
        }

        let (mut alternatives, mut numbers) = (Vec::new(), FxHashMap::default());
        for &id in &closed {
            let head = written[id].head;
            let (name, number) = match label(id).and_then(|it| labelled.get_mut(&(head, it))) {
                Some((name, number)) => (name.clone(), *number.get_or_insert(alternatives.len())),
                None => {
                    let siblings = whole.alternatives(head);
                    let position = siblings.partition_point(|&it| it <= sources[id.index()]);
                    (
                        namer.numbered(&written[head].name, position),
                        alternatives.len(),
                    )
                }
            };
            numbers.insert(id, number);
            if number == alternatives.len() {
                let quoted = quoter.map(|it| {
                    format!(
                        "{} → {}",
                        whole.label(head),
                        it.alternative(sources[id.index()])
                    )
                });
                let comment = quoted.unwrap_or_else(|| written.show_production(id));
                alternatives.push(Alternative {
                    name,
                    rule: rule_numbers[&head],
                    label: label(id).map(|it| printable(it).into_owned()),
                    comment: clipped(&comment, COMMENT_LENGTH).into_owned(),
                });
            }
        }
        Self {
            top_down,
            node_rules,
            alternatives,
            numbers,
            sources,
            operators: Vec::new(),
            operator_numbers: FxHashMap::default(),
            operator_namer: Namer::default(),
        }
    }

    /// Of a production of the whole grammar; `None` if it makes no node.
    pub fn alternative_of(&self, production: ProdId) -> Option<usize> {
        let index = self.sources.binary_search(&production).ok()?;
        self.numbers.get(&ProdId::new(index)).copied()
    }

    /// The productions of a rule of the whole grammar that take part in some sentence.
    pub fn useful<'g>(
        &'g self,
        whole: &'g Grammar,
        head: NontermId,
    ) -> impl DoubleEndedIterator<Item = ProdId> + 'g {
        whole
            .alternatives(head)
            .iter()
            .copied()
            .filter(|it| self.sources.binary_search(it).is_ok())
    }

    pub fn call(&mut self, mark: Mark) -> Call {
        match mark {
            Mark::Close(id) => Call::MakeNode(self.numbers[&id]),
            Mark::Bind(binding) => Call::BindOperator(self.operator(binding)),
        }
    }

    fn operator(&mut self, binding: usize) -> usize {
        let entry = self.operator_numbers.entry(binding);
        let number = *entry.or_insert(self.operators.len());
        if number == self.operators.len() {
            let binding = &self.top_down.bindings[binding];
            let alternatives: Vec<_> = binding
                .productions
                .iter()
                .map(|id| self.numbers[id])
                .collect();
            let innermost = alternatives
                .first()
                .map(|&it| self.alternatives[it].name.snake());
            self.operators.push(Operator {
                name: self
                    .operator_namer
                    .name(innermost.as_deref().unwrap_or("group")),
                fixity: binding.fixity,
                level: binding.level,
                yields_to: binding.yields_to,
                alternatives,
            });
        }
        number
    }

    pub fn finish(self) -> TreeActions {
        TreeActions {
            alternatives: self.alternatives,
            operators: self.operators,
            node_rules: self.node_rules.len(),
        }
    }
}

fn closed_productions(top_down: &TopDownGrammar) -> Vec<ProdId> {
    let mut closed = Vec::new();
    for &(_, mark) in top_down.marks.iter().flatten() {
        match mark {
            Mark::Close(id) => closed.push(id),
            Mark::Bind(binding) => closed.extend(&top_down.bindings[binding].productions),
        }
    }
    closed.stable_sort();
    closed.dedup();
    closed
}

/// For each production of `part`, which keeps some of `whole`'s in order, the one that it is.
fn sources(part: &Grammar, whole: &Grammar) -> Vec<ProdId> {
    let mut candidates = whole.production_ids();
    let source = |id: ProdId| {
        candidates.find(|&it| whole[it].head == part[id].head && whole[it].body == part[id].body)
    };
    part.production_ids().filter_map(source).collect()
}
