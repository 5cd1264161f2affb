//! Left recursion as ANTLR removes it, so that the order of alternatives keeps its meaning.
//!
//! ANTLR turns `e : e '*' e | '-' e | e '+' e | e '!' | N` into precedence climbing:
//!
//! ```text
//! e[p] → ( '-' e[3] | N ) ( {4 ≥ p} '*' e[5] | {2 ≥ p} '+' e[3] | {1 ≥ p} '!' )*
//! ```
//!
//! An operator always goes to the innermost loop that allows it, so the flat list of
//! [`expressions`](super::expressions) makes the same choices, and needs no look to leave a loop.
//! One thing it cannot say. A loop tries its binary operators before its postfix ones, so which of two
//! such wins depends on `p`. A rule in which that can matter gets a copy for each `p`.

use super::draft::{Draft, Item};
use super::key::{Greediness, Key};
use super::{Binding, Mark};
use crate::engine::analysis::operators::Fixity;
use crate::engine::analysis::sets::Sets;
use crate::engine::grammar::{Associativity, Grammar, NontermId, ProdId, Symbol, TermSet};
use crate::engine::sort::StableSort;

pub struct Ordered<'a> {
    pub written: &'a Grammar,
    pub sets: &'a Sets,
}

#[derive(Clone, Copy)]
struct Operator {
    production: ProdId,
    fixity: Fixity,
    level: usize,
    /// The least level of an operator within its right operand.
    operand_level: usize,
}

impl Ordered<'_> {
    /// False if the rule does not begin with itself.
    pub fn define(&self, key: Key, draft: &mut Draft) -> bool {
        let head = key.owner();
        let operators = self.operators_after_operand(head);
        if operators.is_empty() {
            return false;
        }
        let climbs = self.order_depends_on_level(&operators);
        match key {
            Key::Operand(_) => {
                let body = |&id: &ProdId| match self.operator(id) {
                    None => Some(draft.body(&self.written[id].body, &[id])),
                    Some(it) if it.fixity == Fixity::Prefix => {
                        Some(self.operation(it, climbs, draft))
                    }
                    Some(_) => None,
                };
                let bodies = self
                    .written
                    .alternatives(head)
                    .iter()
                    .filter_map(body)
                    .collect();
                draft.define(key, bodies, None);
            }
            Key::OperatorsFrom(_, least) => {
                let mut operators = operators;
                operators.retain(|it| it.level >= least);
                operators.stable_sort_by_key(|it| climbs && it.fixity == Fixity::Postfix);
                let bodies = operators
                    .into_iter()
                    .map(|it| self.operation(it, climbs, draft))
                    .collect();
                draft.define_loop(key, bodies);
            }
            _ => {
                let least = if let Key::Expression(.., least) = key {
                    least
                } else {
                    0
                };
                let parts = [Key::Operand(head), Key::OperatorsFrom(head, least)];
                let body = parts.map(|part| draft.rule(part)).to_vec();
                draft.define(key, vec![body], None);
            }
        }
        true
    }

    fn operator(&self, id: ProdId) -> Option<Operator> {
        let production = &self.written[id];
        let precedence = self.written[production.precedence?].precedence?;
        let fixity = Fixity::of(production.head, &production.body)?;
        let groups_left =
            fixity == Fixity::Infix && precedence.associativity != Associativity::Right;
        Some(Operator {
            production: id,
            fixity,
            level: precedence.level as usize,
            operand_level: precedence.level as usize + usize::from(groups_left),
        })
    }

    fn operators_after_operand(&self, head: NontermId) -> Vec<Operator> {
        let operators = self
            .written
            .alternatives(head)
            .iter()
            .filter_map(|&id| self.operator(id));
        operators.filter(|it| it.fixity != Fixity::Prefix).collect()
    }

    /// Whether a postfix operator can begin as a binary one does that is written after it.
    fn order_depends_on_level(&self, operators: &[Operator]) -> bool {
        let mut postfix_starts = TermSet::default();
        operators.iter().any(|operator| {
            let production = &self.written[operator.production];
            let starts = self.sets.predict(production.head, &production.body[1..]);
            if operator.fixity == Fixity::Postfix {
                postfix_starts.add_all(&starts);
            }
            operator.fixity == Fixity::Infix && starts.overlaps(&postfix_starts)
        })
    }

    /// An operator's sign, with the operand to its right if it has one.
    fn operation(&self, operator: Operator, climbs: bool, draft: &mut Draft) -> Vec<Item> {
        let Operator {
            production,
            fixity,
            level,
            operand_level,
        } = operator;
        let (head, body) = (
            self.written[production].head,
            &self.written[production].body,
        );
        let sign: &[Symbol] = &body[fixity.sign_in(body)];
        let (mut items, has_operand) = (draft.body(sign, &[]), fixity != Fixity::Postfix);
        if climbs {
            let operand = Key::Expression(head, Greediness::Greedy, operand_level);
            items.extend(has_operand.then(|| draft.rule(operand)));
            items.push(Item::Mark(Mark::Close(production)));
            return items;
        }

        items.push(Item::Mark(Mark::Bind(draft.bindings.len())));
        items.extend(has_operand.then(|| draft.rule(Key::Operand(head))));
        draft.bindings.push(Binding {
            productions: vec![production],
            production,
            fixity,
            level,
            yields_to: level + usize::from(operand_level == level),
            declared: Some(if operand_level == level {
                Associativity::Right
            } else {
                Associativity::Left
            }),
        });
        items
    }
}
