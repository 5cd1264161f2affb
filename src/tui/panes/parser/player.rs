//! Plays the parse, a step at a time.

use std::time::{Duration, Instant};

use crate::tui::action::Action;
use crate::tui::component::{Request, Response};
use crate::tui::live::Change;
use crate::tui::scene::Scene;

const STEPS_PER_SECOND: [u32; 7] = [1, 2, 4, 8, 15, 30, 60];

pub struct Player {
    pub next_step: Option<Instant>,
    /// An index into [`STEPS_PER_SECOND`].
    speed: usize,
}

impl Default for Player {
    fn default() -> Self {
        Self {
            next_step: None,
            speed: 1,
        }
    }
}

impl Player {
    pub fn is_playing(&self) -> bool {
        self.next_step.is_some()
    }

    pub fn pause(&mut self) {
        self.next_step = None;
    }

    fn interval(&self) -> Duration {
        Duration::from_secs(1) / STEPS_PER_SECOND[self.speed]
    }

    pub fn act(&mut self, action: Action, scene: &Scene) -> Response {
        match action {
            Action::Play | Action::Cancel if self.is_playing() => {
                self.pause();
                Some(Request::Nothing)
            }
            Action::Play => {
                self.next_step = Some(Instant::now() + self.interval());
                let is_at_end = scene.step() == scene.run()?.last();
                Some(Change::Step(if is_at_end { 0 } else { scene.step() }).into())
            }
            Action::Faster | Action::Slower => {
                let by = if action == Action::Faster { 1 } else { -1 };
                self.speed = self
                    .speed
                    .saturating_add_signed(by)
                    .min(STEPS_PER_SECOND.len() - 1);
                Some(Request::inform(format!(
                    "Steps a second: {}",
                    STEPS_PER_SECOND[self.speed]
                )))
            }
            _ => None,
        }
    }

    pub fn tick(&mut self, now: Instant, scene: &Scene) -> Response {
        self.next_step.take_if(|due| *due <= now)?;
        let last = scene.run().map_or(0, |run| run.last());
        let step = last.min(scene.step().saturating_add(1));

        self.next_step = (step < last).then(|| now + self.interval());
        Some(Change::Step(step).into())
    }
}
