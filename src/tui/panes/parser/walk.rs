//! The Steps tab for a walk through the rules as written: the input, the open rules, and the reason.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::source::{self, Highlight, Source};
use super::stepping;
use crate::engine::parse::walk::Action as Move;
use crate::report::prose::{Prose, Tone};
use crate::report::walk::WalkNarrator;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, split_left, split_top};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Request, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::live::Run;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::effort;

/// They are kept free, so that the input does not jump as reasons come and go.
const REASON_ROWS: usize = 2;
const PAGE: isize = 50;

#[derive(Default)]
pub struct WalkTab {
    /// Of the step that was last drawn: its index, its reason, and how many tokens it looks at.
    explained: Option<(usize, Prose, usize)>,
}

pub fn wants(run: &Run) -> Room {
    Room {
        columns: 72,
        rows: source::line_count(run).max(4) + REASON_ROWS + 4,
    }
}

fn explain(narrator: WalkNarrator, index: usize) -> (usize, Prose, usize) {
    let rivals = narrator.rivals(index);
    let (action, reason) = (narrator.action(index), narrator.reason(index, &rivals));
    let text = if reason.is_empty() {
        action
    } else {
        format!("{action}: {reason}")
    };
    let mut prose = match narrator.steps.step(index).action {
        Move::Accept => Prose::line(Tone::Good, text),
        Move::Fail => Prose::line(Tone::Bad, text),
        _ => Prose::line(Tone::Plain, text),
    };
    if narrator.steps.step(index).action == Move::Fail {
        prose.append(narrator.waiting_in_brief());
    }
    (index, prose, WalkNarrator::looked_at(&rivals))
}

/// The innermost ones, as far as they fit.
fn draw_open_rules(canvas: &mut Canvas, area: Rect, rules: impl Iterator<Item = String>) {
    let (mut spans, mut room) = (Vec::new(), usize::from(area.width).saturating_sub(4));
    for (depth, rule) in rules.enumerate() {
        spans.extend((depth > 0).then(|| canvas.span(Role::Dim, " › ")));
        let Some(left) = room
            .checked_sub(canvas.theme.width(&rule) + 3)
            .or((depth == 0).then_some(0))
        else {
            spans.push(canvas.span(Role::Dim, "…"));
            break;
        };
        room = left;
        spans.push(canvas.span(
            if depth == 0 {
                Role::Heading
            } else {
                Role::Nonterminal
            },
            rule,
        ));
    }
    spans.reverse();
    canvas.put(split_left(area, 1).1, spans);
}

fn explain_in_depth(run: Arc<Run>, index: usize) -> Request {
    why::search(move |monitor| {
        let Some(steps) = run.written() else {
            return Prose::default();
        };
        let rivals = steps.rivals(index, &mut monitor.budget(effort::WHOLE_STEP_REASON));
        run.walk_narrator(steps).why(index, &rivals)
    })
}

impl Component for WalkTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some((run, steps)) = scene.run().and_then(|run| Some((run, run.written()?))) else {
            return;
        };
        let (narrator, index) = (run.walk_narrator(steps), scene.step());
        self.explained.take_if(|it| it.0 != index);
        let (_, reason, looked_at) = self
            .explained
            .get_or_insert_with(|| explain(narrator, index));

        let height = usize::from(area.height);
        let reason_rows = canvas
            .height_of(reason, area.width.saturating_sub(1))
            .max(REASON_ROWS);
        let gap = usize::from(height > 8);
        let source_rows = height
            .saturating_sub(reason_rows + 1 + gap)
            .max(height / 4)
            .max(1);
        let (text, rest) = split_top(area, source_rows.min(source::line_count(run)));
        let (rules, below) = split_top(split_top(rest, gap).1, 1);

        let focus = run.next_span(index);
        let last_seen = run
            .parsed
            .scanned
            .tokens
            .get(steps.step(index).token as usize + *looked_at - 1);
        let looked_to = last_seen
            .filter(|_| *looked_at > 1)
            .map_or(focus.end, |it| it.span.end);
        Source {
            run,
            focus,
            highlight: Highlight::Next { looked_to },
        }
        .draw(canvas, text);
        draw_open_rules(canvas, rules, narrator.open_rules(index));
        canvas.prose(split_left(below, 1).1, reason);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let Some(run) = scene.run() else {
            return Vec::new();
        };
        let (goes_on, has_breakpoints) = (
            scene.step() < run.last(),
            !scene.session.parser.breakpoints.is_empty(),
        );
        let mut offers = Offer::those_that_hold(&[
            (
                goes_on && !run.parsed.is_accepted(),
                Action::NextProblem,
                "error",
            ),
            (
                goes_on && has_breakpoints,
                Action::Continue,
                "to breakpoint",
            ),
            (goes_on, Action::Step, "step"),
        ]);
        offers.extend(
            [Offer::Key("↓", "over"), Offer::Key("↑", "out")]
                .into_iter()
                .filter(|_| goes_on),
        );
        offers.extend(Offer::those_that_hold(&[
            (scene.step() > 0, Action::Back, "back"),
            (true, Action::Activate, "why?"),
            (true, Action::EditInput, "input"),
            (true, Action::Breakpoint, "breakpoint"),
        ]));
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let run = scene.run().filter(|_| action == Action::Activate)?;
        Some(explain_in_depth(run.clone(), scene.step()))
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let step = scene.run()?.written()?.step(scene.step());
        let has_no_choice = matches!(step.action, Move::Match(_) | Move::Accept);
        (action == Action::Activate && has_no_choice).then(|| "This step chooses nothing.".into())
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        match motion {
            Motion::Rows(rows) if rows > 0 => stepping::step_over(scene),
            Motion::Rows(_) => stepping::step_out(scene),
            Motion::Pages(pages) => Some(stepping::step_by(PAGE * pages, scene)),
            Motion::Columns(_) | Motion::First | Motion::Last => None,
        }
    }

    fn hear(&mut self, message: &Message, _: &Scene) -> Response {
        if let Message::Parsed { .. } = message {
            self.explained = None;
        }
        None
    }
}
