//! Holds the manual to the program. With `FORESEE_UPDATE=1` it rewrites the manual instead.

use std::fs;
use std::path::{Path, PathBuf};

use foresee::engine::transform::Kind;
use foresee::store::settings::Settings;
use foresee::tui::action::{Scope, TABLE};
use foresee::tui::keys::KeyMap;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn page(name: &str) -> String {
    fs::read_to_string(root().join(name)).unwrap()
}

fn pages() -> Vec<PathBuf> {
    fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root().join("README.md")])
        .collect()
}

fn hold(path: &Path, expected: &str) {
    if std::env::var_os("FORESEE_UPDATE").is_some() {
        fs::write(path, expected).unwrap();
    }
    let written = fs::read_to_string(path).unwrap();
    assert!(
        written == expected,
        "{}\n{}",
        path.display(),
        similar::TextDiff::from_lines(written.as_str(), expected).unified_diff()
    );
}

/// The key table is a part of one page, and the examples of others, so the two never write at once.
#[test]
fn the_key_table_is_the_programs() {
    let (keys, text) = (KeyMap::default(), page("docs/keys.md"));
    let mut table = String::new();
    for scope in Scope::ALL {
        table += &format!(
            "\n### {}\n\n| Keys | Action | Name |\n| --- | --- | --- |\n",
            scope.title()
        );
        for entry in TABLE.iter().filter(|entry| entry.scope == scope) {
            let bound: Vec<_> = keys
                .keys(entry.action)
                .map(|key| format!("`{key}`"))
                .collect();
            table += &format!(
                "| {} | {} | `{}` |\n",
                bound.join(" "),
                entry.title,
                entry.name
            );
        }
    }
    let (start, end) = ("<!-- key table -->\n", "<!-- end of key table -->");
    let expected = format!(
        "{}{start}{table}\n{end}{}",
        text.split_once(start).unwrap().0,
        text.split_once(end).unwrap().1
    );
    hold(&root().join("docs/keys.md"), &expected);

    let sample = text
        .split_once("```toml\n")
        .unwrap()
        .1
        .split_once("```")
        .unwrap()
        .0;
    KeyMap::new(&Settings::from_text("sample".into(), sample.into()).unwrap()).unwrap();
}

#[cfg(unix)]
#[test]
fn each_console_example_prints_what_it_shows() {
    let programs = Path::new(env!("CARGO_BIN_EXE_foresee")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    for page in pages()
        .into_iter()
        .filter(|page| !page.ends_with("keys.md"))
    {
        let (folder, mut expected, mut is_console) =
            (tempfile::tempdir().unwrap(), String::new(), false);
        for line in fs::read_to_string(&page).unwrap().lines() {
            let command = line.strip_prefix("$ ").filter(|_| is_console);
            if !is_console || command.is_some() || line == "```" {
                expected += &format!("{line}\n");
            }
            if let Some(command) = command {
                let mut shell = std::process::Command::new("sh");
                let output = shell
                    .args(["-c", &format!("exec 2>&1; {command}")])
                    .env("PATH", &path)
                    .current_dir(&folder)
                    .output()
                    .unwrap();
                expected += &String::from_utf8(output.stdout).unwrap();
            }
            is_console = line == "```console" || (is_console && line != "```");
        }
        hold(&page, &expected);
    }
}

#[test]
fn every_rewrite_subcommand_page_and_folder_is_named() {
    assert!(
        Kind::all().all(|kind| page("docs/rewrites.md").contains(&format!("`{}`", kind.name())))
    );
    for subcommand in foresee::cli::definition().get_subcommands() {
        assert!(
            page("docs/command-line.md").contains(&format!("`{}", subcommand.get_name())),
            "{subcommand}"
        );
    }
    for path in pages().iter().filter(|path| !path.ends_with("README.md")) {
        assert!(
            page("README.md").contains(&format!("(docs/{})", path.file_name().unwrap().display())),
            "{path:?}"
        );
    }
    for parent in ["src", "src/engine"] {
        for folder in fs::read_dir(root().join(parent))
            .unwrap()
            .map(Result::unwrap)
            .filter(|entry| entry.path().is_dir())
        {
            assert!(
                page("docs/architecture.md")
                    .contains(&format!("`{parent}/{}`", folder.file_name().display())),
                "{folder:?}"
            );
        }
    }
}
