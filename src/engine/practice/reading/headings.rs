//! The words that name what is asked, in the languages of coursework.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Nullable,
    First,
    Follow,
    Predict,
    Cell,
    Move,
    /// The items of the state that some symbols lead to from the first.
    Items,
    Action,
    Goto,
}

/// In lower case.
const WORDS: [(Topic, &str); 9] = [
    (
        Topic::Nullable,
        "nullable nullables null anulable anulables anulável annulable",
    ),
    (
        Topic::First,
        "first firsts fi primero primeros primeiro primeiros prim premier premiers first集",
    ),
    (
        Topic::Follow,
        "follow follows fo siguiente siguientes sig seguinte seguintes suivant suivants follow集",
    ),
    (
        Topic::Predict,
        "predict select director lookahead la pred prediccion predicción select集",
    ),
    (Topic::Cell, "m t table ll tabla tabela"),
    (Topic::Move, "move"),
    (Topic::Items, "items"),
    (Topic::Action, "action"),
    (Topic::Goto, "goto go"),
];

pub fn topic(word: &str) -> Option<Topic> {
    // `FIRST_1` is FIRST.
    let word = word.trim_end_matches(['1', '₁']).trim_end_matches('_');
    let word = word.to_lowercase();
    let mut found = WORDS
        .iter()
        .filter(|it| it.1.split(' ').any(|it| it == word));
    found.next().map(|it| it.0)
}

/// `FIRST sets:` or `LL(1) table`, with nothing else on the line.
pub fn heading(line: &str) -> Option<Topic> {
    const FILLERS: [&str; 8] = [
        "the", "set", "sets", "parse", "parsing", "1", "of", "symbols",
    ];

    let words = line.split(|c: char| !c.is_alphanumeric());
    let is_filler = |word: &str| FILLERS.iter().any(|it| it.eq_ignore_ascii_case(word));
    let mut words = words.filter(|it| !it.is_empty() && !is_filler(it));
    let is_plain = !line.contains(['{', '=', '[', '$']);

    let first = words.next().filter(|it| it.len() > 1).and_then(topic)?;
    (is_plain && words.all(|it| topic(it) == Some(first))).then_some(first)
}

/// The first word of a line such as `Name: Ada` or `Exercise 2`, which says whose or what a sheet is.
pub fn caption(line: &str) -> Option<&str> {
    const FIELDS: &str = "name student matriculation date course class group nombre nome nom";
    const PARTS: &str = "exercise question problem task part homework assignment sheet ejercicio";

    let (word, rest) = line.split_at(line.find([' ', ':'])?);
    let is_field = is_among(FIELDS, word) && rest.contains(':');
    let is_part = is_among(PARTS, word) && rest.split_whitespace().count() == 1;
    let may_answer = rest.contains(['{', '=', '[', '(', '$', '>', '→']);
    ((is_field || is_part) && !may_answer).then_some(word)
}

/// `FIRST`, `FIRST(X)` or `Nullable?`, at the head of a column or a row.
pub fn set_column(cell: &str) -> Option<Topic> {
    let is_variable = |it: &&str| it.chars().count() == 1;
    let words = cell.strip_suffix(')').and_then(|it| it.split_once('('));
    let name = words
        .filter(|it| is_variable(&it.1))
        .map_or(cell, |it| it.0);
    heading(name).filter(|it| matches!(it, Topic::Nullable | Topic::First | Topic::Follow))
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|it| it.eq_ignore_ascii_case(word))
}

/// Whether tables commonly have this above the names of their rows.
pub fn is_usual_corner(cell: &str) -> bool {
    const NAMES: &str = "nt n x m rule variable symbol state set ll(1) lhs estado état zustand";
    let is_of_symbols = cell.to_lowercase().contains("terminal") && may_be_corner(cell);
    cell.is_empty()
        || is_of_symbols
        || is_among(NAMES, cell.trim_end_matches('s'))
        || is_among(NAMES, cell)
}

/// It is short, and no part of an answer.
pub fn may_be_corner(cell: &str) -> bool {
    cell.split_whitespace().count() <= 3 && !cell.contains(['=', ':', '{', '>', '→', '|', ','])
}

/// The head of a column that holds no answers.
pub fn is_of_remarks(cell: &str) -> bool {
    const NAMES: &str = "comment note remark point mark score grade reason no. nr.";
    is_among(NAMES, cell.trim_end_matches(['s', 'S']))
}

/// A line above a table's header that could be taken for no answer.
pub fn may_be_title(line: &str) -> bool {
    !line.contains(['=', '{', '[', '$', '>', '→'])
}

/// The verdict or the legend that an export has below its table, or the line that tells Excel the
/// delimiter of one.
pub fn is_table_note(line: &str) -> bool {
    let line = line.replace(char::is_whitespace, " ");
    let is_verdict = line.starts_with("The grammar is ") && line.contains('(')
        || line.starts_with("The ") && line.contains(") table has no conflict: ");
    is_verdict || line.starts_with("s4 shifts and goes to state 4,") || line.starts_with("sep=")
}

/// The header of a table that has one question a row.
pub fn are_question_and_answer(left: &str, right: &str) -> bool {
    is_among("question set cell", left) && is_among("answer value solution members", right)
}
