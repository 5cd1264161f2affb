//! Rules about characters become tokens: those with a regular expression, a class that cannot be
//! written out, a count, an exception, or a description in words.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::operators::is_infix_minus;
use super::ranges::literals;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::text::reader::{Reader, hint};
use crate::engine::notation::text::rule::{
    self, Rule, Survey, extent, merge, replace, replace_all, spelled,
};
use crate::engine::notation::token::{Kind, Token};
use crate::engine::notation::{pattern, tree};

/// A word is spelled with few rules, and an exception lists few texts.
const MOST_RULES: usize = 16;
const MOST_TEXTS: usize = 500;

type Bodies<'r, 't> = FxHashMap<&'r str, Vec<&'r [Token<'t>]>>;

fn bodies<'r, 't>(rules: &'r [Rule<'t>]) -> Bodies<'r, 't> {
    let mut bodies = Bodies::default();
    for rule in rules {
        bodies.entry(&rule.head.text).or_default().push(&rule.body);
    }
    bodies
}

/// `x{4}` and `x{1,3}`, before the braces can be taken for anything else.
pub fn mark_counts(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    if !survey.has_bare("{") || reader.is(Setting::Regex, Value::Terminal) {
        return;
    }
    replace_all(rules, |row, at| {
        (at > 0 && row[at].is("{") && row[at].glued && row[at - 1].ends_operand()).then_some(())?;
        let length = row[at + 1..]
            .iter()
            .take(3)
            .take_while(|it| it.is_number() || it.is(","))
            .count();
        let whole = row
            .get(at..at + length + 2)
            .filter(|it| it[1].is_number() && it[length + 1].is("}"))?;
        merge(whole, Kind::Count, spelled(whole))
    });
}

pub fn make_tokens<'t>(
    rules: &mut Vec<Rule<'t>>,
    survey: &Survey,
    start: Option<&str>,
    draft: &mut Draft<'t>,
    reader: &mut Reader,
) {
    let has_exceptions = reader.is(Setting::Minus, Value::Except);
    if !has_exceptions && !survey.has_patterns {
        return;
    }
    let own = &draft.start.as_ref().unwrap_or(&rules[0].head).text;
    let start = start
        .map_or(&**own, |it| it.trim_matches(['<', '>']))
        .to_owned();
    let mut unknown = if has_exceptions {
        subtract(rules, &start, reader)
    } else {
        Vec::new()
    };
    for rule in rules.iter_mut() {
        for token in &mut rule.body {
            match token.kind {
                Kind::CharClass => {
                    token.text = format!(
                        "/{}/",
                        token.text.replace('/', "\\/").replace("\\\\/", "\\/")
                    )
                    .into();
                }
                Kind::Description => {
                    unknown.push((rule.head.clone(), "is only described in words"));
                }
                _ => {}
            }
            if matches!(token.kind, Kind::CharClass | Kind::Pattern) {
                let source = pattern::read_piece(token, &mut Report::default());
                unknown.extend(
                    source
                        .is_none()
                        .then(|| (rule.head.clone(), "has a pattern that foresee cannot read")),
                );
                (token.kind, token.text) = source
                    .map_or((Kind::Description, token.text.clone()), |it| {
                        (Kind::Pattern, it.into())
                    });
            }
        }
    }

    let words = Vec::from_iter(
        words(rules, &start, &mut reader.report)
            .into_iter()
            .map(|at| rules[at].head.clone()),
    );
    let (mut gone, bodies) = (FxHashSet::default(), bodies(rules));
    for (head, why) in unknown.into_iter().unique_by(|it| it.0.text.clone()) {
        let is_token = head.text != start && bodies[&*head.text].len() == 1;
        let what = if is_token { "it" } else { "that" };
        let message = format!(
            "{} {why}, so {what} is read as a terminal",
            shown(&head.text)
        );
        let hint = "put %token NAME /pattern/ in place of the rule; for nothing, write ε";
        reader
            .report
            .warn("described-token", head.span, message, hint);
        if is_token && gone.insert(head.text.clone()) {
            draft.tokens.push(Declared::plain(head));
        }
    }
    for name in words {
        match &bodies[&*name.text][..] {
            [[only]] if only.kind == Kind::Pattern && gone.insert(name.text.clone()) => {
                draft.tokens.push(Declared {
                    name,
                    pattern: Some(only.text.to_string()),
                });
            }
            _ if draft.lexical.iter().all(|it| it.text != name.text) => draft.lexical.push(name),
            _ => {}
        }
    }
    rules.retain(|it| !gone.contains(&it.head.text));
    for token in rules
        .iter_mut()
        .flat_map(|it| &mut it.body)
        .filter(|it| it.kind == Kind::Description)
    {
        (token.kind, token.text) = (
            Kind::Quoted,
            reader.text[token.span.range()].to_owned().into(),
        );
    }
}

