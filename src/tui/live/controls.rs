//! How the user has set the parse, which several panes follow.

use std::sync::Arc;

use super::run::Run;
use crate::engine::grammar::ProdId;
use crate::engine::lr::Move;
use crate::store::session::Session;
use crate::workbench::Side;
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::parsing::{ConflictChoices, DEFAULT_MAX_ERRORS};

pub struct Controls {
    /// The grammar that the Analysis and Parser panes work on.
    pub side: Side,
    /// It may lie past the end of the trace, which then stands for the end.
    pub step: usize,
    pub conflict_choices: ConflictChoices,
    /// The moves that an LR parser is led along, for as long as this is its table.
    pub example: Option<(Arc<BottomUp>, Vec<Move>)>,
    /// The parse stops at every conflict for a pick, where it would else look ahead.
    pub picks_by_hand: bool,
    pub max_errors: usize,
    pub tree_rules: Side,
    /// Which tree of an ambiguous input.
    pub tree_index: usize,
}

impl Default for Controls {
    fn default() -> Self {
        Self {
            side: Side::Transformed,
            step: 0,
            conflict_choices: ConflictChoices::Automatic,
            example: None,
            picks_by_hand: false,
            max_errors: DEFAULT_MAX_ERRORS,
            tree_rules: Side::Original,
            tree_index: 0,
        }
    }
}

impl Controls {
    pub fn new(session: &Session, max_errors: usize) -> Self {
        let picks = session.parser.picks.iter().map(|&index| ProdId::new(index));
        let mut controls = Self {
            side: session.view.analysed.unwrap_or(Side::Transformed),
            step: session.parser.step,
            picks_by_hand: session.parser.by_hand,
            max_errors,
            ..Self::default()
        };
        controls.pick(picks.collect());
        controls
    }

    /// Takes these productions at the first conflicts.
    pub fn pick(&mut self, picks: Vec<ProdId>) {
        self.conflict_choices = if self.picks_by_hand {
            ConflictChoices::Picks(picks)
        } else {
            ConflictChoices::PicksThenAutomatic(picks)
        };
    }

    pub fn store(&self, run: Option<&Run>, session: &mut Session) {
        session.view.analysed = Some(self.side);
        session.parser.step = self.step.min(run.map_or(u32::MAX as usize, Run::last));

        session.parser.by_hand = self.picks_by_hand;
        if let ConflictChoices::Picks(picks) | ConflictChoices::PicksThenAutomatic(picks) =
            &self.conflict_choices
        {
            session.parser.picks = picks.iter().map(|id| id.index()).collect();
        }
    }

    pub fn start_over(&mut self) {
        *self = Self {
            side: self.side,
            max_errors: self.max_errors,
            tree_rules: self.tree_rules,
            picks_by_hand: self.picks_by_hand,
            ..Self::default()
        };
        self.pick(Vec::new());
    }

    /// A parse that was led to a conflict stops there, and its picks are the user's from now on.
    pub fn adopt(&mut self, run: &Run) {
        if let ConflictChoices::Route(route) = &self.conflict_choices {
            let mut expansions = (0..=run.last()).filter(|&index| run.production(index).is_some());
            self.step = expansions.nth(route.len()).unwrap_or(run.last());
            self.conflict_choices = ConflictChoices::Picks(run.picks_before(usize::MAX));
        }
    }
}
