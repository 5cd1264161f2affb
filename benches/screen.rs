//! What must fit in a frame: a key press, a jump in a long parse, and the solver.
//!
//! `FORESEE_CORPUS` names the folder of `sql.bnf`, and `FORESEE_ANTLR` a checkout of grammars-v4, for
//! Java. A grammar that is not given is skipped.

use std::path::PathBuf;

use crossterm::event::{Event, KeyCode};
use divan::Bencher;
use foresee::engine::budget::Monitor;
use foresee::engine::notation::ReadOptions;
use foresee::store::gallery;
use foresee::store::library::Library;
use foresee::store::settings::Settings;
use foresee::tui::{App, Options};
use foresee::workbench::Document;
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Rect;
use ratatui::{Terminal, TerminalOptions, Viewport};

fn main() {
    divan::main();
}

struct Screen {
    app: App,
    terminal: Terminal<CrosstermBackend<std::io::Sink>>,
}

impl Screen {
    fn new(options: Options) -> Self {
        let viewport = Viewport::Fixed(Rect::new(0, 0, 130, 40));
        let terminal = Terminal::with_options(
            CrosstermBackend::new(std::io::sink()),
            TerminalOptions { viewport },
        )
        .unwrap();
        let mut screen = Self {
            app: options
                .start(Library::at(None), Ok(Settings::default()))
                .unwrap(),
            terminal,
        };
        screen.app.settle();
        screen.press(&[]);
        screen
    }

    /// From the keys to the bytes of their frame.
    fn press(&mut self, keys: &[KeyCode]) {
        for &key in keys {
            self.app.handle(Event::Key(key.into()));
        }
        self.terminal.draw(|frame| self.app.draw(frame)).unwrap();
    }
}

fn grammars() -> Vec<&'static str> {
    ["three rules"]
        .into_iter()
        .chain(std::env::var_os("FORESEE_CORPUS").map(|_| "sql.bnf"))
        .collect()
}

fn open(grammar: &str) -> Screen {
    let file = std::env::var_os("FORESEE_CORPUS")
        .map(|folder| PathBuf::from(folder).join(grammar))
        .filter(|path| path.exists());
    Screen::new(Options {
        example: file.is_none().then(|| "arithmetic".into()),
        file,
        ..Options::default()
    })
}

/// Each key starts the background work, as in the real loop, so later keys compete with it.
#[divan::bench(args = grammars(), sample_count = 500, sample_size = 1)]
fn a_key_in_the_editor(bencher: Bencher, grammar: &str) {
    let screen = std::cell::RefCell::new(open(grammar));
    screen.borrow_mut().press(&[KeyCode::Right]);
    let mut keys = [KeyCode::Char('x'), KeyCode::Backspace].into_iter().cycle();
    let between_keys = || {
        screen.borrow_mut().app.keep_up();
        keys.next().unwrap()
    };
    bencher
        .with_inputs(between_keys)
        .bench_local_values(|key| screen.borrow_mut().press(&[key]));
}

#[divan::bench(args = grammars(), sample_count = 500, sample_size = 1)]
fn a_key_in_the_table(bencher: Bencher, grammar: &str) {
    let mut screen = open(grammar);
    screen.press(&[KeyCode::Tab, KeyCode::Tab]);
    let mut keys = [KeyCode::Down, KeyCode::Right].into_iter().cycle();
    bencher.bench_local(|| screen.press(&[keys.next().unwrap()]));
}

#[divan::bench(args = grammars(), sample_count = 500, sample_size = 1)]
fn a_key_in_the_sets(bencher: Bencher, grammar: &str) {
    let mut screen = open(grammar);
    screen.press(&[KeyCode::Tab, KeyCode::Tab, KeyCode::Char('[')]);
    bencher.bench_local(|| screen.press(&[KeyCode::Down]));
}

/// With the focus on a tab of the Analysis pane, counted back from the table.
fn lalr(grammar: &str, tabs_back: usize) -> Screen {
    let mut screen = open(grammar);
    let choose = [
        KeyCode::Char('M'),
        KeyCode::Down,
        KeyCode::Down,
        KeyCode::Down,
        KeyCode::Enter,
    ];
    screen.press(&[KeyCode::Tab, KeyCode::Tab]);
    screen.press(&choose);
    screen.app.settle();
    // A table with no conflict opens on its cells, and any other on its conflicts.
    let opens_on_conflicts = grammar == "sql.bnf";
    screen.press(&vec![
        KeyCode::Char('[');
        tabs_back + usize::from(opens_on_conflicts)
    ]);
    screen
}

#[divan::bench(args = grammars(), sample_count = 500, sample_size = 1)]
fn a_key_in_the_lalr_table(bencher: Bencher, grammar: &str) {
    let mut screen = lalr(grammar, 0);
    let mut keys = [KeyCode::Down, KeyCode::Right].into_iter().cycle();
    bencher.bench_local(|| screen.press(&[keys.next().unwrap()]));
}

