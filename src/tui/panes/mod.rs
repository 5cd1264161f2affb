//! The four panes: each has its state, its key hints and its drawing.

pub mod analysis;
pub mod grammar;
pub mod parser;
pub mod text_field;
pub mod transformed;

use ratatui::layout::Rect;

use super::action::Action;
use super::app::{Choice, Pane};
use super::canvas::{Canvas, Spans, Target, split_left, width_of};
use super::keys::KeyMap;
use super::live::Live;
use super::theme::Role;
use crate::engine::grammar::Symbol;
use crate::store::session::Session;
use crate::workbench::Side;

/// What a pane may look at while it draws.
pub struct Context<'a> {
    pub live: &'a Live,
    pub session: &'a Session,
    pub session_name: Option<&'a str>,
    pub keys: &'a KeyMap,
    pub side: Side,
    pub step: usize,
    pub pane: Pane,
    pub has_focus: bool,
    pub is_under_dialog: bool,
}

impl Context<'_> {
    /// How a selected row looks: without the focus it keeps only its sign.
    pub fn selection(&self, is_selected: bool) -> Option<Role> {
        is_selected.then_some(if self.has_focus {
            Role::Selected
        } else {
            Role::Text
        })
    }

    /// The start of a sentence that tells the user of one of this pane's keys.
    fn press(&self, action: Action) -> String {
        let key = self.keys.name(action);
        if self.has_focus {
            format!("Press {key}")
        } else {
            format!(
                "{} to this pane, then press {key}",
                self.keys.name(Action::NextPane)
            )
        }
    }

    fn frame(&self, canvas: &mut Canvas, area: Rect, mut title: Spans, footer: Spans) -> Rect {
        // Two thick frames would run into each other.
        let is_active = self.has_focus && !self.is_under_dialog;
        title.insert(
            0,
            canvas.span(
                if is_active {
                    Role::Focus
                } else {
                    Role::Heading
                },
                format!(" {} ", self.pane.name()),
            ),
        );
        canvas.frame(
            area,
            if is_active { Role::Focus } else { Role::Border },
            title,
            footer,
        )
    }

    /// A frame with a summary and tabs in its title. Where they do not all fit, those around the current one are named.
    fn tabbed_frame<T: Choice>(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        summary: Spans,
        tab: T,
        footer: Spans,
    ) -> Rect {
        let mut title = Spans::from_iter(
            self.live
                .is_stale()
                .then(|| canvas.span(Role::Warning, "(stale) ")),
        );
        title.extend(summary);
        let used = self.pane.name().len() + 3 + width_of(&title);
        let label = |&(it, name): &(T, &str)| {
            if it == tab {
                (Role::Heading, format!("[{name}] "), it)
            } else {
                (Role::Dim, format!("{name} "), it)
            }
        };
        let mut tabs: Vec<_> = T::ALL.iter().map(label).collect();
        let fits = |tabs: &[(Role, String, T)], signs: usize| {
            used + tabs.iter().map(|it| it.1.len()).sum::<usize>() + signs + 3 <= area.width.into()
        };
        if !fits(&tabs, 0) {
            let mut shown = tab.index()..tab.index() + 1;
            while shown.start > 0 && fits(&tabs[shown.start - 1..shown.end], 4) {
                shown.start -= 1;
            }
            while shown.end < tabs.len() && fits(&tabs[shown.start..=shown.end], 4) {
                shown.end += 1;
            }
            let before = shown
                .start
                .checked_sub(1)
                .map(|index| (Role::Dim, "‹ ".into(), T::ALL[index].0));
            let after = T::ALL
                .get(shown.end)
                .map(|it| (Role::Dim, "› ".into(), it.0));
            tabs = before
                .into_iter()
                .chain(tabs.drain(shown))
                .chain(after)
                .collect();
        }
        title.push(canvas.span(Role::Border, "─ "));
        let mut rest = split_left(
            Rect {
                height: area.height.min(1),
                ..area
            },
            used + 2,
        )
        .1;
        for (role, text, it) in tabs {
            let (span, place) = (canvas.span(role, text), rest);
            rest = split_left(rest, span.width()).1;
            canvas
                .targets
                .push((split_left(place, span.width()).0, Target::Tab(it.index())));
            title.push(span);
        }
        self.frame(canvas, area, title, footer)
    }

    /// What a pane says before any grammar has been read.
    fn nothing_yet(&self, canvas: &mut Canvas, area: Rect, purpose: &str) {
        if self.live.document.is_none() && self.live.reading.has_errors {
            canvas.message(
                area,
                format!("Once the Grammar pane holds a grammar, {purpose}."),
            );
        } else {
            canvas.message(area, "Working…");
        }
    }
}

fn role_of(symbol: Symbol) -> Role {
    if symbol.terminal().is_some() {
        Role::Terminal
    } else {
        Role::Nonterminal
    }
}
