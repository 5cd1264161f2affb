//! The phrases that the reports on LR tables share.

use crate::engine::grammar::{Associativity, Grammar, Symbol, TermId};
use crate::engine::lr::explain::Example;
use crate::engine::lr::{Action, Augmented, Item, Place, Settlement, StateId, Table, Winner};
use crate::engine::words::count;
use crate::report::prose::marked;

/// A longer sentence loses its far ends.
const SENTENCE_SIDE: usize = 30;

/// `state 7 on else`
pub fn cell_name(grammar: &Grammar, (state, terminal): Place) -> String {
    format!("state {} on {}", state.index(), grammar.mention(terminal))
}

/// `shift 4`, `reduce E → T`
pub fn action_name(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(state) => format!("shift {}", state.index()),
        Action::Reduce(production) => format!("reduce {}", grammar.show_production(production)),
        Action::Accept => "accept".into(),
    }
}

/// To follow "the parser".
pub fn deed(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(_) => "shifts".into(),
        Action::Reduce(production) => format!("reduces by {}", grammar.show_production(production)),
        Action::Accept => "accepts".into(),
    }
}

/// The items of the state that call for the action.
pub fn items_for(table: &Table, action: Action) -> Vec<Item> {
    match action {
        Action::Shift(target) => moving_into(table, target),
        Action::Reduce(production) => vec![table.rules().complete_item(production)],
        Action::Accept => vec![Item::ACCEPT],
    }
}

/// The items whose dots move on to make the kernel of `target`.
pub fn moving_into(table: &Table, target: StateId) -> Vec<Item> {
    table
        .automaton
        .kernel(target)
        .iter()
        .map(|it| it.retreated())
        .collect()
}

/// The first of the items, and how many others there are.
pub fn first_item(rules: &Augmented, items: &[Item]) -> String {
    match items {
        [] => String::new(),
        [only] => rules.show_item(*only),
        [first, others @ ..] => format!(
            "{}  (and {})",
            rules.show_item(*first),
            count(others.len(), "more item")
        ),
    }
}

/// With the token at the action marked.
pub fn sentence(grammar: &Grammar, example: &Example) -> String {
    let [read, rest] = example.halves();
    let label = |&id: &TermId| grammar.label(id).into_owned();
    let skipped = read.len().saturating_sub(SENTENCE_SIDE);

    let mut words = Vec::from_iter((skipped > 0).then(|| "…".to_owned()));
    words.extend(read[skipped..].iter().map(label));
    words.push(marked(&grammar.label(example.lookahead())));
    words.extend(rest.iter().skip(1).take(SENTENCE_SIDE).map(label));
    words.extend((rest.len() > SENTENCE_SIDE + 1).then(|| "…".into()));
    words.join(" ")
}

/// Why precedence chose as it did.
pub fn settlement(
    rules: &Augmented,
    terminal: TermId,
    Settlement { production, winner }: Settlement,
) -> String {
    let grammar = &rules.grammar;
    let deciding = rules.deciding_terminal(production).unwrap_or(terminal);
    let (token, rule) = (
        grammar.mention(terminal),
        grammar.mention(Symbol::Term(deciding)),
    );
    let [own, other] = [terminal, deciding].map(|it| grammar[it].precedence);
    let directive = own
        .map_or(Associativity::Unstated, |it| it.associativity)
        .directive();

    match winner {
        _ if deciding == terminal => format!("{token} is {directive}"),
        _ if own == other => format!("{rule} and {token} share a {directive} level"),
        Winner::Shift => format!("{token} binds tighter than {rule}"),
        _ => format!("{rule} binds tighter than {token}"),
    }
}
