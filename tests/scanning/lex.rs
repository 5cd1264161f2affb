//! Lex files in worked cases: what their actions come to, and what is said of those that are not followed.

use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use super::{messages, names, refusal, with_lex};
use crate::support::random::{read, seeds};
use crate::support::tools::skip_without;

const GRAMMAR: &str =
    "%define api.token.prefix {TOK_}\n%token A B PLUS \"+\" END 0\n%%\ns : A B \"+\" '-' ;";
const COMMENTS: &str = r#"%x C
%%
"/*"      { depth = 1; BEGIN(C); }
<C>{
  "/*"    depth++;
  "*/"    { if (--depth == 0) BEGIN(INITIAL); }
  .|\n    ;
  <<EOF>> { yyerror("unclosed"); exit(1); }
}
a         return A;
"#;

#[test]
fn actions_that_are_followed_exactly() {
    for (file, text, expected) in [
        (
            "%%\na return TOK_A;\nb return TOK_PLUS;\n. return yytext[0];",
            "ab-+",
            "A + - invalid token",
        ),
        (
            "%%\na return yy::parser::make_A(loc);\nb return token::B;\n",
            "ab",
            "A B",
        ),
        (
            "%%\n[-a]+ return (int) *yytext;",
            "-a a-",
            "- invalid token",
        ),
        (
            "%{\n#define T(x) (yylval.token = TOK_##x)\n%}\n%%\na return T(A);",
            "a",
            "A",
        ),
        (
            "%%\na return token(A);\n%%\nint token(int kind) { last = kind; return kind; }",
            "a",
            "A",
        ),
        (
            "%%\na { if (n) { return A; } else return A; }\n[ ] { line++; continue; }",
            "a a",
            "A A",
        ),
        (
            "%%\na return A;\n; return END;\n! yyterminate();",
            "a;a",
            "A",
        ),
        (
            "%x X\n%%\na { BEGIN X; yyless(0); }\n<X>a+ { BEGIN 0; return B; }",
            "aa",
            "B",
        ),
        (
            "%%\n. die();\n%%\nvoid die(void) { puts(\"no\"); exit(1); }",
            "a",
            "invalid token",
        ),
        ("%%\ra return A;\rb return B;", "ab", "A B"),
        ("%option nodefault\n%%\na return A;", "a?", "A !"),
        (
            "%%\r\na   |\r\nb   return A;\r\n  /* note */\r\n  c return B;\r\n",
            "abc",
            "A A B",
        ),
        (
            "U [\\x80-\\xBF]\n%%\n\\xC3\\xA9 return B;\n([a-z]|[\\xC2-\\xDF]{U})+ return A;\n. return '-';",
            "é aü€",
            "B - A -",
        ),
        (
            "%%\n[a-z]+/[ ]*\"(\" return A;\n[a-z]+ return B;",
            "f  ( g",
            "A B",
        ),
        (COMMENTS, "a /* a /* a */ a */ a", "A A"),
        (COMMENTS, "a /* /* */", "A invalid token"),
    ] {
        let document = with_lex(GRAMMAR, file).unwrap_or_else(|error| panic!("{file}\n{error:?}"));
        assert_eq!(names(&document, text), expected, "{file}");
        assert_eq!(messages(&document, "lex-action"), [""; 0], "{file}");
        assert_eq!(
            names(&read(&document.text_as_read()), text),
            expected,
            "{file}"
        );
    }
}

#[test]
fn any_other_action_is_a_warning_with_its_place() {
    for (action, words) in [
        ("REJECT;", "uses `REJECT`"),
        (
            "{ yyless(1); return A; }",
            "uses `yyless`; foresee takes it to return `A`",
        ),
        (
            "return lookup(yytext);",
            "computes the token that it returns; foresee rejects",
        ),
        (
            "return is_type() ? B : A;",
            "computes the token that it returns; foresee takes it to return `A`",
        ),
        (
            "{ if (n) return B; return A; }",
            "decides as it runs; foresee takes it to return `A`",
        ),
        ("{ if (n) BEGIN(INITIAL); }", "decides as it runs"),
        ("BEGIN(saved);", "computes its next state"),
        (
            "comment();\n%%\nvoid skip(void) { input(); }\nvoid comment(void) { skip(); }",
            "calls `comment`, which reads input",
        ),
        (
            "mystery();",
            "calls `mystery`, which is not in this file; foresee skips",
        ),
        ("yyerror(\"no\");", "reports an error and goes on"),
        ("return C;", "returns `C`, which is no token"),
    ] {
        let said = messages(
            &with_lex(GRAMMAR, &format!("%%\nb return B;\nab  {action}")).unwrap(),
            "lex-action",
        );
        assert!(
            said.len() == 1 && said[0].starts_with("in scan.l:3:5: ") && said[0].contains(words),
            "{action}: {said:?}"
        );
    }
    let many = with_lex(GRAMMAR, &format!("%%\n{}", "a REJECT;\n".repeat(12))).unwrap();
    assert!(messages(&many, "lex-action")[9].ends_with("at 11:3, 12:3, 13:3"));
}

