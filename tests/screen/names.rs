//! In the editor: from a name to its rule and its uses, renaming, and completion.

use crate::screen::driver::{Driver, example};

#[test]
fn to_a_rule_and_back() {
    let mut driver = Driver::grammar("S -> a T\n# T is next\nT -> b T | ε", "");
    driver
        .press("ctrl+home end ctrl+]")
        .sees(" 3:1 ")
        .sees("^B back");
    driver
        .press("ctrl+b")
        .sees(" 1:9 ")
        .press("left left ctrl+]")
        .sees("a is a terminal");
}

#[test]
fn from_its_rule_a_name_lists_its_uses() {
    let mut driver = Driver::grammar("S -> T 'T'\nT -> b T\nT -> c\n  | T d # T", "");
    driver
        .press("ctrl+home down ctrl+]")
        .sees("3 uses of T")
        .sees("1  S -> «T» 'T'");
    driver.press("down down enter").sees(" 4:5 ");
}

#[test]
fn a_token_leads_to_its_declaration() {
    let mut driver = Driver::grammar("%token NUM\n%%\ns : NUM", "");
    driver.press("ctrl+]").sees(" 1:8 ");
}

#[test]
fn renaming_changes_names_and_nothing_else() {
    let cases = [
        (
            "E -> E + 'E' | E' # E\nE' -> e",
            "Sum",
            "Sum -> Sum + 'E' | E' # E",
        ),
        (
            "<a list> ::= <a list> x | y",
            "seq",
            "<seq> ::= <seq> x | y",
        ),
        ("S -> aSb | ε", "T", "T -> aTb | ε"),
    ];
    for (text, name, expected) in cases {
        let mut driver = Driver::grammar(text, "");
        driver
            .press("ctrl+home f2")
            .paste(name)
            .press("enter")
            .sees(expected);
        driver.press("ctrl+z").sees(text.lines().next().unwrap());
    }

    let mut driver = Driver::grammar("%start e\n%%\ne : e '+' { $e = 1; } | 'e' ;", "");
    driver.press("home f2").paste("sum").press("enter");
    driver
        .sees("%start sum")
        .sees("sum : sum '+' { $e = 1; } | 'e' ;")
        .sees("one still says $e");
}

#[test]
fn a_name_that_would_change_the_grammar_is_refused() {
    let mut driver = Driver::grammar("S -> a T\nT -> b", "");
    driver
        .press("home f2")
        .paste("a")
        .press("enter")
        .sees("The name a is taken.");
    driver
        .press("ctrl+a")
        .paste("x | y")
        .press("enter")
        .sees("would be read as another grammar");
}

#[test]
fn rewrites_by_hand_follow_a_renamed_rule() {
    let mut driver = Driver::new(example("arithmetic"));
    driver
        .press("tab m enter enter shift+tab down f2")
        .paste("Sum")
        .press("enter");
    driver.sees("Sum' → + T Sum' | ε").sees("by hand");
}

#[test]
fn a_name_is_completed_or_chosen() {
    let mut driver = Driver::grammar("start -> statement\nstatement -> while\nother -> ", "");
    driver
        .type_in("wh")
        .press("ctrl+space")
        .sees("other -> while");
    driver
        .type_in(" st")
        .press("ctrl+space")
        .sees("Complete st")
        .press("down enter");
    driver
        .sees("other -> while statement")
        .type_in(" zz")
        .press("ctrl+space")
        .sees("No other name");
}
