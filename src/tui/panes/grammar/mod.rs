//! The Grammar pane: the editor, with its problems marked in place.

mod completion;
mod problems;
mod source;
mod summary;
mod switches;
mod symbols;

use crossterm::event::KeyEvent;
use ratatui::layout::{Position, Rect};
use switches::Switches;

use crate::engine::grammar::Rules;
use crate::engine::limits;
use crate::report::prose::Prose;
use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, split_bottom, split_left};
use crate::tui::commands::breakpoints;
use crate::tui::component::{Component, FileRequest, Offer, Pane, Request, Response, Room};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::dialogs::Prompt;
use crate::tui::editor::{Editor, LineColumn, Outcome};
use crate::tui::find_bar::{self, FindBar};
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::text_field;
use crate::tui::view::PaneId;

const MEASURED_LINES: usize = 200;

pub struct GrammarPane {
    editor: Editor,
    /// The session has an older text.
    is_unstored: bool,
    /// What is kept in view in place of the cursor, while the parser steps.
    shown: Option<LineColumn>,
    /// The production that a hint names.
    pointed_at: Option<(LineColumn, LineColumn)>,
    find: FindBar,
    switches: Switches,
    /// Where the cursor was before each jump.
    jumps: Vec<LineColumn>,
}

impl GrammarPane {
    pub fn new(session: &Session) -> Self {
        let mut editor = Editor::new(&session.grammar.text);
        editor.move_to(session.view.cursor, false);
        Self {
            editor,
            is_unstored: false,
            shown: None,
            pointed_at: None,
            find: FindBar::default(),
            switches: Switches::default(),
            jumps: Vec::new(),
        }
    }

    fn edited(&mut self) -> Request {
        (self.is_unstored, self.pointed_at) = (true, None);
        Change::GrammarEdited.into()
    }

    /// `change` says whether it changed the text.
    fn edit(&mut self, change: impl FnOnce(&mut Editor) -> bool) -> Request {
        let was_all_selected = self.editor.is_all_selected();
        if !change(&mut self.editor) {
            return Request::Nothing;
        }

        let is_typed_over = was_all_selected || self.editor.is_empty();
        if is_typed_over {
            self.edited().then(FileRequest::LeaveExample)
        } else {
            self.edited()
        }
    }
}

/// On the rule that the cursor is in.
fn breakpoint_at(cursor: LineColumn, scene: &Scene) -> Request {
    let Some(document) = scene.live.document_of_text() else {
        return Request::inform("A breakpoint needs a grammar with no errors.");
    };
    let grammar = &document.original.grammar;
    let heads = grammar
        .nonterminal_ids()
        .filter(|&id| !grammar.is_inline(id));
    let placed = heads.filter_map(|id| Some((scene.live.reading.line_of(grammar[id].span?), id)));
    match placed.filter(|it| it.0 <= cursor.0).max_by_key(|it| it.0) {
        Some((_, id)) => breakpoints::toggle(grammar.name(id), scene),
        None => Request::inform("Put the cursor in a rule, for the breakpoint to go on that rule."),
    }
}

impl Component for GrammarPane {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let inner = summary::frame(canvas, &self.editor, scene).draw(canvas, area, scene);
        let (inner, bar) = split_bottom(inner, usize::from(self.find.is_open));

        // While the parser is stepped, the rules need the room more than a standing warning does.
        let is_stepped = scene.is_in_own_rules()
            && scene.focus == PaneId::Parser
            && !scene.live.reading.has_errors;
        let remarks = if is_stepped {
            Prose::default()
        } else {
            problems::remarks(&self.editor, scene)
        };
        let rows = canvas.height_of(&remarks, inner.width.saturating_sub(1));
        let (text, below) = split_bottom(inner, rows.min(usize::from(inner.height) / 2));
        canvas.prose(split_left(below, 1).1, &remarks);

        let lit = if scene.practice().is_some() {
            Vec::from_iter(self.pointed_at)
        } else {
            source::lit(scene)
        };
        source::draw(canvas, text, &mut self.editor, self.shown, &lit, scene);
        if self.find.is_open {
            self.find.draw(canvas, bar);
        }
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        if self.find.is_open {
            return find_bar::OFFERS.into();
        }
        summary::offers(&self.editor, !self.jumps.is_empty(), scene)
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        let go_to = |place| Request::Focus(PaneId::Grammar).then(Message::GoTo(place));
        let was_finding = std::mem::take(&mut self.find.is_open);

