//! What stands in for ε where that is hard to type. A mark is judged by how the grammar uses it:
//! one that only ever stands alone, where ε would, is most likely ε.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rule::{Names, Rule};
use crate::engine::grammar::Spelling;
use crate::engine::notation::Notation;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};

/// "Empty" and "epsilon" in the languages of coursework, in lower case.
const WORDS: &str = "empty nothing emptystring empty_string empty-string lambda lamda epsilon \
    epsilion epsylon epslon epsi epsln ep épsilon vacio vacío vacia vacía cadena-vacia vazio vazia \
    vide mot-vide vuoto vuota leeg leeres-wort pusty puste prazdny prázdné prazno üres boş bos vid \
    kosong hampa rỗng tyhjä tom tomt κενό пусто пустая пусто-й порожньо эпсилон 空 空串 空字 空字符 \
    空字符串 空集 空列 공백 빈 تهی فارغ ξ ℰ ∅ ø ϕ φ £";
const SIGNS: &str = "$ # @ ~ ^ & `";
/// Also the keywords of many languages.
const NULLS: &str = "null nulo nul leer nada";
const REMOTE: &str = "e nil none _ ! % ? - .";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Likeness {
    Word,
    Sign,
    Null,
    Remote,
    None,
}

enum Verdict {
    Empty,
    DoubtfulTerminal,
    Terminal,
}

pub fn is_word_for_empty(word: &str) -> bool {
    likeness(word) == Likeness::Word
}

/// Such a word is not cut into letters.
pub fn may_be_empty(word: &str) -> bool {
    word.chars().count() > 2 && likeness(word) != Likeness::None
        || !word.is_ascii() && is_word_for_empty(word)
}

fn likeness(text: &str) -> Likeness {
    let text = text.to_lowercase();
    let lists = [
        (WORDS, Likeness::Word),
        (SIGNS, Likeness::Sign),
        (NULLS, Likeness::Null),
        (REMOTE, Likeness::Remote),
    ];
    let mut found = lists
        .into_iter()
        .filter(|it| it.0.split(' ').any(|word| word == text));
    found.next().map_or(Likeness::None, |it| it.1)
}

/// A rule that has lone symbols among its alternatives.
#[derive(Clone, Copy, Default)]
struct RuleSummary {
    alternatives: usize,
    /// Alternatives that are one terminal.
    atoms: usize,
    /// Those of them that are punctuation.
    operators: usize,
    /// Alternatives that use the head.
    recursive: usize,
    /// Those of them that start with a terminal and end with the head, as in `E' -> + T E'`.
    tails: usize,
    /// Those of them that are `a S a` or `0 S 1`, as in languages with a mark at their centre.
    mirrored: usize,
    is_primed: bool,
}

pub fn settle(rules: &mut [Rule], names: &Names, declared: Option<Notation>, report: &mut Report) {
    let is_terminal = |it: &Token| {
        matches!(it.kind, Kind::Word | Kind::Angled | Kind::Punct) && !names.defines(&it.text)
    };
    let mut places: FxHashMap<&str, RuleSummary> = FxHashMap::default();
    let (mut lone, mut accompanied) = (Vec::new(), FxHashSet::default());
    let mut has_empty = false;
    for rule in rules.iter() {
        let place = places.entry(&rule.head.text).or_default();
        for alternative in rule.alternatives() {
            place.add(&rule.head, alternative, names);
            has_empty |= alternative.iter().all(|it| it.kind == Kind::Empty);
            let ends_input = rule.head.text == rules[0].head.text;
            match alternative {
                [only] => lone.extend(is_terminal(only).then_some((only, &*rule.head.text))),
                [body @ .., end] if ends_input && end.is("$") => {
                    accompanied.extend(body.iter().map(|it| &*it.text));
                }
                body => accompanied.extend(
                    body.iter()
                        .filter(|it| it.kind != Kind::Quoted)
                        .map(|it| &*it.text),
                ),
            }
        }
    }
    lone.retain(|(it, _)| !accompanied.contains(&*it.text));
    lone.sort_by(|a, b| a.0.text.cmp(&b.0.text));
    // After `d`, `e` is just the next letter.
    let has_d = accompanied.contains("d") || lone.iter().any(|it| it.0.text == "d");

    let mut empties = Vec::new();
    for uses in lone.chunk_by(|a, b| a.0.text == b.0.text) {
        let mark = uses[0].0;
        let own: Vec<_> = uses.iter().map(|(_, head)| places[head]).collect();
        let name = shown(&mark.text);
        let code = if mark.is("$") {
            "end-marker"
        } else {
            "empty-or-terminal"
        };
        match judge(mark, &own, has_empty, declared) {
            _ if mark.text == "e" && has_d => {}
            Verdict::Empty => {
                let message =
                    format!("{name} only ever stands alone, so it is read as the empty string");
                let hint = "write ε to say so, or quote it for a terminal";
                report.warn(code, mark.span, message, hint);
                empties.push(mark.text.to_string());
            }
            Verdict::DoubtfulTerminal => {
                let message = format!("{name} is read as a terminal");
                let hint = "quote it to say so; for nothing, write ε";
                report.warn(code, mark.span, message, hint);
            }
            Verdict::Terminal => {}
        }
    }

    let empties: FxHashSet<_> = empties.into_iter().collect();
    for alternative in rules
        .iter_mut()
        .flat_map(|it| it.body.split_mut(Token::is_bar))
    {
        if let [only] = alternative
            && is_terminal(only)
            && empties.contains(&*only.text)
        {
            only.kind = Kind::Empty;
        }
    }
}

