//! The marks around the symbols: comments, line breaks, bars, terminators, actions and dots.

use std::cell::LazyCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::engine::grammar::Span;
use crate::engine::notation::chars;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::report::shown;
use crate::engine::notation::text::find::layout::Blocks;
use crate::engine::notation::text::find::{Found, lines::Line};
use crate::engine::notation::text::read::{actions, marks, shorthand};
use crate::engine::notation::text::reader::{Guess, Reader};
use crate::engine::notation::text::rule::{self, Rule, Survey, extent, is_among, tokens};
use crate::engine::notation::token::{Kind, Token};

/// Whether what was taken for comments, `#push term | …`, goes on with the rule.
pub fn hashes_are_symbols(
    Found {
        rules,
        lexed,
        reader,
        ..
    }: &Found,
) -> bool {
    let is_glued =
        |it: &&Token| it.text.starts_with('#') && it.text[1..].starts_with(chars::is_name_char);
    let suspects = lexed
        .comments
        .iter()
        .filter(is_glued)
        .filter(|it| !reader.starts_line(it.span));
    let known = LazyCell::new(|| {
        rule::words(rules)
            .into_iter()
            .chain(rules.iter().map(|it| &*it.head.text))
            .counts()
    });
    let goes_on = |comment: &&Token| {
        let mut words = comment.text[1..].split_whitespace();
        let is_symbol = |it: &&str| !it.starts_with(chars::is_name_char) || known.contains_key(it);
        words
            .next()
            .is_some_and(|it| is_among(it, actions::PREPROCESSOR))
            || 2 * words.clone().filter(is_symbol).count() >= words.count()
    };
    let is_guessed = !reader.is_exact && !reader.dialect.is_chosen(Setting::Comment);
    is_guessed && 2 * suspects.clone().filter(goes_on).count() > suspects.count()
}

/// `expr'+'term`, in a grammar where no rule has a primed name.
pub fn primes_are_quotes(Found { rules, reader, .. }: &Found) -> bool {
    const LONGEST_LITERAL: usize = 12;
    let is_primed = |it: &Token| it.kind == Kind::Word && it.text.ends_with('\'');
    let opens_literal = |it: &Token| {
        let after = reader.text[it.span.end as usize..]
            .chars()
            .take(LONGEST_LITERAL);
        after.take_while(|c| !c.is_whitespace()).contains(&'\'')
    };
    !rules.iter().any(|it| is_primed(&it.head))
        && tokens(rules).any(|it| is_primed(it) && opens_literal(it))
}

/// `--`, `;`, `%` and `!` are everyday terminals, so only what follows one can tell.
pub fn comments(lexed: &Lexed, reader: &Reader) -> Option<Guess> {
    let words = marks::Words::new(&lexed.tokens);
    let quotes = LazyCell::new(|| {
        lexed
            .tokens
            .iter()
            .filter(|it| it.is_quoted_punctuation())
            .count()
            > 2
    });
    let (mut found, mut first) = (vec!["#", "//"], None);
    for line in &lexed.lines {
        let row = &lexed.tokens[line.tokens.clone()];
        for at in (0..row.len()).filter(|&at| row[at].is_any(&["-", ";", "%", "!"])) {
            let is_there = |it: &&str| {
                !found.contains(it) && words.starts_comment(row, at, line.indent, it, 2)
            };
            if let Some(mark) = ["--", ";", "%", "!"]
                .into_iter()
                .find(is_there)
                .filter(|&it| at == 0 || it == "--" || it == ";" && *quotes)
            {
                found.push(mark);
                first.get_or_insert((row[at].span, at == 0));
            }
        }
    }
    let (span, starts_line) = first?;
    let guess = Guess::new(Value::marks(&found.join(" ")), span);
    let message = format!("{} is read as starting a comment", shown(found[2]));
    let other = reader.dialect[Setting::Comment].clone();
    Some(if starts_line {
        guess
    } else {
        guess.stated(false, "comment-or-terminal", &message, other)
    })
}

