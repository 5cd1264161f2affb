//! The rewritten grammar while it is made. A rule comes to be when a body first asks for it, and
//! its bodies are factored as they are given.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::key::{Greediness, Key, NAME_PART};
use super::{Binding, Inline, Mark};
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::useful::NontermSet;
use crate::engine::grammar::{
    Grammar, NontermId, Nonterminal, Origin, ProdId, Production, Rules, Symbol, TermSet,
};
use crate::engine::sort::StableSort;
use crate::engine::words::clipped;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Symbol(Symbol),
    Mark(Mark),
}

struct Rule {
    name: String,
    /// Its own, or that of the rule which it was factored out of.
    key: Key,
    is_factored_out: bool,
    bodies: Vec<Vec<Item>>,
}

pub struct Draft<'a> {
    written: &'a Grammar,
    inline: Inline,
    /// Where the order of alternatives must keep its meaning: the sets of the written grammar.
    order_keeping: Option<&'a Sets>,
    rules: Vec<Rule>,
    ids: FxHashMap<Key, NontermId>,
    undefined: VecDeque<Key>,
    pub bindings: Vec<Binding>,
}

pub struct Finished {
    pub grammar: Grammar,
    pub marks: Vec<Vec<(usize, Mark)>>,
    pub bindings: Vec<Binding>,
    pub owners: Vec<NontermId>,
    pub opens_node: NontermSet,
    pub reluctant: NontermSet,
}

impl<'a> Draft<'a> {
    pub fn new(written: &'a Grammar, inline: Inline, order_keeping: Option<&'a Sets>) -> Self {
        Self {
            written,
            inline,
            order_keeping,
            rules: Vec::new(),
            ids: FxHashMap::default(),
            undefined: VecDeque::new(),
            bindings: Vec::new(),
        }
    }

    pub fn next_undefined(&mut self) -> Option<Key> {
        self.undefined.pop_front()
    }

    pub fn rule(&mut self, key: Key) -> Item {
        let id = self.ids.get(&key).copied().unwrap_or_else(|| {
            let id = self.add(key.name(self.written), key, false);
            self.ids.insert(key, id);
            self.undefined.push_back(key);
            id
        });
        Item::Symbol(id.into())
    }

    pub fn makes_node(&self, production: ProdId) -> bool {
        let head = self.written[production].head;
        self.inline == Inline::Kept
            || self.written[head].origin != Origin::Inline
            || head == self.written.start()
    }

    /// Written symbols, and then the marks that close `productions`, given outermost first.
    pub fn body(&mut self, symbols: &[Symbol], productions: &[ProdId]) -> Vec<Item> {
        let item = |&symbol: &Symbol| match symbol {
            Symbol::Term(_) => Item::Symbol(symbol),
            Symbol::Nonterm(id) => self.rule(Key::Written(id)),
        };
        let mut items: Vec<_> = symbols.iter().map(item).collect();
        let closed = productions.iter().rev().filter(|&&id| self.makes_node(id));
        items.extend(closed.map(|&id| Item::Mark(Mark::Close(id))));
        items
    }

    /// Gives a rule its bodies, each followed by `ending`. Bodies that begin alike become one.
    pub fn define(&mut self, key: Key, bodies: Vec<Vec<Item>>, ending: Option<Item>) {
        let id = self.ids[&key];
        let mut pending = vec![(id, bodies.iter().map(Vec::as_slice).collect::<Vec<_>>())];
        while let Some((rule, bodies)) = pending.pop() {
            for group in self.by_first_item(bodies) {
                let shared = |&at: &usize| {
                    let is_common = group.iter().all(|it| it.get(at) == group[0].get(at));
                    is_common && (group.len() == 1 || self.may_factor_out(group[0][at]))
                };
                let length = (0..group[0].len()).take_while(shared).count();
                let mut body = group[0][..length].to_vec();

                if group.iter().any(|it| it.len() > length) {
                    let rest = self.add(self.name_after(key, &body), key, true);
                    pending.push((rest, group.iter().map(|it| &it[length..]).collect()));
                    body.push(Item::Symbol(rest.into()));
                }
                body.extend(ending.filter(|_| rule == id));
                self.rules[rule.index()].bodies.push(body);
            }
        }
    }