/// The bodies that a row leads to, if they are few, and spell one word: no name in them is unknown,
/// and no literal is a keyword with more after it.
fn spelling<'r, 't>(
    row: &'r [Token<'t>],
    bodies: &Bodies<'r, 't>,
    start: &str,
) -> Option<Vec<&'r [Token<'t>]>> {
    let (mut rows, mut seen, mut at) = (vec![row], FxHashSet::default(), 0);
    while let Some(&row) = rows.get(at) {
        for (token, next) in row.iter().zip(row.iter().skip(1).map(Some).chain([None])) {
            let is_keyword = token.text.len() > 2
                && token.text.chars().all(char::is_alphabetic)
                && next.is_some_and(Token::starts_operand);
            match bodies.get(&*token.text).filter(|_| token.is_name()) {
                Some(_) if token.text == start || seen.len() > MOST_RULES => return None,
                Some(own) => rows.extend(own.iter().filter(|_| !seen.contains(&token.text))),
                None if token.kind == Kind::Description
                    || is_keyword && token.kind == Kind::Quoted
                    || token.is_name() && token.text.len() > 2 =>
                {
                    return None;
                }
                None => continue,
            }
            seen.insert(&token.text);
        }
        at += 1;
    }
    Some(rows)
}

/// The rules that are tokens. One that is a single character is only part of those that use it.
fn words(rules: &[Rule], start: &str, report: &mut Report) -> Vec<usize> {
    let bodies = bodies(rules);
    let is_piece =
        |it: &Token| it.kind == Kind::Pattern || it.kind == Kind::Count && it.text.starts_with('{');
    let is_letter = |it: &Token| {
        let is_class = it.kind == Kind::Pattern
            && regex_syntax::parse(&it.text)
                .is_ok_and(|it| matches!(it.kind(), regex_syntax::hir::HirKind::Class(_)));
        is_class || it.is_bar() || it.kind == Kind::Quoted && it.text.len() <= 2
    };
    let is_character = |rule: &&Rule| {
        rule.body.iter().any(is_piece)
            && rule
                .alternatives()
                .any(|it| matches!(it, [it] if it.kind == Kind::Pattern && is_letter(it)))
    };
    let characters: FxHashSet<_> = rules
        .iter()
        .filter(is_character)
        .map(|it| &it.head.text)
        .collect();
    let is_word = |rule: &Rule| {
        let has_piece = rule
            .body
            .iter()
            .any(|it| is_piece(it) || it.is_name() && characters.contains(&it.text));
        has_piece && rule.head.text != start && spelling(&rule.body, &bodies, start).is_some()
    };
    let words = Vec::from_iter(rules.iter().positions(is_word));
    for rule in words.iter().map(|&at| &rules[at]) {
        if let Some(count) = rule
            .body
            .iter()
            .find(|it| it.kind == Kind::Count && is_piece(it))
        {
            let message = format!(
                "{} is read as a count, so {} is a token",
                shown(&count.text),
                shown(&rule.head.text)
            );
            report.warn(
                "described-token",
                count.span,
                message,
                &hint(Setting::Regex, &Value::Terminal),
            );
        }
    }
    words
}

/// The texts and the classes that a row is a choice of.
fn choices<'r>(row: &'r [Token], bodies: &Bodies<'r, '_>) -> Option<(Vec<String>, Vec<&'r str>)> {
    let (mut texts, mut classes) = (Vec::new(), Vec::new());
    for row in spelling(row, bodies, "")? {
        let symbols = row.iter().filter(|it| !it.is_any(&["(", ")"]));
        for (at, token) in symbols.enumerate() {
            match token.kind {
                Kind::Bar if at % 2 == 1 => {}
                _ if at % 2 == 1 || texts.len() > MOST_TEXTS => return None,
                Kind::CharClass => classes.push(&*token.text),
                _ if token.is_name() && bodies.contains_key(&*token.text) => {}
                Kind::Quoted | Kind::Word => texts.push(token.text.to_string()),
                _ => return None,
            }
        }
    }
    Some((texts, classes))
}

