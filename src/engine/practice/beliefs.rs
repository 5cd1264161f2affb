//! What a student must conclude from their own answers: the textbook's equations, solved with
//! those answers held fixed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::question::{Answer, Member, Question};
use crate::engine::analysis::sets::Sets;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, TermId, TermSet};

/// The sets that all other answers are worked out from: the true ones, or a student's.
pub trait Facts {
    fn is_nullable(&self, id: NontermId) -> bool;
    fn first_set(&self, id: NontermId) -> &TermSet;
    fn follow_set(&self, id: NontermId) -> &TermSet;

    fn vanishes(&self, string: &[Symbol]) -> bool {
        let is_nullable = |it: &Symbol| it.nonterminal().is_some_and(|id| self.is_nullable(id));
        string.iter().all(is_nullable)
    }

    fn first_of(&self, string: &[Symbol]) -> TermSet {
        let mut set = TermSet::default();
        for &symbol in string {
            match symbol {
                Symbol::Term(id) => set.insert(id),
                Symbol::Nonterm(id) => set.add_all(self.first_set(id)),
            }
            if !self.vanishes(&[symbol]) {
                break;
            }
        }
        set
    }

    /// FIRST of `string` FOLLOW(`head`).
    fn first_before(&self, string: &[Symbol], head: NontermId) -> TermSet {
        let mut set = self.first_of(string);
        if self.vanishes(string) {
            set.add_all(self.follow_set(head));
        }
        set
    }

    fn cell(&self, grammar: &Grammar, row: NontermId, column: TermId) -> Vec<ProdId> {
        worked_out_cell(self, grammar, row, column)
    }

    fn answer(&self, grammar: &Grammar, question: &Question) -> Vec<Member> {
        let set = |set: &TermSet, has_empty: bool| {
            let terminals = set.iter().map(Member::Terminal);
            terminals
                .chain(has_empty.then_some(Member::Empty))
                .collect()
        };
        let cell = |row, column| {
            let productions = self.cell(grammar, row, column).into_iter();
            productions.map(Member::Production).collect::<Vec<_>>()
        };

        match *question {
            Question::Nullable(id) => Vec::from_iter(self.is_nullable(id).then_some(Member::Empty)),
            Question::Nullables => {
                let nullable = grammar.nonterminal_ids().filter(|&id| self.is_nullable(id));
                nullable.map(Member::Rule).collect()
            }
            Question::First(id) => set(self.first_set(id), self.is_nullable(id)),
            Question::FirstOfString(ref it) => set(&self.first_of(it), self.vanishes(it)),
            Question::Follow(id) => set(self.follow_set(id), false),
            Question::Predict(id) => set(
                &self.first_before(&grammar[id].body, grammar[id].head),
                false,
            ),
            Question::Items(_) | Question::Action(..) | Question::Goto(..) => Vec::new(),
            Question::Cell(row, column) => cell(row, column),
            Question::Move { top, lookahead } => {
                let moves = match top {
                    Symbol::Nonterm(row) => cell(row, lookahead),
                    Symbol::Term(top) if top != lookahead => Vec::new(),
                    Symbol::Term(TermId::END) => vec![Member::Accept],
                    Symbol::Term(_) => vec![Member::Match],
                };
                if moves.is_empty() {
                    vec![Member::Error]
                } else {
                    moves
                }
            }
        }
    }
}

impl Facts for Sets {
    fn is_nullable(&self, id: NontermId) -> bool {
        self.nullable.contains(id)
    }

    fn first_set(&self, id: NontermId) -> &TermSet {
        self.first(id)
    }

    fn follow_set(&self, id: NontermId) -> &TermSet {
        self.follow(id)
    }
}

/// A value, and whether the student gave it.
#[derive(Clone, Default)]
struct Belief<T> {
    value: T,
    is_given: bool,
}

pub struct Beliefs {
    nullable: Vec<Belief<bool>>,
    first: Vec<Belief<TermSet>>,
    follow: Vec<Belief<TermSet>>,
    cells: FxHashMap<(NontermId, TermId), Vec<ProdId>>,
}

