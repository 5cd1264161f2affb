//! A grammar laid out as dotted productions, for the parsers that take any grammar.

use crate::engine::analysis::operators::{self, Operator};
use crate::engine::analysis::recursion::Relation;
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::shortest::{Shortest, add};
use crate::engine::analysis::useful;
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol};

/// A place in a production. The place after it is the next number.
pub type Dot = u32;

/// The places of the added production `S' → S`.
pub const BEFORE_START: Dot = 0;
pub const AFTER_START: Dot = 1;

#[derive(Clone, Copy, Debug)]
pub struct DottedRule {
    pub next: Option<Symbol>,
    /// `None` in the added production.
    pub production: Option<ProdId>,
    pub head: Option<NontermId>,
    /// How many symbols stand before the dot.
    pub offset: u32,
    /// The length of the shortest string that the symbols after the dot derive.
    pub rest: u32,
}

pub struct Dotted {
    /// Only the useful productions, so that every prefix that is read goes on to a sentence.
    pub grammar: Grammar,
    pub sets: Sets,
    pub shortest: Shortest,
    pub operators: Vec<Vec<Operator>>,
    pub has_cycle: bool,
    pub places: Vec<DottedRule>,
    firsts: Vec<Dot>,
    /// For each terminal, the productions that open with it.
    pub opened_by: Vec<Vec<Dot>>,
    /// For each nonterminal, its productions that open with a nonterminal.
    pub predictions: Vec<Vec<Dot>>,
}

impl Dotted {
    pub fn new(grammar: &Grammar) -> Self {
        let grammar = useful::trimmed(grammar);
        let (sets, shortest) = (Sets::new(&grammar), Shortest::new(&grammar));
        let (mut places, mut firsts) = (Vec::new(), Vec::new());
        let mut lay_out = |production: Option<ProdId>, body: &[Symbol]| {
            let (first, head) = (places.len(), production.map(|id| grammar[id].head));
            let nexts = body.iter().copied().map(Some).chain([None]);
            places.extend(nexts.zip(0..).map(|(next, offset)| DottedRule {
                next,
                production,
                head,
                offset,
                rest: 0,
            }));
            for (at, &symbol) in body.iter().enumerate().rev() {
                places[first + at].rest = add(shortest.of(symbol), places[first + at + 1].rest);
            }
            first as Dot
        };
        lay_out(None, &[grammar.start().into()]);
        let mut opened_by = vec![Vec::new(); grammar.terminal_count()];
        let mut predictions = vec![Vec::new(); grammar.nonterminal_count()];
        for id in grammar.production_ids() {
            let first = lay_out(Some(id), &grammar[id].body);
            firsts.push(first);
            match grammar[id].body.first() {
                Some(Symbol::Term(terminal)) => opened_by[terminal.index()].push(first),
                Some(Symbol::Nonterm(_)) => predictions[grammar[id].head.index()].push(first),
                None => {}
            }
        }
        let has_cycle = !Relation::Derives
            .groups(&grammar, &sets.nullable)
            .is_empty();
        let operators = operators::of_grammar(&grammar);
        Self {
            grammar,
            sets,
            shortest,
            operators,
            has_cycle,
            places,
            firsts,
            opened_by,
            predictions,
        }
    }

    pub fn first_dot(&self, production: ProdId) -> Dot {
        self.firsts[production.index()]
    }

    pub fn last_dot(&self, production: ProdId) -> Dot {
        self.first_dot(production) + self.grammar[production].body.len() as Dot
    }

    pub fn symbols_from(&self, dot: Dot) -> impl Iterator<Item = Symbol> + '_ {
        self.places[dot as usize..]
            .iter()
            .map_while(|place| place.next)
    }

    pub fn operator(&self, head: NontermId, body: &[Symbol]) -> Option<&Operator> {
        self.operators[head.index()]
            .iter()
            .find(|operator| operator.body == body)
    }
}

impl std::ops::Index<Dot> for Dotted {
    type Output = DottedRule;
    fn index(&self, dot: Dot) -> &DottedRule {
        &self.places[dot as usize]
    }
}
