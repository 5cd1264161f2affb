//! A start symbol chosen from outside the text.

use super::draft::Draft;
use super::end_marker;
use super::report::{Report, shown};
use crate::engine::grammar::Span;

pub fn choose(name: &str, draft: &mut Draft, report: &mut Report) {
    // A `$` that ends the grammar's own start rule is no terminal, whichever rule is asked for.
    end_marker::drop_from_start_rule(draft, report);

    let heads = draft.productions.iter().filter_map(|it| it.head.token());
    let names = heads.clone().map(|it| &*it.text);
    if let Some(found) = find(name, names, report) {
        draft.start = heads.clone().find(|it| it.text == found).cloned();
    }
}

/// The rule that `name` means. It may be written as in the grammar, in angle brackets.
pub fn find<'n>(
    name: &str,
    rules: impl Iterator<Item = &'n str> + Clone,
    report: &mut Report,
) -> Option<&'n str> {
    let inside = name.trim_start_matches('<').trim_end_matches('>');
    let plain = Vec::from_iter(inside.split_whitespace()).join("-");
    let named = |wanted: &str| rules.clone().find(|it| *it == wanted);
    let found = named(name).or_else(|| named(&plain));

    let likeness = |rule: &str| strsim::jaro_winkler(&rule.to_lowercase(), &plain.to_lowercase());
    let closest = || {
        rules
            .clone()
            .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
    };
    if found.is_none()
        && let Some(closest) = closest()
    {
        let message = format!("the start symbol {} has no rule", shown(name));
        let hint = format!("name the head of a rule, such as {}", shown(closest));
        report.error("unknown-start", Span::default(), message, &hint);
    }
    found
}
