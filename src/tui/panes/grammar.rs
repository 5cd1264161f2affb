//! The Grammar pane: the editor, with its problems marked in place.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::{Context, text_field};
use crate::engine::grammar::Severity;
use crate::engine::notation::{Class, Notation, highlight};
use crate::engine::words::count;
use crate::report::prose::{Prose, Tone};
use crate::store::session::Session;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Target, row, split_bottom, split_left, split_top};
use crate::tui::editor::Editor;
use crate::tui::live::{Live, Problem};
use crate::tui::theme::Role;
use crate::workbench::Side;

/// A longer line is drawn without colours.
const LONGEST_COLOURED: usize = 20_000;

pub fn hints(live: &Live, session: &Session) -> Vec<(Action, &'static str)> {
    let mut hints = Vec::from_iter(
        live.is_stale()
            .then_some((Action::NextProblem, "go to error")),
    );
    hints.extend([
        (Action::Open, "open"),
        (Action::Save, "save"),
        (Action::Export, "export"),
        (Action::Quit, "quit"),
        (Action::Generate, "generate"),
        (
            Action::Pin,
            if session.reference.is_some() {
                "unpin"
            } else {
                "check my rewrite"
            },
        ),
        (Action::Undo, "undo"),
        (Action::Find, "find"),
    ]);
    hints
}

fn sign(severity: Severity) -> (&'static str, Role) {
    match severity {
        Severity::Error => ("!", Role::Error),
        Severity::Warning => ("?", Role::Warning),
        Severity::Note => ("·", Role::Dim),
    }
}

pub fn draw(canvas: &mut Canvas, area: Rect, context: &Context, editor: &mut Editor) {
    let (live, title) = (context.live, &context.session.grammar.title);
    let name = format!(
        "{}{} ",
        if title.is_empty() { "untitled" } else { title },
        if live.differs_from_file { " •" } else { "" }
    );
    let (line, column) = editor.cursor();
    let session = context
        .session_name
        .map_or(String::new(), |name| format!(" session {name} ·"));
    let footer = vec![canvas.span(Role::Dim, format!("{session} {}:{} ", line + 1, column + 1))];
    let inner = context.frame(
        canvas,
        area,
        vec![
            canvas.span(Role::Border, "─ "),
            canvas.span(Role::Text, name),
        ],
        footer,
    );
    let problems = if editor.is_empty() {
        &[][..]
    } else {
        &live.reading.problems
    };

    let mut remarks = remarks(problems, line);
    if context.session.reference.is_some() {
        let mut verdict = Prose {
            lines: live
                .against_reference
                .lines
                .iter()
                .take(2)
                .cloned()
                .collect(),
        };
        if let Some(first) = verdict.lines.first_mut() {
            first.text.insert_str(0, "Pinned · ");
        }
        // Where room is short, an error in the text matters most, and then the verdict.
        if live.reading.has_errors {
            remarks.append(verdict);
        } else {
            verdict.append(remarks);
            remarks = verdict;
        }
    }
    let rows = canvas
        .height_of(&remarks, inner.width.saturating_sub(1))
        .min(usize::from(inner.height) / 2);
    let (text, below) = split_bottom(inner, rows);
    canvas.prose(split_left(below, 1).1, &remarks);

    let digits = editor.lines().len().to_string().len().max(2);
    let (gutter, text) = split_left(text, digits + 2);
    canvas.targets.push((text, Target::Text));
    let lit = live
        .run
        .as_ref()
        .filter(|_| context.side == Side::Original)
        .and_then(|run| run.analysis.grammar[run.production(context.step)?].span);
    let lit = lit.map(|span| live.reading.stretch(&context.session.grammar.text, span));
    let window = text_field::scroll_to_cursor(editor, text);
    canvas.scroll_marks(text, window.clone(), editor.lines().len());
    for (index, line) in window.enumerate() {
        let here: Vec<_> = problems.iter().filter(|it| it.start.0 == line).collect();
        let (sign, role) = here
            .first()
            .map_or((" ", Role::Dim), |it| sign(it.diagnostic.severity));
        let (sign, role) = if lit.is_some_and(|it| it.0.0 == line) {
            ("▶", Role::Mark)
        } else {
            (sign, role)
        };
        let number = canvas.span(
            if line == editor.cursor().0 {
                Role::Text
            } else {
                Role::Dim
            },
            format!("{:>digits$}", line + 1),
        );
        canvas.put(row(gutter, index), vec![canvas.span(role, sign), number]);

        let (source, theme) = (&editor.lines()[line], canvas.theme);
        let classes = if source.len() > LONGEST_COLOURED {
            Vec::new()
        } else {
            highlight(source, live.reading.notation.unwrap_or(Notation::Bnf))
        };
        let style = |place, byte: usize| -> Style {
            let marks = |it: &&&Problem| {
                it.diagnostic.severity != Severity::Note
                    && text_field::covers((it.start, it.end), place)
            };
            if let Some(problem) = here.iter().find(marks) {
                return theme
                    .style(self::sign(problem.diagnostic.severity).1)
                    .add_modifier(Modifier::UNDERLINED);
            }
            let class = classes
                .get(classes.partition_point(|it| it.0.end <= byte))
                .filter(|it| it.0.contains(&byte));
            theme.style(match class {
                _ if lit.is_some_and(|it| text_field::covers(it, place)) => Role::Lit,
                Some((range, Class::Name))
                    if live
                        .reading
                        .nonterminals
                        .contains(source[range.clone()].trim_matches(['<', '>'])) =>
                {
                    Role::Nonterminal
                }
                Some((_, Class::Name | Class::Quoted | Class::Pattern)) => Role::Terminal,
                Some((_, Class::Directive | Class::Empty)) => Role::Directive,
                Some((_, Class::Comment)) => Role::Dim,
                Some((_, Class::Arrow | Class::Operator)) | None => Role::Text,
            })
        };
        text_field::draw_line(
            canvas,
            row(text, index),
            editor,
            line,
            context.has_focus,
            style,
        );
    }
    if editor.is_empty() {
        canvas.message(
            split_top(text, 1).1,
            format!(
                "Type a grammar, one rule a line, such as  E -> E + id | id  or press {} for examples.",
                context.keys.name(Action::Open)
            ),
        );
    }
}

/// The problem on the cursor's line, unless there is a graver one elsewhere.
fn remarks(problems: &[Problem], line: usize) -> Prose {
    let Some(gravest) = problems.first() else {
        return Prose::default();
    };
    let is_hidden = |it: &Problem| {
        gravest.diagnostic.severity == Severity::Error && it.diagnostic.severity != Severity::Error
    };
    let problem = problems
        .iter()
        .find(|it| it.start.0 == line && !is_hidden(it))
        .unwrap_or(gravest);
    let (diagnostic, severity) = (&problem.diagnostic, problem.diagnostic.severity);
    let others = problems
        .iter()
        .filter(|it| it.diagnostic.severity == severity)
        .count()
        - 1;
    let others = if others > 0 {
        format!(" (+{})", count(others, severity.name()))
    } else {
        String::new()
    };
    let tone = [Tone::Bad, Tone::Heading, Tone::Plain][severity as usize];
    let mut prose = Prose::line(
        tone,
        format!(
            "{} line {}: {}{others}",
            sign(severity).0,
            problem.start.0 + 1,
            diagnostic.message
        ),
    );
    if let Some(hint) = &diagnostic.hint {
        prose.push(Tone::Dim, format!("  {hint}"));
    }
    prose
}
