//! `foresee mark`

use std::cell::Cell;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::source::{self, GrammarArgs, Loaded, is_stdin};
use super::{Answer, Failure, Format, Outcome, note};
use crate::engine::budget::Monitor;
use crate::engine::exercise::{Exercise, Kind};
use crate::engine::grammar::printable;
use crate::engine::limits;
use crate::engine::notation::Context;
use crate::engine::practice::reading::AnswerFile;
use crate::engine::practice::{FaultKind, Goal, Mark, Quiz, Standing};
use crate::engine::words::{count, listed};
use crate::report::diagnostics::Source;
use crate::report::json::{self, Object};
use crate::report::practice;
use crate::store::session::Session;
use crate::workbench::Method;

const UNANSWERED_NAMED: usize = 16;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The file of answers, such as FIRST(A) = { a, ε }; or - for standard input
    answers: Option<PathBuf>,
    /// ANSWERS is a grammar, rewritten for this task [default: the task of an exercise]
    #[arg(long, conflicts_with = "transformed")]
    task: Option<Goal>,
    /// The answers are about the grammar after rewriting to LL(1)
    #[arg(long)]
    transformed: bool,
    /// Whose states and table the answers are about [default: that of an exercise]
    #[arg(long, ignore_case = true)]
    method: Option<Method>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(mut options: Options, out: &mut dyn Write) -> Outcome {
    if options.grammar.example.is_some() && options.answers.is_none() {
        options.answers = options.grammar.file.take();
    }
    let Some(path) = &options.answers else {
        return Err(Failure::Message(
            "mark takes a grammar and a file of answers".into(),
        ));
    };
    if is_stdin(path) && options.grammar.file.as_deref().is_some_and(is_stdin) {
        return Err(Failure::Message(
            "only one of the two can be standard input".into(),
        ));
    }

    let loaded = options.grammar.load_as(options.format, out)?;
    let analysis = if options.transformed {
        loaded.document.solved(&Monitor::default()).analysis.clone()
    } else {
        loaded.document.original.clone()
    };
    let (name, text) = source::read(path, limits::ANSWER_FILE_BYTES)?;
    let stated = Exercise::stated_in(&loaded.text).map(|it| it.0);
    let method = options
        .method
        .map_or(stated.and_then(Kind::method), Method::lr);
    let lr = method
        .map(|it| analysis.bottom_up(it, &Monitor::default()))
        .transpose()?;
    let quiz = lr.as_ref().map_or(analysis.quiz(), |it| it.quiz());
    let file = quiz.read_file(&text, &loaded.text);

    // An export is of the rewritten grammar unless told otherwise, and only its names say so.
    let may_be_rewritten = !options.transformed
        && lr.is_none()
        && stated.is_none()
        && options.task.is_none()
        && file.has_table
        && !file.fits_grammar();
    let solved = may_be_rewritten.then(|| loaded.document.solved(&Monitor::default()));
    let rewritten = solved.as_ref().map(|it| it.analysis.quiz());
    let rewritten = rewritten.map(|quiz| (quiz, quiz.read_file(&text, &loaded.text)));
    let (quiz, file) = match rewritten.filter(|it| it.1.fits_grammar()) {
        Some(rewritten) => {
            note(
                "the table has rules of the rewritten grammar, so it is marked as with --transformed",
            );
            rewritten
        }
        None => (quiz, file),
    };

    let goal = stated.and_then(Kind::goal);
    match options.task.or(goal.filter(|_| file.answers.is_empty())) {
        Some(goal) => {
            let reading = Session::new(&name, "").grammar.read_options();
            let attempt = Loaded::new(
                name,
                text,
                &reading,
                &Context::default(),
                options.format,
                out,
            )?;
            rewriting(goal, &loaded, &attempt, options.format, out)
        }
        None => {
            let open = stated.map_or_else(Vec::new, |it| it.unanswered(quiz, &file.answers));
            let open: Vec<_> = open.iter().map(|it| it.title(quiz.grammar)).collect();
            answers(
                quiz,
                &Source::new(&name, &text),
                &file,
                &open,
                options.format,
                out,
            )
        }
    }
}

