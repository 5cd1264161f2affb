//! A grammar in mid-rewrite. It is cheap to clone, and it records what each step changed.
//!
//! Ids are never reused: a removed nonterminal stays, with no bodies.

mod naming;
mod steps;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use steps::Record;
pub use steps::{RuleText, Step};

use super::{Done, RewriteError, Scope};
use crate::engine::grammar::{
    Grammar, Lexicon, NontermId, Nonterminal, Origin, Production, Rules, Symbol, TermId, printable,
};
use crate::engine::limits;
use crate::engine::sort::StableSort;

pub const TEXTBOOK_PRIMES: usize = 3;

pub type Body = Vec<Symbol>;
pub type Rule = Arc<Vec<Body>>;

struct Name {
    nonterminal: Nonterminal,
    family: NontermId,
}

/// What the first grammar fixed.
struct Source {
    names: FxHashSet<String>,
    precedences: FxHashMap<(NontermId, Body), TermId>,
}

#[derive(Clone)]
pub struct Draft {
    pub lexicon: Arc<Lexicon>,
    pub start: NontermId,
    /// A new rule that would need more is numbered.
    pub most_primes: usize,
    source: Arc<Source>,
    names: Vec<Arc<Name>>,
    added_names: FxHashMap<Arc<str>, NontermId>,
    last_numbers: FxHashMap<NontermId, usize>,
    rules: Vec<Rule>,
    productions: usize,
    symbols: usize,
    uncommitted: Vec<(NontermId, Rule)>,
    records: Vec<Arc<Record>>,
}

impl Rules for Draft {
    fn nonterminal_count(&self) -> usize {
        self.rules.len()
    }

    fn terminal_count(&self) -> usize {
        self.lexicon.terminals.len()
    }

    fn start(&self) -> NontermId {
        self.start
    }

    fn bodies(&self, head: NontermId) -> impl Iterator<Item = &[Symbol]> {
        self.rules[head.index()].iter().map(Vec::as_slice)
    }

    fn size(&self) -> usize {
        self.symbols + self.productions
    }
}

impl Draft {
    pub fn new(grammar: &Grammar) -> Self {
        let terminal_names = grammar.lexicon().terminals.iter().map(|it| it.name.clone());
        let precedences = grammar
            .productions()
            .iter()
            .filter_map(|it| it.precedence.map(|prec| ((it.head, it.body.clone()), prec)));
        let source = Source {
            names: terminal_names
                .chain(grammar.nonterminals().iter().map(|it| it.name.clone()))
                .collect(),
            precedences: precedences.collect(),
        };
        let name = |family: NontermId| {
            Arc::new(Name {
                nonterminal: grammar[family].clone(),
                family,
            })
        };
        Self {
            lexicon: grammar.lexicon().clone(),
            start: grammar.start(),
            most_primes: TEXTBOOK_PRIMES,
            source: Arc::new(source),
            names: grammar.nonterminal_ids().map(name).collect(),
            added_names: FxHashMap::default(),
            last_numbers: FxHashMap::default(),
            rules: grammar
                .nonterminal_ids()
                .map(|id| Arc::new(grammar.bodies(id).map(<[_]>::to_vec).collect()))
                .collect(),
            productions: grammar.productions().len(),
            symbols: grammar.size() - grammar.productions().len(),
            uncommitted: Vec::new(),
            records: Vec::new(),
        }
    }

    pub fn rule(&self, id: NontermId) -> Rule {
        self.rules[id.index()].clone()
    }

    pub fn is_live(&self, id: NontermId) -> bool {
        !self.rules[id.index()].is_empty()
    }

