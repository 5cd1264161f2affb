//! A start symbol chosen from outside the text, and the doubt about the first rule as one.

use super::draft::Draft;
use super::end_marker;
use super::report::{Report, shown};
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::{Grammar, NontermId, Origin, Rules, Span};
use crate::engine::sort::StableSort;

/// Rules that no other leads to, of which each is tried as the start.
const MOST_ROOTS: usize = 50;

/// Warns where the first rule reaches few of the rules, and another reaches most.
pub fn question(grammar: &Grammar, report: &mut Report) {
    let graph = Graph::of_uses(grammar);
    let is_written = |id: NontermId| grammar[id].origin == Origin::Written;
    let reach = |root: NontermId, is_seen: &mut [bool]| {
        let (mut pending, mut count) = (vec![root], 0);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_seen[id.index()], true) {
                count += usize::from(is_written(id));
                pending.extend(graph.of(id));
            }
        }
        count
    };
    let unseen = || vec![false; grammar.nonterminal_count()];
    let mut is_seen = unseen();
    let own = reach(grammar.start(), &mut is_seen);
    let all = grammar
        .nonterminal_ids()
        .filter(|&it| is_written(it))
        .count();
    if 3 * own > 2 * all {
        return;
    }

    // Components come after those that they use, so from the last, each new one is a root.
    let components = graph.components();
    let firsts = Vec::from_iter(
        components
            .iter()
            .filter_map(|it| it.iter().copied().filter(|&id| is_written(id)).min()),
    );
    let mut roots = Vec::from_iter(
        firsts
            .into_iter()
            .rev()
            .map(|it| (reach(it, &mut is_seen), it))
            .filter(|it| it.0 > 0),
    );
    roots.stable_sort_by_key(|&(count, id)| (std::cmp::Reverse(count), id));
    let tried = roots
        .iter()
        .take(MOST_ROOTS)
        .map(|it| (reach(it.1, &mut unseen()), it.1));
    let best = tried.min_by_key(|&(count, id)| (std::cmp::Reverse(count), id));
    if let Some((count, other)) = best.filter(|it| 2 * it.0 > all && 3 * own <= 2 * it.0) {
        let (first, name) = (shown(grammar.name(grammar.start())), grammar.name(other));
        let message = format!(
            "the first rule, {first}, reaches {own} of the {all} rules, and {} reaches {count}",
            shown(name)
        );
        let hint = format!(
            "to start there, give --start {}",
            shlex::try_quote(name).unwrap_or(name.into())
        );
        report.warn(
            "start-guess",
            grammar[other].span.unwrap_or_default(),
            message,
            &hint,
        );
    }
}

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
