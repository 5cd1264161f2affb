//! Seeded JSON that looks like the answer of a web service: records with names, numbers and text.

use std::path::{Path, PathBuf};

use fastrand::Rng;
use serde_json::{Value, json};

use super::measure::write;

pub const MEGABYTES: usize = 24;
pub const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/json.bnf");

const WORDS: [&str; 12] = [
    "first", "follow", "table", "parser", "a", "of", "token", "naïve", "\"rule\"", "stack",
    "line\n", "grammar",
];

/// The file, and its text.
pub fn sample(folder: &Path, megabytes: usize) -> (PathBuf, String) {
    let (mut rng, mut text) = (Rng::with_seed(1), String::from("["));
    while text.len() < megabytes * 1_000_000 {
        text += &format!("{},\n", record(&mut rng));
    }
    text += "null]\n";
    let path = folder.join(format!("{megabytes}.json"));
    write(&path, &text);
    (path, text)
}

fn record(rng: &mut Rng) -> Value {
    let words = |rng: &mut Rng, most: usize| {
        (0..rng.usize(1..=most))
            .map(|_| WORDS[rng.usize(..WORDS.len())])
            .collect::<Vec<_>>()
            .join(" ")
    };
    let decimal = |rng: &mut Rng| f64::from(rng.i32(-1_800_000..1_800_000)) / 1e4;
    json!({
        "id": rng.u32(..),
        "name": words(rng, 3),
        "active": rng.bool(),
        "parent": rng.bool().then(|| rng.u16(..)),
        "place": { "latitude": decimal(rng), "longitude": decimal(rng) },
        "tags": (0..rng.usize(..5)).map(|_| words(rng, 1)).collect::<Vec<_>>(),
        "scores": (0..rng.usize(..8)).map(|_| rng.u16(..1000)).collect::<Vec<_>>(),
        "text": words(rng, 20),
    })
}
