//! Symbols, productions and sets as people read them. The notation's writer is stricter.

use std::borrow::Cow;

use super::{Grammar, Lexicon, Matcher, ProdId, Symbol, TermId};

pub const EPSILON: &str = "ε";

/// Text that is safe to send to a terminal: controls and direction overrides become escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_unsafe(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    Cow::Owned(safe)
}

pub fn quote(text: &str) -> String {
    let mark = if text.contains('\'') { '"' } else { '\'' };
    format!("{mark}{}{mark}", printable(text))
}

impl Lexicon {
    /// As it stands in a production: bare, unless it could be taken for notation.
    pub fn label(&self, id: TermId) -> Cow<'_, str> {
        let terminal = &self[id];
        let name = terminal.name.as_str();
        let misleads = matches!(name, "|" | "->" | "→" | "⇒" | "'" | "\"" | EPSILON)
            || name.contains(char::is_whitespace);
        match terminal.matcher {
            Matcher::Literal(_) if misleads => Cow::Owned(quote(terminal.text())),
            _ => printable(name),
        }
    }

    /// As it stands in a sentence of English or in a set: punctuation is quoted.
    pub fn mention(&self, id: TermId) -> Cow<'_, str> {
        match &self[id].matcher {
            Matcher::Literal(text) if !text.chars().all(|c| c.is_alphanumeric() || c == '_') => {
                Cow::Owned(quote(text))
            }
            _ => self.label(id),
        }
    }

    pub fn show_set(
        &self,
        terminals: impl IntoIterator<Item = TermId>,
        with_epsilon: bool,
    ) -> String {
        let members = terminals.into_iter().map(|id| self.mention(id));
        let members: Vec<_> = members
            .chain(with_epsilon.then_some(Cow::Borrowed(EPSILON)))
            .collect();
        if members.is_empty() {
            "{ }".into()
        } else {
            format!("{{ {} }}", members.join(", "))
        }
    }

    pub fn show_sentence(&self, sentence: &[TermId]) -> String {
        let words: Vec<_> = sentence.iter().map(|&id| self.label(id)).collect();
        if words.is_empty() {
            EPSILON.into()
        } else {
            words.join(" ")
        }
    }
}

impl Grammar {
    /// The plain name, as JSON has it.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Term(id) => &self[id].name,
            Symbol::Nonterm(id) => &self[id].name,
        }
    }

    pub fn label(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        match symbol.into() {
            Symbol::Term(id) => self.lexicon.label(id),
            Symbol::Nonterm(id) => printable(&self[id].name),
        }
    }

    pub fn mention(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        match symbol.into() {
            Symbol::Term(id) => self.lexicon.mention(id),
            nonterminal => self.label(nonterminal),
        }
    }

    pub fn show_body(&self, body: &[Symbol]) -> String {
        let words: Vec<_> = body.iter().map(|&symbol| self.label(symbol)).collect();
        if words.is_empty() {
            EPSILON.into()
        } else {
            words.join(" ")
        }
    }

    pub fn show_production(&self, id: ProdId) -> String {
        format!(
            "{} → {}",
            self.label(self[id].head),
            self.show_body(&self[id].body)
        )
    }
}
