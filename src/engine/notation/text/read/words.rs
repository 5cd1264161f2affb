//! Where one symbol ends and the next begins: `<=` is one terminal, `*-` in `E*-E` two, and in the
//! compact notation each letter is a symbol.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::actions::PREPROCESSOR;
use super::empty::{Likeness, likeness};
use crate::engine::grammar::{Span, Spelling};
use crate::engine::notation::chars;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::text::reader::{Reader, hint};
use crate::engine::notation::text::rule::{
    self, Replacement, Rule, Survey, extent, is_among, merge, replace, replace_all, spelled, tokens,
};
use crate::engine::notation::token::{Kind, Token};

const USUAL_OPERATORS: &str =
    "=== !== <<= >>= ... <= >= == != <> && ++ -- ** << >> += -= *= /= %= .. // ~=";
/// Words that an author hardly means letter by letter.
pub const KEYWORDS: &str = "if then else while do for begin end int float real char bool true false \
    and or not print other digit letter const var div mod null";

/// Makes operators of punctuation with no space in it.
pub fn join_operators(row: &mut Vec<Token>) {
    let is_joinable = |it: &Token| {
        matches!(it.kind, Kind::Punct | Kind::Arrow)
            && it
                .text
                .chars()
                .all(|c| c.is_ascii() && !"()[]{},;$".contains(c))
    };
    let mut run_end = 0;
    replace(row, |row, at| {
        let rest = row.get(at..).filter(|it| it.len() > 1 && it[1].glued)?;
        // `;;` is one terminal, but not in `for (;;)`.
        if rest[0].is(";") && rest[1].is(";") && !(at > 0 && row[at - 1].is("(")) {
            return merge(&rest[..2], Kind::Punct, ";;");
        }
        let starts_run = at >= run_end && is_joinable(&rest[0]);
        if starts_run {
            run_end = at
                + 1
                + rest[1..]
                    .iter()
                    .take_while(|it| it.glued && is_joinable(it))
                    .count();
        }
        let run = row.get(at..run_end).filter(|it| it.len() > 1)?;
        let stands_apart = starts_run
            && (at == 0 || !run[0].glued || row[at - 1].is_bar())
            && row.get(run_end).is_none_or(|it| !it.glued || it.is_bar());
        let is_usual = |&it: &usize| is_among(&spelled(&run[..it]), USUAL_OPERATORS);
        let length = if stands_apart {
            run.len()
        } else {
            (2..=run.len().min(3)).rfind(is_usual)?
        };
        merge(&run[..length], Kind::Punct, spelled(&run[..length]))
    });
}

pub fn join(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    let is_guessed = reader.notation.is_none();
    // `KEYWORD:if` beside `KEYWORD:else`: a kind of token and its text are one terminal.
    let is_qualified = |it: &[Token]| {
        matches!(it, [kind, colon, text] if colon.is(":") && colon.glued && text.glued && kind.text.len() > 2 && !kind.text.contains(char::is_lowercase)
            && [kind, text].iter().all(|it| it.kind == Kind::Word && !survey.defines(&it.text)))
    };
    let triples = rules
        .iter()
        .filter(|_| is_guessed && survey.has_bare(":"))
        .flat_map(|it| it.body.windows(3));
    let are_qualified = triples
        .filter(|it| is_qualified(it))
        .unique_by(|it| &it[2].text)
        .count()
        > 1;
    for rule in rules {
        replace(&mut rule.body, |row, at| match &row[at..] {
            // Typesetting leaves `. . .`
            [a, b, c, ..] if a.is(".") && b.is(".") && c.is(".") && !b.glued && is_guessed => {
                merge(&row[at..at + 3], Kind::Punct, "...")
            }
            [_, second, ..] if !second.glued => None,
            [hash, name, ..] if hash.is("#") && is_among(&name.text, PREPROCESSOR) => {
                merge(&row[at..at + 2], Kind::Quoted, format!("#{}", name.text))
            }
            [a, b, ..] if a.is_bar() || b.is_bar() => with_bars(row, at, &mut reader.report),
            _ => row
                .get(at..at + 3)
                .filter(|it| are_qualified && is_qualified(it))
                .and_then(|it| merge(it, Kind::Exact, spelled(it))),
        });
        join_operators(&mut rule.body);
    }
}

/// `||`, `|=` and `|>` are operators of the language, not bars.
fn with_bars<'t>(row: &[Token<'t>], at: usize, report: &mut Report) -> Replacement<'t> {
    let length = 1 + row[at + 1..]
        .iter()
        .take(4)
        .take_while(|it| it.glued)
        .count();
    let is_infix = |length: usize| {
        at > 0
            && row[at - 1].ends_operand()
            && row.get(at + length).is_some_and(Token::starts_operand)
    };
    let (word, pair) = (&row[at..at + length], &row[at..at + 2]);
    let is_word = |list| {
        (at == 0 || !word[0].glued)
            && word.iter().all(|it| it.kind != Kind::Quoted)
            && is_among(&spelled(word), list)
    };
    if is_word("|| |=") || is_word("|> <| <|> |-> ||= ||| ||>") && is_infix(length) {
        return merge(word, Kind::Punct, spelled(word));
    }
    (pair.iter().all(Token::is_bar) && is_infix(2)).then_some(())?;
    let (certainty, hint) = (
        Certainty::sure_if(row[at - 1].text == row[at + 2].text),
        hint(Setting::Bar, &Value::marks("| ||")),
    );
    report.guess(
        certainty,
        "double-bar",
        extent(pair),
        "`||` is read as one terminal",
        &hint,
    );
    merge(pair, Kind::Punct, "||")
}

