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
    let space = |it: u8| char::from(if b"\n\r".contains(&it) { it } else { b' ' });
    let spaces: String = text[range.clone()].bytes().map(space).collect();
    text.replace_range(range, &spaces);
}

/// Replaces markup by what it stands for, if that fits, and pads it with what the lexer cannot see.
pub fn put(text: &mut String, range: Range<usize>, plain: &str) {
    if let Some(room) = range.len().checked_sub(plain.len()) {
        text.replace_range(range, &(chars::PADDING.to_string().repeat(room) + plain));
    }
}

struct Rule {
    head: String,
    arrow: String,
    uses: Vec<String>,
}

#[derive(Default)]
struct Summary {
    rules: Vec<Rule>,
    /// Lines that neither start a rule nor seem to continue one.
    strays: usize,
    /// The kind of its first token.
    opening: Option<Kind>,
    awaits_more: bool,
}

fn summary(text: &str, block: &Block) -> Summary {
    let lexed = lexer::lex_as(text, block.range.clone(), Marks::default());
    let (mut summary, mut indent) = (Summary::default(), usize::MAX);
    for (line, row) in lexed.lines.iter().zip(lexed.rows()) {
        let row = lines::without_label(row, false);
        summary.opening.get_or_insert(row[0].kind);
        // A name alone may have its arrow on the next line.
        let head = lines::head(&lexed.tokens[line.tokens.end - row.len()..]);
        let head = head.or_else(|| lines::head_of_words(row).or_else(|| lines::square_head(row)));
        let continues = row[0].is_bar() || row[0].is_arrow() || summary.awaits_more;
        if let Some(head) = head {
            let (head, arrow, uses) = (head.name.text.into(), head.arrow.text.into(), Vec::new());
            summary.rules.push(Rule { head, arrow, uses });
            indent = line.indent;
        } else if !continues && line.indent <= indent {
            summary.strays += 1;
            continue;
        }
        if let Some(Rule { head, uses, .. }) = summary.rules.last_mut() {
            let names = row.iter().filter(|it| it.is_name() && it.text != *head);
            uses.extend(names.map(|it| it.text.to_string()));
        }
        let last = &row[row.len() - 1];
        summary.awaits_more = last.is_bar() || row.len() == 2 && last.is_arrow();
    }
    summary
}

