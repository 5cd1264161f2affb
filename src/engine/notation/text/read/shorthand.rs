//! The shorthand of standards and manuals: `one of + -`, `expr_opt`, `<item>...` and `a , ... , a`.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{Kind, Reader, Rule, Setting, Survey, Token, Value};
use crate::engine::notation::report::shown;
use crate::engine::notation::text::rule::{self, extent, is_among, merge, replace_all, tokens};

pub fn is_ellipsis(token: &Token) -> bool {
    token.is_any(&["...", "…", "⋯"])
}

/// How many tokens at the start of a body say `one of`.
pub fn one_of_length(body: &[Token], survey: &Survey) -> usize {
    let is =
        |it: &Token, word| it.text.len() > 2 && is_among(&it.text, word) && survey.is_unknown(it);
    match body {
        [it, _, ..] if is(it, "oneof one-of one_of") => 1,
        [one, of, _, ..] if of.text == "of" && is(one, "one") => 2,
        [open, one, of, _, _, ..] if open.is("(") && of.text == "of" && is(one, "one") => 4,
        _ => 0,
    }
}

pub fn one_of(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    for Rule { body, .. } in rules.iter_mut().filter(|_| !reader.is_exact) {
        let length @ 1.. = one_of_length(body, survey) else {
            continue;
        };
        // A bar that stands for a line break has no width; any other is one of the members.
        let is_member = |it: &Token| it.span.start < it.span.end;
        let members = body.drain(..).skip(length).filter(is_member);
        let alternatives = members.flat_map(|it| {
            let is_kept = it.is_name() || it.kind == Kind::Empty;
            let kind = if is_kept { it.kind } else { Kind::Quoted };
            [Token::new(Kind::Bar, "|", it.span), Token { kind, ..it }]
        });
        *body = alternatives.skip(1).collect();
    }
}

/// Gives `expropt` a rule, if it has none and `expr` has.
pub fn options(rules: &mut Vec<Rule>, survey: &Survey, reader: &mut Reader) {
    let mut implied = IndexMap::new();
    let candidates = tokens(rules).filter(|it| it.text.ends_with("opt") && survey.is_unknown(it));
    for Token { text, span, .. } in candidates.filter(|_| reader.notation.is_none()) {
        let stem = text[..text.len() - 3].trim_end_matches(['_', '-']);
        // Once that is the author's habit, `expr` may be a token too.
        let is_habit = text.ends_with("_opt") && !implied.is_empty();
        if stem.len() > 2 && (survey.heads.contains(stem) || is_habit) {
            let present = [Token::new(Kind::Exact, stem.to_owned(), *span)];
            let rule = Rule::implied(text.to_string(), &[&present, &[]], *span);
            implied.entry(text.to_string()).or_insert(rule);
        }
    }
    if let Some((name, rule)) = implied.first() {
        let message = format!("{} and its like are read as optional", shown(name));
        let hint = "give it a rule to say otherwise";
        reader.state(true, "optional-name", rule.head.span, &message, hint);
    }
    rules.extend(implied.into_values());
}

/// Of `a , ... , a`: the item with its separator, and how many tokens the whole list takes.
fn list_at<'t>(rest: &[Token<'t>], survey: &Survey) -> Option<(Vec<Token<'t>>, usize)> {
    let length = match rest {
        [_, a, dots, b, _, ..] if is_ellipsis(dots) && a.text == b.text && !a.is_bar() => 5,
        // `expr ... expr` may be the language's own range.
        [a, dots, b, ..] if is_ellipsis(dots) && (a.text != b.text || a.kind == Kind::Angled) => 3,
        _ => return None,
    };
    let stem = |it: &Token| survey.unnumbered(&it.text).unwrap_or(&it.text).to_owned();
    let mut unit = rest[..length / 2].to_vec();
    unit[0].text = stem(&rest[0]).into();
    (rest[0].is_name() && unit[0].text == stem(&rest[length - 1])).then_some((unit, length))
}

/// Dots after a rule's name or a bracket.
fn is_repetition(row: &[Token], at: usize, survey: &Survey) -> bool {
    let is_infix =
        || matches!(&row[at..], [dots, it, ..] if it.is_operand() && it.glued == dots.glued);
    let is_repeatable =
        |it: &Token| survey.is_head(it) || it.kind == Kind::Angled || it.is_closer();
    at > 0 && is_ellipsis(&row[at]) && is_repeatable(&row[at - 1]) && !is_infix()
}

/// Each list gets a rule, so that brackets elsewhere need not be read as ebnf for its sake.
pub fn apply_dots(rules: &mut Vec<Rule>, survey: &Survey, reader: &mut Reader) {
    if reader.is(Setting::Dots, Value::Terminal) {
        for (Rule { body, .. }, at) in rule::places(rules).take_while(|_| survey.has_bare(".…")) {
            let is_list = list_at(&body[at..], survey).is_some() || is_repetition(body, at, survey);
            let mut rest = body[at..].iter().take_while(|_| is_list);
            if let Some(dots) = rest.find(|it| is_ellipsis(it)) {
                reader.offer(9.0, Setting::Dots, Value::Repeat, dots.span);
            }
        }
        return;
    }
    let taken = FxHashSet::from_iter(rule::words(rules).into_iter().map(str::to_owned));
    let mut implied: IndexMap<String, Rule> = IndexMap::new();
    replace_all(rules, |row, at| {
        if is_repetition(row, at, survey) {
            let mut mark = row[at].clone();
            (mark.text, mark.glued) = (if row[at - 1].is("]") { "*" } else { "+" }.into(), true);
            return Some((1, vec![mark]));
        }
        let ((unit, length), count) = (list_at(&row[at..], survey)?, implied.len());
        let (list, mut name) = (&row[at..at + length], format!("{}_list", unit[0].text));
        if survey.defines(&name) || taken.contains(&name) || count > 0 {
            name += &format!("_{}", count + 1);
        }
        let again = Token::new(Kind::Exact, name.clone(), extent(list));
        let more = [&unit[..], &[again]].concat();
        let rule = Rule::implied(name, &[&unit[..1], &more], extent(list));
        let rule = implied.entry(rule::spelled(&unit)).or_insert(rule);
        merge(list, Kind::Exact, &*rule.head.text)
    });
    rules.extend(implied.into_values());
}
