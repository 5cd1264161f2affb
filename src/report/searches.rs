//! The results of the bounded searches, in words. One that ran out of budget always says so.

use super::grid::Grid;
use super::prose::{MARK, Prose, Tone};
use super::tree::{self, Labels};
use crate::engine::analysis::ambiguity::{Proof, Verdict};
use crate::engine::analysis::compare::Comparison;
use crate::engine::analysis::lookahead::{Least, Lookaheads, Obstacle};
use crate::engine::analysis::sentences::{Ending, Listing};
use crate::engine::grammar::{Grammar, LineIndex, Rules, TermId};
use crate::engine::words::{count, listed};
use crate::workbench::Document;
use crate::workbench::coverage::{Alternative, Coverage};

pub fn ambiguity(grammar: &Grammar, verdict: &Verdict) -> Prose {
    let witness = match verdict {
        Verdict::Ambiguous(witness) => witness,
        Verdict::Unambiguous(Proof::Lookahead(k)) => {
            return Prose::line(
                Tone::Good,
                format!(
                    "Unambiguous: the grammar is LL({k}), and no such grammar gives a sentence two trees."
                ),
            );
        }
        Verdict::Unambiguous(Proof::Table(method)) => {
            let text = format!(
                "Unambiguous: the grammar is {}, and no such grammar gives a sentence two trees.",
                method.title()
            );
            return Prose::line(Tone::Good, text);
        }
        Verdict::Unambiguous(Proof::AllSentencesTried) => {
            return Prose::line(
                Tone::Good,
                "Unambiguous: the language is finite, and no sentence of it has two trees.",
            );
        }
        Verdict::NoneFound { checked_length } => {
            let reach =
                checked_length.map_or(String::new(), |length| format!(" up to length {length}"));
            return Prose::line(
                Tone::Plain,
                format!(
                    "Undecided: no ambiguity found{reach}. The search ran out of budget, so this is no proof."
                ),
            );
        }
    };
    let sentence = grammar.lexicon().show_sentence(&witness.sentence);
    let mut prose = Prose::line(
        Tone::Bad,
        format!("Ambiguous: \"{sentence}\" has two trees."),
    );
    let length = count(witness.sentence.len(), "token");
    let caveat = if witness.is_shortest {
        "No shorter sentence has two."
    } else {
        "The budget ran out before all shorter sentences were tried."
    };
    let labels = Labels {
        grammar,
        text: None,
    };
    let figure = tree::side_by_side(&witness.trees, &labels);
    let difference = if figure.iter().any(|line| line.contains(MARK.0)) {
        "What differs is marked."
    } else {
        "They look alike, for a rule has the same alternative twice."
    };
    prose.push(Tone::Dim, format!("It has {length}. {caveat} {difference}"));
    prose.gap();
    prose.figure(figure);
    prose
}

/// How a sentence is typed, if the grammar has `%indent`: its tokens on one line do not show that.
pub fn laid_out(document: &Document, sentence: &[TermId]) -> Prose {
    let mut prose = Prose::default();
    if document.has_indentation() {
        prose.gap();
        prose.push(Tone::Dim, "As an input, the sentence is:");
        prose.figure(document.spell_for_print(sentence).lines().map(Into::into));
    }
    prose
}

pub fn comparison(grammars: [&Grammar; 2], names: [&str; 2], comparison: &Comparison) -> Prose {
    if let Some(difference) = &comparison.difference {
        let (has, lacks) = (difference.only_in, 1 - difference.only_in);
        let sentence = grammars[has].lexicon().show_sentence(&difference.sentence);
        return Prose::line(
            Tone::Bad,
            format!(
                "Different: \"{sentence}\" is a sentence of {}, but not of {}.",
                names[has], names[lacks]
            ),
        );
    }
    if comparison.is_exhaustive {
        return Prose::line(
            Tone::Good,
            "The same: both languages are finite, and have the same sentences.",
        );
    }
    let reach = comparison.checked_length.map_or(
        "The budget ran out before any length was done".into(),
        |length| format!("No difference up to length {length}"),
    );
    let mut prose = Prose::line(
        Tone::Good,
        format!(
            "{reach}, nor in {}.",
            count(comparison.samples, "sample sentence")
        ),
    );
    let coverage = if comparison.is_covered {
        "Those use"
    } else {
        "The budget ran out before those could use"
    };
    prose.push(Tone::Dim, format!("{coverage} every production of both grammars in each place where it can stand. This is evidence, not proof."));
    prose
}

