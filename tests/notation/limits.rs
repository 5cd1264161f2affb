//! Past a limit the reader refuses by name; under it nothing overflows or explodes.

use foresee::engine::limits;
use foresee::engine::notation::{Style, write};

use crate::notation::{codes, grammar, productions, reading};

#[track_caller]
fn assert_refused(text: &str, limit: &str) {
    let reading = reading(text);
    assert!(reading.grammar.is_none());
    assert_eq!(codes(&reading), ["too-large"]);
    assert!(
        reading.diagnostics[0].message.contains(limit),
        "{:?}",
        reading.diagnostics
    );
}

#[test]
fn bytes() {
    assert_refused(&" ".repeat(limits::GRAMMAR_BYTES + 1), "8 MiB");
}

#[test]
fn lines_whatever_ends_them() {
    for line_end in ["\n", "\r\n", "\r"] {
        assert!(
            reading(&format!("S -> a{}", line_end.repeat(limits::GRAMMAR_LINES)))
                .grammar
                .is_some()
        );
        assert_refused(
            &format!("S -> a{}", line_end.repeat(limits::GRAMMAR_LINES + 1)),
            "60,000 lines",
        );
    }
}

#[test]
fn productions_written_or_implied() {
    let rule = |count: usize| {
        format!(
            "S -> {}",
            (0..count)
                .map(|it| format!("t{it}"))
                .collect::<Vec<_>>()
                .join(" | ")
        )
    };
    let largest = grammar(&rule(limits::PRODUCTIONS));
    assert_eq!(
        productions(&grammar(&write(&largest, Style::Bnf))),
        productions(&largest)
    );
    assert_refused(&rule(limits::PRODUCTIONS + 1), "100,000 productions");
    assert_refused(
        &format!("s: 'a'{}", " 'a'?".repeat(150_000)),
        "100,000 productions",
    );
    assert_refused(
        &format!("s: 'a' {}", "[a-z] ".repeat(50_000)),
        "100,000 productions",
    );
}

#[test]
fn nesting() {
    let nested = |depth: usize| {
        format!(
            "%notation ebnf\ns = {} a {}",
            "[ b ".repeat(depth),
            "]".repeat(depth)
        )
    };
    let deepest = grammar(&nested(limits::EBNF_DEPTH));
    assert_eq!(
        grammar(&write(&deepest, Style::Ebnf)).productions().len(),
        deepest.productions().len()
    );
    assert_refused(&nested(limits::EBNF_DEPTH + 1), "200 deep");
    assert_refused(&nested(100_000), "200 deep");
}

#[test]
fn nested_repetition_does_not_double() {
    let grammar = grammar(&format!(
        "s = {} 'a' {}",
        "( 'b' ".repeat(150),
        ")+".repeat(150)
    ));
    assert!(
        grammar
            .productions()
            .iter()
            .map(|it| it.body.len())
            .sum::<usize>()
            < 3000
    );
}

#[test]
fn counted_repetition_does_not_multiply_a_large_text() {
    let reading = reading(&format!("s = {} 'b' ;", "64 * 'a', ".repeat(20_000)));
    assert_eq!(codes(&reading), ["too-large"]);
}

#[test]
fn a_huge_pattern_and_a_huge_name() {
    assert_refused("%token a /(a{1000}){1000}/\nS -> a", "100,000 states");
    assert_refused(&format!("{} -> a", "n".repeat(10_001)), "10,000 bytes");
}

#[test]
fn a_text_too_long_to_try_every_dialect_says_so() {
    let rules = "s = 'a' [ t ] | ( t ) { ',' t } | # ;\nt = 'b' ;\n";
    let is_said = |text: &str| {
        let said = reading(text).diagnostics;
        said.iter()
            .any(|it| it.message.contains("not every dialect"))
    };
    assert!(!is_said(rules));
    assert!(is_said(&(rules.to_owned() + &" ".repeat(6 << 20))));
}

#[test]
fn a_long_chain_reads_and_writes() {
    let chain: String = (0..30_000)
        .map(|it| format!("rule{it} -> word{it} rule{}\n", it + 1))
        .collect();
    let chain = chain + "rule30000 -> end\n";
    assert_eq!(write(&grammar(&chain), Style::Bnf), chain);
}
