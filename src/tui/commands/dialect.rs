//! The dialog that shows the dialect and changes it. A choice is kept as a `%dialect` line in the text.

use std::sync::{Arc, Weak};

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};

use crate::engine::grammar::Severity;
use crate::engine::notation::{Dialect, Setting, Value};
use crate::report::grid::pad;
use crate::report::prose::{Prose, Tone};
use crate::report::verdict;
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::dialogs::{self, Prompt};
use crate::tui::message::{Message, Version};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::{Document, texts};

const WIDTH: usize = 80;
const TITLE_WIDTH: usize = 25;
const PREVIEW_ROWS: usize = 12;

#[derive(Clone)]
struct DialectDialog {
    /// Only its choices count: the reading trails them by a moment.
    choices: Dialect,
    cursor: Cursor,
    /// The first rules of a document.
    preview: (Weak<Document>, Vec<String>),
}

pub fn open(scene: &Scene) -> Request {
    let Some(choices) = scene.live.reading.dialect.clone() else {
        return Request::complain(
            "Only a text in BNF, EBNF or the compact notation has a dialect.",
        );
    };
    let (cursor, preview) = Default::default();
    DialectDialog {
        choices,
        cursor,
        preview,
    }
    .into()
}

/// Each setting on a line of its own.
pub fn table(dialect: &Dialect) -> Prose {
    let line = |it: Setting| pad(it.title(), TITLE_WIDTH) + &it.describe(&dialect[it]).1;
    let mut prose = Prose::default();
    prose.figure(Setting::all().map(line));
    prose
}

impl DialectDialog {
    fn setting(&self) -> Setting {
        Setting::all()
            .nth(self.cursor.selected)
            .unwrap_or(Setting::Arrow)
    }

    fn value<'a>(&'a self, setting: Setting, scene: &'a Scene) -> &'a Value {
        let read = scene.live.reading.dialect.as_ref();
        &read
            .filter(|_| !self.choices.is_chosen(setting))
            .unwrap_or(&self.choices)[setting]
    }

    fn choose(&mut self, value: Option<Value>, scene: &Scene) -> Request {
        self.choices.choose(self.setting(), value);
        let mut grammar = scene.session.grammar.clone();
        grammar.text = texts::with_dialect(&grammar.text, &self.choices);
        grammar.dialect = None;
        let plan = scene.session.rewrites.clone();
        Message::SwitchTo(Box::new(Version { grammar, plan })).into()
    }

    fn turn(&mut self, by: isize, scene: &Scene) -> Request {
        let (values, now) = (self.setting().values(), self.value(self.setting(), scene));
        let next = match values.iter().position(|it| it == now) {
            Some(at) => (at as isize + by).rem_euclid(values.len() as isize) as usize,
            None => 0,
        };
        self.choose(values.get(next).cloned(), scene)
    }

    fn ask_for_marks(&self, scene: &Scene) -> Request {
        let (dialog, setting) = (self.clone(), self.setting());
        let now = setting.describe(self.value(setting, scene)).0;
        let help = "Type the mark. Several have spaces between them.";
        Prompt::new(setting.title(), help, &now, move |marks, scene| {
            let mut dialog = dialog.clone();
            let value = (!marks.trim().is_empty()).then(|| Value::marks(marks));
            Ok(dialog.choose(value, scene).then(dialog))
        })
        .into()
    }

    /// How the text reads now: its first error, or its size and its first rules.
    fn outcome(&mut self, scene: &Scene) -> Prose {
        let reading = &scene.live.reading;
        let document = scene.live.document.as_ref().filter(|_| !reading.has_errors);
        let mut prose = Prose::default();
        if let Some(document) = document {
            if self.preview.0.as_ptr() != Arc::as_ptr(document) {
                self.preview = (Arc::downgrade(document), document.first_rules(PREVIEW_ROWS));
            }
            prose.push(Tone::Heading, verdict::size(&document.original));
        }
        if let Some(it) = reading
            .problems
            .first()
            .filter(|it| it.diagnostic.severity != Severity::Note)
        {
            let (tone, kind) = (
                if reading.has_errors {
                    Tone::Bad
                } else {
                    Tone::Dim
                },
                it.diagnostic.severity.name(),
            );
            prose.push(
                tone,
                format!("Line {}, {kind}: {}", it.start.0 + 1, it.diagnostic.message),
            );
        }
        prose.figure(
            self.preview
                .1
                .iter()
                .filter(|_| document.is_some())
                .cloned(),
        );
        prose
    }
}

