//! What parts one alternative from the next, and one rule from the next on the same line.

use super::{Rule, heads, tokens};
use crate::engine::notation::report::{Certainty, Report, shown};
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

pub fn settle_separators(
    text: &str,
    rules: &mut [Rule],
    asked: Option<Notation>,
    report: &mut Report,
) {
    if asked.is_none() {
        slashes(rules, report);
    }
    leading_bars(text, rules, report);
    for rule in rules {
        let is_glued_to_bar = |pair: &[Token]| pair.iter().any(Token::is_bar) && pair[1].glued;
        if rule.body.windows(2).any(is_glued_to_bar) {
            pipe_operators(&mut rule.body);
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
    let has_empty_part = rules.iter().any(|it| it.body.windows(2).any(parts_empty));
    if is_separator || has_empty_part {
        let choosing = rules
            .iter()
            .filter(|it| it.body.iter().any(|it| it.is("/")));
        report.guess(
            Certainty::sure_if(has_empty_part || choosing.count() > 1),
            "slash-as-bar",
            first,
            "`/` is read as parting alternatives",
            "write | to say so, or quote it for a terminal: '/'",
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
fn leading_bars(text: &str, rules: &mut [Rule], report: &mut Report) {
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
    let is_habit = choosing().count() > 1 && choosing().all(|it| is_set_apart(it) && has_base(it));
    let has_bare_start = |rule: &Rule| {
        let gap = rule.arrow.span.end as usize..rule.body[0].span.start as usize;
        text[gap].trim().is_empty() && has_base(rule)
    };
    let spells_empty =
        tokens(rules).any(|it| it.kind == Kind::Empty || chars::is_epsilon(&it.text));
    let leading = || rules.iter().filter(|it| is_set_apart(it));
    let is_mostly_habit = leading().all(has_bare_start)
        && (spells_empty || leading().count() > 2 && 2 * leading().count() > choosing().count());
    if is_habit || is_mostly_habit {
        let message = "the bar before the first alternative of a rule is read as layout";
        report.guess(
            Certainty::sure_if(is_habit || spells_empty),
            "leading-bar",
            first,
            message,
            "remove it, or write ε for an empty alternative",
        );
        for rule in rules.iter_mut().filter(|it| leads(it)) {
            rule.body.remove(0);
        }
    } else if rules.iter().any(|it| is_set_apart(it) && has_base(it)) {
        let message = "nothing stands before this bar, so the first alternative is empty";
        report.doubt(
            "leading-bar",
            first,
            message,
            "write ε to say so, or remove the bar",
        );
    }
}

/// `a |> b`, with a space and an operand on each side.
fn pipe_operators(body: &mut Vec<Token>) {
    const PIPES: [&str; 7] = ["|>", "<|", "<|>", "|->", "||=", "|||", "||>"];

    let written = std::mem::take(body);
    let mut end = 0;
    for word in written.chunk_by(|_, next| next.glued) {
        end += word.len();
        let is_infix = body
            .last()
            .is_some_and(|it| it.is_operand() || it.is_closer())
            && written
                .get(end)
                .is_some_and(|it| it.is_operand() || it.is_opener());
        let spelled = || word.iter().map(|it| &*it.text).collect::<String>();
        let is_bare = word.len() > 1 && word.iter().all(|it| it.kind != Kind::Quoted);
        if is_infix && is_bare && PIPES.contains(&&*spelled()) {
            let span = joined(word[0].span, word[word.len() - 1].span);
            body.push(Token::new(Kind::Punct, spelled(), span));
        } else {
            body.extend_from_slice(word);
        }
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
                    let sides = body.last().zip(rest.peek());
                    report.guess(
                        Certainty::sure_if(sides.is_some_and(|(a, b)| a.text == b.text)),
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
