//! The Derivation tab.

use ratatui::layout::Rect;

use super::shown::Shown;
use crate::engine::parse::derivation::Order;
use crate::report::prose::{Prose, Tone};
use crate::report::tree;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, split_left};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::live::Run;
use crate::tui::message::Message;
use crate::tui::scene::Scene;

/// A derivation is quadratic in the size of its tree, so the screen shows only a small one.
const MOST_NODES: usize = 1500;

pub struct DerivationTab {
    order: Order,
    cursor: Cursor,
    text: Option<Prose>,
}

impl Default for DerivationTab {
    fn default() -> Self {
        Self {
            order: Order::Leftmost,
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
    let shown = Shown::chosen(run, scene);
    if shown.tree.nodes.len() > MOST_NODES {
        return Prose::line(
            Tone::Dim,
            "The derivation is too long to show here; `foresee parse --derivation` prints it.",
        );
    }
    if shown.is_growing && !run.reaches_end() {
        return Prose::line(
            Tone::Dim,
            "There is no derivation, for the parse does not reach the end of the input.",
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

impl Component for DerivationTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(run) = scene.run() else { return };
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
        offers.extend(Offer::all(&[
            (Action::Activate, other(self.order).name()),
            (Action::TreeRules, "other rules"),
        ]));
        offers
    }

    fn act(&mut self, action: Action, _: &Scene) -> Response {
        (action == Action::Activate).then(|| {
            (self.order, self.text) = (other(self.order), None);
            Request::Nothing
        })
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        None
    }

    fn hear(&mut self, message: &Message, _: &Scene) -> Response {
        if let Message::Parsed { .. } | Message::TreeChosen = message {
            self.text = None;
        }
        None
    }
}
