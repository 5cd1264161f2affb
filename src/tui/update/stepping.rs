//! Moving through a parse, and picking at its conflicts.

use std::time::Instant;

use crate::engine::grammar::{NontermId, ProdId, Rules};
use crate::engine::parse::machine::Action as Move;
use crate::engine::words::grouped;
use crate::tui::App;
use crate::tui::app::{Choice, Pane};
use crate::tui::dialogs::{Item, Picker, Prompt};
use crate::tui::jobs::Slot;
use crate::tui::live::Stage;
use crate::tui::panes::analysis::{self, diagrams};
use crate::tui::panes::parser::{Mode, STEPS_PER_SECOND, Tab};
use crate::workbench::Side;
use crate::workbench::parsing::Steering;

impl App {
    /// Whether the parse on screen is about to be replaced. Keys pressed meanwhile count for the new one.
    fn is_parsing(&self) -> bool {
        self.live.is_outdated()
            || self.is_catching_up()
            || self.jobs.progress(Slot::Parse).is_some()
    }

    pub(super) fn go_to_step(&mut self, step: usize) {
        self.parser.step = step;
        self.parser.selected_node = None;
        self.follow_step();
    }

    pub(super) fn step_by(&mut self, steps: isize) {
        let run = self.live.run.as_ref().filter(|_| !self.is_parsing());
        let clamp = |step| run.map_or(step, |run| run.clamp(step));
        self.go_to_step(clamp(clamp(self.parser.step).saturating_add_signed(steps)));
    }

    pub(super) fn step_forward(&mut self) {
        match &self.live.run {
            Some(run)
                if !self.is_parsing() && run.step(self.parser.step).action == Move::Choose =>
            {
                self.ask_for_pick();
            }
            _ => self.step_by(1),
        }
    }

    /// Brings the step's cell, diagram and production into view.
    pub(in crate::tui) fn follow_step(&mut self) {
        let (Some(run), step) = (self.live.begun_run(), self.parser.step) else {
            return;
        };

        if self.analysis.tab == analysis::Tab::Diagrams {
            if let Some((id, place)) = diagrams::parser_state(run, step) {
                let path = place.and_then(|place| {
                    run.analysis
                        .grammar
                        .alternatives(id)
                        .iter()
                        .position(|&it| it == place.0)
                });
                (self.analysis.rows.selected, self.analysis.line.selected) =
                    (id.index(), path.unwrap_or(0).saturating_sub(3));
            }
        } else if let Some((row, column)) = run.cell(step) {
            self.analysis.rows.selected = row.index();
            self.analysis.places[analysis::Tab::Table.index()].selected = run
                .analysis
                .columns()
                .iter()
                .position(|&it| it == column)
                .unwrap_or(0);
        }
        match run.production(step) {
            Some(id) if self.side == Side::Transformed => self.transformed.reveal = Some(id),
            Some(id)
                if self.focus == Pane::Parser
                    && !self.live.is_stale()
                    && !self.is_catching_up() =>
            {
                let start = run.analysis.grammar[id].span.map(|span| {
                    self.live
                        .reading
                        .stretch(&self.session.grammar.text, span)
                        .0
                });
                if let Some(start) = start {
                    self.editor.move_to(start, false);
                }
            }
            _ => {}
        }
    }

    pub(super) fn toggle_play(&mut self) {
        if self.parser.next_play.take().is_none() {
            if self
                .live
                .run
                .as_ref()
                .is_some_and(|run| self.parser.step >= run.last())
            {
                self.go_to_step(0);
            }
            self.parser.next_play = Some(Instant::now() + self.parser.play_interval());
        }
    }

    pub(super) fn change_speed(&mut self, by: isize) {
        self.parser.speed = self
            .parser
            .speed
            .saturating_add_signed(by)
            .min(STEPS_PER_SECOND.len() - 1);
        self.inform(format!(
            "Steps a second: {}",
            STEPS_PER_SECOND[self.parser.speed]
        ));
    }

