//! The real program, through a pseudo-terminal.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use foresee::tui::terminal::Screen;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use tempfile::TempDir;

const FORESEE: &str = env!("CARGO_BIN_EXE_foresee");
/// Only bounds a hang; nothing here measures speed.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Program {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    pub raw: Vec<u8>,
    pub parser: vt100::Parser,
    _master: Box<dyn MasterPty + Send>,
}

impl Program {
    pub fn start(home: &Path, arguments: &[&str], size: (u16, u16)) -> Self {
        Self::run(FORESEE.as_ref(), home, arguments, size)
    }

    /// Through a line of the shell, in which `$0` is the program.
    pub fn by_shell(home: &Path, line: &str, size: (u16, u16)) -> Self {
        Self::run("/bin/sh".as_ref(), home, &["-c", line, FORESEE], size)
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
        // `Child::kill` would first hang up, and give the program a fifth of a second to end.
        if let Ok(None) = self.child.try_wait() {
            _ = self.signal("KILL").child.wait();
        }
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
        .send("\t\t\t")
        .sees("┏ Parser")
        .send("ix,x\r")
        .sees("step 1 of 7")
        .send("      ")
        .sees("accept: the stack");
    program
        .send("\x13")
        .sees("Saved the session homework")
        .send("\x11")
        .ends_with_the_terminal_restored();
    Program::start(home.path(), &[], (120, 36))
        .sees("L -> L , x | x")
        .sees("accept: the stack")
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
    const NAME: &str = "screen::terminal::a_panic_is_reported_on_the_restored_terminal";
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

#[test]
fn a_long_burst_of_keys_is_carried_out_to_its_end() {
    let home = TempDir::new().unwrap();
    let text = format!("S -> {}", "a ".repeat(1500));
    let mut program = Program::start(home.path(), &["g.bnf"], (200, 24));
    program
        .sees("Type a grammar")
        .send(&format!("{text}\x13"))
        .sees("Saved");
    assert_eq!(
        std::fs::read_to_string(home.path().join("g.bnf")).unwrap(),
        text
    );
}

#[test]
fn a_screen_of_more_cells_than_16_bits_count_is_whole() {
    let home = TempDir::new().unwrap();
    Program::start(home.path(), &["--example", "arithmetic"], (480, 140)).until(
        "frame in place",
        |it| {
            let rows: Vec<_> = it.parser.screen().rows(0, 480).collect();
            rows[0].starts_with("┏ Grammar") && rows[139].contains("commands")
        },
    );
}

#[test]
fn a_wide_character_leaves_nothing_behind() {
    let home = TempDir::new().unwrap();
    Program::start(home.path(), &["--session", "s"], (80, 24))
        .sees("Type a grammar")
        .send("S -> 日本 b")
        .sees(" 1 S -> 日本 b")
        .send("\x1b[Hx")
        .sees(" 1 xS -> 日本 b")
        .send("\x01T -> abcdef")
        .sees(" 1 T -> abcdef ");
}

#[test]
fn a_terminal_that_closes_without_a_signal_ends_the_program_with_its_work_saved() {
    let home = TempDir::new().unwrap();
    // In a session of its own it has no controlling terminal, so no SIGHUP comes.
    let script = "import os, pty, subprocess, sys
master, slave = pty.openpty()
import termios; termios.tcsetwinsize(slave, (24, 80))
child = subprocess.Popen([sys.argv[1], '--session', './s.foresee'], stdin=slave, stdout=slave, stderr=slave, start_new_session=True)
def wait_for(text):
    seen = b''
    while text not in seen: seen += os.read(master, 4096)
wait_for(b'Grammar'); os.write(master, b'Z'); wait_for(b'Z'); os.close(master)
try: sys.exit(child.wait(60))
finally: child.kill()";

    let status = Command::new("python3")
        .args(["-c", script, FORESEE])
        .current_dir(&home)
        .env("HOME", home.path())
        .env_remove("XDG_DATA_HOME")
        .env_remove("TERM")
        .status();
    assert!(status.unwrap().success());
    assert!(
        std::fs::read_to_string(home.path().join("s.foresee"))
            .unwrap()
            .contains("text = \"Z\"")
    );
}

#[test]
fn a_stop_gives_the_terminal_back_and_a_continue_draws_it_again() {
    let home = TempDir::new().unwrap();
    let mut program = Program::start(home.path(), &["--session", "s"], (80, 24));
    program
        .sees("Type a grammar")
        .send("S -> a")
        .sees(" 1 S -> a");

    program.signal("TSTP").until("plain terminal", |it| {
        !it.parser.screen().alternate_screen() && !it.parser.screen().bracketed_paste()
    });
    let id = program.child.process_id().unwrap().to_string();
    program.until("stopped process", |_| {
        Command::new("ps")
            .args(["-o", "stat=", "-p", &id])
            .output()
            .unwrap()
            .stdout
            .contains(&b'T')
    });
    program
        .signal("CONT")
        .sees("┏ Grammar")
        .send("b")
        .sees(" 1 S -> ab");

    // SIGSTOP cannot be caught, and a shell draws over what it leaves.
    program.signal("STOP").parser.process(b"\x1b[2J");
    program
        .signal("CONT")
        .sees("┏ Grammar")
        .send("\x11")
        .ends_with_the_terminal_restored();
}

#[test]
fn a_dumb_terminal_gets_a_message() {
    let home = TempDir::new().unwrap();
    let mut program = Program::by_shell(home.path(), "TERM=dumb exec $0", (200, 24));
    program.sees("TERM=dumb says that this one cannot");
    assert!(!program.raw.contains(&0x1b));
    assert_eq!(program.child.wait().unwrap().exit_code(), 2);
}

#[test]
fn the_linux_console_gets_only_glyphs_of_its_font() {
    let home = TempDir::new().unwrap();
    let mut program = Program::by_shell(
        home.path(),
        "TERM=linux exec $0 --example c-minus",
        (120, 35),
    );
    program
        .sees("╔ Grammar")
        .sees("step 1 of")
        .send("\t\t\t   ")
        .sees("step 4 of")
        .send("]]")
        .sees("=> ");

    let sent = String::from_utf8_lossy(&program.raw).into_owned();
    let lacking: String = sent
        .chars()
        .filter(|&c| !c.is_ascii() && !"─│┌┐└┘├┬┴┼═║╔╗╚╝«»·•ε→←↑↓\u{fffd}".contains(c))
        .collect();
    assert_eq!(lacking, "");
}

#[test]
fn alt_with_a_letter_types_nothing() {
    let home = TempDir::new().unwrap();
    Program::start(home.path(), &["--session", "s"], (80, 24))
        .sees("Type a grammar")
        .send("S -> one two\x1bbX\x1bqY")
        .sees(" 1 S -> one XYtwo");
}

#[test]
fn a_copy_past_the_terminals_limit_stays_here() {
    let home = TempDir::new().unwrap();
    std::fs::write(
        home.path().join("g.bnf"),
        format!("S -> a\n{}", "# a comment, to fill a line\n".repeat(30_000)),
    )
    .unwrap();
    let mut program = Program::start(home.path(), &["g.bnf"], (100, 24));
    program
        .sees("S -> a")
        .send("\x01\x18")
        .sees("too much for a terminal's clipboard")
        .send("\x16")
        .sees("30001 # a comment");
    assert!(!String::from_utf8_lossy(&program.raw).contains("\x1b]52"));
}

#[test]
fn a_light_background_gets_dark_colours_and_the_answer_is_no_typing() {
    let is_dark_blue =
        |it: &Program| it.parser.screen().cell(0, 0).unwrap().fgcolor() == vt100::Color::Idx(25);
    for (answer, is_light) in [
        ("ffff/ffff/dddd\x1b\\", true),
        ("FD/F6/E3\x07", true),
        ("1e1e/1e1e/1e1e\x07", false),
    ] {
        let home = TempDir::new().unwrap();
        let mut program = Program::start(home.path(), &["--session", "s"], (80, 24));
        program.sees("Type a grammar");
        assert!(String::from_utf8_lossy(&program.raw).contains("\x1b]11;?"));

        program
            .send(&format!("S ->\x1b]11;rgb:{answer} a"))
            .sees(" 1 S -> a ");
        assert_eq!(is_dark_blue(&program), is_light);
        assert_eq!(
            program.parser.screen().cell(0, 0).unwrap().bgcolor(),
            vt100::Color::Default
        );
    }
}
