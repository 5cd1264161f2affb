//! Generate a parser: in which language, and how to run it.

use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use super::preview::{self, Preview};
use crate::engine::generate::Language;
use crate::report::diagnostics::Source;
use crate::report::prose::{Line, Prose, Tone};
use crate::report::verdict;
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker, Reader, ask_where};
use crate::tui::live::Rewriting;
use crate::tui::scene::Scene;
use crate::workbench::generating::{Generated, ParserRecovery};
use crate::workbench::{Method, Side};

/// A tree in the user's own rules is for building on, so it comes with the better recovery.
fn usual_recovery(tree: Side) -> ParserRecovery {
    match tree {
        Side::Original => ParserRecovery::Phrase,
        Side::Transformed => ParserRecovery::Panic,
    }
}

pub fn choose_language(rewriting: Arc<Rewriting>) -> Request {
    let other = |tree: Side| usual_recovery(tree.other());
    let (mut usual, others) = (items(&rewriting, usual_recovery), items(&rewriting, other));
    usual.push(
        Item::new("more", Request::later(move |_| picker(others)))
            .detail("each tree with the other recovery"),
    );
    picker(usual)
}

fn picker(items: Vec<Item>) -> Request {
    Picker::new("Generate a parser in", items)
        .introduced("One file with no dependencies: a module, and a program that checks a file.")
        .into()
}

fn items(rewriting: &Arc<Rewriting>, recovery_for: impl Fn(Side) -> ParserRecovery) -> Vec<Item> {
    let item = |(tree, language): (Side, Language)| {
        let (rewriting, recovery) = (rewriting.clone(), recovery_for(tree));
        let rules = match tree {
            Side::Original => "your own rules",
            Side::Transformed => "the rewritten rules",
        };
        Item::new(
            language.name(),
            Request::later(move |scene| make(rewriting, language, tree, recovery, scene)),
        )
        .detail(format!(
            "with a tree in {rules}, and {} recovery",
            recovery.name()
        ))
    };
    Side::ALL
        .into_iter()
        .cartesian_product(Language::ALL)
        .map(item)
        .collect()
}

fn make(
    rewriting: Arc<Rewriting>,
    language: Language,
    tree: Side,
    recovery: ParserRecovery,
    scene: &Scene,
) -> Request {
    let title = scene.session.grammar.title.clone();
    let name = format!(
        "{}_parser.{}",
        scene.stem().replace(|c: char| !c.is_alphanumeric(), "_"),
        language.extension()
    );

    Request::work("Generating", move |monitor| {
        let is_rewritten =
            rewriting.method == Method::Ll1 && rewriting.transformed.analysis.is_predictive();
        let is_finished = tree == Side::Original || is_rewritten;
        let transformed = if is_finished {
            rewriting.transformed.clone()
        } else {
            rewriting.document.solved(monitor)
        };

        match rewriting
            .document
            .generate_with(&transformed, language, &title, tree, recovery)
        {
            Ok(Generated {
                source,
                warning,
                notes,
            }) => Preview {
                name,
                text: source,
                mark: "",
                is_code: true,
            }
            .show(move |path, scene| {
                let warnings = warning.iter().map(|it| format!("Warning: {it}"));
                let remarks = warnings.chain(notes.iter().map(|it| format!("Note: {it}")));
                how_to_run(language, path, None, &Vec::from_iter(remarks), scene)
            }),
            Err(error) => Request::complain(format!("No parser was generated: {error}.")),
        }
    })
}

/// The reader's, for the parser accepts the grammar as it was read.
fn warnings(scene: &Scene) -> Prose {
    let document = scene.live.document.as_ref();
    let source = Source::new(&scene.session.grammar.title, &scene.session.grammar.text);
    let mut prose = document.map_or_else(Prose::default, |it| {
        verdict::doubts(&source, &it.diagnostics)
    });
    if let Some(first) = prose.lines.first_mut() {
        *first = Line {
            tone: Tone::Bad,
            text: "The parser is for the grammar as it was read, with these warnings:".into(),
        };
    }
    prose
}

fn how_to_run(
    language: Language,
    parser: &Path,
    input: Option<&Path>,
    notes: &[String],
    scene: &Scene,
) -> Request {
    let command = language.run_hint(
        &parser.to_string_lossy(),
        &input.map_or("INPUT".into(), Path::to_string_lossy),
    );
    let lead = if input.is_some() {
        "To run it:"
    } else {
        "To run it on a file, named in place of INPUT:"
    };

    let mut prose = warnings(scene);
    prose.gap();
    prose.plain(lead);
    prose.heading(format!("  {command}"));
    prose.gap();
    prose.plain("It prints the tree, and any error as line:column: message. Without --tree it prints only errors; it exits with 0 if there are none.");

    for note in notes {
        prose.push(Tone::Dim, note);
    }

    let reader = Reader::new(
        format!("Saved {}", input.unwrap_or(parser).display()),
        prose,
    )
    .copying(command);
    if input.is_some() || scene.session.input().text.is_empty() {
        return reader.into();
    }
    reader
        .on_enter("save a sample input", save_sample(language, parser, scene))
        .into()
}

fn save_sample(language: Language, parser: &Path, scene: &Scene) -> Request {
    let (suggestion, parser) = (
        parser.with_file_name(format!("{}-input.txt", scene.stem())),
        parser.to_owned(),
    );
    ask_where(
        "Save the input as",
        "",
        &suggestion.to_string_lossy(),
        move |path, scene| {
            preview::write(path, &scene.session.input().text, scene, || {
                how_to_run(language, &parser, Some(path), &[], scene)
            })
        },
    )
}
