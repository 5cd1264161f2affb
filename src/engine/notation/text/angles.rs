//! Tells the name `<expr>` from the three symbols of `list<T>`.

use rustc_hash::FxHashSet;

use super::{Names, Rule, stand_ins, tokens};
use crate::engine::grammar::Span;
use crate::engine::notation::lexer::{self, Apostrophe};
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::token::{Kind, Token, joined};

pub fn settle<'t>(text: &'t str, rules: &mut [Rule<'t>], names: &Names, report: &mut Report) {
    if !tokens(rules).any(|it| it.kind == Kind::Angled) {
        return;
    }
    let angled_heads = || {
        rules
            .iter()
            .map(|it| &it.head)
            .filter(|it| it.kind == Kind::Angled)
    };
    let is_padded = |token: &Token| {
        text[token.span.range()]
            .chars()
            .nth(1)
            .is_some_and(char::is_whitespace)
    };
    let pads_heads = angled_heads().any(is_padded);
    let angled: FxHashSet<String> = angled_heads().map(|it| it.text.to_string()).collect();
    let bare: FxHashSet<String> = rules
        .iter()
        .filter(|it| it.head.kind == Kind::Word)
        .map(|it| it.head.text.to_string())
        .collect();
    let marks_terminals = angled.is_empty() && quote_marks_in_angles(rules);
    for rule in rules {
        for mut token in std::mem::take(&mut rule.body) {
            let lacks_brackets = token.kind == Kind::Word
                && angled.contains(&*token.text)
                && !bare.contains(&*token.text);
            // No keyword is spelled like `var-section`.
            let is_compound = token.text.contains(['-', '_'])
                && token.text.contains(char::is_lowercase)
                && token.text != rule.head.text;
            if lacks_brackets && is_compound {
                let message = format!(
                    "{} has no angle brackets, but is read as the rule of that name",
                    shown(&token.text)
                );
                let hint = "add the brackets, or quote it if it is a terminal";
                report.doubt("angle-brackets", token.span, message, hint);
            } else if lacks_brackets {
                let is_letter = token.text.len() == 1 && token.text != token.text.to_uppercase();
                // `<if> ::= if <test> ...`
                let message = format!(
                    "{} without angle brackets is read as a terminal",
                    shown(&token.text)
                );
                report.guess(
                    Certainty::sure_if(
                        token.text == rule.head.text && rule.body.is_empty() || is_letter,
                    ),
                    "angle-brackets",
                    token.span,
                    message,
                    "quote it to say so, or add the brackets",
                );
                token.kind = Kind::Quoted;
            }
            let is_name = token.kind != Kind::Angled
                || !text[token.span.range()].starts_with('<')
                || if !angled.is_empty() {
                    pads_heads || !is_padded(&token) || names.defines(&token.text)
                } else {
                    !token.glued && !is_padded(&token) && token.text != rule.head.text
                };
            if token.kind == Kind::Angled && marks_terminals {
                let is_empty = stand_ins::is_word_for_empty(&token.text);
                token.kind = if is_empty { Kind::Empty } else { Kind::Word };
                rule.body.push(token);
                continue;
            }
            if token.kind == Kind::Angled && angled.is_empty() && !is_padded(&token) {
                let reading = if is_name {
                    "one name"
                } else {
                    "a name between the terminals < and >"
                };
                let message = format!("{} is read as {reading}", shown(&text[token.span.range()]));
                report.guess(
                    Certainty::sure_if(is_name),
                    "angle-brackets",
                    token.span,
                    message,
                    "put spaces around a terminal; leave a name bare",
                );
            }
            // Where no head has brackets, they are how the author marks a token: `<IF>`.
            let is_capitals = !token.text.contains(char::is_lowercase) && token.text.len() > 1;
            if token.kind == Kind::Angled && is_name && angled.is_empty() && is_capitals {
                token.kind = Kind::Word;
            }
            if is_name {
                rule.body.push(token);
            } else {
                take_apart(text, &token, &mut rule.body, report);
            }
        }
    }
}

/// `<(>` and `<;>`, where several such show that the brackets are the author's quotes.
fn quote_marks_in_angles(rules: &mut [Rule]) -> bool {
    const LONGEST: usize = 3;

    let quoted = |rest: &[Token]| {
        let is_mark =
            |it: &&Token| it.glued && matches!(it.kind, Kind::Punct | Kind::Arrow | Kind::Bar);
        let marks = rest[1..].iter().take(LONGEST + 1).take_while(is_mark);
        let mut inside: String = marks.clone().map(|it| &*it.text).collect();
        let is_closed = rest[0].is("<") && inside.len() > 1 && inside.pop() == Some('>');
        is_closed.then(|| (inside, 1 + marks.count()))
    };
    let found = rules
        .iter()
        .flat_map(|it| (0..it.body.len()).filter_map(|at| quoted(&it.body[at..])));
    if found.map(|it| it.0).collect::<FxHashSet<_>>().len() < 3 {
        return false;
    }

    for rule in rules {
        let written = std::mem::take(&mut rule.body);
        let mut rest = &written[..];
        while let [first, ..] = rest {
            let (token, length) = match quoted(rest) {
                Some((text, length)) => (
                    Token::new(
                        Kind::Quoted,
                        text,
                        joined(first.span, rest[length - 1].span),
                    ),
                    length,
                ),
                None => (first.clone(), 1),
            };
            rule.body.push(token);
            rest = &rest[length..];
        }
    }
    true
}

fn take_apart<'t>(text: &'t str, token: &Token, body: &mut Vec<Token<'t>>, report: &mut Report) {
    let (start, end) = (token.span.start as usize, token.span.end as usize);
    body.push(Token {
        glued: token.glued,
        ..Token::new(Kind::Punct, "<", Span::new(start, start + 1))
    });
    body.extend(lexer::lex(text, start + 1..end, Apostrophe::Prime, report).tokens);
}
