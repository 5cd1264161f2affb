//! Takes the empty string out of a body or a nonterminal, at a cost linear in each rule.
//!
//! The *twin* of a nullable nonterminal derives all that it does but ε.

use rustc_hash::FxHashMap;

use super::draft::Body;
use super::{Done, Draft, RewriteError};
use crate::engine::analysis::useful::{self, NontermSet};
use crate::engine::grammar::{NontermId, Symbol};

pub struct NonEmptyVariants {
    pub nullable: NontermSet,
    non_empty: NontermSet,
    /// The rules from before any change, from which twins are filled.
    source: Draft,
    made: FxHashMap<NontermId, NontermId>,
    unfilled: Vec<NontermId>,
}

impl NonEmptyVariants {
    /// Every rule of the draft must be productive.
    pub fn new(draft: &Draft) -> Self {
        let (nullable, non_empty) = (useful::nullable(draft), useful::non_empty(draft));
        Self {
            nullable,
            non_empty,
            source: draft.clone(),
            made: FxHashMap::default(),
            unfilled: Vec::new(),
        }
    }

    /// `None` if it derives nothing but ε. Call [`Self::fill`] before the twin's rule is read.
    pub fn twin(&mut self, draft: &mut Draft, id: NontermId) -> Option<Symbol> {
        if !self.non_empty.contains(id) {
            return None;
        }
        if let [a, b] = &self.source.rule(id)[..]
            && let ([only], []) | ([], [only]) = (&a[..], &b[..])
            && !self.nullable.has(*only)
        {
            return Some(*only);
        }
        let twin = self.made.entry(id).or_insert_with(|| {
            self.unfilled.push(id);
            draft.add_primed(id)
        });
        Some((*twin).into())
    }

    /// Bodies that each open with a symbol that is not nullable, and together derive all that
    /// `body` does but ε.
    pub fn split(&mut self, draft: &mut Draft, body: &[Symbol]) -> Result<Vec<Body>, RewriteError> {
        let leading = self.nullable.leading(body);
        draft.check_room(leading.len(), leading.len() * body.len() / 2)?;
        let mut bodies = Vec::new();
        for (at, &symbol) in leading.iter().enumerate() {
            let first = match symbol {
                Symbol::Nonterm(id) if self.nullable.contains(id) => self.twin(draft, id),
                solid => Some(solid),
            };
            bodies.extend(first.map(|first| [&[first], &body[at + 1..]].concat()));
        }
        Ok(bodies)
    }

    /// The bodies, with each one that `must_split` split.
    pub fn split_where(
        &mut self,
        draft: &mut Draft,
        bodies: &[Body],
        must_split: impl Fn(&NontermSet, &[Symbol]) -> bool,
    ) -> Result<Vec<Body>, RewriteError> {
        let mut result = Vec::new();
        for body in bodies {
            if must_split(&self.nullable, body) {
                result.extend(self.split(draft, body)?);
            } else {
                result.push(body.clone());
            }
        }
        Ok(result)
    }

    pub fn fill(&mut self, draft: &mut Draft) -> Done {
        while let Some(id) = self.unfilled.pop() {
            let bodies = self.split_where(draft, &self.source.rule(id), NontermSet::has_all)?;
            draft.set(self.made[&id], bodies)?;
        }
        Ok(())
    }
}
