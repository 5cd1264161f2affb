//! Runs the screen: draws, sleeps until something happens, and hands that to the app.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use super::app::App;
use super::jobs::Wakeup;
use super::startup::Options;
use super::terminal::{self, Screen};
use crate::store::library::Library;
use crate::store::settings::Settings;

/// Results that come this close together share one frame, so that the panes change as one.
const GATHERING: Duration = Duration::from_millis(6);

pub fn run(options: Options) -> Result<(), String> {
    check_terminal(&options)?;
    let mut app = options.start(Library::of_user(), Settings::load())?;
    if terminal::is_kind("linux") {
        app.shared.theme.use_console_font();
    }

    if terminal::is_said_to_be_light() {
        app.shared.theme.set_background(true);
    }
    let mut screen = Screen::enter(app.shared.workers.sender())
        .map_err(|error| format!("cannot use the terminal: {error}"))?;
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| repeat(&mut app, &mut screen)));
    // First, for giving the terminal back can take a moment.
    let farewell = app.close();
    drop(screen);

    if let Ok(Some(note)) = &farewell {
        _ = writeln!(io::stderr(), "note: {note}");
    }
    match outcome {
        // A terminal that has closed is no failure, and there is no one to tell.
        Ok(Err(error)) if io::stdout().is_terminal() => {
            Err(format!("the terminal failed: {error}"))
        }
        Ok(_) => farewell.map(drop),
        Err(cause) => panic::resume_unwind(cause),
    }
}

fn check_terminal(options: &Options) -> Result<(), &'static str> {
    let has_keyboard = io::stdin().is_terminal() || options.reads_stdin();
    if !io::stdout().is_terminal() || !has_keyboard {
        return Err(
            "the workbench needs a terminal.\nIn a script, use a subcommand such as `foresee check FILE`, \
            `foresee transform FILE` or `foresee parse FILE INPUT`; `foresee --help` lists them all.",
        );
    }
    if terminal::is_kind("dumb") {
        return Err(
            "the workbench needs a terminal that can move its cursor, and TERM=dumb says that this one cannot.\n\
            Set TERM to what it is, such as xterm-256color, or use a subcommand; `foresee --help` lists them.",
        );
    }
    Ok(())
}

fn repeat(app: &mut App, screen: &mut Screen) -> io::Result<()> {
    let mut is_changed = true;

    while !app.is_quitting {
        if is_changed {
            screen.show(app)?;
        }
        // Only now, so that no work stands between a key and its frame.
        app.start_pending_work();

        let first = app.shared.workers.wait(app.next_deadline());
        is_changed = first.is_some();
        if gather(first, app, screen)?.is_break() {
            break;
        }
        is_changed |= app.tick(Instant::now());
    }
    Ok(())
}

/// Takes in all that belongs to one frame.
fn gather(
    mut next: Option<Wakeup>,
    app: &mut App,
    screen: &mut Screen,
) -> io::Result<ControlFlow<()>> {
    let until = Instant::now() + GATHERING;
    let mut has_input = false;

    while let Some(wakeup) = next.filter(|_| !app.is_quitting) {
        match wakeup {
            Wakeup::Input(event) => {
                has_input = true;
                app.handle(event);
            }
            Wakeup::Burst(burst) => {
                has_input = true;
                app.handle_burst(&burst);
            }
            Wakeup::Finished(panic) => app.take_results(panic),
            Wakeup::Background { is_light } => app.shared.theme.set_background(is_light),
            Wakeup::Suspend => {
                _ = app.save_session();
                screen.suspend()?;
            }
            Wakeup::Resume => screen.resume()?,
            Wakeup::Terminate => return Ok(ControlFlow::Break(())),
        }
        if !has_input {
            app.start_pending_work();
        }

        let (workers, now) = (&app.shared.workers, Instant::now());
        let deadline = if has_input || workers.is_idle() {
            now
        } else {
            until
        };
        next = (now < until)
            .then(|| workers.wait(Some(deadline)))
            .flatten();
    }
    Ok(ControlFlow::Continue(()))
}
