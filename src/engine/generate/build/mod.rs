//! Works out a grammar's [`Model`].

mod actions;
mod local_follow;
mod lr_table;
mod plan;
mod positions;
mod quotes;
mod texts;
mod views;

use actions::ActionBuilder;
use local_follow::{LocalFollows, Suffix};
use plan::FunctionPlan;
use quotes::Quoter;
use rustc_hash::FxHashMap;

use super::Written;
use super::model::{
    Body, BodySymbol, Branch, Call, Function, GrammarSlot, LAST, Model, Rule, Token,
};
use super::names::Namer;
use super::too_large::TooLarge;
use crate::engine::analysis::conflicts::ConflictCells;
use crate::engine::analysis::sets::Sets;
use crate::engine::analysis::{dangling, useful};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Rules, Symbol, printable};
use crate::engine::parse::lookahead::{Preference, Table};
use crate::engine::parse::predictor::Predictor;
use crate::engine::parse::top_down::TopDownGrammar;
use crate::engine::sort::StableSort;

/// Bounds the time spent on sets: symbols in the grammar times terminals.
const SET_BITS: usize = 1 << 32;

impl Model {
    /// A function and a node for each rule.
    pub fn of_rules(grammar: &Grammar, title: &str) -> Result<Self, TooLarge> {
        check_size(grammar)?;
        let grammar = &useful::trimmed(grammar);
        let sets = Sets::new(grammar);
        let dangling = dangling::among(grammar, &sets, &ConflictCells::new(grammar, &sets));
        let predictor = Predictor::new(grammar, &dangling);
        let plan = FunctionPlan::new(Table::new(&predictor, Preference::default()), None);
        Builder::new(plan, None, None)?.finish(title)
    }

    /// A function for each rule of the top-down form, and nodes in the rules of `written`.
    pub fn of_top_down(
        top_down: &TopDownGrammar,
        written: &Grammar,
        title: &str,
    ) -> Result<Self, TooLarge> {
        check_size(&top_down.predictor.grammar)?;
        let plan = FunctionPlan::new(top_down.table(), Some(top_down));
        Builder::new(
            plan,
            Some(ActionBuilder::new(top_down, written, None)),
            None,
        )?
        .finish(title)
    }

    /// The same, with views of the nodes, and with comments in the user's own words.
    pub fn of_written(written: Written, title: &str) -> Result<Self, TooLarge> {
        let Written {
            top_down,
            grammar,
            table,
            ..
        } = written;
        check_size(&top_down.predictor.grammar)?;
        let (plan, quoter) = (
            FunctionPlan::new(top_down.table(), Some(top_down)),
            Quoter::new(written),
        );
        let actions = ActionBuilder::new(top_down, grammar, Some(&quoter));
        let lr = table.map(|it| lr_table::compact(it, |id| actions.alternative_of(id)));
        let views = Some(views::of(grammar, &actions, &quoter)?);
        let model = Builder::new(plan, Some(actions), Some(quoter))?.finish(title)?;
        Ok(Self { lr, views, ..model })
    }
}

fn check_size(grammar: &Grammar) -> Result<(), TooLarge> {
    let bits = grammar.size().saturating_mul(grammar.terminal_count());
    (bits <= SET_BITS).then_some(()).ok_or(TooLarge::Sets)
}

struct Builder<'a> {
    plan: FunctionPlan<'a>,
    grammar: &'a Grammar,
    sets: &'a Sets,
    actions: Option<ActionBuilder<'a>>,
    quoter: Option<Quoter<'a>>,
    tokens: Vec<Token>,
    rules: Vec<Rule>,
    /// The index among `rules` of each one that has a function.
    numbers: FxHashMap<NontermId, usize>,
    local_follows: LocalFollows,
    bodies: Vec<Body>,
    next_slot: GrammarSlot,
}

