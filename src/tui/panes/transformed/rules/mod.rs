//! The Rules tab: the rewritten grammar, with what changed and what the parser is using.

mod lines;

use lines::{Line, Lines};
use ratatui::layout::{Position, Rect};

use super::offering;
use crate::engine::grammar::{NontermId, ProdId};
use crate::engine::notation::Style;
use crate::engine::transform::is_automatic;
use crate::report::grid::pad;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans, Target, row, skip_columns, split_left};
use crate::tui::commands::MEND_FIRST;
use crate::tui::component::{Component, Offer, Request, Response};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::live::{Difference, Rewriting};
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::workbench::Side;

const STEP_LIST_WIDTH: usize = 34;
const COLUMNS_PER_PRESS: isize = 8;
const LIT: (&str, Role) = ("▶", Role::Mark);
const BLANK: (&str, Role) = (" ", Role::Text);

/// A rule, and which of its alternatives.
type Alternative = (NontermId, usize);

#[derive(Default)]
pub struct RulesTab {
    cursor: Cursor,
    /// How many columns the rules are scrolled to the left.
    left: usize,
    lines: Lines,
    /// A production to scroll to at the next frame.
    reveal: Option<ProdId>,
}

/// `None` in EBNF, whose alternatives are not the productions.
fn alternative(rewriting: &Rewriting, id: ProdId) -> Option<Alternative> {
    let grammar = &rewriting.transformed.analysis.grammar;
    let head = grammar
        .productions()
        .get(id.index())
        .filter(|_| rewriting.transformed.style == Style::Bnf)?
        .head;
    Some((
        head,
        grammar.alternatives(head).iter().position(|&it| it == id)?,
    ))
}

fn holds(rewriting: &Rewriting, line: &Line, (head, at): Alternative) -> bool {
    rewriting.rules[line.rule].id == head && line.alternatives.contains(&at)
}

impl RulesTab {
    pub fn selected(&self, scene: &Scene) -> Option<NontermId> {
        let line = self
            .lines
            .all
            .get(self.cursor.selected)
            .or(self.lines.all.last());
        Some(
            scene
                .live
                .rewriting
                .as_ref()?
                .rules
                .get(line.map_or(0, |line| line.rule))?
                .id,
        )
    }

    /// The signs, and on a rule's first line its head.
    fn lead(&self, canvas: &Canvas, rewriting: &Rewriting, line: &Line, is_lit: bool) -> Spans {
        let (analysis, rule) = (&rewriting.transformed.analysis, &rewriting.rules[line.rule]);
        let is_first = line.alternatives.start == 0;
        let has_conflict = is_first && analysis.conflicts.row(rule.id).is_some();

        let change = match rule.difference {
            _ if is_lit && has_conflict => LIT,
            Difference::New if is_first => ("+", Role::Added),
            Difference::Changed if is_first => ("~", Role::Added),
            _ => BLANK,
        };
        let state = match (has_conflict, is_lit) {
            (true, _) => ("!", Role::Error),
            (false, true) => LIT,
            (false, false) => BLANK,
        };

        let head = pad(
            &if is_first {
                analysis.grammar.label(rule.id)
            } else {
                "".into()
            },
            self.lines.head_width,
        );
        [change, state, (&head, Role::Nonterminal)]
            .map(|(text, role)| canvas.span(role, text))
            .into()
    }

    fn spans(
        &self,
        canvas: &Canvas,
        rewriting: &Rewriting,
        line: &Line,
        lit: Option<Alternative>,
        width: u16,
    ) -> Spans {
        let (grammar, rule) = (
            &rewriting.transformed.analysis.grammar,
            &rewriting.rules[line.rule],
        );
        let mut spans = self.lead(
            canvas,
            rewriting,
            line,
            lit.is_some_and(|it| holds(rewriting, line, it)),
        );

        for at in line.alternatives.clone() {
            // Under the arrow, a bar takes the arrow's width.
            let separator = match at {
                0 => " → ".into(),
                _ if at == line.alternatives.start => {
                    format!(" {:>1$} ", "|", canvas.theme.width("→"))
                }
                _ => " | ".to_owned(),
            };
            spans.push(canvas.span(Role::Dim, separator));
            if lit == Some((rule.id, at)) {
                spans.push(canvas.span(Role::Lit, &rule.alternatives[at]));
            } else if rewriting.transformed.style == Style::Bnf {
                let body = &grammar[grammar.alternatives(rule.id)[at]].body;
                spans.extend(canvas.body(
                    grammar,
                    &body[..body.len().min(self.left + usize::from(width))],
                ));
            } else {
                spans.push(canvas.span(Role::Text, &rule.alternatives[at]));
            }
        }
        skip_columns(spans, self.left)
    }
}

