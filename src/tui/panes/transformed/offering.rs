//! The rewrites that could come next, each with a preview: the menu, and the hint.

use std::sync::Arc;

use crate::engine::grammar::NontermId;
use crate::engine::transform::{Kind, automatic_plan, is_automatic};
use crate::engine::words::grouped;
use crate::report::prose::{Prose, Tone};
use crate::report::{explain, verdict};
use crate::tui::action::Action;
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker, Reader};
use crate::tui::live::Rewriting;
use crate::tui::message::Message;
use crate::workbench::Analysis;
use crate::workbench::offers::{self, Offer};

const PREVIEWED_STEPS: usize = 20;

const CONFLICTS_SHOWN: usize = 5;

fn change(name: &str, before: usize, after: usize) -> String {
    format!("{name} {} → {}", grouped(before), grouped(after))
}

fn effect(before: &Analysis, offer: &Offer) -> String {
    let mut parts = vec![change("conflicts", before.conflicts.len(), offer.conflicts)];
    if before.left_recursive.len() + offer.left_recursive > 0 {
        parts.push(change(
            "left-recursive",
            before.left_recursive.len(),
            offer.left_recursive,
        ));
    }
    parts.join(", ")
}

fn preview(before: &Analysis, offer: &Offer) -> Prose {
    let mut prose = match &offer.steps[..] {
        [only] => explain::step(only),
        steps => explain::steps(&steps[..steps.len().min(PREVIEWED_STEPS)]),
    };
    let size = change(
        "productions",
        before.grammar.productions().len(),
        offer.productions,
    );
    prose.push(Tone::Dim, format!("{}, {size}", effect(before, offer)));
    prose
}

/// For one rule, or with `None` for the whole grammar.
pub fn menu(rewriting: Arc<Rewriting>, rule: Option<NontermId>) -> Request {
    Request::work("Trying the rewrites", move |monitor| {
        let analysis = &rewriting.transformed.analysis;
        let item = |offer: Offer| {
            let (detail, preview, rewrite) = (
                effect(analysis, &offer),
                preview(analysis, &offer),
                offer.rewrite,
            );
            let title = if rewrite.kind == Kind::Substitute {
                rewrite.title()
            } else {
                rewrite.kind.title().to_owned()
            };
            Item::new(title, Message::AddRewrite(rewrite))
                .detail(detail)
                .preview(preview)
        };

        let is_solved = is_automatic(&rewriting.plan) && !rewriting.transformed.steps.is_empty();
        let mut items = Vec::from_iter(is_solved.then(|| {
            Item::new(
                "Start again by hand, from the grammar as written",
                Action::ByHand,
            )
        }));
        items.extend(
            offers::offers(analysis, rule, monitor)
                .into_iter()
                .map(item),
        );
        items.extend(rule.map(|_| Item::new("Rename it", Action::Rename)));
        if items.is_empty() {
            return Request::inform("No rewrite changes this grammar.");
        }

        let name = rule.map_or("the whole grammar".into(), |id| analysis.grammar.label(id));
        Picker::new(format!("Rewrite {name}"), items).into()
    })
}

pub fn hint(rewriting: Arc<Rewriting>) -> Request {
    Request::work("Thinking", move |monitor| {
        let before = &rewriting.transformed.analysis;
        let Some(offer) = offers::hint(before, monitor) else {
            let finished = rewriting
                .document
                .transform(&[&rewriting.plan[..], &automatic_plan()].concat(), monitor);
            let mut prose = verdict::obstacles(&finished, CONFLICTS_SHOWN, monitor);
            if prose.lines.is_empty() {
                prose.plain(format!("The grammar is {}.", verdict::summary(before)));
            }
            return Reader::new("Hint · Nothing is left to try", prose).into();
        };

        let mut prose = preview(before, &offer);
        if offer.conflicts >= before.conflicts.len() {
            prose.push(
                Tone::Dim,
                "It removes no conflict yet, but the steps after it need it.",
            );
        }
        Reader::new(format!("Hint · {}", offer.rewrite.title()), prose)
            .on_enter("apply it", Message::AddRewrite(offer.rewrite))
            .into()
    })
}
