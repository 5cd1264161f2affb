//! An expression as a pattern. A name becomes a call of the part of that name.

use itertools::Itertools;

use super::{Count, Expr, Form};
use crate::engine::grammar::alphabet::{CharSet, class_of, ranges_of};

pub const NOTHING: &str = r"[^\s\S]";
const ANYTHING: &str = r"[\s\S]";

pub fn pattern(expr: &Expr) -> String {
    let text = bare(expr);
    // The notation has no empty pattern.
    if text.is_empty() { "(?:)".into() } else { text }
}

fn bare(expr: &Expr) -> String {
    if let Some(set) = single_characters(expr).filter(|_| expr.choices().len() > 1) {
        return class(&set);
    }
    match &expr.form {
        Form::Literal(text) => text.chars().map(character).collect(),
        Form::Class(set) => class(set),
        Form::Pattern(source) => source.clone(),
        Form::Name(name) => format!("(?&{name})"),
        Form::Sequence(pieces) => pieces.iter().map(in_sequence).collect(),
        Form::Choice(choices) if choices.is_empty() => NOTHING.into(),
        Form::Choice(choices) => choices.iter().map(bare).join("|"),
        Form::Repeat(body, count) => format!("{}{}", atom(body), operator(*count)),
        Form::AnyBut(members) if members.is_empty() => ANYTHING.into(),
        Form::AnyBut(members) => format!("[^{}]", members.iter().map(in_class).join("")),
        Form::Except(_) | Form::Code(_) => {
            unreachable!("these are resolved before patterns are made")
        }
    }
}

fn in_sequence(expr: &Expr) -> String {
    match expr.form {
        Form::Choice(_) => atom(expr),
        _ => bare(expr),
    }
}

fn atom(expr: &Expr) -> String {
    let is_whole = matches!(
        expr.form,
        Form::Pattern(_) | Form::Name(_) | Form::AnyBut(_)
    );
    if is_whole || single_characters(expr).is_some() {
        bare(expr)
    } else {
        format!("(?:{})", bare(expr))
    }
}

fn in_class(member: &Expr) -> String {
    let text = bare(member);
    let inside = text.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    inside
        .filter(|it| !it.starts_with('^'))
        .unwrap_or(&text)
        .to_owned()
}

fn operator(count: Count) -> String {
    let greedy = match (count.min, count.max) {
        (0, Some(1)) => "?".into(),
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    };
    if count.is_lazy { greedy + "?" } else { greedy }
}

/// The characters, if the expression is one character of some set.
pub fn single_characters(expr: &Expr) -> Option<CharSet> {
    let mut ranges = CharSet::new();
    for choice in expr.choices() {
        match &choice.form {
            Form::Class(set) => ranges.extend(set),
            Form::Literal(text) => ranges.push(text.chars().exactly_one().ok().map(|c| (c, c))?),
            _ => return None,
        }
    }
    Some(ranges_of(&class_of(&ranges)))
}

pub fn class(set: &[(char, char)]) -> String {
    let mut others = class_of(set);
    others.negate();
    match (set, ranges_of(&others)) {
        ([], _) => NOTHING.into(),
        (_, others) if others.is_empty() => ANYTHING.into(),
        ([(first, last)], _) if first == last => character(*first),
        (_, others) if others.len() < set.len() => format!("[^{}]", ranges(&others)),
        _ => format!("[{}]", ranges(set)),
    }
}

pub fn ranges(set: &[(char, char)]) -> String {
    let range = |&(first, last): &(char, char)| match u32::from(last) - u32::from(first) {
        0 => character(first),
        1 => character(first) + &character(last),
        _ => format!("{}-{}", character(first), character(last)),
    };
    set.iter().map(range).collect()
}

/// It means the same inside a class and outside.
fn character(c: char) -> String {
    match c {
        '\n' => r"\n".into(),
        '\r' => r"\r".into(),
        '\t' => r"\t".into(),
        _ if regex_syntax::is_meta_character(c) => format!("\\{c}"),
        ' '..='~' => c.into(),
        _ if c.is_alphanumeric() && c < '\u{2000}' => c.into(),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}
