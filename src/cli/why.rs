//! `foresee why`

use std::io::Write;

use clap::Args;

use super::source::GrammarArgs;
use super::{Answer, Failure, Outcome};
use crate::engine::budget::Monitor;
use crate::engine::grammar::{Grammar, NontermId, Rules, TermId};
use crate::engine::lr::StateId;
use crate::report::prose::{Prose, Tone};
use crate::report::{diagram, explain, lr, tables};
use crate::workbench::bottom_up::BottomUp;
use crate::workbench::{Analysis, Method};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    question: Question,
    /// Ask about the grammar after rewriting to LL(1)
    #[arg(long)]
    transformed: bool,
    /// Ask about a cell of this LR table: --cell STATE SYMBOL
    #[arg(
        long,
        value_enum,
        ignore_case = true,
        requires = "cell",
        conflicts_with = "transformed"
    )]
    method: Option<Method>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct Question {
    /// The shortest chain of rules that puts a terminal in FIRST
    #[arg(long, num_args = 2, value_names = ["RULE", "TERMINAL"], allow_hyphen_values = true)]
    first: Vec<String>,
    /// The same for FOLLOW
    #[arg(long, num_args = 2, value_names = ["RULE", "TERMINAL"], allow_hyphen_values = true)]
    follow: Vec<String>,
    /// The same for each production in a table cell
    #[arg(long, num_args = 2, value_names = ["RULE", "TERMINAL"], allow_hyphen_values = true)]
    cell: Vec<String>,
    /// How a rule derives ε
    #[arg(long, value_name = "RULE")]
    nullable: Option<String>,
    /// FIRST and FOLLOW round by round, as a textbook computes them
    #[arg(long)]
    rounds: bool,
    /// FIRST as the begins-with matrix and its closure
    #[arg(long)]
    matrix: bool,
    /// The transition diagram of each nonterminal
    #[arg(long)]
    diagrams: bool,
}

pub fn run(options: &Options, out: &mut dyn Write) -> Outcome {
    let document = options.grammar.load()?.document;
    if let Some(method) = options.method.filter(|&it| it != Method::Ll1) {
        let method = method.lr().ok_or(Failure::Message(
            "the cells of CYK are explained by parse --trace".into(),
        ))?;
        let (prose, answer) = lr_cell(
            &*document.original.bottom_up(method, &Monitor::default())?,
            &options.question.cell,
        )?;
        prose.write(out)?;
        return Ok(answer);
    }

    let analysis = if options.transformed {
        document.solved(&Monitor::default()).analysis.clone()
    } else {
        document.original
    };
    let (prose, answer) = answer(&analysis, &options.question)?;
    prose.write(out)?;
    Ok(answer)
}

fn answer(analysis: &Analysis, question: &Question) -> Result<(Prose, Answer), Failure> {
    let Analysis { grammar, sets, .. } = analysis;
    if let Some((id, terminal)) = pair(grammar, &question.first)? {
        return Ok((
            explain::first(analysis, id, terminal),
            sets.first(id).contains(terminal).into(),
        ));
    }
    if let Some((id, terminal)) = pair(grammar, &question.follow)? {
        return Ok((
            explain::follow(analysis, id, terminal),
            sets.follow(id).contains(terminal).into(),
        ));
    }
    if let Some((id, terminal)) = pair(grammar, &question.cell)? {
        return Ok((
            explain::cell(analysis, id, terminal),
            (!analysis.cell(id, terminal).is_empty()).into(),
        ));
    }
    if let Some(id) = question
        .nullable
        .as_deref()
        .map(|name| rule(grammar, name))
        .transpose()?
    {
        return Ok((
            explain::nullable(analysis, id),
            sets.nullable.contains(id).into(),
        ));
    }
    let mut prose = Prose::default();
    if question.rounds {
        let Ok(rounds) = analysis.rounds(&Monitor::default()) else {
            return Ok((
                Prose::line(Tone::Plain, explain::TOO_MANY_ROUNDS),
                Answer::Undecided,
            ));
        };
        for round in &rounds {
            prose.append(explain::round(grammar, round));
        }
    } else if question.matrix {
        tables::check_size(
            grammar.nonterminal_count(),
            tables::matrix_columns(analysis).len(),
        )?;
        prose.figure(tables::matrix(analysis).lines());
        prose.heading(tables::MATRIX_LEGEND);
    } else {
        for id in grammar.nonterminal_ids() {
            prose.gap();
            prose.figure(diagram::lines(grammar, id, None));
        }
    }
    Ok((prose, Answer::Yes))
}

fn lr_cell(lr: &BottomUp, names: &[String]) -> Result<(Prose, Answer), Failure> {
    let [state, name] = names else {
        return Err(Failure::Message(
            "with --method, ask --cell STATE SYMBOL".into(),
        ));
    };
    let last = lr.table.automaton.state_count() - 1;
    let number = state.parse().ok().filter(|&it| it <= last);
    let state = number.map(StateId::new).ok_or_else(|| {
        Failure::Message(format!(
            "the states are numbered 0 to {last}, and {state} is none"
        ))
    })?;
    let column = lr::tables::columns(&lr.table)
        .into_iter()
        .find(|&it| lr.grammar().name(it) == name);
    let column =
        column.ok_or_else(|| Failure::Message(format!("the table has no column {name}")))?;

    let is_filled = !lr::tables::entry(&lr.table, state, column).is_empty();
    Ok((
        lr::why::cell(lr, state, column, &Monitor::default()),
        is_filled.into(),
    ))
}

fn rule(grammar: &Grammar, name: &str) -> Result<NontermId, Failure> {
    grammar.find_nonterminal(name).ok_or_else(|| {
        Failure::Message(format!(
            "there is no rule named {name}; --transformed asks about the rules after rewriting"
        ))
    })
}

fn pair(grammar: &Grammar, names: &[String]) -> Result<Option<(NontermId, TermId)>, Failure> {
    let [head, terminal] = names else {
        return Ok(None);
    };
    let terminal = grammar
        .lexicon()
        .find(terminal)
        .ok_or_else(|| Failure::Message(format!("there is no terminal named {terminal}")))?;
    Ok(Some((rule(grammar, head)?, terminal)))
}
