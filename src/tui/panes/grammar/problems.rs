//! What the foot of the pane says of the text, and the way from problem to problem.

use crate::engine::grammar::Severity;
use crate::engine::words::count;
use crate::report::prose::{Prose, Tone};
use crate::tui::editor::{Editor, LineColumn};
use crate::tui::live::Problem;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

pub fn sign(severity: Severity) -> (&'static str, Role) {
    match severity {
        Severity::Error => ("!", Role::Error),
        Severity::Warning => ("?", Role::Warning),
        Severity::Note => ("·", Role::Dim),
    }
}

/// The gravest first. An empty editor has none, and in practice a note could give the answer away.
pub fn all<'a>(editor: &Editor, scene: &Scene<'a>) -> &'a [Problem] {
    let problems = &scene.live.reading.problems[..];
    match scene.practice() {
        _ if editor.is_empty() => &[],
        Some(_) => {
            &problems[..problems.partition_point(|it| it.diagnostic.severity != Severity::Note)]
        }
        None => problems,
    }
}

/// The next of the gravest kind after the cursor, round the end if need be.
pub fn next(editor: &Editor, scene: &Scene) -> Option<LineColumn> {
    let problems = &scene.live.reading.problems;
    let gravest = problems
        .iter()
        .take_while(|it| it.diagnostic.severity == problems[0].diagnostic.severity);
    gravest
        .map(|it| it.start)
        .min_by_key(|&start| (start <= editor.cursor(), start))
}

pub fn remarks(editor: &Editor, scene: &Scene) -> Prose {
    let problem = describe(all(editor, scene), editor.cursor().0);
    if scene.session.reference.is_none() || scene.practice().is_some() {
        return problem;
    }

    let mut verdict = Prose {
        lines: scene
            .live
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
    let (mut first, second) = if scene.live.reading.has_errors {
        (problem, verdict)
    } else {
        (verdict, problem)
    };
    first.append(second);
    first
}

/// The problem on the cursor's line, unless there is an error elsewhere and that is none.
fn describe(problems: &[Problem], line: usize) -> Prose {
    let Some(gravest) = problems.first() else {
        return Prose::default();
    };
    let is_error = |it: &Problem| it.diagnostic.severity == Severity::Error;
    let here = problems
        .iter()
        .find(|it| it.start.0 == line && is_error(it) == is_error(gravest));
    let Problem {
        start, diagnostic, ..
    } = here.unwrap_or(gravest);

    let severity = diagnostic.severity;
    if severity == Severity::Note && here.is_none() {
        // On one row, which is not wrapped: a note is not worth more of the text's room.
        return Prose::line(
            Tone::Figure,
            format!("· line {}: {}", start.0 + 1, diagnostic.message),
        );
    }
    let others = match problems
        .iter()
        .filter(|it| it.diagnostic.severity == severity)
        .count()
        - 1
    {
        0 => String::new(),
        others => format!(" (+{})", count(others, severity.name())),
    };

    let tone = [Tone::Bad, Tone::Heading, Tone::Plain][severity as usize];
    let line = diagnostic.span.map(|_| format!("line {}: ", start.0 + 1));
    let mut prose = Prose::line(
        tone,
        format!(
            "{} {}{}{others}",
            sign(severity).0,
            line.unwrap_or_default(),
            diagnostic.message
        ),
    );
    if let Some(hint) = &diagnostic.hint {
        prose.push(Tone::Dim, format!("  {hint}"));
    }
    prose
}
