//! What parts one alternative from the next, and one rule from the next on the same line.

use super::{Rule, heads, tokens};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, joined};
use crate::engine::notation::{Notation, chars};

/// `S -> aA, A -> b` and `a = b; c = d;` are two rules each.
pub fn split_rules<'t>(mut rule: Rule<'t>, rules: &mut Vec<Rule<'t>>) {
    if !rule.body.iter().any(|it| it.kind == Kind::Arrow) {
        return rules.push(rule);
    }
    let is_strong = heads::is_strong_arrow(&rule.arrow);
    let first = rules.len();
    let terminator = rule
        .body
        .last()
        .filter(|it| it.is_any(&[";", "."]))
        .map(|it| it.text.clone());
    let mut at = rule.body.len();
    while at > 2 {
        at -= 1;
        let Some([before, name, arrow]) = rule.body.get(at - 2..=at) else {
            continue;
        };
        if !arrow.is(&rule.arrow.text) || !name.is_name() {
            continue;
        }
        let is_parted = if is_strong {
            before.is_any(&[";", ",", "."])
                || (name.span.start > before.span.end + 1 && !before.is_bar())
        } else {
            terminator.as_ref().is_some_and(|mark| before.is(mark))
        };
        if is_parted {
            let (head, arrow, body) = (name.clone(), arrow.clone(), rule.body.split_off(at + 1));
            rules.push(Rule { head, arrow, body });
            rule.body.truncate(at - 1);
            // After a real arrow the mark only parts the rules, so it need not end them all.
            if is_strong && terminator.is_none() {
                rule.body.pop_if(|it| it.is_any(&[";", ",", "."]));
            }
        }
    }
    rules.push(rule);
    rules[first..].reverse();
}

pub fn settle_separators(rules: &mut [Rule], asked: Option<Notation>, report: &mut Report) {
    if asked.is_none() {
        slashes(rules, report);
    }
    leading_bars(rules, report);
    for rule in rules {
        if rule
            .body
            .windows(2)
            .any(|pair| pair[0].is_bar() && pair[1].glued)
        {
            bar_operators(&mut rule.body, report);
        }
        let may_start_rule = |it: &&Token| {
            heads::is_strong_arrow(it) && (it.is(&rule.arrow.text) || rule.arrow.is("="))
        };
        for arrow in rule.body.iter().filter(may_start_rule) {
            let message = format!("this {} is read as a terminal", shown(&arrow.text));
            report.warn(
                "arrow-in-body",
                arrow.span,
                message,
                "quote it to say so, or start a new line for a new rule",
            );
        }
    }
}

/// `S -> aS / b`: without the slash as a bar, such a grammar would have no choice anywhere.
fn slashes(rules: &mut [Rule], report: &mut Report) {
    let Some(first) = tokens(rules).find(|it| it.is("/")).map(|it| it.span) else {
        return;
    };
    if tokens(rules).any(Token::is_bar) {
        return;
    }
    let is_empty =
        |it: &Token| chars::is_epsilon(&it.text) || chars::is_epsilon_when_alone(&it.text);
    let parts_empty =
        |pair: &[Token]| pair[0].is("/") && pair[1].kind != Kind::Quoted && is_empty(&pair[1]);
    let mut heads = rustc_hash::FxHashSet::default();
    let has_no_choice = rules.iter().all(|rule| heads.insert(&rule.head.text));
    let is_between = |rule: &Rule| rule.body.split(|it| it.is("/")).all(|it| !it.is_empty());
    let is_loop = |it: &Token| it.is_any(&["{", "["]);
    let could_choose =
        tokens(rules).any(is_loop) && !tokens(rules).any(|it| it.kind == Kind::Quoted);
    let is_separator = has_no_choice && !could_choose && rules.iter().all(is_between);
    if is_separator
        || rules
            .iter()
            .any(|rule| rule.body.windows(2).any(parts_empty))
    {
        report.note(
            "slash-as-bar",
            first,
            "`/` is read as parting alternatives",
            "quote it for a terminal: '/'",
        );
        let slashes = rules
            .iter_mut()
            .flat_map(|rule| &mut rule.body)
            .filter(|it| it.is("/"));
        for it in slashes {
            it.kind = Kind::Bar;
        }
    }
}

/// A bar before the first alternative is an empty alternative, unless it is the grammar's habit.
fn leading_bars(rules: &mut [Rule], report: &mut Report) {
    let leads = |rule: &Rule| rule.body.first().is_some_and(Token::is_bar);
    let is_set_apart =
        |rule: &Rule| leads(rule) && rule.body[0].span.start > rule.arrow.span.end + 1;
    let Some(first) = rules
        .iter()
        .find(|it| is_set_apart(it))
        .map(|it| it.body[0].span)
    else {
        return;
    };
    let choosing = || {
        rules
            .iter()
            .filter(|rule| rule.body.iter().any(Token::is_bar))
    };
    // Read as empty, the bar of `E -> | E + n | n` would be the odd one out: a list needs it, this does not.
    let has_base = |rule: &Rule| {
        rule.alternatives()
            .skip(1)
            .any(|it| it.iter().all(|it| it.text != rule.head.text))
    };
    if choosing().count() > 1 && choosing().all(|it| is_set_apart(it) && has_base(it)) {
        let message = "every rule opens with a bar, so that bar is read as layout";
        report.note(
            "leading-bar",
            first,
            message,
            "write ε for an empty alternative",
        );
        for rule in rules.iter_mut().filter(|it| leads(it)) {
            rule.body.remove(0);
        }
    } else if rules.iter().any(|it| is_set_apart(it) && has_base(it)) {
        let message = "nothing stands before this bar, so the first alternative is empty";
        report.note(
            "leading-bar",
            first,
            message,
            "write ε to say so, or remove the bar",
        );
    }
}

/// `||` and `|=` are operators of the language, not bars.
fn bar_operators(body: &mut Vec<Token>, report: &mut Report) {
    let mut rest = std::mem::take(body).into_iter().peekable();
    while let Some(mut token) = rest.next() {
        let may_start = token.is_bar() && token.text == "|";
        if let Some(second) =
            rest.next_if(|it| may_start && it.glued && (it.is_bar() || it.is("=")))
        {
            let stands_apart = !token.glued && rest.peek().is_none_or(|it| !it.glued);
            let is_infix = second.is_bar()
                && body
                    .last()
                    .is_some_and(|it| it.is_operand() || it.is_closer())
                && rest
                    .peek()
                    .is_some_and(|it| it.is_operand() || it.is_opener());
            if stands_apart || is_infix {
                token.span = joined(token.span, second.span);
                (token.kind, token.text) = (Kind::Punct, format!("|{}", second.text).into());
                if !stands_apart {
                    let hint = "for an empty alternative, write | ε |";
                    report.note(
                        "double-bar",
                        token.span,
                        "`||` is read as one terminal",
                        hint,
                    );
                }
            } else {
                body.push(std::mem::replace(&mut token, second));
            }
        }
        body.push(token);
    }
}
