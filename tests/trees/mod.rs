//! Of several trees, the one that the grammar's own tool gives, and the telling of ties.

mod antlr;
mod ties;
mod yacc;

use foresee::engine::budget::Monitor;
use foresee::engine::parse::tie::Ties;
use foresee::workbench::parsing::{ParseOptions, Recovery};
use foresee::workbench::{Document, Method, Side};

use crate::support::oracles::bracketed;

/// `None` if the method rejects the input.
fn tree_and_ties(document: &Document, method: Method, input: &str) -> Option<(String, Ties)> {
    let options = ParseOptions {
        method,
        recovery: Recovery::None,
        ..ParseOptions::default()
    };
    let monitor = &Monitor::default();
    let parse = document.parse(input, options, monitor).unwrap();
    if !parse.verdict().ok()? {
        return None;
    }
    let tree = parse.tree(Side::Original).unwrap().unwrap();
    Some((
        bracketed(&tree, &document.original.grammar, input),
        parse.ties(&tree).unwrap(),
    ))
}

fn tree(document: &Document, input: &str) -> Option<String> {
    tree_and_ties(document, Method::Ll1, input).map(|it| it.0)
}
