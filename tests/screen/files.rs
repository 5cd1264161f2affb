//! Nothing is lost: sessions, grammar files, and what goes wrong with them.

use std::fs;
use std::path::{Path, PathBuf};

use foresee::store::session::{Session, SessionError, VERSION};
use foresee::store::settings::Settings;
use foresee::tui::Options;
use tempfile::TempDir;

use crate::screen::driver::{Driver, example};

const VERSION_1: &str = include_str!("../fixtures/version-1.foresee");
const VERSION_2: &str = include_str!("../fixtures/version-2.foresee");
const VERSION_3: &str = include_str!("../fixtures/version-3.foresee");

fn open(home: &TempDir, name: &str, bytes: &[u8]) -> (Driver, PathBuf) {
    let path = home.path().join(name);
    fs::write(&path, bytes).unwrap();
    (
        Driver::at(
            home.path(),
            Options {
                file: Some(path.clone()),
                ..Options::default()
            },
        ),
        path,
    )
}

fn session(path: &Path) -> Options {
    Options {
        session: Some(path.to_string_lossy().into()),
        ..Options::default()
    }
}

fn assert_every_key_is_kept(fixture: &str) {
    let saved = Session::from_text(fixture, "fixture").unwrap().to_text();
    let [mut before, mut after] = [fixture, &saved].map(|it| it.parse::<toml::Table>().unwrap());
    let version = before.insert("version".into(), VERSION.into());
    if version != Some(VERSION.into()) {
        // The migration may hold the steps to the parser that they were counted in.
        after["parser"].as_table_mut().unwrap().remove("own_rules");
    }
    assert_eq!(before, after);
}

#[test]
fn a_version_1_session_opens_whole() {
    let loaded = Session::from_text(VERSION_1, "fixture").unwrap();
    assert_eq!(
        Session::from_text(&loaded.to_text(), "copy").unwrap(),
        loaded
    );
    assert_every_key_is_kept(VERSION_1);
    let (mut driver, _) = open(
        &TempDir::new().unwrap(),
        "old.foresee",
        VERSION_1.as_bytes(),
    );
    driver
        .resize(130, 40)
        .sees("sums.bnf •")
        .sees("More → + T More | ε")
        .sees("┏ Parser ─ step 4 of")
        .sees("[Sets]")
        .sees("Pinned · Different");
}

#[test]
fn a_version_2_session_opens_whole() {
    assert_every_key_is_kept(VERSION_2);

    let (mut driver, _) = open(
        &TempDir::new().unwrap(),
        "old.foresee",
        VERSION_2.as_bytes(),
    );
    driver
        .sees("Pairs.g4 from pair")
        .sees("┏ Practice")
        .sees("1 of 6 right, 1 shown");
    driver.press("ctrl+t enter tab").sees("accepted");
}

#[test]
fn a_version_3_session_opens_whole() {
    assert_every_key_is_kept(VERSION_3);
    let home = TempDir::new().unwrap();
    let (mut driver, _) = open(&home, "old.foresee", VERSION_3.as_bytes());
    driver
        .resize(130, 40)
        .sees("enter atom: 'y'")
        .sees("●")
        .press("[")
        .sees("/nowhere/examples");
}

#[test]
fn an_older_session_is_copied_before_it_is_saved_in_the_new_format() {
    let home = TempDir::new().unwrap();
    let (mut driver, path) = open(&home, "old.foresee", VERSION_1.as_bytes());
    driver.press("right").wait(5).press("right").wait(5);
    let read = |extension| fs::read_to_string(path.with_extension(extension)).unwrap();
    assert!(read("foresee").starts_with(&format!("version = {VERSION}")));
    assert_eq!(read("foresee.v1"), VERSION_1);
}

#[test]
fn any_text_survives_a_session_file() {
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text: String = (0..12)
            .map(|_| {
                rng.choice([
                    "'", "'''", "\"", "\"\"\"", "\\", "\n", "\r", "\0", "\u{7f}", "\u{feff}", "é",
                    " ",
                ])
                .unwrap()
            })
            .collect();
        assert_eq!(
            Session::from_text(&Session::new(&text, &text).to_text(), "").unwrap(),
            Session::new(&text, &text)
        );
    }
}

