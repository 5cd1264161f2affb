//! The manual's programs, built and run as it says.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::generate::built::succeed;
use crate::support::tools::is_installed;

const FORESEE: &str = env!("CARGO_BIN_EXE_foresee");

const LUA: &str = "\
local total = 0 -- so far

--- Adds a number.
-- @param n any number
local function add(n)
  total   = total + n  -- total grows
end

function stats.mean(list, { total = total } end

-- Not a doc comment.
function stats:reset() self.total = 'total' end
";

/// The first block of code in a language after a heading.
fn block(heading: &str, language: &str) -> &'static str {
    let section = include_str!("../../docs/generator.md")
        .split_once(heading)
        .unwrap()
        .1;
    let from = section.split_once(&format!("```{language}\n")).unwrap().1;
    from.split_once("```").unwrap().0
}

fn shell(folder: &Path, command: &str) -> String {
    succeed(
        folder,
        "sh",
        &["-c", &command.replace("foresee ", &format!("'{FORESEE}' "))],
    )
}

#[test]
fn the_calculator_calculates() {
    let (folder, heading) = (TempDir::new().unwrap(), "## A calculator");
    let (folder, grammar, program) = (
        folder.path(),
        block(heading, "bnf"),
        block(heading, "python"),
    );
    assert!(grammar.lines().count() + program.lines().count() < 20);
    fs::write(folder.join("sums.bnf"), grammar).unwrap();
    fs::write(folder.join("calculator.py"), program).unwrap();
    shell(
        folder,
        "foresee generate sums.bnf --tree original --recover phrase -o sums.py",
    );
    for (sum, value) in [
        ("10 - 4 - 3", "3"),
        ("2 + 3 * -(1 + 1)", "-4"),
        ("-2 ^ 3 ^ 2 / 8", "-64"),
    ] {
        assert_eq!(
            succeed(folder, "python3", &["calculator.py", sum]).trim(),
            value
        );
    }
    if is_installed("mypy") {
        succeed(folder, "mypy", &["--strict", "calculator.py"]);
    }
}

#[test]
fn the_functions_of_a_file_with_a_mistake_are_listed() {
    let (folder, heading) = (TempDir::new().unwrap(), "## Listing functions");
    fs::write(folder.path().join("functions.rs"), block(heading, "rust")).unwrap();
    fs::write(
        folder.path().join("program.lua"),
        LUA.replace("list, { total = total }", "list"),
    )
    .unwrap();
    assert_eq!(
        shell(folder.path(), block(heading, "sh")),
        "5: add(n)\n    --- Adds a number.\n    -- @param n any number\n9: stats.mean(list)\n12: stats:reset()\n"
    );
}

#[test]
fn a_variable_is_renamed_and_the_layout_is_kept() {
    let (folder, heading) = (TempDir::new().unwrap(), "## Renaming a variable");
    let lua = LUA.replace("list, ", "list) return ");
    fs::write(folder.path().join("rename.c"), block(heading, "c")).unwrap();
    fs::write(folder.path().join("program.lua"), &lua).unwrap();
    let renamed = lua
        .replace("local total", "local sum")
        .replace("total   = total", "sum   = sum");
    assert_eq!(
        shell(folder.path(), block(heading, "sh")),
        renamed.replace("total }", "sum }")
    );
}

#[test]
fn a_rust_project_regenerates_its_parser_and_check_tells_when_it_must() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    let manifest = "[package]\nname = 'user'\nversion = '0.1.0'\nedition = '2021'\n[workspace]";
    let main = "mod parser;\nfn main() { print!(\"{}\", parser::parse(\"b\").1.len()); }";
    fs::create_dir(folder.join("src")).unwrap();
    for (name, text) in [
        ("Cargo.toml", manifest),
        ("src/main.rs", main),
        ("build.rs", block("## Keeping", "rust")),
    ] {
        fs::write(folder.join(name), text).unwrap();
    }
    let mut paths = Vec::from_iter(Path::new(FORESEE).parent().map(Path::to_owned));
    paths.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
    let run = |command: &str| {
        let mut shell = Command::new("sh");
        shell
            .args(["-c", command])
            .current_dir(folder)
            .env_remove("CARGO_TARGET_DIR");
        let output = shell
            .env("PATH", std::env::join_paths(&paths).unwrap())
            .output()
            .unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        )
    };

    let check = block("## Keeping", "sh");
    for (grammar, complaint, errors) in [
        ("S -> a", "does not exist", "1"),
        ("S -> a | b", "is out of date", "0"),
    ] {
        fs::write(folder.join("grammar.bnf"), grammar).unwrap();
        let (status, message) = run(check);
        assert!(status == 1 && message.contains(complaint), "{message}");
        assert_eq!(run("cargo run --quiet --offline"), (0, errors.into()));
        assert_eq!(run(check), (0, String::new()));
    }
    assert_eq!(run("foresee generate grammar.bnf --lang c --check").0, 2);
}
