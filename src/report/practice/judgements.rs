//! How a student's own grammar meets a rewriting task.

use crate::engine::grammar::Grammar;
use crate::engine::practice::{Flaw, Judgement, Standing};
use crate::report::prose::{Prose, Tone};
use crate::report::searches;

/// The verdict is the first line.
pub fn judgement(task: &Grammar, attempt: &Grammar, judgement: &Judgement) -> Prose {
    let mut prose = match judgement.is_right() {
        Some(true) => Prose::line(Tone::Good, "Right."),
        Some(false) => Prose::line(Tone::Bad, "Not yet."),
        None => Prose::line(
            Tone::Plain,
            "Undecided: no fault was found before the budget ran out.",
        ),
    };

    let property = judgement.goal.property();
    match &judgement.property {
        Standing::Holds => prose.push(Tone::Good, format!("Your grammar {property}.")),
        Standing::Fails(found) => prose.push(
            Tone::Bad,
            format!(
                "Wanted: a grammar that {property}. In yours, {}.",
                flaw(attempt, found)
            ),
        ),
        Standing::Unproved(length) => {
            let reach = length.map_or(String::new(), |it| format!(" up to length {it}"));
            prose.plain(format!(
                "No sentence{reach} has two trees, but that is no proof."
            ));
        }
    }
    let names = ["the exercise", "your grammar"];
    prose.append(searches::comparison(
        [task, attempt],
        names,
        &judgement.sentences,
    ));
    prose
}

fn flaw(grammar: &Grammar, flaw: &Flaw) -> String {
    let shown = |id| grammar.show_production(id);
    match flaw {
        Flaw::LeftRecursion(path) => format!("a rule begins with itself: {}", path.show(grammar)),
        Flaw::Conflict(it) => format!(
            "{} and {} both fit {}",
            shown(it.productions[0]),
            shown(it.productions[1]),
            grammar.mention(it.terminal)
        ),
        Flaw::CommonPrefix([one, other]) => {
            format!("{} and {} begin alike", shown(*one), shown(*other))
        }
        Flaw::TwoTrees(sentence) => {
            format!(
                "\"{}\" has two trees",
                grammar.lexicon().show_sentence(sentence)
            )
        }
        Flaw::Useless(id) => format!("{} has no part in any sentence", grammar.label(*id)),
        Flaw::Form(id) => format!("{} is not allowed", shown(*id)),
    }
}
