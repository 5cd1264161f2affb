//! The shorthand of standards and manuals: `one of + -`, `expr_opt`, `<item>...` and `a , ... , a`.

use indexmap::IndexMap;

use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::report::shown;
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{
    self, Rule, Survey, extent, is_among, merge, replace_all, tokens,
};
use crate::engine::notation::token::{Kind, Token};

pub fn is_ellipsis(token: &Token) -> bool {
    token.is_any(&["...", "…", "⋯"])
}

pub fn one_of(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    for rule in rules.iter_mut().filter(|_| !reader.is_exact) {
        let is_word = |it: &Token, word| {
            it.kind == Kind::Word && is_among(&it.text, word) && !survey.defines(&it.text)
        };
        let length = match rule.body.as_slice() {
            [it, _, ..] if is_word(it, "oneof one-of one_of") => 1,
            [one, of, _, ..] if is_word(one, "one") && of.text == "of" => 2,
            [open, one, of, _, _, ..] if open.is("(") && is_word(one, "one") && of.text == "of" => {
                4
            }
            _ => continue,
        };
        // A bar that stands for a line break has no width; any other is one of the members.
        let members = rule
            .body
            .drain(..)
            .skip(length)
            .filter(|it| !it.span.range().is_empty());
        let alternatives = members.flat_map(|it| {
            let kind = if it.is_name() || it.kind == Kind::Empty {
                it.kind
            } else {
                Kind::Quoted
            };
            [Token::new(Kind::Bar, "|", it.span), Token { kind, ..it }]
        });
        rule.body = alternatives.skip(1).collect();
    }
}

/// Gives `expropt` a rule, if it has none and `expr` has.
pub fn options(rules: &mut Vec<Rule>, survey: &Survey, reader: &mut Reader) {
    let mut implied = IndexMap::new();
    for token in tokens(rules).filter(|it| reader.notation.is_none() && it.kind == Kind::Word) {
        let stem = token
            .text
            .strip_suffix("opt")
            .map(|it| it.trim_end_matches(['_', '-']));
        if let Some(stem) = stem
            .filter(|it| it.len() > 2 && survey.heads.contains(*it) && !survey.defines(&token.text))
        {
            let (name, present) = (
                token.text.to_string(),
                [Token::new(Kind::Exact, stem.to_owned(), token.span)],
            );
            implied.entry(name.clone()).or_insert(Rule::implied(
                name,
                &[&present, &[]],
                token.span,
            ));
        }
    }
    if let Some((name, rule)) = implied.first() {
        let message = format!("{} and its like are read as optional", shown(name));
        (reader.report).note(
            "optional-name",
            rule.head.span,
            message,
            "give it a rule to say otherwise",
        );
    }
    rules.extend(implied.into_values());
}

/// Of `a , ... , a`: the item with its separator, and how many tokens the whole list takes.
pub fn list_at<'t>(rest: &[Token<'t>], survey: &Survey) -> Option<(Vec<Token<'t>>, usize)> {
    let (first, separator, last) = match rest {
        [first, mark, dots, again, last, ..]
            if is_ellipsis(dots) && mark.text == again.text && !mark.is_bar() =>
        {
            (first, Some(mark), last)
        }
        // `expr ... expr` may be the language's own range.
        [first, dots, last, ..]
            if is_ellipsis(dots) && (first.text != last.text || first.kind == Kind::Angled) =>
        {
            (first, None, last)
        }
        _ => return None,
    };
    let stem = |it: &Token| survey.unnumbered(&it.text).unwrap_or(&it.text).to_owned();
    let unit = Vec::from_iter(
        [Token::new(first.kind, stem(first), first.span)]
            .into_iter()
            .chain(separator.cloned()),
    );
    (first.is_name() && stem(first) == stem(last))
        .then_some((unit, if separator.is_some() { 5 } else { 3 }))
}

/// Dots after a rule's name or a bracket.
pub fn is_repetition(row: &[Token], at: usize, survey: &Survey) -> bool {
    let is_infix = || {
        row.get(at + 1)
            .is_some_and(|it| it.is_operand() && it.glued == row[at].glued)
    };
    let is_repeatable =
        |it: &Token| survey.is_head(it) || it.kind == Kind::Angled || it.is_closer();
    at > 0 && is_ellipsis(&row[at]) && is_repeatable(&row[at - 1]) && !is_infix()
}

/// Each list gets a rule, so that brackets elsewhere need not be read as ebnf for its sake.
pub fn apply_dots(rules: &mut Vec<Rule>, survey: &Survey, reader: &Reader) {
    if reader.is(Setting::Dots, Value::Terminal) {
        return;
    }
    let taken = Vec::from_iter(
        rule::words(rules)
            .into_iter()
            .filter(|it| it.contains("_list"))
            .map(str::to_owned),
    );
    let mut implied: IndexMap<String, Rule> = IndexMap::new();
    replace_all(rules, |row, at| {
        if is_repetition(row, at, survey) {
            let mark = Token::new(
                Kind::Punct,
                if row[at - 1].is("]") { "*" } else { "+" },
                row[at].span,
            );
            return Some((
                1,
                vec![Token {
                    glued: true,
                    ..mark
                }],
            ));
        }
        let ((unit, length), count) = (list_at(&row[at..], survey)?, implied.len());
        let (list, mut name) = (&row[at..at + length], format!("{}_list", unit[0].text));
        if survey.defines(&name) || taken.contains(&name) || count > 0 {
            name += &format!("_{}", count + 1);
        }
        let more = [
            &unit[..],
            &[Token::new(Kind::Exact, name.clone(), extent(list))],
        ]
        .concat();
        let rule = Rule::implied(name, &[&unit[..1], &more], extent(list));
        merge(
            list,
            Kind::Exact,
            &*implied
                .entry(rule::spelled(&unit))
                .or_insert(rule)
                .head
                .text,
        )
    });
    rules.extend(implied.into_values());
}
