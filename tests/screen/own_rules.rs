//! Debugging a grammar in its own rules, with a folder of inputs.

use std::fs;

use foresee::tui::Options;
use ratatui::style::Modifier;
use tempfile::TempDir;

use crate::debugging::{TINY, project};
use crate::screen::driver::{Driver, example};

fn open(project: &TempDir, text: Option<&str>) -> Driver {
    let options = Options {
        file: Some(project.path().join("Tiny.g4")),
        text: text.map(Into::into),
        ..Options::default()
    };
    Driver::at(&project.path().join("home"), options)
}

#[test]
fn the_mark_moves_through_the_editor_at_80_by_24() {
    let project = project();
    let mut driver = open(&project, Some("x = 1 + y;"));
    driver.lacks("conflicts").press("shift+tab right right");
    insta::assert_snapshot!(driver.screen());
    for (keys, marked, open_rules) in [
        ("right right right", "expr", "program › statement "),
        ("down", "';'", "program › statement "),
        ("left", "(('+' | '-') atom)*", "program › statement › expr "),
        ("up", "';'", "program › statement "),
    ] {
        let lit = driver
            .press(keys)
            .sees(open_rules)
            .text_with(Modifier::REVERSED);
        assert_eq!(lit.lines().next(), Some(marked));
    }
}

#[test]
fn an_error_shows_the_places_that_were_waiting() {
    let project = project();
    let mut driver = open(&project, Some("x = 1 2;"));
    insta::assert_snapshot!(driver.press("shift+tab end").focused());
}

#[test]
fn a_breakpoint_stops_the_run_and_is_kept_in_the_session() {
    let project = project();
    let mut driver = open(&project, Some("x = 1 + y;"));
    driver.press("shift+tab B").paste("atom").press("enter");
    driver.press("f8").sees("enter atom: '1'");
    driver.press("f8").sees("enter atom: 'y'").wait(5);
    drop(driver);

    let mut driver = open(&project, None);
    driver.resize(130, 40).sees("enter atom: 'y'");
    let screen = driver.screen();
    assert!(
        screen
            .lines()
            .any(|it| it.contains('●') && it.contains("atom :")),
        "{screen}"
    );
    driver.press("f8").sees("No breakpoint was met");
    driver.press("shift+tab f8").sees("enter atom: '1'");
}

#[test]
fn the_parser_runs_to_the_word_at_the_cursor() {
    let project = project();
    let mut driver = open(&project, Some("x = 1 + y;"));
    driver
        .press("shift+tab i end left left f7")
        .sees("enter atom: 'y'");
}

#[test]
fn a_word_of_a_long_input_is_found_and_run_to_whatever_ends_its_lines() {
    for line_end in ["\n", "\r\n", "\r"] {
        let (project, input) = (project(), ["x = 1;", "z = 2;", "x = 1 + y;"].join(line_end));
        let grammar = TINY.replace(r"[ \n]", r"[ \r\n]");
        fs::write(project.path().join("Tiny.g4"), grammar).unwrap();
        let mut driver = open(&project, Some(&input));
        driver
            .press("shift+tab ctrl+f")
            .type_in("y")
            .sees("Find: 1 of 1");
        driver
            .press("esc")
            .lacks("Find:")
            .press("left f7")
            .sees("enter atom: 'y'");
    }
}

#[test]
fn a_folder_to_reject_may_lie_in_a_folder_to_accept() {
    let project = project();
    fs::write(project.path().join("examples/more/if.tiny"), "x = ;").unwrap();
    let mut driver = open(&project, None);
    driver
        .resize(130, 40)
        .press("shift+tab F enter")
        .sees("1 of 2 inputs pass");
    let inner = project.path().join("examples/more");
    driver
        .press("F ctrl+a")
        .paste(&inner.to_string_lossy())
        .press("enter")
        .sees("1 of 2 inputs pass");
    driver.press("down down e").sees("2 of 2 inputs pass");
}

#[test]
fn the_status_says_what_an_edit_broke_and_mended() {
    let project = project();
    let mut driver = open(&project, None);
    driver.resize(130, 40).press("shift+tab F enter");
    driver
        .sees("2 of 2 inputs pass")
        .sees("9 of 12 alternatives used");
    let screen = driver.screen();
    let unused = Vec::from_iter(screen.lines().filter(|it| it.contains('○')));
    assert!(
        unused.len() == 3 && unused[0].contains("'while'"),
        "{screen}"
    );

    driver.click_on("('else'").press("right right").type_in("x");
    driver
        .sees("1 of 2 inputs pass")
        .sees("broke")
        .sees("if.tiny");
    driver
        .press("backspace")
        .sees("2 of 2 inputs pass")
        .sees("mended");
}

#[test]
fn a_session_keeps_the_folder_and_not_its_files() {
    let project = project();
    open(&project, None).press("shift+tab F enter").wait(5);
    fs::write(project.path().join("examples/sum.tiny"), "x = ;").unwrap();
    fs::write(project.path().join("examples/new.tiny"), "x;").unwrap();
    open(&project, None).sees("2 of 3 inputs pass");

    fs::remove_dir_all(project.path().join("examples")).unwrap();
    open(&project, None)
        .resize(130, 40)
        .sees("examples")
        .lacks("inputs pass");
}

#[test]
fn inputs_are_made_for_the_unused_alternatives() {
    let project = project();
    let mut driver = open(&project, None);
    driver
        .resize(130, 40)
        .press("shift+tab F enter")
        .command("Make inputs for");
    driver
        .sees("cover ")
        .press("up")
        .sees("12 of 12 alternatives used")
        .lacks("○");
}

#[test]
fn the_ll1_conflicts_are_one_key_away() {
    let project = project();
    open(&project, None)
        .press("f6")
        .sees("[Conflicts")
        .sees("else");
}

#[test]
fn a_classroom_grammar_keeps_its_screen_and_can_switch() {
    let mut driver = Driver::new(example("arithmetic"));
    driver.resize(130, 40).sees("LL(1)").lacks("enter ");
    driver.press("shift+tab O").sees("enter ");
}

#[test]
fn a_folder_can_be_limited_to_one_kind_of_file() {
    let project = project();
    fs::write(project.path().join("examples/sum.tree"), "(?)").unwrap();
    let mut driver = open(&project, None);
    driver
        .press("shift+tab F end")
        .paste("/*.tiny")
        .press("enter");
    driver
        .sees("2 of 2 inputs pass")
        .sees("examples/*.tiny")
        .sees(" more/if.tiny");
    driver
        .press("down enter i")
        .type_in("x")
        .sees("You now edit a copy");
}

#[test]
fn the_blank_that_stands_for_a_first_input_covers_nothing() {
    let project = project();
    fs::write(
        project.path().join("Tiny.g4"),
        TINY.replace("statement* EOF", "statement+ EOF | EOF"),
    )
    .unwrap();
    let mut driver = open(&project, None);
    driver
        .resize(130, 40)
        .press("shift+tab F enter")
        .sees("9 of 13 alternatives used");
}
