//! The LR methods against Bison, on PostgreSQL's grammar and on awk's.

use std::path::Path;
use std::time::Duration;

use super::check::corpus;
use super::measure::{Amount, FORESEE, Process, Row, Rows, Target, alternate, require};

fn limit(seconds: u64) -> Amount {
    Amount::Time(Duration::from_secs(seconds))
}

pub fn against_bison(folder: &Path) -> Rows {
    require("bison", "install Debian's `bison`")?;
    let (sql, exported) = (corpus("sql.bnf")?, folder.join("sql.y"));
    _ = std::fs::remove_file(&exported);
    Process {
        words: &[
            &FORESEE, &"export", &sql, &"--what", &"grammar", &"-o", &exported,
        ],
        status: 0,
    }
    .time();

    // sql.bnf has no precedence declarations, and so has conflicts.
    let files = [
        ("sql.bnf as Yacc", Some(exported), 1),
        ("gram.y", corpus("gram.y").ok(), 0),
    ];
    let mut rows = Vec::new();
    for (name, path, status) in files
        .iter()
        .filter_map(|it| Some((it.0, it.1.as_ref()?, it.2)))
    {
        let ours = Process {
            words: &[&FORESEE, &"check", &"--method", &"lalr", path],
            status,
        };
        let theirs = Process {
            words: &[&"bison", &"-fsyntax-only", path],
            status: 0,
        };
        let times = alternate([&mut || ours.time(), &mut || theirs.time()]);
        rows.push(Row::new(
            &format!("check --method lalr, {name}"),
            times,
            "Bison",
            Target::Faster(8.0),
        ));
    }

    let canonical = Process {
        words: &[&FORESEE, &"check", &"--method", &"lr1", &sql],
        status: 2,
    };
    let [refusal] = alternate([&mut || canonical.time()]);
    rows.push(Row::new(
        "refuse --method lr1 on sql.bnf",
        [refusal, limit(2)],
        "two seconds",
        Target::AtMost(1.0),
    ));
    Ok(rows)
}

/// `bison -Wcounterexamples` takes minutes, so the target is a time.
pub fn explaining_awk(_: &Path) -> Rows {
    let awk = corpus("awkgram.y")?;
    let ours = Process {
        words: &[&FORESEE, &"check", &"--method", &"lalr", &"--explain", &awk],
        status: 1,
    };
    let [time] = alternate([&mut || ours.time()]);
    Ok(vec![Row::new(
        "--explain awk's conflicts",
        [time, limit(5)],
        "five seconds",
        Target::AtMost(1.0),
    )])
}
