//! The trees of an Earley chart, the conventional one first: operators bind by precedence, and
//! what stands earlier takes as much as it can, so an `else` goes with the nearest `if`.

use std::collections::VecDeque;

use super::earley::{Chart, Child, ItemId, Link, NO_ITEM};
use super::scanner::Token;
use super::tree::{Tree, TreeBuilder};
use crate::engine::analysis::operators::Operator;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Associativity, NontermId, Symbol};
use crate::engine::sort::StableSort;

/// Where a tree leaves the first: the number of the choice in the order met, and the option taken.
type Deviations = Vec<(usize, usize)>;

pub struct Forest<'a> {
    chart: &'a Chart<'a>,
    tokens: &'a [Token],
}

#[derive(Clone, Copy)]
enum Task {
    /// The children before the dot of an item that ends at a set.
    Children(ItemId, usize),
    Empty(NontermId),
    Token(usize),
    Reduce(NontermId, usize),
}

/// Makes the choices of one tree, and notes how many options each had.
struct Chooser<'a> {
    deviations: &'a [(usize, usize)],
    options: Vec<usize>,
}

impl Chooser<'_> {
    fn choose(&mut self, count: usize) -> usize {
        if count < 2 {
            return 0;
        }
        self.options.push(count);
        self.deviations
            .iter()
            .find(|it| it.0 + 1 == self.options.len())
            .map_or(0, |it| it.1)
    }
}

impl<'a> Forest<'a> {
    /// `tokens` are those that the chart has read.
    pub fn new(chart: &'a Chart<'a>, tokens: &'a [Token]) -> Self {
        Self { chart, tokens }
    }

    /// Up to `count` different trees; none if the tokens are not a sentence.
    pub fn trees(&self, count: usize, budget: &mut Budget) -> Result<Vec<Tree>, Exhausted> {
        let Some(root) = self.chart.accepting_item() else {
            return Ok(Vec::new());
        };
        let (mut trees, mut queue) = (Vec::new(), VecDeque::from([Deviations::new()]));
        while let Some(deviations) = queue.pop_front().filter(|_| trees.len() < count) {
            let mut chooser = Chooser {
                deviations: &deviations,
                options: Vec::new(),
            };
            trees.push(self.build(root, &mut chooser, budget)?);
            let later = chooser
                .options
                .iter()
                .enumerate()
                .skip(deviations.last().map_or(0, |it| it.0 + 1));
            let further = later
                .flat_map(|(choice, &options)| (1..options).map(move |option| (choice, option)));
            queue.extend(
                further
                    .take(count)
                    .map(|deviation| [&deviations[..], &[deviation]].concat()),
            );
        }
        Ok(trees)
    }

    fn build(
        &self,
        root: ItemId,
        chooser: &mut Chooser,
        budget: &mut Budget,
    ) -> Result<Tree, Exhausted> {
        let (mut builder, mut links) = (TreeBuilder::default(), Vec::new());
        let mut tasks = vec![Task::Children(root, self.tokens.len())];
        while let Some(task) = tasks.pop() {
            budget.spend(1)?;
            match task {
                Task::Token(index) => builder.token(self.tokens[index]),
                Task::Reduce(head, children) => builder.reduce(head, children),
                Task::Empty(head) => {
                    let body = self.empty_body(head, chooser);
                    tasks.push(Task::Reduce(head, body.len()));
                    tasks.extend(
                        body.iter()
                            .rev()
                            .filter_map(|symbol| symbol.nonterminal())
                            .map(Task::Empty),
                    );
                }
                Task::Children(NO_ITEM, _) => {}
                Task::Children(item, end) => {
                    self.chart.links_of(item, &mut links);
                    budget.spend(links.len())?;
                    if links.len() > 1 && !self.chart.rules.has_cycle {
                        links.stable_sort_by_cached_key(|&link| self.preference(item, link, end));
                    }
                    if let Some(&link) = links.get(chooser.choose(links.len())) {
                        self.follow(item, link, end, &mut tasks);
                    }
                }
            }
        }
        Ok(builder.finish())
    }

