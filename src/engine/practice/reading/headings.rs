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
    let is_among = |list: &str| list.split(' ').any(|it| it.eq_ignore_ascii_case(word));
    let is_field = is_among(FIELDS) && rest.contains(':');
    let is_part = is_among(PARTS) && rest.split_whitespace().count() == 1;
    let may_answer = rest.contains(['{', '=', '[', '(', '$', '>', '→']);
    ((is_field || is_part) && !may_answer).then_some(word)
}

/// The cells of a row of a table, parted by bars or tabs.
pub fn cells(line: &str) -> Vec<&str> {
    let cells = match line.trim().strip_prefix('|') {
        Some(rest) => rest.strip_suffix('|').unwrap_or(rest).split('|'),
        None if line.contains('\t') => line.split('\t'),
        None => line.split('|'),
    };
    cells.map(str::trim).collect()
}

/// The topics of a table's columns, after the one that names the rule.
pub fn columns(line: &str) -> Option<Vec<Topic>> {
    let is_of_rule = |it: &Topic| matches!(it, Topic::Nullable | Topic::First | Topic::Follow);
    let cells = cells(line);
    let topics = cells[1..].iter().map(|it| heading(it).filter(is_of_rule));
    topics
        .collect::<Option<Vec<_>>>()
        .filter(|it| !it.is_empty())
}
