//! The Transformed and Analysis panes differ with the kind of method. Those that are not in use
//! wait here, and keep their state.

use super::analysis::{BottomUpPane, TrianglePane};
use super::numbered::NumberedPane;
use crate::store::session::Session;
use crate::tui::component::Pane;
use crate::tui::view::{Choice, PaneId};
use crate::workbench::Method;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Kind {
    #[default]
    Predictive,
    ShiftReduce,
    Cyk,
}

type Pair = [Box<dyn Pane>; 2];

#[derive(Default)]
pub struct MethodPanes {
    in_use: Kind,
    waiting: Vec<(Kind, Pair)>,
}

impl MethodPanes {
    pub fn new(session: &Session) -> Self {
        let shift_reduce: Pair = [
            Box::new(NumberedPane::new(session)),
            Box::new(BottomUpPane::new(session)),
        ];
        let cyk: Pair = [
            Box::new(NumberedPane::new(session)),
            Box::new(TrianglePane::default()),
        ];
        Self {
            in_use: Kind::Predictive,
            waiting: vec![(Kind::ShiftReduce, shift_reduce), (Kind::Cyk, cyk)],
        }
    }

    /// `panes` are in the order of [`PaneId`].
    pub fn put_in_place(&mut self, method: Method, panes: &mut [Box<dyn Pane>]) {
        let wanted = match method {
            Method::Ll1 => Kind::Predictive,
            Method::Cyk => Kind::Cyk,
            _ => Kind::ShiftReduce,
        };
        if let Some((kind, pair)) = self.waiting.iter_mut().find(|it| it.0 == wanted) {
            pair.swap_with_slice(
                &mut panes[PaneId::Transformed.index()..=PaneId::Analysis.index()],
            );
            std::mem::swap(kind, &mut self.in_use);
        }
    }
}
