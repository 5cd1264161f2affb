//! Practice: the results are hidden, and the student fills them in.

use std::fs;

use foresee::engine::exercise::{Exercise, Kind};
use foresee::store::library::Library;
use foresee::store::session::Session;
use foresee::tui::Options;
use insta::assert_snapshot;
use tempfile::TempDir;

use crate::screen::driver::{Driver, example};

const GRAMMAR: &str = "S -> A b\nA -> a A | ε";

impl Driver {
    fn practise(&mut self, words: &str) -> &mut Self {
        self.press("ctrl+t").paste(words).press("enter")
    }

    fn answer(&mut self, answers: &[&str]) -> &mut Self {
        for answer in answers {
            self.press("ctrl+u").paste(answer).press("enter");
        }
        self
    }
}

fn on_sets() -> Driver {
    let mut driver = Driver::grammar(GRAMMAR, "a b");
    driver.practise("first this");
    driver
}

fn exercise_in(home: &TempDir) -> (Kind, u64) {
    let newest = Library::at(Some(home.path().into())).last().unwrap();
    Exercise::stated_in(&Session::load(&newest).unwrap().grammar.text).unwrap()
}

#[test]
fn the_way_to_a_fresh_exercise_is_in_view() {
    let mut driver = Driver::new(example("arithmetic"));
    driver
        .press("down")
        .sees("^T practise")
        .press("ctrl+t down")
        .sees("›FIRST and FOLLOW")
        .sees("on a fresh exercise");
    driver
        .press("enter")
        .sees("┏ Practice")
        .sees("Type y or n")
        .sees("^N another one")
        .sees("0 of ");
}

#[test]
fn no_result_shows_or_can_be_asked_for() {
    let mut driver = Driver::new(example("arithmetic"));
    driver.resize(140, 40).command("hide the results");
    for hidden in [
        "Transformed",
        "Analysis",
        "Parser",
        "LL(1)",
        "left-recursive",
        "▶",
    ] {
        driver.lacks(hidden);
    }
    for command in ["least k", "Generate a parser", "step forward"] {
        driver
            .command(command)
            .sees("The results are hidden")
            .sees("┏ Practice");
    }
    driver
        .press("shift+tab")
        .sees("┏ Grammar")
        .press("shift+tab")
        .sees("┏ Practice");
    driver
        .press("ctrl+t enter")
        .sees("┏ Analysis")
        .sees("of the grammar as written");
}

#[test]
fn help_comes_as_a_hint_then_the_reason_and_only_then_the_value() {
    let mut driver = on_sets();
    driver.answer(&["n", "yes", "a"]);
    assert_snapshot!(driver.screen());
    driver
        .sees("Look at S → A b")
        .sees("▶ 1 S -> A b")
        .lacks("b is in FIRST(S)");
    driver
        .press("enter")
        .sees("b is in FIRST(S) because")
        .lacks("{ a, b }")
        .lacks("{ b, a }");
    driver
        .press("enter")
        .sees("FIRST(S) = {")
        .sees("2 of 6 right, 1 shown");
}

#[test]
fn a_mended_answer_is_right_and_a_whole_sheet_leads_on() {
    let mut driver = on_sets();
    driver
        .answer(&["maybe"])
        .sees("the answer is yes or no")
        .type_in("n")
        .press("enter")
        .answer(&["y", "a"]);
    driver.type_in("b").press("enter").sees("3 of 6 right");
    driver
        .answer(&["{a, ε}", "$", "b"])
        .sees("Done: 6 of 6 right")
        .press("enter")
        .sees("The LL(1) table");

    // The columns are b, a and $.
    driver
        .answer(&["A b", "S -> A b"])
        .type_in("A b")
        .press("down")
        .sees("2 of 4 right, 1 too many");
    driver
        .press("up ctrl+u enter")
        .answer(&["eps", "a A"])
        .sees("Done: 4 of 4 right");
}

#[test]
fn a_mistake_that_only_follows_from_another_is_called_that() {
    let mut driver = on_sets();
    driver
        .press("down")
        .type_in("n")
        .press("up right")
        .answer(&["a"]);
    driver
        .sees("only follows from your nullable(A)")
        .sees("~ a")
        .sees("✗ n");

    // A blank that help was asked for is no answer to follow from, nor does it follow.
    driver
        .press("ctrl+u enter")
        .lacks("follows")
        .press("enter")
        .sees("Something is missing");
}

