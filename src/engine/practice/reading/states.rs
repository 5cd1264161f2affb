//! Answers about an LR automaton: `{ E -> E . + T, $ }`, `s4`, `reduce E -> T`.

use super::productions;
use super::words::{Meaning, Vocabulary, Word, spelled};
use crate::engine::grammar::{Grammar, NontermId, ProdId, Symbol, TermId};
use crate::engine::lr::{StateId, Table};
use crate::engine::practice::question::{DottedItem, Member};

const DOTS: [&str; 6] = [".", "·", "•", "●", "∙", "⋅"];
const BRACKETS: [&str; 6] = ["[", "]", "{", "}", "(", ")"];

pub fn table<'g>(vocabulary: &Vocabulary<'g>) -> Result<&'g Table, String> {
    (vocabulary.lr).ok_or_else(|| "this is about an LR automaton, so name its --method".into())
}

/// `3`, `I3`, `I_3` or `state 3`.
pub fn number(text: &str) -> Option<usize> {
    let text = crate::engine::notation::typing::plain_name(text.trim()).to_lowercase();
    let digits = ["state", "i", "s", "q"]
        .iter()
        .find_map(|it| text.strip_prefix(it));
    digits
        .unwrap_or(&text)
        .trim_start_matches([' ', '_'])
        .parse()
        .ok()
}

pub fn state(table: &Table, text: &str) -> Result<StateId, String> {
    let count = table.automaton.state_count();
    let number = number(text).filter(|&it| it < count);
    let unknown = || format!("the {} states are 0 to {}", table.method.title(), count - 1);
    number.map(StateId::new).ok_or_else(unknown)
}

/// Whether it is one line of a state's items.
pub fn is_item(vocabulary: &Vocabulary, line: &str) -> bool {
    let words = vocabulary.words(line);
    let mut inside = words.iter().skip_while(|it| it.is_any(&BRACKETS));
    let is_rule = inside.nth(1).is_some_and(Word::is_arrow);
    is_rule && words.iter().any(|it| it.is_any(&DOTS)) || line == "}"
}

pub fn items(vocabulary: &Vocabulary, typed: &str) -> Result<Vec<Member>, String> {
    const HOW: &str = "an item is a production with a dot, as in E -> E . + T";

    let (table, mut members) = (table(vocabulary)?, Vec::new());
    let inside = typed.strip_prefix('{').and_then(|it| it.strip_suffix('}'));
    let words = vocabulary.words(inside.unwrap_or(typed));
    let is_layout =
        |it: &Word| it.is_any(&BRACKETS) || it.is_any(&[";"]) || it.meaning == Meaning::EmptySet;
    for rule in productions::rules(&words)
        .into_iter()
        .filter(|it| !it.iter().all(is_layout))
    {
        let [head, arrow, alternatives @ ..] = rule else {
            return Err(HOW.into());
        };
        let head = head.symbol().and_then(Symbol::nonterminal);
        let head = head.filter(|_| arrow.is_arrow()).ok_or(HOW)?;

        let has_dot = |words: &[Word]| words.iter().any(|it| it.is_any(&DOTS));
        let parts: Vec<_> = alternatives.split(|it| it.is_spare(&["|"])).collect();
        let are_alternatives = parts.iter().all(|it| has_dot(it));
        for body in if are_alternatives {
            parts
        } else {
            vec![alternatives]
        } {
            if !has_dot(body) {
                return Err(HOW.into());
            }
            members.extend(item(table, head, body)?);
        }
    }
    Ok(members)
}

