//! The text of rules, with EBNF constructs back in their place where that is safe.

use super::Style;
use super::spelling::{self, Quoting};
use crate::engine::grammar::{EPSILON, Grammar, NontermId, Origin, ProdId, Rules, Symbol};
use crate::engine::notation::draft::Shape;

/// Deeper brackets are no longer readable. This also bounds the printer's recursion.
const DEEPEST_NESTING: usize = 12;

pub struct Printer<'g> {
    pub grammar: &'g Grammar,
    terminals: Vec<String>,
    nonterminals: Vec<String>,
    /// `Some` for a nonterminal that is written in place.
    shapes: Vec<Option<Shape>>,
}

impl<'g> Printer<'g> {
    pub fn new(grammar: &'g Grammar, style: Style, quoting: Quoting) -> Self {
        let shapes = match style {
            Style::Bnf => vec![None; grammar.nonterminal_count()],
            Style::Ebnf => shapes_in_place(grammar),
        };
        let nonterminals = grammar
            .nonterminals()
            .iter()
            .map(|it| spelling::name(&it.name))
            .collect();
        Self {
            grammar,
            terminals: spelling::terminals(grammar, style, quoting),
            nonterminals,
            shapes,
        }
    }

    pub fn spell(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Term(id) => &self.terminals[id.index()],
            Symbol::Nonterm(id) => &self.nonterminals[id.index()],
        }
    }

    pub fn rules(&self) -> Vec<(NontermId, Vec<String>)> {
        let named = self
            .grammar
            .nonterminal_ids()
            .filter(|id| self.shapes[id.index()].is_none());
        named.map(|head| (head, self.alternatives(head))).collect()
    }

    fn alternatives(&self, head: NontermId) -> Vec<String> {
        let text = |&id: &ProdId| {
            let mut text = self.sequence(id, &self.grammar[id].body);
            if let Some(terminal) = self.grammar[id].precedence {
                text += &format!(" %prec {}", self.spell(terminal));
            }
            if let Some(label) = self.grammar.alternative_label(id) {
                text += &format!(" %label {}", spelling::name(label));
            }
            text
        };
        self.grammar.alternatives(head).iter().map(text).collect()
    }

    fn sequence(&self, production: ProdId, body: &[Symbol]) -> String {
        let mut text = String::new();
        for (at, &symbol) in body.iter().enumerate() {
            if !text.is_empty() {
                text.push(' ');
            }
            match symbol
                .nonterminal()
                .and_then(|id| Some((id, self.shapes[id.index()]?)))
            {
                Some((id, shape)) => text += &self.construct(id, shape),
                None => text += self.spell(symbol),
            }
            if let Some(label) = self.grammar.part_label(production, at) {
                text += &format!(" %as {}", spelling::name(label));
            }
        }
        if text.is_empty() {
            EPSILON.into()
        } else {
            text
        }
    }

    fn construct(&self, id: NontermId, shape: Shape) -> String {
        let choices: Vec<_> = choices(self.grammar, id, shape)
            .map(|(production, body)| self.sequence(production, body))
            .collect();
        let (opener, closer) = match shape {
            Shape::Group | Shape::SoftName => ('(', ')'),
            Shape::Option => ('[', ']'),
            Shape::Loop => ('{', '}'),
        };
        format!("{opener} {} {closer}", choices.join(" | "))
    }
}

/// What stands between the brackets.
fn choices(
    grammar: &Grammar,
    id: NontermId,
    shape: Shape,
) -> impl Iterator<Item = (ProdId, &[Symbol])> {
    let written = grammar
        .alternatives(id)
        .iter()
        .copied()
        .zip(grammar.bodies(id))
        .filter(move |(_, body)| shape == Shape::Group || !body.is_empty());
    written.map(move |(production, body)| {
        if shape == Shape::Loop {
            (production, &body[..body.len() - 1])
        } else {
            (production, body)
        }
    })
}

fn shape_of(grammar: &Grammar, id: NontermId) -> Option<Shape> {
    let has_precedence = grammar
        .alternatives(id)
        .iter()
        .any(|&it| grammar[it].precedence.is_some());
    let empties = grammar.bodies(id).filter(|body| body.is_empty()).count();
    let is_all_empty = empties == grammar.alternatives(id).len();
    if grammar[id].origin != Origin::Inline
        || id == grammar.start()
        || has_precedence
        || is_all_empty
    {
        return None;
    }
    let repeats =
        |body: &[Symbol]| body.is_empty() || (body.len() > 1 && body.ends_with(&[id.into()]));
    Some(match empties {
        1 if grammar.bodies(id).all(repeats) => Shape::Loop,
        1 => Shape::Option,
        _ => Shape::Group,
    })
}

/// A construct goes in place if it is used once, not too deep under a named rule.
fn shapes_in_place(grammar: &Grammar) -> Vec<Option<Shape>> {
    let mut shapes: Vec<_> = grammar
        .nonterminal_ids()
        .map(|id| shape_of(grammar, id))
        .collect();
    let inner = |id: NontermId, shape: Option<Shape>| {
        choices(grammar, id, shape.unwrap_or(Shape::Group))
            .flat_map(|it| it.1)
            .filter_map(|it| it.nonterminal())
    };
    let mut uses = vec![0_usize; shapes.len()];
    for id in grammar.nonterminal_ids() {
        for used in inner(id, shapes[id.index()]) {
            uses[used.index()] += 1;
        }
    }
    let is_named = |id: &NontermId| shapes[id.index()].is_none() || uses[id.index()] != 1;
    let mut pending: Vec<_> = grammar
        .nonterminal_ids()
        .filter(is_named)
        .map(|id| (id, 0))
        .collect();
    // What the walk never reaches is a cycle of constructs, and stays named.
    let mut in_place = vec![None; shapes.len()];
    for (id, _) in &pending {
        shapes[id.index()] = None;
    }
    while let Some((id, depth)) = pending.pop() {
        for used in inner(id, in_place[id.index()]) {
            if let Some(shape) = shapes[used.index()].take() {
                let fits = depth < DEEPEST_NESTING;
                in_place[used.index()] = fits.then_some(shape);
                pending.push((used, if fits { depth + 1 } else { 0 }));
            }
        }
    }
    in_place
}
