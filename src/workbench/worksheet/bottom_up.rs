//! The worksheets of LR parsing: each state's items, and the table.

use super::{Page, Row, blank};
use crate::engine::grammar::Rules;
use crate::engine::lr::StateId;
use crate::engine::practice::Question;
use crate::workbench::Analysis;
use crate::workbench::bottom_up::BottomUp;

/// Each state is named by the first way to it, for the student cannot know its number.
fn by_state(
    tables: &BottomUp,
    titles: Vec<String>,
    questions: impl Fn(StateId) -> Vec<Question>,
) -> Page {
    let (automaton, lead) = (
        &tables.table.automaton,
        format!("{} ", tables.table.method.name()),
    );
    let mut ways = vec![None; automaton.state_count()];
    for from in automaton.states() {
        for (symbol, to) in automaton.transitions(from) {
            let way = || {
                format!(
                    " = goto(I{}, {})",
                    from.index(),
                    tables.grammar().mention(symbol)
                )
            };
            ways[to.index()].get_or_insert_with(way);
        }
    }

    let row = |(state, way): (StateId, Option<String>)| Row {
        given: vec![format!("I{}{}", state.index(), way.unwrap_or_default())],
        blanks: questions(state)
            .into_iter()
            .map(|it| blank(tables.quiz(), &lead, it))
            .collect(),
    };
    Page {
        given_titles: vec!["state".into()],
        titles,
        rows: automaton.states().zip(ways).map(row).collect(),
    }
}

pub fn items(tables: &BottomUp) -> Page {
    by_state(tables, vec!["items".into()], |state| {
        vec![Question::Items(state)]
    })
}

pub fn actions(tables: &BottomUp, written: &Analysis) -> Page {
    let grammar = &written.grammar;
    let terminals = || written.columns().iter().copied();
    let titles = terminals()
        .map(|it| grammar.label(it))
        .chain(grammar.nonterminal_ids().map(|it| grammar.label(it)));
    by_state(tables, titles.map(Into::into).collect(), |state| {
        let gotos = grammar
            .nonterminal_ids()
            .map(|it| Question::Goto(state, it.into()));
        terminals()
            .map(|it| Question::Action(state, it))
            .chain(gotos)
            .collect()
    })
}
