//! The `$` or `EOF` that textbooks put at the end of the start rule.

use rustc_hash::FxHashSet;

use super::draft::{Draft, Item};
use super::report::{Report, shown};
use super::token::{Kind, Token};

/// In `s -> a EOF | a` it cannot be the end of input.
fn eof_tells_alternatives_apart(draft: &Draft, start: &str) -> bool {
    let own = draft.productions.iter();
    let own = own.filter(|it| it.head.token().is_some_and(|head| head.text == start));
    let spelled = |item: &Item| item.token().map(|it| it.text.to_string());
    let bodies: FxHashSet<Vec<_>> = own
        .map(|it| it.body.iter().map(spelled).collect())
        .collect();
    bodies.iter().any(|body| match body.split_last() {
        Some((Some(last), rest)) => last == "EOF" && !rest.is_empty() && bodies.contains(rest),
        _ => false,
    })
}

/// Drops it: every grammar here ends at the end of input already.
pub fn drop_from_start_rule(draft: &mut Draft, report: &mut Report) {
    let first_head = draft.productions.first().and_then(|it| it.head.token());
    let Some(start) = draft
        .start
        .as_ref()
        .or(first_head)
        .map(|it| it.text.to_string())
    else {
        return;
    };
    let names = |item: &Item, name: &str| {
        item.token()
            .is_some_and(|it| it.is_name() && it.text == name)
    };
    let eof_is_defined = draft
        .tokens
        .iter()
        .any(|it| it.name.text == "EOF" && it.pattern.is_some())
        || draft.end_token.is_some()
        || draft.aliases.contains_key("EOF")
        || draft
            .scanning
            .rules
            .iter()
            .filter_map(|it| it.terminal())
            .any(|it| it.is_name() && it.text == "EOF")
        || draft.productions.iter().any(|it| names(&it.head, "EOF"));
    let eof_is_defined = eof_is_defined || eof_tells_alternatives_apart(draft, &start);
    let is_marker = |it: &Token| {
        it.is("$")
            || (matches!(it.kind, Kind::Word | Kind::Angled) && it.text == "EOF" && !eof_is_defined)
    };

    let mut dropped = None;
    for production in draft
        .productions
        .iter_mut()
        .filter(|it| names(&it.head, &start))
    {
        // Some books write the marker as `$$`.
        while let Some(Item::Symbol(marker)) = production
            .body
            .pop_if(|it| it.token().is_some_and(is_marker))
        {
            dropped.get_or_insert(marker);
        }
    }
    let items = || draft.productions.iter().flat_map(|it| &it.body);
    if let Some(marker) = dropped.filter(|_| items().any(|item| names(item, &start))) {
        let (mark, start) = (shown(&marker.text), shown(&start));
        let message = format!(
            "{mark} is dropped as the end of input, although {start} is also used inside rules"
        );
        let hint =
            "give the marker a start rule of its own; quote it for a terminal; write ε for nothing";
        report.warn("end-marker", marker.span, message, hint);
    }
    if let Some(other) = items().filter_map(Item::token).find(|it| is_marker(it)) {
        let message = format!(
            "{} does not end the start rule, so it is an ordinary terminal",
            shown(&other.text)
        );
        report.note(
            "end-marker",
            other.span,
            message,
            "quote it to say so; for nothing, write ε",
        );
    }
}
