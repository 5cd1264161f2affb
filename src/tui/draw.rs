//! Lays out the panes, and draws the status bar and any dialog over them.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::App;
use super::action::Action;
use super::app::{Choice, Pane};
use super::canvas::{Canvas, Target, row, split_bottom, split_left, split_top, width_of};
use super::jobs::Slot;
use super::panes::{self, Context};
use super::theme::Role;
use crate::report::prose::{Line, Prose, Tone};
use crate::report::verdict;
use crate::store::library;

/// Four panes need this many columns and rows, and two this many rows.
const FOUR_PANES: (u16, u16) = (100, 26);
const TWO_PANES: u16 = 18;

impl App {
    pub fn draw(&mut self, frame: &mut Frame) {
        let screen = frame.area();
        let (status, hints) = (self.status(), self.hints());
        let mut canvas =
            Canvas { buffer: frame.buffer_mut(), theme: &self.theme, targets: Vec::new(), caret: None };
        canvas.buffer.set_style(screen, self.theme.style(Role::Text));
        let (body, bar) = split_bottom(screen, if screen.height >= 10 { 2 } else { 1 });
        for (pane, area) in self.layout(body) {
            let context = Context {
                live: &self.live,
                session: &self.session,
                keys: &self.keys,
                side: self.side,
                step: self.parser.step,
                pane,
                has_focus: pane == self.focus,
            };
            canvas.targets.push((area, Target::Pane(pane)));
            match pane {
                Pane::Grammar => panes::grammar::draw(&mut canvas, area, &context, &mut self.editor),
                Pane::Transformed => self.transformed.draw(&mut canvas, area, &context),
                Pane::Analysis => self.analysis.draw(&mut canvas, area, &context),
                Pane::Parser => self.parser.draw(&mut canvas, area, &context),
            }
        }
        // A long message covers the foot of the panes, so that they do not jump.
        let (above, hint_row) = split_bottom(screen, usize::from(bar.height == 2 || self.notice.is_none()));
        let rows = if self.notice.is_some() {
            canvas.height_of(&status, screen.width.saturating_sub(1)).min(4)
        } else {
            usize::from(bar.height) / 2
        };
        let status_area = split_bottom(above, rows).1;
        canvas.clear(status_area);
        match self.notice {
            Some(_) => canvas.prose(split_left(status_area, 1).1, &status),
            None => canvas.put(
                split_left(status_area, 1).1,
                status.lines.iter().flat_map(|line| canvas.styled(line)).collect(),
            ),
        }
        draw_hints(&mut canvas, hint_row, &hints);
        if let Some(dialog) = &mut self.dialog {
            dialog.draw(&mut canvas, split_top(body, usize::from(status_area.y.saturating_sub(body.y))).0);
        }
        let caret = canvas.caret;
        self.targets = canvas.targets;
        caret.into_iter().for_each(|caret| frame.set_cursor_position(caret));
    }

    fn layout(&self, area: Rect) -> Vec<(Pane, Rect)> {
        let share = |length: u16, percent: usize| usize::from(length) * percent / 100;
        if self.is_zoomed || area.height < TWO_PANES {
            return vec![(self.focus, area)];
        }
        if area.width >= FOUR_PANES.0 && area.height >= FOUR_PANES.1 {
            let (top, bottom) = split_top(area, share(area.height, 46));
            let [(a, b), (c, d)] = [top, bottom].map(|half| split_left(half, share(area.width, 46)));
            return vec![(Pane::Grammar, a), (Pane::Transformed, b), (Pane::Analysis, c), (Pane::Parser, d)];
        }
        let (upper, lower, percent) = match self.focus {
            Pane::Grammar => (Pane::Grammar, Pane::Transformed, 55),
            Pane::Transformed => (Pane::Grammar, Pane::Transformed, 35),
            Pane::Analysis => (Pane::Analysis, Pane::Parser, 64),
            Pane::Parser => (Pane::Analysis, Pane::Parser, 41),
        };
        let (top, bottom) = split_top(area, share(area.height, percent));
        vec![(upper, top), (lower, bottom)]
    }

