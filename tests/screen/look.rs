//! What the panes show at the sizes that people use, for small grammars and for large ones.

use foresee::tui::Options;
use insta::assert_snapshot;
use itertools::Itertools;
use ratatui::style::Modifier;

use crate::screen::driver::{Driver, example};

const STATEMENTS: &str = "S -> id = E ';' S | ε\nE -> id | ( E )";

#[test]
fn sets_and_table_stand_together_and_the_arrows_lead_between_them() {
    let mut driver = Driver::new(example("arithmetic"));
    driver.resize(140, 40).press("tab tab");
    assert_snapshot!(driver.focused());
    driver
        .press("up")
        .sees("[Sets]")
        .press("enter")
        .sees("is in FIRST(F)");
    driver
        .press("esc down")
        .sees("[Table]")
        .click_on("+ * ) $")
        .sees("[Sets]");
    driver.resize(80, 24).sees("FIRST  FOLLOW").sees("* F T'");
}

#[test]
fn a_small_grammar_leaves_its_rows_to_the_panes_below() {
    let row_of_analysis = |name| {
        let screen = Driver::new(example(name)).resize(140, 40).screen();
        screen
            .lines()
            .position(|it| it.contains("Analysis"))
            .unwrap()
    };
    assert!(row_of_analysis("arithmetic") <= 12 && row_of_analysis("c-minus") >= 19);
}

#[test]
fn a_table_takes_the_densest_form_that_it_needs() {
    let mut driver = Driver::new(example("c-minus"));
    driver.resize(160, 48).press("tab tab z");
    let pane = driver.focused();
    assert_eq!(
        pane.lines().next().unwrap().split_whitespace().count(),
        29,
        "{pane}"
    );

    // One character a cell, and still every column.
    let pane = driver.resize(80, 24).press("end").focused();
    let row = pane.lines().find(|it| it.starts_with('›')).unwrap();
    let cells = row.replace(['[', ']'], " ");
    assert_eq!(cells.split_whitespace().count(), 1 + 29, "{pane}");
    driver
        .press("home")
        .sees("[program, int] 1: program → declaration-list");
}

#[test]
fn a_table_of_which_little_would_fit_is_listed() {
    Driver::new(example("lua"))
        .press("f5 tab tab ]")
        .sees("cells filled")
        .resize(120, 35)
        .press("z")
        .sees("more›");
}

#[test]
fn a_huge_table_lists_the_filled_cells_of_a_row() {
    let rules = (0..300)
        .map(|it| format!("R{it} -> key{it} R{} | stop{it}", it + 1))
        .join("\n");
    let mut driver = Driver::grammar(&format!("{rules}\nR300 -> end"), "");
    driver
        .press("tab tab ] down down")
        .sees("2 of 602 cells filled")
        .sees("key2   key2 R3");
    driver
        .press("right")
        .sees("[R2, stop2] R2 → stop2")
        .press("right")
        .sees("[R2, stop2]");
}

#[test]
fn conflicts_are_listed_by_cause_with_the_largest_first() {
    let text = "S -> x A y | x B | L\nL -> L , I | I\nI -> a | b | c\nA -> y | ε\nB -> z";
    let mut driver = Driver::grammar(text, "");
    let pane = driver.press("tab tab z o ]").focused();
    let list = pane.lines().take_while(|it| !it.is_empty()).join("\n");
    assert_eq!(
        list,
        "›3 cells  L  left recursion\n 1 cell   S  2 alternatives begin with x\n \
         1 cell   A  can be empty, yet y can begin and follow it"
    );
    driver
        .sees("[L, a]")
        .press("right")
        .sees("[L, b]")
        .sees("cell 2 of 3");
}

#[test]
fn a_long_list_of_conflicts_takes_the_whole_pane() {
    let rules = (0..40)
        .map(|it| format!("R{it} -> a R{} | a", it + 1))
        .join("\n");
    let pane = Driver::grammar(&format!("{rules}\nR40 -> b"), "")
        .press("tab tab z o ]")
        .screen();
    assert_eq!(pane.matches("alternatives begin with a").count(), 21);
}

#[test]
fn a_program_is_shown_as_source_with_its_place_and_errors() {
    let mut driver = Driver::grammar(STATEMENTS, "a = b ;\nc = ( d ;\ne = f ;\n");
    driver.press("shift+tab z ctrl+n");
    assert_snapshot!(driver.focused());
    assert_eq!(driver.text_with(Modifier::UNDERLINED), ";");
}

#[test]
fn a_tree_node_lights_its_text() {
    let mut driver = Driver::grammar(STATEMENTS, "a = ( b ) ;\nc = d ;");
    driver.press("shift+tab z ] down down down");
    assert!(
        driver.text_with(Modifier::REVERSED).starts_with("( b )\n"),
        "{}",
        driver.screen()
    );
}

#[test]
fn a_step_marks_the_users_rule_and_leaves_the_cursor_alone() {
    let mut driver = Driver::new(example("arithmetic"));
    driver
        .resize(120, 35)
        .press("shift+tab right right")
        .sees("▶ 4 F -> ( E ) | id");
    driver
        .press("right right")
        .sees("▶ 3 T -> T * F | F")
        .sees(" 1:1 ");
}

#[test]
fn looking_further_is_a_step_and_picking_by_hand_stays() {
    let mut driver = Driver::grammar("S -> a a b | a a c", "a a c");
    driver
        .press("shift+tab z o")
        .sees("▸a a c◂")
        .sees("'c' (token 3) rules")
        .sees("step 1 of 5");
    driver.press("enter enter end").sees("dead end");
    driver.press("a end").sees("accept: the stack");
    driver
        .press("home b")
        .sees("step 1 of 1")
        .sees("Enter picks one");
}

#[test]
fn the_status_bar_is_one_row_of_keys_that_work() {
    let mut driver = Driver::new(example("arithmetic"));
    driver.resize(200, 55);
    for keys in [
        "down", "tab", "m", "m tab", "]", "tab", "right", "end", "]", "]", "]", "]",
    ] {
        let screen = driver.press(keys).screen();
        let (frame, bar) = screen
            .lines()
            .collect_vec()
            .into_iter()
            .tuple_windows()
            .last()
            .unwrap();
        assert!(frame.starts_with(['╰', '┗']), "{screen}");
        assert!(
            bar.split("  ").filter(|it| !it.is_empty()).count() <= 1 + 6,
            "{bar}"
        );
    }
    driver
        .press("] home")
        .lacks("← back")
        .press("right")
        .lacks("Enter pick");
    driver
        .press("right right")
        .sees("match id")
        .lacks("Enter why?");
}

#[test]
fn the_palette_offers_nothing_that_would_be_refused() {
    let mut driver = Driver::new(example("arithmetic"));
    driver
        .resize(120, 40)
        .press("ctrl+p")
        .sees("Start a new grammar")
        .lacks("Reload the grammar");
    driver
        .paste("reload")
        .sees("This grammar has no file of its own.");
}

#[test]
fn ascii_keeps_columns_aligned() {
    let mut driver = Driver::new(Options {
        ascii: true,
        ..example("arithmetic")
    });
    assert_snapshot!(driver.resize(130, 46).press("shift+tab t d end").screen());
}
