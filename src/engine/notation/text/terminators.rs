//! The semicolon, full stop or comma that ends a rule, told from the terminal that looks the same.

use super::{Rule, tokens};
use crate::engine::notation::Notation;
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::token::{Kind, Token};

enum Verdict {
    Ends,
    ProbablyEnds,
    ProbablyTerminal,
    Terminal,
}

pub fn strip(rules: &mut [Rule], asked: Option<Notation>, report: &mut Report) {
    let Some(mark) = rules.iter().find_map(ending).cloned() else {
        return;
    };
    let name = shown(&mark.text);
    let is_quoted_elsewhere =
        tokens(rules).any(|it| it.kind == Kind::Quoted && it.text == mark.text);
    match if asked == Some(Notation::Ebnf) {
        Verdict::Ends
    } else {
        judge(rules, &mark)
    } {
        Verdict::Ends => {}
        Verdict::ProbablyEnds => {
            let message = format!("the {name} at the end of a rule is read as ending it");
            let ends_several = rules.iter().filter(|it| ends_in(it, &mark)).count() > 1;
            let ends_all = rules.iter().all(|it| ends_in(it, &mark))
                || is_list(rules, &mark)
                || is_quoted_elsewhere;
            report.guess(
                Certainty::sure_if(ends_all && (ends_several || !mark.is(";"))),
                "terminator",
                mark.span,
                message,
                &format!("remove it, or quote it for a terminal: '{}'", mark.text),
            );
        }
        Verdict::ProbablyTerminal => {
            let message = format!("the {name} at the end of a rule is read as a terminal");
            return report.doubt(
                "terminator",
                mark.span,
                message,
                "quote it to say so; if it only ends the rule, remove it",
            );
        }
        Verdict::Terminal => return,
    }
    let closes_list = is_list(rules, &mark);
    let count = rules.len();
    for (number, rule) in (1..).zip(rules) {
        if ending(rule).is_some_and(|it| it.text == mark.text || (closes_list && number == count)) {
            rule.body.pop();
            rule.body
                .pop_if(|it| is_quoted_elsewhere && it.is(";") && mark.is(";"));
        }
    }
}

fn judge(rules: &[Rule], mark: &Token) -> Verdict {
    let ended = rules.iter().filter(|it| ends_in(it, mark)).count();
    let last = &rules[rules.len() - 1];
    // The notations with these arrows have terminators by custom.
    let is_customary = last.arrow.is_any(&["=", ":"]);
    let has_quotes = tokens(rules).any(|it| it.kind == Kind::Quoted);
    let quotes_punctuation = tokens(rules).any(Token::is_quoted_punctuation);
    // `a ; | b ;` has the mark as a terminal, but in `a ; | b ; ;` the last one ends the rule.
    let ends_alternatives = |rule: &Rule| {
        let is_doubled = rule
            .body
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|it| it.is(&mark.text));
        !is_doubled
            && rule
                .body
                .windows(2)
                .any(|pair| pair[0].is(&mark.text) && pair[1].is_bar())
    };
    let closes_sentence = ended == 1 && ends_in(last, mark) && mark.is(".") && mark.glued;
    let ends_most =
        2 * ended >= rules.len() && (quotes_punctuation || (is_customary && has_quotes));
    if !(ended == rules.len() || ends_most || closes_sentence || is_list(rules, mark)) {
        // One rule may have lost its mark.
        if ended > 1 && ended + 1 == rules.len() {
            Verdict::ProbablyTerminal
        } else {
            Verdict::Terminal
        }
    } else if rules.iter().any(ends_alternatives) {
        if rules.len() == 1 {
            Verdict::Terminal
        } else {
            Verdict::ProbablyTerminal
        }
    } else if ended == rules.len()
        && [is_customary, has_quotes && ends_most, ended > 1]
            .iter()
            .filter(|&&it| it)
            .count()
            > 1
    {
        Verdict::Ends
    } else if rules.len() == 1
        && mark.is(";")
        && last.alternatives().count() == 1
        && !is_customary
        && !has_quotes
    {
        Verdict::ProbablyTerminal
    } else {
        Verdict::ProbablyEnds
    }
}

/// In running text the mark parts the rules, and the last has a full stop or nothing.
fn is_list(rules: &[Rule], mark: &Token) -> bool {
    let Some((last, others)) = rules.split_last() else {
        return false;
    };
    let parts_all =
        !mark.is(".") && !ends_in(last, mark) && others.iter().all(|it| ends_in(it, mark));
    parts_all && (mark.is(",") || others.len() > 2 || ending(last).is_some_and(|it| it.is(".")))
}

fn ends_in(rule: &Rule, mark: &Token) -> bool {
    ending(rule).is_some_and(|it| it.text == mark.text)
}

fn ending<'r, 't>(rule: &'r Rule<'t>) -> Option<&'r Token<'t>> {
    match rule.body.as_slice() {
        [.., before, last] if before.is(".") && last.is(".") && last.glued => None,
        [.., last] if last.is_any(&[";", ".", ",", "。"]) => Some(last),
        _ => None,
    }
}
