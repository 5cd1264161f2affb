//! The compact notation, `S -> aSb`: how to recognise it, and how to cut its words into symbols.

use super::{Names, Rule, stand_ins, tokens};
use crate::engine::grammar::{Span, Spelling};
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::token::{Kind, Token};
use crate::engine::notation::{Notation, chars};

const LONGEST_NAME: usize = 32;
const LONGEST_KEYWORD: usize = 6;
/// Words that an author hardly means letter by letter.
const KEYWORDS: &[&str] = &[
    "if", "then", "else", "while", "do", "for", "begin", "end", "int", "float", "real", "char",
    "bool", "true", "false", "and", "or", "not", "print", "other", "digit", "letter", "const",
    "var", "div", "mod", "null",
];

fn is_letter_name(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(char::is_alphabetic)
        && letters.all(|c| matches!(c, '\'' | '_' | '0'..='9'))
}

fn is_whole(word: &str, names: &Names) -> bool {
    names.defines(word)
        || chars::is_epsilon(word)
        || word == "EOF"
        || Spelling::for_name(word).is_some()
}

/// What a word says about the notation.
#[derive(PartialEq)]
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

fn classify(word: &str, names: &Names) -> Word {
    if is_whole(word, names) || word.trim_end_matches('\'').chars().count() == 1 {
        return Word::Single;
    }
    // The letters that exercises use for terminals, and for nonterminals.
    let is_small = |c: char| matches!(c, 'a'..='e' | 'x'..='z' | '0'..='2');
    let is_capital = |c: char| matches!(c, 'A'..='D' | 'S' | 'X'..='Z');
    let pieces = pieces(word, names, &[]);
    let capitals = || {
        pieces
            .iter()
            .filter(|it| it.starts_with(char::is_uppercase))
    };
    let heads = capitals().filter(|it| names.heads.contains(**it)).count();
    let strangers = capitals().filter(|it| !is_whole(it, names)).count();
    let is_capitalised = pieces.len() > 3
        && word.chars().skip(1).all(char::is_lowercase)
        && word.contains(|c| ('i'..='w').contains(&c));
    let is_shouted = strangers > 0 && word.chars().all(char::is_uppercase);
    let is_made_of_symbols =
        heads > strangers && !is_capitalised && !is_shouted && !pieces.contains(&"_");
    let is_primed_pair = heads > 0 && pieces.len() == 2 && word.ends_with('\'');
    if is_made_of_symbols
        || is_primed_pair
        || (pieces.len() <= 3 && word.starts_with(is_small) && strangers > 0)
    {
        Word::Glued
    } else if pieces.iter().all(|it| {
        names.heads.contains(*it) || it.starts_with(is_small) || it.starts_with(is_capital)
    }) && !matches!(word, "add" | "dec" | "ADD" | "10")
    {
        Word::Letters
    } else {
        Word::Spelled
    }
}

