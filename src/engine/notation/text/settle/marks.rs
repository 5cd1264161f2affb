//! The marks around the symbols: comments, terminators, bars, actions and dots.

use std::cell::LazyCell;

use itertools::Itertools;

use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::find::Found;
use crate::engine::notation::text::read::marks::{comment_start, ending, symbols};
use crate::engine::notation::text::read::{actions, shorthand};
use crate::engine::notation::text::reader::{Guess, Reader, guess};
use crate::engine::notation::text::rule::{self, Row, Rule, Survey, extent, is_among, tokens};
use crate::engine::notation::token::Token;
use crate::engine::notation::{Notation, chars};

/// Whether what was taken for comments, `#push term | …`, goes on with the rule.
pub fn hashes_are_symbols(found: &Found) -> bool {
    let (rules, reader) = (&found.rules, &found.reader);
    let is_glued = |it: &str| it.starts_with('#') && it[1..].starts_with(chars::is_name_char);
    let is_suspect = |it: &&Token| is_glued(&it.text) && !reader.starts_line(it.span);
    let suspects = Vec::from_iter(found.lexed.comments.iter().filter(is_suspect));
    let known = LazyCell::new(|| (rule::words(rules), Survey::new(rules, &found.draft)));
    let is_known = |it: &str| known.0.contains(it) || known.1.defines(it);
    let goes_on = |comment: &&Token| {
        let words = Vec::from_iter(comment.text[1..].split_whitespace());
        let symbols = words[1..].count(|it| !it.starts_with(chars::is_name_char) || is_known(it));
        is_among(words[0], actions::PREPROCESSOR) || 2 * symbols + 1 >= words.len()
    };
    let is_guessed = !reader.is_exact && !reader.dialect.is_chosen(Setting::Comment);
    is_guessed && 2 * suspects.count(goes_on) > suspects.len()
}

/// `expr'+'term`, in a grammar where no rule has a primed name.
pub fn primes_are_quotes(Found { rules, reader, .. }: &Found) -> bool {
    const LONGEST_LITERAL: usize = 12;
    let is_primed = |it: &Token| it.is_word() && it.text.ends_with('\'');
    let opens_literal = |it: &Token| {
        let after = reader.text[it.span.end as usize..].chars();
        let mut near = after.take(LONGEST_LITERAL);
        near.find(|&c| c.is_whitespace() || c == '\'') == Some('\'')
    };
    !rules.has(|it| is_primed(&it.head))
        && tokens(rules).any(|it| is_primed(it) && opens_literal(it))
}

/// `--`, `;`, `%` and `!` are everyday terminals, so only what follows one can tell.
pub fn comments(lexed: &Lexed) -> Option<Guess> {
    let is_symbol = symbols(&lexed.tokens);
    let quotes = LazyCell::new(|| lexed.tokens.count(Token::is_quoted_punctuation) > 2);
    let is_sign = |it: &Token| it.is_any(&["-", ";", "%", "!"]);
    let rows = Vec::from_iter(
        lexed
            .rows()
            .zip(&lexed.lines)
            .filter(|it| it.0.has(is_sign)),
    );
    let first_comment = |mark: &'static str| {
        rows.iter().find_map(|&(row, line)| {
            let at = comment_start(row, line.indent, mark, 2, &is_symbol)?;
            (at == 0 || mark == "--" || mark == ";" && *quotes).then_some((
                mark,
                row[at].span,
                at > 0,
            ))
        })
    };
    let found = Vec::from_iter(["--", ";", "%", "!"].into_iter().filter_map(first_comment));
    let &(mark, span, is_in_rule) = found.iter().min_by_key(|it| it.1.start)?;
    let marks = format!("# // {}", found.iter().map(|it| it.0).join(" "));
    let message = format!("{} is read as starting a comment", shown(mark));
    Some(guess(Value::marks(&marks), span).doubted(if is_in_rule { &message } else { "" }))
}

