//! The Steps tab: remaining input, stack, trace and the tree as it grows.

use ratatui::layout::{Position, Rect};

use super::shown::Shown;
use super::stepping;
use super::tree::{Drawing, Shape};
use crate::engine::parse::machine::Action as Move;
use crate::engine::words::grouped;
use crate::report::prose::{Prose, Tone};
use crate::report::trace::Word;
use crate::tui::action::Action;
use crate::tui::canvas::{
    Canvas, Spans, Target, row, split_bottom, split_left, split_top, width_of,
};
use crate::tui::commands::why;
use crate::tui::component::{Component, Offer, Response};
use crate::tui::cursor::Motion;
use crate::tui::live::{Change, Run};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

const LABEL_WIDTH: usize = 7;

const PAGE: isize = 10;

#[derive(Default)]
pub struct StepsTab {
    pub is_under_field: bool,
    pub shape: Shape,
}

impl Component for StepsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(run) = scene.run() else { return };
        let (current, is_typing) = (scene.step(), self.is_under_field);
        let (top, rest) = split_top(area, if is_typing { 1 } else { 2 });
        if is_typing {
            let verdict = run.parsed.errors.first().map(|error| {
                format!(
                    "{}: {}",
                    run.lines.position(&run.text, error.span.start),
                    error.message
                )
            });
            canvas.text(
                split_left(top, 1).1,
                if verdict.is_some() {
                    Role::Error
                } else {
                    Role::Good
                },
                verdict.as_deref().unwrap_or("This is a sentence."),
            );
        } else {
            let room = usize::from(area.width).saturating_sub(LABEL_WIDTH);
            for (line, label, spans) in [
                (0, " input ", input(canvas, scene, run, current, room)),
                (1, " stack ", stack(canvas, run, current, room)),
            ] {
                canvas.put(
                    row(top, line),
                    [vec![canvas.span(Role::Dim, label)], spans].concat(),
                );
            }
            canvas
                .targets
                .push((row(top, 0), Target::Action(Action::EditInput)));
        }
        let (trace, side) = split_left(
            rest,
            if rest.width >= 50 {
                usize::from(rest.width) * 3 / 5
            } else {
                usize::MAX
            },
        );
        draw_trace(
            canvas,
            split_left(trace, usize::from(trace.width).saturating_sub(1)).0,
            scene,
            run,
            current,
        );
        let shown = Shown::beside_steps(run, scene);
        Drawing {
            shown: &shown,
            outline: shown.outline(|_| false),
            centre: shown.lit().unwrap_or(shown.tree.root),
            selection: None,
        }
        .draw(canvas, side, self.shape);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let Some(run) = scene.run() else {
            return Vec::new();
        };
        let mut offers = Vec::from_iter(
            (!run.parsed.is_accepted())
                .then_some(Offer::Action(Action::NextProblem, "go to error")),
        );
        offers.extend(if run.is_choice(scene.step()) {
            Offer::all(&[
                (Action::Activate, "pick"),
                (Action::PickForMe, "pick for me"),
                (Action::Back, "back"),
            ])
        } else {
            Offer::all(&[
                (Action::Step, "step"),
                (Action::Back, "back"),
                (Action::EditInput, "input"),
                (Action::RunToEnd, "finish"),
                (Action::Play, "play"),
                (Action::Activate, "why?"),
                (Action::AddInput, "new input"),
            ])
        });
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let (run, step) = (
            scene.run().filter(|_| action == Action::Activate)?,
            scene.step(),
        );
        if run.is_choice(step) {
            stepping::ask_for_pick(run, step)
        } else {
            Some(why::cell(run.analysis.clone(), run.cell(step)?, scene))
        }
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let is_unexplained =
            action == Action::Activate && scene.run()?.cell(scene.step()).is_none();
        is_unexplained.then(|| "This step uses no table cell: the top of the stack is compared with the next token.".into())
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        let steps = match motion {
            Motion::Rows(rows) => rows,
            Motion::Columns(_) => return None,
            Motion::Pages(pages) => PAGE * pages,
            Motion::First => isize::MIN,
            Motion::Last => isize::MAX,
        };
        Some(stepping::step_by(steps, scene))
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        let Target::Step(step) = target else {
            return None;
        };
        Some(Change::Step(step).into())
    }
}

