//! Filling in a worksheet: whatever is typed goes into the selected blank, and Enter marks it.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};

use super::marks::{Marks, Standing, Tally};
use super::order::{self, Cell};
use super::page::{BlankCursor, PageView};
use super::words;
use crate::report::prose::Prose;
use crate::store::practice::{Attempt, Help};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_left, split_top};
use crate::tui::commands::practising;
use crate::tui::component::{Component, Offer, Request, Response, Room};
use crate::tui::cursor::Motion;
use crate::tui::derived::Seen;
use crate::tui::editor::{Editor, Outcome};
use crate::tui::jobs::Job;
use crate::tui::keys::Key;
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::workbench::worksheet::{Blank, Topic, Unfit, Worksheet};

/// They are kept free for what is said, so that the sheet does not jump.
const WORD_ROWS: usize = 3;

#[derive(Default)]
pub struct Filling {
    seen: Seen<(Topic, String)>,
    job: Job<Result<Worksheet, Unfit>>,
    sheet: Option<Result<Worksheet, Unfit>>,
    marks: Marks,
    spot: BlankCursor,
    field: Editor,
    /// The field holds something that has not been marked.
    is_edited: bool,
    /// The answer that is being marked leads on to the next blank, if it is right.
    goes_on: bool,
}

impl Filling {
    fn sheet(&self) -> Option<&Worksheet> {
        self.sheet.as_ref()?.as_ref().ok()
    }

    fn blank(&self) -> Option<&Blank> {
        self.sheet()?
            .page
            .rows
            .get(self.spot.rows.selected)?
            .blanks
            .get(self.spot.column)
    }

    fn marked(&self) -> Option<&(Attempt, Standing)> {
        self.marks.of(self.blank()?)
    }

    fn help(&self) -> Help {
        self.marked().map_or(Help::None, |it| it.0.help)
    }

    pub fn tally(&self) -> Option<Tally> {
        Some(self.marks.tally(self.sheet()?))
    }

    fn is_done(&self) -> bool {
        !self.is_edited && self.tally().is_some_and(Tally::is_done)
    }

    fn next_topic(&self, scene: &Scene) -> Option<Topic> {
        let is_predictive = scene.live.document.as_ref()?.original.is_predictive();
        self.sheet()?
            .topic
            .next()
            .filter(|&it| it != Topic::Moves || is_predictive)
    }

    pub fn wants(&self) -> Room {
        let (rows, columns) = self
            .sheet()
            .map_or((0, 0), |it| (it.page.rows.len(), it.page.titles.len()));
        Room {
            columns: (20 + 9 * columns).max(76),
            rows: rows + 2 + 2 * WORD_ROWS,
        }
    }

    fn cell(&self) -> Cell {
        (self.spot.rows.selected, self.spot.column)
    }

    fn next_open(&self, skipped: usize) -> Option<Cell> {
        order::next_open(self.sheet()?, &self.marks, self.cell(), skipped)
    }

    fn arrive(&mut self, (row, column): Cell) -> Request {
        if let Some(sheet) = self.sheet() {
            let last = (
                order::row_count(sheet, &self.marks) - 1,
                sheet.page.titles.len() - 1,
            );
            (self.spot.rows.selected, self.spot.column) = (row.min(last.0), column.min(last.1));
        }
        let typed = self
            .marked()
            .filter(|it| it.0.help != Help::Value)
            .map_or("", |it| &it.0.typed);
        // Typing adds to a set, and replaces any other answer.
        let adds = !typed.is_empty() && self.blank().is_some_and(Blank::is_set);
        (self.field, self.is_edited) = (
            Editor::new(&format!("{typed}{}", if adds { " " } else { "" })),
            false,
        );
        if adds {
            self.field.move_to((0, usize::MAX), false);
        } else {
            self.field.select_all();
        }
        Message::PointAt(
            self.sheet()
                .and_then(|sheet| words::culprit(sheet, self.marked())),
        )
        .into()
    }

