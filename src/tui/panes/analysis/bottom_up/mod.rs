//! The Analysis pane of the LR methods: the states, the table, and its conflicts.

mod cells;
mod conflicts;
mod items;
mod settling;
mod spot;
mod states;
mod table;

use conflicts::ConflictsTab;
use ratatui::layout::{Position, Rect};
use states::StatesTab;
use table::TableTab;

use super::method_title;
use crate::engine::lr::{CellId, StateId};
use crate::engine::words::count;
use crate::report::lr::verdict;
use crate::report::prose::{Prose, Tone};
use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_left};
use crate::tui::component::{Component, Offer, Pane, Request, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::dialogs::Prompt;
use crate::tui::message::Message;
use crate::tui::panes::frame::{Frame, nothing_yet};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::{Choice, PaneId};
use crate::workbench::bottom_up::BottomUp;

/// A conflict with its examples.
const PROSE: Room = Room {
    columns: 76,
    rows: 20,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tab {
    States,
    #[default]
    Table,
    Conflicts,
}

impl Choice for Tab {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::States, "States"),
        (Self::Table, "Table"),
        (Self::Conflicts, "Conflicts"),
    ];
}

/// What the tabs tell each other through their pane.
trait StateTab: Component {
    /// The selected state, which stays selected from tab to tab.
    fn state(&self, lr: &BottomUp) -> Option<StateId>;

    fn select(&mut self, _: StateId) {}

    fn select_cell(&mut self, _: &BottomUp, (state, _): CellId) {
        self.select(state);
    }

    /// Where the selection's transition leads.
    fn target(&self, _: &BottomUp) -> Option<StateId> {
        None
    }

    /// The selected cell, if it is contested.
    fn contested(&self, lr: &BottomUp) -> Option<CellId>;
}

#[derive(Default)]
pub struct BottomUpPane {
    /// `None` until the first table is there, which opens on its conflicts if it has any.
    tab: Option<Tab>,
    states: StatesTab,
    table: TableTab,
    conflicts: ConflictsTab,
    /// The states that transitions were followed from.
    trail: Vec<StateId>,
    /// The tab that was just left, until the new one has taken over its state.
    left_tab: Option<Tab>,
}

impl BottomUpPane {
    pub fn new(session: &Session) -> Self {
        Self {
            tab: Tab::named(&session.view.bottom_up_tab),
            ..Self::default()
        }
    }

    fn tab(&self) -> Tab {
        self.tab.unwrap_or_default()
    }

    fn get(&self, tab: Tab) -> &dyn StateTab {
        match tab {
            Tab::States => &self.states,
            Tab::Table => &self.table,
            Tab::Conflicts => &self.conflicts,
        }
    }

    /// The tab in view, which first takes over the state from the one before it.
    fn current(&mut self, scene: &Scene) -> &mut dyn StateTab {
        let handed = self.left_tab.take().zip(scene.bottom_up());
        let handed = handed.and_then(|(tab, lr)| {
            Some((lr, self.get(tab).state(lr)?, self.get(tab).contested(lr)))
        });
        let tab: &mut dyn StateTab = match self.tab() {
            Tab::States => &mut self.states,
            Tab::Table => &mut self.table,
            Tab::Conflicts => &mut self.conflicts,
        };
        match handed {
            Some((lr, _, Some(place))) => tab.select_cell(lr, place),
            Some((_, state, None)) => tab.select(state),
            None => {}
        }
        tab
    }

    fn show(&mut self, tab: Tab) {
        if tab != self.tab() {
            self.left_tab.get_or_insert(self.tab());
        }
        self.tab = Some(tab);
    }

    fn go_to(&mut self, state: StateId, scene: &Scene) {
        if self.tab() == Tab::Conflicts {
            self.show(Tab::States);
        }
        self.current(scene).select(state);
    }

    fn follow(&mut self, lr: &BottomUp, scene: &Scene) -> Response {
        let tab = self.current(scene);
        let (from, to) = (tab.state(lr)?, tab.target(lr)?);
        self.trail.push(from);
        self.go_to(to, scene);
        Some(Request::Nothing)
    }

    /// The selected one, or else the first.
    fn conflict(&self, lr: &BottomUp) -> Option<CellId> {
        self.get(self.tab())
            .contested(lr)
            .or(lr.table.conflicts.first().copied())
    }
}

fn ask_for_state(lr: &BottomUp) -> Request {
    let states = lr.table.automaton.state_count();
    let choose =
        move |text: &str, _: &Scene| match text.trim().parse().ok().filter(|&it| it < states) {
            Some(number) => Ok(Message::ShowState(StateId::new(number)).into()),
            None => Err(format!("Type a number from 0 to {}.", states - 1)),
        };
    Prompt::new("Go to state", "", "", choose).into()
}

