//! What the pane says of itself: on its frame, and in the status bar.

use crate::tui::action::Action;
use crate::tui::canvas::Canvas;
use crate::tui::component::Offer;
use crate::tui::editor::Editor;
use crate::tui::panes::frame::Frame;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::PaneId;
use crate::workbench::worksheet::Topic;

pub fn frame(canvas: &Canvas, editor: &Editor, scene: &Scene) -> Frame {
    let title = Some(&scene.session.grammar.title[..]).filter(|it| !it.is_empty());
    let name = format!(
        "{}{} ",
        title.unwrap_or("untitled"),
        if scene.live.differs_from_file {
            " •"
        } else {
            ""
        }
    );
    let session = scene
        .session_name
        .map_or(String::new(), |name| format!(" session {name} ·"));
    let notation = scene.live.reading.notation.filter(|_| !editor.is_empty());
    let notation = notation.map_or(String::new(), |it| format!(" read as {} ·", it.title()));
    let start = scene
        .session
        .grammar
        .start
        .as_ref()
        .map(|rule| format!("from {rule} "));
    let (line, column) = editor.cursor();
    Frame {
        pane: PaneId::Grammar,
        summary: vec![
            canvas.span(Role::Border, "─ "),
            canvas.span(Role::Text, name),
            canvas.span(Role::Key, start.unwrap_or_default()),
        ],
        footer: vec![canvas.span(
            Role::Dim,
            format!("{session}{notation} {}:{} ", line + 1, column + 1),
        )],
    }
}

pub fn offers(editor: &Editor, can_go_back: bool, scene: &Scene) -> Vec<Offer> {
    if let Some(practice) = scene.practice() {
        let is_rewriting = matches!(practice.topic(), Topic::Rewrite(_));
        return Offer::those_that_hold(&[
            (is_rewriting, Action::GiveHelp, "help"),
            (is_rewriting, Action::Undo, "undo"),
            (!is_rewriting, Action::NextPane, "to the answers"),
        ]);
    }

    let (live, is_pinned) = (scene.live, scene.session.reference.is_some());
    let is_foreign = live.reading.notation.is_some_and(|it| !it.is_plain());
    let is_long = editor.lines().len() > editor.drawn_at.height.into();
    Offer::those_that_hold(&[
        (live.is_stale(), Action::NextProblem, "go to error"),
        (
            scene.has_lr_conflicts(),
            Action::NextProblem,
            "go to conflict",
        ),
        (live.differs_from_file, Action::Save, "save"),
        (is_pinned, Action::Pin, "unpin"),
        (can_go_back, Action::GoBack, "back"),
        (true, Action::NextPane, "next pane"),
        (scene.is_in_own_rules(), Action::Breakpoint, "breakpoint"),
        (scene.is_in_own_rules(), Action::ShowConflicts, "LL(1)"),
        (is_foreign, Action::Generate, "generate"),
        (is_long, Action::GoToRule, "rule"),
        (!is_foreign && !is_long, Action::Practise, "practise"),
        (true, Action::Open, "open"),
        (true, Action::Quit, "quit"),
        (!is_foreign, Action::Generate, "generate"),
    ])
}
