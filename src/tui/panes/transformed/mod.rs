//! The Transformed pane: the rewritten grammar, the steps that led there, and the railroad diagrams.

mod history;
mod offering;
mod prompts;
mod rules;
mod steps;
mod summary;

use history::History;
use ratatui::layout::{Position, Rect};
use rules::RulesTab;
use steps::StepsTab;

use super::frame::{Frame, TabChoice, nothing_yet};
use super::railroad::{self, RailroadTab};
use crate::engine::transform::{Kind, automatic_plan, is_automatic};
use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_bottom, split_left};
use crate::tui::commands::restating;
use crate::tui::component::{Component, Offer, Pane, Request, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::view::{Choice, PaneId};

/// The list of steps, and one of them with its reason.
const A_STEP: Room = Room {
    columns: 56,
    rows: 16,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Rules,
    Steps,
    Railroad,
}

impl Choice for Tab {
    const ALL: &'static [(Self, &'static str)] = &[
        (Self::Rules, "Rules"),
        (Self::Steps, "Steps"),
        (Self::Railroad, "Railroad"),
    ];
}

#[derive(Default)]
pub struct TransformedPane {
    tab: TabChoice<Tab>,
    rules: RulesTab,
    steps: StepsTab,
    railroad: RailroadTab,
    history: History,
}

impl TransformedPane {
    pub fn new(session: &Session) -> Self {
        Self {
            tab: TabChoice::new(&session.view.transformed_tab),
            ..Self::default()
        }
    }

    fn current(&mut self) -> &mut dyn Component {
        match self.tab.shown {
            Tab::Rules => &mut self.rules,
            Tab::Steps => &mut self.steps,
            Tab::Railroad => &mut self.railroad,
        }
    }

    fn switch_rewriter(&mut self, scene: &Scene) -> Request {
        let key = |action| scene.keys.name(action);
        let (plan, notice) = if is_automatic(&scene.session.rewrites) {
            (
                Vec::new(),
                format!(
                    "By hand: select a rule and press {} for its rewrites, or {} for a hint.",
                    key(Action::Activate),
                    key(Action::Hint)
                ),
            )
        } else {
            (
                automatic_plan(),
                format!(
                    "The solver rewrites again. {} brings your own steps back.",
                    key(Action::Undo)
                ),
            )
        };

        self.tab.choose(Tab::Rules);
        self.history
            .go_on(plan, scene)
            .then(Request::inform(notice))
    }
}

impl Component for TransformedPane {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        if self.tab.shown == Tab::Railroad {
            let inner = Frame::plain(PaneId::Transformed).draw_with_tabs(
                canvas,
                area,
                scene,
                self.tab.shown,
            );
            return self.railroad.draw(canvas, inner, scene);
        }
        let inner =
            summary::frame(canvas, area, scene).draw_with_tabs(canvas, area, scene, self.tab.shown);
        let Some(rewriting) = &scene.live.rewriting else {
            return nothing_yet(
                canvas,
                inner,
                scene,
                "it is shown here rewritten to LL(1), with the steps",
            );
        };

        let remark = summary::failure(rewriting, scene)
            .or_else(|| summary::note(rewriting, scene).filter(|_| self.tab.shown == Tab::Rules))
            .unwrap_or_default();
        let rows = canvas.height_of(&remark, inner.width.saturating_sub(1));
        let (inner, below) = split_bottom(inner, rows.min(usize::from(inner.height) / 3));
        canvas.prose(split_left(below, 1).1, &remark);

        self.current().draw(canvas, inner, scene);
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        match self.tab.shown {
            Tab::Rules => self.rules.offers(scene),
            Tab::Steps => self.steps.offers(scene),
            Tab::Railroad => self.railroad.offers(scene),
        }
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let rewriting = || scene.live.rewriting.clone();
        Some(match action {
            Action::Undo | Action::Redo if scene.has_focus => self.history.travel(action, scene),
            Action::ByHand => self.switch_rewriter(scene),
            Action::Finish => self.history.add(Kind::Ll1.into(), scene),
            Action::RewriteAll => offering::menu(rewriting()?, None),
            Action::Hint => offering::hint(rewriting()?),
            Action::Rename => prompts::rename(rewriting()?, self.rules.selected(scene)?),
            Action::RecursionOrder => prompts::recursion_order(&*rewriting()?),
            Action::CopyToEditor => restating::rewritten(rewriting()?, scene),
            Action::RailroadBack => {
                self.tab.choose(Tab::Railroad);
                return self.railroad.act(action, scene);
            }
            _ => return self.current().act(action, scene),
        })
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let (plan, rewriting) = (&scene.session.rewrites, scene.live.rewriting.as_deref());
        match action {
            Action::Undo | Action::Redo if scene.has_focus => self.history.obstacle(action, plan),
            Action::Hint if is_automatic(plan) => Some(format!(
                "Hints are for rewriting by hand; press {} first.",
                scene.keys.name(Action::ByHand)
            )),
            Action::Finish if plan.last() == Some(&Kind::Ll1.into()) => {
                Some("The solver has had its turn already.".into())
            }
            Action::CopyToEditor if !scene.live.is_rewritten() => {
                Some("Nothing was rewritten, so the editor has this grammar already.".into())
            }
            Action::RecursionOrder if prompts::to_reorder(rewriting?).left_recursive.is_empty() => {
                Some("There is no left recursion to remove.".into())
            }
            Action::Activate if self.tab.shown == Tab::Rules && scene.has_focus => {
                self.rules.obstacle(action, scene)
            }
            _ => self.railroad.obstacle(action, scene),
        }
    }

    fn go(&mut self, motion: Motion, scene: &Scene) -> Response {
        self.current().go(motion, scene)
    }

    fn click(&mut self, target: Target, position: Position, scene: &Scene) -> Response {
        if let Target::Step(_) = target {
            self.tab.choose(Tab::Steps);
        }
        self.current().click(target, position, scene)
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        match message {
            Message::UsePlan(plan) => return Some(self.history.go_on(plan.clone(), scene)),
            Message::AddRewrite(rewrite) => return Some(self.history.add(rewrite.clone(), scene)),
            Message::ShowProduction(_) => self.tab.choose(Tab::Rules),
            _ => {}
        }
        self.railroad.hear(message, scene);
        self.rules.hear(message, scene)
    }

    fn keep_up(&mut self, scene: &Scene) {
        self.tab.suit(Tab::Railroad, scene);
        self.current().keep_up(scene);
    }
}

impl Pane for TransformedPane {
    fn store(&mut self, session: &mut Session) {
        session.view.transformed_tab = self.tab.stored();
    }

    fn wants(&mut self, scene: &Scene) -> Room {
        let Some(rewriting) = scene
            .live
            .rewriting
            .as_ref()
            .filter(|_| self.tab.shown == Tab::Rules)
        else {
            return match self.tab.shown {
                Tab::Rules => Room::default(),
                Tab::Steps => A_STEP,
                Tab::Railroad => railroad::ROOM,
            };
        };
        let note_rows = if summary::note(rewriting, scene).is_some() {
            3
        } else {
            0
        };
        Room {
            columns: (rewriting.widest + 8).max(A_STEP.columns),
            rows: rewriting.rules.len() + note_rows,
        }
    }

    fn views(&self) -> &'static [&'static str] {
        &[
            "Show the rewritten rules",
            "Show the rewriting steps",
            railroad::VIEW,
        ]
    }

    fn change_tab(&mut self, to: &dyn Fn(isize) -> isize) {
        self.tab.choose(self.tab.shown.changed(to));
    }
}