impl<'a> Builder<'a> {
    fn new(
        plan: FunctionPlan<'a>,
        actions: Option<ActionBuilder<'a>>,
        quoter: Option<Quoter<'a>>,
    ) -> Result<Self, TooLarge> {
        let Predictor { grammar, sets, .. } = plan.predictor;
        Ok(Self {
            plan,
            grammar,
            sets,
            actions,
            quoter,
            tokens: texts::tokens(grammar),
            rules: Vec::new(),
            numbers: FxHashMap::default(),
            local_follows: LocalFollows::new()?,
            bodies: Vec::new(),
            next_slot: LAST + 1,
        })
    }

    fn finish(mut self, title: &str) -> Result<Model, TooLarge> {
        let heads = self.plan.called_rules();
        self.list_rules(&heads);
        let functions = heads.iter().map(|&head| self.function(head));
        let model = Model {
            functions: functions.collect::<Result<_, _>>()?,
            title: printable(title).into_owned(),
            warnings: Vec::new(),
            error_productions: texts::error_productions(self.grammar, self.sets),
            tokens: self.tokens,
            rules: self.rules,
            local_follows: self.local_follows.list,
            bodies: self.bodies,
            tree_actions: self.actions.map(ActionBuilder::finish),
            ranks_exactly: self.plan.ranks_exactly(),
            lr: None,
            views: None,
            repair: None,
        };

        let looks_further = model.lookahead_rules().next().is_some();
        if (looks_further || model.tree_actions.is_some()) && self.plan.has_enormous_empty_rule() {
            return Err(TooLarge::EmptyRule);
        }
        Ok(model)
    }

    /// A written rule that has a function is listed once.
    fn list_rules(&mut self, heads: &[NontermId]) {
        let mut namer = Namer::default();
        let mut rule = |grammar: &Grammar, id: NontermId| Rule {
            name: namer.name(grammar.name(id)),
            label: grammar.label(id).into_owned(),
            written_label: grammar.label(id).into_owned(),
            shortest: 0,
            first: Vec::new(),
            is_nullable: false,
            conflicts: Vec::new(),
            slots: 0..0,
            opens_node: false,
            owner: None,
        };
        let Some((top_down, actions)) = self.plan.top_down.zip(self.actions.as_ref()) else {
            self.rules = heads.iter().map(|&id| rule(self.grammar, id)).collect();
            self.numbers = heads.iter().copied().zip(0..).collect();
            return;
        };

        let written = &top_down.written;
        self.rules = actions
            .node_rules
            .iter()
            .map(|&id| rule(written, id))
            .collect();
        let owners: FxHashMap<_, _> = actions.node_rules.iter().copied().zip(0..).collect();
        for &head in heads {
            let owner_id = top_down.owners[head.index()];
            let owner = owners.get(&owner_id).copied();
            let is_owner = self.grammar[head].name == written[owner_id].name;
            let number = owner.filter(|_| is_owner).unwrap_or_else(|| {
                self.rules.push(rule(self.grammar, head));
                self.rules.len() - 1
            });
            self.rules[number].opens_node = top_down.opens_node.contains(head);
            self.rules[number].owner = owner;
            self.numbers.insert(head, number);
        }
    }

    fn function(&mut self, head: NontermId) -> Result<Function, TooLarge> {
        let (is_loop, first_slot) = (self.plan.is_loop(head), self.next_slot);
        let (mut branches, mut otherwise) = (Vec::new(), Vec::new());
        for id in self.plan.alternatives(head) {
            let can_read = self.plan.can_read(id);
            let slot = self.add_body(if can_read {
                &self.grammar[id].body
            } else {
                &[]
            });
            if self.actions.is_some() && Some(id) == self.plan.empty_alternative(head) {
                otherwise = self.branch(id, slot, false)?.calls;
            }
            if can_read {
                branches.push((id, self.branch(id, slot, is_loop)?));
            }
        }
        branches.stable_sort_by_key(|it| it.0);

        let rule = &mut self.rules[self.numbers[&head]];
        rule.first = self.sets.first(head).iter().collect();
        rule.is_nullable = self.sets.nullable.contains(head);
        rule.shortest = self.plan.predictor.shortest.of(head);
        if let Some(quoter) = &self.quoter {
            rule.written_label = quoter.written_label(head);
        }
        rule.conflicts = self.plan.conflicts(head);
        rule.slots = first_slot..self.next_slot;
        self.local_follows.count(rule.first.len())?;
        Ok(Function {
            rule: self.numbers[&head],
            comment: match &self.quoter {
                Some(quoter) => quoter.function(head),
                None => texts::comment(self.grammar, head),
            },
            is_loop,
            branches: branches.into_iter().map(|it| it.1).collect(),
            otherwise,
        })
    }

