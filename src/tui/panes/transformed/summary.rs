//! What the pane says of the rewriting as a whole: on its frame, and at its foot.

use ratatui::layout::Rect;

use crate::engine::transform::is_automatic;
use crate::engine::words::count;
use crate::report::prose::{Prose, Tone};
use crate::report::verdict;
use crate::tui::action::Action;
use crate::tui::canvas::Canvas;
use crate::tui::live::Rewriting;
use crate::tui::panes::frame::Frame;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::PaneId;

/// What the pane's name, its first tabs and the sign for more take of the title.
const TITLE_WIDTH: usize = 34;

pub fn frame(canvas: &Canvas, area: Rect, scene: &Scene) -> Frame {
    let mut frame = Frame::plain(PaneId::Transformed);
    let Some(rewriting) = &scene.live.rewriting else {
        return frame;
    };
    let (analysis, steps) = (
        &rewriting.transformed.analysis,
        rewriting.transformed.steps.len(),
    );

    let manner = match steps {
        0 => "as written".into(),
        _ if analysis.is_ll1() => format!("in {}", count(steps, "step")),
        _ => format!("after {}", count(steps, "step")),
    };
    let comma = if analysis.is_predictive() && !analysis.is_ll1() {
        ","
    } else {
        ""
    };
    let role = if analysis.is_predictive() {
        Role::Good
    } else {
        Role::Error
    };
    let summary = canvas.span(
        role,
        format!("{}{comma} {manner} ", verdict::standing(analysis)),
    );

    // The status bar has the verdict too, so in a narrow pane the tabs come first.
    if summary.width() + TITLE_WIDTH <= area.width.into() {
        frame.summary = vec![canvas.span(Role::Border, "─ "), summary];
    }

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
    frame.footer = vec![canvas.span(
        Role::Dim,
        format!(" {mode} · + new  ~ changed  ▶ in use{conflict} "),
    )];
    frame
}

pub fn failure(rewriting: &Rewriting, scene: &Scene) -> Option<Prose> {
    let (index, error) = rewriting.transformed.failure.as_ref()?;
    let text = if is_automatic(&rewriting.plan) {
        format!("! {error}")
    } else {
        format!(
            "! {}: {error}. {} hands back to the solver.",
            rewriting.plan[*index].title(),
            scene.keys.name(Action::ByHand)
        )
    };
    Some(Prose::line(Tone::Bad, text))
}

/// Where to learn what is left, or else what was assumed.
pub fn note(rewriting: &Rewriting, scene: &Scene) -> Option<Prose> {
    let transformed = &rewriting.transformed;
    if !scene.live.obstacles.lines.is_empty() && !transformed.analysis.is_predictive() {
        return Some(Prose::line(
            Tone::Plain,
            "The Steps tab says what keeps it from LL(1).",
        ));
    }
    // By hand, each assumption has been seen in its preview.
    let assumption = rewriting
        .assumption
        .as_ref()
        .filter(|_| is_automatic(&rewriting.plan))?;
    Some(Prose::line(Tone::Dim, format!("Note: {assumption}")))
}
