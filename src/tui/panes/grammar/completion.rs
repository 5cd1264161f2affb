//! Completes the name before the cursor.

use itertools::Itertools;

use crate::engine::grammar::Origin;
use crate::engine::sort::StableSort;
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker};
use crate::tui::editor::Editor;
use crate::tui::message::Message;
use crate::tui::scene::Scene;
use crate::workbench::names::plain_name;

/// No name is longer.
const LONGEST: usize = 80;

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_-'".contains(c)
}

/// What has been typed of a name. In angle brackets it may hold spaces.
fn begun(editor: &Editor) -> String {
    let (line, column) = editor.cursor();
    let before: String = editor.lines()[line]
        .chars()
        .take(column)
        .skip(column.saturating_sub(LONGEST))
        .collect();
    let outside = before.trim_end_matches(|c| is_in_name(c) || c == ' ');
    let is_angled = outside.ends_with('<') && !before[outside.len()..].starts_with(' ');
    if is_angled {
        return before[outside.len() - 1..].into();
    }
    before[before.trim_end_matches(is_in_name).len()..]
        .trim_start_matches(['-', '\''])
        .into()
}

pub fn complete(editor: &Editor, scene: &Scene) -> Request {
    let (begun, reading) = (begun(editor), &scene.live.reading);
    let (lower, length) = (begun.to_lowercase(), begun.chars().count());

    // The names of the grammar's other files are not in this text.
    let grammar = scene.live.document.as_ref().map(|it| &it.original.grammar);
    let imported = grammar
        .filter(|_| !scene.session.grammar.files.is_empty())
        .into_iter()
        .flat_map(|grammar| {
            let rules = grammar
                .nonterminals()
                .iter()
                .filter(|it| it.origin == Origin::Written)
                .map(|it| &it.name[..]);
            rules.chain(grammar.lexicon().terminals.iter().map(|it| &it.name[..]))
        });
    let fits = |name: &&str| {
        let spellings = [*name, name.trim_start_matches('<')];
        *name != begun
            && spellings
                .iter()
                .any(|it| it.to_lowercase().starts_with(&lower))
    };
    let has_rule = |name: &str| reading.nonterminals.contains(&plain_name(name));
    let names = reading
        .colours
        .names()
        .chain(imported)
        .unique()
        .filter(fits);
    let mut names = Vec::from_iter(names);
    names.stable_sort_by_cached_key(|it| (!has_rule(it), *it));

    let put = |name: &str| Message::Complete(length, name.into());
    let item = |&name: &&str| {
        Item::new(name, put(name)).detail(if has_rule(name) { "rule" } else { "terminal" })
    };
    match &names[..] {
        [] => Request::inform(format!("No other name begins with {begun}.")),
        [only] => put(only).into(),
        names => Picker::new(
            format!("Complete {begun}…"),
            names.iter().map(item).collect(),
        )
        .into(),
    }
}
