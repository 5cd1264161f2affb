//! The generated Rust parser for JSON against lelwel's. Both are built into one program, in a
//! package of its own under the target folder, so that neither peer becomes a dependency.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use super::json::{self, GRAMMAR, MEGABYTES};
use super::measure::{FORESEE, Row, Rows, Target, alternate, require, write};

const MANIFEST: &str = r#"
[package]
name = "race"
version = "0.0.0"
edition = "2024"

[dependencies]
codespan-reporting = "0.13"
logos = "0.16"

[profile.release]
lto = "thin"

[workspace]
"#;

const LELWEL_GRAMMAR: &str = "
token True='true' False='false' Null='null' Comma=',' Colon=':';
token LeftBrace='{' RightBrace='}' LeftBracket='[' RightBracket=']';
token String='<string>' Number='<number>';
start file;
file: value;
value^: object | array | String | Number | 'true' | 'false' | 'null';
object: '{' [pair (',' pair)*] '}';
pair: String ':' value;
array: '[' [value (',' value)*] ']';
";

/// lelwel leaves its scanner's patterns to the user. White space is dropped by the scanner, which
/// is quicker for lelwel than keeping it in the tree.
const PATTERNS: [(&str, &str); 3] = [
    ("pub enum Token", r#"#[logos(skip r"[ \t\r\n]+")]"#),
    (
        "    String,",
        r##"#[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]"##,
    ),
    (
        "    Number,",
        r#"#[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]"#,
    ),
];

const MAIN: &str = r#"
mod lexer;
mod ours;
mod parser;

fn main() {
    let arguments: Vec<_> = std::env::args().collect();
    let text = std::fs::read_to_string(&arguments[2]).unwrap();
    let start = std::time::Instant::now();
    if arguments[1] == "foresee" {
        let (_tree, errors) = std::hint::black_box(ours::parse(&text));
        print!("{}", start.elapsed().as_nanos());
        assert!(errors.is_empty());
    } else {
        let mut errors = Vec::new();
        let _tree = std::hint::black_box(parser::Parser::new(&text, &mut errors).parse(&mut errors));
        print!("{}", start.elapsed().as_nanos());
        assert!(errors.is_empty());
    }
}
"#;

pub fn against_lelwel(folder: &Path) -> Rows {
    require(
        "llw",
        "cargo install lelwel --version 0.10.4 --features cli",
    )?;
    let (package, (input, _)) = (folder.join("race"), json::sample(folder, MEGABYTES));
    build(&package)?;
    let run = |parser: &str| {
        let nanoseconds = output(
            Command::new(package.join("target/release/race"))
                .arg(parser)
                .arg(&input),
        );
        Duration::from_nanos(
            nanoseconds
                .expect("it is JSON")
                .parse()
                .expect("it prints its time"),
        )
    };
    let times = alternate([&mut || run("foresee"), &mut || run("lelwel")]);
    Ok(vec![Row::new(
        "generated Rust parser, with its tree",
        times,
        "lelwel",
        Target::Faster(1.0),
    )])
}

fn build(package: &Path) -> Result<(), String> {
    let source = package.join("src");
    // lelwel writes its scanner only where there is none.
    _ = std::fs::remove_dir_all(&source);
    std::fs::create_dir_all(&source).map_err(|error| error.to_string())?;
    write(&package.join("Cargo.toml"), MANIFEST);
    write(&source.join("main.rs"), MAIN);
    write(&source.join("json.llw"), LELWEL_GRAMMAR);
    write(
        &source.join("ours.rs"),
        &output(Command::new(FORESEE).args(["generate", GRAMMAR, "--lang", "rust"]))?,
    );
    output(
        Command::new("llw")
            .args(["-o", "src", "src/json.llw"])
            .current_dir(package),
    )?;
    let mut lexer =
        std::fs::read_to_string(source.join("lexer.rs")).map_err(|error| error.to_string())?;
    for (line, attribute) in PATTERNS {
        lexer = lexer.replace(line, &format!("{attribute}\n{line}"));
    }
    write(&source.join("lexer.rs"), &lexer);
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["build", "--quiet", "--release", "--target-dir", "target"])
        .env("OUT_DIR", &source);
    output(cargo.current_dir(package)).map(drop)
}

fn output(command: &mut Command) -> Result<String, String> {
    let output = command
        .output()
        .map_err(|error| format!("{command:?}: {error}"))?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(format!(
            "{command:?} failed:\n{}",
            String::from_utf8_lossy(&output.stderr)
        ))
    }
}
