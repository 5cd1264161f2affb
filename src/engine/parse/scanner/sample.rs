//! Text for a sentence: for each terminal, something that scans back to it.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Lexeme, Scanner};
use crate::engine::grammar::{Lexicon, Matcher, TermId};

pub struct Speller {
    words: Vec<String>,
    separator: &'static str,
}

impl Speller {
    pub fn new(lexicon: &Lexicon, scanner: &Scanner) -> Self {
        let scans_as = |text: &str, lexeme| scanner.longest(text, 0) == Some((lexeme, text.len()));
        let word = |id: TermId| {
            let Matcher::Pattern(pattern) = &lexicon[id].matcher else {
                return None;
            };
            let hir = regex_syntax::parse(pattern).ok()?;
            (0..64)
                .map(|seed| sample(&hir, seed))
                .find(|text| scans_as(text, Lexeme::Token(id)))
        };
        let words = lexicon
            .ids()
            .map(|id| word(id).unwrap_or_else(|| lexicon[id].text().to_owned()))
            .collect();
        let separator = [" ", "\t", "\n"]
            .into_iter()
            .find(|text| scans_as(text, Lexeme::Skip));
        Self {
            words,
            separator: separator.unwrap_or(""),
        }
    }

    pub fn word(&self, terminal: TermId) -> &str {
        &self.words[terminal.index()]
    }

    pub fn spell(&self, sentence: &[TermId]) -> String {
        sentence
            .iter()
            .map(|&id| self.word(id))
            .collect::<Vec<_>>()
            .join(self.separator)
    }
}

/// Seed 0 gives the plainest match; later ones vary it, in case another terminal claims that.
fn sample(hir: &Hir, seed: u64) -> String {
    const LONGEST: usize = 4096;
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut pick = |count: usize| {
        if seed == 0 {
            0
        } else {
            rng.u32(..count.max(1) as u32) as usize
        }
    };
    let (mut bytes, mut pending) = (Vec::new(), vec![hir]);
    for _ in 0..LONGEST {
        let Some(hir) = pending.pop() else { break };
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => bytes.extend(&literal.0),
            HirKind::Class(class) => {
                let members = members(class);
                bytes.extend(
                    members
                        .get(pick(members.len()))
                        .map(char::to_string)
                        .unwrap_or_default()
                        .bytes(),
                );
            }
            HirKind::Repetition(repetition) => {
                let count = (repetition.min as usize + pick(3))
                    .min(repetition.max.map_or(LONGEST, |it| it as usize));
                pending.extend(std::iter::repeat_n(&*repetition.sub, count.min(LONGEST)));
            }
            HirKind::Capture(capture) => pending.push(&capture.sub),
            HirKind::Concat(parts) => pending.extend(parts.iter().rev()),
            HirKind::Alternation(options) => pending.push(&options[pick(options.len())]),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// A few members, the most readable first.
fn members(class: &Class) -> Vec<char> {
    let ranges: Vec<_> = match class {
        Class::Unicode(class) => class.iter().map(|it| it.start()..=it.end()).collect(),
        Class::Bytes(class) => class
            .iter()
            .map(|it| char::from(it.start())..=char::from(it.end()))
            .collect(),
    };
    let readable: Vec<_> = "xyzabXYAB1230 "
        .chars()
        .filter(|c| ranges.iter().any(|it| it.contains(c)))
        .collect();
    if readable.is_empty() {
        ranges.iter().take(8).map(|it| *it.start()).collect()
    } else {
        readable
    }
}
