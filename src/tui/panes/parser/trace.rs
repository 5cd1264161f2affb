//! The trace as textbooks print it: stack, input, action.

use ratatui::layout::Rect;

use crate::report::input;
use crate::tui::canvas::{Canvas, Spans, Target, row, share, split_left, split_top, width_of};
use crate::tui::theme::{Role, Theme};

pub const TITLES: [&str; 3] = ["stack", "input", "action"];
const GAP: usize = 2;
/// The columns are as wide as these first steps need, so that they hold still.
const MEASURED_STEPS: usize = 120;
const MOST_WORDS: usize = 30;

pub type Word = (String, Role);

/// A terminal that recovery puts in.
pub fn supplied(label: &str) -> Word {
    (format!("{{+{label}+}}"), Role::Added)
}

pub fn unread(word: input::Word) -> Word {
    (
        word.text,
        if word.is_stray {
            Role::Error
        } else {
            Role::Text
        },
    )
}

/// The state before a step, and what the step does.
pub struct Row {
    /// From the top down to the bottom marker.
    pub stack: Vec<Word>,
    pub input: Vec<Word>,
    pub action: Word,
}

/// The steps of any kind of parser.
pub trait Rows {
    fn count(&self) -> usize;

    fn titles(&self) -> [&'static str; 3];

    /// With at most `most` words of the stack, and of the input.
    fn row(&self, index: usize, most: usize) -> Row;
}

/// What each column needs.
#[derive(Clone, Copy)]
pub struct Widths([usize; 3]);

impl Widths {
    pub fn new(steps: &dyn Rows, theme: &Theme) -> Self {
        let width = |words: &[Word]| {
            words
                .iter()
                .map(|it| theme.width(&it.0) + 1)
                .sum::<usize>()
                .saturating_sub(1)
        };
        let mut widths = steps.titles().map(str::len);
        for index in 0..steps.count().min(MEASURED_STEPS) {
            let Row {
                stack,
                input,
                action,
            } = steps.row(index, MOST_WORDS);
            for (widest, words) in widths.iter_mut().zip([stack, input, vec![action]]) {
                *widest = width(&words).max(*widest);
            }
        }
        Self(widths)
    }

    pub fn whole(self) -> usize {
        1 + self.0.iter().sum::<usize>() + 2 * GAP
    }

    fn columns(self, area: Rect) -> [Rect; 3] {
        let mut rest = split_left(area, 1).1;
        let room = usize::from(rest.width).saturating_sub(2 * GAP);
        let [stack, input, _] = share(room, self.0, [2, 1, 2]);
        [stack, input, usize::MAX].map(|width| {
            let (column, after) = split_left(rest, width);
            rest = split_left(after, GAP).1;
            column
        })
    }
}

/// The first words that fit, with a sign in place of the others. The first is the one in use.
fn fitting(canvas: &Canvas, words: Vec<Word>, room: u16, is_current: bool) -> Spans {
    let ellipsis = canvas.theme.glyphs().ellipsis();
    let (mut spans, mut used, count) = (Spans::new(), 0, words.len());
    for (index, (text, role)) in words.into_iter().enumerate() {
        let is_marked = is_current && index == 0 && role != Role::Error && role != Role::Added;
        let span = canvas.span(if is_marked { Role::Mark } else { role }, text);
        let sign = if index + 1 < count { 2 } else { 0 };
        if index > 0 && used + span.width() + sign > room.into() {
            spans.extend((used < room.into()).then(|| canvas.span(Role::Dim, ellipsis)));
            return spans;
        }
        used += span.width() + 1;
        spans.push(span);
    }
    spans
}

fn spaced(canvas: &Canvas, words: impl Iterator<Item = ratatui::text::Span<'static>>) -> Spans {
    words
        .flat_map(|word| [canvas.span(Role::Text, " "), word])
        .skip(1)
        .collect()
}

/// Draws the current step under as many earlier ones as fit, and gives the rows that it took.
pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    steps: &dyn Rows,
    widths: Widths,
    current: usize,
) -> usize {
    let (head, body) = split_top(area, usize::from(area.height > 2));
    for (place, title) in widths.columns(head).into_iter().zip(steps.titles()) {
        canvas.text(place, Role::Dim, title);
    }

    let shown = (current + 1).saturating_sub(body.height.into())..current + 1;
    for (line, index) in shown.clone().enumerate() {
        let (place, is_current) = (row(body, line), index == current);
        let [stack, input, action] = widths.columns(place);
        let step = steps.row(index, usize::from(stack.width.max(input.width)) / 2 + 2);

        let symbols = fitting(canvas, step.stack, stack.width, is_current);
        canvas.put(stack, spaced(canvas, symbols.into_iter().rev()));

        // Textbooks align the ends of the input, which only helps while the end is in view.
        let tokens = spaced(
            canvas,
            fitting(canvas, step.input, input.width, is_current).into_iter(),
        );
        let is_whole = widths.0[1] <= input.width.into();
        let indent =
            usize::from(is_whole) * usize::from(input.width).saturating_sub(width_of(&tokens));
        canvas.put(split_left(input, indent).1, tokens);

        let (text, role) = step.action;
        canvas.text(
            action,
            if is_current && role == Role::Text {
                Role::Heading
            } else {
                role
            },
            text,
        );
        if is_current {
            canvas.text(place, Role::Mark, "▶");
        }
        canvas.targets.push((place, Target::Step(index)));
    }
    usize::from(head.height) + shown.len()
}
