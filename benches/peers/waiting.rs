//! A tree and a first error must not wait for the solver: on a short input they cost what the verdict does.

use std::ffi::OsStr;
use std::path::Path;

use super::measure::{FORESEE, Process, Row, Rows, Target, alternate};

const JAVASCRIPT: &str = "javascript/javascript/JavaScriptParser.g4";

pub fn against_the_verdict(_: &Path) -> Rows {
    let mut rows = measure("Lua", &[&"--example", &"lua"]);
    match std::env::var_os("FORESEE_ANTLR") {
        Some(checkout) => rows.extend(measure(
            "JavaScript",
            &[&Path::new(&checkout).join(JAVASCRIPT)],
        )),
        None => eprintln!("for JavaScript, set FORESEE_ANTLR to a checkout of grammars-v4"),
    }
    Ok(rows)
}

fn measure(language: &str, grammar: &[&dyn AsRef<OsStr>]) -> Vec<Row> {
    let time = |options: &[&dyn AsRef<OsStr>], status| {
        let words = [&[&FORESEE as _, &"parse" as _], grammar, options].concat();
        Process {
            words: &words,
            status,
        }
        .time()
    };
    let [verdict, tree, error] = alternate([
        &mut || time(&[&"--text", &"x = 1", &"--quiet"], 0),
        &mut || time(&[&"--text", &"x = 1"], 0),
        &mut || time(&[&"--text", &"x = = 1"], 1),
    ]);
    let row = |(work, time)| {
        let work = format!("{work} of one line of {language}");
        Row::new(&work, [time, verdict], "parse --quiet", Target::AtMost(2.0))
    };
    [("the tree", tree), ("the error", error)].map(row).into()
}
