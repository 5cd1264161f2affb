//! Joins punctuation into the operators of the language: `<=` is one terminal, `*-` in `E*-E` two.

use super::Rule;
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token, joined};

/// Longer operators come before their prefixes.
const USUAL: &[&str] = &[
    "===", "!==", "<<=", ">>=", "...", "<=", ">=", "==", "!=", "<>", "&&", "++", "--", "**", "<<",
    ">>", "+=", "-=", "*=", "/=", "%=", "..", "//", "~=",
];

fn is_joinable(token: &Token) -> bool {
    matches!(token.kind, Kind::Punct | Kind::Arrow)
        && token
            .text
            .chars()
            .all(|c| c.is_ascii() && !"()[]{},;$".contains(c))
}

pub fn join(body: &mut Vec<Token>) {
    join_semicolons(body);
    let belong_together = |a: &Token, b: &Token| b.glued && is_joinable(a) && is_joinable(b);
    if !body
        .windows(2)
        .any(|pair| belong_together(&pair[0], &pair[1]))
    {
        return;
    }
    let tokens = std::mem::take(body);
    let mut end = 0;
    for mut run in tokens.chunk_by(belong_together) {
        end += run.len();
        let starts_apart = !run[0].glued || body.last().is_none_or(Token::is_bar);
        let stands_apart = starts_apart
            && tokens
                .get(end)
                .is_none_or(|next| !next.glued || next.is_bar());
        while !run.is_empty() {
            let count = if stands_apart {
                run.len()
            } else {
                usual_length(run)
            };
            let mut operator = run[0].clone();
            if count > 1 {
                (operator.kind, operator.text) = (Kind::Punct, spelled(&run[..count]).into());
                operator.span = joined(operator.span, run[count - 1].span);
            }
            body.push(operator);
            run = &run[count..];
        }
    }
}

/// `;;` is one terminal, but not in `for (;;)`.
fn join_semicolons(body: &mut Vec<Token>) {
    let has_pair = body.windows(2).any(|it| it[0].is(";") && it[1].is(";"));
    if !has_pair || body.windows(2).any(|it| it[0].is("(") && it[1].is(";")) {
        return;
    }
    body.dedup_by(|second, first| {
        let is_pair = first.is(";") && second.is(";") && second.glued;
        if is_pair {
            (first.text, first.span) = (";;".into(), joined(first.span, second.span));
        }
        is_pair
    });
}

/// Tells the operators of ebnf from the same marks where they can only be terminals.
pub fn settle_in_ebnf(rules: &mut [Rule], report: &mut Report) {
    for rule in rules {
        // `x*?` and `x?+` say no more than `x*`, but taken at their word they are ambiguous.
        rule.body.dedup_by(|second, first| {
            let is_stacked = first.is_postfix() && second.is_postfix() && second.glued;
            let is_mixed = is_stacked && first.text != second.text && first.glued;
            if is_mixed {
                (first.text, first.span) = ("*".into(), joined(first.span, second.span));
            }
            is_mixed
        });

        let body = &mut rule.body;
        let has_plus = body
            .iter()
            .any(|it| it.kind == Kind::Quoted && it.text == "+");
        for at in 0..body.len() {
            let (before, next) = (body[..at].last(), body.get(at + 1));
            let is_first = before.is_none_or(|it| it.is_bar() || it.is_opener());
            let is_last = next.is_none_or(|it| it.is_bar() || it.is_closer());
            let is_alone = is_first && is_last && body[at].is_any(&["-", "~", "*", "+", "?"]);
            let is_sign = body[at].is("-") && (is_first || is_last);
            // `sum - term`, beside `sum + term`.
            let subtracts = body[at].is("-")
                && next.is_some_and(Token::is_name)
                && (has_plus || before.is_some_and(|it| it.text == rule.head.text));
            if subtracts && !is_sign {
                let message = "this `-` is read as a terminal, not as an exception";
                report.doubt(
                    "bare-punctuation",
                    body[at].span,
                    message,
                    "quote it to say so",
                );
            }
            if is_alone || is_sign || subtracts {
                body[at].kind = Kind::Quoted;
            }
        }
    }
}

fn spelled(run: &[Token]) -> String {
    run.iter().map(|it| &*it.text).collect()
}

fn usual_length(run: &[Token]) -> usize {
    (2..=run.len().min(3))
        .rev()
        .find(|&count| USUAL.contains(&&*spelled(&run[..count])))
        .unwrap_or(1)
}
