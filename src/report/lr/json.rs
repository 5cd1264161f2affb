//! LR tables and steps as JSON. Productions go by their number in the augmented grammar.

use std::io;

use serde::Serialize;
use serde_json::{Value, json};

use super::causes;
use super::trace::LrNarrator;
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Grammar, Rules, Symbol, TermId, TermSet};
use crate::engine::lr::causes::Cause;
use crate::engine::lr::explain::{Example, Explanation, WeakestMethod};
use crate::engine::lr::parse::LrAction;
use crate::engine::lr::{Action, CellId, Move, StateId, Table};
use crate::report::json::{self, Object, names};
use crate::workbench::bottom_up::BottomUp;

pub fn table(
    object: &mut Object,
    lr: &BottomUp,
    with_examples: bool,
    monitor: &Monitor,
) -> io::Result<()> {
    let (table, rules, grammar) = (&lr.table, lr.rules(), lr.grammar());
    object.member("method", table.method.name())?;
    object.member("start", grammar.name(grammar.start()))?;
    object.member("terminals", names(grammar, grammar.used_terminals()))?;
    object.member("nonterminals", names(grammar, grammar.nonterminal_ids()))?;
    object.list(
        "productions",
        grammar
            .production_ids()
            .map(|id| json::production(grammar, id)),
    )?;
    object.list(
        "useless",
        grammar
            .production_ids()
            .filter(|&id| !rules.is_useful(id))
            .map(|id| id.index()),
    )?;
    object.list(
        "states",
        table.automaton.states().map(|it| state(table, it)),
    )?;

    let mut explanations = with_examples.then(|| lr.explain_all(&table.conflicts, monitor));
    let conflict = |&place: &CellId| {
        let mut entry = cell(table, place);
        if let Some(explanation) = explanations.as_mut().and_then(Iterator::next) {
            explain(&mut entry, grammar, &explanation);
        }
        entry
    };
    object.list("conflicts", table.conflicts.iter().map(conflict))?;
    object.list("causes", lr.causes().iter().map(|it| cause(table, it)))?;
    object.list(
        "settled",
        table.settled.iter().map(|&place| cell(table, place)),
    )
}

#[derive(Serialize)]
struct State<'a> {
    number: usize,
    kernel: Vec<KernelItem<'a>>,
    #[serde(serialize_with = "as_map")]
    transitions: Vec<(&'a str, usize)>,
    reductions: Vec<Reduction<'a>>,
    accepts: bool,
}

#[derive(Serialize)]
struct KernelItem<'a> {
    production: usize,
    dot: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    lookaheads: Option<Vec<&'a str>>,
}

#[derive(Serialize)]
struct Reduction<'a> {
    production: usize,
    lookaheads: Vec<&'a str>,
}

fn as_map<S: serde::Serializer>(pairs: &[(&str, usize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().copied())
}

fn state(table: &Table, state: StateId) -> State<'_> {
    let (automaton, rules) = (&table.automaton, table.rules());
    let members = |set: &TermSet| names(&rules.grammar, set.iter());
    let item = |&item: &_| KernelItem {
        production: rules.production(item).index(),
        dot: rules.dot(item),
        lookaheads: table.lookaheads(state, item).map(members),
    };
    let reduction = |&id: &_| Reduction {
        lookaheads: members(table.reduces_on(state, id)),
        production: id.index(),
    };
    let transition =
        |(symbol, target): (Symbol, StateId)| (rules.grammar.name(symbol), target.index());

    State {
        number: state.index(),
        kernel: automaton.kernel(state).iter().map(item).collect(),
        transitions: automaton.transitions(state).map(transition).collect(),
        reductions: automaton.reductions(state).iter().map(reduction).collect(),
        accepts: automaton.accepts(state),
    }
}

