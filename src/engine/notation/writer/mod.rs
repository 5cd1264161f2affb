//! Prints a grammar so that it reads back, with no flag, as the same grammar.

mod inline;
mod scan_rules;
mod spelling;

use inline::Printer;
use spelling::Quoting;
pub use spelling::name as written_name;
use unicode_width::UnicodeWidthStr;

use super::{Notation, ReadOptions, Reading, pattern, read};
use crate::engine::grammar::{Grammar, Matcher, NontermId, Rules};
use crate::engine::limits;
use crate::engine::sort::StableSort;

const LINE_WIDTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Bnf,
    /// Writes the nonterminals that stand for EBNF constructs in place.
    Ebnf,
}

/// With every literal quoted and the notation declared, the reader guesses nothing. A plainer text
/// is preferred where the reader itself confirms that it means the same.
pub fn write(grammar: &Grammar, style: Style) -> String {
    let notation = if style == Style::Bnf {
        Notation::Bnf
    } else {
        Notation::Ebnf
    };
    let declared = |text: &str| format!("%notation {}\n{text}", notation.name());
    let plain = text_of(&Printer::new(grammar, style, Quoting::Sparing));
    let quoted = text_of(&Printer::new(grammar, style, Quoting::Always));
    let safest = declared(&quoted);
    let meaning = read(&safest, &ReadOptions::default());
    let means_the_same = |text: &String| agree(&read(text, &ReadOptions::default()), &meaning);
    let plain_declared = declared(&plain);
    [plain, plain_declared, quoted]
        .into_iter()
        .find(means_the_same)
        .unwrap_or(safest)
}

/// Each printed rule, with the text of each of its alternatives.
pub fn rule_texts(grammar: &Grammar, style: Style) -> Vec<(NontermId, Vec<String>)> {
    Printer::new(grammar, style, Quoting::Sparing).rules()
}

fn agree(candidate: &Reading, meaning: &Reading) -> bool {
    let (Some(one), Some(other)) = (&candidate.grammar, &meaning.grammar) else {
        return false;
    };
    let terminals = |it: &'_ Grammar| -> Vec<_> {
        it.lexicon()
            .terminals
            .iter()
            .map(|it| (it.name.clone(), it.matcher.clone(), it.precedence))
            .collect()
    };
    candidate.diagnostics.len() <= meaning.diagnostics.len()
        && one.start() == other.start()
        && one.all_bodies().eq(other.all_bodies())
        && terminals(one) == terminals(other)
}

fn text_of(printer: &Printer) -> String {
    let rules = printer.rules();
    let mut text = String::new();
    let start = printer.grammar.start();
    if rules.first().is_some_and(|(first, _)| *first != start) {
        text += &format!("%start {}\n", printer.spell(start));
    }
    text += &lexicon_directives(printer);
    if !text.is_empty() {
        text.push('\n');
    }
    let lines_if_broken =
        text.lines().count() + rules.iter().map(|(_, it)| it.len()).sum::<usize>();
    let may_break = lines_if_broken < limits::GRAMMAR_LINES;
    for (head, alternatives) in &rules {
        let head = printer.spell(*head);
        let width = head.width() + alternatives.iter().map(|it| it.width() + 3).sum::<usize>() + 1;
        let separator = if may_break && width > LINE_WIDTH {
            format!("\n{} | ", " ".repeat(head.width().min(LINE_WIDTH / 2) + 1))
        } else {
            " | ".into()
        };
        text += &format!("{head} -> {}\n", alternatives.join(&separator));
    }
    text
}

fn lexicon_directives(printer: &Printer) -> String {
    let lexicon = printer.grammar.lexicon();
    let mut text: String = lexicon
        .skips
        .iter()
        .map(|it| format!("%skip {}\n", pattern::write(it)))
        .collect();
    let mut ids: Vec<_> = lexicon.ids().collect();
    // The order of declaration decides between two patterns that match alike.
    ids.stable_sort_by_key(|&id| lexicon[id].span);
    for &id in &ids {
        if let Matcher::Pattern(source) = &lexicon[id].matcher {
            text += &format!("%token {} {}\n", printer.spell(id), pattern::write(source));
        }
    }
    text += &scan_rules::directives(lexicon);
    for (associativity, members) in lexicon.levels() {
        let members: Vec<_> = members.iter().map(|&id| printer.spell(id)).collect();
        text += &format!("{} {}\n", associativity.directive(), members.join(" "));
    }
    text
}
