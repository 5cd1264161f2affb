//! The Parser pane. It draws steps and trees, and knows nothing of the machine that made them.

mod cyk;
mod derivation;
mod errors;
mod field;
mod folders;
mod forest;
mod inputs;
mod machines;
mod player;
mod predictive;
mod recovery;
mod shift_reduce;
mod shown;
mod source;
mod stepping;
mod steps;
mod summary;
mod tokens;
mod trace;
mod tree;
mod walk;

use std::time::Instant;

use crossterm::event::KeyEvent;
use derivation::DerivationTab;
use errors::ErrorsTab;
use field::InputField;
use inputs::InputsTab;
use player::Player;
use ratatui::layout::{Position, Rect};
use steps::StepsTab;
use tokens::TokensTab;
use tree::TreeTab;

use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target};
use crate::tui::component::{Component, Offer, Pane, Request, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::view::{Choice, PaneId};
use crate::workbench::Side;

/// Before there is an input.
const WAITING: Room = Room {
    columns: 56,
    rows: 14,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Steps,
    Tree,
    Derivation,
    Tokens,
    Errors,
    Inputs,
}

impl Choice for Tab {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Steps, "Steps"),
        (Self::Tree, "Tree"),
        (Self::Derivation, "Derivation"),
        (Self::Tokens, "Tokens"),
        (Self::Errors, "Errors"),
        (Self::Inputs, "Inputs"),
    ];
}

#[derive(Default)]
pub struct ParserPane {
    room: Room,
    tab: Tab,
    /// The tab that is of least use with this grammar. Only the palette leads to it.
    unlisted: Option<Tab>,
    was_lexer: bool,
    field: InputField,
    player: Player,
    steps: StepsTab,
    tree: TreeTab,
    derivation: DerivationTab,
    tokens: TokensTab,
    errors: ErrorsTab,
    inputs: InputsTab,
}

impl ParserPane {
    pub fn new(session: &Session) -> Self {
        Self {
            tab: Tab::named(&session.view.parser_tab).unwrap_or_default(),
            field: InputField::new(session),
            ..Self::default()
        }
    }

    fn tabs(&self) -> [&dyn Component; Tab::ALL.len()] {
        [
            &self.steps,
            &self.tree,
            &self.derivation,
            &self.tokens,
            &self.errors,
            &self.inputs,
        ]
    }

    fn tabs_mut(&mut self) -> [&mut dyn Component; Tab::ALL.len()] {
        [
            &mut self.steps,
            &mut self.tree,
            &mut self.derivation,
            &mut self.tokens,
            &mut self.errors,
            &mut self.inputs,
        ]
    }

    fn current(&mut self) -> &mut dyn Component {
        let index = self.tab.index();
        self.tabs_mut()[index]
    }

    /// Whether the tab has nothing to show until there is an input.
    fn awaits_input(&self, scene: &Scene) -> bool {
        self.tab != Tab::Inputs && scene.run().is_none()
    }

    /// Goes to a tab that shows the tree, unless this one does.
    fn choose_tree(&mut self, rules: Side, index: usize) -> Request {
        if self.tab != Tab::Derivation {
            self.tab = Tab::Tree;
        }
        Change::Tree(rules, index).into()
    }
}

impl Component for ParserPane {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let inner = summary::frame(canvas, scene).draw_with_some_tabs(
            canvas,
            area,
            scene,
            self.tab,
            self.unlisted,
        );
        let inner = self.field.draw(canvas, inner, scene);
        (self.steps.is_under_field, self.steps.shape) = (self.field.is_open, self.tree.shape);

        if self.awaits_input(scene) {
            summary::draw_waiting(canvas, inner, self.field.is_open, scene);
        } else {
            self.current().draw(canvas, inner, scene);
        }
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        if self.field.is_open {
            return self.field.offers(scene);
        }

        let mut offers = if self.awaits_input(scene) && scene.is_in_own_rules() {
            Offer::all(&[
                (Action::EditInput, "input"),
                (Action::AddFolder, "folder"),
                (Action::LoadInput, "file"),
            ])
        } else if self.awaits_input(scene) {
            Offer::all(&[
                (Action::EditInput, "input"),
                (Action::Sentences, "sentences"),
                (Action::LoadInput, "from file"),
            ])
        } else if self.player.is_playing() {
            Offer::all(&[
                (Action::Play, "pause"),
                (Action::Faster, "faster"),
                (Action::Slower, "slower"),
            ])
        } else {
            self.tabs()[self.tab.index()].offers(scene)
        };
        offers.push(Offer::Action(Action::NextTab, "next tab"));
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let controls = &scene.live.controls;
        match action {
            Action::Activate if self.awaits_input(scene) => return Some(Action::EditInput.into()),
            Action::Activate => return self.current().act(action, scene),
            Action::Skipped => {
                self.tab = Tab::Tokens;
                return self.tokens.act(action, scene);
            }
            Action::TreeRules => {
                return Some(self.choose_tree(controls.tree_rules.other(), controls.tree_index));
            }
            Action::NextTree => {
                return Some(self.choose_tree(Side::Original, controls.tree_index + 1));
            }
            Action::NextProblem if scene.has_focus => {
                // A conflict can stop the steps short of the error.
                let step = stepping::next_error(scene.run()?, scene.step());
                (self.tab, self.field.is_open) = (
                    if step.is_some() {
                        Tab::Steps
                    } else {
                        Tab::Errors
                    },
                    false,
                );
                return Some(step.map_or(Request::Nothing, |step| Change::Step(step).into()));
            }
            Action::TreeShape if !matches!(self.tab, Tab::Steps | Tab::Tree) => {
                self.tab = Tab::Tree;
            }
            Action::DeleteInput | Action::Expect if self.tab != Tab::Inputs => {
                self.inputs.select_input_in_use();
                if action == Action::Expect {
                    self.tab = Tab::Inputs;
                }
            }
            Action::EditInput => self.player.pause(),
            Action::Continue | Action::StepOver | Action::StepOut => {
                (self.tab, self.field.is_open) = (Tab::Steps, false);
            }
            _ => {}
        }

