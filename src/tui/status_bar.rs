//! The two rows under the panes: how things stand, and the keys that matter now.

use ratatui::layout::Rect;

use super::action::Action;
use super::canvas::{Canvas, Spans, Target, split_bottom, split_left, width_of};
use super::component::Offer;
use super::scene::Scene;
use super::theme::Role;
use crate::engine::words::count;
use crate::report::prose::{Line, Prose, Tone};
use crate::report::verdict;

/// The last hints, which are kept however narrow the screen.
const ALWAYS: usize = 3;

#[derive(Default)]
pub struct StatusBar {
    /// Shown until the next key.
    pub notice: Option<Line>,
}

pub enum Activity {
    Idle,
    /// What is being done, and how many percent of its budget that has used.
    Working(&'static str, u8),
    CatchingUp,
}

/// What the scene does not tell.
pub struct Status<'a> {
    pub activity: Activity,
    pub save_failure: Option<&'a str>,
    pub offers: Vec<Offer>,
    pub is_typing: bool,
}

impl Status<'_> {
    fn parts(&self, scene: &Scene) -> Vec<(Tone, String)> {
        match self.activity {
            Activity::Working(doing, percent) => {
                return vec![(
                    Tone::Heading,
                    format!(
                        "{doing}… {percent}% of the budget used · {} cancels",
                        scene.keys.name(Action::Cancel)
                    ),
                )];
            }
            Activity::CatchingUp => {
                return vec![(Tone::Heading, "Waiting for the rewriting to finish…".into())];
            }
            Activity::Idle => {}
        }

        let mut parts = Vec::from_iter(
            self.save_failure
                .map(|failure| (Tone::Bad, failure.to_owned())),
        );
        match &scene.live.rewriting {
            _ if scene.live.is_stale() => parts.push((
                Tone::Bad,
                "The grammar has errors, so the other panes are stale".into(),
            )),
            Some(rewriting) => {
                let analysis = &rewriting.transformed.analysis;
                let (tone, prefix) = if analysis.is_predictive() {
                    (Tone::Good, "")
                } else {
                    (Tone::Bad, "Not LL(1): ")
                };
                let manner = if scene.live.is_rewritten() {
                    "after rewriting"
                } else {
                    "as written"
                };
                parts.push((
                    tone,
                    format!("{prefix}{} {manner}", verdict::standing(analysis)),
                ));
            }
            None => {}
        }

        let notation = scene
            .live
            .reading
            .notation
            .filter(|_| !scene.session.grammar.text.is_empty());
        parts.extend(notation.map(|it| (Tone::Plain, format!("read as {}", it.title()))));
        let wrong = scene.live.failing_inputs(scene.session);
        parts.extend((wrong > 0).then(|| {
            (
                Tone::Bad,
                format!("{} failing in Parser › Inputs", count(wrong, "input")),
            )
        }));
        parts
    }

    fn hints(&self, scene: &Scene) -> Vec<Hint> {
        let hint = |offer: &Offer| match *offer {
            Offer::Key(key, label) => Some(Hint {
                key: key.into(),
                label,
                action: None,
            }),
            Offer::Action(action, label) => {
                let key = scene
                    .keys
                    .keys(action)
                    .find(|key| key.works_in_text() || !self.is_typing)?;
                Some(Hint {
                    key: key.brief(),
                    label,
                    action: Some(action),
                })
            }
        };
        self.offers.iter().filter_map(hint).collect()
    }
}

struct Hint {
    key: String,
    label: &'static str,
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
    pub fn draw(&self, canvas: &mut Canvas, screen: Rect, scene: &Scene, status: &Status) -> Rect {
        let notice = Prose {
            lines: Vec::from_iter(self.notice.clone()),
        };
        let has_two_rows = Self::height(screen) == 2;
        let (above, hint_row) =
            split_bottom(screen, usize::from(has_two_rows || self.notice.is_none()));
        let rows = if self.notice.is_some() {
            canvas
                .height_of(&notice, screen.width.saturating_sub(1))
                .min(4)
        } else {
            usize::from(has_two_rows)
        };
        let (above, area) = split_bottom(above, rows);
        canvas.clear(area);
        let area = split_left(area, 1).1;

        let hints = status.hints(scene);
        let (optional, always) = hints.split_at(hints.len().saturating_sub(ALWAYS));
        let room = usize::from(hint_row.width).saturating_sub(total_width(canvas, always));
        let (shown, others) = fitting(canvas, optional, room);
        draw_hints(canvas, hint_row, shown.iter().chain(always));

        if self.notice.is_some() {
            canvas.prose(area, &notice);
        } else {
            let lines = status.parts(scene).into_iter().flat_map(|(tone, text)| {
                [
                    Line {
                        tone: Tone::Dim,
                        text: " · ".into(),
                    },
                    Line { tone, text },
                ]
            });
            let status: Spans = lines
                .skip(1)
                .flat_map(|line| canvas.styled(&line))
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
