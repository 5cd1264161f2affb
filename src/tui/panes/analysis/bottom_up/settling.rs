//! What can be done about a conflict: try it in the parser, or declare a precedence.

use std::sync::Arc;

use crate::engine::lr::explain::{Example, Explanation};
use crate::engine::lr::{Action, CellId, Winner};
use crate::engine::words::count;
use crate::report::lr::{action_name, advice, cell_name, readings};
use crate::report::prose::{Prose, Tone};
use crate::tui::commands::MEND_FIRST;
use crate::tui::component::{Request, Response};
use crate::tui::dialogs::{Item, Picker};
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::workbench::Document;
use crate::workbench::bottom_up::{BottomUp, Effect, Remedy};

/// Lets the user choose an action, and leads the parser to the cell on a sentence that takes it.
pub fn try_in_parser(place: CellId, scene: &Scene) -> Response {
    let (lr, document) = (
        scene.bottom_up()?.clone(),
        scene.live.rewriting.as_ref()?.document.clone(),
    );

    Some(Request::work("Finding an example", move |monitor| {
        let Explanation {
            examples,
            ambiguity,
            ..
        } = lr.explain(place, monitor);
        let examples =
            ambiguity.map_or_else(|| examples.into_iter().flatten().collect(), Vec::from);
        if examples.is_empty() {
            return Request::inform("No input of a fair length reaches this conflict.");
        }

        let items = examples
            .into_iter()
            .map(|it| example_item(&lr, &document, it))
            .collect();
        let question = format!(
            "The parser stops in {}. Which way should it go on?",
            cell_name(lr.grammar(), place)
        );
        Picker::question("Try the conflict", question, items).into()
    }))
}

fn example_item(lr: &Arc<BottomUp>, document: &Document, example: Example) -> Item {
    let (label, sentence) = (
        action_name(lr.grammar(), example.action),
        example.sentence(),
    );
    let request = Request::from(Change::UseInput(
        "conflict example".into(),
        document.spell(&sentence),
    ))
    .then(Change::Example(lr.clone(), example))
    .then(Message::ShowSteps);
    Item::new(label, request).detail(lr.grammar().lexicon().show_sentence(&sentence))
}

/// Why no declaration can be offered for the cell.
pub fn obstacle(lr: &BottomUp, (state, terminal): CellId, scene: &Scene) -> Option<String> {
    let (cell, notation) = (
        lr.table.cell(state, terminal),
        scene.live.rewriting.as_ref()?.document.notation,
    );
    let reason = match cell.claims[..] {
        _ if scene.live.reading.has_errors => MEND_FIRST,
        _ if !cell.is_conflict() => "Precedence settles this cell already.",
        [Action::Shift(_), Action::Reduce(it)] if lr.rules().is_marker(lr.grammar()[it].head) => {
            "A mid-rule action has no precedence: move it later in its rule."
        }
        [Action::Shift(_), Action::Reduce(it)] if notation.is_plain() && !lr.can_rank(it) => {
            "Brackets leave no place for a %prec: write a rule with an empty alternative instead."
        }
        [Action::Shift(_), Action::Reduce(_)] if notation.is_plain() || notation.is_like_yacc() => {
            return None;
        }
        [Action::Shift(_), Action::Reduce(_)] => "This notation has no precedence declarations.",
        [.., Action::Reduce(_), Action::Reduce(_)] => {
            "Precedence cannot choose between reductions; the Conflicts tab says what can."
        }
        _ => {
            "Precedence only chooses between one shift and one reduction; here the rules must change."
        }
    };
    Some(reason.into())
}

/// Each declaration is tried on the text before it is offered.
pub fn offer(place: CellId, scene: &Scene) -> Response {
    let (lr, document) = (
        scene.bottom_up()?.clone(),
        scene.live.rewriting.as_ref()?.document.clone(),
    );
    let source = scene.session.grammar.clone();

    Some(Request::work("Trying declarations", move |monitor| {
        let explanation = lr.explain(place, monitor);
        let sentences: Vec<_> = explanation
            .examples
            .iter()
            .flatten()
            .map(Example::sentence)
            .collect();
        let item = |remedy: &Remedy| {
            let reading = (&source.text[..], &source.read_options(), &source.context());
            let effect = document.effect_of(remedy, reading, &lr, &sentences, monitor)?;
            Some(remedy_item(&lr, &explanation, remedy, effect))
        };

        let items: Vec<_> = document
            .remedies(&source.text, &lr, place)
            .iter()
            .filter_map(item)
            .collect();
        if items.is_empty() {
            return Request::inform(
                "No declaration that was tried settles this; the rule may have no place for a %prec.",
            );
        }
        let question = format!(
            "What should the parser do in {}? The declaration is added to your grammar.",
            cell_name(lr.grammar(), place)
        );
        Picker::question("Settle the conflict", question, items).into()
    }))
}

fn remedy_item(lr: &BottomUp, explanation: &Explanation, remedy: &Remedy, effect: Effect) -> Item {
    let left = match effect.conflicts_left {
        0 => "no conflict left".into(),
        conflicts => format!("{} left", count(conflicts, "conflict")),
    };
    let mut preview = Prose::default();
    for (addition, place) in remedy.additions() {
        let place = place.map_or(String::new(), |it| format!("   ({it})"));
        preview.push(Tone::Added, format!("+ {addition}{place}"));
    }
    if let Some(expected) = effect.expected {
        preview.push(
            Tone::Added,
            format!("+ %expect {expected}   (in place of the old number)"),
        );
    }
    if let Some(lost) = &effect.lost {
        let sentence = lr.grammar().lexicon().show_sentence(lost);
        preview.push(
            Tone::Bad,
            format!("! The parser then rejects \"{sentence}\", which the rules derive."),
        );
    }

    let is_taken = |way: &&Example| {
        remedy.winner
            == Some(if way.action.reduction().is_some() {
                Winner::Reduce
            } else {
                Winner::Shift
            })
    };
    if let Some(way) = explanation.ambiguity.iter().flatten().find(is_taken) {
        preview.gap();
        preview.append(readings::reading(lr.grammar(), explanation, way));
    }

    let line = effect.line;
    let request = Request::from(Message::SetText(effect.text))
        .then(Message::GoTo((line, 0)))
        .then(Request::inform(format!(
            "Declared in line {}: {left}.",
            line + 1
        )));
    Item::new(advice::choice_name(remedy), request)
        .detail(left)
        .preview(preview)
}
