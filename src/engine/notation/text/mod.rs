//! The reader of bnf, ebnf and compact text, in whatever dialect. It has four stages:
//!
//! 1. [`find`] finds the rules in the document, and sets the rest aside.
//! 2. [`settle`] tries the dialects that the text allows, and takes the most plausible.
//! 3. [`read`](mod@read) does to the rules what the dialect says.
//! 4. [`doubt`] warns of what is unlikely to be meant.
//!
//! To try a dialect is to read the whole text by it, in an [`Attempt`]. On the way, [`weigh`] says
//! how odd that reading is, and offers the settings that would read some mark otherwise.

pub mod directives;
mod doubt;
mod find;
mod read;
mod reader;
mod rule;
mod scan_rules;
mod settle;
mod weigh;

pub use find::lines;
pub use read::empty::is_word_for_empty;
use reader::Reader;
use rule::{Rule, Survey};

use super::dialect::{Setting, Value};
use super::document::Page;
use super::draft::Draft;
use super::lexer::{self, Lexed, Marks};
use super::{Notation, ReadOptions};

/// The text as one dialect has it.
pub struct Attempt<'t> {
    pub draft: Draft<'t>,
    pub reader: Reader<'t>,
}

/// `start` is the start symbol that was asked for, which can be no token.
pub fn read<'t>(page: &'t Page, options: &ReadOptions, start: Option<&str>) -> Attempt<'t> {
    let notation = options.notation.or(page.notation);
    let by_extension = options.by_extension().filter(|&it| it == Notation::Ebnf);
    let mut dialect = page.dialect.clone();
    match notation.or(by_extension) {
        Some(Notation::Ebnf) => dialect.assume(Setting::Operators, Value::Ebnf),
        Some(Notation::Compact) => dialect.assume(Setting::Symbols, Value::Letters),
        _ => dialect.assume(Setting::Operators, Value::Bnf),
    }
    if notation.is_none_or(|it| it == Notation::Ebnf) {
        dialect.assume(Setting::Regex, Value::Token);
    }
    settle::most_plausible(dialect, |dialect| {
        let mut reader = Reader::default();
        (reader.text, reader.dialect, reader.notation) = (&page.text, dialect, notation);
        (reader.is_exact, reader.is_named_ebnf) = (page.notation.is_some(), by_extension.is_some());
        read_by_dialect(reader, start)
    })
}

fn read_by_dialect<'t>(mut reader: Reader<'t>, start: Option<&str>) -> Attempt<'t> {
    let mut draft = Draft::default();
    let (mut rules, lexed) = find_rules(&mut draft, &mut reader);
    if !rules.is_empty() {
        let (rules, reader) = (&mut rules, &mut reader);
        read_symbols(rules, &lexed, &Survey::new(rules, &draft), reader);
        let survey = &Survey::new(rules, &draft);
        read_operators(rules, survey, reader);
        read::characters::make_tokens(rules, survey, start, &mut draft, reader);
        doubt::question(rules, survey, reader);
    }
    let draft = read::body::parse(rules, draft, &mut reader);
    let excused = [&reader.set_aside[..], &reader.verbatim].concat();
    reader.report.extend_outside(lexed.faults, excused);
    Attempt { draft, reader }
}

fn find_rules<'t>(draft: &mut Draft<'t>, reader: &mut Reader<'t>) -> (Vec<Rule<'t>>, Lexed<'t>) {
    let counted = find::counted::recognise(draft, reader);
    let (part, mut rules) = counted.unwrap_or((0..reader.text.len(), Vec::new()));
    let marks = Marks::of(&reader.dialect, reader.is_exact);
    let mut lexed = lexer::lex_as(reader.text, part, marks);
    weigh::comments::other_marks(&lexed, reader);
    read::marks::strip_comments(&mut lexed, reader);
    find::take_directives(&mut lexed, draft, reader);
    weigh::names::square(&lexed, reader);
    read::names::join_square(&mut lexed, reader);

    let mut lines = find::lines::lines(&lexed, reader);
    find::arrow::apply(&mut lines, reader);
    find::captions::mark(&mut lines, draft, reader);
    let blocks = find::layout::blocks(&lines, draft, reader);
    weigh::layout::lines(&blocks, reader);
    rules.extend(read::marks::join_lines(&blocks, reader));
    (rules, lexed)
}

/// What is part of the rules at all, and where one symbol ends and the next begins.
fn read_symbols<'t>(
    rules: &mut Vec<Rule<'t>>,
    lexed: &Lexed,
    survey: &Survey,
    reader: &mut Reader<'t>,
) {
    weigh::comments::usual_marks(rules, survey, &lexed.comments, reader);
    weigh::names::apostrophe(rules, reader);
    read::actions::drop(rules, survey, reader);
    weigh::marks::end(rules, survey, reader);
    read::marks::strip_ends(rules, survey, reader);
    weigh::layout::repeats(rules, survey, reader);
    read::marks::drop_repeats(rules, reader);
    read::described::mark(rules, survey, &lexed.comments, reader);
    read::characters::mark_counts(rules, survey, reader);

    weigh::names::angle(rules, survey, reader);
    read::names::apply(rules, survey, reader);
    weigh::marks::bar(rules, survey, reader);
    weigh::layout::leading_bar(rules, reader);
    read::marks::apply_bars(rules, reader);
    read::words::join(rules, survey, reader);
    read::shorthand::one_of(rules, survey, reader);
    read::shorthand::options(rules, survey, reader);
    read::shorthand::apply_dots(rules, survey, reader);
    read::ranges::respell_hyphened(rules, survey, &mut reader.report);
}

/// Which marks are operators, and which symbols stand for nothing.
fn read_operators(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    weigh::marks::join(rules, survey, reader);
    read::operators::apply_joints(rules, survey, reader);
    weigh::letters::symbols(rules, survey, reader);
    read::words::split(rules, survey, reader);
    read::empty::mark_usual(rules, survey, reader);
    weigh::empty::empty(rules, survey, reader);
    read::empty::mark_own(rules, survey, reader);
    weigh::operators::all(rules, survey, reader);
    read::operators::quote_terminals(rules, survey, reader);
    read::ranges::expand(rules, survey, reader);
}
