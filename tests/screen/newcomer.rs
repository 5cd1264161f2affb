//! What a new user must be able to find, or must not be misled by, at 80 by 24.

use std::collections::HashMap;

use foresee::store::gallery;
use foresee::tui::Options;
use foresee::tui::action::TABLE;
use tempfile::TempDir;

use crate::screen::driver::{Driver, example};

const LISTS: &str = "S -> ( L ) | a\nL -> L , S | S";

#[test]
fn the_three_tasks_start_from_keys_in_view() {
    let mut driver = Driver::new(example("c-minus"));
    driver
        .press("down")
        .sees("Tab next pane")
        .sees("^O open")
        .sees("^Q quit");
    driver
        .press("tab")
        .resize(100, 24)
        .sees("^E export")
        .sees("^G generate");
    driver.press("tab").sees("[ sets").sees("o as written");
    driver
        .press("]")
        .lacks("try it")
        .lacks("why?")
        .press("o down")
        .sees("x try it")
        .sees("o transformed");
}

#[test]
fn the_palette_knows_the_words_of_a_course() {
    let mut driver = Driver::grammar(LISTS, "a");
    for word in ["check", "equiv", "answer"] {
        driver
            .press("ctrl+p")
            .paste(word)
            .sees("›Check my own rewrite")
            .press("esc");
    }
    driver
        .command("follow")
        .sees("┏ Analysis ─ LL(1) ─ [Sets]")
        .command("derivation")
        .sees("[Derivation]");
}

#[test]
fn every_lesson_fits_the_open_dialog_and_a_session_shows_its_rules() {
    let mut driver = Driver::grammar(LISTS, "a");
    driver.press("ctrl+o down").sees("┃ L -> L , S | S");
    for example in gallery::examples() {
        driver
            .press("esc ctrl+o")
            .paste(example.name())
            .sees(&example.lesson);
    }
}

#[test]
fn typing_over_an_example_drops_its_name_and_samples_but_not_the_users_input() {
    let mut driver = Driver::new(Options {
        text: Some("(a)".into()),
        ..example("arithmetic")
    });
    driver
        .press("ctrl+a")
        .paste(LISTS)
        .sees("Grammar ─ untitled")
        .sees("session untitled")
        .lacks("failing");
    assert_eq!(
        driver.press("shift+tab [").focused(),
        "›     accepted      command line  (a)"
    );
}

#[test]
fn a_pinned_example_keeps_its_samples() {
    let mut driver = Driver::new(example("arithmetic"));
    driver
        .press("ctrl+r ctrl+a")
        .paste("E -> id")
        .sees("arithmetic.bnf")
        .sees("2 inputs failing");
}

#[test]
fn no_input_has_no_verdict() {
    Driver::grammar(LISTS, "")
        .press("shift+tab")
        .sees("Press i to type")
        .lacks("rejected")
        .lacks("step 1 of");
    Driver::grammar("S -> a S | ε", "")
        .press("shift+tab")
        .sees(": accepted");
}

#[test]
fn characters_that_no_token_matches_stay_in_view() {
    let mut driver = Driver::grammar("E -> id + id", "a ? + $ b");
    driver
        .press("shift+tab")
        .sees("a !'?' + !'$' b $  E → id + id");
    driver
        .press("right right")
        .sees("a ▸? + $ b")
        .press("right")
        .sees("a ? ▸+ $ b");
    driver.press("[ [").sees("no token matches '$'");
    driver.sees("- a «?» + «$» b").sees("+ a + b");
}

#[test]
fn undoing_a_copy_to_the_editor_brings_back_the_steps_by_hand() {
    let mut driver = Driver::new(example("arithmetic"));
    driver.press("tab m enter enter c").sees("automatic");
    driver
        .press("ctrl+z")
        .sees("E -> E + T | T")
        .sees("2 conflicts after 1 step")
        .sees("by hand");
    driver.press("ctrl+y").sees("E -> T E'").sees("automatic");
}

#[test]
fn the_table_can_hold_production_numbers() {
    let mut driver = Driver::grammar("S -> a b | a c | d", "d");
    let pane = driver.press("tab tab o # left left left left").focused();
    assert!(
        pane.contains("›S! ! 0 1 · ·[2]·") && pane.ends_with("0: S → a b  or  1: S → a c"),
        "{pane}"
    );
}

