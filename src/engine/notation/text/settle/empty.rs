//! The mark for ε. One that only ever stands alone, where ε would, most likely is ε.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::grammar::Spelling;
use crate::engine::notation::chars;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::report::shown;
use crate::engine::notation::text::read::empty::{Likeness, likeness};
use crate::engine::notation::text::reader::{Guess, Reader, hint};
use crate::engine::notation::text::rule::{Rule, Survey, is_among};
use crate::engine::notation::token::{Kind, Token};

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
        self.recursive += usize::from(alternative.iter().any(|it| rule.is_named(it)));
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

    /// The lone symbol is all that ends the recursion.
    fn has_one_base(&self) -> bool {
        self.recursive > 0 && self.recursive + 1 == self.alternatives
    }
}

pub fn empty(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let is_terminal = |it: &Token| {
        it.kind == Kind::Quoted
            || matches!(it.kind, Kind::Word | Kind::Angled | Kind::Punct)
                && !survey.defines(&it.text)
    };
    let mut counts: FxHashMap<&str, Counts> = FxHashMap::default();
    let (mut lone, mut accompanied, mut has_empty) = (Vec::new(), FxHashSet::default(), false);
    for rule in rules {
        let own = counts.entry(&rule.head.text).or_default();
        for mut alternative in rule.alternatives() {
            own.add(rule, alternative, survey);
            has_empty |= alternative.iter().all(|it| it.kind == Kind::Empty);
            match alternative {
                [only] => lone.extend(is_terminal(only).then_some((only, &*rule.head.text))),
                [body @ .., end] if end.is("$") && rules[0].is_named(&rule.head) => {
                    alternative = body;
                }
                _ => {}
            }
            accompanied.extend(
                alternative
                    .iter()
                    .filter(|_| alternative.len() > 1)
                    .map(key),
            );
        }
    }
    lone.retain(|it| !accompanied.contains(&key(it.0)));
    lone.sort_by_key(|it| key(it.0));
    // After `d`, `e` is just the next letter.
    let has_d = accompanied.contains(&("d", false)) || lone.iter().any(|it| it.0.text == "d");

    let mut empties = Vec::new();
    for uses in lone.chunk_by(|a, b| key(a.0) == key(b.0)) {
        let (mark, own) = (
            uses[0].0,
            Vec::from_iter(uses.iter().map(|it| counts[it.1])),
        );
        let (is_empty, is_doubtful) = judge(mark, &own);
        // An author who can write ε has no need of a stand-in.
        let is_customary = || {
            mark.is_any(&["$", "#"])
                || likeness(&mark.text) == Likeness::Word && reader.notation.is_none()
        };
        if mark.text == "e" && has_d || reader.dialect.is_chosen(Setting::Empty) {
            continue;
        } else if is_empty && !has_empty {
            empties.push(mark);
        } else if (is_empty || is_doubtful) && (!has_empty || is_customary()) {
            let message = format!("{} is read as a terminal", shown(&mark.text));
            let hint = hint(Setting::Empty, &Value::marks(&mark.text));
            reader.report.warn(code(mark), mark.span, message, &hint);
        }
    }
    let guess = empties.first().map(|first| {
        let marks = empties.iter().map(|it| &it.text).join(" ");
        let message = format!(
            "{} only ever stands alone, so it is read as the empty string",
            empties.iter().map(|it| shown(&it.text)).join(" or ")
        );
        Guess::new(Value::marks(&marks), first.span).stated(
            false,
            code(first),
            &message,
            Value::marks("ε"),
        )
    });
    reader.settle(Setting::Empty, guess);
}

fn key<'a>(token: &'a Token) -> (&'a str, bool) {
    (&token.text, token.kind == Kind::Quoted)
}

fn code(mark: &Token) -> &'static str {
    if mark.is("$") {
        "end-marker"
    } else {
        "empty-or-terminal"
    }
}

/// Whether it is ε; and, if not, whether it might be.
fn judge(mark: &Token, places: &[Counts]) -> (bool, bool) {
    let any = |holds: fn(&Counts) -> bool| places.iter().any(holds);
    let bases = places.iter().filter(|it| it.has_one_base());
    let (tails, bases) = (
        bases.clone().filter(|it| it.tails > 0).count(),
        bases.count(),
    );
    let is_repeated = places.len() > 1;
    if mark.kind == Kind::Quoted || mark.text == "0" {
        let is_spelled = chars::is_epsilon(&mark.text) || is_among(&mark.text, "λ lambda empty");
        let ends_lists = places.iter().filter(|it| it.recursive > 0).count() > 1;
        return (
            is_spelled && bases > 1,
            ends_lists && (is_spelled || is_among(&mark.text, "0 e")),
        );
    }
    match likeness(&mark.text) {
        Likeness::Word => (true, true),
        Likeness::Sign => {
            let is_centre =
                !is_repeated && any(|it| it.recursive > 0 && it.mirrored == it.recursive);
            let fits = any(|it| it.alternatives > 1 && it.atoms <= 3 && it.operators == 1);
            let is_usual =
                mark.is_any(&["$", "#"]) && any(|it| it.alternatives > 1 && it.atoms <= 3);
            (
                fits && !is_centre || is_usual && is_repeated,
                fits || is_usual,
            )
        }
        Likeness::Null => {
            let fits = any(|it| it.alternatives > 1 && it.atoms == 1);
            (fits || is_repeated && any(|it| it.atoms == 2), fits)
        }
        Likeness::Remote => {
            let is_letter = mark.text.eq_ignore_ascii_case("e");
            let is_empty = tails > 0 && any(|it| it.is_primed)
                || bases > 1
                || is_letter && is_repeated && bases > 0;
            (is_empty, mark.text == "e" && any(|it| it.recursive > 0))
        }
        Likeness::None => {
            let is_value = mark.text.len() == 1 && mark.kind == Kind::Word
                || Spelling::for_name(&mark.text).is_some();
            (
                tails > 1 && !is_value && mark.text != ";" && !mark.is_closer(),
                false,
            )
        }
    }
}
