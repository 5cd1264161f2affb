//! The Railroad tab.

use insta::assert_snapshot;

use crate::screen::driver::Driver;

const CALLS: &str = "program -> call+\n\
    call -> id '(' (value (',' value)*)? ')'\n\
    value -> num\n  | call\n";

/// With the focus on the tab, and the editor's cursor at the start.
fn opened() -> Driver {
    let mut driver = Driver::grammar(CALLS, "f(1, 2)");
    driver.press("ctrl+l").type_in("1").press("enter");
    driver.command("railroad diagrams of the rules");
    driver
}

#[test]
fn enter_follows_a_name_to_its_rule_and_backspace_returns() {
    let mut driver = opened();
    assert_snapshot!(driver.press("z").focused());
    driver.press("right").sees("[call]─").press("enter");
    driver.sees("┃[call]").lacks("program");
    driver.press("backspace").sees("[call]─").press("down");
    driver.press("enter").type_in("#").sees("#call -> id");
}

#[test]
fn it_follows_the_editors_cursor_with_every_method() {
    let mut driver = opened();
    driver
        .press("shift+tab down")
        .sees("│ call\u{20}")
        .lacks("│ program");
    driver
        .press("down down")
        .sees("│ value")
        .lacks("│ call\u{20}");
    driver
        .press("f4")
        .sees("LALR(1)")
        .press("down down down enter")
        .sees("LALR(1)");
    driver
        .command("railroad diagrams of the rules")
        .sees("Rules [Railroad]");
    driver.sees("[call]─").press("up").sees("[num]");
}

#[test]
fn a_real_grammar_opens_on_it_and_the_step_is_lit() {
    let text = "grammar G;\ns : item (',' item)* ;\nitem : ID | '(' s ')' ;\nID : [a-z]+ ;";
    let mut driver = Driver::grammar(text, "a,(b)");
    driver.resize(130, 36).sees("[Railroad]").press("shift+tab");
    let mut lit = Vec::new();
    for _ in 0..12 {
        let screen = driver.press("right").screen();
        let rows = screen.lines().filter(|it| it.contains("─«"));
        let mut names = rows.filter_map(|it| Some(it.split_once("─«")?.1.split_once('»')?.0));
        lit.extend(names.next().map(str::to_owned));
    }
    lit.dedup();
    assert_snapshot!(lit.join(" "));
}

#[test]
fn an_lr_parser_lights_what_it_shifts_and_then_the_alternative_that_it_reduces_by() {
    let mut driver = Driver::grammar("%token A B\n%%\ns : A B | B ;", "A B");
    driver
        .resize(130, 36)
        .command("railroad diagrams of the rules");
    driver.press("tab tab").sees("─«'A'»─ 'B' ─");
    driver.press("right").sees("─ 'A' ─«'B'»─");
    driver.press("right").sees("─«'A'»─«'B'»─");
}

#[test]
fn a_narrow_ascii_screen_wraps_a_long_rule() {
    let mut driver = opened();
    driver
        .command("ASCII only")
        .resize(32, 16)
        .press("down down");
    assert!(driver.screen().is_ascii());
    assert_snapshot!(driver.screen());
}

#[test]
fn the_diagrams_can_be_exported_from_the_screen() {
    let mut driver = Driver::grammar(CALLS, "");
    driver.press("ctrl+e").paste("railroad").press("enter");
    driver.sees(".svg").sees(".html").press("down down enter");
    driver.sees("├─┴─ call ─┴─┤");
}
