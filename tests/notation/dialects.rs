//! The dialect is shown, can be set, and is never guessed after `%notation`.

use foresee::engine::budget::Monitor;
use foresee::engine::grammar::{NontermId, Rules, Severity};
use foresee::engine::notation::{self, Context, Dialect, ReadOptions, Reading, Setting, Style};
use foresee::workbench::{Document, texts};

use crate::notation::{at, cases, codes, files, forms, grammar, productions, reading};

pub fn rules(text: &str) -> String {
    let grammar = grammar(text);
    let rules = notation::rule_texts(&grammar, Style::Ebnf).into_iter();
    let line = |(head, bodies): (NontermId, Vec<_>)| {
        format!("{}: {}", grammar[head].name, bodies.join(" | "))
    };
    Vec::from_iter(rules.map(line)).join("; ")
}

fn with_context(text: &str, dialect: Option<&str>, start: Option<&str>) -> Reading {
    let context = Context {
        dialect: dialect.map(Into::into),
        start: start.map(Into::into),
        ..Context::default()
    };
    notation::read_with(text, &ReadOptions::default(), &context)
}

fn samples() -> Vec<String> {
    let all = [
        cases(forms::CONTRACT, "read"),
        cases(forms::FORMS, "read"),
        files::all("read"),
    ];
    let texts = all
        .iter()
        .flatten()
        .map(|it| it["text"].as_str().unwrap().to_owned());
    texts.filter(|it| reading(it).dialect.is_some()).collect()
}

#[test]
fn each_setting_gives_its_reading() {
    for (choices, text, meant) in [
        ("arrow=is", "s is a s | b", "s: a s | b"),
        ("arrow=none", "s a s\ns b", "s: a s | b"),
        ("bar=or", "s -> a or b | c", "s: a | b '|' c"),
        ("empty=nix", "s -> a s | nix", "s: a s | ε"),
        ("empty=ε", "s -> a s | #", "s: a s | '#'"),
        ("end=!", "s -> a t !\nt -> b !", "s: a t; t: b"),
        ("end=none", "s = 'a' t ;\nt = 'b' ;", "s: a t ';'; t: b ';'"),
        ("comment=!", "s -> a # b ! c", "s: a '#' b"),
        ("symbols=letters", "S -> pqr", "S: p q r"),
        ("symbols=words", "S -> aSb | c", "S: aSb | c"),
        ("operators=ebnf", "s -> [ a ] s | b", "s: [ a ] s | b"),
        ("operators=bnf", "s -> a*", "s: a '*'"),
        ("round=option", "s -> a ( b )", "s: a [ b ]"),
        (
            "round=mixed",
            "s -> ( s ) | ( a | b )",
            "s: '(' s ')' | ( a | b )",
        ),
        ("square=repeat", "s -> [ a ] ( b )", "s: { a } '(' b ')'"),
        ("square=name", "s -> [t] [t]\nt -> a", "s: t t; t: a"),
        ("curly=group", "s -> { a | b } c", "s: ( a | b ) c"),
        ("postfix=repeat", "s -> a * b", "s: { a } b"),
        (
            "angle=terminal",
            "s -> a <t>\nt -> b",
            "s: a '<' t '>'; t: b",
        ),
        ("angle=name", "s -> a<s> | b", "s: a s | b"),
        ("bare-names=name", "<s> ::= a s | b", "s: a s | b"),
        ("join=,", "s -> a , b", "s: a b"),
        ("join=+", "s -> a + b+", "s: a b { b }"),
        ("apostrophe=quote", "s -> a'b'c", "s: a b c"),
        (
            "minus=terminal",
            "s = {'a'} 'c' - 'b' ;",
            "s: { a } c '-' b",
        ),
        (
            "dots=terminal",
            "<s> ::= <t> ...\n<t> ::= a",
            "s: t '...'; t: a",
        ),
        ("regex=terminal", "s = 'a'{4} ;", "s: a { 4 }"),
        (
            "actions=terminal",
            "s -> a { s.v } | b",
            "s: a '{' s '.' v '}' | b",
        ),
        ("lines=alternatives", "s -> a\n  b", "s: a | b"),
        ("leading-bar=layout", "s ->\n  | a\n  | b", "s: a | b"),
        ("repeats=last", "s -> t\nt -> a\ns -> t t", "s: t t; t: a"),
        ("repeats=first", "s -> t\nt -> a\ns -> t t", "s: t; t: a"),
        ("skip=all", "s -> a s | b\ns a", "s: a s | b"),
        ("skip=all", "%tokens%\n%token -> a | b\ns -> a", "s: a"),
        (
            "skip=unlinked",
            "x -> 1 (\ns -> a t\nt -> b\nprint x",
            "s: a t; t: b",
        ),
        ("bar=none", "s -> s | a\ns -> a", "s: s '|' a | a"),
        ("document=markdown", "**s** -> a \\| b", "s: a | b"),
    ] {
        let declared = format!("%dialect {choices}\n{text}");
        assert_eq!(rules(&declared), meant, "{declared}");
        let flagged = with_context(text, Some(choices), None).grammar.unwrap();
        assert_eq!(productions(&flagged), productions(&grammar(&declared)));
    }
}

