//! The parser that looks further, held to Earley's.

use fastrand::Rng;
use foresee::engine::budget::{Budget, Monitor};
use foresee::engine::grammar::TermId;
use foresee::engine::parse::Recognizer;
use foresee::engine::parse::earley::{Chart, Links};
use foresee::engine::parse::lookahead::{self, Threads};
use foresee::engine::parse::machine::{Action, RivalOutcome};
use foresee::engine::parse::top_down::Inline;
use foresee::report::trace::Narrator;
use foresee::workbench::Document;
use foresee::workbench::parsing::{ConflictChoices, Recovery};

use crate::engine::cases::{self, strings, with_parser};
use crate::engine::parsers::is_tree_of;
use crate::support::random::{self, read, read_bnf};

/// A random walk through the prefixes of the language, with steps back.
fn agrees_with_earley(document: &Document, mut threads: Threads, rng: &mut Rng, text: &str) {
    let mut chart = Chart::new(document.original.dotted(), Links::None);
    let mut prefix = Vec::new();
    for _ in 0..40 {
        assert_eq!(threads.expected(), chart.expected(), "{text}{prefix:?}");
        let lengths = [threads.completion(), chart.completion()].map(|it| it.map(|it| it.len()));
        assert_eq!(lengths[0], lengths[1], "{text}{prefix:?}");

        let terminal = *rng.choice(document.original.columns()).unwrap();
        let fits = chart.push(terminal);
        assert_eq!(
            threads.push(terminal),
            fits,
            "{text}{prefix:?} {terminal:?}"
        );
        prefix.extend((fits && terminal != TermId::END).then_some(terminal));
        if rng.u32(..12) == 0 {
            prefix.truncate(rng.usize(..=prefix.len()));
            chart.truncate(prefix.len());
            threads.truncate(prefix.len());
        }
    }
}

#[test]
fn threads_read_what_earley_reads() {
    let mut rng = Rng::with_seed(1);
    for (text, document) in random::grammars(3000) {
        let original = &document.original;
        for table in [original.table(), original.top_down(Inline::Spliced).table()] {
            agrees_with_earley(&document, Threads::new(table), &mut rng, &text);
        }
    }
}

#[test]
fn every_sentence_gets_a_tree_and_steps_in_the_rules_as_written() {
    for (text, document) in random::grammars(1200) {
        let original = &*document.original;
        let mut chart = Chart::new(original.dotted(), Links::None);
        with_parser(&document, original, Recovery::None, |parser| {
            for string in strings(&original.grammar, 4) {
                let input = document.spell(&string);
                let is_sentence = chart.read(&string, &mut Budget::new(u64::MAX)).unwrap();
                assert_eq!(
                    document.accepts(&input, parser.monitor).unwrap(),
                    is_sentence,
                    "{text}{input}"
                );
                let tree = parser.tree_quickly(&input, original).unwrap();
                let is_right = tree.map(|tree| is_tree_of(&tree, &original.grammar, &string));
                assert_eq!(is_right, is_sentence.then_some(true), "{text}{input}");

                let parsed = parser.parse(&input).unwrap();
                let (trace, _) = parser.trace(&parsed, &ConflictChoices::Automatic).unwrap();
                let last = trace.steps.last().unwrap();
                if is_sentence {
                    assert_eq!(last.action, Action::Accept, "{text}{input}");
                    assert_eq!(trace.looks.len(), trace.picks.len(), "{text}{input}");
                } else {
                    assert_eq!(last.piece as usize, chart.tokens_read(), "{text}{input}");
                }
            }
        });
    }
}

#[test]
fn recovery_ends_in_a_sentence_that_the_steps_follow() {
    for (text, document) in random::grammars(500) {
        let original = &*document.original;
        if original.is_predictive() || original.is_empty_language() {
            continue;
        }
        let mut chart = Chart::new(original.dotted(), Links::None);
        for (string, recovery) in itertools::iproduct!(
            strings(&original.grammar, 4),
            [Recovery::Panic, Recovery::Phrase]
        ) {
            with_parser(&document, original, recovery, |parser| {
                let parsed = parser.parse(&document.spell(&string)).unwrap();
                let sentence = parsed.repaired.as_ref().unwrap_or(&string);
                assert!(
                    chart.read(sentence, &mut Budget::new(u64::MAX)).unwrap(),
                    "{text}{string:?}"
                );
                let (trace, _) = parser.trace(&parsed, &ConflictChoices::Automatic).unwrap();
                assert_eq!(
                    trace.steps.last().unwrap().action,
                    Action::Accept,
                    "{text}{string:?}"
                );
            });
        }
    }
}

