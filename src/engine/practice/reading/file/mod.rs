//! A file of answers. Every line is an answer, a row of a table, a heading or a comment, or else it is reported.

mod references;
mod rows;

use std::iter::Peekable;

use references::Reference;

use super::cells::Layout;
use super::headings::{self, Topic};
use super::questions::{self, Asked};
use super::table::Table;
use super::words::Vocabulary;
use super::{markdown, states};
use crate::engine::grammar::{Diagnostic, Severity, Span};
use crate::engine::limits;
use crate::engine::notation::typing::{is_invisible, is_line_end, is_name_char};
use crate::engine::practice::question::{Answer, Member, Question};
use crate::engine::words::grouped;

const NO_ANSWER: &str = "this line is not an answer";
/// Of a spreadsheet's row whose cells have line ends in them.
const MOST_ROW_LINES: usize = 50;
const FORMS: &str = "write FIRST(A) = { a, ε }, FOLLOW(A) = { b, $ }, nullable(A) = yes or \
    M[A, a] = A -> a A; a comment starts with # or //";

#[derive(Default)]
pub struct AnswerFile {
    pub answers: Vec<Answer>,
    /// One for each answer.
    pub places: Vec<Span>,
    pub unreadable: Vec<Diagnostic>,
    pub has_table: bool,
}

impl AnswerFile {
    /// Whether every line was read, and names only what the grammar has.
    pub fn fits_grammar(&self) -> bool {
        let mut members = self.answers.iter().flat_map(|it| &it.members);
        self.unreadable.is_empty() && !members.any(|it| matches!(it, Member::Unknown(_)))
    }
}

struct Reader<'a> {
    vocabulary: &'a Vocabulary<'a>,
    text: &'a str,
    /// Whether the right answer for a cell is not blank.
    is_filled: &'a dyn Fn(&Question) -> bool,
    /// The one being read.
    line: &'a str,
    /// From the last heading.
    topic: Option<Topic>,
    table: Option<Table>,
    /// The last table's header, until it has a row.
    lone_header: Option<&'a str>,
    size: Size,
    file: AnswerFile,
    references: Vec<Reference>,
}

/// What counts towards the limits.
#[derive(Default)]
struct Size {
    cells: usize,
    answers_in_cells: usize,
    members: usize,
}

/// A blank cell of a parse table is an answer only if it `is_filled` in the right table.
pub fn read_file(
    vocabulary: &Vocabulary,
    text: &str,
    is_filled: &dyn Fn(&Question) -> bool,
) -> AnswerFile {
    let mut reader = Reader {
        vocabulary,
        text,
        is_filled,
        line: text,
        topic: None,
        table: None,
        lone_header: None,
        size: Size::default(),
        file: AnswerFile::default(),
        references: Vec::new(),
    };
    let mut lines = text.split(is_line_end).peekable();
    while let Some(line) = lines.next() {
        reader.line = line.trim_start_matches(is_invisible);
        if trimmed(line).is_empty() {
            continue;
        }
        reader.join_continuations(&mut lines);
        if let Err(message) = reader.read_within_limits() {
            reader.refuse(trimmed(reader.line), message, Some("split it"));
            break;
        }
    }
    reader.leave_table();
    reader.resolve_references();
    reader.file
}

