//! The reader of bnf, ebnf and compact text, in whatever dialect. It has four stages:
//!
//! 1. [`find`] finds the rules in the document, and sets the rest aside.
//! 2. [`settle`] weighs the whole grammar for each setting of the [`Dialect`]. It changes no rule.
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

pub use find::lines;
pub use read::empty::is_word_for_empty;
use reader::Reader;
use rule::{Rule, Survey};

use super::Notation;
use super::dialect::{Dialect, Setting, Value};
use super::document::Page;
use super::draft::Draft;
use super::lexer::{self, Apostrophe, Hash, Marks};
use super::report::Report;
use super::token::Token;
use crate::engine::grammar::Span;

pub struct Read<'t> {
    pub draft: Draft<'t>,
    pub notation: Notation,
    pub dialect: Dialect,
    pub set_aside: Vec<Span>,
}

/// `asked` overrides `%notation`. A file's extension only tips the scales to ebnf.
pub fn read<'t>(
    page: &'t Page,
    asked: Option<Notation>,
    is_named_ebnf: bool,
    start: Option<&str>,
    report: &mut Report,
) -> Read<'t> {
    let has_comment = |mark| (page.dialect.marks(Setting::Comment).iter()).any(|it| it == mark);
    let mut marks = Marks {
        hash: if has_comment("#") {
            Hash::Comment
        } else {
            Hash::Terminal
        },
        slashes_are_terminals: !has_comment("//"),
        ..Marks::default()
    };
    let mut found = find_rules(page, asked, marks);
    // Only the rules can show that the lexer misjudged one of these two marks.
    if marks.hash == Hash::Comment && settle::marks::hashes_are_symbols(&found) {
        marks.hash = Hash::Prefix;
        found = find_rules(page, asked, marks);
    }
    if settle::marks::primes_are_quotes(&found) {
        marks.apostrophe = Apostrophe::Quote;
        let other = find_rules(page, asked, marks);
        if other.lexed.faults.is_empty() && !other.reader.report.has_errors() {
            found = other;
        }
    }

    let (reader, rules, draft) = (&mut found.reader, &mut found.rules, &mut found.draft);
    if !rules.is_empty() {
        let survey = read_symbols(rules, draft, &found.lexed.comments, is_named_ebnf, reader);
        read_operators(rules, &survey, is_named_ebnf, reader);
        read::characters::make_tokens(rules, &survey, start, draft, reader);
        doubt::question(rules, &survey, &found.lexed.comments, reader);
    }
    read::body::parse(found.rules, draft, &reader.dialect, &mut reader.report);

    let excused = [&reader.set_aside[..], &reader.verbatim].concat();
    report.extend_outside(found.lexed.faults, excused);
    report.absorb(found.reader.report);
    let dialect = found.reader.dialect;
    let notation = match dialect[Setting::Symbols] {
        Value::Letters => Notation::Compact,
        _ if dialect.has_operators() => Notation::Ebnf,
        _ => Notation::Bnf,
    };
    Read {
        draft: found.draft,
        notation,
        dialect,
        set_aside: found.reader.set_aside,
    }
}

fn find_rules<'t>(page: &'t Page, asked: Option<Notation>, mut marks: Marks) -> find::Found<'t> {
    let (text, mut draft) = (&*page.text, Draft::default());
    let mut owned = Reader {
        text,
        dialect: page.dialect.clone(),
        notation: asked.or(page.notation),
        is_exact: page.notation.is_some(),
        report: Report::default(),
        set_aside: Vec::new(),
        verbatim: Vec::new(),
    };
    let reader = &mut owned;
    if reader.notation.is_none_or(|it| it == Notation::Ebnf) {
        reader.dialect.assume(Setting::Regex, Value::Token);
    }
    marks.has_patterns = reader.is(Setting::Regex, Value::Token);

    let (part, mut rules) = find::counted::recognise(&mut draft, reader);
    let mut lexed = lexer::lex_as(text, part, marks);
    reader.settle(Setting::Comment, settle::marks::comments(&lexed, reader));
    read::marks::strip_comments(&mut lexed, reader);
    find::take_directives(&mut lexed, &mut draft, &mut reader.report);
    reader.settle(Setting::Square, settle::names::square(&lexed));
    read::names::join_square(&mut lexed, reader);

    let mut lines = find::lines::lines(&lexed, reader);
    reader.settle(Setting::Arrow, settle::arrow::arrow(&lines));
    find::lines::apply_arrow(&mut lines, reader);
    find::captions::set_aside(&mut lines, &mut draft, reader);
    let blocks = find::layout::blocks(&lines, &mut draft, reader);
    reader.settle(Setting::Lines, settle::marks::lines(&blocks));
    rules.extend(read::marks::join_lines(&blocks, reader));
    find::Found {
        rules,
        draft,
        lexed,
        reader: owned,
    }
}

