//! Brackets that are never closed, in a language that goes by indentation.
//!
//! Line ends do not count inside brackets, so one missing `)` would take NEWLINE, INDENT and DEDENT from
//! all the rest of the text, and no repair of tokens could bring them back. So the line where such a
//! bracket was meant to end is guessed from the indentation, and the text is scanned again.

use crate::engine::analysis::useful::NontermSet;
use crate::engine::grammar::{Grammar, Rules, Symbol, TermId, TermSet};
use crate::engine::parse::scanner::Token;

pub struct Brackets {
    openers: TermSet,
    closers: TermSet,
    /// What stands last on the line before an indented block, as Python's `:` does.
    pub header_ends: TermSet,
}

impl Brackets {
    /// `None` unless brackets join lines, and every production closes as many as it opens. Only then is
    /// a text with an open bracket wrong however it is scanned.
    pub fn of(grammar: &Grammar) -> Option<Self> {
        let indentation = grammar.lexicon().scanning.indentation.as_ref()?;
        let [openers, closers]: [TermSet; 2] =
            [0, 1].map(|side| indentation.brackets.iter().map(|it| it[side]).collect());
        let count = |body: &[Symbol], set: &TermSet| {
            body.iter()
                .filter(|it| it.terminal().is_some_and(|it| set.contains(it)))
                .count()
        };
        if openers.is_empty()
            || grammar
                .all_bodies()
                .any(|(_, it)| count(it, &openers) != count(it, &closers))
        {
            return None;
        }

        let [newline, indent, _] = indentation.tokens.map(Symbol::from);
        let opens_block =
            |body: &[Symbol]| body.starts_with(&[newline, indent]) || body.starts_with(&[indent]);
        let blocks: NontermSet = grammar
            .all_bodies()
            .filter(|it| opens_block(it.1))
            .map(|it| it.0)
            .collect();
        let header_ends = grammar.all_bodies().flat_map(|(_, body)| {
            let before_block =
                (1..body.len()).filter(|&at| blocks.has(body[at]) || opens_block(&body[at..]));
            before_block.filter_map(|at| body[at - 1].terminal())
        });
        Some(Self {
            header_ends: header_ends.collect(),
            openers,
            closers,
        })
    }

    /// The ends of the tokens after which the open brackets are to count as closed.
    pub fn closings(&self, text: &str, tokens: &[Token]) -> Vec<u32> {
        let mut unclosed = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            if self.openers.contains(token.terminal) {
                unclosed.push(at);
            } else if self.closers.contains(token.terminal) {
                unclosed.pop();
            }
        }

        let (mut closings, mut next) = (Vec::new(), 0);
        for opener in unclosed {
            if opener < next {
                continue;
            }
            let line = text[..tokens[opener].span.start as usize]
                .rsplit(['\n', '\r'])
                .next()
                .unwrap_or("");
            let own = line.len() - line.trim_start_matches([' ', '\t']).len();
            let ends_statement = |&at: &usize| {
                let (last, first) = (tokens[at - 1], tokens[at]);
                let gap = &text[last.span.end as usize..first.span.start as usize];
                gap.rsplit_once(['\n', '\r']).is_some_and(|(_, blanks)| {
                    self.can_part(last.terminal, first.terminal, blanks.len() > own)
                })
            };
            next = (opener + 1..tokens.len())
                .find(ends_statement)
                .unwrap_or(tokens.len());
            closings.push(tokens[next - 1].span.end);
        }
        closings
    }

    /// Whether a statement is likely to end between two lines.
    fn can_part(&self, last: TermId, first: TermId, is_deeper: bool) -> bool {
        if is_deeper {
            self.header_ends.contains(last)
        } else {
            !self.closers.contains(first)
        }
    }
}
