//! One grammar's parser, built in every language with warnings as errors.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use foresee::engine::budget::Monitor;
use foresee::engine::generate::Language;
use foresee::workbench::generating::ParserRecovery;
use foresee::workbench::{Document, Side};
use tempfile::TempDir;

const C_FLAGS: [&str; 5] = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic"];

/// The interpreter itself: `python3` may be a script, such as pyenv's, that is slow to find it.
static PYTHON: LazyLock<String> = LazyLock::new(|| {
    let program = "import sys; print(sys.executable, end='')";
    succeed(Path::new("."), "python3", &["-c", program])
});

pub struct Built {
    folder: TempDir,
    /// Which of the Rust program's parsers it is.
    number: usize,
}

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
        fs::write(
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
        fs::write(folder.join(name), text).unwrap();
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

/// Into the program `rust`, as quickly as rustc can.
fn compile_rust(folder: &Path, file: &str) {
    let flags = ["-Dwarnings", "-Ccodegen-units=1", "-Cstrip=debuginfo"];
    succeed(
        folder,
        "rustc",
        &[&flags[..], &[file, "-o", "rust"]].concat(),
    );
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
        compile_rust(folder.path(), "grammar.rs");
        Self::beside_rust(folder, 0)
    }

    /// The Rust parsers become modules of one program, which takes little over half as long to build.
    pub fn all(sources: impl IntoIterator<Item = TempDir>) -> Vec<Self> {
        let (folders, shared) = (Vec::from_iter(sources), TempDir::new().unwrap());
        let (mut modules, mut mains) = (String::new(), String::new());
        for (number, folder) in folders.iter().enumerate() {
            let source = fs::read_to_string(folder.path().join("grammar.rs")).unwrap();
            let source = source + "\npub fn run() -> ExitCode { main() }\n";
            fs::write(shared.path().join(format!("parser{number}.rs")), source).unwrap();
            modules += &format!("mod parser{number};\n");
            mains += &format!("parser{number}::run, ");
        }
        let main = format!(
            "{modules}fn main() -> std::process::ExitCode {{
                [{mains}][std::env::var(\"PARSER\").unwrap().parse::<usize>().unwrap()]()
            }}"
        );
        fs::write(shared.path().join("main.rs"), main).unwrap();
        compile_rust(shared.path(), "main.rs");

        let built = |(number, folder): (usize, TempDir)| {
            fs::hard_link(shared.path().join("rust"), folder.path().join("rust")).unwrap();
            Self::beside_rust(folder, number)
        };
        folders.into_iter().enumerate().map(built).collect()
    }

    fn beside_rust(folder: TempDir, number: usize) -> Self {
        let arguments = [&C_FLAGS[..], &["grammar.c", "-o", "c"]].concat();
        succeed(folder.path(), "cc", &arguments);
        Self { folder, number }
    }

    /// Checks the exit status, and that the languages agree to the byte on messages and trees.
    pub fn run(&self, inputs: &[impl AsRef<[u8]>]) -> Run {
        let folder = self.folder.path();
        let names: Vec<_> = (0..inputs.len()).map(|index| index.to_string()).collect();
        for (name, input) in names.iter().zip(inputs) {
            fs::write(folder.join(name), input).unwrap();
        }
        let mut python = Command::new(&*PYTHON);
        // A module is compiled once for all runs, and it needs nothing from `site`.
        python
            .args(["-S", "-W", "error", "-m", "grammar"])
            .env_remove("PYTHONDONTWRITEBYTECODE")
            .env_remove("PYTHONUNBUFFERED")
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
                .env("PARSER", self.number.to_string())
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