#[test]
fn the_flag_overrides_the_line() {
    let reading = with_context("%dialect empty=a bar=/\ns -> a / b", Some("empty=b"), None);
    assert_eq!(productions(&reading.grammar.unwrap()), ["s → a", "s → ε"]);
}

#[test]
fn the_dialect_that_is_shown_can_be_written_and_chosen_again() {
    for text in samples() {
        let shown = reading(&text).dialect.unwrap();
        let all = Vec::from_iter(Setting::all().map(|it| it.written(&shown[it])));
        let mut chosen = Dialect::default();
        chosen.choose_written(&all.join(" ")).unwrap();
        assert!(Setting::all().all(|it| chosen[it] == shown[it]), "{all:?}");
    }
}

#[test]
fn every_line_that_a_hint_offers_ends_its_warning() {
    let mut tried = 0;
    for text in samples() {
        for diagnostic in reading(&text).diagnostics {
            let Some(line) = diagnostic.line_to_add() else {
                continue;
            };
            let after = reading(&format!("{line}\n{text}")).diagnostics;
            let stays = after
                .iter()
                .any(|it| it.message == diagnostic.message || it.code == "bad-directive");
            assert!(!stays, "{line}\n{text}\n{after:#?}");
            tried += 1;
        }
    }
    assert!(tried > 50, "{tried}");
}

#[test]
fn no_choice_makes_the_reader_unsound() {
    let mut random = fastrand::Rng::with_seed(25);
    let settings = Vec::from_iter(Setting::all());
    for text in samples() {
        for _ in 0..8 {
            let mut dialect = Dialect::default();
            for _ in 0..3 {
                let setting = *random.choice(&settings).unwrap();
                dialect.choose(setting, random.choice(setting.values()));
            }
            let text = texts::with_dialect(&text, &dialect);
            let Reading {
                grammar,
                diagnostics,
                set_aside,
                ..
            } = reading(&text);
            let has_error = diagnostics.iter().any(|it| it.severity == Severity::Error);
            assert_eq!(grammar.is_none(), has_error, "{text}");
            let mut spans = diagnostics.iter().flat_map(|it| it.span).chain(set_aside);
            assert!(spans.all(|it| text.get(it.range()).is_some()), "{text}");
        }
    }
}

#[test]
fn a_declared_notation_guesses_nothing_and_names_the_guess() {
    for (text, meant, line) in [
        ("s -> a t ;\nt -> b ;", "s: a t ';'; t: b ';'", "end=;"),
        ("s -> a s | #", "s: a s | '#'", "empty=#"),
        (
            "s -> a / b\nt -> c / s",
            "s: a '/' b; t: c '/' s",
            "bar=| bar=/",
        ),
        ("s -> a { s.v }", "s: a '{' s '.' v '}'", "actions=drop"),
        ("s ->\n  a\n  b", "s: a b", "lines=alternatives"),
        (
            "s ->  | a | t\nt ->  | b | c s",
            "s: ε | a | t; t: ε | b | c s",
            "leading-bar=layout",
        ),
        ("s -> t ...\nt -> a", "s: t '...'; t: a", "dots=repeat"),
    ] {
        let text = format!("%notation bnf\n{text}");
        assert_eq!(rules(&text), meant);
        let offered = reading(&text).diagnostics;
        let offered = Vec::from_iter(offered.iter().filter_map(|it| it.line_to_add()));
        assert_eq!(offered, [format!("%dialect {line}")], "{text}");
    }
    assert_eq!(
        rules("%notation bnf\ns ::= one of a | empty"),
        "s: one of a | 'empty'"
    );
    assert_eq!(codes(&reading("%notation ebnf\ns ::= [ a ]")), [""; 0]);
}

