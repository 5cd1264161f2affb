//! Asks the terminal for its background colour, and picks the answer out of the keys.
//!
//! `terminal-colorsaurus` would wait for the answer. Keys typed meanwhile would be lost, and an
//! answer that came after its patience, as over a slow link, would be typed into the grammar.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use crate::tui::jobs::Wakeup;

pub const QUESTION: &str = "\x1b]11;?\x1b\\";
const LEAD: &str = "]11;rgb";

/// crossterm takes the answer for Alt+], some letters, and Alt+\ or Ctrl+G.
#[derive(Default)]
pub struct Listener {
    /// The keys that may yet prove to be the answer.
    held: Vec<Event>,
    text: String,
    is_answered: bool,
}

impl Listener {
    /// What to pass on now. `None` is a pause, after which no answer goes on.
    pub fn hear(&mut self, event: Option<Event>) -> Vec<Wakeup> {
        let key = match &event {
            Some(Event::Key(KeyEvent {
                code: KeyCode::Char(c),
                modifiers,
                ..
            })) if !self.is_answered => Some((*c, modifiers.difference(KeyModifiers::SHIFT))),
            _ => None,
        };
        self.held.extend(event);

        match key {
            Some(('\\', KeyModifiers::ALT) | ('g', KeyModifiers::CONTROL))
                if self.text.starts_with(LEAD) =>
            {
                let is_light = is_light(&self.text);
                *self = Self {
                    is_answered: true,
                    ..Self::default()
                };
                return Vec::from_iter(is_light.map(|is_light| Wakeup::Background { is_light }));
            }
            Some((c, modifiers)) if self.goes_on_with(c, modifiers) => {
                self.text.push(c);
                return Vec::new();
            }
            _ => self.text.clear(),
        }
        self.held.drain(..).map(Wakeup::Input).collect()
    }

    fn goes_on_with(&self, c: char, modifiers: KeyModifiers) -> bool {
        let fits = match LEAD.get(self.text.len()..).filter(|it| !it.is_empty()) {
            Some(rest) => rest.starts_with(c),
            None => c.is_ascii_hexdigit() || ":/".contains(c),
        };
        fits && modifiers
            == if self.text.is_empty() {
                KeyModifiers::ALT
            } else {
                KeyModifiers::NONE
            }
    }
}

/// The answer ends in `rgb:RRRR/GGGG/BBBB`, with one to four digits each.
fn is_light(answer: &str) -> Option<bool> {
    let level = |digits: &str| {
        let value = u16::from_str_radix(digits, 16)
            .ok()
            .filter(|_| digits.len() <= 4)?;
        Some(f32::from(value) / ((1 << (4 * digits.len())) - 1) as f32)
    };
    let weighted = answer
        .split_once(':')?
        .1
        .split('/')
        .zip([0.299, 0.587, 0.114]);
    let brightness: Option<f32> = weighted
        .map(|(digits, weight)| Some(weight * level(digits)?))
        .sum();
    Some(brightness? > 0.5)
}

/// Some terminals say it in `COLORFGBG`, as in `0;15`.
pub fn is_said_to_be_light() -> bool {
    std::env::var("COLORFGBG").is_ok_and(|it| matches!(it.rsplit(';').next(), Some("7" | "15")))
}
