//! The predicates and lexer actions of a grammar: where each stands, and which remarks speak of it.

use indexmap::IndexMap;
use itertools::Itertools;

use super::code::{Code, callee, indices, normalised};
use super::remarks::Choice;
use super::syntax::File;
use crate::engine::grammar::{Span, printable};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::tree::{Expr, Form, Rule};
use crate::engine::notation::{lexer, quoted};
use crate::engine::words::{clipped, listed};

/// Longer code goes by the name of its rule.
const LONGEST_NAME: usize = 48;
const MOST_LISTED: usize = 12;

/// A predicate or a lexer action, with all the places where it stands.
#[derive(Clone, Debug)]
pub struct CodeUse {
    pub is_predicate: bool,
    pub is_in_lexer: bool,
    /// As a remark names it.
    pub subject: String,
    /// Where it first stands: the code between the braces, and its place if that is in another file.
    pub text: String,
    pub span: Span,
    pub place: Option<String>,
    pub rules: Vec<String>,
    /// What the remarks make of it, as they are written.
    pub meanings: Vec<String>,
    /// Where those remarks name it.
    pub remarks: Vec<Span>,
}

fn rules(file: &File) -> impl Iterator<Item = (&Rule, bool)> {
    let of_lexer = file.lexer_rules.iter().map(|it| (&it.rule, true));
    of_lexer.chain(file.parser_rules.iter().map(|it| (&it.rule, false)))
}

/// Gives each piece of code its remarks: those on the code itself, else those on the function that
/// it calls, else those on its rule.
pub fn match_remarks(file: &mut File, report: &mut Report) {
    if file.remarks.choices.is_empty() {
        return;
    }
    supply_missing_code(file);
    let choices = &file.remarks.choices;
    let subjects = choices
        .iter()
        .map(|it| normalised(&it.subject.text))
        .collect_vec();
    let places =
        rules(file).flat_map(|(rule, _)| indices(&rule.body).map(|it| (it, rule.name.clone())));
    let mut is_used = vec![false; choices.len()];
    for (index, rule) in places.collect_vec() {
        let code = &mut file.code[index];
        let names = [Some(&*code.name), callee(&code.name), Some(&*rule)];
        let found = names.map(|name| {
            let fits = |&it: &usize| {
                choices[it].is_predicate == code.is_predicate && Some(&*subjects[it].0) == name
            };
            (0..choices.len()).filter(fits).collect_vec()
        });
        for &choice in found.iter().flatten() {
            is_used[choice] = true;
        }
        if let Some((rank, chosen)) = found.into_iter().find_position(|it| !it.is_empty()) {
            // A remark on the rule speaks of the whole predicate.
            code.is_negated = rank < 2 && code.is_negated != subjects[chosen[0]].1;
            code.choices = chosen;
        }
    }

    for (choice, _) in choices.iter().zip(is_used).filter(|it| !it.1) {
        let kind = if choice.is_predicate {
            "predicate"
        } else {
            "lexer action"
        };
        let message = format!("the grammar has no {kind} {}", shown(&choice.subject.text));
        let hint = "name the function that it calls, or the rule that it stands in";
        report.warn("bad-directive", choice.subject.span, message, hint);
    }
}

/// A remark may name a lexer rule that has no code. It then speaks of the end of that rule.
fn supply_missing_code(file: &mut File) {
    for Choice {
        is_predicate,
        subject,
        ..
    } in &file.remarks.choices
    {
        let is_alike = |it: &Code| it.is_predicate == *is_predicate;
        let named = file
            .lexer_rules
            .iter_mut()
            .find(|it| it.rule.name == subject.text);
        if let Some(Rule { body, .. }) = named.map(|it| &mut it.rule)
            && !indices(body).any(|it| is_alike(&file.code[it]))
        {
            let code = Expr::new(Form::Code(file.code.len()), body.span);
            *body = Expr::sequence(vec![body.clone(), code], body.span);
            file.code
                .push(Code::new(&subject.text, *is_predicate, subject.span));
        }
    }
}

pub fn uses(file: &File) -> Vec<CodeUse> {
    let mut uses = IndexMap::new();
    for (rule, is_in_lexer) in rules(file) {
        let replacement = file
            .remarks
            .patterns
            .iter()
            .find(|it| it.0.text == rule.name);
        for code in indices(&rule.body)
            .map(|it| &file.code[it])
            .filter(|it| !it.name.is_empty())
        {
            let subject = match &code.name {
                name if name.len() > LONGEST_NAME => rule.name.clone(),
                name if lexer::is_plain_name(name) => name.clone(),
                name => quoted::enquote(name),
            };
            let choices = code.choices.iter().map(|&it| &file.remarks.choices[it]);
            let mut meanings = choices.clone().map(|it| it.written.clone()).collect_vec();
            meanings.extend(replacement.map(|_| format!("{} has another pattern", rule.name)));
            let key = (
                code.is_predicate,
                is_in_lexer,
                subject.clone(),
                meanings.clone(),
            );
            let known = uses.entry(key).or_insert_with(|| CodeUse {
                is_predicate: code.is_predicate,
                is_in_lexer,
                subject,
                text: code.text.clone(),
                span: code.span,
                place: code.place.clone(),
                rules: Vec::new(),
                meanings,
                remarks: choices.map(|it| it.subject.span).collect(),
            });
            if known.rules.last() != Some(&rule.name) {
                known.rules.push(rule.name.clone());
            }
        }
    }
    uses.into_values().collect()
}

/// Warns of the code that no remark speaks of.
pub fn warn(file: &File, report: &mut Report) {
    const HARM: &str = "reject valid input, accept invalid input or give a wrong tree";
    let uses = uses(file);
    let mut warn = |kind: (bool, bool), message: &dyn Fn(String) -> String, remark: &str| {
        let open = uses
            .iter()
            .filter(|it| (it.is_predicate, it.is_in_lexer) == kind && it.meanings.is_empty());
        let Some(first) = open.clone().next() else {
            return;
        };
        let named = open.map(|it| {
            let place = it
                .place
                .as_ref()
                .map(|place| format!(", {place}"))
                .unwrap_or_default();
            format!(
                "{} (in {}{place})",
                printable(&clipped(&it.subject, LONGEST_NAME)),
                it.rules[0]
            )
        });
        let example = remark.replace("NAME", &printable(&first.subject));
        let hint = format!(
            "foresee runs no code; a remark says what it does, as in // foresee: {example}"
        );
        let opener = if first.place.is_some() {
            first.span
        } else {
            Span {
                end: first.span.start + 1,
                ..first.span
            }
        };
        report.warn(
            "dropped",
            opener,
            message(listed(named.collect_vec().into_iter(), MOST_LISTED, "and")),
            &hint,
        );
    };
    warn(
        (true, true),
        &|names| {
            format!("the lexer's predicates count as true, so the grammar may {HARM}: {names}")
        },
        "%predicate NAME false",
    );
    warn(
        (false, true),
        &|names| {
            format!(
                "the tokens may differ without the lexer's actions, so the grammar may {HARM}: {names}"
            )
        },
        "%action NAME none",
    );
    warn(
        (true, false),
        &|names| {
            format!(
                "the parser's predicates count as true, so the grammar may accept more than ANTLR's parser, or give a wrong tree: {names}"
            )
        },
        "%predicate NAME true",
    );
}
