//! The worksheets of predictive parsing: sets, table and moves.

use itertools::Itertools;

use super::{MOST_LINES, Page, Row, Unfit, blank};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{NontermId, Rules, Symbol, TermId};
use crate::engine::practice::Question;
use crate::workbench::{Analysis, Document};

/// With no input, the moves are asked for the longest sentence of up to this many tokens.
const SAMPLE_LENGTH: usize = 6;
const SAMPLES: usize = 60;
/// How many symbols of the stack, and of the input, a row gives.
const SHOWN: usize = 12;

fn by_rule(
    analysis: &Analysis,
    titles: Vec<String>,
    questions: impl Fn(NontermId) -> Vec<Question>,
) -> Page {
    let row = |id| Row {
        given: vec![analysis.grammar.label(id).into()],
        blanks: questions(id)
            .into_iter()
            .map(|it| blank(analysis.quiz(), "", it))
            .collect(),
    };
    Page {
        given_titles: vec![String::new()],
        titles,
        rows: analysis.grammar.nonterminal_ids().map(row).collect(),
    }
}

pub fn sets(analysis: &Analysis) -> Page {
    let titles = ["nullable", "FIRST", "FOLLOW"].map(String::from).into();
    by_rule(analysis, titles, |id| {
        vec![
            Question::Nullable(id),
            Question::First(id),
            Question::Follow(id),
        ]
    })
}

pub fn table(analysis: &Analysis) -> Page {
    let columns = || analysis.columns().iter().copied();
    let titles = columns()
        .map(|it| analysis.grammar.label(it).into())
        .collect();
    by_rule(analysis, titles, |id| {
        columns().map(|it| Question::Cell(id, it)).collect()
    })
}

fn sentence(document: &Document, input: &str, monitor: &Monitor) -> Vec<TermId> {
    let scanned = document.scanner().ok().map(|it| it.scan(input, 1));
    if let Some(scanned) = scanned.filter(|it| it.strays.is_empty() && it.tokens.len() > 1) {
        return scanned.tokens.iter().map(|it| it.terminal).collect();
    }
    let samples = document
        .original
        .shortest_sentences(SAMPLES, monitor)
        .sentences;
    let sample = samples
        .iter()
        .rfind(|it| it.len() <= SAMPLE_LENGTH)
        .or(samples.first());
    sample
        .into_iter()
        .flatten()
        .copied()
        .chain([TermId::END])
        .collect()
}

/// Up to the first error, and no further than a worksheet is long.
pub fn moves(document: &Document, input: &str, monitor: &Monitor) -> Result<Page, Unfit> {
    let (analysis, grammar) = (&*document.original, &document.original.grammar);
    if !analysis.is_predictive() {
        return Err(Unfit::NotPredictive);
    }
    let sentence = sentence(document, input, monitor);
    let (mut stack, mut rest) = (
        vec![TermId::END.into(), Symbol::from(grammar.start())],
        &sentence[..],
    );

    let mut rows = Vec::new();
    while let (Some(&top), Some(&lookahead), true) =
        (stack.last(), rest.first(), rows.len() < MOST_LINES)
    {
        let hidden = stack.len().saturating_sub(SHOWN);
        let symbols = stack[hidden..]
            .iter()
            .map(|&it| grammar.label(it))
            .join(" ");
        let tokens = rest
            .iter()
            .take(SHOWN)
            .map(|&it| grammar.label(it))
            .join(" ");
        rows.push(Row {
            given: vec![
                if hidden > 0 {
                    format!("… {symbols}")
                } else {
                    symbols
                },
                if rest.len() > SHOWN {
                    tokens + " …"
                } else {
                    tokens
                },
            ],
            blanks: vec![blank(
                analysis.quiz(),
                &format!("step {}: ", rows.len() + 1),
                Question::Move { top, lookahead },
            )],
        });

        stack.pop();
        match top {
            Symbol::Term(terminal) if terminal == lookahead => rest = &rest[1..],
            Symbol::Term(_) => break,
            Symbol::Nonterm(rule) => {
                // At a dangling else, the one that takes the token.
                let bodies = analysis
                    .cell(rule, lookahead)
                    .into_iter()
                    .map(|id| &grammar[id].body);
                let Some(body) = bodies.max_by_key(|it| analysis.sets.begins_with(it, lookahead))
                else {
                    break;
                };
                stack.extend(body.iter().rev());
            }
        }
    }
    Ok(Page {
        given_titles: vec!["stack".into(), "input".into()],
        titles: vec!["action".into()],
        rows,
    })
}
