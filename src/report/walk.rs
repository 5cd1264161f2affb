//! The steps of a walk through the rules as written, in the user's own words.

use itertools::Itertools;
use serde_json::{Value, json};

use super::grid::Grid;
use super::prose::{Prose, Tone};
use crate::engine::budget::Budget;
use crate::engine::grammar::{
    EPSILON, Grammar, LineIndex, NontermId, ProdId, Span, TermId, printable,
};
use crate::engine::parse::machine::RivalOutcome;
use crate::engine::parse::walk::{Action, Dot};
use crate::engine::words::{clipped, count, listed};
use crate::workbench::parsing::{Parsed, Stepping, WrittenSteps};
use crate::workbench::syntax_error::excerpt;
use crate::workbench::{Document, effort};

const LONGEST_ALTERNATIVE: usize = 48;
/// How many symbols are named of those that one rule waits for.
const LISTED: usize = 6;

#[derive(Clone, Copy)]
pub struct WalkNarrator<'a> {
    pub document: &'a Document,
    pub steps: &'a WrittenSteps,
    pub text: &'a str,
    pub parsed: &'a Parsed,
}

pub type Rivals = [(ProdId, RivalOutcome)];

/// A stretch of the grammar's text on one line.
pub fn quoted(document: &Document, span: Span) -> String {
    let words = document
        .text
        .get(span.range())
        .unwrap_or("")
        .split_whitespace();
    let text = words.take(LONGEST_ALTERNATIVE).join(" ");
    printable(&clipped(&text, LONGEST_ALTERNATIVE)).into_owned()
}

/// An alternative as the user wrote it.
pub fn alternative(document: &Document, id: ProdId) -> String {
    let (grammar, production) = (&document.original.grammar, &document.original.grammar[id]);
    let is_own = |span: &Span| {
        Some(*span) != grammar[production.head].span || grammar.is_inline(production.head)
    };
    match production.span.filter(is_own) {
        _ if production.body.is_empty() => EPSILON.into(),
        Some(span) => quoted(document, span),
        None => clipped(&grammar.show_body(&production.body), LONGEST_ALTERNATIVE).into_owned(),
    }
}

