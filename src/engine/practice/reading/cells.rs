//! Cuts a row of a table into its cells.

use unicode_width::UnicodeWidthStr;

use super::markdown;
use super::words::Vocabulary;

/// In a column this wide, a longer cell pushes the rest of its row to the right.
const WIDE_COLUMN: usize = 60;
/// The least space between aligned cells, unless they start under their headers.
const GAP: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Layout {
    Bars,
    Tabs,
    /// CSV, with this delimiter.
    Delimited(u8),
    /// By spaces: where each header starts and ends.
    Aligned(Vec<Extent>),
}

/// In the columns of a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    start: usize,
    end: usize,
}

impl Layout {
    pub const SPREADSHEETS: [Self; 3] = [Self::Tabs, Self::Delimited(b','), Self::Delimited(b';')];

    /// Each way in which this line could be the header of a table.
    pub fn candidates(vocabulary: &Vocabulary, header: &str) -> Vec<Self> {
        let aligned = |least_gap: usize| {
            let mut extents: Vec<Extent> = Vec::new();
            for (_, word) in words(vocabulary, header) {
                match extents.last_mut() {
                    Some(last) if word.start - last.end < least_gap => last.end = word.end,
                    _ => extents.push(word),
                }
            }
            extents
        };
        let mut layouts = vec![Self::Bars];
        layouts.extend(Self::SPREADSHEETS);
        for extents in [aligned(GAP), aligned(1)] {
            if extents.first().is_some_and(|it| it.start > 0) {
                let blank_corner = Extent { start: 0, end: 0 };
                layouts.push(Self::Aligned([&[blank_corner], &extents[..]].concat()));
            }
            layouts.push(Self::Aligned(extents));
        }
        layouts
    }

    /// Rows with bars and rows with tabs may stand in one table.
    pub fn of_row(&self, line: &str) -> &Self {
        match self {
            Self::Bars | Self::Tabs if line.trim_start().starts_with('|') => &Self::Bars,
            Self::Bars | Self::Tabs if line.contains('\t') && !line.contains("\t|") => &Self::Tabs,
            Self::Tabs if !line.contains('\t') => &Self::Bars,
            _ => self,
        }
    }

    /// Trimmed, and without the layout's quotes and escapes.
    pub fn cells(&self, vocabulary: &Vocabulary, line: &str) -> Vec<String> {
        let of_markdown =
            |cell: &str| markdown::unescaped(vocabulary.without_emphasis(cell.trim())).into_owned();
        let of_spreadsheet = |cell: &str| without_apostrophe(vocabulary, cell.trim()).to_owned();
        match self {
            Self::Bars => markdown::cells(line).into_iter().map(of_markdown).collect(),
            Self::Tabs => {
                let cells = line.split('\t').map(|it| unquoted(vocabulary, it.trim()));
                cells.map(|it| of_spreadsheet(&it)).collect()
            }
            Self::Delimited(delimiter) => {
                let fields = rejoined(vocabulary, csv_fields(line, *delimiter), *delimiter);
                fields.iter().map(|it| of_spreadsheet(it)).collect()
            }
            Self::Aligned(headers) => aligned(vocabulary, headers, line),
        }
    }
}

fn csv_fields(line: &str, delimiter: u8) -> Vec<String> {
    // A reader costs more to build than most lines do to split.
    if !line.contains('"') {
        return line.split(char::from(delimiter)).map(Into::into).collect();
    }
    let mut builder = csv::ReaderBuilder::new();
    let builder = builder.has_headers(false).delimiter(delimiter);
    let record = builder.from_reader(line.as_bytes()).into_records().next();
    let fields = record.and_then(Result::ok).unwrap_or_default();
    fields.iter().map(Into::into).collect()
}

/// CSV that is typed by hand has a space before a quoted cell, or a set in braces for one.
fn rejoined(vocabulary: &Vocabulary, fields: Vec<String>, delimiter: u8) -> Vec<String> {
    let (mut cells, mut open) = (Vec::new(), Vec::new());
    for field in fields {
        open.push(field);
        let (first, last) = (&open[0], open[open.len() - 1].trim());
        let is_quoted = first.starts_with(" \"") && !vocabulary.has("\"");
        let is_braced = first.trim_start().starts_with('{') && !vocabulary.has("{");
        if is_quoted && !last.ends_with('"') || is_braced && !last.contains('}') {
            continue;
        }
        let cell = std::mem::take(&mut open).join(&char::from(delimiter).to_string());
        cells.push(if is_quoted {
            unquoted(vocabulary, cell.trim())
        } else {
            cell
        });
    }
    cells.extend(open);
    cells
}

/// Between tabs a spreadsheet quotes whole cells, and a person single terminals.
fn unquoted(vocabulary: &Vocabulary, cell: &str) -> String {
    let inside = cell.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    let is_field = |it: &&str| !it.replace("\"\"", "").contains('"');
    match inside.filter(is_field) {
        Some(inside) if vocabulary.literal_length(cell) != Some(cell.len()) => {
            inside.replace("\"\"", "\"")
        }
        _ => cell.into(),
    }
}

