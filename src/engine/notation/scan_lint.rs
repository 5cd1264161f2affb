//! Checks that the parts and modes which a scanner names exist.

use rustc_hash::FxHashSet;

use super::report::{Report, shown};
use crate::engine::grammar::pattern::Pattern;
use crate::engine::grammar::{DEFAULT_MODE, Lexicon, Matched, Matcher, Span};

pub fn check(lexicon: &Lexicon, report: &mut Report) {
    let scanning = &lexicon.scanning;
    let mut parts = FxHashSet::default();
    for part in &scanning.parts {
        if !parts.insert(part.name.as_str()) {
            let message = format!("there is a %pattern {} already", shown(&part.name));
            let span = part.span.unwrap_or_default();
            report.error(
                "duplicate-declaration",
                span,
                message,
                "join the two with |",
            );
        }
    }

    for (source, span) in patterns(lexicon).filter(|it| it.0.contains("(?&")) {
        let Ok(pattern) = Pattern::parse(source) else {
            continue;
        };
        for name in pattern.called_names().filter(|it| !parts.contains(it)) {
            let message = format!("a pattern calls {}, which is not defined", shown(name));
            let hint = format!("add a line: %pattern {name} /…/");
            report.error("bad-pattern", span.unwrap_or_default(), message, &hint);
        }
    }

    let modes = scanning.rules.iter().map(|it| it.mode.as_str());
    let modes: FxHashSet<_> = modes.chain([DEFAULT_MODE]).collect();
    for rule in &scanning.rules {
        let targets = rule.moves.iter().filter_map(|it| it.target());
        for mode in targets.filter(|it| !modes.contains(it.as_str())) {
            let message = format!("the mode {} has no rules", shown(mode));
            let span = rule.span.unwrap_or_default();
            report.error("unknown-mode", span, message, "check its spelling");
        }
    }
}

fn patterns(lexicon: &Lexicon) -> impl Iterator<Item = (&String, Option<Span>)> {
    let tokens = lexicon.terminals.iter().filter_map(|it| match &it.matcher {
        Matcher::Pattern(source) => Some((source, it.span)),
        _ => None,
    });
    let rules = lexicon
        .scanning
        .rules
        .iter()
        .filter_map(|it| match &it.text {
            Matched::Pattern(source) => Some((source, it.span)),
            _ => None,
        });
    let parts = lexicon
        .scanning
        .parts
        .iter()
        .map(|it| (&it.pattern, it.span));
    let skips = lexicon.skips.iter().map(|it| (it, None));
    tokens.chain(rules).chain(parts).chain(skips)
}
