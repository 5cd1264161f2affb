//! Choosing the Lex file that is the grammar's scanner.

use std::path::{Path, PathBuf};

use crate::report::prose::{Prose, Tone};
use crate::store::companions::{self, ScannerFile};
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker, Prompt, typed_path};
use crate::tui::live::Change;
use crate::tui::scene::Scene;

const EXPLANATION: &str = "An input is then real text, cut into tokens by that file's rules. When another program changes the file, it is read again.";

fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn take(path: &Path) -> Result<Request, String> {
    let file = ScannerFile::read(path).map_err(|error| error.to_string())?;
    let news = format!("The scanner is now {}.", name_of(path));
    Ok(Request::from(Change::Scanner(Some(file))).then(Request::inform(news)))
}

fn beside(scene: &Scene) -> Vec<Item> {
    let item = |path: PathBuf| {
        let label = format!("Take the scanner from {}", name_of(&path));
        let request = Request::later(move |_| take(&path).unwrap_or_else(Request::complain));
        Item::new(label, request).preview(Prose::line(Tone::Plain, EXPLANATION))
    };
    let paths = scene
        .session
        .file
        .iter()
        .flat_map(|it| companions::scanners_beside(&it.path));
    paths.map(item).collect()
}

/// For the review of the reading.
pub fn offers(scene: &Scene) -> Vec<Item> {
    if scene.live.reading.has_scanner_beside() {
        beside(scene)
    } else {
        Vec::new()
    }
}

fn dropping(scene: &Scene) -> Option<Item> {
    let name = name_of(scene.session.grammar.scanner.as_ref()?.as_ref());
    let news = format!("{name} is no longer the scanner.");
    let request = Request::from(Change::Scanner(None)).then(Request::inform(news));
    Some(Item::new(format!("Do without the scanner {name}"), request))
}

pub fn choose(scene: &Scene) -> Request {
    let prompt = Prompt::new("The Lex file", EXPLANATION, "", |path, _| {
        take(&typed_path(path))
    });
    let mut items = beside(scene);
    items.push(Item::new("Name another file", prompt));
    items.extend(dropping(scene));
    Picker::new("The scanner", items).into()
}