impl<'a> WalkNarrator<'a> {
    fn grammar(&self) -> &'a Grammar {
        &self.document.original.grammar
    }

    /// As far as a short search finds.
    pub fn rivals(&self, index: usize) -> Vec<(ProdId, RivalOutcome)> {
        self.steps
            .rivals(index, &mut Budget::new(effort::STEP_REASON))
    }

    /// The names of the rules that are open, innermost first.
    pub fn open_rules(&self, index: usize) -> impl Iterator<Item = String> + use<'a> {
        let (steps, grammar) = (self.steps, self.grammar());
        let entries = steps.walk.entries(index.min(steps.walk.last()));
        entries
            .filter_map(|it| steps.applied(it))
            .map(|id| grammar.label(grammar[id].head).into_owned())
    }

    fn token(&self, index: usize) -> String {
        match self
            .parsed
            .scanned
            .tokens
            .get(index)
            .filter(|it| it.terminal != TermId::END)
        {
            Some(token) if token.span.range().is_empty() => {
                self.grammar().label(token.terminal).into_owned()
            }
            Some(token) => excerpt(self.text, token.span),
            None => "the end of input".into(),
        }
    }

    fn construct(&self, rule: NontermId) -> String {
        let span = self.grammar()[rule].span;
        span.map_or_else(
            || self.grammar().label(rule).into_owned(),
            |it| quoted(self.document, it),
        )
    }

    /// What taking a production comes to: an alternative, or skipping a construct.
    fn way(&self, id: ProdId) -> String {
        let (grammar, production) = (self.grammar(), &self.grammar()[id]);
        if grammar.is_inline(production.head) && production.body.is_empty() {
            "going on without it".into()
        } else {
            format!("`{}`", alternative(self.document, id))
        }
    }

    /// What a step does: a verb, and its object.
    fn verb_and_object(&self, index: usize) -> (&'static str, Option<String>) {
        let (grammar, step) = (self.grammar(), self.steps.step(index));
        match step.action {
            Action::Enter(id) => ("enter", Some(grammar.label(grammar[id].head).into_owned())),
            Action::Choose(id) => {
                let (head, body) = (grammar[id].head, &grammar[id].body);
                let is_again = step.dot.is_some_and(|it| grammar[it.0].head == head);
                let verb = match (body.is_empty(), is_again) {
                    (true, true) => "leave",
                    (true, false) => "skip",
                    (false, true) => "repeat",
                    (false, false) => "take",
                };
                (verb, Some(self.construct(head)))
            }
            Action::Match(id) => {
                let (name, text) = (grammar.mention(id), self.token(step.token as usize));
                (
                    "match",
                    Some(if text == name {
                        text
                    } else {
                        format!("{name} {text}")
                    }),
                )
            }
            Action::Accept => ("accept", None),
            Action::Fail => ("error", None),
        }
    }

    pub fn action(&self, index: usize) -> String {
        match self.verb_and_object(index) {
            (verb, Some(object)) => format!("{verb} {object}"),
            (verb, None) => verb.into(),
        }
    }

    /// How many tokens a step looks at.
    pub fn looked_at(rivals: &Rivals) -> usize {
        rivals.iter().map(|it| it.1.piece()).max().unwrap_or(0) + 1
    }

    /// Why it does that, in a sentence.
    pub fn reason(&self, index: usize, rivals: &Rivals) -> String {
        let (grammar, step) = (self.grammar(), self.steps.step(index));
        let taken = match step.action {
            Action::Enter(id) | Action::Choose(id) => id,
            Action::Match(_) => return String::new(),
            Action::Accept => return "the start rule and the input both end here".into(),
            Action::Fail => {
                return self
                    .parsed
                    .errors
                    .first()
                    .map_or(String::new(), |it| it.message.clone());
            }
        };
        let (next, way) = (self.token(step.token as usize), self.way(taken));
        let Some(&(rival, outcome)) = rivals
            .iter()
            .max_by_key(|it| (matches!(it.1, RivalOutcome::Tied(_)), it.1.piece()))
        else {
            let terminal = self
                .parsed
                .scanned
                .tokens
                .get(step.token as usize)
                .map_or(TermId::END, |it| it.terminal);
            return match &grammar[taken].body[..] {
                _ if grammar.alternatives(grammar[taken].head).len() == 1 => {
                    format!("it has one alternative, {way}")
                }
                body if self.steps.analysis.sets.begins_with(body, terminal) => {
                    format!("{next} can only begin {way}")
                }
                [] if grammar.is_inline(grammar[taken].head) => format!("{next} cannot begin it"),
                _ => format!("{next} can begin no alternative, and {way} can be empty"),
            };
        };
        let others = match rivals.len() - 1 {
            0 => String::new(),
            more => format!(" ({} more also began with {next})", more),
        };
        let tokens = count(Self::looked_at(rivals), "token");
        format!(
            "it takes {way} after a look at {tokens}: {}{others}",
            self.fate(index, rival, outcome)
        )
    }

    fn fate(&self, index: usize, rival: ProdId, outcome: RivalOutcome) -> String {
        let (way, token) = (
            self.way(rival),
            self.token(self.steps.step(index).token as usize + outcome.piece()),
        );
        match outcome {
            RivalOutcome::RuledOut(_) => format!("{token} rules out {way}"),
            RivalOutcome::BothFail(_) => format!("{way} fits as far, up to the error at {token}"),
            RivalOutcome::Tied(_) => format!("{way} fits too, and precedence or order decides"),
            RivalOutcome::Open(_) => {
                format!("{way} still fits at {token}, and was not followed further")
            }
        }
    }

    /// A line for each alternative of a step's choice.
    pub fn why(&self, index: usize, rivals: &Rivals) -> Prose {
        let (grammar, step) = (self.grammar(), self.steps.step(index));
        let mut prose = Prose::line(Tone::Heading, self.action(index));
        prose.plain(format!("{}.", self.reason(index, rivals)));
        prose.gap();
        let (Action::Enter(taken) | Action::Choose(taken)) = step.action else {
            prose.append(self.waiting(usize::MAX));
            return prose;
        };

        let lines = LineIndex::new(&self.document.text);
        for &id in grammar.alternatives(grammar[taken].head) {
            let line = grammar[id].span.map_or(String::new(), |it| {
                format!("line {}: ", lines.line_of(it.start))
            });
            let (tone, fate) = match rivals.iter().find(|it| it.0 == id) {
                _ if id == taken => (Tone::Good, format!("{} is taken", self.way(id))),
                Some(&(_, outcome)) => (Tone::Plain, self.fate(index, id, outcome)),
                None => (Tone::Dim, self.fate(index, id, RivalOutcome::RuledOut(0))),
            };
            prose.push(tone, format!("{line}{fate}"));
        }
        prose
    }

    /// A line for each rule that was waiting at the error, which names at most `most` of the symbols that it wanted.
    pub fn waiting(&self, most: usize) -> Prose {
        let (grammar, lines, mut prose) = (
            self.grammar(),
            LineIndex::new(&self.document.text),
            Prose::default(),
        );
        let owner = |dot: &Dot| self.steps.owners[grammar[dot.0].head.index()];
        for dots in self.steps.waiting.chunk_by(|a, b| owner(a) == owner(b)) {
            let wanted = dots
                .iter()
                .map(|&(id, at)| grammar.mention(grammar[id].body[at]).into_owned());
            let wanted = listed(
                Vec::from_iter(wanted.unique()).into_iter(),
                most.min(1 << 16),
                "or",
            );
            let line = self.steps.span_of(dots[0]).map_or(String::new(), |it| {
                format!(", line {},", lines.line_of(it.start))
            });
            prose.plain(format!(
                "{}{line} wanted {wanted}",
                grammar.label(owner(&dots[0]))
            ));
        }
        prose
    }

    pub fn waiting_in_brief(&self) -> Prose {
        self.waiting(LISTED)
    }

    pub fn grid(&self) -> Grid {
        let row = |index: usize| {
            let rule = self.open_rules(index).next().unwrap_or_default();
            let next = self.token(self.steps.step(index).token as usize);
            vec![
                (index + 1).to_string(),
                rule,
                next,
                self.action(index),
                self.reason(index, &self.rivals(index)),
            ]
        };
        Grid::new(
            &["Step", "In", "Next", "Action", "Reason"],
            (0..self.steps.count()).map(row),
        )
    }

    pub fn json(&self, index: usize) -> Value {
        let (rivals, (verb, object)) = (self.rivals(index), self.verb_and_object(index));
        json!({
            "action": verb,
            "what": object,
            "rule": self.open_rules(index).next(),
            "reason": self.reason(index, &rivals),
            "looked_at": Self::looked_at(&rivals),
        })
    }
}
