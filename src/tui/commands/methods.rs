//! The choice of the parsing method, and the classes that the grammar is in.

use std::sync::Arc;

use crate::report::classes::{self, Row};
use crate::report::prose::{Prose, Tone};
use crate::tui::action::Action;
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker};
use crate::tui::live::Change;
use crate::tui::scene::Scene;
use crate::workbench::{Document, Method};

pub fn choose(scene: &Scene) -> Request {
    let item =
        |method: Method| Item::new(method.title(), Change::Method(method)).detail(method.help());
    let mut items = Vec::from(Method::ALL.map(item));
    items.push(
        Item::new("Which fit?", Action::Classify).detail("The classes that this grammar is in"),
    );
    Picker::question(
        "Method",
        "How should the grammar be analysed, and the input parsed?",
        items,
    )
    .selecting(scene.method() as usize)
    .into()
}

pub fn classes(document: Arc<Document>) -> Request {
    Request::work("Building each method's table", move |monitor| {
        let rows = classes::rows(&document.original, &document.original.classes(monitor));
        let question = "The grammar as written, and for each class that it is not in, \
            the first obstacle. Choose one to see it.";
        Picker::question(
            "Classes",
            question,
            rows.into_iter().map(class_item).collect(),
        )
        .into()
    })
}

fn class_item(row: Row) -> Item {
    let request = match row.method {
        Some(method) if row.is_member == Some(true) || method == Method::Ll1 => {
            Change::Method(method).into()
        }
        Some(method) => {
            Request::from(Change::Method(method)).then(Request::Postpone(Action::ShowConflicts))
        }
        None => Request::from(Action::Lookahead),
    };
    let label = format!("{:9}{}", row.title, row.answer());
    Item::new(label, request)
        .preview(Prose::line(Tone::Plain, &row.remark))
        .detail(row.remark)
}
