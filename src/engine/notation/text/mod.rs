//! The reader of bnf, ebnf and compact text, in whatever dialect. It has four stages:
//!
//! 1. [`find`] finds the rules in the document, and sets the rest aside.
//! 2. [`settle`] weighs the whole grammar for each setting of the dialect. It changes no rule.
//! 3. [`read`](mod@read) does to the rules what the dialect says.
//! 4. [`doubt`] warns of what is unlikely to be meant.
//!
//! The text is cut into tokens once, not once for each dialect. So stages 2 and 3 take turns: a
//! setting is settled on the rules as the settings before it have left them.

pub mod directives;
mod doubt;
mod find;
mod read;
mod reader;
mod rule;
mod scan_rules;
mod settle;

use find::Found;
pub use find::lines;
pub use read::empty::is_word_for_empty;
use reader::Reader;
use rule::{Rule, Survey};
use settle::{layout, marks, names};

use super::dialect::{Setting::*, Value};
use super::document::Page;
use super::draft::Draft;
use super::lexer::{self, Apostrophe, Hash, Marks};
use super::{Notation, ReadOptions};

/// `start` is the start symbol that was asked for, which can be no token.
pub fn read<'t>(
    page: &'t Page,
    options: &ReadOptions,
    start: Option<&str>,
) -> (Draft<'t>, Reader<'t>) {
    let mut marks = Marks::of(&page.dialect);
    let mut found = find_rules(page, options, marks);
    // Only the rules can show that the lexer misjudged one of these two marks.
    if marks.hash == Hash::Comment && marks::hashes_are_symbols(&found) {
        marks.hash = Hash::Prefix;
        found = find_rules(page, options, marks);
    }
    if marks::primes_are_quotes(&found) {
        marks.apostrophe = Apostrophe::Quote;
        let other = find_rules(page, options, marks);
        if other.lexed.faults.is_empty() && !other.reader.report.has_errors() {
            found = other;
        }
    }

    if !found.rules.is_empty() {
        let survey = &read_symbols(&mut found);
        let (rules, reader) = (&mut found.rules, &mut found.reader);
        read_operators(rules, survey, reader);
        read::characters::make_tokens(rules, survey, start, &mut found.draft, reader);
        doubt::question(rules, survey, &found.lexed.comments, reader);
    }
    let mut reader = found.reader;
    let draft = read::body::parse(found.rules, found.draft, &mut reader);
    let excused = [&reader.set_aside[..], &reader.verbatim].concat();
    reader.report.extend_outside(found.lexed.faults, excused);
    (draft, reader)
}

fn find_rules<'t>(page: &'t Page, options: &ReadOptions, mut marks: Marks) -> Found<'t> {
    let mut found = Found::default();
    let (reader, draft) = (&mut found.reader, &mut found.draft);
    (reader.text, reader.dialect) = (&page.text, page.dialect.clone());
    reader.notation = options.notation.or(page.notation);
    reader.is_exact = page.notation.is_some();
    reader.is_named_ebnf = options.by_extension() == Some(Notation::Ebnf);
    if reader.may_be_ebnf() {
        reader.dialect.assume(Regex, Value::Token);
    }
    marks.has_patterns = reader.is(Regex, Value::Token);
    marks.has_bare_characters =
        marks.has_patterns && (!reader.is_exact || reader.dialect.is_chosen(Regex));

    let counted = find::counted::recognise(draft, reader);
    let (part, rules) = counted.unwrap_or((0..page.text.len(), Vec::new()));
    (found.lexed, found.rules) = (lexer::lex_as(&page.text, part, marks), rules);
    let lexed = &mut found.lexed;
    reader.settle(Comment, |_| marks::comments(lexed));
    read::marks::strip_comments(lexed, reader);
    find::take_directives(lexed, draft, reader);
    reader.settle(Square, |_| names::square(lexed));
    read::names::join_square(lexed, reader);

    let mut lines = find::lines::lines(lexed, reader);
    reader.settle(Arrow, |_| settle::arrow::arrow(&lines));
    find::lines::apply_arrow(&mut lines, reader);
    find::captions::mark(&mut lines, draft, reader);
    let blocks = find::layout::blocks(&lines, draft, reader);
    reader.settle(Lines, |_| layout::lines(&blocks));
    found.rules.extend(read::marks::join_lines(&blocks, reader));
    find::drop_unlinked(&mut found.rules, reader);
    found
}

/// What is part of the rules at all, and where one symbol ends and the next begins.
fn read_symbols(found: &mut Found) -> Survey {
    let (rules, reader) = (&mut found.rules, &mut found.reader);
    let survey = &Survey::new(rules, &found.draft);
    doubt::bare_characters(rules, reader);
    reader.settle(Actions, |it| marks::actions(rules, survey, it));
    read::actions::drop(rules, survey, reader);
    reader.settle(End, |it| marks::end(rules, survey, it));
    read::marks::strip_ends(rules, survey, reader);
    reader.settle(Repeats, |it| layout::repeats(rules, survey, it));
    read::marks::drop_repeats(rules, reader);
    read::described::mark(rules, survey, &found.lexed.comments, reader);
    read::characters::mark_counts(rules, survey, reader);

    reader.settle(Angle, |it| names::angle(rules, survey, it));
    reader.settle(BareNames, |_| names::bare(rules, survey));
    read::names::apply(rules, survey, reader);
    reader.settle(Bar, |_| marks::bar(rules, survey));
    reader.settle(LeadingBar, |it| layout::leading_bar(rules, it));
    read::marks::apply_bars(rules, reader);
    read::words::join(rules, survey, reader);
    read::shorthand::one_of(rules, survey, reader);
    read::shorthand::options(rules, survey, reader);
    reader.settle(Dots, |_| marks::dots(rules, survey));
    read::shorthand::apply_dots(rules, survey, reader);
    read::ranges::respell_hyphened(rules, survey, &mut reader.report);
    Survey::new(rules, &found.draft)
}

/// Which marks are operators, and which symbols stand for nothing.
fn read_operators(rules: &mut [Rule], survey: &Survey, reader: &mut Reader) {
    reader.settle(Comma, |it| settle::operators::comma(rules, survey, it));
    read::operators::apply_commas(rules, survey, reader);
    reader.settle(Symbols, |it| settle::letters::symbols(rules, survey, it));
    read::words::split(rules, survey, reader);
    read::empty::mark_usual(rules, survey, reader);
    reader.settle(Empty, |it| settle::empty::empty(rules, survey, it));
    read::empty::mark_own(rules, survey, reader);
    settle::operators::brackets(rules, survey, reader);
    read::operators::quote_terminals(rules, survey, reader);
    read::ranges::expand(rules, survey, reader);
    settle::operators::minus(rules, survey, reader);
}
