//! Names in brackets, and names of several words.

use rustc_hash::FxHashSet;

use crate::engine::grammar::Span;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::lexer::{self, Apostrophe, Lexed};
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::text::find::lines::{MOST_WORDS_IN_A_NAME, hyphened};
use crate::engine::notation::text::reader::{Reader, hint};
use crate::engine::notation::text::rule::{
    Replacement, Rule, Survey, merge, replace, replace_all, spelled,
};
use crate::engine::notation::token::{Kind, Token};

/// Makes each `[name]` one token, where the dialect says so. Other square brackets stay.
pub fn join_square(lexed: &mut Lexed, reader: &mut Reader) {
    if !reader.is(Setting::Square, Value::Name) {
        return;
    }
    let written = std::mem::take(&mut lexed.tokens);
    for line in &mut lexed.lines {
        let mut row = written[line.tokens.clone()].to_vec();
        replace(&mut row, |row, at| match row.get(at..at + 3)? {
            parts @ [open, it, close] if open.is("[") && it.kind == Kind::Word && close.is("]") => {
                merge(parts, Kind::Exact, &*it.text)
            }
            _ => None,
        });
        line.tokens = lexed.tokens.len()..lexed.tokens.len() + row.len();
        lexed.tokens.append(&mut row);
    }
}

pub fn is_padded(token: &Token, text: &str) -> bool {
    text[token.span.range()]
        .chars()
        .nth(1)
        .is_some_and(|it| it == ' ')
        && text[token.span.range()].starts_with('<')
}

pub fn touches_word(row: &[Token], at: usize) -> bool {
    at > 0 && row[at].glued && row[at - 1].kind == Kind::Word
}

/// What `<(>` or `<:=>` holds, and its length in tokens.
pub fn mark_in_angles(rest: &[Token]) -> Option<(String, usize)> {
    let is_mark = |it: &&Token| it.glued && !it.is_operand();
    let marks = rest[1..].iter().take(4).take_while(is_mark).count();
    let inside = |length| {
        let text = spelled(&rest[..length]);
        let inside = text.strip_prefix('<')?.strip_suffix('>')?;
        (!inside.is_empty()).then(|| (inside.to_owned(), length))
    };
    (2..=1 + marks)
        .filter(|_| rest[0].is_any(&["<", "<-"]))
        .find_map(inside)
}

/// Where heads have angle brackets: whether a token is such a name without them.
pub fn lacks_brackets(rules: &[Rule]) -> Option<impl Fn(&Token) -> bool + use<>> {
    let heads = |kind| {
        rules
            .iter()
            .filter(move |it| it.head.kind == kind)
            .map(|it| it.head.text.to_string())
    };
    let mut angled: FxHashSet<_> = heads(Kind::Angled).collect();
    (!angled.is_empty()).then_some(())?;
    for bare in heads(Kind::Word) {
        angled.remove(&bare);
    }
    Some(move |it: &Token| it.kind == Kind::Word && angled.contains(&*it.text))
}

pub fn apply<'t>(rules: &mut [Rule<'t>], survey: &Survey, reader: &mut Reader<'t>) {
    let text = reader.text;
    if reader.notation.is_none() && survey.quotes_anything() {
        for rule in rules.iter_mut() {
            replace(&mut rule.body, |row, at| {
                open_quotes(&row[at], &rule.head, survey, reader)
            });
        }
    }
    if rules
        .iter()
        .any(|it| it.head.kind == Kind::Word && text[it.head.span.range()].contains(' '))
    {
        replace_all(rules, |row, at| phrase(&row[at..], |it| survey.defines(it)));
    }
    let lacks = lacks_brackets(rules);
    if let Some(lacks) = lacks
        .as_ref()
        .filter(|_| reader.is(Setting::BareNames, Value::Terminal))
    {
        for rule in rules.iter_mut() {
            for (at, token) in rule.body.iter_mut().enumerate().filter(|it| lacks(it.1)) {
                bare_name(token, at == 0 && token.text == rule.head.text, reader);
            }
        }
    }
    if !survey.has_angles {
        return;
    }
    let pads_heads = rules.iter().any(|it| is_padded(&it.head, text));
    let angle = &reader.dialect[Setting::Angle];
    replace_all(rules, |row, at| {
        let token = &row[at];
        if token.kind != Kind::Angled {
            let (mark, length) = mark_in_angles(&row[at..]).filter(|_| *angle == Value::Quotes)?;
            return merge(&row[at..at + length], Kind::Quoted, mark);
        }
        let is_name = match angle {
            Value::Quotes => {
                return merge(
                    &row[at..=at],
                    if token.text == "empty" {
                        Kind::Empty
                    } else {
                        Kind::Word
                    },
                    &*token.text,
                );
            }
            // `a < b > c`
            _ if is_padded(token, text) => {
                pads_heads || lacks.is_some() && survey.defines(&token.text)
            }
            Value::Mixed => !touches_word(row, at),
            _ => *angle == Value::Name,
        };
        let Span { start, end } = token.span;
        if !is_name && text[token.span.range()].starts_with('<') {
            let opener = Token {
                glued: token.glued,
                ..Token::new(
                    Kind::Punct,
                    "<",
                    Span {
                        start,
                        end: start + 1,
                    },
                )
            };
            let rest = lexer::lex(
                text,
                start as usize + 1..end as usize,
                Apostrophe::Prime,
                &mut reader.report,
            );
            return Some((1, [vec![opener], rest.tokens].concat()));
        }
        // Where no head has brackets, they are how the author marks a token: `<IF>`.
        let is_token =
            lacks.is_none() && token.text.len() > 1 && !token.text.contains(char::is_lowercase);
        merge(
            row.get(at..=at).filter(|_| is_token)?,
            Kind::Word,
            &*token.text,
        )
    });
}

