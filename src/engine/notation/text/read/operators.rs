//! Quotes the brackets and postfix marks that the dialect has for terminals. Those that stay bare are
//! operators.

use super::names::phrase;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{self, Pair, Row, Rule, Survey, merge};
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
    let token = &rule.body[at];
    let next = rule.body.get(at + 1).filter(|it| it.starts_operand());
    let is_stacked = |it: &Token| it.is_postfix() && it.glued && it.text != token.text;
    match &rule.body[..at] {
        [.., it, mark] if token.glued && is_stacked(mark) && !it.is_postfix() => role(rule, at - 1),
        [.., it] if !it.ends_operand() => Role::Terminal,
        // `R -> R*` as ebnf would say nothing: it is the grammar of regular expressions.
        [rest @ .., it] if rule.is_named(it) && rest.last().is_none_or(Token::is_bar) => {
            Role::Terminal
        }
        [_, ..] if token.glued && !next.is_some_and(|it| it.glued) => Role::Repeats,
        [.., it] if !it.is_name() || next.is_none_or(Token::is_quoted) => Role::Either,
        _ => Role::Terminal,
    }
}

/// The brackets neither hold a choice nor are repeated.
pub fn is_idle(rule: &Rule, (_, close, has_bar): Pair) -> bool {
    let is_followed = rule.body.get(close + 1).is_some_and(Token::is_postfix);
    !has_bar && (!is_followed || role(rule, close + 1) == Role::Terminal)
}

/// No alternative has more than one symbol, as in `open -> (`, so none of them is an operator.
pub fn lists_symbols(rule: &Rule) -> bool {
    rule.alternatives().all(|it| it.len() == 1)
}

/// `sum - term`, in the rule for `sum`, can be no exception.
pub fn is_infix_minus(rule: &Rule, at: usize) -> bool {
    matches!(rule.body.get(at.wrapping_sub(1)..at + 2), Some([left, minus, right]) if minus.is("-")
        && (left.ends_operand() || left.is_postfix()) && !rule.is_named(left) && right.starts_operand())
}

/// The rest of ISO EBNF comes with its commas: `two words`, `3 * x` and `{ x }-`.
pub fn apply_commas(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    let is_iso = reader.is(Setting::Comma, Value::Join);
    rule::replace_all(if is_iso { rules } else { &mut [] }, |row, at| {
        let rest = &row[at..];
        let has_operand = |at| row.get(at).is_some_and(Token::starts_operand);
        if rest[0].is(",") {
            Some((1, Vec::new()))
        } else if rest[0].is_number() && has_operand(at + 2) && rest[1].is("*") {
            merge(&rest[..2], Kind::Count, &*rest[0].text)
        } else if rest[0].is("-") && at > 0 && row[at - 1].is("}") && !has_operand(at + 1) {
            merge(&rest[..1], Kind::Punct, "+")
        } else {
            phrase(rest, |it| !it.split('-').any(|word| survey.defines(word)))
        }
    });
}

pub fn quote_terminals(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    let meaning = |token: &Token| {
        let kind = "([{)]}".find(&*token.text);
        match &reader.dialect[kind.map_or(Setting::Postfix, |it| BRACKETS[it % 3].0)] {
            Value::Name if reader.is(Setting::Operators, Value::Bnf) => &Value::Terminal,
            value => value,
        }
    };
    let is_mark = |it: &Token| it.is_opener() || it.is_closer() || it.is_postfix();
    let has_marks = |it: &&mut Rule| survey.has_bare("()[]{}*+?") && it.body.has(is_mark);
    for rule in rules.iter_mut().filter(has_marks) {
        let (body, is_list) = (&rule.body, !reader.is_exact && lists_symbols(rule));
        let is_idle_mark =
            |at: usize| !survey.quotes(&body[at].text) && role(rule, at) == Role::Terminal;
        let is_terminal = |&at: &usize| match meaning(&body[at]) {
            Value::Terminal => true,
            _ if !body[at].is_postfix() => is_list,
            // Alone between bars it has nothing to repeat.
            value => {
                *value == Value::Mixed && is_idle_mark(at) || rule::fills_alternative(body, at, 1)
            }
        };
        let marks = (0..body.len()).filter(|&at| is_mark(&body[at]));
        let mut terminals = Vec::from_iter(marks.filter(is_terminal));
        for pair @ (open, close, _) in rule::pairs(body).unwrap_or_default() {
            let is_hollow = close == open + 1 && reader.is(Setting::Postfix, Value::Mixed);
            if is_hollow || *meaning(&body[open]) == Value::Mixed && is_idle(rule, pair) {
                terminals.extend([open, close]);
            }
        }
        for at in terminals {
            rule.body[at].kind = Kind::Quoted;
        }
        // `x*?` and `x?+` say no more than `x*`, but taken at their word they are ambiguous.
        let is_stacked = |it: &&[Token]| {
            it.has_only(|it| it.glued && it.is_postfix()) && it[0].text != it[1].text
        };
        rule::replace(&mut rule.body, |row, at| {
            merge(row.get(at..at + 2).filter(is_stacked)?, Kind::Punct, "*")
        });
    }
}
