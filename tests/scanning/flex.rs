//! Seeded random Lex files, against the scanners that the real `flex` makes of them.

use std::process::Command;

use fastrand::Rng;

use super::with_lex;
use crate::generate::built::succeed;
use crate::support::random::seeds;
use crate::support::tools::is_installed;

const GRAMMAR: &str = "%token T0 T1 T2\n%%\ns : T0 T1 T2 'a' 'b' '+' ;";
const ATOMS: [&str; 20] = [
    "a",
    "a",
    "b",
    "B",
    "\\+",
    "\"a+\"",
    "\" \"",
    "\\n",
    "\\x61",
    "\\142",
    ".",
    "[ab]",
    "[^a]",
    "[]a-b]",
    "[[:upper:]+]",
    "[a-z]{-}[b]",
    "{D}",
    "(?i:b)",
    "(?s:.)",
    "(?x: a b )",
];
const ACTIONS: [&str; 16] = [
    "return T0;",
    "return T1;",
    "{ return (T2); }",
    "{\n  /* } */ count++;\n  return T0;\n}",
    "return '+';",
    "return yytext[0];",
    "RETURN(T1)",
    ";",
    "",
    "|",
    "BEGIN(X);",
    "BEGIN S; return T2;",
    "BEGIN 0;",
    "{ BEGIN(INITIAL); return *yytext; }",
    "yy_push_state(X);",
    "if (count < 0) count = 0; return T1;",
];
/// Prints a line of tokens for each argument, each with where it ends.
const MAIN: &str = r#"
int main(int argc, char **argv) {
    for (int index = 1; index < argc; index++) {
        YY_BUFFER_STATE buffer = yy_scan_string(argv[index]);
        BEGIN(INITIAL);
        at = is_over = 0;
        for (int token; !is_over && (token = yylex());) {
            if (token >= T0) printf("T%d:%d ", token - T0, is_over ? 0 : at);
            else if (strchr("ab+", token)) printf("%c:%d ", token, at);
            else printf("invalid token:%d ", at);
        }
        puts("");
        yy_delete_buffer(buffer);
    }
}
"#;

/// It never matches nothing, for Flex would then go round for ever.
fn pattern(rng: &mut Rng, depth: usize) -> String {
    let part = |rng: &mut Rng| pattern(rng, depth - 1);
    match if depth == 0 { 0 } else { rng.u8(..7) } {
        0 | 1 => rng.choice(ATOMS).unwrap().into(),
        2 => format!("({}|{})", part(rng), part(rng)),
        3 => format!(
            "({}){}",
            part(rng),
            rng.choice(["+", "{2}", "{1,2}", "{2,}"]).unwrap()
        ),
        4 => format!(
            "{}({}){}",
            part(rng),
            part(rng),
            rng.choice(["*", "?"]).unwrap()
        ),
        _ => part(rng) + &part(rng),
    }
}

fn random_file(rng: &mut Rng) -> String {
    let mut file = format!(
        "%option noyywrap stack {}\n%s S\n%x X\nD  a|b\\+\n%{{\nenum {{ T0 = 300, T1, T2 }};\nint at, count, is_over;\n\
         #define YY_USER_ACTION at += yyleng;\n#define ECHO\n#define RETURN(x) {{ count++; return x; }}\n%}}\n%%\n",
        rng.choice(["", "", "caseless"]).unwrap()
    );
    for _ in 0..8 {
        let conditions = rng
            .choice(["", "", "", "<X>", "<X>", "<S>", "<INITIAL,X>", "<*>"])
            .unwrap();
        let (start, mut action) = (
            rng.choice(["", "", "", "", "^"]).unwrap(),
            rng.choice(ACTIONS).unwrap(),
        );
        // One side has a fixed length: Flex's manual says that it gets the other cases wrong.
        let (head, tail) = match rng.u8(..8) {
            0 => (pattern(rng, 2), "$".into()),
            1 => (
                pattern(rng, 2),
                format!("/{}", rng.choice(["a", "[b+]", "ab"]).unwrap()),
            ),
            2 => (
                rng.choice(["a", "[b+]", "ab"]).unwrap().into(),
                format!("/{}", pattern(rng, 2)),
            ),
            _ => (pattern(rng, 2), String::new()),
        };
        if action == "|" {
            file += &format!("{conditions}{} |\n", pattern(rng, 1));
            action = "return T1;";
        }
        let tail = if file.ends_with("|\n") { "" } else { &tail };
        file += &format!("{conditions}{start}{head}{tail}  {action}\n");
    }
    file += rng
        .choice([
            "",
            "<X><<EOF>> is_over = 1; return T0;\n",
            "<S><<EOF>> return 0;\n<<EOF>> { is_over = 1; return T1; }\n",
        ])
        .unwrap();
    file + "%%\n" + MAIN
}

#[test]
fn random_scanners_give_the_tokens_of_flex() {
    if !is_installed("flex") || !is_installed("cc") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let file = random_file(rng);
        std::fs::write(folder.path().join("scan.l"), &file).unwrap();
        succeed(folder.path(), "flex", &["scan.l"]);
        succeed(folder.path(), "cc", &["-w", "lex.yy.c", "-o", "scan"]);
        let text = |rng: &mut Rng| {
            String::from_iter((0..rng.usize(..25)).map(|_| {
                rng.choice("aaabbAB+ \n".chars().collect::<Vec<_>>())
                    .unwrap()
            }))
        };
        let texts = [0; 100].map(|_| text(rng));
        let output = Command::new(folder.path().join("scan"))
            .args(&texts)
            .output()
            .unwrap();
        let answers = String::from_utf8(output.stdout).unwrap();
        assert_eq!(answers.lines().count(), texts.len());

        let document = with_lex(GRAMMAR, &file).unwrap_or_else(|error| panic!("{file}\n{error:?}"));
        assert!(
            super::messages(&document, "lex-action").is_empty(),
            "{file}"
        );
        for (text, expected) in texts.iter().zip(answers.lines()) {
            let mut tokens = document.scanner().unwrap().scan(text, 1).tokens;
            tokens.pop();
            let found = tokens.iter().map(|it| {
                let end = if it.span.range().is_empty() {
                    0
                } else {
                    it.span.end
                };
                format!("{}:{end} ", document.original.grammar.name(it.terminal))
            });
            assert_eq!(
                String::from_iter(found),
                expected,
                "seed {seed}\n{file}\n{text:?}"
            );
        }
    }
}
