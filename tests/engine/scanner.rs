use crate::support::random::read;

/// `name:text` for each token, then `?text` for each stray run.
fn scan(grammar: &str, input: &str) -> String {
    let document = read(grammar);
    let scanned = document.scanner().unwrap().scan(input, 100);
    let tokens = scanned.tokens[..scanned.tokens.len() - 1].iter();
    let tokens = tokens.map(|it| {
        format!(
            "{}:{}",
            document.original.grammar.name(it.terminal),
            &input[it.span.range()]
        )
    });
    tokens
        .chain(
            scanned
                .strays
                .iter()
                .map(|it| format!("?{}", &input[it.range()])),
        )
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_longest_match_wins_and_then_the_literal() {
    assert_eq!(
        scan("S -> if id '<' '<=' num", "if iffy <<= 1.5 é_1"),
        "if:if id:iffy <:< <=:<= num:1.5 id:é_1"
    );
    assert_eq!(
        scan("%token A /a|ab/\n%token B /[a-b]+/\nS -> B A", "ab abb"),
        "A:ab B:abb"
    );
    assert_eq!(scan("S -> num '..' num", "1..2"), "num:1 ..:.. num:2");
    assert_eq!(scan("S -> STRING a", r#""x\"y" a"#), r#"STRING:"x\"y" a:a"#);
}

#[test]
fn unmatched_characters_come_in_runs() {
    assert_eq!(scan("S -> a b", "a @#é b!"), "a:a b:b ?@#é ?!");
}

#[test]
fn a_lazy_pattern_ends_at_its_first_chance() {
    assert_eq!(
        scan("%skip /\\/\\*.*?\\*\\//\nS -> a a", "/*x*/a/*y*/a"),
        "a:a a:a"
    );
}

#[test]
fn patterns_without_a_table_still_scan() {
    assert_eq!(
        scan(
            "%skip /\\s+/\n%skip /#.*$/\n%token W /\\w+\\b/\nS -> W if",
            "if é # x\nifs"
        ),
        "if:if W:é W:ifs"
    );
    let huge = "%token T /[ab]*a[ab]{24}/\nS -> T";
    assert!(read(huge).scanner().unwrap().automaton().is_none());
    assert_eq!(scan(huge, &"a".repeat(30)), format!("T:{}", "a".repeat(30)));
}

#[test]
fn the_table_and_the_fallback_agree() {
    let grammar =
        "%token N /[0-9]+(\\.[0-9]+)?/\n%token Q /'[^']*'/\nS -> N Q id ab abc '.' '..'\n";
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let input: String = (0..20)
            .filter_map(|_| rng.choice(['a', 'b', 'c', '1', '.', '\'', ' ', 'é', '€']))
            .collect();
        assert_eq!(
            scan(grammar, &input),
            scan(&format!("%token Z /zz\\b/\n{grammar}"), &input),
            "{input}"
        );
    }
}

#[test]
fn a_spelled_sentence_scans_back() {
    let document = read("%token W /[a-z]{1,3}/\n%token H /0x[0-9a-f]+/\nS -> x W H id num");
    let terminals = document.original.grammar.used_terminals();
    let scanned = document
        .scanner()
        .unwrap()
        .scan(&document.spell(&terminals), 1);
    assert!(
        scanned
            .tokens
            .iter()
            .map(|it| it.terminal)
            .take(terminals.len())
            .eq(terminals)
    );
}

#[test]
fn a_lazy_repeat_leaves_the_other_alternatives_alone() {
    let grammar = "%token T /a|ab|<|<.*?>/\nS -> T";
    assert_eq!(scan(grammar, "ab<x><y>a<"), "T:ab T:<x> T:<y> T:a T:<");
}

#[test]
fn a_dot_takes_a_carriage_return_whatever_the_other_patterns_are() {
    for other in ["", "%token W /w\\b/\n", "%token H /[ab]*a[ab]{24}/\n"] {
        let grammar = format!("{other}%token T /x.y/\nS -> T");
        assert_eq!(scan(&grammar, "x\ry"), "T:x\ry", "{other}");
    }
}

#[test]
fn a_final_dollar_is_the_end_unless_it_is_a_terminal() {
    assert_eq!(scan("S -> a", "a $ \n"), "a:a");
    assert_eq!(scan("S -> a", "a $ a"), "a:a a:a ?$");
    assert_eq!(scan("S -> a '$' a", "a $"), "a:a '$':$");
    assert_eq!(scan("%skip none\nS -> a", "a$"), "a:a ?$");
}

#[test]
fn keywords_can_be_in_any_case() {
    let grammar = "%ignorecase\nS -> SELECT id FROM id";
    assert_eq!(
        scan(grammar, "select selects From t"),
        "SELECT:select id:selects FROM:From id:t"
    );
}

#[test]
fn modes_make_one_token_of_several_matches() {
    let grammar = "%scan /\"/ more push TEXT\n%scan CLOSE /\\)/ pop\n%scan / / skip\n\
                   %mode TEXT\n%scan STR /\"/ pop\n%scan /./ more\nS -> STR | CLOSE";
    assert_eq!(scan(grammar, r#""a )" """#), r#"STR:"a )" STR:"""#);
    assert_eq!(scan(grammar, ")"), "?)");
}

#[test]
fn a_part_can_call_itself() {
    let grammar =
        "%pattern LEVEL /=(?&LEVEL)=|\\[.*?\\]/\n%token LONG /\\[(?&LEVEL)\\]/\nS -> LONG '['";
    assert_eq!(
        scan(grammar, "[===[a]]b]==]]===] [[c]]"),
        "LONG:[===[a]]b]==]]===] LONG:[[c]]"
    );
    let deep = format!("[{0}[x]{0}]", "=".repeat(300));
    assert_eq!(scan(grammar, &deep), format!("?{deep}"));
}

#[test]
fn the_first_rule_can_win_over_the_longest() {
    let grammar = "%scan A /a/ first\n%scan B /ab|b/ first\nS -> A B";
    assert_eq!(scan(grammar, "ab"), "A:a B:b");
}

/// Each of these would take minutes if a failed match were tried again from every token.
#[test]
fn unclosed_comments_are_read_once() {
    let plain = "%skip /\\s+/\n%skip /\\/\\*.*?\\*\\//\nS -> a '/' '*'";
    let huge = format!("%token H /[xy]*x[xy]{{24}}/\n{plain}");
    for grammar in [plain, &huge] {
        let text = "/* a ".repeat(60_000);
        let scanned = read(grammar).scanner().unwrap().scan(&text, 1);
        assert_eq!((scanned.tokens.len(), scanned.strays.len()), (180_001, 0));
    }
}

#[test]
fn a_hidden_token_is_warned_of() {
    let warnings = |text: &str| -> Vec<_> {
        let all = read(text).diagnostics.into_iter();
        all.filter(|it| it.code == "hidden-token")
            .map(|it| it.message)
            .collect()
    };
    let (word, hex) = ("%token WORD /[a-z]+/\n", "%token HEX /[a-f]+/\n");
    assert_eq!(
        warnings(&format!("{word}{hex}S -> WORD HEX")),
        ["HEX can never be scanned: WORD takes its text first"]
    );
    assert!(warnings(&format!("{hex}{word}S -> WORD HEX")).is_empty());
    // Neither hides it alone.
    let halves = "%token A /[a-m]/\n%token B /[n-z]/\n%token C /[a-z]/\nS -> A B C";
    assert_eq!(warnings(halves).len(), 1);
}

#[test]
fn words_that_would_run_together_are_parted() {
    for grammar in [
        "%skip /#[a-z]*#/\n%token W /[a-z]+/\nS -> W W",
        "S -> a b | 'a b' c",
        "%scan /</ skip push IN\n%scan X /x/\n%mode IN\n%scan Y /x/\n%scan />/ skip pop\nS -> X Y X",
        "%token A /[a-zA-Z0-9 ]/\n%token B /./\nS -> A B",
    ] {
        let document = read(grammar);
        let body = &document.original.grammar.productions()[0].body;
        let sentence: Vec<_> = body.iter().filter_map(|it| it.terminal()).collect();
        assert!(document.spell_exactly(&sentence).is_some(), "{grammar}");
    }
}

#[test]
fn states_that_are_merged_still_read_whole_characters() {
    let grammar = "%token A /[^a](?:[^a][^a]*)?a/\nS -> A A";
    assert_eq!(scan(grammar, "😀😀a€é😀a"), "A:😀😀a A:€é😀a");
}
