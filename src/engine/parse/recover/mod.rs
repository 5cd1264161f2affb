//! Error recovery. Each mode turns the tokens into a script: what to keep, drop and supply.

pub mod brackets;
mod completion;
pub mod global;
pub mod likelihood;
pub mod panic;
pub mod phrase;

use std::ops::Range;

use itertools::Itertools;

use super::Recognizer;
use super::scanner::Token;
use crate::engine::analysis::shortest::Shortest;
use crate::engine::budget::{Budget, Exhausted};
use crate::engine::grammar::{Grammar, Lexicon, Span, Symbol, TermId, TermSet};
use crate::engine::sort::StableSort;

/// Panic mode often resumes in the wrong place. As in Yacc, an error this soon after it is an echo
/// of the same mistake, and gets no message of its own.
const QUIET_TOKENS: usize = 2;
const LONGEST_ECHO: usize = 100;
/// How many error productions may end at one token.
pub const NESTED_MARKERS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Keep,
    Insert,
    Delete,
    Replace,
    /// The token is read before its neighbour, which follows as a piece that is kept.
    Swap,
    /// Panic mode passes over the token.
    Skip,
    /// Panic mode gives up the symbol on top of the stack.
    Pop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EditOp {
    pub edit: Edit,
    /// What is read, dropped or popped.
    pub symbol: Symbol,
    /// The index of the token concerned; for an insertion or a pop, of the token after it.
    pub token: u32,
}

impl EditOp {
    pub fn new(edit: Edit, symbol: impl Into<Symbol>, token: usize) -> Self {
        Self {
            edit,
            symbol: symbol.into(),
            token: token as u32,
        }
    }

    pub fn has_text(self) -> bool {
        matches!(self.edit, Edit::Keep | Edit::Swap)
    }

    /// The message, if this piece is the marker of an error production.
    pub fn mistake(self, grammar: &Grammar) -> Option<&str> {
        grammar[self.read()?].mistake()
    }

    /// The terminal that the parser reads for this piece.
    pub fn read(self) -> Option<TermId> {
        self.symbol
            .terminal()
            .filter(|_| !matches!(self.edit, Edit::Delete | Edit::Skip | Edit::Pop))
    }
}

#[derive(Clone, Debug)]
pub struct DetectedError {
    /// The index of the token at which the error showed.
    pub token: usize,
    pub expected: TermSet,
    /// The pieces that mend it; empty if nothing does.
    pub pieces: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Script {
    pub pieces: Vec<EditOp>,
    pub faults: Vec<DetectedError>,
    /// Panic mode's stop sets, each with the first piece that it accounts for.
    pub stop_sets: Vec<(usize, TermSet)>,
    /// It reaches the end of input, so it spells a sentence.
    pub is_complete: bool,
}

/// The tokens of a complete script, and those that it leaves out.
#[derive(Clone, Debug, Default)]
pub struct Repaired {
    /// Without the end of input. What recovery supplied or moved has an empty span.
    pub tokens: Vec<Token>,
    pub skipped: Vec<Token>,
}

impl Script {
    /// Every token as it stands, whether or not they make a sentence.
    pub fn verbatim(tokens: &[Token]) -> Self {
        let pieces = tokens
            .iter()
            .enumerate()
            .map(|(at, token)| EditOp::new(Edit::Keep, token.terminal, at));
        Self {
            pieces: pieces.collect(),
            ..Self::default()
        }
    }

    /// The first token that is still in the input at a piece, or after the last. A swap reads a
    /// later token first.
    pub fn first_unread(&self, piece: usize) -> u32 {
        const WIDEST_SWAP: usize = 256;

        let rest = self.pieces[piece..].iter().take(WIDEST_SWAP);
        let edited = rest.take_while_inclusive(|it| it.edit != Edit::Keep);
        let after_last = || self.pieces.last().map_or(0, |it| it.token + 1);
        edited.map(|it| it.token).min().unwrap_or_else(after_last)
    }

    pub fn edit_count(&self) -> usize {
        self.pieces
            .iter()
            .filter(|piece| piece.edit != Edit::Keep)
            .count()
    }

    /// A popped nonterminal is spelled as its shortest string in `grammar`.
    pub fn mended(
        &self,
        tokens: &[Token],
        grammar: &Grammar,
        shortest: &Shortest,
    ) -> Option<Repaired> {
        let mut mended = Repaired::default();
        for piece in self.pieces.split_last().filter(|_| self.is_complete)?.1 {
            let token = tokens[piece.token as usize];
            let supply = |terminal| Token {
                terminal,
                span: Span {
                    end: token.span.start,
                    ..token.span
                },
            };
            match piece.edit {
                Edit::Keep => mended.tokens.push(token),
                Edit::Pop => mended.tokens.extend(
                    shortest
                        .spell(grammar, &[piece.symbol])?
                        .into_iter()
                        .map(Token::unplaced),
                ),
                Edit::Replace => mended.tokens.extend(piece.read().map(supply)),
                _ => mended.tokens.extend(piece.read().map(Token::unplaced)),
            }
            if matches!(
                piece.edit,
                Edit::Delete | Edit::Skip | Edit::Replace | Edit::Swap
            ) {
                mended.skipped.push(token);
            }
        }
        mended.skipped.stable_sort_by_key(|token| token.span);
        Some(mended)
    }
}

/// The place where a recognizer has got stuck.
pub struct Stuck<'a> {
    pub lexicon: &'a Lexicon,
    pub tokens: &'a [Token],
    pub at: usize,
    /// The first token after the last repair: none before it may be changed.
    pub floor: usize,
    /// The pieces that this same error has taken already.
    pub spent: usize,
}

