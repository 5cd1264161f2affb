//! The gallery's Python against Ruff's hand-written parser and against tree-sitter.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use super::languages::{c_parser, growth, succeeding};
use super::measure::{FORESEE, Row, Rows, Target, alternate, require, write};

const BYTES: usize = 5_000_000;
const INSTALL: &str = "pip install ruff tree-sitter tree-sitter-python";

/// The modules of the standard library and its packages, without its tests, up to a size.
const SAMPLE: &str = r#"
import ast, pathlib, sys, sysconfig
root, size = pathlib.Path(sysconfig.get_path("stdlib")), 0
for path in sorted(root.glob("*.py")) + sorted(root.glob("*/*.py")):
    if size < int(sys.argv[1]) and not path.parent.name.endswith(("test", "-packages")):
        text = path.read_bytes() + b"\n"
        if b"from __future__" not in text and ast.parse(text):
            size += sys.stdout.buffer.write(text)
"#;

/// Only the parse is timed: not Python's start, the reading of the file or the freeing of the tree.
const TREE_SITTER: &str = r#"
import sys, time, tree_sitter, tree_sitter_python
parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_python.language()))
text = open(sys.argv[1], "rb").read()
start = time.perf_counter()
tree = parser.parse(text)
print(time.perf_counter() - start)
"#;

fn python(script: &str, argument: &dyn AsRef<OsStr>) -> Option<String> {
    let output = Command::new("python3")
        .args(["-c", script])
        .arg(argument)
        .output()
        .ok()?;
    String::from_utf8(output.stdout)
        .ok()
        .filter(|_| output.status.success())
}

fn sample(folder: &Path, copies: usize) -> Result<(PathBuf, f64), String> {
    let text = python(SAMPLE, &BYTES.to_string())
        .ok_or("install Python 3.11")?
        .repeat(copies);
    let path = folder.join(format!("library-{copies}.py"));
    write(&path, &text);
    Ok((path, text.len() as f64 / 1e6))
}

fn parse(path: &dyn AsRef<OsStr>) -> [&dyn AsRef<OsStr>; 6] {
    [
        &FORESEE,
        &"parse",
        &"--quiet",
        &"--example",
        &"python",
        path,
    ]
}

pub fn against_ruff(folder: &Path) -> Rows {
    require("ruff", INSTALL)?;
    let (path, megabytes) = sample(folder, 1)?;
    let ruff: [&dyn AsRef<OsStr>; 7] = [
        &"ruff",
        &"check",
        &"--isolated",
        &"--no-cache",
        &"--select",
        &"E902",
        &path,
    ];
    let times = alternate([&mut || succeeding(&parse(&path)).time(), &mut || {
        succeeding(&ruff).time()
    }]);
    let work = format!("parse --quiet, {megabytes:.1} MB of Python");
    Ok(vec![Row::new(
        &work,
        times,
        "ruff check",
        Target::Faster(1.0),
    )])
}

pub fn against_tree_sitter(folder: &Path) -> Rows {
    let (path, megabytes) = sample(folder, 1)?;
    let theirs = || {
        Some(Duration::from_secs_f64(
            python(TREE_SITTER, &path)?.trim().parse().ok()?,
        ))
    };
    theirs().ok_or(format!("tree-sitter is missing: {INSTALL}"))?;
    let program = c_parser(folder, "python")?;
    let times = alternate([&mut || succeeding(&[&program, &path]).time(), &mut || {
        theirs().expect("it ran before")
    }]);
    let work = format!("generated C parser, original tree, {megabytes:.1} MB of Python");
    Ok(vec![Row::new(
        &work,
        times,
        "tree-sitter-python",
        Target::Faster(5.0),
    )])
}

pub fn at_ten_times_the_size(folder: &Path) -> Rows {
    let (large, small, program) = (
        sample(folder, 10)?.0,
        sample(folder, 1)?.0,
        c_parser(folder, "python")?,
    );
    let by_c = |path| -> [&dyn AsRef<OsStr>; 2] { [&program, path] };
    let works: [(&str, [&[_]; 2]); 2] = [
        (
            "parse --quiet, ten times the Python",
            [&parse(&large), &parse(&small)],
        ),
        (
            "generated C parser, ten times the Python",
            [&by_c(&large), &by_c(&small)],
        ),
    ];
    let mut rows = Vec::new();
    for (work, words) in works {
        rows.extend(growth(work, words, folder)?);
    }
    Ok(rows)
}
