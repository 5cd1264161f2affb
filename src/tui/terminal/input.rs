//! Passes on what the terminal and the system send, each from a thread of its own.

use std::io::{self, IsTerminal};
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self, Event, KeyEventKind, MouseEventKind};

use super::background::{self, AnswerFilter};
use crate::tui::burst::Burst;
use crate::tui::jobs::Wakeup;

/// crossterm takes a closed terminal for a quiet one, and reads it in vain for as long as it is let.
const CLOSED_CHECK: Duration = Duration::from_millis(500);

/// Until the terminal is gone, which ends the program.
pub fn forward_events(sender: &Sender<Wakeup>) {
    let (mut filter, mut burst) = (AnswerFilter::default(), Burst::default());
    let end = |burst: &mut Burst| {
        if !burst.text().is_empty() {
            _ = sender.send(Wakeup::Burst(std::mem::take(burst)));
        }
    };

    while let Ok(event) = next_event(burst.timeout().or(filter.timeout()).unwrap_or(CLOSED_CHECK)) {
        let wakeups = match event {
            Some(Event::Mouse(mouse)) if mouse.kind == MouseEventKind::Moved => continue,
            Some(Event::Key(key)) if key.kind == KeyEventKind::Release => continue,
            Some(event) => filter.push(event),
            None if !io::stdout().is_terminal() => break,
            None if burst.timeout().is_none() => filter.release(),
            None => {
                end(&mut burst);
                continue;
            }
        };
        for wakeup in wakeups {
            match wakeup {
                Wakeup::Input(Event::Key(key)) if burst.push(key) => continue,
                Wakeup::Input(Event::Resize(..)) | Wakeup::Background { .. } => {}
                _ => end(&mut burst),
            }
            _ = sender.send(wakeup);
        }
    }
    end(&mut burst);
    background::stop_waiting();
    _ = sender.send(Wakeup::Terminate);
}

fn next_event(patience: Duration) -> io::Result<Option<Event>> {
    event::poll(patience)?.then(event::read).transpose()
}

#[cfg(unix)]
pub fn forward_signals(sender: Sender<Wakeup>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

    let mut signals =
        signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT])?;
    let wakeup = |signal| match signal {
        SIGTSTP => Wakeup::Suspend,
        SIGCONT => Wakeup::Resume,
        _ => Wakeup::Terminate,
    };
    std::thread::spawn(move || {
        signals
            .forever()
            .try_for_each(|signal| sender.send(wakeup(signal)))
            .is_ok()
    });
    Ok(())
}

#[cfg(not(unix))]
pub fn forward_signals(_: Sender<Wakeup>) -> io::Result<()> {
    Ok(())
}
