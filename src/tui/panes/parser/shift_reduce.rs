//! The steps of an LR parser: as the rows of a trace, and as a rightmost derivation in reverse.

use ratatui::layout::Rect;

use super::trace::{self, Row, Word, unread};
use crate::engine::lr::parse::{LrAction, Step};
use crate::report::lr::trace::LrNarrator;
use crate::report::prose::{MARK, Prose, Tone};
use crate::tui::canvas::{Canvas, Spans, Target, row as line_of, split_top, width_of};
use crate::tui::live::Run;
use crate::tui::theme::Role;
use crate::workbench::parsing::{LrSteps, Recovery};

fn tone(narrator: LrNarrator, step: Step) -> Tone {
    match step.action {
        LrAction::Accept if narrator.parsed.is_accepted() => Tone::Good,
        LrAction::Shift(_)
        | LrAction::Reduce(_)
        | LrAction::ReduceByDefault(_)
        | LrAction::Accept => Tone::Plain,
        _ => Tone::Bad,
    }
}

/// From the top down, with the handle marked. With `states`, each symbol has its state above it.
fn stack(narrator: LrNarrator, step: Step, states: bool, most: usize) -> Vec<Word> {
    let handle = narrator.handle(step);
    let mut words =
        Vec::from_iter((handle == Some(0)).then(|| (format!("{}ε{}", MARK.0, MARK.1), Role::Mark)));

    for (depth, (state, symbol)) in narrator.stack(step).take(most).enumerate() {
        let (first, is_in_handle) = (words.len(), Some(depth) < handle);
        words.extend(states.then(|| {
            (
                state.to_string(),
                if is_in_handle { Role::Mark } else { Role::Dim },
            )
        }));
        let role = |symbol| {
            if is_in_handle {
                Role::Mark
            } else {
                Role::of(symbol)
            }
        };
        words.extend(symbol.map(|it| (narrator.grammar().label(it).into_owned(), role(it))));

        if is_in_handle && depth == 0 {
            words[first].0.push(MARK.1);
        }
        if let Some(word) = words.last_mut().filter(|_| Some(depth + 1) == handle) {
            word.0.insert(0, MARK.0);
        }
    }
    words.truncate(most);
    words
}

pub fn row(narrator: LrNarrator, index: usize, most: usize) -> Row {
    let step = narrator.trace.steps[index];
    let supplied = narrator
        .supplied(step)
        .map(|id| trace::supplied(&narrator.grammar().label(id)));
    Row {
        stack: stack(narrator, step, true, most),
        input: supplied
            .into_iter()
            .chain(narrator.input(step).1.map(unread))
            .take(most)
            .collect(),
        action: (narrator.action(index), tone(narrator, step).into()),
    }
}

pub fn reason(run: &Run, machine: &LrSteps, index: usize) -> Prose {
    let (narrator, step) = (run.lr_narrator(machine), machine.step(index));
    let (action, reason) = narrator.describe(index);
    let then = step
        .action
        .reduction()
        .and(machine.trace.steps.get(index + 1));
    let then = then.map_or(String::new(), |&it| {
        format!("; then go to {}", machine.trace.state(it).index())
    });

    let mut prose = Prose::line(tone(narrator, step), format!("{action}: {reason}{then}"));
    for note in run.notes_on_errors.iter().filter(|_| run.is_error(index)) {
        prose.push(Tone::Dim, format!("Note: {note}."));
    }
    prose
}

/// The stack and the rest of the input, with the end of the handle in view.
fn form(
    canvas: &Canvas,
    narrator: LrNarrator,
    step: Step,
    width: usize,
    is_reached: bool,
) -> Spans {
    let span =
        |(text, role): Word| canvas.span(if is_reached { role } else { Role::Dim }, text + " ");
    let mut spans = Spans::new();
    for word in stack(narrator, step, false, width / 2) {
        if !spans.is_empty() && width_of(&spans) + word.0.len() > width * 2 / 3 {
            spans.push(span((canvas.theme.glyphs().ellipsis().into(), Role::Dim)));
            break;
        }
        spans.push(span(word));
    }
    spans.reverse();

    let word = |(id, is_supplied)| {
        let label = narrator.grammar().label(id);
        if is_supplied {
            trace::supplied(&label)
        } else {
            (label.into_owned(), Role::Terminal)
        }
    };
    spans.extend(
        narrator
            .to_be_read(step)
            .take(width / 2)
            .map(word)
            .map(span),
    );
    spans
}

/// Which form a step belongs to: that of the next reduction.
pub fn form_at(machine: &LrSteps, step: usize) -> usize {
    machine
        .forms
        .partition_point(|&it| (it as usize) < step)
        .min(machine.forms.len().saturating_sub(1))
}

/// A line for each reduction, around that of the current step.
pub fn draw_derivation(canvas: &mut Canvas, area: Rect, run: &Run, machine: &LrSteps, step: usize) {
    let (head, body) = split_top(area, usize::from(area.height > 2));
    let parsed = &run.parsed;
    let caption = if parsed.is_accepted() {
        " Rightmost derivation in reverse, with each handle marked"
    } else if !parsed.script.is_complete {
        " The reductions until the parser stopped: no derivation"
    } else if parsed.recovery == Recovery::Panic {
        " The reductions; between some, recovery drops symbols"
    } else {
        " Rightmost derivation in reverse, of the repaired input"
    };
    canvas.text(head, Role::Dim, caption);

    let (current, height) = (form_at(machine, step), usize::from(body.height));
    let first = current
        .saturating_sub(height / 2)
        .min(machine.forms.len().saturating_sub(height));
    for (line, (number, &index)) in machine
        .forms
        .iter()
        .enumerate()
        .skip(first)
        .take(height)
        .enumerate()
    {
        let (place, index) = (line_of(body, line), index as usize);
        let mut spans = vec![
            canvas.span(Role::Mark, if number == current { "▶" } else { " " }),
            canvas.span(Role::Dim, if number == 0 { "  " } else { "← " }),
        ];
        spans.extend(form(
            canvas,
            run.lr_narrator(machine),
            machine.step(index),
            body.width.into(),
            number <= current,
        ));
        canvas.put(place, spans);
        canvas.targets.push((place, Target::Step(index)));
    }
}