pub fn is_likely(rules: &[Rule], names: &Names, report: &mut Report) -> bool {
    let long_heads = || {
        rules
            .iter()
            .map(|it| &it.head)
            .filter(|it| it.kind != Kind::Word || !is_letter_name(&it.text))
    };
    let has_letter_start = rules
        .first()
        .is_some_and(|it| is_letter_name(&it.head.text));
    let is_other = |it: &Token| matches!(it.kind, Kind::CharClass | Kind::Angled);
    if (2 * long_heads().count() > rules.len() && !has_letter_start)
        || long_heads().chain(tokens(rules)).any(is_other)
    {
        return false;
    }
    // Where rules are named in lower case, a capital begins a token's name, not a nonterminal.
    let has_capital_heads = rules
        .iter()
        .any(|it| it.head.text.starts_with(char::is_uppercase));
    let is_token_name = |it: &Token| !has_capital_heads && it.text.starts_with(char::is_uppercase);

    let (mut glued, mut letters) = (Vec::new(), Vec::new());
    let (mut spaced, mut spelled) = (0, Vec::new());
    for alternative in rules.iter().flat_map(Rule::alternatives) {
        let is_spaced = alternative
            .windows(2)
            .any(|it| it[0].is_operand() && it[1].is_operand() && !it[1].glued);
        spaced += usize::from(is_spaced);
        let words = alternative.iter().filter(|it| it.kind == Kind::Word);
        for token in words.filter(|it| !is_token_name(it)) {
            match classify(&token.text, names) {
                Word::Glued => glued.push(token),
                Word::Letters => letters.push(token),
                Word::Spelled if !KEYWORDS.contains(&&*token.text) => spelled.push(token),
                Word::Spelled | Word::Single => {}
            }
        }
    }
    // Two letters, as in `S -> pq | rs`, are as often symbols as a word.
    let is_pair = |it: &&Token| spaced == 0 && it.text.len() == 2 && !it.is_number();
    let pair = spelled.first().filter(|_| spelled.iter().all(is_pair));
    let Some(example) = glued.first().or(letters.first()).or(pair) else {
        return false;
    };
    let spelled = if pair.is_some() { 0 } else { spelled.len() };
    let has_long_heads = long_heads().next().is_some();
    let is_compact = match (glued.is_empty(), has_long_heads) {
        (true, true) => return false,
        (true, false) => spaced == 0 && spelled == 0,
        (false, true) => spaced == 0,
        (false, false) => spelled == 0 || spaced == 0 || glued.len() > spaced,
    };
    // `aB -> ab` rewrites two symbols.
    for head in long_heads().filter(|it| is_compact && it.text.len() <= 3) {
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
    let word = shown(&example.text);
    if !is_compact && (!glued.is_empty() || spelled == 0) {
        let hint = "put spaces between symbols, or add the line %notation compact";
        report.doubt(
            "notation-guess",
            example.span,
            format!("read as bnf, so {word} is one terminal"),
            hint,
        );
    } else if is_compact && (spaced > 0 || glued.is_empty() || has_long_heads) {
        let message = format!("read as compact, so {word} is several symbols");
        report.guess(
            Certainty::sure_if(!glued.is_empty() || !letters.is_empty()),
            "notation-guess",
            example.span,
            message,
            "to keep words whole, add the line %notation bnf",
        );
    }
    is_compact
}

/// Defined names, `id` and `num` stay whole, the longest first; all else is one character.
fn pieces<'w>(word: &'w str, names: &Names, keywords: &[&str]) -> Vec<&'w str> {
    let mut pieces = Vec::new();
    let mut rest = word;
    let mut run_starts = true;
    while let Some(first) = rest.chars().next() {
        let is_primed = |end: usize| rest[end..].starts_with('\'');
        let mut ends = (1..=rest
            .len()
            .min(names.longest.clamp(LONGEST_KEYWORD, LONGEST_NAME)))
            .rev()
            .filter(|&end| rest.is_char_boundary(end));
        let whole = ends.find(|&end| {
            let fills_run = run_starts && !rest[end..].starts_with(char::is_lowercase);
            let piece = &rest[..end];
            !is_primed(end)
                && (names.defines(piece)
                    || matches!(piece, "id" | "num")
                    || (fills_run && keywords.contains(&piece)))
        });
        let end = whole.unwrap_or_else(|| {
            rest.len() - rest[first.len_utf8()..].trim_start_matches('\'').len()
        });
        pieces.push(&rest[..end]);
        run_starts = !rest[..end].ends_with(char::is_lowercase);
        rest = &rest[end..];
    }
    pieces
}

pub fn split(
    text: &str,
    rules: &mut [Rule],
    names: &Names,
    asked: Option<Notation>,
    report: &mut Report,
) {
    let keywords = if asked.is_some() { &[] } else { KEYWORDS };
    for rule in rules {
        let mut follows_directive = false;
        for token in std::mem::take(&mut rule.body) {
            let is_argument =
                std::mem::replace(&mut follows_directive, token.kind == Kind::Directive);
            let is_cut = match token.kind {
                Kind::Word => {
                    !is_whole(&token.text, names) && !stand_ins::may_be_empty(&token.text)
                }
                Kind::Punct => asked.is_some() && !token.text.starts_with(".."),
                _ => false,
            };
            if is_argument || !is_cut {
                rule.body.push(token);
                continue;
            }
            let pieces = pieces(&token.text, names, keywords);
            if asked.is_none()
                && token.text.len() > 3
                && pieces.len() > 1
                && classify(&token.text, names) == Word::Spelled
            {
                let message = format!(
                    "read as compact, so {} is several symbols",
                    shown(&token.text)
                );
                report.doubt(
                    "notation-guess",
                    token.span,
                    message,
                    "to keep it whole, put it in quotes",
                );
            }
            let is_verbatim = text[token.span.range()] == *token.text;
            let mut at = token.span.start as usize;
            for piece in pieces {
                let span = if is_verbatim {
                    Span::new(at, at + piece.len())
                } else {
                    token.span
                };
                if keywords.contains(&piece) {
                    let message = format!("{} is read as one terminal", shown(piece));
                    report.note(
                        "notation-guess",
                        span,
                        message,
                        "for single letters, add the line %notation compact",
                    );
                }
                let kind = if piece.starts_with(chars::is_name_char) {
                    Kind::Word
                } else {
                    Kind::Punct
                };
                rule.body.push(Token::new(kind, piece.to_owned(), span));
                at += piece.len();
            }
        }
    }
}
