//! Takes the terminal, and gives it back whatever happens.

mod background;
mod frames;
mod input;

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::{panic, thread};

pub(super) use background::is_said_to_be_light;
use base64::Engine;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use frames::Frames;
use ratatui::backend::CrosstermBackend;

use super::app::App;
use super::jobs::Wakeup;
use crate::store::settings::ThemeName;

/// Leaving the alternate screen twice would move the cursor over a panic's report.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub struct Screen {
    backend: CrosstermBackend<BufWriter<Stdout>>,
    frames: Frames,
    may_ask_for_background: bool,
}

/// Whether `TERM` names this kind of terminal, alone or as in `linux-16color`.
pub(super) fn is_kind(kind: &str) -> bool {
    std::env::var("TERM").is_ok_and(|term| term.split('-').next() == Some(kind))
}

fn take() -> io::Result<()> {
    enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture)?;

    // The old Windows console has no bracketed paste, and works without it.
    _ = execute!(io::stdout(), EnableBracketedPaste);
    Ok(())
}

fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        _ = execute!(
            io::stdout(),
            DisableMouseCapture,
            DisableBracketedPaste,
            LeaveAlternateScreen,
            cursor::Show
        );
        background::wait_for_answer();
        _ = disable_raw_mode();
    }
}

impl Screen {
    pub fn enter(sender: Sender<Wakeup>) -> io::Result<Self> {
        let (report, drawing) = (panic::take_hook(), thread::current().id());
        // A job that panics is reported on the screen, which goes on.
        panic::set_hook(Box::new(move |info| {
            if thread::current().id() == drawing {
                restore();
                report(info);
            }
        }));
        input::forward_signals(sender.clone())?;

        let screen = Self {
            backend: CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())),
            frames: Frames::default(),
            // The consoles of Linux and Windows would show the question, or drop the answer.
            may_ask_for_background: cfg!(unix) && !is_kind("linux"),
        };
        take()?;
        thread::spawn(move || input::forward_events(&sender));
        Ok(screen)
    }

    pub fn show(&mut self, app: &mut App) -> io::Result<()> {
        if app.shared.theme.name == ThemeName::Auto
            && std::mem::take(&mut self.may_ask_for_background)
        {
            background::ask(&mut self.backend)?;
        }
        if let Some(text) = app.clipboard.take_outgoing() {
            let encoded = base64::engine::general_purpose::STANDARD.encode(text);
            write!(self.backend, "\x1b]52;c;{encoded}\x07")?;
        }
        self.frames
            .show(&mut self.backend, |buffer| app.render(buffer))
    }

    /// Gives the terminal back, and stops until the process is continued.
    pub(super) fn suspend(&mut self) -> io::Result<()> {
        restore();
        #[cfg(unix)]
        signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
        self.resume()
    }

    /// While the process was stopped, a shell may have changed the modes and drawn over the screen.
    pub(super) fn resume(&mut self) -> io::Result<()> {
        restore();
        self.frames = Frames::default();
        take()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}
