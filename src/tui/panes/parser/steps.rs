//! The Steps tab: the input, the trace with the reason for its last step, and the tree as it grows.

use ratatui::layout::{Position, Rect};

use super::shown::Shown;
use super::source::{self, Highlight, Source};
use super::trace::{self, Widths};
use super::tree::{Drawing, Shape};
use super::walk::{self, WalkTab};
use super::{forest, machines, stepping};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_bottom, split_left, split_top};
use crate::tui::component::{Component, Offer, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::glyphs::Glyphs;
use crate::tui::live::{Change, Run};
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

const PAGE: isize = 10;
const TREE_WIDTH: usize = 23;
/// From this width the tree is shown even if the trace must give up some of its own.
const WIDE: usize = 96;
/// An LR parser's stack is wider, and makes less sense without its trees.
const FOREST: usize = 72;
/// The source gives part of its rows to the tree from this width.
const SOURCE_AND_TREE: usize = 64;
/// They are kept free, so that the trace does not jump as reasons come and go.
const REASON_ROWS: usize = 2;
const REASON_WIDTH: usize = 52;

#[derive(Default)]
pub struct StepsTab {
    pub is_under_field: bool,
    pub shape: Shape,
    widths: Option<(Glyphs, Widths)>,
    walk: WalkTab,
}

impl StepsTab {
    fn widths(&mut self, run: &Run, scene: &Scene) -> Widths {
        let glyphs = scene.theme.glyphs();
        self.widths.take_if(|it| it.0 != glyphs);
        self.widths
            .get_or_insert_with(|| (glyphs, Widths::new(run, scene.theme)))
            .1
    }

    pub fn wants(&mut self, run: &Run, scene: &Scene) -> Room {
        if run.written().is_some() {
            return walk::wants(run);
        }
        Room {
            columns: self.widths(run, scene).whole() + TREE_WIDTH + 1,
            rows: source::line_count(run) + run.last() + 4 + REASON_ROWS,
        }
    }

    /// The places of the source, the trace and the tree.
    fn arrange(&self, area: Rect, run: &Run, trace_width: usize) -> [Rect; 3] {
        let width = usize::from(area.width);
        let source_rows = if self.is_under_field {
            1
        } else {
            source::height(run, area)
        };
        let (top, rest) = split_top(area, source_rows);
        let rest = split_top(rest, usize::from(area.height > 10)).1;

        if source_rows > 4 && width >= SOURCE_AND_TREE {
            let (source, tree) = split_left(top, width * 3 / 5);
            return [source, rest, tree];
        }
        let trace_width = match width.checked_sub(trace_width + TREE_WIDTH) {
            Some(spare) => (trace_width + 5)
                .max(REASON_WIDTH)
                .min(trace_width + 1 + spare),
            None if width >= WIDE => width * 2 / 3,
            None if width >= FOREST && run.shift_reduce().is_some() => width - TREE_WIDTH,
            None => width,
        };
        let (trace, tree) = split_left(rest, trace_width);
        [top, trace, tree]
    }
}

fn is_walk(scene: &Scene) -> bool {
    scene.run().is_some_and(|run| run.written().is_some())
}

/// While the input is typed, its verdict stands in place of the source.
fn draw_verdict(canvas: &mut Canvas, area: Rect, run: &Run) {
    let (role, text) = match run.parsed.errors.first() {
        Some(error) => (
            Role::Error,
            format!(
                " {}: {}",
                run.lines.position(&run.text, error.span.start),
                error.message
            ),
        ),
        None => match run.ties.first() {
            Some(tie) => (Role::Warning, format!(" This is a sentence, and {tie}.")),
            None => (Role::Good, " This is a sentence.".into()),
        },
    };
    canvas.text(area, role, text);
}

fn draw_source(canvas: &mut Canvas, area: Rect, run: &Run, scene: &Scene) {
    if run.text.is_empty() {
        let text = format!(
            "The input is empty. {} to type one.",
            scene.press(Action::EditInput)
        );
        return canvas.message(area, text);
    }
    let focus = run.next_span(scene.step());
    Source {
        run,
        focus,
        highlight: Highlight::Next {
            looked_to: run.looked_to(scene.step()),
        },
    }
    .draw(canvas, area);
}

impl Component for StepsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(run) = scene.run() else { return };
        if run.written().is_some() {
            return if self.is_under_field {
                draw_verdict(canvas, area, run);
            } else {
                self.walk.draw(canvas, area, scene);
            };
        }
        let widths = self.widths(run, scene);
        let [source, trace, tree] = self.arrange(area, run, widths.whole());
        if self.is_under_field {
            draw_verdict(canvas, source, run);
        } else {
            draw_source(canvas, source, run, scene);
        }

        let reason = machines::reason(run, scene.step(), scene);
        let reason_rows = canvas
            .height_of(&reason, trace.width.saturating_sub(1))
            .max(REASON_ROWS);
        let height = usize::from(trace.height);
        let rows = split_bottom(
            trace,
            (reason_rows + usize::from(height > 12)).min(height * 2 / 3),
        )
        .0;
        let used = trace::draw(canvas, rows, &**run, widths, scene.step());
        let below = split_top(trace, used + usize::from(used + reason_rows < height)).1;
        canvas.prose(split_left(below, 1).1, &reason);

        if tree.is_empty() {
            return;
        }
        if let Some(shown) = Shown::beside_steps(run, scene) {
            let centre = shown.lit().unwrap_or(shown.tree.root);
            Drawing {
                shown: &shown,
                outline: shown.outline(|_| false),
                centre,
                selection: None,
            }
            .draw(canvas, tree, self.shape);
        } else if let Some(machine) = run.shift_reduce() {
            forest::draw(canvas, tree, run, machine, scene.step());
        }
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        if is_walk(scene) {
            return self.walk.offers(scene);
        }
        let Some(run) = scene.run() else {
            return Vec::new();
        };
        let step = scene.step();
        let offers = [
            (!run.parsed.is_accepted(), Action::NextProblem, "error"),
            (run.awaits_pick(step), Action::Activate, "pick"),
            (run.awaits_pick(step), Action::PickForMe, "pick for me"),
            (step < run.last(), Action::Step, "step"),
            (step > 0, Action::Back, "back"),
            (
                run.is_choice(step) && !run.awaits_pick(step),
                Action::Activate,
                "pick another",
            ),
            (true, Action::EditInput, "input"),
            (!run.is_choice(step), Action::Activate, "why?"),
            (step < run.last(), Action::Play, "play"),
        ];
        Offer::those_that_hold(&offers)
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        if is_walk(scene) {
            return self.walk.act(action, scene);
        }
        let (run, step) = (
            scene.run().filter(|_| action == Action::Activate)?,
            scene.step(),
        );
        if run.is_choice(step) {
            stepping::ask_for_pick(run, step)
        } else {
            machines::why(scene)
        }
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        if is_walk(scene) {
            return self.walk.obstacle(action, scene);
        }
        let is_unexplained =
            action == Action::Activate && !machines::uses_a_cell(scene.run()?, scene.step());
        let how = if scene.run()?.predictive().is_some() {
            ": the top of the stack is compared with the next token"
        } else {
            ""
        };
        is_unexplained.then(|| format!("This step uses no table cell{how}."))
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        if is_walk(scene) {
            return self.walk.go(motion, scene);
        }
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

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        if let Message::Parsed { .. } = message {
            self.widths = None;
        }
        self.walk.hear(message, scene)
    }
}
