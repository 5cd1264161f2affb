//! What a line starts with: a number or a bullet, a head and its arrow, or a caption.

use crate::engine::notation::chars;
use crate::engine::notation::token::{Kind, Token, joined};

pub const MOST_WORDS_IN_A_NAME: usize = 6;
const BULLETS: &[&str] = &[
    "-", "*", "•", "◦", "▪", "■", "●", "○", "·", "‣", "➢", "►", ">", "\u{f0b7}", "\u{f0a7}", "#",
];
const CAPTIONS: &[&str] = &[
    "grammar",
    "cfg",
    "productions",
    "rules",
    "terminals",
    "nonterminals",
    "non-terminals",
    "variables",
    "tokens",
    "start",
    "input",
    "note",
    "hint",
    "example",
    "exercise",
    "question",
    "problem",
    "answer",
    "solution",
    "where",
    "given",
];

pub struct Head<'t> {
    pub name: Token<'t>,
    pub arrow: Token<'t>,
    /// How many tokens the head and the arrow take.
    pub length: usize,
}

pub fn is_caption_word(word: &str) -> bool {
    CAPTIONS.iter().any(|it| it.eq_ignore_ascii_case(word))
}

pub fn is_strong_arrow(token: &Token) -> bool {
    token.kind == Kind::Arrow && !chars::is_weak_arrow(&token.text)
}

/// `name ->`.
pub fn head<'t>(line: &[Token<'t>]) -> Option<Head<'t>> {
    let [name, arrow, rest @ ..] = line else {
        return None;
    };
    // The Symbol and Wingdings arrows, pasted without their font.
    let is_pasted =
        matches!(&*arrow.text, "®" | "à") && arrow.kind != Kind::Quoted && !rest.is_empty();
    let is_split = arrow.is("-") && rest.first().is_some_and(|it| it.is(">"));
    let is_longer = |more: &Token| match &*arrow.text {
        "::=" | ":" => more.is_any(&["=", "-"]),
        "=" => more.is_any(&["::", ":"]),
        "->" => more.is(">"),
        _ => false,
    };
    let is_doubled = arrow.kind == Kind::Arrow
        && matches!(rest, [more, next, ..] if more.glued && is_longer(more) && !next.glued && !next.is_bar());
    if !name.is_name() || !(arrow.kind == Kind::Arrow || is_pasted || is_split) {
        return None;
    }
    let length = 2 + usize::from(is_split || is_doubled);
    let text = if arrow.kind == Kind::Arrow {
        arrow.text.clone()
    } else {
        "->".into()
    };
    let arrow = Token::new(Kind::Arrow, text, joined(arrow.span, line[length - 1].span));
    Some(Head {
        name: name.clone(),
        arrow,
        length,
    })
}

/// `signed integer =`, as ISO EBNF allows.
pub fn head_of_words<'t>(line: &[Token<'t>]) -> Option<Head<'t>> {
    let count = line
        .iter()
        .take(MOST_WORDS_IN_A_NAME)
        .take_while(|it| it.kind == Kind::Word)
        .count();
    let arrow = line.get(count).filter(|it| count > 1 && it.is("="))?;
    Some(Head {
        name: as_one_name(&line[..count]),
        arrow: arrow.clone(),
        length: count + 1,
    })
}

pub fn as_one_name<'t>(words: &[Token<'t>]) -> Token<'t> {
    let parts: Vec<_> = words.iter().map(|it| &*it.text).collect();
    Token::new(
        Kind::Word,
        parts.join("-"),
        joined(words[0].span, words[words.len() - 1].span),
    )
}

/// The line without the `1.`, `(2)`, `R3:` or bullet that stands before a rule.
pub fn without_label<'l, 't>(line: &'l [Token<'t>], follows_labels: bool) -> &'l [Token<'t>] {
    let is_label = |it: &Token| {
        let ends_in_digit = it.text.len() <= 4 && it.text.ends_with(|c: char| c.is_ascii_digit());
        it.kind == Kind::Word && (ends_in_digit || is_caption_word(&it.text))
    };
    let is_counter = |it: &Token| it.is_number() || (it.kind == Kind::Word && it.text.len() <= 4);
    let is_rule_word = |it: &Token| {
        ["rule", "production"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(&it.text))
    };
    let rest = match line {
        [a, dot, b, rest @ ..] if a.is_number() && dot.is(".") && b.is_number() => rest,
        [open, number, close, rest @ ..]
            if open.is_opener() && is_counter(number) && close.is_closer() =>
        {
            rest
        }
        [word, number, mark, rest @ ..]
            if is_rule_word(word) && number.is_number() && mark.is_any(&[":", "."]) =>
        {
            rest
        }
        [number, mark, rest @ ..]
            if number.is_number() && mark.is_any(&[".", ")", ":", "-", "、"]) =>
        {
            rest
        }
        [counter, mark, rest @ ..] if is_counter(counter) && mark.is_any(&[".", ")"]) => rest,
        [label, colon, rest @ ..]
            if colon.is(":") && (is_label(label) || label.text == "G" || label.text == "P") =>
        {
            return if rest.get(1).is_some_and(is_strong_arrow) {
                rest
            } else {
                line
            };
        }
        // `G[S]:`
        [name, open, _, close, colon, rest @ ..]
            if name.text == "G"
                && open.is_opener()
                && close.is_closer()
                && colon.is_any(&[":", "："]) =>
        {
            rest
        }
        [first, rest @ ..] if first.is_number() || first.is_any(BULLETS) => rest,
        _ => return line,
    };
    let continues = rest
        .first()
        .is_some_and(|it| it.is_bar() || is_strong_arrow(it));
    let is_numbered = line[..line.len() - rest.len()].iter().any(Token::is_number);
    // `0 | 1` may be the wrapped end of a rule, and `1 -> a` a rule: the number must stand apart.
    let stands_apart = follows_labels
        || line.len() - rest.len() > 1
        || rest
            .first()
            .is_some_and(|it| it.span.start > line[0].span.end + 1);
    if head(rest).is_some() || (continues && is_numbered && stands_apart) {
        rest
    } else {
        line
    }
}
