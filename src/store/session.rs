//! The session file: all that is needed to pick the work up again. docs/sessions.md gives the format.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::companions::{self, ScannerFile};
use super::encoding::{self, TextFormat};
use super::file::{self, FileError};

use super::practice::Practice;
use crate::engine::grammar::{LineIndex, printable};
use crate::engine::limits;
use crate::engine::notation::{Context, Notation, ReadOptions};
use crate::engine::transform::{Rewrite, automatic_plan, keep_first_edition};
use crate::workbench::parsing::Recovery;
use crate::workbench::{Document, Method, Side, Unreadable, texts};

pub const VERSION: u32 = 3;
pub const EXTENSION: &str = "foresee";
const LARGEST_FILE: usize = 1 << 30;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Session {
    pub version: u32,
    /// In the text form of `--apply`.
    #[serde(default = "automatic_plan", with = "as_text")]
    pub rewrites: Vec<Rewrite>,
    pub grammar: GrammarText,
    /// The grammar that was pinned for comparison.
    pub reference: Option<GrammarText>,
    /// The user's own grammar file, if the text came from one.
    pub file: Option<GrammarFile>,
    #[serde(default)]
    pub parser: ParserState,
    #[serde(default)]
    pub view: View,
    #[serde(default)]
    pub inputs: Vec<Input>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub folders: Vec<Folder>,
    pub practice: Option<Practice>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GrammarText {
    /// What the title shows: the name of a file or an example. Its extension guides detection.
    #[serde(default)]
    pub title: String,
    /// Overrides detection.
    pub notation: Option<String>,
    /// Overrides the grammar's own start rule.
    pub start: Option<String>,
    /// Overrides the text's own `%dialect`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dialect: Option<String>,
    /// The one of `files` that is its Lex file: a path from the grammar's folder, or an absolute one.
    pub scanner: Option<String>,
    pub text: String,
    /// The texts of the other files that it names, by file name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GrammarFile {
    pub path: PathBuf,
    /// The [`fingerprint`] of the text as last read or written, to tell who has changed it since.
    pub fingerprint: String,
    pub format: TextFormat,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Input {
    pub name: String,
    pub expect: Option<Expectation>,
    /// It is a file of one of the folders. Its text is then read from there, and not stored.
    pub file: Option<PathBuf>,
    pub text: String,
}

/// Each file below it is an input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Folder {
    pub path: PathBuf,
    pub expect: Expectation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Expectation {
    Accept,
    Reject,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ParserState {
    /// The index of the input in use.
    pub input: usize,
    /// From 0.
    pub step: usize,
    /// The productions picked at conflicts, by index.
    pub picks: Vec<usize>,
    /// The parse stops at each conflict after those, where it would else look ahead.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub by_hand: bool,
    pub recovery: Recovery,
    /// `None` until the user chooses one: it then goes by the notation.
    pub method: Option<Method>,
    /// Whether the steps are in the rules as written. `None` until the user chooses: it then goes by
    /// the grammar.
    pub own_rules: Option<bool>,
    /// The names of rules.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub breakpoints: BTreeSet<String>,
}

/// Panes and tabs are kept by name, so that a name this release does not know does no harm.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub focus: String,
    pub zoomed: bool,
    pub analysed: Option<Side>,
    pub transformed_tab: String,
    pub analysis_tab: String,
    /// Of the Analysis pane, with an LR method.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub bottom_up_tab: String,
    pub parser_tab: String,
    /// Line and column in the editor, from 0.
    pub cursor: (usize, usize),
}

#[derive(Debug, thiserror::Error)]
pub enum SessionError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{path}:{line}: the session file is damaged ({cause}); it was left untouched")]
    Damaged {
        path: String,
        line: usize,
        cause: String,
    },
    #[error(
        "{path} is a version {version} session, from a newer foresee; this one reads up to version {VERSION}, and left it untouched"
    )]
    Newer { path: String, version: u32 },
}

pub fn is_session_file(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == EXTENSION)
}

/// FNV-1a: it is stored, so it must not change with the platform or a crate's version.
pub fn fingerprint(text: &str) -> String {
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{hash:016x}")
}

impl Input {
    /// It is neither a file of a folder nor the blank that stands in for a first input.
    pub fn is_typed(&self) -> bool {
        self.file.is_none() && *self != Self::blank()
    }

    pub const UNNAMED: &str = "input";

    pub fn blank() -> Self {
        Self {
            name: Self::UNNAMED.into(),
            ..Self::default()
        }
    }

    /// Whether the verdict is the one expected; `None` if none is.
    pub fn passes(&self, is_accepted: bool) -> Option<bool> {
        self.expect
            .map(|it| is_accepted == (it == Expectation::Accept))
    }
}

impl GrammarText {
    pub fn read(&self) -> Result<Document, Unreadable> {
        Document::read_with(&self.text, &self.read_options(), &self.context())
    }

    pub fn context(&self) -> Context {
        Context {
            start: self.start.clone(),
            dialect: self.dialect.clone(),
            files: self.files.clone(),
            takes_lexer_alone: true,
            scanner: self.scanner.clone(),
        }
    }

    /// Reads the files that it names from beside `path`. For one that is gone, the kept text stands.
    pub fn refresh_files(&mut self, path: &Path) {
        self.files
            .extend(companions::load(path, &self.text, &self.read_options()));
        let scanner = self
            .scanner
            .as_ref()
            .and_then(|name| Some((name.clone(), companions::read(path, name)?)));
        self.files.extend(scanner);
    }

