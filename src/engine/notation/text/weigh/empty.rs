//! The mark for ε. One that only ever stands alone, where ε would, most likely is ε.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Bits, Kind, Reader, Row, Rule, Setting, Survey, Token, Value, when};
use crate::engine::grammar::{EPSILON, Spelling};
use crate::engine::notation::chars;
use crate::engine::notation::text::read::empty::{Likeness, as_mark, likeness};
use crate::engine::notation::text::rule::is_among;

/// What it costs to have a mark of one's own for ε. Less odd ones than the least are not offered.
const HABIT: Bits = 3.0;
const LEAST: Bits = 1.25;

pub fn empty(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let is_bare = |it: &Token| matches!(it.kind, Kind::Word | Kind::Angled | Kind::Punct);
    let is_terminal = |it: &Token| it.is_quoted() || is_bare(it) && !survey.defines(&it.text);
    let (mut lone, mut accompanied) = (IndexMap::<_, Vec<_>>::new(), FxHashSet::default());
    let mut has_empty = false;
    for rule in rules {
        let head = &rule.head.text;
        let is_end = |it: &Token| it.is("$") && rules[0].is_named(&rule.head);
        for alternative in rule.alternatives() {
            has_empty |= alternative.has_only(|it| it.kind == Kind::Empty);
            match alternative {
                [it] if is_terminal(it) => lone.entry(key(it)).or_default().push((it, head)),
                [rest @ .., end] if is_end(end) => accompanied.extend(rest.iter().map(key)),
                body => accompanied.extend(body.iter().map(key)),
            }
        }
    }
    // After `d`, `e` is just the next letter.
    let has_d = accompanied.contains(&("d", false)) || lone.contains_key(&("d", false));
    // A terminal `e` would be quoted like the keywords, or have other letters beside it.
    let is_letter = |it: &str| it != "e" && it.len() == 1 && it.starts_with(char::is_lowercase);
    let mut all = accompanied.iter().chain(lone.keys());
    let has_letters = all.any(|it| is_letter(it.0) && !survey.defines(it.0));
    let is_e_odd = survey.quoted_words > 2 || !has_letters;
    lone.retain(|it, _| !(accompanied.contains(it) || has_d && it.0 == "e"));

    let by_head = std::cell::LazyCell::new(|| rules.iter().into_group_map_by(|it| &it.head.text));
    let marks = reader.dialect.marks(Setting::Empty).to_vec();
    // Where the notation is declared, only a rival that wins is mentioned.
    let least = LEAST.max(when(reader.is_declared(Setting::Empty), HABIT));
    for uses in lone.values() {
        let (token, mark) = (uses[0].0, as_mark(std::slice::from_ref(uses[0].0)));
        let Some(mut bits) = by_spelling(token, uses.len(), is_e_odd) else {
            continue;
        };
        let heads = uses.iter().map(|it| it.1).unique().take(20);
        let places = Vec::from_iter(heads.map(|it| by_place(token, &by_head[it], survey)));
        bits += places.iter().map(|it| it.max(0.0)).sum::<Bits>()
            + places.into_iter().fold(0.0, Bits::min);
        // An author who can write ε has no need of a stand-in.
        if has_empty {
            let is_usual = token.is_any(&["$", "#"]) || likeness(&mark) == Likeness::Word;
            bits = bits.min(if is_usual { HABIT - 1.0 } else { 0.0 });
        }
        if marks.contains(&mark) {
            reader.weigh(HABIT);
        } else if bits > least {
            let others = marks.iter().filter(|it| *it != EPSILON);
            let all = others.chain([&mark]).join(" ");
            reader.offer(bits, Setting::Empty, Value::marks(&all), token.span);
        }
    }
}

fn key<'a>(token: &'a Token) -> (&'a str, bool) {
    (&token.text, token.is_quoted())
}

/// How odd it is as a terminal that stands alone so many times. `None` if it can be no ε.
fn by_spelling(mark: &Token, count: usize, is_e_odd: bool) -> Option<Bits> {
    let (text, is_repeated) = (&*mark.text, count > 1);
    let is_value = text.len() == 1 && mark.is_word()
        || Spelling::for_name(text).is_some()
        || !text.contains(char::is_lowercase) && mark.is_word();
    let is_spelled = chars::is_epsilon(text) || is_among(text, "λ lambda empty") || text == " ";
    let may_be = !is_value && text != ";" && !mark.is_closer();
    let bits = match likeness(text) {
        _ if mark.is_quoted() && is_spelled => is_repeated.then_some(1.0)?,
        _ if mark.is_quoted() => (is_repeated && text == "e").then_some(-1.0)?,
        Likeness::Word => 6.0,
        Likeness::Sign | Likeness::Null => 2.5 + when(mark.is_mark() || is_repeated, 0.75),
        Likeness::Remote if text == "e" => 1.0 + when(is_e_odd, 3.0),
        Likeness::Remote => when(text == "_", 1.0),
        Likeness::None if text == "0" => is_repeated.then_some(0.5)?,
        Likeness::None => (is_repeated && may_be).then_some(-3.0)?,
    };
    let habit = 0.75 * (count - 1).min(6) as Bits;
    Some(bits + if bits < 0.0 { 0.5 } else { habit })
}

/// How much the other alternatives of its nonterminal call for an ε.
fn by_place(mark: &Token, rules: &[&Rule], survey: &Survey) -> Bits {
    let (rule, all) = (rules[0], rules.iter().flat_map(|it| it.alternatives()));
    let others = Vec::from_iter(all.filter(|it| !matches!(it, [it] if key(it) == key(mark))));
    let is_primed = rule.head.text.ends_with('\'');
    // It is all that ends a recursion, as in `E' -> + T E'`.
    let is_base = others.has_only(|it| it.has(|it| rule.is_named(it)));
    let is_tail = |it: &&[Token]| match it {
        [first, .., last] => rule.is_named(last) && (is_primed || !first.is_name()),
        _ => false,
    };
    // Languages such as `a S a` and `0 S 1` have a mark at their centre.
    let is_pair = |a: &Token, b: &Token| a.text == b.text || a.is_number();
    let is_mirrored = |it: &&[Token]| matches!(it, [a, b, c] if rule.is_named(b) && is_pair(a, c));
    let is_alike = |it: &Token| !survey.is_head(it) && it.is_mark() == mark.is_mark();
    match others.count(|it| matches!(it, [it] if is_alike(it))) {
        _ if others.is_empty() => -3.0,
        _ if others.has_only(is_mirrored) => -1.0,
        0 if is_base && others.has(is_tail) => 3.0 + when(is_primed, 1.0),
        0 if is_base => 1.0,
        0 => when(likeness(&mark.text) == Likeness::Null, 0.75),
        1 if others.has(|it| it.has(|it| rule.is_named(it))) => -0.75,
        _ => -2.25,
    }
}
