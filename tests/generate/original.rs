//! Trees in the user's own rules, held to the workbench's.

use std::fmt::Write;

use foresee::engine::budget::Monitor;
use foresee::engine::generate::{Language, MAX_DEPTH};
use foresee::engine::parse::tree::{NodeKind, Visit};
use foresee::store::gallery;
use foresee::workbench::parsing::ParseOptions;
use foresee::workbench::{Document, Method, Side};

use crate::generate::agreement::hold_built_to_workbench;
use crate::generate::built::{Built, Run, outputs_of_users, sources_of, succeed};
use crate::support::random::{self, read};

/// The depth of each node, and the name of each rule. `None` if the input is no sentence.
fn shape(document: &Document, input: &str) -> Option<String> {
    let (original, monitor) = (&document.original, &Monitor::default());
    let parse = document
        .parse(input, ParseOptions::default(), monitor)
        .unwrap();
    if !parse.verdict().unwrap() {
        return None;
    }
    let tree = parse.tree(Side::Original).unwrap()?;
    let (mut shape, mut depth) = (String::new(), 0);
    for visit in tree.walk() {
        let Visit::Enter(index) = visit else {
            depth -= 1;
            continue;
        };
        if let NodeKind::Rule(id) = tree.nodes[index].kind {
            writeln!(shape, "{depth} {}", original.grammar.label(id)).unwrap();
            depth += 1;
        } else {
            writeln!(shape, "{depth}").unwrap();
        }
    }
    Some(shape)
}

/// Of a line of a printed tree.
fn depth_and_text(line: &str) -> (usize, &str) {
    let numbered = line.strip_prefix('[').and_then(|it| it.split_once("] "));
    let indented = (
        (line.len() - line.trim_start().len()) / 2,
        line.trim_start(),
    );
    numbered.map_or(indented, |it| (it.0.parse().unwrap(), it.1))
}

fn printed_shape(document: &Document, lines: &[(usize, &str)]) -> String {
    let grammar = &document.original.grammar;
    let is_rule = |text: &str| {
        grammar
            .productions()
            .iter()
            .any(|it| grammar.label(it.head) == text)
    };
    let line = |&(depth, text): &(usize, &str)| {
        if is_rule(text) {
            format!("{depth} {text}\n")
        } else {
            format!("{depth}\n")
        }
    };
    lines.iter().map(line).collect()
}

/// Each grammar comes with inputs to try beside the seeded ones.
fn hold_trees(cases: impl IntoIterator<Item = (impl AsRef<str>, Vec<String>)>) {
    let cases = Vec::from_iter(cases);
    let documents = Vec::from_iter(cases.iter().map(|it| read(it.0.as_ref())));
    let built = Built::all(documents.iter().map(|it| sources_of(it, Side::Original)));
    for (((grammar, given), document), built) in cases.into_iter().zip(&documents).zip(built) {
        let (inputs, run) = hold_built_to_workbench(&built, grammar.as_ref(), document, given);
        compare_trees(&run, document, &inputs, grammar.as_ref());
    }
}

pub fn hold_trees_to_workbench(document: &Document, inputs: &[String]) {
    let run = Built::of(document, Side::Original).run(inputs);
    assert!(compare_trees(&run, document, inputs, &document.text_as_read()) > inputs.len() / 3);
}

/// Gives how many of the inputs are sentences.
fn compare_trees(run: &Run, document: &Document, inputs: &[String], grammar: &str) -> usize {
    let lines = Vec::from_iter(run.trees.lines().map(depth_and_text));
    let trees = Vec::from_iter(lines.chunk_by(|_, next| next.0 > 0));
    assert_eq!(trees.len(), inputs.len(), "{grammar}");

    let mut sentences = 0;
    for (input, tree) in inputs.iter().zip(trees) {
        if let Some(shape) = shape(document, input) {
            let is_same = printed_shape(document, tree) == shape;
            assert!(is_same, "{grammar}\n{input}\n{shape}");
            sentences += 1;
        }
    }
    sentences
}

#[test]
fn the_gallery() {
    hold_trees(gallery::examples().iter().map(|example| {
        let given = example.inputs.iter().map(|it| it.text.clone());
        (example.text(), given.collect())
    }));
}

