//! Stage 4: whatever the dialect, some rules are unlikely to be meant as they were read. Each warning
//! names the other reading. `notation::lint` and `notation::start` do the same for every notation.

pub mod rivals;

use itertools::Itertools;

use super::find::lines::is_strong_arrow;
use super::read::shorthand::is_ellipsis;
use super::reader::{Reader, hint};
use super::rule::{Row, Rule, Survey, extent, fills_alternative, is_among};
use crate::engine::notation::chars;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::report::shown;
use crate::engine::notation::token::{Kind, Token};

/// Menhir's and the like, which no language has for a keyword before a bracket.
const MACROS: &str = "nonempty_list separated_list separated_nonempty_list sep_by";

pub fn question(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let is_tidy = reader.is(Setting::Postfix, Value::Repeat)
        && (survey.quotes_anything() || reader.notation.is_some())
        || survey.quoted_marks > 8;
    let is_range = |it: &Token| it.span.range().len() == 5 && chars::is_hyphened_range(&it.text);
    for rule in rules {
        let mut quiet_until = 0;
        for (at, token) in rule.body.iter().enumerate() {
            if is_second_arrow(rule, at, &rules[0].arrow) {
                let message = format!("this {} is read as a terminal", shown(&token.text));
                let hint = "quote it to say so, or start a new line for a new rule";
                (reader.report).warn("arrow-in-body", token.span, message, hint);
                reader.weigh(3.0);
            } else if token.kind == Kind::Empty {
                empty_beside_symbols(&rule.body, at, reader);
            } else if token.is_quoted() && is_several(token, reader) {
                let literal = reader.shown(token.span);
                let message = format!("{literal} is read as one terminal, with its spaces");
                let hint = r"for several, quote each; for one, write a space as \x20";
                reader.doubt("quote-or-terminal", token.span, &message, hint);
            } else if token.is_quoted() && !reader.is_exact && is_range(token) {
                let message = format!("{} is read as one terminal", reader.shown(token.span));
                let hint = r"for a range, write 'a'..'z'; for one terminal, write the - as \x2d";
                reader.doubt("hyphen", token.span, &message, hint);
            } else if is_omission(&rule.body, at) {
                let message = "these dots are read as a terminal, not as what was left out";
                let hint = "write out what they stand for, or quote them for a terminal";
                reader.state(reader.is_exact, "ellipsis", token.span, message, hint);
            } else if at >= quiet_until && unlikely_row(&rule.body[at..], survey, reader) {
                quiet_until = at + 3;
            } else if token.is_mark() && is_tidy {
                bare_mark(&rule.body, at, survey, reader);
            }
        }
    }
}

/// `A -> a B -> b`; or `kind:name = …`, which may be one head.
fn is_second_arrow(Rule { arrow, body, .. }: &Rule, at: usize, first_arrow: &Token) -> bool {
    if body[at].is(&arrow.text) || arrow.is("=") {
        return is_strong_arrow(&body[at]);
    }
    at == 1 && body[0].glued && body[1].is_arrow() && body[1].is(&first_arrow.text)
}

/// `a | b | ...`
fn is_omission(row: &[Token], at: usize) -> bool {
    let follows_bar = at > 0 && row[at - 1].is_bar();
    is_ellipsis(&row[at]) && follows_bar && !row.get(at + 1).is_some_and(Token::is_bar)
}

/// `' id '` or `'+ - *'`.
fn is_several(literal: &Token, reader: &Reader) -> bool {
    let text = reader.text[literal.span.range()].trim_matches(['"', '\'']);
    let is_padded = text.len() > 3 && text.starts_with(' ') && text.ends_with(' ');
    let count = text.split_whitespace().count();
    let are_marks = count > 2 && !text.contains(char::is_alphanumeric);
    !reader.is_exact && (is_padded && count > 0 || are_marks)
}

/// `S -> a S b ε` has probably lost a bar.
fn empty_beside_symbols(row: &[Token], at: usize, reader: &mut Reader) {
    let (before, after) = (row[..at].last(), row.get(at + 1));
    if before.is_some_and(Token::ends_operand) || after.is_some_and(Token::starts_operand) {
        let message = "the empty string adds nothing beside other symbols";
        let hint = "for an empty alternative, put a bar between them; for a terminal, quote it";
        reader.doubt("empty-or-terminal", row[at].span, message, hint);
        reader.weigh(4.0);
    }
}

