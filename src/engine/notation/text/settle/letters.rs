//! Whether each letter is a symbol, as in the compact `S -> aSb`.

use crate::engine::notation::dialect::Value;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::text::read::words::{KEYWORDS, is_whole, pieces};
use crate::engine::notation::text::reader::Guess;
use crate::engine::notation::text::rule::{self, Rule, Survey, tokens};
use crate::engine::notation::token::{Kind, Token};

/// What a word says about the notation.
enum Word {
    /// The same either way.
    Single,
    /// `aSb`.
    Glued,
    /// `ab` or `01`.
    Letters,
    /// `while` or `Stop`.
    Spelled,
}

fn is_letter_name(name: &Token) -> bool {
    let mut letters = name.text.chars();
    let is_letter = name.kind == Kind::Word && letters.next().is_some_and(char::is_alphabetic);
    is_letter && letters.all(|c| matches!(c, '\'' | '_' | '0'..='9'))
}

fn classify(word: &str, survey: &Survey) -> Word {
    if is_whole(word, survey) || word.trim_end_matches('\'').chars().count() == 1 {
        return Word::Single;
    }
    // The letters that exercises use for terminals, and for nonterminals.
    let is_small = |c: char| matches!(c, 'a'..='e' | 'x'..='z' | '0'..='2');
    let is_usual = |c: char| is_small(c) || matches!(c, 'A'..='D' | 'S' | 'X'..='Z');
    let pieces = pieces(word, survey, "");
    let capitals = pieces
        .iter()
        .filter(|it| it.starts_with(char::is_uppercase));
    let heads = capitals
        .clone()
        .filter(|it| survey.heads.contains(**it))
        .count();
    let strangers = capitals.filter(|it| !is_whole(it, survey)).count();
    let is_capitalised = pieces.len() > 3
        && word.chars().skip(1).all(char::is_lowercase)
        && word.contains(|c| ('i'..='w').contains(&c));
    let is_shouted = strangers > 0 && word.chars().all(char::is_uppercase);
    if heads > strangers && !is_capitalised && !is_shouted && !pieces.contains(&"_")
        || heads > 0 && pieces.len() == 2 && word.ends_with('\'')
        || pieces.len() <= 3 && word.starts_with(is_small) && strangers > 0
    {
        Word::Glued
    } else if pieces
        .iter()
        .all(|it| survey.heads.contains(*it) || it.starts_with(is_usual))
        && !matches!(word, "add" | "dec" | "ADD" | "10")
    {
        Word::Letters
    } else if KEYWORDS.split(' ').any(|it| it == word) {
        Word::Single
    } else {
        Word::Spelled
    }
}

pub fn symbols(rules: &[Rule], survey: &Survey, report: &mut Report) -> Option<Guess> {
    let long_heads = Vec::from_iter(
        rules
            .iter()
            .map(|it| &it.head)
            .filter(|it| !is_letter_name(it)),
    );
    let is_other = |it: &Token| matches!(it.kind, Kind::CharClass | Kind::Angled);
    if 2 * long_heads.len() > rules.len() && !is_letter_name(&rules[0].head)
        || long_heads
            .iter()
            .copied()
            .chain(tokens(rules))
            .any(is_other)
    {
        return None;
    }
    // Where rules are named in lower case, a capital begins a token's name, not a nonterminal.
    let is_capital = |it: &Token| it.text.starts_with(char::is_uppercase);
    let has_capital_heads = rules.iter().any(|it| is_capital(&it.head));
    let (mut glued, mut letters, mut spelled) = (Vec::new(), Vec::new(), Vec::new());
    for token in
        tokens(rules).filter(|it| it.kind == Kind::Word && (has_capital_heads || !is_capital(it)))
    {
        match classify(&token.text, survey) {
            Word::Glued => glued.push(token),
            Word::Letters => letters.push(token),
            Word::Spelled => spelled.push(token),
            Word::Single => {}
        }
    }
    let is_spaced = |it: &&[Token]| {
        it.windows(2)
            .any(|it| it[0].is_operand() && it[1].is_operand() && !it[1].glued)
    };
    let spaced = rules
        .iter()
        .flat_map(Rule::alternatives)
        .filter(is_spaced)
        .count();
    // Two letters, as in `S -> pq | rs`, are as often symbols as a word.
    let are_pairs = spaced == 0
        && spelled
            .iter()
            .all(|it| it.text.len() == 2 && !it.is_number());
    let example = glued
        .first()
        .or(letters.first())
        .or(spelled.first().filter(|_| are_pairs))?;
    let has_no_words = are_pairs || spelled.is_empty();
    let is_compact = match (glued.is_empty(), long_heads.is_empty()) {
        (true, false) => return None,
        (true, true) => spaced == 0 && has_no_words,
        (false, false) => spaced == 0,
        (false, true) => has_no_words || spaced == 0 || glued.len() > spaced,
    };
    let (word, code) = (shown(&example.text), "notation-guess");
    if !is_compact {
        let message = format!("read as bnf, so {word} is one terminal");
        let guess =
            Guess::new(Value::Words, example.span).stated(false, code, &message, Value::Letters);
        return (!glued.is_empty() || has_no_words).then_some(guess);
    }

    // `aB -> ab` rewrites two symbols.
    for head in long_heads.iter().filter(|it| it.text.len() <= 3) {
        let message = format!(
            "the head {} looks like several symbols, but is read as one name",
            shown(&head.text)
        );
        report.warn(
            "bad-head",
            head.span,
            message,
            "a context-free rule rewrites one nonterminal",
        );
    }
    let choice = |rule: &Rule| {
        Some(rule.body[rule::pairs(&rule.body)?.iter().find(|it| it.has_bar)?.open].span)
    };
    if let Some(span) = rules.iter().find_map(choice) {
        let hint = "for a group, add the line %dialect round=mixed";
        report.doubt(
            code,
            span,
            "read as compact, so this bracket is a terminal",
            hint,
        );
    }
    let long_word = spelled
        .iter()
        .find(|it| it.text.len() > 3 && pieces(&it.text, survey, KEYWORDS).len() > 1);
    let example = long_word.unwrap_or(example);
    let message = format!(
        "read as compact, so {} is several symbols",
        shown(&example.text)
    );
    let is_sure = long_word.is_none() && glued.len() + letters.len() > 0;
    let is_plain = is_sure && spaced == 0 && !glued.is_empty() && long_heads.is_empty();
    let guess = Guess::new(Value::Letters, example.span);
    Some(if is_plain {
        guess
    } else {
        guess.stated(is_sure, code, &message, Value::Words)
    })
}