#[test]
fn the_worked_cases() {
    let cases: toml::Table = include_str!("../cases/parsing.toml").parse().unwrap();
    let text = |value: &toml::Value| value.as_str().unwrap().to_owned();
    let [trees, verdicts] = ["tree", "verdict"].map(|kind| cases[kind].as_array().unwrap());
    hold_trees(
        trees
            .iter()
            .map(|case| (text(&case["grammar"]), vec![text(&case["text"])])),
    );

    let sources = |case: &toml::Value| sources_of(&read(&text(&case["grammar"])), Side::Original);
    for (case, built) in verdicts
        .iter()
        .zip(Built::all(verdicts.iter().map(sources)))
    {
        for (key, verdict) in [("accepts", true), ("rejects", false)] {
            let inputs: Vec<_> = case[key].as_array().unwrap().iter().map(text).collect();
            let errors = built.run(&inputs).errors;
            assert!(
                errors.iter().all(|it| it.is_empty() == verdict),
                "{inputs:?} {errors:?}"
            );
        }
    }
}

#[test]
fn random_grammars_with_conflicts() {
    let is_hard = |document: &Document| {
        let original = &document.original;
        let is_sound = original.unproductive.is_empty() && original.unreachable.is_empty();
        is_sound && !original.is_predictive() && original.columns().len() > 2
    };
    let grammars = random::grammars(60).filter(|it| is_hard(&it.1));
    hold_trees(grammars.map(|(text, _)| (text, Vec::new())));
}

#[test]
fn symbols_that_mean_something_in_the_target_language() {
    let document = &read(include_str!("../cases/odd-symbols.bnf"));
    let built = Built::of(document, Side::Original);
    hold_built_to_workbench(&built, "odd symbols", document, []);
}

#[test]
fn lists_and_chains_of_operators_do_not_count_as_nesting() {
    let grammar =
        "%right ^\nS -> L ; R ; E\nL -> L x | ε\nR -> x , R | x , y | x\nE -> E ^ E | - E | x";
    let [left, right, power] = ["x ", "x , ", "- x ^ "].map(|it| it.repeat(2 * MAX_DEPTH));
    hold_trees([(grammar, vec![format!("{left}; {right} x ; {power} x")])]);
}

#[test]
fn an_error_lies_at_the_farthest_token_and_names_all_that_could_come() {
    let grammar = "S -> A a | B b | B c %error \"no c\"\nA -> ( A ) | x\nB -> ( B ) | x";
    let built = Built::of(&read(grammar), Side::Original);
    assert_eq!(
        built.errors("( ( x ) ) x"),
        ["1:11: expected 'a', 'b' or 'c', found 'x'"]
    );
    assert_eq!(built.errors("( ? x ) b"), ["1:3: no token matches '?'"]);
    assert_eq!(built.errors("( x ) c"), ["1:8: no c"]);
}

#[test]
fn only_a_parser_that_looks_further_carries_the_means() {
    let has_means = |name: &str, side| {
        let folder = sources_of(&read(gallery::find(name).unwrap().text()), side);
        Language::ALL.map(|language| {
            let file = folder
                .path()
                .join(format!("grammar.{}", language.extension()));
            let text = std::fs::read_to_string(file).unwrap();
            assert_eq!(text.contains("Looks further on"), text.contains("BODIES"));
            text.contains("BODIES")
        })
    };
    for side in Side::ALL {
        assert_eq!(has_means("json", side), [false; 3]);
        assert_eq!(has_means("dangling-else", side), [false; 3]);
        assert_eq!(has_means("lua", side), [true; 3]);
    }
}

const RUST: &str = r#"
mod grammar;
use grammar::{Alternative, Kind};

fn main() {
    let (tree, _) = grammar::parse(" a - b  - c ");
    let left = tree.root().children().next().unwrap();
    let grammar::SyntaxError { line, column, message } = grammar::parse("a -").1.remove(0);
    assert!((line, column) == (1, 4) && message.starts_with("expected"));
    let text = match left.kind() {
        Kind::Rule(_) => left.text(),
        Kind::Token(_) | Kind::MissingRule(_) | Kind::MissingToken(_) | Kind::Skipped(_) => "",
    };
    assert_eq!(left.children().next().unwrap().alternative(), Some(Alternative::E3));
    assert_eq!(left.alternative(), Some(Alternative::Minus));
    print!("{} <{}>", left.alternative().unwrap().label().unwrap(), text);
}
"#;

const C: &str = r#"
#define PARSER_HEADER_ONLY
#include "grammar.c"

