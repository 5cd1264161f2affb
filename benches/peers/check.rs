//! `foresee check` on PostgreSQL's grammar.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::measure::{FORESEE, Process, Row, Rows, Target, alternate, require, write};

const COPIES: usize = 10;

pub fn corpus(file: &str) -> Result<PathBuf, String> {
    let path = std::env::var_os("FORESEE_CORPUS").map(|folder| Path::new(&folder).join(file));
    path.filter(|path| path.exists())
        .ok_or(format!("set FORESEE_CORPUS to a folder that holds {file}"))
}

/// A time says nothing if a guess of the reader has changed the grammar.
fn assert_read_whole(sql: &Path) {
    let output = Command::new(FORESEE).arg("check").arg(sql).output();
    let report = String::from_utf8(output.expect("it was just built").stdout).unwrap_or_default();
    for fact in ["443 terminals", "26,432 conflicting cells"] {
        assert!(report.contains(fact), "sql.bnf should have {fact}");
    }
}

pub fn against_coco(folder: &Path) -> Rows {
    let (bnf, atg) = (corpus("sql.bnf")?, corpus("sql.atg")?);
    require("cococpp", "install Debian's `coco-cpp`")?;
    assert_read_whole(&bnf);
    let frames = std::env::var_os("COCO_FRAMES").unwrap_or("/usr/share/coco-cpp".into());
    let ours = Process {
        words: &[&FORESEE, &"check", &bnf],
        status: 1,
    };
    let theirs = Process {
        words: &[&"cococpp", &atg, &"-frames", &frames, &"-o", &folder],
        status: 0,
    };
    let times = alternate([&mut || ours.time(), &mut || theirs.time()]);
    Ok(vec![Row::new(
        "check sql.bnf",
        times,
        "Coco/R",
        Target::Faster(20.0),
    )])
}

pub fn at_ten_times_the_size(folder: &Path) -> Rows {
    let (small, large) = (corpus("sql.bnf")?, folder.join("sql-ten-times.bnf"));
    write(
        &large,
        &copied(&std::fs::read_to_string(&small).map_err(|error| error.to_string())?),
    );
    let small = Process {
        words: &[&FORESEE, &"check", &small],
        status: 1,
    };
    let large = Process {
        words: &[&FORESEE, &"check", &large],
        status: 1,
    };
    let memory = [large.peak_memory(folder)?, small.peak_memory(folder)?];
    let times = alternate([&mut || large.time(), &mut || small.time()]);
    Ok(vec![
        Row::new(
            "check ten copies of it",
            times,
            "one copy",
            Target::AtMost(12.0),
        ),
        Row::new(
            "  its peak memory",
            memory,
            "one copy",
            Target::AtMost(12.0),
        ),
    ])
}

/// Each copy has nonterminals of its own and shares the terminals. The grammar must have a
/// production on each line, with spaces between its symbols.
fn copied(grammar: &str) -> String {
    let words = grammar
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>());
    let productions: Vec<_> = words.filter(|words| words.get(1) == Some(&"->")).collect();
    let heads: HashSet<_> = productions.iter().map(|words| words[0]).collect();
    let mut text = String::from("%notation bnf\n");
    text.extend(
        (0..COPIES).map(|copy| format!("any_copy -> COPY{copy} {}_{copy}\n", productions[0][0])),
    );
    for copy in 0..COPIES {
        let rename = |word: &&str| {
            if heads.contains(word) {
                format!("{word}_{copy}")
            } else {
                (*word).to_owned()
            }
        };
        text.extend(
            productions
                .iter()
                .map(|words| words.iter().map(rename).collect::<Vec<_>>().join(" ") + "\n"),
        );
    }
    text
}
