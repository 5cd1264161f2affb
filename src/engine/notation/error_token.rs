//! Yacc's `error` token. No scanner of Yacc's yields it, so it must not take the word from one.

use super::draft::Draft;
use super::report::Report;
use super::token::{Kind, Token};
use crate::engine::grammar::{Lexeme, Lexicon, Matched, Matcher, Production, ScanRule, TermId};
use crate::engine::parse::scanner::Scanner;

const NAME: &str = "error";

pub fn explain(draft: &mut Draft, report: &mut Report) {
    let is_error = |it: &&Token| it.kind == Kind::Word && it.text == NAME;
    let first = draft.symbols().find(is_error).map(|it| it.span);
    draft.yacc.has_error_token = first.is_some();
    if let Some(span) = first {
        let message = "only the LR methods recover by `error`; to the others it is a terminal";
        let hint = "for those, remove its alternatives to keep them out of the language";
        report.note("error-token", span, message, hint);
    }
}

/// The token can be typed by its name only if the other tokens make nothing of that word, and the
/// grammar has no scanner of its own. Otherwise it matches no text.
pub fn give_up_its_word(lexicon: &mut Lexicon, productions: &[Production]) {
    let is_literal = |id: &TermId| matches!(lexicon[*id].matcher, Matcher::Literal(_));
    let Some(error) = lexicon.find(NAME).filter(is_literal) else {
        return;
    };
    let may_match = |id: &TermId| match &lexicon[*id].matcher {
        Matcher::Literal(text) => *id != error && NAME.contains(&text.to_ascii_lowercase()),
        matcher => matches!(matcher, Matcher::Usual(_)),
    };
    let is_used = |id: &TermId| productions.iter().any(|it| it.body.contains(&(*id).into()));
    let rivals: Vec<_> = lexicon.ids().filter(may_match).filter(is_used).collect();
    let is_scanned = |scanner: Scanner| scanner.scan(NAME, 1).strays.is_empty();

    if lexicon.scanning.is_exact() || Scanner::new(lexicon, &rivals).is_ok_and(is_scanned) {
        let terminal = &mut lexicon.terminals[error.index()];
        terminal.matcher = Matcher::Scanned;
        let rule = ScanRule::new(Matched::Nothing, Lexeme::Token(error), terminal.span);
        lexicon.scanning.rules.push(rule);
    }
}
