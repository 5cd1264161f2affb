//! The predicates and lexer actions of ANTLR grammars, with and without remarks.

use foresee::engine::notation::{Context, ReadOptions};
use foresee::workbench::{Document, Unreadable};

use super::{accepts, messages, names, refusal};
use crate::support::random::read;

const PARSER: &str = "parser grammar P;
options { tokenVocab = L; }
program : statement* EOF ;
statement : '{' statement* '}' | value ';'? | {this.allowsLet()}? (LET | SOFT_LET) NAME ;
value : value '/' value | NAME | REGEX | '{' '}' | TICK (TEXT | OPEN value CLOSE)* TICK ;
";
const LEXER: &str = r"lexer grammar L;
REGEX : '/' ~[/\n]+ {this.regexFits()}? '/' ;
LEFT : '{' {this.opened();} ;
CLOSE : {this.inTemplate()}? '}' -> popMode ;
RIGHT : '}' {this.closed();} ;
SLASH : '/' ;
SEMI : ';' ;
LET : 'let' {this.isStrict()}? ;
SOFT_LET : 'let' { !this.isStrict() }? ;
NAME : [a-z]+ ;
TICK : '`' -> pushMode(TEMPLATE) ;
COMMENT : '#' {this.skipLine();} -> skip ;
SPACE : [ \n] -> skip ;
fragment LINE : ~[\n]* ;
mode TEMPLATE;
END : '`' -> type(TICK), popMode ;
OPEN : '${' -> pushMode(DEFAULT_MODE) ;
TEXT : . ;
";

fn remarks(lines: &str) -> String {
    lines
        .lines()
        .map(|it| format!("// foresee: {it}\n"))
        .collect()
}

fn read_pair(in_parser: &str, in_lexer: &str) -> Result<Document, Unreadable> {
    let context = Context {
        files: [("L.g4".into(), format!("{LEXER}{}", remarks(in_lexer)))].into(),
        ..Context::default()
    };
    Document::read_with(
        &(remarks(in_parser) + PARSER),
        &ReadOptions::default(),
        &context,
    )
}

#[test]
fn unaided_a_predicate_keeps_its_rule_from_popping_the_last_mode() {
    let document = read_pair("", "").unwrap();
    assert_eq!(names(&document, "{} `${a}`"), "{ } ` ${ NAME CLOSE `");
    let warnings = messages(&document, "dropped").join("\n");
    for words in [
        "reject valid input",
        "wrong tree",
        "regexFits (in REGEX, L.g4:2:21)",
        "skipLine",
        "allowsLet",
    ] {
        assert!(warnings.contains(words), "{words}: {warnings}");
    }
}

#[test]
fn each_kind_of_remark_holds_in_either_file_and_is_written_back() {
    for (lines, text, expected) in [
        ("", "a / b / c", "NAME REGEX NAME"),
        (
            "%predicate regexFits unless after NAME '}'",
            "a / b / c; /d/",
            "NAME / NAME / NAME ; REGEX",
        ),
        (
            "%predicate REGEX if after start SEMI",
            "/a/ / b / c",
            "REGEX / NAME / NAME",
        ),
        ("%predicate 'this.regexFits()' false", "/a/", "/ NAME /"),
        (
            "%predicate regexFits if before ';'",
            "/a/; /a/",
            "REGEX ; / NAME /",
        ),
        ("%predicate isStrict true", "let", "let"),
        ("%predicate isStrict false", "let", "SOFT_LET"),
        (
            "%predicate isStrict if after NAME if before ';'",
            "let; a let; a let",
            "SOFT_LET ; NAME let ; NAME SOFT_LET",
        ),
        ("%predicate NAME unless before '/'", "ab/", "NAME ! /"),
        ("%action skipLine /[^\\n]*/", "a # b\nc", "NAME NAME"),
        ("%token COMMENT /#(?&LINE)/", "a # b\nc", "NAME NAME"),
        (
            "%token RIGHT /\\}+/\n%action closed type SEMI",
            "{}}}",
            "{ ;",
        ),
        (
            "%action closed skip if after LEFT\n%action closed type SEMI if after NAME",
            "{} a} ;}",
            "{ NAME ; ; }",
        ),
        (
            "%predicate inTemplate if from TEMPLATE\n%action opened push DEFAULT_MODE\n%action closed pop",
            "`${{}}`",
            "` ${ { } CLOSE `",
        ),
        ("%scan NAME /[0-9]+/\n%skip /\\t/", "1\ta", "NAME NAME"),
    ] {
        for document in [read_pair(lines, ""), read_pair("", lines)].map(Result::unwrap) {
            assert_eq!(names(&document, text), expected, "{lines}");
            assert_eq!(
                names(&read(&document.text_as_read()), text),
                expected,
                "{lines}"
            );
        }
    }
}

