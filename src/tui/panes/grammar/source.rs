//! Draws the grammar's text: line numbers, syntax colours, and marks.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::problems::{self, sign};
use crate::engine::grammar::Severity;
use crate::engine::notation::{Class, Notation};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, row, split_left, split_top};
use crate::tui::editor::{Editor, LineColumn};
use crate::tui::live::Problem;
use crate::tui::scene::Scene;
use crate::tui::text_field::{self, covers};
use crate::tui::theme::Role;
use crate::workbench::names::plain_name;

/// The user's own rule that the parser's step uses.
pub fn lit(scene: &Scene) -> Option<(LineColumn, LineColumn)> {
    let run = scene
        .run()
        .filter(|_| scene.live.matches_text() && !scene.live.is_parsing())?;
    let span = run.source(scene.step())?;
    Some(scene.stretch(span))
}

pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    editor: &mut Editor,
    shown: Option<LineColumn>,
    lit: Option<(LineColumn, LineColumn)>,
    scene: &Scene,
) {
    let digits = editor.lines().len().to_string().len().max(2);
    let (gutter, text) = split_left(area, digits + 2);
    canvas.targets.push((text, Target::Text));

    let window = match shown {
        Some((line, _)) => text_field::scroll_to_line(editor, text, line),
        None => text_field::scroll_to_cursor(editor, text),
    };
    canvas.scroll_marks(text, window.clone(), editor.lines().len());

    let problems = problems::all(editor, scene);
    for (index, number) in window.enumerate() {
        let source = &editor.lines()[number];
        let line = Line {
            source,
            classes: scene.live.reading.colours.of_line(editor.lines(), number),
            problems: problems.iter().filter(|it| it.start.0 == number).collect(),
            lit,
        };

        let (mark, role) = line.mark(number);
        let number_role = if number == editor.cursor().0 {
            Role::Text
        } else {
            Role::Dim
        };
        canvas.put(
            row(gutter, index),
            vec![
                canvas.span(role, mark),
                canvas.span(number_role, format!("{:>digits$}", number + 1)),
            ],
        );
        text_field::draw_line(
            canvas,
            row(text, index),
            editor,
            number,
            scene.has_focus,
            |place, byte| line.style(place, byte, scene),
        );
    }

    if editor.is_empty() {
        let open = scene.keys.name(Action::Open);
        canvas.message(split_top(text, 1).1, format!("Type a grammar, one rule a line, such as  E -> E + id | id  or press {open} for examples."));
    }
}

struct Line<'a> {
    source: &'a str,
    classes: Vec<(Range<usize>, Class)>,
    problems: Vec<&'a Problem>,
    lit: Option<(LineColumn, LineColumn)>,
}

impl Line<'_> {
    fn mark(&self, number: usize) -> (&'static str, Role) {
        match self.problems.first() {
            _ if self.lit.is_some_and(|(start, _)| start.0 == number) => ("▶", Role::Mark),
            Some(problem) => sign(problem.diagnostic.severity),
            None => (" ", Role::Dim),
        }
    }

    fn style(&self, place: LineColumn, byte: usize, scene: &Scene) -> Style {
        let is_marked = |it: &&&Problem| {
            it.diagnostic.severity != Severity::Note && covers((it.start, it.end), place)
        };
        if let Some(problem) = self.problems.iter().find(is_marked) {
            return scene
                .theme
                .style(sign(problem.diagnostic.severity).1)
                .add_modifier(Modifier::UNDERLINED);
        }

        let reading = &scene.live.reading;
        let has_rule = |range: &Range<usize>| {
            let word = self.source.get(range.clone()).unwrap_or("");
            let letter = self
                .source
                .get(byte..=byte)
                .filter(|_| reading.notation == Some(Notation::Compact));
            let is_rule = |name: &str| reading.nonterminals.contains(name);
            is_rule(word)
                || letter.is_some_and(is_rule)
                || (!word.starts_with(char::is_alphanumeric) && is_rule(&plain_name(word)))
        };
        let class = self
            .classes
            .get(self.classes.partition_point(|it| it.0.end <= byte))
            .filter(|it| it.0.contains(&byte));
        scene.theme.style(match class {
            _ if self.lit.is_some_and(|it| covers(it, place)) => Role::Lit,
            Some((range, Class::Name)) if has_rule(range) => Role::Nonterminal,
            Some((_, Class::Name | Class::Quoted | Class::Pattern)) => Role::Terminal,
            Some((_, Class::Directive | Class::Empty)) => Role::Directive,
            Some((_, Class::Comment)) => Role::Dim,
            _ => Role::Text,
        })
    }
}
