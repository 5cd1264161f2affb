//! What stands before the `=` of an answer: `FIRST(A)`, `M[A, a]`, `nullable`.

use std::ops::Range;

use super::headings::{self, Topic};
use super::words::{Meaning, Vocabulary, Word, spelled};
use super::{productions, states};
use crate::engine::grammar::{NontermId, Symbol, TermId, printable};
use crate::engine::lr::StateId;
use crate::engine::notation::typing::{arrow_length, is_name_char};
use crate::engine::practice::question::{Member, Question};
use crate::engine::words::clipped;

/// In bytes, so that a long line is not searched from each of its brackets to its end.
const LONGEST_SUBJECT: usize = 400;

pub struct Asked {
    /// Or why it names nothing in this grammar.
    pub question: Result<Question, String>,
    /// With its `=`.
    pub place: Range<usize>,
}

/// The question that starts at `start`, if one does.
pub fn at(vocabulary: &Vocabulary, line: &str, start: usize) -> Option<Asked> {
    if start == 0
        && let Some(asked) = numbered_state(vocabulary, line)
    {
        return Some(asked);
    }
    let rest = line[start..].trim_start_matches(is_name_char);
    let word = &line[start..line.len() - rest.len()];
    let topic = match word {
        "" if rest.starts_with('[') && start == 0 => Topic::Cell,
        _ => headings::topic(word)?,
    };
    let asked = |question, after: &str| Asked {
        question,
        place: start..line.len() - after.len(),
    };

    let rest = rest.trim_start();
    let Some(inside) = rest.strip_prefix(['(', '[', '（']) else {
        // In `T = a`, the letter is rather a rule.
        let (subject, after) = unbracketed(rest).filter(|_| start == 0 && !vocabulary.has(word))?;
        return Some(asked(question(vocabulary, topic, subject), after));
    };

    // A closing bracket and an `=` can also be terminals, so each place is tried.
    let closers = inside.match_indices([')', ']', '）']);
    let closers = closers.take_while(|it| it.0 < LONGEST_SUBJECT);
    let mut readings = closers.filter_map(|(at, closer)| {
        let after = after_equals(&inside[at + closer.len()..])?;
        Some(asked(question(vocabulary, topic, &inside[..at]), after))
    });
    let first = readings.next()?;
    if first.question.is_ok() {
        return Some(first);
    }
    readings.find(|it| it.question.is_ok()).or(Some(first))
}

/// The set that a value such as `FOLLOW(A)` refers to, if that is all of it.
pub fn referred_to(vocabulary: &Vocabulary, value: &str) -> Option<Result<Question, String>> {
    let word = &value[..value.find(['(', '['])?];
    let is_of_set = |it: &Topic| matches!(it, Topic::First | Topic::Follow | Topic::Predict);
    headings::topic(word.trim_end())
        .filter(|it| is_of_set(it) && !vocabulary.has(word.trim_end()))?;

    let line = format!("{value}=");
    let asked = at(vocabulary, &line, 0)?;
    (asked.place.end == line.len() && value.ends_with([')', ']'])).then_some(asked.question)
}

/// `I3 =` or `state 3:`.
fn numbered_state(vocabulary: &Vocabulary, line: &str) -> Option<Asked> {
    let (name, _) = line.split_once(['=', ':'])?;
    let is_state = !name.starts_with(char::is_numeric) && !vocabulary.has(name.trim());
    states::number(name).filter(|_| is_state)?;
    let state = states::table(vocabulary).and_then(|table| states::state(table, name));
    Some(Asked {
        question: state.map(Question::Items),
        place: 0..name.len() + 1,
    })
}

/// `A =` after `FIRST` or `FIRST of`, or just `=` after `nullable`.
fn unbracketed(rest: &str) -> Option<(&str, &str)> {
    if let Some(after) = after_equals(rest) {
        return Some(("", after));
    }
    named(rest.strip_prefix("of ").unwrap_or(rest).trim_start())
}

/// A name, and what follows the `=` after it.
pub fn named(text: &str) -> Option<(&str, &str)> {
    let end = match text.strip_prefix('<') {
        Some(inside) => inside.find('>')? + 2,
        None => text.find(|c: char| c.is_whitespace() || "=:：＝→".contains(c))?,
    };
    let name = text[..end].split("->").next()?;
    Some((name, after_equals(&text[name.len()..])?))
}

fn after_equals(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let verb = ["is ", "are "].iter().find(|it| text.starts_with(**it));
    // In `FIRST(A)=>` the `>` is a member.
    let is_plain = text.starts_with('=') && !text.starts_with("=> ");
    let length = (verb.map(|it| it.len())).or(is_plain.then_some(1));
    Some(&text[length.or_else(|| arrow_length(text))?..])
}

