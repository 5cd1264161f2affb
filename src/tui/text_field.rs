//! Draws an editor's text, and finds the place under a click. Columns are counted here, for a
//! character may be wide, or be shown as an escape.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use crate::engine::grammar::printable;
use crate::tui::canvas::{Canvas, Spans, row};
use crate::tui::editor::{Editor, LineColumn};
use crate::tui::theme::Role;

pub fn shown(c: char) -> String {
    if c == '\t' {
        "    ".into()
    } else {
        printable(c.encode_utf8(&mut [0; 4])).into_owned()
    }
}

/// Whether a place lies in a stretch of text. An empty stretch takes one character.
pub fn covers((start, end): (LineColumn, LineColumn), place: LineColumn) -> bool {
    (start..end).contains(&place) || start == place
}

/// Brings a line into view and leaves the cursor alone. Gives the lines in view.
pub fn scroll_to_line(editor: &mut Editor, area: Rect, line: usize) -> Range<usize> {
    let (count, height) = (editor.lines().len(), usize::from(area.height).max(1));
    let is_in_view = (editor.scroll.0..editor.scroll.0 + height).contains(&line);
    let top = if is_in_view {
        editor.scroll.0
    } else {
        line.saturating_sub(height / 2)
    };
    let top = top.min(count.saturating_sub(height));
    (editor.scroll, editor.drawn_at) = ((top, 0), area);
    top..count.min(top + height)
}

/// Scrolls to the cursor, and gives the lines in view.
pub fn scroll_to_cursor(editor: &mut Editor, area: Rect) -> Range<usize> {
    let ((line, column), height) = (editor.cursor(), usize::from(area.height).max(1));
    let top = editor
        .scroll
        .0
        .min(editor.lines().len().saturating_sub(height))
        .clamp((line + 1).saturating_sub(height), line);
    let from = column.saturating_sub(area.width.into());
    let before: Vec<_> = editor.lines()[line]
        .chars()
        .skip(from)
        .take(column - from)
        .collect();
    let mut used = 2;
    let fits = |c: &&char| {
        used += shown(**c).width();
        used <= area.width.into()
    };
    let least = column - before.iter().rev().take_while(fits).count();
    editor.scroll = (
        top,
        if least == 0 {
            0
        } else {
            editor.scroll.1.clamp(least, column)
        },
    );
    editor.drawn_at = area;
    top..editor.lines().len().min(top + height)
}

/// `style` is asked for each character, by its place and its byte in the line.
pub fn draw_line(
    canvas: &mut Canvas,
    area: Rect,
    editor: &Editor,
    line: usize,
    has_caret: bool,
    style: impl Fn(LineColumn, usize) -> Style,
) {
    let (text, selection, mut spans, mut used) =
        (&editor.lines()[line], editor.selection(), Spans::new(), 0);
    let characters = text
        .char_indices()
        .chain([(text.len(), ' ')])
        .enumerate()
        .skip(editor.scroll.1);
    for (column, (byte, c)) in characters.take(4 * usize::from(area.width) + 1) {
        if has_caret
            && editor.cursor() == (line, column)
            && used < area.width.into()
            && area.height > 0
        {
            canvas.caret = Some(Position::new(area.x + used as u16, area.y));
        }
        if used > area.width.into() || (used == usize::from(area.width) && byte == text.len()) {
            break;
        }
        let is_selected =
            selection.is_some_and(|(start, end)| (start..end).contains(&(line, column)));
        let (style, glyph) = (
            if is_selected {
                canvas.theme.style(Role::Selected)
            } else {
                style((line, column), byte)
            },
            shown(c),
        );
        used += glyph.width();
        match spans.last_mut().filter(|span| span.style == style) {
            Some(span) => span.content.to_mut().push_str(&glyph),
            None => spans.push(Span::styled(glyph, style)),
        }
    }
    canvas.put(area, spans);
}

/// A field with the caret and no colours.
pub fn plain(canvas: &mut Canvas, area: Rect, editor: &mut Editor, placeholder: &str) {
    for (index, line) in scroll_to_cursor(editor, area).enumerate() {
        draw_line(canvas, row(area, index), editor, line, true, |_, _| {
            Style::new()
        });
    }
    if editor.is_empty() {
        canvas.text(area, Role::Dim, placeholder);
    }
}

/// Moves the cursor to a click, or the selection's end to a drag.
pub fn point(editor: &mut Editor, position: Position, extends: bool) {
    editor.move_to(place_at(editor, position), extends);
}

fn place_at(editor: &Editor, position: Position) -> LineColumn {
    let area = editor.drawn_at;
    let line = (editor.scroll.0 + usize::from(position.y))
        .saturating_sub(area.y.into())
        .min(editor.lines().len() - 1);
    let (wanted, mut used) = (usize::from(position.x.saturating_sub(area.x)), 0);
    let is_before = |&c: &char| {
        used += shown(c).width();
        used <= wanted
    };
    (
        line,
        editor.scroll.1
            + editor.lines()[line]
                .chars()
                .skip(editor.scroll.1)
                .take_while(is_before)
                .count(),
    )
}
