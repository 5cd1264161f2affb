//! The lines of a file that belong to a table.

use super::{FORMS, NO_ANSWER, Reader, trimmed, without_label};
use crate::engine::grammar::Diagnostic;
use crate::engine::practice::reading::cells::Layout;
use crate::engine::practice::reading::table::{Entry, Table};
use crate::engine::practice::reading::{headings, questions};

impl Reader<'_> {
    /// Takes the line if it is a row of the table, or the header of another.
    pub(super) fn read_as_table(&mut self) -> bool {
        let (vocabulary, line) = (self.vocabulary, self.line);
        let text = without_label(trimmed(line));
        let row = self.table.as_ref().and_then(|it| it.row(vocabulary, line));
        let is_delimited = |it: &Table| !matches!(it.layout, Layout::Aligned(_));
        let is_surely_row =
            matches!(row, Some(Ok(_))) && self.table.as_ref().is_some_and(is_delimited);
        if !is_surely_row && self.is_answer(text) {
            return false;
        }

        // A rule may have the name that a header has in its corner.
        let is_header_first = row.as_ref().is_none_or(|it| match it {
            Ok(entries) => entries
                .iter()
                .all(|it| headings::set_column(&it.1).is_some() && !vocabulary.has(&it.1)),
            Err(_) => true,
        });
        if let Some(table) = is_header_first
            .then(|| Table::new(vocabulary, line))
            .flatten()
        {
            self.enter_table(table);
            return true;
        }
        match row {
            Some(Ok(entries)) => self.take_row(entries),
            Some(Err(_)) if is_heading(text) => return false,
            Some(Err(message)) => self.refuse(trimmed(line), message, None),
            None => return false,
        }
        self.lone_header = None;
        true
    }

    /// `M = a b` under a heading would also pass for a header, where `=` is a terminal.
    fn is_answer(&self, line: &str) -> bool {
        let is_rule = |name| questions::rule(self.vocabulary, &self.vocabulary.words(name)).is_ok();
        let is_under_heading =
            self.topic.is_some() && questions::named(line).is_some_and(|it| is_rule(it.0));
        is_under_heading
            || questions::at(self.vocabulary, line, 0).is_some_and(|it| it.question.is_ok())
    }

    fn enter_table(&mut self, table: Table) {
        self.leave_table();
        self.drop_titles();
        let header = trimmed(self.line);
        for message in table.complaints() {
            self.refuse(header, message, None);
        }
        self.lone_header = (!table.is_of_sets()).then_some(header);
        (self.topic, self.table) = (table.only_topic(), Some(table));
    }

    /// A list of symbols with no rows below it was no header.
    pub(super) fn leave_table(&mut self) {
        self.table = None;
        if let Some(header) = self.lone_header.take() {
            self.refuse(header, NO_ANSWER.into(), Some(FORMS));
        }
    }

    /// What stands above the first table, before any answer.
    fn drop_titles(&mut self) {
        let (text, vocabulary) = (self.text, self.vocabulary);
        let is_title = |it: &Diagnostic| {
            let line = it.span.map_or("", |span| &text[span.range()]);
            let first_word = line.split([' ', ',', ';', '\t']).next().unwrap_or(line);
            let is_row = vocabulary
                .symbol(first_word)
                .is_some_and(|it| it.nonterminal().is_some());
            it.message == NO_ANSWER && headings::may_be_title(line) && !is_row
        };
        if self.file.answers.is_empty() {
            self.file.unreadable.retain(|it| !is_title(it));
        }
    }

    fn take_row(&mut self, entries: Vec<Entry>) {
        let (place, before) = (trimmed(self.line), self.file.answers.len());
        self.size.cells += entries.len();
        for (question, value) in entries {
            if value.is_empty() && question.is_cell() && !(self.is_filled)(&question) {
                continue;
            }
            let unreadable = self.file.unreadable.len();
            self.take(place, Ok(question.clone()), &value);
            // The place is the whole row, so the message names the cell.
            for error in &mut self.file.unreadable[unreadable..] {
                error.message = format!(
                    "{}: {}",
                    question.title(self.vocabulary.grammar),
                    error.message
                );
            }
        }
        self.size.answers_in_cells += self.file.answers.len() - before;
        self.file.has_table = true;
    }
}

/// Or a caption, or a comment.
fn is_heading(line: &str) -> bool {
    headings::heading(line).is_some() || headings::caption(line).is_some() || line.starts_with('#')
}
