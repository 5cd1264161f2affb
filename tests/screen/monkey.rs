//! Seeded random keys, clicks, pastes and sizes: nothing may panic, on any thread.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use fastrand::Rng;
use foresee::store::gallery;
use foresee::tui::action::TABLE;
use foresee::tui::keys::Key;

use crate::screen::driver::{Driver, example};

fn random_event(rng: &mut Rng, keys: &[Key], (width, height): (u16, u16)) -> Event {
    let key = |code, has_control| {
        Event::Key(KeyEvent::new(
            code,
            if has_control {
                KeyModifiers::CONTROL
            } else {
                KeyModifiers::NONE
            },
        ))
    };
    match rng.u32(..100) {
        ..55 => rng
            .choice(keys)
            .map(|it| key(it.code, it.has_control))
            .unwrap(),
        55..70 => key(
            rng.choice([
                KeyCode::Enter,
                KeyCode::Down,
                KeyCode::Right,
                KeyCode::Tab,
                KeyCode::Char(']'),
                KeyCode::Esc,
            ])
            .unwrap(),
            false,
        ),
        70..75 => Event::Key(KeyEvent::new(
            rng.choice([KeyCode::Left, KeyCode::Up, KeyCode::End, KeyCode::Backspace])
                .unwrap(),
            KeyModifiers::SHIFT,
        )),
        75..80 => Event::Paste(
            rng.choice([
                "\nS -> S S | ε\n",
                "日本\u{301}\x1b\t",
                " | ",
                "'",
                "( a + ",
                "\r\n",
                "%error \"x\"",
            ])
            .unwrap()
            .into(),
        ),
        _ => {
            let kinds = [
                MouseEventKind::Down(MouseButton::Left),
                MouseEventKind::Drag(MouseButton::Left),
                MouseEventKind::ScrollDown,
                MouseEventKind::ScrollUp,
            ];
            Event::Mouse(MouseEvent {
                kind: rng.choice(kinds).unwrap(),
                column: rng.u16(..=width),
                row: rng.u16(..=height),
                modifiers: KeyModifiers::NONE,
            })
        }
    }
}

#[test]
fn random_use_never_panics() {
    // Those left out write files in the working folder, or only spend a search's whole budget.
    let is_safe = |name: &str| {
        ![
            "export",
            "generate",
            "palette",
            "ambiguity",
            "compare",
            "pin",
        ]
        .contains(&name)
    };
    let keys: Vec<Key> = TABLE
        .iter()
        .filter(|entry| is_safe(entry.name))
        .flat_map(|entry| entry.keys.split_whitespace())
        .map(|it| it.parse().unwrap())
        .collect();
    let factor: u64 = std::env::var("FORESEE_SEEDS").map_or(1, |it| it.parse().unwrap());
    for (seed, start) in (0..18 * factor).zip(gallery::examples().iter().cycle()) {
        let (mut rng, mut driver, mut size) = (
            Rng::with_seed(seed),
            Driver::new(example(start.name())),
            (80, 24),
        );
        driver.press(if seed % 4 == 3 { "ctrl+t enter" } else { "tab" });
        for _ in 0..500 {
            if rng.u32(..25) == 0 {
                size = if rng.bool() {
                    (rng.u16(1..30), rng.u16(1..12))
                } else {
                    (rng.u16(30..160), rng.u16(10..50))
                };
                driver.resize(size.0, size.1);
            }
            let event = random_event(&mut rng, &keys, size);
            let screen = driver.screen();
            // The open dialog lists the project's own files, and a click can reach the hints.
            if [
                "Open ━",
                "Load an input",
                "Export ━",
                "Commands ━",
                "Generate a",
                "Save the",
                "A sheet",
                "Preview of",
            ]
            .iter()
            .any(|title| screen.contains(title))
                || size.0 < 20
            {
                driver.app.handle(Event::Key(KeyCode::Esc.into()));
            }
            driver.app.handle(event);
            if rng.bool() {
                driver.settle();
            } else {
                driver.draw();
            }
            driver.lacks("Internal error");
        }
    }
}