    /// The notice if there is one; else short parts, for one line.
    fn status(&self) -> Prose {
        if let Some(notice) = &self.notice {
            return Prose { lines: vec![notice.clone()] };
        }
        if let Some(percent) = self.jobs.progress(Slot::Request) {
            return Prose::line(
                Tone::Heading,
                format!(
                    "{}… {percent}% of the budget used · {} cancels",
                    self.request,
                    self.keys.name(Action::Cancel)
                ),
            );
        }
        if self.postponed.is_some() {
            return Prose::line(Tone::Heading, "Waiting for the rewriting to finish…");
        }
        let mut parts = Vec::from_iter(self.saving.failure.clone().map(|failure| (Tone::Bad, failure)));
        match &self.live.rewriting {
            _ if self.live.is_stale() => {
                parts.push((Tone::Bad, "The grammar has errors, so the other panes are stale".into()))
            }
            Some(rewriting) => {
                let (analysis, is_rewritten) =
                    (&rewriting.transformed.analysis, !rewriting.transformed.steps.is_empty());
                let prefix = if analysis.is_predictive() { "" } else { "Not LL(1): " };
                let text = format!(
                    "{prefix}{} {}",
                    verdict::standing(analysis),
                    if is_rewritten { "after rewriting" } else { "as written" }
                );
                parts.push((if analysis.is_predictive() { Tone::Good } else { Tone::Bad }, text));
            }
            None => {}
        }
        let notation = self.live.reading.notation.filter(|_| !self.editor.is_empty());
        parts.extend(notation.map(|it| (Tone::Plain, format!("read as {}", it.title()))));
        let wrong = panes::parser::failing_inputs(&self.session, &self.live);
        parts.extend((wrong > 0).then(|| (Tone::Bad, format!("{wrong} of the marked inputs fail"))));
        parts.extend(
            self.saving.path().map(|path| (Tone::Dim, format!("session {}", library::name_of(path)))),
        );
        let separated = parts
            .into_iter()
            .flat_map(|(tone, text)| [Line { tone: Tone::Dim, text: " · ".into() }, Line { tone, text }]);
        Prose { lines: separated.skip(1).collect() }
    }

    /// The most useful first; the last [`ALWAYS`] are kept however narrow the screen.
    fn hints(&self) -> Vec<Hint> {
        if let Some(dialog) = &self.dialog {
            return dialog
                .hints()
                .into_iter()
                .map(|(key, label)| Hint { key: key.into(), label: label.into(), action: None })
                .collect();
        }
        let mut hints = match self.focus {
            Pane::Grammar => panes::grammar::hints(&self.live),
            Pane::Transformed => self.transformed.hints(&self.session),
            Pane::Analysis => self.analysis.hints(self.side),
            Pane::Parser => self.parser.hints(&self.live),
        };
        hints.extend(
            (!self.is_typing()).then_some((Action::Zoom, if self.is_zoomed { "unzoom" } else { "zoom" })),
        );
        hints.extend([
            (Action::NextPane, self.focus.cycled(1).name()),
            (Action::Palette, "commands"),
            (Action::Help, "help"),
        ]);
        let hint = |(action, label): (Action, &str)| {
            let key = self.keys.keys(action).find(|key| key.works_in_text() || !self.is_typing())?;
            Some(Hint { key: key.brief(), label: label.into(), action: Some(action) })
        };
        let typing = self.parser.typing_hints().into_iter().filter(|_| self.focus == Pane::Parser);
        typing
            .map(|(key, label)| Hint { key: key.into(), label: label.into(), action: None })
            .chain(hints.into_iter().filter_map(hint))
            .collect()
    }
}

struct Hint {
    key: String,
    label: String,
    action: Option<Action>,
}

const ALWAYS: usize = 3;

fn draw_hints(canvas: &mut Canvas, area: Rect, hints: &[Hint]) {
    let spans = |hint: &Hint| {
        vec![
            canvas.span(Role::Key, format!(" {}", hint.key)),
            canvas.span(Role::Text, format!(" {} ", hint.label)),
        ]
    };
    let mut shown: Vec<_> = hints.iter().map(|hint| (spans(hint), hint.action)).collect();
    while shown.len() > ALWAYS && shown.iter().map(|it| width_of(&it.0)).sum::<usize>() > area.width.into() {
        shown.remove(shown.len() - ALWAYS - 1);
    }
    let mut rest = row(area, 0);
    for (spans, action) in shown {
        let place;
        (place, rest) = split_left(rest, width_of(&spans));
        canvas.targets.extend(action.map(|action| (place, Target::Action(action))));
        canvas.put(place, spans);
    }
}
