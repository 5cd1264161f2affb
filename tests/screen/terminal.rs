//! The real program, through a pseudo-terminal.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use foresee::tui::terminal::Screen;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use tempfile::TempDir;

/// Only bounds a hang; nothing here measures speed.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Program {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    raw: Vec<u8>,
    pub parser: vt100::Parser,
    _master: Box<dyn MasterPty + Send>,
}

impl Program {
    pub fn start(home: &Path, arguments: &[&str], size: (u16, u16)) -> Self {
        Self::run(
            env!("CARGO_BIN_EXE_foresee").as_ref(),
            home,
            arguments,
            size,
        )
    }

    fn run(program: &Path, home: &Path, arguments: &[&str], (cols, rows): (u16, u16)) -> Self {
        let pty = native_pty_system()
            .openpty(PtySize {
                rows,
                cols,
                ..PtySize::default()
            })
            .unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(home);
        command.env_clear();
        command.env("HOME", home);
        let (child, mut reader) = (
            pty.slave.spawn_command(command).unwrap(),
            pty.master.try_clone_reader().unwrap(),
        );
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                _ = sender.send(buffer[..count].to_vec());
            }
        });
        Self {
            child,
            keyboard: pty.master.take_writer().unwrap(),
            output,
            raw: Vec::new(),
            parser: vt100::Parser::new(rows, cols, 0),
            _master: pty.master,
        }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, is_there: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !is_there(self) {
            assert!(
                Instant::now() < deadline,
                "no {what} in\n{}",
                self.parser.screen().contents()
            );
            if let Ok(bytes) = self.output.recv_timeout(Duration::from_millis(20)) {
                self.parser.process(&bytes);
                self.raw.extend(bytes);
            }
        }
        self
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        self.until(text, |it| it.parser.screen().contents().contains(text))
    }

    fn ends_with_the_terminal_restored(&mut self) {
        self.until("restored terminal", |it| {
            !it.parser.screen().alternate_screen() && !it.parser.screen().hide_cursor()
        });
        assert!(
            !self.parser.screen().bracketed_paste()
                && self.parser.screen().mouse_protocol_mode() == vt100::MouseProtocolMode::None
        );
        assert!(self.child.wait().unwrap().success());
    }

    fn signal(&mut self, name: &str) -> &mut Self {
        assert!(
            Command::new("sh")
                .args([
                    "-c",
                    &format!("kill -{name} {}", self.child.process_id().unwrap())
                ])
                .status()
                .unwrap()
                .success()
        );
        self
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

#[test]
fn type_step_save_restart_and_find_it_all_again() {
    let home = TempDir::new().unwrap();
    let mut program = Program::start(home.path(), &["--session", "homework"], (120, 36));
    program
        .sees("Type a grammar")
        .send("L -> L , x | x\rM -> y")
        .sees("L' → , x L' | ε");
    program
        .send("\t\t\tix,x\r")
        .sees("step 1 of 7")
        .send("      ")
        .sees("▶7 accept");
    program
        .send("\x13")
        .sees("Saved the session homework")
        .send("\x11")
        .ends_with_the_terminal_restored();
    Program::start(home.path(), &[], (120, 36))
        .sees("L -> L , x | x")
        .sees("▶7 accept")
        .sees("┏ Parser")
        .sees("session homework");
}

#[test]
fn work_comes_back_after_a_kill() {
    let home = TempDir::new().unwrap();
    let mut program = Program::start(home.path(), &[], (80, 24));
    program
        .sees("arithmetic.bnf")
        .send("\x1b[200~Top -> E !\r\x1b[201~")
        .sees(" 1 Top -> E !");
    let folder = home.path().join(if cfg!(target_os = "macos") {
        "Library/Application Support"
    } else {
        ".local/share"
    });
    let is_saved = |_: &Program| {
        std::fs::read_to_string(folder.join("foresee/sessions/arithmetic.foresee"))
            .is_ok_and(|it| it.contains("Top"))
    };
    program
        .until("autosave", is_saved)
        .signal("KILL")
        .child
        .wait()
        .unwrap();
    Program::start(home.path(), &[], (80, 24))
        .sees(" 1 Top -> E !")
        .sees("session arithmetic");
}

#[test]
fn sigterm_saves_and_restores_the_terminal() {
    let home = TempDir::new().unwrap();
    Program::start(home.path(), &[], (80, 24))
        .sees("Grammar")
        .send("#last words")
        .sees("#last words")
        .signal("TERM")
        .ends_with_the_terminal_restored();
    Program::start(home.path(), &[], (80, 24)).sees("#last words");
}

#[test]
fn a_copy_reaches_the_clipboard() {
    let home = TempDir::new().unwrap();
    let mut program = Program::start(home.path(), &["--session", "s"], (80, 24));
    program
        .sees("Type a grammar")
        .send("S -> a\x01\x03")
        .until("OSC 52", |it| {
            String::from_utf8_lossy(&it.raw).contains("\x1b]52;c;UyAtPiBh\x07")
        });
}

#[test]
fn quitting_says_when_the_file_lacks_the_edits() {
    let home = TempDir::new().unwrap();
    std::fs::write(home.path().join("hw.bnf"), "S -> a").unwrap();
    let mut program = Program::start(home.path(), &["hw.bnf"], (200, 24));
    program
        .sees("S -> a")
        .send("T")
        .sees("TS -> a")
        .send("\x11")
        .ends_with_the_terminal_restored();
    program.sees("your edits are in the session, but not in");
}

/// The program has no panic to offer, so this test runs itself on a terminal, and panics there.
#[test]
fn a_panic_is_reported_on_the_restored_terminal() {
    const NAME: &str = "terminal::a_panic_is_reported_on_the_restored_terminal";
    const ON_TERMINAL: &str = "the-copy-that-panics";
    if std::env::args().any(|it| it == ON_TERMINAL) {
        let _screen = Screen::enter(mpsc::channel().0).unwrap();
        panic!("on purpose");
    }
    let (home, this) = (TempDir::new().unwrap(), std::env::current_exe().unwrap());
    let mut program = Program::run(
        &this,
        home.path(),
        &["--nocapture", "--exact", NAME, ON_TERMINAL],
        (200, 50),
    );
    program.sees("test result: FAILED").sees("on purpose");
    assert!(
        String::from_utf8_lossy(&program.raw).contains("\x1b[?1049h"),
        "it never took the terminal"
    );
    let screen = program.parser.screen();
    assert!(
        !screen.alternate_screen()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    );
}
