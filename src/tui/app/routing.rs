//! From events to actions, and from each to the component that takes it.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::App;
use crate::tui::action::{Action, Scope};
use crate::tui::burst::Burst;
use crate::tui::canvas::Target;
use crate::tui::commands;
use crate::tui::component::{Component, Request, Response};
use crate::tui::cursor::Motion;
use crate::tui::keys::{self, Key};
use crate::tui::scene::Scene;
use crate::tui::view::{Choice, PaneId};

const WHEEL_ROWS: isize = 3;

/// With Ctrl, these work through a dialog, and close it.
const THROUGH_DIALOGS: [Action; 6] = [
    Action::Quit,
    Action::Save,
    Action::Open,
    Action::Palette,
    Action::Export,
    Action::Generate,
];

/// As in any debugger, the function keys of these work wherever the focus is.
const FROM_ANY_PANE: [Action; 4] = [
    Action::StepOver,
    Action::StepOut,
    Action::Continue,
    Action::RunToCursor,
];

impl App {
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => return,
            Event::Key(key)
                if key.modifiers.difference(KeyModifiers::SHIFT) == KeyModifiers::ALT
                    && matches!(key.code, KeyCode::Char(_)) =>
            {
                self.key_with_alt(key.code);
            }
            Event::Key(key) => self.key(key),
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Resize(..) | Event::FocusGained | Event::FocusLost => return,
        }
        self.shared.files.note_change();
    }

    pub(in crate::tui) fn handle_burst(&mut self, burst: &Burst) {
        let is_typing = self.front().is_typing();
        if burst.is_document() || is_typing && burst.is_paste() {
            // Only the grammar's editor takes every Enter for a line end.
            let is_in_editor = self.dialog.is_none() && self.shared.layout.focus == PaneId::Grammar;
            let line = burst.entered_line().filter(|_| !is_in_editor);
            self.handle(Event::Paste(line.unwrap_or(burst.text()).into()));
            if line.is_some() {
                self.key(KeyCode::Enter.into());
            }
            return;
        }
        for key in burst.keys() {
            self.handle(Event::Key(key));
        }
    }

    /// The dialog, or else the pane with the focus.
    pub(super) fn front(&self) -> &dyn Component {
        self.dialog
            .as_deref()
            .unwrap_or(&*self.panes[self.shared.layout.focus.index()])
    }

    /// Hands an event to the dialog, or else to the pane. False if it is passed on.
    fn send(
        &mut self,
        pane: PaneId,
        event: impl FnOnce(&mut dyn Component, &Scene) -> Response,
    ) -> bool {
        let component = self
            .dialog
            .as_deref_mut()
            .unwrap_or(&mut *self.panes[pane.index()]);
        let response = event(component, &self.shared.scene().seen_by(pane));

        let is_taken = response.is_some();
        self.carry_out(response);
        is_taken
    }

    /// A terminal cannot tell Alt+x from Esc and then a quick x. Neither may type a letter.
    fn key_with_alt(&mut self, code: KeyCode) {
        if let Some(motion) = keys::by_word(code).filter(|_| self.front().is_typing()) {
            return self.key(motion);
        }

        self.key(KeyCode::Esc.into());
        if !self.front().is_typing() {
            self.key(code.into());
        }
    }

    fn key(&mut self, event: KeyEvent) {
        (self.status_bar.notice, self.postponed) = (None, None);
        let (key, focus) = (Key::from(event), self.shared.layout.focus);
        let bound = |scopes: &[Scope]| self.shared.keys.action(key, scopes);

        let is_practising = self.shared.scene().practice().is_some();
        let of_practice = bound(&[Scope::Practice])
            .filter(|_| is_practising && (key.works_in_text() || !self.front().is_typing()));
        let of_debugger = bound(&[Scope::Parser])
            .filter(|it| FROM_ANY_PANE.contains(it) && key.works_in_text() && !is_practising);
        let action = if of_practice.is_some() && (key.has_control || self.dialog.is_none()) {
            of_practice
        } else if self.dialog.is_some() {
            bound(&[Scope::Anywhere])
                .filter(|action| key.has_control && THROUGH_DIALOGS.contains(action))
        } else if self.front().is_typing() {
            let own = if focus == PaneId::Grammar {
                focus.scope()
            } else {
                Scope::Text
            };
            bound(&[Scope::Text, own, Scope::Anywhere, Scope::Searches])
                .filter(|_| key.works_in_text())
                .or(of_debugger)
        } else if let Some(action) = bound(&[
            focus.scope(),
            Scope::Lists,
            Scope::Anywhere,
            Scope::Searches,
        ])
        .or(of_debugger)
        {
            Some(action)
        } else if bound(&[Scope::Text]) == Some(Action::Copy) {
            return self.carry_out(commands::remind_how_to_quit(&self.shared.scene()));
        } else {
            return;
        };

        match action {
            Some(action) => self.perform(action),
            None => _ = self.send(focus, |component, scene| component.key(event, scene)),
        }
    }

    fn paste(&mut self, text: &str) {
        self.status_bar.notice = None;
        if !self.send(self.shared.layout.focus, |component, scene| {
            component.paste(text, scene)
        }) && self.dialog.is_none()
        {
            self.carry_out(Request::inform(
                "To paste, go to the Grammar or the Parser pane.",
            ));
        }
    }

    /// The pane that is asked first about an action.
    fn addressee(&self, action: Action) -> PaneId {
        let (scope, focus) = (action.entry().scope, self.shared.layout.focus);
        let needs_a_field = scope == Scope::Text && !self.panes[focus.index()].is_typing();
        PaneId::owning(scope).unwrap_or(if needs_a_field {
            PaneId::Grammar
        } else {
            focus
        })
    }

    pub(super) fn obstacle(&self, action: Action) -> Option<String> {
        let pane = self.addressee(action);
        let scene = self.shared.scene().seen_by(pane);
        commands::obstacle(action, &scene)
            .or_else(|| self.panes[pane.index()].obstacle(action, &scene))
    }

    pub(super) fn perform(&mut self, action: Action) {
        let first = self.addressee(action);
        self.dialog = None;
        self.focus_on(first);
        self.store();

        if action.needs_grammar() && self.shared.live.is_catching_up() {
            self.postponed = Some(action);
            return;
        }
        if let Some(obstacle) = self.obstacle(action) {
            return self.carry_out(Request::inform(obstacle));
        }
        if action == Action::Cancel && self.task.0.is_busy() {
            self.task.0.cancel();
            return self.carry_out(Request::inform("Cancelled."));
        }
        if let Some(motion) = action.motion() {
            self.send(first, |pane, scene| pane.go(motion, scene));
            return;
        }

        let is_for_any_pane = action.entry().scope == Scope::Anywhere;
        let others = self
            .shared
            .scene()
            .panes()
            .iter()
            .copied()
            .filter(|&pane| pane != first && is_for_any_pane);
        if ![first]
            .into_iter()
            .chain(others)
            .any(|pane| self.send(pane, |pane, scene| pane.act(action, scene)))
        {
            self.perform_itself(action);
        }
    }

    /// What no pane has taken.
    fn perform_itself(&mut self, action: Action) {
        let (focus, panes) = (self.shared.layout.focus, self.shared.scene().panes());
        let after = |steps: usize| {
            panes[(panes.iter().position(|&it| it == focus).unwrap_or(0) + steps) % panes.len()]
        };
        match action {
            Action::NextPane => self.focus_on(after(1)),
            Action::PreviousPane => self.focus_on(after(panes.len() - 1)),
            Action::NextTab => self.panes[focus.index()].change_tab(&|tab| tab + 1),
            Action::PreviousTab => self.panes[focus.index()].change_tab(&|tab| tab - 1),
            Action::Zoom => self.shared.layout.is_zoomed ^= true,
            Action::Cancel => self.shared.layout.is_zoomed = false,
            Action::Ascii => self.shared.theme.is_ascii ^= true,
            Action::Paste => self.paste(&String::from(self.clipboard.text())),
            Action::Palette => {
                let views: Vec<_> = self.panes.iter().map(|pane| pane.views()).collect();
                let palette =
                    commands::palette(&self.shared.scene(), &views, &|it| self.obstacle(it));
                self.carry_out(palette);
            }
            _ => self.carry_out(commands::act(action, &self.shared.scene())),
        }
    }

    fn mouse(&mut self, event: MouseEvent) {
        let position = Position::new(event.column, event.row);
        let under: Vec<_> = self
            .targets
            .iter()
            .filter(|it| it.0.contains(position))
            .map(|it| it.1)
            .collect();
        let pane = under
            .iter()
            .find_map(|target| target.pane())
            .unwrap_or(self.shared.layout.focus);

        let motion = match event.kind {
            MouseEventKind::ScrollUp => Motion::Rows(-WHEEL_ROWS),
            MouseEventKind::ScrollDown => Motion::Rows(WHEEL_ROWS),
            MouseEventKind::ScrollLeft => Motion::Columns(-1),
            MouseEventKind::ScrollRight => Motion::Columns(1),
            MouseEventKind::Down(MouseButton::Left) => return self.click(pane, &under, position),
            MouseEventKind::Drag(MouseButton::Left) if self.dialog.is_none() => {
                return self.panes[self.shared.layout.focus.index()].drag(position);
            }
            _ => return,
        };
        self.send(pane, |component, scene| component.go(motion, scene));
    }

    /// `under` is all that was drawn at the position, the topmost last.
    fn click(&mut self, pane: PaneId, under: &[Target], position: Position) {
        self.status_bar.notice = None;
        match self.dialog {
            Some(_) if !under.contains(&Target::Dialog) => {
                return self.carry_out(Request::CloseDialog);
            }
            Some(_) => {}
            None => self.focus_on(pane),
        }

        match under.last() {
            Some(&Target::Action(action)) => self.perform(action),
            Some(&Target::Tab(tab)) => self.carry_out(Request::ShowTab(pane, tab)),
            Some(&target) => {
                _ = self.send(pane, |component, scene| {
                    component.click(target, position, scene)
                });
            }
            None => {}
        }
    }
}