/// Language standards list one alternative a line under the head, and others forget their bars.
pub fn lines(blocks: &Blocks) -> Option<Guess> {
    let is_standard = |lines: &&&[Line]| {
        lines[0].body.is_empty()
            && !lines
                .iter()
                .any(|it| it.starts_alternative() || it.has_bar())
    };
    // Short lines, of which one uses the head: as one alternative they would hardly be a rule.
    let has_lost_its_bars = |lines: &&&[Line]| {
        let is_whole = |it: &Line| {
            !it.starts_alternative()
                && !it.awaits_more()
                && !it.is_full()
                && rule::pairs(it.body).is_some()
        };
        let is_recursive = |it: &Line| {
            let is_optional = it.body.iter().any(|it| it.is_any(&["[", "{", "?", "*"]));
            !is_optional
                && it
                    .body
                    .iter()
                    .any(|it| it.is_name() && it.text == lines[0].whole[0].text)
        };
        lines.iter().all(is_whole)
            && lines[1..].iter().map(|it| it.indent).all_equal()
            && lines[1..].iter().any(is_recursive)
    };
    let long = blocks
        .rules
        .iter()
        .filter(|it| it.len() > 2 && !blocks.are_terminated);
    let standard = long
        .clone()
        .find(is_standard)
        .filter(|_| !blocks.lead_with_bars);
    if let Some(lines) = standard.or_else(|| long.clone().find(has_lost_its_bars)) {
        let is_indented = lines[1].indent > lines[0].indent;
        let uses_bars = blocks.rules.iter().any(|it| it[0].has_bar());
        let message = if is_indented {
            "each line under a head is read as one alternative"
        } else {
            "though not indented, each line under a head is read as one alternative"
        };
        let guess = Guess::new(Value::Alternatives, lines[2].span());
        return Some(guess.stated(
            standard.is_some() && is_indented && !uses_bars,
            "line-break",
            message,
            Value::Continue,
        ));
    }

    let breaks = blocks
        .rules
        .iter()
        .filter(|_| !blocks.are_terminated)
        .flat_map(|lines| {
            marks::open_breaks(lines).map(|at| {
                let (line, is_indented) = (&lines[at], lines[at].indent > lines[0].indent);
                let is_wrapped = blocks.lead_with_bars
                    || lines[at - 1].is_full()
                    || line.whole[0].is_any(&["{", "["]);
                (is_wrapped && is_indented, is_indented, line.span())
            })
        });
    let (is_sure, is_indented, span) = breaks.min_by_key(|it| it.0)?;
    let message = if is_indented {
        "an indented line continues the alternative above it"
    } else {
        "a line with no arrow continues the alternative above it"
    };
    Some(Guess::new(Value::Continue, span).stated(
        is_sure,
        "line-break",
        message,
        Value::Alternatives,
    ))
}

pub fn first_ending(rules: &[Rule]) -> Value {
    Value::marks(
        rules
            .iter()
            .find_map(marks::ending)
            .map_or("none", |it| &it.text),
    )
}

/// The semicolon, full stop or comma that ends a rule, told from the terminal that looks the same.
pub fn end(rules: &[Rule], survey: &Survey, is_named_ebnf: bool) -> Option<Guess> {
    let (mark, (last, others)) = (rules.iter().find_map(marks::ending)?, rules.split_last()?);
    let ends = |rule: &Rule| marks::ending(rule).is_some_and(|it| it.text == mark.text);
    let (ended, all) = (rules.iter().filter(|it| ends(it)).count(), rules.len());
    // The notations with these arrows have terminators by custom.
    let (is_customary, has_quotes) = (last.arrow.is_any(&["=", ":"]), survey.quotes_anything());
    let is_quoted = survey.quotes(&mark.text);
    // In running text the mark parts the rules, and the last has a full stop or nothing.
    let is_list = !mark.is(".")
        && !ends(last)
        && ended == others.len()
        && (mark.is(",") || all > 3 || marks::ending(last).is_some_and(|it| it.is(".")));
    let closes_sentence = ended == 1 && ends(last) && mark.is(".") && mark.glued;
    let ends_most = 2 * ended >= all && (survey.quoted_marks > 0 || is_customary && has_quotes);
    // `a ; | b ;` has the mark as a terminal, but in `a ; | b ; ;` the last one ends the rule.
    let ends_alternatives = !is_quoted
        && rules.iter().any(|rule| {
            let is_doubled = matches!(&rule.body[..], [.., it, _] if it.is(&mark.text));
            !is_doubled
                && rule
                    .body
                    .windows(2)
                    .any(|it| it[0].is(&mark.text) && it[1].is_bar())
        });

    let (ending, terminal) = (Value::marks(&mark.text), Value::marks("none"));
    // Nearly every rule ends with it, and it stands nowhere else.
    let is_habit = ended > 3
        && 3 * ended > 2 * all
        && tokens(rules).filter(|it| it.is(&mark.text)).count() == ended;
    let may_end = ended == all
        || is_habit
        || ends_most
        || closes_sentence
        || is_list
        || is_quoted && mark.is(";") && survey.quoted_marks > 4;
    let is_statement = all == 1
        && mark.is(";")
        && last.alternatives().count() == 1
        && !is_customary
        && !has_quotes;
    let signs = [is_customary, has_quotes && ends_most, ended > 1]
        .iter()
        .filter(|&&it| it)
        .count();
    let message = |what| {
        format!(
            "the {} at the end of a rule is read as {what}",
            shown(&mark.text)
        )
    };
    if is_named_ebnf && (has_quotes || may_end)
        || may_end && !ends_alternatives && ended == all && signs > 1
    {
        Some(Guess::new(ending, mark.span))
    } else if may_end && !ends_alternatives && !is_statement {
        let is_sure = (ended == all || is_list || is_quoted) && (ended > 1 || !mark.is(";"));
        Some(Guess::new(ending, mark.span).stated(
            is_sure,
            "terminator",
            &message("ending it"),
            terminal,
        ))
    } else {
        // One rule may have lost its mark.
        let is_doubtful = if may_end {
            all > 1 || !ends_alternatives
        } else {
            ended > 1 && (ended + 1 == all || ended > 3 && 2 * ended > all)
        };
        is_doubtful.then(|| {
            Guess::new(terminal, mark.span).stated(
                false,
                "terminator",
                &message("a terminal"),
                ending,
            )
        })
    }
}

