//! The many spellings of the empty string.

use super::{Names, Rule};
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
        return report.doubt(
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
