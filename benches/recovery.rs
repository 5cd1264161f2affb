//! Recovery on real programs that each lack one token: `cargo bench --bench recovery`.
//!
//! The Lua is Debian's `lua-penlight`, the Python is its standard library, and the Java is the examples
//! in `FORESEE_ANTLR`, a checkout of antlr/grammars-v4. A language whose files are missing is skipped.
//! `FORESEE_BEFORE` names another release to compare with. Words after `--` choose languages, and two
//! numbers there give the seed and the number of mistakes.

use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use foresee::engine::budget::Monitor;
use foresee::engine::notation::{Context, ReadOptions};
use foresee::report::grid::Grid;
use foresee::store::{companions, gallery};
use foresee::workbench::Document;
use foresee::workbench::parsing::ParseOptions;

const SEED: u64 = 3;
const MISTAKES: u64 = 500;
const LARGEST_FILE: usize = 40_000;

struct Corpus {
    document: Document,
    /// How the command line names the grammar.
    arguments: Vec<String>,
    programs: Vec<String>,
}

struct Mistake {
    path: PathBuf,
    text: String,
    /// The terminals of the program as it was.
    meant: Vec<String>,
}

fn corpus(language: &str) -> Option<Corpus> {
    let options = ReadOptions::default();
    let (document, arguments, folder, extension) = if language == "java" {
        let folder = Path::new(&std::env::var_os("FORESEE_ANTLR")?).join("java/java");
        let path = folder.join("JavaParser.g4");
        let text = std::fs::read_to_string(&path).ok()?;
        let context = Context {
            files: companions::load(&path, &text, &options),
            ..Context::default()
        };
        let document = Document::read_with(&text, &options, &context).ok()?;
        (
            document,
            vec![path.display().to_string()],
            folder.join("examples"),
            "java",
        )
    } else {
        let document = Document::read(gallery::find(language).ok()?.text(), &options).ok()?;
        let arguments = vec!["--example".into(), language.into()];
        match language {
            "lua" => (document, arguments, "/usr/share/lua/5.1/pl".into(), "lua"),
            _ => (document, arguments, python_library()?, "py"),
        }
    };

    let mut paths = Vec::from_iter(folder.read_dir().ok()?.flatten().map(|it| it.path()));
    paths.retain(|it| it.extension().is_some_and(|it| it == extension));
    paths.sort();
    let texts = paths
        .iter()
        .filter_map(|it| std::fs::read_to_string(it).ok());
    let is_usable = |text: &String| {
        text.len() <= LARGEST_FILE
            && document
                .accepts(text, &Monitor::default())
                .is_ok_and(|it| it)
    };
    let programs: Vec<_> = texts.filter(is_usable).collect();
    (!programs.is_empty()).then_some(Corpus {
        document,
        arguments,
        programs,
    })
}

fn python_library() -> Option<PathBuf> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'), end='')";
    let output = Command::new("python3").args(["-c", script]).output().ok()?;
    Some(String::from_utf8(output.stdout).ok()?.into())
}

/// Each token of the corpus is as likely to go as any other. A deletion that leaves a sentence is no mistake.
fn mistakes(corpus: &Corpus, folder: &Path, seed: u64, count: u64) -> Vec<Mistake> {
    let (document, mut rng) = (&corpus.document, Rng::with_seed(seed));
    let scanner = document.scanner().expect("it has accepted the programs");
    let scanned = Vec::from_iter(corpus.programs.iter().map(|it| scanner.scan(it, 1).tokens));
    let places = scanned.iter().enumerate();
    let places =
        places.flat_map(|(file, tokens)| tokens.iter().map(move |it| (file, it.span.range())));
    let places: Vec<_> = places.filter(|it| !it.1.is_empty()).collect();

    let mistake = |number: u64| loop {
        let (file, range) = places[rng.usize(..places.len())].clone();
        let mut text = corpus.programs[file].clone();
        // A space would change the indentation of a line that the token begins.
        let (before, after) = (&text[..range.start], &text[range.end..]);
        if before.ends_with(char::is_whitespace) {
            let blanks = after.len() - after.trim_start_matches(' ').len();
            text.replace_range(range.start..range.end + blanks, "");
        } else {
            text.replace_range(range, " ");
        }
        if document
            .accepts(&text, &Monitor::default())
            .is_ok_and(|it| !it)
        {
            let path = folder.join(number.to_string());
            std::fs::write(&path, &text).expect("the target folder is writable");
            let tokens = &scanned[file][..scanned[file].len() - 1];
            let names = tokens
                .iter()
                .map(|it| document.original.grammar.name(it.terminal).into());
            return Mistake {
                path,
                text,
                meant: names.collect(),
            };
        }
    };
    (0..count).map(mistake).collect()
}

/// The messages, and the terminals of the repaired input.
type Outcome = (Vec<String>, Vec<String>);

fn by_workbench(document: &Document, mistake: &Mistake) -> Outcome {
    let monitor = &Monitor::default();
    let parse = document.parse(&mistake.text, ParseOptions::default(), monitor);
    let parsed = parse
        .and_then(|it| it.errors().cloned())
        .expect("one mistake is within the limits");
    let repaired = parsed.repaired.iter().flatten();
    (
        parsed.errors.iter().map(|it| it.message.clone()).collect(),
        repaired
            .map(|&it| document.original.grammar.name(it).into())
            .collect(),
    )
}

