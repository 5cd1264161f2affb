//! The field in which the input is typed.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};

use crate::engine::limits;
use crate::store::encoding::with_lf;
use crate::store::session::{Input, Session};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, row, split_bottom, split_left, split_top};
use crate::tui::component::{Offer, Request, Response};
use crate::tui::editor::{Editor, Outcome};
use crate::tui::find_bar::{self, FindBar};
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::text_field;
use crate::tui::theme::Role;

const LABEL: &str = " input> ";

#[derive(Default)]
pub struct InputField {
    pub is_open: bool,
    editor: Editor,
    find: FindBar,
    /// The session has an older text.
    is_unstored: bool,
}

impl InputField {
    pub fn new(session: &Session) -> Self {
        Self {
            editor: Editor::verbatim(&session.input().text),
            ..Self::default()
        }
    }

    pub fn store(&mut self, session: &mut Session) {
        if std::mem::take(&mut self.is_unstored) {
            session.input_mut().text = self.editor.text();
        }
    }

    fn is_one_line(&self) -> bool {
        self.editor.lines().len() == 1
    }

    fn edited(&mut self, scene: &Scene) -> Request {
        self.is_unstored = true;
        let request = Request::from(Change::InputEdited);
        if scene.session.input().file.is_none() {
            return request;
        }
        request.then(Request::inform(
            "You now edit a copy, among your own inputs. The file stays as it is.",
        ))
    }

    /// A longer input opens where the parser stands in it, which at an error is the place to mend.
    fn open(&mut self, scene: &Scene) {
        let parser_place = scene.run().filter(|_| !scene.live.is_parsing()).map(|run| {
            run.lines
                .position(&run.text, run.next_span(scene.step()).start)
                .counted_from_zero()
        });
        let place = if self.is_one_line() {
            Some((0, usize::MAX))
        } else {
            parser_place
        };

        (self.is_open, self.find.is_open) = (true, false);
        self.editor
            .move_to(place.unwrap_or(self.editor.cursor()), false);
    }

    /// Gives the room below it.
    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &Scene) -> Rect {
        if !self.is_open {
            return area;
        }
        let (area, bar) = split_bottom(area, usize::from(self.find.is_open));
        let (field, rest) = split_top(
            area,
            self.editor
                .lines()
                .len()
                .min(usize::from(area.height).saturating_sub(2))
                .max(1),
        );
        let digits = self.editor.lines().len().to_string().len().max(2);
        let (label, field) = split_left(
            field,
            if self.is_one_line() {
                LABEL.len()
            } else {
                digits + 2
            },
        );
        canvas.targets.push((field, Target::Text));
        text_field::plain(canvas, field, &mut self.editor, "type a sentence");
        if self.is_one_line() {
            canvas.text(label, Role::Key, LABEL);
        } else {
            for (line, number) in (self.editor.scroll.0 + 1..)
                .take(label.height.into())
                .enumerate()
            {
                canvas.text(row(label, line), Role::Key, format!(" {number:>digits$}"));
            }
        }
        if self.find.is_open {
            self.find.draw(canvas, bar);
        }
        rest
    }

    pub fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let mut offers = if self.find.is_open {
            find_bar::OFFERS.into()
        } else if self.is_one_line() {
            vec![Offer::Key("Enter", "done"), Offer::Key("^J", "new line")]
        } else {
            vec![Offer::Key("Esc", "done")]
        };
        offers.extend(
            scene
                .is_in_own_rules()
                .then_some(Offer::Action(Action::RunToCursor, "run to here")),
        );
        offers.extend(Offer::all(&[
            (Action::SelectAll, "select all"),
            (Action::Undo, "undo"),
        ]));
        offers
    }

    pub fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let was_finding = std::mem::take(&mut self.find.is_open) && self.is_open;
        match action {
            Action::Find if self.is_open || (scene.has_focus && !self.is_one_line()) => {
                if !self.is_open {
                    self.open(scene);
                }
                self.find.open(&mut self.editor, was_finding);
            }
            Action::Cancel if was_finding => {}
            Action::Paste => {
                self.find.is_open = was_finding;
                return None;
            }
            Action::EditInput => self.open(scene),
            Action::AddInput => {
                return Some(
                    Request::from(Change::UseInput(Input::UNNAMED.into(), String::new()))
                        .then(Action::EditInput),
                );
            }
            Action::RunToCursor if self.is_open => {
                let (run, byte) = (scene.run()?, self.editor.cursor_offset());
                self.is_open = false;
                return Some(
                    Request::from(Message::ShowSteps).then(Change::Step(run.step_at(byte as u32))),
                );
            }
            Action::RunToCursor => {
                self.open(scene);
                let key = scene.keys.keys(action).find(|it| it.works_in_text())?;
                return Some(Request::inform(format!(
                    "Put the cursor on a word, and press {key}."
                )));
            }
            Action::Cancel if self.is_open => self.is_open = false,
            _ if !scene.has_focus => return None,
            _ => match self.editor.act(action)? {
                Outcome::Moved => {}
                Outcome::Edited => return Some(self.edited(scene)),
                Outcome::Copied(text) => return Some(Request::Copy(text)),
                Outcome::Cut(text) => return Some(self.edited(scene).then(Request::Copy(text))),
            },
        }
        Some(Request::Nothing)
    }

    pub fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        self.editor
            .obstacle(action, &scene.keys.name(Action::Quit))
            .filter(|_| scene.has_focus)
    }

    pub fn point(&mut self, position: Position, extends: bool) {
        if self.is_open {
            self.find.is_open = false;
            text_field::point(&mut self.editor, position, extends);
        }
    }

    pub fn key(&mut self, event: KeyEvent, scene: &Scene) -> Response {
        if self.find.is_open {
            self.find.key(event, &mut self.editor);
            return None;
        }
        if event.code == KeyCode::Enter && self.is_one_line() {
            self.is_open = false;
            return None;
        }
        self.editor.key(event).then(|| self.edited(scene))
    }

    /// While the field is closed, the text is a new input.
    pub fn paste(&mut self, text: &str, scene: &Scene) -> Request {
        if text.len() > limits::SCREEN_INPUT_BYTES {
            Request::complain(format!(
                "That is more than the limit of {} MiB for an input on screen.",
                limits::SCREEN_INPUT_BYTES >> 20
            ))
        } else if self.is_open && self.find.is_open {
            self.find.paste(text, &mut self.editor);
            Request::Nothing
        } else if self.is_open {
            self.editor.insert(text);
            self.edited(scene)
        } else {
            Change::UseInput("pasted".into(), with_lf(text).into()).into()
        }
    }
}
