//! Finding a text in the editor.

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

use super::Editor;

impl Editor {
    /// Selects the nearest match from the selection's start, round the ends if need be. Without a
    /// capital letter, `needle` matches in any case. Gives the match's number and how many there are.
    pub fn find(&mut self, needle: &str, step: isize) -> Option<(usize, usize)> {
        let ignores_case = !needle.chars().any(char::is_uppercase);
        let pattern = Regex::builder()
            .syntax(syntax::Config::new().case_insensitive(ignores_case))
            .build(&regex_syntax::escape(needle))
            .ok()
            .filter(|_| !needle.is_empty())?;

        let mut places = Vec::new();
        for (number, line) in self.lines().iter().enumerate() {
            let (mut bytes, mut column) = (0, 0);
            for found in pattern.find_iter(line) {
                column += line[bytes..found.start()].chars().count();
                bytes = found.start();
                places.push((number, column));
            }
        }

        let from = self
            .selection()
            .map_or(self.cursor(), |selection| selection.0);
        let index = (places.partition_point(|&place| place < from) as isize + step)
            .checked_rem_euclid(places.len() as isize)? as usize;
        let (line, column) = places[index];
        self.select((line, column), (line, column + needle.chars().count()));
        Some((index + 1, places.len()))
    }
}
