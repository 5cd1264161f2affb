//! The trees that ANTLR and Jison themselves give, for many grammars in one run.

use foresee::engine::grammar::Grammar;
use foresee::engine::parse::tree::{NodeKind, Tree, Visit};
use serde::Serialize;
use serde_json::json;

use super::{node, tools};

#[derive(Default, Serialize)]
pub struct Case {
    /// For ANTLR it is named `G`, and its first rule is the start rule.
    pub grammar: String,
    /// For ANTLR, the lexer grammar `GLexer` of a parser grammar.
    pub lexer: Option<String>,
    pub inputs: Vec<String>,
}

#[derive(serde::Deserialize)]
pub struct Answer {
    /// Why the tool refuses the grammar. There are then no trees.
    pub refusal: Option<String>,
    /// How many conflicts Jison reports.
    #[serde(default)]
    pub conflicts: usize,
    /// For each input, as by [`bracketed`]; `None` if it is rejected.
    pub trees: Vec<Option<String>>,
}

/// By ANTLR's interpreter. `None` means that the test is skipped.
pub fn antlr(cases: &[Case]) -> Option<Vec<Answer>> {
    let (packages, script) = (["antlr4ng-cli", "antlr4ng"], include_str!("antlr.cjs"));
    tools::is_installed("java").then(|| node::run(&packages, script, &json!(cases)))?
}

/// `None` means that the test is skipped.
pub fn jison(cases: &[Case]) -> Option<Vec<Answer>> {
    node::run(&["jison"], include_str!("jison.cjs"), &json!(cases))
}

/// `(e (e 1) + (e 2))`: rules by name and tokens by their text. A token with no text is left out.
pub fn bracketed(tree: &Tree, grammar: &Grammar, input: &str) -> String {
    let piece = |visit| match visit {
        Visit::Leave(_) => ")".to_owned(),
        Visit::Enter(node) => match tree.nodes[node].kind {
            NodeKind::Rule(id) => format!(" ({}", grammar.name(id)),
            _ if tree.nodes[node].span().range().is_empty() => String::new(),
            _ => format!(" {}", &input[tree.nodes[node].span().range()]),
        },
    };
    tree.walk().map(piece).collect::<String>()[1..].to_owned()
}
