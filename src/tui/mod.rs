//! The screen. Events become [`action::Action`]s, [`update`] carries them out on the [`App`],
//! [`live`] recomputes in the background what they changed, and [`draw`] shows it.

pub mod action;
mod app;
mod canvas;
mod clipboard;
mod cursor;
mod dialogs;
mod draw;
mod editor;
mod glyphs;
mod jobs;
pub mod keys;
mod live;
mod outline;
mod panes;
mod saving;
mod startup;
mod status_bar;
pub mod terminal;
mod theme;
mod update;

use std::io::{self, IsTerminal, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

pub use app::App;
use jobs::Message;
pub use startup::Options;
use terminal::Screen;

use crate::engine::grammar::printable;
use crate::store::library::Library;
use crate::store::settings::Settings;

/// Results that come this close together share one frame, so that the panes change as one.
const GATHERING: Duration = Duration::from_millis(6);

pub fn run(options: Options) -> Result<(), String> {
    if !io::stdout().is_terminal() || !(io::stdin().is_terminal() || options.reads_stdin()) {
        return Err("the workbench needs a terminal.\nIn a script, use a subcommand such as `foresee check FILE`, `foresee transform FILE` or \
                    `foresee parse FILE INPUT`; `foresee --help` lists them all."
            .into());
    }
    if terminal::is_kind("dumb") {
        return Err("the workbench needs a terminal that can move its cursor, and TERM=dumb says that this one cannot.\nSet TERM to what it is, such as xterm-256color, or use a subcommand; `foresee --help` lists them.".into());
    }

    let mut app = options.start(Library::of_user(), Settings::load())?;
    if terminal::is_kind("linux") {
        app.theme.use_console_font();
    }
    let mut screen = Screen::enter(app.jobs.sender())
        .map_err(|error| format!("cannot use the terminal: {error}"))?;
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| event_loop(&mut app, &mut screen)));
    drop(screen);
    let saved = app.save_session();
    if let Some(file) = app
        .session
        .file
        .as_ref()
        .filter(|_| app.live.differs_from_file && saved.is_ok())
    {
        let path = printable(&file.path.to_string_lossy()).into_owned();
        _ = writeln!(
            io::stderr(),
            "note: your edits are in the session, but not in {path}; open it again to go on with them"
        );
    }
    match outcome {
        // A terminal that has closed is no failure, and there is no one to tell.
        Ok(Err(error)) if io::stdout().is_terminal() => {
            Err(format!("the terminal failed: {error}"))
        }
        Ok(_) => saved.or_else(|error| {
            if app.has_new_work() && !app.is_quitting {
                Err(error)
            } else {
                Ok(())
            }
        }),
        Err(cause) => panic::resume_unwind(cause),
    }
}

fn event_loop(app: &mut App, screen: &mut Screen) -> io::Result<()> {
    let mut is_changed = true;
    while !app.is_quitting {
        if is_changed {
            screen.show(app)?;
        }
        // Only now, so that no work stands between a key and its frame.
        app.start_pending_work();
        let first = match app.next_deadline() {
            Some(deadline) => app
                .jobs
                .inbox
                .recv_timeout(deadline.saturating_duration_since(Instant::now())),
            None => app.jobs.inbox.recv().map_err(RecvTimeoutError::from),
        };
        let (mut next, until) = (first.ok(), Instant::now() + GATHERING);
        is_changed = next.is_some();
        let mut has_input = false;
        while let Some(message) = next.take().filter(|_| !app.is_quitting) {
            match message {
                Message::Terminate => return Ok(()),
                Message::Suspend => {
                    _ = app.save_session();
                    screen.suspend()?;
                }
                Message::Resume => screen.resume()?,
                Message::Input(event) => {
                    has_input = true;
                    app.handle(event);
                }
                Message::Finished(slot, result) => app.finish_job(slot, result),
            }
            if !has_input {
                app.start_pending_work();
            }
            let patience = if has_input || app.jobs.is_idle() {
                Duration::ZERO
            } else {
                until.saturating_duration_since(Instant::now())
            };
            next = (Instant::now() < until)
                .then(|| app.jobs.inbox.recv_timeout(patience).ok())
                .flatten();
        }
        is_changed |= app.tick(Instant::now());
    }
    Ok(())
}
