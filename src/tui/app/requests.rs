//! Carries out what the components ask for.

use super::{App, Shared};
use crate::tui::component::Request;
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::view::{Choice, PaneId};

impl App {
    pub(in crate::tui) fn carry_out(&mut self, request: impl Into<Option<Request>>) {
        match request.into().unwrap_or_default() {
            Request::Nothing => {}
            Request::All(requests) => {
                for request in requests {
                    self.carry_out(request);
                }
            }
            Request::Say(line) => self.status_bar.notice = Some(line),
            Request::Show(dialog) => self.dialog = Some(dialog),
            Request::CloseDialog => self.dialog = None,
            Request::Focus(pane) => self.focus_on(pane),
            Request::ShowTab(pane, tab) => {
                self.focus_on(pane);
                self.panes[pane.index()].change_tab(&|_| tab as isize);
            }
            Request::Perform(action) => self.perform(action),
            Request::Postpone(action) => self.postponed = Some(action),
            Request::Change(change) => self.change(change),
            Request::Tell(message) => self.tell(&message),
            Request::File(filing) => {
                self.store();
                let Shared {
                    session,
                    files,
                    keys,
                    ..
                } = &mut self.shared;
                let next = files.carry_out(filing, session, keys);
                self.carry_out(next);
            }
            Request::Load(session) => self.load(*session),
            Request::Copy(text) => {
                if !self.clipboard.copy(text) {
                    self.carry_out(Request::complain("That is too much for a terminal's clipboard: it can be pasted here, or saved to a file."));
                }
            }
            Request::Theme(name) => self.shared.theme.choose(name),
            Request::Work(doing, work) => {
                self.task.0.start(&self.shared.workers, work);
                self.task.1 = doing;
            }
            Request::Later(make) => {
                self.store();
                self.carry_out(make(&self.shared.scene()));
            }
            Request::Quit => self.is_quitting = true,
        }
    }

    pub(super) fn focus_on(&mut self, pane: PaneId) {
        let is_in_use = self.shared.scene().panes().contains(&pane);
        if is_in_use && std::mem::replace(&mut self.shared.layout.focus, pane) != pane {
            self.tell(&Message::FocusMoved);
        }
    }

    fn change(&mut self, change: Change) {
        if !matches!(change, Change::GrammarEdited | Change::InputEdited) {
            self.store();
        }

        let Shared {
            session,
            live,
            files,
            ..
        } = &mut self.shared;
        let messages = live.change(change, session);
        files.note_change();
        if live.is_catching_up() {
            self.task.0.cancel();
        }

        for message in messages {
            self.tell(&message);
        }
    }

    fn tell(&mut self, message: &Message) {
        let scene = self.shared.scene();
        let panes = self.panes.iter_mut().zip(PaneId::ALL);
        let replies = panes
            .filter_map(|(pane, &(id, _))| pane.hear(message, &scene.seen_by(id)))
            .collect();
        self.carry_out(Request::All(replies));
    }
}