/// One member for each lookahead.
fn item(table: &Table, head: NontermId, typed: &[Word]) -> Result<Vec<Member>, String> {
    let grammar = &table.rules().grammar;
    let words: Vec<_> = typed
        .iter()
        .filter(|it| it.meaning != Meaning::Empty)
        .collect();
    let readings = grammar
        .alternatives(head)
        .iter()
        .filter_map(|&id| dotted(grammar, id, &words));
    let Some((item, rest)) = readings.min_by_key(|it| it.1.len()) else {
        let text = format!("{} → {}", grammar.name(head), spelled(typed));
        return Ok(vec![Member::Unknown(
            text.trim_end_matches([' ', ',', ';']).into(),
        )]);
    };
    if !table.method.has_item_lookaheads() {
        return Ok(vec![Member::Item(item)]);
    }

    // The first mark parts the item from its lookaheads, and a later one that clings, from the next.
    let is_separator = |at: usize| rest[at].is_any(&[",", ";"]) && rest[at].is_glued && at > 1;
    let is_between = |at: usize| {
        rest[at].is_any(&["/"]) && at > 1 && at + 1 < rest.len() && at.is_multiple_of(2)
    };
    let named = (1..rest.len()).filter(|&at| !is_separator(at) && !is_between(at));
    let named = named.map(|at| rest[at]);
    let is_layout = |it: &Word| it.is_spare(&BRACKETS) || it.is_spare(&[",", ";", "/", "|"]);
    let with_lookahead = |word: &Word| match word.symbol() {
        Some(Symbol::Term(id)) => Ok(Member::Item(DottedItem {
            lookahead: Some(id),
            ..item
        })),
        _ => Err("a lookahead is a terminal, or $".to_owned()),
    };
    let members = named.filter(|it| !is_layout(it)).map(with_lookahead);
    match members.collect::<Result<Vec<_>, _>>()? {
        none if none.is_empty() => {
            Err("give each item its lookaheads, as in E -> E . + T, + $".into())
        }
        members => Ok(members),
    }
}

/// The item of this production that the words begin with, and the words after it.
fn dotted<'a, 'w>(
    grammar: &Grammar,
    production: ProdId,
    words: &'a [&'w Word],
) -> Option<(DottedItem, &'a [&'w Word])> {
    let body = &grammar[production].body;
    let (own, rest) = words.split_at_checked(body.len() + 1)?;
    let spells_body = |&dot: &usize| {
        let symbols = own[..dot]
            .iter()
            .chain(&own[dot + 1..])
            .map(|it| it.symbol());
        own[dot].is_any(&DOTS) && symbols.eq(body.iter().copied().map(Some))
    };
    let dot = (0..own.len()).find(spells_body)?;

    let ends = |it: &&Word| {
        it.is_any(&[",", ";"]) || it.is_spare(&BRACKETS) || it.symbol() == Some(TermId::END.into())
    };
    let lookahead = None;
    rest.first().is_none_or(ends).then_some((
        DottedItem {
            production,
            dot,
            lookahead,
        },
        rest,
    ))
}

/// A shift need not say where it goes.
pub fn actions(
    vocabulary: &Vocabulary,
    place: (StateId, TermId),
    typed: &str,
) -> Result<Vec<Member>, String> {
    const HOW: &str = "an action is shift, reduce with its production, accept or error";

    let table = table(vocabulary)?;
    let action = |typed: &str| {
        let rest = typed
            .trim()
            .trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let verb = typed.trim()[..typed.trim().len() - rest.len()].to_lowercase();
        let rest = rest
            .trim()
            .trim_start_matches("by ")
            .trim_start_matches("to ");
        let numbered = rest
            .parse()
            .ok()
            .filter(|&it| it < vocabulary.grammar.productions().len());
        match (&*verb, numbered) {
            ("acc" | "accept", _) => Ok(Member::Accept),
            ("s" | "shift", _) if rest.is_empty() => {
                Ok(Member::Shift(table.automaton.goto(place.0, place.1)))
            }
            ("s" | "shift", _) => state(table, rest).map(|it| Member::Shift(Some(it))),
            ("r" | "reduce", Some(number)) => Ok(Member::Reduce(ProdId::new(number))),
            ("r" | "reduce", None) => match &productions::listed(vocabulary, None, rest)?[..] {
                [Member::Production(id), ..] => Ok(Member::Reduce(*id)),
                [unknown] => Ok(unknown.clone()),
                _ => Err(HOW.to_owned()),
            },
            _ => Err(HOW.to_owned()),
        }
    };
    let several: Result<Vec<_>, _> = typed.split(['/', ',']).map(action).collect();
    let is_sound = |it: &Vec<Member>| !it.iter().any(|it| matches!(it, Member::Unknown(_)));
    several
        .ok()
        .filter(is_sound)
        .map_or_else(|| action(typed).map(|it| vec![it]), Ok)
}
