//! Checking a rewrite of the user's own against the grammar that was pinned before it.

use std::sync::Arc;

use crate::store::session::GrammarText;
use crate::tui::action::Action;
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker, Reader};
use crate::tui::live::{Change, compare_with};
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::view::PaneId;
use crate::workbench::{Document, effort};

pub fn toggle(scene: &Scene) -> Request {
    let pin = Request::from(Change::Reference(Some(
        scene.session.grammar.clone().into(),
    )))
    .then(Request::Focus(PaneId::Grammar));
    let Some(reference) = &scene.session.reference else {
        return pin;
    };

    let mut items = vec![Item::new("Unpin it", Change::Reference(None))];
    if !scene.live.reading.has_errors {
        items.extend([
            Item::new("Compare the two in depth", Action::Compare),
            Item::new("Pin the present grammar in its place", pin),
        ]);
    }
    items.push(Item::new(
        "Put the pinned grammar back in the editor",
        Message::SetText(reference.text.clone()),
    ));
    Picker::question("Pinned", "A grammar is pinned already.", items).into()
}

pub fn compare(reference: GrammarText, document: Arc<Document>) -> Request {
    Request::work("Comparing", move |monitor| {
        Reader::new(
            "Your grammar and the pinned one",
            compare_with(&reference, &document, effort::COMPARE, monitor),
        )
        .into()
    })
}
