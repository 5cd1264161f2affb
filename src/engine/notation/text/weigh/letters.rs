//! Whether each letter is a symbol, as in the compact `S -> aSb`.

use super::{Bits, Kind, Reader, Row, Rule, Setting, Survey, Token, Value, when};
use crate::engine::notation::report::shown;
use crate::engine::notation::text::read::words::{KEYWORDS, is_whole, pieces};
use crate::engine::notation::text::rule::tokens;

/// What a word says about the notation.
enum Word {
    /// `aSb`.
    Glued,
    /// `ab` or `01`.
    Letters,
    /// `Stop`.
    Spelled,
}

fn is_letter_name(name: &Token) -> bool {
    let mut letters = name.text.chars();
    let is_letter = name.is_word() && letters.next().is_some_and(char::is_alphabetic);
    is_letter && letters.all(|c| matches!(c, '\'' | '_' | '0'..='9'))
}

/// `None` if it is the same either way.
fn classify(word: &str, survey: &Survey) -> Option<Word> {
    if is_whole(word, survey) || word.trim_end_matches('\'').chars().count() == 1 {
        return None;
    }
    // The letters that exercises use for terminals, and for nonterminals.
    let is_small = |c: char| matches!(c, 'a'..='e' | 'x'..='z' | '0'..='2');
    let is_usual = |c: char| is_small(c) || matches!(c, 'A'..='D' | 'S' | 'X'..='Z');
    let (pieces, is_head) = (pieces(word, survey, ""), |it| survey.heads.contains(it));
    let is_capital = |it: &str| it.starts_with(char::is_uppercase);
    let heads = pieces.count(|it| is_capital(it) && is_head(*it));
    let strangers = pieces.count(|it| is_capital(it) && !is_whole(it, survey));
    let is_spoken = pieces.len() > 3 && word.contains(|c| ('i'..='w').contains(&c));
    let is_capitalised = is_spoken && word.chars().skip(1).all(char::is_lowercase);
    let is_shouted = strangers > 0 && word.chars().all(char::is_uppercase);
    let is_symbols = pieces.has_only(|it| is_head(*it) || it.starts_with(is_usual));
    if heads > strangers && !is_capitalised && !is_shouted && !pieces.contains(&"_")
        || heads > 0 && pieces.len() == 2 && word.ends_with('\'')
        || pieces.len() <= 3 && word.starts_with(is_small) && strangers > 0
    {
        Some(Word::Glued)
    } else if is_symbols && !matches!(word, "add" | "dec" | "ADD" | "10") {
        Some(Word::Letters)
    } else {
        (KEYWORDS.split(' ').all(|it| it != word)).then_some(Word::Spelled)
    }
}

pub fn symbols(rules: &[Rule], survey: &Survey, reader: &mut Reader) {
    let heads = rules.iter().map(|it| &it.head);
    let long_heads = Vec::from_iter(heads.filter(|it| !is_letter_name(it)));
    let is_known = reader.notation.is_some() || reader.is_named_ebnf || survey.has_classes;
    let has_names = !is_letter_name(&rules[0].head) && 2 * long_heads.len() > rules.len();
    if is_known || has_names || survey.has_angles || rules[0].head.kind == Kind::Angled {
        return;
    }
    // Where rules are named in lower case, a capital begins a token's name, not a nonterminal.
    let has_capital_heads = rules.has(|it| it.head.is_capital());
    let is_compact = reader.is(Setting::Symbols, Value::Letters);
    let is_space = |it: &[Token]| it.has_only(Token::is_operand) && !it[1].glued;
    let alternatives = rules.iter().flat_map(Rule::alternatives);
    let spaced = Vec::from_iter(alternatives).count(|it| it.windows(2).any(is_space));
    let may_split = |it: &&Token| it.is_word() && (has_capital_heads || !it.is_capital());
    for token in tokens(rules).filter(may_split) {
        // Two letters, as in `S -> pq | rs`, are as often symbols as a word.
        let is_pair = token.text.len() == 2 && !token.is_number() && spaced == 0;
        let bits = match (classify(&token.text, survey), is_compact) {
            (Some(Word::Glued), false) => 13.0,
            (Some(Word::Letters), false) => 1.5,
            (Some(Word::Spelled), false) if is_pair => 0.75,
            (Some(Word::Spelled), true) if !is_pair => 3.0 + when(spaced > 0, 5.0),
            _ => continue,
        };
        if is_compact && token.text.len() > 4 && !reader.dialect.is_chosen(Setting::Symbols) {
            let message = format!("read as compact, so {} is cut up", shown(&token.text));
            let hint = "for one terminal, quote it; for nothing, write ε";
            reader.doubt("notation-guess", token.span, &message, hint);
        }
        reader.offer(bits, Setting::Symbols, Value::Letters, token.span);
    }
    if !is_compact {
        return;
    }
    reader.weigh(0.5 + 2.0 * (spaced + long_heads.len()) as Bits);
    // `aB -> ab` rewrites two symbols.
    for head in long_heads.iter().filter(|it| it.text.len() <= 3) {
        let name = shown(&head.text);
        let message = format!("the head {name} looks like several symbols, but is one name");
        let hint = "a context-free rule rewrites one nonterminal";
        reader.doubt("bad-head", head.span, &message, hint);
    }
}
