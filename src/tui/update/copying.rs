//! Copies the rewritten grammar into the editor, in a way that can be undone.

use crate::engine::budget::Monitor;
use crate::engine::notation::{self, Notation};
use crate::engine::transform::automatic_plan;
use crate::store::session::GrammarText;
use crate::tui::App;
use crate::tui::action::Action;
use crate::tui::app::Pane;
use crate::tui::panes::transformed::Version;

impl App {
    pub(super) fn copy_to_editor(&mut self) {
        let Some(rewriting) = self.current_rewriting() else {
            return;
        };
        if rewriting.transformed.steps.is_empty() {
            return self.inform("Nothing was rewritten, so the editor has this grammar already.");
        }
        let options = self.session.grammar.read_options();
        let work = move |_: &Monitor| {
            let (grammar, style) = (
                &rewriting.transformed.analysis.grammar,
                rewriting.transformed.style,
            );
            let text = notation::write(grammar, style);
            // The file's extension may point to another notation than the text is in.
            let plain = notation::read(&text, &Default::default()).notation;
            let is_misled = notation::read(
                &text,
                &notation::ReadOptions {
                    notation: None,
                    ..options
                },
            )
            .notation
                != plain;
            if is_misled {
                format!("%notation {}\n{text}", Notation::name(plain))
            } else {
                text
            }
        };
        self.request("Writing the grammar", work, |app, text| {
            let before = Version {
                grammar: app.session.grammar.clone(),
                plan: app.session.rewrites.clone(),
            };
            app.editor.replace_all(&text);
            let after = Version {
                grammar: GrammarText {
                    text,
                    notation: None,
                    ..before.grammar.clone()
                },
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

    /// When a copy to the editor is made, undone or redone, the rewrites and the notation go with the text.
    pub(super) fn follow_copy(&mut self) {
        let Some([first, second]) = &self.transformed.last_copy else {
            return;
        };
        // The session's text is still the one from before the key.
        let change = (&self.session.grammar.text, &self.editor.text());
        let arrives =
            |(from, to): &(&Version, &Version)| change == (&from.grammar.text, &to.grammar.text);
        let reached = [(first, second), (second, first)]
            .into_iter()
            .find(arrives)
            .map(|it| it.1.clone());
        if let Some(Version { grammar, plan }) = reached {
            self.session.grammar.notation = grammar.notation;
            self.set_plan(plan);
        }
    }
}
