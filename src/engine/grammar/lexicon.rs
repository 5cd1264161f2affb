//! The terminals of a grammar, and what each matches in the input.

use super::{Scanning, Span, TermId};
use crate::engine::sort::StableSort;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexicon {
    /// `terminals[0]` is [`Terminal::end`].
    pub terminals: Vec<Terminal>,
    /// The `%skip` patterns. With none, white space is skipped unless the scanning is exact.
    pub skips: Vec<String>,
    pub scanning: Scanning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminal {
    /// Its plain name. A literal that would clash with `$` or a nonterminal keeps single quotes.
    pub name: String,
    pub matcher: Matcher,
    pub precedence: Option<Precedence>,
    /// Its declaration or first mention. Of two patterns that match alike, the earlier one wins.
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    End,
    /// Exactly this text.
    Literal(String),
    /// Any text spelled the usual way, and without a real scanner its own name too. A name that is
    /// only ever written in quotes is a keyword, so a `Literal`.
    Usual(Spelling),
    /// From `%token`.
    Pattern(String),
    /// Whatever the `%scan` rules that yield it match.
    Scanned,
    /// The `%error "message"` of an error production. As a terminal it survives every rewrite; no
    /// text matches it, and the parser supplies it when the real token does not fit.
    Mistake(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Identifier,
    Number,
    String,
}

impl Spelling {
    pub fn for_name(name: &str) -> Option<Self> {
        let is_any = |names: &[&str]| names.iter().any(|it| it.eq_ignore_ascii_case(name));
        if is_any(&["id", "ident", "identifier"]) {
            Some(Self::Identifier)
        } else if is_any(&["num", "number"]) {
            Some(Self::Number)
        } else {
            is_any(&["string"]).then_some(Self::String)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// Higher binds tighter.
    pub level: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
    /// `%precedence`: a level, which says nothing of two operators on it.
    Unstated,
}

impl Associativity {
    pub fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::None => "%nonassoc",
            Self::Unstated => "%precedence",
        }
    }
}

impl Terminal {
    pub fn end() -> Self {
        Self {
            name: "$".into(),
            matcher: Matcher::End,
            precedence: None,
            span: None,
        }
    }

    /// The message, if this marks an error production.
    pub fn mistake(&self) -> Option<&str> {
        match &self.matcher {
            Matcher::Mistake(message) => Some(message),
            _ => None,
        }
    }

    /// The text of a literal; else the name.
    pub fn text(&self) -> &str {
        match &self.matcher {
            Matcher::Literal(text) => text,
            _ => &self.name,
        }
    }
}

impl Lexicon {
    pub fn ids(&self) -> impl Iterator<Item = TermId> + use<> {
        (0..self.terminals.len()).map(TermId::new)
    }

    /// The declared levels of precedence, loosest first, each with its terminals in text order.
    pub fn levels(&self) -> Vec<(Associativity, Vec<TermId>)> {
        let mut ranked: Vec<_> = self
            .ids()
            .filter_map(|id| Some((self[id].precedence?, id)))
            .collect();
        ranked.stable_sort_by_key(|&(precedence, id)| (precedence.level, self[id].span));
        let levels = ranked.chunk_by(|a, b| a.0 == b.0);
        levels
            .map(|level| {
                (
                    level[0].0.associativity,
                    level.iter().map(|it| it.1).collect(),
                )
            })
            .collect()
    }

    /// The grammar says what its tokens look like, so an input is real text and not a list of names.
    /// The classroom's conveniences are then off: a final `$`, and `num` for a number.
    pub fn has_real_scanner(&self) -> bool {
        let has_pattern = |it: &Terminal| matches!(it.matcher, Matcher::Pattern(_));
        self.scanning.is_exact()
            || self.scanning.indentation.is_some()
            || self.terminals.iter().any(has_pattern)
    }

    pub fn find(&self, name: &str) -> Option<TermId> {
        self.ids().find(|&id| self[id].name == name)
    }
}

impl std::ops::Index<TermId> for Lexicon {
    type Output = Terminal;
    fn index(&self, id: TermId) -> &Terminal {
        &self.terminals[id.index()]
    }
}
