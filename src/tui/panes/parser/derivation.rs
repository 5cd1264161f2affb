//! The Derivation tab.

use ratatui::layout::{Position, Rect};

use super::shift_reduce;
use super::shown::Shown;
use crate::engine::parse::derivation::Order;
use crate::report::prose::{Prose, Tone};
use crate::report::tree;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_left};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::live::{Change, Run};
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::workbench::parsing::LrSteps;

/// A derivation is quadratic in the size of its tree, so the screen shows only a small one.
const MOST_NODES: usize = 1500;

pub struct DerivationTab {
    order: Order,
    /// For an LR parser: the whole derivation is shown, in place of its reductions.
    is_forwards: bool,
    cursor: Cursor,
    text: Option<Prose>,
}

impl Default for DerivationTab {
    fn default() -> Self {
        Self {
            order: Order::Leftmost,
            is_forwards: false,
            cursor: Cursor::default(),
            text: None,
        }
    }
}

fn other(order: Order) -> Order {
    if order == Order::Leftmost {
        Order::Rightmost
    } else {
        Order::Leftmost
    }
}

fn derive(run: &Run, order: Order, scene: &Scene) -> Prose {
    let Some(shown) =
        Shown::chosen(run, scene).filter(|it| !it.is_growing || run.steps.reaches_end())
    else {
        return Prose::line(
            Tone::Dim,
            "There is no derivation, for the parse does not reach the end of the input.",
        );
    };
    if shown.tree.nodes.len() > MOST_NODES {
        return Prose::line(
            Tone::Dim,
            "The derivation is too long to show here; `foresee parse --derivation` prints it.",
        );
    }

    let name = if order == Order::Leftmost {
        "Leftmost"
    } else {
        "Rightmost"
    };
    let mut prose = Prose::line(
        Tone::Dim,
        format!("{name} derivation, from the tree {}", shown.caption),
    );
    for line in tree::derivation(shown.tree, shown.grammar, order) {
        prose.plain(line);
    }
    prose
}

impl DerivationTab {
    fn reductions<'a>(&self, scene: &Scene<'a>) -> Option<&'a LrSteps> {
        scene.run()?.shift_reduce().filter(|_| !self.is_forwards)
    }

    /// What Enter leads to: an LR parser's reductions come between the two orders.
    fn next(&self, scene: &Scene) -> (bool, Order) {
        let has_reductions = scene.run().is_some_and(|run| run.shift_reduce().is_some());
        match self.order {
            _ if self.reductions(scene).is_some() => (true, Order::Rightmost),
            Order::Leftmost if has_reductions => (false, Order::Leftmost),
            order => (self.is_forwards, other(order)),
        }
    }
}

impl Component for DerivationTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(run) = scene.run() else { return };
        if let Some(machine) = self.reductions(scene) {
            return shift_reduce::draw_derivation(canvas, area, run, machine, scene.step());
        }
        let text = self
            .text
            .get_or_insert_with(|| derive(run, self.order, scene));
        canvas.scrolled(split_left(area, 1).1, text, &mut self.cursor, 0);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let mut offers = Vec::from_iter(
            scene
                .run()
                .filter(|run| run.trees.len() > 1)
                .map(|_| Offer::Action(Action::NextTree, "next tree")),
        );
        let (is_forwards, order) = self.next(scene);
        let is_bottom_up = scene.bottom_up().is_some();
        offers.extend(Offer::those_that_hold(&[
            (self.reductions(scene).is_some(), Action::Step, "step"),
            (
                true,
                Action::Activate,
                if self.reductions(scene).is_some() {
                    "forwards"
                } else if is_bottom_up && !is_forwards {
                    "in reverse"
                } else {
                    order.name()
                },
            ),
            (!is_bottom_up, Action::TreeRules, "other rules"),
        ]));
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        (action == Action::Activate).then(|| {
            ((self.is_forwards, self.order), self.text) = (self.next(scene), None);
            Request::Nothing
        })
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        let Some(machine) = self.reductions(scene) else {
            self.cursor.go(motion);
            return None;
        };
        let form = shift_reduce::form_at(machine, scene.step())
            .saturating_add_signed(self.cursor.rows_of(motion));
        let step = machine.forms.get(form).or(machine.forms.last())?;
        Some(Change::Step(*step as usize).into())
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        let Target::Step(step) = target else {
            return None;
        };
        Some(Change::Step(step).into())
    }

    fn hear(&mut self, message: &Message, _: &Scene) -> Response {
        if let Message::Parsed { .. } | Message::TreeChosen = message {
            self.text = None;
        }
        None
    }
}
