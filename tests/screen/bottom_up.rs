//! The LR methods and CYK on screen.

use foresee::store::session::Session;
use foresee::tui::Options;
use foresee::workbench::Method;
use insta::assert_snapshot;
use tempfile::TempDir;

use crate::screen::driver::{Driver, example};

#[test]
fn a_yacc_conflict_is_found_understood_and_settled_by_the_keys_on_offer() {
    let mut driver = Driver::new(example("yacc-conflict"));
    driver
        .press("down")
        .sees("LALR(1): 1 conflict")
        .sees("^N go to conflict")
        .press("ctrl+n");
    assert_snapshot!(driver.focused());

    driver
        .sees("D settle it")
        .press("enter")
        .sees("has two trees")
        .press("enter");
    driver
        .sees("+ %precedence ELSE")
        .sees("no conflict left")
        .press("enter");
    driver
        .sees("no conflict")
        .press("shift+tab shift+tab")
        .sees("%precedence THEN");
    driver.press("ctrl+z").sees("LALR(1): 1 conflict");
}

#[test]
fn conflicts_are_listed_by_cause_and_the_arrows_go_through_the_cells_of_one() {
    let text = "%token N IF ELSE\n%%\ns : IF s | IF s ELSE s | e ;\ne : e '+' e | e '*' e | N ;";
    let mut driver = Driver::grammar(text, "");
    driver.press("ctrl+n").sees("5 conflicts from 2 causes");
    assert_snapshot!(driver.focused());
    driver
        .press("right")
        .sees("cell 2 of 4")
        .sees("with '*' next");
    driver
        .press("down")
        .lacks("cell 2 of")
        .sees("with ELSE next");
}

#[test]
fn a_conflict_is_tried_either_way() {
    let mut driver = Driver::new(example("yacc-conflict"));
    driver
        .press("ctrl+n x down enter")
        .sees("the example goes this")
        .press("end")
        .sees("accepted by a forced choice");
}

#[test]
fn the_key_for_problems_goes_round_the_conflicts_and_never_to_the_editor() {
    let text = "%token A B C\n%expect 3\n%%\ns : A { f(); } B C | A B B | C | C s s ;";
    let mut driver = Driver::grammar(text, "");
    driver.resize(130, 40).press("ctrl+n ctrl+n");
    driver
        .sees("is a mid-rule action")
        .lacks("to settle it with");
    driver
        .press("D")
        .sees("A mid-rule action has no precedence");
    driver.press("ctrl+n D").sees("+ %expect 1");
    driver.press("esc ctrl+n").sees("is a mid-rule action");
}

#[test]
fn recovery_by_error_rules_is_named_and_is_no_derivation() {
    let text = "%token N\n%%\np : | p s ;\ns : N '+' N ';' | error ';' ;";
    let mut driver = Driver::grammar(text, "N + ; N + N ;");
    driver
        .resize(150, 36)
        .press("shift+tab end ] ]")
        .sees("recovery drops symbols");
    driver
        .press("v")
        .sees("error rules, as in Yacc")
        .sees("the same as panic");
}

#[test]
fn in_ascii_the_dot_of_an_item_is_no_minus() {
    let mut driver = Driver::grammar("E -> E - E | id", "");
    driver
        .command("ASCII")
        .press("f4 down down enter ctrl+n")
        .sees("E -> E . - E");
}

#[test]
fn the_derivation_of_a_repaired_input_has_the_repair_throughout() {
    let mut driver = Driver::grammar("E -> E + T | T\nT -> id", "id + + id");
    driver
        .resize(150, 36)
        .press("f4 down down enter shift+tab end ] ]");
    driver
        .sees("of the repaired input")
        .sees("«id» + {+id+} + id");
}

#[test]
fn a_step_lights_its_state_cell_rule_and_handle() {
    let mut driver = Driver::new(example("arithmetic"));
    driver
        .resize(150, 36)
        .press("tab M down down enter shift+tab shift+tab");
    driver.press("right right right right right right right right right right right");
    assert_snapshot!(driver.screen());
    driver
        .press("] ]")
        .sees("in reverse")
        .sees("E + «T * F»")
        .press("up")
        .sees("step 11 of");
}

#[test]
fn transitions_are_followed_and_lookaheads_explained() {
    let mut driver = Driver::new(example("lalr-pointers"));
    driver.press("tab tab [ down down down");
    assert_snapshot!(driver.focused());
    driver
        .press("right enter")
        .sees("is in FIRST(= Value)")
        .press("esc >")
        .sees("State 4, after *")
        .lacks("State 0");
    driver
        .press("backspace")
        .sees("State 0")
        .press("J")
        .type_in("2")
        .press("enter ]")
        .sees("ACTION[2,");
}

#[test]
fn the_classes_lead_to_the_table_with_the_obstacle() {
    let mut driver = Driver::new(example("lr1-merging"));
    driver
        .press("tab G")
        .sees("LALR(1)  no")
        .sees("LR(1)    yes");
    driver
        .press("down down down down enter")
        .sees("[Conflicts]")
        .sees("Merging states made");
}

#[test]
fn ll1_shows_nothing_of_the_other_methods_and_keeps_its_rewrites() {
    let mut driver = Driver::new(example("arithmetic"));
    driver
        .resize(140, 200)
        .press("tab ?")
        .lacks("goto")
        .lacks("Kernel")
        .press("esc m");
    driver
        .press("M down enter")
        .sees("E' → E")
        .lacks("left-recursive")
        .press("w")
        .sees("That is not for LR(0)");
    driver
        .press("M up enter ctrl+z")
        .sees("LL(1) after rewriting");
}

#[test]
fn a_session_keeps_its_method_and_an_old_one_is_ll1() {
    let home = TempDir::new().unwrap();
    let mut driver = Driver::at(home.path(), example("arithmetic"));
    driver.press("tab M down down down down enter").wait(5);
    drop(driver);
    Driver::at(home.path(), Options::default()).sees("LR(1): no conflict");

    let path = home.path().join("old.foresee");
    std::fs::write(
        &path,
        "version = 1\n[grammar]\ntitle = 'g.y'\ntext = 's : ;'",
    )
    .unwrap();
    assert_eq!(
        Session::load(&path).unwrap().parser.method,
        Some(Method::Ll1)
    );
}

#[test]
fn the_palette_shows_each_normal_form_with_its_steps() {
    for name in ["chomsky", "greibach"] {
        let mut driver = Driver::new(example("cyk-palindromes"));
        driver
            .press("ctrl+p")
            .type_in(name)
            .press("enter")
            .sees(" steps")
            .sees("S → ");
        let screen = driver.screen().to_lowercase();
        assert!(screen.contains(&format!("{name} normal form")), "{screen}");
    }
}

#[test]
fn the_triangle_fills_step_by_step_and_a_cell_gives_its_splits() {
    let mut driver = Driver::new(example("cyk-palindromes"));
    driver.press("shift+tab right right right right right right right right right shift+tab");
    assert_snapshot!(driver.focused());
    driver.press("enter").sees("Cell [1..3]").sees("S → T_a");
}
