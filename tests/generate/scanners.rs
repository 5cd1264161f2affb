//! A generated scanner finds the workbench's tokens and strays, whatever its rules use.

use fastrand::Rng;
use foresee::engine::generate::MAX_ERRORS;
use foresee::engine::grammar::LineIndex;

use crate::generate::built::{Built, sources};
use crate::scanning::{conditions, indentation, with_lex};
use crate::support::patterns::{pattern, text};
use crate::support::random::{read, seeds};

fn hold_to_scanner(directives: &str, tokens: &str, inputs: &[String]) {
    let grammar = format!("{directives}\nS -> {{ {tokens} }}\n%notation ebnf");
    let document = read(&grammar);
    let run = Built::new(&document).run(inputs);

    let printed = Vec::from_iter(run.trees.lines().filter(|it| it.trim() != "S_loop"));
    let mut trees = printed.split(|line| *line == "S").skip(1);
    for (input, errors) in inputs.iter().zip(&run.errors) {
        let scanned = document.scanner().unwrap().scan(input, MAX_ERRORS);
        let lines = LineIndex::new(input);
        let strays = scanned
            .strays
            .iter()
            .map(|it| lines.position(input, it.start).to_string());
        let places = errors.iter().map(|it| it.split_once(": ").unwrap().0);
        assert_eq!(
            Vec::from_iter(places),
            Vec::from_iter(strays),
            "{grammar}\n{input:?}"
        );

        let leaves = trees.next().unwrap().iter();
        let names = leaves.map(|it| it.split_whitespace().next().unwrap().trim_matches('\''));
        let expected = scanned
            .tokens
            .iter()
            .map(|it| document.original.grammar.name(it.terminal));
        if errors.len() < MAX_ERRORS {
            let names: Vec<_> = names.chain(["$"]).collect();
            assert_eq!(names, Vec::from_iter(expected), "{grammar}\n{input:?}");
        }
    }
}

#[test]
fn random_rules_with_modes_looks_and_nesting() {
    const MOVES: [&str; 10] = [
        "",
        "",
        "",
        "",
        "eager",
        "push M",
        "pop",
        "leave",
        "leave leave",
        "switch DEFAULT_MODE",
    ];
    for seed in seeds(5) {
        let rng = &mut Rng::with_seed(seed);
        let repeats = ["*", "+", "?", "*?", "+?"];
        let inside = pattern(rng, 1, &repeats, &[]);
        let mut directives = format!("%pattern P /a((?&P)|{inside})*?b/\n%scan EOF end\n");
        for index in 0..10 {
            let source = pattern(rng, 2, &repeats, &["(?&P)", "(?&P)"]);
            let moves = rng.choice(MOVES).unwrap();
            directives += if index == 5 { "%mode M\n" } else { "" };
            directives += &match index % 5 {
                3 => format!("%scan /{source}/ skip {moves}\n"),
                4 => format!("%scan /{source}/ more {moves}\n"),
                token => format!("%scan T{token} /{source}/ {moves}\n"),
            };
        }
        let inputs = [0; 60].map(|_| text(rng));
        hold_to_scanner(&directives, "T0 | T1 | T2 | EOF", &inputs);
    }
}

#[test]
fn declared_patterns_look_around_and_a_final_dollar_ends_the_input() {
    let directives = "%skip /\\s+|#.*$/\n%token W /\\w+\\b/\n%token T /<|<.*?>/";
    let inputs = ["if é # x\r\nifs <a><b $ ", "a $ b", "$ # no more"].map(str::to_owned);
    hold_to_scanner(directives, "W | T | if", &inputs);
}

#[test]
fn yaccs_error_token_leaves_its_word_to_a_pattern() {
    let document = read("%token IDENT\n%%\ns : IDENT ';' | '!' error ';' ;");
    let run = Built::new(&document).run(&["error ;", "! error ;"].map(str::to_owned));
    assert_eq!(
        Vec::from_iter(run.errors.iter().map(Vec::is_empty)),
        [true, false]
    );
}

#[test]
fn tokens_nest_up_to_the_limit() {
    let directives = "%pattern LEVEL /=(?&LEVEL)=|\\[.*?\\]/\n%token LONG /\\[(?&LEVEL)\\]/";
    let inputs = [0, 1, 2, 7, 240, 300].map(|it| format!("[{0}[a]]]=]b]{0}] [", "=".repeat(it)));
    hold_to_scanner(directives, "LONG | '['", &inputs);
}

/// This would take an hour in Python if a failed match were tried again from every token.
#[test]
fn unclosed_comments_are_read_once() {
    let directives = "%skip /\\s+/\n%skip /\\/\\*.*?\\*\\//";
    hold_to_scanner(directives, "a | '/' | '*'", &["/* a ".repeat(30_000)]);
}

#[test]
fn random_rules_with_conditions() {
    for seed in seeds(3) {
        let rng = &mut Rng::with_seed(seed);
        let directives = conditions::directives(&conditions::random_rules(rng));
        let inputs = [0; 80].map(|_| conditions::random_text(rng));
        hold_to_scanner(
            &format!("{directives}%scan END end if after T0 if in M"),
            "T0 | T1 | T2 | END",
            &inputs,
        );
    }
}

#[test]
fn indentation_beside_conditions_and_nesting() {
    let more = "%pattern P /<(?&P)*>/\n%scan NEST /(?&P)/ unless after NAME\n%scan FIRST /a/ if after NEWLINE unless before / b/\n%scan EOF end";
    let mut inputs =
        Vec::from_iter(seeds(150).map(|seed| indentation::random_text(&mut Rng::with_seed(seed))));
    inputs.extend(["<<><<>>> a <>\n ?\n<<".into(), " a\n".repeat(3) + "  ? a"]);
    let tokens = "NAME | NEWLINE | INDENT | DEDENT | '(' | ')'";
    hold_to_scanner(indentation::DIRECTIVES, tokens, &inputs);
    hold_to_scanner(
        &format!("{}{more}", indentation::DIRECTIVES),
        &format!("{tokens} | NEST | FIRST | EOF"),
        &inputs,
    );
}

/// This would take hours in Python if every token looked to the end of the text again.
#[test]
fn a_long_look_ahead_is_made_once() {
    let directives = "%scan A /a/ trailing /a*b/\n%scan B /a+|b/ unless before /a*c/";
    hold_to_scanner(directives, "A | B", &["a".repeat(6_000) + "b"]);
}

#[test]
fn a_lex_file_with_an_end_that_no_rule_takes() {
    let file = "%x S\n%%\n\\\" BEGIN S;\n<S>\\\" BEGIN 0; return TEXT;\n<S>. ;\n<S><<EOF>> return YYerror;\n^a$ return 'a';";
    let document = with_lex("%token TEXT\n%%\ns : %empty | TEXT s | 'a' s ;", file).unwrap();
    let run = Built::new(&document).run(&["\"x\"\na\n", "\"x"]);
    assert_eq!(
        Vec::from_iter(run.errors.iter().map(Vec::is_empty)),
        [true, false]
    );
}

#[test]
fn a_plain_scanner_carries_nothing_for_conditions_or_indentation() {
    let folder = sources(&read(
        "%scan A /a/ push M\n%mode M\n%scan B /b$/ pop\nS -> A B",
    ));
    for name in ["grammar.rs", "grammar.c", "grammar.py"] {
        let source = std::fs::read_to_string(folder.path().join(name)).unwrap();
        for word in [
            "CONTEXTS",
            "LOOKAHEADS",
            "best_match",
            "open_blocks",
            "last_class",
        ] {
            assert!(!source.contains(word), "{name}: {word}");
        }
    }
}
