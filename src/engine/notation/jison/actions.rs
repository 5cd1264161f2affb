//! What the action of a lexer rule does to the scanning.

use super::javascript;
use crate::engine::grammar::Move;
use crate::engine::notation::quoted;

const BRANCHES: [&str; 6] = ["if", "switch", "while", "for", "?", "try"];
/// They move the scanner through the input.
const REWINDS: [&str; 5] = ["unput", "less", "reject", "input", "setInput"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Yield {
    Nothing,
    More,
    Token(String),
    /// The token is named by its own text, in any letter case if that is changed first.
    OwnText {
        in_any_case: bool,
    },
    /// It raises an error, or computes its token.
    Unknown,
}

pub struct Effect {
    pub yields: Yield,
    pub moves: Vec<Move>,
    /// Whether running the code could give something else.
    pub is_doubtful: bool,
}

pub fn effect(code: &str) -> Effect {
    let pieces: Vec<_> = javascript::pieces(code).map(|it| it.0).collect();
    let (mut returns, mut moves, mut otherwise) = (Vec::new(), Vec::new(), Yield::Nothing);
    let (mut is_doubtful, mut has_branched, mut depth) = (false, false, 0);

    for at in 0..pieces.len() {
        let is_guarded = depth > 0 || at > 0 && matches!(pieces[at - 1], ")" | "else");
        let counts = (returns.len(), moves.len());
        match &pieces[at..] {
            ["return", value @ ..] => returns.push(returned(value)),
            [".", "begin" | "pushState", "(", mode, ..] => match string(mode) {
                Some(mode) => moves.push(Move::Push(mode)),
                None => is_doubtful = true,
            },
            [".", "popState", "(", ..] => moves.push(Move::Leave),
            [".", "more", "(", ..] => otherwise = Yield::More,
            ["throw", ..] | [".", "parseError", "(", ..] if !has_branched => {
                otherwise = Yield::Unknown;
            }
            [".", method, "(", ..] => is_doubtful |= REWINDS.contains(method),
            ["{", ..] => depth += 1,
            ["}", ..] => depth -= 1,
            [word, ..] => has_branched |= BRANCHES.contains(word),
            [] => {}
        }
        is_doubtful |= has_branched && is_guarded && counts != (returns.len(), moves.len());
    }

    // Of several, the last is most often the usual case.
    let named = returns.iter().rfind(|it| matches!(it, Yield::Token(_)));
    Effect {
        is_doubtful: is_doubtful || returns.contains(&Yield::Unknown),
        yields: named.or(returns.last()).cloned().unwrap_or(otherwise),
        moves,
    }
}

fn string(piece: &str) -> Option<String> {
    let is_string = piece.starts_with(['"', '\'']);
    let (text, _) = quoted::unquote(piece).filter(|_| is_string)?;
    Some(text.into_owned())
}

fn returned(value: &[&str]) -> Yield {
    const LONGEST: usize = 12;

    let value = value.iter().take(LONGEST).copied();
    let value = value.take_while(|it| !matches!(*it, ";" | "}"));
    let value: Vec<_> = value.filter(|it| !matches!(*it, "(" | ")")).collect();
    match value[..] {
        [] | ["false"] => Yield::Nothing,
        ["yytext"] | ["yytext", "[", "0", "]"] => Yield::OwnText { in_any_case: false },
        ["yytext", ".", "toUpperCase" | "toLowerCase"] => Yield::OwnText { in_any_case: true },
        [only] => string(only).map_or(Yield::Unknown, Yield::Token),
        _ => Yield::Unknown,
    }
}
