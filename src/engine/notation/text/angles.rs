//! Tells the name `<expr>` from the three symbols of `list<T>`.

use rustc_hash::FxHashSet;

use super::{Names, Rule, tokens};
use crate::engine::grammar::Span;
use crate::engine::notation::lexer::{self, Apostrophe};
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::token::{Kind, Token};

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
    for rule in rules {
        for mut token in std::mem::take(&mut rule.body) {
            if token.kind == Kind::Word && angled.contains(&*token.text) {
                // `<if> ::= if <test> ...`
                let message = format!(
                    "{} without angle brackets is read as a terminal",
                    shown(&token.text)
                );
                report.guess(
                    Certainty::sure_if(token.text == rule.head.text && rule.body.is_empty()),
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

fn take_apart<'t>(text: &'t str, token: &Token, body: &mut Vec<Token<'t>>, report: &mut Report) {
    let (start, end) = (token.span.start as usize, token.span.end as usize);
    body.push(Token {
        glued: token.glued,
        ..Token::new(Kind::Punct, "<", Span::new(start, start + 1))
    });
    body.extend(lexer::lex(text, start + 1..end, Apostrophe::Prime, report).tokens);
}
