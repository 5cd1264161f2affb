//! Sentences of a grammar: all of them, shortest first, or at random.

use std::ops::ControlFlow;

use super::shortest::{NEVER, Shortest, add};
use super::useful;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, Rules, Symbol, TermId};
use crate::engine::limits;
use crate::engine::parse::Recognizer;
use crate::engine::parse::dotted::Dotted;
use crate::engine::parse::earley::{Chart, Links};

/// Lists the sentences of one length after another, each once, by walking the prefixes that an
/// Earley chart allows. It needs no more memory than one sentence does.
pub struct Walk<'a> {
    chart: Chart<'a>,
    next_length: u32,
}

impl<'a> Walk<'a> {
    pub fn new(rules: &'a Dotted, links: Links) -> Self {
        let mut chart = Chart::new(rules, links);
        Self {
            next_length: chart.distance_to_end(),
            chart,
        }
    }

    /// Every shorter sentence has been visited. `None` once all have.
    pub fn next_length(&self) -> Option<usize> {
        (self.next_length != NEVER).then_some(self.next_length as usize)
    }

    /// Visits the sentences of [`Self::next_length`], each with its chart.
    pub fn visit_length<T>(
        &mut self,
        budget: &mut Budget,
        mut visit: impl FnMut(&[TermId], &Chart, &mut Budget) -> Result<ControlFlow<T>, Exhausted>,
    ) -> Result<Option<T>, Exhausted> {
        let (length, mut longer) = (self.next_length, NEVER);
        if length as usize > limits::SENTENCE_TOKENS {
            return Err(Exhausted);
        }
        let (mut sentence, mut untried) = (Vec::new(), Vec::<Vec<TermId>>::new());
        self.chart.truncate(0);
        loop {
            let mut options = Vec::new();
            for (terminal, distance) in self.chart.ways_on().into_iter().rev() {
                match add(sentence.len() as u32, distance) {
                    total if total <= length => options.push(terminal),
                    total => longer = longer.min(total),
                }
            }
            untried.push(options);
            budget.spend(self.chart.take_work())?;
            if sentence.len() == length as usize
                && let ControlFlow::Break(found) = visit(&sentence, &self.chart, budget)?
            {
                return Ok(Some(found));
            }
            while untried.last().is_some_and(Vec::is_empty) {
                untried.pop();
            }
            let Some(terminal) = untried.last_mut().and_then(Vec::pop) else {
                self.next_length = longer;
                return Ok(None);
            };
            sentence.truncate(untried.len() - 1);
            self.chart.truncate(sentence.len());
            sentence.push(terminal);
            self.chart.push(terminal);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// As many as were asked for.
    Enough,
    /// The language has no more.
    NoMore,
    Exhausted,
}

#[derive(Clone, Debug)]
pub struct Listing {
    pub sentences: Vec<Vec<TermId>>,
    pub ending: Ending,
}

pub fn shortest_first(grammar: &Grammar, count: usize, budget: &mut Budget) -> Listing {
    let rules = Dotted::new(&useful::language(grammar));
    let mut walk = Walk::new(&rules, Links::None);
    let mut sentences = Vec::new();
    let ending = loop {
        if sentences.len() == count {
            break Ending::Enough;
        }
        if walk.next_length().is_none() {
            break Ending::NoMore;
        }
        let outcome = walk.visit_length(budget, |sentence, _, _| {
            sentences.push(sentence.to_vec());
            Ok(if sentences.len() == count {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        });
        if outcome.is_err() {
            break Ending::Exhausted;
        }
    };
    Listing { sentences, ending }
}

pub const DEFAULT_SLACK: u32 = 30;

/// Sentences of up to `slack` tokens more than the shortest. The same seed gives the same list.
pub fn random(
    grammar: &Grammar,
    count: usize,
    seed: u64,
    slack: u32,
    budget: &mut Budget,
) -> Listing {
    let grammar = useful::language(grammar);
    let shortest = Shortest::new(&grammar);
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut listing = Listing {
        sentences: Vec::new(),
        ending: Ending::Enough,
    };
    if shortest.of(grammar.start()) == NEVER {
        listing.ending = Ending::NoMore;
    }
    while listing.sentences.len() < count && listing.ending == Ending::Enough {
        // Grammars favour their shortest sentences, so keep the longest of a few draws.
        let draws: Result<Vec<_>, _> = (0..rng.u32(1..=3))
            .map(|_| draw(&grammar, &shortest, &mut rng, slack, budget))
            .collect();
        match draws {
            Ok(draws) => listing
                .sentences
                .extend(draws.into_iter().max_by_key(Vec::len)),
            Err(Exhausted) => listing.ending = Ending::Exhausted,
        }
    }
    listing
}

fn draw(
    grammar: &Grammar,
    shortest: &Shortest,
    rng: &mut fastrand::Rng,
    slack: u32,
    budget: &mut Budget,
) -> Result<Vec<TermId>, Exhausted> {
    // The open nonterminals grow in random order, or the leftmost would take all the slack.
    let mut nodes = vec![(Symbol::from(grammar.start()), 0..0)];
    let (mut open, mut left) = (vec![0], slack);
    // Cycles can grow a tree that spells nothing, so growth has its own bound.
    while !open.is_empty() && nodes.len() < 40 * (slack as usize + 1) {
        let node = open.swap_remove(rng.u32(..open.len() as u32) as usize);
        let Symbol::Nonterm(head) = nodes[node].0 else {
            continue;
        };
        let extra = |body: &[Symbol]| shortest.of_body(body) - shortest.of(head);
        let fitting: Vec<_> = grammar
            .bodies(head)
            .filter(|body| extra(body) <= left)
            .collect();
        budget.spend(1 + grammar.alternatives(head).len())?;
        let body = fitting[rng.u32(..fitting.len() as u32) as usize];
        left -= extra(body);
        nodes[node].1 = nodes.len()..nodes.len() + body.len();
        open.extend(nodes[node].1.clone());
        match body {
            [] => nodes[node].0 = TermId::END.into(),
            _ => nodes.extend(body.iter().map(|&symbol| (symbol, 0..0))),
        }
    }
    let (mut form, mut pending) = (Vec::new(), vec![0]);
    while let Some(node) = pending.pop() {
        let (symbol, children) = nodes[node].clone();
        form.extend((children.is_empty() && symbol != TermId::END.into()).then_some(symbol));
        pending.extend(children.rev());
    }
    let sentence = shortest.spell(grammar, &form).ok_or(Exhausted)?;
    budget.spend(sentence.len())?;
    Ok(sentence)
}
