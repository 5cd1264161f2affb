//! What the writer prints, the reader reads back.

use std::sync::Arc;

use foresee::engine::grammar::*;
use foresee::engine::notation::{Style, rule_texts, write};

use crate::notation::{grammar, reading};
use crate::support::language;

const HOSTILE: &[&str] = &[
    "S", "A", "E'", "a", "b", "aSb", "ab", "A-S", "id", "NUM", "if", "ε", "eps", "λ", "∈", "empty",
    "EOF", "à", "1", "1.", "|", "||", "|=", "->", "::=", ":", "=", ";", ".", ",", "..", "...", "#",
    "//", "/*", "*/", "(*", "*)", "/", "(", ")", "[", "]", "{", "}", "*", "+", "?", "-", "<", ">",
    "<a>", "%", "%%", "%empty", "%prec", "'", "\"", "' \"", "\" '", "\\", "\\ ", "\\n", "\n", "\r",
    " ", "a b", "\u{1b}", "\u{202e}", "\u{2028}", "’", "𝑆", "−", "[a-z]", "{ $$ =", "x: y",
    "S_loop", "项",
];

/// All that a grammar means, by name.
fn meaning(grammar: &Grammar) -> Vec<String> {
    let lexicon = grammar.lexicon();
    let mut levels: Vec<_> = lexicon
        .terminals
        .iter()
        .filter_map(|it| Some(it.precedence?.level))
        .collect();
    levels.sort();
    levels.dedup();
    let terminal = |id: TermId| {
        let rank = grammar[id]
            .precedence
            .map(|it| (levels.binary_search(&it.level), it.associativity));
        format!(
            "{:?} {:?} {rank:?}",
            grammar[id].text(),
            grammar[id].matcher
        )
    };
    let symbol = |&it: &Symbol| {
        it.terminal()
            .map_or_else(|| grammar.name(it).to_owned(), terminal)
    };
    let mut lines = vec![format!(
        "{} {:?}",
        grammar.name(grammar.start()),
        lexicon.skips
    )];
    let mut patterns: Vec<_> = lexicon
        .ids()
        .filter(|&id| matches!(grammar[id].matcher, Matcher::Pattern(_)))
        .collect();
    patterns.sort_by_key(|&id| grammar[id].span);
    lines.extend(patterns.into_iter().map(terminal));
    for production in grammar
        .nonterminal_ids()
        .flat_map(|it| grammar.alternatives(it))
        .map(|&id| &grammar[id])
    {
        let body: Vec<_> = production.body.iter().map(symbol).collect();
        lines.push(format!(
            "{} {body:?} {:?}",
            grammar.name(production.head),
            production.precedence.map(terminal)
        ));
    }
    lines
}

#[track_caller]
fn read_back(original: &Grammar, style: Style) -> Grammar {
    let text = write(original, style);
    assert!(text.lines().all(|line| printable(line) == line), "{text:?}");
    let remarks = reading(&text).diagnostics;
    assert!(
        remarks.iter().all(|it| it.severity == Severity::Warning),
        "{text}\n{remarks:#?}"
    );
    grammar(&text)
}

pub fn assert_reads_back(original: &Grammar) {
    assert_eq!(meaning(&read_back(original, Style::Bnf)), meaning(original));
}

fn random_grammar(random: &mut fastrand::Rng) -> Grammar {
    let mut names = HOSTILE.to_vec();
    random.shuffle(&mut names);
    let nonterminals: Vec<_> = (names.drain(..random.usize(1..6)))
        .map(|name| Nonterminal {
            soft_name: None,
            name: name.into(),
            origin: [Origin::Written, Origin::Inline, Origin::Inline][random.usize(..3)],
            span: None,
        })
        .collect();
    let mut terminals = vec![Terminal::end()];
    for name in names.into_iter().take(random.usize(1..6)) {
        let matcher = match (random.u8(..10), Spelling::for_name(name)) {
            (0, _) => Matcher::Pattern(["a/b", "[/#']+", r"\\", " x"][random.usize(..4)].into()),
            (1, _) => Matcher::Mistake(name.into()),
            (2..6, Some(spelling)) => Matcher::Usual(spelling),
            _ => Matcher::Literal(name.into()),
        };
        let level = random.u32(..12);
        let associativity = [
            Associativity::Left,
            Associativity::Right,
            Associativity::None,
        ]
        .get(level as usize);
        let precedence = associativity.map(|&associativity| Precedence {
            level,
            associativity,
        });
        terminals.push(match matcher {
            // Only the reader knows how it names these.
            Matcher::Mistake(_) => grammar(&format!("S -> %error \"{}\"", name.escape_unicode()))
                [TermId::new(1)]
            .clone(),
            _ => Terminal {
                name: name.into(),
                matcher,
                precedence,
                span: Some(Span::new(random.usize(..9), 9)),
            },
        });
    }
    let mut productions = Vec::new();
    for head in (0..nonterminals.len()).map(NontermId::new) {
        for _ in 0..random.usize(1..4) {
            let length = random.usize(..4);
            let symbol = |_| match random.u8(..6) {
                0 => head.into(),
                1 => NontermId::new(random.usize(..nonterminals.len())).into(),
                _ => Symbol::from(TermId::new(random.usize(1..terminals.len()))),
            };
            let body = (0..length).map(symbol).collect();
            let ranked = terminals.iter().position(|it| it.precedence.is_some());
            let precedence = ranked.filter(|_| random.u8(..8) == 0).map(TermId::new);
            productions.push(Production {
                head,
                body,
                span: None,
                precedence,
            });
        }
    }
    let start = NontermId::new(random.usize(..nonterminals.len()));
    Grammar::new(
        Arc::new(Lexicon {
            terminals,
            skips: Vec::new(),
            scanning: Scanning::default(),
        }),
        nonterminals,
        productions,
        start,
    )
}

#[test]
fn hostile_names_survive_bnf() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        assert_reads_back(&random_grammar(&mut random));
    }
}

#[test]
fn helpers_of_any_shape_keep_the_language_in_ebnf() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..3000 {
        let original = random_grammar(&mut random);
        let again = read_back(&original, Style::Ebnf);
        assert_eq!(
            language::spelled(&again, 4),
            language::spelled(&original, 4),
            "{}",
            write(&original, Style::Ebnf)
        );
    }
}

#[test]
fn plain_grammars_print_as_they_are_typed() {
    let bnf = "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id | '|'\n";
    assert_eq!(write(&grammar(bnf), Style::Bnf), bnf);
    let ebnf =
        "%token N /[0-9]+/\n%left '+'\n\nsum -> term { ( '+' | '-' ) term }\nterm -> [ '-' ] N\n";
    assert_eq!(write(&grammar(ebnf), Style::Ebnf), ebnf);
    assert_eq!(rule_texts(&grammar(ebnf), Style::Ebnf)[1].1, ["[ '-' ] N"]);
}

#[test]
fn the_notation_is_declared_only_when_detection_would_differ() {
    assert_eq!(
        write(&grammar("S -> 'aSb' | a"), Style::Bnf),
        "%notation bnf\nS -> aSb | a\n"
    );
    assert_eq!(write(&grammar("S -> a ';'"), Style::Bnf), "S -> 'a' ';'\n");
}

#[test]
fn a_long_rule_is_broken_at_aligned_bars() {
    let (one, other) = ("o".repeat(60), "t".repeat(60));
    assert_eq!(
        write(&grammar(&format!("项 -> {one} | {other}")), Style::Bnf),
        format!("项 -> {one}\n    | {other}\n")
    );
}
