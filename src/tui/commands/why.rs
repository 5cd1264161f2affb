//! Why is this here? The reasons that more than one pane can ask for.

use std::sync::Arc;

use crate::engine::budget::Monitor;
use crate::engine::grammar::{NontermId, ProdId, TermId};
use crate::report::explain;
use crate::report::prose::Prose;
use crate::tui::component::Request;
use crate::tui::dialogs::Reader;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::view::PaneId;
use crate::workbench::{Analysis, Side};

const DOING: &str = "Finding the reason";

pub fn show(reason: impl FnOnce() -> Prose + Send + 'static) -> Request {
    search(|_| reason())
}

/// For a reason that takes a search, which can be cancelled.
pub fn search(reason: impl FnOnce(&Monitor) -> Prose + Send + 'static) -> Request {
    Request::work(DOING, |monitor| Reader::new("Why", reason(monitor)).into())
}

/// A conflict, by example.
pub fn conflict(analysis: &Analysis, cell: (NontermId, TermId)) -> Prose {
    let conflict = analysis.conflict(cell);
    explain::conflict(
        analysis,
        &conflict,
        Some(analysis.example(&conflict).as_ref()),
    )
}

/// Shows the chain of rules, and moves to the cell's production behind the dialog.
pub fn cell(analysis: Arc<Analysis>, (row, column): (NontermId, TermId), scene: &Scene) -> Request {
    let production = analysis
        .cell(row, column)
        .first()
        .and_then(|&id| place_of(&analysis, id, scene));
    let (reveal, pane) = production.unzip();

    let reason = Request::work(DOING, move |_| {
        let mut prose = Prose::default();
        if analysis.conflicts.contains(row, column) {
            prose = conflict(&analysis, (row, column));
            prose.gap();
        }
        prose.append(explain::cell(&analysis, row, column));

        let reader = Reader::new("Why", prose);
        match pane {
            Some(pane) => reader
                .on_enter("go to the production", Request::Focus(pane))
                .into(),
            None => reader.into(),
        }
    });
    reveal.map_or(Request::Nothing, Request::Tell).then(reason)
}

/// What brings a production into view, and the pane that shows it.
fn place_of(analysis: &Analysis, id: ProdId, scene: &Scene) -> Option<(Message, PaneId)> {
    if scene.side() == Side::Transformed {
        return Some((Message::ShowProduction(id), PaneId::Transformed));
    }
    let span = analysis.grammar[id]
        .span
        .filter(|_| scene.live.matches_text())?;
    Some((Message::GoTo(scene.stretch(span).0), PaneId::Grammar))
}
