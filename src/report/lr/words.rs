//! The phrases that the reports on LR tables share.

use crate::engine::grammar::{Associativity, Grammar, Symbol, TermId};
use crate::engine::lr::explain::Example;
use crate::engine::lr::{Action, Augmented, CellId, Item, Settlement, StateId, Table, Winner};
use crate::engine::words::count;
use crate::report::prose::marked;
use crate::report::tree;

/// A longer sentence loses its far ends.
const SENTENCE_SIDE: usize = 30;

/// `state 7 on else`
pub fn cell_name(grammar: &Grammar, (state, terminal): CellId) -> String {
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
pub fn action(grammar: &Grammar, action: Action) -> String {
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

/// The items of the state that put something in a cell of ACTION or GOTO.
pub fn items_of_cell(table: &Table, state: StateId, column: Symbol) -> Vec<Item> {
    match column {
        Symbol::Term(terminal) => table
            .cell(state, terminal)
            .claims
            .into_iter()
            .flat_map(|it| items_for(table, it))
            .collect(),
        goto => table
            .automaton
            .goto(state, goto)
            .map_or(Vec::new(), |it| moving_into(table, it)),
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

/// One sentence twice, bracketed as each way reads it; `None` if it is too long to show whole.
pub fn readings(grammar: &Grammar, ways: &[Example; 2]) -> Option<[String; 2]> {
    let trees = ways.each_ref().map(|it| it.tree(grammar));
    let mut words = trees.each_ref().map(|tree| {
        Vec::from_iter(
            tree.leaves()
                .map(|it| grammar.label(it.symbol()).into_owned()),
        )
    });
    let (at, has_same_leaves) = (ways[0].halves()[0].len(), words[0] == words[1]);
    let [words, _] = &mut words;
    if let Some(word) = words.get_mut(at) {
        *word = marked(word);
    }

    let end = if at == words.len() {
        format!(" {}", marked("$"))
    } else {
        String::new()
    };
    let is_short = has_same_leaves && words.len() <= 2 * SENTENCE_SIDE;
    is_short.then(|| {
        tree::bracketed(&trees, words, grammar).map(|it| (it + &end).trim_start().to_owned())
    })
}

/// Why precedence chose as it did.
pub fn settlement(
    rules: &Augmented,
    terminal: TermId,
    Settlement {
        production,
        winner,
        operator,
    }: Settlement,
) -> String {
    let grammar = &rules.grammar;
    if let Some(operator) = operator {
        let [own, other] = [production, operator].map(|it| grammar.show_production(it));
        let is_one_level = rules.precedence(production) == rules.precedence(operator);
        return match winner {
            Winner::Reduce if is_one_level => format!("{own} groups to the left"),
            Winner::Shift if is_one_level => format!("{own} groups to the right"),
            Winner::Reduce => format!("{own} binds tighter than {other}"),
            Winner::Shift => format!("{other} binds tighter than {own}"),
            Winner::Neither => format!("{own} is %nonassoc"),
        };
    }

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