fn by_release(program: &Path, corpus: &Corpus, mistake: &Mistake) -> Option<Outcome> {
    let mut command = Command::new(program);
    command
        .args(["parse", "--quiet", "--format", "json"])
        .args(&corpus.arguments);
    let output = command.arg(&mistake.path).output().ok()?;
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).ok()?;
    let messages = json["errors"]
        .as_array()?
        .iter()
        .map(|it| it["message"].to_string());
    let repaired = serde_json::from_value(json["repaired"].clone()).unwrap_or_default();
    Some((messages.collect(), repaired))
}

/// The messages of the C parser, for each of the files in `folder`, which are named by number.
fn by_generated_parser(
    corpus: &Corpus,
    recovery: &str,
    folder: &Path,
    count: usize,
) -> Option<Vec<Vec<String>>> {
    let mut generate = Command::new(env!("CARGO_BIN_EXE_foresee"));
    generate
        .args(["generate", "--tree", "original", "--recover", recovery])
        .args(&corpus.arguments);
    generate
        .arg("-o")
        .arg(folder.join("parser.c"))
        .output()
        .ok()?;
    let compiled = Command::new("cc")
        .args(["parser.c", "-o", recovery])
        .current_dir(folder)
        .status()
        .ok()?;
    assert!(compiled.success());

    let messages = |number: usize| {
        let output = Command::new(folder.join(recovery))
            .arg(folder.join(number.to_string()))
            .output()
            .ok()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        errors
            .lines()
            .map(|it| Some(it.split_once(": ")?.1.to_owned()))
            .collect()
    };
    (0..count).map(messages).collect()
}

fn row(language: &str, parser: &str, messages: &[usize], remark: String) -> Vec<String> {
    let average = messages.iter().sum::<usize>() as f64 / messages.len() as f64;
    let most = messages.iter().max().unwrap_or(&0).to_string();
    vec![
        language.into(),
        parser.into(),
        format!("{average:.3}"),
        most,
        remark,
    ]
}

fn share(count: usize, total: usize) -> String {
    format!("{:.1}%", 100.0 * count as f64 / total as f64)
}

fn measure(language: &str, corpus: &Corpus, seed: u64, count: u64) -> Vec<Vec<String>> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("recovery")
        .join(language);
    std::fs::create_dir_all(&folder).expect("the target folder is writable");
    let mistakes = mistakes(corpus, &folder, seed, count);
    let repair_row = |parser: &str, outcomes: &[Outcome]| {
        let restored = outcomes
            .iter()
            .zip(&mistakes)
            .filter(|(it, mistake)| it.1 == mistake.meant);
        let remark = format!(
            "{} give back the tokens",
            share(restored.count(), mistakes.len())
        );
        row(
            language,
            parser,
            &Vec::from_iter(outcomes.iter().map(|it| it.0.len())),
            remark,
        )
    };

    let before: Option<Vec<_>> = std::env::var_os("FORESEE_BEFORE").and_then(|program| {
        mistakes
            .iter()
            .map(|it| by_release(program.as_ref(), corpus, it))
            .collect()
    });
    let now = Vec::from_iter(mistakes.iter().map(|it| by_workbench(&corpus.document, it)));
    let mut rows = Vec::from_iter(before.map(|it| repair_row("the other release", &it)));
    rows.push(repair_row("foresee parse", &now));

    for recovery in ["panic", "phrase"] {
        let Some(messages) = by_generated_parser(corpus, recovery, &folder, mistakes.len()) else {
            println!("skipped the {recovery} parser for {language}: `cc` is missing");
            continue;
        };
        let same = messages
            .iter()
            .zip(&now)
            .filter(|(own, it)| **own == it.0)
            .count();
        let remark = format!(
            "{} have the words of foresee parse",
            share(same, mistakes.len())
        );
        let counts = Vec::from_iter(messages.iter().map(Vec::len));
        rows.push(row(
            language,
            &format!("generated, {recovery}"),
            &counts,
            remark,
        ));
    }
    rows
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, without the flag.
    if !arguments.iter().any(|it| it == "--bench") {
        return;
    }
    let mut numbers = arguments.iter().filter_map(|it| it.parse().ok());
    let (seed, count) = (
        numbers.next().unwrap_or(SEED),
        numbers.next().unwrap_or(MISTAKES),
    );
    let languages = ["lua", "java", "python"];
    let is_named = |language: &str| arguments.iter().any(|it| it == language);
    let takes_all = !languages.into_iter().any(is_named);

    let mut rows = Vec::new();
    for language in languages.into_iter().filter(|it| takes_all || is_named(it)) {
        match corpus(language) {
            Some(corpus) => rows.extend(measure(language, &corpus, seed, count)),
            None => println!("skipped {language}: its grammar or its programs are missing"),
        }
    }
    let grid = Grid::new(&["Language", "Parser", "Messages", "At most", ""], rows);
    println!("{count} mistakes in each language, from seed {seed}\n");
    for line in grid.lines() {
        println!("{line}");
    }
}
