//! What a document knows through its scanner: hidden tokens, and texts for sentences.

use super::Document;
use crate::engine::grammar::{Diagnostic, Lexeme, Matcher, Severity, TermId, printable};
use crate::engine::parse::scanner::{PatternError, Scanner, Speller};

const MOST_HIDDEN_TOKENS: usize = 10;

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

    pub fn has_indentation(&self) -> bool {
        self.original
            .grammar
            .lexicon()
            .scanning
            .indentation
            .is_some()
    }

    /// One line, safe for a terminal. A grammar with `%indent` keeps its lines, and ends the last.
    pub fn spell_for_print(&self, sentence: &[TermId]) -> String {
        let text = self.spell(sentence);
        if !self.has_indentation() {
            return printable(&text).into_owned();
        }
        text.split('\n')
            .map(|line| printable(line) + "\n")
            .collect()
    }

    /// `None` if no text was found that scans as the sentence.
    pub fn spell_exactly(&self, sentence: &[TermId]) -> Option<String> {
        self.speller()?.spell_exactly(sentence)
    }

    /// A command line cannot hold a line end with ease. This reads an escape such as `\n` where that
    /// character is a token and the backslash is none. `None` if that changes nothing.
    pub fn unescaped(&self, line: &str) -> Option<String> {
        let scanner = self.scanner().ok()?;
        let strays = scanner.scan(line, usize::MAX).strays;
        let is_stray = |at: usize| {
            let later = strays.partition_point(|it| it.end as usize <= at);
            strays.get(later).is_some_and(|it| it.range().contains(&at))
        };
        let is_token = |text: &str| matches!(scanner.longest(text, 0), Some((Lexeme::Token(_), _)));

        let (mut text, mut copied) = (String::new(), 0);
        for (at, _) in line.match_indices('\\') {
            let Some((plain, escape)) = leading_escape(&line[at..]) else {
                continue;
            };
            if is_stray(at) && is_token(&plain) {
                text.extend([&line[copied..at], &plain]);
                copied = at + escape.len();
            }
        }
        (copied > 0).then(|| text + &line[copied..])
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

/// The control character that a text begins with, spelled as [`printable`] does, and that spelling.
fn leading_escape(text: &str) -> Option<(String, String)> {
    let controls = ('\0'..='\u{9f}')
        .filter(|it| it.is_control())
        .map(String::from);
    controls
        .map(|plain| (printable(&plain).into_owned(), plain))
        .find(|(escape, _)| escape.starts_with('\\') && text.starts_with(escape))
        .map(|(escape, plain)| (plain, escape))
}
