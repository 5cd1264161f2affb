//! The ties of a sentence that an LR table accepts. Precedence has settled its other choices.
//!
//! At each conflict that the parser passes, rivals take the other actions and run beside it, as in
//! GLR. One that comes to the parser's own stack again has read the same tokens in another way.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::guard::LoopGuard;
use super::quick::{self, Ending};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::TermId;
use crate::engine::limits;
use crate::engine::lr::ids::StateId;
use crate::engine::lr::precedence::Action;
use crate::engine::lr::table::{CellId, Table};
use crate::engine::parse::scanner::Token;
use crate::engine::parse::tie::{Tie, Ties};
use crate::engine::parse::tree::{Tree, TreeBuilder};

/// The top of a stack. Stacks share what lies below.
#[derive(Clone, Copy)]
struct Entry {
    state: StateId,
    below: u32,
    height: u32,
    /// Of all its states. A false match costs only time, for each detour is replayed.
    hash: u64,
}

#[derive(Clone, Copy)]
struct Rival {
    stack: u32,
    /// The conflict at which it left the parser, and how many the parser had passed by then.
    origin: (CellId, usize),
    /// Its last choice, as an index into [`Search::choices`].
    choice: u32,
}

/// How many conflicts the parser passes as usual, and the actions to take at the next ones.
type Detour = (usize, Vec<Action>);

struct Search<'a> {
    table: &'a Table,
    entries: Vec<Entry>,
    /// Each with the one before it.
    choices: Vec<(Action, Option<u32>)>,
    stack: u32,
    conflicts_passed: usize,
    rivals: Vec<Rival>,
    /// The hashes of the parser's stacks at this token.
    own_stacks: FxHashSet<u64>,
    /// One is enough for each cell.
    detours: Vec<(CellId, Detour)>,
}

/// `tree` is the table's, without inline rules. `tokens` gives the sentence from its start.
pub fn find<I: Iterator<Item = Token>>(
    table: &Table,
    tree: &Tree,
    tokens: impl Fn() -> I,
    ties: &mut Ties,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    if table.conflicts.is_empty() {
        return Ok(());
    }
    let mut search = Search::new(table);
    for token in tokens() {
        let goes_on = search.read(token.terminal, budget)?;
        for (_, detour) in search.detours.iter_mut().filter(|it| !it.1.1.is_empty()) {
            let other = replayed(table, std::mem::take(detour), tokens(), budget)?;
            ties.extend(other.and_then(|other| Tie::between([tree, &other])));
        }
        if !goes_on || ties.is_full() {
            break;
        }
    }
    Ok(())
}

fn is_conflict(table: &Table, (state, terminal): CellId) -> bool {
    table.conflicts_in(state).iter().any(|it| it.1 == terminal)
}

fn replayed(
    table: &Table,
    (usual, actions): Detour,
    tokens: impl Iterator<Item = Token>,
    budget: &mut Budget,
) -> Result<Option<Tree>, Exhausted> {
    let mut forced = std::iter::repeat_n(None, usual).chain(actions.into_iter().map(Some));
    let action = |state, terminal| {
        let forced = is_conflict(table, (state, terminal)).then(|| forced.next());
        forced
            .flatten()
            .flatten()
            .or_else(|| table.action(state, terminal))
    };
    let mut builder = TreeBuilder::default();
    // A detour may well go round a cycle once.
    let guard = LoopGuard::default();
    let ending = quick::parse_choosing(table, action, guard, tokens, Some(&mut builder), budget)?;
    Ok((ending == Ending::Accepted)
        .then(|| builder.finish().without_inline(&table.rules().grammar)))
}

impl<'a> Search<'a> {
    fn new(table: &'a Table) -> Self {
        Self {
            table,
            entries: vec![Entry {
                state: StateId::START,
                below: 0,
                height: 0,
                hash: 0,
            }],
            choices: Vec::new(),
            stack: 0,
            conflicts_passed: 0,
            rivals: Vec::new(),
            own_stacks: FxHashSet::default(),
            detours: Vec::new(),
        }
    }

    /// False once the parser has accepted.
    fn read(&mut self, terminal: TermId, budget: &mut Budget) -> Result<bool, Exhausted> {
        if self.rivals.is_empty() {
            self.entries.truncate(self.stack as usize + 1);
            self.choices.clear();
        }
        let goes_on = self.move_parser(terminal, budget)?;
        self.move_rivals(terminal, budget)?;
        if self.entries.len() > limits::STACK_RECORDS {
            return Err(Exhausted);
        }
        Ok(goes_on)
    }

