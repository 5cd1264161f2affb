//! Questions about LR states and tables.

use foresee::engine::budget::Monitor;
use foresee::engine::lr::LrMethod;
use foresee::engine::practice::{Answer, Question};
use foresee::report::practice::{faults, hint, reason, value};

use crate::support::random::{grammars, read};

const LISTS: &str = "S -> ( L ) | x\nL -> L , S | S";

/// For each answer, its faults and the answer that they follow from.
fn marked(method: LrMethod, typed: &str) -> Vec<String> {
    let lr = read(LISTS)
        .original
        .bottom_up(method, &Monitor::default())
        .unwrap();
    let (quiz, grammar) = (lr.quiz(), lr.grammar());
    let file = quiz.read_file(typed, "");
    assert_eq!(file.unreadable, []);
    let marks = quiz.mark(&file.answers).into_iter();
    let cause = |it: Option<&Question>| {
        it.map_or(String::new(), |it| format!(", from {}", it.title(grammar)))
    };
    marks
        .map(|it| faults(grammar, &it) + &cause(it.follows_from()))
        .collect()
}

#[test]
fn items_are_read_in_one_line_or_several() {
    let typed = "\
I0 = { S' -> .S, S -> .(L), S -> .x }
State 0:
  S' → · S
  S → · ( L ) | · x

goto(I0, x) = { [S -> x •] }
items(( L) = S -> (L.); L -> L.,S
GOTO[0, S] = I1
ACTION[0, x] = shift
ACTION[1, $] = acc
ACTION[0, )] = error";
    assert_eq!(marked(LrMethod::Slr, typed), [""; 8]);
}

#[test]
fn lookaheads_are_marked_one_by_one() {
    let typed = "items(( x) = { S -> x . , ) / ',' }\nitems(( x) = [S -> x., $ )]";
    let expected = ["", "missing [S → x ·, ',']; extra [S → x ·, $]"];
    assert_eq!(marked(LrMethod::Lr1, typed), expected);
}

#[test]
fn a_state_that_is_built_on_a_wrong_one_only_follows() {
    let typed = "\
items(() = S -> (.L); L -> .S; S -> .(L); S -> .x
items(( L) = S -> (L.)
FOLLOW(S) = ) $
ACTION[3, ','] = error";
    let expected = [
        "missing L → · L , S",
        "missing L → L · , S, from I2",
        "missing ','",
        "missing reduce S → x, from FOLLOW(S)",
    ];
    assert_eq!(marked(LrMethod::Slr, typed), expected);
}

#[test]
fn the_right_value_reads_back_and_a_lost_member_has_its_reason() {
    for (text, document) in
        grammars(60).filter(|it| !it.1.original.is_empty_language() && it.1.diagnostics.is_empty())
    {
        for method in LrMethod::ALL {
            let lr = document
                .original
                .bottom_up(method, &Monitor::default())
                .unwrap();
            let (quiz, grammar) = (lr.quiz(), lr.grammar());
            let questions = lr.table.automaton.states().take(12).flat_map(|state| {
                let cells = lr
                    .rules()
                    .columns
                    .iter()
                    .map(move |&it| Question::Action(state, it));
                cells.chain([Question::Items(state)])
            });
            for right in questions.map(|it| quiz.right_answer(&it)) {
                let typed = format!(
                    "{} = {}",
                    right.question.title(grammar),
                    value(grammar, &right)
                );
                let read = quiz.read_file(&typed, "").answers;
                assert!(
                    read.len() == 1 && quiz.mark(&read)[0].is_right(),
                    "{text}{typed}"
                );

                for lost in 0..right.members.len() {
                    let mut changed: Answer = right.clone();
                    changed.members.remove(lost);
                    let mark = quiz.mark(&[changed]).remove(0);
                    let because = &reason(quiz, &mark).lines[0].text;
                    let is_first_item =
                        because.starts_with("S' → · S") || because.starts_with("[S' → · S");
                    assert_eq!(
                        hint(quiz, &mark).1.is_none(),
                        is_first_item,
                        "{text}{because}"
                    );
                    assert!(!because.contains(" not "), "{text}{because}");
                }
            }
        }
    }
}
