//! Chooses between bnf, ebnf and compact.

use super::evidence::{self, Evidence, Role};
use super::{Names, Rule, compact, tokens};
use crate::engine::grammar::Span;
use crate::engine::notation::Notation;
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::token::{Kind, Token};

const OPERATORS: [&str; 9] = ["(", ")", "[", "]", "{", "}", "*", "+", "?"];

/// How the author uses quotes.
struct Habits {
    quotes_anything: bool,
    quotes_punctuation: bool,
    /// Marks that are quoted somewhere, and so are operators wherever they are bare.
    quoted_operators: Vec<&'static str>,
}

pub fn detect(rules: &mut [Rule], names: &Names, report: &mut Report) -> Notation {
    if compact::is_likely(rules, names, report) {
        if let Some(span) = rules.iter().find_map(choice_in_brackets) {
            let hint =
                "for a group, put spaces between the symbols and add the line %notation ebnf";
            report.doubt(
                "notation-guess",
                span,
                "read as compact, so this bracket is a terminal",
                hint,
            );
        }
        return Notation::Compact;
    }
    let Some(first) = tokens(rules).find(|it| it.is_any(&OPERATORS) || it.kind == Kind::CharClass)
    else {
        return Notation::Bnf;
    };
    let mut evidence = Evidence::default();
    for rule in rules.iter() {
        evidence.gather(rule);
    }
    let habits = Habits::of(rules);
    let is_tidy = habits.quotes_anything && !evidence.has_bare_terminals;
    let tells_apart = tokens(rules).any(|it| it.is_any(&habits.quoted_operators));
    let is_ebnf = if evidence.is_unbalanced {
        is_tidy && (tells_apart || evidence.construct.is_some())
    } else {
        evidence.construct.is_some()
            || ((is_tidy || tells_apart) && evidence.neutral.is_some())
            || (is_tidy && tells_apart)
    };
    if !is_ebnf {
        // A grammar with no recursion has no other way to say a list.
        let is_recursive = |rule: &Rule| {
            rule.body
                .iter()
                .any(|it| it.is_name() && it.text == rule.head.text)
        };
        let lacks_lists = !rules.iter().any(is_recursive) && !evidence.is_unbalanced;
        let doubt = evidence.construct.or(evidence
            .neutral
            .filter(|_| lacks_lists || habits.quotes_anything));
        if let Some(span) = doubt.or((habits.quotes_punctuation && is_tidy).then_some(first.span)) {
            let mark = tokens(rules).find(|it| it.span == span).unwrap_or(first);
            let message = format!("read as bnf, so {} is a terminal", shown(&mark.text));
            let hint = "if it groups or repeats, add the line %notation ebnf; if not, quote it";
            // `F -> ( E )` is the textbook's, however the rest is quoted.
            let certainty = Certainty::sure_if(doubt.is_none() && mark.is("("));
            report.guess(certainty, "notation-guess", span, message, hint);
        }
        return Notation::Bnf;
    }
    let quotes_brackets = habits.quoted_operators.iter().any(|it| !"*+?".contains(it));
    if !(is_tidy && (evidence.construct.is_some() || tells_apart || quotes_brackets)) {
        let span = evidence
            .construct
            .or(evidence.neutral)
            .unwrap_or(first.span);
        let mark = tokens(rules).find(|it| it.span == span).unwrap_or(first);
        let message = format!("read as ebnf, so {} is an operator", shown(&mark.text));
        report.guess(
            Certainty::sure_if(evidence.construct.is_some()),
            "notation-guess",
            span,
            message,
            "if brackets and * + ? are terminals here, add the line %notation bnf",
        );
    }
    if !(is_tidy && habits.quotes_punctuation) {
        for rule in rules.iter_mut() {
            quote_bare_terminals(rule, &habits, &evidence, report);
        }
    }
    Notation::Ebnf
}

impl Habits {
    fn of(rules: &[Rule]) -> Self {
        // A bar has to be quoted, so that shows no habit.
        let quoted = || tokens(rules).filter(|it| it.kind == Kind::Quoted && it.text != "|");
        Self {
            quotes_anything: quoted().next().is_some(),
            quotes_punctuation: quoted().any(Token::is_quoted_punctuation),
            quoted_operators: OPERATORS
                .into_iter()
                .filter(|mark| quoted().any(|it| it.text == *mark))
                .collect(),
        }
    }
}

fn choice_in_brackets(rule: &Rule) -> Option<Span> {
    evidence::pairs(&rule.body)?
        .into_iter()
        .find(|it| it.has_bar)
        .map(|it| rule.body[it.open].span)
}

/// Textbooks set terminals in bold, which a paste loses: `F -> ( E )` beside `E -> T { + T }`.
fn quote_bare_terminals(
    rule: &mut Rule,
    habits: &Habits,
    evidence: &Evidence,
    report: &mut Report,
) {
    let body = &rule.body;
    let is_terminal = |&at: &usize| {
        if body[at].is_postfix() {
            !body[at].is_any(&habits.quoted_operators) && evidence::role(rule, at) == Role::Terminal
        } else {
            evidence.has_bare_terminals
                && !habits.quotes_punctuation
                && evidence::is_plain_mark(&body[at])
        }
    };
    let mut terminals: Vec<_> = (0..body.len()).filter(is_terminal).collect();
    for pair in evidence::pairs(body).unwrap_or_default() {
        let opener = &body[pair.open];
        let is_repeated = body.get(pair.close + 1).is_some_and(Token::is_postfix)
            && !is_terminal(&(pair.close + 1));
        // An author who repeats with `*` has no use for `{ }`.
        let is_idle = opener.is("(")
            || (evidence.has_postfix && !evidence.has_idiom && evidence.has_bare_terminals);
        let is_operator =
            opener.is_any(&habits.quoted_operators) || pair.has_bar || is_repeated || !is_idle;
        if !is_operator || pair.close == pair.open + 1 {
            let message = format!(
                "this {} and its partner are read as terminals",
                shown(&opener.text)
            );
            // Round brackets that neither repeat nor choose would say nothing as operators.
            report.guess(
                Certainty::sure_if(opener.is("(") || pair.close == pair.open + 1),
                "notation-guess",
                opener.span,
                message,
                "quote them to say so, or add the line %notation ebnf",
            );
            terminals.extend([pair.open, pair.close]);
        }
    }
    for at in terminals {
        rule.body[at].kind = Kind::Quoted;
    }
}
