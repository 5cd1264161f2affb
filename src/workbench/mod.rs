//! The document: text > grammar > rewrites > analysis > parse, each stage lazy and cached.
//!
//! The command line and the screen both get their results here, so they cannot disagree.

mod analysis;
pub mod bottom_up;
pub mod corpus;
pub mod coverage;
pub mod effort;
mod findings;
pub mod generating;
mod method;
pub mod names;
pub mod offers;
pub mod parsing;
mod practice;
mod questions;
pub mod reaching;
mod restating;
mod scanning;
mod stray;
pub mod syntax_error;
pub mod texts;
pub mod tokens;
mod tree_table;
pub mod worksheet;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

pub use analysis::Analysis;
pub use method::Method;
use serde::{Deserialize, Serialize};
use tree_table::TreeTable;

use crate::engine::budget::Monitor;
use crate::engine::grammar::{Diagnostic, ProdId, Rules, Span};
use crate::engine::notation::{self, Context, Dialect, Notation, ReadOptions, Style};
use crate::engine::parse::scanner::{PatternError, Scanner, Speller};
use crate::engine::sort::StableSort;
use crate::engine::transform::{self, Kind, Outcome, Rewrite, RewriteError, Step};
use crate::engine::words::clipped;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    Original,
    Transformed,
}

impl Side {
    pub const ALL: [Side; 2] = [Side::Original, Side::Transformed];

    pub fn name(self) -> &'static str {
        ["original", "transformed"][self as usize]
    }

    pub fn help(self) -> &'static str {
        ["The grammar as written", "The grammar after rewriting"][self as usize]
    }

    pub fn other(self) -> Self {
        match self {
            Side::Original => Side::Transformed,
            Side::Transformed => Side::Original,
        }
    }

    /// As it stands in a sentence.
    pub fn title(self) -> &'static str {
        match self {
            Side::Original => "the grammar as written",
            Side::Transformed => "the transformed grammar",
        }
    }
}

/// A text that was read as a grammar.
pub struct Document {
    /// As it was read.
    pub text: String,
    pub notation: Notation,
    /// The reader's warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
    /// An input that came in the grammar's own file.
    pub input: Option<String>,
    pub dialect: Option<Dialect>,
    /// What the reader took for no part of the grammar.
    pub set_aside: Vec<Span>,
    pub original: Arc<Analysis>,
    solved: OnceLock<Arc<Transformed>>,
    scanner: OnceLock<Result<Scanner, PatternError>>,
    speller: OnceLock<Option<Speller>>,
    tree_table: OnceLock<Option<TreeTable>>,
}

/// A text that could not be read as a grammar.
#[derive(Clone, Debug)]
pub struct Unreadable {
    pub notation: Notation,
    pub diagnostics: Vec<Diagnostic>,
    pub dialect: Option<Dialect>,
    pub set_aside: Vec<Span>,
}

pub struct Transformed {
    pub analysis: Arc<Analysis>,
    pub steps: Vec<Step>,
    pub style: Style,
    /// How the solver ended, if it ran last.
    pub outcome: Option<Outcome>,
    /// Which rewrite of the plan failed, and why.
    pub failure: Option<(usize, RewriteError)>,
}

impl Document {
    pub fn read(text: &str, options: &ReadOptions) -> Result<Self, Unreadable> {
        Self::read_with(text, options, &Context::default())
    }

