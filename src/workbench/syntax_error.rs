//! Errors in the parser's input, in words.

use super::{Analysis, stray};
use crate::engine::analysis::phrases::{self, LISTED};
use crate::engine::grammar::{
    Diagnostic, Grammar, Matcher, Rules, Severity, Span, Symbol, TermId, printable, quote,
};
use crate::engine::parse::recover::{DetectedError, Edit, EditOp, Script};
use crate::engine::parse::scanner::{Stray, StrayCause, Token};
use crate::engine::words::{clipped, listed};

const BRACKETS: [(&str, &str); 6] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("begin", "end"),
    ("BEGIN", "END"),
    ("⟨", "⟩"),
];

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    pub hint: Option<&'static str>,
    pub expected: Vec<TermId>,
    /// The bracket that was left open.
    pub opener: Option<Span>,
    /// The index of its fault in the script; `None` for characters that no token matches.
    pub fault: Option<usize>,
}

impl SyntaxError {
    pub fn diagnostic(&self) -> Diagnostic {
        let code = if self.fault.is_some() {
            "syntax"
        } else {
            "stray"
        };
        let related = self
            .opener
            .map(|span| (span, "this is never closed".to_owned()));
        Diagnostic {
            related,
            hint: self.hint.map(str::to_owned),
            ..Diagnostic::new(Severity::Error, code, Some(self.span), &self.message)
        }
    }
}

pub struct Wording<'a> {
    pub grammar: &'a Grammar,
    pub text: &'a str,
    pub tokens: &'a [Token],
}

pub fn excerpt(text: &str, span: Span) -> String {
    const LONGEST: usize = 30;
    quote(&clipped(&text[span.range()], LONGEST))
}

