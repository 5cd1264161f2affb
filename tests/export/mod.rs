//! Exports: what they say, and what the programs that they are meant for make of them.

mod command;
mod consumers;
mod content;
mod methods;
mod railroad;
pub mod yacc;

use foresee::engine::budget::Monitor;
use foresee::report::export::{self, ExportError, Format, Subject, What};
use foresee::workbench::parsing::Recovery;
use foresee::workbench::{Document, Method, Side};

use crate::support::random;

const ODD: &str = include_str!("../cases/odd-symbols.bnf");
const ODD_INPUT: &str = r"<script>alert(1)</script> \ | _ =1+1";
const SUMS: &str = "E -> E + T | T\nT -> ( E ) | id";

fn export_side(
    document: &Document,
    side: Side,
    input: &str,
    what: What,
    format: Format,
) -> Result<String, ExportError> {
    let monitor = &Monitor::default();
    let (transformed, input) = (&*document.solved(monitor), Some(input));
    let subject = Subject {
        title: "<b>_%*/",
        document,
        reference: None,
        transformed,
        side,
        method: Method::Ll1,
        input,
        recovery: Recovery::Phrase,
        monitor,
    };
    export::export(&subject, what, format)
}

fn exported(grammar: &str, input: &str, what: What, format: Format) -> String {
    export_side(
        &random::read(grammar),
        Side::Transformed,
        input,
        what,
        format,
    )
    .unwrap()
}
