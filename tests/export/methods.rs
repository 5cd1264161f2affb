//! The exports of the LR methods and of CYK.

use foresee::engine::budget::Monitor;
use foresee::report::export::{self, ExportError, Format, Subject, What};
use foresee::workbench::parsing::Recovery;
use foresee::workbench::{Document, Method, Side};

use crate::export::consumers::{consume, texts_of};
use crate::export::{ODD, ODD_INPUT, SUMS};
use crate::support::random;

fn by(
    method: Method,
    document: &Document,
    input: &str,
    what: What,
    format: Format,
) -> Result<String, ExportError> {
    let monitor = &Monitor::default();
    let subject = Subject {
        title: "g",
        document,
        reference: None,
        transformed: &document.transform(&method.plan(&[]), monitor),
        side: Side::Transformed,
        method,
        input: Some(input),
        recovery: Recovery::Phrase,
        monitor,
    };
    export::export(&subject, what, format)
}

#[test]
fn tables_and_item_sets_are_the_textbooks() {
    let document = random::read("S -> C C\nC -> c C | d");
    let csv = |method, what| by(method, &document, "d d", what, Format::Csv).unwrap();
    assert_eq!(
        csv(Method::Lalr, What::Table),
        "State,c,d,$,S,C\n0,s3,s4,,1,2\n1,,,acc,,\n2,s3,s4,,,5\n3,s3,s4,,,6\n4,r3,r3,r3,,\n5,,,r1,,\n6,r2,r2,r2,,\n"
    );
    assert!(csv(Method::Lr1, What::Items).contains("\n0,closure,C → · c C,c d,shift 3\n"));
    assert_eq!(csv(Method::Cyk, What::Table), "Length,d,d\n2,S,\n1,C,C\n");
}

#[test]
fn each_method_has_a_worked_solution_with_its_parts_in_order() {
    let lr = [
        "The augmented grammar",
        "The sets of",
        "table",
        "Parse trace",
        "Rightmost derivation",
        "Parse tree",
    ];
    let cyk = [
        "To Chomsky normal form",
        "The CYK table",
        "How each cell",
        "Parse tree",
    ];
    for method in Method::ALL.into_iter().skip(1) {
        let page = by(
            method,
            &random::read(SUMS),
            "a + b",
            What::Solution,
            Format::Markdown,
        )
        .unwrap();
        let mut headings = page.lines().filter(|it| it.starts_with("## "));
        for part in if method == Method::Cyk { &cyk[..] } else { &lr } {
            assert!(headings.any(|it| it.contains(part)), "{part} in {page}");
        }
        assert_eq!(
            page.contains("The states that were merged"),
            method == Method::Lalr
        );
    }
}

#[test]
fn every_export_of_any_grammar_is_made_or_refused() {
    for ((text, document), method) in
        random::grammars(40).zip(Method::ALL.into_iter().skip(1).cycle())
    {
        for what in What::ALL.into_iter().filter(|it| it.suits(method)) {
            for &format in what.formats() {
                let result = by(method, &document, "a b a", what, format);
                assert!(
                    matches!(
                        result,
                        Ok(_) | Err(ExportError::NoTree(_) | ExportError::EmptyLanguage)
                    ),
                    "{text}{result:?}"
                );
            }
        }
    }
}

#[test]
fn graphviz_and_pdflatex_take_odd_symbols() {
    let document = random::read(ODD);
    let graph = by(Method::Lalr, &document, "", What::Automaton, Format::Dot).unwrap();
    if let Some(texts) =
        consume(&["dot", "-Tsvg"], "graph.dot", &graph).and_then(|svg| texts_of(&svg))
    {
        for symbol in ["<script>alert(1)</script>", r"\", r"\N", "State 0"] {
            assert!(texts.iter().any(|it| it == symbol), "{symbol} in {texts:?}");
        }
    }

    for method in [Method::Lalr, Method::Cyk] {
        let page = by(method, &document, ODD_INPUT, What::Solution, Format::Latex).unwrap();
        consume(&["pdflatex", "-interaction=nonstopmode"], "page.tex", &page);
        assert!(
            !by(method, &document, ODD_INPUT, What::Solution, Format::Html)
                .unwrap()
                .contains("<script>")
        );
    }
}
