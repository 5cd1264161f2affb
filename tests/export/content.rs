//! What exports say.

use foresee::report::export::{ExportError, Format, What};
use foresee::workbench::Side;

use crate::export::{ODD, ODD_INPUT, SUMS, export_side, exported};
use crate::support::random::{self, read};

fn records(text: &str) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes());
    reader
        .into_records()
        .map(|record| record.unwrap().iter().map(str::to_owned).collect())
        .collect()
}

#[test]
fn the_table_is_the_textbooks() {
    let expected = [
        ["", "'+", "(", ")", "id", "$"],
        ["E", "", "E → T E'", "", "E → T E'", ""],
        ["E'", "E' → + T E'", "", "E' → ε", "", "E' → ε"],
        ["T", "", "T → ( E )", "", "T → id", ""],
    ];
    assert_eq!(
        records(&exported(SUMS, "", What::Table, Format::Csv)),
        expected
    );
    let original = export_side(&read(SUMS), Side::Original, "", What::Table, Format::Text).unwrap();
    assert!(original.contains("! E → E + T | T"), "{original}");
}

#[test]
fn the_solution_has_every_part_in_order() {
    let page = exported(SUMS, "a + + b", What::Solution, Format::Markdown);
    let headings: Vec<_> = page
        .lines()
        .filter_map(|line| line.strip_prefix("## "))
        .collect();
    let expected = "The grammar, Rewriting steps, The rewritten grammar, FIRST and FOLLOW sets after rewriting, \
                    Predict sets after rewriting, LL(1) table after rewriting, Transition diagrams after rewriting, \
                    Parse trace after rewriting, Parse tree, The same in the grammar as written";
    assert_eq!(headings.join(", "), expected);
    assert!(page.contains("Error at 1:5: expected"), "{page}");
}

#[test]
fn no_cell_of_a_csv_is_a_formula() {
    for what in What::ALL
        .into_iter()
        .filter(|it| it.formats().contains(&Format::Csv))
    {
        let cells = records(&exported(ODD, ODD_INPUT, what, Format::Csv)).concat();
        assert!(
            cells
                .iter()
                .all(|cell| !cell.starts_with(['=', '+', '-', '@'])),
            "{cells:?}"
        );
        assert!(what != What::Table || cells.contains(&"'=1+1".to_owned()));
    }
}

#[test]
fn symbols_stay_text_in_html_and_markdown() {
    let page = exported(ODD, ODD_INPUT, What::Solution, Format::Html);
    assert!(page.contains("&lt;script&gt;") && page.contains("&amp;amp;"));
    assert!(
        ["<script", "<b>", "src=", "href="]
            .iter()
            .all(|it| !page.contains(it))
    );

    let table = exported(ODD, ODD_INPUT, What::Table, Format::Markdown);
    let borders = |line: &str| {
        line.replace(r"\\", "")
            .replace(r"\|", "")
            .matches('|')
            .count()
    };
    let rows: Vec<_> = table
        .lines()
        .filter(|line| line.starts_with('|'))
        .map(borders)
        .collect();
    assert!(
        rows.len() > 2 && rows.iter().all(|&it| it == rows[0]) && !table.contains('<'),
        "{table}"
    );
    assert!(exported(ODD, "", What::Grammar, Format::Markdown).contains("\n````text\n"));
}

#[test]
fn every_export_of_any_grammar_is_made_or_refused_and_has_no_raw_controls() {
    let documents = random::grammars(40)
        .map(|it| (it.1, "a b \u{1b} a"))
        .chain([(read(ODD), "\u{202e}")]);
    for (document, input) in documents {
        for (what, &format) in What::ALL
            .into_iter()
            .flat_map(|it| it.formats().iter().map(move |f| (it, f)))
        {
            for side in [Side::Original, Side::Transformed] {
                match export_side(&document, side, input, what, format) {
                    Ok(text) => {
                        assert!(
                            text.ends_with('\n') && !text.contains(['\u{1b}', '\u{202e}']),
                            "{text:?}"
                        );
                    }
                    Err(error) => {
                        assert!(
                            document.original.is_empty_language(),
                            "{what:?} {format:?}: {error}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn deep_trees_are_drawn_and_huge_results_refused() {
    let nested = |depth: usize| format!("{}n{}", "[".repeat(depth), "]".repeat(depth));
    let (boxes, depth) = ("Box -> '[' Box ']' | n", 30_000);
    assert_eq!(
        exported(boxes, &nested(depth), What::Tree, Format::Svg)
            .matches("<text")
            .count(),
        3 * depth + 2
    );
    assert_eq!(
        exported(boxes, &nested(depth), What::Tree, Format::Dot)
            .matches(" -> ")
            .count(),
        3 * depth + 1
    );

    let chain: String = (0..2000)
        .map(|it| format!("rule{it} -> word{it} rule{}\n", it + 1))
        .collect();
    let cases = [
        (&*chain, What::Table),
        (&chain, What::Solution),
        (boxes, What::Trace),
        (boxes, What::Tree),
    ];
    for (grammar, what) in cases {
        let result = export_side(
            &read(grammar),
            Side::Original,
            &nested(110_000),
            what,
            what.formats()[0],
        );
        assert!(
            matches!(result, Err(ExportError::TooLarge { .. })),
            "{what:?}"
        );
    }
}