/// An apostrophe keeps a spreadsheet from taking a cell for a formula.
fn without_apostrophe<'c>(vocabulary: &Vocabulary, cell: &'c str) -> &'c str {
    let is_formula = |it: &&str| it.starts_with(['=', '+', '-', '@']);
    let text = cell.strip_prefix('\'').filter(is_formula);
    text.filter(|_| vocabulary.literal_length(cell).is_none())
        .unwrap_or(cell)
}

/// What stands between spaces, where a quoted terminal may hold some.
fn words<'l>(vocabulary: &Vocabulary, line: &'l str) -> Vec<(&'l str, Extent)> {
    let (mut words, mut rest, mut end) = (Vec::new(), line, 0);
    while let Some(at) = rest.find(|c: char| !c.is_whitespace()) {
        let advance = |column: usize, c| match c {
            '\t' => (column + 1).next_multiple_of(8),
            _ => column + 1,
        };
        let start = rest[..at].chars().fold(end, advance);
        let quoted = at + vocabulary.literal_length(&rest[at..]).unwrap_or(0);
        let length = rest[quoted..].find(char::is_whitespace);
        let (word, after) = rest.split_at(length.map_or(rest.len(), |it| quoted + it));
        (rest, end) = (after, start + word[at..].width());
        words.push((&word[at..], Extent { start, end }));
    }
    words
}

/// Where no cell is blank, the gaps tell the cells. Otherwise their places do, unless that cuts a set
/// in two.
fn aligned(vocabulary: &Vocabulary, headers: &[Extent], line: &str) -> Vec<String> {
    let words = words(vocabulary, line);
    let is_near = |a: &(_, Extent), b: &(_, Extent)| b.1.start - a.1.end < GAP;
    let joined = |words: &[(&str, Extent)]| Vec::from_iter(words.iter().map(|it| it.0)).join(" ");
    let by_gaps: Vec<_> = words.chunk_by(is_near).map(joined).collect();
    if by_gaps.len() == headers.len() {
        return by_gaps;
    }

    let by_places = by_places(headers, &words);
    if vocabulary.has("{") || vocabulary.has("}") {
        return by_places;
    }
    let is_whole = |it: &String| {
        !it.contains(['{', '}']) || it.rfind('{') == Some(0) && it.find('}') == Some(it.len() - 1)
    };
    let mut is_in_set = false;
    let by_braces = words.chunk_by(|(word, _), _| {
        is_in_set = (is_in_set || word.starts_with('{')) && !word.ends_with('}');
        is_in_set
    });
    let by_braces: Vec<_> = by_braces.map(joined).collect();
    if by_braces.len() == headers.len() && !by_places.iter().all(is_whole) {
        by_braces
    } else {
        by_places
    }
}

fn by_places(headers: &[Extent], words: &[(&str, Extent)]) -> Vec<String> {
    let mut cells = vec![String::new(); headers.len()];
    let (mut column, mut last_end, mut pushed) = (0, None::<usize>, 0);
    for (at, &(text, word)) in words.iter().enumerate() {
        let next = headers.get(column + 1);
        let is_wide = next.is_some_and(|it| it.start - headers[column].start >= WIDE_COLUMN);
        let is_apart = last_end.is_none_or(|end| word.start - end >= GAP);
        if let (Some(next), Some(end), true) = (next, last_end, is_wide && is_apart) {
            pushed = pushed.max((end + GAP).saturating_sub(next.start));
        }

        let start = word.start.saturating_sub(pushed);
        match headers.binary_search_by_key(&start, |it| it.start) {
            Ok(under) if under > column && (is_apart || !is_wide) => column = under,
            _ if is_apart => {
                let is_near = |a: &(_, Extent), b: &(_, Extent)| b.1.start - a.1.end < GAP;
                let run = words[at..].chunk_by(is_near).next().unwrap_or_default();
                let end = run
                    .last()
                    .map_or(word.end, |it| it.1.end)
                    .saturating_sub(pushed);
                column = nearest(headers, Extent { start, end }).max(column);
            }
            _ => {}
        }

        if !cells[column].is_empty() {
            cells[column].push(' ');
        }
        cells[column] += text;
        last_end = Some(word.end);
    }
    cells
}

/// The first header that the cell stands under, or else the one that it is nearest to.
fn nearest(headers: &[Extent], cell: Extent) -> usize {
    let after = headers.partition_point(|it| it.end.max(it.start + 1) <= cell.start);
    let Some(before) = after.checked_sub(1) else {
        return 0;
    };
    let is_nearer = |it: &Extent| {
        it.start < cell.end || it.start - cell.end < cell.start.saturating_sub(headers[before].end)
    };
    if headers.get(after).is_some_and(is_nearer) {
        after
    } else {
        before
    }
}
