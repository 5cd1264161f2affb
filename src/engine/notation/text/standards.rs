//! The habits of the C and Java standards: `sign: one of + -`, and `expression_opt`.

use rustc_hash::FxHashSet;

use super::rule::{Names, Rule};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};

/// Runs once punctuation is joined into operators.
pub fn one_of(rules: &mut [Rule], names: &Names) {
    for rule in rules {
        let words = match rule.body.as_slice() {
            [one, of, _, ..] if one.text == "one" && of.text == "of" => 2,
            [open, one, of, _, _, ..] if open.is("(") && one.text == "one" && of.text == "of" => 4,
            _ => continue,
        };
        if names.defines("one") {
            continue;
        }

        // A bar that stands for a line break has no width; any other is one of the members.
        let is_line_break = |it: &Token| it.is_bar() && it.span.start == it.span.end;
        let members = rule.body.split_off(words);
        rule.body.clear();
        for mut member in members.into_iter().filter(|it| !is_line_break(it)) {
            if !member.is_name() && member.kind != Kind::Empty {
                member.kind = Kind::Quoted;
            }
            let bar = Token::new(Kind::Bar, "|", member.span);
            rule.body.extend((!rule.body.is_empty()).then_some(bar));
            rule.body.push(member);
        }
    }
}

/// Gives `expropt` a rule, if it has none and `expr` has.
pub fn options(rules: &mut Vec<Rule>, names: &Names, report: &mut Report) {
    let (mut implied, mut done) = (Vec::new(), FxHashSet::default());
    for token in rules.iter().flat_map(|it| &it.body) {
        let Some(stem) = token
            .text
            .strip_suffix("opt")
            .filter(|_| token.kind == Kind::Word)
        else {
            continue;
        };
        let stem = stem.trim_end_matches(['_', '-']);
        let is_implied =
            stem.len() > 2 && names.heads.contains(stem) && !names.defines(&token.text);
        if is_implied && done.insert(token.text.clone()) {
            if implied.is_empty() {
                let message = format!("{} and its like are read as optional", shown(&token.text));
                report.note(
                    "optional-name",
                    token.span,
                    message,
                    "give it a rule to say otherwise",
                );
            }
            let present = [Token::new(Kind::Exact, stem.to_owned(), token.span)];
            implied.push(Rule::implied(
                token.text.to_string(),
                &[&present, &[]],
                token.span,
            ));
        }
    }
    rules.append(&mut implied);
}
