//! Which nonterminals derive ε, derive anything at all, or can be reached.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::graph::{Graph, Grouped};
use crate::engine::grammar::{Grammar, NontermId, Production, Rules, Symbol, TermId};

/// A set of nonterminals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NontermSet(FixedBitSet);

impl NontermSet {
    pub fn contains(&self, id: NontermId) -> bool {
        self.0.contains(id.index())
    }

    /// True if it is new.
    pub fn insert(&mut self, id: NontermId) -> bool {
        self.0.grow(id.index() + 1);
        !self.0.put(id.index())
    }

    pub fn iter(&self) -> impl Iterator<Item = NontermId> + '_ {
        self.0.ones().map(NontermId::new)
    }

    /// A terminal is never a member.
    pub fn has(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|id| self.contains(id))
    }

    pub fn has_all(&self, body: &[Symbol]) -> bool {
        body.iter().all(|&symbol| self.has(symbol))
    }

    pub fn has_all_nonterminals(&self, body: &[Symbol]) -> bool {
        body.iter()
            .filter_map(|symbol| symbol.nonterminal())
            .all(|id| self.contains(id))
    }

    /// Given the nullable set: the symbols that `body` can begin with, up to the first solid one.
    pub fn leading<'a>(&self, body: &'a [Symbol]) -> &'a [Symbol] {
        &body[..body
            .iter()
            .position(|&symbol| !self.has(symbol))
            .map_or(body.len(), |at| at + 1)]
    }
}

impl FromIterator<NontermId> for NontermSet {
    fn from_iter<I: IntoIterator<Item = NontermId>>(ids: I) -> Self {
        let mut set = Self::default();
        for id in ids {
            set.insert(id);
        }
        set
    }
}

pub fn nullable(rules: &impl Rules) -> NontermSet {
    closure(rules, |body| {
        body.iter().all(|symbol| symbol.nonterminal().is_some())
    })
}

pub fn productive(rules: &impl Rules) -> NontermSet {
    closure(rules, |_| true)
}

/// The least set with the head of every eligible body whose nonterminals are all in it.
fn closure(rules: &impl Rules, eligible: impl Fn(&[Symbol]) -> bool) -> NontermSet {
    let (mut waiting, mut uses, mut ready) = (Vec::new(), Vec::new(), Vec::new());
    for (head, body) in rules.all_bodies().filter(|(_, body)| eligible(body)) {
        let before = uses.len();
        uses.extend(
            body.iter()
                .filter_map(|symbol| symbol.nonterminal())
                .map(|id| (id, waiting.len())),
        );
        match uses.len() - before {
            0 => ready.push(head),
            missing => waiting.push((head, missing)),
        }
    }
    let uses = Grouped::new(rules.nonterminal_count(), uses);
    let mut found = NontermSet::default();
    while let Some(id) = ready.pop() {
        if found.insert(id) {
            for &index in uses.of(id) {
                let (head, missing) = &mut waiting[index];
                *missing -= 1;
                ready.extend((*missing == 0).then_some(*head));
            }
        }
    }
    found
}

pub fn reachable(rules: &impl Rules) -> NontermSet {
    let mut found = NontermSet::from_iter([rules.start()]);
    let mut pending = vec![rules.start()];
    while let Some(head) = pending.pop() {
        let used = rules
            .bodies(head)
            .flatten()
            .filter_map(|symbol| symbol.nonterminal());
        pending.extend(used.filter(|&id| found.insert(id)));
    }
    found
}

/// The nonterminals that derive some string other than ε. Every rule must be productive.
pub fn non_empty(rules: &impl Rules) -> NontermSet {
    using(rules, |_| true)
}

/// The nonterminals that lead to a terminal that `is_wanted`.
pub fn using(rules: &impl Rules, is_wanted: impl Fn(TermId) -> bool) -> NontermSet {
    let (mut users, mut pending) = (Vec::new(), Vec::new());
    for (head, body) in rules.all_bodies() {
        for symbol in body {
            match *symbol {
                Symbol::Term(id) => pending.extend(is_wanted(id).then_some(head)),
                Symbol::Nonterm(id) => users.push((id, head)),
            }
        }
    }
    spread(pending, &Graph::new(rules.nonterminal_count(), users))
}

/// The nonterminals in `pending`, and all that the edges lead to from them.
pub fn spread(mut pending: Vec<NontermId>, edges: &Graph) -> NontermSet {
    let mut found = NontermSet::default();
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(edges.of(id));
        }
    }
    found
}

/// A view with only the productions that take part in some sentence.
pub fn trimmed(grammar: &Grammar) -> Grammar {
    match without_useless(grammar) {
        Cow::Owned(view) => view,
        // Unlike a clone, a view has no labels and nothing of Yacc's.
        Cow::Borrowed(whole) => whole.retaining(|_| true),
    }
}

/// The same, but no copy of a grammar that has nothing useless.
pub(crate) fn without_useless(grammar: &Grammar) -> Cow<'_, Grammar> {
    let productive = productive(grammar);
    let finishing = keeping(Cow::Borrowed(grammar), |production| {
        productive.has_all_nonterminals(&production.body)
    });
    let reachable = reachable(&*finishing);
    keeping(finishing, |production| reachable.contains(production.head))
}

fn keeping(grammar: Cow<Grammar>, keep: impl Fn(&Production) -> bool) -> Cow<Grammar> {
    if grammar.productions().iter().all(&keep) {
        grammar
    } else {
        Cow::Owned(grammar.retaining(keep))
    }
}

/// A view with just what defines the language: nothing useless, and no error production.
pub fn language(grammar: &Grammar) -> Grammar {
    trimmed(&grammar.without_error_productions())
}
