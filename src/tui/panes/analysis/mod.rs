//! The Analysis pane: sets, table, conflicts, diagrams, and two views of how the sets come about.

mod bottom_up;
mod conflicts;
mod diagrams;
mod grid;
mod matrix;
mod overview;
mod rounds;
mod sets;
mod table;
mod triangle;

pub use bottom_up::BottomUpPane;
use conflicts::ConflictsTab;
use diagrams::DiagramsTab;
use matrix::MatrixTab;
use overview::{Overview, Part};
use ratatui::layout::{Position, Rect};
use rounds::RoundsTab;
pub use triangle::TrianglePane;

use super::frame::{Frame, nothing_yet};
use crate::engine::grammar::{NontermId, TermId};
use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans, Target, split_left, split_top};
use crate::tui::component::{Component, Offer, Pane, Request, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::{Choice, PaneId};
use crate::workbench::{Analysis, Method, Side};

/// For the tabs that explain.
const PROSE: Room = Room {
    columns: 60,
    rows: 16,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tab {
    Sets,
    #[default]
    Table,
    Conflicts,
    Diagrams,
    Rounds,
    Matrix,
}

impl Choice for Tab {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Sets, "Sets"),
        (Self::Table, "Table"),
        (Self::Conflicts, "Conflicts"),
        (Self::Diagrams, "Diagrams"),
        (Self::Rounds, "Rounds"),
        (Self::Matrix, "Matrix"),
    ];
}

/// What the tabs tell each other through their pane.
trait AnalysisTab: Component {
    /// The index of the selected nonterminal, which stays selected from tab to tab.
    fn rule(&mut self) -> Option<&mut usize> {
        None
    }

    fn selected_cell(&self, _: &Analysis) -> Option<(NontermId, TermId)> {
        None
    }
}

#[derive(Default)]
pub struct AnalysisPane {
    tab: Tab,
    rule: usize,
    overview: Overview,
    conflicts: ConflictsTab,
    diagrams: DiagramsTab,
    rounds: RoundsTab,
    matrix: MatrixTab,
}

impl AnalysisPane {
    pub fn new(session: &Session) -> Self {
        let mut pane = Self::default();
        pane.show(Tab::named(&session.view.analysis_tab).unwrap_or_default());
        pane
    }

    fn current(&self) -> &dyn AnalysisTab {
        match self.tab {
            Tab::Sets | Tab::Table => &self.overview,
            Tab::Conflicts => &self.conflicts,
            Tab::Diagrams => &self.diagrams,
            Tab::Rounds => &self.rounds,
            Tab::Matrix => &self.matrix,
        }
    }

    fn tab_mut(&mut self, tab: Tab) -> &mut dyn AnalysisTab {
        match tab {
            Tab::Sets | Tab::Table => &mut self.overview,
            Tab::Conflicts => &mut self.conflicts,
            Tab::Diagrams => &mut self.diagrams,
            Tab::Rounds => &mut self.rounds,
            Tab::Matrix => &mut self.matrix,
        }
    }

    /// An arrow or a click can take the cursor from the sets to the table, and back.
    fn follow_cursor(&mut self) {
        self.tab = match (self.tab, self.overview.part) {
            (Tab::Table, Part::Sets) => Tab::Sets,
            (Tab::Sets, Part::Table) => Tab::Table,
            (tab, _) => tab,
        };
    }

    fn show(&mut self, tab: Tab) {
        let rule = self.tab_mut(self.tab).rule().copied().unwrap_or(self.rule);
        (self.tab, self.rule) = (tab, rule);
        self.overview.part = if tab == Tab::Sets {
            Part::Sets
        } else {
            Part::Table
        };
        if let Some(selected) = self.tab_mut(tab).rule() {
            *selected = rule;
        }
    }
}

