//! The row under the panes: how things stand, and the few keys that matter now.

mod inputs;

use ratatui::layout::Rect;

use super::action::Action;
use super::canvas::{Canvas, Spans, Target, split_bottom, split_left, width_of};
use super::component::Offer;
use super::live::Rewriting;
use super::scene::Scene;
use super::theme::Role;
use crate::engine::words::count;
use crate::report::prose::{Line, Prose, Tone};
use crate::report::{lr, verdict};
use crate::workbench::Method;

const MOST_HINTS: usize = 6;
/// On a narrower screen a long verdict is cut short, to leave room for keys.
const ROOMY: u16 = 100;
const MOST_NOTICE_ROWS: usize = 4;
/// What the verdict and a few keys need, before the edit that settles a warning is spelled out.
const BESIDE_A_WARNING: usize = 76;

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
    /// The most useful first.
    pub offers: Vec<Offer>,
    /// They come last, and are kept however narrow the screen.
    pub always: Vec<Offer>,
    pub is_typing: bool,
}

impl Status<'_> {
    fn parts(&self, scene: &Scene, width: u16) -> Vec<(Tone, String)> {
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
            _ if scene.live.is_stale() => parts.push((Tone::Bad, "The grammar has errors".into())),
            _ if scene.practice().is_some() => {
                parts.push((Tone::Heading, "Results are hidden".into()));
            }
            _ if scene.is_in_own_rules() => parts.extend(inputs::readiness(scene)),
            Some(rewriting) if rewriting.method != Method::Ll1 => {
                parts.push(bottom_up_standing(rewriting));
            }
            Some(rewriting) => {
                let analysis = &rewriting.transformed.analysis;
                let (tone, prefix) = if analysis.is_predictive() {
                    (Tone::Good, "")
                } else {
                    (Tone::Bad, "Not LL(1): ")
                };
                let manner = if !analysis.is_ll1() && width < ROOMY {
                    ""
                } else if scene.live.is_rewritten() {
                    " after rewriting"
                } else {
                    " as written"
                };
                parts.push((
                    tone,
                    format!("{prefix}{}{manner}", verdict::standing(analysis)),
                ));
            }
            None => {}
        }

        let warnings = scene.live.reading.warnings().count();
        if let Some(first) = scene.live.reading.warnings().next() {
            let settling = first
                .diagnostic
                .hint
                .as_ref()
                .map(|hint| format!(", line {}: {hint}", first.start.0 + 1));
            let settling = settling.filter(|it| it.len() + BESIDE_A_WARNING <= width.into());
            parts.push((
                Tone::Bad,
                count(warnings, "warning") + &settling.unwrap_or_default(),
            ));
        }
        parts.extend(inputs::standing(scene, width));
        parts
    }

    fn hints(&self, offers: &[Offer], scene: &Scene) -> Vec<Hint> {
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
        offers.iter().filter_map(hint).collect()
    }
}

fn bottom_up_standing(rewriting: &Rewriting) -> (Tone, String) {
    let (is_good, standing) = match &rewriting.bottom_up {
        Some(Ok(lr)) => (
            lr.table.is_deterministic(),
            lr::verdict::standing(&lr.table),
        ),
        Some(Err(_)) => (false, "too large".into()),
        None if rewriting.transformed.failure.is_some() => (false, "no Chomsky form".into()),
        None => (true, "on the Chomsky form".into()),
    };
    (
        if is_good { Tone::Good } else { Tone::Bad },
        format!("{}: {standing}", rewriting.method.title()),
    )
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
    /// Gives the room above it. A long notice covers the foot of the panes, so that they do not jump.
    pub fn draw(&self, canvas: &mut Canvas, screen: Rect, scene: &Scene, status: &Status) -> Rect {
        let (mut above, bar) = split_bottom(screen, 1);
        let (offers, always) = (
            status.hints(&status.offers, scene),
            status.hints(&status.always, scene),
        );
        let offers = &offers[..offers.len().min(MOST_HINTS - always.len())];
        let room = usize::from(bar.width).saturating_sub(total_width(canvas, &always) + 2);

        let mut left = verdict(canvas, status.parts(scene, bar.width));
        if let Some(line) = &self.notice {
            // A dialog's keys must stay in view.
            let needed = usize::from(scene.is_under_dialog) * total_width(canvas, offers);
            if scene.theme.width(&line.text) + needed <= room {
                left = canvas.styled(line);
            } else if scene.is_under_dialog {
                above = draw_notice(canvas, above, line);
            } else {
                return draw_notice(canvas, screen, line);
            }
        }

        let offers = fitting(canvas, offers, room.saturating_sub(width_of(&left)));
        let hints_width = total_width(canvas, offers) + total_width(canvas, &always);
        let (text, keys) = split_left(bar, usize::from(bar.width).saturating_sub(hints_width));
        canvas.put(split_left(text, 1).1, left);
        draw_hints(canvas, keys, offers.iter().chain(&always));
        above
    }
}

fn verdict(canvas: &Canvas, parts: Vec<(Tone, String)>) -> Spans {
    let spaced = |(tone, text): (Tone, String)| {
        [
            canvas.span(Role::Dim, " · "),
            canvas.span(tone.into(), text),
        ]
    };
    parts.into_iter().flat_map(spaced).skip(1).collect()
}

/// At the foot of `area`. Gives the room above it.
fn draw_notice(canvas: &mut Canvas, area: Rect, line: &Line) -> Rect {
    let notice = Prose {
        lines: vec![line.clone()],
    };
    let rows = canvas.height_of(&notice, area.width.saturating_sub(1));
    let (above, place) = split_bottom(area, rows.min(MOST_NOTICE_ROWS));
    canvas.clear(place);
    canvas.prose(split_left(place, 1).1, &notice);
    above
}

fn total_width(canvas: &Canvas, hints: &[Hint]) -> usize {
    hints.iter().map(|hint| hint.width(canvas)).sum()
}

/// The first hints that fit.
fn fitting<'a>(canvas: &Canvas, hints: &'a [Hint], room: usize) -> &'a [Hint] {
    let count = (0..=hints.len()).rfind(|&count| total_width(canvas, &hints[..count]) <= room);
    &hints[..count.unwrap_or(0)]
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