    fn add_body(&mut self, body: &[Symbol]) -> GrammarSlot {
        let symbol = |symbol: &Symbol| match *symbol {
            Symbol::Term(id) => BodySymbol::Token(id),
            Symbol::Nonterm(id) => BodySymbol::Rule(self.numbers[&id]),
        };
        let (slot, symbols) = (self.next_slot, body.iter().map(symbol).collect());
        self.bodies.push(Body { slot, symbols });
        self.next_slot += body.len() + 1;
        slot
    }

    /// It is worked out backwards, as the local FOLLOW sets are.
    fn branch(&mut self, id: ProdId, slot: GrammarSlot, is_loop: bool) -> Result<Branch, TooLarge> {
        let (head, body) = (self.grammar[id].head, &self.grammar[id].body);
        let (mut suffix, mut calls) = (Suffix::nothing(), self.marks_at(id, body.len()));
        for (at, &symbol) in body.iter().enumerate().rev() {
            let after = &body[at + 1..];
            match symbol {
                Symbol::Term(token) if at == 0 => {
                    let name = self.plan.top_down.and(self.grammar[head].soft_name);
                    calls.push(Call::Take(name.unwrap_or(token)));
                }
                Symbol::Term(token) => {
                    let follow = self.follow(after, &suffix)?;
                    calls.push(Call::Expect { token, follow });
                }
                Symbol::Nonterm(_) if after.is_empty() && is_loop => {}
                Symbol::Nonterm(callee) => {
                    let rule = self.numbers[&callee];
                    let is_tail_call = after.is_empty() && self.plan.can_lead_back(callee, head);
                    match calls[..] {
                        [] if is_tail_call => calls.push(Call::ParseTail { rule }),
                        [Call::MakeNode(node)] if is_tail_call => {
                            calls = vec![Call::ParseTail { rule }, Call::MakeNodeOnLeaving(node)];
                        }
                        _ => {
                            // Nothing looks further within an alternative that reads nothing.
                            let is_last = after.is_empty() || !self.plan.can_read(id);
                            let then = if is_last { LAST } else { slot + at + 1 };
                            let follow = self.follow(after, &suffix)?;
                            calls.push(Call::Parse { rule, follow, then });
                        }
                    }
                }
            }
            calls.extend(self.marks_at(id, at));
            suffix.prepend(symbol, self.sets);
        }
        calls.reverse();
        Ok(Branch {
            tokens: suffix.first.iter().collect(),
            slot,
            calls,
        })
    }

    /// The last one first.
    fn marks_at(&mut self, id: ProdId, at: usize) -> Vec<Call> {
        let marks = self.plan.marks(id).iter().rev().filter(|it| it.0 == at);
        marks
            .filter_map(|it| Some(self.actions.as_mut()?.call(it.1)))
            .collect()
    }

    /// A new one is named after its first symbols.
    fn follow(&mut self, symbols: &[Symbol], suffix: &Suffix) -> Result<usize, TooLarge> {
        let word = |symbol: &Symbol| match symbol {
            Symbol::Term(id) => self.tokens[id.index()].name.snake(),
            Symbol::Nonterm(id) => self.rules[self.numbers[id]].name.snake(),
        };
        let words = || Vec::from_iter(symbols.iter().take(2).map(word)).join(" ");
        self.local_follows.number(suffix, words)
    }
}
