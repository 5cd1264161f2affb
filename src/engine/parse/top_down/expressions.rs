//! An ambiguous operator rule as a flat list. `E → E + E | - E | E ! | id` becomes
//!
//! ```text
//! E           → E_operand E_operators
//! E_operand   → - E_operand | id
//! E_operators → + E_operand E_operators | ! E_operators | ε
//! ```
//!
//! This has the same language whatever the precedence, which only the tree's builder heeds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, Item};
use super::key::{Greediness, Key};
use super::{Binding, Mark};
use crate::engine::analysis::operators::{self, Alternative, Fixity, Operator, Source};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol};
use crate::engine::sort::StableSort;

/// The operators of one production that bind alike. Its index is that of its [`Binding`].
struct Group {
    head: NontermId,
    members: Vec<Operator>,
    /// The production's other signs bind differently.
    is_partial: bool,
}

pub struct Expressions<'a> {
    written: &'a Grammar,
    groups: Vec<Group>,
    /// The groups of each operator rule.
    rules: FxHashMap<NontermId, Vec<usize>>,
    /// For a rule that holds operators of another, that other rule.
    holders: FxHashMap<NontermId, NontermId>,
}

impl<'a> Expressions<'a> {
    pub fn new(written: &'a Grammar, draft: &mut Draft) -> Self {
        let mut this = Self {
            written,
            groups: Vec::new(),
            rules: FxHashMap::default(),
            holders: FxHashMap::default(),
        };
        for (head, mut operators) in written
            .nonterminal_ids()
            .zip(operators::of_grammar(written))
        {
            let binding = |it: &Operator| (it.level, it.yields_to);
            for production in operators.chunk_by_mut(|a, b| a.path == b.path) {
                production.stable_sort_by_key(binding);
                for members in production.chunk_by(|a, b| binding(a) == binding(b)) {
                    let is_partial = members.len() < production.len();
                    this.add_group(head, members, is_partial, draft);
                }
            }
        }
        this
    }

    fn add_group(
        &mut self,
        head: NontermId,
        members: &[Operator],
        is_partial: bool,
        draft: &mut Draft,
    ) {
        let operator = &members[0];
        let mut productions = self.productions(&operator.path);
        let production = productions[productions.len() - 1];
        productions.retain(|&id| draft.makes_node(id));
        productions.reverse();
        draft.bindings.push(Binding {
            productions,
            production,
            declared: (operator.source == Source::Declared).then_some(operator.associativity),
            fixity: operator.fixity,
            level: operator.level,
            yields_to: operator.yields_to,
        });

        if operator.fixity == Fixity::Infix {
            self.holders
                .extend(operator.path[1..].iter().map(|step| (step.0, head)));
        }
        self.rules.entry(head).or_default().push(self.groups.len());
        self.groups.push(Group {
            head,
            members: members.to_vec(),
            is_partial,
        });
    }

    /// Each operator rule with a unit production that its flat list has no need of, for it leads where
    /// another has led already.
    pub fn repeating_units(&self) -> Vec<(NontermId, ProdId)> {
        let mut units = Vec::new();
        for &head in self.rules.keys() {
            let paths = operators::gathered(self.written, head)
                .into_iter()
                .flat_map(|it| it.path);
            let used: FxHashSet<_> = self
                .productions(&Vec::from_iter(paths))
                .into_iter()
                .collect();
            let rules = operators::holders(self.written, head)
                .into_iter()
                .chain([head]);
            let productions = rules.flat_map(|it| self.written.alternatives(it));
            let is_unit =
                |id: &&ProdId| matches!(self.written[**id].body[..], [Symbol::Nonterm(_)]);
            units.extend(
                productions
                    .filter(|it| is_unit(it) && !used.contains(it))
                    .map(|&it| (head, it)),
            );
        }
        units.stable_sort();
        units
    }

    pub fn is_rewritten(&self, id: NontermId) -> bool {
        self.rules.contains_key(&id) || self.holders.contains_key(&id)
    }

    /// False if the rule has nothing to do with operators.
    pub fn define(&self, key: Key, draft: &mut Draft) -> bool {
        let whole = |head, greediness, draft: &mut Draft| {
            let parts = [Key::Operand(head), Key::Operators(head, greediness)];
            vec![parts.map(|part| draft.rule(part)).to_vec()]
        };
        let bodies = match key {
            Key::Written(id) if self.rules.contains_key(&id) => {
                whole(id, Greediness::Greedy, draft)
            }
            Key::Written(id) if self.holders.contains_key(&id) => self.holder(id, draft),
            Key::Expression(head, greediness, _) => whole(head, greediness, draft),
            Key::Operand(head) => self.operands(head, draft),
            Key::Signs(_, group) => {
                let body = |it: &Operator| draft.body(it.sign(), &self.productions(&it.sign_path));
                self.groups[group].members.iter().map(body).collect()
            }
            Key::Operators(head, _) => {
                let bodies = self.operations(head, |fixity| fixity != Fixity::Prefix, draft);
                draft.define_loop(key, bodies);
                return true;
            }
            Key::Written(_) | Key::After { .. } | Key::OperatorsFrom(..) => return false,
        };
        draft.define(key, bodies, None);
        true
    }

