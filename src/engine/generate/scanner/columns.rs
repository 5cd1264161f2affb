//! The columns of a generated scanner's table. An ASCII character has the column of its code, so
//! that edges can be read; the other characters share columns from [`FIRST_WIDE`] on.

use rustc_hash::FxHashMap;

use crate::engine::grammar::alphabet::Alphabet;

/// The columns between ASCII and this are dead, so that any byte can index a row.
const FIRST_WIDE: usize = 256;

pub struct Columns {
    /// The atom and a character of each column.
    members: Vec<Option<(usize, char)>>,
    /// Where each run of characters beyond ASCII starts, and its column.
    pub wide_runs: Vec<(char, usize)>,
}

impl Columns {
    pub fn new(alphabet: &Alphabet) -> Self {
        let ascii = ('\0'..='\x7f').map(|c| Some((alphabet.atom(c), c)));
        let mut members: Vec<_> = ascii.collect();
        members.resize(FIRST_WIDE, None);

        let first_run = ('\u{80}', alphabet.atom('\u{80}'));
        let later_runs = alphabet.runs().filter(|run| run.0 > first_run.0);
        let (mut numbers, mut wide_runs) = (FxHashMap::default(), Vec::new());
        for (start, atom) in [first_run].into_iter().chain(later_runs) {
            let column = *numbers.entry(atom).or_insert_with(|| {
                members.push(Some((atom, start)));
                members.len() - 1
            });
            wide_runs.push((start, column));
        }
        Self { members, wide_runs }
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    pub fn characters(&self) -> impl Iterator<Item = Option<char>> {
        self.members.iter().map(|it| it.map(|(_, c)| c))
    }

    /// Each live column, its atom and a character of it.
    pub fn most_readable_first(&self) -> impl Iterator<Item = (usize, usize, char)> {
        let [a, z, space] = [b'a', b'z', b' '].map(usize::from);
        let columns = (a..=z).chain(space..self.count()).chain(0..space);
        columns.filter_map(|column| self.members[column].map(|(atom, c)| (column, atom, c)))
    }
}
