//! What is said under a worksheet: how to answer, and after a wrong answer the help, grade by grade.

use super::marks::{Standing, Tally};
use crate::engine::grammar::{Rules, Span};
use crate::engine::practice::Question;
use crate::report::practice;
use crate::report::prose::{Line, Prose, Tone};
use crate::store::practice::{Attempt, Help};
use crate::workbench::worksheet::{Blank, Topic, Worksheet};

fn question(sheet: &Worksheet, question: &Question) -> Prose {
    let quiz = sheet.quiz();
    let (grammar, title) = (quiz.grammar, question.title(quiz.grammar));
    let (asked, how) = match question {
        Question::Nullable(id) => (
            format!("Can {} derive the empty string?", grammar.label(*id)),
            "Type y or n, then Enter.".into(),
        ),
        Question::First(id) => (
            format!(
                "{title}: which terminals can {} begin with?",
                grammar.label(*id)
            ),
            "Type them with spaces between, and eps if it can be empty.".into(),
        ),
        Question::Follow(id) => (
            format!(
                "{title}: which terminals can come right after {}?",
                grammar.label(*id)
            ),
            "Type them with spaces between, and $ for the end of input.".into(),
        ),
        Question::Cell(row, column) => (
            format!(
                "{title}: which alternative of {} is taken at {}?",
                grammar.label(*row),
                grammar.mention(*column)
            ),
            "Type its right side, or eps. Pass over the cells that stay empty.".into(),
        ),
        Question::Move { .. } => (
            "What does the parser do next?".into(),
            "Type the right side of a production, or match, accept or error.".into(),
        ),
        Question::Items(_) => {
            let start = grammar.show_production(grammar.alternatives(grammar.start())[0]);
            let has_lookaheads = quiz.lr.is_some_and(|it| it.method.has_item_lookaheads());
            let form = if has_lookaheads {
                "A -> a . B, b $; B -> . c, b"
            } else {
                "A -> a . B; B -> . c"
            };
            (
                format!("{title}: its items, with the closure. The added rule is {start}."),
                format!("Type them as in  {form}"),
            )
        }
        Question::Action(..) => (
            format!("{title}: what does the parser do?"),
            "Type s3, reduce A -> a B or acc. Pass over the cells that stay empty.".into(),
        ),
        _ => (
            format!("{title}: to which state?"),
            "Type its number. Pass over the cells that stay empty.".to_owned(),
        ),
    };
    let mut prose = Prose::line(Tone::Heading, asked);
    prose.push(Tone::Dim, how);
    prose
}

pub fn about(sheet: &Worksheet, blank: &Blank, marked: Option<&(Attempt, Standing)>) -> Prose {
    let (quiz, mut prose) = (sheet.quiz(), question(sheet, &blank.right.question));
    let (title, value) = (
        blank.right.question.title(quiz.grammar),
        practice::value(quiz.grammar, &blank.right),
    );
    match marked {
        None => {}
        Some((_, Standing::Right)) => {
            prose = Prose::line(Tone::Good, format!("Right: {title} = {value}"));
        }
        Some((_, Standing::Shown)) => {
            prose = Prose::line(Tone::Heading, format!("{title} = {value}"));
        }
        Some((_, Standing::Unreadable(cause))) => {
            prose.lines[0] = Line {
                tone: Tone::Bad,
                text: format!("That cannot be read: {cause}."),
            };
        }
        Some((attempt, Standing::Wrong(mark))) => {
            let hint = practice::hint(quiz, mark).0;
            prose = if attempt.typed.is_empty() {
                Prose::line(Tone::Heading, format!("{title}: {hint}"))
            } else {
                Prose::line(
                    Tone::Bad,
                    format!("{title}: {}", practice::verdict(quiz.grammar, mark)),
                )
            };
            if attempt.help >= Help::Reason {
                prose.append(practice::reason(quiz, mark));
            } else if !attempt.typed.is_empty() {
                prose.plain(hint);
            }
        }
    }
    prose
}

/// `another` names the key for another exercise.
pub fn done(tally: Tally, next: Option<Topic>, another: &str) -> Prose {
    let next = next.map_or(String::new(), |it| {
        format!("Next, with Enter: {}. ", it.title())
    });
    let mut prose = Prose::line(Tone::Good, format!("Done: {tally}."));
    prose.plain(format!("{next}{another} gives another exercise."));
    prose
}

/// Where the production stands that the hint names.
pub fn culprit(sheet: &Worksheet, marked: Option<&(Attempt, Standing)>) -> Option<Span> {
    let (_, Standing::Wrong(mark)) = marked? else {
        return None;
    };
    let quiz = sheet.quiz();
    quiz.grammar[practice::hint(quiz, mark).1?].span
}

/// What asking for more help gives, for the status bar.
pub fn next_help(given: Help) -> &'static str {
    match given {
        Help::None => "hint",
        Help::Hint => "why?",
        Help::Reason | Help::Value => "show answer",
    }
}