#[divan::bench(args = grammars(), sample_count = 500, sample_size = 1)]
fn a_page_of_the_lalr_states(bencher: Bencher, grammar: &str) {
    let mut screen = lalr(grammar, 1);
    bencher.bench_local(|| screen.press(&[KeyCode::PageDown]));
}

#[divan::bench(args = grammars(), sample_count = 500, sample_size = 1)]
fn a_key_in_the_conflicts(bencher: Bencher, grammar: &str) {
    let mut screen = open(grammar);
    screen.press(&[
        KeyCode::Tab,
        KeyCode::Tab,
        KeyCode::Char('o'),
        KeyCode::Char(']'),
    ]);
    screen.app.settle();
    bencher.bench_local(|| screen.press(&[KeyCode::Down]));
}

fn million_steps() -> Screen {
    let text = format!("a{}", " + b * c".repeat(100_000));
    let mut screen = Screen::new(Options {
        example: Some("arithmetic".into()),
        text: Some(text),
        ..Options::default()
    });
    screen.press(&[KeyCode::BackTab, KeyCode::End]);
    screen
}

#[divan::bench(sample_count = 500, sample_size = 1)]
fn a_step_back_in_a_million(bencher: Bencher) {
    let mut screen = million_steps();
    bencher.bench_local(|| screen.press(&[KeyCode::Left]));
}

#[divan::bench(sample_count = 500, sample_size = 1)]
fn a_jump_in_a_million(bencher: Bencher) {
    let (mut screen, mut rng) = (million_steps(), fastrand::Rng::with_seed(1));
    let jump = || {
        format!("g{}", rng.u32(1..1_000_000))
            .chars()
            .map(KeyCode::Char)
            .chain([KeyCode::Enter])
            .collect::<Vec<_>>()
    };
    bencher
        .with_inputs(jump)
        .bench_local_refs(|keys| screen.press(keys));
}

const JAVA_METHOD: &str = "  int total(List<int[]> rows, int limit) {
    int sum = 0;
    for (int[] row : rows) {
      if (row.length > limit && !skips(row[0])) {
        sum += (int) Math.max(row[1] * 2, -limit);
      }
    }
    rows.forEach(row -> log(\"seen\" + row.length));
    return sum;
  }
";

fn java_keys() -> Vec<&'static str> {
    let keys = [
        "step", "back", "over", "out", "continue", "edit", "tokens", "railroad",
    ];
    Vec::from_iter(
        keys.into_iter()
            .filter(|_| std::env::var_os("FORESEE_ANTLR").is_some()),
    )
}

/// At random steps of 5,000 lines, in the rules as written, with a breakpoint that is never met.
#[divan::bench(args = java_keys(), sample_count = 300, sample_size = 1)]
fn a_key_with_java(bencher: Bencher, name: &str) {
    let folder = PathBuf::from(std::env::var_os("FORESEE_ANTLR").unwrap());
    let screen = std::cell::RefCell::new(Screen::new(Options {
        file: Some(folder.join("java/java/JavaParser.g4")),
        text: Some(format!("class Long {{\n{}}}\n", JAVA_METHOD.repeat(500))),
        ..Options::default()
    }));
    let type_line = |text: &str| {
        let keys = Vec::from_iter(text.chars().map(KeyCode::Char).chain([KeyCode::Enter]));
        screen.borrow_mut().press(&keys);
    };
    screen.borrow_mut().press(&[KeyCode::BackTab]);
    type_line("BmoduleDirective");

    let mut rng = fastrand::Rng::with_seed(1);
    let mut edits = [KeyCode::Char(' '), KeyCode::Backspace].into_iter().cycle();
    let to_its_place: &[_] = match name {
        "edit" => &[KeyCode::Tab],
        "tokens" => &[KeyCode::Char('H')],
        "railroad" => &[KeyCode::Tab, KeyCode::Tab],
        _ => &[],
    };
    screen.borrow_mut().press(to_its_place);
    screen.borrow_mut().app.settle();
    let between_keys = || {
        if !matches!(name, "edit" | "railroad") {
            type_line(&format!("g{}", rng.u32(1..100_000)));
        }
        screen.borrow_mut().app.keep_up();
        match name {
            "step" => KeyCode::Right,
            "back" => KeyCode::Left,
            "over" => KeyCode::Down,
            "out" => KeyCode::Up,
            "tokens" | "railroad" => KeyCode::PageDown,
            "continue" => KeyCode::F(8),
            _ => edits.next().unwrap(),
        }
    };
    bencher
        .with_inputs(between_keys)
        .bench_local_values(|key| screen.borrow_mut().press(&[key]));
}

#[divan::bench]
fn reading_and_solving_c_minus(bencher: Bencher) {
    let text = gallery::find("c-minus").unwrap().text();
    bencher.bench(|| {
        Document::read(text, &ReadOptions::default())
            .map(|document| document.solved(&Monitor::default()))
            .is_ok()
    });
}
