//! What is written after each alternative: its lookaheads, `{ NUM, ID }`, or its probability, `[0.4]`.

use super::rule::{Names, Rule};
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Token, span_of};

pub fn drop(rules: &mut [Rule], names: &Names, report: &mut Report) {
    drop_habit(rules, "lookaheads", |it| set_at_end(it, names), report);
    drop_habit(rules, "probabilities", probability_at_end, report);
}

/// `start` tells where an alternative's annotation starts.
fn drop_habit(
    rules: &mut [Rule],
    what: &str,
    start: impl Fn(&[Token]) -> Option<usize>,
    report: &mut Report,
) {
    let alternatives = || rules.iter().flat_map(Rule::alternatives);
    let sets = || alternatives().filter_map(|it| Some(&it[start(it)?..]));
    let is_habit = 3 * sets().count() > 2 * alternatives().count() && sets().count() > 2;
    let Some(first) = sets()
        .find(|it| it.len() > 3)
        .and_then(span_of)
        .filter(|_| is_habit)
    else {
        return;
    };

    let message =
        format!("what ends the alternatives in brackets is read as their {what}, and dropped");
    report.warn(
        "dropped",
        first,
        message,
        "remove them, or make them comments with #",
    );
    for rule in rules {
        for alternative in std::mem::take(&mut rule.body).split_inclusive(Token::is_bar) {
            let (own, bar) = alternative.split_at(
                alternative.len() - usize::from(alternative.last().is_some_and(Token::is_bar)),
            );
            rule.body
                .extend_from_slice(&own[..start(own).unwrap_or(own.len())]);
            rule.body.extend_from_slice(bar);
        }
    }
}

/// Where `{ a, b }` starts, if that ends the alternative and names no rule.
fn set_at_end(alternative: &[Token], names: &Names) -> Option<usize> {
    let open = alternative.iter().rposition(|it| it.is("{"))?;
    let [members @ .., close] = &alternative[open + 1..] else {
        return None;
    };
    let fits = |(at, it): (usize, &Token)| {
        if at % 2 == 0 {
            !names.is_head(it)
        } else {
            it.is(",")
        }
    };
    let is_set = close.is("}") && members.len() % 2 == 1 && members.iter().enumerate().all(fits);
    is_set.then_some(open)
}

fn probability_at_end(alternative: &[Token]) -> Option<usize> {
    let [.., open, whole, point, fraction, close] = alternative else {
        return None;
    };
    let is_number = whole.is_number() && point.is(".") && fraction.is_number();
    (is_number && open.is_opener() && close.closes(open)).then_some(alternative.len() - 5)
}
