//! Names in square brackets, where a rule is headed so: `[Digit] ::= "0" | "1"`.

use rustc_hash::FxHashSet;

use super::heads;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::token::{Kind, Token, joined};

fn name<'a, 't>(rest: &'a [Token<'t>]) -> Option<&'a Token<'t>> {
    match rest {
        [open, name, close, ..]
            if open.is("[") && name.kind == Kind::Word && close.is("]") && !name.is_number() =>
        {
            Some(name)
        }
        _ => None,
    }
}

/// Makes each such name one token. Any other brackets stay as they are.
pub fn join_names(lexed: &mut Lexed) {
    let lines = lexed
        .lines
        .iter()
        .map(|it| &lexed.tokens[it.tokens.clone()]);
    let headed = lines.filter(|it| it.get(3).is_some_and(heads::is_strong_arrow));
    let heads: FxHashSet<_> = headed.filter_map(name).map(|it| it.text.clone()).collect();
    if heads.is_empty() {
        return;
    }

    let written = std::mem::take(&mut lexed.tokens);
    for line in &mut lexed.lines {
        let (start, mut rest) = (lexed.tokens.len(), &written[line.tokens.clone()]);
        while let [first, ..] = rest {
            let (token, length) = match name(rest).filter(|it| heads.contains(&it.text)) {
                Some(name) => (
                    Token::new(
                        Kind::Exact,
                        name.text.clone(),
                        joined(first.span, rest[2].span),
                    ),
                    3,
                ),
                None => (first.clone(), 1),
            };
            lexed.tokens.push(token);
            rest = &rest[length..];
        }
        line.tokens = start..lexed.tokens.len();
    }
}
