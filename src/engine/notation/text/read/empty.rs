//! The spellings of the empty string.

use crate::engine::grammar::EPSILON;
use crate::engine::notation::chars;
use crate::engine::notation::dialect::Setting;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::{Rule, Survey, is_among, merge, replace_all, spelled};
use crate::engine::notation::token::{Kind, Token};

/// "Empty" and "epsilon" in the languages of coursework, in lower case.
const WORDS: &str = "empty nothing emptystring empty_string empty-string lambda lamda epsilon \
    epsilion epsylon epslon epsi epsln ep épsilon vacio vacío vacia vacía cadena-vacia vazio vazia \
    vide mot-vide vuoto vuota leeg leeres-wort pusty puste prazdny prázdné prazno üres boş bos vid \
    kosong hampa rỗng tyhjä tom tomt κενό пусто пустая пусто-й порожньо эпсилон 空 空串 空字 空字符 \
    空字符串 空集 空列 공백 빈 تهی فارغ ξ ℰ ∅ ø ϕ φ £";

/// How much a symbol looks like a stand-in for ε.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    Word,
    Sign,
    /// Also the keyword of many languages.
    Null,
    Remote,
    None,
}

pub fn likeness(text: &str) -> Likeness {
    let text = text.to_lowercase();
    let lists = [
        (WORDS, Likeness::Word),
        ("$ # @ ~ ^ & `", Likeness::Sign),
        ("null nulo nul leer nada", Likeness::Null),
        ("e nil none _ ! % ? - .", Likeness::Remote),
    ];
    let found = lists.into_iter().find(|it| is_among(&text, it.0));
    found.map_or(Likeness::None, |it| it.1)
}

pub fn is_word_for_empty(word: &str) -> bool {
    likeness(word) == Likeness::Word
}

/// Those that need no setting.
pub fn mark_usual(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    if survey.has_bare("*(-") && reader.notation.is_none() {
        replace_all(rules, |row, at| {
            merge(
                &row[at..at + decorated(row, at, survey)?],
                Kind::Empty,
                EPSILON,
            )
        });
    }
    for alternative in rules
        .iter_mut()
        .flat_map(|it| it.body.split_mut(Token::is_bar))
    {
        let is_alone = alternative
            .iter()
            .take_while(|it| it.kind != Kind::Directive)
            .count()
            == 1;
        for token in alternative
            .iter_mut()
            .filter(|it| matches!(it.kind, Kind::Word | Kind::Angled | Kind::Punct))
        {
            let text = &*token.text;
            let is_word = is_alone
                && (!reader.is_exact || token.kind == Kind::Angled)
                && (text == "€"
                    || text.eq_ignore_ascii_case("empty")
                    || text.eq_ignore_ascii_case("lambda"));
            let is_sign = chars::is_epsilon_when_alone(text);
            if text != EPSILON
                && (!(is_word || is_sign || chars::is_epsilon(text)) || survey.defines(text))
            {
                continue;
            }
            let (code, hint) = ("empty-or-terminal", "a terminal is safest in quotes");
            if is_sign && !is_alone {
                let message = format!(
                    "{} has neighbours here, so it is read as a terminal",
                    shown(text)
                );
                reader.report.note(code, token.span, message, hint);
                continue;
            } else if is_word && token.kind != Kind::Angled {
                let message = format!("{} is read as the empty string", shown(text));
                reader.report.note(code, token.span, message, hint);
            }
            token.kind = Kind::Empty;
        }
    }
}

/// The length of `*empty*`, `(empty)` or `-- epsilon --`, where that is a whole alternative.
fn decorated(row: &[Token], at: usize, survey: &Survey) -> Option<usize> {
    (row[at].is_any(&["*", "(", "-", "--"]) && (at == 0 || row[at - 1].is_bar())).then_some(())?;
    let length = row[at..]
        .iter()
        .take(4)
        .take_while(|it| !it.is_bar())
        .count();
    let [open, word, close] = &row[at..at + length] else {
        return None;
    };
    let is_empty = chars::is_epsilon(&word.text)
        || is_word_for_empty(&word.text) && !survey.defines(&word.text);
    (word.kind == Kind::Word && is_empty && (close.is(&open.text) || close.closes(open)))
        .then_some(length)
}

/// The dialect's own marks, where one is a whole alternative.
pub fn mark_own(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    let marks = reader.dialect.marks(Setting::Empty);
    if marks == [EPSILON] {
        return;
    }
    let alternatives = rules.iter().flat_map(Rule::alternatives);
    let is_mark = |it: &[Token]| {
        it.len() <= 4 && marks.contains(&spelled(it)) && !it.iter().any(|it| survey.is_head(it))
    };
    // Beside the bare mark, a quoted one is the terminal.
    let is_bare = alternatives
        .into_iter()
        .any(|it| is_mark(it) && it[0].kind != Kind::Quoted);
    for alternative in rules
        .iter_mut()
        .flat_map(|it| it.body.split_mut(Token::is_bar))
    {
        let is_empty = is_mark(alternative) && !(is_bare && alternative[0].kind == Kind::Quoted);
        for token in alternative.iter_mut().filter(|_| is_empty) {
            token.kind = Kind::Empty;
        }
    }
}
