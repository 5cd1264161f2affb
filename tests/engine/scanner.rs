use crate::random::read;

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
