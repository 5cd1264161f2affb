//! Whether a grammar is LL(1), and what stands in the way.

use super::diagnostics::Source;
use super::explain;
use super::prose::{Prose, Tone};
use crate::engine::analysis::ambiguity::{self, Proof, Verdict};
use crate::engine::analysis::example::Examples;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Diagnostic, Rules, Severity, Span, printable};
use crate::engine::transform::Outcome;
use crate::engine::words::count;
use crate::workbench::{Analysis, Transformed, effort};

pub fn size(analysis: &Analysis) -> String {
    let grammar = &analysis.grammar;
    let counts = [
        (grammar.nonterminal_count(), "nonterminal"),
        (analysis.columns().len() - 1, "terminal"),
        (grammar.productions().len(), "production"),
    ];
    counts.map(|(number, noun)| count(number, noun)).join(", ")
}

/// `LL(1)`, or `not LL(1): …`
pub fn summary(analysis: &Analysis) -> String {
    let mut faults = Vec::new();
    faults.extend(
        analysis
            .is_empty_language()
            .then(|| "the language is empty".to_owned()),
    );
    faults.extend(
        (!analysis.conflicts.is_empty())
            .then(|| count(analysis.conflicts.len(), "conflicting cell")),
    );
    faults.extend(
        (!analysis.left_recursive.is_empty())
            .then(|| count(analysis.left_recursive.len(), "left-recursive nonterminal")),
    );
    if faults.is_empty() {
        "LL(1)".into()
    } else {
        format!("not LL(1): {}", faults.join(", "))
    }
}

/// The reader's warnings, on which the verdict rests, each with what settles it.
pub fn doubts(source: &Source, diagnostics: &[Diagnostic]) -> Prose {
    const MOST: usize = 3;

    let warnings = diagnostics
        .iter()
        .filter(|it| it.severity == Severity::Warning);
    let (total, mut prose) = (warnings.clone().count(), Prose::default());
    if total > 0 {
        let warnings = count(total, "warning");
        prose.plain(format!(
            "That holds for the grammar as it was read, with {warnings}:"
        ));
    }
    for warning in warnings.take(MOST) {
        let position = |it: Span| source.lines.position(source.text, it.start);
        let place = warning
            .span
            .map(|it| format!("line {}: ", position(it).line));
        prose.plain(format!(
            "  {}{}",
            place.unwrap_or_default(),
            printable(&warning.message)
        ));
        if let Some(hint) = &warning.hint {
            prose.push(Tone::Dim, format!("    {}", printable(hint)));
        }
    }
    if total > MOST {
        prose.push(Tone::Dim, format!("  … and {} more", total - MOST));
    }
    prose
}

/// A few words, for a title.
pub fn standing(analysis: &Analysis) -> String {
    match analysis.dangling() {
        _ if analysis.is_ll1() => "LL(1)".into(),
        _ if analysis.is_empty_language() => "empty language".into(),
        [(_, terminal), ..] if analysis.is_predictive() => {
            format!(
                "LL(1) but for a dangling {}",
                analysis.grammar.mention(*terminal)
            )
        }
        _ if analysis.conflicts.is_empty() => "left-recursive".into(),
        _ => count(analysis.conflicts.len(), "conflict"),
    }
}

/// The first `most` conflicts, with examples on request.
pub fn conflicts(analysis: &Analysis, most: usize, with_examples: bool) -> Prose {
    let mut prose = Prose::default();
    let conflicts: Vec<_> = analysis
        .conflicts
        .iter()
        .take(most)
        .map(|cell| analysis.conflict(cell))
        .collect();
    let examples = with_examples.then(|| Examples::new(&analysis.grammar).of_all(&conflicts));
    for (index, conflict) in conflicts.iter().enumerate() {
        prose.append(explain::conflict(
            analysis,
            conflict,
            examples.as_ref().map(|it| it[index].as_ref()),
        ));
    }
    if analysis.conflicts.len() > most {
        prose.push(
            Tone::Dim,
            format!(
                "… and {}",
                count(analysis.conflicts.len() - most, "more conflict")
            ),
        );
    }
    prose
}

/// The solver's verdict and its [`causes`]. Empty if it did not stop short.
pub fn obstacles(transformed: &Transformed, most: usize, monitor: &Monitor) -> Prose {
    let mut prose = causes(transformed, most, monitor);
    if let Some(first) = prose.lines.first_mut() {
        first.text = format!(
            "The best grammar found is {}. {}",
            summary(&transformed.analysis),
            first.text
        );
    }
    prose
}

/// Why the solver stopped short, as far as is known. Empty if it did not.
pub fn causes(transformed: &Transformed, most: usize, monitor: &Monitor) -> Prose {
    let analysis = &transformed.analysis;
    let ending = match transformed.outcome {
        None | Some(Outcome::Solved) => return Prose::default(),
        _ if analysis.is_predictive() => "A predictive parser still works.",
        Some(Outcome::Stuck) => {
            "No rewrite that was tried removes the conflicts; that is no proof that the language has no LL(1) grammar."
        }
        Some(Outcome::OutOfBudget) => {
            "The solver's work budget ran out; that is no proof that the language has no LL(1) grammar."
        }
        Some(Outcome::TooLarge) => {
            "The language is regular, so it has an LL(1) grammar, but building one would pass the size limit."
        }
    };
    let mut prose = Prose::line(Tone::Heading, ending);
    if !analysis.is_predictive() {
        match ambiguity::search(&analysis.grammar, &mut monitor.budget(effort::IN_PASSING)) {
            Verdict::Ambiguous(witness) => {
                prose.plain(format!("It is ambiguous, so no lookahead can help: \"{}\" has two trees.", analysis.grammar.lexicon().show_sentence(&witness.sentence)));
            }
            Verdict::Unambiguous(Proof::Lookahead(k)) if k > 1 => prose.plain(format!("It is LL({k}): {k} tokens of lookahead settle every choice.")),
            Verdict::Unambiguous(_) => {}
            Verdict::NoneFound { .. } => prose.plain("A short search found no ambiguity; the choice seems to need more lookahead than a few tokens."),
        }
    }
    prose.append(conflicts(analysis, most, true));
    prose
}