fn past_limit(limit: usize, unit: &str) -> String {
    format!("the file passes the limit of {} {unit}", grouped(limit))
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

/// Without the `1.`, `(b)` or bullet before an answer.
fn without_label(line: &str) -> &str {
    let Some((label, rest)) = line.split_once(char::is_whitespace) else {
        return line;
    };
    let counter = label.trim_start_matches('(').strip_suffix(['.', ')']);
    let is_counter = |it: &str| it.len() <= 3 && it.chars().all(|c| c.is_ascii_alphanumeric());
    let is_label = counter.is_some_and(is_counter) || matches!(label, "-" | "*" | "•" | ">");
    if is_label { rest.trim_start() } else { line }
}

impl<'a> Reader<'a> {
    /// The items of a state may stand one a line below it, and a cell of CSV may hold line ends.
    fn join_continuations(&mut self, lines: &mut Peekable<impl Iterator<Item = &'a str>>) {
        let (vocabulary, start) = (self.vocabulary, self.span(self.line).start as usize);
        let is_csv = |it: &Table| matches!(it.layout, Layout::Delimited(_));
        let is_in_csv = self.table.as_ref().is_some_and(is_csv);
        let has_odd_quotes = |it: &str| is_in_csv && it.matches('"').count() % 2 == 1;
        let is_item = |it: &str| {
            it.is_empty()
                || it.len() < limits::ANSWER_BYTES && states::is_item(vocabulary, trimmed(it))
        };

        let (mut is_in_quotes, mut count) = (has_odd_quotes(self.line), 1);
        while let Some(more) = lines.next_if(|it| {
            is_in_quotes && count < MOST_ROW_LINES || vocabulary.lr.is_some() && is_item(it)
        }) {
            self.line =
                self.text[start..self.span(more).end as usize].trim_end_matches(is_line_end);
            (is_in_quotes, count) = (is_in_quotes != has_odd_quotes(more), count + 1);
        }
    }

    /// A line that passes a limit is left out whole.
    fn read_within_limits(&mut self) -> Result<(), String> {
        let (answers, unreadable) = (self.file.answers.len(), self.file.unreadable.len());
        self.read_line();

        let written = self.file.answers.len() - self.size.answers_in_cells;
        let sizes = [
            (
                written + self.file.unreadable.len(),
                limits::ANSWERS,
                "answers",
            ),
            (self.size.cells, limits::ANSWER_CELLS, "cells"),
            (self.size.members, limits::ANSWER_MEMBERS, "members"),
        ];
        let Some((_, limit, unit)) = sizes.into_iter().find(|it| it.0 > it.1) else {
            return Ok(());
        };
        self.file.answers.truncate(answers);
        self.file.places.truncate(answers);
        self.file.unreadable.truncate(unreadable);
        self.references.retain(|it| it.at < answers);
        Err(past_limit(limit, unit))
    }

    fn read_line(&mut self) {
        let line = without_label(trimmed(self.line));
        let is_ruler = |c: char| "-=_|:+ `,;\t\"".contains(c) || ('─'..='╿').contains(&c);
        if line.chars().all(is_ruler) || headings::is_table_note(line) {
            return;
        }
        if line.len() <= limits::ANSWER_ROW_BYTES && self.read_as_table() {
            return;
        }

        let is_symbol =
            |it: &str| self.vocabulary.has(it) || self.vocabulary.has(&it.to_lowercase());
        let is_caption = headings::caption(line).is_some_and(|it| !is_symbol(it));
        if is_caption || line.starts_with("//") {
            return;
        }
        if line.len() > limits::ANSWER_BYTES {
            let limit = grouped(match self.table {
                Some(_) if line.len() > limits::ANSWER_ROW_BYTES => limits::ANSWER_ROW_BYTES,
                _ => limits::ANSWER_BYTES,
            });
            return self.refuse(
                line,
                format!("this line passes the limit of {limit} bytes"),
                None,
            );
        }
        let line = match line.split_once(" //") {
            Some((answer, _)) if !self.vocabulary.has("//") => answer.trim_end(),
            _ => line,
        };

        if let Some(topic) = headings::heading(line) {
            self.leave_table();
            self.topic = Some(topic);
        } else if !line.starts_with('#') && !self.answers_in_any_form(line) {
            self.refuse(line, NO_ANSWER.into(), Some(FORMS));
        }
    }

    /// As they are, with Markdown's emphasis, or in the cells of a table that has no header.
    fn answers_in_any_form(&mut self, line: &str) -> bool {
        let vocabulary = self.vocabulary;
        let is_name = questions::named(line).is_some_and(|it| vocabulary.has(it.0));
        if let Some(plain) = markdown::without_emphasis(line).filter(|_| !is_name) {
            let plain = markdown::unescaped(&plain);
            return self.answers(&plain) || self.under_heading(&plain);
        }
        if self.answers(line) || self.under_heading(line) {
            return true;
        }

        let mut layouts = Layout::SPREADSHEETS.into_iter().chain([Layout::Bars]);
        layouts.any(|layout| {
            let mut cells = layout.cells(vocabulary, line);
            cells.retain(|it| !it.is_empty());
            match &cells[..] {
                [whole] => self.answers(whole),
                [left, right] if headings::are_question_and_answer(left, right) => true,
                [question, value] if question.ends_with([')', ']']) => {
                    self.answers(&format!("{question} = {value}"))
                }
                _ => false,
            }
        })
    }

    /// There may be several, and `FIRST(A) = FIRST(B) = { a }` is two. False if there is none.
    fn answers(&mut self, line: &str) -> bool {
        let Some(first) = questions::at(self.vocabulary, line, 0) else {
            return self.statement(line);
        };
        let mut asked = vec![first];
        while let Some(next) = asked.last().and_then(|it| self.next_asked(line, it)) {
            asked.push(next);
        }

        let (mut end, mut value) = (line.len(), "");
        let mut found = Vec::new();
        for Asked { question, place } in asked.into_iter().rev() {
            let own = line[place.end..end].trim();
            value = if own.is_empty() { value } else { own };
            found.push((line[place.start..end].trim_end(), question, value));
            end = place.start;
        }
        for (place, question, value) in found.into_iter().rev() {
            self.take(place, question, value);
        }
        true
    }

    /// One that is set apart from the value before it, and so is no part of a calculation.
    fn next_asked(&self, line: &str, last: &Asked) -> Option<Asked> {
        let value = &line[last.place.end..];
        let is_apart = |at: &usize| {
            let before = &value[..*at];
            let ends_value = before.trim_end().ends_with(['}', ',', ';']);
            before.trim().is_empty()
                || ends_value
                || before.ends_with("  ")
                || before.ends_with('\t')
        };
        let starts = value.match_indices(is_name_char).map(|it| it.0);
        let mut starts = starts.filter(is_apart);
        starts.find_map(|at| questions::at(self.vocabulary, line, last.place.end + at))
    }

    /// `A is nullable`.
    fn statement(&mut self, line: &str) -> bool {
        let Some((name, value)) = line.split_once(" is ") else {
            return false;
        };
        let is_statement = value.contains("nullable");
        if is_statement {
            self.take_about(line, Topic::Nullable, name, value);
        }
        is_statement
    }

    /// `A = { a }` under `FIRST`.
    fn under_heading(&mut self, line: &str) -> bool {
        let (Some(topic), Some((name, value))) = (self.topic, questions::named(line)) else {
            return false;
        };
        self.take_about(line, topic, name, value);
        true
    }

    fn take_about(&mut self, place: &str, topic: Topic, subject: &str, value: &str) {
        let question = questions::question(self.vocabulary, topic, subject);
        self.take(place, question, value);
    }

    fn take(&mut self, place: &str, question: Result<Question, String>, value: &str) {
        if self.size.members > limits::ANSWER_MEMBERS {
            return;
        }
        let value = self.vocabulary.without_emphasis(value.trim());
        // Of a calculation, `{ a } ∪ FIRST(B) = { a, b }`, the result counts.
        let result = value.rsplit_once('=').filter(|(working, result)| {
            let is_set = result.trim_start().starts_with('{') && result.ends_with('}');
            is_set && working.trim_end().ends_with([')', '}']) && !value.contains(['→', '>'])
        });
        let value = result.map_or(value, |it| it.1);
        let question = question.and_then(|it| self.as_answered(it, value));

        match question.and_then(|it| self.answer(it, value)) {
            Ok(answer) => {
                self.size.members += answer.members.len();
                self.file.answers.push(answer);
                self.file.places.push(self.span(place));
            }
            Err(message) => self.refuse(place, message, None),
        }
    }

    /// `goto(I0, a)` is answered with the number of a state, or with its items.
    fn as_answered(&self, question: Question, value: &str) -> Result<Question, String> {
        match (&question, self.vocabulary.lr) {
            (&Question::Goto(state, symbol), Some(table)) if value.contains(['→', '>']) => {
                let target = table.automaton.goto(state, symbol).map(Question::Items);
                target.ok_or_else(|| {
                    format!(
                        "no item of state {} has its dot before that symbol",
                        state.index()
                    )
                })
            }
            _ => Ok(question),
        }
    }

    fn refuse(&mut self, place: &str, message: String, hint: Option<&str>) {
        let span = Some(self.span(place));
        let mut error = Diagnostic::new(Severity::Error, "unreadable-answer", span, message);
        error.hint = hint.map(str::to_owned);
        self.file.unreadable.push(error);
    }

    /// Of a slice of the text. A copy, made without its markup, has the place of the whole line.
    fn span(&self, part: &str) -> Span {
        let bounds = self.text.as_bytes().as_ptr_range();
        let is_slice = (bounds.start..=bounds.end).contains(&part.as_ptr())
            && part.as_bytes().as_ptr_range().end <= bounds.end;
        let part = if is_slice { part } else { trimmed(self.line) };
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len())
    }
}
