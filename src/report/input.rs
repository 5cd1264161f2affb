//! The parser's input as the steps of any method show it.

use itertools::Itertools;

use crate::engine::grammar::{Grammar, Span};
use crate::engine::parse::recover::{Edit, EditOp};
use crate::engine::parse::scanner::{Scanned, Token};
use crate::workbench::parsing::Recovery;
use crate::workbench::syntax_error::{Wording, excerpt};

/// How many symbols of the stack and of the input one row of a trace shows.
pub const SHOWN: usize = 12;

/// A token of the input, or a run of characters that no token matches.
pub struct Word {
    pub text: String,
    pub is_stray: bool,
}

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub text: &'a str,
    pub scanned: &'a Scanned,
}

impl<'a> Input<'a> {
    fn word(self, span: Span, is_stray: bool) -> Word {
        let quoted = excerpt(self.text, span);
        let text = match (is_stray, &quoted[1..quoted.len() - 1]) {
            (true, _) => format!("!{quoted}"),
            (false, "") => "$".into(),
            (false, bare) => bare.to_owned(),
        };
        Word { text, is_stray }
    }

    /// The words on each side of a place, each from there outwards. The place is before the token
    /// `next`, or before a stray that the parser is passing over.
    pub fn around(
        self,
        next: usize,
        stray: Option<usize>,
    ) -> (
        impl Iterator<Item = Word> + use<'a>,
        impl Iterator<Item = Word> + use<'a>,
    ) {
        let Scanned { tokens, strays, .. } = self.scanned;
        let (read, unread) = tokens.split_at(next);
        let is_passed = |stray: &Span| {
            unread
                .first()
                .is_none_or(|next| stray.start < next.span.start)
        };
        let (skipped, waiting) =
            strays.split_at(stray.unwrap_or_else(|| strays.partition_point(is_passed)));

        let token = |token: &Token| (token.span, false);
        let stray = |span: &Span| (*span, true);
        let before = read
            .iter()
            .rev()
            .map(token)
            .merge_by(skipped.iter().rev().map(stray), |a, b| a > b);
        let after = unread.iter().map(token).merge(waiting.iter().map(stray));
        let word = move |(span, is_stray)| self.word(span, is_stray);
        (before.map(word), after.map(word))
    }

    /// The first few words after such a place.
    pub fn remaining(self, next: usize, stray: Option<usize>) -> String {
        let mut words = self.around(next, stray).1.map(|word| word.text);
        let mut shown: Vec<_> = words.by_ref().take(SHOWN).collect();
        shown.extend(words.next().map(|_| "…".into()));
        shown.join(" ")
    }

    /// The step that passes over a stray, and its reason.
    pub fn describe_stray(self, wording: &Wording, index: usize) -> (String, String) {
        let span = self.scanned.strays[index];
        let error = wording.stray(span);
        let reason = [Some(&error.message[..]), error.hint]
            .into_iter()
            .flatten()
            .join("; ");
        (format!("skip {}", excerpt(self.text, span)), reason)
    }

    pub fn describe_edit(self, grammar: &Grammar, piece: EditOp) -> String {
        let symbol = grammar.mention(piece.symbol);
        let token = grammar.mention(self.scanned.tokens[piece.token as usize].terminal);
        match piece.edit {
            Edit::Replace => format!("replace {token} with {symbol}"),
            Edit::Swap => format!("swap {token} forward"),
            edit => format!("{} {symbol}", edit_name(edit)),
        }
    }
}

/// The name for JSON.
pub fn edit_name(edit: Edit) -> &'static str {
    match edit {
        Edit::Keep => "match",
        Edit::Insert => "insert",
        Edit::Delete => "delete",
        Edit::Replace => "replace",
        Edit::Swap => "swap",
        Edit::Skip => "skip",
        Edit::Pop => "pop",
    }
}

/// Why phrase or global recovery made an edit.
pub fn repair_reason(grammar: &Grammar, recovery: Recovery, piece: EditOp) -> &'static str {
    match recovery {
        _ if piece.mistake(grammar).is_some() => "an error production matches this mistake",
        Recovery::Global => "no fewer edits make the input a sentence",
        _ => "of the cheapest repairs here, this lets the parse go furthest",
    }
}
