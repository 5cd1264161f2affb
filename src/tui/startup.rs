//! What the workbench opens with.

use std::io;
use std::path::{Path, PathBuf};

use super::app::App;
use super::component::Request;
use super::files::Files;
use super::keys::KeyMap;
use super::live::Change;
use super::theme::Theme;
use crate::engine::limits;
use crate::engine::notation::Notation;
use crate::store::companions::ScannerFile;
use crate::store::encoding::with_lf;
use crate::store::file;
use crate::store::gallery::{self, Example};
use crate::store::library::Library;
use crate::store::session::Session;
use crate::store::settings::{Settings, ThemeName};

const WELCOME: &str =
    "Welcome. Tab: next pane. Ctrl+O: open. Ctrl+T: practise. Ctrl+P: all commands.";

#[derive(Clone, Default)]
pub struct Options {
    /// A grammar or a session, or `-` for standard input. With none, the last session resumes.
    pub file: Option<PathBuf>,
    /// The parser's input.
    pub text: Option<String>,
    pub example: Option<String>,
    /// A name or a path. It is started if there is none.
    pub session: Option<String>,
    pub notation: Option<Notation>,
    pub start: Option<String>,
    pub dialect: Option<String>,
    /// A Lex file.
    pub scanner: Option<PathBuf>,
    pub ascii: bool,
    pub theme: Option<ThemeName>,
}

impl Options {
    pub(super) fn reads_stdin(&self) -> bool {
        self.file.as_deref() == Some(Path::new("-"))
    }

    /// A mistake in the settings is shown, and the defaults stand in.
    pub fn start(
        self,
        library: Library,
        settings: Result<Settings, String>,
    ) -> Result<App, String> {
        let unreadable = settings.as_ref().err().cloned();
        let settings = settings.unwrap_or_default();
        let (keys, wrong_binding) = KeyMap::despite_mistakes(&settings);

        let has_no_color = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let theme = if has_no_color {
            ThemeName::Mono
        } else {
            self.theme.unwrap_or(settings.theme)
        };

        let mut files = Files::new(library.clone());
        let mut requests = vec![self.open(&mut files, &library)?];
        let scanner = self.scanner.as_deref().map(ScannerFile::read).transpose();
        let scanner = scanner.map_err(|error| error.to_string())?;
        let changes = [
            scanner.map(|it| Change::Scanner(Some(it))),
            settings
                .max_errors
                .map(|most| Change::MaxErrors(most.into())),
            self.notation
                .map(|it| Change::Notation(Some(it.name().into()))),
            self.start.map(|rule| Change::Start(Some(rule))),
            self.dialect.map(|it| Change::Dialect(Some(it))),
            self.text
                .map(|text| Change::UseInput("command line".into(), text)),
        ];
        requests.extend(changes.into_iter().flatten().map(Request::Change));
        requests.extend(unreadable.or(wrong_binding).map(Request::complain));

        let mut app = App::new(files, keys, Theme::new(theme, self.ascii || settings.ascii));
        app.carry_out(Request::All(requests));
        Ok(app)
    }

    fn open(&self, files: &mut Files, library: &Library) -> Result<Request, String> {
        let example = self.example.as_deref().map(gallery::find).transpose()?;
        if let Some(name) = &self.session {
            let path = library
                .resolve(name)
                .ok_or("there is no home folder to keep a named session in; give a path")?;
            return self.open_named(files, name, &path, example.as_ref());
        }

        match (&self.file, example) {
            (Some(path), _) if self.reads_stdin() => {
                let (session, note) = self.read(path)?;
                Ok(files.begin(session).then(Request::mention(note)))
            }
            (Some(path), _) => files.open(path),
            (None, Some(example)) => Ok(files.open_example(&example)),
            (None, None) => Ok(match library.last().map(|path| files.open_session(&path)) {
                Some(Ok(resumed)) => resumed,
                Some(Err(error)) => files
                    .open_example(&gallery::examples()[0])
                    .then(Request::complain(error)),
                None => files
                    .open_example(&gallery::examples()[0])
                    .then(Request::inform(WELCOME)),
            }),
        }
    }

    /// Also gives the decoder's note, if it had to guess.
    fn read(&self, path: &Path) -> Result<(Session, Option<String>), String> {
        let result = if self.reads_stdin() {
            let decoded = file::read_stream(io::stdin().lock(), "<stdin>", limits::GRAMMAR_BYTES);
            decoded.map(|it| (Session::new("", &with_lf(&it.text)), it.note))
        } else {
            Session::from_grammar_file(path)
        };
        result.map_err(|error| error.to_string())
    }

    fn open_named(
        &self,
        files: &mut Files,
        name: &str,
        path: &Path,
        example: Option<&Example>,
    ) -> Result<Request, String> {
        let from_file = self
            .file
            .as_deref()
            .map(|file| self.read(file))
            .transpose()?;
        let content = from_file.or(example.map(|example| (Session::from_example(example), None)));
        if !path.exists() {
            let (session, note) = content.unwrap_or_else(|| (Session::new("", ""), None));
            return Ok(files.resume(session, path).then(Request::mention(note)));
        }

        let stored = Session::load(path).map_err(|error| error.to_string())?;
        if content.is_some_and(|(asked, _)| asked.grammar.title != stored.grammar.title) {
            return Err(format!(
                "the session {name} holds other work; choose a new name, or open it alone with --session"
            ));
        }
        Ok(files.resume(stored, path))
    }
}
