//! Warnings about a grammar that reads, but probably not as its author meant.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::report::{Report, shown};
use super::token::Kind;
use crate::engine::grammar::{Diagnostic, Grammar, Matcher, Origin, Severity, TermId};

/// Pairs of names compared. Past it the search for typos stops, which keeps reading linear.
const MOST_COMPARISONS: usize = 300_000;
const LONGEST_COMPARED: usize = 48;

pub fn check(grammar: &Grammar, suspects: &[(TermId, Kind)], report: &mut Report) {
    duplicates(grammar, report);
    missing_rules(grammar, suspects, report);
}

fn duplicates(grammar: &Grammar, report: &mut Report) {
    let mut seen =
        FxHashMap::with_capacity_and_hasher(grammar.productions().len(), Default::default());
    for production in grammar.productions() {
        match seen.entry((production.head, &production.body)) {
            Entry::Vacant(entry) => drop(entry.insert(production.span)),
            Entry::Occupied(first) => {
                let message = format!(
                    "{} has this alternative twice",
                    shown(grammar.name(production.head))
                );
                let warning = Diagnostic::new(
                    Severity::Warning,
                    "duplicate-alternative",
                    production.span,
                    message,
                )
                .with_hint(
                    "remove one: the two make the grammar ambiguous. A bar as a terminal is '|'",
                );
                let related = first
                    .get()
                    .map(|span| (span, "first written here".to_owned()));
                report.push(Diagnostic { related, ..warning });
            }
        }
    }
}

fn missing_rules(grammar: &Grammar, suspects: &[(TermId, Kind)], report: &mut Report) {
    let written = grammar
        .nonterminals()
        .iter()
        .filter(|it| it.origin == Origin::Written);
    let heads: Vec<_> = written.map(|it| it.name.as_str()).collect();
    let has_capital_heads = heads.iter().any(|it| is_capitals(it));
    let has_only_letter_heads = heads.iter().all(|it| is_capital_letter(it));
    let tokens = grammar
        .lexicon()
        .terminals
        .iter()
        .filter(|it| matches!(it.matcher, Matcher::Pattern(_)));
    let tokens: Vec<_> = tokens.map(|it| it.name.as_str()).collect();
    let head_set: FxHashSet<_> = heads.iter().copied().collect();
    let mut comparisons = 0;
    for &(id, kind) in suspects {
        let terminal = &grammar[id];
        let (Matcher::Literal(name), Some(span)) = (&terminal.matcher, terminal.span) else {
            continue;
        };
        // Where no rule is named in capitals, capitals are how the author marks a token.
        let rivals = if is_capitals(name) && !has_capital_heads {
            &[][..]
        } else {
            &heads
        };
        comparisons += rivals.len() + tokens.len();
        let meant = match comparisons {
            0..MOST_COMPARISONS => rivals.iter().chain(&tokens).find(|it| is_slip(name, it)),
            _ => None,
        };
        let message = || format!("{} has no rule, so it is a terminal", shown(name));
        if let Some(meant) = meant {
            let message = format!("{}; did you mean {}?", message(), shown(meant));
            report.warn(
                "probable-typo",
                span,
                message,
                "if it is a terminal, put it in quotes",
            );
        } else if let Some((left, right)) = two_names(name, &head_set) {
            let message = format!(
                "{}; did you mean {}?",
                message(),
                shown(&format!("{left} {right}"))
            );
            report.warn(
                "probable-typo",
                span,
                message,
                "put a space between symbols, or quotes around a terminal",
            );
        } else if kind == Kind::Angled
            || name.ends_with('\'')
            || (has_only_letter_heads && is_capital_letter(name))
        {
            report.warn(
                "missing-rule",
                span,
                message(),
                "give it a rule or a %token, or put it in quotes",
            );
        }
    }
}

/// `TermRest`, where a space was lost.
fn two_names<'n>(name: &'n str, heads: &FxHashSet<&str>) -> Option<(&'n str, &'n str)> {
    if name.len() > LONGEST_COMPARED || is_capitals(name) {
        return None;
    }
    let mut halves = name
        .match_indices(char::is_uppercase)
        .map(|(at, _)| name.split_at(at));
    halves.find(|(left, right)| heads.contains(left) && heads.contains(right))
}

fn is_capitals(name: &str) -> bool {
    !name.contains(char::is_lowercase)
}

fn is_capital_letter(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(char::is_uppercase)
        && letters.all(|c| c == '\'' || c.is_ascii_digit())
}

/// Whether `written` is one slip of the fingers away from `meant`.
fn is_slip(written: &str, meant: &str) -> bool {
    if written.len().abs_diff(meant.len()) > 2
        || written.len() > LONGEST_COMPARED
        || meant.len() < 3
    {
        return false;
    }
    let starts_upper = |name: &str| name.starts_with(char::is_uppercase);
    if written.eq_ignore_ascii_case(meant) {
        // `Print -> print Expr` is a convention; `expr` for `Expr` cannot be told from it.
        return starts_upper(written) == starts_upper(meant)
            && is_capitals(written) == is_capitals(meant)
            || (starts_upper(written) && !is_capitals(written) && !starts_upper(meant));
    }
    if starts_upper(written) != starts_upper(meant)
        || written.chars().next() != meant.chars().next()
    {
        return false;
    }
    // `items -> item items`, `exp1` and `E'` are related names, not slips.
    let stem =
        |name| str::trim_end_matches(name, |c: char| c == 's' || c == '\'' || c.is_ascii_digit());
    let lengths = (written.chars().count(), meant.chars().count());
    let is_long_enough = if lengths.0 == lengths.1 {
        lengths.0 >= 5 || (lengths.0 == 4 && strsim::hamming(written, meant) == Ok(2))
    } else {
        lengths.0.max(lengths.1) >= 4
    };
    is_long_enough && stem(written) != stem(meant) && strsim::osa_distance(written, meant) == 1
}
