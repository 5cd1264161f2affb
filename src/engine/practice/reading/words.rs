//! Cuts typed text into the symbols of a grammar.

use rustc_hash::{FxHashMap, FxHashSet};

use super::markdown;
use crate::engine::grammar::{EPSILON, Grammar, Rules, Symbol, TermId};
use crate::engine::lr::Table;
use crate::engine::notation::typing::{
    arrow_length, is_name_char, is_weak_arrow, plain_name, spells_empty, unquote,
};

const ENDS: [&str; 9] = ["$", "#", "$$", "⊣", "-|", "eof", "<eof>", "$end", "\\$"];
const EMPTY_SETS: [&str; 6] = ["∅", "ø", "Ø", "⌀", "φ", "ϕ"];

pub struct Vocabulary<'g> {
    pub grammar: &'g Grammar,
    pub lr: Option<&'g Table>,
    names: FxHashMap<&'g str, Symbol>,
    literals: FxHashMap<&'g str, TermId>,
    /// In bytes.
    longest: usize,
    /// How the grammar's own text writes ε.
    own_empties: FxHashSet<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Symbol(Symbol),
    Empty,
    EmptySet,
    Other,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub meaning: Meaning,
    pub text: String,
    pub is_quoted: bool,
    /// No space parts it from the word before.
    pub is_glued: bool,
}

impl Word {
    /// Whether it is one of these marks, unquoted.
    pub fn is_any(&self, marks: &[&str]) -> bool {
        !self.is_quoted && marks.iter().any(|it| it.eq_ignore_ascii_case(&self.text))
    }

    /// The same, if the grammar has no such symbol.
    pub fn is_spare(&self, marks: &[&str]) -> bool {
        self.symbol().is_none() && self.is_any(marks)
    }

