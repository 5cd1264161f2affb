//! A file of answers. Every line is an answer, a heading or a comment, or else it is reported.

use rustc_hash::FxHashMap;

use super::headings::{self, Topic};
use super::questions::{self, Asked};
use super::words::Vocabulary;
use super::{states, values};
use crate::engine::grammar::{Diagnostic, Severity, Span};
use crate::engine::limits;
use crate::engine::notation::typing::{is_invisible, is_line_end, is_name_char};
use crate::engine::practice::question::{Answer, Question};
use crate::engine::words::grouped;

const FORMS: &str = "write FIRST(A) = { a, ε }, FOLLOW(A) = { b, $ }, nullable(A) = yes or \
    M[A, a] = A -> a A; a comment starts with # or //";

#[derive(Default)]
pub struct AnswerFile {
    pub answers: Vec<Answer>,
    /// One for each answer.
    pub places: Vec<Span>,
    pub unreadable: Vec<Diagnostic>,
}

struct Reader<'a> {
    vocabulary: &'a Vocabulary<'a>,
    text: &'a str,
    /// From the last heading, or the header of a table.
    topics: Vec<Topic>,
    is_table: bool,
    file: AnswerFile,
    references: Vec<Reference>,
}

/// An answer whose value is another answer: `FOLLOW(A) = FOLLOW(B)`.
struct Reference {
    at: usize,
    to: Question,
}

pub fn read_file(vocabulary: &Vocabulary, text: &str) -> AnswerFile {
    let mut reader = Reader {
        vocabulary,
        text,
        topics: Vec::new(),
        is_table: false,
        file: AnswerFile::default(),
        references: Vec::new(),
    };
    let mut lines = text.split(is_line_end).peekable();
    while let Some(mut line) = lines.next() {
        // The items of a state may stand one a line below it.
        let goes_on = |it: &&str| {
            it.is_empty()
                || it.len() < limits::ANSWER_BYTES && states::is_item(vocabulary, trimmed(it))
        };
        while let Some(more) =
            lines.next_if(|it| vocabulary.lr.is_some() && !trimmed(line).is_empty() && goes_on(it))
        {
            line = &text[reader.span(line).start as usize..reader.span(more).end as usize];
        }
        if reader.file.answers.len() + reader.file.unreadable.len() >= limits::ANSWERS {
            let limit = grouped(limits::ANSWERS);
            let message = format!("the file passes the limit of {limit} answers");
            reader.refuse(line, message, Some("split it"));
            break;
        }
        reader.line(line);
    }
    reader.resolve_references();
    reader.file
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
    let is_label = counter.is_some_and(is_counter) || matches!(label, "-" | "*" | "•");
    if is_label { rest.trim_start() } else { line }
}

