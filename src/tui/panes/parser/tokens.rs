//! The Tokens tab: what the scanner made of the input, and why.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::source::{self, Highlight, Source};
use crate::engine::grammar::Span;
use crate::engine::parse::scanner::listing::Entry;
use crate::report::grid::pad;
use crate::report::tokens::{self, HEADER, Places};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans, Target, row, split_left, split_top};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::dialogs::Reader;
use crate::tui::jobs::Job;
use crate::tui::live::Run;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::PaneId;

/// So many rows at the start give the columns their widths, which then hold still.
const MEASURED: usize = 300;

struct Listed {
    run: Arc<Run>,
    entries: Vec<Entry>,
    /// The indexes of those that are not skipped.
    seen_by_parser: Vec<u32>,
    widths: [usize; HEADER.len()],
}

impl Listed {
    fn new(run: Arc<Run>, is_wanted: impl Fn() -> bool) -> Option<Self> {
        let scan = run.document.scan(&run.text).ok()?;
        let entries = Vec::from_iter(scan.entries().take_while(|_| is_wanted()));
        let seen = (0..).zip(&entries).filter(|it| !it.1.is_skipped());
        let seen_by_parser = seen.map(|it| it.0).collect();

        let (mut places, mut widths) = (Places::new(&run.text, &run.lines), HEADER.map(str::len));
        for entry in entries.iter().take(MEASURED).chain(entries.last()) {
            let cells = tokens::row(&scan, entry, &mut places);
            // A long comment is no reason to widen the tokens' column.
            let counts = |column: usize| column != 2 || !entry.is_skipped();
            for (column, cell) in cells.iter().enumerate().filter(|it| counts(it.0)) {
                widths[column] = widths[column].max(cell.chars().count());
            }
        }
        widths[0] += 1;
        Some(Self {
            run,
            entries,
            seen_by_parser,
            widths,
        })
    }
}

#[derive(Default)]
pub struct TokensTab {
    job: Job<Option<Listed>>,
    /// The run that the job was last started for.
    asked: Option<Arc<Run>>,
    listed: Option<Listed>,
    cursor: Cursor,
    shows_skipped: bool,
    /// The parser has moved since the selection last did.
    is_behind: bool,
}

/// The widest columns give way first, but never the place.
fn fitted<const N: usize>(mut widths: [usize; N], room: usize) -> [usize; N] {
    const NARROWEST: usize = 7;
    while widths.iter().sum::<usize>() + 2 * (N - 1) > room {
        match widths[1..].iter_mut().max().filter(|it| **it > NARROWEST) {
            Some(widest) => *widest -= 1,
            None => break,
        }
    }
    widths
}

fn spans(canvas: &Canvas, cells: [String; 5], roles: [Role; 5], widths: [usize; 5]) -> Spans {
    let cell = |column: usize| {
        let text = canvas.theme.shortened(&cells[column], widths[column]);
        let width = if column + 1 < cells.len() {
            widths[column] + 2
        } else {
            0
        };
        canvas.span(roles[column], pad(&text, width))
    };
    (0..cells.len()).map(cell).collect()
}

impl TokensTab {
    fn count(&self) -> usize {
        match &self.listed {
            Some(listed) if self.shows_skipped => listed.entries.len(),
            Some(listed) => listed.seen_by_parser.len(),
            None => 0,
        }
    }

    fn entry(&self, row: usize) -> Option<Entry> {
        let listed = self.listed.as_ref()?;
        let index = if self.shows_skipped {
            row
        } else {
            *listed.seen_by_parser.get(row)? as usize
        };
        listed.entries.get(index).copied()
    }

    /// Selects the first row that is at this text or after it.
    fn select(&mut self, span: Span) -> Option<()> {
        let Listed {
            entries,
            seen_by_parser,
            ..
        } = self.listed.as_ref()?;
        let mut index = entries.partition_point(|it| it.span.end < span.end);
        let mut alike = entries[index..]
            .iter()
            .take_while(|it| it.span.end == span.end);
        index += alike.position(|it| it.span == span).unwrap_or(0);
        self.cursor.selected = if self.shows_skipped {
            index
        } else {
            seen_by_parser.partition_point(|&it| (it as usize) < index)
        };
        Some(())
    }

