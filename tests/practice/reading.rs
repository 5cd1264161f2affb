//! Answers as people type them.

use foresee::report::practice::value;

use crate::practice::{SUMS, answers};
use crate::support::random::read;

const BLOCKS: &str = "\
%notation bnf
S -> { L } | [ L ] | id = S | '|' | e
L -> S M | ε
M -> , S M | ε";

#[track_caller]
pub fn assert_read(grammar: &str, cases: &[(&str, &str)]) {
    let document = read(grammar);
    let grammar = &document.original.grammar;
    for (typed, meant) in cases {
        let file = answers(&document, typed);
        assert_eq!(file.unreadable, [], "{typed}");
        let shown = file.answers.iter();
        let shown =
            shown.map(|it| format!("{} = {}", it.question.title(grammar), value(grammar, it)));
        assert_eq!(shown.collect::<Vec<_>>().join("; "), *meant, "{typed}");
    }
}

#[test]
fn sets_with_any_brackets_and_separators() {
    let first = "FIRST(E') = { '+', ε }";
    let follow = "FOLLOW(E) = { ')', $ }";
    #[rustfmt::skip]
    assert_read(SUMS, &[
        ("First(E')={+,ε}", first),
        ("first[E’] : + eps", first),
        ("FIRST E' = {'+', ''}", first),
        ("FIRST of E' is ['+', 'epsilon']", first),
        ("2. FIRST_1(E') -> { + ; λ }.", first),
        ("Primero(E') = {+, vacío}  // checked", first),
        (r"FIRST(E') = {+, \varepsilon}", first),
        ("FIRST(E') = {+, <empty>, e}", first),
        ("FOLLOW(E) = ) $", follow),
        ("Follow(E)={),#}", follow),
        ("FOLLOW(<E>) = ), EOF", follow),
        ("FOLLOW(E) = {)} ∪ {$} = {), $}", follow),
        ("FOLLOW(E) = ∅", "FOLLOW(E) = { }"),
        ("FOLLOW(E) =", "FOLLOW(E) = { }"),
        ("FIRST(F) = {(, ident}", "FIRST(F) = { '(', ident }"),
        ("FIRST(TE') = {id}", "FIRST(T E') = { id }"),
        ("SELECT(E'→ε) = {$}", "PREDICT(E' → ε) = { $ }"),
    ]);
}

#[test]
fn terminals_that_look_like_the_notation() {
    let with_comma = "FOLLOW(S) = { '}', ',', $ }";
    #[rustfmt::skip]
    assert_read(BLOCKS, &[
        ("FOLLOW(S) = { }, ,, $ }", with_comma),
        ("FOLLOW(S) = {},,,$}", with_comma),
        ("FOLLOW(S) = { '}', ',', $ }", with_comma),
        ("FOLLOW(S) = } , $", with_comma),
        ("FOLLOW(S) = { }, $ }", "FOLLOW(S) = { '}', $ }"),
        ("FIRST(M) = {,,ε}", "FIRST(M) = { ',', ε }"),
        ("FIRST(S) = { [ | e", "FIRST(S) = { '{', '[', '|', e }"),
        ("M[M, ]] = ε", "M[M, ']'] = M → ε"),
        ("M[M,,] = M -> , S M", "M[M, ','] = M → , S M"),
        ("M[S, =] = error", "M[S, '='] = error"),
        ("M[S, id] = id = S", "M[S, id] = S → id = S"),
        ("M[S, {] = { L }", "M[S, '{'] = S → { L }"),
        ("M[L, e] = L -> S M, L -> ε", "M[L, e] = L → S M, L → ε"),
    ]);
}

#[test]
fn cells_moves_and_nullable_rules() {
    #[rustfmt::skip]
    assert_read(SUMS, &[
        ("M[E, id] = E -> T E'", "M[E, id] = E → T E'"),
        ("M(E',))=E'→ε", "M[E', ')'] = E' → ε"),
        ("T[E'][#] = epsilon", "M[E', $] = E' → ε"),
        ("[T', *] = *FT' | ε", "M[T', '*'] = T' → * F T', T' → ε"),
        ("M[E, +] = -", "M[E, '+'] = error"),
        ("M[E, +] = E -> E + T", "M[E, '+'] = E → E + T"),
        ("move(id, id) = match id", "move(id, id) = match"),
        ("move(F, id) = id", "move(F, id) = F → id"),
        ("Nullable: E', T'", "nullable = { E', T' }"),
        ("nullable(T) = No", "nullable(T) = no"),
        ("T' is nullable", "nullable(T') = yes"),
    ]);
}