#[test]
fn a_mutated_session_loads_or_is_refused() {
    let home = TempDir::new().unwrap();
    let mut loaded = 0;
    for seed in 0..400 {
        let (mut rng, mut bytes) = (
            fastrand::Rng::with_seed(seed),
            VERSION_1.as_bytes().to_vec(),
        );
        let at = rng.usize(..bytes.len());
        match rng.u32(..3) {
            0 => bytes.truncate(at),
            1 => bytes[at] = rng.u8(..),
            _ => bytes
                .iter_mut()
                .skip(at)
                .filter(|it| it.is_ascii_digit())
                .take(2)
                .for_each(|it| *it = b'9'),
        }
        let path = home.path().join(format!("{seed}.foresee"));
        fs::write(&path, &bytes).unwrap();
        match Driver::with(session(&path), None, Ok(Settings::default())) {
            Ok(_) => loaded += 1,
            Err(error) => assert!(error.contains(&format!("{seed}.foresee")), "{error}"),
        }
    }
    assert!((50..350).contains(&loaded));
}

#[test]
fn a_damaged_or_newer_session_is_named_and_left_alone() {
    let newer = format!("version = {}\nother = true", VERSION + 1);
    assert!(matches!(
        Session::from_text(&newer, ""),
        Err(SessionError::Newer { .. })
    ));
    for text in [&newer, "version = 1\n[grammar"] {
        let home = TempDir::new().unwrap();
        let path = home.path().join("sessions/arithmetic.foresee");
        fs::create_dir(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        Driver::at(home.path(), Options::default())
            .resize(200, 40)
            .sees("arithmetic.foresee")
            .sees("untouched")
            .type_in("x")
            .wait(2)
            .press("ctrl+q");
        assert_eq!(fs::read_to_string(path).unwrap(), text);
    }
}

#[test]
fn edits_are_saved_by_themselves_but_never_to_the_users_file() {
    let home = TempDir::new().unwrap();
    let (mut driver, path) = open(&home, "g.bnf", b"S -> a\r\n");
    driver.press("end").type_in(" b").sees("g.bnf •").wait(2);
    drop(driver);
    assert_eq!(fs::read(&path).unwrap(), b"S -> a\r\n");
    Driver::at(home.path(), Options::default())
        .sees("S -> a b")
        .sees("•")
        .press("ctrl+s")
        .lacks("•");
    assert_eq!(fs::read(&path).unwrap(), b"S -> a b\r\n");
}

#[test]
fn opening_something_else_loses_no_edit() {
    let home = TempDir::new().unwrap();
    let (mut driver, path) = open(&home, "g.bnf", b"S -> a");
    driver
        .press("end")
        .type_in(" b")
        .press("ctrl+o")
        .type_in("pascal")
        .press("enter")
        .sees("pascal.ebnf");
    driver
        .press("ctrl+o")
        .paste(&path.to_string_lossy())
        .press("enter")
        .sees("S -> a b")
        .sees("unsaved edits");
}

#[test]
fn sessions_are_renamed_and_deleted_in_the_picker() {
    let home = TempDir::new().unwrap();
    let exists = |name: &str| home.path().join("sessions").join(name).exists();
    let mut driver = Driver::at(home.path(), example("json"));
    driver
        .press("ctrl+o down ctrl+r")
        .type_in("mine")
        .press("enter esc")
        .sees("session mine");
    assert!(exists("mine.foresee") && !exists("json.foresee"));
    driver
        .press("ctrl+o down ctrl+d down enter")
        .sees("That session is open")
        .press("enter ctrl+o")
        .type_in("mine")
        .press("ctrl+d down enter");
    assert!(!exists("mine.foresee"));
}

#[test]
fn two_copies_do_not_share_a_session() {
    let home = TempDir::new().unwrap();
    let mut first = Driver::at(home.path(), example("json"));
    first.type_in("#one").wait(2);
    Driver::at(home.path(), Options::default())
        .sees("works on a copy")
        .type_in("#two")
        .wait(2);
    let text = |name: &str| {
        Session::load(&home.path().join("sessions").join(name))
            .unwrap()
            .grammar
            .text
    };
    assert!(
        text("json.foresee").starts_with("#one# ")
            && text("json-2.foresee").starts_with("#one#two")
    );
}

#[test]
fn a_changed_file_reloads_or_asks() {
    let home = TempDir::new().unwrap();
    let (mut driver, path) = open(&home, "g.bnf", b"S -> a");
    fs::write(&path, "S -> bb").unwrap();
    driver
        .wait(2)
        .sees("S -> bb")
        .sees("Reloaded")
        .press("end")
        .type_in(" mine");
    fs::write(&path, "S -> theirs").unwrap();
    driver
        .wait(2)
        .sees("changed by another program")
        .press("enter")
        .sees("S -> bb mine")
        .press("ctrl+s")
        .sees("Overwrite it")
        .press("esc");
    assert_eq!(fs::read_to_string(path).unwrap(), "S -> theirs");
}

#[test]
fn a_character_that_the_files_encoding_lacks_is_named() {
    let home = TempDir::new().unwrap();
    let (mut driver, path) = open(&home, "g.bnf", b"S -> caf\xe9 cr\xe8me");
    driver
        .press("end")
        .type_in(" | ε")
        .press("ctrl+s")
        .sees("Not saved")
        .press("down enter");
    assert_eq!(fs::read_to_string(path).unwrap(), "S -> café crème | ε");
}

#[test]
fn saving_never_strips_a_yacc_file() {
    let (home, text) = (
        TempDir::new().unwrap(),
        "%%\nlist : list 'x' { act(); } | ;\n",
    );
    let (mut driver, path) = open(&home, "g.y", text.as_bytes());
    driver
        .press("ctrl+s tab M up up up enter c")
        .sees("list -> x list")
        .press("ctrl+s")
        .sees("g.y is a Yacc file and this text is not");
    assert_eq!(fs::read_to_string(path).unwrap(), text);
}

#[test]
fn with_nowhere_to_save_the_work_stays_on_screen() {
    let blocked = tempfile::NamedTempFile::new().unwrap();
    for home in [None, Some(blocked.path())] {
        let mut driver = Driver::with(example("json"), home, Ok(Settings::default())).unwrap();
        driver
            .type_in("#mine")
            .wait(2)
            .sees("The session is not saved")
            .press("ctrl+q")
            .sees("lose the changes")
            .press("enter")
            .sees("#mine");
    }
}

#[test]
fn exports_and_parsers_are_previewed_and_saved() {
    let home = TempDir::new().unwrap();
    let (page, parser) = (home.path().join("page.md"), home.path().join("parser.py"));
    let mut driver = Driver::at(home.path(), example("arithmetic"));
    driver
        .press("ctrl+e enter enter")
        .sees("# Worked solution")
        .press("enter")
        .paste(&page.to_string_lossy())
        .press("enter");
    driver
        .press("ctrl+g down down enter enter")
        .paste(&parser.to_string_lossy())
        .press("enter")
        .sees("python3");
    assert!(
        fs::read_to_string(&page).unwrap().contains("FOLLOW")
            && fs::read_to_string(parser).unwrap().contains("def ")
    );
    driver
        .press("ctrl+g enter enter")
        .paste(&page.to_string_lossy())
        .press("enter")
        .sees("The file exists")
        .press("enter");
    assert!(fs::read_to_string(&page).unwrap().contains("FOLLOW"));
}

#[test]
fn an_input_comes_from_a_file() {
    let home = TempDir::new().unwrap();
    let path = home.path().join("in.json");
    fs::write(&path, "\u{feff}[1,\r\n 2 3]").unwrap();
    Driver::at(home.path(), example("json"))
        .press("shift+tab L")
        .paste(&path.to_string_lossy())
        .press("enter [ [")
        .sees("2:4 expected ',' or ']'");
}

#[test]
fn a_carriage_return_in_the_input_reaches_the_scanner() {
    let home = TempDir::new().unwrap();
    let path = home.path().join("lines.txt");
    fs::write(&path, "a\r\na\r\n").unwrap();
    let grammar = "%token END /\\r\\n/\n%skip / +/\nS -> a END S | a END";

    Driver::grammar(grammar, "a\na\n")
        .press("shift+tab")
        .sees("rejected");
    Driver::grammar(grammar, "a\r\n")
        .press("shift+tab")
        .sees("accepted");
    Driver::grammar(grammar, "")
        .press("shift+tab L")
        .paste(&path.to_string_lossy())
        .press("enter")
        .sees("accepted")
        .press("i")
        .type_in("a")
        .press("enter esc")
        .sees("accepted");
}

#[test]
fn a_csv_file_has_the_mark_that_excel_needs_and_a_pipe_has_none() {
    let home = TempDir::new().unwrap();
    let path = home.path().join("sets.csv");
    Driver::at(home.path(), example("arithmetic"))
        .press("ctrl+e")
        .paste("follow")
        .press("enter")
        .paste("csv")
        .press("enter enter")
        .paste(&path.to_string_lossy())
        .press("enter");
    let saved = fs::read_to_string(&path).unwrap();
    assert!(saved.starts_with("\u{feff}Nonterminal,") && saved.contains('ε'));

    let export = || {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_foresee"));
        command.args("export --example arithmetic --what sets --format csv".split(' '));
        command
    };
    assert_eq!(export().output().unwrap().stdout, saved.as_bytes()[3..]);
    fs::remove_file(&path).unwrap();
    export().arg("-o").arg(&path).output().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), saved);
    if cfg!(unix) {
        export()
            .stdout(fs::File::create(&path).unwrap())
            .output()
            .unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), saved);
    }
}