    fn empty_body(&self, head: NontermId, chooser: &mut Chooser) -> &[Symbol] {
        let rules = self.chart.rules;
        let vanishing = rules
            .grammar
            .alternatives(head)
            .iter()
            .filter(|&&id| rules.sets.nullable.has_all(&rules.grammar[id].body));
        let mut options: Vec<_> = vanishing.copied().collect();
        options.stable_sort_by_key(|&id| Some(id) != rules.shortest.production(head));
        &rules.grammar[options[chooser.choose(options.len())]].body
    }

    /// The items whose completion a link stands for, from the innermost to the one that is `item`.
    fn chain(&self, link: Link) -> Vec<ItemId> {
        match link.child {
            Child::Item(child) if self.chart.only_parent(child).is_some() => {
                std::iter::successors(Some(link.before), |&id| self.chart.forced_parent(id))
                    .collect()
            }
            _ => vec![link.before],
        }
    }

    fn follow(&self, item: ItemId, link: Link, end: usize, tasks: &mut Vec<Task>) {
        let (chart, rules) = (self.chart, self.chart.rules);
        let child = match (link.child, rules[chart.item(item).dot - 1].next) {
            (Child::Item(child), _) => child,
            (_, Some(Symbol::Nonterm(head))) => {
                return tasks.extend([Task::Empty(head), Task::Children(link.before, end)]);
            }
            _ => return tasks.extend([Task::Token(end - 1), Task::Children(link.before, end - 1)]),
        };
        let reduce = |id: ItemId| {
            rules[chart.item(id).dot]
                .production
                .map(|it| Task::Reduce(rules.grammar[it].head, rules.grammar[it].body.len()))
        };
        let chain = self.chain(link);
        tasks.extend(
            chain
                .iter()
                .rev()
                .skip(1)
                .chain([&child])
                .filter_map(|&id| reduce(id)),
        );
        tasks.push(Task::Children(child, end));
        let mut inner = child;
        for id in chain {
            tasks.push(Task::Children(id, chart.item(inner).origin as usize));
            inner = id;
        }
    }

    fn operator(&self, item: ItemId) -> Option<&Operator> {
        let rules = self.chart.rules;
        let production = &rules.grammar[rules[self.chart.item(item).dot].production?];
        rules.operator(production.head, &production.body)
    }

    /// The item for the last child that a link gives, unless that is a token or empty.
    fn last_child(&self, link: Link) -> Option<ItemId> {
        let Child::Item(child) = link.child else {
            return None;
        };
        self.chain(link).into_iter().rev().nth(1).or(Some(child))
    }

    /// Lower for the link whose last child is shorter; for a right-associative operator, longer.
    fn lean(&self, item: ItemId, link: Link, end: usize) -> i64 {
        let start = self
            .last_child(link)
            .map_or(end as i64, |child| self.chart.item(child).origin.into());
        if self
            .operator(item)
            .is_some_and(|it| it.associativity == Associativity::Right)
        {
            start
        } else {
            -start
        }
    }

    fn preference(&self, item: ItemId, link: Link, end: usize) -> (i64, usize, i64) {
        let lean = self.lean(item, link, end);
        let Some(child) = self.last_child(link) else {
            return (lean, 0, 0);
        };
        let rules = self.chart.rules;
        let Some(operator) = self.operator(child) else {
            let length = rules[self.chart.item(child).dot]
                .production
                .map_or(0, |id| rules.grammar[id].body.len());
            return (lean, usize::MAX, length as i64);
        };
        let mut inner = Vec::new();
        self.chart.links_of(child, &mut inner);
        (
            lean,
            operator.level,
            inner
                .into_iter()
                .map(|link| self.lean(child, link, end))
                .min()
                .unwrap_or(0),
        )
    }
}
