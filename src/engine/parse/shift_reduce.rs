//! The quick way to a tree in the user's own rules, left-recursive ones included.
//!
//! An SLR(1) parser whose table fills as the input needs it. It settles a conflict by precedence,
//! or else by shifting. Any tree that it finds is a tree of the input; when it finds none that
//! proves nothing, and the caller asks Earley's parser.

use rustc_hash::FxHashMap;

use super::dotted::{AFTER_START, BEFORE_START, Dot, Dotted};
use super::scanner::Token;
use super::tree::{Node, Tree, TreeBuilder};
use crate::engine::analysis::operators::Fixity;
use crate::engine::analysis::useful::NontermSet;
use crate::engine::grammar::{Associativity, NontermId, ProdId, Rules, Symbol, TermId};

const TABLE_CELLS: usize = 16 << 20;
/// More than this is a cycle, or a job for Earley's parser.
const REDUCTIONS_PER_TOKEN: usize = 48;

/// A state is the offset of its row in the table.
type State = u32;

#[derive(Clone, Copy)]
enum Action {
    Unknown,
    Shift(State),
    Reduce { head: NontermId, length: u32 },
    ByPrecedence { shift: State, reduce: ProdId },
    Accept,
}

struct Automaton<'a> {
    rules: &'a Dotted,
    terminal_count: usize,
    width: usize,
    table: Vec<Action>,
    /// For each state, its places sorted by the symbol after the dot.
    closures: Vec<Vec<(Option<Symbol>, Dot)>>,
    states: FxHashMap<Vec<Dot>, State>,
}

/// `next_token` gives `None` for a character that nothing matches.
pub fn tree(rules: &Dotted, mut next_token: impl FnMut() -> Option<Token>) -> Option<Tree> {
    let terminal_count = rules.grammar.terminal_count();
    let width = terminal_count + rules.grammar.nonterminal_count();
    let mut automaton = Automaton {
        rules,
        terminal_count,
        width,
        table: Vec::new(),
        closures: Vec::new(),
        states: FxHashMap::default(),
    };
    let mut state = automaton.state(vec![BEFORE_START])?;
    let (mut below, mut builder) = (Vec::new(), TreeBuilder::default());
    let (mut token, mut allowance) = (next_token()?, 4 * rules.places.len());
    loop {
        let mut action = automaton.action(state, token.terminal.into())?;
        if let Action::ByPrecedence { shift, reduce } = action {
            let binds = binds_before(rules, reduce, &builder, token.terminal);
            action = if binds {
                automaton.reduction(reduce)
            } else {
                Action::Shift(shift)
            };
        }
        match action {
            Action::Shift(next) => {
                below.push(std::mem::replace(&mut state, next));
                builder.token(token);
                token = next_token()?;
                allowance += REDUCTIONS_PER_TOKEN;
            }
            Action::Reduce { head, length } => {
                allowance = allowance.checked_sub(1)?;
                builder.reduce(head, length as usize);
                match length {
                    0 => below.push(state),
                    _ => below.truncate(below.len() + 1 - length as usize),
                }
                let Action::Shift(next) = automaton.action(*below.last()?, head.into())? else {
                    return None;
                };
                state = next;
            }
            Action::Accept => return Some(builder.finish()),
            Action::Unknown | Action::ByPrecedence { .. } => return None,
        }
    }
}

/// Whether the operator on the stack binds before the one that `next` begins.
fn binds_before(rules: &Dotted, production: ProdId, builder: &TreeBuilder, next: TermId) -> bool {
    let (head, body) = (
        rules.grammar[production].head,
        &rules.grammar[production].body,
    );
    let through_sign = || {
        let [left, sign, right] = builder.stack[builder.stack.len() - body.len()..] else {
            return None;
        };
        let sign = builder.nodes[sign.children()].first()?;
        rules.operator(head, &[left, *sign, right].map(Node::symbol))
    };
    let mut operators = rules.operators[head.index()].iter();
    let following = operators
        .find(|it| it.fixity != Fixity::Prefix && rules.sets.begins_with(&it.body[1..], next));
    let (Some(left), Some(right)) = (rules.operator(head, body).or_else(through_sign), following)
    else {
        return false;
    };
    left.level > right.level
        || (left.level == right.level && left.associativity != Associativity::Right)
}

impl Automaton<'_> {
    #[inline(always)]
    fn action(&mut self, state: State, symbol: Symbol) -> Option<Action> {
        let column = match symbol {
            Symbol::Term(id) => id.index(),
            Symbol::Nonterm(id) => self.terminal_count + id.index(),
        };
        if let Action::Unknown = self.table[state as usize + column] {
            self.table[state as usize + column] = self.work_out(state, symbol)?;
        }
        Some(self.table[state as usize + column])
    }

    fn reduction(&self, production: ProdId) -> Action {
        let production = &self.rules.grammar[production];
        Action::Reduce {
            head: production.head,
            length: production.body.len() as u32,
        }
    }

    #[cold]
    fn work_out(&mut self, state: State, symbol: Symbol) -> Option<Action> {
        let (rules, closure) = (self.rules, &self.closures[state as usize / self.width]);
        let before = |next: Option<Symbol>| {
            let from = closure.partition_point(|entry| entry.0 < next);
            closure[from..]
                .iter()
                .take_while(move |entry| entry.0 == next)
                .map(|entry| entry.1)
        };
        if symbol == TermId::END.into() && before(None).any(|dot| dot == AFTER_START) {
            return Some(Action::Accept);
        }
        let fits = |&id: &ProdId| {
            symbol
                .terminal()
                .is_some_and(|it| rules.sets.follow(rules.grammar[id].head).contains(it))
        };
        let reduce = before(None)
            .filter_map(|dot| rules[dot].production)
            .filter(fits)
            .max_by_key(|&id| (rules.grammar[id].body.len(), std::cmp::Reverse(id)));
        let kernel: Vec<_> = before(Some(symbol)).map(|dot| dot + 1).collect();
        if kernel.is_empty() {
            return Some(self.reduction(reduce?));
        }
        let shift = self.state(kernel)?;
        Some(
            reduce.map_or(Action::Shift(shift), |reduce| Action::ByPrecedence {
                shift,
                reduce,
            }),
        )
    }

    fn state(&mut self, kernel: Vec<Dot>) -> Option<State> {
        if let Some(&state) = self.states.get(&kernel) {
            return Some(state);
        }
        let (rules, state) = (self.rules, self.table.len());
        if state + self.width > TABLE_CELLS {
            return None;
        }
        let (mut closure, mut pending, mut predicted) =
            (Vec::new(), kernel.clone(), NontermSet::default());
        while let Some(dot) = pending.pop() {
            closure.push((rules[dot].next, dot));
            if let Some(head) = rules[dot]
                .next
                .and_then(Symbol::nonterminal)
                .filter(|&it| predicted.insert(it))
            {
                pending.extend(
                    rules
                        .grammar
                        .alternatives(head)
                        .iter()
                        .map(|&id| rules.first_dot(id)),
                );
            }
        }
        closure.sort_unstable();
        self.closures.push(closure);
        self.table.resize(state + self.width, Action::Unknown);
        self.states.insert(kernel, state as State);
        Some(state as State)
    }
}