#[test]
fn the_moves_are_asked_one_at_a_time() {
    let mut driver = Driver::grammar(GRAMMAR, "a b");
    driver.practise("move this").sees("$ S").lacks("$ b A");
    driver
        .answer(&["A b"])
        .sees("$ b A")
        .answer(&["eps"])
        .sees("Wrong")
        .lacks("$ b A a ");
    driver
        .answer(&["a A", "match", "ε", "match b", "accept"])
        .sees("Done: 6 of 6 right");
}

#[test]
fn the_items_of_each_state_are_asked() {
    let mut driver = Driver::grammar("S -> ( S ) | x", "");
    driver
        .practise("rewriting")
        .paste("The LR(0) items")
        .press("enter")
        .sees("I1 = goto(I0, S)");
    driver.answer(&["S' -> . S"]).sees("Something is missing");
    driver
        .answer(&["S' -> . S; S -> . ( S ); S -> . x", "S' -> S ."])
        .sees("2 of 6 right");
}

#[test]
fn an_lr_table_is_filled_in_and_then_shown() {
    let mut driver = Driver::grammar("S -> a", "");
    driver
        .command("method")
        .press("down down enter")
        .practise("SLR table this")
        .sees("I2 = goto(I0, a)");
    driver
        .answer(&["s2", "", "1", "", "acc", "", "", "reduce S -> a"])
        .sees("Done: 4 of 4 right");
    driver
        .press("ctrl+t enter")
        .sees("┏ Analysis")
        .sees("SLR(1)");
}

#[test]
fn any_rewrite_with_the_property_and_the_same_sentences_is_right() {
    let mut driver = Driver::grammar("L -> L a | b", "");
    driver
        .practise("rewriting")
        .paste("remove the left")
        .press("enter")
        .sees("┏ Grammar")
        .sees("keep its sentences");
    driver
        .press("ctrl+a")
        .paste("L -> b M\nM -> a")
        .sees("Not yet.")
        .sees("\"b\" is a sentence of the exercise");
    driver
        .press("ctrl+a")
        .paste("L -> b | b M\nM -> a M | a")
        .sees("Right.");
    driver
        .press("ctrl+g")
        .sees("Hint")
        .lacks("L'")
        .press("enter ctrl+g")
        .sees("L' -> a L' | ε");
}

#[test]
fn progress_is_kept_in_the_session() {
    let home = TempDir::new().unwrap();
    let mut driver = Driver::at(home.path(), example("nested-lists"));
    driver.practise("first this").answer(&["n", "y"]).wait(2);
    drop(driver);
    Driver::at(home.path(), Options::default())
        .sees("┏ Practice")
        .sees("✓ n")
        .sees("✗ y")
        .sees("1 of 6 right");
}

#[test]
fn another_one_is_one_key_and_loses_no_work() {
    let home = TempDir::new().unwrap();
    let sessions = || Library::at(Some(home.path().into())).entries().len();
    let mut driver = Driver::at(home.path(), example("arithmetic"));
    driver.practise("first fresh").wait(2);
    let (kind, seed) = exercise_in(&home);

    driver.press("ctrl+n").wait(2);
    assert_eq!((exercise_in(&home), sessions()), ((kind, seed + 1), 2));
    driver.answer(&["y"]).press("ctrl+n").wait(2).sees("0 of ");
    assert_eq!(sessions(), 3);
}

#[test]
fn every_kind_of_exercise_opens() {
    for kind in Kind::ALL.into_iter().filter(|&it| it != Kind::Sets) {
        let mut driver = Driver::new(example("arithmetic"));
        driver
            .press("ctrl+t")
            .paste(&format!("{} fresh", kind.title()))
            .press("enter");
        driver
            .sees(" Practice ─")
            .press("ctrl+g")
            .lacks("cannot be practised")
            .lacks("None of foresee");
    }
}

#[test]
fn a_sheet_and_its_key_are_exported() {
    let home = TempDir::new().unwrap();
    let [sheet, key] = ["sheet.md", "key.md"].map(|it| home.path().join(it));
    let mut driver = on_sets();
    driver
        .press("ctrl+e enter")
        .paste("3 7")
        .press("enter enter enter")
        .paste(&sheet.to_string_lossy());
    driver
        .press("enter")
        .sees("sets-7-key.md")
        .press("enter")
        .paste(&key.to_string_lossy())
        .press("enter");

    let [sheet, key] = [sheet, key].map(|it| fs::read_to_string(it).unwrap());
    assert!(
        sheet.contains("Exercise 3") && !sheet.contains("Exercise 4") && !sheet.contains("(seed")
    );
    assert!(key.contains("Exercise 1 (seed 7)") && key.len() > sheet.len());
}
