//! Whether each letter is a symbol, as in the compact `S -> aSb`.

use crate::engine::notation::Notation;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::report::shown;
use crate::engine::notation::text::read::words::{KEYWORDS, is_whole, pieces};
use crate::engine::notation::text::reader::{Guess, Reader, guess};
use crate::engine::notation::text::rule::{self, Row, Rule, Survey, tokens};
use crate::engine::notation::token::{Kind, Token};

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

pub fn symbols(rules: &[Rule], survey: &Survey, reader: &mut Reader) -> Option<Guess> {
    if reader.notation == Some(Notation::Compact) {
        reader.dialect.assume(Setting::Symbols, Value::Letters);
    }
    let heads = rules.iter().map(|it| &it.head);
    let long_heads = Vec::from_iter(heads.clone().filter(|it| !is_letter_name(it)));
    let is_known = reader.notation.is_some() || reader.is_named_ebnf;
    let has_names = 2 * long_heads.len() > rules.len() && !is_letter_name(&rules[0].head);
    let is_other = |it: &Token| matches!(it.kind, Kind::CharClass | Kind::Angled);
    let has_others = || heads.chain(tokens(rules)).any(is_other);
    if is_known || has_names || reader.is(Setting::Comma, Value::Join) || has_others() {
        return None;
    }
    // Where rules are named in lower case, a capital begins a token's name, not a nonterminal.
    let has_capital_heads = rules.has(|it| it.head.is_capital());
    let mut kinds: [Vec<&Token>; 3] = Default::default();
    for token in tokens(rules).filter(|it| it.is_word() && (has_capital_heads || !it.is_capital()))
    {
        if let Some(kind) = classify(&token.text, survey) {
            kinds[kind as usize].push(token);
        }
    }
    let [glued, letters, spelled] = kinds;
    let is_space = |it: &[Token]| it.has_only(Token::is_operand) && !it[1].glued;
    let alternatives = rules.iter().flat_map(Rule::alternatives);
    let spaced = (alternatives.filter(|it| it.windows(2).any(is_space))).count();
    // Two letters, as in `S -> pq | rs`, are as often symbols as a word.
    let are_pairs = spaced == 0 && spelled.has_only(|it| it.text.len() == 2 && !it.is_number());
    let pair = spelled.first().filter(|_| are_pairs);
    let example = glued.first().or(letters.first()).or(pair)?;
    let has_no_words = are_pairs || spelled.is_empty();
    let is_compact = match (glued.is_empty(), long_heads.is_empty()) {
        (true, false) => return None,
        (true, true) => spaced == 0 && has_no_words,
        (false, false) => spaced == 0,
        (false, true) => has_no_words || spaced == 0 || glued.len() > spaced,
    };
    if !is_compact {
        let message = format!("read as bnf, so {} is one terminal", shown(&example.text));
        let guess = guess(Value::Words, example.span).or(Value::Letters);
        return (!glued.is_empty() || has_no_words).then(|| guess.doubted(&message));
    }

    // `aB -> ab` rewrites two symbols.
    for head in long_heads.iter().filter(|it| it.text.len() <= 3) {
        let name = shown(&head.text);
        let message = format!("the head {name} looks like several symbols, but is one name");
        let hint = "a context-free rule rewrites one nonterminal";
        reader.doubt("bad-head", head.span, &message, hint);
    }
    let choice = |it: &Rule| Some(it.body[rule::pairs(&it.body)?.iter().find(|it| it.2)?.0].span);
    if let Some(span) =
        (rules.iter().find_map(choice)).filter(|_| !reader.dialect.is_chosen(Setting::Round))
    {
        let message = "read as compact, so this bracket is a terminal";
        let hint = "for a group, add the line %dialect round=mixed";
        reader.doubt("notation-guess", span, message, hint);
    }
    let is_cut = |it: &&&Token| it.text.len() > 3 && pieces(&it.text, survey, KEYWORDS).len() > 1;
    let long_word = spelled.iter().find(is_cut);
    let example = long_word.unwrap_or(example);
    let word = shown(&example.text);
    let message = format!("read as compact, so {word} is several symbols");
    let is_sure = long_word.is_none() && glued.len() + letters.len() > 0;
    let is_plain = is_sure && spaced == 0 && !glued.is_empty() && long_heads.is_empty();
    Some(guess(Value::Letters, example.span).stated(is_sure, if is_plain { "" } else { &message }))
}
