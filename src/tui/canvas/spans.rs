//! Measuring, cutting and wrapping a row of styled text.

use ratatui::text::Span;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub type Spans = Vec<Span<'static>>;

pub fn width_of(spans: &[Span]) -> usize {
    spans.iter().map(Span::width).sum()
}

/// The start of `text` that fits in `width` columns, and the rest.
fn cut(text: &str, width: usize) -> (&str, &str) {
    let mut used = 0;
    let overflows = |&(_, c): &(usize, char)| {
        used += c.width().unwrap_or(0);
        used > width
    };
    text.split_at(
        text.char_indices()
            .find(overflows)
            .map_or(text.len(), |it| it.0),
    )
}

pub fn skip_columns(spans: Spans, mut columns: usize) -> Spans {
    let skip = |span: Span<'static>| {
        let (gone, rest) = cut(&span.content, columns);
        columns = if rest.is_empty() {
            columns - gone.width()
        } else {
            0
        };
        Span::styled(rest.to_owned(), span.style)
    };
    spans.into_iter().map(skip).collect()
}

pub(super) fn wrap_spans(spans: &[Span], width: usize, indent: usize) -> Vec<Spans> {
    /// No screen shows more rows of one line than this.
    const MOST_ROWS: usize = 200;
    let (width, indent) = (width.max(4), indent.min(width / 3));
    let (mut rows, mut current, mut used) = (Vec::new(), Spans::new(), 0);
    for span in spans {
        for mut word in span.content.split_inclusive(' ') {
            while !word.is_empty() && rows.len() < MOST_ROWS {
                if used + word.trim_end().width() > width && used > indent {
                    rows.push(std::mem::replace(
                        &mut current,
                        vec![Span::raw(" ".repeat(indent))],
                    ));
                    used = indent;
                }
                let (fitting, rest) = cut(word, width.saturating_sub(used));
                current.push(Span::styled(fitting.to_owned(), span.style));
                used += fitting.width();
                word = rest.trim_start();
            }
        }
    }
    rows.push(current);
    rows
}