/// A little of what has been read, then a mark, then what is to come.
fn input(canvas: &Canvas, scene: &Scene, run: &Run, current: usize, room: usize) -> Spans {
    let (narrator, step) = (run.narrator(), run.step(current));
    let (read, unread) = narrator.input(step);
    let show = |word: Word, role| {
        canvas.span(
            if word.is_stray { Role::Error } else { role },
            word.text + " ",
        )
    };
    let mut spans = Spans::new();
    for word in read {
        spans.insert(0, show(word, Role::Dim));
        if width_of(&spans) > room / 3 {
            spans[0] = canvas.span(Role::Dim, "… ");
            break;
        }
    }
    spans.push(canvas.span(Role::Mark, "▸"));
    let supplied = narrator
        .piece(step)
        .filter(|piece| !piece.has_text() && matches!(step.action, Move::Expand(_) | Move::Match))
        .and_then(|piece| piece.read());
    spans.extend(supplied.map(|id| {
        canvas.span(
            Role::Added,
            format!("{{+{}+}} ", run.analysis.grammar.label(id)),
        )
    }));
    let role = |index| {
        if index == 0 && supplied.is_none() {
            Role::Mark
        } else {
            Role::Text
        }
    };
    spans.extend(
        unread
            .take(room / 2)
            .enumerate()
            .map(|(index, word)| show(word, role(index))),
    );
    spans.extend(run.text.is_empty().then(|| {
        canvas.span(
            Role::Dim,
            format!(
                " It is empty. {} to type one.",
                scene.press(Action::EditInput)
            ),
        )
    }));
    spans
}

/// The top is at the right, as in the textbooks.
fn stack(canvas: &Canvas, run: &Run, current: usize, room: usize) -> Spans {
    let (mut spans, mut used, mut bottom) = (Spans::new(), 6, "$");
    for symbol in run.trace.stack(run.step(current)) {
        let span = canvas.span(
            if spans.is_empty() {
                Role::Mark
            } else {
                Role::of(symbol)
            },
            format!(" {}", run.analysis.grammar.label(symbol)),
        );
        used += span.width();
        if used > room && !spans.is_empty() {
            bottom = "$ …";
            break;
        }
        spans.push(span);
    }
    spans.push(canvas.span(Role::Dim, bottom));
    spans.reverse();
    spans
}

/// The current step with its whole reason, and above it as many earlier ones as fit.
fn draw_trace(canvas: &mut Canvas, area: Rect, scene: &Scene, run: &Run, current: usize) {
    let narrator = run.narrator();
    let (action, reason) = narrator.describe(current);
    let tone = match run.step(current).action {
        Move::Accept if run.parsed.is_accepted() => Tone::Good,
        Move::Expand(_) | Move::Match | Move::Accept => Tone::Heading,
        _ => Tone::Bad,
    };
    let mut prose = Prose::line(tone, format!("▶{} {action}", grouped(current + 1)));
    for reason in reason.lines() {
        prose.plain(format!("  {reason}"));
    }
    if run.step(current).action == Move::Choose {
        prose.push(
            Tone::Dim,
            format!(
                "  {} picks one; {} picks for you.",
                scene.keys.name(Action::Activate),
                scene.keys.name(Action::PickForMe)
            ),
        );
    } else if run.step(current).action == Move::Error(None)
        && !run.trace.picks.is_empty()
        && run.parsed.is_accepted()
    {
        prose.push(
            Tone::Dim,
            "  The input is a sentence: step back to a pick and try another.",
        );
    }
    let rows = canvas.height_of(&prose, area.width);
    let earlier = usize::from(split_bottom(area, rows).0.height).min(current);
    let (above, below) = split_top(area, earlier);
    for (line, index) in (current - earlier..current).enumerate() {
        let (action, reason) = narrator.describe(index);
        let mut spans = vec![
            canvas.span(Role::Dim, format!(" {} ", grouped(index + 1))),
            canvas.span(Role::Text, action),
        ];
        // Half a reason says nothing; stepping back shows the whole of it.
        let shown = canvas.span(Role::Dim, format!(": {reason}"));
        if !reason.is_empty() && width_of(&spans) + shown.width() <= area.width.into() {
            spans.push(shown);
        }
        canvas.put(row(above, line), spans);
        canvas.targets.push((row(above, line), Target::Step(index)));
    }
    canvas.prose(below, &prose);
}
