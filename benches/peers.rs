//! foresee against its peers, in turn and in one run: `FORESEE_CORPUS=DIR cargo bench --bench peers`.
//!
//! Words after `--` choose among the comparisons: `coco`, `scale`, `python`, `serde`, `lelwel`,
//! `luac`, `phrase`, `growth`, `waiting`, `sql`, `bison`, `awk`, `ruff`, `tree-sitter`, `python-growth`.

mod peers {
    pub mod bottom_up;
    pub mod check;
    pub mod generated;
    pub mod json;
    pub mod languages;
    pub mod measure;
    pub mod parse;
    pub mod python;
    pub mod waiting;
}

use std::path::Path;

use foresee::report::grid::Grid;
use peers::measure::{RUNS, Rows};
use peers::{bottom_up, check, generated, languages, parse, python, waiting};

/// It is given a folder for its files.
type Comparison = fn(&Path) -> Rows;

const COMPARISONS: [(&str, Comparison); 15] = [
    ("coco", check::against_coco),
    ("scale", check::at_ten_times_the_size),
    ("python", parse::against_python),
    ("serde", parse::against_serde),
    ("lelwel", generated::against_lelwel),
    ("luac", languages::against_luac),
    ("phrase", languages::phrase_against_panic),
    ("growth", languages::at_ten_times_the_size),
    ("waiting", waiting::against_the_verdict),
    ("sql", languages::sql_against_lua),
    ("bison", bottom_up::against_bison),
    ("awk", bottom_up::explaining_awk),
    ("ruff", python::against_ruff),
    ("tree-sitter", python::against_tree_sitter),
    ("python-growth", python::at_ten_times_the_size),
];

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    if let [flag, path] = &arguments[..]
        && flag == parse::BUILD_TREE
    {
        return parse::build_tree_of(path.as_ref());
    }
    // `cargo test --all-targets` runs this too, unoptimised and without the flag.
    if !arguments.iter().any(|it| it == "--bench") {
        return;
    }
    let chosen: Vec<_> = arguments.iter().filter(|it| !it.starts_with('-')).collect();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers");
    std::fs::create_dir_all(&folder).expect("the target folder is writable");
    let (mut rows, mut skipped) = (Vec::new(), Vec::new());
    for (name, compare) in COMPARISONS {
        if chosen.is_empty() || chosen.iter().any(|it| *it == name) {
            eprintln!("measuring {name}");
            match compare(&folder) {
                Ok(measured) => rows.extend(measured.iter().map(|row| row.cells())),
                Err(reason) => skipped.push(format!("skipped {name}: {reason}")),
            }
        }
    }
    let grid = Grid::new(
        &["Work", "foresee", "Against", "", "Ratio", "Target", ""],
        rows,
    );
    println!("\nEach time is the least of {RUNS} runs, taken in turn with its peer's.\n");
    for line in grid.lines().iter().chain(&skipped) {
        println!("{line}");
    }
}
