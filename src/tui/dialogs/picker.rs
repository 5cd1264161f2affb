//! A list that narrows as the user types, with a preview of the selected item.

use std::path::PathBuf;
use std::sync::Arc;

use crossterm::event::{KeyCode, KeyEvent};
use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Matcher, Utf32Str};
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{Deed, centred, open};
use crate::report::grid::pad;
use crate::report::prose::{Prose, Tone};
use crate::tui::App;
use crate::tui::canvas::{Canvas, row, split_bottom, split_left, split_top};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::editor::Editor;
use crate::tui::keys::Key;
use crate::tui::panes::text_field;
use crate::tui::theme::Role;

#[derive(Clone)]
pub struct Item {
    pub label: String,
    pub detail: String,
    /// Further words that find it.
    pub keywords: &'static str,
    pub preview: Prose,
    pub deed: Deed,
    /// A session, which can also be renamed and deleted.
    pub session: Option<PathBuf>,
}

impl Item {
    pub fn new(label: impl Into<String>, deed: impl Fn(&mut App) + Send + Sync + 'static) -> Self {
        Self {
            label: label.into(),
            detail: String::new(),
            keywords: "",
            preview: Prose::default(),
            deed: Arc::new(deed),
            session: None,
        }
    }

    pub fn detail(self, detail: impl Into<String>) -> Self {
        Self {
            detail: detail.into(),
            ..self
        }
    }

    pub fn keywords(self, keywords: &'static str) -> Self {
        Self { keywords, ..self }
    }

    pub fn preview(self, preview: Prose) -> Self {
        Self { preview, ..self }
    }
}

/// Items that depend on what is typed, such as the files of a folder.
pub type Source = Box<dyn Fn(&str) -> Vec<Item>>;

pub struct Picker {
    title: String,
    introduction: Prose,
    items: Vec<Item>,
    source: Option<Source>,
    sourced: Vec<Item>,
    /// `None` for a question, which takes no typing.
    query: Option<Editor>,
    /// Indices into `items`, then on into `sourced`.
    shown: Vec<usize>,
    pub cursor: Cursor,
}

