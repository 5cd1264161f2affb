//! One grammar's parser, built in every language with warnings as errors.

use std::path::Path;
use std::process::Command;

use foresee::engine::budget::Monitor;
use foresee::engine::generate::Language;
use foresee::workbench::generating::ParserRecovery;
use foresee::workbench::{Document, Side};
use tempfile::TempDir;

const C_FLAGS: [&str; 5] = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic"];

pub struct Built(TempDir);

pub struct Run {
    pub trees: String,
    /// For each input, its errors as `line:column: message`.
    pub errors: Vec<Vec<String>>,
}

pub fn sources(document: &Document) -> TempDir {
    sources_of(document, Side::Transformed)
}

pub fn sources_of(document: &Document, tree: Side) -> TempDir {
    sources_with(document, tree, ParserRecovery::Panic)
}

/// Saves `grammar.rs`, `grammar.c` and `grammar.py`.
pub fn sources_with(document: &Document, tree: Side, recovery: ParserRecovery) -> TempDir {
    let (folder, monitor) = (TempDir::new().unwrap(), &Monitor::default());
    let solved = match tree {
        Side::Original => document.transform(&[], monitor),
        Side::Transformed => document.solved(monitor),
    };
    for language in Language::ALL {
        let source = document
            .generate_with(
                &solved,
                language,
                "*/ \"\"\" ??/ @start@\n\\",
                tree,
                recovery,
            )
            .unwrap()
            .source;
        std::fs::write(
            folder
                .path()
                .join(format!("grammar.{}", language.extension())),
            source,
        )
        .unwrap();
    }
    folder
}

/// What a user's programs in Rust, C and Python print, each built on the parser in `folder`.
pub fn outputs_of_users(folder: &Path, programs: [&str; 3]) -> [String; 3] {
    for (name, text) in ["user.rs", "user.c", "user.py"].into_iter().zip(programs) {
        std::fs::write(folder.join(name), text).unwrap();
    }
    let rust = ["-Dwarnings", "--edition=2024", "user.rs", "-o", "rust"];
    succeed(folder, "rustc", &rust);
    let c = ["-O2", "-DPARSER_NO_MAIN", "user.c", "grammar.c", "-o", "c"];
    succeed(folder, "cc", &[&C_FLAGS[..], &c].concat());

    [
        succeed(folder, "./rust", &[]),
        succeed(folder, "./c", &[]),
        succeed(folder, "python3", &["user.py"]),
    ]
}

/// Gives the standard output.
pub fn succeed(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let program = if program.starts_with("./") {
        folder.join(program)
    } else {
        program.into()
    };
    let output = Command::new(&program)
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap();
    let [out, messages] =
        [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    assert!(
        output.status.success(),
        "{program:?} {arguments:?}: {}\n{out}{messages}",
        output.status
    );
    out
}

impl Built {
    pub fn new(document: &Document) -> Self {
        Self::of(document, Side::Transformed)
    }

    pub fn of(document: &Document, tree: Side) -> Self {
        Self::with(document, tree, ParserRecovery::Panic)
    }

    pub fn with(document: &Document, tree: Side, recovery: ParserRecovery) -> Self {
        let folder = sources_with(document, tree, recovery);
        succeed(
            folder.path(),
            "rustc",
            &["-D", "warnings", "grammar.rs", "-o", "rust"],
        );
        succeed(
            folder.path(),
            "cc",
            &[&C_FLAGS[..], &["grammar.c", "-o", "c"]].concat(),
        );
        Self(folder)
    }

    /// Checks the exit status, and that the languages agree to the byte on messages and trees.
    pub fn run(&self, inputs: &[impl AsRef<[u8]>]) -> Run {
        let folder = self.0.path();
        let names: Vec<_> = (0..inputs.len()).map(|index| index.to_string()).collect();
        for (name, input) in names.iter().zip(inputs) {
            std::fs::write(folder.join(name), input).unwrap();
        }
        let mut python = Command::new("python3");
        python
            .args(["-W", "error", "grammar.py"])
            .env("PYTHONIOENCODING", "utf-8");
        let outputs = [
            Command::new(folder.join("rust")),
            Command::new(folder.join("c")),
            python,
        ]
        .map(|mut command| {
            let output = command
                .arg("--tree")
                .args(&names)
                .current_dir(folder)
                .output()
                .unwrap();
            let [trees, messages] =
                [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
            assert_eq!(
                output.status.code(),
                Some(i32::from(!messages.is_empty())),
                "{command:?}\n{messages}"
            );
            (messages, trees)
        });
        let [(messages, trees), others @ ..] = outputs;
        for (other_messages, other_trees) in others {
            assert_eq!(messages, other_messages);
            assert_eq!(
                trees
                    .lines()
                    .zip(other_trees.lines())
                    .find(|pair| pair.0 != pair.1),
                None
            );
            assert_eq!(trees.len(), other_trees.len());
        }
        let mut errors = vec![Vec::new(); inputs.len()];
        for line in messages.lines() {
            let (name, error) = if inputs.len() > 1 {
                line.split_once(':').unwrap()
            } else {
                ("0", line)
            };
            errors[name.parse::<usize>().unwrap()].push(error.to_owned());
        }
        Run { trees, errors }
    }

    pub fn errors(&self, input: impl AsRef<[u8]>) -> Vec<String> {
        self.run(&[input]).errors.remove(0)
    }
}
