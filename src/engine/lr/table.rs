//! ACTION and GOTO. The methods differ only in the terminals on which a complete item reduces.
//!
//! Cells are read off the automaton on demand: a large grammar has millions.

use std::sync::Arc;

use super::augmented::{Augmented, Item};
use super::automaton::Automaton;
use super::ids::StateId;
use super::method::LrMethod;
use super::precedence::{Action, Cell};
use super::set_pool::Lookaheads;
use crate::engine::grammar::{ProdId, TermId, TermSet};

/// The row and column of a cell.
pub type CellId = (StateId, TermId);

pub struct Table {
    pub method: LrMethod,
    pub automaton: Arc<Automaton>,
    /// By state, then in the order of the columns.
    pub conflicts: Vec<CellId>,
    /// The contested cells that precedence leaves with one action or none, in the same order.
    pub settled: Vec<CellId>,
    lookaheads: Option<Lookaheads>,
}

impl Table {
    /// `lookaheads` are those of LALR(1) or LR(1); the other methods have none.
    pub fn new(
        method: LrMethod,
        automaton: Arc<Automaton>,
        lookaheads: Option<Lookaheads>,
    ) -> Self {
        let mut table = Self {
            method,
            automaton,
            conflicts: Vec::new(),
            settled: Vec::new(),
            lookaheads,
        };
        for state in table.automaton.states() {
            if !table.has_choice(state) {
                continue;
            }
            for terminal in table.contested_in(state).iter() {
                let is_settled =
                    table.is_ranked(terminal) && !table.cell(state, terminal).is_conflict();
                let list = if is_settled {
                    &mut table.settled
                } else {
                    &mut table.conflicts
                };
                list.push((state, terminal));
            }
        }
        table
    }

    pub fn rules(&self) -> &Augmented {
        &self.automaton.rules
    }

    /// No conflict, so a parser by this table never has to guess.
    pub fn is_deterministic(&self) -> bool {
        self.conflicts.is_empty() && !self.rules().is_empty_language()
    }

    /// No conflict even without precedence: the grammar is in the method's class.
    pub fn is_uncontested(&self) -> bool {
        self.is_deterministic() && self.settled.is_empty()
    }

    pub fn conflicts_in(&self, state: StateId) -> &[CellId] {
        let rest = &self.conflicts[self.conflicts.partition_point(|it| it.0 < state)..];
        &rest[..rest.partition_point(|it| it.0 == state)]
    }

    /// Of an item of the state; `None` for LR(0) and SLR(1), whose items have none.
    pub fn lookaheads(&self, state: StateId, item: Item) -> Option<&TermSet> {
        Some(
            self.lookaheads
                .as_ref()?
                .of(self.automaton.slot(state, item)?),
        )
    }

    /// The terminals on which the state reduces by one of its complete items, before precedence.
    pub fn reduces_on(&self, state: StateId, production: ProdId) -> &TermSet {
        let rules = self.rules();
        match self.lookaheads(state, rules.complete_item(production)) {
            Some(own) => own,
            None if self.method == LrMethod::Slr => {
                rules.sets.follow(rules.grammar[production].head)
            }
            None => &rules.column_set,
        }
    }

    pub fn cell(&self, state: StateId, terminal: TermId) -> Cell {
        Cell::settle(
            self.rules(),
            self.automaton.kernel(state),
            terminal,
            self.claims(state, terminal).collect(),
        )
    }

    /// Whether a shift, or accepting, is among the actions that precedence leaves in the cell.
    pub fn keeps_shift(&self, (state, terminal): CellId) -> bool {
        if !self.is_ranked(terminal) {
            return self.shift(state, terminal).is_some();
        }
        let actions = self.cell(state, terminal).actions;
        actions.first().is_some_and(|it| it.reduction().is_none())
    }

    pub fn shift_reduce_count(&self) -> usize {
        self.conflicts
            .iter()
            .filter(|&&it| self.keeps_shift(it))
            .count()
    }

    /// What the parser does; `None` at an error.
    #[inline]
    pub fn action(&self, state: StateId, terminal: TermId) -> Option<Action> {
        let mut claims = self.claims(state, terminal);
        let first = claims.next()?;
        if claims.next().is_some() {
            self.cell(state, terminal).chosen()
        } else {
            Some(first)
        }
    }

    /// The terminals whose cell in this row has a claim.
    pub fn claimed_in(&self, state: StateId) -> TermSet {
        let mut claimed = self.shifts(state);
        for &production in self.automaton.reductions(state) {
            claimed.add_all(self.reduces_on(state, production));
        }
        claimed
    }

    /// What a Yacc parser does where its row is empty: the commonest reduction, unless the state
    /// shifts `error`. It delays the error, and so decides which `error` rule is in reach.
    pub fn default_reduction(&self, state: StateId) -> Option<ProdId> {
        let error_action = self
            .rules()
            .error_token
            .and_then(|it| self.action(state, it));
        if let Some(Action::Shift(_)) = error_action {
            return None;
        }
        let cells = |production: ProdId| {
            let is_own = |&terminal: &TermId| {
                self.action(state, terminal) == Some(Action::Reduce(production))
            };
            self.reduces_on(state, production)
                .iter()
                .filter(is_own)
                .count()
        };
        let counted = self
            .automaton
            .reductions(state)
            .iter()
            .map(|&it| (cells(it), it));
        let (count, production) = counted.rev().max_by_key(|it| it.0)?;
        (count > 0).then_some(production)
    }

    /// Whether precedence may have a say in its column.
    fn is_ranked(&self, terminal: TermId) -> bool {
        self.rules().ranks_operators || self.rules().grammar[terminal].precedence.is_some()
    }

    fn shift(&self, state: StateId, terminal: TermId) -> Option<Action> {
        match terminal {
            TermId::END if self.automaton.accepts(state) => Some(Action::Accept),
            _ => self.automaton.goto(state, terminal).map(Action::Shift),
        }
    }

    fn claims(&self, state: StateId, terminal: TermId) -> impl Iterator<Item = Action> + '_ {
        let reductions = self.automaton.reductions(state).iter();
        let fitting = reductions.filter(move |&&it| self.reduces_on(state, it).contains(terminal));
        self.shift(state, terminal)
            .into_iter()
            .chain(fitting.map(|&it| Action::Reduce(it)))
    }

    /// With the end of input where the state accepts.
    fn shifts(&self, state: StateId) -> TermSet {
        let mut shifts = self.automaton.core(state).closure.terminal_set.clone();
        shifts.extend(self.automaton.accepts(state).then_some(TermId::END));
        shifts
    }

    /// Whether the state has a reduction and another action, so that a cell may be contested.
    fn has_choice(&self, state: StateId) -> bool {
        let terminals = &self.automaton.core(state).closure.terminals;
        match self.automaton.reductions(state) {
            [] => false,
            [_] => !terminals.is_empty() || self.automaton.accepts(state),
            _ => true,
        }
    }

    fn contested_in(&self, state: StateId) -> TermSet {
        let mut contested = TermSet::default();
        let mut claimed = self.shifts(state);
        for &production in self.automaton.reductions(state) {
            let own = self.reduces_on(state, production);
            let mut shared = own.clone();
            shared.keep_only(&claimed);
            contested.add_all(&shared);
            claimed.add_all(own);
        }
        contested
    }
}
