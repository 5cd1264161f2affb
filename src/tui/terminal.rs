//! Takes the terminal, and gives it back whatever happens.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::{panic, thread};

use base64::Engine;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    Event, MouseEventKind,
};
use crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::App;
use super::jobs::Message;

/// Leaving the alternate screen twice would move the cursor over a panic's report.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub struct Screen(Terminal<CrosstermBackend<BufWriter<Stdout>>>);

fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        _ = execute!(
            io::stdout(),
            DisableMouseCapture,
            DisableBracketedPaste,
            LeaveAlternateScreen,
            cursor::Show
        );
        _ = disable_raw_mode();
    }
}

impl Screen {
    pub fn enter(sender: Sender<Message>) -> io::Result<Self> {
        let (report, drawing) = (panic::take_hook(), thread::current().id());
        // A job that panics is reported on the screen, which goes on.
        panic::set_hook(Box::new(move |info| {
            if thread::current().id() == drawing {
                restore();
                report(info);
            }
        }));
        forward_signals(sender.clone())?;
        let screen = Self(Terminal::new(CrosstermBackend::new(
            BufWriter::with_capacity(1 << 16, io::stdout()),
        ))?);
        enable_raw_mode()?;
        IS_TAKEN.store(true, Ordering::SeqCst);
        execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture)?;
        // The old Windows console has no bracketed paste, and works without it.
        _ = execute!(io::stdout(), EnableBracketedPaste);
        thread::spawn(move || {
            let events = std::iter::repeat_with(event::read).map_while(Result::ok);
            let wanted = events
                .filter(|event| !matches!(event, Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved));
            _ = wanted
                .map(Message::Input)
                .chain([Message::Terminate])
                .try_for_each(|message| sender.send(message));
        });
        Ok(screen)
    }

    pub fn show(&mut self, app: &mut App) -> io::Result<()> {
        if let Some(text) = app.clipboard_request.take() {
            write!(
                self.0.backend_mut(),
                "\x1b]52;c;{}\x07",
                base64::engine::general_purpose::STANDARD.encode(text)
            )?;
        }
        self.0.draw(|frame| app.draw(frame)).map(drop)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

#[cfg(unix)]
fn forward_signals(sender: Sender<Message>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
    thread::spawn(move || {
        signals
            .forever()
            .try_for_each(|_| sender.send(Message::Terminate))
            .is_ok()
    });
    Ok(())
}

#[cfg(not(unix))]
fn forward_signals(_: Sender<Message>) -> io::Result<()> {
    Ok(())
}
