//! The optional `config.toml`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use super::{file, library};
use crate::engine::grammar::{LineIndex, printable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ThemeName {
    #[default]
    Auto,
    Dark,
    Light,
    Mono,
}

impl ThemeName {
    pub const ALL: [ThemeName; 4] = [Self::Auto, Self::Dark, Self::Light, Self::Mono];

    pub fn name(self) -> &'static str {
        ["auto", "dark", "light", "mono"][self as usize]
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Auto => "Colours that suit the terminal's own background",
            Self::Dark => "Light text on a dark background",
            Self::Light => "Dark text on a white background",
            Self::Mono => "No colour, as with NO_COLOR",
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "a key such as \"ctrl+g\", or a list of keys")]
pub enum Keys {
    One(String),
    Many(Vec<String>),
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub theme: ThemeName,
    pub ascii: bool,
    pub max_errors: Option<std::num::NonZeroUsize>,
    /// By the name of the action. The screen knows the names, and checks them.
    pub keys: BTreeMap<String, Spanned<Keys>>,
    #[serde(skip)]
    origin: (PathBuf, String),
}

impl Settings {
    pub fn path() -> Option<PathBuf> {
        library::project_folders().map(|folders| folders.config_dir().join("config.toml"))
    }

    /// The defaults if there is no file.
    pub fn load() -> Result<Self, String> {
        let Some(path) = Self::path() else {
            return Ok(Self::default());
        };
        match file::read_text(&path, 1 << 20) {
            Ok(decoded) => Self::from_text(path, decoded.text),
            Err(_) if !path.exists() => Ok(Self::default()),
            Err(error) => Err(error.to_string()),
        }
    }

    pub fn from_text(path: PathBuf, text: String) -> Result<Self, String> {
        let parsed = toml::from_str::<Self>(&text);
        let blank = Self {
            origin: (path, text),
            ..Self::default()
        };
        match parsed {
            Ok(settings) => Ok(Self {
                origin: blank.origin,
                ..settings
            }),
            Err(error) => {
                Err(blank.mistake(error.span().map_or(0, |span| span.start), error.message()))
            }
        }
    }

    /// A message about the byte at `offset` of the file.
    pub fn mistake(&self, offset: usize, message: &str) -> String {
        let (path, text) = &self.origin;
        let position = LineIndex::new(text).position(text, offset as u32);
        printable(&format!(
            "{}:{position}: {}",
            path.display(),
            message.replace('\n', ", ")
        ))
        .into_owned()
    }
}
