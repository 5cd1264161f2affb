//! Takes the code out of the rules, and puts in what the remarks say that it does.
//!
//! Code that is true, false or a pattern is replaced where it stands. Code with conditions or with
//! commands is a *switch*. A lexer rule becomes one [`Case`] for each set of its switches: the ways
//! through the rule that pass no others, under the conditions and with the commands of that set.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{self, Code};
use super::remarks::{Choice, Effect, Meaning};
use super::syntax::{Case, Command, File, LexerRule};
use crate::engine::grammar::{Condition, Lexeme, Matched, ScanRule, Test};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::tree::{Expr, Form};

const MOST_SWITCHES: usize = 5;
const MOST_CASES: usize = 200;
/// A called rule with a condition is copied into its caller, up to this size.
const MOST_PIECES: usize = 2_000;
const DEEPEST_COPY: usize = 8;

/// What a leaf becomes: `None` if no way passes it.
type Valuation<'a> = &'a dyn Fn(&Expr) -> Option<Expr>;
/// The first remark on some code, and whether the code is its negation.
type Switch = (usize, bool);

pub fn settle(file: &mut File, report: &mut Report) {
    replace_patterns(file);
    if file.code.is_empty() {
        return;
    }
    let all = Pieces {
        code: &file.code,
        choices: &file.remarks.choices,
    };
    let conditional = all.conditional_rules(&file.lexer_rules);
    for it in &mut file.lexer_rules {
        let calls_one = it.rule.body.names().any(|it| conditional.contains_key(it));
        if !calls_one && code::indices(&it.rule.body).next().is_none() {
            continue;
        }
        if !it.is_fragment {
            let Some(cases) = all.cases(it, &conditional) else {
                let message = format!(
                    "the remarks make too many cases of {}",
                    shown(&it.rule.name)
                );
                report.error(
                    "too-large",
                    it.rule.span,
                    message,
                    "give the rule a pattern of its own with %token",
                );
                continue;
            };
            it.cases = cases;
        }
        it.rule.body = all.lexer_body(&it.rule.body, &|_| true);
    }
    settle_parser_rules(file, report);
}

fn replace_patterns(file: &mut File) {
    for (name, source) in file.remarks.patterns.iter().unique_by(|it| &it.0.text) {
        let Some(it) = file
            .lexer_rules
            .iter_mut()
            .find(|it| it.rule.name == name.text)
        else {
            let (text, lexeme) = (
                Matched::Pattern(source.clone()),
                Lexeme::Token(name.clone()),
            );
            file.remarks
                .common
                .scanning
                .rules
                .push(ScanRule::new(text, lexeme, Some(name.span)));
            continue;
        };
        // The conditions and the commands that other remarks give the rule's code stay.
        let is_switch = |index: &usize| {
            let first = file.code[*index].choices.first();
            first.is_some_and(|&it| matches!(file.remarks.choices[it].meaning, Meaning::Effect(_)))
        };
        let switches = code::indices(&it.rule.body)
            .filter(is_switch)
            .map(Form::Code);
        let forms = [Form::Pattern(format!("(?:{source})"))]
            .into_iter()
            .chain(switches);
        let span = it.rule.body.span;
        it.rule.body = Expr::sequence(forms.map(|form| Expr::new(form, span)).collect(), span);
        it.cases[0].body = Some(it.rule.body.clone());
    }
}

struct Pieces<'f> {
    code: &'f [Code],
    choices: &'f [Choice],
}

