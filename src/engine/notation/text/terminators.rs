//! The semicolon, full stop or comma that ends a rule, told from the terminal that looks the same.

use super::{Rule, tokens};
use crate::engine::notation::Notation;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};

pub fn strip(rules: &mut [Rule], asked: Option<Notation>, report: &mut Report) {
    let Some(mark) = rules.iter().find_map(ending).cloned() else { return };
    let ends = |rule: &Rule| ending(rule).is_some_and(|it| it.text == mark.text);
    let ended = rules.iter().filter(|it| ends(it)).count();
    let last = &rules[rules.len() - 1];
    // In running text the rules are parted by commas, and a full stop follows the last.
    let is_listed = !mark.is(".")
        && ended + 1 == rules.len()
        && !ends(last)
        && (mark.is(",") || ended > 2 || ending(last).is_some());
    let closes_sentence = ended == 1 && ends(last) && mark.is(".") && mark.glued;
    let ends_all = ended == rules.len();
    let quotes_punctuation = || tokens(rules).any(Token::is_quoted_punctuation);
    if !(ends_all
        || is_listed
        || closes_sentence
        || asked == Some(Notation::Ebnf)
        || (2 * ended >= rules.len() && quotes_punctuation()))
    {
        return;
    }
    let is_inside = |rule: &Rule| {
        let inside = &rule.body[..rule.body.len().saturating_sub(1)];
        let ends_alternative = |pair: &[Token]| pair[0].is(&mark.text) && pair[1].is_bar();
        // In `item -> item ; ;` and `list -> list , id ,` the last mark can only end the rule.
        rule.body.windows(2).any(ends_alternative) && !inside.last().is_some_and(|it| it.is(&mark.text))
    };
    let is_lone_statement = rules.len() == 1
        && mark.is(";")
        && last.alternatives().count() == 1
        && !last.arrow.is_any(&["=", ":"])
        && !tokens(rules).any(|it| it.kind == Kind::Quoted);
    let is_certain = asked == Some(Notation::Ebnf)
        || quotes_punctuation() && (ends_all && rules.len() > 1 || last.arrow.is_any(&["=", ":"]));
    let name = shown(&mark.text);
    if !is_certain && (rules.iter().any(is_inside) || is_lone_statement) {
        if is_lone_statement || rules.len() > 1 {
            let message = format!("the {name} at the end of a rule is read as a terminal");
            report.note("terminator", mark.span, message, "if it only ends the rule, remove it");
        }
        return;
    }
    let is_customary = ends_all && last.arrow.is_any(&["=", ":"]) && rules.len() > 1;
    if !is_certain && !is_customary {
        let message = format!("the {name} at the end of a rule is read as ending it");
        report.note("terminator", mark.span, message, &format!("quote it for a terminal: '{}'", mark.text));
    }
    let count = rules.len();
    for (at, rule) in rules.iter_mut().enumerate() {
        if ends(rule) || (is_listed && at + 1 == count && ending(rule).is_some()) {
            rule.body.pop();
        }
    }
}

fn ending<'r, 't>(rule: &'r Rule<'t>) -> Option<&'r Token<'t>> {
    match rule.body.as_slice() {
        [.., before, last] if before.is(".") && last.is(".") && last.glued => None,
        [.., last] if last.is_any(&[";", ".", ",", "。"]) => Some(last),
        _ => None,
    }
}
