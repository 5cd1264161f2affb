//! How names are bracketed: `<expr>` against `list<T>`, `[expr]`, and `<(>` for a terminal.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::engine::notation::dialect::Value;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::text::find::lines;
use crate::engine::notation::text::read::names::{
    is_padded, lacks_brackets, mark_in_angles, touches_word,
};
use crate::engine::notation::text::reader::{Guess, Reader};
use crate::engine::notation::text::rule::{Rule, Survey, tokens};
use crate::engine::notation::token::{Kind, Token};

/// Heads have square brackets, or else are never used without them.
pub fn square(lexed: &Lexed) -> Option<Guess> {
    let first = lexed.tokens.iter().position(|it| it.is("["))?;
    let rows = lexed
        .lines
        .iter()
        .map(|it| &lexed.tokens[it.tokens.clone()]);
    let guess = Guess::new(Value::Name, lexed.tokens[first].span);
    if rows.clone().any(|it| lines::square_head(it).is_some()) {
        return Some(guess);
    }
    let is_name = |rest: &[Token]| matches!(rest, [_, it, close, ..] if it.kind == Kind::Word && close.is("]"));
    let mut opened = lexed.tokens.iter().positions(|it| it.is("["));
    opened
        .all(|at| is_name(&lexed.tokens[at..]))
        .then_some(())?;
    let heads: FxHashSet<_> = rows
        .filter_map(lines::head)
        .map(|it| it.name.text)
        .collect();
    let uses = lexed
        .tokens
        .windows(2)
        .filter(|it| it[0].is_name() && heads.contains(&it[0].text) && it[1].kind != Kind::Arrow);
    let is_last = lexed
        .tokens
        .last()
        .is_some_and(|it| heads.contains(&it.text));
    let is_habit = uses.clone().count() > 2
        && uses.into_iter().all(|it| it[1].is("]"))
        && !is_last
        && heads.len() > 1;
    let message = "every rule is used in square brackets, so these are read as part of its name";
    is_habit.then(|| guess.stated(false, "notation-guess", message, Value::Optional))
}

pub fn angle(rules: &[Rule], survey: &Survey, reader: &Reader) -> Option<Guess> {
    if !survey.has_angles || rules.iter().any(|it| it.head.kind == Kind::Angled) {
        return None;
    }
    let places = rules
        .iter()
        .flat_map(|rule| (0..rule.body.len()).map(move |at| (rule, at)));
    let marks = places
        .clone()
        .filter_map(|(rule, at)| Some((mark_in_angles(&rule.body[at..])?.0, rule.body[at].span)));
    if let [(_, span), _, _, ..] = Vec::from_iter(marks.unique_by(|it| it.0.clone()))[..] {
        return Some(Guess::new(Value::Quotes, span));
    }

    let uses = places.filter(|&(rule, at)| {
        rule.body[at].kind == Kind::Angled && !is_padded(&rule.body[at], reader.text)
    });
    let touching = uses
        .clone()
        .find(|&(rule, at)| touches_word(&rule.body, at));
    // `S -> <S>` is the language of brackets.
    let apart = uses
        .clone()
        .find(|&(rule, at)| !touches_word(&rule.body, at) && !rule.is_named(&rule.body[at]));
    let (rule, at) = touching.or(apart).or(uses.into_iter().next())?;
    let (span, terminals) = (rule.body[at].span, "a name between the terminals < and >");
    let (value, reading, other) = match (apart, touching) {
        (Some(_), None) => (Value::Name, "one name", Value::Terminal),
        (Some(_), Some(_)) => (Value::Mixed, terminals, Value::Name),
        (None, _) => (Value::Terminal, terminals, Value::Name),
    };
    let (is_sure, message) = (
        value == Value::Name,
        format!("{} is read as {reading}", reader.shown(span)),
    );
    Some(Guess::new(value, span).stated(is_sure, "angle-brackets", &message, other))
}

/// An author who quotes keywords does not mean one by `expr`, where a rule is `<expr>`.
pub fn bare(rules: &[Rule], survey: &Survey) -> Option<Guess> {
    let lacks = lacks_brackets(rules)?;
    // `<if> ::= if <test>`
    let is_keyword = |rule: &Rule| {
        rule.body
            .first()
            .is_some_and(|it| lacks(it) && rule.is_named(it))
    };
    let is_rule = survey.quoted_words > 1 && !rules.iter().any(is_keyword);
    let span = tokens(rules).find(|it| is_rule && lacks(it))?.span;
    let message = "this name has no angle brackets, but is read as the rule of that name";
    Some(Guess::new(Value::Name, span).stated(false, "angle-brackets", message, Value::Terminal))
}
