//! The record of what each step changed, and why.

use std::sync::Arc;

use super::{Draft, Rule};
use crate::engine::grammar::{EPSILON, NontermId, Symbol, printable};
use crate::engine::sort::StableSort;
use crate::engine::transform::{Kind, Scope};
use crate::engine::words::listed;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RuleText {
    pub head: String,
    pub alternatives: Vec<String>,
}

impl std::fmt::Display for RuleText {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} → {}", self.head, self.alternatives.join(" | "))
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub kind: Kind,
    /// The nonterminal that it is about, if it is about one.
    pub rule: Option<String>,
    pub reason: String,
    /// The rules that changed.
    pub before: Vec<RuleText>,
    pub after: Vec<RuleText>,
}

impl Step {
    pub fn title(&self) -> String {
        self.rule
            .as_ref()
            .map_or(self.kind.title().to_owned(), |rule| {
                format!("{}: {rule}", self.kind.title())
            })
    }
}

/// A nonterminal, with its rule before and after.
type Change = (NontermId, Rule, Rule);

/// The solver throws most steps away, so their rules become text only at the end.
pub(super) struct Record {
    step: Step,
    changes: Vec<Change>,
}

impl Draft {
    /// Makes one step of all changes since the last, if there are any.
    pub fn commit(&mut self, kind: Kind, rule: Scope, reason: impl FnOnce(&Self) -> String) {
        let changes = self.take_changes();
        if !changes.is_empty() {
            self.record(kind, rule, reason(self), changes);
        }
    }

    // This and `record` are apart from `commit`, which is compiled anew for each of its callers.
    fn take_changes(&mut self) -> Vec<Change> {
        let mut touched = std::mem::take(&mut self.uncommitted);
        touched.stable_sort_by_key(|change| change.0);
        touched.dedup_by_key(|change| change.0);
        let changes = touched
            .into_iter()
            .map(|(id, old)| (id, old, self.rule(id)));
        let mut changes: Vec<_> = changes.filter(|(_, old, new)| old != new).collect();
        changes.stable_sort_by_cached_key(|change| self.print_order(change.0));
        changes
    }

    fn record(&mut self, kind: Kind, rule: Scope, reason: String, changes: Vec<Change>) {
        let step = Step {
            kind,
            rule: rule.map(|id| self.name(id).to_owned()),
            reason,
            before: Vec::new(),
            after: Vec::new(),
        };
        self.records.push(Arc::new(Record { step, changes }));
    }

    /// Like [`Self::commit`], for a step that brings its own text.
    pub fn commit_step(&mut self, step: Step) {
        self.uncommitted.clear();
        self.records.push(Arc::new(Record {
            step,
            changes: Vec::new(),
        }));
    }

    pub fn step_count(&self) -> usize {
        self.records.len()
    }

    pub fn steps(&self) -> Vec<Step> {
        let text = |id: NontermId, rule: &Rule| {
            let alternatives = rule.iter().map(|body| self.show(body)).collect();
            (!rule.is_empty()).then(|| RuleText {
                head: self.show(&[id.into()]),
                alternatives,
            })
        };
        let step = |record: &Arc<Record>| {
            let mut step = record.step.clone();
            step.before.extend(
                record
                    .changes
                    .iter()
                    .filter_map(|(id, old, _)| text(*id, old)),
            );
            step.after.extend(
                record
                    .changes
                    .iter()
                    .filter_map(|(id, _, new)| text(*id, new)),
            );
            step
        };
        self.records.iter().map(step).collect()
    }

    pub fn show(&self, body: &[Symbol]) -> String {
        let label = |symbol: &Symbol| match *symbol {
            Symbol::Term(id) => self.lexicon.label(id),
            Symbol::Nonterm(id) => printable(self.name(id)),
        };
        if body.is_empty() {
            EPSILON.into()
        } else {
            body.iter().map(label).collect::<Vec<_>>().join(" ")
        }
    }

    /// `A, B and C`; a long list is cut short.
    pub fn list(&self, ids: &[NontermId]) -> String {
        const SHOWN: usize = 5;
        listed(ids.iter().map(|&id| self.show(&[id.into()])), SHOWN, "and")
    }
}