/// How a mode gets going again. It leaves the recognizer after the pieces.
#[derive(Clone, Debug, Default)]
pub struct Repair {
    /// The pieces stand for the tokens in this range.
    pub tokens: Range<usize>,
    pub pieces: Vec<EditOp>,
    pub stop_set: Option<TermSet>,
}

pub type RepairResult = Result<Option<Repair>, Exhausted>;

/// The mode that stops at the first error.
pub fn give_up<R>(_: &mut R, _: &Stuck, _: &mut Budget) -> RepairResult {
    Ok(None)
}

/// Feeds `tokens` to the recognizer. Where one does not fit it tries the error productions, then
/// asks `patch`. It stops at the error after the `max_errors`th, or where `patch` has nothing.
pub fn drive<R: Recognizer>(
    recognizer: &mut R,
    lexicon: &Lexicon,
    tokens: &[Token],
    max_errors: usize,
    mut patch: impl FnMut(&mut R, &Stuck, &mut Budget) -> RepairResult,
    budget: &mut Budget,
) -> Result<Script, Exhausted> {
    let (mut script, mut at, mut floor) = (Script::default(), 0, 0);
    while let Some(token) = tokens.get(at) {
        budget.spend(recognizer.take_work())?;
        if recognizer.push(token.terminal) {
            script
                .pieces
                .push(EditOp::new(Edit::Keep, token.terminal, at));
            script.is_complete = token.terminal == TermId::END;
            at += 1;
            continue;
        }
        // With nothing read since the last repair, this is still the same error.
        let is_echo = script
            .stop_sets
            .last()
            .zip(script.faults.last())
            .is_some_and(|(last, fault)| {
                last.0 >= fault.pieces.start && fault.pieces.len() < LONGEST_ECHO
            });
        let is_new =
            script.faults.is_empty() || at > floor + if is_echo { QUIET_TOKENS } else { 0 };
        if is_new && script.faults.len() >= max_errors {
            break;
        }
        let (expected, stuck) = (
            recognizer.expected(),
            Stuck {
                lexicon,
                tokens,
                at,
                floor,
                spent: script
                    .faults
                    .last()
                    .filter(|_| !is_new)
                    .map_or(0, |it| it.pieces.len()),
            },
        );
        let found = match known_mistake(recognizer, &stuck, &expected) {
            Some(found) => Some(found),
            None => patch(recognizer, &stuck, budget)?,
        };
        let Repair {
            tokens: covered,
            pieces,
            stop_set,
        } = found.clone().unwrap_or(Repair {
            tokens: at..at,
            ..Repair::default()
        });
        script
            .pieces
            .truncate(script.pieces.len() - (at - covered.start));
        let start = script.pieces.len();
        script.pieces.extend(pieces);
        script.stop_sets.extend(stop_set.map(|set| (start, set)));
        match script
            .faults
            .last_mut()
            .filter(|last| !is_new && (found.is_some() || last.token == at))
        {
            Some(last) => last.pieces.end = script.pieces.len(),
            None => script.faults.push(DetectedError {
                token: at,
                expected,
                pieces: start..script.pieces.len(),
            }),
        }
        if found.is_none() {
            script
                .pieces
                .push(EditOp::new(Edit::Keep, token.terminal, at));
            break;
        }
        // A repair further back must carry the parse past this token before a new error counts.
        floor = covered.end.max(at);
        at = covered.end;
    }
    Ok(script)
}

/// Ends an error production, if that lets the token in or is the only way on.
fn known_mistake(
    recognizer: &mut impl Recognizer,
    stuck: &Stuck,
    expected: &TermSet,
) -> Option<Repair> {
    let is_marker = |terminal: &TermId| stuck.lexicon[*terminal].mistake().is_some();
    let (read, next) = (recognizer.tokens_read(), stuck.tokens[stuck.at].terminal);
    let patch = |markers: &[TermId]| {
        let pieces = markers
            .iter()
            .map(|&marker| EditOp::new(Edit::Insert, marker, stuck.at))
            .collect();
        Some(Repair {
            tokens: stuck.at..stuck.at,
            pieces,
            stop_set: None,
        })
    };
    for first in expected.iter().filter(is_marker) {
        let (mut markers, mut marker) = (Vec::new(), Some(first));
        while let Some(pushed) =
            marker.filter(|&it| markers.len() < NESTED_MARKERS && recognizer.push(it))
        {
            markers.push(pushed);
            let then = recognizer.expected();
            if then.contains(next) {
                return patch(&markers);
            }
            marker = then.iter().find(is_marker);
        }
        recognizer.truncate(read);
    }
    if !expected.iter().all(|terminal| is_marker(&terminal)) {
        return None;
    }
    let forced = *completion::first_shortest(recognizer, stuck.lexicon, 1)?.first()?;
    recognizer.push(forced).then(|| patch(&[forced]))?
}
