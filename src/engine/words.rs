//! Numbers, lists and excerpts as messages write them.

use std::borrow::Cow;

/// `60000` as `60,000`.
pub fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 step`, `26,432 steps`.
pub fn count(number: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(number),
        if number == 1 { "" } else { "s" }
    )
}

/// `A, B and C`. Of a list much longer than `most`, the rest is only counted: `A, B and 7 more`.
pub fn listed(
    names: impl ExactSizeIterator<Item = String>,
    most: usize,
    conjunction: &str,
) -> String {
    let total = names.len();
    // Counting one name would take as much room as giving it.
    let shown = if total > most + 1 { most } else { total };
    joined(names.take(shown).collect(), total - shown, conjunction)
}

fn joined(mut names: Vec<String>, left_out: usize, conjunction: &str) -> String {
    let last = if left_out > 0 {
        format!("{left_out} more")
    } else {
        names.pop().unwrap_or_default()
    };
    if names.is_empty() {
        last
    } else {
        format!("{} {conjunction} {last}", names.join(", "))
    }
}

/// The first `most` characters, and an ellipsis if there are more.
pub fn clipped(text: &str, most: usize) -> Cow<'_, str> {
    text.char_indices()
        .nth(most)
        .map_or(text.into(), |(at, _)| format!("{}…", &text[..at]).into())
}