    pub fn symbol(&self) -> Option<Symbol> {
        match self.meaning {
            Meaning::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn is_arrow(&self) -> bool {
        let is_whole = arrow_length(&self.text) == Some(self.text.len());
        is_whole && !self.is_quoted && (self.symbol().is_none() || !is_weak_arrow(&self.text))
    }
}

impl<'g> Vocabulary<'g> {
    pub fn new(grammar: &'g Grammar, lr: Option<&'g Table>) -> Self {
        let terminals = grammar.lexicon().ids().filter(|&id| id != TermId::END);
        let literals: FxHashMap<_, _> = terminals.map(|id| (grammar[id].text(), id)).collect();
        let mut names: FxHashMap<_, _> = (literals.iter())
            .map(|(&text, &id)| (text, Symbol::from(id)))
            .collect();
        names.extend((grammar.nonterminal_ids()).map(|id| (grammar.name(id), Symbol::from(id))));
        // A terminal of either text is typed in quotes, as foresee prints it.
        names.remove(EPSILON);
        names.insert("$", TermId::END.into());

        Self {
            grammar,
            lr,
            longest: names.keys().map(|it| it.len()).max().unwrap_or(0),
            names,
            literals,
            own_empties: FxHashSet::default(),
        }
    }

    /// Answers may write ε as `source`, the grammar's text, does.
    pub fn with_source(mut self, source: &str) -> Self {
        let empties = self.grammar.productions().iter();
        let spans = empties.filter_map(|it| it.span.filter(|_| it.body.is_empty()));
        let texts = spans.filter_map(|span| source.get(span.range()));
        let is_mark = |it: &&str| *it != "|" && arrow_length(it).is_none();
        self.own_empties = texts.filter(is_mark).map(str::to_owned).collect();
        self
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    /// The symbol that is all of the text.
    pub fn symbol(&self, text: &str) -> Option<Symbol> {
        match &self.words(self.as_long_as_a_name(text))[..] {
            [only] if text.len() <= self.longest_quoted() => only.symbol(),
            _ => None,
        }
    }

    /// Of the quoted terminal that the text starts with.
    pub fn literal_length(&self, text: &str) -> Option<usize> {
        let (literal, length) = unquote(self.as_long_as_a_name(text))?;
        self.literals.contains_key(&*literal).then_some(length)
    }

    /// Marks that the grammar has as terminals are left, unless they enclose a set in braces.
    pub fn without_emphasis<'t>(&self, text: &'t str) -> &'t str {
        match markdown::emphasised(text) {
            _ if self.has(text) || self.literal_length(text) == Some(text.len()) => text,
            Some((inside, _)) if inside.starts_with('{') && inside.ends_with('}') => inside,
            Some((inside, "`")) if inside.contains('`') => text,
            Some((inside, mark)) if mark.len() > 1 || !self.has(mark) => inside,
            _ => text,
        }
    }

    /// With room for quotes and escapes, and for a misspelling.
    fn longest_quoted(&self) -> usize {
        6 * self.longest + 100
    }

    /// So that a quote which never closes is not searched to the end of a long line.
    fn as_long_as_a_name<'t>(&self, text: &'t str) -> &'t str {
        let mut ends = (0..=self.longest_quoted().min(text.len())).rev();
        ends.find_map(|end| text.get(..end)).unwrap_or(text)
    }

    /// For a place where the end of input cannot stand, and so `#` or `$` may be the grammar's ε.
    pub fn words_without_end(&self, text: &str) -> Vec<Word> {
        let mut words = self.words(text);
        for word in &mut words {
            let is_end = word.symbol() == Some(TermId::END.into());
            if is_end && self.own_empties.contains(&word.text) {
                word.meaning = Meaning::Empty;
            }
        }
        words
    }

    pub fn words(&self, text: &str) -> Vec<Word> {
        let (mut words, mut rest) = (Vec::new(), text);
        while !rest.trim_start().is_empty() {
            let is_glued = !words.is_empty() && !rest.starts_with(char::is_whitespace);
            rest = rest.trim_start();
            let first = words.len();
            rest = &rest[self.cut(rest, &mut words)..];
            words[first].is_glued = is_glued;
        }
        words
    }

    /// Adds at least one word, and tells how much of `rest` they take.
    fn cut(&self, rest: &str, words: &mut Vec<Word>) -> usize {
        if let Some((word, length)) = self.quoted(rest) {
            words.push(word);
            return length;
        }
        let known = self.longest_name(rest, |name, after| {
            !(name.ends_with(is_name_char) && after.starts_with(continues_name))
        });
        let length = known.unwrap_or(0).max(self.unknown_length(rest));
        let text = match &rest[..length] {
            exact if self.has(exact) => exact.to_owned(),
            other => self.plainly(other),
        };

        let word = self.word(&text);
        let parts = (word.meaning == Meaning::Other).then(|| self.run_together(&text));
        words.extend(parts.flatten().unwrap_or_else(|| vec![word]));
        length
    }

    fn quoted(&self, rest: &str) -> Option<(Word, usize)> {
        let (text, length) = unquote(self.as_long_as_a_name(rest))?;
        let mut word = self.word(&text);
        word.is_quoted = true;
        if let Some(&id) = self.literals.get(&*text) {
            word.meaning = Meaning::Symbol(id.into());
        } else if self.has(&rest[..length]) {
            return None;
        } else if text.is_empty() {
            word.meaning = Meaning::Empty;
        }

        let is_terminal_itself = rest
            .chars()
            .next()
            .is_some_and(|c| self.has(&c.to_string()));
        (word.meaning != Meaning::Other || !is_terminal_itself).then_some((word, length))
    }

    fn longest_name(&self, rest: &str, may_end: impl Fn(&str, &str) -> bool) -> Option<usize> {
        (1..=self.longest.min(rest.len())).rev().find(|&length| {
            let split = rest.split_at_checked(length);
            split.is_some_and(|(name, after)| self.has(name) && may_end(name, after))
        })
    }

    /// Of the word or mark that `rest` starts with, going by its looks alone.
    fn unknown_length(&self, rest: &str) -> usize {
        const LONGEST_ANGLED: usize = 120;

        let first = rest.chars().next().map_or(0, char::len_utf8);
        let name = rest.strip_prefix(['\\', '%']).unwrap_or(rest);
        let name_length = rest.len() - name.trim_start_matches(continues_name).len();
        let is_marked = name.len() < rest.len();
        if name.starts_with(is_name_char) && (!is_marked || spells_empty(&rest[..name_length])) {
            return name_length;
        }

        let closer = rest.bytes().take(LONGEST_ANGLED).position(|it| it == b'>');
        let is_terminal = rest.starts_with("< ") && self.has("<");
        let angled = closer
            .filter(|_| rest.starts_with('<') && !is_terminal)
            .map(|at| at + 1);
        let is_meant =
            |length: &usize| self.word(&self.plainly(&rest[..*length])).meaning != Meaning::Other;
        let arrow = arrow_length(rest).filter(|&it| !is_weak_arrow(&rest[..it]));
        let ends = ENDS.iter().filter(|it| rest.starts_with(**it));
        let end = ends.map(|it| it.len()).max();
        (angled.filter(is_meant).or(arrow).or(end)).unwrap_or(first)
    }

    /// Without typography, and `<signed number>` as the name that a grammar makes of it.
    fn plainly(&self, text: &str) -> String {
        let text = plain_name(text);
        let inside = text.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
        let name = inside.map(|it| it.split_whitespace().collect::<Vec<_>>().join("-"));
        name.filter(|it| self.has(it)).unwrap_or(text)
    }

    fn word(&self, text: &str) -> Word {
        let meaning = match self.names.get(text) {
            Some(&symbol) => Meaning::Symbol(symbol),
            None if ENDS.iter().any(|it| it.eq_ignore_ascii_case(text)) => {
                Meaning::Symbol(TermId::END.into())
            }
            None if EMPTY_SETS.contains(&text) => Meaning::EmptySet,
            None if spells_empty(text) || self.own_empties.contains(text) => Meaning::Empty,
            None => Meaning::Other,
        };
        Word {
            meaning,
            text: text.to_owned(),
            is_quoted: false,
            is_glued: true,
        }
    }

    /// `aSb` or `TE'`.
    fn run_together(&self, mut rest: &str) -> Option<Vec<Word>> {
        let mut parts = Vec::new();
        while !rest.is_empty() {
            let (name, after) = rest.split_at(self.longest_name(rest, |_, _| true)?);
            parts.push(self.word(name));
            rest = after;
        }
        (!parts.is_empty()).then_some(parts)
    }
}

fn continues_name(c: char) -> bool {
    is_name_char(c) || plain_name(&c.to_string()).starts_with('\'')
}

/// The words as they were typed, but for their spacing and quotes.
pub fn spelled(words: &[Word]) -> String {
    let texts: Vec<_> = words.iter().map(|it| it.text.as_str()).collect();
    texts.join(" ")
}
