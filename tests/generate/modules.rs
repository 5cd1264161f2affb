//! Generated parsers inside other programs, each at the greatest depth.

use foresee::store::gallery;
use foresee::workbench::Side;

use crate::generate::built::{outputs_of_users, sources, sources_of, succeed};
use crate::support::random::read;
use crate::support::tools::is_installed;

/// Each level takes the most stack that one can, for `rest` is reached through `continue_with`.
const GRAMMAR: &str = "list -> id rest\nrest -> ',' list | '(' list ')' | '!' %error \"no\" | ε";

const RUST: &str = r#"
mod grammar;
use grammar::{Kind, Rule};


fn main() {
    let (tree, errors) = grammar::parse("ab,c");
    let texts: Vec<_> = tree.root().children().map(|node| node.text()).collect();
    assert!(errors.is_empty() && tree.root().kind() == Kind::Rule(Rule::List));
    let deep = std::thread::spawn(|| grammar::parse(&"a(".repeat(100_000)).1.len());
    print!("{} {}", texts.join(" "), deep.join().unwrap());
}
"#;

const C: &str = r#"
#define PARSER_HEADER_ONLY
#include "grammar.c"

int main(void) {
    Tree tree = parse("ab,c", 4);
    const Node *root = tree.nodes, *child;
    for (child = root + 1; child <= root + root->descendants; child += child->descendants + 1) {
        printf("%.*s ", (int)(child->end - child->start), tree.text + child->start);
    }
    printf("%d", root->symbol == RULE_LIST && tree.error_count == 0);
    free_tree(&tree);
    return 0;
}
"#;

const PYTHON: &str = r#"
import grammar
root, errors = grammar.parse("ab,c")
assert root.symbol is grammar.Rule.LIST and not errors
texts = ["ab,c"[node.start : node.end] for node in root.children]
print(*texts, len(grammar.parse("a(" * 100_000)[1]), end="")
"#;

#[test]
fn each_language_has_a_module_with_a_tree() {
    let folder = sources(&read(GRAMMAR));
    let folder = folder.path();
    assert_eq!(outputs_of_users(folder, [RUST, C, PYTHON]), ["ab ,c 1"; 3]);

    for edition in ["2015", "2018", "2021"] {
        succeed(
            folder,
            "rustc",
            &[
                "-D",
                "warnings",
                "--edition",
                edition,
                "--emit=metadata",
                "user.rs",
            ],
        );
    }
}

#[test]
fn the_python_annotations_are_right() {
    if !is_installed("mypy") {
        return;
    }
    // Lua needs nearly all of the scanner, and with `GRAMMAR`'s rules all of the parser.
    let lua = gallery::find("lua").unwrap().text();
    let everything = format!("{lua}\nstatement -> '@' list\n{GRAMMAR}");
    let folder = tempfile::tempdir().unwrap();
    for (name, grammar, tree) in [
        ("small.py", GRAMMAR, Side::Transformed),
        ("original.py", &everything, Side::Original),
        ("transformed.py", &everything, Side::Transformed),
    ] {
        let sources = sources_of(&read(grammar), tree);
        std::fs::copy(sources.path().join("grammar.py"), folder.path().join(name)).unwrap();
    }
    succeed(folder.path(), "mypy", &["--strict", "."]);
}
