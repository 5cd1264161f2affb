//! The rows of the Inputs tab that are a folder, or a file in one.

use crate::engine::limits;
use crate::engine::words::{count, grouped};
use crate::report::grid::pad;
use crate::store::session::{Expectation, Folder, Input};
use crate::store::{corpus, file};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans};
use crate::tui::component::{Offer, Request, Response};
use crate::tui::live::{Change, Corpus, CorpusFile};
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

#[derive(Clone, Copy)]
pub enum FolderRow<'a> {
    Folder(&'a Folder, &'a Result<Vec<CorpusFile>, String>),
    File(&'a Folder, &'a CorpusFile),
}

pub fn row_count(corpus: &Corpus) -> usize {
    corpus.folders.len() + corpus.total
}

pub fn row(corpus: &Corpus, mut index: usize) -> Option<FolderRow<'_>> {
    for (folder, files) in &corpus.folders {
        let listed = files.as_deref().unwrap_or_default();
        match index.checked_sub(1) {
            None => return Some(FolderRow::Folder(folder, files)),
            Some(file) if file < listed.len() => {
                return Some(FolderRow::File(folder, &listed[file]));
            }
            Some(later) => index = later - listed.len(),
        }
    }
    None
}

impl FolderRow<'_> {
    pub fn spans(self, canvas: &Canvas) -> Spans {
        let parts = match self {
            FolderRow::Folder(folder, files) => {
                let (root, ending) = corpus::root_and_ending(&folder.path);
                let name = root
                    .file_name()
                    .unwrap_or(root.as_os_str())
                    .to_string_lossy();
                let star = if ending.is_empty() { "" } else { "*" };
                let expected = if folder.expect == Expectation::Reject {
                    ", by being rejected"
                } else {
                    ""
                };
                let (role, standing) = match files {
                    Err(cause) => (Role::Error, cause.clone()),
                    Ok(files) => {
                        let passing = files.iter().rev().take_while(|it| it.passes).count();
                        (
                            Role::Dim,
                            format!(
                                "{} of {} pass{expected}",
                                grouped(passing),
                                count(files.len(), "file")
                            ),
                        )
                    }
                };
                vec![
                    (Role::Heading, format!("{name}/{star}{ending}  ")),
                    (role, standing),
                ]
            }
            FolderRow::File(_, file) => {
                let (role, mark) = if file.passes {
                    (Role::Good, "ok")
                } else {
                    (Role::Error, "FAIL")
                };
                let remark = if file.is_ambiguous {
                    (Role::Warning, "ambiguous".into())
                } else {
                    (Role::Dim, file.remark.clone())
                };
                vec![
                    (role, pad(mark, 5)),
                    (Role::Text, format!("{}  ", file.name)),
                    remark,
                ]
            }
        };
        parts
            .into_iter()
            .map(|(role, text)| canvas.span(role, text))
            .collect()
    }

    pub fn offers(self) -> Vec<Offer> {
        match self {
            FolderRow::Folder(..) => Offer::all(&[
                (Action::Expect, "should accept or reject"),
                (Action::DeleteInput, "remove"),
                (Action::AddFolder, "add"),
            ]),
            FolderRow::File(_, file) => Offer::all(&[(
                Action::Activate,
                if file.passes {
                    "open"
                } else {
                    "go to its error"
                },
            )]),
        }
    }

    pub fn act(self, action: Action, scene: &Scene) -> Response {
        let (FolderRow::Folder(folder, _) | FolderRow::File(folder, _)) = self;
        let mut folders = scene.session.folders.clone();
        let index = folders.iter().position(|it| it.path == folder.path)?;
        Some(match (self, action) {
            (FolderRow::File(_, file), Action::Activate) => open(folder, file),
            (FolderRow::Folder(..), Action::Activate) => {
                Request::inform(folder.path.to_string_lossy())
            }
            (FolderRow::Folder(..), Action::Expect) => {
                folders[index].expect = match folders[index].expect {
                    Expectation::Accept => Expectation::Reject,
                    Expectation::Reject => Expectation::Accept,
                };
                Change::Folders(folders).into()
            }
            (FolderRow::Folder(..), Action::DeleteInput) => {
                folders.remove(index);
                Request::from(Change::Folders(folders)).then(Request::inform(
                    "The folder is no longer among the inputs. Its files are untouched.",
                ))
            }
            (_, Action::Expect | Action::DeleteInput | Action::RenameInput) => Request::inform(
                "A folder's files are marked and removed together, on the folder's own row.",
            ),
            _ => return None,
        })
    }
}

/// One that is rejected opens at its error.
fn open(folder: &Folder, file: &CorpusFile) -> Request {
    let decoded = match file::read_text(&file.path, limits::SCREEN_INPUT_BYTES) {
        Ok(decoded) => decoded,
        Err(error) => return Request::complain(error.to_string()),
    };
    let input = Input {
        name: file.name.clone(),
        expect: None,
        file: Some(file.path.clone()),
        text: decoded.text,
    };
    let is_rejected = file.passes == (folder.expect == Expectation::Reject);
    Request::from(Change::UseFile(input))
        .then(Change::Step(if is_rejected { usize::MAX } else { 0 }))
        .then(Message::ShowSteps)
        .then(Request::mention(decoded.note))
}
