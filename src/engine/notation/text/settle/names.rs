//! How names are bracketed: `<expr>` against `list<T>`, `[expr]`, and `<(>` for a terminal.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::engine::notation::dialect::Value;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::text::find::lines;
use crate::engine::notation::text::read::names::{self, is_padded, touches_word};
use crate::engine::notation::text::reader::{Guess, Reader, guess};
use crate::engine::notation::text::rule::{Row, Rule, Survey, tokens};
use crate::engine::notation::token::{Kind, Token};

/// Heads have square brackets, or else are never used without them.
pub fn square(lexed: &Lexed) -> Option<Guess> {
    let (all, rows) = (&lexed.tokens, lexed.rows());
    let guess = guess(Value::Name, all.iter().find(|it| it.is("["))?.span);
    if rows.clone().any(|it| lines::square_head(it).is_some()) {
        return Some(guess);
    }
    let is_other = |it: &[Token]| it[0].is("[") && !(it[1].is_word() && it[2].is("]"));
    (!all.windows(3).any(is_other)).then_some(())?;
    let heads = FxHashSet::from_iter(rows.filter_map(lines::head).map(|it| it.name.text));
    let is_head = |it: &Token| it.is_name() && heads.contains(&it.text);
    let is_use = |it: &&[Token]| is_head(&it[0]) && !it[1].is_arrow();
    let uses = Vec::from_iter(all.windows(2).filter(is_use));
    let is_always = uses.has_only(|it| it[1].is("]")) && !all.last().is_some_and(is_head);
    let message = "every rule is used in square brackets, so these are read as part of its name";
    let guess = guess.or(Value::Optional).doubted(message);
    (is_always && uses.len() > 2 && heads.len() > 1).then_some(guess)
}

pub fn angle(rules: &[Rule], survey: &Survey, reader: &Reader) -> Option<Guess> {
    if !survey.has_angles || rules.has(|it| it.head.kind == Kind::Angled) {
        return None;
    }
    let places = (rules.iter()).flat_map(|it| (0..it.body.len()).map(move |at| (it, at)));
    let mark = |(it, at): (&Rule, usize)| {
        Some((names::mark_in_angles(&it.body[at..])?.0, it.body[at].span))
    };
    let mut marks = places.clone().filter_map(mark).unique_by(|it| it.0.clone());
    if let Some((_, span)) = marks.nth(2) {
        return Some(guess(Value::Quotes, span));
    }

    let is_angled = |it: &Token| it.kind == Kind::Angled && !is_padded(it, reader.text);
    let uses = Vec::from_iter(places.filter(|&(it, at)| is_angled(&it.body[at])));
    let touching = uses.iter().find(|(it, at)| touches_word(&it.body, *at));
    // `S -> <S>` is the language of brackets.
    let is_apart = |it: &Rule, at| !touches_word(&it.body, at) && !it.is_named(&it.body[at]);
    let apart = uses.iter().find(|it| is_apart(it.0, it.1));
    let (rule, at) = *touching.or(apart).or(uses.first())?;
    let (span, name) = (rule.body[at].span, reader.shown(rule.body[at].span));
    let message = format!("{name} is read as a name between the terminals < and >");
    let one_name = guess(Value::Name, span).or(Value::Terminal);
    Some(match (apart, touching) {
        (Some(_), None) => one_name.stated(true, &format!("{name} is read as one name")),
        (Some(_), Some(_)) => guess(Value::Mixed, span).doubted(&message),
        (None, _) => guess(Value::Terminal, span).doubted(&message),
    })
}

/// An author who quotes keywords does not mean one by `expr`, where a rule is `<expr>`.
pub fn bare(rules: &[Rule], survey: &Survey) -> Option<Guess> {
    let lacks = (survey.quoted_words > 1).then(|| names::lacks_brackets(rules))??;
    // `<if> ::= if <test>`
    let is_keyword =
        |rule: &Rule| matches!(&rule.body[..], [it, ..] if lacks(it) && rule.is_named(it));
    let span = tokens(rules).find(|it| lacks(it))?.span;
    let message = "this name has no angle brackets, but is read as the rule of that name";
    (!rules.has(is_keyword)).then(|| guess(Value::Name, span).doubted(message))
}
