//! The shape of a railroad diagram, and the folding of `x (',' x)*` into one loop.

use crate::engine::grammar::{Grammar, Matcher, ProdId, Symbol, TermId};
use crate::engine::sort::StableSort;

/// A production, and the index of a symbol in its body.
pub type Place = (ProdId, usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label {
    Symbol(Symbol),
    /// Any token but these, as ANTLR's `~` and `.` are.
    AnyBut(Vec<TermId>),
}

/// One box of a diagram.
#[derive(Clone, Debug)]
pub struct Station {
    pub label: Label,
    /// Sorted. In a folded loop one box stands for a symbol and for its repetition.
    pub places: Vec<Place>,
}

/// Two boxes look the same wherever they were written.
impl PartialEq for Station {
    fn eq(&self, other: &Self) -> bool {
        self.label == other.label
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Track {
    Station(Station),
    /// With no parts, a bare rail.
    Sequence(Vec<Track>),
    Choice(Vec<Track>),
    /// `body (back body)*`. The way back reads the same in both directions.
    Loop {
        body: Box<Track>,
        back: Box<Track>,
    },
}

impl Track {
    pub const EMPTY: Track = Track::Sequence(Vec::new());

    pub fn is_empty(&self) -> bool {
        self.parts().is_empty()
    }

    pub(super) fn sequence(parts: impl IntoIterator<Item = Track>, grammar: &Grammar) -> Self {
        let mut folded = Vec::new();
        for part in parts.into_iter().flat_map(Track::into_parts) {
            folded.push(part);
            if fold_after(&mut folded).is_none() {
                fold_before(&mut folded, grammar);
            }
        }
        Self::joined(folded)
    }

    pub(super) fn choice(branches: impl IntoIterator<Item = Track>) -> Self {
        let flat = branches.into_iter().flat_map(|it| match it {
            Track::Choice(inner) => inner,
            other => vec![other],
        });
        let mut has_empty = false;
        let is_new = |it: &Track| !it.is_empty() || !std::mem::replace(&mut has_empty, true);
        match <[Track; 1]>::try_from(Vec::from_iter(flat.filter(is_new))) {
            Ok([only]) => only,
            Err(all) => Track::Choice(all),
        }
    }

    /// A loop keeps the main line, since its way back lies above it; anything else branches off.
    pub(super) fn optional(self) -> Self {
        match self {
            Track::Loop { .. } => Self::choice([self, Self::EMPTY]),
            _ => Self::choice([Self::EMPTY, self]),
        }
    }

    pub(super) fn repeated(self, back: Track) -> Self {
        let (body, back) = (Box::new(self), Box::new(back));
        Track::Loop { body, back }
    }

    /// How many tracks it is made of, and how deep they nest.
    pub(super) fn size_and_depth(&self) -> (usize, usize) {
        let inner = self.children().map(Track::size_and_depth);
        inner.fold((1, 1), |all, it| (all.0 + it.0, all.1.max(it.1 + 1)))
    }

    fn children(&self) -> impl Iterator<Item = &Track> {
        let (list, pair): (&[Track], _) = match self {
            Track::Station(_) => (&[], None),
            Track::Sequence(all) | Track::Choice(all) => (all, None),
            Track::Loop { body, back } => (&[], Some([&**body, &**back])),
        };
        list.iter().chain(pair.into_iter().flatten())
    }

    /// Itself, unless it is a sequence.
    fn parts(&self) -> &[Track] {
        match self {
            Track::Sequence(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    fn into_parts(self) -> Vec<Track> {
        match self {
            Track::Sequence(parts) => parts,
            other => vec![other],
        }
    }

    /// Itself, unless it is a choice.
    fn branches(&self) -> &[Track] {
        match self {
            Track::Choice(branches) => branches,
            other => std::slice::from_ref(other),
        }
    }

    fn joined(parts: Vec<Track>) -> Self {
        match <[Track; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(all) => Track::Sequence(all),
        }
    }

    /// The `x` of `x*`.
    fn starred(&self) -> Option<&Track> {
        match self.branches() {
            [Track::Loop { body, back }, bypass] if back.is_empty() && bypass.is_empty() => {
                Some(body)
            }
            _ => None,
        }
    }

    /// At most one box lies on any way through it, so it can be read from right to left.
    fn is_separator(&self) -> bool {
        let is_short = |it: &Track| it.is_empty() || matches!(it, Track::Station(_));
        self.branches().iter().all(is_short)
    }

    /// Takes over the places of a track that looks the same.
    fn absorb(&mut self, twin: &Track) {
        match (self, twin) {
            (Track::Station(own), Track::Station(twin)) => {
                own.places.extend(&twin.places);
                own.places.stable_sort();
                own.places.dedup();
            }
            (Track::Sequence(all) | Track::Choice(all), _) => absorb_all(all, twin.children()),
            (Track::Loop { body, back }, _) => {
                absorb_all([&mut **body, &mut **back], twin.children());
            }
            (Track::Station(_), _) => {}
        }
    }
}

fn absorb_all<'a, 'b>(
    tracks: impl IntoIterator<Item = &'a mut Track>,
    twins: impl IntoIterator<Item = &'b Track>,
) {
    for (track, twin) in tracks.into_iter().zip(twins) {
        track.absorb(twin);
    }
}

/// Folds `x x*`, `x (',' x)*` or `x ('+' x | '-' x)*` at the end of a sequence.
fn fold_after(parts: &mut Vec<Track>) -> Option<()> {
    let (last, before) = parts.split_last()?;
    let turn = last.starred()?;

    let (mut body, back);
    if before.ends_with(turn.parts()) {
        (body, back) = (
            before[before.len() - turn.parts().len()..].to_vec(),
            Track::EMPTY,
        );
        absorb_all(&mut body, turn.parts());
    } else {
        let turns = turn.branches().iter().map(|it| it.parts().split_first());
        let turns = turns.collect::<Option<Vec<_>>>()?;
        let item = turns[0].1;
        let is_alike = |it: &(&Track, &[Track])| it.0.is_separator() && it.1 == item;
        if item.is_empty() || !before.ends_with(item) || !turns.iter().all(is_alike) {
            return None;
        }
        body = before[before.len() - item.len()..].to_vec();
        for &(_, twins) in &turns {
            absorb_all(&mut body, twins);
        }
        back = Track::choice(turns.iter().map(|it| it.0.clone()));
    }
    parts.truncate(parts.len() - 1 - body.len());
    parts.push(Track::joined(body).repeated(back));
    Some(())
}

/// Folds `(x ',')* x` at the end of a sequence. The separator must be a literal, or the trailing
/// comma of `(',' x)* ','` would be taken for the item.
fn fold_before(parts: &mut Vec<Track>, grammar: &Grammar) -> Option<()> {
    /// Longer items are not looked for, so that a sequence is folded in linear time.
    const LONGEST_ITEM: usize = 8;
    let is_literal = |track: &Track| match track {
        Track::Station(Station {
            label: Label::Symbol(Symbol::Term(id)),
            ..
        }) => matches!(grammar[*id].matcher, Matcher::Literal(_)),
        _ => false,
    };
    let (start, back, twins) = (0..parts.len())
        .rev()
        .take(LONGEST_ITEM + 1)
        .find_map(|at| {
            let (back, item) = parts[at].starred()?.parts().split_last()?;
            let fits = !item.is_empty() && item == &parts[at + 1..] && is_literal(back);
            fits.then(|| (at, back.clone(), item.to_vec()))
        })?;
    let mut body = parts.split_off(start + 1);
    absorb_all(&mut body, &twins);
    parts[start] = Track::joined(body).repeated(back);
    Some(())
}