    fn record(&mut self, help: Help) -> Response {
        let (question, typed) = (
            self.blank()?.key.clone(),
            self.field.text().trim().to_owned(),
        );
        self.is_edited = false;
        Some(
            Change::Answer(Attempt {
                question,
                typed,
                help,
            })
            .into(),
        )
    }

    /// What was typed is marked on the way out.
    fn leave_for(&mut self, cell: Cell) -> Request {
        let recording = self.is_edited.then(|| self.record(self.help())).flatten();
        recording.unwrap_or_default().then(self.arrive(cell))
    }

    /// A wrong answer has its hint at once, so the next help after it is the reason.
    fn help_given(&self) -> Help {
        let is_wrong = matches!(self.marked(), Some((_, Standing::Wrong(_))));
        self.help()
            .max(if is_wrong { Help::Hint } else { Help::None })
    }

    fn enter(&mut self, scene: &Scene) -> Response {
        if self.is_done() {
            return self
                .next_topic(scene)
                .map(practising::start)
                .or_else(|| practising::another(scene));
        }
        let is_settled = self.marks.is_settled(self.blank()?);
        if is_settled && !self.is_edited {
            return Some(self.arrive(self.next_open(1)?));
        }
        self.goes_on = true;
        let is_unread = matches!(self.marked(), Some((_, Standing::Unreadable(_))));
        self.record(if self.is_edited || is_unread {
            self.help()
        } else {
            self.help_given().more()
        })
    }

    fn words(&self, scene: &Scene) -> Option<Prose> {
        if !self.is_done() || self.help() == Help::Value {
            return Some(words::about(self.sheet()?, self.blank()?, self.marked()));
        }
        Some(words::done(
            self.tally()?,
            self.next_topic(scene),
            &scene.keys.name(Action::Another),
        ))
    }
}

impl Component for Filling {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let words = self.words(scene).unwrap_or_default();
        let sheet = match &self.sheet {
            Some(Ok(sheet)) => sheet,
            Some(Err(unfit)) => {
                return canvas.message(area, format!("This cannot be practised here: {unfit}."));
            }
            None if scene.live.reading.has_errors => {
                return canvas.message(area, "Mend the grammar first.");
            }
            None => return canvas.message(area, "Working…"),
        };

        let (height, row_count) = (
            usize::from(area.height),
            order::row_count(sheet, &self.marks),
        );
        let word_rows = canvas
            .height_of(&words, area.width.saturating_sub(1))
            .max(WORD_ROWS);
        let (page, below) = split_top(
            area,
            (row_count + 1).min(height - word_rows.min(height * 2 / 3)),
        );
        let below = split_top(
            below,
            usize::from(usize::from(below.height) > words.lines.len().max(word_rows)),
        )
        .1;
        canvas.prose(split_left(below, 1).1, &words);

