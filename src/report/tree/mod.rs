//! Trees and derivations as text.

mod indented;
pub mod outline;
mod pair;
mod top_down;

pub use indented::Indent;
pub use pair::{bracketed, differing_parts, side_by_side};
pub use top_down::{top_down, top_down_spelled};

use super::prose::marked;
use crate::engine::grammar::{EPSILON, Grammar, Symbol, TermId, printable};
use crate::engine::parse::derivation::{self, Order};
use crate::engine::parse::tree::{Node, NodeKind, Tree};
use crate::workbench::syntax_error::excerpt;

pub struct Labels<'a> {
    pub grammar: &'a Grammar,
    /// The input; `None` for a sentence that has no text.
    pub text: Option<&'a str>,
}

impl Labels<'_> {
    pub fn text_of(&self, node: Node) -> &str {
        match (self.text, node.symbol()) {
            (Some(text), _) => &text[node.span().range()],
            (None, Symbol::Term(id)) => self.grammar[id].text(),
            (None, Symbol::Nonterm(_)) => "",
        }
    }

    pub fn of(&self, node: Node) -> String {
        let name = self.grammar.label(node.symbol());
        match (node.kind, self.text) {
            (NodeKind::Token(id), Some(text))
                if !node.span().range().is_empty()
                    && self.text_of(node) != self.grammar[id].text() =>
            {
                let quoted = excerpt(text, node.span());
                format!("{name} {}", &quoted[1..quoted.len() - 1])
            }
            (NodeKind::Inserted(id), _) if Some(id) == self.grammar.error_token() => {
                format!("! {name}")
            }
            (NodeKind::Inserted(id), _) => self.grammar[id]
                .mistake()
                .map_or(format!("! missing {name}"), |it| {
                    format!("! {}", printable(it))
                }),
            (NodeKind::Popped(_), _) => format!("! missing {name}"),
            (NodeKind::Skipped(_), Some(text)) => {
                format!("! skipped {}", excerpt(text, node.span()))
            }
            _ => name.into_owned(),
        }
    }
}

/// A line for each node, made as it is needed.
pub fn outline<'a>(
    tree: &'a Tree,
    label: impl Fn(usize) -> String + 'a,
) -> impl Iterator<Item = String> + 'a {
    Indent::WIDE.rows(tree).map(move |(index, guides)| {
        let node = tree.nodes[index];
        let is_empty = matches!(node.kind, NodeKind::Rule(_)) && node.children().is_empty();
        guides + &label(index) + if is_empty { " ─ ε" } else { "" }
    })
}

/// A line for each sentential form, with the symbol that is replaced next marked.
pub fn derivation<'a>(
    tree: &'a Tree,
    grammar: &'a Grammar,
    order: Order,
) -> impl Iterator<Item = String> + 'a {
    derivation::forms(tree, order)
        .enumerate()
        .map(|(index, form)| {
            let word = |(at, &symbol): (usize, &Symbol)| {
                if Some(at) == form.replaced {
                    marked(&grammar.label(symbol))
                } else {
                    grammar.label(symbol).into_owned()
                }
            };
            let words: Vec<_> = form
                .symbols
                .iter()
                .enumerate()
                .filter(|it| *it.1 != TermId::END.into())
                .map(word)
                .collect();
            format!(
                "{} {}",
                if index == 0 { ' ' } else { '⇒' },
                if words.is_empty() {
                    EPSILON.into()
                } else {
                    words.join(" ")
                }
            )
        })
}
