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

const MOST_LIT: usize = 200;

pub type Stretch = (LineColumn, LineColumn);

/// What the parser's step is at in the user's own rules, the most telling first.
pub fn lit(scene: &Scene) -> Vec<Stretch> {
    let run = scene
        .run()
        .filter(|_| scene.live.matches_text() && !scene.live.is_parsing());
    let spans = run.into_iter().flat_map(|run| run.sources(scene.step()));
    spans
        .take(MOST_LIT)
        .map(|span| scene.stretch(span))
        .collect()
}

/// The lines of the rules that have a breakpoint.
fn breakpoints(scene: &Scene) -> Vec<usize> {
    let Some(document) = scene.live.document_of_text() else {
        return Vec::new();
    };
    let grammar = &document.original.grammar;
    let spans = scene
        .session
        .parser
        .breakpoints
        .iter()
        .filter_map(|it| grammar[grammar.find_nonterminal(it)?].span);
    spans.map(|span| scene.live.reading.line_of(span)).collect()
}

/// Those on which an alternative begins that no input uses.
fn is_unused(line: usize, scene: &Scene) -> bool {
    let document = scene.live.document_of_text();
    let corpus = document.and_then(|it| scene.live.corpus_of(it));
    scene.practice().is_none() && corpus.is_some_and(|it| it.unused_lines.contains(&line))
}

pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    editor: &mut Editor,
    shown: Option<LineColumn>,
    lit: &[Stretch],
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

    let (problems, breakpoints) = (problems::all(editor, scene), breakpoints(scene));
    for (index, number) in window.enumerate() {
        let source = &editor.lines()[number];
        let line = Line {
            source,
            classes: scene.live.reading.colours.of_line(editor.lines(), number),
            problems: problems.iter().filter(|it| it.start.0 == number).collect(),
            lit: lit
                .iter()
                .copied()
                .filter(|it| (it.0.0..=it.1.0).contains(&number))
                .collect(),
        };

        let own_marks = [
            breakpoints.contains(&number).then_some(("●", Role::Error)),
            line.mark(number),
            is_unused(number, scene).then_some(("○", Role::Warning)),
        ];
        let mut marks = own_marks.into_iter().flatten();
        let mut next_mark = || {
            marks
                .next()
                .map_or(canvas.span(Role::Dim, " "), |(sign, role)| {
                    canvas.span(role, sign)
                })
        };
        let (first_mark, second_mark) = (next_mark(), next_mark());
        let number_role = if number == editor.cursor().0 {
            Role::Text
        } else {
            Role::Dim
        };
        canvas.put(
            row(gutter, index),
            vec![
                first_mark,
                canvas.span(number_role, format!("{:>digits$}", number + 1)),
                second_mark,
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
    lit: Vec<Stretch>,
}

impl Line<'_> {
    fn mark(&self, number: usize) -> Option<(&'static str, Role)> {
        if self.lit.iter().any(|(start, _)| start.0 == number) {
            return Some(("▶", Role::Mark));
        }
        self.problems.first().map(|it| sign(it.diagnostic.severity))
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
            _ if self.lit.iter().any(|&it| covers(it, place)) => Role::Lit,
            Some((range, Class::Name)) if has_rule(range) => Role::Nonterminal,
            Some((_, Class::Name | Class::Quoted | Class::Pattern)) => Role::Terminal,
            Some((_, Class::Directive | Class::Empty)) => Role::Directive,
            Some((_, Class::Comment)) => Role::Dim,
            _ => Role::Text,
        })
    }
}