    fn is_like_yacc(&self) -> bool {
        texts::notation_of(&self.text, &self.read_options()).is_like_yacc()
    }

    pub fn read_options(&self) -> ReadOptions {
        let extension = Path::new(&self.title)
            .extension()
            .map(|it| it.to_string_lossy().into_owned());
        ReadOptions {
            notation: self.notation.as_deref().and_then(Notation::from_name),
            extension,
        }
    }
}

impl Session {
    pub fn new(title: &str, text: &str) -> Self {
        let grammar = GrammarText {
            title: title.to_owned(),
            text: text.to_owned(),
            ..GrammarText::default()
        };
        let (parser, view) = Default::default();
        Self {
            version: VERSION,
            rewrites: automatic_plan(),
            grammar,
            reference: None,
            file: None,
            parser,
            view,
            inputs: Vec::new(),
            folders: Vec::new(),
            practice: None,
        }
    }

    /// Also gives the decoder's note, if it had to guess.
    pub fn from_grammar_file(path: &Path) -> Result<(Self, Option<String>), FileError> {
        let decoded = file::read_text(path, limits::GRAMMAR_BYTES)?;
        let mut session = Self::new("", &encoding::with_lf(&decoded.text));
        session.attach(path, decoded.format);
        Ok((session, decoded.note))
    }

    pub fn is_practising(&self) -> bool {
        self.practice.as_ref().is_some_and(|it| it.on)
    }

    /// `None` gives the grammar its own scanner back.
    pub fn use_scanner(&mut self, file: Option<ScannerFile>) {
        let (grammar, path) = (&mut self.grammar, self.file.as_ref().map(|it| &*it.path));
        if let Some(old) = grammar.scanner.take() {
            grammar.files.remove(&old);
        }
        if let Some(file) = file {
            let name = grammar.scanner.insert(file.name_for(path));
            grammar.files.insert(name.clone(), file.text);
        }
    }

    /// Whether there are edits that the grammar's file lacks.
    pub fn differs_from_file(&self) -> bool {
        self.file
            .as_ref()
            .is_some_and(|file| file.fingerprint != fingerprint(&self.grammar.text))
    }

    /// Records that the text is what `path` holds.
    pub fn attach(&mut self, path: &Path, format: TextFormat) {
        self.grammar.title = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.file = Some(GrammarFile {
            path,
            fingerprint: fingerprint(&self.grammar.text),
            format,
        });
    }

    pub fn load(path: &Path) -> Result<Self, SessionError> {
        Self::from_text(
            &file::read_text(path, LARGEST_FILE)?.text,
            &path.to_string_lossy(),
        )
    }

    pub fn from_text(text: &str, path: &str) -> Result<Self, SessionError> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let path = printable(path).into_owned();
        let damaged = |error: toml::de::Error| {
            let line = LineIndex::new(text)
                .position(text, error.span().map_or(0, |span| span.start as u32))
                .line;
            SessionError::Damaged {
                path: path.clone(),
                line,
                cause: printable(&error.message().replace('\n', ", ")).into_owned(),
            }
        };
        match toml::from_str::<Versioned>(text).map_err(damaged)?.version {
            version if version > VERSION => Err(SessionError::Newer {
                path: path.clone(),
                version,
            }),
            // Each version only adds keys to the one before.
            version => Ok(toml::from_str::<Self>(text)
                .map_err(damaged)?
                .upgraded_from(version)),
        }
    }

    fn upgraded_from(mut self, version: u32) -> Self {
        if version == 1 {
            self = self.upgraded_from_first();
        }
        // Before version 3, a step and a pick were always those of the LL(1) parser.
        let has_work = self.parser.step > 0
            || !self.parser.picks.is_empty()
            || self.rewrites != automatic_plan();
        if version < 3 && has_work {
            self.parser.own_rules = Some(false);
        }
        self.read_input_files();
        Self {
            version: VERSION,
            ..self
        }
    }

    fn upgraded_from_first(mut self) -> Self {
        // Version 1 knew only LL(1), and its rewrites and steps are for that even in a Yacc file.
        if self.grammar.is_like_yacc() {
            self.parser.method.get_or_insert(Method::Ll1);
        }

        // The solver's own rules have other names since then, and a rewrite may name one.
        let is_in_name = |c: char| c.is_alphanumeric() || "_-'".contains(c);
        let words = self
            .grammar
            .text
            .split("->")
            .flat_map(|it| it.split(|c| !is_in_name(c)));
        keep_first_edition(&mut self.rewrites, |name| {
            words.clone().any(|it| it == name)
        });
        self
    }

    pub fn to_text(&self) -> String {
        if self
            .inputs
            .iter()
            .any(|it| it.file.is_some() && !it.text.is_empty())
        {
            let mut stored = self.clone();
            stored
                .inputs
                .iter_mut()
                .filter(|it| it.file.is_some())
                .for_each(|it| it.text.clear());
            return stored.to_text();
        }
        // Only a path that is not Unicode can fail; the work is worth more than the link to it.
        let without_file = |_| {
            toml::to_string(&Self {
                file: None,
                ..self.clone()
            })
        };
        toml::to_string(self)
            .or_else(without_file)
            .unwrap_or_default()
    }
}

mod as_text {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    use super::Rewrite;

    pub fn serialize<S: Serializer>(rewrites: &[Rewrite], out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(rewrites.iter().map(Rewrite::to_string))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Rewrite>, D::Error> {
        Vec::<String>::deserialize(input)?
            .iter()
            .map(|text| text.parse().map_err(D::Error::custom))
            .collect()
    }
}
