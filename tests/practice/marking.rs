//! What is missing and extra, the help that is given, and which errors only follow.

use foresee::engine::grammar::Rules;
use foresee::engine::practice::{Answer, FaultKind, Mark, Member, Question};
use foresee::report::practice::{hint, reason, value};
use foresee::workbench::Analysis;

use crate::practice::{SUMS, answers};
use crate::support::random::{grammars, read, read_bnf};

fn marks(grammar: &str, typed: &str) -> Vec<Mark> {
    let document = read(grammar);
    let file = answers(&document, typed);
    assert_eq!(file.unreadable, []);
    document.original.quiz().mark(&file.answers)
}

fn questions(analysis: &Analysis) -> Vec<Question> {
    let mut all = Vec::new();
    for id in analysis.grammar.nonterminal_ids() {
        all.extend([
            Question::Nullable(id),
            Question::First(id),
            Question::Follow(id),
        ]);
        for &lookahead in analysis.columns() {
            let top = id.into();
            all.extend([
                Question::Cell(id, lookahead),
                Question::Move { top, lookahead },
            ]);
        }
    }
    all
}

#[test]
fn a_hint_points_at_the_production_and_the_reason_explains_it() {
    let document = read(SUMS);
    let quiz = document.original.quiz();
    #[rustfmt::skip]
    let cases = [
        ("FIRST(E') = +", "Something is missing. Look at E' → ε.", "ε is in FIRST(E') because"),
        ("FOLLOW(T) = + $", "Something is missing. Look at E → T E'.", "')' is in FOLLOW(T) because"),
        ("FOLLOW(E) = )", "Something is missing. What comes after the whole input?", "$ is in FOLLOW(E) because"),
        ("FIRST(T) = ( id *", "Something does not belong. Look at T → F T'.",
            "'*' is not in FIRST(T): in T → F T' it comes only after F, which cannot be empty."),
        ("FOLLOW(E) = ) $ +", "Something does not belong. Look at F → ( E ).",
            "'+' is not in FOLLOW(E): it follows F, but in F → ( E ) after E there still comes the terminal ')'."),
        ("FOLLOW(E) = ) $ ε", "Something does not belong. What kind of thing can FOLLOW hold?",
            "ε is not in FOLLOW(E): this set holds what can come next, which is a terminal or $."),
        ("M[E', )] = error", "Something is missing. Look at F → ( E ).", "E' → ε is in M[E', ')'] because"),
        ("M[E', *] = ε", "Something does not belong. Look at E' → ε.",
            "E' → ε is not in M[E', '*']: '*' is not in FOLLOW(E')."),
    ];
    for (typed, hinted, because) in cases {
        let mark = &marks(SUMS, typed)[0];
        assert_eq!(hint(quiz, mark).0, hinted);
        assert_eq!(reason(quiz, mark).lines[0].text, because);
    }
}

#[test]
fn an_error_that_follows_from_another_is_called_that() {
    let typed = "\
FIRST(E) = id
FIRST(F) = id
FIRST(T') = *
FOLLOW(F) = *
M[T, (] = error
FOLLOW(E) = $
move(T, () = error";
    let document = read(SUMS);
    let title = |mark: &Mark| Some(mark.follows_from()?.title(&document.original.grammar));
    let causes: Vec<_> = marks(SUMS, typed).iter().map(title).collect();
    let causes: Vec<_> = causes
        .iter()
        .map(|it| it.as_deref().unwrap_or("-"))
        .collect();
    assert_eq!(
        causes,
        [
            "FIRST(F)",
            "-",
            "-",
            "FIRST(T')",
            "FIRST(F)",
            "-",
            "M[T, '(']"
        ]
    );
}

#[test]
fn of_errors_that_could_follow_from_each_other_the_earlier_is_the_cause() {
    let grammar = "S -> A x y\nA -> a B\nB -> b A | ε";
    let marks = marks(grammar, "FOLLOW(B) = x y\nFOLLOW(A) = x y");
    assert_eq!(marks[0].follows_from(), None);
    assert_eq!(marks[1].follows_from(), Some(&marks[0].question));
}

#[test]
fn in_a_conflict_either_move_is_right_but_the_cell_needs_both() {
    let marks = marks("S -> a | a b", "move(S, a) = S -> a b\nM[S, a] = S -> a b");
    assert_eq!((marks[0].is_right(), marks[1].is_right()), (true, false));
}

#[test]
fn the_right_value_reads_back_and_any_change_to_it_is_found() {
    for (text, document) in grammars(150) {
        let (analysis, quiz) = (&document.original, document.original.quiz());
        let grammar = &analysis.grammar;
        for question in questions(analysis) {
            let right = quiz.right_answer(&question);
            let typed = format!("{} = {}", question.title(grammar), value(grammar, &right));
            let read = answers(&document, &typed).answers;
            assert!(
                read.len() == 1 && quiz.mark(&read)[0].is_right(),
                "{text}{typed}"
            );

            let candidates: Vec<_> = match question {
                Question::Nullable(_) => vec![Member::Empty],
                Question::Cell(..) => grammar.production_ids().map(Member::Production).collect(),
                Question::Move { .. } => continue,
                _ => (analysis.columns().iter().copied().map(Member::Terminal))
                    .chain([Member::Empty])
                    .collect(),
            };
            for member in candidates {
                let mut changed = right.clone();
                changed.members.retain(|it| *it != member);
                changed
                    .members
                    .extend((!right.has(&member)).then(|| member.clone()));
                let mark = quiz.mark(&[changed]).remove(0);

                let kind = if right.has(&member) {
                    FaultKind::Missing
                } else {
                    FaultKind::Extra
                };
                assert_eq!(
                    (mark.faults.len(), mark.members(kind).next()),
                    (1, Some(&member))
                );
                assert!(!hint(quiz, &mark).0.is_empty());
                let lines = reason(quiz, &mark).lines.len();
                assert!(
                    lines > usize::from(kind == FaultKind::Missing),
                    "{text}{mark:?}"
                );
            }
        }
    }
}

/// The student is simulated by the analysis of a grammar with one more production.
#[test]
fn one_slip_that_is_carried_through_is_one_error() {
    let mut carried = 0;
    for (text, document) in grammars(300) {
        let (analysis, quiz) = (&document.original, document.original.quiz());
        let grammar = &analysis.grammar;
        let (last, terminals) = (
            grammar.nonterminal_ids().last().unwrap(),
            grammar.used_terminals(),
        );
        let Some(&slip) = terminals
            .iter()
            .find(|&&it| !analysis.sets.first(last).contains(it))
        else {
            continue;
        };
        let student = read_bnf(&format!(
            "{text}{} -> {}",
            grammar.name(last),
            grammar.name(slip)
        ));

        let answer = |question: Question| {
            let mut members = student.original.quiz().right_answer(&question).members;
            members.retain(|it| !matches!(it, Member::Production(id) if id.index() >= grammar.productions().len()));
            Answer { question, members }
        };
        let asked = questions(analysis).into_iter();
        let asked = asked.filter(|it| !matches!(it, Question::Move { .. }));
        let marks = quiz.mark(&asked.map(answer).collect::<Vec<_>>());

        let wrong: Vec<_> = marks.iter().filter(|it| !it.is_right()).collect();
        let own = wrong.iter().filter(|it| it.follows_from().is_none());
        assert_eq!(own.count(), 1, "{text}{wrong:?}");
        carried += wrong.len() - 1;
    }
    assert!(carried > 100);
}