pub fn question(vocabulary: &Vocabulary, topic: Topic, subject: &str) -> Result<Question, String> {
    let words = vocabulary.words(subject);
    match topic {
        Topic::Nullable if words.is_empty() => Ok(Question::Nullables),
        Topic::Nullable => rule(vocabulary, &words).map(Question::Nullable),
        Topic::Follow => rule(vocabulary, &words).map(Question::Follow),
        Topic::First => first(vocabulary, &words),
        Topic::Predict => match productions::listed(vocabulary, None, subject)?[..] {
            [Member::Production(id), ..] => Ok(Question::Predict(id)),
            _ => Err(lacks("production", &words)),
        },
        Topic::Cell => {
            let (row, column) = pair(&words)?;
            Ok(Question::Cell(
                rule(vocabulary, std::slice::from_ref(row))?,
                column,
            ))
        }
        Topic::Move => {
            let (top, lookahead) = pair(&words)?;
            let top = symbol(top)?;
            Ok(Question::Move { top, lookahead })
        }
        Topic::Items => {
            let automaton = &states::table(vocabulary)?.automaton;
            let mut symbols = words.iter().filter(|it| it.meaning != Meaning::Empty);
            let reached = symbols.try_fold(StateId::START, |state, word| {
                automaton.goto(state, word.symbol()?)
            });
            reached
                .map(Question::Items)
                .ok_or_else(|| "these symbols lead to no state".into())
        }
        Topic::Action | Topic::Goto => lr_cell(vocabulary, topic, subject),
    }
}

fn lr_cell(vocabulary: &Vocabulary, topic: Topic, subject: &str) -> Result<Question, String> {
    const HOW: &str = "a cell is named by a state and a symbol, as in ACTION[3, a]";

    let (state, column) = subject.split_once(',').ok_or(HOW)?;
    let state = states::state(states::table(vocabulary)?, state)?;
    let [column] = &vocabulary.words(column)[..] else {
        return Err(HOW.into());
    };
    Ok(match symbol(column)? {
        Symbol::Term(terminal) if topic == Topic::Action => Question::Action(state, terminal),
        symbol => Question::Goto(state, symbol),
    })
}

fn lacks(what: &str, words: &[Word]) -> String {
    const LONGEST: usize = 40;
    if words.is_empty() {
        return format!("this names no {what}");
    }
    let typed = spelled(words);
    let typed = clipped(&typed, LONGEST);
    format!("the grammar has no {what} `{}`", printable(&typed))
}

fn symbol(word: &Word) -> Result<Symbol, String> {
    let unknown = || lacks("symbol", std::slice::from_ref(word));
    word.symbol().ok_or_else(unknown)
}

fn lacks_rule(vocabulary: &Vocabulary, words: &[Word]) -> String {
    const SHORTEST_WITH_A_SLIP: usize = 4;

    let typed: String = words.iter().map(|it| it.text.to_lowercase()).collect();
    let most_slips = usize::from(typed.len() >= SHORTEST_WITH_A_SLIP);
    let names = vocabulary.grammar.nonterminals().iter().map(|it| &it.name);
    let near = names
        .filter(|it| it.len().abs_diff(typed.len()) <= most_slips && it.len() < LONGEST_SUBJECT)
        .map(|it| (strsim::osa_distance(&it.to_lowercase(), &typed), it))
        .filter(|it| it.0 <= most_slips);
    let message = lacks("rule", words);
    match near.min_by_key(|it| it.0) {
        Some((_, meant)) => format!("{message}; did you mean `{}`?", printable(meant)),
        None => message,
    }
}

pub fn rule(vocabulary: &Vocabulary, words: &[Word]) -> Result<NontermId, String> {
    match words {
        [only] => only.symbol().and_then(Symbol::nonterminal),
        _ => None,
    }
    .ok_or_else(|| lacks_rule(vocabulary, words))
}

fn first(vocabulary: &Vocabulary, words: &[Word]) -> Result<Question, String> {
    let string = match words {
        [] => return Err(lacks("rule", words)),
        [_, arrow, body @ ..] if arrow.is_arrow() && arrow.symbol().is_none() => body,
        all => all,
    };
    let solid = string.iter().filter(|it| it.meaning != Meaning::Empty);
    let symbols = solid.map(symbol).collect::<Result<Vec<_>, _>>();
    let symbols = symbols.map_err(|it| {
        if words.len() == 1 {
            lacks_rule(vocabulary, words)
        } else {
            it
        }
    })?;
    Ok(match symbols[..] {
        [Symbol::Nonterm(id)] => Question::First(id),
        _ => Question::FirstOfString(symbols),
    })
}

/// `A, a` or `A][a`.
fn pair(words: &[Word]) -> Result<(&Word, TermId), String> {
    let (first, second) = match words {
        [first, comma, second] if comma.is_any(&[",", ";"]) => (first, second),
        [first, close, open, second] if close.is_any(&["]"]) && open.is_any(&["["]) => {
            (first, second)
        }
        _ => return Err("a cell is named by a rule and a terminal, as in M[A, a]".into()),
    };
    let terminal = second.symbol().and_then(Symbol::terminal);
    let unknown = || lacks("terminal", std::slice::from_ref(second));
    Ok((first, terminal.ok_or_else(unknown)?))
}