#[test]
fn rules_about_characters_become_tokens() {
    for (rule, word, other) in [
        ("w ::= /[0-9]+(\\.[0-9]+)?/", "3.14", "3."),
        ("w ::= \\d+(\\.\\d+)?", "3.14", "3."),
        ("w ::= \"[a-z]+\"", "abc", "ab1"),
        ("w ::= '\"' [^\"]* '\"'", "\"a ; b\"", "\"a"),
        ("w ::= '<' c* '>'\nc ::= [^<>]", "<let a>", "<<>"),
        ("w ::= '<' ~'>'* '>'", "<let a>", "<>>"),
        ("w ::= '\"' ~[\"\\n]* '\"'", "\"a b\"", "\"a"),
        ("w ::= '<' ( ^( '<' | '>' ) )+ '>'", "<a b>", "<>"),
        ("w ::= '<' .* '>'", "<a b>", "<a"),
        ("w ::= 'x' \\d+", "x12", "xy"),
        ("w ::= '#' \"[a-z]+\"", "#ab", "#a1"),
        ("w ::= \"[xy]+\"", "xyx", "xz"),
        ("w ::= [\"a\"-\"c\", \"_\"]+", "a_c", "ad"),
        ("w ::= '0x' [0-9a-f_]+ \\.?", "0x1f.", "0x1g"),
        ("w ::= url\\([\\w/]*\\)", "url(a/b)", "url(a"),
        ("w ::= ^[a-c | 0-1]+\\d$", "a07", "a|7"),
        ("w ::= '#' [a-z_ ,.!?]+", "#a, b", "#1"),
        ("w ::= '%' [an'\"\\\\]", "%\"", "%b"),
        ("w ::= ? (-?\\d+)(\\.\\d+)? ?", "-3.14", "3."),
        ("w ::= [0-9]{4}", "2024", "2 024"),
        ("w ::= 'x' d{1,2}\nd ::= '0' | '1'", "x01", "x011"),
        ("w ::= '#' { c - '!' }\nc ::= [^ ;]", "#a?", "#a!"),
    ] {
        let text = format!("s ::= {{ 'let' w ';' }}\n{rule}");
        let document = Document::read(&text, &ReadOptions::default()).unwrap();
        assert!(
            document.original.grammar.lexicon().find("w").is_some(),
            "{text}"
        );
        let accepts = |word| {
            document
                .accepts(&format!("let {word} ;"), &Monitor::default())
                .unwrap()
        };
        assert!(accepts(word) && !accepts(other), "{text}");
    }
}

#[test]
fn what_has_no_known_pattern_is_a_token_with_a_warning() {
    for rule in [
        "w = ? any letter ? ;",
        "w = any letter but \" ;",
        "w = 'q', { letter - 'x' } ;",
        "w = /(a[bc]/ ;",
        "w = '/*', .*?, '*/' ;",
    ] {
        let text = format!("s = 'let', w, {{ w }} ;\n{rule}");
        assert_eq!(rules(&text), "s: let w { w }");
        assert_eq!(codes(&reading(&text)), ["described-token"], "{text}");
    }
}

#[test]
fn a_count_in_a_rule_of_syntax_is_written_out() {
    assert_eq!(
        rules("s ::= '(' s{2,3} ')' | 'x'"),
        "s: '(' s s [ s ] ')' | x"
    );
}

#[test]
fn a_likelier_start_rule_gets_one_warning_in_each_notation() {
    for (text, extension) in [
        ("bit -> 0 | 1\npair -> bit bit\nframe -> pair pair", "bnf"),
        ("bit = %x30-31\npair = 2bit\nframe = 1*pair\n", "abnf"),
        (
            "bit ::= [#x30-#x31]\npair ::= bit bit\nframe ::= pair+",
            "ebnf",
        ),
    ] {
        let (extension, notation) = (Some(extension.into()), None);
        let document = Document::read(
            text,
            &ReadOptions {
                extension,
                notation,
            },
        )
        .unwrap();
        let grammar = &document.original.grammar;
        assert_eq!(grammar.name(grammar.start()), "bit");
        let said = [document.diagnostics.clone(), document.original.findings(10)].concat();
        let starts = Vec::from_iter(said.iter().map(|it| it.start_to_give()));
        assert_eq!(starts, [Some("frame".into())], "{said:?}");
        assert_eq!(codes(&with_context(text, None, Some("frame"))), [""; 0]);
    }
    assert_eq!(codes(&reading("%start a\na -> x\nb -> a a")), [""; 0]);
}

#[test]
fn an_unclosed_bracket_is_a_slip_wherever_marks_are_quoted() {
    let reading = reading("s ::= a { ',' a }\na ::= 'a' [ '=' 'b'");
    assert!(reading.grammar.is_none());
    assert!(codes(&reading).contains(&"unbalanced-bracket"));
}

#[test]
fn every_slip_is_reported_in_one_run() {
    let text = "s = 'a' ( t ;\nt = 'b' ) u ] ;\nu 'c' ;\nw = '(' 'e ;";
    let errors = reading(text).diagnostics;
    let errors = errors.iter().filter(|it| it.severity == Severity::Error);
    let places = Vec::from_iter(errors.map(|it| at(text, it.span)));
    assert_eq!(places, ["(", ")", "]", "u", "'"]);
}