        Some(match action {
            Action::Find => {
                self.find.open(&mut self.editor, was_finding);
                Request::Focus(PaneId::Grammar)
            }
            Action::Cancel if was_finding => Request::Nothing,
            Action::Cancel if scene.has_focus && self.editor.selection().is_some() => {
                self.editor.clear_selection();
                Request::Nothing
            }
            Action::Paste => {
                self.find.is_open = was_finding;
                return None;
            }
            Action::GoToRule | Action::ListUses | Action::RenameSymbol => {
                symbols::act(action, self.editor.cursor(), scene)?
            }
            Action::Breakpoint if scene.has_focus => breakpoint_at(self.editor.cursor(), scene),
            Action::GoBack => go_to(self.jumps.pop()?),
            Action::Complete => completion::complete(&self.editor, scene),
            Action::GoToLine => Prompt::go_to("line", |line| {
                Request::Focus(PaneId::Grammar).then(Message::GoTo((line, 0)))
            })
            .into(),
            Action::NextProblem if scene.has_lr_conflicts() => Message::ShowConflicts.into(),
            Action::NextProblem => go_to(problems::next(&self.editor, scene)?),
            _ => match self.editor.act(action)? {
                Outcome::Moved => Request::Nothing,
                Outcome::Copied(text) => Request::Copy(text),
                Outcome::Cut(text) => self.edit(|_| true).then(Request::Copy(text)),
                // The session's text is still the one from before the key.
                Outcome::Edited => self.edited().then(
                    self.switches
                        .follow(&scene.session.grammar.text, &self.editor),
                ),
            },
        })
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        match action {
            Action::NextProblem
                if scene.live.reading.problems.is_empty() && !scene.has_lr_conflicts() =>
            {
                Some("The grammar has no problems.".into())
            }
            Action::GoBack if self.jumps.is_empty() => {
                Some("There is no jump to go back from.".into())
            }
            Action::GoToRule | Action::ListUses | Action::RenameSymbol
                if !symbols::is_on_name(&self.editor) =>
            {
                Some(symbols::NO_NAME.into())
            }
            _ => self.editor.obstacle(action, &scene.keys.name(Action::Quit)),
        }
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        self.editor
            .move_lines(Cursor::default().rows_of(motion), false);
        self.shown = None;
        None
    }

    fn click(&mut self, target: Target, position: Position, _: &Scene) -> Response {
        if target == Target::Text {
            self.find.is_open = false;
            text_field::point(&mut self.editor, position, false);
        }
        None
    }

    fn drag(&mut self, position: Position) {
        text_field::point(&mut self.editor, position, true);
    }

    fn is_typing(&self) -> bool {
        true
    }

    fn key(&mut self, event: KeyEvent, _: &Scene) -> Response {
        if self.find.is_open {
            self.find.key(event, &mut self.editor);
            return None;
        }
        Some(self.edit(|editor| editor.key(event)))
    }

    fn paste(&mut self, text: &str, _: &Scene) -> Response {
        Some(if self.find.is_open {
            self.find.paste(text, &mut self.editor);
            Request::Nothing
        } else if text.len() > limits::GRAMMAR_BYTES {
            Request::complain(format!(
                "That is more than the limit of {} MiB for a grammar.",
                limits::GRAMMAR_BYTES >> 20
            ))
        } else {
            self.edit(|editor| editor.insert(text))
        })
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        match message {
            Message::FocusMoved if !scene.has_focus => self.find.is_open = false,
            Message::FocusMoved => self.shown = None,
            Message::GoTo(place) => {
                self.editor.move_to(*place, false);
                self.shown = None;
            }
            Message::Stepped if scene.focus == PaneId::Parser => {
                self.shown = Some(source::lit(scene).first()?.0);
            }
            Message::InOwnRules { is_opening: true } if self.editor.cursor() == (0, 0) => {
                let grammar = &scene.live.document.as_ref()?.original.grammar;
                let place = scene.stretch(grammar[grammar.start()].span?).0;
                self.editor.move_to(place, false);
                self.editor.scroll.0 = place.0;
            }
            Message::PointAt(span) => {
                let span = span.filter(|_| scene.live.matches_text());
                self.pointed_at = span.map(|it| scene.stretch(it));
                self.shown = self.pointed_at.map(|it| it.0).filter(|_| !scene.has_focus);
            }
            Message::Jump(place) => {
                self.jumps.push(self.editor.cursor());
                self.editor.move_to(*place, false);
            }
            Message::Complete(typed, name) => {
                let (line, column) = self.editor.cursor();
                self.editor
                    .select((line, column.saturating_sub(*typed)), (line, column));
                self.editor.insert(name);
                return Some(self.edited());
            }
            Message::SetText(text) => {
                self.editor.replace_all(text);
                return Some(self.edited());
            }
            Message::SwitchTo(version) => {
                self.editor.replace_all(&version.grammar.text);
                return Some(
                    self.edited()
                        .then(self.switches.record(scene.session, version)),
                );
            }
            _ => {}
        }
        None
    }
}

impl Pane for GrammarPane {
    /// In coarse steps, so that the panes seldom move while the user types.
    fn wants(&mut self, _: &Scene) -> Room {
        let lines = self.editor.lines();
        let widest = lines
            .iter()
            .take(MEASURED_LINES)
            .map(String::len)
            .max()
            .unwrap_or(0);
        Room {
            columns: (widest + 6).next_multiple_of(8).max(48),
            rows: (lines.len() + 2).next_multiple_of(4),
        }
    }

    fn cursor(&self) -> Option<LineColumn> {
        Some(self.editor.cursor())
    }

    fn store(&mut self, session: &mut Session) {
        session.view.cursor = self.editor.cursor();
        if std::mem::take(&mut self.is_unstored) {
            session.grammar.text = self.editor.text();
        }
    }
}
