//! Rewriting by hand: offers, hints, and the history of the plan.

use std::sync::Arc;

use crate::engine::budget::Monitor;
use crate::engine::grammar::NontermId;
use crate::engine::notation::{self, Notation};
use crate::engine::transform::{self, Kind, Rewrite, automatic_plan, is_automatic};
use crate::engine::words::grouped;
use crate::report::prose::{Prose, Tone};
use crate::report::{explain, verdict};
use crate::store::session::GrammarText;
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::app::Pane;
use crate::tui::dialogs::{Item, Picker, Prompt, Reader};
use crate::tui::live::{Rewriting, Stage};
use crate::tui::panes::transformed::{Tab, Version, step_prose};
use crate::workbench::offers::{self, Offer};
use crate::workbench::{Analysis, Side};

const PREVIEWED_STEPS: usize = 20;
const CONFLICTS_SHOWN: usize = 5;

fn change(name: &str, before: usize, after: usize) -> String {
    format!("{name} {} → {}", grouped(before), grouped(after))
}

fn effect(before: &Analysis, offer: &Offer) -> String {
    let mut parts = vec![change("conflicts", before.conflicts.len(), offer.conflicts)];
    if before.left_recursive.len() + offer.left_recursive > 0 {
        parts.push(change("left-recursive", before.left_recursive.len(), offer.left_recursive));
    }
    parts.join(", ")
}

fn preview(before: &Analysis, offer: &Offer) -> Prose {
    let mut prose = match &offer.steps[..] {
        [only] => explain::step(only),
        steps => explain::steps(&steps[..steps.len().min(PREVIEWED_STEPS)]),
    };
    let size = change("productions", before.grammar.productions().len(), offer.productions);
    prose.push(Tone::Dim, format!("{}, {size}", effect(before, offer)));
    prose
}

impl App {
    fn current_rewriting(&mut self) -> Option<Arc<Rewriting>> {
        self.is_current().then(|| self.live.rewriting.clone())?
    }

    fn set_plan(&mut self, plan: Vec<Rewrite>) {
        if plan != self.session.rewrites {
            self.transformed.undo.push(std::mem::replace(&mut self.session.rewrites, plan));
            self.transformed.redo.clear();
            self.outdate(Stage::Rewrite);
        }
        self.side = Side::Transformed;
        self.outdate(Stage::Parse);
    }

    /// After the rewrites that still apply.
    fn add_rewrite(&mut self, rewrite: Rewrite) {
        let failed =
            self.live.rewriting.as_ref().and_then(|it| it.transformed.failure.as_ref()).map(|it| it.0);
        let kept = self.session.rewrites.iter().take(failed.unwrap_or(usize::MAX)).cloned();
        self.set_plan(kept.chain([rewrite]).collect());
    }

    pub(super) fn travel_plans(&mut self, action: Action) {
        let pane = &mut self.transformed;
        let (from, to) = if action == Action::Undo {
            (&mut pane.undo, &mut pane.redo)
        } else {
            (&mut pane.redo, &mut pane.undo)
        };
        // A plan that came from a session has no history, but its rewrites can still come off one by one.
        let plan = &self.session.rewrites;
        let shorter = || {
            plan.split_last()
                .filter(|_| action == Action::Undo && !is_automatic(plan))
                .map(|it| it.1.to_vec())
        };
        match from.pop().or_else(shorter) {
            Some(plan) => {
                to.push(std::mem::replace(&mut self.session.rewrites, plan));
                self.outdate(Stage::Rewrite);
            }
            None => self.inform(format!(
                "No rewrite to {}; edits are undone in the Grammar pane.",
                action.entry().name
            )),
        }
    }

    pub(super) fn switch_rewriter(&mut self) {
        self.transformed.tab = Tab::Rules;
        if is_automatic(&self.session.rewrites) {
            self.set_plan(Vec::new());
            self.inform(format!(
                "By hand: select a rule and press {} for its rewrites, or {} for a hint.",
                self.keys.name(Action::Activate),
                self.keys.name(Action::Hint)
            ));
        } else {
            self.set_plan(automatic_plan());
            self.inform(format!(
                "The solver rewrites again. {} brings your own steps back.",
                self.keys.name(Action::Undo)
            ));
        }
    }

    pub(super) fn finish(&mut self) {
        if self.session.rewrites.last() != Some(&Kind::Ll1.into()) {
            self.add_rewrite(Kind::Ll1.into());
        } else {
            self.inform("The solver has had its turn already.");
        }
    }

    pub(super) fn activate_transformed(&mut self) {
        let Some(rewriting) = self.live.rewriting.clone() else { return };
        let (steps, index) = (&rewriting.transformed.steps, self.transformed.steps.selected);
        match self.transformed.tab {
            Tab::Rules => self.offer_rewrites(self.transformed.selected_rule(&rewriting)),
            Tab::Steps => {
                let (title, prose) = (
                    steps.get(index).map_or("What is left".into(), |it| it.title()),
                    step_prose(&self.live, steps, index),
                );
                self.dialog = (!prose.lines.is_empty()).then(|| Reader::new(title, prose).into());
            }
        }
    }