        let (marks, field, is_edited) = (&self.marks, &mut self.field, self.is_edited);
        PageView {
            sheet,
            marks,
            row_count,
            field,
            is_edited,
        }
        .draw(canvas, page, &mut self.spot, scene);
    }

    fn offers(&self, _: &Scene) -> Vec<Offer> {
        let help = words::next_help(self.help_given());
        match self.marked().map(|it| &it.1) {
            _ if self.sheet().is_none() => Vec::new(),
            _ if self.is_done() => vec![Offer::Key("Enter", "go on")],
            Some(Standing::Right | Standing::Shown) if !self.is_edited => {
                vec![Offer::Key("Enter", "next")]
            }
            Some(Standing::Wrong(_)) if !self.is_edited => vec![Offer::Key("Enter", help)],
            _ => vec![
                Offer::Key("Enter", "check"),
                Offer::Action(Action::GiveHelp, help),
            ],
        }
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        match action {
            Action::GiveHelp => {
                let is_unread = matches!(self.marked(), Some((_, Standing::Unreadable(_))));
                if is_unread && !self.is_edited {
                    self.field = Editor::default();
                }
                self.record(self.help_given().more())
            }
            _ if !scene.has_focus => None,
            Action::NextPane => Some(self.leave_for(self.next_open(1)?)),
            Action::Cancel if self.is_edited => Some(self.arrive(self.cell())),
            _ => {
                let outcome = self.field.act(action)?;
                self.is_edited |= matches!(outcome, Outcome::Edited | Outcome::Cut(_));
                Some(match outcome {
                    Outcome::Copied(text) | Outcome::Cut(text) => Request::Copy(text),
                    Outcome::Moved | Outcome::Edited => Request::Nothing,
                })
            }
        }
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        match action {
            Action::GiveHelp if self.help() == Help::Value => {
                Some("Its answer is shown already; Enter goes on.".into())
            }
            Action::GiveHelp if self.blank().is_none_or(|it| self.marks.is_settled(it)) => {
                Some("There is nothing to help with here; Enter goes on.".into())
            }
            _ => self.field.obstacle(action, &scene.keys.name(Action::Quit)),
        }
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        let across = if let Motion::Columns(by) = motion {
            by
        } else {
            0
        };
        let row = self
            .spot
            .rows
            .selected
            .saturating_add_signed(self.spot.rows.rows_of(motion));
        Some(self.leave_for((row, self.spot.column.saturating_add_signed(across))))
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        let Target::Cell(row, column) = target else {
            return None;
        };
        Some(self.leave_for((row, column)))
    }

    fn is_typing(&self) -> bool {
        true
    }

    /// Left and right move the caret once an answer is being typed, or where there is one blank a row.
    fn key(&mut self, event: KeyEvent, scene: &Scene) -> Response {
        let key = Key::from(event);
        let is_in_text = self.is_edited || self.sheet().is_some_and(|it| it.page.titles.len() == 1);
        let is_at_end = self.field.cursor().1 == self.field.text().chars().count();
        let motion = match (key.code, key.has_control) {
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => return self.enter(scene),
            (KeyCode::Up, _) => Motion::Rows(-1),
            (KeyCode::Down, _) => Motion::Rows(1),
            (KeyCode::PageUp, _) => Motion::Pages(-1),
            (KeyCode::PageDown, _) => Motion::Pages(1),
            (KeyCode::Left, false) if !is_in_text => Motion::Columns(-1),
            (KeyCode::Right, false) if !is_in_text || is_at_end => Motion::Columns(1),
            _ => {
                self.is_edited |= self.field.key(event);
                return None;
            }
        };
        self.go(motion, scene)
    }

    fn paste(&mut self, text: &str, _: &Scene) -> Response {
        self.is_edited |= self.field.insert(&text.trim().replace(['\r', '\n'], " "));
        Some(Request::Nothing)
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        let Message::Answered = message else {
            return None;
        };
        self.marks = Marks::new(self.sheet()?, scene.practice()?);

        let is_right = matches!(self.marked(), Some((_, Standing::Right)));
        let goes_on = std::mem::take(&mut self.goes_on) && is_right && !self.is_done();
        let here = self.cell();
        Some(self.arrive(self.next_open(1).filter(|_| goes_on).unwrap_or(here)))
    }

    fn keep_up(&mut self, scene: &Scene) {
        let Some((document, practice)) = scene.live.document.clone().zip(scene.practice()) else {
            return;
        };
        let topic = practice.topic();
        let input = if topic == Topic::Moves {
            scene.session.input().text.clone()
        } else {
            String::new()
        };
        if self.seen.is_new(&document.original, (topic, input.clone())) {
            self.job.start(scene.workers, move |monitor| {
                Worksheet::new(&document, topic, &input, monitor)
            });
        }

        let Some(sheet) = self.job.poll(scene.workers) else {
            return;
        };
        let is_same_topic = self.sheet().is_some_and(|it| it.topic == topic);
        self.marks = sheet
            .as_ref()
            .map(|it| Marks::new(it, practice))
            .unwrap_or_default();
        self.sheet = Some(sheet);
        if !is_same_topic {
            self.spot = BlankCursor::default();
        }
        let here = self.cell();
        if !self.is_edited || self.blank().is_none() {
            self.arrive(self.next_open(0).filter(|_| !is_same_topic).unwrap_or(here));
        }
    }
}