    fn explain(&self, scene: &Scene) -> Response {
        let (run, entry) = (
            self.listed.as_ref()?.run.clone(),
            self.entry(self.cursor.selected)?,
        );
        let is_current = scene.live.matches_text()
            && scene
                .live
                .document
                .as_ref()
                .is_some_and(|it| Arc::ptr_eq(it, &run.document));
        let scan = run.document.scan(&run.text).ok()?;
        let written = entry
            .rule
            .and_then(|it| scan.rules().pattern_rule(it)?.span);
        let written = written.or_else(|| scan.grammar[entry.terminal()?].span);
        let place = written.filter(|_| is_current).map(|it| scene.stretch(it).0);

        Some(Request::work("Trying the other rules", move |monitor| {
            let Ok(scan) = run.document.scan(&run.text) else {
                return Request::Nothing;
            };
            let rivals = scan.rivals(&entry, monitor).ok();
            let title = format!(
                "The scanner at {}",
                run.lines.position(&run.text, entry.span.start)
            );
            let reader = Reader::new(title, tokens::why(&scan, &entry, rivals.as_deref()));
            match place.map(|it| Request::Focus(PaneId::Grammar).then(Message::Jump(it))) {
                Some(going) => reader.on_enter("go to the rule", going).into(),
                None => reader.into(),
            }
        }))
    }
}

impl Component for TokensTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some((run, widths)) = self.listed.as_ref().map(|it| (it.run.clone(), it.widths)) else {
            return canvas.message(area, "Working…");
        };
        if scene.run().is_some_and(|it| Arc::ptr_eq(it, &run))
            && std::mem::take(&mut self.is_behind)
        {
            self.select(run.next_span(scene.step()));
        }
        let last = self.count().saturating_sub(1);
        let (Ok(scan), Some(selected)) = (
            run.document.scan(&run.text),
            self.entry(self.cursor.selected.min(last)),
        ) else {
            let key = scene.keys.name(Action::Skipped);
            return canvas.message(
                area,
                format!("The input has no tokens. {key} shows what is skipped."),
            );
        };

        let (top, area) = split_top(
            area,
            source::height(&run, area).min(usize::from(area.height) / 4 + 1),
        );
        let (focus, highlight) = (selected.span, Highlight::Selected);
        Source {
            run: &run,
            focus,
            highlight,
        }
        .draw(canvas, top);

        let (header, list) = split_top(area, 1);
        let widths = fitted(widths, usize::from(area.width).saturating_sub(1));
        let titles = spans(canvas, HEADER.map(String::from), [Role::Heading; 5], widths);
        canvas.put(split_left(header, 1).1, titles);

        let window = self.cursor.window(self.count(), list.height);
        canvas.scroll_marks(list, window.clone(), self.count());
        let mut places = Places::new(&run.text, &run.lines);
        for (line, index) in window.enumerate() {
            let Some(entry) = self.entry(index) else {
                break;
            };
            let roles = match entry.lexeme {
                _ if entry.is_skipped() => [Role::Dim; 5],
                Ok(_) => [Role::Dim, Role::Terminal, Role::Text, Role::Text, Role::Dim],
                Err(_) => [Role::Dim, Role::Error, Role::Error, Role::Text, Role::Dim],
            };
            let spans = spans(
                canvas,
                tokens::row(&scan, &entry, &mut places),
                roles,
                widths,
            );
            let selection = scene.selection(index == self.cursor.selected);
            canvas.item(row(list, line), index, selection, spans);
        }
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        let skipped = if self.shows_skipped {
            "hide skipped"
        } else {
            "show skipped"
        };
        Offer::all(&[
            (Action::Activate, "why?"),
            (Action::Skipped, skipped),
            (Action::EditInput, "input"),
        ])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        match action {
            Action::Activate => self.explain(scene),
            Action::Skipped => {
                let selected = self.entry(self.cursor.selected);
                self.shows_skipped ^= true;
                selected.and_then(|it| self.select(it.span));
                Some(Request::Nothing)
            }
            _ => None,
        }
    }

    fn obstacle(&self, action: Action, _: &Scene) -> Option<String> {
        (action == Action::Activate && self.count() == 0)
            .then(|| "There is no token to explain.".into())
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        target.select_in(&mut self.cursor);
        None
    }

    fn hear(&mut self, message: &Message, _: &Scene) -> Response {
        self.is_behind |= matches!(message, Message::Stepped);
        None
    }

    fn keep_up(&mut self, scene: &Scene) {
        let is_new = |run: &&Arc<Run>| !self.asked.as_ref().is_some_and(|it| Arc::ptr_eq(it, run));
        if let Some(run) = scene.run().filter(is_new).cloned() {
            self.asked = Some(run.clone());
            self.job.start(scene.workers, move |monitor| {
                Listed::new(run, || !monitor.is_cancelled())
            });
        }
        if let Some(listed) = self.job.poll(scene.workers) {
            self.listed = listed;
        }
    }
}
