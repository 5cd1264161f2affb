//! The Tokens tab.

use insta::assert_snapshot;

use crate::screen::driver::{Driver, example};

const LEXER: &str = "lexer grammar L;\nIF : 'if' ;\nID : [a-z]+ ;\nWS : [ \\n]+ -> skip ;\n\
    OPEN : '<' -> pushMode(TAG) ;\nmode TAG;\nNAME : [a-z]+ ;\nCLOSE : '>' -> popMode ;\n";

#[test]
fn a_lexer_grammar_opens_on_its_tokens_and_enter_says_why_a_rule_lost() {
    let mut driver = Driver::grammar(LEXER, "if <b> ?");
    driver
        .press("shift+tab")
        .sees("[Tokens]")
        .lacks("(skipped)");
    driver.press("H").sees("(skipped)");
    assert_snapshot!(driver.focused());

    driver
        .press("enter")
        .sees("ID on 'if': it is as long, and IF is written first.");
    driver.press("enter").sees("┏ Grammar").sees("2:1");
}

#[test]
fn the_selection_follows_the_parser_and_stays_when_the_skipped_text_is_shown() {
    let mut driver = Driver::grammar("S -> id '=' num ';'", "x = 1 ;");
    driver.command("Show the tokens").sees("›1:1");
    driver.press("right right right").sees("›1:5");
    driver.press("H").sees("›1:5").press("up").sees("›1:4");
    driver.press("H").sees("›1:5");
}

#[test]
fn a_first_exercise_has_the_tab_only_when_it_is_asked_for() {
    let mut driver = Driver::new(example("arithmetic"));
    driver
        .press("shift+tab ] ] ]")
        .sees("[Errors]")
        .lacks("Tokens");
    driver.press("H").sees("Tokens]");
}
