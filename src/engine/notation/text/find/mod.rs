//! Stage 1: finds the rules among the lines that `notation::document` has left of the text.

pub mod captions;
pub mod counted;
pub mod layout;
pub mod lines;
mod strays;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::directives;
use super::reader::Reader;
use super::rule::{Row, Rule, extent, is_among};
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::NontermId;
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::lexer::Lexed;
use crate::engine::notation::token::{Kind, Token};
use lines::is_strong_arrow;

#[derive(Default)]
pub struct Found<'t> {
    pub rules: Vec<Rule<'t>>,
    /// So far only the declarations.
    pub draft: Draft<'t>,
    pub lexed: Lexed<'t>,
    pub reader: Reader<'t>,
}

pub fn take_directives<'t>(lexed: &mut Lexed<'t>, draft: &mut Draft<'t>, reader: &mut Reader) {
    lexed.lines.retain(|line| {
        let tokens = &lexed.tokens[line.tokens.clone()];
        let is_directive =
            tokens[0].kind == Kind::Directive && !is_among(&tokens[0].text, "prec error label");
        // With an arrow or a second `%`, it is another tool's.
        let is_foreign =
            reader.skips_all() && tokens.has(|it| is_strong_arrow(it) || it.is("%") && it.glued);
        if is_directive && is_foreign {
            reader.set_aside.push(extent(tokens));
        } else if is_directive {
            directives::read(tokens, draft, &mut reader.report);
        }
        !is_directive
    });
}

/// Keeps the most rules that use each other. Sample programs and legends are apart from them.
pub fn drop_unlinked(rules: &mut Vec<Rule>, reader: &mut Reader) {
    if !reader.is(Setting::Skip, Value::Unlinked) {
        return;
    }
    let heads = IndexSet::<_>::from_iter(rules.iter().map(|it| it.head.text.clone()));
    let id = |it: &Token| {
        heads
            .get_index_of(&it.text)
            .filter(|_| it.is_name())
            .map(NontermId::new)
    };
    let links = (rules.iter())
        .flat_map(|rule| rule.body.iter().filter_map(|it| id(&rule.head).zip(id(it))));
    let graph = Graph::new(
        heads.len(),
        Vec::from_iter(links.flat_map(|(a, b)| [(a, b), (b, a)])),
    );
    let components = graph.components();
    let largest = components.iter().max_by_key(|it| it.len());
    let largest = FxHashSet::from_iter(largest.into_iter().flatten().copied().map(Some));
    let others = rules.extract_if(.., |it| !largest.contains(&id(&it.head)));
    reader.set_aside.extend(others.map(|it| it.span()));
}
