//! Rules that only describe a token in words: `letter = /* any letter */ .`

use rustc_hash::FxHashMap;

use super::rule::Rule;
use super::stand_ins;
use crate::engine::notation::chars;
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::Token;

/// Such a rule would derive ε, which is not what it says. Its head becomes a terminal.
pub fn make_terminals<'t>(
    text: &str,
    comments: &[Token],
    rules: &mut Vec<Rule<'t>>,
    draft: &mut Draft<'t>,
    report: &mut Report,
) {
    if comments.is_empty() || rules.iter().all(|it| !it.body.is_empty()) {
        return;
    }
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for rule in rules.iter() {
        *counts.entry(rule.head.text.to_string()).or_default() += 1;
    }
    let start = rules[0].head.text.clone();

    rules.retain(|rule| {
        let is_only_rule = counts[&*rule.head.text] == 1 && rule.head.text != start;
        let is_described =
            is_only_rule && rule.body.is_empty() && is_described(text, comments, rule);
        if is_described {
            let name = shown(&rule.head.text);
            let message = format!("{name} is only described in words, so it is read as a terminal");
            let hint = "put %token NAME /pattern/ in place of the rule; for nothing, write ε";
            report.warn("described-token", rule.head.span, message, hint);
            draft.tokens.push(Declared::plain(rule.head.clone()));
        }
        !is_described
    });
}

fn is_described(text: &str, comments: &[Token], rule: &Rule) -> bool {
    let body = rule.arrow.span.end;
    let Some(comment) = comments.get(comments.partition_point(|it| it.span.start < body)) else {
        return false;
    };
    let gap = &text[body as usize..comment.span.start as usize];
    let is_block = !comment.text.starts_with(['#', '`']) && !comment.text.starts_with("//");
    let is_in_rule = gap.trim().is_empty() && (is_block || !gap.contains(chars::is_line_end));

    let says_empty = |it: &str| chars::is_epsilon(it) || stand_ins::is_word_for_empty(it);
    let words = || {
        comment
            .text
            .split(|c| !chars::is_name_char(c))
            .filter(|it| !it.is_empty())
    };
    is_in_rule
        && words().next().is_some()
        && !says_empty(&rule.head.text)
        && !words().any(says_empty)
}
