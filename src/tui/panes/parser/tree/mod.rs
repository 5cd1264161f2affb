//! The Tree tab: the parse tree, with a node to select and fold.

mod drawing;

pub use drawing::{Drawing, Shape};
use ratatui::layout::{Position, Rect};
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::forest;
use super::shown::Shown;
use super::source::{self, Highlight, Source};
use crate::report::prose::{Prose, Tone};
use crate::report::tree::outline::text_of;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_left, split_top};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::live::Run;
use crate::tui::message::Message;
use crate::tui::scene::Scene;

/// From this width an input of several lines stands beside its tree.
const SIDE_BY_SIDE: u16 = 76;

#[derive(Default)]
pub struct TreeTab {
    pub shape: Shape,
    /// `None` while the selection follows the step.
    chosen: Option<usize>,
    folded: FxHashSet<usize>,
    /// Only for the height of a page.
    page: Cursor,
}

impl TreeTab {
    fn selected(&self, shown: &Shown) -> usize {
        self.chosen
            .filter(|&node| node < shown.tree.nodes.len())
            .or(shown.lit())
            .unwrap_or(shown.tree.root)
    }
}

/// Gives the room that is left. The tree keeps at least two thirds of it.
fn draw_ties(canvas: &mut Canvas, area: Rect, run: &Run) -> Rect {
    let mut prose = Prose::default();
    for tie in &run.ties {
        prose.push(Tone::Dim, format!("Note: {tie}."));
    }
    let rows = prose
        .lines
        .iter()
        .map(|it| it.text.width() / usize::from(area.width).saturating_sub(8).max(1) + 1);
    let (top, rest) = split_top(
        area,
        rows.sum::<usize>()
            .min(usize::from(area.height).div_ceil(3)),
    );
    canvas.prose(split_left(top, 1).1, &prose);
    rest
}

impl Component for TreeTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(run) = scene.run() else { return };
        let Some(shown) = Shown::chosen(run, scene) else {
            return match run.shift_reduce() {
                Some(machine) => forest::draw(canvas, area, run, machine, scene.step()),
                None => canvas.message(area, "There is no tree, for the input is no sentence."),
            };
        };
        let area = draw_ties(canvas, area, run);
        let is_beside = source::line_count(run) > 1
            && area.width >= SIDE_BY_SIDE
            && self.shape == Shape::Outline;
        let (text, area) = if is_beside {
            let (tree, rest) = split_left(area, usize::from(area.width) / 2);
            (canvas.divide(rest), tree)
        } else {
            split_top(
                area,
                source::height(run, area).min(usize::from(area.height) / 3),
            )
        };
        let focus = text_of(shown.tree, shown.links, self.selected(&shown));
        Source {
            run,
            focus,
            highlight: Highlight::Selected,
        }
        .draw(canvas, text);

        self.page.window(0, area.height);

        let outline = shown.outline(|node| self.folded.contains(&node));
        Drawing {
            shown: &shown,
            outline,
            centre: self.selected(&shown),
            selection: scene.selection(true),
        }
        .draw(canvas, area, self.shape);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let shape = if self.shape == Shape::Outline {
            "top-down"
        } else {
            "outline"
        };
        let mut offers = Vec::from_iter(
            scene
                .run()
                .filter(|run| run.trees.len() > 1)
                .map(|_| Offer::Action(Action::NextTree, "next tree")),
        );
        offers.extend(Offer::all(&[
            (Action::Activate, "fold"),
            (Action::TreeShape, shape),
            (
                Action::TreeRules,
                if scene.bottom_up().is_some() {
                    "forest or tree"
                } else {
                    "other rules"
                },
            ),
        ]));
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        match action {
            Action::TreeShape => {
                self.shape = if self.shape == Shape::Outline {
                    Shape::TopDown
                } else {
                    Shape::Outline
                }
            }
            Action::Activate => {
                let shown = Shown::chosen(scene.run()?, scene)?;
                let node = *self.chosen.insert(self.selected(&shown));
                if !self.folded.remove(&node) && !shown.tree.nodes[node].children().is_empty() {
                    self.folded.insert(node);
                }
            }
            _ => return None,
        }
        Some(Request::Nothing)
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        let shown = Shown::chosen(scene.run()?, scene)?;
        let node = shown
            .outline(|node| self.folded.contains(&node))
            .moved(self.selected(&shown), self.page.rows_of(motion));
        self.chosen = Some(node);
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        if let Target::Row(node) = target {
            self.chosen = Some(node);
        }
        None
    }

    fn hear(&mut self, message: &Message, _: &Scene) -> Response {
        match message {
            Message::Stepped => self.chosen = None,
            Message::Parsed { .. } | Message::TreeChosen => {
                (self.chosen, self.folded) = Default::default();
            }
            _ => {}
        }
        None
    }
}