fn action(action: Action) -> Value {
    match action {
        Action::Shift(state) => json!({ "action": "shift", "state": state.index() }),
        Action::Reduce(production) => {
            json!({ "action": "reduce", "production": production.index() })
        }
        Action::Accept => json!({ "action": "accept" }),
    }
}

fn cell(table: &Table, (state, terminal): CellId) -> Value {
    let cell = table.cell(state, terminal);
    json!({
        "state": state.index(),
        "terminal": table.rules().grammar.name(terminal),
        "kind": cell.kind(),
        "actions": Value::from_iter(cell.rivals().iter().map(|&it| action(it))),
        "chosen": cell.chosen().map(action),
    })
}

/// Its conflicts go by their index in `conflicts`.
fn cause(table: &Table, cause: &Cause) -> Value {
    let index = |&place: &CellId| {
        // The end of input is the last column.
        let order = |&(state, terminal): &CellId| (state, terminal == TermId::END, terminal);
        table
            .conflicts
            .binary_search_by_key(&order(&place), order)
            .ok()
    };
    json!({
        "kind": causes::code(cause.kind),
        "description": causes::describe(table.rules(), cause),
        "productions": Value::from_iter(cause.productions.iter().map(|it| it.index())),
        "conflicts": Value::from_iter(cause.cells.iter().filter_map(index)),
    })
}

fn explain(entry: &mut Value, grammar: &Grammar, explanation: &Explanation) {
    let sentence = |example: &Example| names(grammar, example.sentence());
    entry["stack"] = names(grammar, explanation.symbols.iter().copied()).into();
    entry["prefix"] = explanation
        .prefix
        .as_ref()
        .map(|it| names(grammar, it.iter().copied()))
        .into();
    entry["sentences"] = explanation
        .examples
        .iter()
        .map(|it| it.as_ref().map(sentence))
        .collect();
    entry["absent_from"] = match explanation.cure {
        WeakestMethod::Method(method) => method.name().into(),
        WeakestMethod::None | WeakestMethod::Unknown => Value::Null,
    };

    let tree = |example: &Example| tree(grammar, &example.moves);
    let ambiguity = |ways: &[Example; 2]| json!({ "sentence": sentence(&ways[0]), "trees": ways.each_ref().map(tree) });
    entry["ambiguity"] = explanation.ambiguity.as_ref().map(ambiguity).into();
}

/// `None` for one so large that serde, which recurses, might not manage it.
fn tree(grammar: &Grammar, moves: &[Move]) -> Option<Value> {
    const MOST_NODES: usize = 1000;
    let mut stack = Vec::new();
    for &next in Some(moves).filter(|it| it.len() <= MOST_NODES)? {
        let mut node = json!({});
        match next {
            Move::Shift(id) => {
                (node["symbol"], node["text"]) =
                    (grammar.name(id).into(), grammar[id].text().into());
            }
            Move::Reduce(id) => {
                let children = stack.split_off(stack.len() - grammar[id].body.len());
                (node["symbol"], node["children"]) = (
                    grammar.name(grammar[id].head).into(),
                    Value::Array(children),
                );
            }
        }
        stack.push(node);
    }
    stack.pop()
}

pub fn step(narrator: &LrNarrator, index: usize) -> Value {
    let (trace, grammar) = (narrator.trace, narrator.grammar());
    let step = trace.steps[index];
    let top = trace.stack(step).next().and_then(|it| it.node);
    let mut entry = json!({
        "action": narrator.action_name(step),
        "state": trace.state(step).index(),
        "top": top.map_or("$", |it| grammar.name(it.symbol())),
        "lookahead": grammar.name(step.lookahead),
        "reason": narrator.describe(index).1,
    });
    if let LrAction::Shift(target) = step.action {
        entry["to"] = target.index().into();
    }
    if let LrAction::Back(first) = step.action {
        entry["to"] = first.into();
    }
    if let Some(production) = step.action.reduction() {
        entry["production"] = json::production(grammar, production);
    }
    entry
}
