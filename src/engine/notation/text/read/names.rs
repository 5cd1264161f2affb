//! Names in brackets, and names of several words.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Kind, Reader, Row, Rule, Setting, Survey, Token, Value, hint};
use crate::engine::grammar::Span;
use crate::engine::notation::lexer::{self, Apostrophe, Lexed};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::text::find::lines::{MOST_WORDS_IN_A_NAME, hyphened};
use crate::engine::notation::text::rule::{self, Replacement, merge, spelled};

/// Makes each `[name]` one token, where the dialect says so. Other square brackets stay.
pub fn join_square(lexed: &mut Lexed, reader: &Reader) {
    if !reader.is(Setting::Square, Value::Name) {
        return;
    }
    let written = std::mem::take(&mut lexed.tokens);
    let is_name = |it: &&[Token]| it[0].is("[") && it[1].is_word() && it[2].is("]");
    for line in &mut lexed.lines {
        let mut row = written[line.tokens.clone()].to_vec();
        rule::replace(&mut row, |row, at| {
            let parts = row.get(at..at + 3).filter(is_name)?;
            merge(parts, Kind::Exact, &*parts[1].text)
        });
        line.tokens = lexed.tokens.len()..lexed.tokens.len() + row.len();
        lexed.tokens.append(&mut row);
    }
}

pub fn is_padded(token: &Token, text: &str) -> bool {
    text[token.span.range()].starts_with("< ")
}

pub fn touches_word(row: &[Token], at: usize) -> bool {
    at > 0 && row[at].glued && row[at - 1].is_word()
}

/// What `<(>` or `<:=>` holds, and its length in tokens.
pub fn mark_in_angles(rest: &[Token]) -> Option<(String, usize)> {
    rest[0].is_any(&["<", "<-"]).then_some(())?;
    let marks = rest[1..].iter().take(4);
    let longest = 1 + marks.take_while(|it| it.glued && !it.is_operand()).count();
    let mut texts = (2..=longest).map(|length| (spelled(&rest[..length]), length));
    let (text, length) = texts.find(|it| it.0.len() > 2 && it.0.ends_with('>'))?;
    Some((text[1..text.len() - 1].into(), length))
}

/// Where heads have angle brackets: whether a token is such a name without them.
fn lacks_brackets(rules: &[Rule]) -> Option<impl Fn(&Token) -> bool + use<>> {
    let heads = rules.iter().map(|it| &it.head);
    let angled = heads.clone().filter(|it| it.kind == Kind::Angled);
    let mut angled = FxHashSet::from_iter(angled.map(|it| it.text.to_string()));
    (!angled.is_empty()).then_some(())?;
    for bare in heads.filter(|it| it.is_word()) {
        angled.remove(&*bare.text);
    }
    Some(move |it: &Token| it.is_word() && angled.contains(&*it.text))
}

pub fn apply<'t>(rules: &mut [Rule<'t>], survey: &Survey, reader: &mut Reader<'t>) {
    let (text, lacks) = (reader.text, lacks_brackets(rules));
    let has_phrases = rules.has(|it| it.head.is_word() && text[it.head.span.range()].contains(' '));
    let pads_heads = survey.has_angles && rules.has(|it| is_padded(&it.head, text));
    let may_open = reader.notation.is_none() && survey.quotes_anything();
    let is_keyword = |it: &Token| survey.is_unknown(it) && it.text.contains(char::is_lowercase);
    let has_keywords =
        lacks.is_some() && survey.quoted_words < 2 && rule::tokens(rules).any(is_keyword);
    for Rule { head, body, .. } in rules.iter_mut() {
        if may_open {
            rule::replace(body, |row, at| open_quotes(&row[at], head, survey, reader));
        }
        if has_phrases {
            rule::replace(body, |row, at| phrase(&row[at..], |it| survey.defines(it)));
        }
        for (at, token) in body.iter_mut().enumerate() {
            if lacks.as_ref().is_some_and(|lacks| lacks(token)) {
                let is_keyword = at == 0 && token.text == head.text;
                bare_name(token, is_keyword, has_keywords, reader);
            }
        }
    }
    if reader.is(Setting::BareNames, Value::Name) {
        reader.weigh(1.75);
    }
    let (angle, has_angled_heads) = (&reader.dialect[Setting::Angle], lacks.is_some());
    let rules = if survey.has_angles { rules } else { &mut [] };
    rule::replace_all(rules, |row, at| {
        let (token, one) = (&row[at], &row[at..=at]);
        let is_name = match angle {
            Value::Quotes if token.kind != Kind::Angled => {
                let (mark, length) = mark_in_angles(&row[at..])?;
                return merge(&row[at..at + length], Kind::Quoted, mark);
            }
            _ if token.kind != Kind::Angled => return None,
            Value::Quotes if token.text == "empty" => return merge(one, Kind::Empty, ""),
            Value::Quotes => return merge(one, Kind::Word, &*token.text),
            // `a < b > c`
            _ if is_padded(token, text) => pads_heads || has_angled_heads && survey.is_head(token),
            Value::Mixed => !touches_word(row, at),
            _ => *angle == Value::Name,
        };
        if !is_name && text[token.span.range()].starts_with('<') {
            let Range { start, end } = token.span.range();
            let mut opener = Token::new(Kind::Punct, "<", Span::new(start, start + 1));
            opener.glued = token.glued;
            let rest = lexer::lex(text, start + 1..end, Apostrophe::Prime, &mut reader.report);
            return Some((1, [vec![opener], rest.tokens].concat()));
        }
        // Where no head has brackets, they are how the author marks a token: `<IF>`.
        let is_capitals = token.text.len() > 1 && !token.text.contains(char::is_lowercase);
        (is_capitals && !has_angled_heads).then(|| merge(one, Kind::Word, &*token.text))?
    });
}

