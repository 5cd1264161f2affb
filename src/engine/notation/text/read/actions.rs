//! What stands in the rules and is no symbol: `{ E.val = T.val }`, `#push`, `@jump`, and after most
//! alternatives their lookaheads, `{ NUM, ID }`, probabilities, `[0.4]`, or labels, `-> name`.

use itertools::Itertools;

use crate::engine::grammar::{Span, Spelling};
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{self, Rule, Survey, extent, is_among};
use crate::engine::notation::token::{Kind, Token};

const PROCEDURES: &str = "print printf println puts write writeln output emit gen push pop addtype";
pub const PREPROCESSOR: &str = "include define undef if ifdef ifndef elif else endif pragma import";
/// Fewer of a kind are as likely part of the language.
const LEAST_OF_A_HABIT: usize = 3;
/// Code shows itself early, and braces may nest deep.
const MOST_TOKENS: usize = 24;

/// What each is, and where, in the order of the text.
pub fn find(rules: &[Rule], survey: &Survey) -> Vec<(&'static str, Span)> {
    let mut found = Vec::new();
    if survey.has_bare(".#@$") || survey.has_bare("{") && survey.has_bare("(") {
        let marked = rules
            .iter()
            .flat_map(|it| it.body.windows(2))
            .filter(|it| is_prefixed(it, "@", survey));
        let has_at_names = marked.unique_by(|it| &it[1].text).count() >= LEAST_OF_A_HABIT;
        let all = |is_scheme| {
            Vec::from_iter(
                rules
                    .iter()
                    .flat_map(|it| actions(&it.body, survey, has_at_names, is_scheme)),
            )
        };
        found.extend(
            all(!all(false).is_empty())
                .into_iter()
                .map(|it| ("actions", it)),
        );
    }
    let alternatives = rules
        .iter()
        .filter(|_| survey.has_bare(",.-"))
        .flat_map(Rule::alternatives);
    let notes = Vec::from_iter(alternatives.clone().filter_map(|it| annotation(it, survey)));
    let has_list = notes.iter().any(|it| it.1.len() != 3);
    let is_habit = notes.len() >= LEAST_OF_A_HABIT
        && has_list
        && (3 * notes.len() > 2 * alternatives.count() || notes.iter().all(|it| it.1.len() == 2));
    found.extend(
        notes
            .into_iter()
            .filter(|_| is_habit)
            .map(|it| (it.0, extent(it.1))),
    );
    found.sort_by_key(|it| it.1.start);
    found
}

pub fn drop(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    if reader.is(Setting::Actions, Value::Terminal) {
        return;
    }
    let spans = Vec::from_iter(find(rules, survey).into_iter().map(|it| it.1));
    for rule in rules {
        rule.body.retain(|token| {
            let before = spans[..spans.partition_point(|it| it.start <= token.span.start)].last();
            before.is_none_or(|it| it.end <= token.span.start)
        });
        // Actions tell `E1` from `E` in `E -> E1 + T`; the grammar does not.
        for token in rule.body.iter_mut().filter(|it| {
            it.is_name()
                && it.text.ends_with(|c: char| c.is_ascii_digit())
                && !survey.defines(&it.text)
        }) {
            token.text = survey
                .unnumbered(&token.text)
                .unwrap_or(&token.text)
                .to_owned()
                .into();
        }
    }
    reader.set_aside.extend(spans);
}

fn annotation<'a, 't>(
    alternative: &'a [Token<'t>],
    survey: &Survey,
) -> Option<(&'static str, &'a [Token<'t>])> {
    let (what, length) = match alternative {
        [_, .., arrow, label]
            if arrow.is("->")
                && label.kind == Kind::Word
                && label.text.len() > 2
                && !survey.is_head(label) =>
        {
            ("labels", 2)
        }
        [.., open, whole, point, part, close]
            if whole.is_number() && point.is(".") && part.is_number() && close.closes(open) =>
        {
            ("probabilities", 5)
        }
        [members @ .., close] if close.is("}") => {
            let members = &members[members.iter().rposition(|it| it.is("{"))? + 1..];
            let fits =
                |it: &[Token]| !survey.is_head(&it[0]) && it.get(1).is_none_or(|it| it.is(","));
            (members.len() % 2 == 1 && members.chunks(2).all(fits))
                .then_some(("lookaheads", members.len() + 2))?
        }
        _ => return None,
    };
    Some((what, &alternative[alternative.len() - length..]))
}

/// `#name`, standing apart.
fn is_prefixed(rest: &[Token], mark: &str, survey: &Survey) -> bool {
    matches!(rest, [prefix, name, ..] if prefix.is(mark) && !prefix.glued && name.glued && name.kind == Kind::Word
        && name.text.len() > 1 && !survey.defines(&name.text) && !is_among(&name.text, PREPROCESSOR))
}

/// Once it `is_scheme`, any `a.b` in braces shows an action, whatever `a` is.
fn actions(body: &[Token], survey: &Survey, has_at_names: bool, is_scheme: bool) -> Vec<Span> {
    let mut closers = vec![None; body.len()];
    for pair in rule::pairs(body).unwrap_or_default() {
        closers[pair.open] = Some(pair.close);
    }
    let (mut actions, mut at) = (Vec::new(), 0);
    while let rest @ [first, ..] = &body[at..] {
        let end = if first.is("{") {
            let is_action = |inside: &[Token]| {
                is_code(inside, survey)
                    || is_scheme && inside.windows(3).take(MOST_TOKENS).any(is_selection)
            };
            closers[at].filter(|&close| is_action(&body[at + 1..close]))
        } else if is_prefixed(rest, "#", survey) || has_at_names && is_prefixed(rest, "@", survey) {
            let arguments = rest.get(2).filter(|it| it.is("(") && it.glued);
            arguments.and_then(|_| closers[at + 2]).or(Some(at + 1))
        } else {
            let is_equation = at > 0
                && !first.glued
                && is_attribute(rest, survey)
                && rest.get(3).is_some_and(|it| it.kind == Kind::Arrow);
            is_equation.then(|| at + rest.iter().take_while(|it| !it.is_bar()).count() - 1)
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
    matches!(rest, [whole, dot, part, ..] if dot.is(".") && whole.is_name() && dot.glued && part.glued && part.kind == Kind::Word)
}

fn is_code(inside: &[Token], survey: &Survey) -> bool {
    let is_call = matches!(inside, [name, open, ..] if open.is("(") && open.glued && is_among(&name.text, PROCEDURES) && !survey.defines(&name.text));
    let is_value = |rest: &[Token]| matches!(rest, [dollar, it, ..] if dollar.is("$") && it.glued && (it.is("$") || it.is_number()));
    let own = inside.iter().take(MOST_TOKENS).take_while(|it| !it.is("{"));
    is_call
        || (0..own.count()).any(|at| is_attribute(&inside[at..], survey) || is_value(&inside[at..]))
}