fn answers(
    quiz: Quiz,
    source: &Source,
    file: &AnswerFile,
    unanswered: &[String],
    format: Format,
    out: &mut dyn Write,
) -> Outcome {
    let is_all_right = Cell::new(true);
    let marks = quiz
        .marks(&file.answers)
        .inspect(|it| is_all_right.update(|all| all && it.is_right()));
    source::report(source, &file.unreadable);
    if format == Format::Json {
        let mut object = Object::begin(out)?;
        let lines = file
            .places
            .iter()
            .map(|it| source.lines.position(source.text, it.start).line);
        object.list(
            "marks",
            marks
                .zip(lines)
                .map(|(it, line)| as_json(quiz, &it, line.into())),
        )?;
        object.list("unanswered", unanswered.iter())?;
        object.list(
            "diagnostics",
            file.unreadable
                .iter()
                .map(|it| json::diagnostic(source, it)),
        )?;
        object.end()?;
    } else if !file.answers.is_empty() {
        write_marks(quiz, file, marks, out)?;
        if !unanswered.is_empty() {
            let titles = listed(unanswered.iter().cloned(), UNANSWERED_NAMED, "and");
            writeln!(
                out,
                "{} not answered: {titles}.",
                count(unanswered.len(), "question")
            )?;
        }
    }

    let name = printable(source.name);
    match (file.answers.is_empty(), file.unreadable.is_empty()) {
        (true, true) => Err(Failure::Message(format!("{name} has no answers"))),
        (true, false) if is_cyk_table(source.text) => Err(Failure::Message(format!(
            "{name} is a CYK table, which cannot be marked; compare it with `parse --method cyk --trace`"
        ))),
        (true, false) => Err(Failure::Message(format!(
            "{name} has no answers; if it is a rewritten grammar, name its --task"
        ))),
        (false, true) => Ok(is_all_right.get().into()),
        (false, false) => Err(Failure::Reported),
    }
}

/// By the corner of its header, as it is exported.
fn is_cyk_table(text: &str) -> bool {
    let mut lines = text.lines().map(|it| it.trim_start_matches("| "));
    lines.any(|it| it.split([' ', ',']).next() == Some("Length"))
}

fn write_marks(
    quiz: Quiz,
    file: &AnswerFile,
    marks: impl Iterator<Item = Mark>,
    out: &mut dyn Write,
) -> std::io::Result<()> {
    let (grammar, mut right, mut following) = (quiz.grammar, 0, 0);
    for (answer, mark) in file.answers.iter().zip(marks) {
        let (title, value) = (
            answer.question.title(grammar),
            practice::value(grammar, answer),
        );
        following += usize::from(mark.follows_from().is_some());
        if mark.is_right() {
            right += 1;
            writeln!(out, "right  {title} = {value}")?;
            continue;
        }
        writeln!(
            out,
            "WRONG  {title} = {value}: {}",
            practice::faults(grammar, &mark)
        )?;
        for line in practice::reasons(quiz, &mark).lines {
            writeln!(out, "         {}", line.text)?;
        }
    }

    write!(
        out,
        "\n{right} of {} right.",
        count(file.answers.len(), "answer")
    )?;
    match following {
        0 => {}
        1 => write!(out, " One wrong answer only follows from another.")?,
        many => write!(out, " {many} wrong answers only follow from others.")?,
    }
    if !file.unreadable.is_empty() {
        write!(
            out,
            " {} could not be read.",
            count(file.unreadable.len(), "more line")
        )?;
    }
    writeln!(out)
}

fn as_json(quiz: Quiz, mark: &Mark, line: Value) -> Value {
    let grammar = quiz.grammar;
    let names = |kind| Vec::from_iter(mark.members(kind).map(|it| it.name(grammar)));
    let reasons = practice::reasons(quiz, mark).lines.into_iter();
    json!({
        "question": mark.question.title(grammar),
        "line": line,
        "right": mark.is_right(),
        "missing": names(FaultKind::Missing),
        "extra": names(FaultKind::Extra),
        "follows_from": mark.follows_from().map(|it| it.title(grammar)),
        "why": reasons.map(|it| it.text).collect::<Vec<_>>(),
    })
}

fn rewriting(
    goal: Goal,
    task: &Loaded,
    attempt: &Loaded,
    format: Format,
    out: &mut dyn Write,
) -> Outcome {
    let (task, attempt) = (&task.document.original, &attempt.document.original);
    let judgement = task.judge(goal, attempt, &Monitor::default());
    let prose = practice::judgement(&task.grammar, &attempt.grammar, &judgement);

    if format == Format::Json {
        let has_property = match judgement.property {
            Standing::Holds => Some(true),
            Standing::Fails(_) => Some(false),
            Standing::Unproved(_) => None,
        };
        let mut object = Object::begin(out)?;
        object.member("task", goal.name())?;
        object.member("right", judgement.is_right())?;
        object.member("has_property", has_property)?;
        object.member("same_sentences", judgement.sentences.difference.is_none())?;
        object.list("why", prose.lines.iter().skip(1).map(|it| &it.text))?;
        object.end()?;
    } else {
        prose.write(out)?;
    }
    Ok(judgement.is_right().map_or(Answer::Undecided, Answer::from))
}
