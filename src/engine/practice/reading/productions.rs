//! Productions as an answer lists them: `A -> a A`, `A → b | ε`, or just a body.

use super::words::{Meaning, Vocabulary, Word, spelled};
use crate::engine::grammar::{Grammar, NontermId, Symbol};
use crate::engine::practice::question::Member;

const SEPARATORS: [&str; 6] = [",", ";", "/", "|", ".", "and"];

/// A body with no head is one of `usual_head`.
pub fn listed(
    vocabulary: &Vocabulary,
    usual_head: Option<NontermId>,
    typed: &str,
) -> Result<Vec<Member>, String> {
    let words = vocabulary.words_without_end(typed);
    let words = match &words[..] {
        [open, inside @ .., close] if is_set(open, inside, close) => inside,
        [only] if only.meaning == Meaning::EmptySet => &[],
        all => all,
    };

    let mut members = Vec::new();
    for rule in rules(words) {
        let (head, alternatives) = match rule {
            [head, _, rest @ ..] if starts_rule(rule) => (head_of(head), rest),
            _ => (usual_head, rule),
        };
        let is_number = |it: &Word| it.symbol().is_none() && it.text.parse::<u32>().is_ok();
        let Some(head) = head.filter(|_| !alternatives.iter().any(is_number)) else {
            return Err("write the production out, as in A -> a B".into());
        };

        let is_last_separator = |it: &Word| it.is_spare(&SEPARATORS);
        let alternatives = match alternatives {
            [rest @ .., last] if is_last_separator(last) => rest,
            all => all,
        };
        for body in alternatives.split(|it| it.is_spare(&["|", "/", ","])) {
            members.extend(productions(vocabulary.grammar, head, body));
        }
    }
    Ok(members)
}

fn is_set(open: &Word, inside: &[Word], close: &Word) -> bool {
    let is_no_body = open.symbol().is_none() || inside.is_empty() || starts_rule(inside);
    open.is_any(&["{"]) && close.is_any(&["}"]) && is_no_body
}

fn head_of(word: &Word) -> Option<NontermId> {
    word.symbol()?.nonterminal()
}

fn starts_rule(words: &[Word]) -> bool {
    matches!(words, [head, arrow, ..] if head_of(head).is_some() && arrow.is_arrow())
}

/// Cut before each head and arrow. An arrow that is also a terminal only counts at the start.
pub fn rules(words: &[Word]) -> Vec<&[Word]> {
    let starts_next = |&at: &usize| starts_rule(&words[at..]) && words[at + 1].symbol().is_none();
    let ends = (1..words.len()).filter(starts_next).chain([words.len()]);

    let mut start = 0;
    let rules = ends.map(|end| &words[std::mem::replace(&mut start, end)..end]);
    rules.filter(|it| !it.is_empty()).collect()
}

/// Each with this head and body, for a rule may have an alternative twice.
fn productions(grammar: &Grammar, head: NontermId, body: &[Word]) -> Vec<Member> {
    let matching = |body: &[Word]| {
        let solid = body.iter().filter(|it| it.meaning != Meaning::Empty);
        let symbols: Option<Vec<Symbol>> = solid.map(Word::symbol).collect();
        let alternatives = grammar.alternatives(head).iter().copied();
        let equal = alternatives.filter(|&id| symbols.as_ref() == Some(&grammar[id].body));
        Some(equal.map(Member::Production).collect::<Vec<_>>()).filter(|it| !it.is_empty())
    };
    // The mark that parts it from the next may be a terminal as well.
    let shorter = || match body {
        [rest @ .., last] if last.is_any(&SEPARATORS) && last.is_glued => matching(rest),
        _ => None,
    };

    // Where the bar is a terminal too, it parts alternatives if nothing else makes sense of it.
    let several = || {
        let bodies = body.split(|it| it.is_any(&["|"]));
        let found = bodies.map(|it| matching(it).filter(|_| !it.is_empty()));
        Some(found.collect::<Option<Vec<_>>>()?.concat())
    };

    matching(body)
        .or_else(shorter)
        .or_else(several)
        .unwrap_or_else(|| {
            let body = if body.is_empty() {
                "ε".into()
            } else {
                spelled(body)
            };
            vec![Member::Unknown(format!("{} → {body}", grammar.name(head)))]
        })
}
