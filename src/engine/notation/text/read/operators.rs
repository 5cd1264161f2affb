//! Quotes the brackets and postfix marks that the dialect has for terminals. Those that stay bare are
//! operators.

use super::names::phrase;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{self, Pair, Rule, Survey, merge, replace, replace_all};
use crate::engine::notation::token::{Kind, Token};

/// Each with its opener, and its usual meaning in EBNF.
pub const BRACKETS: [(Setting, &str, Value); 3] = [
    (Setting::Round, "(", Value::Group),
    (Setting::Square, "[", Value::Optional),
    (Setting::Curly, "{", Value::Repeat),
];

/// How a `*`, `+` or `?` stands among its neighbours.
#[derive(PartialEq)]
pub enum Role {
    Repeats,
    Terminal,
    Either,
}

pub fn role(rule: &Rule, at: usize) -> Role {
    let (token, next) = (
        &rule.body[at],
        rule.body.get(at + 1).filter(|it| it.starts_operand()),
    );
    match &rule.body[..at] {
        [.., it, stacked]
            if token.glued
                && stacked.is_postfix()
                && stacked.glued
                && stacked.text != token.text
                && !it.is_postfix() =>
        {
            role(rule, at - 1)
        }
        // `R -> R*` as ebnf would say nothing: it is the grammar of regular expressions.
        [others @ .., it]
            if !it.ends_operand()
                || rule.is_named(it) && others.last().is_none_or(Token::is_bar) =>
        {
            Role::Terminal
        }
        [_, ..] if token.glued && !next.is_some_and(|it| it.glued) => Role::Repeats,
        [.., it] if !it.is_name() || next.is_none_or(|it| it.kind == Kind::Quoted) => Role::Either,
        _ => Role::Terminal,
    }
}

/// The brackets neither hold a choice nor are repeated.
pub fn is_idle(rule: &Rule, pair: &Pair) -> bool {
    let after = pair.close + 1;
    let is_followed = rule.body.get(after).is_some_and(Token::is_postfix);
    !pair.has_bar && (!is_followed || role(rule, after) == Role::Terminal)
}

/// No alternative has more than one symbol, as in `open -> (`, so none of them is an operator.
pub fn lists_symbols(rule: &Rule) -> bool {
    rule.alternatives().all(|it| it.len() == 1)
}

/// `sum - term`, in the rule for `sum`, can be no exception.
pub fn is_infix_minus(rule: &Rule, at: usize) -> bool {
    matches!(rule.body.get(at.wrapping_sub(1)..at + 2), Some([left, minus, right])
        if minus.is("-") && (left.ends_operand() || left.is_postfix()) && !rule.is_named(left) && right.starts_operand())
}

/// The rest of ISO EBNF comes with its commas: `two words`, `3 * x` and `{ x }-`.
pub fn apply_commas(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    if reader.is(Setting::Comma, Value::Terminal) {
        return;
    }
    replace_all(rules, |row, at| match &row[at..] {
        [comma, ..] if comma.is(",") => Some((1, Vec::new())),
        [count, star, it, ..] if count.is_number() && star.is("*") && it.starts_operand() => {
            merge(&row[at..at + 2], Kind::Count, &*count.text)
        }
        [minus, rest @ ..]
            if minus.is("-")
                && at > 0
                && row[at - 1].is("}")
                && !rest.first().is_some_and(Token::starts_operand) =>
        {
            merge(&row[at..=at], Kind::Punct, "+")
        }
        rest => phrase(rest, |it| !it.split('-').any(|word| survey.defines(word))),
    });
}

pub fn quote_terminals(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    let dialect = &reader.dialect;
    let meaning = |token: &Token| {
        let marks = ["()", "[]", "{}"]
            .iter()
            .position(|it| it.contains(&*token.text));
        match &dialect[marks.map_or(Setting::Postfix, |it| BRACKETS[it].0)] {
            Value::Name if dialect[Setting::Operators] == Value::Bnf => &Value::Terminal,
            value => value,
        }
    };
    let is_mark = |it: &Token| it.is_opener() || it.is_closer() || it.is_postfix();
    for rule in rules.iter_mut().filter(|_| survey.has_bare("()[]{}*+?")) {
        let (body, is_list) = (&rule.body, !reader.is_exact && lists_symbols(rule));
        let is_terminal = |&at: &usize| match meaning(&body[at]) {
            Value::Terminal => true,
            _ if is_list => true,
            _ if !body[at].is_postfix() => false,
            Value::Mixed if !survey.quotes(&body[at].text) && role(rule, at) == Role::Terminal => {
                true
            }
            // Alone between bars it has nothing to repeat.
            _ => {
                body[..at]
                    .last()
                    .is_none_or(|it| it.is_bar() || it.is_opener())
                    && body
                        .get(at + 1)
                        .is_none_or(|it| it.is_bar() || it.is_closer())
            }
        };
        let mut terminals = Vec::from_iter(
            (0..body.len())
                .filter(|&at| is_mark(&body[at]))
                .filter(is_terminal),
        );
        for pair in dialect
            .has_operators()
            .then(|| rule::pairs(body))
            .flatten()
            .unwrap_or_default()
        {
            let is_hollow =
                pair.close == pair.open + 1 && dialect[Setting::Postfix] == Value::Mixed;
            if is_hollow || *meaning(&body[pair.open]) == Value::Mixed && is_idle(rule, &pair) {
                terminals.extend([pair.open, pair.close]);
            }
        }
        for at in terminals {
            rule.body[at].kind = Kind::Quoted;
        }
        // `x*?` and `x?+` say no more than `x*`, but taken at their word they are ambiguous.
        replace(&mut rule.body, |row, at| {
            let is_stacked = |it: &&[Token]| {
                it.iter().all(|it| it.glued && it.is_postfix()) && it[0].text != it[1].text
            };
            merge(row.get(at..at + 2).filter(is_stacked)?, Kind::Punct, "*")
        });
    }
}
