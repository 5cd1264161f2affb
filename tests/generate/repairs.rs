//! Parsers with phrase recovery, held to the workbench's messages and repairs word for word.

use fastrand::Rng;
use foresee::engine::budget::Monitor;
use foresee::engine::generate::{MAX_DEPTH, MAX_ERRORS};
use foresee::engine::grammar::LineIndex;
use foresee::store::gallery;
use foresee::workbench::generating::ParserRecovery;
use foresee::workbench::parsing::ParseOptions;
use foresee::workbench::{Document, Side};

use crate::generate::agreement::inputs;
use crate::generate::built::{Built, sources_with};
use crate::support::random::{self, read};

/// Without the advice to the grammar's author, which a generated parser does not give.
fn messages(document: &Document, input: &str) -> Vec<String> {
    let (monitor, lines) = (&Monitor::default(), LineIndex::new(input));
    let parse = document
        .parse(input, ParseOptions::default(), monitor)
        .unwrap();
    let errors = parse.errors().unwrap().errors.iter();
    errors
        .map(|it| {
            format!(
                "{}: {}",
                lines.position(input, it.span.start),
                it.message.split(": the grammar's %skip").next().unwrap()
            )
        })
        .collect()
}

fn hold(grammar: &str, tree: Side, stride: usize, given: &[String]) -> Built {
    let document = &read(grammar);
    let built = Built::with(document, tree, ParserRecovery::Phrase);
    hold_built(&built, document, stride, given);
    built
}

/// Every `stride`th of the seeded inputs is tried, and all that are given.
fn hold_built(built: &Built, document: &Document, stride: usize, given: &[String]) {
    let grammar = &document.text;
    let inputs = Vec::from_iter(
        inputs(document)
            .into_iter()
            .step_by(stride)
            .chain(given.to_vec()),
    );
    let run = built.run(&inputs);
    assert!(run.errors.iter().any(|it| !it.is_empty()), "{grammar}");
    // A tree has no rule missing, so it is the tree of a sentence.
    let is_rule = |name: &str| document.original.grammar.find_nonterminal(name).is_some();
    assert!(
        !run.trees
            .lines()
            .any(|it| it.trim().strip_prefix("! missing ").is_some_and(is_rule)),
        "{grammar}"
    );
    for (input, errors) in inputs.iter().zip(run.errors) {
        assert_eq!(errors, messages(document, input), "{grammar}\n{input:?}");
    }
}

fn example(name: &str) -> &'static str {
    gallery::find(name).unwrap().text()
}

#[test]
fn lua_with_a_word_left_out() {
    let sample = &gallery::find("lua").unwrap().inputs[0].text;
    let (words, mut rng) = (
        Vec::from_iter(sample.split_inclusive(' ')),
        Rng::with_seed(3),
    );
    let mut without_one = |_| {
        let at = rng.usize(..words.len());
        [&words[..at], &words[at + 1..]].concat().concat()
    };
    let mut given = Vec::from_iter((0..8).map(&mut without_one));
    given.extend(
        [
            "x = 1 + ;",
            "f(a 'it\\'s a string of more than thirty characters\\\n' 1)",
            "x = né + 1 ?",
        ]
        .map(str::to_owned),
    );
    hold(example("lua"), Side::Original, 5, &given);
}

#[test]
fn a_tree_in_the_rewritten_rules_with_no_lookahead() {
    hold(example("json"), Side::Transformed, 1, &[]);
}

#[test]
fn an_unclosed_bracket_does_not_take_the_layout_from_the_rest_of_the_text() {
    let grammar = "%notation ebnf\n%indent NEWLINE INDENT DEDENT '(' ')'\nfile -> statement*\n\
                   statement -> call NEWLINE | 'if' call ':' block\nblock -> NEWLINE INDENT statement+ DEDENT\n\
                   call -> id [ '(' [ call (',' call)* ] ')' ]";
    let program = "if f(a):\n    g(a,\n      h(b))\n    g(\n      a\n    )\nif a:\n    b\nc()\n";
    let without = |(at, _)| format!("{}{}", &program[..at], &program[at + 1..]);
    let mut given = Vec::from_iter(program.match_indices(')').map(without));
    let document = &read(grammar);
    assert!(given.iter().all(|it| messages(document, it).len() == 1));
    given.push(given.concat());
    assert_eq!(messages(document, &given[5]).len(), 5);
    hold(grammar, Side::Original, 8, &given);
}

#[test]
fn error_productions() {
    let given = ["a := 1 print a;", "a = 1;"].map(str::to_owned);
    hold(example("known-mistakes"), Side::Original, 1, &given);
}

#[test]
fn ranked_threads_and_a_table() {
    let antlr = "grammar G;\ns : (c '!' | b | c)* EOF ;\nb : e ';' ;\nc : e ';' | ID ID ';' ;\n\
                 e : e '*' e | e '+' e | '(' e ')' | ID ;\nID : [a-z]+ ;\nWS : [ \\r\\n]+ -> skip ;";
    hold(antlr, Side::Original, 2, &[]);
    let yacc =
        "%left '+'\n%right '^'\n%%\ne : e '+' e | e power | '(' e ')' | 'n' ;\npower : '^' e ;";
    let built = hold(yacc, Side::Original, 2, &[]);
    assert!(
        built
            .run(&["n ^ + n"])
            .trees
            .ends_with("\n  '+'\n  e\n    'n'\n")
    );
}

#[test]
fn random_grammars() {
    let is_usable = |document: &Document| {
        let original = &document.original;
        !original.is_empty_language()
            && original.unreachable.is_empty()
            && original.columns().len() > 2
    };
    let grammars = Vec::from_iter(random::solved_grammars(50).filter(|it| is_usable(&it.1)));
    assert!(grammars.len() >= 3);
    let sides = grammars.iter().zip(Side::ALL.into_iter().cycle());
    let sources = sides.map(|(it, side)| sources_with(&it.1, side, ParserRecovery::Phrase));
    for ((_, document), built) in grammars.iter().zip(Built::all(sources)) {
        hold_built(&built, document, 3, &[]);
    }
}

#[test]
fn repairs_are_marked_in_the_tree_and_the_limits_hold() {
    let document = &read("S -> A S | ε\nA -> id = E ;\nE -> id | ( E )");
    let built = Built::with(document, Side::Original, ParserRecovery::Phrase);
    let tree = built
        .run(&["a = b c = d ; e = f ; g = ) h ; i = j ;"])
        .trees;
    let marked = tree.lines().filter(|it| it.contains('!'));
    assert_eq!(
        Vec::from_iter(marked),
        ["    ! missing ';'", "          ! skipped ')'"]
    );

    assert_eq!(
        built.errors("a = = b ; ".repeat(2 * MAX_ERRORS)).len(),
        MAX_ERRORS
    );
    assert_eq!(built.errors("? ".repeat(2 * MAX_ERRORS)).len(), MAX_ERRORS);
    assert_eq!(built.errors(") ".repeat(20_000)).len(), 1);
    let errors = built.errors(format!("a b ; a = {}", "( ".repeat(MAX_DEPTH)));
    assert!(
        errors.len() == 3 && errors[1].contains("nested more than"),
        "{errors:?}"
    );
}
