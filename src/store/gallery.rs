//! The example grammars, embedded from `grammars/`.

use serde::Deserialize;

use super::session::{Input, Session};
use crate::workbench::Method;

macro_rules! embedded {
    ($($file:literal),* $(,)?) => {
        &[$(($file, include_str!(concat!("../../grammars/", $file)))),*]
    };
}

const FILES: &[(&str, &str)] = embedded![
    "arithmetic.bnf",
    "c-minus.bnf",
    "c-minus-textbook.bnf",
    "dangling-else.bnf",
    "indirect-left-recursion.bnf",
    "json.bnf",
    "known-mistakes.bnf",
    "lua.bnf",
    "nested-lists.bnf",
    "operators.bnf",
    "pascal.ebnf",
    "python.ebnf",
    "slr-sums.bnf",
    "lalr-pointers.bnf",
    "lr1-merging.bnf",
    "yacc-conflict.y",
    "cyk-palindromes.bnf",
];

#[derive(Clone, Debug, Deserialize)]
pub struct Example {
    pub file: String,
    pub lesson: String,
    /// The one that it opens in, if not that of its notation.
    pub method: Option<Method>,
    pub inputs: Vec<Input>,
}

#[derive(Deserialize)]
struct Index {
    example: Vec<Example>,
}

impl Example {
    pub fn name(&self) -> &str {
        self.file.split_once('.').map_or(&self.file, |it| it.0)
    }

    pub fn text(&self) -> &'static str {
        FILES
            .iter()
            .find(|it| it.0 == self.file)
            .expect("the gallery's test embeds every file")
            .1
    }
}

impl Session {
    pub fn from_example(example: &Example) -> Self {
        let mut session = Self::new(&example.file, example.text());
        (session.inputs, session.parser.method) = (example.inputs.clone(), example.method);
        session
    }
}

pub fn examples() -> Vec<Example> {
    toml::from_str::<Index>(include_str!("../../grammars/index.toml"))
        .expect("the gallery's test reads the index")
        .example
}

pub fn find(name: &str) -> Result<Example, String> {
    let examples = examples();
    let known = || {
        examples
            .iter()
            .map(Example::name)
            .collect::<Vec<_>>()
            .join(", ")
    };
    examples
        .iter()
        .find(|it| it.name() == name)
        .cloned()
        .ok_or_else(|| {
            format!(
                "there is no example named {name:?}; the examples are {}",
                known()
            )
        })
}