/// What is part of the rules at all, and where one symbol ends and the next begins.
fn read_symbols<'t>(
    rules: &mut Vec<Rule<'t>>,
    draft: &Draft,
    comments: &[Token],
    is_named_ebnf: bool,
    reader: &mut Reader<'t>,
) -> Survey {
    let survey = Survey::new(rules, draft);
    reader.settle(
        Setting::Actions,
        settle::marks::actions(rules, &survey, reader),
    );
    read::actions::drop(rules, &survey, reader);
    if reader.notation == Some(Notation::Ebnf) {
        reader
            .dialect
            .assume(Setting::End, settle::marks::first_ending(rules));
    } else {
        reader.settle(
            Setting::End,
            settle::marks::end(rules, &survey, is_named_ebnf),
        );
    }
    read::marks::strip_ends(rules, &survey, reader);
    if !reader.is_exact {
        reader.settle(Setting::Repeats, settle::marks::repeats(rules, &survey));
    }
    read::marks::drop_repeats(rules, reader);
    read::described::mark(rules, &survey, comments, reader);
    read::characters::mark_counts(rules, &survey, reader);

    reader.settle(Setting::Angle, settle::names::angle(rules, &survey, reader));
    reader.settle(Setting::BareNames, settle::names::bare(rules, &survey));
    read::names::apply(rules, &survey, reader);
    reader.settle(Setting::Bar, settle::marks::bar(rules, &survey));
    reader.settle(
        Setting::LeadingBar,
        settle::marks::leading_bar(rules, reader),
    );
    read::marks::apply_bars(rules, reader);
    read::words::join(rules, &survey, reader);
    read::shorthand::one_of(rules, &survey, reader);
    read::shorthand::options(rules, &survey, reader);
    reader.settle(Setting::Dots, settle::marks::dots(rules, &survey));
    read::shorthand::apply_dots(rules, &survey, reader);
    read::ranges::respell_hyphened(rules, &survey, &mut reader.report);
    Survey::new(rules, draft)
}

/// Which marks are operators, and which symbols stand for nothing.
fn read_operators(rules: &mut [Rule], survey: &Survey, is_named_ebnf: bool, reader: &mut Reader) {
    settle::operators::comma(rules, survey, reader);
    read::operators::apply_commas(rules, survey, reader);
    let may_be_compact = !is_named_ebnf && reader.is(Setting::Comma, Value::Terminal);
    match reader.notation {
        Some(Notation::Compact) => reader.dialect.assume(Setting::Symbols, Value::Letters),
        None if may_be_compact && !reader.dialect.is_chosen(Setting::Symbols) => {
            let guess = settle::letters::symbols(rules, survey, &mut reader.report);
            reader.settle(Setting::Symbols, guess);
        }
        _ => {}
    }
    read::words::split(rules, survey, reader);
    read::empty::mark_usual(rules, survey, reader);
    settle::empty::empty(rules, survey, reader);
    read::empty::mark_own(rules, survey, reader);
    settle::operators::brackets(rules, survey, is_named_ebnf, reader);
    read::operators::quote_terminals(rules, survey, reader);
    read::ranges::expand(rules, survey, &mut reader.report);
    settle::operators::minus(rules, survey, reader);
}
