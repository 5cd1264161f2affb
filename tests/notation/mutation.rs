//! Damaged text gets a grammar or an error, never a panic.

use foresee::engine::grammar::Severity;
use foresee::engine::notation::{Notation, ReadOptions, highlight, read};

use crate::notation::round_trip::assert_reads_back;
use crate::notation::{cases, exact, files, forms, jison, yacc};

const SPLINTERS: &[&str] = &[
    "'",
    "\"",
    "\\",
    "|",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "*",
    "+",
    "?",
    "/",
    "#",
    "%",
    "%%",
    "\n",
    "\r",
    " ",
    "->",
    "=",
    ":",
    ";",
    ".",
    ",",
    "$",
    "ε",
    "′",
    "é",
    "\u{200f}",
    "\u{1b}",
    "\0",
    "/*",
    "(*",
    "..",
    "3",
    "-",
    "%prec ",
    "%error \"e\"",
    "\n%token t /t/\n",
    "\n%left + t\n",
    "\n%start S\n",
    "[a-z]",
    "<\"a b\">",
];

fn assert_sound(text: &str) {
    for notation in Notation::ALL.map(Some).into_iter().chain([None]) {
        let reading = read(
            text,
            &ReadOptions {
                notation,
                extension: None,
            },
        );
        let has_error = reading
            .diagnostics
            .iter()
            .any(|it| it.severity == Severity::Error);
        assert_eq!(reading.grammar.is_none(), has_error, "{text:?}");
        let mut spans: Vec<_> = reading.diagnostics.iter().map(|it| it.span).collect();
        assert!(
            !reading
                .diagnostics
                .iter()
                .any(|it| it.message.contains(char::is_control)),
            "{text:?}"
        );
        if let Some(grammar) = &reading.grammar {
            spans.extend(grammar.productions().iter().map(|it| it.span));
            spans.extend(grammar.nonterminals().iter().map(|it| it.span));
            spans.extend(grammar.lexicon().terminals[1..].iter().map(|it| it.span));
            assert_reads_back(grammar);
        }
        assert!(
            spans
                .iter()
                .all(|it| it.is_some_and(|it| text.get(it.range()).is_some())),
            "{text:?}"
        );
        for line in text.lines() {
            let ranges = highlight(line, reading.notation);
            assert!(
                ranges
                    .iter()
                    .all(|(range, _)| line.get(range.clone()).is_some()),
                "{line:?}"
            );
            assert!(ranges.is_sorted_by(|a, b| a.0.end <= b.0.start), "{line:?}");
        }
    }
}

#[test]
fn mutated_text_is_read_soundly_by_every_reader() {
    let forms = [cases(forms::CONTRACT, "read"), cases(forms::FORMS, "read")].concat();
    let mut seeds: Vec<_> = forms
        .iter()
        .map(|it| it["text"].as_str().unwrap())
        .collect();
    seeds.extend([yacc::CALCULATOR; 8]);
    assert_mutants_sound(&seeds, 4000);
}

#[test]
fn mutated_antlr_abnf_and_w3c_are_read_soundly() {
    let cases = cases(exact::CASES, "verdict");
    let seeds = cases.iter().map(|it| it["grammar"].as_str().unwrap());
    assert_mutants_sound(&Vec::from_iter(seeds), 1500);
}

#[test]
fn mutated_coursework_and_relatives_of_yacc_are_read_soundly() {
    let cases = files::all("read");
    let mut seeds = Vec::from_iter(cases.iter().map(|it| it["text"].as_str().unwrap()));
    seeds.extend([jison::SUMS, jison::STRINGS].repeat(12));
    assert_mutants_sound(&seeds, 2000);
}

fn assert_mutants_sound(seeds: &[&str], count: u64) {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in crate::support::random::seeds(count) {
        let mut text: Vec<char> = seeds[random.usize(..seeds.len())].chars().collect();
        for _ in 0..random.usize(1..5) {
            let start = random.usize(..=text.len());
            let end = text.len().min(start + random.usize(..3));
            let splinter = if random.u8(..4) == 0 {
                ""
            } else {
                SPLINTERS[random.usize(..SPLINTERS.len())]
            };
            text.splice(start..end, splinter.chars());
        }
        assert_sound(&text.into_iter().collect::<String>());
    }
}

#[test]
fn an_empty_literal_or_pattern_is_no_terminal() {
    [
        "%left ''\n%%\na : b ;",
        "%%\na : b %prec \"\" ;",
        "%token t//\nS -> t",
        "s: one of\n  '' + -\n  *",
        "%lex\n%%\n(?=a) return 'A'\n/lex\n%%\ns : A ;",
    ]
    .into_iter()
    .for_each(assert_sound);
}

#[test]
fn every_prefix_of_a_grammar_being_typed_is_read_soundly() {
    for case in cases(forms::CONTRACT, "read") {
        let text = case["text"].as_str().unwrap();
        for (end, _) in text.char_indices() {
            assert_sound(&text[..end]);
        }
    }
}
