//! A grammar in mid-rewrite. It is cheap to clone, and it records what each step changed.
//!
//! Ids are never reused: a removed nonterminal stays, with no bodies.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Done, Kind, RewriteError, Scope};
use crate::engine::grammar::{
    EPSILON, Grammar, Lexicon, NontermId, Nonterminal, Origin, Production, Rules, Symbol, TermId, printable,
};
use crate::engine::limits;

pub type Body = Vec<Symbol>;
pub type Rule = Arc<Vec<Body>>;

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
            .map_or(self.kind.title().to_owned(), |rule| format!("{}: {rule}", self.kind.title()))
    }
}

/// The solver throws most steps away, so their rules become text only at the end.
struct Record {
    step: Step,
    changes: Vec<(NontermId, Rule, Rule)>,
}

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
            names: terminal_names.chain(grammar.nonterminals().iter().map(|it| it.name.clone())).collect(),
            precedences: precedences.collect(),
        };
        let name = |family: NontermId| Arc::new(Name { nonterminal: grammar[family].clone(), family });
        Self {
            lexicon: grammar.lexicon().clone(),
            start: grammar.start(),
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
        self.live().filter(|&id| scope.is_none_or(|it| it == id)).collect()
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

    pub fn set_origin(&mut self, id: NontermId, origin: Origin) {
        let Name { nonterminal, family } = &*self.names[id.index()];
        self.names[id.index()] =
            Arc::new(Name { nonterminal: Nonterminal { origin, ..nonterminal.clone() }, family: *family });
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
            precedences.get(&(self.family(head), body.to_vec())).copied()
        }
    }

    /// Refuses a result that would not fit, before it is built.
    pub fn check_room(&self, productions: usize, symbols: usize) -> Done {
        let fits = self.productions.saturating_add(productions) <= limits::PRODUCTIONS
            && self.symbols.saturating_add(symbols) <= limits::REWRITE_SYMBOLS;
        if fits { Ok(()) } else { Err(RewriteError::TooLarge) }
    }

    /// Repeated bodies are dropped. With no bodies, the nonterminal is removed.
    pub fn set(&mut self, id: NontermId, mut bodies: Vec<Body>) -> Done {
        let mut seen = FxHashSet::default();
        let mut is_first = bodies.iter().map(|body| seen.insert(body)).collect::<Vec<_>>().into_iter();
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
    pub fn replace_uses(&mut self, replacement: impl Fn(NontermId) -> NontermId) -> Done {
        let map = |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |id| replacement(id).into());
        for id in self.in_scope(None) {
            if self.bodies(id).flatten().any(|symbol| map(symbol) != *symbol) {
                self.set(id, self.bodies(id).map(|body| body.iter().map(map).collect()).collect())?;
            }
        }
        self.start = replacement(self.start);
        Ok(())
    }

    pub fn is_free_name(&self, name: &str) -> bool {
        !self.source.names.contains(name) && self.added_names.get(name).is_none_or(|&id| !self.is_live(id))
    }

    /// A new nonterminal, `A'` for `A`, that derives ε until it is [`Self::set`].
    pub fn add_primed(&mut self, parent: NontermId) -> NontermId {
        let stem = self.name(parent).trim_end_matches('\'');
        match (1..=3)
            .map(|primes| format!("{stem}{}", "'".repeat(primes)))
            .find(|name| self.is_free_name(name))
        {
            Some(name) => self.add_named(parent, name),
            None => self.add_numbered(parent),
        }
    }

    /// Like [`Self::add_primed`], but `A1`, `A2` and so on.
    pub fn add_numbered(&mut self, parent: NontermId) -> NontermId {
        let family = self.family(parent);
        let stem = self.name(family).trim_end_matches('\'');
        let joint = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let mut number = self.last_numbers.get(&family).map_or(1, |last| last + 1);
        while !self.is_free_name(&format!("{stem}{joint}{number}")) {
            number += 1;
        }
        let name = format!("{stem}{joint}{number}");
        self.last_numbers.insert(family, number);
        self.add_named(parent, name)
    }

    pub fn add_named(&mut self, parent: NontermId, name: String) -> NontermId {
        let id = NontermId::new(self.rules.len());
        let Name { nonterminal, family } = &*self.names[parent.index()];
        let name = Name {
            nonterminal: Nonterminal { name, origin: Origin::Added, span: nonterminal.span },
            family: *family,
        };
        self.added_names.insert(name.nonterminal.name.as_str().into(), id);
        self.names.push(Arc::new(name));
        self.rules.push(Arc::new(vec![Body::new()]));
        self.productions += 1;
        self.uncommitted.push((id, Rule::default()));
        id
    }

    /// Makes one step of all changes since the last, if there are any.
    pub fn commit(&mut self, kind: Kind, rule: Scope, reason: impl FnOnce(&Self) -> String) {
        let mut touched = std::mem::take(&mut self.uncommitted);
        touched.sort_by_key(|change| change.0);
        touched.dedup_by_key(|change| change.0);
        let changes = touched.into_iter().map(|(id, old)| (id, old, self.rule(id)));
        let mut changes: Vec<_> = changes.filter(|(_, old, new)| old != new).collect();
        changes.sort_by_cached_key(|change| self.print_order(change.0));
        if !changes.is_empty() {
            let rule = rule.map(|id| self.name(id).to_owned());
            let step = Step { kind, rule, reason: reason(self), before: Vec::new(), after: Vec::new() };
            self.records.push(Arc::new(Record { step, changes }));
        }
    }

    /// Like [`Self::commit`], for a step that brings its own text.
    pub fn commit_step(&mut self, step: Step) {
        self.uncommitted.clear();
        self.records.push(Arc::new(Record { step, changes: Vec::new() }));
    }

    pub fn step_count(&self) -> usize {
        self.records.len()
    }

    pub fn steps(&self) -> Vec<Step> {
        let text = |id: NontermId, rule: &Rule| {
            let alternatives = rule.iter().map(|body| self.show(body)).collect();
            (!rule.is_empty()).then(|| RuleText { head: self.show(&[id.into()]), alternatives })
        };
        let step = |record: &Arc<Record>| {
            let mut step = record.step.clone();
            step.before.extend(record.changes.iter().filter_map(|(id, old, _)| text(*id, old)));
            step.after.extend(record.changes.iter().filter_map(|(id, _, new)| text(*id, new)));
            step
        };
        self.records.iter().map(step).collect()
    }

    pub fn show(&self, body: &[Symbol]) -> String {
        let label = |symbol: &Symbol| match *symbol {
            Symbol::Term(id) => self.lexicon.label(id),
            Symbol::Nonterm(id) => printable(self.name(id)),
        };
        if body.is_empty() { EPSILON.into() } else { body.iter().map(label).collect::<Vec<_>>().join(" ") }
    }

    /// `A, B and C`; a long list is cut short.
    pub fn list(&self, ids: &[NontermId]) -> String {
        const SHOWN: usize = 5;
        let mut names: Vec<_> = ids.iter().take(SHOWN).map(|&id| self.show(&[id.into()])).collect();
        let last = if ids.len() > SHOWN {
            format!("{} more", ids.len() - SHOWN)
        } else {
            names.pop().unwrap_or_default()
        };
        if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
    }

    fn print_order(&self, id: NontermId) -> (NontermId, bool, bool, usize, String, usize) {
        let (family, name) = (self.family(id), self.name(id));
        // `E1'` goes after `E1`, and `E10` after `E9`.
        let stem = name.trim_end_matches('\'');
        let is_new_start = id == self.start && id != family;
        let is_first = id == family || (self.origin(id) == Origin::Written && !self.is_live(family));
        (family, !is_new_start, !is_first, stem.len(), stem.to_owned(), name.len())
    }

    pub fn to_grammar(&self) -> Grammar {
        let mut order: Vec<_> = self.live().collect();
        order.sort_by_cached_key(|&id| self.print_order(id));
        let mut numbers = vec![NontermId::new(0); self.rules.len()];
        order.iter().enumerate().for_each(|(number, id)| numbers[id.index()] = NontermId::new(number));
        let renumber =
            |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |id| numbers[id.index()].into());
        let mut productions = Vec::with_capacity(self.productions);
        for &id in &order {
            productions.extend(self.bodies(id).map(|body| Production {
                head: numbers[id.index()],
                body: body.iter().map(renumber).collect(),
                span: None,
                precedence: self.declared_precedence(id, body),
            }));
        }
        let nonterminals = order.iter().map(|id| self.names[id.index()].nonterminal.clone()).collect();
        Grammar::new(self.lexicon.clone(), nonterminals, productions, numbers[self.start.index()])
    }
}
