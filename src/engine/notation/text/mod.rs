//! The reader of bnf, ebnf and compact text: a row of small passes over tokens.
//!
//! [`layout`] finds the rules. The passes after it settle what each mark in their bodies is, using
//! the whole grammar as evidence, until [`body`] can parse them without guessing.

mod actions;
mod alternatives;
mod angles;
mod annotations;
mod appendix;
mod arrows;
mod body;
mod bracketed;
mod captions;
mod compact;
mod counted;
mod described;
mod detect;
pub mod directives;
mod ellipses;
mod empties;
mod evidence;
mod heads;
mod iso;
mod layout;
mod operators;
mod page;
mod quotes;
mod ranges;
mod remarks;
mod rows;
mod rule;
mod scan_rules;
mod stand_ins;
mod standards;
mod strays;
mod terminators;
mod words;

use body::Brackets;
use page::Page;
use rule::{Names, Rule, tokens};
pub use stand_ins::is_word_for_empty;

use super::Notation;
use super::draft::Draft;
use super::report::Report;

pub fn read<'t>(
    text: &'t str,
    forced: Option<Notation>,
    by_extension: Option<Notation>,
    report: &mut Report,
) -> (Draft<'t>, Notation) {
    let Page {
        mut rules,
        mut draft,
        notation: declared,
        comments,
        report: found,
    } = page::read(text);
    report.absorb(found);
    let declared = forced.or(declared);
    let asked = declared.or(by_extension);

    // What is part of the rules at all.
    let names = Names::new(&rules, &draft);
    if declared.is_none() {
        quotes::open_up(text, &mut rules, &names, report);
    }
    angles::settle(text, &mut rules, &names, report);
    actions::drop(text, &mut rules, &names, report);
    if declared.is_none() {
        annotations::drop(&mut rules, &names, report);
        ellipses::close_up(&mut rules);
    }
    terminators::strip(&mut rules, asked, report);
    words::question_comments(&comments, text, &rules, &names, report);
    described::make_terminals(text, &comments, declared, &mut rules, &mut draft, report);

    // Where one symbol ends and the next begins.
    let names = Names::new(&rules, &draft);
    if declared.is_none() {
        words::join_qualified(&mut rules, &names);
    }
    alternatives::settle_separators(text, &mut rules, asked, report);
    for rule in &mut rules {
        operators::join(&mut rule.body);
    }
    standards::one_of(&mut rules, &names);
    ranges::respell_hyphened(&mut rules, &names, report);
    if declared.is_none_or(|it| it == Notation::Ebnf) {
        ellipses::lists(&mut rules, &names, report);
        ellipses::repetitions(&mut rules, &names, report);
    }

    // Which marks are operators.
    let is_iso = asked.is_none_or(|it| it == Notation::Ebnf)
        && iso::translate(text, &mut rules, &names, report);
    let notation = asked
        .or(is_iso.then_some(Notation::Ebnf))
        .unwrap_or_else(|| detect::detect(&mut rules, &names, report));
    let brackets = if notation == Notation::Ebnf {
        operators::settle_in_ebnf(&mut rules, report);
        Brackets::Operators
    } else {
        Brackets::Terminals
    };
    if notation == Notation::Compact {
        compact::split(text, &mut rules, &names, asked, report);
    } else {
        words::split_subtractions(&mut rules, &names, report);
    }

    // What the symbols stand for.
    ranges::expand(&mut rules, brackets, report);
    empties::mark(&mut rules, &names, report);
    stand_ins::settle(&mut rules, &names, declared, report);
    if declared.is_none() {
        standards::options(&mut rules, &names, report);
    }

    for rule in rules {
        body::parse(rule, brackets, &mut draft, report);
    }
    (draft, notation)
}
