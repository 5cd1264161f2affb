//! foresee's verdicts against ANTLR's, on a checkout of antlr/grammars-v4:
//! `cargo bench --bench antlr -- CHECKOUT VERDICTS.tsv`.
//!
//! A row of the table has a grammar, its start rule, an example that ANTLR accepts, and a range of
//! code points whose removal makes ANTLR reject it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

struct Row<'t> {
    start: &'t str,
    example: &'t str,
    removed: &'t str,
}

#[derive(Default)]
struct Outcome {
    disagreements: Vec<String>,
    slowest: Duration,
}

fn main() {
    let arguments = std::env::args().skip(1).filter(|it| !it.starts_with('-'));
    let [checkout, table] = &Vec::from_iter(arguments.map(PathBuf::from))[..] else {
        return println!(
            "skipped antlr: give the checkout of grammars-v4 and the table of verdicts"
        );
    };
    let table = std::fs::read_to_string(table).expect("the table of verdicts can be read");
    let grammars = rows_by_grammar(&table);

    let (mut agreeing, mut slowest) = (0, (Duration::ZERO, ""));
    for (&grammar, rows) in &grammars {
        let outcome = compare(checkout, grammar, rows);
        for disagreement in &outcome.disagreements {
            println!("{grammar}: {disagreement}");
        }
        agreeing += usize::from(outcome.disagreements.is_empty());
        slowest = slowest.max((outcome.slowest, grammar));
    }
    println!(
        "every verdict agrees for {agreeing} of {} grammars",
        grammars.len()
    );
    println!(
        "the slowest verdict took {:.2?}, with {}",
        slowest.0, slowest.1
    );
}

fn rows_by_grammar(table: &str) -> BTreeMap<&str, Vec<Row<'_>>> {
    let mut grammars = BTreeMap::<_, Vec<_>>::new();
    for line in table.lines().filter(|it| !it.starts_with('#')) {
        let mut fields = line.split('\t');
        let [grammar, start, example, removed] = [(); 4].map(|()| fields.next().unwrap_or(""));
        grammars.entry(grammar).or_default().push(Row {
            start,
            example,
            removed,
        });
    }
    grammars
}

fn compare(checkout: &Path, grammar: &str, rows: &[Row]) -> Outcome {
    let mut outcome = Outcome::default();
    let broken = Path::new(env!("CARGO_TARGET_TMPDIR")).join("broken-example");
    for row in rows {
        let example = checkout.join(row.example);
        let mut trials = vec![(&example, 0)];
        if let Some(text) = without(row.removed, &example) {
            std::fs::write(&broken, text).expect("the target folder is writable");
            trials.push((&broken, 1));
        }

        for (input, expected) in trials {
            let mut parse = Command::new(env!("CARGO_BIN_EXE_foresee"));
            parse.args(["parse", "--quiet", "--start", row.start]);
            let began = Instant::now();
            let output = parse.arg(checkout.join(grammar)).arg(input).output();
            outcome.slowest = outcome.slowest.max(began.elapsed());

            let status = output.ok().and_then(|it| it.status.code());
            if status != Some(expected) {
                let message = format!("{} gave {status:?}, not {expected}", row.example);
                outcome.disagreements.push(message);
            }
        }
    }
    outcome
}

fn without(range: &str, example: &Path) -> Option<String> {
    let (start, end) = range.split_once('-')?;
    let removed = start.parse().ok()?..end.parse().ok()?;
    let text = std::fs::read_to_string(example).ok()?;
    let kept = text
        .chars()
        .enumerate()
        .filter(|it| !removed.contains(&it.0));
    Some(kept.map(|it| it.1).collect())
}
