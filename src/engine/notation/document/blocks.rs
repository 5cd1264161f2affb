//! Which blocks of a document hold the grammar: those whose rules use each other.

use std::cmp::Reverse;
use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::engine::grammar::Span;
use crate::engine::notation::chars;
use crate::engine::notation::chars::is_among;
use crate::engine::notation::dialect::{Dialect, Setting, Value};
use crate::engine::notation::lexer::{self, Marks};
use crate::engine::notation::report::Report;
use crate::engine::notation::text::lines;
use crate::engine::notation::token::Kind;

const GRAMMAR_LANGUAGES: &str = "bnf ebnf abnf grammar cfg antlr antlr4 g4 yacc bison";

pub struct Block {
    pub range: Range<usize>,
    /// `Some` for code, which may name no language.
    pub language: Option<String>,
}

/// Line ends stay.
pub fn blank(text: &mut String, range: Range<usize>) {
    let space = |byte| {
        if matches!(byte, b'\n' | b'\r') {
            byte as char
        } else {
            ' '
        }
    };
    let spaces: String = text[range.clone()].bytes().map(space).collect();
    text.replace_range(range, &spaces);
}

/// Replaces markup by what it stands for, if that fits, and pads it with what the lexer cannot see.
pub fn put(text: &mut String, range: Range<usize>, plain: &str) {
    if let Some(room) = range.len().checked_sub(plain.len()) {
        text.replace_range(range, &(chars::PADDING.to_string().repeat(room) + plain));
    }
}

#[derive(Default)]
struct Summary {
    /// The head and arrow of each rule, and the other names in it.
    rules: Vec<(String, String, Vec<String>)>,
    /// Lines that neither start a rule nor seem to continue one.
    strays: usize,
    starts_with_bar: bool,
    awaits_more: bool,
    is_directives: bool,
}

fn summary(text: &str, block: &Block) -> Summary {
    let lexed = lexer::lex_as(text, block.range.clone(), Marks::default());
    let (mut summary, mut indent) = (Summary::default(), usize::MAX);
    for (at, line) in lexed.lines.iter().enumerate() {
        let tokens = lines::without_label(&lexed.tokens[line.tokens.clone()], false);
        let with_next = &lexed.tokens[line.tokens.start..];
        let head = lines::head(if tokens.len() == 1 { with_next } else { tokens });
        let head = head
            .or_else(|| lines::head_of_words(tokens))
            .or_else(|| lines::square_head(tokens));
        let continues = tokens[0].is_bar() || tokens[0].kind == Kind::Arrow;
        if at == 0 {
            summary.starts_with_bar = continues;
            summary.is_directives = tokens[0].kind == Kind::Directive;
        }
        if let Some(head) = head {
            summary
                .rules
                .push((head.name.text.into(), head.arrow.text.into(), Vec::new()));
            indent = line.indent;
        } else if !continues && line.indent <= indent && !summary.awaits_more {
            summary.strays += 1;
            continue;
        }
        if let Some((head, _, used)) = summary.rules.last_mut() {
            let names = tokens.iter().filter(|it| it.is_name() && it.text != *head);
            used.extend(names.map(|it| it.text.to_string()));
        }
        summary.awaits_more = tokens
            .last()
            .is_some_and(|it| it.is_bar() || tokens.len() == 2 && it.kind == Kind::Arrow);
    }
    summary
}

/// For each block, how many of its rules have the arrow, and how many of those use or are used by
/// another such rule.
fn links(summaries: &[Summary], arrow: &str) -> Vec<(usize, usize)> {
    let rules = || {
        summaries
            .iter()
            .flat_map(|it| &it.rules)
            .filter(|it| it.1 == arrow)
    };
    let heads: FxHashSet<_> = rules().map(|it| &it.0).collect();
    let used: FxHashSet<_> = rules().flat_map(|it| &it.2).collect();
    let count = |summary: &Summary| {
        let own = summary.rules.iter().filter(|it| it.1 == arrow);
        let linked = own
            .clone()
            .filter(|it| used.contains(&it.0) || it.2.iter().any(|it| heads.contains(it)));
        (own.count(), linked.count())
    };
    summaries.iter().map(count).collect()
}

