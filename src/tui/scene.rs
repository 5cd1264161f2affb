//! What a component may look at. It can change none of it but by a request.

use std::sync::Arc;

use super::action::Action;
use super::editor::LineColumn;
use super::jobs::Workers;
use super::keys::KeyMap;
use super::live::{Live, LrStep, Run};
use super::theme::{Role, Theme};
use super::view::PaneId;
use crate::engine::grammar::Span;
use crate::store::library::name_of;
use crate::store::practice::Practice;
use crate::store::session::Session;
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::{Analysis, Method, Side};

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    /// While a key is being handled or drawn, its texts may still be those from before the key.
    pub session: &'a Session,
    pub session_name: Option<&'a str>,
    pub live: &'a Live,
    pub keys: &'a KeyMap,
    pub theme: &'a Theme,
    pub workers: &'a Workers,
    pub focus: PaneId,
    /// Whether the component that is looking has it.
    pub has_focus: bool,
    pub is_under_dialog: bool,
}

impl<'a> Scene<'a> {
    pub fn seen_by(self, pane: PaneId) -> Self {
        Self {
            has_focus: pane == self.focus,
            ..self
        }
    }

    /// The grammar that the Analysis and Parser panes work on.
    pub fn side(&self) -> Side {
        self.live.side(self.session)
    }

    /// The panes show the rules as written, and keep the rewriting to LL(1) out of the way.
    pub fn is_in_own_rules(&self) -> bool {
        self.live.is_in_own_rules(self.session)
    }

    pub fn analysis(&self) -> Option<&'a Arc<Analysis>> {
        self.live.analysis(self.side())
    }

    pub fn method(&self) -> Method {
        self.live.method(self.session)
    }

    pub fn bottom_up(&self) -> Option<&'a Arc<BottomUp>> {
        self.live.bottom_up()
    }

    /// Where a span of the text that was read starts and ends in the editor.
    pub fn stretch(&self, span: Span) -> (LineColumn, LineColumn) {
        self.live.reading.stretch(&self.session.grammar.text, span)
    }

    /// The LR table on screen has a conflict, and the text no error.
    pub fn has_lr_conflicts(&self) -> bool {
        !self.live.reading.has_errors
            && self
                .bottom_up()
                .is_some_and(|it| !it.table.conflicts.is_empty())
    }

    /// What the parser's step uses of the LR table on screen.
    pub fn lr_step(&self) -> Option<LrStep> {
        let run = self.run()?;
        Arc::ptr_eq(&run.shift_reduce()?.lr, self.bottom_up()?).then(|| run.lr_step(self.step()))?
    }

    /// The parse, unless it still awaits an input.
    pub fn run(&self) -> Option<&'a Arc<Run>> {
        self.live.run.as_ref().filter(|run| !run.awaits_input())
    }

    /// The parse, if it is of this grammar.
    pub fn run_of(&self, analysis: &Arc<Analysis>) -> Option<&'a Arc<Run>> {
        self.run()
            .filter(|run| Arc::ptr_eq(&run.analysis, analysis))
    }

    /// While the results are hidden.
    pub fn practice(&self) -> Option<&'a Practice> {
        self.session.practice.as_ref().filter(|it| it.on)
    }

    pub fn panes(&self) -> &'static [PaneId] {
        PaneId::in_use(self.practice().is_some())
    }

    pub fn step(&self) -> usize {
        let step = self.live.controls.step;
        self.live.run.as_ref().map_or(step, |run| run.clamp(step))
    }

    /// How a selected row looks: without the focus it keeps only its sign.
    pub fn selection(&self, is_selected: bool) -> Option<Role> {
        is_selected.then_some(if self.has_focus {
            Role::Selected
        } else {
            Role::Text
        })
    }

    /// The start of a sentence that tells the user of one of this pane's keys.
    pub fn press(&self, action: Action) -> String {
        let key = self.keys.name(action);
        if self.has_focus {
            format!("Press {key}")
        } else {
            format!(
                "{} to this pane, then press {key}",
                self.keys.name(Action::NextPane)
            )
        }
    }

    pub fn stem(&self) -> String {
        stem(self.session, self.session_name)
    }
}

/// The grammar's name with no extension, or else the session's, to name what is made from it.
pub fn stem(session: &Session, session_name: Option<&str>) -> String {
    let title = Some(name_of(session.grammar.title.as_ref())).filter(|it| !it.is_empty());
    title.unwrap_or(session_name.unwrap_or("grammar").into())
}
