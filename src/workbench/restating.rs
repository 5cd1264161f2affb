//! New texts for a grammar, to be offered in place of the user's.

use super::Document;
use crate::engine::grammar::{Diagnostic, NontermId, Origin, Severity};
use crate::engine::notation::{self, Notation, Style};
use crate::engine::words::listed;

impl Document {
    /// The grammar as it was understood, in the plain notation. It reads back as the same grammar
    /// with the same scanner, under any file name.
    pub fn text_as_read(&self) -> String {
        let grammar = &self.original.grammar;
        let has_constructs = grammar
            .nonterminals()
            .iter()
            .any(|it| it.origin == Origin::Inline);
        let (style, notation) = if has_constructs {
            (Style::Ebnf, Notation::Ebnf)
        } else {
            (Style::Bnf, Notation::Bnf)
        };

        let text = notation::write(grammar, style);
        if text.starts_with("%notation") || self.notation == notation {
            return text;
        }
        format!("%notation {}\n{text}", notation.name())
    }

    /// The first rules as they were understood, each on one line.
    pub fn first_rules(&self, most: usize) -> Vec<String> {
        let grammar = &self.original.grammar;
        let rules = notation::rule_texts(grammar, Style::Ebnf).into_iter();
        let line = |(head, bodies): (NontermId, Vec<_>)| {
            format!("{} -> {}", grammar.label(head), bodies.join(" | "))
        };
        rules.take(most).map(line).collect()
    }

    /// The rules that spell a word letter by letter, so that words in a row cannot be told apart.
    pub fn spelled_out_rules(&self) -> Vec<NontermId> {
        notation::spelled_out_rules(&self.original.grammar)
    }

    /// The line that makes tokens of those rules, if there are any. It may stand anywhere in the text.
    pub fn lexical_line(&self) -> Option<String> {
        let rules = self.spelled_out_rules();
        let name = |&id: &NontermId| notation::written_name(self.original.grammar.name(id));
        let names: Vec<_> = rules.iter().map(name).collect();
        (self.notation.is_plain() && !rules.is_empty())
            .then(|| format!("%lexical {}", names.join(" ")))
    }

    pub(super) fn spelled_out_note(&self) -> Option<Diagnostic> {
        let (line, rules, grammar) = (
            self.lexical_line()?,
            self.spelled_out_rules(),
            &self.original.grammar,
        );
        let names = listed(
            rules.iter().map(|&id| grammar.label(id).into_owned()),
            4,
            "and",
        );
        let message = format!("each letter or digit of {names} is a token of its own");
        let note = Diagnostic::new(
            Severity::Note,
            "spelled-out",
            grammar[rules[0]].span,
            message,
        );
        Some(note.with_hint(format!("to scan whole words, add the line {line}")))
    }
}
