//! Copies the rewritten grammar into the editor, in a way that can be undone.

use std::sync::Arc;

use crate::engine::transform::automatic_plan;
use crate::store::session::GrammarText;
use crate::tui::action::Action;
use crate::tui::component::Request;
use crate::tui::live::Rewriting;
use crate::tui::message::{Message, Version};
use crate::tui::scene::Scene;
use crate::tui::view::PaneId;
use crate::workbench::texts;

pub fn to_editor(rewriting: Arc<Rewriting>, scene: &Scene) -> Request {
    let title = scene.session.grammar.title.clone();
    let notice = format!(
        "The editor now holds the rewritten grammar. {} brings the old one back.",
        scene.keys.name(Action::Undo)
    );

    Request::work("Writing the grammar", move |_| {
        let mut grammar = GrammarText {
            title,
            ..GrammarText::default()
        };
        let text = rewriting
            .transformed
            .analysis
            .write(rewriting.transformed.style);
        grammar.text = texts::unmistakable(text, &grammar.read_options());

        let version = Box::new(Version {
            grammar,
            plan: automatic_plan(),
        });
        Request::from(Message::SwitchTo(version))
            .then(Request::Focus(PaneId::Grammar))
            .then(Request::inform(notice))
    })
}
