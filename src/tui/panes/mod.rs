//! The panes, a folder each. None knows another: they meet only in the scene and in messages.

mod analysis;
mod frame;
mod grammar;
mod method_panes;
mod numbered;
mod parser;
mod practice;
mod railroad;
mod transformed;

pub use method_panes::MethodPanes;

use super::component::Pane;
use crate::store::session::Session;

/// In the order of [`super::view::PaneId`].
pub fn all(session: &Session) -> Vec<Box<dyn Pane>> {
    vec![
        Box::new(grammar::GrammarPane::new(session)),
        Box::new(transformed::TransformedPane::new(session)),
        Box::new(analysis::AnalysisPane::new(session)),
        Box::new(parser::ParserPane::new(session)),
        Box::new(practice::PracticePane::default()),
    ]
}
