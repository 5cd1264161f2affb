//! Scanning without a table, pattern by pattern: slower, but it takes any pattern.

use regex_automata::{Anchored, Input, meta};

use super::{Lexeme, PatternError, Wanted, match_kind, narrow};
use crate::engine::grammar::{TermId, printable};

pub(super) struct Fallback {
    literals: Vec<(Vec<u8>, TermId)>,
    patterns: Vec<(meta::Regex, Lexeme)>,
}

impl Fallback {
    pub fn new(wanted: Wanted) -> Result<Self, PatternError> {
        let compile = |(pattern, lexeme): &(String, Lexeme)| {
            let failure = |cause: String| PatternError {
                pattern: printable(pattern).into_owned(),
                cause,
            };
            // In a scanner, `^` and `$` can only usefully mean the ends of a line.
            let mut parser = regex_syntax::ParserBuilder::new()
                .multi_line(true)
                .crlf(true)
                .build();
            let hir = parser
                .parse(pattern)
                .map_err(|_| failure("it is not a regular expression".into()))?;
            let config = meta::Config::new().match_kind(match_kind(&hir));
            let regex = meta::Builder::new().configure(config).build_from_hir(&hir);
            Ok((
                regex.map_err(|_| failure("it needs more than the limit of 10 MiB".into()))?,
                *lexeme,
            ))
        };
        Ok(Self {
            patterns: wanted
                .patterns
                .iter()
                .map(compile)
                .collect::<Result<_, _>>()?,
            literals: wanted.literals,
        })
    }

    pub fn longest(&self, text: &str, at: usize) -> Option<(Lexeme, usize)> {
        let (mut best, mut literals) = (None, self.literals.as_slice());
        for (depth, &byte) in text.as_bytes()[at..].iter().enumerate() {
            literals = &literals[narrow(literals, depth, byte)];
            match literals.first() {
                Some((text, id)) if text.len() == depth + 1 => {
                    best = Some((Lexeme::Token(*id), at + depth + 1));
                }
                Some(_) => {}
                None => break,
            }
        }
        let input = Input::new(text).range(at..).anchored(Anchored::Yes);
        for (regex, lexeme) in &self.patterns {
            let end = regex.search_half(&input).map_or(at, |found| found.offset());
            if end > best.map_or(at, |it| it.1) {
                best = Some((*lexeme, end));
            }
        }
        best
    }
}
