//! Joins punctuation into the operators of the language: `<=` is one terminal, `*-` in `E*-E` two.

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

fn spelled(run: &[Token]) -> String {
    run.iter().map(|it| &*it.text).collect()
}

fn usual_length(run: &[Token]) -> usize {
    (2..=run.len().min(3))
        .rev()
        .find(|&count| USUAL.contains(&&*spelled(&run[..count])))
        .unwrap_or(1)
}
