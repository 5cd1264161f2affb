//! From events to actions, and from each action to the code that carries it out.

mod copying;
mod editing;
mod explaining;
mod files;
mod handing_on;
mod help;
mod inputs;
mod menus;
mod mouse;
mod offering;
mod parser_tabs;
mod paths;
mod recovering;
mod rewriting;
mod searching;
mod sessions;
mod stepping;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::App;
use super::action::{Action, Scope};
use super::app::{Choice, Pane};
use super::cursor::{Cursor, Motion};
use super::dialogs::Dialog;
use super::jobs::Slot;
use super::keys::Key;
use super::live::Stage;
use super::panes::analysis;
use super::panes::parser::Mode;

use crate::engine::budget::Monitor;

impl App {
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => return,
            // A terminal cannot tell Alt+x from Esc and then a quick x, and nothing here needs Alt.
            Event::Key(key)
                if key.modifiers.difference(KeyModifiers::SHIFT) == KeyModifiers::ALT
                    && matches!(key.code, KeyCode::Char(_)) =>
            {
                let has_caret = |app: &Self| app.is_typing() || app.dialog.is_some();
                match super::keys::by_word(key.code).filter(|_| has_caret(self)) {
                    Some(motion) => self.key(motion),
                    None => {
                        self.key(KeyCode::Esc.into());
                        if !has_caret(self) {
                            self.key(key.code.into());
                        }
                    }
                }
            }
            Event::Key(key) => self.key(key),
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Resize(..) | Event::FocusGained | Event::FocusLost => return,
        }
        self.saving.note_change();
    }

    pub(super) fn is_typing(&self) -> bool {
        self.focus == Pane::Grammar
            || (self.focus == Pane::Parser && self.parser.mode == Mode::Typing)
    }

    fn key(&mut self, event: KeyEvent) {
        (self.notice, self.postponed) = (None, None);
        let key = Key::from(event);
        if let Some(dialog) = self.dialog.take() {
            return match self
                .keys
                .action(key, &[Scope::Anywhere])
                .filter(|_| key.has_control)
            {
                Some(
                    action @ (Action::Quit
                    | Action::Save
                    | Action::Open
                    | Action::Palette
                    | Action::Export
                    | Action::Generate),
                ) => {
                    self.perform(action);
                }
                _ => self.dialog_key(dialog, event),
            };
        }
        let scopes: &[Scope] = match self.focus {
            _ if self.is_typing() && key.works_in_text() => {
                &[Scope::Text, Scope::Anywhere, Scope::Searches]
            }
            _ if self.is_typing() => &[],
            Pane::Parser => &[
                Scope::Parser,
                Scope::Lists,
                Scope::Anywhere,
                Scope::Searches,
            ],
            Pane::Analysis => &[
                Scope::Analysis,
                Scope::Lists,
                Scope::Anywhere,
                Scope::Searches,
            ],
            _ => &[
                Scope::Transformed,
                Scope::Lists,
                Scope::Anywhere,
                Scope::Searches,
            ],
        };
        match self.keys.action(key, scopes) {
            Some(action) => self.perform(action),
            None if self.is_typing() => self.type_key(event),
            None if self.keys.action(key, &[Scope::Text]) == Some(Action::Copy) => {
                self.remind_how_to_quit();
            }
            None => {}
        }
    }

    fn paste(&mut self, text: &str) {
        self.notice = None;
        match self.dialog.take() {
            Some(Dialog::Find(mut prompt)) => {
                prompt.paste(text);
                prompt.find(self, 0);
            }
            Some(mut dialog) => {
                dialog.paste(text);
                self.dialog = Some(dialog);
            }
            None => self.insert(text),
        }
    }

    pub(super) fn focus_on(&mut self, pane: Pane) {
        if pane != self.focus {
            (self.focus, self.parser.mode) = (pane, Mode::Stepping);
        }
    }

    /// Starts what the user will wait for. An edit or Esc cancels it.
    fn request<T: Send + 'static>(
        &mut self,
        doing: &'static str,
        work: impl FnOnce(&Monitor) -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.request = doing;
        self.jobs.start(Slot::Request, work, then);
    }

    /// False if the results on screen are not those of the text. If they soon will be, the action
    /// under way is done again then.
    fn is_current(&mut self) -> bool {
        if self.is_catching_up() {
            self.postponed = self.performing;
            return false;
        }
        if self.live.reading.has_errors {
            self.complain("Mend the errors in the grammar first.");
        }
        !self.live.reading.has_errors
    }

    pub(super) fn perform(&mut self, action: Action) {
        self.performing = Some(action);
        match action.entry().scope {
            Scope::Transformed => self.focus_on(Pane::Transformed),
            Scope::Analysis => self.focus_on(Pane::Analysis),
            Scope::Parser => self.focus_on(Pane::Parser),
            Scope::Text if !self.is_typing() => self.focus_on(Pane::Grammar),
            _ => {}
        }
        match action {
            Action::Open => self.open_dialog(""),
            Action::Save => self.save(),
            Action::Export => self.export(),
            Action::Generate => self.generate(),
            Action::New => self.new_grammar(),
            Action::SaveGrammarAs => self.save_grammar_as(""),
            Action::SaveSessionAs => self.save_session_as(),
            Action::Reload => self.reload(),
            Action::Notation => self.choose_notation(),
            Action::Undo | Action::Redo if self.focus == Pane::Transformed => {
                self.travel_plans(action);
            }
            Action::Undo | Action::Redo => self.travel_edits(action),
            Action::Find => self.find(),
            Action::GoToLine => self.ask_for_line(),
            Action::NextProblem if self.focus == Pane::Parser => self.next_error(),
            Action::NextProblem => self.next_problem(),
            Action::NextPane => self.focus_on(self.focus.cycled(1)),
            Action::PreviousPane => self.focus_on(self.focus.cycled(-1)),
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::SwitchSide => self.switch_side(),
            Action::Theme => self.choose_theme(),
            Action::Ascii => {
                self.theme.is_ascii ^= true;
                self.transformed.forget_layout();
            }
            Action::Cancel => self.cancel(),
            Action::Palette => self.palette(),
            Action::Help => self.help(),
            Action::Quit => self.leave_session(|app| app.is_quitting = true),

            Action::SelectAll => self.active_editor().select_all(),
            Action::Copy | Action::Cut => self.copy_selection(action),
            Action::Paste => self.insert(&String::from(self.clipboard.text())),

            Action::Up
            | Action::Down
            | Action::Left
            | Action::Right
            | Action::PageUp
            | Action::PageDown
            | Action::First
            | Action::Last => {
                if let Some(motion) = action.motion() {
                    self.go(self.focus, motion);
                }
            }
            Action::Activate => match self.focus {
                Pane::Grammar => {}
                Pane::Transformed => self.activate_transformed(),
                Pane::Analysis => self.explain_selection(),
                Pane::Parser => self.activate_parser(),
            },
            Action::NextTab => self.change_tab(|index| index as isize + 1),
            Action::PreviousTab => self.change_tab(|index| index as isize - 1),

            Action::ByHand => self.switch_rewriter(),
            Action::RewriteAll => self.offer_rewrites(None),
            Action::Hint => self.hint(),
            Action::Finish => self.finish(),
            Action::Rename => self.rename_rule(),
            Action::RecursionOrder => self.choose_recursion_order(),
            Action::CopyToEditor => self.copy_to_editor(),

            Action::TryConflict => self.try_conflict(),
            Action::Numbers => {
                (self.analysis.tab, self.analysis.shows_numbers) =
                    (analysis::Tab::Table, !self.analysis.shows_numbers);
            }
            Action::Synch => self.toggle_synch(),

            Action::Step => self.step_forward(),
            Action::Back => self.step_by(-1),
            Action::Restart => self.step_by(isize::MIN),
            Action::RunToEnd => self.go_to_step(usize::MAX),
            Action::Play => self.toggle_play(),
            Action::Faster => self.change_speed(1),
            Action::Slower => self.change_speed(-1),
            Action::RunToRule => self.run_to_rule(),
            Action::GoToStep => self.ask_for_step(),
            Action::PickForMe => self.pick_automatically(),
            Action::EditInput => self.edit_input(),
            Action::LoadInput => self.load_input(""),
            Action::AddInput => self.add_input(),
            Action::RenameInput => self.rename_input(),
            Action::DeleteInput => self.delete_input(),
            Action::Expect => self.cycle_expectation(),
            Action::TreeRules | Action::TreeShape | Action::NextTree => self.change_tree(action),
            Action::Recovery => self.choose_recovery(),
            Action::CompareRecovery => self.compare_recovery(),
            Action::MaxErrors => self.ask_for_max_errors(),

            Action::Ambiguity => self.search_ambiguity(),
            Action::Lookahead => self.search_lookahead(),
            Action::Sentences => self.list_sentences(None),
            Action::RandomSentences => self.ask_for_seed(),
            Action::Pin => self.toggle_pin(),
            Action::Compare => self.compare_in_depth(),
        }
    }

    fn go(&mut self, pane: Pane, motion: Motion) {
        match pane {
            Pane::Grammar => self
                .editor
                .move_lines(Cursor::default().rows_of(motion), false),

            Pane::Transformed => self.transformed.go(motion),
            Pane::Analysis => {
                if let Some(analysis) = self.live.analysis(self.side) {
                    self.analysis.go(motion, analysis);
                }
            }
            Pane::Parser => self.go_in_parser(motion),
        }
    }

    fn change_tab(&mut self, to: impl Fn(usize) -> isize) {
        fn change<T: Choice>(tab: &mut T, to: impl Fn(usize) -> isize) {
            *tab = T::ALL[0].0.cycled(to(tab.index()));
        }
        match self.focus {
            Pane::Grammar => {}
            Pane::Transformed => change(&mut self.transformed.tab, to),
            Pane::Analysis => {
                change(&mut self.analysis.tab, to);
                self.analysis.line = Cursor::default();
            }
            Pane::Parser => {
                change(&mut self.parser.tab, to);
                self.parser.list = Cursor::default();
                self.parser.forget_trees();
            }
        }
    }

    fn switch_side(&mut self) {
        self.side = self.side.other();
        self.parser.start_over();
        self.outdate(Stage::Parse);
        self.inform(format!(
            "The Analysis and Parser panes now work on {}.",
            self.side.title()
        ));
    }

    /// Undoes the most recent kind of thing that is still going on.
    fn cancel(&mut self) {
        if self.jobs.progress(Slot::Request).is_some() {
            self.jobs.cancel(Slot::Request);
            self.inform("Cancelled.");
        } else if self.parser.mode == Mode::Typing {
            self.parser.mode = Mode::Stepping;
        } else if self.focus == Pane::Grammar && self.editor.selection().is_some() {
            self.editor.clear_selection();
        } else if self.parser.next_play.take().is_none() {
            self.is_zoomed = false;
        }
    }
}
