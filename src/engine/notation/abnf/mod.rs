//! The reader of ABNF: RFC 5234, with the case-sensitive strings of RFC 7405.

mod parser;

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::report::{Report, shown};
use super::tree::cursor::Colours;
use super::tree::{Expr, Form, Rule, characters};

/// It is sound ABNF, with something in it that only ABNF has.
pub fn is_likely(text: &str) -> bool {
    let lines = text.lines().map(str::trim_start);
    let first = lines
        .into_iter()
        .find(|it| !it.is_empty() && !it.starts_with(';'));
    if !first.is_some_and(|line| line.contains('=') && !line.contains(":=")) {
        return false;
    }
    let mut report = Report::default();
    let file = parser::parse(text, &mut report);
    let has_values = ["%x", "%d"].iter().any(|it| text.contains(it));
    let is_complete = || undefined(&completed(file.rules.clone(), &mut Report::default())) == 0;
    file.is_distinct && (has_values || (!report.has_errors() && is_complete()))
}

pub fn colours(text: &str) -> Colours {
    parser::parse(text, &mut Report::default()).colours
}

pub fn read(text: &str, report: &mut Report) -> Draft<'static> {
    let file = parser::parse(text, report);
    if report.has_errors() {
        return Draft::default();
    }
    let mut rules = completed(file.rules, report);
    characters::spell_out(&mut rules);

    let mut draft = Draft::default();
    draft.scanning.skips_nothing = true;
    declare_prose(&rules, &mut draft, report);
    characters::lower(&rules, draft, report)
}

fn key(rule: &Rule) -> String {
    rule.name.to_ascii_lowercase()
}

/// One rule for each name, the core rules among them. Each written rule comes with whether it has `=/`.
fn completed(mut written: Vec<(Rule, bool)>, report: &mut Report) -> Vec<Rule> {
    let mut defined: FxHashSet<_> = written
        .iter()
        .filter(|it| !it.1)
        .map(|it| key(&it.0))
        .collect();
    let extended = written.iter().map(|it| key(&it.0));
    let mut core = core_rules(&extended.filter(|it| !defined.contains(it)).collect());

    for (rule, _) in written.iter_mut().filter(|it| defined.insert(key(&it.0))) {
        let span = rule.span;
        if let Some(mut base) = core.remove(&key(rule)) {
            base.body.rewrite(&mut |it| it.span = span);
            let choices = [base.body.choices(), rule.body.choices()].concat();
            rule.body = Expr::choice(choices, rule.body.span);
        } else {
            let message = format!("=/ adds to {}, which has no rule", shown(&rule.name));
            let hint = "write = for its first alternatives, or copy its rule here";
            report.warn("missing-rule", span, message, hint);
        }
    }
    with_core(merged(written, report), core)
}

/// By their keys. Where one uses another, that is written out, unless it is among the `extended`.
fn core_rules(extended: &FxHashSet<String>) -> FxHashMap<String, Rule> {
    let parsed = parser::parse(include_str!("core.abnf"), &mut Report::default()).rules;
    let mut core: FxHashMap<String, Rule> = FxHashMap::default();
    for (mut rule, _) in parsed {
        rule.body.rewrite(&mut |expr| {
            let name = expr.name().map(str::to_ascii_lowercase);
            if let Some(used) = name.filter(|it| !extended.contains(it)) {
                *expr = core[&used].body.clone();
            }
        });
        core.insert(key(&rule), rule);
    }
    core
}

fn merged(written: Vec<(Rule, bool)>, report: &mut Report) -> Vec<Rule> {
    let mut defined = FxHashSet::default();
    let (mut rules, mut numbers): (Vec<Rule>, _) = (Vec::new(), FxHashMap::default());
    for (rule, adds) in written {
        let is_duplicate = !adds && !defined.insert(key(&rule));
        let earlier = match numbers.entry(key(&rule)) {
            Entry::Occupied(it) => &mut rules[*it.get()],
            Entry::Vacant(it) => {
                it.insert(rules.len());
                rules.push(rule);
                continue;
            }
        };
        if is_duplicate {
            let message = format!("{} has a rule already; both are kept", shown(&rule.name));
            let hint = "write =/ to add alternatives; letter case does not tell names apart";
            report.warn("duplicate-declaration", rule.span, message, hint);
        }
        let span = earlier.body.span;
        let mut choices = match std::mem::replace(&mut earlier.body, Expr::empty(span)).form {
            Form::Choice(choices) => choices,
            form => vec![Expr::new(form, span)],
        };
        choices.extend_from_slice(rule.body.choices());
        earlier.body = Expr::choice(choices, span);
    }
    rules
}

/// Adds the core rules that are used, and spells each name as its rule does.
fn with_core(mut rules: Vec<Rule>, mut unused: FxHashMap<String, Rule>) -> Vec<Rule> {
    let mut names: FxHashMap<_, _> = rules.iter().map(|it| (key(it), it.name.clone())).collect();

    let mut added = Vec::new();
    let change = &mut |expr: &mut Expr| {
        // `0<pchar>` is how RFC 3986 says nothing.
        if matches!(&expr.form, Form::Repeat(_, count) if count.max == Some(0)) {
            *expr = Expr::empty(expr.span);
        }
        let Form::Name(name) = &mut expr.form else {
            return;
        };
        let span = expr.span;
        let spelling = names
            .entry(name.to_ascii_lowercase())
            .or_insert_with_key(|key| {
                let Some(mut rule) = unused.remove(key) else {
                    return name.clone();
                };
                rule.body.rewrite(&mut |it| it.span = span);
                added.push(Rule { span, ..rule });
                added[added.len() - 1].name.clone()
            });
        name.clone_from(spelling);
    };
    for rule in &mut rules {
        rule.body.rewrite(change);
    }
    // A core rule may use an extended one, which the file may spell in other letters.
    if added.is_empty() {
        return rules;
    }
    rules.append(&mut added);
    with_core(rules, unused)
}

fn undefined(rules: &[Rule]) -> usize {
    let defined: FxHashSet<_> = rules.iter().map(|it| &*it.name).collect();
    let used = rules.iter().flat_map(|it| it.body.names());
    used.filter(|it| !defined.contains(it)).count()
}

fn declare_prose(rules: &[Rule], draft: &mut Draft<'static>, report: &mut Report) {
    for expr in rules.iter().flat_map(|it| it.body.walk()) {
        if let Some(prose) = expr.name().filter(|it| it.starts_with('<')) {
            let message = format!("{} is prose, so it matches nothing", shown(prose));
            report.warn(
                "special-sequence",
                expr.span,
                message,
                "write it out as elements",
            );
            characters::declare_unmatched(super::tree::lowering::name(prose, expr.span), draft);
        }
    }
}
