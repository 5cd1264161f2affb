//! New nonterminals: what each is called, and where it is printed.

use std::sync::Arc;

use super::{Body, Draft, Name, Rule};
use crate::engine::grammar::{NontermId, Nonterminal, Origin};

impl Draft {
    pub fn is_free_name(&self, name: &str) -> bool {
        !self.source.names.contains(name)
            && self
                .added_names
                .get(name)
                .is_none_or(|&id| !self.is_live(id))
    }

    /// A new nonterminal, `A'` for `A`, that derives ε until it is [`Self::set`].
    pub fn add_primed(&mut self, parent: NontermId) -> NontermId {
        let stem = self.name(parent).trim_end_matches('\'');
        match (1..=self.most_primes)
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
        let mut number = self.last_numbers.get(&family).map_or(1, |last| last + 1);
        while !self.is_free_name(&self.numbered(family, number)) {
            number += 1;
        }
        self.last_numbers.insert(family, number);
        self.add_named(parent, self.numbered(family, number))
    }

    pub fn numbered(&self, family: NontermId, number: usize) -> String {
        let stem = self.name(family).trim_end_matches('\'');
        let ends_in_digit = stem.ends_with(|c: char| c.is_ascii_digit());
        format!("{stem}{}{number}", if ends_in_digit { "_" } else { "" })
    }

    pub fn add_named(&mut self, parent: NontermId, name: String) -> NontermId {
        let id = NontermId::new(self.rules.len());
        let Name {
            nonterminal,
            family,
        } = &*self.names[parent.index()];
        let name = Name {
            nonterminal: Nonterminal {
                soft_name: None,
                name,
                origin: Origin::Added,
                span: nonterminal.span,
            },
            family: *family,
        };
        self.added_names
            .insert(name.nonterminal.name.as_str().into(), id);
        self.names.push(Arc::new(name));
        self.rules.push(Arc::new(vec![Body::new()]));
        self.productions += 1;
        self.uncommitted.push((id, Rule::default()));
        id
    }

    pub fn print_order(&self, id: NontermId) -> (NontermId, bool, bool, usize, String, usize) {
        let (family, name) = (self.family(id), self.name(id));
        // `E1'` goes after `E1`, and `E10` after `E9`.
        let stem = name.trim_end_matches('\'');
        let is_new_start = id == self.start && id != family;
        let is_first =
            id == family || (self.origin(id) == Origin::Written && !self.is_live(family));
        (
            family,
            !is_new_start,
            !is_first,
            stem.len(),
            stem.to_owned(),
            name.len(),
        )
    }
}
