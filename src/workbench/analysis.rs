//! One grammar with all that is known of it.

use std::sync::{Arc, OnceLock};

use super::bottom_up::{BottomUp, Tables};
use crate::engine::analysis::conflicts::{Conflict, ConflictCells};
use crate::engine::analysis::phrases::{self, Phrase};
use crate::engine::analysis::railroad::Railroad;
use crate::engine::analysis::recursion::Relation;
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::{dangling, table, useful};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Grammar, NontermId, Rules, TermId};
use crate::engine::lr::{LrMethod, TooLarge};
use crate::engine::parse::dotted::Dotted;
use crate::engine::parse::lookahead::{Preference, Table};
use crate::engine::parse::predictor::Predictor;
use crate::engine::parse::recover::likelihood;
use crate::engine::parse::top_down::{Inline, TopDownGrammar};
use crate::engine::sort::StableSort;

/// In symbols. The solver is through with a grammar of this size in a few milliseconds.
const CLASSROOM_SIZE: usize = 300;

pub struct Analysis {
    pub grammar: Grammar,
    pub sets: Sets,
    pub conflicts: ConflictCells,
    pub left_recursive: Vec<NontermId>,
    pub unreachable: Vec<NontermId>,
    /// The reader has named a likelier start symbol, which accounts for the unreachable rules.
    pub(super) has_doubtful_start: bool,
    pub unproductive: Vec<NontermId>,
    columns: Vec<TermId>,
    dangling: OnceLock<Vec<(NontermId, TermId)>>,
    predictor: OnceLock<Predictor>,
    dotted: OnceLock<Dotted>,
    phrases: OnceLock<Vec<Phrase>>,
    prior_counts: OnceLock<Vec<u32>>,
    railroad: OnceLock<Railroad>,
    pub(super) lr_tables: Tables,
    /// By [`Inline`].
    top_down_forms: [OnceLock<TopDownGrammar>; 2],
    ordered_forms: [OnceLock<Option<TopDownGrammar>>; 2],
}

impl Analysis {
    pub fn new(grammar: Grammar) -> Self {
        let sets = Sets::new(&grammar);
        let mut left_recursive = Relation::BeginsWith
            .groups(&grammar, &sets.nullable)
            .concat();
        left_recursive.stable_sort();
        let (reachable, productive) = (useful::reachable(&grammar), useful::productive(&grammar));
        Self {
            conflicts: ConflictCells::new(&grammar, &sets),
            left_recursive,
            unreachable: grammar
                .nonterminal_ids()
                .filter(|&id| !reachable.contains(id))
                .collect(),
            unproductive: grammar
                .nonterminal_ids()
                .filter(|&id| !productive.contains(id))
                .collect(),
            columns: table::columns(&grammar),
            has_doubtful_start: false,
            dangling: OnceLock::new(),
            predictor: OnceLock::new(),
            dotted: OnceLock::new(),
            phrases: OnceLock::new(),
            prior_counts: OnceLock::new(),
            railroad: OnceLock::new(),
            lr_tables: Tables::default(),
            top_down_forms: Default::default(),
            ordered_forms: Default::default(),
            sets,
            grammar,
        }
    }

    /// The table's columns: the terminals in use, then the end of input.
    pub fn columns(&self) -> &[TermId] {
        &self.columns
    }

    /// Where a terminal stands among [`Self::columns`].
    pub fn column_of(&self, terminal: TermId) -> Option<usize> {
        let order = |id: TermId| (id == TermId::END, id);
        self.columns
            .binary_search_by_key(&order(terminal), |&it| order(it))
            .ok()
    }

    pub fn is_empty_language(&self) -> bool {
        self.unproductive.contains(&self.grammar.start())
    }

    pub fn is_classroom_size(&self) -> bool {
        self.grammar.size() <= CLASSROOM_SIZE
    }

    pub fn is_ll1(&self) -> bool {
        self.conflicts.is_empty() && self.left_recursive.is_empty() && !self.is_empty_language()
    }

    /// LL(1), but perhaps for a dangling else: a predictive parser needs no help.
    pub fn is_predictive(&self) -> bool {
        self.left_recursive.is_empty()
            && !self.is_empty_language()
            && self.conflicts.len() == self.dangling().len()
    }

    /// The conflicts that are safely settled by taking the token.
    pub fn dangling(&self) -> &[(NontermId, TermId)] {
        self.dangling
            .get_or_init(|| dangling::among(&self.grammar, &self.sets, &self.conflicts))
    }

    pub fn dangling_rule(&self, terminal: TermId) -> String {
        format!(
            "a dangling {} binds to the nearest open construct",
            self.grammar.mention(terminal)
        )
    }

    pub fn conflict(&self, (row, column): (NontermId, TermId)) -> Conflict {
        Conflict::at(&self.grammar, &self.sets, row, column)
    }

    pub fn predictor(&self) -> &Predictor {
        self.predictor
            .get_or_init(|| Predictor::new(&self.grammar, self.dangling()))
    }

    /// The table of this very grammar, for a parser that looks further at its conflicts.
    pub fn table(&self) -> Table<'_> {
        Table::new(self.predictor(), Preference::default())
    }

    pub fn top_down(&self, inline: Inline) -> &TopDownGrammar {
        self.top_down_forms[inline as usize]
            .get_or_init(|| TopDownGrammar::new(&self.grammar, inline))
    }

    /// The top-down form that gives the tree. It differs where the order of alternatives counts.
    pub fn top_down_for_trees(&self, inline: Inline) -> &TopDownGrammar {
        let ordered = || {
            self.grammar
                .is_ordered()
                .then(|| TopDownGrammar::ordered(&self.grammar, inline))?
        };
        let ordered = self.ordered_forms[inline as usize].get_or_init(ordered);
        ordered.as_ref().unwrap_or_else(|| self.top_down(inline))
    }

    pub fn bottom_up(
        &self,
        method: LrMethod,
        monitor: &Monitor,
    ) -> Result<Arc<BottomUp>, TooLarge> {
        self.lr_tables.get(&self.grammar, method, monitor)
    }

    pub fn phrases(&self) -> &[Phrase] {
        self.phrases
            .get_or_init(|| phrases::of(&self.grammar, &self.sets))
    }

    pub fn prior_counts(&self) -> &[u32] {
        self.prior_counts
            .get_or_init(|| likelihood::prior_counts(&self.grammar))
    }

    pub fn railroad(&self) -> &Railroad {
        self.railroad.get_or_init(|| Railroad::new(&self.grammar))
    }

    pub fn dotted(&self) -> &Dotted {
        self.dotted.get_or_init(|| Dotted::new(&self.grammar))
    }
}
