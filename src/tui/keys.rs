//! Keys, their names, and the action that each stands for.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::{Action, Scope, TABLE};
use crate::store::settings::{Keys, Settings};

const NAMED: [(KeyCode, &str, &str); 15] = [
    (KeyCode::Up, "up", "↑"),
    (KeyCode::Down, "down", "↓"),
    (KeyCode::Left, "left", "←"),
    (KeyCode::Right, "right", "→"),
    (KeyCode::Home, "home", "Home"),
    (KeyCode::End, "end", "End"),
    (KeyCode::PageUp, "pageup", "PgUp"),
    (KeyCode::PageDown, "pagedown", "PgDn"),
    (KeyCode::Enter, "enter", "Enter"),
    (KeyCode::Esc, "esc", "Esc"),
    (KeyCode::Tab, "tab", "Tab"),
    (KeyCode::BackTab, "shift+tab", "Shift+Tab"),
    (KeyCode::Delete, "delete", "Del"),
    (KeyCode::Backspace, "backspace", "Backspace"),
    (KeyCode::Char(' '), "space", "Space"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    pub has_control: bool,
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        // Windows sends AltGr as Ctrl+Alt, with the character that it made.
        let has_control = event.modifiers.contains(KeyModifiers::CONTROL)
            && !event.modifiers.contains(KeyModifiers::ALT);
        let code = match event.code {
            KeyCode::Char(c) if has_control => KeyCode::Char(c.to_ascii_lowercase()),
            KeyCode::Tab if event.modifiers.contains(KeyModifiers::SHIFT) => KeyCode::BackTab,
            code => code,
        };
        Self { code, has_control }
    }
}

impl Key {
    /// A text field leaves these to the key table, and keeps the rest.
    pub fn works_in_text(self) -> bool {
        self.has_control
            || matches!(
                self.code,
                KeyCode::Tab | KeyCode::BackTab | KeyCode::Esc | KeyCode::F(_)
            )
    }

    /// `^P` for Ctrl+P, where room is short.
    pub fn brief(self) -> String {
        self.to_string().replace("Ctrl+", "^")
    }
}

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.to_lowercase();
        let (has_control, name) = lower
            .strip_prefix("ctrl+")
            .map_or((false, text), |name| (true, name));
        let function = || {
            name.strip_prefix(['f', 'F'])?
                .parse()
                .ok()
                .filter(|it| (1..=24).contains(it))
                .map(KeyCode::F)
        };
        let named = NAMED
            .iter()
            .find(|it| it.1.eq_ignore_ascii_case(name))
            .map(|it| it.0);
        let code = named
            .or_else(function)
            .or(name.parse().ok().map(KeyCode::Char));
        let unknown = || {
            format!("{text:?} is not a key; write one as \"x\", \"ctrl+x\", \"enter\" or \"f2\"")
        };
        Ok(Self {
            code: code.ok_or_else(unknown)?,
            has_control,
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if self.has_control { "Ctrl+" } else { "" })?;
        match (NAMED.iter().find(|it| it.0 == self.code), self.code) {
            (Some(named), _) => out.write_str(named.2),
            (_, KeyCode::Char(c)) => {
                write!(
                    out,
                    "{}",
                    if self.has_control {
                        c.to_ascii_uppercase()
                    } else {
                        c
                    }
                )
            }
            (_, code) => write!(out, "{code}"),
        }
    }
}

/// The user's bindings come first, so they win.
pub struct KeyMap(Vec<(Key, Action)>);

impl Default for KeyMap {
    fn default() -> Self {
        let keys = TABLE.iter().flat_map(|entry| {
            entry
                .keys
                .split_whitespace()
                .filter_map(|key| Some((key.parse().ok()?, entry.action)))
        });
        Self(keys.collect())
    }
}

impl KeyMap {
    pub fn new(settings: &Settings) -> Result<Self, String> {
        let mut map = Self::default();
        for (name, keys) in &settings.keys {
            let mistake = |message: String| settings.mistake(keys.span().start, &message);
            let entry = TABLE
                .iter()
                .find(|entry| entry.name == name)
                .ok_or_else(|| mistake(format!("there is no action named {name:?}")))?;
            let keys = match keys.get_ref() {
                Keys::One(key) => std::slice::from_ref(key),
                Keys::Many(keys) => keys,
            };
            let keys: Vec<Key> = keys
                .iter()
                .map(|key| key.parse().map_err(mistake))
                .collect::<Result<_, _>>()?;
            let is_pane =
                |scope| matches!(scope, Scope::Transformed | Scope::Analysis | Scope::Parser);
            let is_shadowed = |other: Scope| other == entry.scope || !is_pane(entry.scope);
            map.0.retain(|(key, action)| {
                *action != entry.action
                    && !(keys.contains(key) && is_shadowed(action.entry().scope))
            });
            map.0
                .splice(..0, keys.into_iter().map(|key| (key, entry.action)));
        }
        Ok(map)
    }

    /// The earlier scopes win.
    pub fn action(&self, key: Key, scopes: &[Scope]) -> Option<Action> {
        scopes
            .iter()
            .find_map(|&scope| {
                self.0
                    .iter()
                    .find(|it| it.0 == key && it.1.entry().scope == scope)
            })
            .map(|it| it.1)
    }

    pub fn keys(&self, action: Action) -> impl Iterator<Item = Key> + '_ {
        self.0
            .iter()
            .filter(move |it| it.1 == action)
            .map(|it| it.0)
    }

    /// All its keys, for the help and the palette.
    pub fn label(&self, action: Action) -> String {
        self.keys(action)
            .map(|key| key.to_string())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// For a sentence such as "Press … to".
    pub fn name(&self, action: Action) -> String {
        self.keys(action).next().map_or(
            format!("\"{}\" in the palette", action.entry().title),
            |key| key.to_string(),
        )
    }
}
