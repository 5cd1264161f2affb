//! Parsing JSON by its grammar, against parsers written for JSON alone.

use std::path::Path;

use foresee::engine::budget::Monitor;
use foresee::engine::notation::ReadOptions;
use foresee::engine::parse::tree::Tree;
use foresee::workbench::parsing::ParseOptions;
use foresee::workbench::{Document, Side};

use super::json::{self, GRAMMAR, MEGABYTES};
use super::measure::{Amount, FORESEE, Process, Row, Rows, Target, alternate, require, time};

/// The benchmark runs itself with this flag, to have a process whose memory is that of one tree.
pub const BUILD_TREE: &str = "--build-tree";
const LOAD: &str = "import json, sys; json.load(open(sys.argv[1], encoding='utf-8'))";

pub fn against_python(folder: &Path) -> Rows {
    require("python3", "install Python 3")?;
    let (path, text) = json::sample(folder, MEGABYTES);
    let ours = Process {
        words: &[&FORESEE, &"parse", &"--quiet", &GRAMMAR, &path],
        status: 0,
    };
    let theirs = Process {
        words: &[&"python3", &"-c", &LOAD, &path],
        status: 0,
    };
    let idle = Process {
        words: &[&FORESEE, &"parse", &"--quiet", &GRAMMAR, &"--text", &"[]"],
        status: 0,
    };
    let (Amount::Bytes(idle), peak) = (idle.peak_memory(folder)?, ours.peak_memory(folder)?) else {
        unreachable!("memory is measured in bytes")
    };
    let times = alternate([&mut || ours.time(), &mut || theirs.time()]);
    let floor = Amount::Bytes(idle + text.len() as u64);
    Ok(vec![
        Row::new(
            &format!("parse --quiet, {MEGABYTES} MB of JSON"),
            times,
            "json.load",
            Target::Faster(3.0),
        ),
        Row::new(
            "  its peak memory",
            [peak, floor],
            "file + idle process",
            Target::AtMost(1.1),
        ),
    ])
}

pub fn against_serde(folder: &Path) -> Rows {
    let ((path, text), (quarter_path, quarter)) = (
        json::sample(folder, MEGABYTES),
        json::sample(folder, MEGABYTES / 4),
    );
    let program = std::env::current_exe().map_err(|error| error.to_string())?;
    let memory = |path: &Path| {
        Process {
            words: &[&program, &BUILD_TREE, &path],
            status: 0,
        }
        .peak_memory(folder)
    };
    let memory = [memory(&path)?, memory(&quarter_path)?];
    let [ours, theirs, ours_on_quarter] = alternate([
        &mut || time(|| tree(&text)),
        &mut || time(|| serde_json::from_str::<serde_json::Value>(&text).expect("it is JSON")),
        &mut || time(|| tree(&quarter)),
    ]);
    Ok(vec![
        Row::new(
            "the same with its tree",
            [ours, theirs],
            "serde_json",
            Target::Faster(1.0),
        ),
        Row::new(
            "  its time",
            [ours, ours_on_quarter],
            "a quarter of the input",
            Target::AtMost(4.8),
        ),
        Row::new(
            "  its peak memory",
            memory,
            "a quarter of the input",
            Target::AtMost(4.8),
        ),
    ])
}

pub fn build_tree_of(path: &Path) {
    std::hint::black_box(tree(
        &std::fs::read_to_string(path).expect("the sample was written"),
    ));
}

/// What `foresee parse` does before it prints, from the text of the grammar on.
fn tree(text: &str) -> Tree {
    let grammar = std::fs::read_to_string(GRAMMAR).expect("the gallery has JSON");
    let (document, monitor) = (
        &Document::read(&grammar, &ReadOptions::default()).expect("it reads"),
        &Monitor::default(),
    );
    document
        .parse(text, ParseOptions::default(), monitor)
        .and_then(|parse| parse.tree(Side::Original))
        .ok()
        .flatten()
        .expect("it is JSON")
}
