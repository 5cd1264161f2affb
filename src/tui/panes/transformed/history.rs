//! The earlier and later plans of rewrites, for undo and redo.

use crate::engine::transform::{Rewrite, is_automatic};
use crate::tui::action::Action;
use crate::tui::component::Request;
use crate::tui::live::Change;
use crate::tui::scene::Scene;

#[derive(Default)]
pub struct History {
    earlier: Vec<Vec<Rewrite>>,
    later: Vec<Vec<Rewrite>>,
}

/// A plan that came from a session has no history, but its rewrites can still come off one by one.
fn shortened(plan: &[Rewrite]) -> Option<&[Rewrite]> {
    plan.split_last()
        .filter(|_| !is_automatic(plan))
        .map(|it| it.1)
}

impl History {
    pub fn go_on(&mut self, plan: Vec<Rewrite>, scene: &Scene) -> Request {
        if plan != scene.session.rewrites {
            self.earlier.push(scene.session.rewrites.clone());
            self.later.clear();
        }
        Change::Plan(plan).into()
    }

    /// After the rewrites that still apply.
    pub fn add(&mut self, rewrite: Rewrite, scene: &Scene) -> Request {
        let failure = scene
            .live
            .rewriting
            .as_ref()
            .and_then(|it| it.transformed.failure.as_ref());
        let kept = scene
            .session
            .rewrites
            .iter()
            .take(failure.map_or(usize::MAX, |it| it.0));
        self.go_on(kept.cloned().chain([rewrite]).collect(), scene)
    }

    pub fn travel(&mut self, action: Action, scene: &Scene) -> Request {
        let present = &scene.session.rewrites;
        let (plan, other_way) = match action {
            Action::Undo => (
                self.earlier.pop().or(shortened(present).map(<[_]>::to_vec)),
                &mut self.later,
            ),
            _ => (self.later.pop(), &mut self.earlier),
        };

        other_way.push(present.clone());
        plan.map_or(Request::Nothing, |plan| Change::Plan(plan).into())
    }

    pub fn obstacle(&self, action: Action, plan: &[Rewrite]) -> Option<String> {
        let is_at_end = match action {
            Action::Undo => self.earlier.is_empty() && shortened(plan).is_none(),
            _ => self.later.is_empty(),
        };
        is_at_end.then(|| {
            format!(
                "No rewrite to {}; edits are undone in the Grammar pane.",
                action.entry().name
            )
        })
    }
}
