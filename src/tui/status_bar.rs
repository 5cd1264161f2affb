//! The two rows under the panes: how things stand, and the keys that matter now.

use ratatui::layout::Rect;

use super::App;
use super::action::Action;
use super::app::{Choice, Pane};
use super::canvas::{Canvas, Target, row, split_left, width_of};
use super::jobs::Slot;
use super::panes::{self};
use super::theme::Role;
use crate::report::prose::{Line, Prose, Tone};
use crate::report::verdict;
use crate::store::library;

impl App {
    /// The notice if there is one; else short parts, for one line.
    pub(super) fn status(&self) -> Prose {
        if let Some(notice) = &self.notice {
            return Prose { lines: vec![notice.clone()] };
        }
        if let Some(percent) = self.jobs.progress(Slot::Request) {
            return Prose::line(
                Tone::Heading,
                format!(
                    "{}… {percent}% of the budget used · {} cancels",
                    self.request,
                    self.keys.name(Action::Cancel)
                ),
            );
        }
        if self.postponed.is_some() {
            return Prose::line(Tone::Heading, "Waiting for the rewriting to finish…");
        }
        let mut parts = Vec::from_iter(self.saving.failure.clone().map(|failure| (Tone::Bad, failure)));
        match &self.live.rewriting {
            _ if self.live.is_stale() => {
                parts.push((Tone::Bad, "The grammar has errors, so the other panes are stale".into()));
            }
            Some(rewriting) => {
                let (analysis, is_rewritten) =
                    (&rewriting.transformed.analysis, !rewriting.transformed.steps.is_empty());
                let prefix = if analysis.is_predictive() { "" } else { "Not LL(1): " };
                let text = format!(
                    "{prefix}{} {}",
                    verdict::standing(analysis),
                    if is_rewritten { "after rewriting" } else { "as written" }
                );
                parts.push((if analysis.is_predictive() { Tone::Good } else { Tone::Bad }, text));
            }
            None => {}
        }
        let notation = self.live.reading.notation.filter(|_| !self.editor.is_empty());
        parts.extend(notation.map(|it| (Tone::Plain, format!("read as {}", it.title()))));
        let wrong = panes::parser::failing_inputs(&self.session, &self.live);
        parts.extend((wrong > 0).then(|| (Tone::Bad, format!("{wrong} of the marked inputs fail"))));
        parts.extend(
            self.saving.path().map(|path| (Tone::Dim, format!("session {}", library::name_of(path)))),
        );
        let separated = parts
            .into_iter()
            .flat_map(|(tone, text)| [Line { tone: Tone::Dim, text: " · ".into() }, Line { tone, text }]);
        Prose { lines: separated.skip(1).collect() }
    }

    /// The most useful first; the last [`ALWAYS`] are kept however narrow the screen.
    pub(super) fn hints(&self) -> Vec<Hint> {
        if let Some(dialog) = &self.dialog {
            return dialog
                .hints()
                .into_iter()
                .map(|(key, label)| Hint { key: key.into(), label: label.into(), action: None })
                .collect();
        }
        let mut hints = match self.focus {
            Pane::Grammar => panes::grammar::hints(&self.live),
            Pane::Transformed => self.transformed.hints(&self.session),
            Pane::Analysis => self.analysis.hints(self.side),
            Pane::Parser => self.parser.hints(&self.live),
        };
        hints.extend(
            (!self.is_typing()).then_some((Action::Zoom, if self.is_zoomed { "unzoom" } else { "zoom" })),
        );
        hints.extend([
            (Action::NextPane, self.focus.cycled(1).name()),
            (Action::Palette, "commands"),
            (Action::Help, "help"),
        ]);
        let hint = |(action, label): (Action, &str)| {
            let key = self.keys.keys(action).find(|key| key.works_in_text() || !self.is_typing())?;
            Some(Hint { key: key.brief(), label: label.into(), action: Some(action) })
        };
        let typing = self.parser.typing_hints().into_iter().filter(|_| self.focus == Pane::Parser);
        typing
            .map(|(key, label)| Hint { key: key.into(), label: label.into(), action: None })
            .chain(hints.into_iter().filter_map(hint))
            .collect()
    }
}

pub(super) struct Hint {
    key: String,
    label: String,
    action: Option<Action>,
}

const ALWAYS: usize = 3;

pub(super) fn draw_hints(canvas: &mut Canvas, area: Rect, hints: &[Hint]) {
    let spans = |hint: &Hint| {
        vec![
            canvas.span(Role::Key, format!(" {}", hint.key)),
            canvas.span(Role::Text, format!(" {} ", hint.label)),
        ]
    };
    let mut shown: Vec<_> = hints.iter().map(|hint| (spans(hint), hint.action)).collect();
    while shown.len() > ALWAYS && shown.iter().map(|it| width_of(&it.0)).sum::<usize>() > area.width.into() {
        shown.remove(shown.len() - ALWAYS - 1);
    }
    let mut rest = row(area, 0);
    for (spans, action) in shown {
        let place;
        (place, rest) = split_left(rest, width_of(&spans));
        canvas.targets.extend(action.map(|action| (place, Target::Action(action))));
        canvas.put(place, spans);
    }
}
