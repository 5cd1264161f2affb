//! The Transformed pane: the rewritten grammar, and the steps that led there.

use std::ops::Range;

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::Context;
use crate::engine::grammar::{NontermId, ProdId};
use crate::engine::notation::Style;
use crate::engine::transform::{Kind, Rewrite, Step};
use crate::report::grid::pad;
use crate::report::prose::{Prose, Tone, count};
use crate::report::{explain, verdict};
use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::app::Choice;
use crate::tui::canvas::{Canvas, Target, row, skip_columns, split_bottom, split_left, split_top};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::live::{Change, Live, Rewriting};
use crate::tui::theme::Role;

/// The heads are padded to the longest, up to this.
const HEAD_WIDTH: usize = 12;
const STEP_LIST_WIDTH: usize = 34;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Rules,
    Steps,
}

impl Choice for Tab {
    const ALL: &'static [(Self, &'static str)] = &[(Self::Rules, "Rules"), (Self::Steps, "Steps")];
}

/// The rules broken into lines for one width.
#[derive(Default)]
struct Layout {
    width: Option<u16>,
    head_width: usize,
    widest: usize,
    /// A rule's index, and which of its alternatives.
    lines: Vec<(usize, Range<usize>)>,
}

#[derive(Default)]
pub struct TransformedPane {
    pub tab: Tab,
    pub rules: Cursor,
    pub steps: Cursor,
    /// A production to scroll to at the next frame.
    pub reveal: Option<ProdId>,
    /// Earlier and later plans.
    pub undo: Vec<Vec<Rewrite>>,
    pub redo: Vec<Vec<Rewrite>>,
    /// How many columns the rules are scrolled to the left.
    left: usize,
    layout: Layout,
}

pub fn is_automatic(plan: &[Rewrite]) -> bool {
    plan == [Kind::Ll1.into()]
}

/// The steps, and after them what the solver left.
pub fn step_prose(live: &Live, steps: &[Step], index: usize) -> Prose {
    steps.get(index).map_or_else(|| live.obstacles.clone(), explain::step)
}

impl TransformedPane {
    pub fn forget_layout(&mut self) {
        self.layout.width = None;
    }

    pub fn go(&mut self, motion: Motion) {
        const COLUMNS_PER_PRESS: isize = 8;
        match motion {
            _ if self.tab == Tab::Steps => self.steps.go(motion),
            Motion::Columns(by) => self.left = self.left.saturating_add_signed(COLUMNS_PER_PRESS * by),
            _ => self.rules.go(motion),
        }
    }

    pub fn selected_rule(&self, rewriting: &Rewriting) -> Option<NontermId> {
        let line = self.layout.lines.get(self.rules.selected).or(self.layout.lines.last());
        rewriting.rules.get(line.map_or(0, |line| line.0)).map(|rule| rule.id)
    }

