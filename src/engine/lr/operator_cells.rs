//! The contested cells of a table that only choose between two operators of one rule. A top-down
//! parser settles those by the operators' levels, and knows nothing of any other.

use rustc_hash::FxHashMap;

use super::augmented::Augmented;
use super::precedence::Action;
use super::table::{CellId, Table};
use crate::engine::analysis::operators::{self, Fixity, Operator, Source};
use crate::engine::grammar::{NontermId, ProdId, Rules, Symbol};

pub struct OperatorCells<'a> {
    table: &'a Table,
    /// By the production that it is written in: an operator, and the rule that it is an operator of.
    operators: FxHashMap<ProdId, (NontermId, Operator)>,
}

impl<'a> OperatorCells<'a> {
    pub fn new(table: &'a Table) -> Self {
        let (grammar, mut by_production) = (&table.rules().grammar, FxHashMap::default());
        for (head, operators) in grammar
            .nonterminal_ids()
            .zip(operators::of_grammar(grammar))
        {
            if !operators.is_empty() && has_hidden_operator(table.rules(), head) {
                continue;
            }
            for operator in operators {
                let (rule, number) = operator.path[operator.path.len() - 1];
                by_production.insert(grammar.alternatives(rule)[number], (head, operator));
            }
        }
        Self {
            table,
            operators: by_production,
        }
    }

    /// The operator that the cell would reduce by, and those whose sign it would shift.
    fn operators_of(&self, (state, terminal): CellId) -> Option<(&Operator, Vec<&Operator>)> {
        let [Action::Shift(target), Action::Reduce(reduced)] =
            self.table.cell(state, terminal).claims[..]
        else {
            return None;
        };
        let (rules, (head, left)) = (self.table.rules(), self.operators.get(&reduced)?);
        let shifted = |&item| {
            let (rule, right) = self.operators.get(&rules.production(item))?;
            (rule == head && right.fixity != Fixity::Prefix && rules.dot(item) == 2)
                .then_some(right)
        };
        let kernel = self.table.automaton.kernel(target).iter();
        Some((left, kernel.map(shifted).collect::<Option<_>>()?))
            .filter(|_| left.fixity != Fixity::Postfix)
    }

    pub fn contains(&self, cell: CellId) -> bool {
        self.operators_of(cell).is_some()
    }

    /// Whether it is such a cell, of operators that are written in their own rule, and their levels
    /// choose as the table does.
    pub fn is_settled_alike(&self, cell: CellId) -> bool {
        self.operators_of(cell).is_some_and(|(left, rights)| {
            let reduces = self
                .table
                .action(cell.0, cell.1)
                .map(|it| it.reduction().is_some());
            let agrees = |right: &&Operator| {
                right.path.len() == 1
                    && reduces.is_none_or(|it| it == (left.level >= right.yields_to))
            };
            left.path.len() == 1 && rights.iter().all(agrees)
        })
    }

    /// Whether the cell could reduce by an operator whose precedence is declared.
    pub fn reduces_declared_operator(&self, (state, terminal): CellId) -> bool {
        let actions = self.table.cell(state, terminal).actions;
        let mut reduced = actions
            .iter()
            .filter_map(|it| self.operators.get(&it.reduction()?));
        reduced.any(|it| it.1.source == Source::Declared)
    }
}

/// As in `E → V = E`, `V → E . x`: what looks like an operand or a prefix can begin with the rule.
fn has_hidden_operator(rules: &Augmented, head: NontermId) -> bool {
    let leads_back = |symbol: &Symbol| {
        symbol
            .nonterminal()
            .is_some_and(|it| rules.sets.depth.rank(it) == rules.sets.depth.rank(head))
    };
    operators::gathered(&rules.grammar, head).iter().any(|it| {
        it.body.first() != Some(&head.into())
            && rules.sets.nullable.leading(&it.body).iter().any(leads_back)
    })
}
