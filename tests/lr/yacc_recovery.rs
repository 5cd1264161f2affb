//! Recovery by the `error` token, against the parser that Bison writes.

use std::process::Command;

use fastrand::Rng;
use foresee::engine::lr::LrMethod;
use foresee::engine::lr::parse::LrAction;
use foresee::workbench::parsing::{DEFAULT_MAX_ERRORS, Recovery};

use crate::lr::{table, with_parser, yacc_text};
use crate::support::random::{read, seeds};
use crate::support::tools::is_installed;

const PROLOGUE: &str = r#"%{
#include <setjmp.h>
#include <stdio.h>
static jmp_buf endless;
static const char *input;
static int at, last, errors;
static int yylex(void) { last = at; return input[at] ? input[at++] : 0; }
static void yyerror(const char *message) { printf("%d ", last); if (++errors > 99) longjmp(endless, 1); }
%}
"#;
const EPILOGUE: &str = r#"%%
int main(int count, char **inputs) {
  while (*++inputs) {
    input = *inputs; at = errors = 0;
    if (setjmp(endless)) puts("endless"); else puts(yyparse() ? "gave up" : "ended");
  }
}
"#;

const WRITTEN: [&str; 5] = [
    "%%\nl : %empty | l s ;\ns : 'a' '=' 'a' ';' | error { yyclearin; yyerrok; } ;\n",
    "%%\nl : | l s ;\ns : 'a' 'b' | error 'd' { /* yyerrok; */ } | 'c' error { yyclearin; } 'c' { yyerrok; } ;\n",
    "%%\nlines : | lines line ;\nline : e 'd' | error 'd' { yyerrok; } ;\ne : 'a' | e 'b' 'a' | 'c' e 'c' ;\n",
    "%%\nlist : item | list 'd' item ;\nitem : 'a' | 'b' list 'c' | 'b' error 'c' | error ;\n",
    "%nonassoc 'b'\n%left 'c'\n%%\ns : | s e 'd' | s error 'd' ;\ne : e 'b' e | e 'c' e | 'a' { } 'a' ;\n",
];

/// For each input, where errors are reported and whether the parse reaches the end.
fn by_bison(grammar: &str, inputs: &[String]) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("g.y"),
        [PROLOGUE, grammar, EPILOGUE].concat(),
    )
    .unwrap();
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program)
            .current_dir(&folder)
            .args(arguments)
            .output()
            .unwrap();
        assert!(output.status.success(), "{program} {grammar}");
        String::from_utf8(output.stdout).unwrap()
    };
    run("bison", &["-Wnone", "-o", "g.c", "g.y"]);
    run("cc", &["-o", "g", "g.c"]);
    run(
        folder.path().join("g").to_str().unwrap(),
        &Vec::from_iter(inputs.iter().map(String::as_str)),
    )
}

/// Each `error` rule gets an action that steers the recovery, or only seems to.
fn with_macros(seed: u64) -> String {
    const ACTIONS: [&str; 6] = [
        "",
        "{ yyerrok; }",
        "{ yyclearin; }",
        "{ yyclearin; yyerrok; }",
        "{ /* yyerrok; */ (void) \"yyclearin\"; }",
        "{ int no_yyerrok; // yyclearin;\n}",
    ];
    let mut rng = Rng::with_seed(seed);
    let steered = |line: &str| match line.strip_suffix(';') {
        Some(rule) if rule.contains("error") => {
            format!("{rule}{} ;\n", rng.choice(ACTIONS).unwrap())
        }
        _ => format!("{line}\n"),
    };
    yacc_text(seed, true).lines().map(steered).collect()
}

#[test]
fn errors_are_reported_where_bisons_parser_reports_them() {
    let random = seeds(24).map(with_macros);
    for grammar in WRITTEN
        .map(String::from)
        .into_iter()
        .chain(random)
        .filter(|_| is_installed("bison"))
    {
        let (document, mut rng) = (read(&grammar), Rng::with_seed(1));
        let lr = table(&document, LrMethod::Lalr);
        if lr.rules().error_token.is_none() {
            continue;
        }

        let terminals = document.original.grammar.used_terminals();
        let letters: Vec<_> = terminals
            .iter()
            .map(|&it| lr.grammar().name(it))
            .filter(|it| it.len() == 1)
            .collect();
        let mut input = |_| {
            (0..rng.usize(..12))
                .map(|_| letters[rng.usize(..letters.len())])
                .collect::<Vec<_>>()
        };
        let ours = |words: Vec<&str>| {
            let parse = with_parser(&document, LrMethod::Lalr, Recovery::Phrase, |it| {
                it.parse(&words.join(" ")).unwrap()
            });
            let places = parse
                .parsed
                .script
                .faults
                .iter()
                .map(|it| format!("{} ", it.token));
            let ending = match parse.trace.steps.last()?.action {
                LrAction::Endless(_) => return None,
                LrAction::Accept => "ended",
                _ => "gave up",
            };
            Some((words.concat(), String::from_iter(places) + ending))
        };

        let (inputs, results): (Vec<_>, Vec<_>) = (0..200).map(&mut input).filter_map(ours).unzip();
        for ((input, ours), theirs) in inputs
            .iter()
            .zip(results)
            .zip(by_bison(&grammar, &inputs).lines())
        {
            let is_past_the_limit = theirs.split(' ').count() > DEFAULT_MAX_ERRORS;
            assert!(
                ours == theirs || is_past_the_limit,
                "{grammar}{input}\n{ours}\n{theirs}"
            );
        }
    }
}

#[test]
fn yyerrok_on_a_bare_error_still_makes_progress() {
    let document = read("%%\ns : | s 'a' 'b' | s error { yyerrok; } ;");
    with_parser(&document, LrMethod::Lalr, Recovery::Phrase, |parser| {
        let parse = parser.parse("b b a b").unwrap();
        assert_eq!(parse.parsed.errors.len(), 2);
        assert_eq!(
            parse.parsed.errors[0].message,
            "expected 'a' or the end of input, found 'b'"
        );
        assert!(parser.tree(&parse.parsed, &parse.trace).is_some());
    });
}