    pub(super) fn offer_rewrites(&mut self, rule: Option<NontermId>) {
        let Some(rewriting) = self.current_rewriting() else { return };
        let analysis = rewriting.transformed.analysis.clone();
        let name = rule.map_or("the whole grammar".into(), |id| analysis.grammar.label(id).into_owned());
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
            offers::offers(&analysis, rule, monitor).into_iter().map(item).collect()
        };
        self.request("Trying the rewrites", work, move |app, mut items: Vec<_>| {
            let is_solved = is_automatic(&app.session.rewrites) && !rewriting.transformed.steps.is_empty();
            items.splice(
                ..0,
                is_solved.then(|| {
                    Item::new("Start again by hand, from the grammar as written", App::switch_rewriter)
                }),
            );
            items.extend(rule.map(|_| Item::new("Rename it", App::rename_rule)));
            if items.is_empty() {
                app.inform("No rewrite changes this grammar.");
            } else {
                app.show(Picker::new(format!("Rewrite {name}"), items));
            }
        });
    }

    pub(super) fn hint(&mut self) {
        let Some(rewriting) = self.current_rewriting() else { return };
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
                        prose.push(Tone::Dim, "It removes no conflict yet, but the steps after it need it.");
                    }
                    Reader::new(format!("Hint · {}", offer.rewrite.title()), prose)
                        .on_enter("apply it", move |app| app.add_rewrite(offer.rewrite.clone()))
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

    /// Adds the rewrite only if it works, so that a slip of the hand leaves no broken plan.
    fn try_rewrite(&mut self, rewriting: &Rewriting, rewrite: Rewrite) -> Result<(), String> {
        let result = transform::apply(
            &rewriting.transformed.analysis.grammar,
            std::slice::from_ref(&rewrite),
            &Monitor::default(),
        );
        result.failure.map_or(Ok(()), |(_, error)| Err(error.to_string()))?;
        self.add_rewrite(rewrite);
        Ok(())
    }

    pub(super) fn rename_rule(&mut self) {
        let Some(rewriting) = self.current_rewriting() else { return };
        let Some(name) = self
            .transformed
            .selected_rule(&rewriting)
            .map(|id| rewriting.transformed.analysis.grammar[id].name.clone())
        else {
            return;
        };
        self.show(Prompt::new(format!("Rename {name}"), "", &name.clone(), move |app, text| {
            app.try_rewrite(
                &rewriting,
                Rewrite { kind: Kind::Rename, rule: Some(name.clone()), arguments: vec![text.to_owned()] },
            )
        }));
    }

    pub(super) fn choose_recursion_order(&mut self) {
        let Some(rewriting) = self.current_rewriting() else { return };
        let is_fresh = is_automatic(&rewriting.plan);
        let analysis = if is_fresh {
            rewriting.document.original.clone()
        } else {
            rewriting.transformed.analysis.clone()
        };
        if analysis.left_recursive.is_empty() {
            return self.inform("There is no left recursion to remove.");
        }
        let names: Vec<_> = analysis.left_recursive.iter().map(|&id| analysis.grammar.name(id)).collect();
        self.show(Prompt::new(
            "Order of the nonterminals",
            "Earlier ones are substituted into later ones.",
            &names.join(" "),
            move |app, text| {
                let arguments: Vec<_> =
                    text.split([' ', ',']).filter(|it| !it.is_empty()).map(str::to_owned).collect();
                if let Some(unknown) =
                    arguments.iter().find(|name| analysis.grammar.find_nonterminal(name).is_none())
                {
                    return Err(format!("There is no rule named {unknown}."));
                }
                let rewrite = Rewrite { kind: Kind::LeftRecursion, rule: None, arguments };
                if is_fresh {
                    app.set_plan(vec![rewrite]);
                } else {
                    app.add_rewrite(rewrite);
                }
                Ok(())
            },
        ));
    }

    /// When a copy to the editor is made, undone or redone, the rewrites and the notation go with the text.
    pub(super) fn follow_copy(&mut self) {
        let Some([first, second]) = &self.transformed.last_copy else { return };
        // The session's text is still the one from before the key.
        let change = (&self.session.grammar.text, &self.editor.text());
        let arrives = |(from, to): &(&Version, &Version)| change == (&from.grammar.text, &to.grammar.text);
        let reached = [(first, second), (second, first)].into_iter().find(arrives).map(|it| it.1.clone());
        if let Some(Version { grammar, plan }) = reached {
            self.session.grammar.notation = grammar.notation;
            self.set_plan(plan);
        }
    }

    pub(super) fn copy_to_editor(&mut self) {
        let Some(rewriting) = self.current_rewriting() else { return };
        if rewriting.transformed.steps.is_empty() {
            return self.inform("Nothing was rewritten, so the editor has this grammar already.");
        }
        let options = self.session.grammar.read_options();
        let work = move |_: &Monitor| {
            let (grammar, style) = (&rewriting.transformed.analysis.grammar, rewriting.transformed.style);
            let text = notation::write(grammar, style);
            // The file's extension may point to another notation than the text is in.
            let plain = notation::read(&text, &Default::default()).notation;
            let is_misled =
                notation::read(&text, &notation::ReadOptions { notation: None, ..options }).notation != plain;
            if is_misled { format!("%notation {}\n{text}", Notation::name(plain)) } else { text }
        };
        self.request("Writing the grammar", work, |app, text| {
            let before = Version { grammar: app.session.grammar.clone(), plan: app.session.rewrites.clone() };
            app.editor.replace_all(&text);
            let after = Version {
                grammar: GrammarText { text, notation: None, ..before.grammar.clone() },
                plan: automatic_plan(),
            };
            app.transformed.last_copy = Some([before, after]);
            app.follow_copy();
            app.grammar_edited();
            app.focus_on(Pane::Grammar);
            app.inform(format!(
                "The editor now holds the rewritten grammar. {} brings the old one back.",
                app.keys.name(Action::Undo)
            ));
        });
    }
}
