//! Marking answers, judging rewritten grammars, and making exercises.

mod command;
mod exercises;
mod marking;
mod reading;
mod states;
mod tables;
mod tasks;

use foresee::engine::practice::reading::AnswerFile;
use foresee::workbench::Document;

const SUMS: &str = "\
E -> T E'
E' -> + T E' | ε
T -> F T'
T' -> * F T' | ε
F -> ( E ) | id";

fn answers(document: &Document, text: &str) -> AnswerFile {
    document.original.quiz().read_file(text, "")
}
