//! How the text was read: each doubt with what settles it, and the choice of the start rule.

use std::sync::Arc;

use super::{antlr_code, dialect, lex_file, restating};
use crate::engine::grammar::{Origin, Rules, Severity};
use crate::engine::sort::StableSort;
use crate::report::prose::{Prose, Tone};
use crate::report::verdict;
use crate::tui::action::Action;
use crate::tui::component::{Offer, Request};
use crate::tui::dialogs::{Item, Picker};
use crate::tui::live::{Change, Problem};
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::view::PaneId;
use crate::workbench::Document;

const PREVIEWED_LINES: usize = 12;

fn explained(problem: &Problem) -> Prose {
    let mut prose = Prose::line(Tone::Heading, &problem.diagnostic.message);
    if let Some(hint) = &problem.diagnostic.hint {
        prose.plain(hint);
    }
    prose
}

/// The edit that settles it, if that is one line to add; then the way to its place.
fn problem_items(problem: &Problem) -> Vec<Item> {
    let (diagnostic, place) = (&problem.diagnostic, problem.start);
    let settling = diagnostic.line_to_add().map(|line| {
        let line = line.to_owned();
        Item::new(
            format!("Add the line {line}"),
            Request::later(move |scene| restating::with_line(&line, scene)),
        )
    });
    let starting = diagnostic
        .start_to_give()
        .map(|rule| Item::new(format!("Start at {rule}"), Change::Start(Some(rule))));
    let line = diagnostic.span.map(|_| format!("Line {}, ", place.0 + 1));
    let label = format!(
        "{}{}: {}",
        line.unwrap_or_default(),
        diagnostic.severity.name(),
        diagnostic.message
    );
    let going = Item::new(
        label,
        Request::Focus(PaneId::Grammar).then(Message::GoTo(place)),
    );
    settling
        .into_iter()
        .chain(starting)
        .chain([going])
        .map(|it| it.preview(explained(problem)))
        .collect()
}

pub fn review(scene: &Scene) -> Request {
    let reading = &scene.live.reading;
    let is_of_reading =
        |it: &&Problem| it.diagnostic.severity != Severity::Note || it.diagnostic.hint.is_some();
    let mut problems = Vec::from_iter(reading.problems.iter().filter(is_of_reading));
    // A wrong start rule matters most, and then Enter takes the other.
    problems.stable_sort_by_key(|it| it.diagnostic.start_to_give().is_none());
    let mut items = lex_file::offers(scene);
    let mut problems = problems.into_iter().map(problem_items);
    items.extend(problems.next().into_iter().flatten());
    // Under many problems the dialect would be out of sight, and it may be the cause of them all.
    let early = (problems.len() > 1).then_some(items.len());
    items.extend(problems.flatten());
    let read_in = reading.dialect.clone();
    let document = scene.live.document.clone().filter(|_| !reading.has_errors);
    let others: Vec<_> = scene.session.grammar.files.keys().cloned().collect();

    let grammar = scene.session.grammar.clone();
    let scanner = grammar.scanner.as_ref().map(|_| Action::Scanner);
    Request::work("Writing the grammar", move |_| {
        items.extend(antlr_code::items(&grammar));
        let mut introduction = "The text cannot be read.".to_owned();
        if let Some(document) = document {
            introduction = summary(&document, &others);
            let mut preview = Prose::default();
            preview.figure(
                document
                    .text_as_read()
                    .lines()
                    .take(PREVIEWED_LINES)
                    .map(Into::into),
            );
            items.push(Item::new(Action::Restate.entry().title, Action::Restate).preview(preview));
        }
        if let Some(it) = read_in {
            introduction += &format!(" Dialect: {}", crate::report::dialect::summary(&it));
            let item = Item::new(Action::Dialect.entry().title, Action::Dialect);
            items.insert(
                early.unwrap_or(items.len()),
                item.preview(dialect::table(&it)),
            );
        }
        items.extend(
            scanner
                .into_iter()
                .chain([Action::StartRule, Action::Notation])
                .map(|it| Item::new(it.entry().title, it)),
        );
        Picker::question("How the text was read", introduction, items).into()
    })
}

fn summary(document: &Document, other_files: &[String]) -> String {
    let grammar = &document.original.grammar;
    let with = if other_files.is_empty() {
        String::new()
    } else {
        format!(", with {}", other_files.join(", "))
    };
    let (notation, size) = (document.notation.title(), verdict::size(&document.original));
    format!(
        "As {notation}{with}: {size}. It starts at {}.",
        grammar.label(grammar.start())
    )
}

pub fn declare_tokens(document: &Document, scene: &Scene) -> Option<Request> {
    Some(restating::with_line(&document.lexical_line()?, scene))
}

/// With no document, a start rule that the text lacks can still be taken back.
pub fn choose_start(document: Option<Arc<Document>>) -> Request {
    let mut items = vec![
        Item::new("The grammar's own", Change::Start(None))
            .detail("the first rule, or what %start names"),
    ];
    if let Some(document) = document {
        let grammar = &document.original.grammar;
        let rules = grammar
            .nonterminal_ids()
            .filter(|&id| grammar[id].origin != Origin::Inline);
        items.extend(rules.map(|id| {
            let detail = if id == grammar.start() {
                "the start now"
            } else {
                ""
            };
            Item::new(
                grammar.label(id),
                Change::Start(Some(grammar.name(id).into())),
            )
            .detail(detail)
        }));
    }
    Picker::new("Start at the rule", items).into()
}

pub fn offer(scene: &Scene) -> Option<Offer> {
    let reading = &scene.live.reading;
    if reading.spells_out_words() {
        return Some(Offer::Action(Action::Review, "make tokens"));
    }
    if reading.has_scanner_beside() {
        return Some(Offer::Action(Action::Review, "use the Lex file"));
    }
    reading
        .warnings()
        .next()
        .and(Some(Offer::Action(Action::Review, "review")))
}