    pub fn hints(&self, session: &Session) -> Vec<(Action, &'static str)> {
        match self.tab {
            Tab::Steps => vec![
                (Action::Down, "next step"),
                (Action::Activate, "read"),
                (Action::NextTab, "rules"),
                (Action::CopyToEditor, "copy to editor"),
            ],
            Tab::Rules if is_automatic(&session.rewrites) => {
                vec![
                    (Action::NextTab, "steps"),
                    (Action::ByHand, "by hand"),
                    (Action::CopyToEditor, "copy to editor"),
                    (Action::Activate, "rewrite"),
                    (Action::Rename, "rename"),
                ]
            }
            Tab::Rules => vec![
                (Action::Activate, "rewrite"),
                (Action::Hint, "hint"),
                (Action::Finish, "finish"),
                (Action::Undo, "undo"),
                (Action::ByHand, "automatic"),
                (Action::RewriteAll, "whole grammar"),
                (Action::CopyToEditor, "copy to editor"),
            ],
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, context: &Context) {
        let Some(rewriting) = context.live.rewriting.as_deref() else {
            let inner = context.tabbed_frame(canvas, area, Vec::new(), self.tab, Vec::new());
            return context.nothing_yet(canvas, inner, "it is shown here rewritten to LL(1), with the steps");
        };
        let (analysis, steps) = (&rewriting.transformed.analysis, &rewriting.transformed.steps);
        let manner = match steps.len() {
            0 => "as written".into(),
            steps => {
                format!("{} {}", if analysis.is_predictive() { "in" } else { "after" }, count(steps, "step"))
            }
        };
        let summary = canvas.span(
            if analysis.is_predictive() { Role::Good } else { Role::Error },
            format!("{} {manner} ", verdict::standing(analysis)),
        );
        let mode = if is_automatic(&rewriting.plan) { "automatic" } else { "by hand" };
        let footer = vec![canvas.span(Role::Dim, format!(" {mode} · + new  ~ changed  ! conflict "))];
        // The status line has the verdict too, so in a narrow pane the tabs come first.
        let has_room = summary.width() + 32 <= area.width.into();
        let summary = if has_room { vec![canvas.span(Role::Border, "─ "), summary] } else { Vec::new() };
        let inner = context.tabbed_frame(canvas, area, summary, self.tab, footer);
        let remark = self.remark(context, rewriting);
        let rows =
            canvas.height_of(&remark, inner.width.saturating_sub(1)).min(usize::from(inner.height) / 3);
        let (inner, below) = split_bottom(inner, rows);
        canvas.prose(split_left(below, 1).1, &remark);
        match self.tab {
            Tab::Rules => self.draw_rules(canvas, inner, context, rewriting),
            Tab::Steps => self.draw_steps(canvas, inner, context, steps),
        }
    }

    fn remark(&self, context: &Context, rewriting: &Rewriting) -> Prose {
        let (transformed, key) = (&rewriting.transformed, |action| context.keys.name(action));
        match &transformed.failure {
            Some((_, error)) if is_automatic(&rewriting.plan) => Prose::line(Tone::Bad, format!("! {error}")),
            Some((index, error)) => Prose::line(
                Tone::Bad,
                format!(
                    "! {}: {error}. {} hands back to the solver.",
                    rewriting.plan[*index].title(),
                    key(Action::ByHand)
                ),
            ),
            None if self.tab == Tab::Steps => Prose::default(),
            None if !context.live.obstacles.lines.is_empty() => Prose::line(
                Tone::Plain,
                "Why it is not LL(1): see the last of the Steps, or the Conflicts tab.",
            ),
            None => transformed
                .steps
                .iter()
                .find(|step| step.kind == Kind::Precedence)
                .map_or(Prose::default(), |step| Prose::line(Tone::Dim, &step.reason)),
        }
    }

    fn lay_out(&mut self, canvas: &Canvas, width: u16, rewriting: &Rewriting) {
        let grammar = &rewriting.transformed.analysis.grammar;
        let head_width = rewriting
            .rules
            .iter()
            .map(|rule| grammar[rule.id].name.width())
            .filter(|&it| it <= HEAD_WIDTH)
            .max()
            .unwrap_or(0);
        self.layout = Layout { width: Some(width), head_width, widest: 0, lines: Vec::new() };
        for (index, rule) in rewriting.rules.iter().enumerate() {
            let (mut from, mut used) = (0, 5 + head_width.max(grammar[rule.id].name.width()));
            for (at, text) in rule.alternatives.iter().enumerate() {
                let needed = 3 + canvas.theme.text(text).width();
                if at > from && used + needed > width.into() {
                    self.layout.lines.push((index, std::mem::replace(&mut from, at)..at));
                    used = 5 + head_width;
                }
                used += needed;
                self.layout.widest = self.layout.widest.max(used);
            }
            self.layout.lines.push((index, from..rule.alternatives.len()));
        }
    }

    fn draw_rules(&mut self, canvas: &mut Canvas, area: Rect, context: &Context, rewriting: &Rewriting) {
        if self.layout.width != Some(area.width) {
            self.lay_out(canvas, area.width, rewriting);
        }
        let (analysis, steps) = (&rewriting.transformed.analysis, &rewriting.transformed.steps);
        let (grammar, is_plain) = (&analysis.grammar, rewriting.transformed.style == Style::Bnf);
        let place_of = |id: ProdId| {
            let head = grammar.productions().get(id.index())?.head;
            Some((head, grammar.alternatives(head).iter().position(|&it| it == id).filter(|_| is_plain)?))
        };
        let holds = |line: &(usize, Range<usize>), (head, at): (NontermId, usize)| {
            rewriting.rules[line.0].id == head && line.1.contains(&at)
        };
        if let Some(place) = self.reveal.take().and_then(place_of) {
            self.rules.selected =
                self.layout.lines.iter().position(|line| holds(line, place)).unwrap_or(self.rules.selected);
        }
        let lit = context.live.run_of(analysis).and_then(|run| place_of(run.production(context.step)?));
        self.left = self.left.min(self.layout.widest.saturating_sub(area.width.into()));
        let has_room =
            usize::from(area.width) >= self.layout.widest + 1 + STEP_LIST_WIDTH && !steps.is_empty();
        let (area, side) = split_left(area, if has_room { self.layout.widest + 1 } else { usize::MAX });
        for (index, step) in steps.iter().take(side.height.into()).enumerate() {
            canvas.text(row(side, index), Role::Dim, format!("{:>2} {}", index + 1, step.title()));
            canvas.targets.push((row(side, index), Target::Step(index)));
        }
        for (screen_row, index) in self.rules.window(self.layout.lines.len(), area.height).enumerate() {
            let line = &self.layout.lines[index];
            let (rule, is_first) = (&rewriting.rules[line.0], line.1.start == 0);
            let (sign, role) = match rule.change {
                _ if lit.is_some_and(|place| holds(line, place)) => ("▶", Role::Mark),
                Change::New if is_first => ("+", Role::Added),
                Change::Changed if is_first => ("~", Role::Added),
                _ => (" ", Role::Text),
            };
            let conflict = if is_first && analysis.conflicts.row(rule.id).is_some() { "!" } else { " " };
            let head =
                pad(&if is_first { grammar.label(rule.id) } else { "".into() }, self.layout.head_width);
            let mut spans = vec![
                canvas.span(role, sign),
                canvas.span(Role::Error, conflict),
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
                                canvas.span(super::role_of(symbol), grammar.label(symbol)),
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

    fn draw_steps(&mut self, canvas: &mut Canvas, area: Rect, context: &Context, steps: &[Step]) {
        let entries = steps.len() + usize::from(!context.live.obstacles.lines.is_empty());
        if entries == 0 {
            let how = format!(
                "No steps yet. On the Rules tab, select a rule and press {}.",
                context.keys.name(Action::Activate)
            );
            return canvas.message(
                area,
                if is_automatic(&context.session.rewrites) {
                    "The grammar needed no rewriting.".into()
                } else {
                    how
                },
            );
        }
        let (list, detail) = match area.width >= 100 {
            true => split_left(area, 44),
            false => split_top(area, entries.min((usize::from(area.height) / 3).max(1))),
        };
        for (line, index) in self.steps.window(entries, list.height).enumerate() {
            let title = steps.get(index).map_or("   What is left, and why".into(), |step| {
                format!("{:>2} {}", index + 1, step.title())
            });
            canvas.item(
                row(list, line),
                index,
                context.selection(index == self.steps.selected),
                vec![canvas.span(Role::Heading, title)],
            );
        }
        canvas.prose(split_left(detail, 1).1, &step_prose(context.live, steps, self.steps.selected));
    }
}
