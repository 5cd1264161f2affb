//! One grammar with all that is known of it.

use std::sync::OnceLock;

use crate::engine::analysis::conflicts::{Conflict, ConflictCells};
use crate::engine::analysis::recursion::Relation;
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::{dangling, table, useful};
use crate::engine::grammar::{Grammar, NontermId, Rules, TermId};
use crate::engine::parse::dotted::Dotted;
use crate::engine::parse::predictor::Predictor;

/// With more conflicts than this, none is examined for being a dangling else.
const DANGLING_CANDIDATES: usize = 64;

pub struct Analysis {
    pub grammar: Grammar,
    pub sets: Sets,
    pub conflicts: ConflictCells,
    pub left_recursive: Vec<NontermId>,
    pub unreachable: Vec<NontermId>,
    pub unproductive: Vec<NontermId>,
    columns: Vec<TermId>,
    dangling: OnceLock<Vec<(NontermId, TermId)>>,
    predictor: OnceLock<Predictor>,
    dotted: OnceLock<Dotted>,
}

impl Analysis {
    pub fn new(grammar: Grammar) -> Self {
        let sets = Sets::new(&grammar);
        let mut left_recursive = Relation::BeginsWith
            .groups(&grammar, &sets.nullable)
            .concat();
        left_recursive.sort();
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
            dangling: OnceLock::new(),
            predictor: OnceLock::new(),
            dotted: OnceLock::new(),
            sets,
            grammar,
        }
    }

    /// The table's columns: the terminals in use, then the end of input.
    pub fn columns(&self) -> &[TermId] {
        &self.columns
    }

    pub fn is_empty_language(&self) -> bool {
        self.unproductive.contains(&self.grammar.start())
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
        self.dangling.get_or_init(|| {
            let candidates = self
                .conflicts
                .iter()
                .take_while(|_| self.conflicts.len() <= DANGLING_CANDIDATES);
            candidates
                .filter(|&(row, column)| {
                    dangling::is_dangling(&self.grammar, &self.sets, row, column)
                })
                .collect()
        })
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

    pub fn dotted(&self) -> &Dotted {
        self.dotted.get_or_init(|| Dotted::new(&self.grammar))
    }
}
