//! Characters that arrive faster than anyone types. Without bracketed paste, as on Windows or after
//! `tmux paste-buffer`, that is all that tells a paste from keys.

use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::keys::Key;

/// Well below the fastest repeat of a key that is held down. Each typed character waits this long.
const KEY_GAP: Duration = Duration::from_millis(3);
/// Between the pieces of a paste. A long one is cut into packets, which a network spreads out.
const PIECE_GAP: Duration = Duration::from_millis(30);
const PACKET_GAP: Duration = Duration::from_millis(120);
const PACKET_BYTES: usize = 256;

/// Two keys can be struck together.
const SHORTEST_PASTE: usize = 3;
/// More than the commands that someone types ahead while a link stalls.
const SHORTEST_DOCUMENT: usize = 24;

const FORM_FEED: char = '\x0c';
const LINE_ENDS: [char; 2] = ['\r', '\n'];

#[derive(Default)]
pub struct Burst {
    text: String,
    has_visible: bool,
    /// It is not one key, held down.
    is_varied: bool,
}

impl Burst {
    /// False if the key is no character of a text.
    pub fn push(&mut self, event: KeyEvent) -> bool {
        let key = Key::from(event);
        let character = match (key.code, key.has_control) {
            _ if event.modifiers.difference(KeyModifiers::SHIFT) == KeyModifiers::ALT => None,
            (KeyCode::Char(c), false) => Some(c),
            (KeyCode::Tab, false) => Some('\t'),
            (KeyCode::Enter, false) => Some('\r'),
            (KeyCode::Char('j') | KeyCode::Enter, true) => Some('\n'),
            // Old Yacc files have page breaks.
            (KeyCode::Char('l'), true) if self.text.ends_with(LINE_ENDS) => Some(FORM_FEED),
            _ => None,
        };
        if let Some(c) = character {
            self.is_varied |= !self.text.is_empty() && !self.text.ends_with(c);
            self.has_visible |= !c.is_whitespace();
            self.text.push(c);
        }
        character.is_some()
    }

    /// The pause that ends it; `None` while it is empty.
    pub fn timeout(&self) -> Option<Duration> {
        match self.text.len() {
            0 => None,
            _ if !self.is_paste() => Some(KEY_GAP),
            1..PACKET_BYTES => Some(PIECE_GAP),
            _ => Some(PACKET_GAP),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether a text field should take it as a paste.
    pub fn is_paste(&self) -> bool {
        self.has_visible && self.is_varied && self.text.chars().nth(SHORTEST_PASTE - 1).is_some()
    }

    /// Whether it is a paste even where letters are commands.
    pub fn is_document(&self) -> bool {
        let text = self.text.trim();
        self.is_paste() && text.len() >= SHORTEST_DOCUMENT && text.contains(LINE_ENDS)
    }

    /// The text before a final Enter, if it has no other line end and no tab.
    pub fn entered_line(&self) -> Option<&str> {
        (self.text.strip_suffix('\r')).filter(|it| !it.contains(char::is_control))
    }

    pub fn keys(&self) -> impl Iterator<Item = KeyEvent> + '_ {
        self.text.chars().map(|c| match c {
            '\t' => KeyCode::Tab.into(),
            '\r' => KeyCode::Enter.into(),
            '\n' => KeyEvent::new(KeyCode::Char('j'), KeyModifiers::CONTROL),
            FORM_FEED => KeyEvent::new(KeyCode::Char('l'), KeyModifiers::CONTROL),
            _ => KeyCode::Char(c).into(),
        })
    }
}
