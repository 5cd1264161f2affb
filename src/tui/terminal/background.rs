//! Asks the terminal for its background colour (OSC 11), and picks the answer out of the keys.
//!
//! `terminal-colorsaurus` would wait for the answer. Keys typed meanwhile would be lost, and an
//! answer that came after its patience, as over a slow link, would be typed into the grammar.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyModifiers};

use crate::tui::jobs::Wakeup;

const QUESTION: &str = "\x1b]11;?\x1b\\";
const ESC: &str = "\x1b";
/// What stands before the colour in the answer.
const PREFIX: &str = "\x1b]11;";
const LONGEST_ANSWER: usize = 80;

/// Some terminals never answer, so this is also the longest that quitting waits.
const ANSWER_TIMEOUT: Duration = Duration::from_millis(1500);
/// A multiplexer may answer, and pass on the answer of its own terminal too.
const REPEAT_TIMEOUT: Duration = Duration::from_millis(500);
/// For what could as well be a key that someone is waiting on.
const KEY_TIMEOUT: Duration = Duration::from_millis(60);
/// After this, an answer that broke off is given up.
const PIECE_TIMEOUT: Duration = Duration::from_secs(5);
/// Keys this close together came in one read.
const SAME_READ: Duration = Duration::from_millis(2);

static EXPECTED_UNTIL: Mutex<Option<Instant>> = Mutex::new(None);

fn expected_until() -> MutexGuard<'static, Option<Instant>> {
    (EXPECTED_UNTIL.lock()).unwrap_or_else(PoisonError::into_inner)
}

fn expect_for(time: Duration) {
    *expected_until() = Some(Instant::now() + time);
}

fn is_expected() -> bool {
    expected_until().is_some_and(|it| Instant::now() < it)
}

pub fn ask(terminal: &mut impl Write) -> io::Result<()> {
    expect_for(ANSWER_TIMEOUT);
    terminal.write_all(QUESTION.as_bytes())
}

/// An answer that is still on its way when the terminal is given back would go to the shell.
pub fn wait_for_answer() {
    while is_expected() {
        thread::sleep(SAME_READ);
    }
}

pub fn stop_waiting() {
    *expected_until() = None;
}

/// crossterm takes the answer for keys: Alt+], some letters, and Alt+\ or Ctrl+G. Where a read ends
/// after an ESC, or two come together, it gives Esc and a plain `]` or `\`.
#[derive(Default)]
pub struct AnswerFilter {
    /// As much of an answer as has come. It outlasts a pause, for the rest may still follow.
    answer: String,
    extended_at: Option<Instant>,
    finished_at: Option<Instant>,
    /// The keys that may yet prove to be a part of it.
    held: Vec<Event>,
}

impl AnswerFilter {
    /// How long to wait for the next key before [`Self::release`].
    pub fn timeout(&self) -> Option<Duration> {
        let may_repeat = self
            .finished_at
            .is_some_and(|it| it.elapsed() < ANSWER_TIMEOUT);
        let is_unlikely = !is_expected() && !may_repeat;
        let may_be_typed = self.answer.ends_with(ESC) || self.answer == "\x1b]" && is_unlikely;
        let timeout = if may_be_typed {
            KEY_TIMEOUT
        } else {
            ANSWER_TIMEOUT
        };
        (!self.held.is_empty()).then_some(timeout)
    }

    pub fn release(&mut self) -> Vec<Wakeup> {
        self.held.drain(..).map(Wakeup::Input).collect()
    }

    /// What to pass on now.
    pub fn push(&mut self, event: Event) -> Vec<Wakeup> {
        if !matches!(event, Event::Key(_)) {
            return vec![Wakeup::Input(event)];
        }
        let gap = self.extended_at.map_or(Duration::MAX, |it| it.elapsed());
        if gap > PIECE_TIMEOUT {
            self.answer.clear();
        }

        let sent = as_sent(&event);
        if let Some(rest) = self.answer.strip_prefix(PREFIX) {
            let is_after_escape = rest.ends_with(ESC);
            match &*sent {
                "\x07" | "\x1b\\" | "\u{9c}" => return self.finish(),
                "\\" if is_after_escape => return self.finish(),
                _ if is_after_escape => self.answer = ESC.into(),
                ESC => {
                    self.hold(event, &sent);
                    return Vec::new();
                }
                "\x1b]" => self.answer.clear(),
                _ if is_of_colour(&sent, gap) && self.answer.len() < LONGEST_ANSWER => {
                    self.extend(&sent);
                    return Vec::new();
                }
                _ => return vec![Wakeup::Input(event)],
            }
        }
        self.push_before_colour(event, &sent, gap)
    }

