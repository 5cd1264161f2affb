//! A list that narrows as the user types, with a preview of the selected item.

mod drawing;
mod item;

use crossterm::event::{KeyCode, KeyEvent};
pub use item::Item;
use item::Rank;
use nucleo_matcher::pattern::AtomKind;
use ratatui::layout::{Position, Rect};

use super::CLOSE;
use crate::engine::sort::StableSort;
use crate::report::prose::{Prose, Tone};
use crate::tui::canvas::{Canvas, Target};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::editor::Editor;
use crate::tui::keys::Key;
use crate::tui::scene::Scene;

/// Items that depend on what is typed, such as the files of a folder.
type Source = Box<dyn Fn(&str) -> Vec<Item> + Send>;

pub struct Picker {
    title: String,
    introduction: Prose,
    /// The first `given` stay, and the others come from the source.
    items: Vec<Item>,
    given: usize,
    source: Option<Source>,
    /// `None` for a question, which takes no typing.
    query: Option<Editor>,
    /// Indices into `items`.
    shown: Vec<usize>,
    cursor: Cursor,
}

impl Picker {
    pub fn new(title: impl Into<String>, items: Vec<Item>) -> Self {
        Self {
            title: title.into(),
            introduction: Prose::default(),
            given: items.len(),
            shown: (0..items.len())
                .filter(|&it| !items[it].is_unavailable)
                .collect(),
            items,
            source: None,
            query: Some(Editor::default()),
            cursor: Cursor::default(),
        }
    }

    pub fn question(
        title: impl Into<String>,
        question: impl Into<String>,
        items: Vec<Item>,
    ) -> Self {
        Self {
            query: None,
            ..Self::new(title, items).introduced(question)
        }
    }

    pub fn introduced(self, text: impl Into<String>) -> Self {
        Self {
            introduction: Prose::line(Tone::Plain, text),
            ..self
        }
    }

    pub fn selecting(mut self, index: usize) -> Self {
        self.cursor.selected = index;
        self
    }

    pub fn with_source(
        mut self,
        query: &str,
        source: impl Fn(&str) -> Vec<Item> + Send + 'static,
    ) -> Self {
        self.source = Some(Box::new(source));
        self.query
            .insert(Editor::default())
            .insert_first_line(query);
        self.narrow();
        self
    }

    fn selected(&self) -> Option<usize> {
        self.shown
            .get(self.cursor.selected)
            .or(self.shown.last())
            .copied()
    }

    fn narrow(&mut self) {
        let query = self.query.as_ref().map(Editor::text).unwrap_or_default();
        let sourced = self
            .source
            .as_ref()
            .map_or(Vec::new(), |source| source(&query));
        self.items.truncate(self.given);

        let mut ranked = item::matches(&self.items, &query, AtomKind::Substring);
        if ranked.is_empty() && sourced.is_empty() {
            ranked = item::matches(&self.items, &query, AtomKind::Fuzzy);
        }
        let rank = |item: &Item| {
            if item.label == query {
                Rank::Typed
            } else {
                Rank::InLabel
            }
        };
        ranked.extend(sourced.iter().map(rank).zip(self.given..));
        ranked.stable_sort();

        self.items.extend(sourced);
        self.shown = ranked.into_iter().map(|it| it.1).collect();
        self.cursor = Cursor::default();
    }

    /// Closes with one of the selected item's requests, if it has that one.
    fn choose(&mut self, which: fn(&mut Item) -> Response) -> Response {
        let index = self.selected()?;
        Some(Request::CloseDialog.then(which(&mut self.items[index])?))
    }

    fn confirm(&mut self) -> Response {
        self.choose(|item| Some(std::mem::take(&mut item.request)))
    }
}

impl Component for Picker {
    fn draw(&mut self, canvas: &mut Canvas, screen: Rect, _: &Scene) {
        self.draw_on(canvas, screen);
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        let mut offers = vec![Offer::Key("↑ ↓", "select"), Offer::Key("Enter", "choose")];
        if let Some(item) = self.selected().map(|index| &self.items[index]) {
            offers.extend(item.on_rename.iter().map(|_| Offer::Key("^R", "rename")));
            offers.extend(item.on_delete.iter().map(|_| Offer::Key("^D", "delete")));
        }
        offers.push(CLOSE);
        offers
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        None
    }

    /// A click on the selected item chooses it.
    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        let Target::Row(index) = target else {
            return None;
        };
        let was_selected = std::mem::replace(&mut self.cursor.selected, index) == index;
        if was_selected { self.confirm() } else { None }
    }

    fn is_typing(&self) -> bool {
        self.query.is_some()
    }

    fn key(&mut self, event: KeyEvent, scene: &Scene) -> Response {
        let key = Key::from(event);
        let can_delete = self
            .selected()
            .is_some_and(|index| self.items[index].on_delete.is_some());

        match (key.code, key.has_control) {
            (KeyCode::Esc, _) => Some(Request::CloseDialog),
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => self.confirm(),
            (KeyCode::Char('r'), true) => self.choose(|item| item.on_rename.take()),
            (KeyCode::Char('d'), true) | (KeyCode::Delete, _) if can_delete => {
                self.choose(|item| item.on_delete.take())
            }
            (KeyCode::Up | KeyCode::BackTab, _) => self.go(Motion::Rows(-1), scene),
            (KeyCode::Down | KeyCode::Tab, _) => self.go(Motion::Rows(1), scene),
            (KeyCode::PageUp, _) => self.go(Motion::Pages(-1), scene),
            (KeyCode::PageDown, _) => self.go(Motion::Pages(1), scene),
            (KeyCode::Char('k'), false) if self.query.is_none() => self.go(Motion::Rows(-1), scene),
            (KeyCode::Char('j'), false) if self.query.is_none() => self.go(Motion::Rows(1), scene),
            _ => {
                if self.query.as_mut()?.key(event) {
                    self.narrow();
                }
                None
            }
        }
    }

    fn paste(&mut self, text: &str, _: &Scene) -> Response {
        self.query.as_mut()?.insert_first_line(text);
        self.narrow();
        None
    }
}
