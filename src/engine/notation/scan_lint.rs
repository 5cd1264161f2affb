//! Checks that the parts, modes and tokens which a scanner names exist.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::report::{Report, shown};
use crate::engine::grammar::pattern::Pattern;
use crate::engine::grammar::{DEFAULT_MODE, Lexicon, Matched, Matcher, ScanRule, Span, Test};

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
    // A mode that is pushed only for a condition to find below another needs no rules.
    let conditions = scanning.rules.iter().flat_map(|it| &it.conditions);
    let pushed: FxHashSet<_> = scanning
        .rules
        .iter()
        .flat_map(|it| &it.moves)
        .filter_map(|it| it.target())
        .collect();
    let marks = conditions.flat_map(|it| match &it.test {
        Test::From(modes) => &modes[..],
        _ => &[],
    });
    let marks = marks.filter(|it| pushed.contains(it)).map(String::as_str);
    let modes: FxHashSet<_> = modes.chain(marks).chain([DEFAULT_MODE]).collect();
    for rule in &scanning.rules {
        let targets = rule.moves.iter().filter_map(|it| it.target());
        let tested = rule.conditions.iter().flat_map(|it| match &it.test {
            Test::In(modes) | Test::From(modes) => &modes[..],
            _ => &[],
        });
        for mode in targets
            .chain(tested)
            .filter(|it| !modes.contains(it.as_str()))
        {
            let message = format!("the mode {} has no rules", shown(mode));
            let span = rule.span.unwrap_or_default();
            report.error("unknown-mode", span, message, "check its spelling");
        }
    }
}

/// The tokens that conditions and `%indent` look for.
pub fn check_tokens(draft: &Draft, report: &mut Report) {
    let scanning = &draft.scanning;
    if scanning.watched().next().is_none() {
        return;
    }
    let heads = draft.productions.iter().filter_map(|it| it.head.token());
    let heads: FxHashSet<_> = heads.map(|it| &it.text).collect();
    let declared = draft.tokens.iter().map(|it| &it.name);
    let known = draft.symbols().chain(declared).chain(scanning.yielded());
    let known: FxHashSet<_> = known.map(|it| &it.text).collect();
    let blocks = scanning
        .indentation
        .as_ref()
        .map_or(&[][..], |it| &it.tokens[1..]);

    for token in scanning.watched().filter(|it| it.is_name()) {
        let name = shown(&token.text);
        if heads.contains(&token.text) {
            let message = format!("{name} has a rule, and the scanner sees only tokens");
            report.error(
                "bad-directive",
                token.span,
                message,
                "name the tokens that it can end with",
            );
        } else if blocks.iter().any(|it| it.text == token.text) {
            let message = format!("{name} is only made once the token after it is known");
            report.error(
                "bad-directive",
                token.span,
                message,
                "name the token for line ends in its place",
            );
        } else if !known.contains(&token.text) {
            let message = format!("the grammar has no token {name}");
            report.warn("missing-rule", token.span, message, "check its spelling");
        }
    }
}

fn patterns_of(rule: &ScanRule) -> impl Iterator<Item = &String> {
    let own = match &rule.text {
        Matched::Pattern(source) => Some(source),
        _ => None,
    };
    let tested = rule.conditions.iter().filter_map(|it| match &it.test {
        Test::Before(source) => Some(source),
        _ => None,
    });
    own.into_iter().chain(tested).chain(&rule.trailing)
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
        .flat_map(|it| patterns_of(it).map(|source| (source, it.span)));
    let parts = lexicon
        .scanning
        .parts
        .iter()
        .map(|it| (&it.pattern, it.span));
    let skips = lexicon.skips.iter().map(|it| (it, None));
    tokens.chain(rules).chain(parts).chain(skips)
}
