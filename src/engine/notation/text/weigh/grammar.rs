//! How odd a whole grammar is, whatever its marks: real ones have few cycles, few rules that derive
//! nothing or that nothing uses, and some choice and some recursion.

use std::hash::BuildHasher;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::engine::analysis::graph::{Graph, Grouped};
use crate::engine::analysis::recursion::Relation;
use crate::engine::analysis::useful;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};
use crate::engine::notation::draft::{Draft, Item};
use crate::engine::notation::text::{Attempt, reader::Bits, rule::Row};

pub struct Verdict {
    pub oddness: Bits,
    /// The same for two readings that give the same grammar.
    pub digest: u64,
}

/// The productions of a draft. Its helpers are numbered after its heads.
struct Productions<'d> {
    heads: IndexSet<&'d str, FxBuildHasher>,
    terminals: IndexSet<&'d str, FxBuildHasher>,
    bodies: Grouped<Vec<Symbol>>,
}

impl<'d> Productions<'d> {
    fn new(draft: &'d Draft) -> Self {
        let heads = draft.productions.iter().filter_map(|it| it.head.token());
        let heads = IndexSet::from_iter(heads.map(|it| &*it.text));
        let mut terminals = IndexSet::default();
        let mut symbol = |item: &'d Item| match item {
            Item::Helper(number) => Symbol::from(NontermId::new(heads.len() + number)),
            Item::Symbol(it) => match heads.get_index_of(&*it.text).filter(|_| it.is_name()) {
                Some(number) => NontermId::new(number).into(),
                None => TermId::new(terminals.insert_full(&*it.text).0).into(),
            },
        };
        let pairs = draft.productions.iter().filter_map(|it| {
            let head = symbol(&it.head).nonterminal()?;
            Some((head, it.body.iter().map(&mut symbol).collect()))
        });
        let bodies = Grouped::new(heads.len() + draft.helpers.len(), pairs.collect());
        Self {
            heads,
            terminals,
            bodies,
        }
    }
}

impl Rules for Productions<'_> {
    fn nonterminal_count(&self) -> usize {
        self.bodies.key_count()
    }

    fn terminal_count(&self) -> usize {
        self.terminals.len()
    }

    fn start(&self) -> NontermId {
        NontermId::new(0)
    }

    fn bodies(&self, head: NontermId) -> impl Iterator<Item = &[Symbol]> {
        self.bodies.of(head).iter().map(Vec::as_slice)
    }
}

pub fn judge(Attempt { draft, reader }: &Attempt) -> Verdict {
    let rules = &Productions::new(draft);
    let all = Vec::from_iter(rules.all_bodies());
    let (uses, productive) = (Graph::of_uses(rules), useful::productive(rules));
    let used_by = |head| uses.of(head).iter().filter(move |&&it| it != head);
    let used = FxHashSet::from_iter(rules.nonterminal_ids().flat_map(used_by));
    let written = Vec::from_iter(rules.nonterminal_ids().take(rules.heads.len()));
    let unused = written.count(|it| it.index() > 0 && !used.contains(it));
    let cycles = Relation::Derives.groups(rules, &useful::nullable(rules));
    let is_recursive = uses.cyclic(&uses.components()).next().is_some();
    let oddities = [
        (6.0, reader.report.error_count()),
        // Authors often repeat what may be empty, so the helpers in a cycle cost nothing more.
        (2.0, cycles.len()),
        (2.0, cycles.concat().count(|it| it.index() < written.len())),
        // One rule that derives nothing takes many with it.
        (4.0, written.count(|&it| !productive.contains(it)).min(2)),
        (2.5, unused),
        (2.0, all.len() - FxHashSet::from_iter(&all).len()),
        (2.0, usize::from(all.len() == rules.nonterminal_count())),
        (1.5, usize::from(!is_recursive)),
    ];
    Verdict {
        oddness: reader.oddness + oddities.iter().map(|it| it.0 * it.1 as Bits).sum::<Bits>(),
        digest: FxBuildHasher.hash_one((all, rules.terminals.as_slice())),
    }
}
