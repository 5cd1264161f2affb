//! The four constructions as a textbook states them, on sets of single items: the tests' own truth.

use std::collections::{BTreeMap, BTreeSet};

use foresee::engine::grammar::{Grammar, NontermId, Rules, Symbol, TermId};
use foresee::engine::lr::LrMethod;

/// A production, the place of the dot, and for LR(1) a lookahead.
pub type Item = (usize, usize, Option<TermId>);
pub type State = BTreeSet<Item>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Shift,
    Accept,
    Reduce(usize),
}

pub struct Naive {
    /// `None` for a useless one. The first is `S' → S`.
    productions: Vec<Option<(NontermId, Vec<Symbol>)>>,
    /// `None` stands for ε.
    first: BTreeMap<NontermId, BTreeSet<Option<TermId>>>,
    follow: BTreeMap<NontermId, BTreeSet<TermId>>,
    pub terminals: BTreeSet<TermId>,
}

pub struct Collection {
    pub states: Vec<State>,
    pub transitions: BTreeMap<(usize, Symbol), usize>,
}

impl Naive {
    /// `None` if the language is empty.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let added = (
            NontermId::new(grammar.nonterminal_count()),
            vec![grammar.start().into()],
        );
        let written = grammar
            .productions()
            .iter()
            .map(|it| (it.head, it.body.clone()));
        let all: Vec<_> = [added.clone()].into_iter().chain(written).collect();

        let (mut productive, mut reachable) = (BTreeSet::new(), BTreeSet::from([added.0]));
        let finishes = |body: &[Symbol], known: &BTreeSet<_>| {
            body.iter()
                .filter_map(|it| it.nonterminal())
                .all(|it| known.contains(&it))
        };
        for (head, body) in all.iter().cycle().take(all.len().pow(2)) {
            productive.extend(finishes(body, &productive).then_some(*head));
        }
        for (head, body) in all.iter().cycle().take(all.len().pow(2)) {
            if reachable.contains(head) && finishes(body, &productive) {
                reachable.extend(body.iter().filter_map(|it| it.nonterminal()));
            }
        }

        let useful = |it: (NontermId, Vec<Symbol>)| {
            (reachable.contains(&it.0) && finishes(&it.1, &productive)).then_some(it)
        };
        let mut naive = Self {
            productions: all.into_iter().map(useful).collect(),
            first: BTreeMap::new(),
            follow: BTreeMap::from([(added.0, BTreeSet::from([TermId::END]))]),
            terminals: BTreeSet::from([TermId::END]),
        };
        naive.find_sets();
        naive.productions[0].is_some().then_some(naive)
    }

    fn find_sets(&mut self) {
        loop {
            let before = (self.first.clone(), self.follow.clone());
            for (head, body) in self.productions.clone().into_iter().flatten() {
                let first = self.first_of(&body);
                self.first.entry(head).or_default().extend(first);
                self.terminals
                    .extend(body.iter().filter_map(|it| it.terminal()));
                for (at, symbol) in body.iter().enumerate() {
                    let Symbol::Nonterm(id) = *symbol else {
                        continue;
                    };
                    let inherited = self.follow.entry(head).or_default().clone();
                    for next in self.first_of(&body[at + 1..]) {
                        let follow = self.follow.entry(id).or_default();
                        follow.extend(next.map_or(inherited.clone(), |it| BTreeSet::from([it])));
                    }
                }
            }
            if before == (self.first.clone(), self.follow.clone()) {
                return;
            }
        }
    }

    fn first_of(&self, body: &[Symbol]) -> BTreeSet<Option<TermId>> {
        let mut first = BTreeSet::from([None]);
        for symbol in body {
            match *symbol {
                _ if !first.remove(&None) => break,
                Symbol::Term(id) => first.extend([Some(id)]),
                Symbol::Nonterm(id) => first.extend(self.first.get(&id).into_iter().flatten()),
            }
        }
        first
    }

    fn rest(&self, (production, dot, _): Item) -> &[Symbol] {
        &self.productions[production].as_ref().unwrap().1[dot..]
    }

    fn closure(&self, mut state: State) -> State {
        let mut pending = Vec::from_iter(state.clone());
        while let Some(item) = pending.pop() {
            let [Symbol::Nonterm(next), after @ ..] = self.rest(item) else {
                continue;
            };
            for (number, production) in self.productions.iter().enumerate() {
                if production.as_ref().is_some_and(|it| it.0 == *next) {
                    let lookaheads = self
                        .first_of(after)
                        .into_iter()
                        .map(|it| item.2.map(|own| it.unwrap_or(own)));
                    pending.extend(
                        lookaheads
                            .map(|it| (number, 0, it))
                            .filter(|&it| state.insert(it)),
                    );
                }
            }
        }
        state
    }

    fn canonical(&self, lookahead: Option<TermId>) -> Collection {
        let mut states = vec![self.closure(State::from([(0, 0, lookahead)]))];
        let (mut transitions, mut done) = (BTreeMap::new(), 0);
        while let Some(state) = states.get(done).cloned() {
            for &symbol in BTreeSet::from_iter(state.iter().filter_map(|&it| self.rest(it).first()))
            {
                let moving = state
                    .iter()
                    .filter(|&&it| self.rest(it).first() == Some(&symbol));
                let target = self.closure(moving.map(|it| (it.0, it.1 + 1, it.2)).collect());
                let number = states
                    .iter()
                    .position(|it| *it == target)
                    .unwrap_or(states.len());
                states.extend((number == states.len()).then_some(target));
                transitions.insert((done, symbol), number);
            }
            done += 1;
        }
        Collection {
            states,
            transitions,
        }
    }

    pub fn collection(&self, method: LrMethod) -> Collection {
        match method {
            LrMethod::Lr0 | LrMethod::Slr => self.canonical(None),
            LrMethod::Lr1 => self.canonical(Some(TermId::END)),
            LrMethod::Lalr => merged(self.canonical(Some(TermId::END))),
        }
    }

    pub fn cell(&self, method: LrMethod, state: &State, terminal: TermId) -> BTreeSet<Action> {
        let action = |&item: &Item| match (self.rest(item).first(), method) {
            (Some(&next), _) => (next == terminal.into()).then_some(Action::Shift),
            _ if item.0 == 0 => (terminal == TermId::END).then_some(Action::Accept),
            (_, LrMethod::Lr0) => Some(Action::Reduce(item.0)),
            (_, LrMethod::Slr) => {
                let head = self.productions[item.0].as_ref().unwrap().0;
                self.follow[&head]
                    .contains(&terminal)
                    .then_some(Action::Reduce(item.0))
            }
            _ => (item.2 == Some(terminal)).then_some(Action::Reduce(item.0)),
        };
        state.iter().filter_map(action).collect()
    }
}

fn merged(canonical: Collection) -> Collection {
    let core = |state: &State| BTreeSet::from_iter(state.iter().map(|it| (it.0, it.1)));
    let (mut states, mut numbers) = (Vec::<State>::new(), Vec::new());
    for state in canonical.states {
        let number = states
            .iter()
            .position(|it| core(it) == core(&state))
            .unwrap_or(states.len());
        states.resize(states.len().max(number + 1), State::new());
        states[number].extend(state);
        numbers.push(number);
    }
    let renumbered =
        |((from, symbol), to): ((usize, Symbol), usize)| ((numbers[from], symbol), numbers[to]);
    Collection {
        states,
        transitions: canonical.transitions.into_iter().map(renumbered).collect(),
    }
}