/// Blanks all else, and gives its spans.
pub fn keep_grammar(
    text: &mut String,
    blocks: &[Block],
    dialect: &Dialect,
    report: &mut Report,
) -> Vec<Span> {
    let summaries: Vec<_> = blocks.iter().map(|it| summary(text, it)).collect();
    let is_kept = choose(blocks, &summaries, dialect, report);
    let kept = blocks
        .iter()
        .zip(is_kept)
        .filter(|it| it.1)
        .map(|it| it.0.range.clone());
    let (mut set_aside, mut at) = (Vec::new(), 0);
    for range in kept.chain(std::iter::once(text.len()..text.len())) {
        set_aside.extend((at < range.start).then(|| Span::new(at, range.start)));
        blank(text, at..range.start.max(at));
        at = range.end;
    }
    set_aside
}

fn choose(
    blocks: &[Block],
    summaries: &[Summary],
    dialect: &Dialect,
    report: &mut Report,
) -> Vec<bool> {
    let language = |at: usize| blocks[at].language.as_deref();
    let is_labelled = |at: usize| language(at).is_some_and(|it| is_among(it, GRAMMAR_LANGUAGES));
    let weight = |at: usize, (rules, linked): (usize, usize)| {
        let kind = if is_labelled(at) {
            8
        } else {
            1 + usize::from(language(at).is_some())
        };
        kind * (rules + 4 * linked) * 100 / (1 + summaries[at].strays * 2 / rules.max(1))
    };
    let arrows = summaries
        .iter()
        .flat_map(|it| &it.rules)
        .map(|it| &it.1)
        .unique();
    let arrows = arrows.filter(|it| {
        !dialect.is_chosen(Setting::Arrow) || dialect.marks(Setting::Arrow).contains(it)
    });
    let candidates = Vec::from_iter(arrows.map(|it| (it, links(summaries, it))));
    let best = candidates.iter().max_by_key(|(arrow, links)| {
        let total: usize = links
            .iter()
            .enumerate()
            .map(|(at, &it)| weight(at, it))
            .sum();
        total * if chars::is_weak_arrow(arrow) { 1 } else { 3 }
    });
    let Some((arrow, links)) = best else {
        // The rules may have an arrow of the author's own, or none.
        return Vec::from_iter((0..blocks.len()).map(|at| language(at).is_some()));
    };
    let main = (0..blocks.len())
        .max_by_key(|&at| (weight(at, links[at]), Reverse(at)))
        .unwrap_or(0);
    let main_heads: FxHashSet<_> = summaries[main].rules.iter().map(|it| &it.0).collect();
    let is_like_main = |at: usize| language(at) == language(main) || is_labelled(at);
    let alike = (0..blocks.len())
        .filter(|&at| is_like_main(at))
        .flat_map(|at| &summaries[at].rules);
    let used: FxHashSet<_> = alike.flat_map(|it| &it.2).collect();

    let mut is_kept: Vec<bool> = Vec::new();
    for (at, summary) in summaries.iter().enumerate() {
        let ((rules, linked), is_strong) = (links[at], !chars::is_weak_arrow(arrow));
        let is_needed = summary
            .rules
            .iter()
            .any(|it| used.contains(&it.0) && !main_heads.contains(&it.0));
        let is_clean = rules > summary.strays;
        let is_grammar = if is_like_main(at) {
            let is_code = language(at).is_some();
            is_labelled(at)
                || rules > 0 && (is_needed || is_strong && (is_clean || linked > 0))
                || is_clean && linked > 0 && (is_code || summary.strays == 0)
                || is_code && is_needed && summary.strays == 0
        } else {
            is_strong && is_clean && (is_needed || language(at).is_some() && linked > 0)
        };
        let continues = is_kept.last() == Some(&true)
            && rules == 0
            && (summary.starts_with_bar || summaries[at - 1].awaits_more);
        let is_asked = rules > 0 && dialect[Setting::Skip] == Value::Never;
        is_kept.push(at == main || is_grammar || continues || is_asked || summary.is_directives);
    }

    // What was left out may be a grammar of its own, or more of this one.
    for (other, links) in &candidates {
        let is_left = |at: &usize| !is_kept[*at] && links[*at].1 > summaries[*at].strays;
        let left = Vec::from_iter((0..blocks.len()).filter(is_left));
        if left.iter().map(|&at| links[at].1).sum::<usize>() > 2 {
            let choice = if other == arrow {
                "skip=none".into()
            } else {
                format!("arrow={other}")
            };
            let hint = format!("to read them, add the line %dialect {choice}");
            let (start, message) = (
                blocks[left[0]].range.start,
                "this block and any like it look like rules, but are set aside",
            );
            report.doubt("ignored-text", Span::new(start, start), message, &hint);
        }
    }
    is_kept
}
