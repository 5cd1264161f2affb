//! What stands in the rules and is no symbol: `{ E.val = T.val }`, `#push`, `@jump`, `ID(name)`, and
//! after most alternatives their lookaheads, `{ NUM, ID }`, probabilities, `[0.4]`, or `-> label`.

use itertools::Itertools;

use super::{Reader, Row, Rule, Setting, Survey, Token, Value};
use crate::engine::grammar::{Span, Spelling};
use crate::engine::notation::text::rule::{self, extent, is_among};
use crate::engine::sort::StableSort;

const PROCEDURES: &str = "print printf println puts write writeln output emit gen push pop addtype";
pub const PREPROCESSOR: &str = "include define undef if ifdef ifndef elif else endif pragma import";
/// Fewer of a kind are as likely part of the language.
const LEAST_OF_A_HABIT: usize = 3;
/// Code shows itself early, and braces may nest deep.
const MOST_TOKENS: usize = 24;

/// In the order of the text.
fn find(rules: &[Rule], survey: &Survey) -> Vec<Span> {
    let mut found = Vec::new();
    if survey.has_bare(".#@$") || survey.has_bare("{") && survey.has_bare("(") {
        let is_habit = |mark: &&str| {
            let marked = rule::windows(rules, 2)
                .filter(|it| is_prefixed(it, mark, survey) && !is_among(&it[1].text, PREPROCESSOR));
            marked.unique_by(|it| &it[1].text).count() >= LEAST_OF_A_HABIT
        };
        let prefixes = &Vec::from_iter(["#", "@"].into_iter().filter(is_habit));
        let all = |is_scheme| {
            let own = move |it: &Rule| actions(&it.body, survey, prefixes, is_scheme);
            rules.iter().flat_map(own)
        };
        found.extend(all(all(false).next().is_some()));
    }
    let labels = rule::windows(if survey.quotes("(") { rules } else { &[] }, 4);
    let labels = Vec::from_iter(labels.filter(|it| is_labelled(it, survey)));
    if labels.len() >= LEAST_OF_A_HABIT {
        found.extend(labels.iter().map(|it| extent(&it[1..])));
    }
    let rules = if survey.has_bare(",.-") { rules } else { &[] }.iter();
    let alternatives = Vec::from_iter(rules.flat_map(Rule::alternatives));
    let notes = Vec::from_iter(alternatives.iter().filter_map(|it| annotation(it, survey)));
    let is_common = 3 * notes.len() > 2 * alternatives.len() || notes.has_only(|it| it.len() == 2);
    if notes.len() >= LEAST_OF_A_HABIT && is_common && notes.has(|it| it.len() != 3) {
        found.extend(notes.into_iter().map(extent));
    }
    found.stable_sort_by_key(|it| it.start);
    found
}

pub fn drop(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    let spans = find(rules, survey);
    if reader.is(Setting::Actions, Value::Terminal) {
        for &span in &spans {
            reader.offer(6.0, Setting::Actions, Value::Dropped, span);
        }
        return;
    }
    let before = |at: u32| spans[..spans.partition_point(|it| it.start <= at)].last();
    for Rule { body, .. } in rules {
        body.retain(|it| before(it.span.start).is_none_or(|action| action.end <= it.span.start));
        // Actions tell `E1` from `E` in `E -> E1 + T`; the grammar does not.
        let is_unknown = |it: &&mut Token| it.is_name() && !survey.defines(&it.text);
        for token in body.iter_mut().filter(is_unknown) {
            let stem = survey.unnumbered(&token.text);
            let stem = stem.filter(|_| token.text.ends_with(char::is_numeric));
            token.text = stem.unwrap_or(&token.text).to_owned().into();
        }
    }
    reader.set_aside.extend(spans);
}

