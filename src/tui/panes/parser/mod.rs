//! The Parser pane. It draws steps and trees, and knows nothing of the machine that made them.

mod derivation;
mod errors;
mod inputs;
mod steps;
mod tree;

use std::time::{Duration, Instant};

pub use inputs::failing_inputs;
use ratatui::layout::Rect;
use rustc_hash::FxHashSet;
pub use tree::Shown;

use super::{Context, text_field};
use crate::engine::parse::derivation::Order;
use crate::engine::words::{count, grouped};
use crate::report::prose::{Prose, Tone};
use crate::store::session::Input;
use crate::tui::action::Action;
use crate::tui::app::Choice;
use crate::tui::canvas::{Canvas, Target, split_left, split_top};
use crate::tui::cursor::Cursor;
use crate::tui::editor::Editor;
use crate::tui::live::Live;
use crate::tui::theme::Role;
use crate::workbench::Side;
use crate::workbench::parsing::Steering;

pub const STEPS_PER_SECOND: [u32; 7] = [1, 2, 4, 8, 15, 30, 60];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Steps,
    Tree,
    Derivation,
    Errors,
    Inputs,
}

impl Choice for Tab {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Steps, "Steps"),
        (Self::Tree, "Tree"),
        (Self::Derivation, "Derivation"),
        (Self::Errors, "Errors"),
        (Self::Inputs, "Inputs"),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Stepping,
    Typing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeShape {
    Outline,
    TopDown,
}

pub struct ParserPane {
    pub tab: Tab,
    pub mode: Mode,
    pub editor: Editor,
    /// It may lie past the end of the trace, which then stands for the end.
    pub step: usize,
    pub steering: Steering,
    pub next_play: Option<Instant>,
    /// An index into [`STEPS_PER_SECOND`].
    pub speed: usize,
    pub tree_rules: Side,
    pub tree_shape: TreeShape,
    /// Which tree of an ambiguous input.
    pub tree_index: usize,
    /// `None` while the selection follows the step.
    pub selected_node: Option<usize>,
    pub folded: FxHashSet<usize>,
    pub order: Order,
    /// For the tab in view, unless that is the steps or the tree.
    pub list: Cursor,
    /// The derivation or the repair, whichever the tab in view shows.
    tab_text: Option<Prose>,
}

impl Default for ParserPane {
    fn default() -> Self {
        Self {
            tab: Tab::Steps,
            mode: Mode::Stepping,
            editor: Editor::default(),
            step: 0,
            steering: Steering::Picks(Vec::new()),
            next_play: None,
            speed: 1,
            tree_rules: Side::Original,
            tree_shape: TreeShape::Outline,
            tree_index: 0,
            selected_node: None,
            folded: FxHashSet::default(),
            order: Order::Leftmost,
            list: Cursor::default(),
            tab_text: None,
        }
    }
}

impl ParserPane {
    pub fn start_over(&mut self) {
        (self.step, self.steering, self.next_play, self.tree_index) =
            (0, Steering::Picks(Vec::new()), None, 0);
    }

    /// Drops all that refers to the nodes of one tree.
    pub fn forget_trees(&mut self) {
        (self.selected_node, self.folded, self.tab_text) = Default::default();
    }

    pub fn play_interval(&self) -> Duration {
        Duration::from_secs(1) / STEPS_PER_SECOND[self.speed]
    }

    /// The keys of the input field that are not actions.
    pub fn typing_hints(&self) -> Vec<(&'static str, &'static str)> {
        match (self.mode, self.editor.lines().len()) {
            (Mode::Stepping, _) => Vec::new(),
            (Mode::Typing, 1) => vec![("Enter", "done"), ("^J", "new line")],
            (Mode::Typing, _) => vec![("Esc", "done")],
        }
    }

