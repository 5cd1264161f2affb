//! The grammar is found in a Markdown page or in LaTeX, and the rest is set aside.

use foresee::engine::notation::{Class, Notation, ReadOptions, Reading, read};
use foresee::workbench::texts;

use crate::notation::{at, codes, productions};

fn reading(extension: &str, text: &str) -> Reading {
    let (extension, notation) = (Some(extension.into()), None);
    read(
        text,
        &ReadOptions {
            extension,
            notation,
        },
    )
}

const LIST: [&str; 3] = ["list → item list", "list → item", "item → x"];

#[test]
fn each_kind_of_page_gives_the_same_rules() {
    for (extension, text) in [
        (
            "md",
            "# Lists\nIt's simple: a list -> its items.\n\n~~~\nlist ::= item list | item\n~~~\n\nAnd:\n\n~~~\nitem ::= x\n~~~\n",
        ),
        (
            "md",
            "Rules:\n\n    list = item list | item\n    item = x\n\n```js\nlist = [1, 2]\n```\n",
        ),
        (
            "md",
            "> ```\n> list ::= item list\n>   | item\n> item ::= x\n> ```\n",
        ),
        ("md", "`list` → `item` `list` | `item`\n\n`item` → `x`\n"),
        (
            "md",
            "$$\n\\begin{align*}\n\n&\\text{list} ::= item \\ list \\mid item \\\\\n&item ::= x\n\\end{align*}\n$$\n",
        ),
        ("md", "1. `list → item list | item`\n2. `item → x`\n"),
        (
            "md",
            "\\<list> ::= \\<item> \\<list> \\| \\<item><br>\n\n&lt;item&gt; ::= `x`\n",
        ),
        (
            "md",
            "- *list* → [item](#item) *list* | *item*\n- *item* → **x**\n",
        ),
        (
            "md",
            "| Name | Rule |\n|---|---|\n| list | item list \\| item |\n| item | x |\n",
        ),
        (
            "md",
            "```math\n\\mathit{list} \\to item\\ list \\mid item \\\\\nitem \\to \\texttt{x}\n```\n",
        ),
        (
            "tex",
            "\\section{Lists}\nA list has items.\n\n\\begin{align*}\n\\langle list \\rangle &\\to \\langle item \\rangle \\langle list \\rangle \\\\ % more\n &\\mid \\langle item \\rangle \\\\\n\\langle item \\rangle &\\to x\n\\end{align*}\n",
        ),
        (
            "tex",
            "\\[ list \\to \\begin{cases} \\text{item}\\text{list} & \\text{if long} \\\\ item \\end{cases} \\]\n\\[ item \\to x \\]\n",
        ),
        (
            "md",
            "$$\n\\begin{align}\n    list &\\to item\\ list \\mid item \\\\\n\n    item &\\to \\text{``x''}\n\\end{align}\n$$\n",
        ),
        (
            "tex",
            "Rules:\n\n\\begin{verbatim}\nlist ::= item list | item\nitem ::= x\n\\end{verbatim}\n",
        ),
    ] {
        for line_end in ["\n", "\r\n"] {
            let reading = reading(extension, &text.replace('\n', line_end));
            let found = reading
                .grammar
                .as_ref()
                .map(productions)
                .unwrap_or_default();
            assert_eq!(found, LIST, "{text}\n{:?}", reading.diagnostics);
        }
    }
}

#[test]
fn a_slip_has_its_place_in_the_page_and_prose_has_none() {
    let text = "Don't \"quote (me.\n\n```ebnf\ns = 'é' ( t ;\nt = '(' { t } ')' ;\n```\n";
    let reading = reading("md", text);
    assert_eq!(codes(&reading), ["unbalanced-bracket"]);
    let span = reading.diagnostics[0].span;
    assert_eq!(span.unwrap().start as usize, text.find("( t").unwrap());
    assert_eq!(at(text, span), "(");
}

#[test]
fn what_is_set_aside_has_the_colour_of_a_comment() {
    let text =
        "Here /* is 'it:\n\n```\nlist ::= item\nitem ::= x\n```\n\n```c\nitem = 1; */\n```\n";
    let Reading {
        notation,
        set_aside,
        ..
    } = reading("md", text);
    let classes = texts::classes_of_text(text, notation, &set_aside);
    let lit = classes.iter().filter(|it| it.1 != Class::Comment);
    let lit = Vec::from_iter(lit.map(|it| &text[it.0.clone()]));
    assert_eq!(lit, ["list", "::=", "item", "item", "x"]);
    assert_eq!(classes[0], (0..text.find("list").unwrap(), Class::Comment));
}

#[test]
fn a_second_grammar_is_not_set_aside_in_silence() {
    let text = "```\na ::= b b\nb ::= c\nc ::= x\n```\n\n```text\np : q\nq : r\nr : y\n```\n";
    let diagnostics = reading("md", text).diagnostics;
    let line = diagnostics[0].line_to_add().unwrap();
    let other = reading("md", &format!("{line}\n{text}")).grammar.unwrap();
    assert_eq!(productions(&other), ["p → q", "q → r", "r → y"]);
}

#[test]
fn a_page_may_hold_another_notation() {
    let reading = reading("md", "Bits:\n\n```abnf\nbits = 1*%x30-31\n```\n");
    assert_eq!(
        (reading.notation, codes(&reading)),
        (Notation::Abnf, vec![])
    );
}

#[test]
fn damaged_pages_are_read_soundly() {
    let splinters = [
        "```\n",
        "\n",
        "\n\n",
        "| ",
        "|---|",
        "\\",
        "\\\\",
        "$",
        "$$",
        "{",
        "}",
        "*",
        "**",
        "`",
        "é",
        "<b>",
        "</b>",
        "&lt;",
        "> ",
        "- ",
        "\u{feff}",
        "[",
        "](#",
        "\r",
        "\t",
        "&",
        "%",
        "\\text{",
        "\\texttt{",
        "\\begin{cases}",
        "\\end{cases}",
        "a ::= b",
        " \\to ",
    ];
    let mut random = fastrand::Rng::with_seed(25);
    for _ in crate::support::random::seeds(3000) {
        let text =
            String::from_iter((0..random.usize(..24)).filter_map(|_| random.choice(splinters)));
        for extension in ["md", "tex"] {
            let reading = reading(extension, &text);
            let spans = reading.diagnostics.iter().flat_map(|it| it.span);
            let mut spans = spans.chain(reading.set_aside.iter().copied());
            assert!(spans.all(|it| text.get(it.range()).is_some()), "{text:?}");
            let classes = texts::classes_of_text(&text, reading.notation, &reading.set_aside);
            assert!(
                classes.is_sorted_by(|a, b| a.0.end <= b.0.start),
                "{text:?}"
            );
        }
    }
}

#[test]
fn a_block_with_another_arrow_is_another_grammar() {
    let text = "```\nlist -> item list | item\nitem -> x\n```\nOr:\n```\nA: B | y\nB: A z\n```\n";
    assert_eq!(productions(&reading("md", text).grammar.unwrap()), LIST);
}
