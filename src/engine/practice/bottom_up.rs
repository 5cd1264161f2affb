//! The answers to questions about an LR automaton and its table.

use super::beliefs::Facts;
use super::question::{Answer, DottedItem, Member, Question};
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Rules, Symbol, TermId};
use crate::engine::lr::{Action, LrMethod, StateId, Table};

/// `None` for a question of another kind.
pub fn right_answer(table: &Table, question: &Question) -> Option<Vec<Member>> {
    Some(match *question {
        Question::Items(state) => items(table, state).map(Member::Item).collect(),
        Question::Action(state, terminal) => {
            let actions = table.cell(state, terminal).actions.into_iter();
            actions.map(Member::from).collect()
        }
        Question::Goto(state, symbol) => {
            Vec::from_iter(table.automaton.goto(state, symbol).map(Member::State))
        }
        _ => return None,
    })
}

/// An item stands once for each of its lookaheads.
pub fn items(table: &Table, state: StateId) -> impl Iterator<Item = DottedItem> + '_ {
    table.automaton.items(state).flat_map(move |item| {
        let (production, dot) = (table.rules().production(item), table.rules().dot(item));
        let lookaheads = match table.lookaheads(state, item) {
            Some(set) => set.iter().map(Some).collect(),
            None => vec![None],
        };
        lookaheads.into_iter().map(move |lookahead| DottedItem {
            production,
            dot,
            lookahead,
        })
    })
}

/// The states that lead to this one, lowest first.
pub fn predecessors(table: &Table, state: StateId) -> impl Iterator<Item = StateId> + '_ {
    let (automaton, symbol) = (&table.automaton, table.automaton.symbol(state));
    let leads_here =
        move |&from: &StateId| symbol.and_then(|it| automaton.goto(from, it)) == Some(state);
    automaton.states().filter(leads_here)
}

/// What the closure adds for one item.
pub fn predicted(table: &Table, item: DottedItem) -> Vec<DottedItem> {
    let rules = table.rules();
    let [Symbol::Nonterm(head), ref rest @ ..] = rules.grammar[item.production].body[item.dot..]
    else {
        return Vec::new();
    };
    let mut lookaheads = Vec::new();
    if item.lookahead.is_some() {
        lookaheads.extend(rules.sets.first_of(rest).iter().map(Some));
    }
    if item.lookahead.is_none() || rules.sets.vanishes(rest) {
        lookaheads.push(item.lookahead);
    }

    let with_each = |&production| {
        lookaheads.iter().map(move |&lookahead| DottedItem {
            production,
            dot: 0,
            lookahead,
        })
    };
    rules
        .alternatives(head)
        .iter()
        .flat_map(with_each)
        .collect()
}

/// What the answer comes to by the student's other answers; `None` for a question of another kind.
pub fn implied(
    table: &Table,
    question: &Question,
    others: &[Answer],
    facts: &impl Facts,
    budget: &mut Budget,
) -> Result<Option<Vec<Member>>, Exhausted> {
    let believed = |state: StateId| match others
        .iter()
        .rfind(|it| it.question == Question::Items(state))
    {
        Some(answer) => answer.members.iter().filter_map(Member::item).collect(),
        None => Vec::from_iter(items(table, state)),
    };
    Ok(match *question {
        Question::Items(state) if state != StateId::START => {
            budget.spend(table.automaton.state_count())?;
            // Each way in gives the whole state, but for LALR's lookaheads, which they pool.
            let ways = if table.method == LrMethod::Lalr {
                usize::MAX
            } else {
                1
            };
            let before = predecessors(table, state).take(ways).flat_map(believed);
            let moves_on =
                |it: &DottedItem| it.next(&table.rules().grammar) == table.automaton.symbol(state);
            let kernel = before.filter(moves_on).map(|it| DottedItem {
                dot: it.dot + 1,
                ..it
            });
            Some(closure(table, kernel.collect(), budget)?)
        }
        Question::Action(state, terminal) if table.cell(state, terminal).settlements.is_empty() => {
            let actions = believed(state).into_iter();
            Some(
                actions
                    .filter_map(|it| action(table, state, it, terminal, facts))
                    .collect(),
            )
        }
        _ => right_answer(table, question),
    })
}

fn closure(
    table: &Table,
    mut pending: Vec<DottedItem>,
    budget: &mut Budget,
) -> Result<Vec<Member>, Exhausted> {
    let mut members = Vec::new();
    while let Some(item) = pending.pop() {
        budget.spend(1 + members.len())?;
        if !members.contains(&Member::Item(item)) {
            members.push(Member::Item(item));
            pending.extend(predicted(table, item));
        }
    }
    Ok(members)
}

/// What one item of the state calls for on this terminal.
pub fn action(
    table: &Table,
    state: StateId,
    item: DottedItem,
    terminal: TermId,
    facts: &impl Facts,
) -> Option<Member> {
    let grammar = &table.rules().grammar;
    let head = grammar[item.production].head;
    let is_complete_on_it = match table.method {
        _ if head == grammar.start() => terminal == TermId::END,
        LrMethod::Lr0 => true,
        LrMethod::Slr => facts.follow_set(head).contains(terminal),
        LrMethod::Lalr | LrMethod::Lr1 => item.lookahead == Some(terminal),
    };
    let action = match item.next(grammar) {
        Some(next) if next == terminal.into() => Action::Shift(table.automaton.goto(state, next)?),
        None if is_complete_on_it && head == grammar.start() => Action::Accept,
        None if is_complete_on_it => Action::Reduce(item.production),
        _ => return None,
    };
    Some(action.into())
}
