//! Quotes the brackets and postfix marks that the dialect has for terminals. Those that stay bare are
//! operators.

use super::names::phrase;
use super::{Kind, Reader, Row, Rule, Setting, Survey, Token, Value};
use crate::engine::notation::dialect::OPERATORS;
use crate::engine::notation::text::rule::{self, Pair, is_among, merge};

/// The setting of a bare bracket or postfix mark, and its meaning in EBNF.
pub fn setting_of(mark: &Token) -> Option<(Setting, Value)> {
    let is_single = mark.kind == Kind::Punct && mark.text.len() == 1;
    let at = "([{*)]}+".find(&*mark.text).or(mark.is("?").then_some(3));
    Some(OPERATORS[at.filter(|_| is_single)? % 4].clone())
}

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

/// The brackets neither hold a choice, nor are repeated, nor are an idiom of EBNF.
pub fn is_idle(rule: &Rule, pair @ (_, close, has_bar): Pair) -> bool {
    let is_followed = rule.body.get(close + 1).is_some_and(Token::is_postfix);
    !has_bar && (!is_followed || role(rule, close + 1) == Role::Terminal) && !is_idiom(rule, pair)
}

/// `item { , item }`, `term { addop term }`, `[ - ] digits`, `[ else stmt ]`.
pub fn is_idiom(rule: &Rule, (open, close, _): Pair) -> bool {
    let (before, [opener, inside @ ..]) = (&rule.body[..open], &rule.body[open..close]) else {
        return false;
    };
    let (Some(first), Some(last), false) = (inside.first(), inside.last(), opener.is("(")) else {
        return false;
    };
    let repeats_neighbour = matches!(before, [.., it] if it.is_name() && it.text == last.text);
    first.is_any(&[",", ";", "+", "-"])
        || inside.len() > 1 && first.is_any(&["*", "/", "=", ":=", "."])
        || repeats_neighbour && (opener.is("{") || inside.len() == 2)
        || first.is_name() && is_among(&first.text, "else")
}

/// No alternative has more than one symbol, as in `open -> (`, so none of them is an operator.
pub fn lists_symbols(rule: &Rule) -> bool {
    rule.alternatives().all(|it| it.len() == 1)
}

/// `sum - term`, in the rule for `sum`, can be no exception.
pub fn is_infix_minus(rule: &Rule, at: usize) -> bool {
    let Some([left, minus, right]) = rule.body.get(at.wrapping_sub(1)..at + 2) else {
        return false;
    };
    let is_infix = (left.ends_operand() || left.is_postfix()) && right.starts_operand();
    minus.is("-") && is_infix && !rule.is_named(left) && !rule.is_named(right)
}

/// A plus that touches what it follows repeats it.
pub fn is_joint(token: &Token, mark: &str) -> bool {
    token.is(mark) && !(mark == "+" && token.glued)
}

/// The rest of ISO EBNF comes with its commas: `two words`, `3 * x` and `{ x }-`.
pub fn apply_joints(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    let marks = reader.dialect.marks(Setting::Join);
    rule::replace_all(if marks.is_empty() { &mut [] } else { rules }, |row, at| {
        let rest = &row[at..];
        let has_operand = |at| row.get(at).is_some_and(Token::starts_operand);
        if marks.has(|it| is_joint(&rest[0], it)) {
            Some((1, Vec::new()))
        } else if !reader.dialect.is_iso() {
            None
        } else if rest[0].is_number() && has_operand(at + 2) && rest[1].is("*") {
            merge(&rest[..2], Kind::Count, &*rest[0].text)
        } else if rest[0].is("-") && at > 0 && row[at - 1].is("}") && !has_operand(at + 1) {
            merge(&rest[..1], Kind::Punct, "+")
        } else {
            phrase(rest, |it| !it.split('-').any(|word| survey.defines(word)))
        }
    });
}

/// The places of the bare brackets and postfix marks that the dialect has for terminals, in order.
pub fn terminals(rule: &Rule, survey: &Survey, reader: &Reader) -> Vec<usize> {
    let (body, is_list) = (&rule.body, !reader.is_exact && lists_symbols(rule));
    let pairs = rule::pairs(body);
    let mut idle = vec![pairs.is_none(); body.len()];
    for pair in pairs.iter().flatten().filter(|&&it| is_idle(rule, it)) {
        (idle[pair.0], idle[pair.1]) = (true, true);
    }
    let is_pair = |at: usize| matches!(&body[at..], [a, b, ..] if a.is_opener() && b.is_closer());
    let is_hollow = |at| reader.notation.is_none() && (is_pair(at) || at > 0 && is_pair(at - 1));
    let is_terminal = |&at: &usize| match setting_of(&body[at]).map(|it| &reader.dialect[it.0]) {
        None => false,
        Some(Value::Terminal) => true,
        Some(Value::Name) if !reader.dialect.has_operators() => true,
        // Alone between bars it has nothing to repeat.
        Some(value) if body[at].is_postfix() => {
            let is_idle = || !survey.quotes(&body[at].text) && role(rule, at) == Role::Terminal;
            *value == Value::Mixed && is_idle() || rule::fills_alternative(body, at, 1)
        }
        Some(value) => is_list || is_hollow(at) || *value == Value::Mixed && idle[at],
    };
    (0..body.len()).filter(is_terminal).collect()
}

pub fn quote_terminals(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    for rule in rules.iter_mut().filter(|_| survey.has_bare("()[]{}*+?")) {
        for at in terminals(rule, survey, reader) {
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