/// The longest row of two words or more that makes a name.
pub fn phrase<'t>(rest: &[Token], is_name: impl Fn(&str) -> bool) -> Replacement<'t> {
    let words = rest.iter().take(MOST_WORDS_IN_A_NAME);
    let lengths = 2..=words.take_while(|it| it.is_word()).count();
    let words = &rest[..lengths.rev().find(|&it| is_name(&hyphened(&rest[..it])))?];
    merge(words, Kind::Word, hyphened(words))
}

/// `expr`, where a rule is `<expr>`. It `is_keyword` in `<if> ::= if <test>`.
fn bare_name(token: &mut Token, is_keyword: bool, has_keywords: bool, reader: &mut Reader) {
    let is_small = token.text.contains(char::is_lowercase);
    // No keyword is spelled like `var-section`, and an author who quotes keywords would quote it.
    let is_compound = token.text.contains(['-', '_']) && is_small && !is_keyword;
    if is_compound && !reader.is_exact && !reader.dialect.is_chosen(Setting::BareNames) {
        let name = shown(&token.text);
        let message = format!("{name} without angle brackets is read as the rule of that name");
        let hint = hint(Setting::BareNames, &Value::Terminal);
        reader.doubt("angle-brackets", token.span, &message, &hint);
    } else if reader.is(Setting::BareNames, Value::Terminal) {
        token.kind = Kind::Quoted;
        let is_terminal = is_keyword || token.text.len() == 1 && is_small;
        let otherwise = if has_keywords { -0.25 } else { 2.0 };
        let bits = if is_terminal { -6.0 } else { otherwise };
        reader.offer(bits, Setting::BareNames, Value::Name, token.span);
    }
}

/// Quotes that are terminals themselves: `<string> ::= "<chars>"` and `char -> ' letter '`.
fn open_quotes<'t>(
    token: &Token,
    head: &Token,
    survey: &Survey,
    reader: &mut Reader<'t>,
) -> Replacement<'t> {
    let said = Some(&*token.text).filter(|it| token.is_quoted() && it.len() > 2)?;
    let is_angled = said.starts_with('<') && head.kind == Kind::Angled;
    (is_angled || said.starts_with(' ') && said.ends_with(' ')).then_some(())?;
    let (text, whole, faults) = (reader.text, token.span.range(), &mut Report::default());
    let start = whole.start + text[whole.clone()].chars().next()?.len_utf8();
    let end = whole.end - text[whole.clone()].chars().next_back()?.len_utf8();
    let inside = lexer::lex(text, start..end, Apostrophe::Prime, faults).tokens;
    (inside.has(|it| survey.is_head(it)) && !faults.has_errors()).then_some(())?;

    let name = reader.shown(token.span);
    let message = format!("{name} holds a rule's name, so its quotes are read as terminals");
    let hint = r#"write each quote as '"' or "'"; in one literal, write \x20 or \x3c first"#;
    reader.doubt("quote-or-terminal", token.span, &message, hint);
    let quote = |a, b| vec![Token::new(Kind::Quoted, &text[a..b], Span::new(a, b))];
    let parts = [quote(whole.start, start), inside, quote(end, whole.end)];
    Some((1, parts.concat()))
}