#[test]
fn a_token_that_is_never_returned_is_warned_of_and_a_remark_supplies_it() {
    let file = "%%\n[a-z]+ return A;\n[-+] return *yytext;";
    let document = with_lex(GRAMMAR, file).unwrap();
    assert_eq!(
        messages(&document, "missing-rule"),
        ["no rule of the scanner returns `B` or `+`"]
    );
    let mended = with_lex(
        &format!("// foresee: %token B /b/\n// foresee: %scan PLUS /\\+/\n{GRAMMAR}"),
        file,
    )
    .unwrap();
    assert_eq!(names(&mended, "a b + -"), "A B + -");
    assert!(messages(&mended, "missing-rule").is_empty());
}

#[test]
fn keywords_from_a_table_are_supplied_between_the_rules_that_are_followed_and_the_guess() {
    let grammar = "// foresee: %token TYPE /[a-z]+t/\n%token INT TYPE ID\n%%\ns : INT TYPE ID ;";
    let file = "%%\nint return INT;\n[a-z]+ return lookup(yytext);\n<<eof>> return 0;";
    assert_eq!(
        names(&with_lex(grammar, file).unwrap(), "int set x"),
        "INT TYPE ID"
    );
}

#[test]
fn a_broken_file_is_refused_with_the_place_and_the_cause() {
    for (file, words) in [
        ("a return A;", "1:1: there is no line %%"),
        ("%%\n", "1:1: there are no rules"),
        ("%{\nint n;\n%%\na ;", "1:1: this is never closed"),
        ("%%\n{X} ;", "2:1: bad pattern: `X` is not defined"),
        (
            "X {X}a\n%%\n{X} ;",
            "3:1: bad pattern: the definition `X` leads back",
        ),
        ("%%\n(a ;", "2:1: bad pattern: a ( is never closed"),
        ("%%\n[b-a] ;", "2:1: bad pattern: a range runs backwards"),
        ("%%\n<S>a ;", "2:1: the start condition `S` is not declared"),
        (
            "%%\na { return A;",
            "2:3: a brace of this code is never closed",
        ),
    ] {
        let said = refusal(with_lex(GRAMMAR, file));
        assert!(
            said.contains(&format!("in scan.l:{words}")),
            "{file}: {said}"
        );
    }
}

#[test]
fn a_damaged_file_never_panics() {
    let sound = format!(
        "%{{\n#define R(x) return x ## B\n%}}\nD [[:digit:]é]{{-}}[0]\n{COMMENTS}{{D}}+/\"x\\\"\"$ {{ do R(); while (0); }}\n(?i:é\\x80) return f('\\n');\n%%\nint f(int c) {{ return c; }}"
    );
    let mut refused = 0;
    for seed in seeds(1500) {
        let (rng, mut file) = (&mut Rng::with_seed(seed), Vec::from_iter(sound.chars()));
        for _ in 0..rng.usize(1..4) {
            let (from, to) = (rng.usize(..file.len()), rng.usize(..file.len()));
            match rng.u8(..8) {
                0 => file.truncate(from + 2),
                1..4 => file.insert(to, file[from]),
                _ if file.len() > 2 => _ = file.remove(from),
                _ => {}
            }
        }
        refused += usize::from(with_lex(GRAMMAR, &String::from_iter(file)).is_err());
    }
    assert!(
        refused > 100 && (refused as u64) < seeds(1400).end,
        "{refused}"
    );
}

#[test]
fn bisons_examples_parse_real_text_on_the_command_line() {
    let examples = Path::new("/usr/share/doc/bison/examples/c");
    if !examples.exists() {
        return skip_without("the examples of Debian's bison");
    }
    for (name, text, status) in [
        ("lexcalc", "1 + 2 * (30 - 4)\n-\n", 1),
        ("lexcalc", "1 + 2 * (30 - 4)\n7\n", 0),
        ("reccalc", "1 + ((2) * ((3 - 4)))\n5", 0),
        ("reccalc", "1 + ((2)\n", 1),
        ("reccalc", "1 2\n", 1),
    ] {
        let mut parse = Command::new(env!("CARGO_BIN_EXE_foresee"));
        parse.current_dir(examples.join(name)).args([
            "parse",
            "parse.y",
            "--scanner",
            "scan.l",
            "--method",
            "lalr",
            "--text",
            text,
        ]);
        let output = parse.output().unwrap();
        assert_eq!(
            output.status.code(),
            Some(status),
            "{text}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}
