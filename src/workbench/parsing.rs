//! Parses an input with whichever parser suits the grammar.

use serde::{Deserialize, Serialize};

use super::syntax_error::{SyntaxError, Wording};
use super::{Analysis, Document, effort};
use crate::engine::analysis::shortest::Shortest;
use crate::engine::budget::{Budget, Exhausted, Monitor};
use crate::engine::grammar::{ProdId, TermId};
use crate::engine::parse::Recognizer;
use crate::engine::parse::earley::{Chart, Links};
use crate::engine::parse::forest::Forest;
use crate::engine::parse::machine::{self, Trace};
use crate::engine::parse::predictor::Stacks;
use crate::engine::parse::recover::{self, Script, global, panic, phrase};
use crate::engine::parse::scanner::{PatternError, Scanned, Token};
use crate::engine::parse::shift_reduce;
use crate::engine::parse::tree::{NodeKind, Tree, Visit};

pub const DEFAULT_MAX_ERRORS: usize = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Recovery {
    /// Stop at the first error
    None,
    /// Skip to a token that something still expected can begin with
    Panic,
    /// Make the small edit near the error that lets the parse go furthest
    #[default]
    Phrase,
    /// Make the fewest edits that turn the whole input into a sentence
    Global,
}

impl Recovery {
    pub const ALL: [Recovery; 4] = [Recovery::None, Recovery::Panic, Recovery::Phrase, Recovery::Global];

    pub fn name(self) -> &'static str {
        ["none", "panic", "phrase", "global"][self as usize]
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum ParseFailure {
    #[error(transparent)]
    Pattern(#[from] PatternError),
    #[error(
        "global recovery is limited to {limit} tokens with this grammar, and the input has {tokens}; use phrase recovery"
    )]
    TooLongForGlobal { tokens: usize, limit: usize },
    #[error(
        "the parse passed its work limit: the input is too long for so ambiguous a grammar, or its tree too large"
    )]
    Exhausted,
}

impl From<Exhausted> for ParseFailure {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

/// Who settles the cells with a conflict in a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Steering {
    /// One production for each such cell met; the trace stops when they run out.
    Picks(Vec<ProdId>),
    /// A production for every expansion.
    Route(Vec<ProdId>),
    /// Whatever leads to the tree that Earley's parser finds.
    Automatic,
}

#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub document: &'a Document,
    /// The grammar whose table drives the parse.
    pub analysis: &'a Analysis,
    pub recovery: Recovery,
    pub max_errors: usize,
    pub monitor: &'a Monitor,
}

pub struct Parsed {
    pub scanned: Scanned,
    pub script: Script,
    pub errors: Vec<SyntaxError>,
    /// The sentence that recovery made of a wrong input.
    pub repaired: Option<Vec<TermId>>,
    /// It stopped at the limit on errors.
    pub is_cut_short: bool,
    /// The mode used: panic mode needs a predictive parser's stack, and without one phrase stands in.
    pub recovery: Recovery,
}

impl Parsed {
    pub fn is_accepted(&self) -> bool {
        self.errors.is_empty()
    }
}

impl Document {
    /// Just the verdict, by the quickest parser that suits the grammar.
    pub fn accepts(&self, text: &str, monitor: &Monitor) -> Result<bool, ParseFailure> {
        let analysis = &self.solved(monitor).analysis;
        let parser = Parser { document: self, analysis, recovery: Recovery::None, max_errors: 1, monitor };
        Ok(parser.accepts_quickly(text)? || parser.parse(text)?.is_accepted())
    }
}