/// Whether the three tokens at the start got a warning.
fn unlikely_row(rest: &[Token], survey: &Survey, reader: &mut Reader) -> bool {
    let Some(row @ [first, second, third]) = rest.get(..3).filter(|_| !reader.is_exact) else {
        return false;
    };
    let is_small = |it: &Token| it.is_word() && it.text.starts_with(char::is_lowercase);
    let is_unknown = |it: &Token| is_small(it) && survey.is_unknown(it);
    let is_open = |setting| !reader.dialect.is_chosen(setting);
    let is_call = || {
        let is_tidy = survey.quotes_anything() && reader.dialect.has_operators();
        let is_likely = second.span.range().len() == 1 && is_tidy || is_among(&first.text, MACROS);
        let has_argument = matches!(rest.get(3), Some(it) if it.text == ")" || it.text == ",");
        is_likely && has_argument && is_unknown(first) && is_open(Setting::Round)
    };
    let is_angled = || third.is(">") && survey.is_head(second) && is_open(Setting::Angle);
    let is_sign = |c| "+-*/%=!&|^~<>".contains(c);
    let is_operator =
        |it: &Token| it.is_quoted() && it.span.range().len() > 2 && it.text.chars().all(is_sign);
    let are_operators = || row[1..].has_only(is_operator) && second.text != third.text;
    let is_doubled = || !third.is_bar() && reader.starts_line(second.span);
    let (code, reading, hint) = if first.is("<") && second.glued && is_angled() {
        let hint = "if they enclose a name, add the line %dialect angle=name";
        ("angle-brackets", "a name between terminals", hint)
    } else if second.text == "(" && second.glued && is_call() {
        let hint = "foresee has no macros; for terminals, add the line %dialect round=mixed";
        ("macro-call", "a terminal and what follows it", hint)
    } else if first.is_bar() && second.is_bar() && is_doubled() && !reader.starts_line(first.span) {
        let hint = "write ε to say so, or remove one bar";
        ("leading-bar", "having an empty alternative", hint)
    } else if first.ends_operand() && second.is_postfix() && third.is_number() && third.glued {
        let hint = "for at least once, write +";
        ("unsupported", "a repetition and then a terminal", hint)
    } else if are_operators() && (first.is_opener() || is_operator(first)) {
        let hint = "for a choice, put | between them";
        ("bare-punctuation", "one after the other", hint)
    } else if survey.quoted_words > 2 && row.has_only(is_small) && row.has_only(is_unknown) {
        let hint = "if they describe a token, put a name in their place, declared with %token";
        ("described-token", "three terminals", hint)
    } else {
        return false;
    };
    let mut words = reader.text[extent(row).range()].split_whitespace();
    let message = format!("{} is read as {reading}", shown(&words.join(" ")));
    reader.doubt(code, first.span, &message, hint);
    reader.weigh(1.0);
    true
}

/// Where terminals are quoted, a bare mark may be an operator of a notation that we lack.
fn bare_mark(row: &[Token], at: usize, survey: &Survey, reader: &mut Reader) {
    let (token, name) = (&row[at], shown(&row[at].text));
    let other = match &*token.text {
        "(" | ")" | "[" | "]" | "{" | "}" | "*" | "+" | "?" | "$" => return,
        text if chars::is_epsilon_when_alone(text) => return,
        "," => Some((Setting::Join, Value::marks(","))),
        "-" => Some((Setting::Minus, Value::Except)),
        "/" => Some((Setting::Bar, Value::marks("| /"))),
        ";" if at + 1 == row.len() => Some((Setting::End, Value::marks(";"))),
        _ => None,
    };
    let may_be_operator = "/ ! & ^ ~ - . % , ... < > \\".contains(&*token.text);
    let is_sure = fills_alternative(row, at, 1) || !may_be_operator && survey.quoted_marks < 3;
    let message = format!("{name} is neither quoted nor an operator, so it is read as a terminal");
    if !other.as_slice().has(|it| reader.dialect.is_chosen(it.0)) {
        let hint = other.map_or("quote it to say so".into(), |it| hint(it.0, &it.1));
        reader.state(is_sure, "bare-punctuation", token.span, &message, &hint);
    }
}
