//! Hints and reasons for the items of an LR state, and for the cells of its table.

use itertools::Itertools;

use crate::engine::grammar::{Grammar, ProdId, Symbol, TermId};
use crate::engine::lr::{LrMethod, StateId, Table};
use crate::engine::practice::bottom_up::{action, items, predecessors, predicted};
use crate::engine::practice::{DottedItem, Fault, FaultKind, Member, Question};

/// Each item once, with all its lookaheads.
pub fn grouped_items(grammar: &Grammar, members: &[Member]) -> String {
    let core = |member: &Member| {
        member
            .item()
            .map_or(member.clone(), |it| Member::Item(it.core()))
    };
    let shown = members.iter().map(core).unique().map(|own| {
        let same = members.iter().filter(|it| core(it) == own);
        let lookaheads = same.filter_map(|it| it.item()?.lookahead);
        match lookaheads.map(|it| grammar.mention(it)).join(" ") {
            none if none.is_empty() => own.mention(grammar),
            lookaheads => format!("{}, {lookaheads}", own.mention(grammar)),
        }
    });
    shown.collect::<Vec<_>>().join("; ")
}

/// The item that brings this one into the state: of the state before, or of its own.
fn source(table: &Table, state: StateId, item: DottedItem) -> Option<(StateId, DottedItem)> {
    let Some(dot) = item.dot.checked_sub(1) else {
        let predicts = |it: &DottedItem| *it != item && predicted(table, *it).contains(&item);
        return Some((state, items(table, state).find(predicts)?));
    };
    let earlier = DottedItem { dot, ..item };
    let from = predecessors(table, state).find(|&from| items(table, from).contains(&earlier))?;
    Some((from, earlier))
}

fn calling_for(
    table: &Table,
    state: StateId,
    terminal: TermId,
    wanted: &Member,
) -> Option<DottedItem> {
    let calls = |it: &DottedItem| {
        action(table, state, *it, terminal, &table.rules().sets).as_ref() == Some(wanted)
    };
    items(table, state).find(calls)
}

pub fn hint(table: &Table, question: &Question, fault: &Fault) -> (String, Option<ProdId>) {
    let grammar = &table.rules().grammar;
    let look_at = |state: StateId, item: DottedItem| {
        let shown = Member::Item(item.core()).mention(grammar);
        (
            format!("Look at {shown} in state {}.", state.index()),
            Some(item.production),
        )
    };
    let pointed = match (question, fault.kind, &fault.member) {
        (&Question::Items(state), FaultKind::Missing, &Member::Item(item)) => {
            source(table, state, item).map(|(state, item)| look_at(state, item))
        }
        (
            _,
            FaultKind::Extra,
            &(Member::Item(DottedItem { production, .. }) | Member::Reduce(production)),
        ) => {
            let shown = grammar.show_production(production);
            Some((format!("Look at {shown}."), Some(production)))
        }
        (&Question::Action(state, terminal), FaultKind::Missing, wanted) => {
            calling_for(table, state, terminal, wanted).map(|item| look_at(state, item))
        }
        _ => None,
    };
    let advice = match question {
        Question::Items(StateId::START) => {
            "The first state is the closure of the added start rule."
        }
        Question::Items(_) => {
            "Move the dot over the symbol that leads here, then take the closure."
        }
        _ => "Look for the symbol after a dot among the items of the state.",
    };
    pointed.unwrap_or_else(|| (advice.into(), None))
}

/// Completes "it is there because" or "it is not there:".
pub fn reason(table: &Table, question: &Question, fault: &Fault) -> String {
    let grammar = &table.rules().grammar;
    match (question, &fault.member) {
        (_, Member::Unknown(_)) => "the grammar has no such production".into(),
        (&Question::Items(state), &Member::Item(item)) if fault.kind == FaultKind::Missing => {
            item_support(table, state, item)
        }
        (&Question::Items(state), &Member::Item(item)) => item_objection(table, state, item),
        (&Question::Action(state, terminal), member) => {
            about_action(table, state, terminal, member)
        }
        (&Question::Goto(state, symbol), _) => about_move(table, state, symbol),
        _ => format!("{} is no item", fault.member.mention(grammar)),
    }
}

fn item_support(table: &Table, state: StateId, item: DottedItem) -> String {
    let grammar = &table.rules().grammar;
    let Some((from, source)) = source(table, state, item) else {
        return "the automaton starts with it".into();
    };
    let next = source
        .next(grammar)
        .map_or_else(Default::default, |it| grammar.mention(it));
    let shown = Member::Item(source).mention(grammar);
    match item.lookahead {
        _ if item.dot > 0 => format!(
            "state {} has {shown}, and {next} leads from there to here",
            from.index()
        ),
        None => {
            format!("{shown} has its dot before {next}, which brings in each production of {next}")
        }
        Some(it) => format!(
            "{shown} has its dot before {next}, and {} can come next there",
            grammar.mention(it)
        ),
    }
}

fn item_objection(table: &Table, state: StateId, item: DottedItem) -> String {
    let grammar = &table.rules().grammar;
    let (head, body) = (
        grammar.label(grammar[item.production].head),
        &grammar[item.production].body,
    );
    let has_core = items(table, state).any(|it| it.core() == item.core());
    let entry = table.automaton.symbol(state);

    match (item.dot.checked_sub(1), entry) {
        (None, _) if has_core => {
            format!("in no item of the state can that lookahead come after {head}")
        }
        (None, _) => format!("no item of the state has its dot before {head}"),
        (Some(_), None) => "nothing has been read in the first state".into(),
        (Some(dot), Some(entry)) if body[dot] != entry => format!(
            "the state is reached by {}, so that stands before each dot that has moved",
            grammar.mention(entry)
        ),
        (Some(dot), Some(_)) => {
            let earlier = Member::Item(DottedItem { dot, ..item }).mention(grammar);
            format!("no state that leads here has {earlier}")
        }
    }
}

fn about_move(table: &Table, state: StateId, symbol: Symbol) -> String {
    let name = table.rules().grammar.mention(symbol);
    match table.automaton.goto(state, symbol) {
        Some(to) => format!(
            "moving the dot over {name} gives the items of state {}",
            to.index()
        ),
        None => format!("no item of the state has its dot before {name}"),
    }
}

fn about_action(table: &Table, state: StateId, terminal: TermId, member: &Member) -> String {
    let grammar = &table.rules().grammar;
    if !table.cell(state, terminal).settlements.is_empty() {
        return "precedence settles this cell".into();
    }
    let production = match *member {
        Member::Reduce(production) => production,
        Member::Accept => ProdId::new(0),
        _ => return about_move(table, state, terminal.into()),
    };

    let (dot, lookahead) = (grammar[production].body.len(), None);
    let complete = DottedItem {
        production,
        dot,
        lookahead,
    };
    let shown = Member::Item(complete).mention(grammar);
    if !items(table, state).any(|it| it.core() == complete) {
        return format!("the state does not have {shown}");
    }
    let not = if calling_for(table, state, terminal, member).is_some() {
        ""
    } else {
        "not "
    };
    let (name, head) = (
        grammar.mention(terminal),
        grammar.label(grammar[production].head),
    );
    let condition = match table.method {
        _ if production.index() == 0 => "only the end of input accepts".into(),
        LrMethod::Lr0 => "LR(0) reduces whatever comes next".into(),
        LrMethod::Slr => format!("{name} is {not}in FOLLOW({head})"),
        LrMethod::Lalr | LrMethod::Lr1 => format!("{name} is {not}among its lookaheads"),
    };
    format!("the state has {shown}, and {condition}")
}
