//! Conflicts grouped by what causes them: one left recursion can fill forty cells.
//!
//! Each cell is put down to one cause, the one to mend first.

use rustc_hash::FxHashMap;

use super::conflicts::ConflictCells;
use super::recursion::Relation;
use super::sets::Sets;
use super::table;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Symbol, TermId};
use crate::engine::sort::StableSort;

/// A cause keeps this many of its cells, and counts the others.
const KEPT_CELLS: usize = 500;

type Cell = (NontermId, TermId);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CauseKind {
    /// These rules begin with each other.
    LeftRecursion(Vec<NontermId>),
    Dangling,
    /// The productions all begin with these symbols.
    CommonPrefix(Vec<Symbol>),
    /// They begin with different symbols, which can begin with the same terminal.
    SameFirst,
    /// One can be empty, and what follows the rule can also begin it.
    EmptyOrNot,
    SeveralEmpty,
}

#[derive(Clone, Debug)]
pub struct Cause {
    pub kind: CauseKind,
    /// Those that clash. They are of one rule, unless it is a left recursion.
    pub productions: Vec<ProdId>,
    pub cells: Vec<Cell>,
    pub count: usize,
}

/// Those with the most cells come first.
pub fn causes(
    grammar: &Grammar,
    sets: &Sets,
    conflicts: &ConflictCells,
    dangling: &[Cell],
    budget: &mut Budget,
) -> Result<Vec<Cause>, Exhausted> {
    let groups = Relation::BeginsWith.groups(grammar, &sets.nullable);
    let numbered = groups.iter().enumerate();
    let group_of: FxHashMap<_, _> = numbered
        .flat_map(|(index, group)| group.iter().map(move |&id| (id, index)))
        .collect();
    let mut causes = Vec::from_iter(
        groups
            .into_iter()
            .map(|it| Cause::new(CauseKind::LeftRecursion(it))),
    );

    for &(row, _) in conflicts.rows() {
        let group = group_of.get(&row);
        let is_recursive = |&id: &ProdId| {
            let mut leading = Relation::BeginsWith.targets(&grammar[id].body, &sets.nullable);
            leading.any(|(_, target)| group_of.get(&target) == group)
        };

        let mut rivals = Rivals::default();
        for (terminal, productions) in table::row(grammar, sets, row) {
            budget.spend(productions.len())?;
            let cell = (row, terminal);
            match group.filter(|_| productions.iter().any(is_recursive)) {
                _ if productions.len() < 2 => {}
                Some(&group) => causes[group].add(cell, &productions),
                None if dangling.contains(&cell) => {
                    let mut cause = Cause::new(CauseKind::Dangling);
                    cause.add(cell, &productions);
                    causes.push(cause);
                }
                None => rivals.add(terminal, productions),
            }
        }
        causes.extend(rivals.causes(grammar, sets, row));
    }

    causes.retain(|it| it.count > 0);
    for cause in &mut causes {
        cause.productions.stable_sort();
        cause.productions.dedup();
    }
    causes.stable_sort_by_key(|it| {
        (
            it.kind == CauseKind::Dangling,
            std::cmp::Reverse(it.count),
            it.cells[0].0,
        )
    });
    Ok(causes)
}

impl Cause {
    fn new(kind: CauseKind) -> Self {
        Self {
            kind,
            productions: Vec::new(),
            cells: Vec::new(),
            count: 0,
        }
    }

    fn add(&mut self, cell: Cell, productions: &[ProdId]) {
        self.count += 1;
        if self.cells.len() < KEPT_CELLS {
            self.cells.push(cell);
            self.productions.extend(productions);
        }
    }
}

/// The clashing cells of one row. Cells that share a production share a cause.
#[derive(Default)]
struct Rivals {
    cells: Vec<(TermId, Vec<ProdId>)>,
    /// A union-find forest; a root has no entry.
    parents: FxHashMap<ProdId, ProdId>,
}

impl Rivals {
    fn root(&mut self, id: ProdId) -> ProdId {
        let root = std::iter::successors(Some(id), |it| self.parents.get(it).copied())
            .last()
            .unwrap_or(id);
        if root != id {
            self.parents.insert(id, root);
        }
        root
    }

    fn add(&mut self, terminal: TermId, productions: Vec<ProdId>) {
        let first = self.root(productions[0]);
        for &id in &productions[1..] {
            let root = self.root(id);
            if root != first {
                self.parents.insert(root, first);
            }
        }
        self.cells.push((terminal, productions));
    }

    fn causes(mut self, grammar: &Grammar, sets: &Sets, row: NontermId) -> Vec<Cause> {
        let (mut causes, mut places) = (Vec::new(), FxHashMap::default());
        for (terminal, productions) in std::mem::take(&mut self.cells) {
            let kind = kind_of(grammar, sets, terminal, &productions);
            let place = *places.entry(self.root(productions[0])).or_insert_with(|| {
                causes.push(Cause::new(kind.clone()));
                causes.len() - 1
            });
            let cause = &mut causes[place];
            cause.kind = match (&cause.kind, kind) {
                (CauseKind::CommonPrefix(old), CauseKind::CommonPrefix(new)) => {
                    prefix_kind([&old[..], &new[..]])
                }
                (CauseKind::CommonPrefix(_), other) => other,
                (old, _) => old.clone(),
            };
            cause.add((row, terminal), &productions);
        }
        causes
    }
}

fn kind_of(grammar: &Grammar, sets: &Sets, terminal: TermId, productions: &[ProdId]) -> CauseKind {
    let bodies = productions.iter().map(|&id| &grammar[id].body[..]);
    match bodies
        .clone()
        .filter(|body| sets.begins_with(body, terminal))
        .count()
    {
        0 => CauseKind::SeveralEmpty,
        1 => CauseKind::EmptyOrNot,
        _ => prefix_kind(bodies),
    }
}

fn prefix_kind<'a>(bodies: impl IntoIterator<Item = &'a [Symbol]>) -> CauseKind {
    let shared = |a: &'a [Symbol], b: &'a [Symbol]| {
        &a[..a.iter().zip(b).take_while(|(a, b)| a == b).count()]
    };
    match bodies.into_iter().reduce(shared).unwrap_or_default() {
        [] => CauseKind::SameFirst,
        prefix => CauseKind::CommonPrefix(prefix.to_vec()),
    }
}