impl Parser<'_> {
    fn budget(&self, tokens: usize) -> Budget {
        self.monitor.budget(effort::parsing(tokens))
    }

    /// True if the input is a sentence and that was quick to see. False means: ask [`Self::parse`].
    pub fn accepts_quickly(&self, text: &str) -> Result<bool, ParseFailure> {
        let scanner = self.document.scanner()?;
        Ok(self.analysis.is_predictive() && self.analysis.predictor().accepts(scanner, text) == Some(true))
    }

    /// The tree of a sentence in the rules of `of`, with no list of tokens in between. `None`
    /// means: ask [`Self::parse`].
    pub fn tree_quickly(&self, text: &str, of: &Analysis) -> Result<Option<Tree>, ParseFailure> {
        let (scanner, mut at) = (self.document.scanner()?, 0);
        let tree = self
            .analysis
            .is_predictive()
            .then(|| shift_reduce::tree(of.dotted(), || scanner.next_token(text, &mut at)));
        Ok(tree.flatten().map(|tree| self.as_shown(tree, of)))
    }

    pub fn parse(&self, text: &str) -> Result<Parsed, ParseFailure> {
        let max_errors = if self.recovery == Recovery::None { 1 } else { self.max_errors };
        let mut scanned = self.document.scanner()?.scan(text, max_errors);
        if let Some(stray) = scanned.strays.first().filter(|_| self.recovery == Recovery::None) {
            scanned.tokens.retain(|token| token.span.start < stray.start);
        }
        let recovery = if self.recovery == Recovery::Panic && !self.analysis.is_predictive() {
            Recovery::Phrase
        } else {
            self.recovery
        };
        let script = self.script(&scanned.tokens, recovery, max_errors)?;
        let wording = Wording { grammar: &self.analysis.grammar, text, tokens: &scanned.tokens };
        let faults = (0..script.faults.len().min(max_errors.saturating_add(1)))
            .map(|index| wording.fault(&script, index));
        let mut errors: Vec<_> =
            scanned.strays.iter().map(|&span| wording.stray(span)).chain(faults).collect();
        errors.sort_by_key(|error| error.span.start);
        let is_cut_short = recovery != Recovery::None
            && errors.len() >= max_errors
            && (errors.len() > max_errors || !script.is_complete);
        errors.truncate(max_errors);
        let repaired = if errors.is_empty() { None } else { self.repaired(&script, &scanned.tokens)? };
        Ok(Parsed { scanned, script, errors, repaired, is_cut_short, recovery })
    }

    fn script(
        &self,
        tokens: &[Token],
        recovery: Recovery,
        max_errors: usize,
    ) -> Result<Script, ParseFailure> {
        if !self.analysis.is_predictive() {
            return self.script_with(
                Chart::new(self.document.original.dotted(), Links::None),
                tokens,
                recovery,
                max_errors,
            );
        }
        let mut stacks = Stacks::new(self.analysis.predictor());
        if recovery != Recovery::Panic {
            return self.script_with(stacks, tokens, recovery, max_errors);
        }
        Ok(recover::drive(
            &mut stacks,
            self.analysis.grammar.lexicon(),
            tokens,
            max_errors,
            panic::patch,
            &mut self.budget(tokens.len()),
        )?)
    }

    fn script_with(
        &self,
        mut recognizer: impl Recognizer,
        tokens: &[Token],
        recovery: Recovery,
        max_errors: usize,
    ) -> Result<Script, ParseFailure> {
        let (lexicon, budget) = (self.analysis.grammar.lexicon(), &mut self.budget(tokens.len()));
        if recovery == Recovery::None {
            return Ok(recover::drive(
                &mut recognizer,
                lexicon,
                tokens,
                usize::MAX,
                recover::give_up,
                budget,
            )?);
        }
        let local = recover::drive(&mut recognizer, lexicon, tokens, max_errors, phrase::patch, budget)?;
        let is_whole = tokens.last().is_some_and(|token| token.terminal == TermId::END);
        if recovery == Recovery::Phrase
            || local.faults.is_empty()
            || !is_whole
            || self.analysis.is_empty_language()
        {
            return Ok(local);
        }
        let solved = self.analysis.dotted().has_cycle.then(|| self.document.solved(self.monitor));
        let rules = solved.as_ref().map_or(self.analysis, |it| &it.analysis).dotted();
        let limit = if rules.has_cycle { 0 } else { global::token_limit(rules) };
        if tokens.len() - 1 > limit {
            return Err(ParseFailure::TooLongForGlobal { tokens: tokens.len() - 1, limit });
        }
        // Among repairs of the same cost, the local one lies nearest to where the error shows.
        if local.is_complete && local.edit_count() == 1 {
            return Ok(local);
        }
        recognizer.truncate(0);
        let least = global::script(&mut recognizer, global::pieces(rules, tokens, budget)?);
        Ok(if local.is_complete && local.edit_count() == least.edit_count() { local } else { least })
    }

    fn repaired(&self, script: &Script, tokens: &[Token]) -> Result<Option<Vec<TermId>>, ParseFailure> {
        let grammar = &self.analysis.grammar;
        let Some(mut tokens) = script.mended(tokens, grammar, &Shortest::new(grammar)).map(|it| it.tokens)
        else {
            return Ok(None);
        };
        let is_marker = |token: &Token| grammar[token.terminal].mistake().is_some();
        if tokens.iter().any(is_marker) {
            // What an error production matched is no sentence yet: repair it as any other mistake.
            tokens.retain(|token| !is_marker(token));
            tokens.push(Token::unplaced(TermId::END));
            let language = Analysis::new(self.document.original.grammar.without_error_productions());
            let mut chart = Chart::new(language.dotted(), Links::None);
            let script = recover::drive(
                &mut chart,
                grammar.lexicon(),
                &tokens,
                usize::MAX,
                phrase::patch,
                &mut self.budget(tokens.len()),
            )?;
            let Some(mended) = script.mended(&tokens, &language.grammar, &language.dotted().shortest) else {
                return Ok(None);
            };
            tokens = mended.tokens;
        }
        Ok(Some(tokens.iter().map(|token| token.terminal).collect()))
    }

    /// Up to `count` trees in the rules of `of`, with the errors marked; none if the input was not
    /// read to its end. Past the first, a tree is only found where that is cheap.
    pub fn trees(&self, parsed: &Parsed, of: &Analysis, count: usize) -> Result<Vec<Tree>, ParseFailure> {
        let grammar = &self.analysis.grammar;
        let Some(mut mended) = parsed.script.mended(&parsed.scanned.tokens, grammar, &Shortest::new(grammar))
        else {
            return Ok(Vec::new());
        };
        let mut trees = self.plain_trees(&mended.tokens, of, count)?;
        if !parsed.is_accepted() {
            mended
                .skipped
                .extend(parsed.scanned.strays.iter().map(|&span| Token { terminal: TermId::END, span }));
            mended.skipped.sort_by_key(|token| token.span);
            trees = trees.into_iter().map(|tree| tree.with_errors(&mended.skipped)).collect();
        }
        Ok(trees.into_iter().map(|tree| self.as_shown(tree, of)).collect())
    }

    fn as_shown(&self, tree: Tree, of: &Analysis) -> Tree {
        if std::ptr::eq(of, &*self.document.original) { tree.without_inline(&of.grammar) } else { tree }
    }

    fn plain_trees(&self, tokens: &[Token], of: &Analysis, count: usize) -> Result<Vec<Tree>, Exhausted> {
        let mut rest = tokens.iter().copied().chain([Token::unplaced(TermId::END)]);
        let mut trees = Vec::from_iter(shift_reduce::tree(of.dotted(), || rest.next()));
        let sentence: Vec<_> = tokens.iter().map(|token| token.terminal).collect();
        let by_earley = |links, count, budget: &mut Budget| {
            let mut chart = Chart::new(of.dotted(), links);
            chart.read(&sentence, budget)?;
            Forest::new(&chart, tokens).trees(count, budget)
        };
        if trees.is_empty() || (count > 1 && !of.is_ll1()) {
            let work = if trees.is_empty() { 20 * effort::IN_PASSING } else { effort::IN_PASSING };
            let found = by_earley(Links::All, count, &mut self.monitor.budget(work)).unwrap_or_default();
            let others: Vec<_> = found.into_iter().filter(|tree| !trees.contains(tree)).collect();
            trees.extend(others);
            trees.truncate(count);
        }
        if trees.is_empty() { by_earley(Links::First, 1, &mut self.budget(tokens.len())) } else { Ok(trees) }
    }

    /// The steps of the table-driven parser, and the script that they follow.
    pub fn trace(&self, parsed: &Parsed, steering: &Steering) -> Result<(Trace, Script), ParseFailure> {
        let (predictor, scanned) = (self.analysis.predictor(), &parsed.scanned);
        let is_guided = self.analysis.is_predictive() || *steering == Steering::Automatic;
        let script = if is_guided { parsed.script.clone() } else { Script::verbatim(&scanned.tokens) };
        let route = match steering {
            Steering::Picks(productions) | Steering::Route(productions) => productions.clone(),
            Steering::Automatic if self.analysis.is_predictive() => Vec::new(),
            Steering::Automatic => self.route(parsed)?,
        };
        let mut picks = route.iter().copied();
        let pick = |expansions: usize, _: &[ProdId]| match steering {
            Steering::Picks(_) => picks.next(),
            _ => route.get(expansions).copied(),
        };
        let trace = machine::run(predictor, scanned, &script, pick, &mut self.budget(scanned.tokens.len()))?;
        Ok((trace, script))
    }

    /// The leftmost derivation of the input's first tree.
    fn route(&self, parsed: &Parsed) -> Result<Vec<ProdId>, Exhausted> {
        let grammar = &self.analysis.grammar;
        let Some(mended) = parsed.script.mended(&parsed.scanned.tokens, grammar, &Shortest::new(grammar))
        else {
            return Ok(Vec::new());
        };
        let Some(tree) = self.plain_trees(&mended.tokens, self.analysis, 1)?.pop() else {
            return Ok(Vec::new());
        };
        let production = |visit| {
            let Visit::Enter(index) = visit else { return None };
            let NodeKind::Rule(head) = tree.nodes[index].kind else { return None };
            let children = tree.nodes[tree.nodes[index].children()].iter().map(|child| child.symbol());
            grammar
                .alternatives(head)
                .iter()
                .copied()
                .find(|&id| children.clone().eq(grammar[id].body.iter().copied()))
        };
        Ok(tree.walk().filter_map(production).collect())
    }
}
