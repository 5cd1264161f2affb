//! Puts another text in the editor, in a way that can be undone.

use std::sync::Arc;

use crate::engine::transform::automatic_plan;
use crate::store::session::GrammarText;
use crate::tui::action::Action;
use crate::tui::component::Request;
use crate::tui::live::Rewriting;
use crate::tui::message::{Message, Version};
use crate::tui::scene::Scene;
use crate::tui::view::PaneId;
use crate::workbench::{Document, texts};

/// A text that foresee wrote, which needs no start rule, notation or other file named with it.
pub fn standing_alone(title: String, text: String) -> GrammarText {
    let mut grammar = GrammarText {
        title,
        ..GrammarText::default()
    };
    grammar.text = texts::unmistakable(text, &grammar.read_options());
    grammar
}

pub fn switch_to(version: Version, news: String) -> Request {
    Request::from(Message::SwitchTo(Box::new(version)))
        .then(Request::Focus(PaneId::Grammar))
        .then(Request::later(move |scene| {
            Request::inform(format!(
                "{news} {} brings the old one back.",
                scene.keys.name(Action::Undo)
            ))
        }))
}

pub fn rewritten(rewriting: Arc<Rewriting>, scene: &Scene) -> Request {
    let title = scene.session.grammar.title.clone();
    Request::work("Writing the grammar", move |_| {
        let text = rewriting
            .transformed
            .analysis
            .write(rewriting.transformed.style);
        let version = Version {
            grammar: standing_alone(title, text),
            plan: automatic_plan(),
        };
        switch_to(
            version,
            "The editor now holds the rewritten grammar.".into(),
        )
    })
}

pub fn as_read(document: Arc<Document>, scene: &Scene) -> Request {
    let (title, plan) = (
        scene.session.grammar.title.clone(),
        scene.session.rewrites.clone(),
    );
    Request::work("Writing the grammar", move |_| {
        let grammar = standing_alone(title, document.text_as_read());
        switch_to(
            Version { grammar, plan },
            "The editor now holds the grammar as it was read.".into(),
        )
    })
}

pub fn with_line(line: &str, scene: &Scene) -> Request {
    let mut grammar = scene.session.grammar.clone();
    grammar.text.insert_str(0, &format!("{line}\n"));
    let version = Version {
        grammar,
        plan: scene.session.rewrites.clone(),
    };
    switch_to(version, format!("The text now begins with {line}."))
}