        self.field
            .act(action, scene)
            .or_else(|| self.player.act(action, scene))
            .or_else(|| self.tree.act(action, scene))
            .or_else(|| self.inputs.act(action, scene))
            .or_else(|| stepping::act(action, scene))
            .or_else(|| recovery::act(action, scene))
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        if let Some(obstacle) = self.field.obstacle(action, scene) {
            return Some(obstacle);
        }
        let is_on_tab = action == Action::Activate && scene.has_focus && !scene.live.is_parsing();
        if is_on_tab && scene.run().is_some() {
            return self.tabs()[self.tab.index()].obstacle(action, scene);
        }
        stepping::obstacle(action, scene)
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        self.current().go(motion, scene)
    }

    fn click(&mut self, target: Target, position: Position, scene: &Scene) -> Response {
        if target == Target::Text {
            self.field.point(position, false);
        }
        self.current().click(target, position, scene)
    }

    fn drag(&mut self, position: Position) {
        self.field.point(position, true);
    }

    fn is_typing(&self) -> bool {
        self.field.is_open
    }

    fn key(&mut self, event: KeyEvent, scene: &Scene) -> Response {
        self.field.key(event, scene)
    }

    fn paste(&mut self, text: &str, scene: &Scene) -> Response {
        Some(self.field.paste(text, scene))
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        for tab in self.tabs_mut() {
            tab.hear(message, scene);
        }

        match message {
            Message::FocusMoved => self.field.is_open = false,
            Message::InputChosen => self.field = InputField::new(scene.session),
            Message::StartedOver => self.player.pause(),
            // While the user works in another pane, its scroll stays where they put it.
            Message::Parsed { is_first } if scene.has_focus || *is_first => {
                return Some(Message::Stepped.into());
            }
            Message::ShowInputs => {
                self.tab = Tab::Inputs;
                return Some(Request::Focus(PaneId::Parser));
            }
            Message::ShowSteps | Message::ShowTree => {
                self.tab = if matches!(message, Message::ShowTree) {
                    Tab::Tree
                } else {
                    Tab::Steps
                };
                return Some(Request::Focus(PaneId::Parser));
            }
            _ => {}
        }
        None
    }

    fn keep_up(&mut self, scene: &Scene) {
        let document = scene.live.document.as_ref();
        self.unlisted = match document.filter(|it| it.is_of_real_language()) {
            _ if scene.is_in_own_rules() => Some(Tab::Derivation),
            Some(_) => None,
            None => Some(Tab::Tokens),
        };
        let is_lexer = document.is_some_and(|it| it.is_lexer_alone());
        if is_lexer && !self.was_lexer && self.tab == Tab::Steps {
            self.tab = Tab::Tokens;
        }
        self.was_lexer = is_lexer;
        self.current().keep_up(scene);
    }
}

impl Pane for ParserPane {
    fn store(&mut self, session: &mut Session) {
        session.view.parser_tab = self.tab.name().to_lowercase();
        self.field.store(session);
    }

    fn wants(&mut self, scene: &Scene) -> Room {
        // The layout must not follow each letter that is typed.
        if !self.field.is_open {
            self.room = scene
                .run()
                .map_or(WAITING, |run| self.steps.wants(run, scene));
        }
        self.room
    }

    fn views(&self) -> &'static [&'static str] {
        &[
            "Show the parse, step by step",
            "Show the parse tree",
            "Show the leftmost or rightmost derivation",
            "Show the tokens, and the rules that matched them",
            "Show the syntax errors and their repair",
            "Show the inputs and their verdicts",
        ]
    }

    fn change_tab(&mut self, to: &dyn Fn(isize) -> isize) {
        self.tab = self.tab.changed(to);
        // A move by one goes on past it, and a choice by name stays.
        if Some(self.tab) == self.unlisted {
            self.tab = self.tab.changed(to);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.player.next_step
    }

    fn tick(&mut self, now: Instant, scene: &Scene) -> Response {
        self.player.tick(now, scene)
    }
}