impl Pieces<'_> {
    fn meaning(&self, index: usize) -> Option<&Meaning> {
        Some(&self.choices[*self.code[index].choices.first()?].meaning)
    }

    fn switch(&self, index: usize) -> Option<Switch> {
        let code = &self.code[index];
        matches!(self.meaning(index)?, Meaning::Effect(_))
            .then(|| (code.choices[0], code.is_negated))
    }

    fn value(&self, leaf: &Expr, is_on: &dyn Fn(Switch) -> bool) -> Option<Expr> {
        let Form::Code(index) = leaf.form else {
            return Some(leaf.clone());
        };
        let is_negated = self.code[index].is_negated;
        let passes = match self.meaning(index) {
            Some(Meaning::Pattern(source)) if !is_negated => {
                return Some(Expr::new(Form::Pattern(format!("(?:{source})")), leaf.span));
            }
            Some(Meaning::Constant(value)) => *value != is_negated,
            _ => self.switch(index).is_none_or(is_on),
        };
        passes.then(|| Expr::empty(leaf.span))
    }

    fn lexer_body(&self, body: &Expr, is_on: &dyn Fn(Switch) -> bool) -> Expr {
        pruned(body, &|it| self.value(it, is_on))
            .unwrap_or(Expr::new(Form::Class(Vec::new()), body.span))
    }

    /// The bodies of the lexer rules that have a predicate with conditions, or call such a rule.
    fn conditional_rules(&self, rules: &[LexerRule]) -> FxHashMap<String, Expr> {
        let mut found = FxHashMap::default();
        for _ in 0..=DEEPEST_COPY {
            for rule in rules.iter().map(|it| &it.rule) {
                let has_one = code::indices(&rule.body)
                    .any(|it| self.code[it].is_predicate && self.switch(it).is_some());
                if has_one || rule.body.names().any(|it| found.contains_key(it)) {
                    // As in ANTLR, the actions of a called rule are not run.
                    let mut body = rule.body.clone();
                    body.rewrite(&mut |it| {
                        if matches!(it.form, Form::Code(index) if !self.code[index].is_predicate && self.switch(index).is_some()) {
                            *it = Expr::empty(it.span);
                        }
                    });
                    found.insert(rule.name.clone(), body);
                }
            }
            if found.is_empty() {
                break;
            }
        }
        found
    }

    /// What passing this code can mean, in order of priority.
    fn effects(&self, index: usize) -> Vec<Effect> {
        let code = &self.code[index];
        let mut written = code
            .choices
            .iter()
            .filter_map(|&it| match &self.choices[it].meaning {
                Meaning::Effect(effect) => Some(effect.clone()),
                _ => None,
            })
            .collect_vec();
        if code.is_negated {
            // Several remarks on a predicate are alternatives, so each of them has to fail.
            let failures = written
                .iter()
                .map(|it| it.conditions.iter().cloned().map(Condition::negated));
            let failures = failures.multi_cartesian_product().take(MOST_CASES + 1);
            return failures
                .map(|conditions| Effect {
                    conditions,
                    ..Effect::default()
                })
                .collect();
        }
        let may_do_nothing =
            !code.is_predicate && written.iter().all(|it| !it.conditions.is_empty());
        written.extend(may_do_nothing.then(Effect::default));
        written
    }

    /// `None` if there are too many.
    fn cases(&self, it: &LexerRule, conditional: &FxHashMap<String, Expr>) -> Option<Vec<Case>> {
        let body = with_copies(&it.rule.body, conditional)?;
        let switches = code::indices(&body).filter_map(|it| Some((self.switch(it)?, it)));
        let switches = switches.unique_by(|it| it.0).collect_vec();
        if switches.len() > MOST_SWITCHES {
            return None;
        }

        // A predicate is nearly always what keeps such a rule from popping the last mode.
        let is_open = |it: usize| self.code[it].is_predicate && self.code[it].choices.is_empty();
        let first_move = it
            .commands
            .iter()
            .find(|it| matches!(it, Command::PopMode | Command::PushMode(_)));
        let is_guarded =
            matches!(first_move, Some(Command::PopMode)) && code::indices(&body).any(is_open);
        let guard = Effect {
            conditions: Vec::from_iter(is_guarded.then(|| Condition::when(Test::Nested))),
            ..Effect::default()
        };
        let has_pattern =
            code::indices(&body).any(|it| matches!(self.meaning(it), Some(Meaning::Pattern(_))));

        let mut cases = Vec::new();
        for set in switches.iter().powerset() {
            let is_on = |switch| set.iter().any(|it| it.0 == switch);
            let Some(ways) = pruned(&body, &|it| self.value(it, &is_on)) else {
                continue;
            };
            let is_own_text = it.literal.is_some() && it.cases[0].body.is_none() && !has_pattern;
            let body = (!is_own_text).then_some(ways);
            let effects = set
                .iter()
                .map(|it| self.effects(it.1))
                .multi_cartesian_product();
            cases.extend(effects.take(MOST_CASES + 1).map(|effects| Case {
                body: body.clone(),
                effect: effects.iter().fold(guard.clone(), Effect::then),
            }));
        }
        if cases.is_empty() {
            let body = Some(self.lexer_body(&body, &|_| true));
            cases.push(Case {
                body,
                ..Case::default()
            });
        }
        (cases.len() <= MOST_CASES).then_some(cases)
    }
}

