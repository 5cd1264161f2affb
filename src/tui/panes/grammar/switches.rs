//! When the whole text is switched for another, the rewrites and the way of reading it change too.
//! Undo and redo must bring those along with the text.

use crate::store::session::Session;
use crate::tui::component::Request;
use crate::tui::editor::Editor;
use crate::tui::live::Change;
use crate::tui::message::{Message, Version};

const REMEMBERED: usize = 16;

/// Before and after each switch, the latest first.
#[derive(Default)]
pub struct Switches(Vec<[Version; 2]>);

fn adopt(version: &Version) -> Request {
    Request::from(Change::Notation(version.grammar.notation.clone()))
        .then(Change::Start(version.grammar.start.clone()))
        .then(Change::Dialect(version.grammar.dialect.clone()))
        .then(Message::UsePlan(version.plan.clone()))
}

impl Switches {
    pub fn record(&mut self, before: &Session, after: &Version) -> Request {
        let before = Version {
            grammar: before.grammar.clone(),
            plan: before.rewrites.clone(),
        };
        self.0.insert(0, [before, after.clone()]);
        self.0.truncate(REMEMBERED);
        adopt(after)
    }

    /// After an undo or a redo, which may have crossed a switch.
    pub fn follow(&self, old_text: &str, editor: &Editor) -> Request {
        let mut crossings = self
            .0
            .iter()
            .flat_map(|[first, second]| [(first, second), (second, first)]);
        let crossed = crossings
            .find(|(from, to)| from.grammar.text == old_text && to.grammar.text == editor.text());
        crossed.map_or(Request::Nothing, |it| adopt(it.1))
    }
}