    fn productions(&self, path: &[Alternative]) -> Vec<ProdId> {
        let production = |&(head, number): &Alternative| self.written.alternatives(head)[number];
        path.iter().map(production).collect()
    }

    fn operands(&self, head: NontermId, draft: &mut Draft) -> Vec<Vec<Item>> {
        let mut bodies = Vec::new();
        for atom in operators::gathered(self.written, head) {
            if Fixity::of(head, &atom.body).is_none() {
                bodies.push(draft.body(&atom.body, &self.productions(&atom.path)));
            }
        }
        bodies.extend(self.operations(head, |fixity| fixity == Fixity::Prefix, draft));
        bodies
    }

    /// Each sign with the operand to its right, if it has one. Of two that begin alike the shorter
    /// is preferred, which leaves an `else` to the nearest `if`. Juxtaposition is the last resort.
    fn operations(
        &self,
        head: NontermId,
        is_wanted: impl Fn(Fixity) -> bool,
        draft: &mut Draft,
    ) -> Vec<Vec<Item>> {
        let mut groups = self.rules[&head].clone();
        groups.retain(|&group| is_wanted(self.groups[group].members[0].fixity));
        groups.stable_sort_by_key(|&group| {
            self.groups[group].members[0].sign().len().wrapping_sub(1)
        });

        let body = |group: usize| {
            let mut body = self.sign(group, draft);
            body.push(Item::Mark(Mark::Bind(group)));
            if self.groups[group].members[0].fixity != Fixity::Postfix {
                body.push(draft.rule(Key::Operand(head)));
            }
            body
        };
        groups.into_iter().map(body).collect()
    }

    fn sign(&self, number: usize, draft: &mut Draft) -> Vec<Item> {
        let group = &self.groups[number];
        let (head, operator) = (group.head, &group.members[0]);
        if let Some(&(rule, _)) = operator.sign_path.first() {
            let key = if group.is_partial {
                Key::Signs(rule, number)
            } else {
                Key::Written(rule)
            };
            return vec![draft.rule(key)];
        }

        // In `a between b and c and d`, the first `and` belongs to the `between`.
        let mut items = draft.body(operator.sign(), &[]);
        for (item, pair) in items.iter_mut().zip(operator.sign().windows(2)) {
            if pair[0] == head.into() && self.begins_operator(head, pair[1]) {
                *item = draft.rule(Key::Expression(head, Greediness::Reluctant, 0));
            }
        }
        items
    }

    fn begins_operator(&self, head: NontermId, symbol: Symbol) -> bool {
        let members = self.rules[&head]
            .iter()
            .flat_map(|&it| &self.groups[it].members);
        members
            .filter(|it| it.fixity != Fixity::Prefix)
            .any(|it| it.sign().first() == Some(&symbol))
    }

    /// A rule such as `Sum → E + E | E * E` where it is called for its own sake. One of its own
    /// operators must be on top: the loosest, and of those the last, or under `%right` the first.
    fn holder(&self, id: NontermId, draft: &mut Draft) -> Vec<Vec<Item>> {
        let head = self.holders[&id];
        let mut groups: FxHashMap<Alternative, Vec<usize>> = FxHashMap::default();
        for &group in &self.rules[&head] {
            let operator = &self.groups[group].members[0];
            if let (Fixity::Infix, Some(&last)) = (operator.fixity, operator.path.last()) {
                groups.entry(last).or_default().push(group);
            }
        }
        let opened: FxHashSet<_> = operators::holders(self.written, head);

        let mut bodies = Vec::new();
        for reached in operators::flatten(self.written, id, &opened) {
            let path = self.productions(&reached.path);
            let Some(groups) = reached.path.last().and_then(|last| groups.get(last)) else {
                bodies.push((usize::MAX, draft.body(&reached.body, &path)));
                continue;
            };
            for &group in groups {
                let Operator {
                    level, yields_to, ..
                } = self.groups[group].members[0];
                let greediness = if yields_to > level {
                    Greediness::Reluctant
                } else {
                    Greediness::Greedy
                };
                let left = draft.rule(Key::Expression(head, greediness, level));
                let right = draft.body(&[head.into()], &path);
                bodies.push((level, [vec![left], self.sign(group, draft), right].concat()));
            }
        }
        bodies.stable_sort_by_key(|body| body.0);
        bodies.into_iter().map(|body| body.1).collect()
    }
}