impl Picker {
    pub fn new(title: impl Into<String>, items: Vec<Item>) -> Self {
        let (shown, query) = ((0..items.len()).collect(), Some(Editor::default()));
        Self {
            title: title.into(),
            introduction: Prose::default(),
            items,
            source: None,
            sourced: Vec::new(),
            query,
            shown,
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

    pub fn with_source(mut self, query: &str, source: Source) -> Self {
        self.source = Some(source);
        self.paste(query);
        self
    }

    pub fn paste(&mut self, text: &str) {
        if let Some(query) = &mut self.query {
            query.insert(text.lines().next().unwrap_or(""));
        }
        self.narrow();
    }

    fn item(&self, index: usize) -> &Item {
        self.items
            .get(index)
            .unwrap_or_else(|| &self.sourced[index - self.items.len()])
    }

    fn selected(&self) -> Option<&Item> {
        self.shown
            .get(self.cursor.selected)
            .or(self.shown.last())
            .map(|&index| self.item(index))
    }

    fn narrow(&mut self) {
        let query = self.query.as_ref().map(Editor::text).unwrap_or_default();
        self.sourced = self
            .source
            .as_ref()
            .map_or(Vec::new(), |source| source(&query));
        let (mut matcher, mut buffer) = (Matcher::default(), Vec::new());
        let mut matches = |kind| {
            let pattern = Pattern::new(&query, CaseMatching::Ignore, Normalization::Smart, kind);
            let mut score =
                |text: &str| pattern.score(Utf32Str::new(text, &mut buffer), &mut matcher);
            // Among good matches the written order is the best guide, so only the label's lead counts.
            let mut rank = |item: &Item| match score(&item.label) {
                Some(_) if item.label.to_lowercase().starts_with(&query.to_lowercase()) => Some(0),
                Some(_) => Some(1),
                None => {
                    score(&format!("{} {} {}", item.label, item.detail, item.keywords)).map(|_| 2)
                }
            };
            self.items
                .iter()
                .enumerate()
                .filter_map(|(index, item)| Some((rank(item)?, index)))
                .collect::<Vec<_>>()
        };
        let mut ranked = Some(matches(AtomKind::Substring))
            .filter(|it| !it.is_empty() || !self.sourced.is_empty())
            .unwrap_or_else(|| matches(AtomKind::Fuzzy));
        let sourced = self.sourced.iter().zip(self.items.len()..);
        ranked
            .extend(sourced.map(|(item, index)| (if item.label == query { -1 } else { 1 }, index)));
        ranked.sort();
        self.shown = ranked.into_iter().map(|it| it.1).collect();
        self.cursor = Cursor::default();
    }

    pub fn hints(&self) -> Vec<(&'static str, &str)> {
        let mut hints = vec![("↑ ↓", "select"), ("Enter", "choose")];
        hints.extend(
            self.selected()
                .filter(|item| item.session.is_some())
                .into_iter()
                .flat_map(|_| [("^R", "rename"), ("^D", "delete")]),
        );
        hints
    }

    pub fn choose(self, app: &mut App) {
        match self.selected() {
            Some(item) => (item.deed)(app),
            None => app.show(self),
        }
    }

    pub fn key(mut self, app: &mut App, event: KeyEvent) {
        let (key, session) = (
            Key::from(event),
            self.selected().and_then(|item| item.session.clone()),
        );
        match (key.code, key.has_control, session) {
            (KeyCode::Esc, ..) => return,
            (KeyCode::Enter, ..) => return self.choose(app),
            (KeyCode::Char('r'), true, Some(path)) => return app.rename_session(path),
            (KeyCode::Char('d'), true, Some(path)) | (KeyCode::Delete, _, Some(path)) => {
                return app.delete_session(path);
            }
            (KeyCode::Up | KeyCode::BackTab, ..) => self.cursor.go(Motion::Rows(-1)),
            (KeyCode::Down | KeyCode::Tab, ..) => self.cursor.go(Motion::Rows(1)),
            (KeyCode::PageUp, ..) => self.cursor.go(Motion::Pages(-1)),
            (KeyCode::PageDown, ..) => self.cursor.go(Motion::Pages(1)),
            (KeyCode::Char('k'), false, _) if self.query.is_none() => {
                self.cursor.go(Motion::Rows(-1));
            }
            (KeyCode::Char('j'), false, _) if self.query.is_none() => {
                self.cursor.go(Motion::Rows(1));
            }
            (KeyCode::Char('j'), true, _) => return self.choose(app),
            _ => {
                if self.query.as_mut().is_some_and(|query| query.key(event)) {
                    self.narrow();
                }
            }
        }
        app.show(self);
    }

    pub fn draw(&mut self, canvas: &mut Canvas, screen: Rect) {
        const PREVIEW: usize = 14;
        let width = screen
            .width
            .min(if self.query.is_some() { 104 } else { 80 });
        let text_width = width.saturating_sub(4);
        let introduction = canvas.height_of(&self.introduction, text_width);
        let previews = self
            .items
            .iter()
            .take(50)
            .map(|item| canvas.height_of(&item.preview, text_width).min(PREVIEW));
        let preview = previews
            .max()
            .filter(|&rows| rows > 0)
            .map_or(0, |rows| rows + 1);
        let list = if self.source.is_some() {
            24
        } else {
            self.items.len().clamp(1, 24)
        };
        let head = introduction + usize::from(self.query.is_some() || introduction > 0);
        let area = centred(screen, width.into(), head + list + preview + 2);
        let position = format!(
            " {} of {} ",
            self.shown.len().min(self.cursor.selected.saturating_add(1)),
            self.shown.len()
        );
        let inner = open(
            canvas,
            area,
            &self.title,
            Vec::from_iter(
                self.query
                    .as_ref()
                    .map(|_| canvas.span(Role::Dim, position)),
            ),
        );
        let padded = |area: Rect| split_left(split_left(area, 1).1, text_width.into()).0;
        let (top, rest) = split_top(inner, head);
        canvas.prose(padded(top), &self.introduction);
        if let Some(query) = &mut self.query {
            let (sign, field) = split_left(padded(row(top, introduction)), 2);
            canvas.text(sign, Role::Key, ">");
            text_field::plain(
                canvas,
                field,
                query,
                if self.source.is_some() {
                    "type to search, or type a path"
                } else {
                    "type to search"
                },
            );
        }
        let (rows, below) = split_bottom(
            rest,
            preview.min(usize::from(rest.height).saturating_sub(list.min(6))),
        );
        let window = self.cursor.window(self.shown.len(), rows.height);
        let has_details = |&index: &usize| !self.item(index).detail.is_empty();
        let label_width = self
            .shown
            .iter()
            .filter(|it| has_details(it))
            .map(|&index| self.item(index).label.width())
            .max()
            .unwrap_or(0);
        let label_width = label_width.min(usize::from(text_width) * 5 / 7);
        for (line, index) in window.enumerate() {
            let item = self.item(self.shown[index]);
            let label = if item.detail.is_empty() {
                item.label.clone()
            } else {
                pad(&canvas.theme.text(&item.label), label_width) + "  "
            };
            let spans = vec![
                canvas.span(Role::Text, label),
                canvas.span(Role::Dim, &item.detail),
            ];
            canvas.item(
                row(rows, line),
                index,
                (index == self.cursor.selected).then_some(Role::Selected),
                spans,
            );
        }
        match self.selected() {
            Some(item) if preview > 0 => {
                canvas.text(row(below, 0), Role::Border, "─".repeat(below.width.into()));
                canvas.prose(padded(split_top(below, 1).1), &item.preview);
            }
            Some(_) => {}
            None => canvas.message(rows, "Nothing matches."),
        }
    }
}
