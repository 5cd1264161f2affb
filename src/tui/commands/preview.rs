//! Shows what is about to be handed on, and sends it to a file or the clipboard.

use std::path::Path;

use crate::engine::words::clipped;
use crate::report::prose::{Prose, Tone};
use crate::store::file;
use crate::tui::component::Request;
use crate::tui::dialogs::{Reader, ask_where};
use crate::tui::scene::Scene;

const MOST_LINES: usize = 20_000;
const WIDEST_LINE: usize = 400;

pub struct Preview {
    /// For the file.
    pub name: String,
    pub text: String,
    /// What goes before the text in a file.
    pub mark: &'static str,
    pub is_code: bool,
}

impl Preview {
    pub fn show(
        self,
        after_saving: impl Fn(&Path, &Scene) -> Request + Send + Sync + 'static,
    ) -> Request {
        let mut prose = Prose::default();
        for line in self.text.lines().take(MOST_LINES) {
            let is_laid_out = self.is_code || line.contains("  ") || line.starts_with('|');
            prose.push(
                if is_laid_out {
                    Tone::Figure
                } else {
                    Tone::Plain
                },
                clipped(line, WIDEST_LINE).replace('\t', "    "),
            );
        }

        let content = format!("{}{}", self.mark, self.text);
        let save = ask_where("Save as", "", &self.name, move |path, scene| {
            write(path, &content, scene, || after_saving(path, scene))
        });
        Reader::new(format!("Preview of {}", self.name), prose)
            .on_enter("save to a file", save)
            .copying(self.text)
            .into()
    }
}

pub fn write(path: &Path, text: &str, scene: &Scene, next: impl FnOnce() -> Request) -> Request {
    let own = scene
        .session
        .file
        .as_ref()
        .and_then(|it| it.path.canonicalize().ok());
    if own.is_some() && own == path.canonicalize().ok() {
        return Request::complain("Not saved: that is the grammar's own file.");
    }

    match file::write_atomic(path, text.as_bytes()) {
        Ok(()) => next(),
        Err(error) => Request::complain(format!("Not saved: {error}")),
    }
}