impl Component for RulesTab {
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, scene: &Scene) {
        let Some(rewriting) = &scene.live.rewriting else {
            return;
        };
        self.lines.fit(area.width, rewriting, scene.theme);
        self.left = self
            .left
            .min(self.lines.widest.saturating_sub(area.width.into()));
        if let Some(wanted) = self.reveal.take().and_then(|id| alternative(rewriting, id)) {
            self.cursor.selected = self
                .lines
                .all
                .iter()
                .position(|line| holds(rewriting, line, wanted))
                .unwrap_or(self.cursor.selected);
        }

        let window = self.cursor.window(self.lines.all.len(), area.height);
        canvas.scroll_marks(area, window.clone(), self.lines.all.len());

        let steps = &rewriting.transformed.steps;
        let has_room =
            usize::from(area.width) > self.lines.widest + STEP_LIST_WIDTH && !steps.is_empty();
        let (area, side) = split_left(
            area,
            if has_room {
                self.lines.widest + 1
            } else {
                usize::MAX
            },
        );
        for (index, step) in steps.iter().take(side.height.into()).enumerate() {
            canvas.text(
                row(side, index),
                Role::Dim,
                format!("{:>2} {}", index + 1, step.title()),
            );
            canvas.targets.push((row(side, index), Target::Step(index)));
        }

        let lit = scene
            .run_of(&rewriting.transformed.analysis)
            .and_then(|run| alternative(rewriting, run.production(scene.step())?));
        for (screen_row, index) in window.enumerate() {
            let spans = self.spans(canvas, rewriting, &self.lines.all[index], lit, area.width);
            canvas.item(
                row(area, screen_row),
                index,
                scene.selection(index == self.cursor.selected && scene.has_focus),
                spans,
            );
        }
    }

    fn offers(&self, scene: &Scene) -> Vec<Offer> {
        let offers: &[_] = if is_automatic(&scene.session.rewrites) {
            &[
                (Action::NextTab, "steps"),
                (Action::ByHand, "by hand"),
                (Action::Generate, "generate"),
                (Action::Export, "export"),
            ]
        } else {
            &[
                (Action::Activate, "rewrite"),
                (Action::Hint, "hint"),
                (Action::Finish, "finish"),
                (Action::Undo, "undo"),
                (Action::ByHand, "automatic"),
            ]
        };
        Offer::all(offers)
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Response {
        match action {
            Action::Activate if scene.live.is_catching_up() => Some(Request::Postpone(action)),
            Action::Activate => Some(offering::menu(
                scene.live.rewriting.clone()?,
                self.selected(scene),
            )),
            _ => None,
        }
    }

    fn obstacle(&self, action: Action, scene: &Scene) -> Option<String> {
        let is_broken = scene.live.reading.has_errors && !scene.live.is_catching_up();
        (action == Action::Activate && is_broken).then(|| MEND_FIRST.into())
    }

    fn go(&mut self, motion: Motion, _: &Scene) -> Response {
        match motion {
            Motion::Columns(by) => {
                self.left = self.left.saturating_add_signed(COLUMNS_PER_PRESS * by);
            }
            _ => self.cursor.go(motion),
        }
        None
    }

    fn click(&mut self, target: Target, _: Position, _: &Scene) -> Response {
        target.select_in(&mut self.cursor);
        None
    }

    fn hear(&mut self, message: &Message, scene: &Scene) -> Response {
        match message {
            Message::Rewritten => self.lines.forget(),
            Message::ShowProduction(id) => self.reveal = Some(*id),
            Message::Stepped if scene.side() == Side::Transformed => {
                self.reveal = Some(scene.run()?.production(scene.step())?);
            }
            _ => {}
        }
        None
    }
}