    fn push_before_colour(&mut self, event: Event, sent: &str, gap: Duration) -> Vec<Wakeup> {
        let fits = |answer: &str| !sent.is_empty() && PREFIX[answer.len()..].starts_with(sent);
        let mut typed = Vec::new();
        if !fits(&self.answer) {
            typed = self.release();
            self.answer.clear();
        } else if sent == "]" && gap < SAME_READ {
            // One ESC would have made Alt+], so there were two, and the first was typed.
            typed = self.release();
        }

        if !fits(&self.answer) {
            typed.push(Wakeup::Input(event));
        } else if sent == ESC && !is_expected() {
            self.extend(sent);
            typed.push(Wakeup::Input(event));
        } else {
            self.hold(event, sent);
        }
        typed
    }

    fn extend(&mut self, sent: &str) {
        self.answer += sent;
        self.extended_at = Some(Instant::now());
        if self.answer == PREFIX {
            self.held.clear();
            expect_for(ANSWER_TIMEOUT);
        }
    }

    fn hold(&mut self, event: Event, sent: &str) {
        self.held.push(event);
        self.extend(sent);
    }

    fn finish(&mut self) -> Vec<Wakeup> {
        let answer = std::mem::take(self).answer;
        self.finished_at = Some(Instant::now());
        expect_for(REPEAT_TIMEOUT);
        let is_light = is_light(answer[PREFIX.len()..].trim_end_matches(ESC));
        Vec::from_iter(is_light.map(|is_light| Wakeup::Background { is_light }))
    }
}

/// The characters that crossterm made this key of; none for a key that no answer has.
fn as_sent(event: &Event) -> String {
    let Event::Key(key) = event else {
        return String::new();
    };
    match (key.code, key.modifiers.difference(KeyModifiers::SHIFT)) {
        (KeyCode::Esc, _) => ESC.into(),
        (KeyCode::Char('g'), KeyModifiers::CONTROL) => "\x07".into(),
        (KeyCode::Char(c), KeyModifiers::ALT) => format!("{ESC}{c}"),
        (KeyCode::Char(c), KeyModifiers::NONE) => c.into(),
        _ => String::new(),
    }
}

/// After a gap it may be typed, and so only counts if the usual forms of a colour have it.
fn is_of_colour(sent: &str, gap: Duration) -> bool {
    let is_usual = |c: char| c.is_ascii_hexdigit() || "rgi:/#.".contains(c);
    sent.starts_with(|c: char| is_usual(c) || gap < SAME_READ && c.is_ascii_graphic())
}

/// Of `rgb:RR/GG/BB`, `rgba:RR/GG/BB/AA` or `#RRGGBB`, with one to four digits each.
fn is_light(colour: &str) -> Option<bool> {
    let channels: Vec<_> = match colour.strip_prefix('#') {
        Some(digits) => {
            let width = digits.len() / 3;
            let channel = |index: usize| digits.get(index * width..(index + 1) * width);
            (0..3).map(channel).collect::<Option<_>>()?
        }
        None => colour.split_once(':')?.1.split('/').collect(),
    };
    let level = |digits: &str| {
        let value = u16::from_str_radix(digits, 16)
            .ok()
            .filter(|_| digits.len() <= 4)?;
        Some(f32::from(value) / ((1 << (4 * digits.len())) - 1) as f32)
    };
    let brightness: Option<f32> = (channels.get(..3)?.iter().zip([0.299, 0.587, 0.114]))
        .map(|(digits, weight)| Some(weight * level(digits)?))
        .sum();
    Some(brightness? > 0.5)
}

/// Some terminals say it in `COLORFGBG`, as in `0;15`.
pub fn is_said_to_be_light() -> bool {
    std::env::var("COLORFGBG").is_ok_and(|it| matches!(it.rsplit(';').next(), Some("7" | "15")))
}
