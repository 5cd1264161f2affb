//! Railroad diagrams of the rules as written: each EBNF group, option and loop is put back in its
//! place, innermost first.
//!
//! Invariant: no track nests much deeper than [`DEEPEST`], so walks over one may recurse. A
//! construct that would, or that reaches itself, keeps its name and gets a diagram of its own.

mod track;

use itertools::Itertools;
use rustc_hash::FxHashSet;
pub use track::{Label, Place, Station, Track};

use crate::engine::grammar::{
    Grammar, Matched, NontermId, Origin, ProdId, Rules, Symbol, TermId, TermSet,
};
use crate::engine::sort::StableSort;

const DEEPEST: usize = 48;
/// How many tracks may be copied for constructs that stand in several places, as in `20(a / b)`.
const MOST_COPIES: usize = 500_000;
/// A set of tokens that leaves out at most so many, and has more, is one box.
const MOST_EXCLUDED: usize = 6;

pub struct Diagram {
    pub head: NontermId,
    pub track: Track,
}

pub struct Railroad {
    /// In the order of the grammar's nonterminals.
    pub diagrams: Vec<Diagram>,
    /// By nonterminal: its own diagram, or the first that it is drawn in.
    homes: Vec<usize>,
}

impl Railroad {
    pub fn new(grammar: &Grammar) -> Self {
        let mut builder = Builder::new(grammar);
        for id in innermost_first(grammar) {
            builder.add(id);
        }
        let named = grammar.nonterminal_ids().zip(builder.named);
        let diagrams: Vec<_> = named
            .filter_map(|(head, track)| {
                Some(Diagram {
                    head,
                    track: track?,
                })
            })
            .collect();

        let mut homes = vec![None; grammar.nonterminal_count()];
        for (index, diagram) in diagrams.iter().enumerate() {
            homes[diagram.head.index()] = Some(index);
        }
        for (index, diagram) in diagrams.iter().enumerate() {
            let mut pending = vec![diagram.head];
            while let Some(id) = pending.pop() {
                for inner in uses(grammar, id) {
                    if homes[inner.index()].is_none() {
                        homes[inner.index()] = Some(index);
                        pending.push(inner);
                    }
                }
            }
        }
        let homes = homes.into_iter().map(Option::unwrap_or_default).collect();
        Self { diagrams, homes }
    }

    /// The index of the diagram that shows a nonterminal's productions.
    pub fn home(&self, id: NontermId) -> usize {
        self.homes[id.index()]
    }

    /// The places themselves, and at a group, option or loop the places that it can begin with.
    pub fn places_ahead(&self, grammar: &Grammar, places: &[Place]) -> Vec<Place> {
        let (mut places, mut next) = (places.to_vec(), 0);
        let mut seen = FxHashSet::default();
        while let Some(&(production, index)) = places.get(next) {
            next += 1;
            if let Some(&Symbol::Nonterm(id)) = grammar[production].body.get(index)
                && self.diagrams[self.home(id)].head != id
                && seen.insert(id)
            {
                places.extend(grammar.alternatives(id).iter().map(|&it| (it, 0)));
            }
        }
        places.stable_sort();
        places
    }
}

fn is_construct(grammar: &Grammar, id: NontermId) -> bool {
    grammar[id].origin == Origin::Inline && id != grammar.start()
}

/// `H → α H | ε`
fn is_loop(grammar: &Grammar, id: NontermId) -> bool {
    let repeats = |body: &[Symbol]| body.len() > 1 && body.ends_with(&[id.into()]);
    let (turns, others): (Vec<_>, Vec<_>) = grammar.bodies(id).partition(|it| repeats(it));
    is_construct(grammar, id) && !turns.is_empty() && matches!(others[..], [[]])
}

/// Each production with what is drawn of its body: a loop's own name at the end is not.
fn drawn_bodies(grammar: &Grammar, id: NontermId) -> impl Iterator<Item = (ProdId, &[Symbol])> {
    let cut = usize::from(is_loop(grammar, id));
    grammar.alternatives(id).iter().map(move |&production| {
        let body = &grammar[production].body;
        (production, &body[..body.len().saturating_sub(cut)])
    })
}

fn uses(grammar: &Grammar, id: NontermId) -> impl Iterator<Item = NontermId> {
    drawn_bodies(grammar, id).flat_map(|it| it.1.iter().filter_map(|it| it.nonterminal()))
}