    /// True if it made a step.
    pub(in crate::tui) fn play(&mut self, now: Instant) -> bool {
        if self.parser.next_play.take_if(|due| *due <= now).is_none() {
            return false;
        }
        self.step_by(1);
        self.saving.note_change();
        let goes_on = self
            .live
            .run
            .as_ref()
            .is_some_and(|run| self.parser.step < run.last());
        self.parser.next_play = goes_on.then(|| now + self.parser.play_interval());
        true
    }

    pub(super) fn run_to_rule(&mut self) {
        let Some(run) = self.live.run.clone() else {
            return;
        };
        let (grammar, current) = (&run.analysis.grammar, run.clamp(self.parser.step));
        let mut next_uses = vec![None; grammar.nonterminal_count()];
        for (index, id) in
            (current + 1..=run.last()).filter_map(|index| Some((index, run.production(index)?)))
        {
            next_uses[grammar[id].head.index()].get_or_insert(index);
        }
        let item = |id: NontermId| {
            let step = next_uses[id.index()]?;
            Some(
                Item::new(grammar.label(id), move |app| app.go_to_step(step))
                    .detail(format!("step {}", grouped(step + 1))),
            )
        };
        match grammar
            .nonterminal_ids()
            .filter_map(item)
            .collect::<Vec<_>>()
        {
            items if items.is_empty() => self.inform("No rule is used after this step."),
            items => self.show(Picker::new("Run to the next use of", items)),
        }
    }

    pub(super) fn next_error(&mut self) {
        let Some(run) = self.live.begun_run().cloned() else {
            return self.next_problem();
        };
        let (current, steps) = (run.clamp(self.parser.step), 0..=run.last());
        let errors = steps
            .filter(|&index| matches!(run.step(index).action, Move::Error(_) | Move::Stray(_)));
        match errors.min_by_key(|&index| (index <= current, index)) {
            Some(index) => {
                (self.parser.tab, self.parser.mode) = (Tab::Steps, Mode::Stepping);
                self.go_to_step(index);
            }
            // A conflict stops the steps short of the error.
            None if !run.parsed.is_accepted() => self.parser.tab = Tab::Errors,
            None => self.inform("The input has no errors."),
        }
    }

    pub(super) fn ask_for_step(&mut self) {
        self.show(Prompt::go_to("step", App::go_to_step));
    }

    pub(super) fn ask_for_pick(&mut self) {
        let Some(run) = self.live.run.clone() else {
            return;
        };
        let (step, grammar) = (run.clamp(self.parser.step), &run.analysis.grammar);
        let Some((row, column)) = run.cell(step) else {
            return;
        };
        let earlier: Vec<_> = run
            .picks()
            .into_iter()
            .take(run.trace.picks.partition_point(|&it| it < step))
            .collect();
        let item = |id: ProdId| {
            let picks = [&earlier[..], &[id]].concat();
            Item::new(grammar.show_production(id), move |app| {
                (app.parser.steering, app.parser.step) = (Steering::Picks(picks.clone()), step);
                app.outdate(Stage::Parse);
            })
        };
        let mut items: Vec<_> = run
            .analysis
            .predictor()
            .options(row, column)
            .map(item)
            .collect();
        items.push(Item::new(
            "Pick for me, here and at every other conflict",
            App::pick_automatically,
        ));
        let question = format!(
            "With {} on top and {} next, the table allows each of these.",
            grammar.label(row),
            grammar.mention(column)
        );
        self.show(Picker::question("Pick a production", question, items));
    }

    pub(super) fn pick_automatically(&mut self) {
        match &self.live.run {
            Some(run) if run.analysis.is_predictive() => {
                self.inform("This grammar leaves nothing to pick.");
            }
            _ => {
                self.parser.step = self
                    .live
                    .run
                    .as_ref()
                    .map_or(0, |run| run.clamp(self.parser.step));
                self.parser.steering = Steering::Automatic;
                self.outdate(Stage::Parse);
                self.inform(
                    "The picks now follow a tree of the input, found by looking at all of it.",
                );
            }
        }
    }
}
