use clap::ValueEnum;
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use foresee::store::settings::{Settings, ThemeName};
use foresee::tui::Options;
use foresee::tui::action::{Action, TABLE};
use foresee::tui::keys::KeyMap;
use insta::assert_snapshot;
use ratatui::style::Color;

use crate::screen::driver::{Driver, example};

fn arithmetic() -> Driver {
    Driver::new(example("arithmetic"))
}

#[test]
fn a_step_lights_its_cell_its_production_and_its_node() {
    let mut driver = arithmetic();
    driver
        .resize(110, 28)
        .press("shift+tab right right right right");
    assert_snapshot!(driver.screen());
}

#[test]
fn each_tab_of_the_analysis_pane() {
    let mut driver = arithmetic();
    assert_snapshot!("sets", driver.press("tab tab z [").focused());
    assert_snapshot!(
        "why_follow",
        driver
            .press("down down down right right right z enter")
            .screen()
    );
    assert_snapshot!("conflicts", driver.press("esc z o ] ]").focused());
    assert_snapshot!("diagrams", driver.press("o ] home").focused());
    assert_snapshot!("rounds", driver.press("] right").focused());
    assert_snapshot!("matrix", driver.press("]").focused());
}

#[test]
fn trees_and_derivations_are_in_the_users_rules() {
    let mut driver = Driver::grammar("E -> E - T | T\nT -> id", "a - b - c");
    assert_snapshot!("tree_top_down", driver.press("shift+tab z ] d").focused());
    assert_snapshot!("tree_folded", driver.press("d down enter").focused());
    assert_snapshot!("derivation", driver.press("] enter").focused());
    driver.press("t").sees("E'");
}

#[test]
fn broken_text_keeps_the_last_good_result() {
    let mut driver = arithmetic();
    driver
        .press("ctrl+end")
        .type_in("X -> 'a")
        .sees("! line 5")
        .sees("(stale)")
        .sees("E' → + T E'");
    driver
        .press("ctrl+home ctrl+n")
        .sees("5:6")
        .press("end")
        .type_in("'")
        .lacks("(stale)");
}

#[test]
fn a_paste_is_one_edit_and_find_selects() {
    let mut driver = Driver::grammar("S -> a", "");
    driver
        .paste("\rA -> b\rB -> b c")
        .sees(" 3 B -> b c")
        .press("ctrl+f")
        .type_in("b")
        .sees("Find: 1 of 3");
    driver
        .press("enter enter esc")
        .type_in("z")
        .sees("B -> z c")
        .press("ctrl+z ctrl+z")
        .lacks("A -> b")
        .press("ctrl+y")
        .sees("A -> b");
}

