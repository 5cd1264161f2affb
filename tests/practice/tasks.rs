//! A student's own grammar is judged by its property and its sentences.

use foresee::engine::budget::Monitor;
use foresee::engine::practice::Goal;
use foresee::report::practice::judgement;

use crate::support::random::read;

#[test]
fn any_grammar_with_the_property_and_the_same_sentences_is_right() {
    const LIST: &str = "L -> L , x | x";
    const NESTED: &str = "S -> a S b | ε";
    #[rustfmt::skip]
    let cases = [
        (Goal::NoLeftRecursion, LIST, "L -> x M\nM -> , x M | ε", ""),
        (Goal::NoLeftRecursion, LIST, "Items -> x , Items | x", ""),
        (Goal::NoLeftRecursion, LIST, "L -> F x\nF -> L , | ε", "L ⇒ F x ⇒ L , x"),
        (Goal::NoLeftRecursion, LIST, "L -> x M\nM -> , x | ε", "\"x , x , x\" is a sentence of the exercise"),
        (Goal::Ll1, LIST, "L -> x , L | x", "both fit x"),
        (Goal::Factored, LIST, "L -> x , L | x", "begin alike"),
        (Goal::Unambiguous, "L -> L , L | x", LIST, ""),
        (Goal::Unambiguous, LIST, "L -> L , L | x", "has two trees"),
        (Goal::NoEpsilon, NESTED, "T -> S | ε\nS -> a S b | a b", ""),
        (Goal::NoEpsilon, NESTED, "S -> a S b | a b", "\"ε\" is a sentence of the exercise"),
        (Goal::NoUnit, NESTED, "T -> S | ε\nS -> a S b | a b", "T → S is not allowed"),
        (Goal::NoUseless, NESTED, "S -> a S b | ε | U\nU -> a U", "U has no part"),
        (Goal::Greibach, NESTED, "T -> a R | ε\nR -> a R B | b\nB -> b", ""),
        (Goal::Chomsky, NESTED, "S -> A R | ε\nR -> S B\nA -> a\nB -> b", "S → ε is not allowed"),
    ];
    for (goal, task, attempt, complaint) in cases {
        let (task, student) = (read(task).original, read(attempt).original);
        let judged = task.judge(goal, &student, &Monitor::default());
        let prose = judgement(&task.grammar, &student.grammar, &judged);

        assert_eq!(
            judged.is_right(),
            Some(complaint.is_empty()),
            "{attempt}\n{prose:?}"
        );
        assert!(
            prose.lines.iter().any(|it| it.text.contains(complaint)),
            "{prose:?}"
        );
    }
}