pub fn bar(rules: &[Rule], survey: &Survey) -> Option<Guess> {
    // An author who quotes the operators of the language would have quoted this one.
    let pairs = rules
        .iter()
        .filter(|_| survey.quoted_marks + survey.quoted_words > 2)
        .flat_map(|it| it.body.windows(4));
    let mut doubled = pairs.filter(|it| {
        it[1].is_bar() && it[2].is_bar() && it[2].glued && !it[0].is_bar() && !it[3].is_bar()
    });
    if let Some(it) = doubled.find(|it| {
        it[0].text != it[3].text && (survey.quoted_marks > 2 || it[3].kind == Kind::Quoted)
    }) {
        let guess = Guess::new(Value::marks("| ||"), extent(&it[1..3]));
        return Some(guess.stated(
            false,
            "double-bar",
            "`||` is read as parting alternatives",
            Value::marks("|"),
        ));
    }

    // `S -> aS / b`: without the slash as a bar, such a grammar would have no choice anywhere.
    if !survey.has_bare("/") || tokens(rules).any(Token::is_bar) {
        return None;
    }
    let is_empty = |it: &Token| {
        it.kind != Kind::Quoted
            && (chars::is_epsilon(&it.text) || chars::is_epsilon_when_alone(&it.text))
    };
    let has_empty_part = rules
        .iter()
        .flat_map(|it| it.body.windows(2))
        .any(|it| it[0].is("/") && is_empty(&it[1]));
    let is_between = |rule: &Rule| rule.body.split(|it| it.is("/")).all(|it| !it.is_empty());
    let could_choose = survey.has_bare("{[") && !survey.quotes_anything();
    let is_needed =
        survey.heads.len() == rules.len() && !could_choose && rules.iter().all(is_between);
    let slashes = Vec::from_iter(
        rules
            .iter()
            .filter_map(|it| it.body.iter().find(|it| it.is("/"))),
    );
    let guess = Guess::new(
        Value::marks("| /"),
        slashes
            .first()
            .filter(|_| is_needed || has_empty_part)?
            .span,
    );
    let message = "`/` is read as parting alternatives";
    Some(guess.stated(
        has_empty_part || slashes.len() > 1,
        "slash-as-bar",
        message,
        Value::marks("|"),
    ))
}

