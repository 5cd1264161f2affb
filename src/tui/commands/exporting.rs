//! Export: which part, and in which format.

use itertools::Itertools;

use super::preview::Preview;
use crate::engine::sort::StableSort;
use crate::report::export::{self, Format, Subject, What};
use crate::tui::action::Action;
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker};
use crate::tui::scene::Scene;
use crate::workbench::{Method, Side};

pub fn choose_part(side: Side, method: Method) -> Request {
    let item = |what: What| {
        let formats = what.formats().iter().map(|it| it.name()).join(", ");
        Item::new(what.title_for(method), choose_format(what, side, method)).detail(formats)
    };
    let mut parts = What::ALL;
    parts.stable_sort_by_key(|&what| what != What::Solution);

    let mut items: Vec<_> = parts
        .into_iter()
        .filter(|it| it.suits(method))
        .map(item)
        .collect();
    if method != Method::Ll1 {
        return Picker::new(format!("Export, by {}", method.title()), items).into();
    }
    items.push(Item::new(
        format!("Switch to {}", side.other().title()),
        Request::later(move |_| choose_part(side.other(), method)),
    ));

    items.push(Item::new(
        "A sheet of fresh exercises, and its key",
        Action::ExportSheet,
    ));
    let introduction = format!(
        "The solution covers both grammars. The parts are of {}.",
        side.title()
    );
    Picker::new("Export", items).introduced(introduction).into()
}

fn choose_format(what: What, side: Side, method: Method) -> Picker {
    let item = |&format: &Format| {
        Item::new(
            format.name(),
            Request::later(move |scene| make(what, side, format, scene)),
        )
        .detail(format!(".{}", format.extension()))
    };
    Picker::new(
        format!("{} as", what.title_for(method)),
        what.formats().iter().map(item).collect(),
    )
}

fn make(what: What, side: Side, format: Format, scene: &Scene) -> Request {
    let Some(rewriting) = scene.live.rewriting.clone() else {
        return Request::Nothing;
    };
    let (stem, recovery, reference) = (
        scene.stem(),
        scene.session.parser.recovery,
        scene.session.reference.clone(),
    );
    let side = if what == What::Tree {
        scene.live.controls.tree_rules
    } else {
        side
    };
    let input = Some(scene.session.input().text.clone())
        .filter(|text| !text.is_empty() || what.needs_input());

    Request::work("Exporting", move |monitor| {
        let reference = reference.and_then(|it| it.read().ok());
        let subject = Subject {
            title: &stem,
            reference: reference.as_ref(),
            document: &rewriting.document,
            transformed: &rewriting.transformed,
            side,
            method: rewriting.method,
            input: input.as_deref(),
            recovery,
            monitor,
        };
        let text = match export::export(&subject, what, format) {
            Ok(text) => text,
            Err(error) => return Request::complain(format!("Not exported: {error}.")),
        };

        let name = format!("{stem}-{}.{}", what.name(), format.extension());
        Preview {
            name,
            mark: format.file_mark(&text),
            text,
            is_code: false,
        }
        .show(|path, _| Request::inform(format!("Saved {}.", path.display())))
    })
}
