//! The text editor by itself.

use crossterm::event::KeyCode;
use foresee::tui::editor::Editor;

fn type_in(editor: &mut Editor, text: &str) {
    for c in text.chars() {
        editor.key(KeyCode::Char(c).into());
    }
}

#[test]
fn undo_goes_by_words_and_far_past_fifty() {
    let mut editor = Editor::default();
    type_in(&mut editor, &"word ".repeat(200));
    assert_eq!(
        std::iter::from_fn(|| editor.undo().then_some(())).count(),
        200
    );
    assert!(editor.is_empty() && editor.redo());
    assert_eq!(editor.text(), "word ");
}

#[test]
fn a_run_of_one_deleting_key_is_one_edit() {
    let mut editor = Editor::new("abc def");
    editor.move_to((0, 3), false);
    for key in [
        KeyCode::Delete,
        KeyCode::Delete,
        KeyCode::Backspace,
        KeyCode::Backspace,
    ] {
        editor.key(key.into());
    }
    let undone = std::iter::from_fn(|| editor.undo().then(|| editor.text()));
    assert_eq!(Vec::from_iter(undone), ["abcef", "abc def"]);
}

#[test]
fn replacing_everything_is_one_edit() {
    let mut editor = Editor::new("é -> a\nb\n");
    editor.select_all();
    editor.key(KeyCode::Delete.into());
    assert!(editor.is_empty() && editor.undo());
    editor.select_all();
    editor.insert("x\r\ny\rz");
    assert_eq!(editor.text(), "x\ny\nz");
    editor.undo();
    assert_eq!(editor.text(), "é -> a\nb\n");
}

#[test]
fn a_verbatim_text_keeps_its_line_ends_through_an_edit() {
    for text in ["a\r\nb\r\n", "a\rb", "a\r\nb\nc\rd", "\r"] {
        let mut editor = Editor::verbatim(text);
        type_in(&mut editor, "x");
        assert_eq!(editor.text(), format!("x{text}"));
    }
}

#[test]
fn find_ignores_case_in_any_script() {
    let mut editor = Editor::new("İ Выражение -> ΟΡΟΣ выражение");
    assert_eq!(editor.find("выражение", 0), Some((1, 2)));
    assert_eq!(editor.selection(), Some(((0, 2), (0, 11))));
    assert_eq!(editor.find("Выражение", 0), Some((1, 1)));
    assert_eq!(editor.find("ορος", 0), Some((1, 1)));
}

#[test]
fn lines_past_sixteen_bits_are_in_reach() {
    let mut editor = Editor::new(&format!("{}needle", "a\n".repeat(70_000)));
    assert_eq!(editor.find("needle", 0), Some((1, 1)));
    assert_eq!(editor.selection(), Some(((70_000, 0), (70_000, 6))));
    editor.replace_all("x");
    assert_eq!(editor.text(), "x");
}
