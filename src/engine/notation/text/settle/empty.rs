//! The mark for ε. One that only ever stands alone, where ε would, most likely is ε.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::grammar::Spelling;
use crate::engine::notation::chars;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::report::shown;
use crate::engine::notation::text::read::empty::{Likeness, as_mark, is_word_for_empty, likeness};
use crate::engine::notation::text::reader::{Guess, Reader, code, guess, hint};
use crate::engine::notation::text::rule::{Row, Rule, Survey, is_among};
use crate::engine::notation::token::{Kind, Token};
use crate::engine::sort::StableSort;

/// The alternatives of one nonterminal, counted.
#[derive(Clone, Copy, Default)]
struct Counts {
    alternatives: usize,
    /// Those that are one terminal, and those of them that are punctuation.
    atoms: usize,
    operators: usize,
    /// Those that use the head.
    recursive: usize,
    /// Those of them that start with a terminal and end with the head, as in `E' -> + T E'`.
    tails: usize,
    /// Those of them that are `a S a` or `0 S 1`, as in languages with a mark at their centre.
    mirrored: usize,
    is_primed: bool,
}

impl Counts {
    fn add(&mut self, rule: &Rule, alternative: &[Token], survey: &Survey) {
        self.is_primed = rule.head.text.ends_with('\'');
        self.alternatives += 1;
        self.recursive += usize::from(alternative.has(|it| rule.is_named(it)));
        match alternative {
            [only] if !survey.is_head(only) => {
                self.atoms += 1;
                self.operators += usize::from(!only.text.contains(char::is_alphanumeric));
            }
            [left, middle, right] if rule.is_named(middle) => {
                self.mirrored += usize::from(left.text == right.text || left.is_number());
            }
            [first, .., last] if rule.is_named(last) => {
                self.tails += usize::from(self.is_primed || !first.is_name());
            }
            _ => {}
        }
    }
}

pub fn empty(rules: &[Rule], survey: &Survey, reader: &mut Reader) -> Option<Guess> {
    let is_bare = |it: &Token| matches!(it.kind, Kind::Word | Kind::Angled | Kind::Punct);
    let is_terminal = |it: &Token| it.is_quoted() || is_bare(it) && !survey.defines(&it.text);
    let mut counts: FxHashMap<&str, Counts> = FxHashMap::default();
    let (mut lone, mut accompanied, mut has_empty) = (Vec::new(), FxHashSet::default(), false);
    for rule in rules {
        let own = counts.entry(&rule.head.text).or_default();
        for alternative in rule.alternatives() {
            own.add(rule, alternative, survey);
            has_empty |= alternative.has_only(|it| it.kind == Kind::Empty);
            let may_end_input = rules[0].is_named(&rule.head);
            match alternative {
                [only] => lone.extend(is_terminal(only).then_some((only, &*rule.head.text))),
                [body @ .., end] if end.is("$") && may_end_input => {
                    accompanied.extend(body.iter().map(key));
                }
                body => accompanied.extend(body.iter().map(key)),
            }
        }
    }
    lone.retain(|it| !accompanied.contains(&key(it.0)));
    lone.stable_sort_by_key(|it| key(it.0));
    // After `d`, `e` is just the next letter.
    let has_d = accompanied.contains(&("d", false)) || lone.has(|it| it.0.text == "d");
    lone.retain(|it| !has_d || it.0.text != "e");

    let mut empties = Vec::new();
    for uses in lone.chunk_by(|a, b| key(a.0) == key(b.0)) {
        let (mark, text) = (uses[0].0, &as_mark(std::slice::from_ref(uses[0].0)));
        let own = Vec::from_iter(uses.iter().map(|it| counts[it.1]));
        let (is_empty, is_doubtful) = judge(mark, &own);
        // An author who quotes keywords would have quoted a terminal `e`.
        let is_empty = is_empty || text == "e" && mark.is_word() && survey.quoted_words > 2;
        // An author who can write ε has no need of a stand-in.
        let is_word = || is_word_for_empty(text) && reader.notation.is_none();
        if is_empty && !has_empty {
            empties.push((text.clone(), mark.span));
        } else if (is_empty || is_doubtful) && (!has_empty || mark.is_any(&["$", "#"]) || is_word())
        {
            let message = format!("{} is read as a terminal", shown(text));
            let (setting, other) = (Setting::Empty, &Value::marks(text));
            let (code, hint) = (code(setting, other), hint(setting, other));
            reader.doubt(code, mark.span, &message, &hint);
        }
    }
    let marks = Value::marks(&empties.iter().map(|it| &it.0).join(" "));
    let names = empties.iter().map(|it| shown(&it.0)).join(" or ");
    let message = format!("{names} only ever stands alone, so it is read as the empty string");
    Some(guess(marks, empties.first()?.1).doubted(&message))
}

fn key<'a>(token: &'a Token) -> (&'a str, bool) {
    (&token.text, token.is_quoted())
}

/// Whether it is ε; and, if not, whether it might be.
fn judge(mark: &Token, places: &[Counts]) -> (bool, bool) {
    // The lone symbol is all that ends the recursion.
    let is_base = |it: &Counts| it.recursive > 0 && it.recursive + 1 == it.alternatives;
    let (text, bases) = (&*mark.text, places.count(is_base));
    let tails = places.count(|it| is_base(it) && it.tails > 0);
    let (is_repeated, lists) = (places.len() > 1, places.count(|it| it.recursive > 0));
    if mark.is_quoted() || text == "0" {
        let is_spelled = lists > 1
            && (chars::is_epsilon(text) || is_among(text, "λ lambda empty") || text == " ");
        let is_doubtful = is_spelled || lists > 1 && is_among(text, "0 e");
        return (is_spelled && bases > 1, is_doubtful);
    }
    match likeness(text) {
        Likeness::Word => (true, true),
        Likeness::Sign => {
            let is_centre = !is_repeated && lists > 0 && places[0].mirrored == places[0].recursive;
            let is_option = |it: &Counts| it.alternatives > 1 && it.atoms <= 3;
            let fits = places.has(|it| is_option(it) && it.operators == 1);
            let is_usual = mark.is_any(&["$", "#"]) && places.has(is_option);
            let is_empty = fits && !is_centre || is_usual && is_repeated;
            (is_empty, fits || is_usual)
        }
        Likeness::Null => {
            let fits = places.has(|it| it.alternatives > 1 && it.atoms == 1);
            (fits || is_repeated && places.has(|it| it.atoms == 2), fits)
        }
        Likeness::Remote => {
            let is_primed_tail = tails > 0 && places.has(|it| it.is_primed);
            let is_letter = is_among(text, "e") && is_repeated && bases > 0;
            let is_empty = is_primed_tail || bases > 1 || is_letter;
            (is_empty, text == "e" && lists > 0)
        }
        Likeness::None => {
            let is_value = text.len() == 1 && mark.is_word() || Spelling::for_name(text).is_some();
            let is_end = text == ";" || mark.is_closer();
            (tails > 1 && !is_value && !is_end, false)
        }
    }
}
