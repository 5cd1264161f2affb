//! The Rules tab: the rewritten grammar, broken into lines that fit.

use std::ops::Range;

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::TransformedPane;
use crate::engine::grammar::{NontermId, ProdId};
use crate::engine::notation::Style;
use crate::report::grid::pad;
use crate::tui::canvas::{Canvas, Target, row, skip_columns, split_left};
use crate::tui::live::{Change, Rewriting};
use crate::tui::panes::{Context, role_of};
use crate::tui::theme::Role;

/// The heads are padded to the longest, up to this or a quarter of the pane.
const HEAD_WIDTH: usize = 20;

const STEP_LIST_WIDTH: usize = 34;
const LIT: (&str, Role) = ("▶", Role::Mark);
const BLANK: (&str, Role) = (" ", Role::Text);

/// The rules broken into lines for one width.
#[derive(Default)]
pub(super) struct Layout {
    width: Option<u16>,
    head_width: usize,
    widest: usize,
    /// A rule's index, and which of its alternatives.
    lines: Vec<(usize, Range<usize>)>,
}

impl TransformedPane {
    pub fn forget_layout(&mut self) {
        self.layout.width = None;
    }

    pub fn selected_rule(&self, rewriting: &Rewriting) -> Option<NontermId> {
        let line = self
            .layout
            .lines
            .get(self.rules.selected)
            .or(self.layout.lines.last());
        rewriting
            .rules
            .get(line.map_or(0, |line| line.0))
            .map(|rule| rule.id)
    }

    fn lay_out(&mut self, canvas: &Canvas, width: u16, rewriting: &Rewriting) {
        let grammar = &rewriting.transformed.analysis.grammar;
        let head_width = rewriting
            .rules
            .iter()
            .map(|rule| grammar[rule.id].name.width())
            .filter(|&it| it <= HEAD_WIDTH.min(usize::from(width) / 4))
            .max()
            .unwrap_or(0);
        self.layout = Layout {
            width: Some(width),
            head_width,
            widest: 0,
            lines: Vec::new(),
        };
        for (index, rule) in rewriting.rules.iter().enumerate() {
            let (mut from, mut used) = (0, 5 + head_width.max(grammar[rule.id].name.width()));
            for (at, text) in rule.alternatives.iter().enumerate() {
                let needed = 3 + canvas.theme.text(text).width();
                if at > from && used + needed > width.into() {
                    self.layout
                        .lines
                        .push((index, std::mem::replace(&mut from, at)..at));
                    used = 5 + head_width;
                }
                used += needed;
                self.layout.widest = self.layout.widest.max(used);
            }
            self.layout
                .lines
                .push((index, from..rule.alternatives.len()));
        }
    }

    pub(super) fn draw_rules(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        context: &Context,
        rewriting: &Rewriting,
    ) {
        if self.layout.width != Some(area.width) {
            self.lay_out(canvas, area.width, rewriting);
        }
        let (analysis, steps) = (
            &rewriting.transformed.analysis,
            &rewriting.transformed.steps,
        );
        let (grammar, is_plain) = (&analysis.grammar, rewriting.transformed.style == Style::Bnf);
        let place_of = |id: ProdId| {
            let head = grammar.productions().get(id.index())?.head;
            Some((
                head,
                grammar
                    .alternatives(head)
                    .iter()
                    .position(|&it| it == id)
                    .filter(|_| is_plain)?,
            ))
        };
        let holds = |line: &(usize, Range<usize>), (head, at): (NontermId, usize)| {
            rewriting.rules[line.0].id == head && line.1.contains(&at)
        };
        if let Some(place) = self.reveal.take().and_then(place_of) {
            self.rules.selected = self
                .layout
                .lines
                .iter()
                .position(|line| holds(line, place))
                .unwrap_or(self.rules.selected);
        }
        let lit = context
            .live
            .run_of(analysis)
            .and_then(|run| place_of(run.production(context.step)?));
        self.left = self
            .left
            .min(self.layout.widest.saturating_sub(area.width.into()));
        let has_room = usize::from(area.width) >= self.layout.widest + 1 + STEP_LIST_WIDTH
            && !steps.is_empty();
        let window = self.rules.window(self.layout.lines.len(), area.height);
        canvas.scroll_marks(area, window.clone(), self.layout.lines.len());
        let (area, side) = split_left(
            area,
            if has_room {
                self.layout.widest + 1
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
        for (screen_row, index) in window.enumerate() {
            let line = &self.layout.lines[index];
            let (rule, is_first) = (&rewriting.rules[line.0], line.1.start == 0);
            let is_lit = lit.is_some_and(|place| holds(line, place));
            let has_conflict = is_first && analysis.conflicts.row(rule.id).is_some();
            let (sign, role) = match rule.change {
                _ if is_lit && has_conflict => LIT,
                Change::New if is_first => ("+", Role::Added),
                Change::Changed if is_first => ("~", Role::Added),
                _ => BLANK,
            };
            let (state, state_role) = match (has_conflict, is_lit) {
                (true, _) => ("!", Role::Error),
                (false, true) => LIT,
                (false, false) => BLANK,
            };
            let head = pad(
                &if is_first {
                    grammar.label(rule.id)
                } else {
                    "".into()
                },
                self.layout.head_width,
            );
            let mut spans = vec![
                canvas.span(role, sign),
                canvas.span(state_role, state),
                canvas.span(Role::Nonterminal, head),
            ];
            for at in line.1.clone() {
                spans.push(canvas.span(Role::Dim, if at == 0 { " → " } else { " | " }));
                let text = &rule.alternatives[at];
                if lit == Some((rule.id, at)) {
                    spans.push(canvas.span(Role::Lit, text));
                } else if is_plain && !grammar[grammar.alternatives(rule.id)[at]].body.is_empty() {
                    let body = grammar[grammar.alternatives(rule.id)[at]]
                        .body
                        .iter()
                        .take(self.left + usize::from(area.width));
                    spans.extend(
                        body.flat_map(|&symbol| {
                            [
                                canvas.span(Role::Text, " "),
                                canvas.span(role_of(symbol), grammar.label(symbol)),
                            ]
                        })
                        .skip(1),
                    );
                } else {
                    spans.push(canvas.span(Role::Text, text));
                }
            }
            canvas.item(
                row(area, screen_row),
                index,
                context.selection(index == self.rules.selected && context.has_focus),
                skip_columns(spans, self.left),
            );
        }
    }
}
