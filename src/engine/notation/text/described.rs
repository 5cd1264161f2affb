//! Rules that only describe a token in words: `letter = /* any letter */ .`

use rustc_hash::{FxHashMap, FxHashSet};

use super::rule::{Rule, tokens};
use super::stand_ins;
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token, span_of};
use crate::engine::notation::{Notation, chars};

/// Such a rule would derive ε, which is not what it says. Its head becomes a terminal.
pub fn make_terminals<'t>(
    text: &str,
    comments: &[Token],
    declared: Option<Notation>,
    rules: &mut Vec<Rule<'t>>,
    draft: &mut Draft<'t>,
    report: &mut Report,
) {
    let is_in_prose = if declared.is_none() {
        in_prose(rules)
    } else {
        Vec::new()
    };
    if !is_in_prose.contains(&true)
        && (comments.is_empty() || rules.iter().all(|it| !it.body.is_empty()))
    {
        return;
    }
    let mut is_in_prose = is_in_prose.into_iter();
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for rule in rules.iter() {
        *counts.entry(rule.head.text.to_string()).or_default() += 1;
    }
    let start = rules[0].head.text.clone();

    rules.retain(|rule| {
        let is_only_rule = counts[&*rule.head.text] == 1 && rule.head.text != start;
        let is_in_words = is_in_prose.next() == Some(true)
            || rule.body.is_empty() && is_described(text, comments, rule);
        let is_described = is_only_rule && is_in_words;
        if is_described {
            report.withdraw("unclosed-quote", span_of(&rule.body).unwrap_or_default());
            let name = shown(&rule.head.text);
            let message = format!("{name} is only described in words, so it is read as a terminal");
            let hint = "put %token NAME /pattern/ in place of the rule; for nothing, write ε";
            report.warn("described-token", rule.head.span, message, hint);
            draft.tokens.push(Declared::plain(rule.head.clone()));
        }
        !is_described
    });
}

/// For each rule, whether it opens with bare words that stand nowhere else, in a grammar that quotes
/// its keywords: `char = any printable character`.
fn in_prose(rules: &[Rule]) -> Vec<bool> {
    const LEAST_WORDS: usize = 3;

    let is_word =
        |it: &Token| it.kind == Kind::Word && it.text.chars().skip(1).all(char::is_lowercase);
    let opens_with_words = |rule: &Rule| {
        rule.body.len() >= LEAST_WORDS && rule.body[..LEAST_WORDS].iter().all(is_word)
    };
    let is_keyword =
        |it: &Token| it.kind == Kind::Quoted && it.text.chars().all(char::is_alphanumeric);
    if !rules.iter().any(opens_with_words)
        || tokens(rules).filter(|it| is_keyword(it)).count() < LEAST_WORDS
    {
        return Vec::new();
    }

    let others = rules
        .iter()
        .filter(|it| !opens_with_words(it))
        .flat_map(|it| &it.body);
    let known = others
        .chain(rules.iter().map(|it| &it.head))
        .filter(|it| it.is_name());
    let known: FxHashSet<_> = known.map(|it| &it.text).collect();
    let is_prose = |rule: &Rule| {
        opens_with_words(rule)
            && rule.body[..LEAST_WORDS]
                .iter()
                .all(|it| !known.contains(&it.text))
            && !rule
                .body
                .iter()
                .any(|it| it.is_bar() || it.kind == Kind::Angled)
            && !rule
                .body
                .last()
                .is_some_and(|it| it.is_name() && known.contains(&it.text))
    };
    rules.iter().map(is_prose).collect()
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
