//! The two rows under the panes: how things stand, and the keys that matter now.

use ratatui::layout::Rect;

use super::App;
use super::action::Action;
use super::app::{Choice, Pane};
use super::canvas::{Canvas, Spans, Target, split_bottom, split_left, width_of};
use super::jobs::Slot;
use super::panes::{self};
use super::theme::Role;
use crate::engine::words::count;
use crate::report::prose::{Line, Prose, Tone};
use crate::report::verdict;

/// The last hints, which are kept however narrow the screen.
const ALWAYS: usize = 3;

pub struct StatusBar {
    status: Prose,
    is_notice: bool,
    hints: Vec<Hint>,
}

impl App {
    pub(super) fn status_bar(&self) -> StatusBar {
        StatusBar {
            status: self.status(),
            is_notice: self.notice.is_some(),
            hints: self.hints(),
        }
    }

    /// The notice if there is one; else short parts, for one line.
    fn status(&self) -> Prose {
        if let Some(notice) = &self.notice {
            return Prose {
                lines: vec![notice.clone()],
            };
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
        let mut parts = Vec::from_iter(
            self.saving
                .failure
                .clone()
                .map(|failure| (Tone::Bad, failure)),
        );
        match &self.live.rewriting {
            _ if self.live.is_stale() => {
                parts.push((
                    Tone::Bad,
                    "The grammar has errors, so the other panes are stale".into(),
                ));
            }
            Some(rewriting) => {
                let (analysis, is_rewritten) = (
                    &rewriting.transformed.analysis,
                    !rewriting.transformed.steps.is_empty(),
                );
                let prefix = if analysis.is_predictive() {
                    ""
                } else {
                    "Not LL(1): "
                };
                let text = format!(
                    "{prefix}{} {}",
                    verdict::standing(analysis),
                    if is_rewritten {
                        "after rewriting"
                    } else {
                        "as written"
                    }
                );
                parts.push((
                    if analysis.is_predictive() {
                        Tone::Good
                    } else {
                        Tone::Bad
                    },
                    text,
                ));
            }
            None => {}
        }
        let notation = self
            .live
            .reading
            .notation
            .filter(|_| !self.editor.is_empty());
        parts.extend(notation.map(|it| (Tone::Plain, format!("read as {}", it.title()))));
        let wrong = panes::parser::failing_inputs(&self.session, &self.live);
        parts.extend((wrong > 0).then(|| {
            (
                Tone::Bad,
                format!("{} failing in Parser › Inputs", count(wrong, "input")),
            )
        }));
        let separated = parts.into_iter().flat_map(|(tone, text)| {
            [
                Line {
                    tone: Tone::Dim,
                    text: " · ".into(),
                },
                Line { tone, text },
            ]
        });
        Prose {
            lines: separated.skip(1).collect(),
        }
    }

    /// The most useful first, but for the last [`ALWAYS`].
    fn hints(&self) -> Vec<Hint> {
        if let Some(dialog) = &self.dialog {
            return dialog
                .hints()
                .into_iter()
                .map(|(key, label)| Hint {
                    key: key.into(),
                    label: label.into(),
                    action: None,
                })
                .collect();
        }
        let mut hints = match self.focus {
            Pane::Grammar => panes::grammar::hints(&self.live, &self.session),
            Pane::Transformed => self.transformed.hints(&self.session),
            Pane::Analysis => self.analysis.hints(&self.live, self.side),
            Pane::Parser => self.parser.hints(&self.live),
        };
        hints.extend(
            (!self.is_typing())
                .then_some((Action::Zoom, if self.is_zoomed { "unzoom" } else { "zoom" })),
        );
        if self.focus != Pane::Grammar {
            hints.extend([
                (Action::Export, "export"),
                (Action::Generate, "generate"),
                (Action::Quit, "quit"),
            ]);
        }
        hints.extend([
            (Action::NextPane, self.focus.cycled(1).name()),
            (Action::Palette, "commands"),
            (Action::Help, "help"),
        ]);
        let hint = |(action, label): (Action, &str)| {
            let key = self
                .keys
                .keys(action)
                .find(|key| key.works_in_text() || !self.is_typing())?;
            Some(Hint {
                key: key.brief(),
                label: label.into(),
                action: Some(action),
            })
        };
        let typing = self
            .parser
            .typing_hints()
            .into_iter()
            .filter(|_| self.focus == Pane::Parser);
        typing
            .map(|(key, label)| Hint {
                key: key.into(),
                label: label.into(),
                action: None,
            })
            .chain(hints.into_iter().filter_map(hint))
            .collect()
    }
}

struct Hint {
    key: String,
    label: String,
    action: Option<Action>,
}

impl Hint {
    fn width(&self, canvas: &Canvas) -> usize {
        width_of(&self.spans(canvas))
    }

    fn spans(&self, canvas: &Canvas) -> Spans {
        vec![
            canvas.span(Role::Key, format!(" {}", self.key)),
            canvas.span(Role::Text, format!(" {} ", self.label)),
        ]
    }
}

impl StatusBar {
    pub fn height(screen: Rect) -> usize {
        if screen.height >= 10 { 2 } else { 1 }
    }

    /// Gives the room above it. A long notice covers the foot of the panes, so that they do not jump.
    pub fn draw(&self, canvas: &mut Canvas, screen: Rect) -> Rect {
        let has_two_rows = Self::height(screen) == 2;
        let (above, hint_row) = split_bottom(screen, usize::from(has_two_rows || !self.is_notice));
        let rows = if self.is_notice {
            canvas
                .height_of(&self.status, screen.width.saturating_sub(1))
                .min(4)
        } else {
            usize::from(has_two_rows)
        };
        let (above, area) = split_bottom(above, rows);
        canvas.clear(area);
        let area = split_left(area, 1).1;

        let (optional, always) = self.hints.split_at(self.hints.len().saturating_sub(ALWAYS));
        let room = usize::from(hint_row.width).saturating_sub(total_width(canvas, always));
        let (shown, others) = fitting(canvas, optional, room);
        draw_hints(canvas, hint_row, shown.iter().chain(always));

        if self.is_notice {
            canvas.prose(area, &self.status);
        } else {
            let status: Spans = self
                .status
                .lines
                .iter()
                .flat_map(|line| canvas.styled(line))
                .collect();
            // The hints that their own row has no room for go beside the status.
            let room = usize::from(area.width).saturating_sub(width_of(&status) + 1);
            let (shown, _) = fitting(canvas, others, room);
            let (left, right) =
                split_left(area, usize::from(area.width) - total_width(canvas, shown));
            canvas.put(left, status);
            draw_hints(canvas, right, shown.iter());
        }
        above
    }
}

fn total_width(canvas: &Canvas, hints: &[Hint]) -> usize {
    hints.iter().map(|hint| hint.width(canvas)).sum()
}

/// The first hints that fit, and the rest.
fn fitting<'a>(canvas: &Canvas, hints: &'a [Hint], room: usize) -> (&'a [Hint], &'a [Hint]) {
    hints.split_at(
        (0..=hints.len())
            .rfind(|&count| total_width(canvas, &hints[..count]) <= room)
            .unwrap_or(0),
    )
}

fn draw_hints<'a>(canvas: &mut Canvas, mut rest: Rect, hints: impl Iterator<Item = &'a Hint>) {
    for hint in hints {
        let place;
        (place, rest) = split_left(rest, hint.width(canvas));
        canvas
            .targets
            .extend(hint.action.map(|action| (place, Target::Action(action))));
        canvas.put(place, hint.spans(canvas));
    }
}