fn annotation<'a>(row: &'a [Token], survey: &Survey) -> Option<&'a [Token<'a>]> {
    let is_label = |it: &Token| it.text.len() > 2 && survey.is_unknown(it);
    let is_fraction = |it: &[Token]| it[0].is_number() && it[1].is(".") && it[2].is_number();
    let length = match row {
        [_, .., arrow, label] if arrow.is("->") && is_label(label) => 2,
        [.., open, _, _, _, close] if close.closes(open) && is_fraction(&row[row.len() - 4..]) => 5,
        [members @ .., close] if close.is("}") => {
            let members = &members[members.iter().rposition(|it| it.is("{"))? + 1..];
            let fits = |it: &[Token]| !survey.is_head(&it[0]) && it[1..].has_only(|it| it.is(","));
            let is_set = members.len() % 2 == 1 && members.chunks(2).all(fits);
            is_set.then_some(members.len() + 2)?
        }
        _ => return None,
    };
    Some(&row[row.len() - length..])
}

/// `NAME(alias)`, where the language's own brackets are quoted.
fn is_labelled(row: &[Token], survey: &Survey) -> bool {
    let is_label = survey.is_unknown(&row[2]) && !row[2].is_capital();
    row[0].is_name() && row[1].is("(") && row[1].glued && is_label && row[3].is(")")
}

/// `#name`, standing apart.
fn is_prefixed(rest: &[Token], mark: &str, survey: &Survey) -> bool {
    matches!(rest, [prefix, name, ..] if prefix.is(mark) && !prefix.glued && name.glued
        && name.text.len() > 1 && survey.is_unknown(name))
}

/// Once it `is_scheme`, any `a.b` in braces shows an action, whatever `a` is.
fn actions(body: &[Token], survey: &Survey, prefixes: &[&str], is_scheme: bool) -> Vec<Span> {
    let mut closers = vec![None; body.len()];
    for (open, close, _) in rule::pairs(body).unwrap_or_default() {
        closers[open] = Some(close);
    }
    let (mut actions, mut at) = (Vec::new(), 0);
    while let rest @ [first, ..] = &body[at..] {
        let end = if first.is("{") {
            let selects = |it: &[Token]| is_scheme && it.windows(3).any(is_selection);
            let inside = |close: usize| &body[at + 1..close.min(at + 1 + MOST_TOKENS)];
            closers[at].filter(|&it| is_code(inside(it), survey) || selects(inside(it)))
        } else if is_prefixed(rest, "#", survey) && !is_among(&rest[1].text, PREPROCESSOR)
            || prefixes.has(|it| is_prefixed(rest, it, survey))
        {
            let arguments = rest.get(2).filter(|it| it.is("(") && it.glued);
            arguments.and_then(|_| closers[at + 2]).or(Some(at + 1))
        } else {
            let is_equation =
                is_attribute(rest, survey) && rest.get(3).is_some_and(Token::is_arrow);
            let length = || rest.iter().take_while(|it| !it.is_bar()).count();
            (is_equation && at > 0 && !first.glued).then(|| at + length() - 1)
        };
        actions.extend(end.map(|end| extent(&body[at..=end])));
        at = end.unwrap_or(at) + 1;
    }
    actions
}

/// `E1.val`.
fn is_attribute(rest: &[Token], survey: &Survey) -> bool {
    let is_symbol = |it: &Token| survey.defines(&it.text) || Spelling::for_name(&it.text).is_some();
    is_selection(rest) && !is_symbol(&rest[2]) && survey.unnumbered(&rest[0].text).is_some()
}

fn is_selection(rest: &[Token]) -> bool {
    matches!(rest, [whole, dot, part, ..]
        if dot.is(".") && whole.is_name() && dot.glued && part.glued && part.is_word())
}

fn is_code(inside: &[Token], survey: &Survey) -> bool {
    let is_call = matches!(inside, [name, open, ..]
        if open.is("(") && open.glued && is_among(&name.text, PROCEDURES) && survey.is_unknown(name));
    let is_number = |it: &Token| it.glued && (it.is("$") || it.is_number());
    let is_value = |rest: &[Token]| matches!(rest, [sign, it, ..] if sign.is("$") && is_number(it));
    let rests = (0..inside.len()).map(|at| &inside[at..]);
    let mut own = rests.take_while(|it| !it[0].is("{"));
    is_call || own.any(|it| is_attribute(it, survey) || is_value(it))
}
