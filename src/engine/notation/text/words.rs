//! Second thoughts about what the lexer took for one word, a prime or a comment.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::rule::{Names, Rule, tokens, words};
use crate::engine::grammar::{Span, Spelling};
use crate::engine::notation::chars;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, joined};

const LONGEST_UNSPACED_LITERAL: usize = 12;

/// `expr'+'term`, in a grammar where no rule has a primed name.
pub fn primes_look_like_quotes(text: &str, rules: &[Rule]) -> bool {
    let is_primed = |it: &Token| it.kind == Kind::Word && it.text.ends_with('\'');
    let opens_literal = |it: &Token| {
        let after = text[it.span.end as usize..]
            .chars()
            .take(LONGEST_UNSPACED_LITERAL);
        after.take_while(|c| !c.is_whitespace()).any(|c| c == '\'')
    };
    !rules.iter().any(|it| is_primed(&it.head))
        && tokens(rules).any(|it| is_primed(it) && opens_literal(it))
}

/// In `S -> A # B` and `T -> T // F` the comment is made of the grammar's own symbols.
pub fn question_comments(
    comments: &[Token],
    text: &str,
    rules: &[Rule],
    names: &Names,
    report: &mut Report,
) {
    let known = LazyCell::new(|| words(rules));
    for comment in comments {
        let Some(mark) = ["#", "//"]
            .into_iter()
            .find(|mark| comment.text.starts_with(mark))
        else {
            continue;
        };
        let before = text[..comment.span.start as usize].trim_end_matches([' ', '\t']);
        if before.is_empty() || before.ends_with(chars::is_line_end) {
            continue;
        }
        let said = &comment.text[mark.len()..];
        let is_symbol = |word: &str| names.defines(word) || known.contains(word);
        let is_run_of_symbols = |word: &str| {
            word.chars()
                .any(|c| names.defines(c.encode_utf8(&mut [0; 4])))
                && word.len() <= 3
        };
        let mut words = said
            .split(|c| !chars::is_name_char(c) && c != '-')
            .filter(|it| !it.is_empty())
            .peekable();
        let is_all_symbols =
            words.peek().is_some() && words.all(|it| is_symbol(it) || is_run_of_symbols(it));
        if is_all_symbols || said.split_whitespace().any(|it| it == "|") {
            let message = format!(
                "{} starts a comment, so {} is no part of the rule",
                shown(mark),
                shown(said.trim())
            );
            report.warn(
                "comment-or-terminal",
                comment.span,
                message,
                &format!("quote it for a terminal: '{mark}'"),
            );
        }
    }
}

/// `KEYWORD:if` beside `KEYWORD:else`: a kind of token and its text are one terminal.
pub fn join_qualified(rules: &mut [Rule], names: &Names) {
    let is_qualified = |three: &[Token]| {
        matches!(three, [kind, colon, text] if kind.kind == Kind::Word && colon.is(":") && text.kind == Kind::Word
            && colon.glued && text.glued && kind.text.len() > 2 && !kind.text.contains(char::is_lowercase)
            && !names.defines(&kind.text) && !names.defines(&text.text))
    };
    let found = rules
        .iter()
        .flat_map(|it| it.body.windows(3))
        .filter(|it| is_qualified(it));
    if found.map(|it| &it[2].text).collect::<FxHashSet<_>>().len() < 2 {
        return;
    }

    for rule in rules {
        for token in std::mem::take(&mut rule.body) {
            rule.body.push(token);
            if let Some(start) = rule
                .body
                .len()
                .checked_sub(3)
                .filter(|&at| is_qualified(&rule.body[at..]))
            {
                let parts = rule.body.split_off(start);
                let text: String = parts.iter().map(|it| &*it.text).collect();
                rule.body.push(Token::new(
                    Kind::Exact,
                    text,
                    joined(parts[0].span, parts[2].span),
                ));
            }
        }
    }
}

/// `E->E+T|E-T`: a name may hold a hyphen, but this one is made of symbols that stand elsewhere.
pub fn split_subtractions(rules: &mut [Rule], names: &Names, report: &mut Report) {
    let is_candidate = |it: &Token| {
        it.kind == Kind::Word && it.text.as_bytes().contains(&b'-') && !names.defines(&it.text)
    };
    if !tokens(rules).any(is_candidate) {
        return;
    }
    let known: FxHashSet<String> = words(rules).into_iter().map(str::to_owned).collect();
    let is_tight = |it: &[Token]| {
        it[1].is_any(&["+", "*", "/"]) && it[1].glued && it[2].glued && it[2].is_operand()
    };
    let has_tight_operators = rules.iter().any(|rule| rule.body.windows(3).any(is_tight));
    let has_hyphened_heads = names.heads.iter().any(|it| it.contains('-'));
    for rule in rules {
        for token in std::mem::take(&mut rule.body) {
            let parts = || token.text.split('-');
            let is_known =
                |part: &str| names.defines(part) || known.contains(part) || part.len() == 1;
            let is_operand = |part: &str| {
                names.defines(part) || part.len() == 1 || Spelling::for_name(part).is_some()
            };
            let is_subtraction = is_candidate(&token)
                && (has_tight_operators && parts().all(is_known)
                    || !has_hyphened_heads && parts().all(is_operand));
            if !is_subtraction {
                rule.body.push(token);
                continue;
            }
            if !has_tight_operators {
                let message = format!(
                    "{} is read as symbols with a minus between them",
                    shown(&token.text)
                );
                report.doubt(
                    "hyphen",
                    token.span,
                    message,
                    "for one symbol, give it a rule or put it in quotes",
                );
            }
            let is_verbatim = token.span.range().len() == token.text.len();
            let mut at = token.span.start as usize;
            for (kind, part) in parts()
                .flat_map(|part| [(Kind::Punct, "-"), (Kind::Word, part)])
                .skip(1)
            {
                let span = if is_verbatim {
                    Span::new(at, at + part.len())
                } else {
                    token.span
                };
                rule.body.push(Token::new(kind, part.to_owned(), span));
                at += part.len();
            }
        }
    }
}