#[test]
fn chains_headings_and_tables() {
    let both = "FIRST(E) = { id }; FIRST(T) = { id }";
    let row = "FIRST(F) = { '(', id }; FOLLOW(F) = { $ }";
    #[rustfmt::skip]
    assert_read(SUMS, &[
        ("FIRST(E) = FIRST(T) = {id}", both),
        ("FIRST(E) = FIRST(T)\nFIRST(T) = {id}", both),
        ("FIRST(E) = {id}\nFIRST(T) = First(E)", both),
        ("FIRST(E) = {id}, FIRST(T) = {id}", both),
        ("\u{feff}# mine\r\nFIRST sets:\r\n-----\r\n E = {id}\r\n T: id\r\n", both),
        ("| | FIRST | FOLLOW |\n|---|---|---|\n| F | (, id | $ |", row),
        ("Rule\tFirst\tFollow\nF\t( id\t$", row),
    ]);
}

#[test]
fn a_grammar_s_own_spelling_of_empty_holds_where_the_end_cannot_stand() {
    let text = "list -> n more\nmore -> , n more | #";
    let document = read(text);
    let quiz = document.original.quiz();
    let typed = "FIRST(more) = {',', #}\nFOLLOW(more) = {#}\nM[more, #] = more -> #";
    let marks = quiz.mark(&quiz.read_file(typed, text).answers);
    assert_eq!(marks.iter().filter(|it| it.is_right()).count(), 3);
}

#[test]
fn no_line_is_passed_over() {
    let document = read(SUMS);
    let lines = [
        ("FIRST(X) = {a}", "no rule `X`"),
        ("FOLLOW(t) = {$}", "did you mean `T`?"),
        ("FOLLOW(E) = FOLLOW(E)", "in an answer for FOLLOW(E)"),
        ("FOLLOW(id) = {$}", "no rule `id`"),
        ("M[E, x] = E -> T E'", "no terminal `x`"),
        ("M[E] = E -> T E'", "a rule and a terminal"),
        ("M[E, id] = 1", "write the production out"),
        ("FIRST(E) = {id", "braces"),
        ("FIRST(E) = FIRST(T)", "write out the members"),
        ("nullable(E) = perhaps", "yes or no"),
        ("FRIST(E) = {id}", "not an answer"),
        ("E = {id}", "not an answer"),
        ("FIRST(E)", "not an answer"),
        ("I ran out of time", "not an answer"),
        ("Question 2: FRIST(E) = {id}", "not an answer"),
        ("FOLLOW(T) = {+} ∪ FOLLOW(E)", "write out the members"),
    ];
    for (line, words) in lines {
        let text = format!("FIRST(F) = {{id}}\n{line}\n");
        let file = answers(&document, &text);
        let [error] = &file.unreadable[..] else {
            panic!("{line}: {:?}", file.answers);
        };
        assert!(error.message.contains(words), "{line}: {}", error.message);
        assert_eq!(&text[error.span.unwrap().range()], line);
        assert_eq!(file.answers.len(), 1);
    }
}

#[test]
fn the_captions_of_a_sheet_are_no_answers() {
    let sheet =
        "Name: Ada Byron\nStudent ID: 1815\n\nExercise 2\nFIRST sets\nDate: 10 December\nF: id";
    assert_read(SUMS, &[(sheet, "FIRST(F) = { id }")]);
    assert_read(
        "S -> Name\nName -> id",
        &[("FIRST\nName: id", "FIRST(Name) = { id }")],
    );
}

#[test]
fn any_text_is_read_soundly() {
    #[rustfmt::skip]
    const PIECES: [&str; 36] = [
        "FIRST", "FOLLOW", "M", "move", "nullable", "SELECT", "(", ")", "[", "]", "{", "}", "=", " = ",
        ",", " ", "\t", "\n", "|", "->", "→", "S", "L", "id", "ε", "'", "\"", "<", ">", "\\", "%", "’",
        "$", "é", " is ", "\u{200b}",
    ];
    let document = read(BLOCKS);
    let quiz = document.original.quiz();
    for seed in crate::support::random::seeds(5000) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let start = *rng
            .choice(&["", "FIRST(", "M[S, id] = ", "move(L, e)=", "FIRST\n"])
            .unwrap();
        let pieces = (0..rng.usize(..14)).map(|_| *rng.choice(&PIECES).unwrap());
        let text: String = [start].into_iter().chain(pieces).collect();

        let file = answers(&document, &text);
        let places = file.unreadable.iter().filter_map(|it| it.span);
        assert!(
            places
                .chain(file.places)
                .all(|it| text.get(it.range()).is_some())
        );
        for mark in quiz.mark(&file.answers).iter().filter(|it| !it.is_right()) {
            assert!(
                !foresee::report::practice::reasons(quiz, mark)
                    .lines
                    .is_empty()
            );
        }
    }
}
