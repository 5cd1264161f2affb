//! What follows the `=` of an answer.

use itertools::Itertools;

use super::words::{Meaning, Vocabulary, Word};
use super::{headings, productions, states};
use crate::engine::grammar::Symbol;
use crate::engine::practice::question::{Answer, Member, Question};

const YES: [&str; 12] = [
    "yes", "y", "true", "t", "1", "✓", "nullable", "si", "sí", "sim", "oui", "ja",
];
const NO: [&str; 11] = [
    "no",
    "n",
    "false",
    "f",
    "0",
    "✗",
    "not nullable",
    "não",
    "nao",
    "non",
    "nein",
];
const NOTHING: [&str; 4] = ["none", "nothing", "-", "set()"];
const BLANK_CELL: [&str; 6] = ["error", "err", "empty", "blank", "synch", "sync"];
const WRITE_OUT: &str = "write out the members of the set, as in { a, b, ε }";
const SEPARATORS: [&str; 5] = [",", ";", "|", "、", "/"];

pub fn answer(vocabulary: &Vocabulary, question: &Question, typed: &str) -> Result<Answer, String> {
    let typed = typed.trim();
    let is_any = |words: &[&str]| !vocabulary.has(typed) && words.contains(&&*typed.to_lowercase());

    let members = match question {
        Question::Nullable(_) => yes_or_no(typed)?,
        Question::Move { top, .. } => a_move(vocabulary, *top, typed)?,
        _ if is_any(&NOTHING) => Vec::new(),
        _ if question.is_cell() && (is_any(&BLANK_CELL) || typed.is_empty()) => Vec::new(),
        Question::Items(_) => states::items(vocabulary, typed)?,
        Question::Action(state, terminal) => {
            states::actions(vocabulary, (*state, *terminal), typed)?
        }
        Question::Goto(..) => vec![Member::State(states::state(
            states::table(vocabulary)?,
            typed,
        )?)],
        Question::Cell(row, _) => productions::listed(vocabulary, Some(*row), typed)?,
        Question::First(_) | Question::FirstOfString(_) => {
            set(vocabulary, &vocabulary.words_without_end(typed))?
        }
        Question::Nullables | Question::Follow(_) | Question::Predict(_) => {
            set(vocabulary, &vocabulary.words(typed))?
        }
    };
    Ok(Answer {
        question: question.clone(),
        members: members.into_iter().unique().collect(),
    })
}

fn yes_or_no(typed: &str) -> Result<Vec<Member>, String> {
    match typed.trim_end_matches(['.', ';', ',']).to_lowercase() {
        word if YES.contains(&&*word) => Ok(vec![Member::Empty]),
        word if NO.contains(&&*word) => Ok(Vec::new()),
        _ => Err("the answer is yes or no".into()),
    }
}

fn a_move(vocabulary: &Vocabulary, top: Symbol, typed: &str) -> Result<Vec<Member>, String> {
    const HOW: &str = "a move is a production, match, accept or error";

    let (verb, rest) = typed.split_once(' ').unwrap_or((typed, ""));
    let as_production = |text| productions::listed(vocabulary, top.nonterminal(), text);
    let is_production = |it: &[Member]| matches!(it, [Member::Production(_)]);
    let members = match (as_production(typed), &*verb.to_lowercase()) {
        (Ok(members), _) if is_production(&members) => members,
        (_, "match" | "pop") => vec![Member::Match],
        (_, "accept" | "acc") => vec![Member::Accept],
        (_, "error" | "reject") => vec![Member::Error],
        (_, "expand" | "predict" | "output" | "apply") => as_production(rest)?,
        (members, _) => members.map_err(|_| HOW)?,
    };
    if members.is_empty() {
        return Err(HOW.into());
    }
    Ok(members)
}

fn set(vocabulary: &Vocabulary, words: &[Word]) -> Result<Vec<Member>, String> {
    let inside = without_braces(words);
    let is_braced = inside.len() < words.len();
    let is_call = |it: &[Word]| {
        it[0].symbol().is_none() && headings::topic(&it[0].text).is_some() && it[1].is_any(&["("])
    };
    let has_spare = |marks: &[&str]| inside.iter().any(|it| it.is_spare(marks));
    if has_spare(&["(", "∪", "="]) || inside.windows(2).any(is_call) {
        return Err(WRITE_OUT.into());
    }
    if has_spare(&["{", "}"]) {
        return Err("the braces of the set do not pair off".into());
    }

    let has_comma = vocabulary.has(",");
    let mut members = Vec::new();
    for (at, word) in inside.iter().enumerate() {
        let is_separator = word.is_spare(&SEPARATORS)
            || has_comma && word.is_any(&[","]) && comma_separates(inside, at, is_braced);
        members.extend(match word.meaning {
            _ if is_separator => None,
            Meaning::EmptySet => None,
            Meaning::Symbol(Symbol::Term(id)) => Some(Member::Terminal(id)),
            Meaning::Symbol(Symbol::Nonterm(id)) => Some(Member::Rule(id)),
            Meaning::Empty => Some(Member::Empty),
            Meaning::Other => Some(Member::Unknown(word.text.clone())),
        });
    }
    Ok(members)
}

/// Square or round brackets will do too, if they are no terminals or the members are quoted.
fn without_braces(words: &[Word]) -> &[Word] {
    let closed = match words {
        [set @ .., end] if end.is_any(&[";", ".", ","]) && end.is_glued => set,
        _ => words,
    };
    let [open, inside @ .., close] = closed else {
        return words;
    };
    let is_pair = |opener, closer| open.is_any(&[opener]) && close.is_any(&[closer]);
    let is_no_member = open.symbol().is_none() || inside.first().is_some_and(|it| it.is_quoted);
    if is_pair("{", "}") || is_no_member && (is_pair("[", "]") || is_pair("(", ")")) {
        inside
    } else {
        words
    }
}

/// Where the comma is also a terminal: `{ a, ,, b }`, `{ ',', b }` and `a , b` all have it.
fn comma_separates(words: &[Word], at: usize, is_braced: bool) -> bool {
    let is_comma = |at: usize| words.get(at).is_some_and(|it| it.is_any(&[","]));
    let alternates = words.len() % 2 == 1 && (1..words.len()).step_by(2).all(is_comma);
    let is_spaced_list = !is_braced && words.len() == 3 && !words[1].is_glued && !is_comma(0);
    if alternates && !is_spaced_list {
        at % 2 == 1
    } else {
        words[at].is_glued && at > 0 && !is_comma(at - 1)
    }
}
