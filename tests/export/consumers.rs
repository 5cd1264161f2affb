//! Exports handed to pdflatex, Graphviz and an XML parser.

use std::process::Command;

use foresee::report::export::{Format, What};
use foresee::store::gallery;

use crate::export::{ODD, ODD_INPUT, exported};
use crate::support::tools::skip_without;

/// Runs the command on a file that holds `text`. `None` if the program is not installed.
pub fn consume(command: &[&str], file: &str, text: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file), text).unwrap();
    let Ok(output) = Command::new(command[0])
        .args(&command[1..])
        .arg(file)
        .current_dir(&folder)
        .output()
    else {
        skip_without(command[0]);
        return None;
    };
    let [out, messages] =
        [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    assert!(
        output.status.success(),
        "{command:?}\n{out}{messages}\n{text}"
    );
    Some(out)
}

/// The text elements, as an XML parser reads them.
pub fn texts_of(svg: &str) -> Option<Vec<String>> {
    let script = "import json, sys, xml.etree.ElementTree as xml\n\
                  print(json.dumps([it.text for it in xml.parse(sys.argv[1]).findall('.//{*}text')]))";
    consume(&["python3", "-c", script], "picture.svg", svg)
        .map(|it| serde_json::from_str(&it).unwrap())
}

#[test]
fn pdflatex_sets_odd_wide_and_long_tables_within_the_page() {
    let c_minus = gallery::find("c-minus").unwrap();
    let words: Vec<_> = (0..900).map(|it| format!("keyword{it}")).collect();
    let tall_cell = format!("s -> {} | {}", words.join(" | "), "long".repeat(100));
    let cases: [(&str, &str, &[What]); 3] = [
        (
            ODD,
            ODD_INPUT,
            &[
                What::Grammar,
                What::Sets,
                What::Table,
                What::Trace,
                What::Solution,
            ],
        ),
        (c_minus.text(), &c_minus.inputs[0].text, &[What::Solution]),
        (&tall_cell, "", &[What::Grammar, What::Sets]),
    ];
    for (grammar, input, parts) in cases {
        for &what in parts {
            let document = exported(grammar, input, what, Format::Latex);
            let Some(log) = consume(
                &["pdflatex", "-interaction=nonstopmode"],
                "page.tex",
                &document,
            ) else {
                return;
            };
            assert!(!log.contains("Overfull"), "{what:?}\n{log}");
        }
    }
}

#[test]
fn pictures_show_each_symbol_as_it_is() {
    for what in [What::Tree, What::Diagrams] {
        let by_graphviz = consume(
            &["dot", "-Tsvg"],
            "graph.dot",
            &exported(ODD, ODD_INPUT, what, Format::Dot),
        );
        for svg in by_graphviz
            .into_iter()
            .chain([exported(ODD, ODD_INPUT, what, Format::Svg)])
        {
            let Some(texts) = texts_of(&svg) else { return };
            let in_diagrams = [r"\N", "&amp;", "'\"'", "式"]
                .into_iter()
                .filter(|_| what == What::Diagrams);
            for symbol in ["<script>alert(1)</script>", r"\", "'|'", "_", "=1+1"]
                .into_iter()
                .chain(in_diagrams)
            {
                assert!(texts.iter().any(|it| it == symbol), "{symbol} in {texts:?}");
            }
        }
    }
}
