//! The Steps tab: the list of steps, and the selected one as a diff.

use ratatui::layout::{Position, Rect};

use crate::engine::transform::{Step, is_automatic};
use crate::report::explain;
use crate::report::prose::Prose;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::component::{Component, Offer, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::dialogs::Reader;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

/// From this width the list stands beside the step.
const SIDE_BY_SIDE: u16 = 100;
const LIST_WIDTH: usize = 44;

#[derive(Default)]
pub struct StepsTab {
    cursor: Cursor,
}

fn steps<'a>(scene: &Scene<'a>) -> &'a [Step] {
    scene
        .live
        .rewriting
        .as_ref()
        .map_or(&[], |it| &it.transformed.steps)
}

/// The steps, and after them what the solver left.
fn entries(scene: &Scene) -> usize {
    steps(scene).len() + usize::from(!scene.live.obstacles.lines.is_empty())
}

impl StepsTab {
    fn prose(&self, scene: &Scene) -> Prose {
        steps(scene)
            .get(self.cursor.selected)
            .map_or_else(|| scene.live.obstacles.clone(), explain::step)
    }
}

impl Component for StepsTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let entries = entries(scene);
        if entries == 0 && is_automatic(&scene.session.rewrites) {
            return canvas.message(area, "The grammar needed no rewriting.");
        } else if entries == 0 {
            return canvas.message(
                area,
                format!(
                    "No steps yet. On the Rules tab, select a rule and press {}.",
                    scene.keys.name(Action::Activate)
                ),
            );
        }

        let (list, detail) = if area.width >= SIDE_BY_SIDE {
            split_left(area, LIST_WIDTH)
        } else {
            split_top(area, entries.min((usize::from(area.height) / 3).max(1)))
        };
        for (line, index) in self.cursor.window(entries, list.height).enumerate() {
            let title = steps(scene)
                .get(index)
                .map_or("   What is left, and why".into(), |step| {
                    format!("{:>2} {}", index + 1, step.title())
                });
            canvas.item(
                row(list, line),
                index,
                scene.selection(index == self.cursor.selected),
                vec![canvas.span(Role::Heading, title)],
            );
        }
        canvas.prose(split_left(detail, 1).1, &self.prose(scene));
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let has_next = self.cursor.selected.saturating_add(1) < entries(scene);
        let mut offers =
            Vec::from_iter(has_next.then_some(Offer::Action(Action::Down, "next step")));
        offers.extend((entries(scene) > 0).then_some(Offer::Action(Action::Activate, "read")));
        offers.extend([
            Offer::Action(Action::NextTab, "rules"),
            Offer::Action(Action::CopyToEditor, "copy to editor"),
        ]);
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        (action == Action::Activate && entries(scene) > 0).then(|| {
            let title = steps(scene)
                .get(self.cursor.selected)
                .map_or("What is left".into(), Step::title);
            Reader::new(title, self.prose(scene)).into()
        })
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        if let Target::Row(index) | Target::Step(index) = target {
            self.cursor.selected = index;
        }
        None
    }
}