impl RuleSummary {
    fn add(&mut self, head: &Token, alternative: &[Token], names: &Names) {
        let is_head = |it: &Token| it.is_name() && it.text == head.text;
        self.is_primed = head.text.ends_with('\'');
        self.alternatives += 1;
        self.recursive += usize::from(alternative.iter().any(is_head));
        match alternative {
            [only] if !names.is_head(only) => {
                self.atoms += 1;
                self.operators += usize::from(!only.text.contains(char::is_alphanumeric));
            }
            [left, middle, right] if is_head(middle) => {
                self.mirrored += usize::from(left.text == right.text || left.is_number());
            }
            [first, .., last] if is_head(last) => {
                self.tails += usize::from(self.is_primed || !first.is_name());
            }
            _ => {}
        }
    }

    /// The lone symbol is all that ends the recursion.
    fn is_only_base(self) -> bool {
        self.recursive > 0 && self.recursive + 1 == self.alternatives
    }
}

fn judge(
    mark: &Token,
    places: &[RuleSummary],
    has_empty: bool,
    declared: Option<Notation>,
) -> Verdict {
    let any = |holds: fn(&RuleSummary) -> bool| places.iter().any(holds);
    let tails = places.iter().filter(|it| it.is_only_base() && it.tails > 0);
    let (tails, is_repeated) = (tails.count(), places.len() > 1);
    let likeness = likeness(&mark.text);

    let (is_empty, is_doubtful) = match likeness {
        Likeness::Word => (true, true),
        Likeness::Sign => {
            let is_centre =
                !is_repeated && any(|it| it.recursive > 0 && it.mirrored == it.recursive);
            let fits = any(|it| it.alternatives > 1 && it.atoms <= 3 && it.operators == 1);
            let is_customary = mark.is_any(&["$", "#"]);
            let is_option = any(|it| it.alternatives > 1 && it.atoms <= 3);
            (
                fits && !is_centre || is_customary && is_repeated && is_option,
                fits || is_customary && is_option,
            )
        }
        Likeness::Null => {
            let fits = any(|it| it.alternatives > 1 && it.atoms == 1);
            (fits || is_repeated && any(|it| it.atoms == 2), fits)
        }
        Likeness::Remote => {
            let bases = places.iter().filter(|it| it.is_only_base()).count();
            let is_letter = mark.text.eq_ignore_ascii_case("e");
            let is_primed_tail = tails > 0 && any(|it| it.is_primed);
            let is_empty = is_primed_tail || bases > 1 || is_letter && is_repeated && bases > 0;
            (is_empty, mark.text == "e" && any(|it| it.recursive > 0))
        }
        Likeness::None => {
            let is_letter = mark.text.len() == 1 && mark.kind == Kind::Word;
            let is_value = is_letter || Spelling::for_name(&mark.text).is_some();
            (
                tails > 1 && !is_value && mark.text != ";" && !mark.is_closer(),
                false,
            )
        }
    };

    // An author who can write ε has no need of a stand-in, and a declared notation has none.
    let is_customary = mark.is_any(&["$", "#"]) || likeness == Likeness::Word && declared.is_none();
    if is_empty && !has_empty && declared.is_none() {
        Verdict::Empty
    } else if (is_empty || is_doubtful) && (!has_empty || is_customary) {
        Verdict::DoubtfulTerminal
    } else {
        Verdict::Terminal
    }
}