impl<'a> Reader<'a> {
    fn line(&mut self, whole: &'a str) {
        let line = without_label(trimmed(whole));
        let is_ruler = line.chars().all(|c| "-=_|:+ `".contains(c));
        let is_symbol =
            |it: &str| self.vocabulary.has(it) || self.vocabulary.has(&it.to_lowercase());
        let is_caption = headings::caption(line).is_some_and(|it| !is_symbol(it));
        if is_ruler || is_caption || line.starts_with("//") {
            return;
        }
        if line.len() > limits::ANSWER_BYTES {
            let limit = grouped(limits::ANSWER_BYTES);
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

        if let Some(topics) = headings::columns(whole) {
            (self.topics, self.is_table) = (topics, true);
        } else if let Some(topic) = headings::heading(line) {
            (self.topics, self.is_table) = (vec![topic], false);
        } else if !line.starts_with('#') && !self.answers(line) && !self.under_heading(whole, line)
        {
            self.refuse(line, "this line is not an answer".into(), Some(FORMS));
        }
    }

    /// There may be several, and `FIRST(A) = FIRST(B) = { a }` is two. False if there is none.
    fn answers(&mut self, line: &'a str) -> bool {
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
    fn statement(&mut self, line: &'a str) -> bool {
        let Some((name, value)) = line.split_once(" is ") else {
            return false;
        };
        let is_statement = value.contains("nullable");
        if is_statement {
            self.take_about(line, Topic::Nullable, name, value);
        }
        is_statement
    }

    /// `A = { a }` under `FIRST`, or a row of a table.
    fn under_heading(&mut self, whole: &'a str, line: &'a str) -> bool {
        let (name, values) = match (&headings::cells(whole)[..], questions::named(line)) {
            ([name, values @ ..], _) if self.is_table => (*name, values.to_vec()),
            (_, Some((name, value))) => (name, vec![value]),
            _ => return false,
        };
        let fits = values.len() == self.topics.len();
        for (topic, value) in self.topics.clone().into_iter().zip(values).filter(|_| fits) {
            self.take_about(line, topic, name, value);
        }
        fits
    }

    fn take_about(&mut self, place: &'a str, topic: Topic, subject: &str, value: &str) {
        let question = questions::question(self.vocabulary, topic, subject);
        self.take(place, question, value);
    }

    fn take(&mut self, place: &'a str, question: Result<Question, String>, value: &str) {
        // Of a calculation, `{ a } ∪ FIRST(B) = { a, b }`, the result counts.
        let result = value.rsplit_once('=').filter(|(working, result)| {
            let is_set = result.trim_start().starts_with('{') && result.ends_with('}');
            is_set && working.trim_end().ends_with([')', '}']) && !value.contains(['→', '>'])
        });
        let value = result.map_or(value, |it| it.1);
        let question = question.and_then(|it| self.as_answered(it, value));

        match question.and_then(|it| self.answer(it, value)) {
            Ok(answer) => {
                self.file.answers.push(answer);
                self.file.places.push(self.span(place));
            }
            Err(message) => self.refuse(place, message, None),
        }
    }

    /// A reference is left without members until the whole file is read.
    fn answer(&mut self, question: Question, value: &str) -> Result<Answer, String> {
        let is_set = matches!(
            question,
            Question::First(_)
                | Question::FirstOfString(_)
                | Question::Follow(_)
                | Question::Predict(_)
        );
        let Some(to) = questions::referred_to(self.vocabulary, value).filter(|_| is_set) else {
            return values::answer(self.vocabulary, &question, value);
        };
        let (at, members) = (self.file.answers.len(), Vec::new());
        self.references.push(Reference { at, to: to? });
        Ok(Answer { question, members })
    }

    /// Each gets the student's own value, since the right one would give the answer away.
    fn resolve_references(&mut self) {
        let mut waiting: FxHashMap<Question, Vec<usize>> = FxHashMap::default();
        let mut is_open = vec![false; self.file.answers.len()];
        for Reference { at, to } in &self.references {
            waiting.entry(to.clone()).or_default().push(*at);
            is_open[*at] = true;
        }

        let answers = &mut self.file.answers;
        let mut known: Vec<_> = (0..answers.len()).filter(|&at| !is_open[at]).collect();
        while let Some(source) = known.pop() {
            for at in waiting
                .remove(&answers[source].question)
                .unwrap_or_default()
            {
                answers[at].members = answers[source].members.clone();
                is_open[at] = false;
                known.push(at);
            }
        }

        let references = std::mem::take(&mut self.references).into_iter().rev();
        for Reference { at, to } in references.filter(|it| is_open[it.at]) {
            self.file.answers.remove(at);
            let place = self.file.places.remove(at);
            let title = to.title(self.vocabulary.grammar);
            let message = format!("write out the members, here or in an answer for {title}");
            self.refuse(&self.text[place.range()], message, None);
        }
        let start = |it: &Diagnostic| it.span.map(|span| span.start);
        self.file.unreadable.sort_by_key(start);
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

    fn refuse(&mut self, place: &'a str, message: String, hint: Option<&str>) {
        let span = Some(self.span(place));
        let mut error = Diagnostic::new(Severity::Error, "unreadable-answer", span, message);
        error.hint = hint.map(str::to_owned);
        self.file.unreadable.push(error);
    }

    /// `part` is a slice of the text.
    fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len())
    }
}
