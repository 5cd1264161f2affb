//! What a course program's input has after the rules: a sentence to parse, or lists of the symbols.

use rustc_hash::FxHashSet;

use super::captions::pass_over;
use super::rows::Row;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};

/// Takes those rows away. Gives the sentence, if there is just one.
pub fn remove(text: &str, rows: &mut Vec<Row>, report: &mut Report) -> Option<String> {
    let has_notation = |row: &Row| {
        row.head.is_some()
            || row
                .whole
                .iter()
                .any(|it| it.is_bar() || it.kind == Kind::Arrow && !it.is("="))
    };
    let last_rule = rows.iter().rposition(has_notation)?;
    let is_apart =
        |&at: &usize| rows[at].follows_blank && rows[at].indent == 0 && !rows[at - 1].awaits_more();
    let start = (last_rule + 1..rows.len()).find(is_apart)?;

    let (rules, rest) = rows.split_at(start);
    let heads: FxHashSet<_> = rules
        .iter()
        .filter_map(|it| Some(&*it.head.as_ref()?.name.text))
        .collect();
    let used: FxHashSet<_> = rules
        .iter()
        .flat_map(|it| it.tokens)
        .map(|it| &*it.text)
        .collect();
    let is_head = |it: &Token| heads.contains(&*it.text);
    let is_terminal = |it: &Token| !is_head(it) && used.contains(&*it.text);
    let is_list = |row: &Row| row.whole.iter().all(is_head) || row.whole.iter().all(is_terminal);
    // `A b c` has rather lost its arrow, and a lone name is a rule being typed.
    let is_sentence = |row: &Row| {
        row.whole.len() > 2
            && row.whole.iter().all(is_terminal)
            && !row.whole[0].text.starts_with(char::is_uppercase)
    };

    let input = match rest {
        [only] if is_sentence(only) && !only.is_terminated() => {
            let line = &text[only.span().range()];
            let message = format!(
                "{} has only terminals, so it is read as the input",
                shown(line)
            );
            report.note(
                "ignored-text",
                only.span(),
                message,
                "a rule needs an arrow",
            );
            Some(line.to_owned())
        }
        [_, _, _, ..]
            if 10 * rest.iter().filter(|it| is_list(it)).count() >= 9 * rest.len()
                && !rest.iter().any(Row::is_terminated) =>
        {
            for row in rest {
                pass_over(text, row, report);
            }
            None
        }
        _ => return None,
    };
    rows.truncate(start);
    input
}
