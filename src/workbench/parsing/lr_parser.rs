//! Parses an input by an LR table of the grammar as written.

use itertools::Itertools;

use super::{ParseFailure, Parsed, Parser, Recovery, until_stray};
use crate::engine::budget::Budget;
use crate::engine::grammar::TermId;
use crate::engine::lr::parse::quick::{self, Ending};
use crate::engine::lr::parse::{LrAction, Stacks, Trace, play, yacc_recovery};
use crate::engine::lr::{Move, Table};
use crate::engine::parse::Recognizer;
use crate::engine::parse::recover::{self, Script, Stuck, phrase};
use crate::engine::parse::scanner::{Scanned, Token};
use crate::engine::parse::top_down::Inline;
use crate::engine::parse::tree::{Tree, TreeBuilder};
use crate::engine::words::{count, listed};
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::effort;
use crate::workbench::syntax_error::Wording;

/// A message names this many productions of an endless circle.
const LISTED: usize = 4;

pub struct LrParse {
    pub parsed: Parsed,
    pub trace: Trace,
}

/// `parser.analysis` is the grammar as written, and `lr` one of its tables.
#[derive(Clone, Copy)]
pub struct LrParser<'a> {
    pub parser: Parser<'a>,
    pub lr: &'a BottomUp,
}

impl BottomUp {
    /// In the rules as written; `None` if the table rejects the tokens.
    pub fn tree(
        &self,
        tokens: impl Iterator<Item = Token>,
        inline: Inline,
        budget: &mut Budget,
    ) -> Result<Option<Tree>, ParseFailure> {
        let mut builder = TreeBuilder::default();
        Ok(
            match (
                quick::parse(&self.table, tokens, Some(&mut builder), budget)?,
                inline,
            ) {
                (Ending::Accepted, Inline::Spliced) => {
                    Some(builder.finish().without_inline(self.grammar()))
                }
                (Ending::Accepted, Inline::Kept) => {
                    Some(builder.finish().without(|it| self.rules().is_marker(it)))
                }
                (Ending::Rejected, _) => None,
                (Ending::TreeTooLarge, _) => return Err(ParseFailure::TreeTooLarge),
            },
        )
    }

    /// The mode that stands in for the one asked for. With Yacc's `error` token that is panic mode.
    pub fn recovery_for(&self, asked: Recovery) -> Recovery {
        match asked {
            Recovery::None => Recovery::None,
            _ if self.rules().error_token.is_some() => Recovery::Panic,
            // It goes by the language, which is the table's only if no cell is contested.
            Recovery::Global if self.table.is_uncontested() => Recovery::Global,
            _ => Recovery::Phrase,
        }
    }
}