/// For each block, how many of its rules have the arrow, and how many of those use or are used by
/// another such rule.
fn links(summaries: &[Summary], arrow: &str) -> Vec<(usize, usize)> {
    let has_arrow = |it: &&Rule| it.arrow == arrow;
    let rules = summaries.iter().flat_map(|it| &it.rules).filter(has_arrow);
    let heads: FxHashSet<_> = rules.clone().map(|it| &it.head).collect();
    let used: FxHashSet<_> = rules.flat_map(|it| &it.uses).collect();
    let is_linked =
        |it: &&Rule| used.contains(&it.head) || it.uses.iter().any(|it| heads.contains(it));
    let count = |summary: &Summary| {
        let own = summary.rules.iter().filter(has_arrow);
        (own.clone().count(), own.filter(is_linked).count())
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
    let kept = blocks.iter().zip(is_kept).filter(|it| it.1);
    let ends = kept.map(|it| (it.0.range.start, it.0.range.end));
    let (mut set_aside, mut at) = (Vec::new(), 0);
    for (start, end) in ends.chain([(text.len(), text.len())]) {
        set_aside.extend((at < start).then(|| Span::new(at, start)));
        blank(text, at..start.max(at));
        at = end;
    }
    set_aside
}

fn choose(
    blocks: &[Block],
    summaries: &[Summary],
    dialect: &Dialect,
    report: &mut Report,
) -> Vec<bool> {
    let (language, all) = (|at: usize| blocks[at].language.as_deref(), 0..blocks.len());
    let is_labelled = |at| language(at).is_some_and(|it| is_among(it, GRAMMAR_LANGUAGES));
    let weight = |at: usize, (rules, linked): (usize, usize)| {
        let kind = 1 + usize::from(language(at).is_some()) + 6 * usize::from(is_labelled(at));
        kind * (rules + 4 * linked) * 100 / (1 + summaries[at].strays * 2 / rules.max(1))
    };
    let chosen = Some(dialect.marks(Setting::Arrow)).filter(|_| dialect.is_chosen(Setting::Arrow));
    let rules = summaries.iter().flat_map(|it| &it.rules);
    let arrows = rules.map(|it| &it.arrow).unique();
    let arrows = arrows.filter(|it| chosen.is_none_or(|marks| marks.contains(it)));
    let candidates = Vec::from_iter(arrows.map(|it| (it, links(summaries, it))));
    let best = candidates.iter().max_by_key(|(arrow, links)| {
        let total: usize = all.clone().map(|at| weight(at, links[at])).sum();
        total * if chars::is_weak_arrow(arrow) { 1 } else { 3 }
    });
    let Some((arrow, links)) = best else {
        // The rules may have an arrow of the author's own, or none.
        let has_code = blocks.iter().any(|it| it.language.is_some());
        return Vec::from_iter(all.map(|at| language(at).is_some() == has_code));
    };
    let main = all.clone().min_by_key(|&at| Reverse(weight(at, links[at])));
    // Authors forget to label some of their blocks.
    let is_unlabelled =
        |at: usize| language(at) == Some("") && links[at].1 > 2 * summaries[at].strays + 1;
    let is_like_main =
        |at| Some(language(at)) == main.map(language) || is_labelled(at) || is_unlabelled(at);
    let alike = all.clone().filter(|&at| is_like_main(at));
    let alike = alike.flat_map(|at| &summaries[at].rules);
    let own = alike.clone().filter(|it| it.arrow == **arrow);
    let used: FxHashSet<_> = own.flat_map(|it| &it.uses).collect();
    let defined: FxHashSet<_> = alike.map(|it| &it.head).collect();

    let mut is_kept: Vec<bool> = Vec::new();
    for (at, summary) in summaries.iter().enumerate() {
        let ((rules, linked), is_strong) = (links[at], !chars::is_weak_arrow(arrow));
        let (is_code, is_clean) = (language(at).is_some(), rules > summary.strays);
        let mut needed = summary.rules.iter().filter(|it| used.contains(&it.head));
        let is_grammar = if is_like_main(at) {
            // A rule that nothing uses, and that uses no other, is one if it stands among rules.
            let is_between =
                is_kept.last() == Some(&true) && links.get(at + 1).is_some_and(|it| it.1 > 0);
            let is_plausible = is_strong && (is_clean || linked > 0)
                || is_clean
                    && (linked > 0 || is_between && !is_code)
                    && (is_code || summary.strays == 0);
            let may_define = rules > 0 || is_code && summary.strays == 0;
            is_labelled(at) || is_plausible || may_define && needed.next().is_some()
        } else {
            is_strong && is_clean && needed.any(|it| !defined.contains(&it.head))
        };
        let continues = || summary.opening == Some(Kind::Bar) || summaries[at - 1].awaits_more;
        let is_rest = is_kept.last() == Some(&true) && rules == 0 && continues();
        let is_asked = rules > 0 && dialect[Setting::Skip] == Value::Never;
        let is_directives = summary.opening == Some(Kind::Directive);
        is_kept.push(Some(at) == main || is_grammar || is_rest || is_asked || is_directives);
    }

    // What was left out may be a grammar of its own, or more of this one.
    for (other, links) in &candidates {
        let is_left = |&at: &usize| !is_kept[at] && links[at].1 > summaries[at].strays;
        let left = Vec::from_iter(all.clone().filter(is_left));
        let is_same = other == arrow;
        if left.iter().map(|&at| links[at].1).sum::<usize>() > if is_same { 0 } else { 2 } {
            let choice = if is_same {
                "skip=none"
            } else {
                &format!("arrow={other}")
            };
            let hint = format!("to read them, add the line %dialect {choice}");
            let message = "this block and any like it look like rules, but are set aside";
            let start = blocks[left[0]].range.start;
            report.doubt("ignored-text", Span::new(start, start), message, &hint);
        }
    }
    is_kept
}
