//! What lies over the panes: a list to pick from, a line to type, or a text to read. Each is given
//! the requests that its choices stand for, and knows nothing else of them.

mod paths;
mod picker;
mod prompt;
mod reader;

pub use paths::{ask_where, folder_items, typed_path};
pub use picker::{Item, Picker};
pub use prompt::Prompt;
use ratatui::layout::Rect;
pub use reader::Reader;

use super::canvas::{Canvas, Spans, Target};
use super::component::Offer;
use super::theme::Role;

const CLOSE: Offer = Offer::Key("Esc", "close");

pub fn centred(screen: Rect, width: usize, height: usize) -> Rect {
    let (width, height) = (
        width.min(screen.width.into()) as u16,
        height.min(screen.height.into()) as u16,
    );
    Rect::new(
        screen.x + (screen.width - width) / 2,
        screen.y + (screen.height - height) / 2,
        width,
        height,
    )
}

/// Draws the frame, and gives the room inside it.
pub fn open(canvas: &mut Canvas, area: Rect, title: &str, footer: Spans) -> Rect {
    canvas.targets.push((area, Target::Dialog));
    canvas.clear(area);
    canvas.frame(
        area,
        Role::Focus,
        vec![canvas.span(Role::Heading, format!(" {title} "))],
        footer,
    )
}
