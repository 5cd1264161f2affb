//! Cutting an area in two. A part that does not fit is empty, never out of bounds.

use crate::engine::sort::StableSort;
use ratatui::layout::Rect;

pub fn row(area: Rect, index: usize) -> Rect {
    split_top(split_top(area, index).1, 1).0
}

pub fn split_top(area: Rect, rows: usize) -> (Rect, Rect) {
    let height = rows.min(area.height.into()) as u16;
    (
        Rect { height, ..area },
        Rect {
            y: area.y + height,
            height: area.height - height,
            ..area
        },
    )
}

pub fn split_bottom(area: Rect, rows: usize) -> (Rect, Rect) {
    split_top(area, usize::from(area.height).saturating_sub(rows))
}

pub fn split_left(area: Rect, columns: usize) -> (Rect, Rect) {
    let width = columns.min(area.width.into()) as u16;
    (
        Rect { width, ..area },
        Rect {
            x: area.x + width,
            width: area.width - width,
            ..area
        },
    )
}

/// Shares out `room`. Those that need less than their part by weight leave the rest to the others.
pub fn share<const N: usize>(room: usize, needs: [usize; N], weights: [usize; N]) -> [usize; N] {
    let mut order: [usize; N] = std::array::from_fn(|index| index);
    order.stable_sort_by_key(|&index| needs[index] / weights[index]);

    let (mut given, mut room, mut weight) = ([0; N], room, weights.iter().sum::<usize>());
    for index in order {
        given[index] = needs[index].min(room * weights[index] / weight);
        room -= given[index];
        weight -= weights[index];
    }
    given
}