fn with_copies(body: &Expr, conditional: &FxHashMap<String, Expr>) -> Option<Expr> {
    let mut body = body.clone();
    for _ in 0..=DEEPEST_COPY {
        let sizes = body
            .names()
            .filter_map(|it| Some(conditional.get(it)?.walk().count()));
        match sizes.sum() {
            0 => return Some(body),
            size if size > MOST_PIECES => break,
            _ => body.rewrite(&mut |it| {
                if let Some(copy) = it.name().and_then(|it| conditional.get(it)) {
                    *it = copy.clone();
                }
            }),
        }
    }
    None
}

/// A rule that has no alternative left goes, and so does each way through a use of it.
fn settle_parser_rules(file: &mut File, report: &mut Report) {
    let all = Pieces {
        code: &file.code,
        choices: &file.remarks.choices,
    };
    let indices = file
        .parser_rules
        .iter()
        .flat_map(|it| code::indices(&it.rule.body));
    for choice in indices
        .flat_map(|it| &file.code[it].choices)
        .unique()
        .map(|&it| &all.choices[it])
    {
        if !matches!(choice.meaning, Meaning::Constant(_)) {
            let message = format!(
                "{} stands in a parser rule, so it can only be true or false",
                shown(&choice.subject.text)
            );
            let hint = "conditions and patterns are for the predicates of lexer rules";
            report.error("bad-directive", choice.subject.span, message, hint);
        }
    }

    let mut gone = FxHashSet::<String>::default();
    loop {
        let is_gone = |leaf: &Expr| leaf.name().is_some_and(|it| gone.contains(it));
        let value = |leaf: &Expr| all.value(leaf, &|_| true).filter(|_| !is_gone(leaf));
        for it in &mut file.parser_rules {
            if it
                .rule
                .body
                .walk()
                .any(|it| matches!(it.form, Form::Code(_)) || is_gone(it))
            {
                let written = it
                    .rule
                    .body
                    .choices()
                    .iter()
                    .zip(std::mem::take(&mut it.alternatives));
                let (choices, alternatives) = written
                    .filter_map(|(body, it)| Some((pruned(body, &value)?, it)))
                    .unzip();
                (it.rule.body.form, it.alternatives) = (Form::Choice(choices), alternatives);
            }
        }
        if let Some(first) = file
            .parser_rules
            .first()
            .filter(|it| it.alternatives.is_empty())
        {
            let message = format!(
                "the false predicates leave {} no alternative",
                shown(&first.rule.name)
            );
            return report.error(
                "bad-directive",
                first.rule.span,
                message,
                "make one of them true",
            );
        }
        gone = file
            .parser_rules
            .extract_if(.., |it| it.alternatives.is_empty())
            .map(|it| it.rule.name)
            .collect();
        if gone.is_empty() {
            return;
        }
    }
}

/// The ways through an expression that its leaves allow. `None` if there is none.
fn pruned(expr: &Expr, value: Valuation) -> Option<Expr> {
    let is_empty = |it: &Expr| it.pieces().is_empty();
    Some(match &expr.form {
        Form::Sequence(pieces) => {
            let mut pieces: Vec<_> = pieces
                .iter()
                .map(|it| pruned(it, value))
                .collect::<Option<_>>()?;
            pieces.retain(|it| !is_empty(it));
            Expr::sequence(pieces, expr.span)
        }
        Form::Choice(choices) => {
            let choices = choices
                .iter()
                .filter_map(|it| pruned(it, value))
                .collect_vec();
            (!choices.is_empty()).then(|| Expr::choice(choices, expr.span))?
        }
        Form::Repeat(body, count) => match pruned(body, value) {
            Some(body) => body.repeated(*count, expr.span),
            None => (count.min == 0).then(|| Expr::empty(expr.span))?,
        },
        _ => value(expr)?,
    })
}
