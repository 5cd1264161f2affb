//! The workbench's own arguments, and what it opens with.

use std::io;
use std::path::{Path, PathBuf};

use super::App;
use super::keys::KeyMap;
use super::theme::Theme;
use crate::engine::limits;
use crate::engine::notation::Notation;
use crate::store::encoding::with_lf;
use crate::store::library::Library;
use crate::store::session::{self, Session};
use crate::store::settings::{Settings, ThemeName};
use crate::store::{file, gallery};

#[derive(Clone, Default)]
pub struct Options {
    /// A grammar file to open, or - for standard input. With none, the last session resumes
    pub file: Option<PathBuf>,
    /// The parser's input
    pub text: Option<String>,
    /// Open a grammar of the gallery
    pub example: Option<String>,
    /// Open this session, or start it if there is none
    pub session: Option<String>,
    /// Read the grammar in this notation, whatever it looks like
    pub notation: Option<Notation>,
    /// Draw with ASCII only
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
        let mut app = App::new(library);
        let (settings, unreadable) = match settings {
            Ok(settings) => (settings, None),
            Err(mistake) => (Settings::default(), Some(mistake)),
        };
        let (keys, wrong_binding) = KeyMap::despite_mistakes(&settings);
        app.keys = keys;
        let has_no_color = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let theme = if has_no_color {
            ThemeName::Mono
        } else {
            self.theme.unwrap_or(settings.theme)
        };
        app.theme = Theme::new(theme, self.ascii || settings.ascii);
        app.max_errors = settings.max_errors.map_or(app.max_errors, Into::into);
        self.open_in(&mut app)?;
        if let Some(notation) = self.notation {
            app.session.grammar.notation = Some(notation.name().into());
        }
        if let Some(text) = self.text {
            app.use_input("command line", text);
        }
        if let Some(mistake) = unreadable.or(wrong_binding) {
            app.complain(mistake);
        }
        Ok(app)
    }

    fn open_in(&self, app: &mut App) -> Result<(), String> {
        let example = self.example.as_deref().map(gallery::find).transpose()?;
        if let Some(name) = &self.session {
            return self.open_named(app, name, example.as_ref());
        }
        match (&self.file, example) {
            (Some(_), _) if self.reads_stdin() => {
                let (session, note) = self
                    .grammar_file()?
                    .unwrap_or_else(|| (Session::new("", ""), None));
                app.begin_session(session);
                if let Some(note) = note {
                    app.inform(note);
                }
            }
            (Some(path), _) if session::is_session_file(path) => {
                app.open_session(path)?;
            }
            (Some(path), _) => app.open_file(path)?,
            (None, Some(example)) => app.open_example(&example),
            (None, None) => {
                let resumed = app.library.last().map(|path| app.open_session(&path));
                if resumed != Some(Ok(())) {
                    app.open_example(&gallery::examples()[0]);
                    app.inform(
                        "Welcome. Tab leads to the sets, table and parser; Ctrl+O starts a new grammar.",
                    );
                    if let Some(error) = resumed.and_then(Result::err) {
                        app.complain(error);
                    }
                }
            }
        }
        Ok(())
    }

    fn grammar_file(&self) -> Result<Option<(Session, Option<String>)>, String> {
        let Some(path) = &self.file else {
            return Ok(None);
        };
        let from_stdin = || {
            file::read_stream(io::stdin().lock(), "<stdin>", limits::GRAMMAR_BYTES)
                .map(|it| (Session::new("", &with_lf(&it.text)), it.note))
        };
        if self.reads_stdin() {
            from_stdin()
        } else {
            Session::from_grammar_file(path)
        }
        .map(Some)
        .map_err(|error| error.to_string())
    }

    fn open_named(
        &self,
        app: &mut App,
        name: &str,
        example: Option<&gallery::Example>,
    ) -> Result<(), String> {
        let path = app
            .library
            .resolve(name)
            .ok_or("there is no home folder to keep a named session in; give a path")?;
        let content = self
            .grammar_file()?
            .or(example.map(|example| (Session::from_example(example), None)));
        if path.exists() {
            app.open_session(&path)?;
            return match content {
                Some((session, _)) if session.grammar.title != app.session.grammar.title => {
                    Err(format!(
                        "the session {name} holds other work; choose a new name, or open it alone with --session"
                    ))
                }
                _ => Ok(()),
            };
        }
        let (session, note) = content.unwrap_or_else(|| (Session::new("", ""), None));
        app.resume(session, &path);
        if let Some(note) = note {
            app.inform(note);
        }
        Ok(())
    }
}
