//! The characters, parted into the *atoms* that none of some given sets tells apart.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxHashMap;

/// Sorted ranges of characters, each with its first and its last.
pub type CharSet = Vec<(char, char)>;

#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Where each run of characters starts, from `'\0'` on, and its atom.
    runs: Vec<(char, u32)>,
    /// The first character of each atom, in rising order.
    firsts: Vec<char>,
}

impl Alphabet {
    pub fn new(sets: &[CharSet]) -> Self {
        let ends = |&(first, last): &(char, char)| [Some(first), after(last)];
        let mut starts: Vec<_> = sets.iter().flatten().flat_map(ends).flatten().collect();
        starts.push('\0');
        starts.sort_unstable();
        starts.dedup();

        // Each set splits the groups that it meets in two.
        let mut runs: Vec<_> = starts.into_iter().map(|start| (start, 0)).collect();
        let mut group_count = 1;
        for set in sets {
            let mut inside = FxHashMap::default();
            for &range in set {
                let covered = covered_runs(&runs, range);
                for (_, group) in &mut runs[covered] {
                    *group = *inside.entry(*group).or_insert_with(|| {
                        group_count += 1;
                        group_count - 1
                    });
                }
            }
        }

        let (mut atoms, mut firsts) = (FxHashMap::default(), Vec::new());
        for (start, group) in &mut runs {
            *group = *atoms.entry(*group).or_insert_with(|| {
                firsts.push(*start);
                firsts.len() as u32 - 1
            });
        }
        Self { runs, firsts }
    }

    pub fn atom_count(&self) -> usize {
        self.firsts.len()
    }

    pub fn atom(&self, c: char) -> usize {
        self.runs[self.runs.partition_point(|run| run.0 <= c) - 1].1 as usize
    }

    pub fn first_of(&self, atom: usize) -> char {
        self.firsts[atom]
    }

    /// The atoms that make up one of the given sets, in order.
    pub fn atoms_of(&self, set: &[(char, char)]) -> Vec<usize> {
        let runs = set
            .iter()
            .flat_map(|&range| &self.runs[covered_runs(&self.runs, range)]);
        let mut atoms: Vec<_> = runs.map(|run| run.1 as usize).collect();
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    /// The first character of each run, and its atom.
    pub fn runs(&self) -> impl Iterator<Item = (char, usize)> {
        self.runs
            .iter()
            .map(|&(start, atom)| (start, atom as usize))
    }

    /// The characters of each atom.
    pub fn members(&self) -> Vec<CharSet> {
        let mut members = vec![CharSet::new(); self.atom_count()];
        for (index, &(first, atom)) in self.runs.iter().enumerate() {
            let next = self.runs.get(index + 1);
            let last = next.and_then(|next| ('\0'..next.0).next_back());
            members[atom as usize].push((first, last.unwrap_or(char::MAX)));
        }
        members
    }
}

pub fn ranges_of(class: &ClassUnicode) -> CharSet {
    class.iter().map(|it| (it.start(), it.end())).collect()
}

pub fn class_of(set: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(set.iter().map(|it| ClassUnicodeRange::new(it.0, it.1)))
}

pub fn contains(set: &[(char, char)], c: char) -> bool {
    let index = set.partition_point(|range| range.1 < c);
    set.get(index).is_some_and(|range| range.0 <= c)
}

fn after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

fn covered_runs(runs: &[(char, u32)], (first, last): (char, char)) -> std::ops::Range<usize> {
    runs.partition_point(|run| run.0 < first)..runs.partition_point(|run| run.0 <= last)
}
