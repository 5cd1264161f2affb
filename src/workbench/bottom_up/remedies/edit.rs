//! Writes precedence declarations into a grammar's text.

use std::ops::Range;

use crate::engine::grammar::{Associativity, Grammar, Span, TermId};
use crate::engine::notation::Notation;
use crate::engine::sort::StableSort;

/// A change to the text, with its description.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
    /// Such as `%left '+'`.
    pub shown: String,
    /// Where it goes, if that matters: `before the line of '*'`.
    pub place: Option<String>,
}

/// Where a new level goes: beside that of a terminal, or after all.
#[derive(Clone, Copy)]
pub enum Rank {
    Under(TermId),
    Over(TermId),
    Tightest,
}

pub struct Editor<'a> {
    pub text: &'a str,
    pub notation: Notation,
    pub grammar: &'a Grammar,
}

impl Editor<'_> {
    /// As the text has it.
    pub fn spelling(&self, terminal: TermId) -> Option<String> {
        let terminal = &self.grammar[terminal];
        // In Jison a token's first mention is its pattern, and any token may be quoted.
        if self.notation == Notation::Jison {
            let quote = if terminal.text().contains('\'') {
                '"'
            } else {
                '\''
            };
            return Some(format!("{quote}{}{quote}", terminal.text()));
        }
        self.text.get(terminal.span?.range()).map(String::from)
    }

    /// A name that the text does not have.
    pub fn fresh_name(&self, stem: &str) -> String {
        let mut name = stem.to_owned();
        while self.text.contains(&name) {
            name.push('_');
        }
        name
    }

    pub fn add_level(
        &self,
        rank: Rank,
        associativity: Associativity,
        members: &[&str],
    ) -> Option<Edit> {
        let shown = format!("{} {}", self.directive(associativity), members.join(" "));
        let beside =
            |side: &str, terminal| Some(format!("{side} the line of {}", self.spelling(terminal)?));
        let (at, place) = match rank {
            Rank::Under(terminal) => (
                self.line_start(self.directive_of(terminal)?.start),
                beside("before", terminal),
            ),
            Rank::Over(terminal) => (
                self.next_line(self.level_of(terminal)?),
                beside("after", terminal),
            ),
            Rank::Tightest => match self.grammar.yacc().levels.iter().flatten().last() {
                Some(&last) => (self.next_line(last), None),
                None => (self.before_rules()?, None),
            },
        };

        let line_end = if self.text.contains("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        let lead = if self.line_start(at) == at {
            ""
        } else {
            line_end
        };
        Some(Edit {
            range: at..at,
            text: format!("{lead}{shown}{line_end}"),
            shown,
            place,
        })
    }

    pub fn join_level(&self, of: TermId, member: &str) -> Option<Edit> {
        let at = self.level_of(of)?.end as usize;
        let place = Some(format!("on the line of {}", self.spelling(of)?));
        Some(Edit {
            range: at..at,
            text: format!(" {member}"),
            shown: member.into(),
            place,
        })
    }

    pub fn set_associativity(&self, of: TermId, associativity: Associativity) -> Option<Edit> {
        let (range, text) = (self.directive_of(of)?, associativity.directive().to_owned());
        let place = Some(format!(
            "in place of {} on the line of {}",
            &self.text[range.clone()],
            self.spelling(of)?
        ));
        Some(Edit {
            range,
            shown: text.clone(),
            text,
            place,
        })
    }

    /// `production` is as messages show it.
    pub fn add_prec(&self, span: Span, production: &str, name: &str) -> Edit {
        let (at, shown) = (span.end as usize, format!("%prec {name}"));
        Edit {
            range: at..at,
            text: format!(" {shown}"),
            shown,
            place: Some(format!("at the end of {production}")),
        }
    }

    fn directive(&self, associativity: Associativity) -> &'static str {
        match associativity {
            Associativity::Unstated
                if matches!(self.notation, Notation::Menhir | Notation::Jison) =>
            {
                Associativity::None.directive()
            }
            _ => associativity.directive(),
        }
    }

    fn level_of(&self, terminal: TermId) -> Option<Span> {
        let level = self.grammar[terminal].precedence?.level as usize;
        *self.grammar.yacc().levels.get(level.checked_sub(1)?)?
    }

    fn directive_of(&self, terminal: TermId) -> Option<Range<usize>> {
        let start = self.text[..self.level_of(terminal)?.start as usize].rfind('%')?;
        let length = self.text[start + 1..].find(|c: char| !c.is_ascii_alphabetic())?;
        Some(start..start + 1 + length)
    }

    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |end| end + 1)
    }

    fn next_line(&self, span: Span) -> usize {
        let end = span.end as usize;
        self.text[end..]
            .find('\n')
            .map_or(self.text.len(), |length| end + length + 1)
    }

    fn before_rules(&self) -> Option<usize> {
        let first_rule = self
            .grammar
            .nonterminals()
            .iter()
            .filter_map(|it| it.span)
            .min()?
            .start as usize;
        let is_line =
            |&(at, _): &(usize, &str)| self.text[self.line_start(at)..at].trim().is_empty();
        // The last one, as Jison's lexer has a `%%` of its own.
        let section = self.text[..first_rule].rmatch_indices("%%").find(is_line);
        let section = section.filter(|_| self.notation.is_like_yacc());
        Some(self.line_start(section.map_or(first_rule, |it| it.0)))
    }
}

/// Edits at one place go in the order given.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut ordered: Vec<_> = edits.iter().collect();
    ordered.stable_sort_by_key(|it| it.range.start);
    let mut text = text.to_owned();
    for edit in ordered.into_iter().rev() {
        text.replace_range(edit.range.clone(), &edit.text);
    }
    text
}
