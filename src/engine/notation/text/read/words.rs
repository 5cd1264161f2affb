//! Where one symbol ends and the next begins: `<=` is one terminal, `*-` in `E*-E` two, and in the
//! compact notation each letter is a symbol.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::actions::PREPROCESSOR;
use super::empty::{Likeness, likeness};
use super::{Kind, Reader, Row, Rule, Setting, Survey, Token, Value};
use crate::engine::grammar::{Span, Spelling};
use crate::engine::notation::chars;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::rule::{self, Replacement, is_among, merge, spelled};

const OPERATORS: &str =
    "=== !== <<= >>= ... <= >= == != <> && ++ -- ** << >> += -= *= /= %= .. // ~=";
/// Words that an author hardly means letter by letter.
pub const KEYWORDS: &str = "if then else while do for begin end int float real char bool true false \
    and or not print other digit letter const var div mod null";

/// One token that is spelled as they are.
fn fuse<'t>(parts: &[Token], kind: Kind) -> Replacement<'t> {
    merge(parts, kind, spelled(parts))
}

/// Makes operators of punctuation with no space in it.
pub fn join_operators(row: &mut Vec<Token>) {
    let is_sign = |c: char| c.is_ascii() && !"()[]{},;$".contains(c);
    let is_joinable = |it: &Token| it.is_mark() && it.text.chars().all(is_sign);
    let mut run_end = 0;
    rule::replace(row, |row, at| {
        let rest = row.get(at..).filter(|it| it.len() > 1 && it[1].glued)?;
        // `;;` is one terminal, but not in `for (;;)`.
        if rest[0].is(";") && rest[1].is(";") && !(at > 0 && row[at - 1].is("(")) {
            return fuse(&rest[..2], Kind::Punct);
        }
        let starts_run = at >= run_end && is_joinable(&rest[0]);
        if starts_run {
            let goes_on = |it: &&Token| it.glued && is_joinable(it);
            run_end = at + 1 + rest[1..].iter().take_while(goes_on).count();
        }
        let run = row.get(at..run_end).filter(|it| it.len() > 1)?;
        let starts_apart = starts_run && (at == 0 || !run[0].glued || row[at - 1].is_bar());
        let is_apart = starts_apart && row.get(run_end).is_none_or(|it| !it.glued || it.is_bar());
        let usual = (2..=run.len().min(3)).rfind(|&it| is_among(&spelled(&run[..it]), OPERATORS));
        let length = is_apart.then_some(run.len()).or(usual)?;
        fuse(&run[..length], Kind::Punct)
    });
}

pub fn join(rules: &mut [Rule], survey: &Survey, reader: &Reader) {
    let is_guessed = reader.notation.is_none();
    // `KEYWORD:if` or `Token::If`: a kind of token and its text are one terminal.
    let is_kind = |it: &Token| it.text.len() > 2 && !it.text.contains(char::is_lowercase);
    let is_qualified = |it: &&[Token]| {
        let has_mark = it[1].is(":") && is_kind(&it[0]) || it[1].is("::") && it[0].is_capital();
        let are_tokens = || survey.is_unknown(&it[0]) && survey.is_unknown(&it[2]);
        has_mark && it[1].glued && it[2].glued && are_tokens()
    };
    for Rule { body, .. } in rules.iter_mut().filter(|it| it.body.len() > 1) {
        rule::replace(body, |row, at| match &row[at..] {
            // Typesetting leaves `. . .`
            [a, b, c, ..] if a.is(".") && b.is(".") && c.is(".") && !b.glued && is_guessed => {
                fuse(&row[at..at + 3], Kind::Punct)
            }
            [_, second, ..] if !second.glued => None,
            [hash, name, ..] if hash.is("#") && is_among(&name.text, PREPROCESSOR) => {
                fuse(&row[at..at + 2], Kind::Quoted)
            }
            [a, b, ..] if a.is_bar() || b.is_bar() => with_bars(row, at),
            _ if is_guessed => fuse(row.get(at..at + 3).filter(is_qualified)?, Kind::Exact),
            _ => None,
        });
        join_operators(body);
    }
}

/// `||`, `|=` and `|>` are operators of the language, not bars.
fn with_bars<'t>(row: &[Token<'t>], at: usize) -> Replacement<'t> {
    let length = 1 + (row[at + 1..].iter().take(4).take_while(|it| it.glued)).count();
    let follows_operand = at > 0 && row[at - 1].ends_operand();
    let is_infix =
        |length| follows_operand && row.get(at + length).is_some_and(Token::starts_operand);
    let (word, pair) = (&row[at..at + length], &row[at..at + 2]);
    let is_apart = (at == 0 || !word[0].glued) && !word.has(Token::is_quoted);
    let is_word = |list| is_apart && is_among(&spelled(word), list);
    if is_word("|| |=") || is_word("|> <| <|> |-> ||= ||| ||>") && is_infix(length) {
        return fuse(word, Kind::Punct);
    }
    (pair.has_only(Token::is_bar) && is_infix(2)).then(|| fuse(pair, Kind::Punct))?
}

