//! Earley's parser, for any grammar.
//!
//! A nullable symbol is stepped over when it is predicted (Aycock and Horspool), so items that span
//! nothing are never completed. A run of completions with only one way to go is skipped to its top
//! (Leo), which makes right-recursive lists linear. A predicted production that opens with a
//! terminal is not stored; it is looked up when that terminal comes.

mod distance;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Recognizer;
use super::dotted::{AFTER_START, BEFORE_START, Dot, Dotted};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId, TermSet};

pub type ItemId = u32;
pub const NO_ITEM: ItemId = u32::MAX;

/// How much to remember of the ways in which each item came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Links {
    None,
    First,
    All,
}

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub dot: Dot,
    pub origin: u32,
    /// Where completing this item's last symbol leads, past all forced completions.
    pub top: ItemId,
    last_link: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Child {
    Token,
    Empty,
    Item(ItemId),
}

/// One way to make an item: `before`, with its dot moved over `child`. If `before` has another
/// `top`, the item is that one's, and the completions between them were skipped.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub before: ItemId,
    pub child: Child,
    previous: u32,
}

#[derive(Clone, Copy, Default)]
struct Bounds {
    items: usize,
    waiting: usize,
    links: usize,
}

pub struct Chart<'a> {
    pub rules: &'a Dotted,
    keep: Links,
    items: Vec<Item>,
    links: Vec<Link>,
    /// Set by set, sorted: the symbol after each item's dot.
    waiting: Vec<(Symbol, ItemId)>,
    /// Beside the first entry for a nonterminal in `waiting`: the fewest tokens that must follow
    /// it, and the item that says so. Filled on demand.
    needs: Vec<(u32, ItemId)>,
    sets_with_needs: usize,
    /// Set `n` lies between `bounds[n]` and `bounds[n + 1]`.
    bounds: Vec<Bounds>,
    in_set: FxHashMap<(Dot, u32), ItemId>,
    predicted_in: Vec<u64>,
    sets_built: u64,
    work: usize,
}

impl<'a> Chart<'a> {
    pub fn new(rules: &'a Dotted, keep: Links) -> Self {
        let mut chart = Self {
            rules,
            keep,
            items: Vec::new(),
            links: Vec::new(),
            waiting: Vec::new(),
            needs: Vec::new(),
            sets_with_needs: 0,
            bounds: vec![Bounds::default()],
            in_set: FxHashMap::default(),
            predicted_in: vec![0; rules.grammar.nonterminal_count()],
            sets_built: 0,
            work: 0,
        };
        chart.append(BEFORE_START, 0, None);
        chart.close_set();
        chart
    }

    /// Starts over with `sentence`, and says whether it is one.
    pub fn read(&mut self, sentence: &[TermId], budget: &mut Budget) -> Result<bool, Exhausted> {
        self.truncate(0);
        for &terminal in sentence {
            if !self.push(terminal) {
                return Ok(false);
            }
            budget.spend(self.take_work())?;
        }
        Ok(self.accepting_item().is_some())
    }

    pub fn accepting_item(&self) -> Option<ItemId> {
        self.items_of(self.tokens_read())
            .find(|&id| self.item(id).dot == AFTER_START)
    }

    pub fn item(&self, id: ItemId) -> Item {
        self.items[id as usize]
    }

    /// Oldest first. Following only the oldest never goes round a cycle.
    pub fn links_of(&self, id: ItemId, into: &mut Vec<Link>) {
        let link = |index: u32| self.links.get(index as usize).copied();
        into.clear();
        into.extend(std::iter::successors(link(self.item(id).last_link), |it| {
            link(it.previous)
        }));
        into.reverse();
    }

    /// The item that waits for the head of `id`, if just one does.
    pub fn only_parent(&self, id: ItemId) -> Option<ItemId> {
        let item = self.item(id);
        let entries = self.waiting_for(item.origin as usize, self.rules[item.dot].head?.into());
        (entries.len() == 1).then(|| self.waiting[entries.start].1)
    }

    /// The item that completing `id` must complete in turn, if there is no other way to go.
    pub fn forced_parent(&self, id: ItemId) -> Option<ItemId> {
        let is_last_symbol = |id: ItemId| self.rules[self.item(id).dot + 1].next.is_none();
        self.only_parent(id)
            .filter(|&parent| is_last_symbol(id) && is_last_symbol(parent))
    }

    fn items_of(&self, set: usize) -> Range<ItemId> {
        self.bounds[set].items as ItemId..self.bounds[set + 1].items as ItemId
    }

    fn waiting_for(&self, set: usize, symbol: Symbol) -> Range<usize> {
        let from = self.bounds[set].waiting;
        let entries = &self.waiting[from..self.bounds[set + 1].waiting];
        let start = entries.partition_point(|entry| entry.0 < symbol);
        from + start..from + start + entries[start..].partition_point(|entry| entry.0 == symbol)
    }

