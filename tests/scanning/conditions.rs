//! Conditions on scanner rules, against a scanner that tries every rule on every stretch of text.

use fastrand::Rng;
use foresee::engine::notation::ReadOptions;
use foresee::workbench::Document;
use regex_automata::meta::Regex;

use super::{accepts, messages, names, refusal};
use crate::support::random::{read, seeds};

const PATTERNS: [&str; 14] = [
    "a", "b", "c", "é", "ab", "a+", "[ab]+", "[^c]", "a*b", "(ab)+", "[^c]*c", "b|bc", "[abé]",
    "aa?",
];
const TOKENS: [&str; 3] = ["T0", "T1", "T2"];
const MODES: [&str; 2] = ["DEFAULT_MODE", "M"];

enum Test {
    After(Vec<&'static str>),
    Before(&'static str),
    From(&'static str),
    Nested,
}

pub struct Rule {
    mode: &'static str,
    pattern: &'static str,
    /// `None` skips.
    token: Option<&'static str>,
    trailing: Option<&'static str>,
    change: &'static str,
    tests: Vec<(bool, Test)>,
}

pub fn random_rules(rng: &mut Rng) -> Vec<Rule> {
    let test = |rng: &mut Rng| match rng.u8(..6) {
        0 | 1 => Test::After(Vec::from_iter(
            [0; 2].map(|_| rng.choice(["T0", "T1", "T2", "start"]).unwrap()),
        )),
        2 => Test::From(rng.choice(MODES).unwrap()),
        3 => Test::Nested,
        _ => Test::Before(rng.choice(PATTERNS).unwrap()),
    };
    let rule = |index: usize| Rule {
        mode: MODES[index / 7],
        pattern: rng.choice(PATTERNS).unwrap(),
        token: TOKENS.get(index % 4).copied(),
        trailing: rng.choice(PATTERNS).filter(|_| rng.u8(..5) == 0),
        change: rng
            .choice(["", "", "", "", "push M", "push DEFAULT_MODE", "leave"])
            .unwrap(),
        tests: (0..rng.usize(..3))
            .map(|_| (rng.bool(), test(rng)))
            .collect(),
    };
    (0..12).map(rule).collect()
}

pub fn directives(rules: &[Rule]) -> String {
    let line = |rule: &Rule| {
        let tests = rule.tests.iter().map(|(is_wanted, test)| {
            let test = match test {
                Test::After(tokens) => format!("after {}", tokens.join(" ")),
                Test::Before(pattern) => format!("before /{pattern}/"),
                Test::From(mode) => format!("from {mode}"),
                Test::Nested => "nested".into(),
            };
            format!(" {} {test}", if *is_wanted { "if" } else { "unless" })
        });
        let start = match rule.token {
            Some(token) => format!("{token} /{}/", rule.pattern),
            None => format!("/{}/ skip", rule.pattern),
        };
        let trailing = rule
            .trailing
            .map(|it| format!("trailing /{it}/"))
            .unwrap_or_default();
        format!(
            "%mode {}\n%scan {start} {trailing} {}{}\n",
            rule.mode,
            rule.change,
            String::from_iter(tests)
        )
    };
    rules.iter().map(line).collect()
}

/// Some are long runs, so that what was seen ahead is remembered.
pub fn random_text(rng: &mut Rng) -> String {
    let longest_run = rng.choice([1, 1, 2, 70]).unwrap();
    let run = |rng: &mut Rng| {
        rng.choice(["a", "a", "b", "ab", "c", "é"])
            .unwrap()
            .repeat(rng.usize(1..=longest_run))
    };
    (0..rng.usize(..if longest_run > 2 { 4 } else { 12 }))
        .map(|_| run(rng))
        .collect()
}

/// The tokens up to the first stray, each with its end.
fn naive(rules: &[Rule], wholes: &[Regex], text: &str) -> Vec<(&'static str, usize)> {
    let ends = |pattern: &'static str, from: usize| {
        let whole = &wholes[PATTERNS.iter().position(|it| *it == pattern).unwrap()];
        (from + 1..=text.len())
            .filter(move |&end| text.get(from..end).is_some_and(|it| whole.is_match(it)))
    };
    let (mut tokens, mut modes, mut at) = (Vec::<(&str, usize)>::new(), vec![MODES[0]], 0);
    while at < text.len() {
        let mut candidates = Vec::new();
        for (index, rule) in rules
            .iter()
            .enumerate()
            .filter(|it| Some(&it.1.mode) == modes.last())
        {
            for end in ends(rule.pattern, at) {
                let holds = |test: &Test| match test {
                    Test::After(names) => names.contains(&tokens.last().map_or("start", |it| it.0)),
                    Test::Before(pattern) => ends(pattern, end).next().is_some(),
                    Test::From(mode) => modes.iter().rev().nth(1) == Some(mode),
                    Test::Nested => modes.len() > 1,
                };
                if rule
                    .tests
                    .iter()
                    .all(|(is_wanted, test)| holds(test) == *is_wanted)
                {
                    let reach = rule
                        .trailing
                        .map_or(Some(end), |it| ends(it, end).next_back());
                    candidates.extend(reach.map(|it| (it, std::cmp::Reverse(index), end)));
                }
            }
        }
        let Some((_, index, end)) = candidates.into_iter().max() else {
            break;
        };
        let rule = &rules[index.0];
        tokens.extend(rule.token.map(|it| (it, end)));
        modes.extend(rule.change.strip_prefix("push "));
        modes.truncate((modes.len() - usize::from(rule.change == "leave")).max(1));
        at = end;
    }
    tokens.extend((at == text.len()).then_some(("$", 0)));
    tokens
}

#[test]
fn random_conditions_agree_with_a_naive_scanner_and_are_written_back() {
    let wholes = PATTERNS.map(|it| Regex::new(&format!(r"\A(?:{it})\z")).unwrap());
    let mut token_count = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng);
        let grammar = format!("{}S -> T0 T1 T2", directives(&rules));
        let document = read(&grammar);
        let copy = read(&document.text_as_read());
        for text in [0; 12].map(|_| random_text(rng)) {
            let (mut tokens, mut found) = (document.scanner().unwrap().tokens(&text), Vec::new());
            while let (Ok(token), false) = (tokens.next_token(), found.last() == Some(&("$", 0))) {
                let name = document.original.grammar.name(token.terminal);
                found.push((
                    name,
                    if name == "$" {
                        0
                    } else {
                        token.span.end as usize
                    },
                ));
            }
            assert_eq!(found, naive(&rules, &wholes, &text), "{grammar}\n{text}");
            assert_eq!(names(&copy, &text), names(&document, &text), "{grammar}");
            token_count += found.len();
        }
    }
    assert!(token_count > 1000, "{token_count}");
}