pub fn lookahead(grammar: &Grammar, bound: usize, least: &Least) -> Prose {
    let found = match least {
        Least::Found(found) => found,
        Least::Undecided { k } => {
            return Prose::line(
                Tone::Plain,
                format!(
                    "Undecided: the budget ran out at LL({k}); the grammar is not LL(k) for any smaller k."
                ),
            );
        }
        Least::Not(Obstacle::LeftRecursion) => {
            return Prose::line(
                Tone::Bad,
                "Not LL(k) for any k: no lookahead helps with left recursion.",
            );
        }
        Least::Not(Obstacle::EmptyLanguage) => {
            return Prose::line(Tone::Bad, "Not LL(k): the language is empty.");
        }
        Least::Not(Obstacle::Clash {
            productions,
            lookahead,
        }) => {
            let mut prose = Prose::line(
                Tone::Bad,
                format!(
                    "Not LL(k) for any k up to {bound}: in one context, both of these fit \"{}\".",
                    grammar.lexicon().show_sentence(lookahead)
                ),
            );
            for &id in productions {
                prose.plain(format!("  {}", grammar.show_production(id)));
            }
            return prose;
        }
    };
    let k = found.k;
    let strength = if found.is_strong {
        "and strong"
    } else {
        "but not strong"
    };
    let mut prose = Prose::line(
        Tone::Good,
        format!(
            "LL({k}), {strength} LL({k}){}.",
            if k > 1 { "; no smaller k will do" } else { "" }
        ),
    );
    if !found.is_strong {
        prose.plain(format!("Some alternatives share a lookahead, but never in the same context: a parser needs to know where it is, not just FOLLOW_{k}."));
    }
    let show = |strings: &Lookaheads| {
        let members: Vec<_> = strings
            .iter()
            .map(|it| {
                if it.is_empty() {
                    "ε".into()
                } else {
                    it.iter()
                        .map(|&id| grammar.mention(id))
                        .collect::<Vec<_>>()
                        .join(" ")
                }
            })
            .collect();
        format!("{{ {} }}", members.join(", "))
    };
    let mut list = |heading: String, rows: Vec<Vec<String>>| {
        if !rows.is_empty() {
            prose.heading(heading);
            for line in Grid::new(&[], rows).lines() {
                prose.plain(format!("  {line}"));
            }
        }
    };
    list(
        "Lookaheads that settle the LL(1) conflicts".into(),
        found
            .predict
            .iter()
            .map(|(id, strings)| vec![grammar.show_production(*id), show(strings)])
            .collect(),
    );
    let first = grammar.nonterminal_ids().filter(|_| k > 1).map(|id| {
        vec![
            grammar.label(id).into_owned(),
            show(&found.first[id.index()]),
        ]
    });
    list(format!("FIRST_{k}"), first.collect());
    prose
}

/// Why a listing is shorter than was asked for.
pub fn listing_note(listing: &Listing) -> Option<String> {
    let listed = count(listing.sentences.len(), "sentence");
    match listing.ending {
        Ending::Enough => None,
        Ending::NoMore => Some(format!("the language has just {listed}")),
        Ending::Exhausted => Some(format!("the budget ran out after {listed}")),
    }
}

/// The alternatives for which no sentence was found; `None` if there are none.
pub fn uncovered(document: &Document, coverage: &Coverage) -> Option<String> {
    const NAMED: usize = 5;
    let (grammar, lines) = (&document.original.grammar, LineIndex::new(&document.text));
    let place = |it: &Alternative| {
        format!(
            "{} (line {})",
            grammar.label(it.rule),
            lines.line_of(it.span.unwrap_or_default().start)
        )
    };
    let places = Vec::from_iter(coverage.unused().map(place));
    (!places.is_empty()).then(|| {
        format!(
            "no input was found for {}, in {}; such a one is out of reach, needs a hidden token, or always loses to another",
            count(places.len(), "alternative"),
            listed(places.into_iter(), NAMED, "and"),
        )
    })
}