    fn append(&mut self, dot: Dot, origin: u32, link: Option<(ItemId, Child)>) {
        let id = self.items.len() as ItemId;
        self.items.push(Item {
            dot,
            origin,
            top: id,
            last_link: u32::MAX,
        });
        if let Some((before, child)) = link.filter(|_| self.keep != Links::None) {
            self.link(id, before, child);
        }
    }

    fn link(&mut self, id: ItemId, before: ItemId, child: Child) {
        let previous = std::mem::replace(
            &mut self.items[id as usize].last_link,
            self.links.len() as u32,
        );
        self.links.push(Link {
            before,
            child,
            previous,
        });
    }

    /// Moves the dot of `moved` over a nonterminal.
    fn advance(&mut self, moved: ItemId, before: ItemId, child: Child) {
        let Item { dot, origin, .. } = self.item(moved);
        let fresh = self.items.len() as ItemId;
        self.work += 1;
        match *self.in_set.entry((dot + 1, origin)).or_insert(fresh) {
            id if id == fresh => self.append(dot + 1, origin, Some((before, child))),
            id if self.keep == Links::All => self.link(id, before, child),
            _ => {}
        }
    }

    fn close_set(&mut self) {
        let (rules, set) = (self.rules, self.bounds.len() - 1);
        let start = self.bounds[set];
        self.sets_built += 1;
        self.in_set.clear();
        let mut id = start.items as ItemId;
        while let Some(&item) = self.items.get(id as usize) {
            let place = rules[item.dot];
            self.waiting.extend(place.next.map(|symbol| (symbol, id)));
            match (place.next, place.head) {
                (Some(Symbol::Nonterm(wanted)), _) => self.predict(id, wanted, set),
                (None, Some(head)) if item.origin as usize != set => {
                    let entries = self.waiting_for(item.origin as usize, head.into());
                    let is_forced = entries.len() == 1;
                    for entry in entries {
                        let before = self.waiting[entry].1;
                        self.advance(
                            if is_forced {
                                self.item(before).top
                            } else {
                                before
                            },
                            before,
                            Child::Item(id),
                        );
                    }
                }
                _ => {}
            }
            id += 1;
        }
        self.waiting[start.waiting..].sort_unstable();
        self.bounds.push(Bounds {
            items: self.items.len(),
            waiting: self.waiting.len(),
            links: self.links.len(),
        });
        self.work += 8 + 3 * (self.items.len() - start.items);
        // A parent is older than the items it predicts, so its own top is known by now.
        for id in self.items_of(set) {
            let dot = self.item(id).dot;
            if matches!(rules[dot].next, Some(Symbol::Nonterm(_)))
                && rules[dot + 1].next.is_none()
                && let Some(parent) = self.forced_parent(id)
            {
                self.items[id as usize].top = self.item(parent).top;
            }
        }
    }

    fn predict(&mut self, id: ItemId, wanted: NontermId, set: usize) {
        if std::mem::replace(&mut self.predicted_in[wanted.index()], self.sets_built)
            != self.sets_built
        {
            for &dot in &self.rules.predictions[wanted.index()] {
                self.append(dot, set as u32, None);
            }
        }
        if self.rules.sets.nullable.contains(wanted) {
            self.advance(id, id, Child::Empty);
        }
    }
}

impl Recognizer for Chart<'_> {
    fn push(&mut self, terminal: TermId) -> bool {
        if terminal == TermId::END {
            return self.accepting_item().is_some();
        }
        let (rules, set) = (self.rules, self.tokens_read());
        for entry in self.waiting_for(set, terminal.into()) {
            let before = self.waiting[entry].1;
            self.append(
                self.item(before).dot + 1,
                self.item(before).origin,
                Some((before, Child::Token)),
            );
        }
        for &dot in &rules.opened_by[terminal.index()] {
            if rules[dot]
                .head
                .is_some_and(|head| !self.waiting_for(set, head.into()).is_empty())
            {
                self.append(dot + 1, set as u32, Some((NO_ITEM, Child::Token)));
            }
        }
        self.work += 1 + rules.opened_by[terminal.index()].len();
        let fits = self.items.len() > self.bounds[set + 1].items;
        if fits {
            self.close_set();
        }
        fits
    }

    fn tokens_read(&self) -> usize {
        self.bounds.len() - 2
    }

    fn truncate(&mut self, tokens: usize) {
        self.bounds.truncate(tokens + 2);
        let end = self.bounds[self.bounds.len() - 1];
        self.items.truncate(end.items);
        self.waiting.truncate(end.waiting);
        self.needs.truncate(end.waiting);
        self.links.truncate(end.links);
        self.sets_with_needs = self.sets_with_needs.min(tokens + 1);
    }

    fn expected(&mut self) -> TermSet {
        let mut expected = TermSet::default();
        expected.extend(self.ways_on().into_iter().map(|way| way.0));
        expected.extend(self.accepting_item().map(|_| TermId::END));
        expected
    }

    fn completion(&mut self) -> Option<Vec<TermId>> {
        self.shortest_ending()
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
