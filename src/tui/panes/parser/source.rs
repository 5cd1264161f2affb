//! The input as it was written, with the parser's place and the errors marked.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::Span as Styled;

use crate::engine::grammar::Span;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Spans, Target, row, split_left};
use crate::tui::live::Run;
use crate::tui::text_field::shown;
use crate::tui::theme::Role;

pub struct Source<'a> {
    pub run: &'a Run,
    /// It is kept in view.
    pub focus: Span,
    pub highlight: Highlight,
}

#[derive(Clone, Copy)]
pub enum Highlight {
    /// The focus is the parser's next token, and the step has looked at the text up to this byte.
    Next {
        looked_to: u32,
    },
    Selected,
}

/// Without a last line end, so that the end of input stands after the last token.
fn written(run: &Run) -> &str {
    run.text.trim_end_matches(['\r', '\n'])
}

pub fn line_count(run: &Run) -> usize {
    run.lines.line_of(written(run).len() as u32)
}

/// The rows to give it in a pane that has other things to show.
pub fn height(run: &Run, area: Rect) -> usize {
    line_count(run).min((usize::from(area.height) * 2 / 5).max(1))
}

impl Source<'_> {
    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let (text, lines, count) = (written(self.run), &self.run.lines, line_count(self.run));
        let start = self.clamped(self.focus).start;
        let (focus_line, height) = (lines.line_of(start as u32), usize::from(area.height));
        let focus_lines = 1 + lines.line_of(self.clamped(self.focus).end as u32) - focus_line;
        let first = focus_line
            .saturating_sub(height.saturating_sub(focus_lines) / 2)
            .min((count + 1).saturating_sub(height))
            .max(1);

        let digits = if count > 1 {
            count.to_string().len().max(2) + 1
        } else {
            0
        };
        let (gutter, body) = split_left(area, 1 + digits);
        let line_start = lines.line(&self.run.text, focus_line).start;
        let left = left_edge(&text[line_start..start], body.width);
        canvas
            .targets
            .push((area, Target::Action(Action::EditInput)));

        for (index, number) in (first..=count).take(height).enumerate() {
            let line = lines.line(&self.run.text, number);
            if count > 1 {
                self.draw_gutter(
                    canvas,
                    row(gutter, index),
                    number,
                    &line,
                    number == focus_line,
                );
            }
            let mut from = (line.start + left).min(line.end);
            while !text.is_char_boundary(from) {
                from += 1;
            }
            let mut spans = self.spans(canvas, from..line.end, body.width);
            if from > line.start {
                spans.insert(0, canvas.span(Role::Dim, canvas.theme.glyphs().ellipsis()));
            }
            canvas.put(row(body, index), spans);
        }
    }

    fn clamped(&self, span: Span) -> Range<usize> {
        let end = written(self.run).len();
        span.range().start.min(end)..span.range().end.min(end)
    }

    /// Whether an error lies on some of these bytes. One of no length takes the byte at its place.
    fn has_error(&self, bytes: Range<usize>) -> bool {
        let errors = &self.run.parsed.errors;
        let before = errors.partition_point(|it| self.clamped(it.span).start < bytes.end);
        errors[..before].last().is_some_and(|error| {
            let span = self.clamped(error.span);
            span.end.max(span.start + 1) > bytes.start
        })
    }

    fn draw_gutter(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        number: usize,
        line: &Range<usize>,
        has_focus: bool,
    ) {
        let sign = if self.has_error(line.start..line.end + 1) {
            "!"
        } else {
            " "
        };
        let digits = usize::from(area.width).saturating_sub(2);
        let role = if has_focus { Role::Mark } else { Role::Dim };
        canvas.put(
            area,
            vec![
                canvas.span(Role::Error, sign),
                canvas.span(role, format!("{number:>digits$}")),
            ],
        );
    }

    fn spans(&self, canvas: &Canvas, bytes: Range<usize>, width: u16) -> Spans {
        let (text, focus) = (written(self.run), self.clamped(self.focus));
        let is_pointed_at =
            |byte| matches!(self.highlight, Highlight::Next { .. }) && byte == focus.start;
        let shows_end = is_pointed_at(text.len()) || self.has_error(text.len()..text.len() + 1);
        let end = if bytes.end == text.len() && shows_end {
            '$'
        } else {
            ' '
        };

        let characters = text[bytes.clone()]
            .char_indices()
            .map(|(at, c)| (bytes.start + at, c));
        let mut spans = Spans::new();
        for (byte, c) in characters
            .chain([(bytes.end, end)])
            .take(usize::from(width) + 1)
        {
            let ends_look = matches!(self.highlight, Highlight::Next { looked_to } if looked_to > self.focus.end && byte == looked_to as usize);
            spans.extend(ends_look.then(|| canvas.span(Role::Mark, "◂")));
            spans.extend((byte == text.len() && byte > 0).then(|| canvas.span(Role::Text, " ")));
            spans.extend(is_pointed_at(byte).then(|| canvas.span(Role::Mark, "▸")));

            let style = self.style(canvas, byte, &focus);
            match spans.last_mut().filter(|it| it.style == style) {
                Some(span) => span.content.to_mut().push_str(&shown(c)),
                None => spans.push(Styled::styled(shown(c), style)),
            }
        }
        spans
    }

    fn style(&self, canvas: &Canvas, byte: usize, focus: &Range<usize>) -> Style {
        let style = |role| canvas.theme.style(role);
        let is_wrong = self.has_error(byte..byte + 1);
        let plain = match self.highlight {
            Highlight::Selected if focus.contains(&byte) => style(Role::Selected),
            _ if is_wrong => style(Role::Error),
            Highlight::Next { .. } if byte < focus.start => style(Role::Dim),
            Highlight::Next { .. } if byte < focus.end.max(focus.start + 1) => style(Role::Mark),
            Highlight::Next { looked_to } if byte < looked_to as usize => {
                style(Role::Mark).add_modifier(Modifier::UNDERLINED)
            }
            _ => style(Role::Text),
        };
        if is_wrong {
            plain.add_modifier(Modifier::UNDERLINED)
        } else {
            plain
        }
    }
}

/// How many bytes of each line to leave out, given what stands before the focus on its own.
fn left_edge(before: &str, width: u16) -> usize {
    let back = |characters: usize| before.char_indices().rev().nth(characters).map(|it| it.0);
    let is_in_view = back(usize::from(width) * 3 / 4).is_none();
    if is_in_view {
        0
    } else {
        back(usize::from(width) / 3).unwrap_or(0)
    }
}