impl Wording<'_> {
    pub fn stray(&self, span: Span) -> SyntaxError {
        let cause = StrayCause::Unmatched;
        self.stray_for(Stray { span, cause })
    }

    pub fn stray_for(&self, Stray { span, cause }: Stray) -> SyntaxError {
        let (message, hint) = stray::words(
            self.grammar,
            &self.text[span.range()],
            cause,
            &excerpt(self.text, span),
        );
        SyntaxError {
            span,
            message,
            hint,
            expected: Vec::new(),
            opener: None,
            fault: None,
        }
    }

    pub fn empty_language(&self) -> SyntaxError {
        let start = self.grammar.label(self.grammar.start());
        SyntaxError {
            span: self.tokens.first().map_or(Span::default(), |it| it.span),
            message: format!(
                "the language is empty: {start} derives no sentence, so no input is accepted"
            ),
            hint: None,
            expected: Vec::new(),
            opener: None,
            fault: Some(0),
        }
    }

    /// The rules that it names are those of `written`.
    pub fn fault(&self, script: &Script, index: usize, written: &Analysis) -> SyntaxError {
        let fault = &script.faults[index];
        let (token, pieces) = (
            self.tokens[fault.token],
            &script.pieces[fault.pieces.clone()],
        );
        let expected: Vec<_> = fault
            .expected
            .iter()
            .filter(|&id| self.grammar[id].mistake().is_none())
            .collect();
        let mistake = pieces.iter().find_map(|piece| piece.mistake(self.grammar));
        let found = self.token(fault.token);
        let lead = match &expected[..] {
            [] => format!("unexpected {found}"),
            // Global correction can edit a token that fits where it stands.
            _ if expected.contains(&token.terminal) => {
                format!("{found} does not fit with what follows")
            }
            _ => format!(
                "expected {}, found {found}",
                self.alternatives(&expected, written)
            ),
        };
        let message = match (mistake, self.repair(fault, pieces)) {
            (Some(message), _) => printable(message).into_owned(),
            (None, Some(repair)) => format!("{lead}; {repair}"),
            (None, None) => lead,
        };
        SyntaxError {
            span: token.span,
            message,
            hint: stray::case_hint(
                self.grammar,
                &self.text[token.span.range()],
                expected.iter().copied(),
            ),
            expected,
            opener: self.opener(script, fault),
            fault: Some(index),
        }
    }

    pub fn terminal(&self, symbol: Symbol) -> String {
        match symbol.terminal().map(|id| &self.grammar[id]) {
            Some(terminal) if terminal.matcher == Matcher::End => "the end of input".into(),
            Some(terminal) if matches!(terminal.matcher, Matcher::Literal(_)) => {
                quote(terminal.text())
            }
            _ => self.grammar.label(symbol).into_owned(),
        }
    }

    pub fn token(&self, index: usize) -> String {
        let token = self.tokens[index];
        let name = self.terminal(token.terminal.into());
        let is_plain = token.terminal == TermId::END
            || token.span.range().is_empty()
            || self.grammar[token.terminal].text() == &self.text[token.span.range()];
        if is_plain {
            name
        } else {
            format!("{name} {}", excerpt(self.text, token.span))
        }
    }

    /// Where the terminals are too many to list, rules stand for as many as they can.
    fn alternatives(&self, terminals: &[TermId], written: &Analysis) -> String {
        let is_long = terminals.len() > LISTED + 1;
        let phrases = if is_long { written.phrases() } else { &[] };
        let (rules, left) = phrases::cover(phrases, &terminals.iter().copied().collect());
        let rules = rules.into_iter().map(str::to_owned);
        let names = Vec::from_iter(rules.chain(left.iter().map(|id| self.terminal(id.into()))));
        listed(names.into_iter(), LISTED, "or")
    }

    pub fn edit(&self, piece: EditOp) -> String {
        self.edit_of(piece, &self.token(piece.token as usize))
    }

    fn edit_of(&self, piece: EditOp, token: &str) -> String {
        let symbol = self.terminal(piece.symbol);
        match piece.edit {
            Edit::Keep => format!("kept {token}"),
            Edit::Insert => format!("inserted {symbol}"),
            Edit::Delete => format!("deleted {token}"),
            Edit::Replace => format!("replaced {token} with {symbol}"),
            Edit::Swap => format!("swapped {token} with the token before it"),
            Edit::Skip => format!("skipped {token}"),
            Edit::Pop => format!("gave up on {symbol}"),
        }
    }

    fn repair(&self, fault: &DetectedError, pieces: &[EditOp]) -> Option<String> {
        let edits: Vec<_> = pieces
            .iter()
            .filter(|piece| piece.edit != Edit::Keep)
            .collect();
        let describe = |&&piece: &&EditOp| {
            let (token, is_earlier) = (
                self.token(piece.token as usize),
                (piece.token as usize) < fault.token,
            );
            match piece.edit {
                Edit::Insert if is_earlier => format!("{} before {token}", self.edit(piece)),
                Edit::Replace | Edit::Delete if is_earlier => {
                    self.edit_of(piece, &format!("the earlier {token}"))
                }
                _ => self.edit(piece),
            }
        };
        let mut parts: Vec<_> = edits.iter().take(LISTED / 2).map(describe).collect();
        parts.extend(
            (edits.len() > parts.len()).then(|| format!("and {} more", edits.len() - parts.len())),
        );
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    /// The innermost open bracket, if the error is that it does not close.
    fn opener(&self, script: &Script, fault: &DetectedError) -> Option<Span> {
        let text = |id: TermId| self.grammar[id].text();
        let mut closers = Vec::new();
        let mut before = script.pieces[..fault.pieces.start]
            .iter()
            .rev()
            .filter_map(|piece| Some((piece, text(piece.read()?))));
        let (piece, closer) = before.find_map(|(piece, word)| {
            closers.extend(
                BRACKETS
                    .iter()
                    .find(|pair| pair.1 == word)
                    .map(|pair| pair.0),
            );
            let closer = BRACKETS.iter().find(|pair| pair.0 == word)?.1;
            closers
                .pop_if(|opener| *opener == word)
                .is_none()
                .then_some((piece, closer))
        })?;
        let found = self.tokens[fault.token].terminal;
        let edits = &script.pieces[fault.pieces.clone()];
        let is_supplied = edits.iter().any(|it| {
            matches!(it.edit, Edit::Insert | Edit::Replace | Edit::Pop)
                && it.symbol.terminal().map(text) == Some(closer)
        });
        let ends_something = found == TermId::END
            || BRACKETS
                .iter()
                .any(|pair| pair.1 == text(found) && pair.1 != closer);
        let could_close = edits.is_empty()
            && fault.expected.iter().any(|id| text(id) == closer)
            && text(found) == ";";
        (piece.has_text() && (is_supplied || ends_something || could_close))
            .then(|| self.tokens[piece.token as usize].span)
    }
}