#[test]
fn the_worked_verdicts() {
    for case in cases::all("verdict") {
        let document = read_bnf(cases::text(&case, "grammar"));
        for (key, verdict) in [("accepts", true), ("rejects", false)] {
            for input in case[key]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it.as_str().unwrap())
            {
                assert_eq!(
                    document.accepts(input, &Monitor::default()).unwrap(),
                    verdict,
                    "{input}"
                );
                assert_eq!(
                    cases::parse(&document, input, Recovery::Phrase).is_accepted(),
                    verdict,
                    "{input}"
                );
            }
        }
    }
}

#[test]
fn a_step_says_which_token_ruled_out_what() {
    let document = read("S -> id = id | id ( ) | id ( id )");
    with_parser(&document, &document.original, Recovery::None, |parser| {
        let (text, analysis) = ("f ( x )", parser.analysis);
        let parsed = &parser.parse(text).unwrap();
        let (trace, script) = &parser.trace(parsed, &ConflictChoices::Automatic).unwrap();
        let narrator = Narrator {
            analysis,
            text,
            parsed,
            trace,
            script,
        };
        assert_eq!(narrator.looked_at(0), Some(0..3));
        assert_eq!(narrator.looked_at(1), None);
        assert_eq!(
            narrator.describe(0).1,
            "looked at 3 tokens: '(' (token 2) rules out S → id = id; id 'x' (token 3) rules out S → id ( )"
        );
    });
}

#[test]
fn the_parser_looks_ahead_after_the_picks_run_out() {
    let document = read("S -> A A\nA -> x | x y | x y");
    let grammar = &document.original.grammar;
    let options = grammar.alternatives(cases::rule(grammar, "A"));
    with_parser(&document, &document.original, Recovery::Phrase, |parser| {
        let parsed = parser.parse("x x y").unwrap();
        let after = |pick| {
            parser
                .trace(&parsed, &ConflictChoices::PicksThenAutomatic(vec![pick]))
                .unwrap()
                .0
        };
        let right = after(options[0]);
        assert_eq!((right.picks.len(), right.looks.len()), (2, 1));
        assert_eq!(
            right.looks[0].rivals[0],
            (options[0], RivalOutcome::RuledOut(2))
        );
        assert_eq!(
            after(options[1]).steps.last().unwrap().action,
            Action::Error(None)
        );
    });
}

#[test]
fn nested_and_ambiguous_decisions_take_linear_work() {
    let nested = |depth: usize| format!("{}x{}", "( ".repeat(depth), " ) b".repeat(depth));
    let list = |length: usize| "x ".repeat(length);
    let inputs: [(&str, &dyn Fn(usize) -> String); 4] = [
        ("S -> A a | B b | x\nA -> ( S )\nB -> ( S )", &nested),
        ("S -> L S | L\nL -> x L | x", &list),
        ("S -> S S | x", &list),
        ("S -> A S y | A S | ε\nA -> x", &|length| {
            list(length.isqrt())
        }),
    ];
    for (text, input) in inputs {
        let document = read(text);
        let work = |size| {
            let tokens = document.scanner().unwrap().scan(&input(size), 0).tokens;
            let (table, budget) = (
                document.original.top_down(Inline::Kept).table(),
                &mut Budget::new(1 << 40),
            );
            let mut threads =
                lookahead::read(table, tokens.iter().map(|it| it.terminal), budget).unwrap();
            assert!(threads.has_accepted());
            (1 << 40) - budget.remaining() + threads.take_work() as u64
        };
        assert!(work(40_000) < 11 * work(4_000), "{text}");
    }
}

#[test]
fn recovery_goes_on_after_old_tokens_are_forgotten() {
    let document = read("S -> T S | ε\nT -> A a | B b\nA -> ( S )\nB -> ( S )");
    let part = "( ( ) a ( ) b ) a ".repeat(3000);
    let input = format!("( {part} ( ) {part} ) b ( ) {part}");
    let parsed = with_parser(&document, &document.original, Recovery::Phrase, |parser| {
        parser.parse(&input).unwrap()
    });
    assert_eq!(parsed.errors.len(), 2);
    assert!(
        document
            .accepts(
                &document.spell(&parsed.repaired.unwrap()),
                &Monitor::default()
            )
            .unwrap()
    );
}
