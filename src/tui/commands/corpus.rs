//! Adding a folder of inputs, and making inputs for what they leave unused.

use std::sync::Arc;

use crate::engine::words::count;
use crate::report::searches;
use crate::store::corpus;
use crate::store::session::{Expectation, Folder, Input};
use crate::tui::component::Request;
use crate::tui::dialogs::{Prompt, typed_path};
use crate::tui::live::Change;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::workbench::Document;
use crate::workbench::coverage::Coverage;

/// The folders beside a grammar in which its inputs are usually found.
const USUAL_NAMES: [&str; 4] = ["examples", "tests", "test", "samples"];

pub fn add_folder(scene: &Scene) -> Request {
    let beside = scene.session.file.as_ref().and_then(|it| it.path.parent());
    let usual = beside
        .into_iter()
        .flat_map(|folder| USUAL_NAMES.map(|name| folder.join(name)));
    let suggestion = usual
        .filter(|it| it.is_dir())
        .find(|it| scene.session.folders.iter().all(|known| known.path != *it));
    let answer = |text: &str, scene: &Scene| {
        let path = std::path::absolute(typed_path(text))
            .ok()
            .filter(|it| corpus::root_and_ending(it).0.is_dir());
        let path = path.ok_or("Type the path of a folder.")?;
        corpus::files(&path).map_err(|it| format!("{it}."))?;
        let mut folders = scene.session.folders.clone();
        folders.retain(|it| it.path != path);
        folders.push(Folder {
            path,
            expect: Expectation::Accept,
        });
        Ok(Request::from(Change::Folders(folders)).then(Message::ShowInputs))
    };
    let message = "Every file below it is parsed, and again after each edit. For one kind only, add /*.txt or the like.";
    Prompt::new(
        "Add a folder of inputs",
        message,
        &suggestion.unwrap_or_default().to_string_lossy(),
        answer,
    )
    .into()
}

pub fn cover(document: Arc<Document>, scene: &Scene) -> Request {
    let corpus = scene.live.corpus_of(&document).cloned();
    let first_number = scene.session.inputs.len() + 1;
    Request::work("Making inputs", move |monitor| {
        let mut coverage = corpus.map_or_else(
            || Coverage::new(&document.original.grammar),
            |it| it.coverage.clone(),
        );
        let listing = document.covering_sentences(&mut coverage, monitor);
        let input = |(sentence, number): (&Vec<_>, usize)| Input {
            name: format!("cover {number}"),
            expect: Some(Expectation::Accept),
            text: document.spell(sentence),
            file: None,
        };
        let inputs = Vec::from_iter(listing.sentences.iter().zip(first_number..).map(input));
        let left =
            searches::uncovered(&document, &coverage).map_or(String::new(), |it| format!("; {it}"));
        let notice = Request::inform(format!("Added {}{left}.", count(inputs.len(), "input")));
        Request::from(Change::AddInputs(inputs))
            .then(Message::ShowInputs)
            .then(notice)
    })
}
