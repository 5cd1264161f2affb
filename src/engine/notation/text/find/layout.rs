//! Which lines belong to the rule above them.

use std::cell::LazyCell;

use super::captions::Names;
use super::lines::{Line, is_strong_arrow};
use super::strays::{self, LEAST_RULES, Surroundings, is_prose};
use crate::engine::notation::dialect::{Setting, Value};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::text::reader::Reader;
use crate::engine::notation::text::rule::Row;
use crate::engine::notation::token::{Kind, Token};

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
        let (own, others) =
            block.split_at(block[0].head.as_ref().map_or(0, |_| 1 + further.count()));
        found.extend((!own.is_empty()).then_some(own));
        let is_top = rules > 0 && own.is_empty();
        let is_last = rules > 0 && number == blocks.len();
        if !(others.is_empty() || is_last && strays::take_input(others, &names, draft, reader)) {
            let around = Surroundings {
                rules,
                is_top,
                is_last,
                are_terminated,
            };
            strays::judge(others, around, &names, reader);
        }
    }
    Blocks {
        rules: found,
        are_terminated,
        lead_with_bars: lines.has(Line::starts_alternative),
    }
}