impl Beliefs {
    pub fn new(
        grammar: &Grammar,
        truth: &Sets,
        answers: &[Answer],
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let count = grammar.nonterminal_count();
        let mut beliefs = Self {
            nullable: vec![Belief::default(); count],
            first: vec![Belief::default(); count],
            follow: vec![Belief::default(); count],
            cells: FxHashMap::default(),
        };
        for answer in answers {
            beliefs.take(grammar, truth, answer);
        }

        beliefs.follow[grammar.start().index()].add(&set_of([TermId::END]));
        while beliefs.round(grammar, budget)? {}
        Ok(beliefs)
    }

    fn take(&mut self, grammar: &Grammar, truth: &Sets, answer: &Answer) {
        // Several answers can say whether a rule is nullable. It is a wrong one that misleads.
        let mut take_nullable = |id: NontermId, value: bool| {
            let belief = &mut self.nullable[id.index()];
            if !belief.is_given || value != truth.is_nullable(id) {
                *belief = Belief::given(value);
            }
        };
        let terminals =
            || Belief::given(set_of(answer.members.iter().filter_map(Member::terminal)));

        match answer.question {
            Question::Nullable(id) => take_nullable(id, answer.has(&Member::Empty)),
            Question::Nullables => {
                let named: FxHashSet<_> = answer.members.iter().collect();
                for id in grammar.nonterminal_ids() {
                    take_nullable(id, named.contains(&Member::Rule(id)));
                }
            }
            Question::First(id) => {
                take_nullable(id, answer.has(&Member::Empty));
                self.first[id.index()] = terminals();
            }
            Question::Follow(id) => self.follow[id.index()] = terminals(),
            Question::Cell(row, column) => {
                let alternatives = grammar.alternatives(row).iter().copied();
                let given = alternatives.filter(|&id| answer.has(&Member::Production(id)));
                self.cells.insert((row, column), given.collect());
            }
            _ => {}
        }
    }

    /// Whether anything grew.
    fn round(&mut self, grammar: &Grammar, budget: &mut Budget) -> Result<bool, Exhausted> {
        let mut has_grown = false;
        for (head, body) in grammar.all_bodies() {
            budget.spend((1 + body.len()).pow(2))?;
            let (vanishes, first) = (self.vanishes(body), self.first_of(body));
            let nullable = &mut self.nullable[head.index()];
            if vanishes && !nullable.is_given && !nullable.value {
                (nullable.value, has_grown) = (true, true);
            }
            has_grown |= self.first[head.index()].add(&first);

            for (at, symbol) in body.iter().enumerate() {
                if let Symbol::Nonterm(id) = symbol {
                    let after = self.first_before(&body[at + 1..], head);
                    has_grown |= self.follow[id.index()].add(&after);
                }
            }
        }
        Ok(has_grown)
    }
}

impl<T> Belief<T> {
    fn given(value: T) -> Self {
        let is_given = true;
        Self { value, is_given }
    }
}

impl Belief<TermSet> {
    /// Whether it grew.
    fn add(&mut self, more: &TermSet) -> bool {
        let before = self.value.len();
        if !self.is_given {
            self.value.add_all(more);
        }
        self.value.len() > before
    }
}

impl Facts for Beliefs {
    fn is_nullable(&self, id: NontermId) -> bool {
        self.nullable[id.index()].value
    }

    fn first_set(&self, id: NontermId) -> &TermSet {
        &self.first[id.index()].value
    }

    fn follow_set(&self, id: NontermId) -> &TermSet {
        &self.follow[id.index()].value
    }

    fn cell(&self, grammar: &Grammar, row: NontermId, column: TermId) -> Vec<ProdId> {
        let given = self.cells.get(&(row, column)).cloned();
        given.unwrap_or_else(|| worked_out_cell(self, grammar, row, column))
    }
}

fn worked_out_cell<F: Facts + ?Sized>(
    facts: &F,
    grammar: &Grammar,
    row: NontermId,
    column: TermId,
) -> Vec<ProdId> {
    let predicts = |id: &ProdId| facts.first_before(&grammar[*id].body, row).contains(column);
    let alternatives = grammar.alternatives(row).iter().copied();
    alternatives.filter(predicts).collect()
}

fn set_of(terminals: impl IntoIterator<Item = TermId>) -> TermSet {
    let mut set = TermSet::default();
    set.extend(terminals);
    set
}