/// A bar before the first alternative makes an empty one, unless it is the grammar's habit.
pub fn leading_bar(rules: &[Rule], reader: &Reader) -> Option<Guess> {
    let leads = |rule: &&Rule| {
        rule.body
            .first()
            .is_some_and(|it| it.is_bar() && it.span.start > rule.arrow.span.end + 1)
    };
    let leading = rules.iter().filter(leads);
    let first = leading.clone().next()?.body[0].span;
    // Read as empty, the bar of `E -> | E + n | n` would be the odd one out: a list needs it, this does not.
    let has_base = |rule: &Rule| {
        rule.alternatives()
            .skip(1)
            .any(|it| !it.iter().any(|it| rule.is_named(it)))
    };
    let is_bare = |rule: &Rule| {
        reader.text[rule.arrow.span.end as usize..rule.body[0].span.start as usize]
            .trim()
            .is_empty()
    };
    let (count, choosing) = (
        leading.clone().count(),
        rules
            .iter()
            .filter(|it| it.body.iter().any(Token::is_bar))
            .count(),
    );
    let is_habit = choosing > 1 && count == choosing && leading.clone().all(has_base);
    let spells_empty = tokens(rules).any(|it| {
        it.kind == Kind::Empty
            || chars::is_epsilon(&it.text)
            || it.kind != Kind::Quoted && is_among(&it.text, "empty lambda λ")
    });
    if is_habit
        || leading.clone().all(|it| is_bare(it) && has_base(it))
            && (spells_empty || count > 2 && 2 * count > choosing)
    {
        let message = "the bar before the first alternative of a rule is read as layout";
        return Some(Guess::new(Value::Layout, first).stated(
            is_habit || spells_empty,
            "leading-bar",
            message,
            Value::Nothing,
        ));
    }
    let message = "nothing stands before this bar, so the first alternative is empty";
    let guess =
        Guess::new(Value::Nothing, first).stated(false, "leading-bar", message, Value::Layout);
    leading.into_iter().any(has_base).then_some(guess)
}

/// A page may give a grammar in two versions. Where alternatives come twice, it surely does.
pub fn repeats(rules: &[Rule], survey: &Survey) -> Option<Guess> {
    let runs = Vec::from_iter(rules.chunk_by(|a, b| a.head.text == b.head.text));
    let is_usual = survey.heads.len() > 4
        && runs.len() > survey.heads.len()
        && 5 * runs.len() > 4 * rules.len();
    let mut firsts = FxHashMap::default();
    let pairs = runs
        .iter()
        .filter(|_| is_usual)
        .filter_map(|run| Some((firsts.insert(&run[0].head.text, &run[0])?, &run[0])));
    let pairs = Vec::from_iter(pairs.filter(|it| {
        it.0.body
            .iter()
            .chain(&it.1.body)
            .any(|it| it.is_bar() || it.is_postfix())
            || rule::spelled(&it.0.body) == rule::spelled(&it.1.body)
    }));
    let shares = |(a, b): &(&Rule, &Rule)| {
        a.alternatives().take(50).any(|it| {
            b.alternatives()
                .take(50)
                .map(rule::spelled)
                .contains(&rule::spelled(it))
        })
    };
    let (head, is_version) = (
        &pairs.first()?.1.head,
        pairs.len() > 1 && pairs.iter().any(shares),
    );
    let (value, other, what) = if is_version {
        (Value::Last, Value::First, "only the last is read")
    } else {
        (
            Value::Merged,
            Value::Last,
            "it gets the alternatives of both",
        )
    };
    let message = format!("{} has a rule further up, and {what}", shown(&head.text));
    Some(Guess::new(value, head.span).stated(false, "repeated-rule", &message, other))
}

pub fn actions(rules: &[Rule], survey: &Survey, reader: &Reader) -> Option<Guess> {
    let (what, span) = actions::find(rules, survey).into_iter().next()?;
    let message = format!(
        "{} and any others like it are read as {what}, and dropped",
        reader.shown(span)
    );
    Some(Guess::new(Value::Dropped, span).stated(false, "dropped", &message, Value::Terminal))
}

pub fn dots(rules: &[Rule], survey: &Survey) -> Option<Guess> {
    let first = |rule: &Rule| -> Option<Span> {
        let repeats = |&at: &usize| {
            shorthand::list_at(&rule.body[at..], survey).is_some()
                || shorthand::is_repetition(&rule.body, at, survey)
        };
        Some(
            rule.body[(0..rule.body.len()).find(repeats)?..]
                .iter()
                .find(|it| shorthand::is_ellipsis(it))?
                .span,
        )
    };
    let span = rules
        .iter()
        .filter(|it| survey.has_bare(".…") && it.body.iter().any(shorthand::is_ellipsis))
        .find_map(first)?;
    let message = "`...` is read as repeating what stands before it";
    Some(Guess::new(Value::Repeat, span).stated(false, "ellipsis", message, Value::Terminal))
}
