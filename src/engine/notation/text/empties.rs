//! The many spellings of the empty string.

use rustc_hash::FxHashSet;

use super::{Names, Rule, tokens};
use crate::engine::grammar::EPSILON;
use crate::engine::notation::chars;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};

const QUOTE_IT: &str = "quote it for a terminal";

pub fn mark(rules: &mut [Rule], names: &Names, report: &mut Report) {
    for rule in rules.iter_mut() {
        if rule.head.kind == Kind::Word && rule.head.text == EPSILON {
            report.error(
                "bad-head",
                rule.head.span,
                "the empty string cannot have a rule",
                "choose another name",
            );
        }
        for alternative in rule.body.split_mut(Token::is_bar) {
            let is_alone = alternative
                .iter()
                .take_while(|it| it.kind != Kind::Directive)
                .count()
                == 1;
            for token in alternative
                .iter_mut()
                .filter(|it| matches!(it.kind, Kind::Word | Kind::Angled | Kind::Punct))
            {
                if means_empty(token, is_alone, names, report) {
                    token.kind = Kind::Empty;
                }
            }
        }
    }
    question_neighbours(rules, report);
    question_stand_ins(rules, names, report);
}

/// `S -> a S b ε` has probably lost a bar.
fn question_neighbours(rules: &[Rule], report: &mut Report) {
    for pair in rules.iter().flat_map(|rule| rule.body.windows(2)) {
        let empty = match (pair[0].kind, pair[1].kind) {
            (Kind::Empty, _) if pair[1].is_operand() || pair[1].is_opener() => &pair[0],
            (_, Kind::Empty) if pair[0].is_operand() || pair[0].is_closer() => &pair[1],
            _ => continue,
        };
        let hint = "for an empty alternative, put a bar between them; for a terminal, quote it";
        return report.note(
            "empty-or-terminal",
            empty.span,
            "the empty string adds nothing beside other symbols",
            hint,
        );
    }
}

fn means_empty(token: &Token, is_alone: bool, names: &Names, report: &mut Report) -> bool {
    let text = &*token.text;
    if text == EPSILON {
        return true;
    }
    let is_word_for_it = is_alone
        && (text == "€"
            || ["empty", "lambda"]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(text)));
    let is_sign_for_it = chars::is_epsilon_when_alone(text);
    if !(is_word_for_it || is_sign_for_it || chars::is_epsilon(text)) || names.defines(text) {
        return false;
    }
    if is_word_for_it && token.kind != Kind::Angled {
        report.note(
            "empty-or-terminal",
            token.span,
            format!("{} is read as the empty string", shown(text)),
            QUOTE_IT,
        );
    } else if is_sign_for_it && !is_alone {
        let message = format!(
            "{} has neighbours here, so it is read as a terminal",
            shown(text)
        );
        report.note(
            "empty-or-terminal",
            token.span,
            message,
            "quote it to say so; for nothing, leave it out",
        );
        return false;
    }
    true
}

/// Where ε is hard to type, `#`, `@`, `^` or `e` stand in. They stay terminals, but not silently.
fn question_stand_ins(rules: &[Rule], names: &Names, report: &mut Report) {
    let is_recursive = |rule: &&Rule| rule.body.iter().any(|it| it.text == rule.head.text);
    let recursive: FxHashSet<_> = rules
        .iter()
        .filter(is_recursive)
        .map(|it| &it.head.text)
        .collect();
    // After `d`, `e` is just the next letter.
    let has_d = tokens(rules).any(|it| it.text == "d");
    let has_empty = tokens(rules).any(|it| it.kind == Kind::Empty);
    for rule in rules {
        for alternative in rule.alternatives() {
            let [only] = alternative else { continue };
            let ends_recursion =
                || recursive.contains(&rule.head.text) && !names.defines(&only.text);
            let is_suspect = match (only.kind, &*only.text) {
                (Kind::Punct, "#") => true,
                _ if has_empty => false,
                (Kind::Punct, "@" | "^" | "&" | "~" | "∅") => ends_recursion(),
                (Kind::Word, "e") => !has_d && ends_recursion(),
                (Kind::Word, "E" | "null" | "NULL" | "nil") => {
                    rule.head.text.ends_with('\'') && ends_recursion()
                }
                _ => false,
            };
            if is_suspect {
                let message = format!("{} is read as a terminal", shown(&only.text));
                return report.note(
                    "empty-or-terminal",
                    only.span,
                    message,
                    "quote it to say so; for nothing, write ε",
                );
            }
        }
    }
}
