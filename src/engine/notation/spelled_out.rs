//! Finds the rules that spell a name or a number letter by letter, and are meant as tokens.

use itertools::Itertools;

use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::{Grammar, Matcher, NontermId, Origin, Rules, Symbol};
use crate::engine::sort::StableSort;

/// Fewer, as in `B → 0 | 1`, are more likely an exercise's whole alphabet.
const FEWEST_CHARACTERS: usize = 3;

/// What a rule leads to.
#[derive(Clone, Copy, Default)]
struct Reach {
    /// A rule that is a list of letters, or one of digits.
    letters: bool,
    digits: bool,
    dot: bool,
    /// A terminal that no word has in it.
    other: bool,
    repeats: bool,
}

impl Reach {
    fn is_word(self) -> bool {
        let is_qualified_name = self.dot && self.letters;
        (self.letters || self.digits) && self.repeats && !self.other && !is_qualified_name
    }

    fn add(&mut self, more: Reach) {
        self.letters |= more.letters;
        self.digits |= more.digits;
        self.dot |= more.dot;
        self.other |= more.other;
        self.repeats |= more.repeats;
    }
}

/// The outermost such rules, in the grammar's order.
pub fn spelled_out_rules(grammar: &Grammar) -> Vec<NontermId> {
    let is_list =
        |id| lists(grammar, id, char::is_alphabetic) || lists(grammar, id, char::is_numeric);
    let has_list = grammar.nonterminal_ids().any(is_list);
    if !has_list || grammar.lexicon().scanning.is_exact() {
        return Vec::new();
    }

    let graph = Graph::of_uses(grammar);
    let mut reaches = vec![Reach::default(); grammar.nonterminal_count()];
    for members in graph.components().iter() {
        let mut reach = Reach::default();
        for &id in members {
            reach.add(own_reach(grammar, id));
            reach.repeats |= members.len() > 1 || graph.of(id).contains(&id);
            for used in graph.of(id) {
                reach.add(reaches[used.index()]);
            }
        }
        for id in members {
            reaches[id.index()] = reach;
        }
    }

    // A grammar of one word has no tokens to tell apart.
    let is_word = |id: NontermId| reaches[id.index()].is_word();
    let only_chooses = |id| grammar.bodies(id).all(|body| body.len() <= 1);
    let mut is_seen = vec![false; grammar.nonterminal_count()];
    let mut pending = Vec::from_iter(Some(grammar.start()).filter(|&it| !is_word(it)));
    let mut found = Vec::new();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_seen[id.index()], true) {
            continue;
        }
        if is_word(id) && !only_chooses(id) && grammar[id].origin == Origin::Written {
            found.push(id);
        } else {
            pending.extend(graph.of(id));
        }
    }
    found.stable_sort();
    found
}

fn character(grammar: &Grammar, symbol: &Symbol) -> Option<char> {
    match &grammar[symbol.terminal()?].matcher {
        Matcher::Literal(text) => text.chars().exactly_one().ok(),
        _ => None,
    }
}

/// Whether the rule has several such characters for alternatives.
fn lists(grammar: &Grammar, id: NontermId, is_wanted: fn(char) -> bool) -> bool {
    let singles = grammar.bodies(id).filter(|body| body.len() == 1);
    let wanted = singles.filter(|body| character(grammar, &body[0]).is_some_and(is_wanted));
    wanted.count() >= FEWEST_CHARACTERS
}

fn own_reach(grammar: &Grammar, id: NontermId) -> Reach {
    let terminals = || {
        grammar
            .bodies(id)
            .flatten()
            .filter(|it| it.terminal().is_some())
    };
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    Reach {
        letters: lists(grammar, id, char::is_alphabetic),
        digits: lists(grammar, id, char::is_numeric),
        dot: terminals().any(|it| character(grammar, it) == Some('.')),
        other: terminals().any(|it| !character(grammar, it).is_some_and(is_in_word)),
        repeats: false,
    }
}
