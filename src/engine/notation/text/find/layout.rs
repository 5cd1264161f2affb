//! Which lines belong to the rule above them.

use std::cell::LazyCell;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::captions::Names;
use super::lines::{Line, is_strong_arrow};
use super::strays::{self, LEAST_RULES, Surroundings, is_prose};
use super::{Kind, Reader, Row, Setting, Token, Value};
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::NontermId;
use crate::engine::notation::draft::Draft;

pub struct Blocks<'b, 'l, 't> {
    /// The lines of each rule.
    pub rules: Vec<&'b [Line<'l, 't>]>,
    pub are_terminated: bool,
    /// An author who starts alternatives with a bar would put one on any line that starts one.
    pub lead_with_bars: bool,
}

pub fn blocks<'b, 'l, 't>(
    lines: &'b [Line<'l, 't>],
    draft: &mut Draft,
    reader: &mut Reader,
) -> Blocks<'b, 'l, 't> {
    let names = LazyCell::new(|| Names::of(lines, |it| it.head.is_some()));
    let blocks: Vec<_> = lines.chunk_by(|_, next| next.head.is_none()).collect();
    let is_text = |it: &Line| it.is_aside || it.head.is_none() && is_prose(it, &names);
    let has_end = |block: &[Line]| block.has(|it| it.is_terminated() && !is_text(it));
    let are_terminated = blocks.has_only(|it| it[0].head.is_none() || has_end(it));
    let are_lists = !are_terminated && lines.has_only(|it| it.head.is_none() || it.body.is_empty());
    let (rules, mut found) = (lines.count(|it| it.head.is_some()), Vec::new());
    let is_page = !reader.is(Setting::Document, Value::Plain);
    // Where no name has a second rule, another rule's name starts no new one.
    let has_one_rule = |it| rules > LEAST_RULES && rules == names.heads.len() && names.is_head(it);

    let (linked, mut is_in_passage) = (LazyCell::new(|| linked_heads(&blocks)), false);
    let is_linked = |it: &&[Line]| it[0].name().is_some_and(|it| linked.contains(it));
    let last_linked = LazyCell::new(|| blocks.iter().rposition(is_linked).map_or(0, |at| at + 1));
    for (number, block) in (1..).zip(&blocks) {
        let continues = |&at: &usize| {
            let (above, line, first) = (&block[at - 1], &block[at], &block[at].whole[0]);
            let is_awaited = above.awaits_more() || above.ends_with(&["(", "[", "{", ","]);
            let (is_indented, is_open) = (line.indent > block[0].indent, !above.is_terminated());
            let is_like_arrow =
                |it: &Token| it.is_mark() && it.text.starts_with(['-', '=', ':', '>']);
            let has_bad_arrow = first.is_name() && line.whole.get(1).is_some_and(is_like_arrow);
            let is_other_head = || first.text != block[0].whole[0].text && has_one_rule(first);
            let may_wrap = above.is_full() || is_page || !first.is_name() || is_other_head();
            let is_wrapped =
                is_open && may_wrap && !has_bad_arrow && !line.whole.has(is_strong_arrow);
            let is_rest = || (are_lists || is_wrapped) && !is_prose(line, &names);
            line.starts_alternative()
                || is_open && (are_terminated || is_indented && first.kind == Kind::Angled)
                || is_awaited && is_indented
                || line.whole.len() == 1 && line.is_terminated()
                || !line.follows_blank && (is_awaited || is_indented || is_rest())
        };
        let further = (1..block.len()).take_while(|at| !block[*at].is_aside && continues(at));
        let mut length = block[0].head.as_ref().map_or(0, |_| 1 + further.count());
        // In a sample program or a legend, `x = 1` is no rule.
        let is_appendix = || linked.len() >= LEAST_RULES && number > *last_linked;
        let may_be_sample = reader.is(Setting::Skip, Value::Unlinked)
            || is_in_passage && !reader.is_exact && is_appendix();
        let is_sample = may_be_sample && block[0].head.is_some() && !is_linked(block);
        if is_sample {
            let sample = &block[..std::mem::take(&mut length)];
            reader.set_aside.extend(sample.iter().map(Line::span));
        }
        let (own, others) = (&block[..length], &block[length + usize::from(is_sample)..]);
        is_in_passage &= is_sample;
        found.extend((!own.is_empty()).then_some(own));
        let is_top = rules > 0 && found.is_empty();
        let is_last = rules > 0 && number == blocks.len();
        if !(others.is_empty() || is_last && strays::take_input(others, &names, draft, reader)) {
            let around = Surroundings {
                rules,
                is_top,
                is_last,
                are_terminated,
            };
            is_in_passage = strays::judge(others, around, is_sample, &names, reader);
        }
    }
    Blocks {
        rules: found,
        are_terminated,
        lead_with_bars: lines.has(Line::starts_alternative),
    }
}

/// Those of the largest group of rules that use each other.
fn linked_heads<'b>(blocks: &[&'b [Line]]) -> FxHashSet<&'b str> {
    let heads = IndexSet::<_>::from_iter(blocks.iter().filter_map(|it| it[0].name()));
    let id = |name: &str| heads.get_index_of(name).map(NontermId::new);
    let mut links = Vec::new();
    for lines in blocks {
        let is_further = |it: &Line| it.indent > lines[0].indent || it.starts_alternative();
        let own = (lines.iter()).take_while(|it| it.head.is_some() || is_further(it));
        let names = own.flat_map(|it| it.body).filter(|it| it.is_name());
        let pairs = names.filter_map(|it| id(lines[0].name()?).zip(id(&it.text)));
        links.extend(pairs.flat_map(|(a, b)| [(a, b), (b, a)]));
    }
    let components = Graph::new(heads.len(), links).components();
    let largest = components.iter().max_by_key(|it| it.len()).unwrap_or(&[]);
    largest.iter().map(|it| heads[it.index()]).collect()
}
