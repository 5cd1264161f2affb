//! The macros by which an action steers Yacc's parser.

use super::code;
use crate::engine::grammar::{Span, YaccFacts};
use crate::engine::notation::report::Report;

const FOLLOWED: [&str; 2] = ["yyerrok", "yyclearin"];
/// They end the parse or start an error, which no grammar can say.
const NOT_FOLLOWED: [&str; 5] = ["YYACCEPT", "YYABORT", "YYERROR", "YYBACKUP", "YYNOMEM"];
const BRANCHES: [&str; 4] = ["if", "switch", "while", "for"];

/// A use of a macro.
struct Call<'t> {
    name: &'t str,
    span: Span,
    is_conditional: bool,
}

/// Says each thing once, however many actions it holds for.
#[derive(Default)]
pub struct Macros {
    told: Vec<String>,
}

/// An action, and the production whose reduction runs it.
pub struct Action {
    pub code: Span,
    pub production: Span,
    pub is_in_error_rule: bool,
}

impl Macros {
    pub fn note(&mut self, text: &str, action: Action, facts: &mut YaccFacts, report: &mut Report) {
        for call in calls(text, action.code) {
            let name = call.name;
            match name {
                "yyerrok" => _ = facts.recovery_ends.insert(action.production),
                "yyclearin" => _ = facts.lookahead_drops.insert(action.production),
                _ => {}
            }

            let message = match (FOLLOWED.contains(&name), call.is_conditional) {
                (false, _) => format!("{name} is not followed: the parse goes on by the rules"),
                _ if name == "yyclearin" && !action.is_in_error_rule => {
                    format!("{name} is followed only after an error, so Yacc may drop more tokens")
                }
                (true, true) => format!("{name} is taken to run, whatever its condition"),
                (true, false) => continue,
            };
            if self.told.contains(&message) {
                continue;
            }
            self.told.push(message.clone());

            // Under a condition, or after an error, it seldom changes which inputs are sentences.
            let hint = "foresee runs no code";
            if call.is_conditional || action.is_in_error_rule {
                report.note("dropped", call.span, message, hint);
            } else {
                report.warn("dropped", call.span, message, hint);
            }
        }
    }
}

fn calls(text: &str, action: Span) -> Vec<Call<'_>> {
    let source = &text[action.range()];
    let is_macro = |word: &str| FOLLOWED.contains(&word) || NOT_FOLLOWED.contains(&word);
    let (mut calls, mut is_conditional, mut depth) = (Vec::new(), false, 0_usize);
    // Few actions have one, and this is quicker than cutting them up.
    let begins_one = |at| {
        FOLLOWED
            .iter()
            .chain(&NOT_FOLLOWED)
            .any(|it| source[at..].starts_with(it))
    };
    if !memchr::memchr2_iter(b'y', b'Y', source.as_bytes()).any(begins_one) {
        return calls;
    }
    for (at, piece) in code::pieces(source) {
        match piece {
            "{" | "(" => depth += 1,
            "}" | ")" => depth = depth.saturating_sub(1),
            _ if is_macro(piece) => {
                let start = action.start as usize + at;
                calls.push(Call {
                    name: piece,
                    span: Span::new(start, start + piece.len()),
                    is_conditional,
                });
            }
            _ => is_conditional |= piece == "else" || BRANCHES.contains(&piece),
        }
        // A statement of the action itself ends here.
        is_conditional &= depth > 1 || !matches!(piece, ";" | "}");
    }
    calls
}
