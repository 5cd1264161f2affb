//! The names of a model's parts, and its sets, in one language.

use super::syntax::{Enumeration, Set, Syntax};
use crate::engine::generate::model::{Model, TreeActions};
use crate::engine::grammar::TermId;
use crate::engine::sort::StableSort;

/// A longer set is written as bits, if that is shorter.
const LONGEST_SET: usize = 24;

pub struct Emitter<'a> {
    pub model: &'a Model,
    pub syntax: &'a dyn Syntax,
    pub looks_further: bool,
}

impl Emitter<'_> {
    pub fn token(&self, id: TermId) -> String {
        self.syntax
            .member(Enumeration::Token, &self.model.tokens[id.index()].name)
    }

    pub fn rule(&self, index: usize) -> String {
        self.syntax
            .member(Enumeration::Rule, &self.model.rules[index].name)
    }

    pub fn function(&self, rule: usize) -> String {
        let name = format!("parse_{}", self.model.rules[rule].name.snake());
        // In C the rules' functions share a namespace with the interface.
        if name == "parse_lexemes" {
            name + "_"
        } else {
            name
        }
    }

    pub fn follow(&self, index: usize) -> String {
        format!("THEN_{}", self.model.local_follows[index].name.upper())
    }

    pub fn alternative(&self, index: usize) -> String {
        self.syntax.member(
            Enumeration::Alternative,
            &self.tree_actions().alternatives[index].name,
        )
    }

    pub fn operator(&self, index: usize) -> String {
        format!(
            "OPERATOR_{}",
            self.tree_actions().operators[index].name.upper()
        )
    }

    fn tree_actions(&self) -> &TreeActions {
        self.model
            .tree_actions
            .as_ref()
            .expect("only tree actions name alternatives and operators")
    }

    pub fn set(&self, ids: &[TermId]) -> String {
        let word_count = self.model.tokens.len().div_ceil(64);
        if ids.len() > LONGEST_SET.max(word_count) {
            let mut words = vec![0; word_count];
            for id in ids {
                words[id.index() / 64] |= 1 << (id.index() % 64);
            }
            return self.syntax.set(Set::Words(words));
        }
        let mut members: Vec<_> = ids.iter().map(|&id| (id.index(), self.token(id))).collect();
        members.stable_sort();
        self.syntax.set(Set::Members(members))
    }
}
