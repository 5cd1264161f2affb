//! Jison files. Jison 0.4.18 gives the same verdicts on these inputs.

use foresee::engine::budget::Monitor;
use foresee::engine::notation::{Notation, ReadOptions, Style};
use foresee::workbench::Document;

use crate::notation::{at, codes, productions, reading};

pub const SUMS: &str = r#"%lex
DIGIT [0-9]
%%
\s+            /* blanks */
{DIGIT}+("."{DIGIT}+)?\b  return 'NUMBER'
"if"           return 'IF';
[a-z]+         { return "NAME"; }
"+"|"*"        return yytext
"<"            return '<'
"<="           return '<='
<<EOF>>        return 'EOF'
.              return 'INVALID'
/lex
%left '<' '<='
%left '+'
%left '*'
%%
top : e EOF { return $1 + '}'; } ;
e : e '+' e -> $1 + $3
  | e '*' e {{ $$ = /}/; }}
  | e '<' e | e '<=' e
  | IF NAME[name] | 'NUMBER' | NAME %prec '*'
  ;
"#;

pub const STRINGS: &str = r#"%lex
%options case-insensitive
%x text
%s loud
%%
["]            this.begin('text');
<text>["]      %{ this.popState(); return 'STRING' %}
<text>[^"]+    /* kept */
<loud>"!"      this.popState(); return 'BANG'
"shout"        this.pushState("loud"); return 'SHOUT'
" "+           {}
"say"          return 'SAY'
/lex
%ebnf
%%
all : ( SAY STRING? | SHOUT SAY* BANG )+ ;
"#;

fn assert_verdicts(text: &str, accepted: &[&str], rejected: &[&str]) {
    let document = Document::read(text, &ReadOptions::default()).unwrap();
    assert_eq!(document.notation, Notation::Jison);
    let written = document.original.write(Style::Bnf);
    let again = Document::read(&written, &ReadOptions::default()).unwrap();

    for document in [document, again] {
        for input in accepted.iter().chain(rejected) {
            let verdict = document.accepts(input, &Monitor::default()).unwrap();
            assert_eq!(verdict, accepted.contains(input), "{input}\n{written}");
        }
    }
}

#[test]
fn the_first_rule_that_matches_wins_and_a_keyword_ends_a_word() {
    assert_verdicts(
        SUMS,
        &["1 + 2.5*x", "if iffy", "iffy", "a<b"],
        &["if if", "a <= b", "1x", "1 $", ""],
    );
}

#[test]
fn with_the_flex_option_the_longest_match_wins() {
    let text = SUMS.replace("%lex\n", "%lex\n%options flex\n");
    assert_verdicts(&text, &["a <= b", "if iffy"], &["if if"]);
}

#[test]
fn start_conditions_are_modes() {
    assert_verdicts(
        STRINGS,
        &[r#"say "say !" SAY"#, "shout say say! say"],
        &["say!", "shout say", ""],
    );
}

#[test]
fn a_unicode_class_is_read_though_only_forks_of_jison_have_it() {
    assert_verdicts(&SUMS.replace("[a-z]+", r"\p{Greek}+"), &["α + βγ"], &["p"]);
}

#[test]
fn actions_and_references_are_dropped() {
    let reading = reading(SUMS);
    assert_eq!(codes(&reading), ["dropped"]);
    assert_eq!(
        productions(&reading.grammar.unwrap())[..3],
        ["top → e", "e → e + e", "e → e * e"]
    );
}

#[test]
fn what_the_scanner_cannot_follow_is_a_warning() {
    let cases = [
        (
            r#""a" if (deep) return 'B'; return 'A';"#,
            "if (deep) return 'B'; return 'A';",
        ),
        (
            r#""a" this.unput('b'); return 'A';"#,
            "this.unput('b'); return 'A';",
        ),
        (r#""a"(?!"b") return 'A'"#, r#"(?!"b")"#),
    ];
    for (rule, place) in cases {
        let text = format!("%lex\n%%\n{rule}\n/lex\n%%\ns : A ;");
        let reading = reading(&text);
        assert_eq!(codes(&reading), ["dropped"], "{rule}");
        assert_eq!(at(&text, reading.diagnostics[0].span), place);
    }
}

#[test]
fn errors_have_their_place() {
    let cases = [
        ("%lex\n%%\n\"a return 'A'\n/lex\n%%\ns : A ;", "\""),
        ("%lex\n%%\n<x>a return 'A'\n/lex\n%%\ns : A ;", "a"),
        (
            "%lex\n%%\na return 'A'\n/lex\n%lefft A\n%%\ns : A ;",
            "%lefft",
        ),
        ("%lex\n%%\na return 'A'\n/lex\n%%\ns : A\nt : A ;", ":"),
    ];
    for (text, place) in cases {
        let reading = reading(text);
        assert!(reading.grammar.is_none(), "{text}");
        assert_eq!(at(text, reading.diagnostics[0].span), place);
    }
}