int main(void) {
    Tree tree = parse(" a - b  - c ", 12);
    const Node *left = tree.nodes + 1;
    if (left[1].alternative != ALTERNATIVE_E_3 || left->alternative != ALTERNATIVE_MINUS) return 1;
    printf("%s <%.*s>", alternative_label(left->alternative), (int)(left->end - left->start), tree.text + left->start);
    free_tree(&tree);
    return 0;
}
"#;

const PYTHON: &str = r#"
from grammar import Alternative, parse
text = " a - b  - c "
left = parse(text)[0].children[0]
[(line, column, message)] = parse("a -")[1]
assert (line, column) == (1, 4) and left.text == ""
assert left.children[0].alternative is Alternative.E_3 and left.alternative is Alternative.MINUS
print(f"{left.alternative.label} <{text[left.start : left.end]}>", end="")
"#;

/// The programs use only what release 0.2 offered, and must go on working as they are.
#[test]
fn a_node_says_which_alternative_it_is() {
    // The useless first alternative still counts.
    let document = &read("E -> U | E - id %label minus | id\nU -> U u");
    let folder = sources_of(document, Side::Original);
    let outputs = outputs_of_users(folder.path(), [RUST, C, PYTHON]);
    assert_eq!(outputs, ["minus <a - b>"; 3]);
    succeed(
        folder.path(),
        "rustc",
        &["-Dwarnings", "--edition=2015", "--emit=metadata", "user.rs"],
    );
}

/// The C parser remembers its looks. The same tokens must not get the same choice on another stack.
#[test]
fn a_repeated_look_heeds_the_rules_that_are_open() {
    let grammar = "L -> a Y p q L | b Y q L | ( L ) L | ε\nY -> X Z\nZ -> z | ε\nX -> x | x p";
    let parts = [
        "a x p q ",
        "b x p q ",
        "b x q ",
        "a x p p q ",
        "( b x p z q ) ",
        "a x z p q ",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let sentence: String = (0..600).map(|_| parts[rng.usize(..parts.len())]).collect();
    let wrong = format!("{sentence}a x q {sentence}b x p ? p q {sentence}");
    hold_trees([(grammar, vec![sentence, wrong])]);
}

#[test]
fn a_soft_keyword_that_stands_for_a_name_is_a_name_in_every_tree() {
    let directives = "%token NAME /[a-z]+/\n%soft NAME 'say'\n";
    let plain = format!("{directives}S -> 'say' NAME | NAME %as target '=' NAME");
    let remarks = directives
        .replace('%', "// foresee: %")
        .replace("'say'", "\"say\"");
    let by_table = format!(
        "{remarks}%token NAME\n%left '+'\n%left '-'\n%%\n\
         s : \"say\" NAME | NAME '=' NAME | '(' a ;\na : b | '1' ;\nb : a '+' a %prec '-' | a '-' a '!' | '1' ;"
    );
    for (grammar, has_table) in [(&plain, false), (&by_table, true)] {
        let document = &read(grammar);
        let source = std::fs::read_to_string(
            sources_of(document, Side::Original)
                .path()
                .join("grammar.c"),
        );
        assert_eq!(source.unwrap().contains("LR_CELLS"), has_table);
        let built = Built::of(document, Side::Original);
        for (input, names) in [("say say", 1), ("say = say", 2)] {
            assert_eq!(
                built.run(&[input]).trees.matches("NAME 'say'").count(),
                names
            );
            for method in [Method::Ll1, Method::Lalr, Method::Cyk] {
                let (options, monitor) = (
                    ParseOptions {
                        method,
                        ..Default::default()
                    },
                    Monitor::default(),
                );
                let tree = document
                    .parse(input, options, &monitor)
                    .unwrap()
                    .tree(Side::Original);
                let leaves = Vec::from_iter(tree.unwrap().unwrap().leaves().map(|it| it.symbol()));
                let labels = leaves.iter().map(|&it| document.original.grammar.label(it));
                assert_eq!(
                    labels.filter(|it| it == "NAME").count(),
                    names,
                    "{method:?} {input}"
                );
            }
        }
    }

    let folder = sources_of(&read(&plain), Side::Original);
    let program = "from grammar import parse\ns = parse('say = x')[0]\nprint(s.target, s.say_token, len(s.name_token))";
    assert_eq!(
        succeed(folder.path(), "python3", &["-c", program]).trim(),
        "NAME 'say' None 2"
    );
}
