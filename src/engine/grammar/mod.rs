//! Context-free grammars.
//!
//! Glossary: a *production* is one head and one *body*; the productions of a nonterminal are its
//! *alternatives*, and together its *rule*; a *sentence* is a list of terminals that the start
//! symbol derives.
//!
//! Invariants: terminal 0 is the end of input and stands in no body; every nonterminal has a
//! production; no two symbols share a name; all rewrites of a grammar share its [`Lexicon`], so a
//! [`TermId`] means the same in each.

pub mod alphabet;
mod diagnostic;
mod display;
mod ids;
mod lexicon;
pub mod pattern;
mod scanning;
mod span;
mod term_set;
mod yacc;

use crate::engine::sort::StableSort;
use std::sync::Arc;

pub use diagnostic::{Diagnostic, Severity};
pub use display::{EPSILON, printable, quote};
pub(crate) use ids::index_type;
pub use ids::{Id, NontermId, ProdId, Symbol, TermId};
pub use lexicon::{Associativity, Lexicon, Matcher, Precedence, Spelling, Terminal};
pub use scanning::{
    Condition, Cut, DEFAULT_MODE, Indentation, Lexeme, Matched, Move, Part, ScanRule, Scanning,
    Test,
};
pub use span::{LineIndex, Position, Span};
pub use term_set::TermSet;
pub use yacc::{MidRuleAction, YaccFacts};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user named it.
    Written,
    /// A rewrite made it.
    Added,
    /// It stands for an EBNF group, option or loop. A loop is `H → α H | ε`.
    Inline,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub name: String,
    pub origin: Origin,
    /// The head of its first rule, or the EBNF construct that it stands for.
    pub span: Option<Span>,
    /// For the group that `%soft NAME` makes: that token. In a tree without inline rules, any word
    /// that the group reads is one.
    pub soft_name: Option<TermId>,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub head: NontermId,
    pub body: Vec<Symbol>,
    pub span: Option<Span>,
    /// From `%prec`: the terminal whose precedence this production takes.
    pub precedence: Option<TermId>,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    lexicon: Arc<Lexicon>,
    nonterminals: Vec<Nonterminal>,
    productions: Vec<Production>,
    by_head: Vec<Vec<ProdId>>,
    /// Sorted. Only a grammar as it was read has any.
    labels: Vec<(ProdId, String)>,
    /// The same for symbols, by their production and their index in its body.
    part_labels: Vec<((ProdId, usize), String)>,
    yacc: YaccFacts,
    is_ordered: bool,
    /// For the symbols of all bodies, laid end to end. Only a grammar as it was read has any.
    symbol_spans: Vec<Span>,
    body_starts: Vec<u32>,
    start: NontermId,
}

/// What the set computations need, so that they also run on a grammar in mid-rewrite.
pub trait Rules {
    fn nonterminal_count(&self) -> usize;
    fn terminal_count(&self) -> usize;
    fn start(&self) -> NontermId;
    fn bodies(&self, head: NontermId) -> impl Iterator<Item = &[Symbol]>;

    fn nonterminal_ids(&self) -> impl Iterator<Item = NontermId> + use<Self> {
        (0..self.nonterminal_count()).map(NontermId::new)
    }

    fn all_bodies(&self) -> impl Iterator<Item = (NontermId, &[Symbol])> {
        self.nonterminal_ids()
            .flat_map(|head| self.bodies(head).map(move |body| (head, body)))
    }

    /// Symbols in all bodies, plus one for each production.
    fn size(&self) -> usize {
        self.all_bodies().map(|(_, body)| body.len() + 1).sum()
    }
}

impl Grammar {
    pub fn new(
        lexicon: Arc<Lexicon>,
        nonterminals: Vec<Nonterminal>,
        productions: Vec<Production>,
        start: NontermId,
    ) -> Self {
        let mut by_head = vec![Vec::new(); nonterminals.len()];
        for (index, production) in productions.iter().enumerate() {
            by_head[production.head.index()].push(ProdId::new(index));
        }
        Self {
            lexicon,
            nonterminals,
            productions,
            by_head,
            labels: Vec::new(),
            part_labels: Vec::new(),
            yacc: YaccFacts::default(),
            is_ordered: false,
            symbol_spans: Vec::new(),
            body_starts: Vec::new(),
            start,
        }
    }

    pub fn with_labels(self, mut labels: Vec<(ProdId, String)>) -> Self {
        labels.stable_sort();
        Self { labels, ..self }
    }

    pub fn with_part_labels(self, mut part_labels: Vec<((ProdId, usize), String)>) -> Self {
        part_labels.stable_sort();
        Self {
            part_labels,
            ..self
        }
    }

    pub fn with_yacc(self, yacc: YaccFacts) -> Self {
        Self { yacc, ..self }
    }

    /// One for each symbol of each body, in order.
    pub fn with_symbol_spans(self, symbol_spans: Vec<Span>) -> Self {
        let start = |end: &mut u32, it: &Production| {
            Some(std::mem::replace(end, *end + it.body.len() as u32))
        };
        let body_starts = self.productions.iter().scan(0, start).collect();
        Self {
            symbol_spans,
            body_starts,
            ..self
        }
    }

