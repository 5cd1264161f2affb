//! A table of answers. A cell's row and column name its question.
//!
//! | Row | Column | Question |
//! | --- | --- | --- |
//! | a rule | nullable, FIRST or FOLLOW | that set; rows and columns may also change places |
//! | a rule | a terminal | a cell of the LL(1) table |
//! | a state | a symbol | a cell of ACTION or GOTO |

use std::cmp::Reverse;

use super::cells::Layout;
use super::headings::{self, Topic};
use super::words::Vocabulary;
use super::{questions, states};
use crate::engine::grammar::{NontermId, Symbol, printable};
use crate::engine::lr::StateId;
use crate::engine::practice::question::Question;
use crate::engine::words::{clipped, count};

pub struct Table {
    pub layout: Layout,
    /// Of the column that names the rows. Its header is the corner.
    names_at: usize,
    columns: Vec<Column>,
}

enum Column {
    Names,
    Set(Topic),
    Symbol(Symbol),
    Remarks,
    Blank,
    Unknown(String),
}

enum Row {
    Rule(NontermId),
    Set(Topic),
    State(StateId),
}

/// A question, and what is written for it.
pub type Entry = (Question, String);

impl Column {
    fn of_sets(cell: &str) -> Self {
        headings::set_column(cell).map_or_else(|| Self::other(cell), Self::Set)
    }

    fn of_symbols(vocabulary: &Vocabulary, cell: &str) -> Self {
        vocabulary
            .symbol(cell)
            .map_or_else(|| Self::other(cell), Self::Symbol)
    }

    fn other(cell: &str) -> Self {
        match cell {
            "" => Self::Blank,
            _ if headings::is_of_remarks(cell) => Self::Remarks,
            _ => Self::Unknown(cell.into()),
        }
    }

    fn asks(&self) -> bool {
        matches!(self, Self::Set(_) | Self::Symbol(_))
    }
}

impl Table {
    /// If the line is the header of one.
    pub fn new(vocabulary: &Vocabulary, line: &str) -> Option<Self> {
        let layouts = Layout::candidates(vocabulary, line).into_iter();
        let tables = layouts.flat_map(|it| Self::readings(vocabulary, it, line));
        tables.min_by_key(|it| (it.unknown_columns().count(), Reverse(it.asking_count())))
    }

    fn readings(vocabulary: &Vocabulary, layout: Layout, line: &str) -> Vec<Self> {
        let cells = layout.cells(vocabulary, line);
        let blanks = cells.iter().take_while(|it| it.is_empty()).count();
        let with_corner = |at| Self::with_corner(vocabulary, &layout, &cells, at);
        // A spreadsheet may have a margin, and the last of the blank cells may be the corner.
        let first_columns = blanks.saturating_sub(1)..cells.len().min(blanks + 1);
        let readings: Vec<_> = first_columns.flat_map(with_corner).collect();
        if !readings.is_empty() || matches!(layout, Layout::Aligned(_)) {
            return readings;
        }
        let later = (blanks + 1..cells.len()).find(|&at| headings::is_usual_corner(&cells[at]));
        let is_whole = |it: &Self| it.asking_count() > 1 && it.unknown_columns().count() == 0;
        later
            .into_iter()
            .flat_map(with_corner)
            .filter(is_whole)
            .collect()
    }

    fn with_corner(
        vocabulary: &Vocabulary,
        layout: &Layout,
        header: &[String],
        names_at: usize,
    ) -> Vec<Self> {
        let corner = &header[names_at];
        let is_usual = headings::is_usual_corner(corner);
        let reading = |column: &dyn Fn(&str) -> Column| {
            let mut columns: Vec<_> = header.iter().map(|it| column(it)).collect();
            columns[names_at] = Column::Names;
            let layout = layout.clone();
            Some(Self {
                layout,
                names_at,
                columns,
            })
            .filter(|it| it.is_likely(is_usual))
        };

        let mut readings = Vec::new();
        if is_usual || headings::may_be_corner(corner) && vocabulary.symbol(corner).is_none() {
            readings.extend(reading(&Column::of_sets));
        }
        if is_usual {
            readings.extend(reading(&|it| Column::of_symbols(vocabulary, it)));
        }
        readings
    }

    /// Spaces and commas are in any sentence, so a header with those needs more evidence.
    fn is_likely(&self, has_usual_corner: bool) -> bool {
        let asking = self.asking_count();
        let unknown = self.unknown_columns().count();
        let is_drawn = matches!(self.layout, Layout::Bars | Layout::Tabs);
        let is_sure = is_drawn || has_usual_corner;
        let may_be_sentence = matches!(self.layout, Layout::Aligned(_)) && !self.is_of_sets();
        let may_have_slips = is_sure && !may_be_sentence && unknown < asking;
        asking > usize::from(!is_sure) && (unknown == 0 || may_have_slips)
    }

    fn asking_count(&self) -> usize {
        self.columns.iter().filter(|it| it.asks()).count()
    }

    fn unknown_columns(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().filter_map(|it| match it {
            Column::Unknown(name) => Some(name.as_str()),
            _ => None,
        })
    }