/// The semicolon, full stop or comma that ends a rule, told from the terminal that looks the same.
pub fn end(rules: &[Rule], survey: &Survey, reader: &mut Reader) -> Option<Guess> {
    let (token, last) = (rules.iter().find_map(ending)?, rules.last()?);
    let (mark, value) = (&*token.text, Value::marks(&token.text));
    if reader.notation == Some(Notation::Ebnf) {
        reader.dialect.assume(Setting::End, value);
        return None;
    }
    let ends_in = |rule: &Rule, mark| ending(rule).is_some_and(|it| it.is(mark));
    let (ended, all) = (rules.count(|it| ends_in(it, mark)), rules.len());
    // The notations with these arrows have terminators by custom.
    let (is_customary, has_quotes) = (last.arrow.is_any(&["=", ":"]), survey.quotes_anything());
    let is_quoted = survey.quotes(mark);
    // In running text the mark parts the rules, and the last has a full stop or nothing.
    let parts_all = mark != "." && !ends_in(last, mark) && ended + 1 == all;
    let is_list = parts_all && (mark == "," || all > 3 || ends_in(last, "."));
    let closes_sentence = ended == 1 && ends_in(last, ".") && token.glued;
    let is_only_use = || tokens(rules).filter(|it| it.is(mark)).count() == ended;
    let is_habit = ended == all || ended > 3 && 3 * ended > 2 * all && is_only_use();
    let ends_most = 2 * ended >= all && (survey.quoted_marks > 0 || is_customary && has_quotes);
    let is_no_terminal = is_quoted && mark == ";" && survey.quoted_marks > 4;
    let may_end = is_habit || ends_most || closes_sentence || is_list || is_no_terminal;
    // `a ; | b ;` has the mark as a terminal, but in `a ; | b ; ;` the last one ends the rule.
    let is_doubled = |it: &Rule| matches!(&it.body[..], [.., it, _] if it.is(mark));
    let is_inside = |it: &Rule| (it.body.windows(2)).any(|it| it[0].is(mark) && it[1].is_bar());
    let is_terminal = !is_quoted && rules.has(|it| !is_doubled(it) && is_inside(it));
    let is_statement = all == 1 && mark == ";" && !last.body.has(Token::is_bar);

    let signs = [is_customary, has_quotes && ends_most, ended > 1].count(|&it| it);
    let is_plain = may_end && !is_terminal && ended == all && signs > 1;
    let message = format!("the {} at the end of a rule is read as", shown(mark));
    if is_plain || reader.is_named_ebnf && (has_quotes || may_end) {
        Some(guess(value, token.span))
    } else if may_end && !is_terminal && (!is_statement || is_customary || has_quotes) {
        let is_sure = (ended == all || is_list || is_quoted) && (ended > 1 || mark != ";");
        Some(guess(value, token.span).stated(is_sure, &format!("{message} ending it")))
    } else {
        // Some rules may have lost their mark.
        let is_nearly = ended > 1 && ended + 1 == all || ended > 3 && 2 * ended > all;
        let is_doubtful = is_nearly || may_end && (all > 1 || !is_terminal);
        let guess = guess(Value::marks("none"), token.span).or(value);
        is_doubtful.then(|| guess.doubted(&format!("{message} a terminal")))
    }
}

pub fn bar(rules: &[Rule], survey: &Survey) -> Option<Guess> {
    let is_doubled = |it: &&[Token]| {
        let is_pair = it[1].is_bar() && it[2].is_bar() && it[2].glued;
        is_pair && it.count(Token::is_bar) == 2 && it[0].text != it[3].text
    };
    let doubled = Vec::from_iter(rule::windows(rules, 4).filter(is_doubled));
    // An author who quotes the operators of the language would have quoted `||`.
    let would_quote =
        |it: &&&[Token]| survey.quoted_marks > 2 || survey.quoted_words > 2 && it[3].is_quoted();
    let is_only_bar = doubled.len() > 2
        && !rule::windows(rules, 3).any(|it| it[1].is_bar() && it.count(Token::is_bar) == 1);
    if let Some(it) = doubled.iter().find(|it| is_only_bar || would_quote(it)) {
        let guess = guess(Value::marks("| ||"), extent(&it[1..3]));
        return Some(guess.doubted("`||` is read as parting alternatives"));
    } else if !survey.has_bare("/") || tokens(rules).any(Token::is_bar) {
        return None;
    }

    // `S -> aS / b`: without the slash as a bar, such a grammar would have no choice anywhere.
    let is_slash = |it: &Token| it.is("/");
    let is_empty = |it: &str| chars::is_epsilon(it) || chars::is_epsilon_when_alone(it);
    let parts_empty =
        |it: &[Token]| is_slash(&it[0]) && !it[1].is_quoted() && is_empty(&it[1].text);
    let has_empty_part = rule::windows(rules, 2).any(parts_empty);
    let is_between = |it: &Rule| it.body.split(is_slash).all(|it| !it.is_empty());
    let could_choose = survey.has_bare("{[") && !survey.quotes_anything();
    let is_needed =
        survey.heads.len() == rules.len() && !could_choose && rules.has_only(is_between);
    let first = tokens(rules).find(|it| is_slash(it) && (is_needed || has_empty_part))?;
    let is_sure = has_empty_part || rules.count(|it| it.body.has(is_slash)) > 1;
    let message = "`/` is read as parting alternatives";
    Some(guess(Value::marks("| /"), first.span).stated(is_sure, message))
}

pub fn actions(rules: &[Rule], survey: &Survey, reader: &Reader) -> Option<Guess> {
    let (what, span) = *actions::find(rules, survey).first()?;
    let first = reader.shown(span);
    let message = format!("{first} and any others like it are read as {what}, and dropped");
    Some(guess(Value::Dropped, span).doubted(&message))
}

pub fn dots(rules: &[Rule], survey: &Survey) -> Option<Guess> {
    survey.has_bare(".…").then_some(())?;
    let mut places = (rules.iter()).flat_map(|it| (0..it.body.len()).map(|at| (&it.body, at)));
    let (row, at) = places.find(|&(row, at)| {
        shorthand::list_at(&row[at..], survey).is_some()
            || shorthand::is_repetition(row, at, survey)
    })?;
    let dots = row[at..].iter().find(|it| shorthand::is_ellipsis(it))?;
    let message = "`...` is read as repeating what stands before it";
    Some(guess(Value::Repeat, dots.span).doubted(message))
}