/// Every nonterminal, after the constructs that it uses unless they lead back to it.
fn innermost_first(grammar: &Grammar) -> Vec<NontermId> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; grammar.nonterminal_count()]);
    let mut pending = Vec::from_iter(grammar.nonterminal_ids().map(|id| (id, false)));
    pending.reverse();
    while let Some((id, is_ready)) = pending.pop() {
        if is_ready {
            order.push(id);
        } else if !std::mem::replace(&mut is_seen[id.index()], true) {
            pending.push((id, true));
            let inner = uses(grammar, id).filter(|&it| is_construct(grammar, it));
            pending.extend(inner.map(|it| (it, false)));
        }
    }
    order
}

struct Builder<'g> {
    grammar: &'g Grammar,
    /// All that the scanner can give to a `~` or a `.`.
    tokens: TermSet,
    use_counts: Vec<usize>,
    copies_left: usize,
    /// These three are by nonterminal.
    is_mentioned: Vec<bool>,
    in_place: Vec<Option<Track>>,
    named: Vec<Option<Track>>,
}

impl<'g> Builder<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let count = grammar.nonterminal_count();
        let mut use_counts = vec![0; count];
        for used in grammar.nonterminal_ids().flat_map(|id| uses(grammar, id)) {
            use_counts[used.index()] += 1;
        }
        let scan_rules = &grammar.lexicon().scanning.rules;
        let (ends, others): (Vec<_>, Vec<_>) =
            scan_rules.iter().partition(|it| it.text == Matched::End);
        let scanned = others.iter().filter_map(|it| it.terminal().copied());
        let is_text = |id: &TermId| ends.iter().all(|it| it.terminal() != Some(id));
        let mut tokens = TermSet::default();
        tokens.extend(scanned.chain(grammar.used_terminals()).filter(is_text));
        Self {
            grammar,
            tokens,
            use_counts,
            copies_left: MOST_COPIES,
            is_mentioned: vec![false; count],
            in_place: vec![None; count],
            named: vec![None; count],
        }
    }

    fn add(&mut self, id: NontermId) {
        let track = self.any_but(id).unwrap_or_else(|| self.track(id));
        let ((size, depth), uses) = (track.size_and_depth(), self.use_counts[id.index()]);
        let copies = size.saturating_mul(uses.saturating_sub(1));
        let needs_name = self.is_mentioned[id.index()] || uses == 0 || depth > DEEPEST;
        if is_construct(self.grammar, id) && !needs_name && copies <= self.copies_left {
            self.copies_left -= copies;
            self.in_place[id.index()] = Some(track);
        } else {
            self.named[id.index()] = Some(track);
        }
    }

    fn track(&mut self, id: NontermId) -> Track {
        let grammar = self.grammar;
        let branches = drawn_bodies(grammar, id).map(|(production, body)| {
            let parts = body.iter().enumerate();
            let parts = parts.map(|(index, &symbol)| self.part(symbol, (production, index)));
            Track::sequence(parts, grammar)
        });
        if !is_construct(grammar, id) {
            return Track::choice(branches);
        }
        let (empty, filled): (Vec<_>, Vec<_>) = branches.partition(Track::is_empty);
        match (empty.is_empty(), filled.is_empty()) {
            (_, true) => Track::EMPTY,
            (true, _) => Track::choice(filled),
            _ if is_loop(grammar, id) => Track::choice(filled).repeated(Track::EMPTY).optional(),
            _ => Track::choice(filled).optional(),
        }
    }

    fn part(&mut self, symbol: Symbol, place: Place) -> Track {
        if let Symbol::Nonterm(id) = symbol {
            match &self.in_place[id.index()] {
                Some(track) => return track.clone(),
                None => self.is_mentioned[id.index()] = true,
            }
        }
        Track::Station(Station {
            label: Label::Symbol(symbol),
            places: vec![place],
        })
    }

    /// A `~` or a `.` is read as a group of single tokens, which were all written in one place.
    fn any_but(&self, id: NontermId) -> Option<Track> {
        let (grammar, productions) = (self.grammar, self.grammar.alternatives(id));
        let is_one_mark = productions.iter().map(|&it| grammar[it].span).all_equal();
        if !grammar.is_ordered() || !is_construct(grammar, id) || !is_one_mark {
            return None;
        }
        let mut members = TermSet::default();
        for body in grammar.bodies(id) {
            let &[Symbol::Term(member)] = body else {
                return None;
            };
            members.extend([member]);
        }
        let excluded = Vec::from_iter(self.tokens.iter().filter(|&it| !members.contains(it)));
        let is_shorter = excluded.len() <= MOST_EXCLUDED && excluded.len() < productions.len();
        (is_shorter && productions.len() > 1).then(|| {
            Track::Station(Station {
                label: Label::AnyBut(excluded),
                places: productions.iter().map(|&it| (it, 0)).collect(),
            })
        })
    }
}