    pub fn hints(&self, live: &Live) -> Vec<(Action, &'static str)> {
        if self.mode == Mode::Typing {
            return vec![(Action::SelectAll, "select all"), (Action::Undo, "undo")];
        }
        let run = live.begun_run();
        let mut hints = match self.tab {
            _ if self.tab != Tab::Inputs && run.is_none() => vec![
                (Action::EditInput, "input"),
                (Action::Sentences, "sentences"),
                (Action::LoadInput, "from file"),
            ],
            Tab::Steps if self.next_play.is_some() => {
                vec![
                    (Action::Play, "pause"),
                    (Action::Faster, "faster"),
                    (Action::Slower, "slower"),
                ]
            }
            Tab::Steps if run.is_some_and(|run| run.is_choice(self.step)) => {
                vec![
                    (Action::Activate, "pick"),
                    (Action::PickForMe, "pick for me"),
                    (Action::Back, "back"),
                ]
            }
            Tab::Steps => vec![
                (Action::Step, "step"),
                (Action::Back, "back"),
                (Action::EditInput, "input"),
                (Action::RunToEnd, "finish"),
                (Action::Play, "play"),
                (Action::Activate, "why?"),
                (Action::AddInput, "new input"),
            ],
            Tab::Tree => {
                vec![
                    (Action::Activate, "fold"),
                    (
                        Action::TreeShape,
                        if self.tree_shape == TreeShape::Outline {
                            "top-down"
                        } else {
                            "outline"
                        },
                    ),
                    (Action::TreeRules, "other rules"),
                ]
            }
            Tab::Derivation => vec![
                (
                    Action::Activate,
                    if self.order == Order::Leftmost {
                        "rightmost"
                    } else {
                        "leftmost"
                    },
                ),
                (Action::TreeRules, "other rules"),
            ],
            Tab::Errors if run.is_some_and(|run| run.parsed.is_accepted()) => {
                vec![(Action::Recovery, "recovery mode")]
            }
            Tab::Errors => vec![
                (Action::Activate, "go to it"),
                (Action::Recovery, "recovery mode"),
                (Action::CompareRecovery, "compare"),
            ],
            Tab::Inputs => vec![
                (Action::AddInput, "add"),
                (Action::Expect, "should accept or reject"),
                (Action::RenameInput, "name"),
                (Action::DeleteInput, "delete"),
                (Action::LoadInput, "from file"),
            ],
        };
        let is_ambiguous = matches!(self.tab, Tab::Tree | Tab::Derivation)
            && run.is_some_and(|run| run.trees.len() > 1);
        hints.splice(..0, is_ambiguous.then_some((Action::NextTree, "next tree")));
        let has_errors = run.is_some_and(|run| !run.parsed.is_accepted());
        hints.splice(
            ..0,
            (has_errors && self.tab == Tab::Steps).then_some((Action::NextProblem, "go to error")),
        );
        hints.insert(
            hints.len().min(4),
            (Action::NextTab, self.tab.cycled(1).name()),
        );
        hints
    }

    fn invitation(&self, context: &Context) -> String {
        let (edit, list) = (
            context.press(Action::EditInput),
            context.keys.name(Action::Sentences),
        );
        match self.mode {
            Mode::Typing => "The parse follows as you type.".into(),
            Mode::Stepping => {
                format!("{edit} to type an input, or {list} to pick a sentence.")
            }
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, context: &Context) {
        let run = context.live.begun_run();
        let summary = run.map(|run| {
            format!(
                "step {} of {} ",
                grouped(run.clamp(self.step) + 1),
                grouped(run.last() + 1)
            )
        });
        let summary = summary
            .into_iter()
            .flat_map(|text| {
                [
                    canvas.span(Role::Border, "─ "),
                    canvas.span(Role::Text, text),
                ]
            })
            .collect();
        let name = &context.session.inputs[context.session.parser.input].name;
        let name = if name == Input::UNNAMED {
            " input: ".into()
        } else {
            format!(" input \"{name}\": ")
        };
        let mut footer = Vec::from_iter(run.map(|_| canvas.span(Role::Dim, name)));
        footer.extend(run.map(|run| match run.parsed.errors.len() {
            0 => canvas.span(Role::Good, "accepted "),
            errors => canvas.span(
                Role::Error,
                format!("rejected, {} ", count(errors, "error")),
            ),
        }));
        let mut inner = context.tabbed_frame(canvas, area, summary, self.tab, footer);
        if self.mode == Mode::Typing {
            let field;
            (field, inner) = split_top(
                inner,
                self.editor
                    .lines()
                    .len()
                    .min(usize::from(inner.height).saturating_sub(2))
                    .max(1),
            );
            let (label, field) = split_left(field, 8);
            canvas.text(label, Role::Key, " input>");
            canvas.targets.push((field, Target::Text));
            text_field::plain(canvas, field, &mut self.editor, "type a sentence");
        }
        match (self.tab, run, &context.live.parse_failure) {
            (Tab::Inputs, ..) => inputs::draw(self, canvas, inner, context),
            (_, None, Some(failure)) => {
                canvas.prose(
                    split_left(inner, 1).1,
                    &Prose::line(Tone::Bad, format!("! {failure}")),
                );
            }
            (_, None, None) if context.live.run.is_some() => {
                canvas.message(inner, self.invitation(context));
            }
            (_, None, None) => {
                context.nothing_yet(canvas, inner, "an input can be parsed here, step by step");
            }
            (Tab::Steps, Some(run), _) => steps::draw(self, canvas, inner, context, run),
            (Tab::Tree, Some(run), _) => tree::draw(self, canvas, inner, context, run),
            (Tab::Derivation, Some(run), _) => {
                let prose = self.tab_text.take().unwrap_or_else(|| self.derive(run));
                canvas.scrolled(split_left(inner, 1).1, &prose, &mut self.list, 0);
                self.tab_text = Some(prose);
            }
            (Tab::Errors, Some(run), _) => self.draw_errors(canvas, inner, context, run),
        }
    }
}