/// Each would take an hour if every token looked to the end of the text again.
#[test]
fn a_long_look_ahead_is_made_once() {
    let text = "a".repeat(300_000) + "b";
    for rules in [
        "%scan A /a/ if before /a*b/",
        "%scan A /a/ unless before /a*c/",
        "%scan A /a/ trailing /a*b/\n%scan B /a+/",
    ] {
        let document = read(&format!("{rules}\n%scan B /b/\nS -> A S | B"));
        assert!(accepts(&document, &text), "{rules}");
    }
}

#[test]
fn the_end_token_may_depend_on_the_last_one() {
    let document = read("%skip / /\n%scan END end unless after ';' start\nS -> a ';' | a END | ε");
    assert_eq!(
        [
            names(&document, "a"),
            names(&document, "a ;"),
            names(&document, "")
        ],
        ["a END", "a ;", ""]
    );
}

#[test]
fn a_soft_keyword_is_a_name_wherever_it_cannot_be_the_keyword() {
    let document = read(
        "%token NAME /[a-z]+/\n%soft NAME 'print'\nS -> 'print' NAME | NAME '=' NAME | 'if' NAME",
    );
    for text in ["print x", "print print", "print = print", "if print"] {
        assert!(accepts(&document, text), "{text}");
    }
    for text in ["x x", "if = x", "print"] {
        assert!(!accepts(&document, text), "{text}");
    }
}

#[test]
fn mistakes_in_the_directives_are_named() {
    for (lines, words) in [
        ("%scan A /a/ if", "does not have the arguments"),
        ("%scan A /a/ if after", "does not have the arguments"),
        ("%scan A /a/ if before A", "does not have the arguments"),
        ("%scan A /a/ if from NOWHERE", "`NOWHERE` has no rules"),
        ("%scan A /a/ if after S", "`S` has a rule"),
        (
            "%scan A /a/ if before /(?&P)/",
            "calls `P`, which is not defined",
        ),
        ("%soft S 'a'", "`S` is no token"),
        ("%indent A B", "does not have the arguments"),
        ("%indent A B B", "does not have the arguments"),
        ("%indent A B C '('", "does not have the arguments"),
        ("%indent A B C\n%indent A B C", "already"),
        ("%indent N I D\n%scan A /a/ if after I", "only made once"),
    ] {
        let said = refusal(Document::read(
            &format!("{lines}\nS -> A"),
            &ReadOptions::default(),
        ));
        assert!(said.contains(words), "{lines}: {said}");
    }
    let misspelt = read("%scan A /a/ unless after AA\nS -> A");
    assert_eq!(
        messages(&misspelt, "missing-rule"),
        ["the grammar has no token `AA`"]
    );
    let nesting = read("%pattern P /<(?&P)?>/\n%scan A /(?&P)/ if before /x/\nS -> A");
    assert!(nesting.scanner().err().unwrap().cause.contains("nest"));
}