#[test]
fn releases_are_ignored_and_altgr_types() {
    let mut driver = Driver::grammar("S -> a ", "");
    driver.event(Event::Key(KeyEvent::new_with_kind(
        KeyCode::Char('x'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    )));
    driver
        .event(Event::Key(KeyEvent::new(
            KeyCode::Char('|'),
            KeyModifiers::CONTROL | KeyModifiers::ALT,
        )))
        .sees(" 1 S -> a |");
}

#[test]
fn the_caret_counts_wide_characters_and_controls_are_escaped() {
    let mut driver = Driver::grammar("S -> 日本", "");
    assert_eq!(driver.terminal.get_cursor_position().unwrap().x, 5 + 5 + 4);
    driver
        .paste(" '\x1b[2J'")
        .sees("'\\u{1b}[2J'")
        .lacks("\x1b");
}

#[test]
fn the_table_scrolls_under_its_headers_and_leads_to_the_production() {
    let mut driver = Driver::new(example("c-minus"));
    driver
        .press("tab tab end")
        .press(&["right"; 40].join(" "))
        .sees("arg-list'")
        .sees("[arg-list', $] empty");
    driver
        .press("home enter")
        .sees("[program, $] holds program → declaration-list because")
        .press("enter")
        .sees("┏ Transformed");
}

#[test]
fn rewriting_by_hand_with_previews_hints_and_undo() {
    let mut driver = arithmetic();
    assert_snapshot!("offers", driver.press("tab m enter").focused());
    driver
        .press("enter")
        .sees("2 conflicts after 1 step")
        .press("n")
        .sees("Hint · Remove left recursion: T");
    driver
        .press("enter")
        .sees("LL(1) in 2 steps")
        .press("ctrl+z ctrl+z")
        .sees("4 conflicts as written")
        .press("ctrl+y f")
        .sees("LL(1) in 2 steps");
    driver
        .press("down r")
        .type_in("T")
        .press("enter")
        .sees("the name T is taken")
        .press("ctrl+a")
        .type_in("Rest")
        .press("enter")
        .sees("Rest → + T Rest | ε");
    driver
        .press("c")
        .sees("Rest -> + T Rest | ε")
        .sees("LL(1) as written")
        .press("ctrl+z")
        .sees("E -> E + T | T");
}

#[test]
fn what_the_solver_leaves_is_explained() {
    Driver::new(example("dangling-else"))
        .sees("LL(1) but for a dangling else")
        .press("tab ] end")
        .sees("binds it to the nearest");
}

#[test]
fn a_conflict_loads_into_the_parser_and_the_user_picks() {
    let mut driver = Driver::grammar("S -> x P\nP -> a b | a c", "");
    driver
        .press("tab tab o ] x")
        .sees("x ▸a c")
        .sees("conflict: the cell [P, a]")
        .press("right enter end")
        .sees("dead end");
    driver
        .press("left left enter down enter end")
        .sees("accept: the stack");
}

#[test]
fn playing_and_running_to_a_rule() {
    let mut driver = arithmetic();
    driver
        .press("shift+tab p")
        .wait(1)
        .wait(1)
        .sees("step 3 of 17")
        .press("p")
        .wait(1)
        .sees("step 3 of 17");
    driver
        .press("u")
        .type_in("E'")
        .press("enter")
        .sees("E' → + T E': it begins")
        .press("g")
        .type_in("16")
        .press("enter")
        .sees("step 16 of 17")
        .press("home")
        .sees("step 1 of 17");
}

#[test]
fn an_ambiguous_sentence_has_trees_to_page_through() {
    let mut driver = Driver::grammar("E -> E + E | id", "");
    driver
        .press("tab A")
        .sees("Ambiguous: \"id + id + id\" has two trees.")
        .press("enter")
        .sees("1 of 2")
        .press("T")
        .sees("2 of 2");
}

#[test]
fn lookahead_sentences_and_marked_inputs() {
    let mut driver = Driver::grammar("S -> a b | a c", "");
    driver
        .press("tab K")
        .sees("LL(2), and strong LL(2)")
        .press("esc S down enter")
        .sees("▸a c")
        .press("e")
        .sees("ok   should accept");
    driver
        .press("tab backspace")
        .type_in("d")
        .sees("1 input failing");
}

#[test]
fn a_pinned_reference_gives_a_live_verdict() {
    let mut driver = Driver::grammar("S -> S a | b", "");
    driver
        .press("ctrl+r")
        .sees("Pinned · Type your rewrite over it")
        .press("ctrl+a")
        .paste("S -> b T\nT -> a T | ε")
        .sees("Pinned · No difference up to length");
    driver
        .type_in(" | b")
        .sees("\"b b\" is a sentence of yours");
}

#[test]
fn recovery_is_stepped_and_compared() {
    let mut driver = Driver::grammar(
        "S -> id = E ';' S | ε\nE -> id | ( E )",
        "a = ( b ; c = d ;",
    );
    assert_snapshot!("errors", driver.press("shift+tab [ [").focused());
    driver
        .press("enter right")
        .sees("insert ')'")
        .press("v up enter")
        .sees("synch")
        .sees("stop set");
    driver
        .press("V")
        .sees("panic: 1 message")
        .sees("global: 1 message, 1 edit");
}

#[test]
fn the_mouse_moves_the_focus_and_picks_tabs() {
    let mut driver = arithmetic();
    driver
        .resize(130, 40)
        .click_on("Conflicts")
        .sees("┏ Analysis")
        .sees("No conflict is left")
        .click_on("T * F")
        .type_in("Z")
        .sees("T -> ZT * F");
}

#[test]
fn ascii_mode_draws_nothing_else() {
    let mut driver = Driver::new(Options {
        ascii: true,
        ..example("arithmetic")
    });
    driver.resize(130, 40);
    for keys in [
        "tab",
        "]",
        "tab",
        "enter",
        "esc ]",
        "]",
        "]",
        "]",
        "]",
        "tab end",
        "] d",
        "]",
        "]",
        "]",
        "?",
        "esc ctrl+p",
        "esc ctrl+o",
        "esc A",
    ] {
        assert!(
            driver.press(keys).screen().is_ascii(),
            "{}",
            driver.screen()
        );
    }
}

#[test]
fn every_theme_loads_and_mono_has_no_colour() {
    for &theme in ThemeName::value_variants() {
        let driver = Driver::new(Options {
            theme: Some(theme),
            ..example("arithmetic")
        });
        let has_colour = driver
            .terminal
            .backend()
            .buffer()
            .content
            .iter()
            .any(|cell| cell.fg != Color::Reset || cell.bg != Color::Reset);
        assert_eq!(
            has_colour,
            theme != ThemeName::Mono && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
        );
    }
}

#[test]
fn every_action_is_in_the_palette_and_its_keys_are_its_own() {
    let (mut driver, keys) = (arithmetic(), KeyMap::default());
    for entry in TABLE.iter().filter(|entry| entry.action != Action::Palette) {
        driver
            .press("ctrl+p")
            .paste(entry.title)
            .sees(&format!("›{}", entry.title))
            .press("esc");
        assert_eq!(
            keys.keys(entry.action).count(),
            entry.keys.split_whitespace().count()
        );
        assert!(
            keys.keys(entry.action)
                .all(|key| keys.action(key, &[entry.scope]) == Some(entry.action)),
            "{}",
            entry.name
        );
    }
}

#[test]
fn settings_rebind_keys_and_mistakes_have_their_line() {
    let start = |text: &str| {
        Driver::with(
            example("arithmetic"),
            None,
            Settings::from_text("config.toml".into(), text.into()),
        )
        .unwrap()
    };
    start("ascii = true\n[keys]\nstep = [\"n\", \"ctrl+t\"]")
        .press("shift+tab n ctrl+t right")
        .sees("step 3 of 17")
        .sees("n step")
        .sees("+ Parser");
    start("ascii = true\ntheme = \"pink\"").sees("config.toml:2:9: unknown variant `pink`");
    start("[keys]\n\nleap = \"x\"").sees("config.toml:3:8: there is no action named \"leap\"");
    start("[keys]\nstep = \"ctrl+\"").sees("config.toml:2:8: \"ctrl+\" is not a key");
}

#[cfg(unix)]
#[test]
fn a_binding_that_no_terminal_sends_is_refused_and_costs_no_other() {
    for (key, twin) in [
        ("ctrl+m", "Enter"),
        ("ctrl+i", "Tab"),
        ("ctrl+[", "Esc"),
        ("ctrl+enter", "Enter"),
    ] {
        let settings = Settings::from_text(
            "config.toml".into(),
            format!("[keys]\nstep = \"{key}\"\nback = \"ctrl+]\""),
        );
        Driver::with(example("arithmetic"), None, settings)
            .unwrap()
            .sees("config.toml:2:8: a terminal cannot send")
            .sees(&format!("it arrives as {twin}"))
            .press("shift+tab right right ctrl+5")
            .sees("step 2 of 17");
    }
}
