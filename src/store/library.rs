//! Where sessions live, and how one running copy keeps others away from its own.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::file::{self, FileError};
use super::session::{EXTENSION, Session, VERSION, fingerprint, is_session_file};
use crate::engine::sort::StableSort;

const VERSION_LINES: usize = 20;
const LAST_SESSION: &str = "last-session";

/// The data folder. With no home there is none, and only sessions at a path can be saved.
#[derive(Clone, Debug)]
pub struct Library(Option<PathBuf>);

#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    pub path: PathBuf,
    pub modified: SystemTime,
    pub bytes: u64,
}

/// A session file that this copy may write. The lock ends with the process, even after `kill -9`.
#[derive(Debug)]
pub struct Claim {
    pub path: PathBuf,
    _lock: Option<File>,
}

pub fn project_folders() -> Option<directories::ProjectDirs> {
    directories::ProjectDirs::from("", "", "foresee")
}

pub fn name_of(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

impl Library {
    pub fn of_user() -> Self {
        Self(project_folders().map(|folders| folders.data_dir().to_owned()))
    }

    pub fn at(folder: Option<PathBuf>) -> Self {
        Self(folder)
    }

    fn sessions(&self) -> Option<PathBuf> {
        Some(self.0.as_ref()?.join("sessions"))
    }

    /// A name stands for a file in the data folder; anything with a slash or an extension is a path.
    pub fn resolve(&self, name_or_path: &str) -> Option<PathBuf> {
        let path = Path::new(name_or_path);
        if Self::has_session_extension(path) || name_or_path.contains(std::path::is_separator) {
            return std::path::absolute(path).ok();
        }
        Some(self.sessions()?.join(format!("{name_or_path}.{EXTENSION}")))
    }

    pub fn looks_like_session(path: &Path) -> bool {
        Self::has_session_extension(path) || stated_version(path).is_some()
    }

    fn has_session_extension(path: &Path) -> bool {
        path.extension()
            .is_some_and(|it| it == EXTENSION || it == "toml" || it == "json")
    }

    /// The newest first.
    pub fn entries(&self) -> Vec<Entry> {
        let files = self
            .sessions()
            .and_then(|folder| fs::read_dir(folder).ok())
            .into_iter()
            .flatten()
            .flatten();
        let entry = |file: fs::DirEntry| {
            let path = Some(file.path()).filter(|path| is_session_file(path))?;
            let metadata = file.metadata().ok()?;
            Some(Entry {
                name: name_of(&path),
                modified: metadata.modified().ok()?,
                bytes: metadata.len(),
                path,
            })
        };
        let mut entries: Vec<_> = files.filter_map(entry).collect();
        entries.stable_sort_by(|a, b| (b.modified, &a.name).cmp(&(a.modified, &b.name)));
        entries
    }

    /// `None` if another running copy has it. Where no lock can be made, the claim is taken on trust.
    pub fn claim(&self, path: &Path) -> Option<Claim> {
        let identity = fs::canonicalize(path).ok().or_else(|| {
            Some(
                fs::canonicalize(path.parent()?)
                    .ok()?
                    .join(path.file_name()?),
            )
        });
        let name = fingerprint(&identity.as_deref().unwrap_or(path).to_string_lossy());
        let open = |folder: PathBuf| {
            fs::create_dir_all(&folder)
                .and_then(|()| File::create(folder.join(name)))
                .ok()
        };
        let lock = self
            .0
            .as_ref()
            .and_then(|folder| open(folder.join("locks")));
        let is_taken = lock
            .as_ref()
            .is_some_and(|file| matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)));
        (!is_taken).then(|| Claim {
            path: path.to_owned(),
            _lock: lock,
        })
    }

    /// A new session named after `stem`: `stem`, else `stem-2` and so on.
    pub fn claim_new(&self, stem: &str) -> Option<Claim> {
        let folder = self.sessions()?;
        _ = fs::create_dir_all(&folder);
        let stem: String = stem
            .chars()
            .take(60)
            .map(|c| {
                if c.is_alphanumeric() || c == '_' {
                    c
                } else {
                    '-'
                }
            })
            .collect();
        let stem = if stem.is_empty() { "untitled" } else { &stem };
        let names = [stem.to_owned()]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}-{number}")));
        names
            .map(|name| folder.join(format!("{name}.{EXTENSION}")))
            .filter(|path| !path.exists())
            .find_map(|path| self.claim(&path))
    }

    /// The newest session of a grammar file.
    pub fn session_of(&self, grammar: &Path) -> Option<(PathBuf, Session)> {
        let (stem, grammar) = (name_of(grammar), fs::canonicalize(grammar).ok()?);
        let is_of_grammar = |session: &Session| {
            session
                .file
                .as_ref()
                .is_some_and(|it| fs::canonicalize(&it.path).is_ok_and(|it| it == grammar))
        };
        // Reading them all would be slow: try the recent ones, and those named after the file.
        let likely = self
            .entries()
            .into_iter()
            .enumerate()
            .filter(|(age, entry)| *age < 20 || entry.name.starts_with(&stem));
        likely.into_iter().find_map(|(_, entry)| {
            Session::load(&entry.path)
                .ok()
                .filter(is_of_grammar)
                .map(|session| (entry.path, session))
        })
    }

    pub fn last(&self) -> Option<PathBuf> {
        let noted = fs::read_to_string(self.0.as_ref()?.join(LAST_SESSION))
            .ok()
            .map(PathBuf::from);
        noted
            .filter(|path| path.exists())
            .or_else(|| self.entries().into_iter().next().map(|entry| entry.path))
    }

    /// Writes the session, and makes it the one that a bare `foresee` resumes.
    pub fn save(&self, path: &Path, session: &Session) -> Result<(), FileError> {
        if let Some(folder) = self.sessions() {
            // If this fails, so does the write, with a better message.
            _ = fs::create_dir_all(folder);
        }
        keep_older_format(path)?;
        file::write_atomic(path, session.to_text().as_bytes())?;
        self.note_last(path);
        Ok(())
    }

    fn note_last(&self, path: &Path) {
        let (note, text) = (
            self.0.as_ref().map(|folder| folder.join(LAST_SESSION)),
            path.to_string_lossy(),
        );
        if let Some(note) = note.filter(|note| !fs::read_to_string(note).is_ok_and(|it| it == text))
        {
            // Without the note, the newest session is resumed, which is nearly always this one.
            _ = file::write_atomic(&note, text.as_bytes());
        }
    }

    /// Never replaces another session.
    pub fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        if to.exists() {
            return Err(io::Error::new(
                io::ErrorKind::AlreadyExists,
                "a session of that name exists",
            ));
        }
        fs::rename(from, to)
    }
}

/// An older release cannot open what this one saves, so its file is first copied to `NAME.foresee.v2`.
fn keep_older_format(path: &Path) -> Result<(), FileError> {
    let Some(version) = stated_version(path).filter(|&it| it < VERSION) else {
        return Ok(());
    };
    let copy = path.with_extension(format!("{EXTENSION}.v{version}"));
    match fs::read(path) {
        Ok(bytes) if !copy.exists() => file::write_atomic(&copy, &bytes),
        _ => Ok(()),
    }
}

/// What the first lines of a file give as its format, even if the rest is damaged.
fn stated_version(path: &Path) -> Option<u32> {
    // The version is among the first keys, and a session may be large.
    let lines = File::open(path).map(|it| BufReader::new(it).lines().map_while(Result::ok));
    let version = |line: String| {
        line.strip_prefix("version")?
            .trim()
            .strip_prefix('=')?
            .trim()
            .parse::<u32>()
            .ok()
    };
    lines
        .into_iter()
        .flatten()
        .take(VERSION_LINES)
        .find_map(version)
}