#[test]
fn settled_code_gets_no_warning_and_the_opened_file_has_the_last_word() {
    let lines = "%predicate regexFits true\n%predicate inTemplate if nested\n%predicate isStrict false\n%predicate allowsLet true\n\
                 %action opened none\n%action closed none\n%token COMMENT /#.*/";
    let document = read_pair(lines, "%predicate isStrict true").unwrap();
    assert!(
        document
            .diagnostics
            .iter()
            .all(|it| it.code != "dropped" || it.severity.name() == "note")
    );
    assert_eq!(names(&document, "let"), "SOFT_LET");
}

#[test]
fn a_false_predicate_takes_out_just_the_ways_through_it() {
    assert!(accepts(&read_pair("", "").unwrap(), "let a"));
    assert!(!accepts(
        &read_pair("%predicate allowsLet false", "").unwrap(),
        "let a"
    ));

    let grammar = "grammar G; s : (A | old)+ ; old : {p}? 'o' ; A : 'a' TAIL? ; fragment TAIL : 'x' {q}? | 'y' ; X : 'x' ;";
    let document = read(&(remarks("%predicate p false\n%predicate q if after start") + grammar));
    assert_eq!(names(&document, "axayaxo"), "A A A x !");
}

#[test]
fn an_action_in_one_alternative_speaks_of_that_alone() {
    let grammar = "grammar G; s : A* ; A : 'a' | 'b' {hide();} ;";
    assert_eq!(
        names(&read(&(remarks("%action hide skip") + grammar)), "aba"),
        "A A"
    );
}

#[test]
fn a_token_that_nothing_makes_is_warned_of_and_indentation_is_offered() {
    let grammar = r"grammar G; tokens { INDENT, DEDENT, HEREDOC }
        s : line+ EOF ; line : NAME (NL | HEREDOC | '(' ')' NL INDENT line+ DEDENT) ;
        NAME : [a-z]+ ; NL : '\r'? '\n' ' '* {this.onLine();} ; SPACE : ' ' -> skip ;";
    let document = read(grammar);
    let warnings = messages(&document, "missing-rule");
    assert!(
        warnings.len() == 2 && warnings[0].contains("`HEREDOC`"),
        "{warnings:?}"
    );
    let line = document
        .diagnostics
        .iter()
        .find_map(|it| it.line_to_add())
        .unwrap();
    assert_eq!(line, "// foresee: %indent NL INDENT DEDENT '(' ')'");

    let mended = read(&format!(
        "{line}\n{}{grammar}",
        remarks("%token HEREDOC /<<.*/")
    ));
    assert!(messages(&mended, "missing-rule").is_empty());
    assert!(accepts(&mended, "f (\n)\n  a\n\n  b\nc") && !accepts(&mended, "f ()\na"));
    assert_eq!(names(&mended, "a <<x"), "NAME HEREDOC NL");
}

#[test]
fn mistakes_in_remarks_are_named_with_their_file() {
    for (line, words) in [
        ("%predicate isStrict", "does not have the arguments"),
        ("%predicate isStrict maybe", "does not have the arguments"),
        ("%action opened push", "does not have the arguments"),
        ("%action opened push NOWHERE", "`NOWHERE` has no rules"),
        ("%predicate allowsLet if nested", "only be true or false"),
        ("%token NAME /(/", "unclosed"),
        ("%left '/'", "no directive of an ANTLR remark"),
    ] {
        let said = refusal(read_pair(line, ""));
        assert!(said.contains(words), "{line}: {said}");
    }
    assert!(refusal(read_pair("", "%token NAME /(/")).starts_with("in L.g4:19:"));
    let misspelt = read_pair("%predicate isStrikt false", "").unwrap();
    assert_eq!(
        messages(&misspelt, "bad-directive"),
        ["the grammar has no predicate `isStrikt`"]
    );
}

#[test]
fn a_literal_behind_a_predicate_is_shown_as_itself_unless_a_rule_has_that_literal() {
    let lexer = "LET : {strict}? 'let' ;";
    assert_eq!(
        names(&read(&format!("grammar G; s : LET ; {lexer}")), "let"),
        "let"
    );
    let both = read(&format!("grammar G; s : LET | 'let' 'x' ; {lexer}"));
    assert!(accepts(&both, "letx") && !accepts(&both, "let"));
}
