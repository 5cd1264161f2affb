//! The Transformed pane: the rewritten grammar, and the steps that led there.

mod rules;
mod steps;

use ratatui::layout::Rect;
use rules::Layout;
pub use steps::step_prose;

use super::Context;
use crate::engine::grammar::ProdId;
use crate::engine::transform::{Rewrite, is_automatic};
use crate::engine::words::count;
use crate::report::prose::{Prose, Tone};
use crate::report::verdict;
use crate::store::session::{GrammarText, Session};
use crate::tui::action::Action;
use crate::tui::app::Choice;
use crate::tui::canvas::{Canvas, split_bottom, split_left};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::live::Rewriting;
use crate::tui::theme::Role;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Rules,
    Steps,
}

impl Choice for Tab {
    const ALL: &'static [(Self, &'static str)] = &[(Self::Rules, "Rules"), (Self::Steps, "Steps")];
}

/// A text, and the rewrites that went with it.
#[derive(Clone)]
pub struct Version {
    pub grammar: GrammarText,
    pub plan: Vec<Rewrite>,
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
    /// Before and after the last copy to the editor.
    pub last_copy: Option<[Version; 2]>,
    /// How many columns the rules are scrolled to the left.
    left: usize,
    layout: Layout,
}

impl TransformedPane {
    pub fn go(&mut self, motion: Motion) {
        const COLUMNS_PER_PRESS: isize = 8;
        match motion {
            _ if self.tab == Tab::Steps => self.steps.go(motion),
            Motion::Columns(by) => {
                self.left = self.left.saturating_add_signed(COLUMNS_PER_PRESS * by);
            }
            _ => self.rules.go(motion),
        }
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
                    (Action::Pin, "check my rewrite"),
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
            return context.nothing_yet(
                canvas,
                inner,
                "it is shown here rewritten to LL(1), with the steps",
            );
        };
        let (analysis, steps) = (
            &rewriting.transformed.analysis,
            &rewriting.transformed.steps,
        );
        let manner = match steps.len() {
            0 => "as written".into(),
            steps => {
                format!(
                    "{} {}",
                    if analysis.is_ll1() { "in" } else { "after" },
                    count(steps, "step")
                )
            }
        };
        let summary = canvas.span(
            if analysis.is_predictive() {
                Role::Good
            } else {
                Role::Error
            },
            format!(
                "{}{} {manner} ",
                verdict::standing(analysis),
                if analysis.is_ll1() || !analysis.is_predictive() {
                    ""
                } else {
                    ","
                }
            ),
        );
        let mode = if is_automatic(&rewriting.plan) {
            "automatic"
        } else {
            "by hand"
        };
        let conflict = if analysis.conflicts.is_empty() {
            ""
        } else {
            "  ! conflict"
        };
        let footer = vec![canvas.span(
            Role::Dim,
            format!(" {mode} · + new  ~ changed  ▶ in use{conflict} "),
        )];
        // The status line has the verdict too, so in a narrow pane the tabs come first.
        let has_room = summary.width() + 32 <= area.width.into();
        let summary = if has_room {
            vec![canvas.span(Role::Border, "─ "), summary]
        } else {
            Vec::new()
        };
        let inner = context.tabbed_frame(canvas, area, summary, self.tab, footer);
        let remark = self.remark(context, rewriting);
        let rows = canvas
            .height_of(&remark, inner.width.saturating_sub(1))
            .min(usize::from(inner.height) / 3);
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
            Some((_, error)) if is_automatic(&rewriting.plan) => {
                Prose::line(Tone::Bad, format!("! {error}"))
            }
            Some((index, error)) => Prose::line(
                Tone::Bad,
                format!(
                    "! {}: {error}. {} hands back to the solver.",
                    rewriting.plan[*index].title(),
                    key(Action::ByHand)
                ),
            ),
            None if self.tab == Tab::Steps => Prose::default(),
            None if context.live.obstacles.lines.is_empty()
                || transformed.analysis.is_predictive() =>
            {
                // By hand, each assumption has been seen in its preview.
                let assumption = transformed
                    .parser_assumptions()
                    .next()
                    .filter(|_| is_automatic(&rewriting.plan));
                assumption.map_or(Prose::default(), |it| {
                    Prose::line(Tone::Dim, format!("Note: {it}"))
                })
            }
            None => Prose::line(
                Tone::Plain,
                format!(
                    "{} for what keeps it from being LL(1).",
                    context.press(Action::NextTab)
                ),
            ),
        }
    }
}