impl LrParser<'_> {
    pub fn accepts(&self, text: &str) -> Result<bool, ParseFailure> {
        let tokens = until_stray(self.parser.document.scanner()?, text);
        let budget = &mut self.parser.budget(text.len());
        Ok(quick::parse(&self.lr.table, tokens, None, budget)? == Ending::Accepted)
    }

    /// The tree of an input that the parser accepts, with no list of tokens or steps in between.
    pub fn tree_quickly(&self, text: &str) -> Result<Option<Tree>, ParseFailure> {
        let tokens = until_stray(self.parser.document.scanner()?, text);
        self.lr
            .tree(tokens, Inline::Spliced, &mut self.parser.budget(text.len()))
    }

    fn recovery(&self) -> Recovery {
        self.lr.recovery_for(self.parser.recovery)
    }

    pub fn parse(&self, text: &str) -> Result<LrParse, ParseFailure> {
        let (parser, table, recovery) = (&self.parser, &self.lr.table, self.recovery());
        let steps = &mut parser.monitor.budget(effort::TRACE_STEPS);
        let too_long = |_| ParseFailure::TraceTooLong;

        let (mut parsed, trace);
        if recovery == Recovery::Panic {
            let script;
            let scanned = parser.scan(text)?;
            (trace, script) =
                yacc_recovery::run(table, &scanned, parser.max_errors, steps).map_err(too_long)?;
            parsed = parser.concluded(text, scanned, script, recovery);
        } else {
            parsed = if recovery == Recovery::Global {
                parser.parse(text)?
            } else {
                self.mended(text, recovery)?
            };
            trace =
                play::run(table, &parsed.scanned, &parsed.script, &[], steps).map_err(too_long)?;
        }

        explain_circle(table, text, &trace, &mut parsed);
        Ok(LrParse { parsed, trace })
    }

    /// Makes the given moves, whatever the table would choose. If they are not those of the text,
    /// it is parsed as usual.
    pub fn follow(&self, text: &str, route: &[Move]) -> Result<LrParse, ParseFailure> {
        let scanned = self.parser.scan(text)?;
        let shifted = route
            .iter()
            .filter_map(|it| it.terminal())
            .filter(|&it| it != TermId::END)
            .chain([TermId::END]);
        if !scanned.strays.is_empty() || !shifted.eq(scanned.tokens.iter().map(|it| it.terminal)) {
            return self.parse(text);
        }

        let script = Script {
            is_complete: true,
            ..Script::verbatim(&scanned.tokens)
        };
        let trace = play::run(
            &self.lr.table,
            &scanned,
            &script,
            route,
            &mut self.parser.budget(route.len()),
        )?;
        let parsed = self
            .parser
            .concluded(text, scanned, script, self.recovery());
        Ok(LrParse { parsed, trace })
    }

    /// In the rules as written, with the errors marked; `None` if the input was not read to its end.
    pub fn tree(&self, parsed: &Parsed, trace: &Trace) -> Option<Tree> {
        let tree = trace.tree()?.without_inline(self.lr.grammar());
        if parsed.is_accepted() {
            return Some(tree);
        }
        let skipped = left_out(&tree, &parsed.scanned);
        Some(tree.with_errors(&skipped))
    }

    /// What the user must know to make sense of a rejection.
    pub fn notes_on_rejection(&self, text: &str) -> Vec<String> {
        let (table, asked) = (&self.lr.table, self.parser.recovery);
        let mut notes = Vec::new();
        let is_sentence = || {
            self.parser
                .document
                .accepts(text, self.parser.monitor)
                .unwrap_or(false)
        };
        if !table.is_uncontested() && is_sentence() {
            let cause = if table.conflicts.is_empty() {
                "precedence settles"
            } else {
                "it resolves"
            };
            notes.push(format!("the rules do derive this input; the parser rejects it because of how {cause} a conflict"));
        }
        notes.extend(match self.recovery() {
            Recovery::Panic => Some("recovery is by the grammar's `error` rules, as in Yacc".into()),
            used if used == asked => None,
            _ if asked == Recovery::Panic => Some("the grammar has no `error` rule, so recovery is by phrase".into()),
            _ => Some("global recovery needs a table with no conflict and no settled cell, so it is by phrase".into()),
        });
        notes
    }

    fn mended(&self, text: &str, recovery: Recovery) -> Result<Parsed, ParseFailure> {
        let (parser, scanned) = (&self.parser, self.parser.scan(text)?);
        let patch = |stacks: &mut Stacks, stuck: &Stuck, budget: &mut Budget| {
            if recovery == Recovery::None || stacks.circles_on(stuck.tokens[stuck.at].terminal) {
                return Ok(None);
            }
            phrase::patch(
                stacks,
                stuck,
                parser.document.original.prior_counts(),
                budget,
            )
        };
        let max_errors = if recovery == Recovery::None {
            usize::MAX
        } else {
            parser.max_errors
        };

        let (stacks, budget) = (
            &mut Stacks::new(&self.lr.table),
            &mut parser.budget(scanned.tokens.len()),
        );
        let script = recover::drive(
            stacks,
            self.lr.grammar().lexicon(),
            &scanned.tokens,
            max_errors,
            patch,
            budget,
        )?;
        budget.spend(stacks.take_work())?;
        parser.with_repair(parser.concluded(text, scanned, script, recovery))
    }
}

/// The tokens that are in no leaf, and the strays, in text order.
fn left_out(tree: &Tree, scanned: &Scanned) -> Vec<Token> {
    let mut kept = tree
        .leaves()
        .map(|it| it.span())
        .filter(|it| !it.range().is_empty())
        .peekable();
    let is_left_out =
        |token: &Token| token.terminal != TermId::END && kept.next_if_eq(&token.span).is_none();
    let strays = scanned.strays.iter().map(|&span| Token {
        terminal: TermId::END,
        span,
    });
    let tokens = scanned.tokens.iter().copied().filter(is_left_out);
    tokens.merge_by(strays, |a, b| a.span < b.span).collect()
}

/// If the parse was stopped in a circle of reductions, its last error says so.
fn explain_circle(table: &Table, text: &str, trace: &Trace, parsed: &mut Parsed) {
    let Some((&last, LrAction::Endless(first))) = trace.steps.last().map(|it| (it, it.action))
    else {
        return;
    };
    let (grammar, circle) = (&table.rules().grammar, &trace.steps[first as usize..]);
    let productions: Vec<_> = circle
        .iter()
        .filter_map(|it| it.action.reduction())
        .unique()
        .collect();
    let productions = listed(
        productions.iter().map(|&it| grammar.show_production(it)),
        LISTED,
        "and",
    );
    let is_contested = |&state: &_| table.cell(state, last.lookahead).claims.len() > 1;
    let cause = circle.iter().map(|&it| trace.state(it)).find(is_contested);
    let cause = cause.map_or(String::new(), |it| {
        format!(", as the conflict in state {} is resolved", it.index())
    });

    let wording = Wording {
        grammar,
        text,
        tokens: &parsed.scanned.tokens,
    };
    let message = format!(
        "the parser would reduce for ever before {}: by {productions}{cause}, which after {} leaves it where it was",
        wording.token(last.token as usize),
        count(circle.len() - 1, "step"),
    );
    let fault = parsed.script.faults.len().checked_sub(1);
    if let Some(error) = parsed.errors.iter_mut().rfind(|it| it.fault == fault) {
        (error.message, error.opener) = (message, None);
        error.hint =
            Some("a cycle, or left recursion behind an empty rule, allows this; rewrite that rule");
    }
}