    fn move_parser(&mut self, terminal: TermId, budget: &mut Budget) -> Result<bool, Exhausted> {
        self.own_stacks.clear();
        loop {
            budget.spend(1)?;
            let Entry { state, hash, .. } = self.entries[self.stack as usize];
            self.own_stacks.insert(hash);
            let actions = self.actions((state, terminal));
            if actions.len() > 1 {
                let origin = ((state, terminal), self.conflicts_passed);
                // A shift is listed first, so each of the others is a reduction.
                for &action in &actions[1..] {
                    self.choices.push((action, None));
                    let (stack, choice) = (
                        self.after(self.stack, action),
                        self.choices.len() as u32 - 1,
                    );
                    self.rivals.push(Rival {
                        stack,
                        origin,
                        choice,
                    });
                }
                self.conflicts_passed += 1;
            }
            match actions.first() {
                None | Some(Action::Accept) => return Ok(false),
                Some(&action) => self.stack = self.after(self.stack, action),
            }
            if matches!(actions[0], Action::Shift(_)) && terminal != TermId::END {
                return Ok(true);
            }
        }
    }

    fn move_rivals(&mut self, terminal: TermId, budget: &mut Budget) -> Result<(), Exhausted> {
        let (mut pending, mut seen) = (std::mem::take(&mut self.rivals), FxHashSet::default());
        // Without reading, only a circle of empty rules grows a stack by more than a state of each kind.
        let highest = pending
            .iter()
            .map(|it| self.entries[it.stack as usize].height)
            .max();
        let most = highest.unwrap_or(0) as usize + self.table.automaton.state_count();
        while let Some(rival) = pending.pop() {
            budget.spend(8)?;
            let Entry {
                state,
                hash,
                height,
                ..
            } = self.entries[rival.stack as usize];
            let is_known = self.detours.iter().any(|it| it.0 == rival.origin.0);
            if is_known || height as usize > most || !seen.insert(hash) {
                continue;
            }
            if self.own_stacks.contains(&hash) {
                self.add_detour(rival);
                continue;
            }

            let actions = self.actions((state, terminal));
            for &action in &actions {
                let mut next = Rival {
                    stack: self.after(rival.stack, action),
                    ..rival
                };
                if actions.len() > 1 {
                    self.choices.push((action, Some(rival.choice)));
                    next.choice = self.choices.len() as u32 - 1;
                }
                match action {
                    Action::Accept => self.add_detour(next),
                    Action::Shift(_) if terminal != TermId::END => self.rivals.push(next),
                    _ => pending.push(next),
                }
            }
        }
        Ok(())
    }

    fn add_detour(&mut self, rival: Rival) {
        let earlier = |it: &(Action, Option<u32>)| Some(self.choices[it.1? as usize]);
        let choices = std::iter::successors(Some(self.choices[rival.choice as usize]), earlier);
        let mut actions: Vec<_> = choices.map(|it| it.0).collect();
        actions.reverse();
        self.detours
            .push((rival.origin.0, (rival.origin.1, actions)));
    }

    /// Those that precedence leaves, the table's own first.
    fn actions(&self, (state, terminal): CellId) -> SmallVec<[Action; 2]> {
        match self.table.action(state, terminal) {
            Some(_) if is_conflict(self.table, (state, terminal)) => {
                self.table.cell(state, terminal).actions.into()
            }
            only => only.into_iter().collect(),
        }
    }

    fn after(&mut self, stack: u32, action: Action) -> u32 {
        let (below, state) = match action {
            Action::Accept => return stack,
            Action::Shift(target) => (stack, target),
            Action::Reduce(production) => {
                let production = &self.table.rules().grammar[production];
                let below = production
                    .body
                    .iter()
                    .fold(stack, |top, _| self.entries[top as usize].below);
                let target = self
                    .table
                    .automaton
                    .goto(self.entries[below as usize].state, production.head);
                (
                    below,
                    target.expect("a state has the goto of each item that it predicts"),
                )
            }
        };
        let Entry { height, hash, .. } = self.entries[below as usize];
        let hash = FxBuildHasher.hash_one((hash, state));
        self.entries.push(Entry {
            state,
            below,
            height: height + 1,
            hash,
        });
        self.entries.len() as u32 - 1
    }
}