#[test]
fn the_export_dialog_switches_grammars_and_the_solution_has_the_pinned_one() {
    let mut driver = Driver::grammar(LISTS, "");
    driver
        .press("ctrl+e")
        .paste("switch")
        .press("enter")
        .sees("The parts are of the grammar as written");
    driver
        .paste("follow")
        .press("enter enter")
        .sees("{ ')', ',' }");
    driver
        .press("esc ctrl+r")
        .type_in(" | a a")
        .resize(100, 80)
        .press("ctrl+e enter enter");
    driver
        .sees("## The answer")
        .sees("Different: \"( a a )\" is a sentence of the answer");
}

#[test]
fn a_saved_parser_comes_with_the_command_that_runs_it() {
    let folder = TempDir::new().unwrap();
    let mut driver = Driver::grammar(LISTS, "(a)");
    driver
        .resize(160, 24)
        .press("ctrl+g")
        .paste("python")
        .press("enter enter");
    let path = folder.path().join("lists.py").display().to_string();
    driver
        .paste(&path)
        .press("enter down")
        .sees(&format!("python3 {path} --tree INPUT"));
    let input = folder.path().join("test-input.txt");
    driver
        .press("enter enter")
        .sees(&format!("--tree {}", input.display()));
    assert_eq!(std::fs::read_to_string(input).unwrap(), "(a)");
}

#[test]
fn a_rewrite_with_the_same_language_is_not_passed_unless_it_is_ll1() {
    let mut driver = Driver::grammar("E -> E - id | id", "");
    driver
        .press("ctrl+r ctrl+a")
        .paste("E -> id - E | id")
        .sees("No difference")
        .sees("Yours is not LL(1): 1 conflicting cell");
    driver
        .press("ctrl+a")
        .paste("E -> id R\nR -> - E | ε")
        .sees("No difference")
        .sees("Yours is LL(1).");
}

#[test]
fn no_character_key_has_two_meanings() {
    let mut meanings = HashMap::new();
    for entry in TABLE {
        // In the Parser pane, moving sideways is stepping.
        for key in entry
            .keys
            .split_whitespace()
            .filter(|key| key.len() == 1 && !["h", "l"].contains(key))
        {
            assert_eq!(
                meanings.insert(key, entry.name),
                None,
                "{key} is also {}",
                entry.name
            );
        }
    }
}

#[test]
fn sets_wrap_and_a_long_one_scrolls_to_its_last_member() {
    let words: Vec<_> = (0..60).map(|it| format!("word{it}")).collect();
    let mut driver = Driver::grammar(
        &format!("S -> A | B\nA -> {}\nB -> b", words.join(" | ")),
        "",
    );
    driver
        .press("tab tab [")
        .sees("word0 word1 word2")
        .sees("word53 word54 …")
        .sees("↓");
    driver
        .press(&["right"; 60].join(" "))
        .sees("word59 b")
        .press("enter")
        .sees("b is in FIRST(S)");
    driver.press("esc down down").sees("›B   b").sees("↑");
}

#[test]
fn one_key_goes_to_each_error_of_the_input() {
    let mut driver = Driver::grammar("E -> id + E | id", "a + 3 b c");
    driver
        .press("shift+tab")
        .sees("^N error")
        .press("ctrl+n")
        .sees("skip '3'")
        .sees("%token");
    driver.press("ctrl+n").sees("error: expected");
}

#[test]
fn the_last_hint_says_what_is_left() {
    let mut driver = Driver::new(example("dangling-else"));
    driver
        .press("tab m n enter n enter n")
        .sees("Nothing is left to try")
        .sees("a dangling else")
        .sees("is ambiguous");
}

#[test]
fn a_line_can_be_gone_to() {
    Driver::new(example("c-minus"))
        .sees("↓")
        .press("ctrl+l")
        .type_in("30")
        .press("enter")
        .sees(" 30:1 ")
        .sees("↑");
}

#[test]
fn any_grammar_gives_a_parser_and_its_own_rules_come_first() {
    let mut driver = Driver::grammar("S -> a S a | b S b | ε", "");
    driver.press("tab ] end").sees("the parser looks further");
    driver
        .press("ctrl+g")
        .sees("›rust    with a tree in your own rules")
        .press("enter")
        .sees("Preview of");
}