pub fn is_whole(word: &str, survey: &Survey) -> bool {
    survey.defines(word)
        || chars::is_epsilon(word)
        || word == "EOF"
        || Spelling::for_name(word).is_some()
}

/// Defined names, `id` and `num` stay whole, the longest first; all else is one character.
pub fn pieces<'w>(mut rest: &'w str, survey: &Survey, keywords: &str) -> Vec<&'w str> {
    let (mut pieces, mut starts_run) = (Vec::new(), true);
    while let Some(first) = rest.chars().next() {
        let mut splits = (1..=survey.longest.clamp(6, 32))
            .rev()
            .filter_map(|it| rest.split_at_checked(it));
        let whole = splits.find(|&(piece, after)| {
            let is_keyword = starts_run
                && !after.starts_with(char::is_lowercase)
                && keywords.split(' ').contains(&piece);
            !after.starts_with('\'')
                && (survey.defines(piece) || matches!(piece, "id" | "num") || is_keyword)
        });
        let letter = rest.len() - rest[first.len_utf8()..].trim_start_matches('\'').len();
        let (piece, after) = whole.unwrap_or(rest.split_at(letter));
        pieces.push(piece);
        (starts_run, rest) = (!piece.ends_with(char::is_lowercase), after);
    }
    pieces
}

/// Each part has its own place, if the word is written as it is spelled.
fn cut<'p, 't>(token: &Token, parts: impl IntoIterator<Item = &'p str>) -> Replacement<'t> {
    let (is_verbatim, mut at) = (
        token.span.range().len() == token.text.len() && token.text.is_ascii(),
        token.span.start as usize,
    );
    let part = |part: &str| {
        at += part.len();
        let span = if is_verbatim {
            Span::new(at - part.len(), at)
        } else {
            token.span
        };
        let kind = if part.starts_with(chars::is_name_char) {
            Kind::Word
        } else {
            Kind::Punct
        };
        Token {
            glued: token.glued || span.start > token.span.start,
            ..Token::new(kind, part.to_owned(), span)
        }
    };
    Some((1, parts.into_iter().map(part).collect()))
}

pub fn split(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    if reader.is(Setting::Symbols, Value::Words) {
        return split_subtractions(rules, survey, reader);
    }
    let is_declared = reader.notation.is_some();
    replace_all(rules, |row, at| {
        let (token, text) = (&row[at], &*row[at].text);
        let may_be_empty = || {
            likeness(text) == Likeness::Word && !text.is_ascii()
                || text.len() > 2 && likeness(text) != Likeness::None
        };
        let is_cut = match token.kind {
            _ if at > 0 && row[at - 1].kind == Kind::Directive => false,
            Kind::Word => !is_whole(text, survey) && !may_be_empty(),
            kind => kind == Kind::Punct && is_declared && !text.starts_with(".."),
        };
        let pieces = pieces(
            is_cut.then_some(text)?,
            survey,
            if is_declared { "" } else { KEYWORDS },
        );
        for keyword in pieces
            .iter()
            .filter(|it| !is_declared && KEYWORDS.split(' ').any(|word| word == **it))
        {
            let hint = "for single letters, add the line %notation compact";
            (reader.report).note(
                "notation-guess",
                token.span,
                format!("{} is read as one terminal", shown(keyword)),
                hint,
            );
        }
        cut(token, pieces)
    });
}

/// `E->E+T|E-T`: a name may hold a hyphen, but this one is made of symbols that stand elsewhere.
fn split_subtractions(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    let is_candidate = |it: &Token| {
        it.kind == Kind::Word
            && it.text.as_bytes().contains(&b'-')
            && !survey.defines(&it.text)
            && !chars::is_hyphened_range(&it.text)
    };
    if reader.is_exact || !tokens(rules).any(is_candidate) {
        return;
    }
    let known: FxHashSet<String> = rule::words(rules).into_iter().map(str::to_owned).collect();
    let is_tight = |it: &[Token]| {
        it[1].is_any(&["+", "*", "/"]) && it[1].glued && it[2].glued && it[2].is_operand()
    };
    let is_tight = rules.iter().any(|rule| rule.body.windows(3).any(is_tight));
    let has_hyphened_heads = survey.heads.iter().any(|it| it.contains('-'));
    replace_all(rules, |row, at| {
        let parts = row.get(at).filter(|it| is_candidate(it))?.text.split('-');
        let are_all = |is_other: &dyn Fn(&str) -> bool| {
            parts
                .clone()
                .all(|it| survey.defines(it) || it.len() == 1 || is_other(it))
        };
        (is_tight && are_all(&|it| known.contains(it))
            || !has_hyphened_heads && are_all(&|it| Spelling::for_name(it).is_some()))
        .then_some(())?;
        if !is_tight {
            let message = format!(
                "{} is read as symbols with a minus between them",
                shown(&row[at].text)
            );
            (reader.report).doubt(
                "hyphen",
                row[at].span,
                message,
                "for one symbol, give it a rule or put it in quotes",
            );
        }
        cut(&row[at], parts.flat_map(|it| ["-", it]).skip(1))
    });
}
