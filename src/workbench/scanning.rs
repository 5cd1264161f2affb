//! What a document knows through its scanner: hidden tokens, and texts for sentences.

use super::Document;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Diagnostic, Lexeme, Matcher, Severity, TermId, printable};
use crate::engine::notation::unescape;
use crate::engine::parse::scanner::{PatternError, Scanner, Speller};

const MOST_HIDDEN_TOKENS: usize = 10;
/// A longer input is no line that `sentences` printed.
const LONGEST_ESCAPED_INPUT: usize = 1 << 20;

impl Document {
    pub fn scanner(&self) -> Result<&Scanner, PatternError> {
        let build = || Scanner::new(self.original.grammar.lexicon(), self.original.columns());
        let scanner = self.scanner.get_or_init(build);
        scanner.as_ref().map_err(Clone::clone)
    }

    fn speller(&self) -> Option<&Speller> {
        let lexicon = self.original.grammar.lexicon();
        let build = || Some(Speller::new(lexicon, self.scanner().ok()?));
        self.speller.get_or_init(build).as_ref()
    }

    /// Text that scans as the sentence, or failing that its words side by side.
    pub fn spell(&self, sentence: &[TermId]) -> String {
        let lexicon = self.original.grammar.lexicon();
        let names = || Vec::from_iter(sentence.iter().map(|&id| lexicon[id].text())).join(" ");
        self.speller().map_or_else(names, |it| it.spell(sentence))
    }

    /// `None` if no text was found that scans as the sentence.
    pub fn spell_exactly(&self, sentence: &[TermId]) -> Option<String> {
        self.speller()?.spell_exactly(sentence)
    }

    /// A sentence is printed on one line, with `\n` for a line end. This is the text that such a
    /// line stands for, if it is one and cannot be meant as it is.
    pub fn unescaped(&self, line: &str) -> Option<String> {
        let is_one_line = line.len() <= LONGEST_ESCAPED_INPUT && !line.contains(['\n', '\r']);
        let text = is_one_line.then(|| unescape_controls(line))??;
        let scanner = self.scanner().ok()?;
        let first_stray = scanner.scan(line, 1).strays.first().copied();
        if first_stray.is_some_and(|it| line[it.range()].starts_with('\\')) {
            return Some(text);
        }

        let tokens = scanner.scan(&text, 1).tokens;
        let sentence: Vec<_> = tokens
            .split_last()?
            .1
            .iter()
            .map(|it| it.terminal)
            .collect();
        let accepts = |text| self.accepts(text, &Monitor::default()).unwrap_or(false);
        let is_as_printed = self.spell(&sentence) == text;
        (is_as_printed && !accepts(line) && accepts(&text)).then_some(text)
    }

    /// Warnings of the tokens that others always match in their place.
    pub(super) fn hidden_tokens(&self) -> Vec<Diagnostic> {
        let grammar = &self.original.grammar;
        let lexicon = grammar.lexicon();
        let is_pattern = |id| matches!(lexicon[id].matcher, Matcher::Pattern(_));
        // Literals alone cannot hide each other, and most grammars need no scanner to be checked.
        let has_rules = lexicon.scanning.ignores_case || !lexicon.scanning.rules.is_empty();
        let may_hide = has_rules || lexicon.ids().any(is_pattern);
        let scanner = may_hide.then(|| self.scanner().ok()).flatten();
        let Some(automaton) = scanner.and_then(Scanner::automaton) else {
            return Vec::new();
        };

        let warning = |(id, span, winner): (TermId, _, Lexeme)| {
            let rival = match winner {
                Lexeme::Token(other) => grammar.mention(other).into_owned(),
                Lexeme::Skip | Lexeme::More => "an earlier rule".into(),
            };
            let name = grammar.mention(id);
            let message = format!("{name} can never be scanned: {rival} takes its text first");
            Diagnostic::new(Severity::Warning, "hidden-token", span, message)
                .with_hint("of equally long matches the earlier wins, so declare this one first")
        };
        let matters = |id| is_pattern(id) || self.original.columns().contains(&id);
        let hidden = automaton.hidden_tokens().filter(|it| matters(it.0));
        hidden.take(MOST_HIDDEN_TOKENS).map(warning).collect()
    }
}

/// Undoes [`printable`], and leaves other escapes as they are. `None` if that changes nothing.
fn unescape_controls(line: &str) -> Option<String> {
    let (mut text, mut has_changed) = (String::new(), false);
    let mut pieces = line.split('\\');
    text.extend(pieces.next());
    for piece in pieces {
        let escaped = format!("\\{piece}");
        let plain = unescape(&escaped);
        let is_control = plain != escaped && printable(&plain) == escaped;
        has_changed |= is_control;
        text += if is_control { &plain } else { &escaped };
    }
    has_changed.then_some(text)
}
