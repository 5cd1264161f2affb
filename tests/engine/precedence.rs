//! Trees and layers against worked cases, and against Bison on random operator grammars.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use foresee::engine::notation::{self, Style};
use foresee::workbench::Document;
use foresee::workbench::parsing::Recovery;

use crate::engine::cases::{self, apply, with_parser};
use crate::engine::parsers::bracketed;
use crate::support::random::{read, read_bnf};
use crate::support::tools::is_installed;

fn brackets(document: &Document, input: &str) -> String {
    with_parser(document, &document.original, Recovery::None, |parser| {
        let tree = parser.tree_quickly(input, &document.original).unwrap();
        bracketed(document, &tree.expect(input), input)
    })
}

fn layered(document: &Document) -> Document {
    read_bnf(&notation::write(
        &apply(document, "precedence").analysis.grammar,
        Style::Bnf,
    ))
}

#[test]
fn the_worked_trees() {
    for case in cases::all("tree") {
        let document = read(cases::text(&case, "grammar"));
        assert_eq!(
            brackets(&document, cases::text(&case, "text")),
            cases::text(&case, "brackets").replace(' ', ""),
            "{}",
            case["name"]
        );
    }
}

#[test]
fn a_lazy_loop_stops_as_early_as_it_can() {
    let grouped = |repeat: &str| {
        let text = format!("grammar G;\ns : tag+ ;\ntag : '<' .{repeat} '>' ;\nX : 'x' ;");
        brackets(&read(&text), "<x><x>")
    };
    assert_eq!([grouped("*?"), grouped("*")], ["[[<x>][<x>]]", "[<x><x>]"]);
}

struct Operator {
    /// In Yacc's notation, which foresee reads too.
    body: String,
    level: usize,
    /// How many rules of its own it lies beneath.
    depth: usize,
}

struct Sample {
    levels: Vec<&'static str>,
    operators: Vec<Operator>,
}

const SIGNS: [char; 7] = ['+', '*', '!', '^', '&', '<', '~'];

impl Sample {
    fn new(rng: &mut Rng) -> Self {
        let levels: Vec<_> = (0..rng.usize(1..=4))
            .map(|_| ["%left", "%right"][rng.usize(..2)])
            .collect();
        let operator = |(index, sign)| Operator {
            body: match if index == 0 { 0 } else { rng.usize(..6) } {
                0..3 => format!("v '{sign}' v"),
                3 => format!("'{sign}' v"),
                4 => format!("v '{sign}'"),
                _ => format!("v '{sign}' v '{}' v", index),
            },
            level: rng.usize(..levels.len()),
            depth: rng.usize(..4),
        };
        Self {
            operators: SIGNS.into_iter().enumerate().map(operator).collect(),
            levels,
        }
    }

    /// With `actions`, a program that prints the brackets of each line.
    fn yacc(&self, has_actions: bool) -> String {
        let mut text = String::new();
        for (level, directive) in self.levels.iter().enumerate() {
            let bodies = self.operators.iter().filter(|it| it.level == level);
            let signs: Vec<_> = bodies
                .flat_map(|it| it.body.split(' ').filter(|&it| it != "v"))
                .collect();
            text += &format!("{directive} LEVEL{level} {}\n", signs.join(" "));
        }
        text += if has_actions {
            "%%\nlines: | lines v '\\n' { puts($2); };\nv: 'x';\n"
        } else {
            "%%\nv: 'x';\n"
        };
        for (index, operator) in self.operators.iter().enumerate() {
            let mut head = "v".to_owned();
            for depth in 0..operator.depth {
                text += &format!("{head}: r{index}_{depth};\n");
                head = format!("r{index}_{depth}");
            }
            let mut parts: Vec<_> = (1..=operator.body.split(' ').count())
                .map(|at| format!("${at}"))
                .collect();
            parts.resize(5, "\"\"".into());
            let action = format!("{{ $$ = node({}); }}", parts.join(", "));
            text += &format!(
                "{head}: {} {};\n",
                operator.body,
                if has_actions { &action } else { "" }
            );
        }
        text
    }

    fn sentence(&self, rng: &mut Rng) -> String {
        let mut text = "v".to_owned();
        for _ in 0..rng.usize(2..8) {
            let places: Vec<_> = text.match_indices('v').map(|it| it.0).collect();
            let at = places[rng.usize(..places.len())];
            text.replace_range(at..=at, &rng.choice(&self.operators).unwrap().body);
        }
        text.replace('v', "x").replace(['\'', ' '], "")
    }

    /// Layers make a loose operator tight where it stands inside a tighter one's operand.
    fn layers_can_follow(&self, sentence: &str) -> bool {
        let is_used = |it: &&Operator| sentence.contains(it.body.split('\'').nth(1).unwrap());
        let (infix, others): (Vec<_>, Vec<_>) = self
            .operators
            .iter()
            .filter(is_used)
            .partition(|it| it.body.starts_with('v') && it.body.ends_with('v'));
        others
            .iter()
            .all(|it| it.body.ends_with('v') && infix.iter().all(|other| other.level < it.level))
    }
}

const PROLOGUE: &str = r#"%{
#include <stdio.h>
#include <stdlib.h>
#define YYSTYPE const char *
int yylex(void);
void yyerror(const char *message) { puts(message); }
static char *node(YYSTYPE a, YYSTYPE b, YYSTYPE c, YYSTYPE d, YYSTYPE e) {
    char *text = malloc(500);
    sprintf(text, "[%s%s%s%s%s]", a, b, c, d, e);
    return text;
}
%}
"#;
const EPILOGUE: &str = "%%
int yylex(void) {
    char *text = calloc(2, 1);
    int c = getchar();
    *text = c;
    yylval = text;
    return c < 0 ? 0 : c;
}
int main(void) { return yyparse(); }
";

fn by_bison(sample: &Sample, sentences: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("g.y"),
        [PROLOGUE, &sample.yacc(true), EPILOGUE].concat(),
    )
    .unwrap();
    let mut child = Command::new("sh")
        .args([
            "-c",
            "bison -Wnone -Werror=conflicts-sr g.y && cc g.tab.c && ./a.out",
        ])
        .current_dir(folder.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    writeln!(child.stdin.take().unwrap(), "{}", sentences.join("\n")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{}", sample.yacc(false));
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(str::to_owned)
        .collect()
}

#[test]
fn operators_group_as_in_bison() {
    if !is_installed("bison") {
        return;
    }
    for seed in crate::support::random::seeds(25) {
        let mut rng = Rng::with_seed(seed);
        let sample = Sample::new(&mut rng);
        let sentences: Vec<_> = (0..200).map(|_| sample.sentence(&mut rng)).collect();
        let text = sample.yacc(false);
        let document = read(&text);
        let layers = layered(&document);

        for (sentence, expected) in itertools::zip_eq(&sentences, by_bison(&sample, &sentences)) {
            assert_eq!(brackets(&document, sentence), expected, "{text}");
            if sample.layers_can_follow(sentence) {
                assert_eq!(
                    brackets(&layers, sentence),
                    expected,
                    "the layers of\n{text}"
                );
            }
        }
    }
}