impl Component for BottomUpPane {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let footer = scene.bottom_up().map(|lr| {
            let states = count(lr.table.automaton.state_count(), "state");
            let role = if lr.table.is_deterministic() {
                Role::Good
            } else {
                Role::Error
            };
            let causes = match lr.causes().len() {
                causes if causes == lr.table.conflicts.len() => String::new(),
                causes => format!("from {} ", count(causes, "cause")),
            };
            vec![
                canvas.span(Role::Text, format!(" {states}, ")),
                canvas.span(role, verdict::standing(&lr.table) + " "),
                canvas.span(Role::Text, causes),
            ]
        });
        let summary = method_title(canvas, area, scene);
        let inner = Frame {
            pane: PaneId::Analysis,
            summary,
            footer: footer.unwrap_or_default(),
        }
        .draw_with_tabs(canvas, area, scene, self.tab());

        match scene
            .live
            .rewriting
            .as_ref()
            .and_then(|it| it.bottom_up.as_ref())
        {
            Some(Ok(_)) => self.current(scene).draw(canvas, inner, scene),
            Some(Err(limit)) => {
                let mut prose = Prose::line(Tone::Bad, format!("! There is no table: {limit}."));
                prose.push(
                    Tone::Dim,
                    format!(
                        "{} chooses another method.",
                        scene.keys.name(Action::Method)
                    ),
                );
                canvas.prose(split_left(inner, 1).1, &prose);
            }
            None => nothing_yet(
                canvas,
                inner,
                scene,
                "its states, table and conflicts are shown here",
            ),
        }
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let mut offers = self.get(self.tab()).offers(scene);
        offers.extend(Offer::all(&[
            (Action::NextTab, "next tab"),
            (Action::Method, "method"),
            (Action::Classify, "classes"),
        ]));
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let lr = scene.bottom_up()?;
        match action {
            Action::Follow => self.follow(lr, scene),
            Action::FollowBack => {
                let state = self.trail.pop()?;
                self.go_to(state, scene);
                Some(Request::Nothing)
            }
            Action::GoToState => Some(ask_for_state(lr)),
            Action::TryConflict => settling::try_in_parser(self.conflict(lr)?, scene),
            Action::Settle => settling::offer(self.conflict(lr)?, scene),
            _ => self.current(scene).act(action, scene),
        }
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let (lr, tab) = (scene.bottom_up()?, self.get(self.tab()));
        match action {
            Action::Follow if tab.target(lr).is_none() => {
                Some("Select a shift or a goto, to follow it to its state.".into())
            }
            Action::FollowBack if self.trail.is_empty() => {
                Some("No transition has been followed.".into())
            }
            Action::TryConflict | Action::Settle if self.conflict(lr).is_none() => {
                Some("This table has no conflict.".into())
            }
            Action::Settle => settling::obstacle(lr, self.conflict(lr)?, scene),
            _ => tab.obstacle(action, scene).filter(|_| scene.has_focus),
        }
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        self.current(scene).go(motion, scene)
    }

    fn click(&mut self, target: Target, position: Position, scene: &Scene) -> Response {
        self.current(scene).click(target, position, scene)
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        self.states.hear(message, scene);
        self.table.hear(message, scene);
        match message {
            Message::Rewritten => {
                let has_conflicts = !scene.bottom_up()?.table.conflicts.is_empty();
                self.tab.get_or_insert(if has_conflicts {
                    Tab::Conflicts
                } else {
                    Tab::Table
                });
                self.trail.clear();
            }
            Message::ShowState(state) => self.go_to(*state, scene),
            Message::ShowConflicts => {
                self.show(Tab::Conflicts);
                return Some(
                    Request::Focus(PaneId::Analysis)
                        .then(self.conflicts.reveal(scene).unwrap_or_default()),
                );
            }
            // The steps are followed in the table, which the conflicts would hide.
            Message::ShowSteps if self.tab() == Tab::Conflicts => self.tab = Some(Tab::Table),
            _ => {}
        }
        None
    }

    fn keep_up(&mut self, scene: &Scene) {
        self.current(scene).keep_up(scene);
    }
}

impl Pane for BottomUpPane {
    fn store(&mut self, session: &mut Session) {
        session.view.bottom_up_tab = self
            .tab
            .map_or(String::new(), |it| it.name().to_lowercase());
    }

    fn wants(&mut self, scene: &Scene) -> Room {
        let room = self.table.wants(scene);
        match self.tab() {
            Tab::Table => room,
            Tab::States => Room {
                rows: room.rows.max(PROSE.rows),
                ..room
            },
            Tab::Conflicts => PROSE,
        }
    }

    fn views(&self) -> &'static [&'static str] {
        &[
            "Show the states and their items",
            "Show the ACTION and GOTO table",
            "Show the conflicts: why are they there?",
        ]
    }

    fn change_tab(&mut self, to: &dyn Fn(isize) -> isize) {
        self.show(self.tab().changed(to));
    }
}