    pub fn live(&self) -> impl Iterator<Item = NontermId> + '_ {
        self.nonterminal_ids().filter(|&id| self.is_live(id))
    }

    pub fn in_scope(&self, scope: Scope) -> Vec<NontermId> {
        self.live()
            .filter(|&id| scope.is_none_or(|it| it == id))
            .collect()
    }

    pub fn name(&self, id: NontermId) -> &str {
        &self.names[id.index()].nonterminal.name
    }

    /// The nonterminal of the first grammar that it descends from.
    pub fn family(&self, id: NontermId) -> NontermId {
        self.names[id.index()].family
    }

    pub fn origin(&self, id: NontermId) -> Origin {
        self.names[id.index()].nonterminal.origin
    }

    pub fn is_added(&self, id: NontermId) -> bool {
        self.origin(id) == Origin::Added
    }

    pub fn set_origin(&mut self, id: NontermId, origin: Origin) {
        let Name {
            nonterminal,
            family,
        } = &*self.names[id.index()];
        self.names[id.index()] = Arc::new(Name {
            nonterminal: Nonterminal {
                soft_name: None,
                origin,
                ..nonterminal.clone()
            },
            family: *family,
        });
    }

    pub fn find(&self, name: &str) -> Result<NontermId, RewriteError> {
        self.live()
            .find(|&id| self.name(id) == name)
            .ok_or_else(|| RewriteError::NoSuchRule(printable(name).into()))
    }

    pub fn declared_precedence(&self, head: NontermId, body: &[Symbol]) -> Option<TermId> {
        let precedences = &self.source.precedences;
        if precedences.is_empty() {
            None
        } else {
            precedences
                .get(&(self.family(head), body.to_vec()))
                .copied()
        }
    }

    pub fn production_count(&self) -> usize {
        self.productions
    }

    /// Its size to a reader, to whom a production costs as much as several symbols.
    pub fn bulk(&self) -> usize {
        const PRODUCTION: usize = 8;
        self.symbols + PRODUCTION * self.productions
    }

    /// Refuses a result that would not fit, before it is built.
    pub fn check_room(&self, productions: usize, symbols: usize) -> Done {
        let fits = self.productions.saturating_add(productions) <= limits::PRODUCTIONS
            && self.symbols.saturating_add(symbols) <= limits::REWRITE_SYMBOLS;
        if fits {
            Ok(())
        } else {
            Err(RewriteError::TooLarge)
        }
    }

    /// Repeated bodies are dropped. With no bodies, the nonterminal is removed.
    pub fn set(&mut self, id: NontermId, mut bodies: Vec<Body>) -> Done {
        let mut seen = FxHashSet::default();
        let mut is_first = bodies
            .iter()
            .map(|body| seen.insert(body))
            .collect::<Vec<_>>()
            .into_iter();
        bodies.retain(|_| is_first.next().unwrap_or(true));
        if bodies != *self.rules[id.index()] {
            let symbols = |bodies: &[Body]| bodies.iter().map(Vec::len).sum::<usize>();
            self.productions += bodies.len();
            self.symbols += symbols(&bodies);
            let old = std::mem::replace(&mut self.rules[id.index()], Arc::new(bodies));
            self.productions -= old.len();
            self.symbols -= symbols(&old);
            self.uncommitted.push((id, old));
        }
        self.check_room(0, 0)
    }

    /// Puts another nonterminal in the place of each, in all bodies.
    pub fn replace_uses(&mut self, replacement: &dyn Fn(NontermId) -> NontermId) -> Done {
        let map = |&symbol: &Symbol| {
            symbol
                .nonterminal()
                .map_or(symbol, |id| replacement(id).into())
        };
        for id in self.in_scope(None) {
            if self
                .bodies(id)
                .flatten()
                .any(|symbol| map(symbol) != *symbol)
            {
                self.set(
                    id,
                    self.bodies(id)
                        .map(|body| body.iter().map(map).collect())
                        .collect(),
                )?;
            }
        }
        self.start = replacement(self.start);
        Ok(())
    }

    pub fn to_grammar(&self) -> Grammar {
        let mut order: Vec<_> = self.live().collect();
        order.stable_sort_by_cached_key(|&id| self.print_order(id));
        let mut numbers = vec![NontermId::new(0); self.rules.len()];
        for (number, id) in order.iter().enumerate() {
            numbers[id.index()] = NontermId::new(number);
        }
        let renumber = |&symbol: &Symbol| {
            symbol
                .nonterminal()
                .map_or(symbol, |id| numbers[id.index()].into())
        };
        let mut productions = Vec::with_capacity(self.productions);
        for &id in &order {
            productions.extend(self.bodies(id).map(|body| Production {
                head: numbers[id.index()],
                body: body.iter().map(renumber).collect(),
                span: None,
                precedence: self.declared_precedence(id, body),
            }));
        }
        let nonterminals = order
            .iter()
            .map(|id| self.names[id.index()].nonterminal.clone())
            .collect();
        Grammar::new(
            self.lexicon.clone(),
            nonterminals,
            productions,
            numbers[self.start.index()],
        )
    }
}
