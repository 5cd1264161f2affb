//! The rewrites that could come next, each with a preview: the menu, and the hint.

use crate::engine::budget::Monitor;
use crate::engine::grammar::NontermId;
use crate::engine::transform::{Kind, automatic_plan, is_automatic};
use crate::engine::words::grouped;
use crate::report::prose::{Prose, Tone};
use crate::report::{explain, verdict};
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::dialogs::{Item, Picker, Reader};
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

impl App {
    pub(super) fn offer_rewrites(&mut self, rule: Option<NontermId>) {
        let Some(rewriting) = self.current_rewriting() else {
            return;
        };
        let analysis = rewriting.transformed.analysis.clone();
        let name = rule.map_or("the whole grammar".into(), |id| {
            analysis.grammar.label(id).into_owned()
        });
        let work = move |monitor: &Monitor| {
            let item = |offer: Offer| {
                let rewrite = offer.rewrite.clone();
                let title = if rewrite.kind == Kind::Substitute {
                    rewrite.title()
                } else {
                    rewrite.kind.title().to_owned()
                };
                Item::new(title, move |app| app.add_rewrite(rewrite.clone()))
                    .detail(effect(&analysis, &offer))
                    .preview(preview(&analysis, &offer))
            };
            offers::offers(&analysis, rule, monitor)
                .into_iter()
                .map(item)
                .collect()
        };
        self.request(
            "Trying the rewrites",
            work,
            move |app, mut items: Vec<_>| {
                let is_solved =
                    is_automatic(&app.session.rewrites) && !rewriting.transformed.steps.is_empty();
                items.splice(
                    ..0,
                    is_solved.then(|| {
                        Item::new(
                            "Start again by hand, from the grammar as written",
                            App::switch_rewriter,
                        )
                    }),
                );
                items.extend(rule.map(|_| Item::new("Rename it", App::rename_rule)));
                if items.is_empty() {
                    app.inform("No rewrite changes this grammar.");
                } else {
                    app.show(Picker::new(format!("Rewrite {name}"), items));
                }
            },
        );
    }

    pub(super) fn hint(&mut self) {
        let Some(rewriting) = self.current_rewriting() else {
            return;
        };
        if is_automatic(&rewriting.plan) {
            return self.inform(format!(
                "Hints are for rewriting by hand; press {} first.",
                self.keys.name(Action::ByHand)
            ));
        }
        let analysis = rewriting.transformed.analysis.clone();
        let before = analysis.clone();
        let work = move |monitor: &Monitor| {
            offers::hint(&analysis, monitor).ok_or_else(|| {
                let finished = [&rewriting.plan[..], &automatic_plan()].concat();
                verdict::obstacles(
                    &rewriting.document.transform(&finished, monitor),
                    CONFLICTS_SHOWN,
                    monitor,
                )
            })
        };
        self.request("Thinking", work, move |app, hint| {
            app.show(match hint {
                Ok(offer) => {
                    let mut prose = preview(&before, &offer);
                    if offer.conflicts >= before.conflicts.len() {
                        prose.push(
                            Tone::Dim,
                            "It removes no conflict yet, but the steps after it need it.",
                        );
                    }
                    Reader::new(format!("Hint · {}", offer.rewrite.title()), prose).on_enter(
                        "apply it",
                        move |app| {
                            app.add_rewrite(offer.rewrite.clone());
                        },
                    )
                }
                Err(mut prose) => {
                    if prose.lines.is_empty() {
                        prose.plain(format!("The grammar is {}.", verdict::summary(&before)));
                    }
                    Reader::new("Hint · Nothing is left to try", prose)
                }
            });
        });
    }
}