/// Works out each `a - b` between choices of texts. Gives the rules that have any other.
fn subtract<'t>(
    rules: &mut [Rule<'t>],
    start: &str,
    reader: &mut Reader,
) -> Vec<(Token<'t>, &'static str)> {
    let (bodies, mut unknown, mut changed) = (bodies(rules), Vec::new(), Vec::new());
    for (number, rule) in rules
        .iter()
        .enumerate()
        .filter(|it| it.1.body.iter().any(|it| it.is("-")))
    {
        let pairs = rule::pairs(&rule.body).unwrap_or_default().into_iter();
        let closers: FxHashMap<_, _> = pairs.map(|it| (it.open, it.close)).collect();
        let end = |at: usize| {
            let end = closers.get(&at).unwrap_or(&at) + 1;
            end + rule.body[end..]
                .iter()
                .take_while(|it| it.is_postfix())
                .count()
        };
        let mut body = rule.body.clone();
        replace(&mut body, |row, at| {
            let (mut last, mut removed) = (end(at), Vec::new());
            while row[at].starts_operand() && is_infix_minus(rule, last) {
                removed.push(&rule.body[last + 1..end(last + 1)]);
                last = end(last + 1);
            }
            let (kept, span) = (&rule.body[at..end(at)], extent(&row[at..last]));
            (!removed.is_empty()).then_some(())?;
            let difference =
                difference(kept, &removed, &bodies).map(|(texts, class)| match class {
                    Some(class) => vec![Token::new(Kind::CharClass, class, span)],
                    None => literals(texts.into_iter(), span, true),
                });
            let is_word = |it: &Token| {
                !it.is_name()
                    || bodies.get(&*it.text).is_none_or(|it| {
                        it.iter()
                            .flat_map(|it| *it)
                            .all(|it| it.kind == Kind::Description)
                            || spelling(it[0], &bodies, start).is_some()
                    })
            };
            if difference.is_none() && rule.head.text != start && rule.body.iter().all(is_word) {
                unknown.push((
                    rule.head.clone(),
                    "has an exception that cannot be worked out",
                ));
            } else if difference.is_none() {
                let message = format!(
                    "the exception in {} is left out, so the grammar accepts more",
                    reader.shown(span)
                );
                (reader.report).warn(
                    "unsupported",
                    span,
                    message,
                    &hint(Setting::Minus, &Value::Terminal),
                );
            }
            Some((last - at, difference.unwrap_or_else(|| kept.to_vec())))
        });
        changed.push((number, body));
    }
    for (number, body) in changed {
        rules[number].body = body;
    }
    unknown
}

/// As texts, or else as a class.
fn difference<'r>(
    kept: &'r [Token],
    removed: &[&'r [Token]],
    bodies: &Bodies<'r, '_>,
) -> Option<(Vec<String>, Option<String>)> {
    let kept = choices(kept, bodies)?;
    let removed: Vec<_> = removed
        .iter()
        .map(|it| choices(it, bodies))
        .collect::<Option<_>>()?;
    if kept.1.is_empty() && removed.iter().all(|it| it.1.is_empty()) {
        let texts = kept
            .0
            .into_iter()
            .unique()
            .filter(|text| !removed.iter().any(|it| it.0.contains(text)));
        return Some((texts.collect_vec(), None)).filter(|it| !it.0.is_empty());
    }
    let class = |(texts, classes): &(Vec<String>, Vec<&str>)| {
        let letters = texts
            .iter()
            .map(|it| it.chars().exactly_one().ok().map(|c| (c, c)));
        Some(tree::patterns::ranges(&letters.collect::<Option<Vec<_>>>()?) + &classes.concat())
    };
    let removed: String = removed.iter().map(class).collect::<Option<_>>()?;
    Some((
        Vec::new(),
        Some(format!("[[{}]--[{removed}]]", class(&kept)?)),
    ))
}
