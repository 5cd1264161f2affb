//! A sheet of exercises to hand out, and its key.

use super::practising::drawn_seed;
use super::preview::Preview;
use crate::engine::exercise::Kind;
use crate::engine::limits;
use crate::report::export::{self, Format, Part, SHEET_FORMATS};
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker, Prompt};

pub fn choose_kind() -> Request {
    let item = |kind: Kind| Item::new(kind.title(), ask_how_many(kind));
    Picker::new("A sheet of exercises on", Kind::ALL.map(item).into()).into()
}

fn ask_how_many(kind: Kind) -> Prompt {
    let message = "How many exercises, and from which seed? The same two give the same sheet.";
    Prompt::new(
        "A sheet of exercises",
        message,
        &format!("5 {}", drawn_seed()),
        move |text, _| {
            let mut numbers = text
                .split([' ', ','])
                .filter(|it| !it.is_empty())
                .map(str::parse::<u64>);
            let count = numbers.next().and_then(Result::ok).map(|it| it as usize);
            let count = count.filter(|it| (1..=limits::EXERCISES).contains(it));
            let (count, seed) = count
                .zip(numbers.next().unwrap_or(Ok(drawn_seed())).ok())
                .ok_or_else(|| {
                    format!(
                        "Type a number from 1 to {}, and perhaps a seed after it.",
                        limits::EXERCISES
                    )
                })?;

            let item = |format: Format| {
                Item::new(
                    format.name(),
                    sheet(kind, seed, count, Part::Questions, format),
                )
            };
            Ok(Picker::new("The sheet as", SHEET_FORMATS.map(item).into()).into())
        },
    )
}

/// Once the questions are saved, their key comes up.
fn sheet(kind: Kind, seed: u64, count: usize, part: Part, format: Format) -> Request {
    Request::work("Making the exercises", move |_| {
        let text = match export::sheet(kind, seed, count, part, format) {
            Ok(text) => text,
            Err(error) => return Request::complain(format!("Not exported: {error}.")),
        };
        let ending = if part == Part::Key { "key" } else { "sheet" };
        let name = format!("{}-{seed}-{ending}.{}", kind.name(), format.extension());
        Preview {
            name,
            mark: format.file_mark(&text),
            text,
            is_code: false,
        }
        .show(move |path, _| match part {
            Part::Questions => Request::inform(format!(
                "Saved {}. This is its key.",
                path.display()
            ))
            .then(sheet(kind, seed, count, Part::Key, format)),
            Part::Key => Request::inform(format!("Saved {}.", path.display())),
        })
    })
}
