//! A sentence that uses a given production, after Purdom's generator of test sentences.
//!
//! The production is put in its shortest context. Every other nonterminal then takes a production
//! that is still unused while the sentence is short, and else its shortest. Unlike Purdom's, this
//! generator can try again at random, since an ambiguous sentence may be parsed in another way.

use fastrand::Rng;
use fixedbitset::FixedBitSet;

use super::coverage::{Ways, ways_in};
use super::graph::Grouped;
use super::shortest::{self, NEVER, Shortest};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId};
use crate::engine::limits;

/// Only so many nonterminals of one sentence take another production than their shortest.
const FREE_CHOICES: usize = 12;
/// How many steps of a random context may lead away from the start symbol.
const DETOURS: usize = 6;

pub struct Purdom<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    /// For each nonterminal, its use in its shortest context.
    ways: Ways,
    uses: Grouped<(ProdId, usize)>,
}

impl<'a> Purdom<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let shortest = Shortest::avoiding(grammar, grammar.error_token());
        Self {
            ways: ways_in(grammar, &shortest, grammar.start()),
            uses: shortest::uses(grammar),
            shortest,
            grammar,
        }
    }

    /// Attempt 0 takes in as many productions as it can that are not `used`, attempt 1 is the shortest,
    /// and the later ones are random. `None` if the production is useless, or its sentence enormous.
    pub fn sentence(
        &self,
        target: ProdId,
        used: &FixedBitSet,
        attempt: u64,
    ) -> Option<Vec<TermId>> {
        let mut rng = Rng::with_seed(attempt << 32 | target.index() as u64);
        let mut pending = self.form(target, (attempt > 1).then_some(&mut rng))?;
        pending.reverse();

        let (mut sentence, mut taken) = (Vec::new(), vec![target]);
        while let Some(symbol) = pending.pop() {
            let is_free = attempt != 1 && taken.len() <= FREE_CHOICES;
            let is_new = |id: &&ProdId| {
                self.is_usable(**id)
                    && (attempt > 1 || !used.contains(id.index()) && !taken.contains(id))
            };
            let choices = symbol
                .nonterminal()
                .filter(|_| is_free)
                .map_or(&[][..], |it| self.grammar.alternatives(it));
            let choices = Vec::from_iter(choices.iter().filter(is_new));
            let choice = match attempt {
                0 => choices.first().copied(),
                _ => rng.choice(choices).filter(|_| rng.bool()),
            };
            match choice {
                Some(&id) => {
                    taken.push(id);
                    pending.extend(self.grammar[id].body.iter().rev());
                }
                None => sentence.extend(self.shortest.spell(self.grammar, &[symbol])?),
            }
            if sentence.len() > limits::SENTENCE_TOKENS {
                return None;
            }
        }
        Some(sentence)
    }

    fn is_usable(&self, id: ProdId) -> bool {
        let production = &self.grammar[id];
        let is_reached =
            production.head == self.grammar.start() || self.ways[production.head.index()].is_some();
        is_reached
            && self.shortest.of_body(&production.body) != NEVER
            && !self.grammar.is_error_production(production)
    }

    /// A sentential form with the production's body in it.
    fn form(&self, target: ProdId, mut rng: Option<&mut Rng>) -> Option<Vec<Symbol>> {
        let production = Some(&self.grammar[target]).filter(|_| self.is_usable(target))?;
        let (mut before, mut after, mut head) = (
            Vec::<Symbol>::new(),
            production.body.clone(),
            production.head,
        );
        let mut detours = rng.as_mut().map_or(0, |it| it.usize(..=DETOURS));
        while head != self.grammar.start() || detours > 0 {
            let random = rng
                .as_mut()
                .filter(|_| detours > 0)
                .and_then(|it| self.random_use(head, it));
            detours = detours.saturating_sub(1);
            let Some((user, at)) =
                random.or(self.ways[head.index()].filter(|_| head != self.grammar.start()))
            else {
                continue;
            };
            let body = &self.grammar[user].body;
            before.extend(body[..at].iter().rev());
            after.extend(&body[at + 1..]);
            head = self.grammar[user].head;
        }
        before.reverse();
        Some([before, after].concat())
    }

    fn random_use(&self, id: NontermId, rng: &mut Rng) -> Option<(ProdId, usize)> {
        rng.choice(Vec::from_iter(
            self.uses
                .of(id)
                .iter()
                .copied()
                .filter(|it| self.is_usable(it.0)),
        ))
    }
}
