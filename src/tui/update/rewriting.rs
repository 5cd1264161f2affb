//! The plan of rewrites: changing it by hand, and its history.

use std::sync::Arc;

use crate::engine::budget::Monitor;
use crate::engine::transform::{self, Kind, Rewrite, automatic_plan, is_automatic};
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::dialogs::{Prompt, Reader};
use crate::tui::live::{Rewriting, Stage};
use crate::tui::panes::transformed::{Tab, step_prose};
use crate::workbench::Side;

impl App {
    pub(super) fn current_rewriting(&mut self) -> Option<Arc<Rewriting>> {
        self.is_current().then(|| self.live.rewriting.clone())?
    }

    pub(super) fn set_plan(&mut self, plan: Vec<Rewrite>) {
        if plan != self.session.rewrites {
            self.transformed
                .undo
                .push(std::mem::replace(&mut self.session.rewrites, plan));
            self.transformed.redo.clear();
            self.outdate(Stage::Rewrite);
        }
        self.side = Side::Transformed;
        self.outdate(Stage::Parse);
    }

    /// After the rewrites that still apply.
    pub(super) fn add_rewrite(&mut self, rewrite: Rewrite) {
        let failed = self
            .live
            .rewriting
            .as_ref()
            .and_then(|it| it.transformed.failure.as_ref())
            .map(|it| it.0);
        let kept = self
            .session
            .rewrites
            .iter()
            .take(failed.unwrap_or(usize::MAX))
            .cloned();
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
        let Some(rewriting) = self.live.rewriting.clone() else {
            return;
        };
        let (steps, index) = (
            &rewriting.transformed.steps,
            self.transformed.steps.selected,
        );
        match self.transformed.tab {
            Tab::Rules => self.offer_rewrites(self.transformed.selected_rule(&rewriting)),
            Tab::Steps => {
                let (title, prose) = (
                    steps
                        .get(index)
                        .map_or("What is left".into(), |it| it.title()),
                    step_prose(&self.live, steps, index),
                );
                self.dialog = (!prose.lines.is_empty()).then(|| Reader::new(title, prose).into());
            }
        }
    }

    /// Adds the rewrite only if it works, so that a slip of the hand leaves no broken plan.
    fn try_rewrite(&mut self, rewriting: &Rewriting, rewrite: Rewrite) -> Result<(), String> {
        let result = transform::apply(
            &rewriting.transformed.analysis.grammar,
            std::slice::from_ref(&rewrite),
            &Monitor::default(),
        );
        result
            .failure
            .map_or(Ok(()), |(_, error)| Err(error.to_string()))?;
        self.add_rewrite(rewrite);
        Ok(())
    }

    pub(super) fn rename_rule(&mut self) {
        let Some(rewriting) = self.current_rewriting() else {
            return;
        };
        let Some(name) = self
            .transformed
            .selected_rule(&rewriting)
            .map(|id| rewriting.transformed.analysis.grammar[id].name.clone())
        else {
            return;
        };
        self.show(Prompt::new(
            format!("Rename {name}"),
            "",
            &name.clone(),
            move |app, text| {
                app.try_rewrite(
                    &rewriting,
                    Rewrite {
                        kind: Kind::Rename,
                        rule: Some(name.clone()),
                        arguments: vec![text.to_owned()],
                    },
                )
            },
        ));
    }

    pub(super) fn choose_recursion_order(&mut self) {
        let Some(rewriting) = self.current_rewriting() else {
            return;
        };
        let is_fresh = is_automatic(&rewriting.plan);
        let analysis = if is_fresh {
            rewriting.document.original.clone()
        } else {
            rewriting.transformed.analysis.clone()
        };
        if analysis.left_recursive.is_empty() {
            return self.inform("There is no left recursion to remove.");
        }
        let names: Vec<_> = analysis
            .left_recursive
            .iter()
            .map(|&id| analysis.grammar.name(id))
            .collect();
        self.show(Prompt::new(
            "Order of the nonterminals",
            "Earlier ones are substituted into later ones.",
            &names.join(" "),
            move |app, text| {
                let arguments: Vec<_> = text
                    .split([' ', ','])
                    .filter(|it| !it.is_empty())
                    .map(str::to_owned)
                    .collect();
                if let Some(unknown) = arguments
                    .iter()
                    .find(|name| analysis.grammar.find_nonterminal(name).is_none())
                {
                    return Err(format!("There is no rule named {unknown}."));
                }
                let rewrite = Rewrite {
                    kind: Kind::LeftRecursion,
                    rule: None,
                    arguments,
                };
                if is_fresh {
                    app.set_plan(vec![rewrite]);
                } else {
                    app.add_rewrite(rewrite);
                }
                Ok(())
            },
        ));
    }
}
