//! The spellings of the empty string.

use super::{Kind, Reader, Row, Rule, Setting, Survey, Token};
use crate::engine::grammar::EPSILON;
use crate::engine::notation::chars;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::rule::{is_among, merge, replace_all, spelled};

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
        ("$ # @ ~ ^ & ` ∑", Likeness::Sign),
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
            merge(decorated(row, at, survey)?, Kind::Empty, EPSILON)
        });
    }
    let mut is_habit = false;
    for row in (rules.iter_mut()).flat_map(|it| it.body.split_mut(Token::is_bar)) {
        for at in 0..row.len() {
            let is_last = row.get(at + 1).is_none_or(|it| it.kind == Kind::Directive);
            // As in `( λ | x )`.
            let is_closed = is_last || row.len() == 2 && row[1].is_closer();
            let is_alone = is_closed && at == 0 || is_last && row[at - 1].is_opener();
            let token = &mut row[at];
            let (text, is_bare) = (&*token.text, token.kind != Kind::Angled);
            let is_word = !(reader.is_exact && is_bare)
                && ["€", "empty", "lambda"].has(|it| it.eq_ignore_ascii_case(text));
            let is_sign = chars::is_epsilon_when_alone(text);
            let may_be = is_word && (is_alone || is_habit) || is_sign || chars::is_epsilon(text);
            let is_unquoted = matches!(token.kind, Kind::Word | Kind::Angled | Kind::Punct);
            if !is_unquoted || text != EPSILON && (!may_be || survey.defines(text)) {
                continue;
            }
            let is_terminal = (is_sign || is_word) && !is_alone;
            is_habit |= is_word;
            if is_terminal || is_word && is_bare {
                let reading = ["the empty string", "a terminal"][usize::from(is_terminal)];
                let message = format!("{} is read as {reading}", shown(text));
                let hint = "write ε for nothing; a terminal is safest in quotes";
                let is_sure = !is_terminal || !text.eq_ignore_ascii_case("empty");
                reader.state(is_sure, "empty-or-terminal", token.span, &message, hint);
            }
            token.kind = if is_terminal { token.kind } else { Kind::Empty };
        }
    }
}

/// `*empty*`, `(empty)` or `-- epsilon --`, where that is a whole alternative.
fn decorated<'a>(row: &'a [Token], at: usize, survey: &Survey) -> Option<&'a [Token<'a>]> {
    let whole @ [open, word, close] = row[at..].first_chunk()?;
    let is_wrapped =
        open.is_any(&["*", "(", "-", "--"]) && (close.is(&open.text) || close.closes(open));
    let is_alone =
        row[..at].last().is_none_or(Token::is_bar) && row.get(at + 3).is_none_or(Token::is_bar);
    let is_empty = || chars::is_epsilon(&word.text) || is_word_for_empty(&word.text);
    (is_wrapped && is_alone && is_empty() && survey.is_unknown(word)).then_some(whole)
}

/// A mark has no space in it, so `' '` is written `␣`.
pub fn as_mark(tokens: &[Token]) -> String {
    spelled(tokens).replace(' ', "␣")
}

/// The dialect's own marks, where one is a whole alternative.
pub fn mark_own(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    let marks = reader.dialect.marks(Setting::Empty);
    if marks == [EPSILON] {
        return;
    }
    let is_mark =
        |it: &[Token]| it.len() <= 4 && marks.contains(&as_mark(it)) && !survey.is_head(&it[0]);
    // Beside the bare mark, a quoted one is the terminal.
    let is_bare =
        (rules.iter().flat_map(Rule::alternatives)).any(|it| is_mark(it) && !it[0].is_quoted());
    for row in (rules.iter_mut()).flat_map(|it| it.body.split_mut(Token::is_bar)) {
        let is_empty = is_mark(row) && !(is_bare && row[0].is_quoted());
        for token in row.iter_mut().filter(|_| is_empty) {
            token.kind = Kind::Empty;
        }
    }
}
