//! foresee's verdicts and trees against ANTLR's, on a checkout of antlr/grammars-v4:
//! `cargo bench --bench antlr -- CHECKOUT TABLE.tsv`.
//!
//! A row of the table has a grammar, its start rule, and an example that ANTLR accepts. Its last field
//! is a range of code points whose removal makes ANTLR reject it, or else the digest of ANTLR's tree.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use foresee::engine::budget::Monitor;
use foresee::engine::notation::{Context, Notation, ReadOptions};
use foresee::engine::parse::tree::{NodeKind, Visit};
use foresee::store::{companions, file};
use foresee::workbench::parsing::ParseOptions;
use foresee::workbench::{Document, Side};

struct Row<'t> {
    start: &'t str,
    example: &'t str,
    known: &'t str,
}

#[derive(Default)]
struct Outcome {
    disagreements: Vec<String>,
    slowest: Duration,
}

fn main() {
    let arguments = std::env::args().skip(1).filter(|it| !it.starts_with('-'));
    let [checkout, table] = &Vec::from_iter(arguments.map(PathBuf::from))[..] else {
        return println!("skipped antlr: give the checkout of grammars-v4 and the table");
    };
    let table = std::fs::read_to_string(table).expect("the table can be read");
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
        "every row agrees for {agreeing} of {} grammars",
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
        let [grammar, start, example, known] = [(); 4].map(|()| fields.next().unwrap_or(""));
        grammars.entry(grammar).or_default().push(Row {
            start,
            example,
            known,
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
        if let Some(text) = without(row.known, &example) {
            std::fs::write(&broken, text).expect("the target folder is writable");
            trials.push((&broken, 1));
        }

        if !row.known.contains('-')
            && tree_digest(checkout, grammar, row).as_deref() != Some(row.known)
        {
            outcome
                .disagreements
                .push(format!("{} has another tree", row.example));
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

/// The first 16 hex digits of the SHA-256 of the tree's shape: `(`, a rule's name, its children and `)`,
/// with `.` for each token that has a text.
fn tree_digest(checkout: &Path, grammar: &str, row: &Row) -> Option<String> {
    let path = checkout.join(grammar);
    let read = |path: &Path| Some(file::read_text(path, usize::MAX >> 1).ok()?.text);
    let (text, input) = (read(&path)?, read(&checkout.join(row.example))?);
    let options = ReadOptions {
        notation: Some(Notation::Antlr),
        ..ReadOptions::default()
    };
    let context = Context {
        start: Some(row.start.into()),
        files: companions::load(&path, &text, &options),
        ..Context::default()
    };
    let (document, monitor) = (
        Document::read_with(&text, &options, &context).ok()?,
        Monitor::default(),
    );
    let tree = document
        .parse(&input, ParseOptions::default(), &monitor)
        .ok()?
        .tree(Side::Original)
        .ok()??;
    let piece = |visit| match visit {
        Visit::Leave(_) => ")".to_owned(),
        Visit::Enter(node) => match tree.nodes[node].kind {
            NodeKind::Rule(id) => format!("({}", document.original.grammar.name(id)),
            _ => ".".repeat(tree.nodes[node].span().range().len().min(1)),
        },
    };

    let mut digester = Command::new("sha256sum")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .ok()?;
    let shape: String = tree.walk().map(piece).collect();
    digester.stdin.take()?.write_all(shape.as_bytes()).ok()?;
    String::from_utf8(digester.wait_with_output().ok()?.stdout.get(..16)?.to_vec()).ok()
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