/// For the frame, after the pane's name. A click on it chooses another method.
fn method_title(canvas: &mut Canvas, area: Rect, scene: &Scene) -> Spans {
    let (title, before) = (scene.method().title(), PaneId::Analysis.name().len() + 5);
    let place = split_left(split_left(split_top(area, 1).0, before).1, title.len()).0;
    canvas.targets.push((place, Target::Action(Action::Method)));
    vec![
        canvas.span(Role::Border, "─ "),
        canvas.span(Role::Text, format!("{title} ")),
    ]
}

impl Component for AnalysisPane {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let side = scene
            .live
            .is_rewritten()
            .then(|| canvas.span(Role::Text, format!(" of {} ", scene.side().title())));
        let inner = Frame {
            pane: PaneId::Analysis,
            summary: method_title(canvas, area, scene),
            footer: Vec::from_iter(side),
        }
        .draw_with_tabs(canvas, area, scene, self.tab);

        if scene.analysis().is_none() {
            return nothing_yet(
                canvas,
                inner,
                scene,
                "its FIRST and FOLLOW sets, table and conflicts are shown here",
            );
        }
        self.tab_mut(self.tab).draw(canvas, inner, scene);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let mut offers = self.current().offers(scene);
        let other = if scene.side() == Side::Original {
            "transformed"
        } else {
            "as written"
        };
        offers.extend(
            scene
                .live
                .is_rewritten()
                .then_some(Offer::Action(Action::SwitchSide, other)),
        );
        offers.extend(Offer::all(&[
            (Action::NextTab, "next tab"),
            (Action::Ambiguity, "ambiguous?"),
        ]));
        offers
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        match action {
            Action::TryConflict => {
                return conflicts::try_in_parser(
                    self.current().selected_cell(scene.analysis()?),
                    scene,
                );
            }
            Action::Numbers | Action::Synch => self.show(Tab::Table),
            _ => {}
        }
        self.tab_mut(self.tab).act(action, scene)
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        match action {
            Action::TryConflict if scene.analysis()?.conflicts.is_empty() => {
                Some("This grammar has no conflict to try.".into())
            }
            _ => self
                .current()
                .obstacle(action, scene)
                .filter(|_| scene.has_focus),
        }
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        let response = self.tab_mut(self.tab).go(motion, scene);
        self.follow_cursor();
        response
    }

    fn click(&mut self, target: Target, position: Position, scene: &Scene) -> Response {
        let response = self.tab_mut(self.tab).click(target, position, scene);
        self.follow_cursor();
        response
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        for &(tab, _) in Tab::ALL {
            self.tab_mut(tab).hear(message, scene);
        }
        match message {
            // The table is of the EBNF constructs too, under names that foresee made up.
            Message::InOwnRules { .. } if self.tab == Tab::Table => self.show(Tab::Sets),
            Message::InOwnRules { is_opening: false } => self.show(Tab::Sets),
            Message::ShowConflicts if scene.method() == Method::Ll1 => {
                self.show(Tab::Conflicts);
                return Some(Request::Focus(PaneId::Analysis));
            }
            _ => {}
        }
        None
    }

    fn keep_up(&mut self, scene: &Scene) {
        self.tab_mut(self.tab).keep_up(scene);
    }
}

impl Pane for AnalysisPane {
    fn store(&mut self, session: &mut Session) {
        session.view.analysis_tab = self.tab.name().to_lowercase();
    }

    fn wants(&mut self, scene: &Scene) -> Room {
        let room = self.overview.wants(scene);
        match self.tab {
            Tab::Sets | Tab::Table => room,
            _ => Room {
                columns: room.columns.max(PROSE.columns),
                rows: room.rows.max(PROSE.rows),
            },
        }
    }

    fn views(&self) -> &'static [&'static str] {
        &[
            "Show FIRST and FOLLOW",
            "Show the LL(1) table",
            "Show the conflicts: why is it not LL(1)?",
            "Show the transition diagrams",
            "Show the sets round by round",
            "Show the begins-with matrix",
        ]
    }

    fn change_tab(&mut self, to: &dyn Fn(isize) -> isize) {
        self.show(self.tab.changed(to));
    }
}
