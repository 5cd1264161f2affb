//! A rewriting task. The student edits the grammar, and it is judged after every change.

use ratatui::layout::Rect;

use super::words::next_help;
use crate::engine::budget::Monitor;
use crate::engine::notation::Style;
use crate::engine::practice::Goal;
use crate::report::prose::{Prose, Tone};
use crate::report::{explain, practice};
use crate::store::practice::{Attempt, Help};
use crate::store::session::GrammarText;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, split_left};
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::derived::Seen;
use crate::tui::dialogs::Reader;
use crate::tui::jobs::Job;
use crate::tui::live::Change;
use crate::tui::scene::Scene;
use crate::tui::view::PaneId;
use crate::workbench::Document;
use crate::workbench::worksheet::Topic;

const MOST_LINES: usize = 60;

#[derive(Default)]
pub struct RewritingTask {
    seen: Seen<Goal>,
    job: Job<Prose>,
    judgement: Prose,
    cursor: Cursor,
}

/// The goal, and the grammar that the student started from.
fn task(scene: &Scene) -> Option<(Goal, GrammarText)> {
    let practice = scene.practice()?;
    let Topic::Rewrite(goal) = practice.topic() else {
        return None;
    };
    let text = practice
        .task
        .clone()
        .unwrap_or_else(|| scene.session.grammar.text.clone());
    Some((
        goal,
        GrammarText {
            text,
            ..scene.session.grammar.clone()
        },
    ))
}

fn help_given(scene: &Scene) -> Help {
    let attempt = scene.practice().and_then(|it| it.attempt(&it.topic));
    attempt.map_or(Help::None, |it| it.help)
}

fn judge(
    goal: Goal,
    task: &GrammarText,
    attempt: &Document,
    is_untouched: bool,
    monitor: &Monitor,
) -> Prose {
    let Ok(task) = task.read() else {
        return Prose::line(
            Tone::Bad,
            "The grammar that this task started from cannot be read.",
        );
    };
    let (before, after) = (&task.original, &attempt.original);
    let judgement = before.judge(goal, after, monitor);
    if is_untouched && judgement.is_right() != Some(true) {
        let mut prose = Prose::line(
            Tone::Heading,
            format!("{}, and keep its sentences.", goal.task()),
        );
        prose.push(Tone::Dim, "Edit it in the Grammar pane. It is judged as you type, and any grammar that does the job is right.");
        return prose;
    }

    let mut prose = practice::judgement(&before.grammar, &after.grammar, &judgement);
    prose.heading("You started from");
    prose.figure(
        before
            .write(Style::Bnf)
            .lines()
            .take(MOST_LINES)
            .map(Into::into),
    );
    prose
}

/// The steps by name, then the first of them worked, and then all.
fn help(goal: Goal, task: &GrammarText, help: Help, monitor: &Monitor) -> Request {
    let Ok(document) = task.read() else {
        return Request::Nothing;
    };
    let solution = document.model_solution(&task.text, goal, monitor);
    let Some(first) = solution.steps.first() else {
        return Request::inform("None of foresee's rewrites gets further with this grammar.");
    };

    let mut prose = Prose::default();
    match help {
        Help::None | Help::Hint => {
            prose.plain(format!("One way begins so. {}.", first.title()));
            prose.figure(
                first
                    .before
                    .iter()
                    .take(MOST_LINES)
                    .map(|rule| format!("  {rule}")),
            );
        }
        Help::Reason => prose = explain::step(first),
        Help::Value => {
            prose.figure(
                solution
                    .analysis
                    .write(solution.style)
                    .lines()
                    .map(Into::into),
            );
            prose.gap();
            prose.append(explain::steps(&solution.steps));
        }
    }
    let title = ["Hint", "Hint", "The first step", "One solution"][help as usize];
    let reader = Reader::new(title, prose);
    if help == Help::Value {
        reader.into()
    } else {
        reader.on_enter(next_help(help), Action::GiveHelp).into()
    }
}

impl Component for RewritingTask {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        if scene.live.reading.has_errors {
            return canvas.message(
                area,
                "The text has an error. It is judged again once that is mended.",
            );
        }
        canvas.scrolled(split_left(area, 1).1, &self.judgement, &mut self.cursor, 0);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        Offer::all(&[
            (Action::NextPane, "edit"),
            (Action::GiveHelp, next_help(help_given(scene))),
        ])
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let (goal, task) = task(scene).filter(|_| action == Action::GiveHelp)?;
        let attempt = Attempt {
            question: Topic::Rewrite(goal).name(),
            help: help_given(scene).more(),
            ..Attempt::default()
        };
        let grade = attempt.help;
        let helping = Request::work("Thinking", move |monitor| help(goal, &task, grade, monitor));
        Some(
            Request::from(Change::Answer(attempt))
                .then(Request::Focus(PaneId::Grammar))
                .then(helping),
        )
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.cursor.go(motion);
        None
    }

    fn keep_up(&mut self, scene: &Scene) {
        if let Some(attempt) = scene.live.document.clone()
            && let Some(Topic::Rewrite(goal)) = scene.practice().map(|it| it.topic())
            && self.seen.is_new(&attempt.original, goal)
            && let Some((_, task)) = task(scene)
        {
            let is_untouched = task.text == scene.session.grammar.text;
            self.job.start(scene.workers, move |monitor| {
                judge(goal, &task, &attempt, is_untouched, monitor)
            });
        }
        if let Some(judgement) = self.job.poll(scene.workers) {
            self.judgement = judgement;
        }
    }
}
