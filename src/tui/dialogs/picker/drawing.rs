//! Draws a picker: its introduction and query, the list, and the preview.

use ratatui::layout::Rect;

use super::Picker;
use crate::report::grid::pad;
use crate::tui::canvas::{Canvas, row, split_bottom, split_left, split_top};
use crate::tui::dialogs::{centred, open};
use crate::tui::text_field;
use crate::tui::theme::Role;

const LIST_ROWS: usize = 24;
const PREVIEW_ROWS: usize = 14;

impl Picker {
    pub(super) fn draw_on(&mut self, canvas: &mut Canvas, screen: Rect) {
        let width = screen
            .width
            .min(if self.query.is_some() { 104 } else { 80 });
        let text_width = width.saturating_sub(4);
        let padded = |area: Rect| split_left(split_left(area, 1).1, text_width.into()).0;

        let introduction = canvas.height_of(&self.introduction, text_width);
        let head = introduction + usize::from(self.query.is_some() || introduction > 0);
        let list = if self.source.is_some() {
            LIST_ROWS
        } else {
            self.given.clamp(1, LIST_ROWS)
        };
        let previews = self
            .items
            .iter()
            .take(50)
            .map(|item| canvas.height_of(&item.preview, text_width));
        let preview = previews
            .max()
            .filter(|&rows| rows > 0)
            .map_or(0, |rows| rows.min(PREVIEW_ROWS) + 1);

        let position = format!(
            " {} of {} ",
            self.shown.len().min(self.cursor.selected.saturating_add(1)),
            self.shown.len()
        );
        let footer = Vec::from_iter(
            self.query
                .as_ref()
                .map(|_| canvas.span(Role::Dim, position)),
        );
        let inner = open(
            canvas,
            centred(screen, width.into(), head + list + preview + 2),
            &self.title,
            footer,
        );

        let (top, rest) = split_top(inner, head);
        canvas.prose(padded(top), &self.introduction);
        if let Some(query) = &mut self.query {
            let (sign, field) = split_left(padded(row(top, introduction)), 2);
            let placeholder = if self.source.is_some() {
                "type to search, or type a path"
            } else {
                "type to search"
            };
            canvas.text(sign, Role::Key, ">");
            text_field::plain(canvas, field, query, placeholder);
        }

        let (rows, below) = split_bottom(
            rest,
            preview.min(usize::from(rest.height).saturating_sub(list.min(6))),
        );
        self.draw_list(canvas, rows, usize::from(text_width) * 5 / 7);
        match self.selected() {
            Some(index) if preview > 0 => {
                canvas.text(row(below, 0), Role::Border, "─".repeat(below.width.into()));
                canvas.prose(padded(split_top(below, 1).1), &self.items[index].preview);
            }
            Some(_) => {}
            None => canvas.message(rows, "Nothing matches."),
        }
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, widest_label: usize) {
        let with_details = self
            .shown
            .iter()
            .map(|&index| &self.items[index])
            .filter(|item| !item.detail.is_empty());
        let label_width = with_details
            .map(|item| canvas.theme.width(&item.label))
            .max()
            .unwrap_or(0)
            .min(widest_label);

        for (line, index) in self
            .cursor
            .window(self.shown.len(), area.height)
            .enumerate()
        {
            let item = &self.items[self.shown[index]];
            let label = if item.detail.is_empty() {
                item.label.clone()
            } else {
                pad(&canvas.theme.text(&item.label), label_width) + "  "
            };
            let spans = vec![
                canvas.span(
                    if item.is_unavailable {
                        Role::Dim
                    } else {
                        Role::Text
                    },
                    label,
                ),
                canvas.span(Role::Dim, &item.detail),
            ];
            canvas.item(
                row(area, line),
                index,
                (index == self.cursor.selected).then_some(Role::Selected),
                spans,
            );
        }
    }
}
