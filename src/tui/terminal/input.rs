//! Passes on what the terminal and the system send, each from a thread of its own.

use std::io::{self, IsTerminal};
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self, Event, MouseEventKind};

use super::background::Listener;
use crate::tui::jobs::Wakeup;

/// crossterm takes a closed terminal for a quiet one, and reads it in vain for as long as it is let.
const CLOSED_CHECK: Duration = Duration::from_millis(500);

/// Until the terminal is gone, which ends the program.
pub fn forward_events(sender: &Sender<Wakeup>) {
    let mut listener = Listener::default();
    while let Ok(event) = next_event(CLOSED_CHECK) {
        match event {
            Some(Event::Mouse(mouse)) if mouse.kind == MouseEventKind::Moved => continue,
            None if !io::stdout().is_terminal() => break,
            _ => {}
        }
        for wakeup in listener.hear(event) {
            _ = sender.send(wakeup);
        }
    }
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