    /// Factoring puts the choices within a shared symbol before the choice of an alternative. That
    /// changes no tree if the symbol is always one token.
    fn may_factor_out(&self, item: Item) -> bool {
        let (Some(_), Item::Symbol(Symbol::Nonterm(id))) = (self.order_keeping, item) else {
            return true;
        };
        let is_token = |body: &[Symbol]| matches!(body, [Symbol::Term(_)]);
        matches!(self.rules[id.index()].key, Key::Written(id) if self.written.bodies(id).all(is_token))
    }

    /// In the order in which each group's first member stands. Where the order counts, a body joins
    /// an earlier group only if nothing that it passes can begin as it does.
    fn by_first_item<'b>(&self, bodies: Vec<&'b [Item]>) -> Vec<Vec<&'b [Item]>> {
        let (mut groups, mut numbers) = (Vec::<Vec<&[Item]>>::new(), FxHashMap::default());
        for body in bodies {
            let may_join = |&number: &usize| {
                let Some((sets, &item)) = self.order_keeping.zip(body.first()) else {
                    return true;
                };
                let starts = self
                    .starts(body, sets)
                    .filter(|_| self.may_factor_out(item));
                starts.is_some_and(|own| {
                    let mut passed = groups[number + 1..].iter();
                    passed.all(|it| {
                        self.starts(it[0], sets)
                            .is_some_and(|it| !it.overlaps(&own))
                    })
                })
            };
            match numbers.get(&body.first()).copied().filter(may_join) {
                Some(number) => groups[number].push(body),
                None => {
                    numbers.insert(body.first(), groups.len());
                    groups.push(vec![body]);
                }
            }
        }
        groups
    }

    /// The tokens that a body can begin with; `None` if its first item does not tell.
    fn starts(&self, body: &[Item], sets: &Sets) -> Option<TermSet> {
        let symbol = match *body.first()? {
            Item::Symbol(Symbol::Nonterm(id)) => match self.rules[id.index()].key {
                Key::Written(id) => id.into(),
                _ => return None,
            },
            Item::Symbol(terminal) => terminal,
            Item::Mark(_) => return None,
        };
        let mut starts = TermSet::default();
        sets.add_first(&[symbol], &mut starts);
        (!sets.nullable.has(symbol)).then_some(starts)
    }

    /// Defines a rule that reads any number of `bodies`.
    pub fn define_loop(&mut self, key: Key, bodies: Vec<Vec<Item>>) {
        let again = self.rule(key);
        self.define(key, bodies, Some(again));
        self.rules[self.ids[&key].index()].bodies.push(Vec::new());
    }

    fn add(&mut self, name: String, key: Key, is_factored_out: bool) -> NontermId {
        self.rules.push(Rule {
            name,
            key,
            is_factored_out,
            bodies: Vec::new(),
        });
        NontermId::new(self.rules.len() - 1)
    }

    fn name_after(&self, key: Key, read: &[Item]) -> String {
        let last = read.iter().rev().find_map(|item| match *item {
            Item::Symbol(Symbol::Term(id)) => Some(&self.written[id].name),
            Item::Symbol(Symbol::Nonterm(id)) => Some(&self.rules[id.index()].name),
            Item::Mark(_) => None,
        });
        let owner = clipped(&self.written[key.owner()].name, NAME_PART);
        last.map_or(format!("{owner}_rest"), |last| {
            format!("{owner}_after_{}", clipped(last, NAME_PART))
        })
    }

    /// The rules come out in the order of the written ones, the start rule first.
    pub fn finish(self) -> Finished {
        let mut order: Vec<_> = (0..self.rules.len()).collect();
        order.stable_sort_by_key(|&index| {
            let key = self.rules[index].key;
            let is_helper = !matches!(key, Key::Written(_));
            (key.owner() != self.written.start(), key.owner(), is_helper)
        });
        let mut numbers = vec![NontermId::new(0); order.len()];
        for (number, &index) in order.iter().enumerate() {
            numbers[index] = NontermId::new(number);
        }
        let rules = || order.iter().map(|&it| (numbers[it], &self.rules[it]));

        let (mut productions, mut marks) = (Vec::new(), Vec::new());
        for (head, rule) in rules() {
            for items in &rule.bodies {
                let (mut body, mut placed) = (Vec::new(), Vec::new());
                for &item in items {
                    match item {
                        Item::Symbol(Symbol::Nonterm(id)) => body.push(numbers[id.index()].into()),
                        Item::Symbol(terminal) => body.push(terminal),
                        Item::Mark(mark) => placed.push((body.len(), mark)),
                    }
                }
                marks.push(placed);
                productions.push(Production {
                    head,
                    body,
                    span: None,
                    precedence: None,
                });
            }
        }

        let with_marks = self.owners_with_marks();
        let opens_node = |rule: &Rule| {
            let is_whole = matches!(
                rule.key,
                Key::Written(_) | Key::Expression(..) | Key::Signs(..)
            );
            is_whole && !rule.is_factored_out && with_marks.contains(rule.key.owner())
        };
        let is_reluctant = |rule: &Rule| {
            let would_stop = match rule.key {
                Key::Written(id) => is_lazy_loop(self.written, id),
                key => matches!(key, Key::Operators(_, Greediness::Reluctant)),
            };
            would_stop && !rule.is_factored_out
        };
        let nonterminals = self.nonterminals(&order);
        let lexicon = self.written.lexicon().clone();
        Finished {
            grammar: Grammar::new(lexicon, nonterminals, productions, numbers[0]),
            marks,
            owners: rules().map(|it| it.1.key.owner()).collect(),
            opens_node: rules()
                .filter(|it| opens_node(it.1))
                .map(|it| it.0)
                .collect(),
            reluctant: rules()
                .filter(|it| is_reluctant(it.1))
                .map(|it| it.0)
                .collect(),
            bindings: self.bindings,
        }
    }

    fn owners_with_marks(&self) -> NontermSet {
        let is_mark = |item: &Item| matches!(item, Item::Mark(_));
        let marked = |rule: &&Rule| rule.bodies.iter().flatten().any(is_mark);
        self.rules
            .iter()
            .filter(marked)
            .map(|it| it.key.owner())
            .collect()
    }

    fn nonterminals(&self, order: &[usize]) -> Vec<Nonterminal> {
        let written = self.written.nonterminals().iter();
        let mut taken: FxHashSet<_> = written.map(|it| it.name.clone()).collect();
        let mut last_numbers = FxHashMap::default();
        let nonterminal = |&index: &usize| {
            let rule = &self.rules[index];
            let mut nonterminal = self.written[rule.key.owner()].clone();
            nonterminal
                .soft_name
                .take_if(|_| self.inline == Inline::Kept);
            if rule.is_factored_out || !matches!(rule.key, Key::Written(_)) {
                (nonterminal.name, nonterminal.origin) = (rule.name.clone(), Origin::Added);
                while !taken.insert(nonterminal.name.clone()) {
                    let number = last_numbers.entry(&rule.name).or_insert(1);
                    *number += 1;
                    nonterminal.name = format!("{}_{number}", rule.name);
                }
            }
            nonterminal
        };
        order.iter().map(nonterminal).collect()
    }
}

/// Such as ANTLR's `.*?`, whose empty alternative comes first.
fn is_lazy_loop(written: &Grammar, id: NontermId) -> bool {
    written[id].origin == Origin::Inline
        && written.bodies(id).next().is_some_and(<[_]>::is_empty)
        && written
            .bodies(id)
            .any(|body| body.last() == Some(&id.into()))
}
