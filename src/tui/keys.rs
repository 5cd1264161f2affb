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

/// With Ctrl, a terminal sends the same byte for several characters. This is the one that stands for all.
fn with_control(c: char) -> char {
    match c {
        '2' | '@' => ' ',
        '4' => '\\',
        '5' => ']',
        '6' => '^',
        '7' | '/' => '_',
        _ => c.to_ascii_lowercase(),
    }
}

/// The keys that do in a text field what Alt+b and Alt+f do in a shell. Many terminals send those
/// for Option with an arrow.
pub(super) fn by_word(with_alt: KeyCode) -> Option<KeyEvent> {
    let code = match with_alt {
        KeyCode::Char('b') => KeyCode::Left,
        KeyCode::Char('f') => KeyCode::Right,
        _ => return None,
    };
    Some(KeyEvent::new(code, KeyModifiers::CONTROL))
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        // Windows sends AltGr as Ctrl+Alt, with the character that it made.
        let has_control = event.modifiers.contains(KeyModifiers::CONTROL)
            && !event.modifiers.contains(KeyModifiers::ALT);
        let code = match event.code {
            KeyCode::Char(c) if has_control => KeyCode::Char(with_control(c)),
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

    /// Why a terminal cannot send this key, if it cannot. The Windows console sends them all.
    fn obstacle(self) -> Option<String> {
        if !self.has_control || cfg!(windows) {
            return None;
        }

        let twin = match self.code {
            KeyCode::Char('m') | KeyCode::Enter => KeyCode::Enter,
            KeyCode::Char('i') | KeyCode::Tab => KeyCode::Tab,
            KeyCode::Char('[' | '3') | KeyCode::Esc => KeyCode::Esc,
            KeyCode::Char('?' | '8') | KeyCode::Backspace => KeyCode::Backspace,
            KeyCode::BackTab => KeyCode::BackTab,
            KeyCode::Char('a'..='z' | ' ' | '\\' | ']' | '^' | '_') => return None,
            KeyCode::Char(_) => return Some(format!("a terminal cannot send {self}")),
            _ => return None,
        };
        let twin = Key {
            code: twin,
            has_control: false,
        };
        Some(format!(
            "a terminal cannot send {self}: it arrives as {twin}"
        ))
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
        let modifiers = if has_control {
            KeyModifiers::CONTROL
        } else {
            KeyModifiers::NONE
        };
        Ok(KeyEvent::new(code.ok_or_else(unknown)?, modifiers).into())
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
        let (map, mistake) = Self::despite_mistakes(settings);
        mistake.map_or(Ok(map), Err)
    }

    /// The bindings that can work, and the first mistake among the others.
    pub(super) fn despite_mistakes(settings: &Settings) -> (Self, Option<String>) {
        let (mut map, mut first_mistake) = (Self::default(), None);

        for (name, written) in &settings.keys {
            let mut note = |message: String| {
                first_mistake
                    .get_or_insert_with(|| settings.mistake(written.span().start, &message));
            };
            let Some(entry) = TABLE.iter().find(|entry| entry.name == name) else {
                note(format!("there is no action named {name:?}"));
                continue;
            };

            let names = match written.get_ref() {
                Keys::One(key) => std::slice::from_ref(key),
                Keys::Many(keys) => keys,
            };
            let usable = |name: &String| {
                name.parse()
                    .and_then(|key: Key| key.obstacle().map_or(Ok(key), Err))
            };
            let keys: Vec<Key> = names
                .iter()
                .filter_map(|name| usable(name).map_err(&mut note).ok())
                .collect();

            // An empty list unbinds the action; a list of mistakes must not.
            if names.is_empty() || !keys.is_empty() {
                map.bind(entry.action, keys);
            }
        }
        (map, first_mistake)
    }

    fn bind(&mut self, action: Action, keys: Vec<Key>) {
        let scope = action.entry().scope;
        let is_of_one_pane = matches!(
            scope,
            Scope::Transformed | Scope::Analysis | Scope::Parser | Scope::Practice
        );
        let is_shadowed = |other: Action| other.entry().scope == scope || !is_of_one_pane;

        self.0.retain(|&(key, other)| {
            other != action && !(keys.contains(&key) && is_shadowed(other))
        });
        self.0
            .splice(..0, keys.into_iter().map(|key| (key, action)));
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