    /// Where the user wrote a symbol of a body.
    pub fn symbol_span(&self, id: ProdId, at: usize) -> Option<Span> {
        let start = self
            .body_starts
            .get(id.index())
            .filter(|_| at < self[id].body.len());
        self.symbol_spans.get(*start? as usize + at).copied()
    }

    pub fn is_inline(&self, symbol: impl Into<Symbol>) -> bool {
        symbol
            .into()
            .nonterminal()
            .is_some_and(|id| self[id].origin == Origin::Inline)
    }

    /// For each nonterminal, the rule that the user wrote it in: itself, unless it is inline.
    pub fn owners(&self) -> Vec<NontermId> {
        let mut owners = Vec::from_iter(self.nonterminal_ids());
        let mut pending = Vec::from_iter(self.nonterminal_ids().filter(|&id| !self.is_inline(id)));
        pending.reverse();
        while let Some(user) = pending.pop() {
            for id in self
                .bodies(user)
                .flatten()
                .filter_map(|it| it.nonterminal())
            {
                if self.is_inline(id) && owners[id.index()] == id {
                    owners[id.index()] = owners[user.index()];
                    pending.push(id);
                }
            }
        }
        owners
    }

    pub fn with_order(self, is_ordered: bool) -> Self {
        Self { is_ordered, ..self }
    }

    /// As in ANTLR, the order of alternatives chooses among the trees of an input. Only a grammar as
    /// it was read can be so.
    pub fn is_ordered(&self) -> bool {
        self.is_ordered
    }

    /// Only a grammar as it was read has any.
    pub fn yacc(&self) -> &YaccFacts {
        &self.yacc
    }

    /// Yacc's `error`.
    pub fn error_token(&self) -> Option<TermId> {
        self.yacc
            .has_error_token
            .then(|| self.lexicon.find("error"))?
    }

    /// From `%label`, or ANTLR's `# Name`.
    pub fn alternative_label(&self, id: ProdId) -> Option<&str> {
        let index = self.labels.binary_search_by_key(&id, |it| it.0).ok()?;
        Some(&self.labels[index].1)
    }

    /// From `%as`, or ANTLR's `name=`.
    pub fn part_label(&self, id: ProdId, at: usize) -> Option<&str> {
        let index = self
            .part_labels
            .binary_search_by_key(&(id, at), |it| it.0)
            .ok()?;
        Some(&self.part_labels[index].1)
    }

    pub fn lexicon(&self) -> &Arc<Lexicon> {
        &self.lexicon
    }

    pub fn nonterminals(&self) -> &[Nonterminal] {
        &self.nonterminals
    }

    pub fn productions(&self) -> &[Production] {
        &self.productions
    }

    pub fn production_ids(&self) -> impl Iterator<Item = ProdId> + use<> {
        (0..self.productions.len()).map(ProdId::new)
    }

    pub fn alternatives(&self, head: NontermId) -> &[ProdId] {
        &self.by_head[head.index()]
    }

    pub fn find_nonterminal(&self, name: &str) -> Option<NontermId> {
        self.nonterminals
            .iter()
            .position(|it| it.name == name)
            .map(NontermId::new)
    }

    /// The terminals that stand in some body, in order of first mention; never the end of input.
    pub fn used_terminals(&self) -> Vec<TermId> {
        let mut used = TermSet::default();
        for production in &self.productions {
            used.extend(
                production
                    .body
                    .iter()
                    .filter_map(|symbol| symbol.terminal()),
            );
        }
        used.iter().collect()
    }

    /// A view for analysis with only some productions. Nonterminals keep their ids, so unlike in
    /// any other grammar one may be left with no production.
    pub fn retaining(&self, keep: impl Fn(&Production) -> bool) -> Grammar {
        let productions = self
            .productions
            .iter()
            .filter(|it| keep(it))
            .cloned()
            .collect();
        Grammar::new(
            self.lexicon.clone(),
            self.nonterminals.clone(),
            productions,
            self.start,
        )
    }

    pub fn is_error_production(&self, production: &Production) -> bool {
        let mut terminals = production
            .body
            .iter()
            .filter_map(|symbol| symbol.terminal());
        terminals.any(|terminal| self[terminal].mistake().is_some())
    }

    /// The view that defines the language: error productions are no part of it.
    pub fn without_error_productions(&self) -> Grammar {
        self.retaining(|production| !self.is_error_production(production))
    }
}

impl Rules for Grammar {
    fn nonterminal_count(&self) -> usize {
        self.nonterminals.len()
    }

    fn terminal_count(&self) -> usize {
        self.lexicon.terminals.len()
    }

    fn start(&self) -> NontermId {
        self.start
    }

    fn bodies(&self, head: NontermId) -> impl Iterator<Item = &[Symbol]> {
        self.alternatives(head)
            .iter()
            .map(|&id| self[id].body.as_slice())
    }
}

impl std::ops::Index<TermId> for Grammar {
    type Output = Terminal;
    fn index(&self, id: TermId) -> &Terminal {
        &self.lexicon[id]
    }
}

impl std::ops::Index<NontermId> for Grammar {
    type Output = Nonterminal;
    fn index(&self, id: NontermId) -> &Nonterminal {
        &self.nonterminals[id.index()]
    }
}

impl std::ops::Index<ProdId> for Grammar {
    type Output = Production;
    fn index(&self, id: ProdId) -> &Production {
        &self.productions[id.index()]
    }
}