#[test]
fn the_whole_file_decides_what_one_line_cannot() {
    for (text, meant) in [
        (
            "s -> a #one s | b #two t\nt -> c #three #if",
            "s: a s | b t; t: c",
        ),
        ("s :== a s | t\nt ::= b", "s: a s | t; t: b"),
        ("s -> a t\nu: b\n  | c", "s: a t; u: b | c"),
        ("s ->\n  -> a s\n  -> b", "s: ε | a s | b"),
        (
            "s -> let s | go t\nt -> stop t | e",
            "s: let s | go t; t: stop t | ε",
        ),
        (
            "s -> ( s ) | t { + t }\nt -> let [ s ] * t | go",
            "s: '(' s ')' | t { '+' t }; t: let [ s ] '*' t | go",
        ),
        (
            "s > go t |\n  t |\n  let s\nt > stop |\n  go s",
            "s: go t | t | let s; t: stop | go s",
        ),
        (
            "s -> 'if' + t + u\nt -> u + 'x'\nu -> 'y' + v\nv -> 'z' + 'w' + 'z' + t + u",
            "s: if t u; t: u x; u: y v; v: z w z t u",
        ),
        (
            "s -> KEYWORD:let s | KEYWORD:in",
            "s: 'KEYWORD:let' s | 'KEYWORD:in'",
        ),
        ("Rule1: s -> a s\nRule2: s -> b", "s: a s | b"),
        ("s -> 'a' ( 'b' | λ )", "s: a [ b ]"),
        (
            "f : INT|REAL\n    MINUS f\n    OPEN f CLOSE",
            "f: INT | REAL | MINUS f | OPEN f CLOSE",
        ),
        (
            "s : '[' [ s ] ']' | do { t } end | s { , s }\nt : s ; t | ε",
            "s: '[' [ s ] ']' | do { t } end | s { ',' s }; t: s ';' t | ε",
        ),
        ("s : a t\n________\nt : b", "s: a t; t: b"),
        (
            "S -> XY\nX -> aXb | _\nY -> cY | _",
            "S: X Y; X: a X b | ε; Y: c Y | ε",
        ),
        ("d -> 1 | '...' | 4", "d: 1 | '...' | 4"),
        ("TODO: s : s a\ns : b s | c", "s: b s | c"),
        ("s -> a t\nt -> b\n  FIRST(t) = { b }", "s: a t; t: b"),
        (
            "Tokens\n  EQ ==\n  LPAR (\n\ns := LPAR EQ s | b",
            "s: LPAR EQ s | b",
        ),
    ] {
        assert_eq!(rules(text), meant, "{text}");
    }
}

#[test]
fn what_is_unlikely_to_be_meant_gets_a_warning_at_its_place() {
    for (text, place) in [
        ("s ::= 'a' t*1 | 'b'*\nt ::= 'c'", "*"),
        ("s ::= '0-9'+ | '-' s", "'0-9'"),
        ("S -> aSb | epslion", "epslion"),
        ("s ::= t ( '+' '-' ) t\nt ::= 'c'*", "("),
        ("s ::= t '+ - *' t\nt ::= 'c'", "'+ - *'"),
        ("s ::= t '+' t | t * t | t '*'\nt ::= 'c'", "*"),
        ("s = t | kind:name\nt = 'b'\nkind:name = 'c'", "="),
        ("s ::= '(' t ')' | \\[ t \\]\nt ::= 'c'", "\\["),
    ] {
        let said = reading(text).diagnostics;
        let warnings = said.iter().filter(|it| it.severity == Severity::Warning);
        let places = Vec::from_iter(warnings.map(|it| at(text, it.span)));
        assert!(places.contains(&place), "{text}\n{said:#?}");
    }
}

#[test]
fn unquoted_characters_and_ranges_are_a_guess_with_a_warning() {
    for (notation, text, exact, code) in [
        ("bnf", "s -> a - z", "s: a '-' z", "hyphen"),
        ("ebnf", "s -> x \\n", "s: x '\\\\' n", "described-token"),
        (
            "ebnf",
            "s -> x U+0041",
            "s: x U { U } 0041",
            "described-token",
        ),
        (
            "ebnf",
            "s -> x [a..c]",
            "s: x [ a | b | c ]",
            "described-token",
        ),
    ] {
        let unquoted = |it: &str| it.replace('\'', "");
        assert_eq!(
            unquoted(&rules(&format!("%notation {notation}\n{text}"))),
            unquoted(exact)
        );
        let warnings = reading(text)
            .diagnostics
            .into_iter()
            .filter(|it| it.severity == Severity::Warning);
        assert_eq!(Vec::from_iter(warnings.map(|it| it.code)), [code], "{text}");
    }
    assert_eq!(
        rules("list -> first::rest | head::tail"),
        "list: first '::' rest | head '::' tail"
    );
}
