//! Stepping through the rules as written, a corpus of inputs, and what it covers.

mod corpus;
mod coverage;
mod walk;

use std::fs;

use tempfile::TempDir;

pub const TINY: &str = include_str!("../fixtures/Tiny.g4");

/// `Tiny.g4`, and beside it a folder `examples` of inputs that it accepts.
pub fn project() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::create_dir_all(folder.path().join("examples/more")).unwrap();
    for (path, text) in [
        ("Tiny.g4", TINY),
        ("examples/sum.tiny", "x = 1 + y;\n"),
        ("examples/more/if.tiny", "if (x) {\n  y;\n} else z = 2;\n"),
        ("examples/.hidden", "?"),
    ] {
        fs::write(folder.path().join(path), text).unwrap();
    }
    folder
}
