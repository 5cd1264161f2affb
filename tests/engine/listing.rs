//! The listing of tokens, and why other rules lost.

use fastrand::Rng;
use foresee::engine::budget::Monitor;
use foresee::engine::grammar::Lexeme;
use foresee::engine::parse::scanner::Token;
use foresee::engine::parse::scanner::rivals::Loss;
use foresee::report::tokens;
use regex_automata::{Anchored, Input, MatchKind, meta::Regex};

use crate::support::random::{self, read};

const PIECES: [&str; 9] = [
    "a", "b", "c", "a+", "b+", "[ab]", "[bc]+", "(ab)+", "c(ab)?",
];

/// Where the longest match at `start` ends.
fn longest(pattern: &str, text: &str, start: usize) -> Option<usize> {
    let regex = Regex::builder()
        .configure(Regex::config().match_kind(MatchKind::All))
        .build(pattern)
        .unwrap();
    let input = Input::new(text).range(start..).anchored(Anchored::Yes);
    regex.search_half(&input).map(|it| it.offset())
}

#[test]
fn the_winner_and_its_rivals_are_those_of_trying_each_pattern_alone() {
    for seed in random::seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let mut pattern =
            |_| String::from_iter((0..rng.usize(1..3)).map(|_| PIECES[rng.usize(..PIECES.len())]));
        let patterns = Vec::from_iter((0..4).map(&mut pattern));
        let declared = (0..3).map(|it| format!("%token T{it} /{}/\n", patterns[it]));
        let grammar = format!(
            "{}%skip /{}/\nS -> T0 T1 T2",
            String::from_iter(declared),
            patterns[3]
        );
        let text = String::from_iter((0..12).map(|_| rng.char('a'..='c')));
        let document = read(&grammar);
        let scan = document.scan(&text).unwrap();

        let mut covered = 0;
        for entry in scan.entries() {
            let (start, end) = (entry.span.start as usize, entry.span.end as usize);
            assert_eq!(
                std::mem::replace(&mut covered, end),
                start,
                "{grammar}\n{text}"
            );
            let matches = (0..)
                .zip(&patterns)
                .filter_map(|(rule, it)| Some((rule, longest(it, &text, start)?)));
            let mut matches: Vec<(u32, usize)> = matches.collect();
            matches.sort_by_key(|it| std::cmp::Reverse(it.1));
            assert_eq!(
                entry.rule.map(|it| (it, end)),
                matches.first().copied(),
                "{grammar}\n{text}"
            );

            let rivals = scan.rivals(&entry, &Monitor::default()).unwrap();
            let (unfinished, found): (Vec<_>, Vec<_>) = rivals
                .iter()
                .map(|it| (it.rule, it.span.end as usize, it.loss))
                .partition(|it| it.2 == Loss::Unfinished);
            let losers = matches
                .iter()
                .skip(1)
                .filter(|it| unfinished.iter().all(|other| other.0 != it.0));
            let expected = losers.map(|&(rule, own)| {
                (
                    rule,
                    own,
                    if own < end {
                        Loss::Shorter
                    } else {
                        Loss::Later
                    },
                )
            });
            assert_eq!(found, Vec::from_iter(expected), "{grammar}\n{text}");
        }
        assert_eq!(covered, text.len());
    }
}

const BLOCKS: &str =
    "%indent NEWLINE INDENT DEDENT '(' ')'\n%skip /#.*/\nS -> id ':' NEWLINE INDENT DEDENT '(' ')'";
const MODES: &str = r#"grammar G; s : .* ;
    ID : [a-z]+ ; WS : [ \n]+ -> skip ; NOTE : '(#' .*? '#)' -> channel(HIDDEN) ; OPEN : '(' ;
    QUOTE : ':' -> more, pushMode(IN) ; CLOSE : ')' -> popMode ;
    mode IN; STRING : ':' -> popMode ; LETTER : [a-z] -> more ;"#;

#[test]
fn the_listing_has_just_the_tokens_and_the_errors_that_the_parser_gets() {
    for document in [BLOCKS, MODES].map(read) {
        for seed in random::seeds(300) {
            let mut rng = Rng::with_seed(seed);
            let pieces = ["a", "b ", ":", "\n", "\n ", "\n   ", "(", ")", "#", "?"];
            let text =
                String::from_iter((0..rng.usize(..14)).map(|_| pieces[rng.usize(..pieces.len())]));
            let mut scanned = document.scanner().unwrap().scan(&text, usize::MAX);
            scanned.tokens.pop();

            let entries = Vec::from_iter(document.scan(&text).unwrap().entries());
            let tokens = entries.iter().filter_map(|it| {
                Some(Token {
                    terminal: it.terminal()?,
                    span: it.span,
                })
            });
            assert_eq!(Vec::from_iter(tokens), scanned.tokens, "{text:?}");
            let strays = entries.iter().filter_map(|it| Some(it.stray()?.span));
            assert_eq!(Vec::from_iter(strays), scanned.strays, "{text:?}");
            for entry in entries
                .iter()
                .filter(|it| matches!(it.lexeme, Ok(Lexeme::Token(_))))
            {
                assert_eq!(
                    entry.rule.is_none(),
                    entry.span.range().is_empty(),
                    "{text:?}"
                );
            }
        }
    }
}

/// Of the first entry that has this text.
fn why(grammar: &str, text: &str, word: &str) -> String {
    let document = read(grammar);
    let scan = document.scan(text).unwrap();
    let entry = scan
        .entries()
        .find(|it| &text[it.span.range()] == word)
        .unwrap();
    let rivals = scan.rivals(&entry, &Monitor::default()).unwrap();
    let lines = tokens::why(&scan, &entry, Some(&rivals)).lines;
    Vec::from_iter(lines.into_iter().map(|it| it.text)).join("\n")
}

#[test]
fn each_way_of_losing_is_told() {
    let jison = "%lex\n%%\n[i][f] return 'IF';\n[a-z]+ return 'ID';\n/lex\n%%\ns : IF | ID ;";
    for (grammar, text, word, reason) in [
        (
            "S -> 'if' id",
            "if",
            "if",
            "the usual id on 'if': it is as long, and a literal comes before a pattern.",
        ),
        (
            "S -> 'if' id",
            "iffy",
            "iffy",
            "'if' on 'if': it is shorter",
        ),
        (
            "grammar G; s : A ; A : [a-z]+ ; B : 'be' ;",
            "be",
            "be",
            "B on 'be': it is as long, and A is written first.",
        ),
        (
            MODES,
            "(# a",
            "(",
            "NOTE on '(# a': it got this far, but the input ends before it does.",
        ),
        (
            MODES,
            ":a:",
            ":a:",
            "QUOTE on ':': it is a rule of mode DEFAULT_MODE.",
        ),
        (
            MODES,
            ":a:",
            "a",
            "LETTER matched 'a' in mode IN, and that begins the next token.",
        ),
        (
            "S -> STRING",
            "\"a\n",
            "\"a",
            r"it got this far, but cannot go on with '\n'.",
        ),
        (
            jison,
            "iffy",
            "if",
            "it is longer, but this scanner takes the first rule that matches.",
        ),
        (
            "%scan A /a/ if after B\n%scan B /[ab]/\nS -> A B",
            "a",
            "a",
            "its condition on what came before does not hold.",
        ),
        (
            "%scan A /a/ if before /b/\n%scan B /[ab]/\nS -> A B",
            "aa",
            "a",
            "its condition on what follows does not hold.",
        ),
        (BLOCKS, "a", "", "%indent makes it"),
    ] {
        let told = why(grammar, text, word);
        assert!(told.contains(reason), "{told}");
    }
}