    /// One for each column that cannot be marked.
    pub fn complaints(&self) -> Vec<String> {
        let kind = if self.is_of_sets() {
            "nullable, FIRST or FOLLOW"
        } else {
            "a symbol of the grammar"
        };
        let complaint = |name| {
            let name = clipped(name, 40);
            format!("the column `{}` is not {kind}", printable(&name))
        };
        self.unknown_columns().map(complaint).collect()
    }

    pub fn is_of_sets(&self) -> bool {
        self.columns.iter().any(|it| matches!(it, Column::Set(_)))
    }

    /// What the lines below are about, if there is just one column.
    pub fn only_topic(&self) -> Option<Topic> {
        match self.columns[..] {
            [Column::Names, Column::Set(topic)] => Some(topic),
            _ => None,
        }
    }

    /// `None` if the line does not look like a row.
    pub fn row(&self, vocabulary: &Vocabulary, line: &str) -> Option<Result<Vec<Entry>, String>> {
        let cells = self.layout.of_row(line).cells(vocabulary, line);
        let (name, after) = cells.get(self.names_at..)?.split_first()?;
        let is_aligned = matches!(self.layout, Layout::Aligned(_));
        let assigns = |it: &String| {
            ["= {", "-> ", "→ ", "::= "]
                .iter()
                .any(|sign| it.starts_with(sign))
        };
        let is_assignment = after.iter().find(|it| !it.is_empty()).is_some_and(assigns);
        if is_assignment || cells.len() == 1 && self.is_of_sets() || name.is_empty() {
            return None;
        }

        let row = match self.named(vocabulary, name) {
            Ok(row) => row,
            Err(_) if name.contains(['=', ':', '(', '[', '#', '/']) => return None,
            Err(_) if is_aligned && name.contains(' ') || cells.len() == 1 => return None,
            Err(message) => return Some(Err(message)),
        };
        let is_unheaded = |at: usize| matches!(self.columns.get(at), None | Some(Column::Blank));
        if (0..cells.len()).any(|at| is_unheaded(at) && !cells[at].is_empty()) {
            let columns = count(self.columns.len(), "column");
            return Some(Err(format!(
                "this row has a cell outside the table's {columns}; quote or escape a cell that holds the delimiter"
            )));
        }

        let asking = self.columns.iter().enumerate().filter(|it| it.1.asks());
        let entry = |(at, column): (usize, _)| {
            let question = question(vocabulary, &row, column)?;
            let value = without_signs(vocabulary, &question, cells.get(at).map_or("", |it| it));
            Ok((question, value.to_owned()))
        };
        Some(asking.map(entry).collect())
    }

    fn named(&self, vocabulary: &Vocabulary, name: &str) -> Result<Row, String> {
        let is_rule = |it: &Column| matches!(it, Column::Symbol(Symbol::Nonterm(_)));
        let has_rule_columns = self.columns.iter().any(is_rule);
        if let Some(topic) = headings::set_column(name).filter(|_| has_rule_columns) {
            return Ok(Row::Set(topic));
        }
        let may_be_rule = !has_rule_columns && vocabulary.has(name);
        if !self.is_of_sets() && !may_be_rule && states::number(name).is_some() {
            return states::state(states::table(vocabulary)?, name).map(Row::State);
        }
        questions::rule(vocabulary, &vocabulary.words(name)).map(Row::Rule)
    }
}

fn question(vocabulary: &Vocabulary, row: &Row, column: &Column) -> Result<Question, String> {
    Ok(match (row, column) {
        (&Row::Rule(id), &Column::Set(topic))
        | (&Row::Set(topic), &Column::Symbol(Symbol::Nonterm(id))) => match topic {
            Topic::Nullable => Question::Nullable(id),
            Topic::First => Question::First(id),
            _ => Question::Follow(id),
        },
        (&Row::Rule(id), &Column::Symbol(Symbol::Term(terminal))) => Question::Cell(id, terminal),
        (&Row::State(id), &Column::Symbol(Symbol::Term(it))) => Question::Action(id, it),
        (&Row::State(id), &Column::Symbol(symbol)) => Question::Goto(id, symbol),
        (_, &Column::Symbol(symbol)) => {
            let name = vocabulary.grammar.mention(symbol);
            return Err(format!("this row has no cell in the column {name}"));
        }
        _ => return Err("a row of this table is named by a rule".into()),
    })
}

/// A printed table opens a conflict with `!`, and marks what precedence settled with `*`.
fn without_signs<'v>(vocabulary: &Vocabulary, question: &Question, value: &'v str) -> &'v str {
    let after_sign = value.strip_prefix('!').map(str::trim_start);
    match question {
        Question::Cell(..) => {
            let has_head = |it: &&str| it.contains('→') || !vocabulary.has("!");
            after_sign.filter(has_head).unwrap_or(value)
        }
        Question::Action(..) => {
            let value = after_sign.unwrap_or(value);
            let is_code = |it: &&str| !it.contains([' ', '>', '→']);
            value.strip_suffix('*').filter(is_code).unwrap_or(value)
        }
        _ => value,
    }
}