impl Component for DialectDialog {
    fn draw(&mut self, canvas: &mut Canvas, screen: Rect, scene: &Scene) {
        let count = Setting::all().count();
        let area = dialogs::centred(screen, WIDTH, count + PREVIEW_ROWS + 3);
        let inner = dialogs::open(canvas, area, "Dialect", Vec::new());
        let (list, below) = split_top(inner, count.min(usize::from(inner.height) * 3 / 5));

        let window = self.cursor.window(count, list.height);
        canvas.scroll_marks(list, window.clone(), count);
        for (line, (index, setting)) in Setting::all()
            .enumerate()
            .skip(window.start)
            .take(window.len())
            .enumerate()
        {
            let (is_chosen, meaning) = (
                self.choices.is_chosen(setting),
                setting.describe(self.value(setting, scene)).1,
            );
            let spans = vec![
                canvas.span(Role::Text, pad(setting.title(), TITLE_WIDTH)),
                canvas.span(if is_chosen { Role::Key } else { Role::Text }, meaning),
                canvas.span(Role::Dim, if is_chosen { "  (set)" } else { "" }),
            ];
            let role = (index == self.cursor.selected).then_some(Role::Selected);
            canvas.item(row(list, line), index, role, spans);
        }
        canvas.text(row(below, 0), Role::Border, "─".repeat(below.width.into()));
        canvas.prose(split_left(split_top(below, 1).1, 1).1, &self.outcome(scene));
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        let offers = [
            (true, Offer::Key("↑ ↓", "select")),
            (true, Offer::Key("← →", "change")),
            (
                self.setting().takes_marks(),
                Offer::Key("Enter", "type a mark"),
            ),
            (
                self.choices.is_chosen(self.setting()),
                Offer::Key("Del", "unset"),
            ),
            (true, Offer::Key("Esc", "close")),
        ];
        offers
            .into_iter()
            .filter(|it| it.0)
            .map(|it| it.1)
            .collect()
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        None
    }

    /// A click on the selected setting changes it.
    fn click(&mut self, target: Target, _: Position, scene: &Scene) -> Response {
        let Target::Row(index) = target else {
            return None;
        };
        (std::mem::replace(&mut self.cursor.selected, index) == index).then(|| self.turn(1, scene))
    }

    fn key(&mut self, event: KeyEvent, scene: &Scene) -> Response {
        match event.code {
            KeyCode::Esc => Some(Request::CloseDialog),
            KeyCode::Enter if self.setting().takes_marks() => Some(self.ask_for_marks(scene)),
            KeyCode::Right | KeyCode::Enter | KeyCode::Char(' ' | 'l') => Some(self.turn(1, scene)),
            KeyCode::Left | KeyCode::Char('h') => Some(self.turn(-1, scene)),
            KeyCode::Delete | KeyCode::Backspace if self.choices.is_chosen(self.setting()) => {
                Some(self.choose(None, scene))
            }
            KeyCode::Up | KeyCode::BackTab | KeyCode::Char('k') => self.go(Motion::Rows(-1), scene),
            KeyCode::Down | KeyCode::Tab | KeyCode::Char('j') => self.go(Motion::Rows(1), scene),
            KeyCode::PageUp => self.go(Motion::Pages(-1), scene),
            KeyCode::PageDown => self.go(Motion::Pages(1), scene),
            _ => None,
        }
    }
}
