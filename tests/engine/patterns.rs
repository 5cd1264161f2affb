//! The scanner, held to the `regex` crate's engine tried at every place and on every pattern.

use fastrand::Rng;
use foresee::engine::parse::scanner::Scanned;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use crate::support::patterns::{pattern, text};
use crate::support::random::{read, seeds};

type Tokens = Vec<(usize, std::ops::Range<usize>)>;

fn naive(patterns: &[String], text: &str) -> Tokens {
    let compile = |source: &String| {
        let lines = source.replace('$', "(?Rm:$)").replace("[^", "[¬");
        let lines = lines.replace('^', "(?Rm:^)").replace("[¬", "[^");
        let config = PikeVM::config().match_kind(MatchKind::All);
        PikeVM::builder().configure(config).build(&lines).unwrap()
    };
    let engines: Vec<_> = patterns.iter().map(compile).collect();
    let mut caches: Vec<_> = engines.iter().map(PikeVM::create_cache).collect();

    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(c) = text[at..].chars().next() {
        let input = Input::new(text).range(at..).anchored(Anchored::Yes);
        let mut best = (0, at);
        for (index, (engine, cache)) in engines.iter().zip(&mut caches).enumerate() {
            let end = engine.find(cache, input.clone()).map_or(at, |it| it.end());
            if end > best.1 {
                best = (index + 1, end);
            }
        }
        tokens.extend((best.1 > at).then_some((best.0, at..best.1)));
        at = best.1.max(at + c.len_utf8());
    }
    tokens
}

fn listed(mut scanned: Scanned) -> Tokens {
    scanned.tokens.pop();
    let tokens = scanned.tokens.iter();
    tokens
        .map(|it| (it.terminal.index(), it.span.range()))
        .collect()
}

fn declared(patterns: &[String], more: &str) -> String {
    let lines = patterns.iter().enumerate();
    let lines: String = lines
        .map(|(index, it)| format!("%token T{index} /{it}/\n"))
        .collect();
    format!("%skip none\n{lines}{more}S -> T0")
}

#[test]
fn the_longest_match_is_the_regex_crate_s() {
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let patterns = [0; 3].map(|_| pattern(rng, 3, &["*", "+", "?", "{2,3}"], &[]));
        let document = read(&declared(&patterns, ""));
        for text in [0; 4].map(|_| text(rng)) {
            let scanned = document.scanner().unwrap().scan(&text, usize::MAX);
            assert_eq!(
                listed(scanned),
                naive(&patterns, &text),
                "{patterns:?} {text:?}"
            );
        }
    }
}

/// The table follows a part only one call deep, so written-out copies take another path.
#[test]
fn a_part_that_nests_matches_as_its_copies_do() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let [before, after, middle, other] = [0; 4].map(|_| pattern(rng, 1, &["?", "+"], &[]));
        let nest = |inner: &str| format!("(a{before}{inner}{after}b|{middle})");
        let copies = (0..12).fold(r"[^\s\S]".to_owned(), |inner, _| nest(&inner));
        let part = format!("%pattern P /{}/\n", nest("(?&P)"));
        let document = read(&declared(&["(?&P)".into(), other.clone()], &part));
        for text in [0; 6].map(|_| text(rng).chars().take(20).collect::<String>()) {
            let scanned = document.scanner().unwrap().scan(&text, usize::MAX);
            let expected = naive(&[copies.clone(), other.clone()], &text);
            assert_eq!(listed(scanned), expected, "{part} {other} {text:?}");
        }
    }
}
