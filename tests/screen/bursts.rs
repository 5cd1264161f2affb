//! What a real terminal sends that only looks like typing: pastes without brackets, and its answer
//! to the question for its background.

use std::thread::sleep;
use std::time::Duration;

use tempfile::TempDir;

use super::terminal::Program;

const RULES: &str = "%token N\n\x0c\ne\t-> e + N\n\t| N\t// é → 日本\n\n";
const ANSWER: &str = "\x1b]11;rgb:ffff/ffff/dddd\x1b\\";
const SAVE: &str = "\x13";
const UNDO: &str = "\x1a";

fn editing(home: &TempDir, text: &str) -> Program {
    std::fs::write(home.path().join("g.txt"), text).unwrap();
    let mut program = Program::start(home.path(), &["g.txt"], (200, 40));
    program.sees("┏ Grammar");
    program
}

#[track_caller]
fn assert_saves(program: &mut Program, home: &TempDir, text: &str) {
    let saved = || std::fs::read_to_string(home.path().join("g.txt")).unwrap();
    program.send(SAVE).until(text, |_| saved() == text);
}

fn has_light_theme(program: &Program) -> bool {
    program.parser.screen().cell(0, 0).unwrap().fgcolor() == vt100::Color::Idx(25)
}

fn pause() {
    sleep(Duration::from_millis(20));
}

#[test]
fn a_paste_of_plain_keys_goes_in_whole_and_one_undo_takes_it_back() {
    for line_end in ["\r", "\n", "\r\n"] {
        for text in [RULES, "\t| a\tb\n", "a\tb"] {
            let home = TempDir::new().unwrap();
            let mut program = editing(&home, "// mine\n");
            program.send(&text.replace('\n', line_end));
            assert_saves(&mut program, &home, &format!("{text}// mine\n"));
            assert_saves(program.send(UNDO), &home, "// mine\n");
        }
    }
}

#[test]
fn a_paste_of_many_reads_loses_nothing() {
    let (home, text) = (TempDir::new().unwrap(), "s\t: s 'q'\n\t| ;\n".repeat(3000));
    let mut program = editing(&home, "");
    program.send(&text.replace('\n', "\r"));
    assert_saves(&mut program, &home, &text);
}

#[test]
fn a_key_that_is_held_down_stays_a_key_though_its_repeats_arrive_together() {
    let home = TempDir::new().unwrap();
    let mut program = editing(&home, "S -> a S | b");
    program.send("\t\t\t").sees("┏ Parser");
    program.send("i").sees("done");
    program.send("a a b\r").sees("step 1 of");
    program.send("lll").sees("step 4 of");
    program.send("\t").sees("┏ Grammar");
}

#[test]
fn lines_pasted_outside_a_text_field_run_no_commands() {
    let home = TempDir::new().unwrap();
    let mut program = editing(&home, "S -> S a | b");
    program.send("\t").sees("┏ Transformed");
    program
        .send("cmd\t: word\r\t| cmd word\r\t;\r")
        .sees("To paste, go to");
    program.sees("┏ Transformed").sees(" 1 S -> S a | b");
}

#[test]
fn the_answer_is_no_typing_wherever_it_is_cut() {
    for cut in 1..ANSWER.len() {
        let home = TempDir::new().unwrap();
        let mut program = editing(&home, "");
        program.send("S").send(&ANSWER[..cut]);
        pause();
        program
            .send(&ANSWER[cut..])
            .until("light theme", has_light_theme);
        assert_saves(program.send(" -> a"), &home, "S -> a");
    }
}

#[test]
fn the_answer_is_no_typing_in_any_form() {
    let answers = [
        ANSWER.repeat(2),
        format!("\x1b{ANSWER}"),
        format!("\x1b]11;rgb:ff{ANSWER}"),
        "\x1b]11;#ffffff\x07".into(),
        "\x1b]11;#FFFFFFFFDDDD\x1b\\".into(),
        "\x1b]11;rgba:ffff/ffff/ffff/8000\x07".into(),
        format!("\x1b]11;?\x07{ANSWER}"),
    ];
    for answer in answers {
        let home = TempDir::new().unwrap();
        let mut program = editing(&home, "");
        program
            .send(&format!("S ->{answer} a"))
            .until("light theme", has_light_theme);
        assert_saves(&mut program, &home, "S -> a");
    }
}

#[test]
fn a_second_answer_is_no_typing_though_it_comes_slowly() {
    let home = TempDir::new().unwrap();
    let mut program = editing(&home, "");
    for piece in [ANSWER, &ANSWER[..1], &ANSWER[1..2], &ANSWER[2..]] {
        program.send(piece);
        sleep(Duration::from_millis(200));
    }
    assert_saves(program.send("S -> a"), &home, "S -> a");
}

#[test]
fn keys_that_only_begin_like_the_answer_are_typed() {
    let home = TempDir::new().unwrap();
    let mut program = editing(&home, "");
    program.send("\x1b");
    pause();
    program.send("]12").sees("12");
    program.send("\x01]11;rgb:0/0/0");
    assert_saves(&mut program, &home, "]11;rgb:0/0/0");
}

#[test]
fn an_answer_after_a_quick_quit_does_not_reach_the_shell() {
    let home = TempDir::new().unwrap();
    let line = "$0 --session s; echo prompt; read line; echo \"got <$line>\"";
    let mut program = Program::by_shell(home.path(), line, (80, 24));
    program.sees("Grammar").send("\x11");
    program.until("plain screen", |it| !it.parser.screen().alternate_screen());
    program
        .send(ANSWER)
        .sees("prompt")
        .send("x\r")
        .sees("got <x>");
}

#[test]
fn the_terminal_is_not_asked_where_the_theme_is_settled() {
    for line in [
        "exec $0 --theme dark",
        "NO_COLOR=1 exec $0",
        "exec $0 --theme mono",
    ] {
        let home = TempDir::new().unwrap();
        let mut program = Program::by_shell(home.path(), line, (80, 24));
        program.sees("Grammar").send("Zz").sees("Zz");
        assert!(
            !String::from_utf8_lossy(&program.raw).contains("\x1b]11"),
            "{line}"
        );
    }
}