/// The longest row of two words or more that makes a name.
pub fn phrase<'t>(rest: &[Token], is_name: impl Fn(&str) -> bool) -> Replacement<'t> {
    let count = rest
        .iter()
        .take(MOST_WORDS_IN_A_NAME)
        .take_while(|it| it.kind == Kind::Word)
        .count();
    let words = (2..=count)
        .rev()
        .map(|it| &rest[..it])
        .find(|it| is_name(&hyphened(it)))?;
    merge(words, Kind::Word, hyphened(words))
}

fn bare_name(token: &mut Token, is_keyword: bool, reader: &mut Reader) {
    let (name, is_chosen) = (
        shown(&token.text),
        reader.dialect.is_chosen(Setting::BareNames),
    );
    // No keyword is spelled like `var-section`.
    if token.text.contains(['-', '_'])
        && token.text.contains(char::is_lowercase)
        && !is_keyword
        && !is_chosen
        && !reader.is_exact
    {
        let message = format!("{name} has no angle brackets, but is read as the rule of that name");
        let hint = hint(Setting::BareNames, &Value::Terminal);
        return reader
            .report
            .doubt("angle-brackets", token.span, message, &hint);
    }
    token.kind = Kind::Quoted;
    let certainty = Certainty::sure_if(
        is_keyword || token.text.len() == 1 && token.text.contains(char::is_lowercase),
    );
    let (message, hint) = (
        format!("{name} without angle brackets is read as a terminal"),
        hint(Setting::BareNames, &Value::Name),
    );
    if !is_chosen {
        (reader.report).guess(certainty, "angle-brackets", token.span, message, &hint);
    }
}

/// Quotes that are terminals themselves: `<string> ::= "<chars>"` and `char -> ' letter '`.
fn open_quotes<'t>(
    token: &Token,
    head: &Token,
    survey: &Survey,
    reader: &mut Reader<'t>,
) -> Replacement<'t> {
    let may_hold_name = |it: &str| {
        it.starts_with(' ') && it.ends_with(' ') || it.starts_with('<') && head.kind == Kind::Angled
    };
    (token.kind == Kind::Quoted && token.text.len() > 2 && may_hold_name(&token.text))
        .then_some(())?;
    let (text, whole, faults) = (reader.text, token.span.range(), &mut Report::default());
    let mut marks = text[whole.clone()].chars();
    let (start, end) = (
        whole.start + marks.next()?.len_utf8(),
        whole.end - marks.next_back()?.len_utf8(),
    );
    let inside = lexer::lex(text, start..end, Apostrophe::Prime, faults).tokens;
    (inside.iter().any(|it| survey.is_head(it)) && !faults.has_errors()).then_some(())?;

    let message = format!(
        "{} holds a rule's name, so its quotes are read as terminals",
        reader.shown(token.span)
    );
    let hint =
        "write each quote as '\"' or \"'\"; in a literal, write a space as \\x20 and < as \\x3c";
    reader
        .report
        .doubt("quote-or-terminal", token.span, message, hint);
    let quote = |from, to| {
        vec![Token::new(
            Kind::Quoted,
            &text[from..to],
            Span::new(from, to),
        )]
    };
    Some((
        1,
        [quote(whole.start, start), inside, quote(end, whole.end)].concat(),
    ))
}