    pub fn read_with(
        text: &str,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Self, Unreadable> {
        let notation::Reading {
            grammar,
            notation,
            diagnostics,
            input,
            dialect,
            set_aside,
        } = notation::read_with(text, options, context);
        let Some(grammar) = grammar else {
            return Err(Unreadable {
                notation,
                diagnostics,
                dialect,
                set_aside,
            });
        };
        let mut original = Analysis::new(grammar);
        original.has_doubtful_start = diagnostics.iter().any(|it| it.start_to_give().is_some());
        let original = Arc::new(original);
        let mut document = Self {
            text: text.to_owned(),
            notation,
            diagnostics,
            input,
            dialect,
            set_aside,
            original,
            solved: OnceLock::new(),
            scanner: OnceLock::new(),
            speller: OnceLock::new(),
            tree_table: OnceLock::new(),
        };

        let (hidden, note) = (document.hidden_tokens(), document.spelled_out_note());
        document.diagnostics.extend(hidden.into_iter().chain(note));
        document
            .diagnostics
            .stable_sort_by_key(|it| it.span.map(|span| span.start));
        Ok(document)
    }

    pub fn transform(&self, plan: &[Rewrite], monitor: &Monitor) -> Arc<Transformed> {
        let is_solver = transform::is_automatic(plan);
        if let Some(solved) = self.solved.get().filter(|_| is_solver) {
            return solved.clone();
        }
        let transform::Rewritten {
            grammar,
            steps,
            style,
            outcome,
            failure,
        } = transform::apply(&self.original.grammar, plan, monitor);
        let analysis = if steps.is_empty() {
            self.original.clone()
        } else {
            Arc::new(Analysis::new(grammar))
        };
        let transformed = Arc::new(Transformed {
            analysis,
            steps,
            style,
            outcome,
            failure,
        });
        if is_solver && !monitor.is_cancelled() {
            _ = self.solved.set(transformed.clone());
        }
        transformed
    }

    /// Where the user wrote a production of `analysis`. For one that a rewrite made, the head of
    /// the rule that it descends from.
    pub fn source_of(&self, analysis: &Analysis, id: ProdId) -> Option<Span> {
        let (written, grammar) = (&self.original.grammar, &analysis.grammar);
        let production = &grammar[id];
        let is_same = |&old: &ProdId| {
            let names = written[old].body.iter().map(|&it| written.name(it));
            names.eq(production.body.iter().map(|&it| grammar.name(it)))
        };
        let unchanged = || {
            let head = written.find_nonterminal(grammar.name(production.head))?;
            written[written.alternatives(head).iter().copied().find(is_same)?].span
        };
        production
            .span
            .or_else(unchanged)
            .or(grammar[production.head].span)
    }

    /// The chosen one, or else the one that its notation is written for.
    pub fn method(&self, chosen: Option<Method>) -> Method {
        chosen.unwrap_or(Method::usual_for(self.notation))
    }

    /// It comes with its own scanner, or is too large for the solver. Its author wants to see their
    /// own rules, where a student wants to see them made LL(1).
    pub fn is_of_real_language(&self) -> bool {
        const SOLVED_SIZE: usize = 1500;
        let grammar = &self.original.grammar;
        let has_scanner = grammar.lexicon().has_real_scanner();
        grammar.size() > SOLVED_SIZE
            || (has_scanner && !(self.notation.is_plain() && self.original.is_classroom_size()))
    }

    /// What the solver makes of the grammar unaided.
    pub fn solved(&self, monitor: &Monitor) -> Arc<Transformed> {
        self.transform(&transform::automatic_plan(), monitor)
    }
}

impl Transformed {
    /// What was assumed to settle an ambiguity, which is never left unsaid.
    pub fn assumptions(&self) -> impl Iterator<Item = String> {
        self.assumptions_of(|_| true)
    }

    fn assumptions_of(&self, is_wanted: impl Fn(Kind) -> bool) -> impl Iterator<Item = String> {
        const LONGEST: usize = 240;
        let brief = |step: &Step| match clipped(&step.reason, LONGEST) {
            Cow::Borrowed(whole) => whole.to_owned(),
            Cow::Owned(start) => {
                let levels = start.rsplit_once(", then ").or(start.rsplit_once(' '));
                let start = levels.map_or(&start[..], |it| it.0);
                format!(
                    "{start}, and so on. The rewritten grammar shows every level; %left and %right declare another order."
                )
            }
        };
        self.steps
            .iter()
            .filter(move |step| {
                matches!(step.kind, Kind::Precedence | Kind::Narrow) && is_wanted(step.kind)
            })
            .map(brief)
    }

    /// Those of some rewrites, and those that a predictive parser for the result makes as well.
    fn parser_assumptions(&self, is_wanted: impl Fn(Kind) -> bool) -> impl Iterator<Item = String> {
        let analysis = &self.analysis;
        let dangling = if analysis.is_predictive() {
            analysis.dangling()
        } else {
            &[]
        };
        self.assumptions_of(is_wanted).chain(
            dangling
                .iter()
                .map(|&(_, terminal)| analysis.dangling_rule(terminal)),
        )
    }
}