pub fn is_whole(word: &str, survey: &Survey) -> bool {
    let is_usual = chars::is_epsilon(word) || word == "EOF" || Spelling::for_name(word).is_some();
    is_usual || survey.defines(word)
}

/// Defined names, `id` and `num` stay whole, the longest first; all else is one character.
pub fn pieces<'w>(mut rest: &'w str, survey: &Survey, keywords: &str) -> Vec<&'w str> {
    let (mut pieces, mut starts_run) = (Vec::new(), true);
    while let Some(first) = rest.chars().next() {
        let ends = (1..=survey.longest.clamp(6, 32)).rev();
        let mut splits = ends.filter_map(|it| rest.split_at_checked(it));
        let whole = splits.find(|&(piece, after)| {
            let fills_run = starts_run && !after.starts_with(char::is_lowercase);
            let is_name = survey.defines(piece) || matches!(piece, "id" | "num");
            !after.starts_with('\'')
                && (is_name || fills_run && keywords.split(' ').contains(&piece))
        });
        let letter = rest.len() - rest[first.len_utf8()..].trim_start_matches('\'').len();
        let (piece, after) = whole.unwrap_or(rest.split_at(letter));
        pieces.push(piece);
        (starts_run, rest) = (!piece.ends_with(char::is_lowercase), after);
    }
    pieces
}

/// Each part has its own place, if the word is written as it is spelled.
fn cut<'t>(token: &Token, parts: Vec<&str>, text: &str) -> Replacement<'t> {
    let is_verbatim = text[token.span.range()] == *token.text;
    let mut at = token.span.start as usize;
    let part = |part: &str| {
        let mut piece = Token::new(Kind::Punct, part.to_owned(), token.span);
        piece.glued = token.glued || at > token.span.start as usize;
        at += part.len();
        if part.starts_with(chars::is_name_char) {
            piece.kind = Kind::Word;
        }
        if is_verbatim {
            piece.span = Span::new(at - part.len(), at);
        }
        piece
    };
    Some((1, parts.into_iter().map(part).collect()))
}

pub fn split(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    if reader.is(Setting::Symbols, Value::Words) {
        return split_subtractions(rules, survey, reader);
    }
    let keywords = reader.notation.map_or(KEYWORDS, |_| "");
    rule::replace_all(rules, |row, at| {
        let (token, text) = (&row[at], &*row[at].text);
        let may_be_empty =
            || (text.len() > 2 || !text.is_ascii()) && likeness(text) != Likeness::None;
        let is_cut = match token.kind {
            _ if at > 0 && row[at - 1].kind == Kind::Directive => false,
            Kind::Word => !is_whole(text, survey) && !may_be_empty(),
            kind => kind == Kind::Punct && keywords.is_empty() && !text.starts_with(".."),
        };
        let pieces = pieces(is_cut.then_some(text)?, survey, keywords);
        for keyword in pieces.iter().filter(|it| keywords.split(' ').contains(*it)) {
            let message = format!("{} is read as one terminal", shown(keyword));
            let hint = "for single letters, add the line %notation compact";
            reader.state(true, "notation-guess", token.span, &message, hint);
        }
        cut(token, pieces, reader.text)
    });
}

/// `E->E+T|E-T`: a name may hold a hyphen, but this one is made of symbols that stand elsewhere.
fn split_subtractions(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    let has_hyphen = |it: &str| it.as_bytes().contains(&b'-') && !chars::is_hyphened_range(it);
    let is_candidate = |it: &&Token| has_hyphen(&it.text) && survey.is_unknown(it);
    if reader.is_exact || !rule::tokens(rules).any(|it| is_candidate(&it)) {
        return;
    }
    let known = FxHashSet::from_iter(rule::words(rules).into_iter().map(str::to_owned));
    let is_tight = |it: &[Token]| it[1].is_any(&["+", "*", "/"]) && it[1].glued && it[2].glued;
    let is_tight = rule::windows(rules, 3).any(|it| is_tight(it) && it[2].is_operand());
    let has_hyphened_heads = survey.heads.iter().any(|it| it.contains('-'));
    rule::replace_all(rules, |row, at| {
        let token = row.get(at).filter(is_candidate)?;
        let parts = token.text.split('-');
        let is_other = |it: &&str| it.len() > 1 && !survey.defines(it);
        let others = Vec::from_iter(parts.clone().filter(is_other));
        let are_values =
            !has_hyphened_heads && others.has_only(|it| Spelling::for_name(it).is_some());
        (are_values || is_tight && others.has_only(|it| known.contains(*it))).then_some(())?;
        let message = format!("{} is read as a subtraction", shown(&token.text));
        if !is_tight {
            let hint = "for one symbol, give it a rule or put it in quotes";
            reader.doubt("hyphen", token.span, &message, hint);
        }
        let parts = parts.flat_map(|it| ["-", it]).skip(1);
        cut(token, parts.collect(), reader.text)
    });
}
