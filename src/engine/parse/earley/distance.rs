//! How far the tokens read are from a sentence, and by which ways on.

use super::{Chart, Item, ItemId, NO_ITEM};
use crate::engine::analysis::shortest::{NEVER, add};
use crate::engine::grammar::{NontermId, Symbol, TermId};
use crate::engine::parse::Recognizer;

impl Chart<'_> {
    /// The fewest tokens that must follow the head of an item, and the item that waits for it.
    fn need(&self, item: Item) -> (u32, ItemId) {
        let of_head =
            |head: NontermId| self.needs[self.waiting_for(item.origin as usize, head.into()).start];
        self.rules[item.dot].head.map_or((0, NO_ITEM), of_head)
    }

    fn distance(&self, id: ItemId) -> u32 {
        add(
            self.rules[self.item(id).dot].rest,
            self.need(self.item(id)).0,
        )
    }

    fn fill_needs(&mut self) {
        self.needs.resize(self.waiting.len(), (NEVER, NO_ITEM));
        for set in self.sets_with_needs..=self.tokens_read() {
            let mut shrank = true;
            while std::mem::take(&mut shrank) {
                for id in self.items_of(set) {
                    let item = self.item(id);
                    let Some(wanted @ Symbol::Nonterm(_)) = self.rules[item.dot].next else {
                        continue;
                    };
                    let need = add(self.rules[item.dot + 1].rest, self.need(item).0);
                    let entry = self.waiting_for(set, wanted).start;
                    self.work += 2;
                    if need < self.needs[entry].0 {
                        self.needs[entry] = (need, id);
                        shrank = true;
                    }
                }
            }
        }
        self.sets_with_needs = self.tokens_read() + 1;
    }

    fn nearest_to_end(&mut self) -> Option<(u32, ItemId)> {
        self.fill_needs();
        self.items_of(self.tokens_read())
            .map(|id| (self.distance(id), id))
            .min()
    }

    /// The fewest further tokens that make a sentence.
    pub fn distance_to_end(&mut self) -> u32 {
        self.nearest_to_end().map_or(NEVER, |nearest| nearest.0)
    }

    /// Each terminal that can come next, with the fewest tokens from it to the end of a sentence.
    pub fn ways_on(&mut self) -> Vec<(TermId, u32)> {
        self.fill_needs();
        let (rules, set, mut ways) = (self.rules, self.tokens_read(), Vec::new());
        for entry in self.bounds[set].waiting..self.bounds[set + 1].waiting {
            match self.waiting[entry] {
                (Symbol::Term(terminal), id) => ways.push((terminal, self.distance(id))),
                (Symbol::Nonterm(head), _) if self.needs[entry].0 != NEVER => {
                    for &production in rules.grammar.alternatives(head) {
                        let place = rules[rules.first_dot(production)];
                        let terminal = place.next.and_then(Symbol::terminal);
                        ways.extend(
                            terminal
                                .map(|terminal| (terminal, add(place.rest, self.needs[entry].0))),
                        );
                    }
                }
                _ => {}
            }
        }
        self.work += 8 + ways.len();
        ways.sort_unstable();
        ways.dedup_by_key(|way| way.0);
        ways
    }

    pub(super) fn shortest_ending(&mut self) -> Option<Vec<TermId>> {
        let (_, mut id) = self.nearest_to_end().filter(|nearest| nearest.0 != NEVER)?;
        let mut symbols: Vec<_> = self.rules.symbols_from(self.item(id).dot).collect();
        loop {
            id = self.need(self.item(id)).1;
            if id == NO_ITEM {
                self.work += symbols.len();
                return self.rules.shortest.spell(&self.rules.grammar, &symbols);
            }
            symbols.extend(self.rules.symbols_from(self.item(id).dot + 1));
        }
    }
}
