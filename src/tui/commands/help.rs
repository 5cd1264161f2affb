//! The palette and the help, both drawn from the table of actions.

use crate::engine::sort::StableSort;
use crate::report::grid::pad;
use crate::report::prose::{Prose, Tone};
use crate::tui::action::{Action, Entry, Scope, TABLE};
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker, Reader};
use crate::tui::scene::Scene;
use crate::tui::view::{Choice, PaneId};

const NOTATION: [&str; 6] = [
    "E -> E + T | T        a symbol with a rule is a nonterminal",
    "A -> a A | ε          for ε, also: eps, epsilon or nothing",
    "L -> x { ',' x }      EBNF: { } repeats, [ ] is optional",
    "%token NUM /[0-9]+/   a terminal by pattern; id and num are built in",
    "%left + -             precedence; later lines bind tighter",
    "%start E              else the first rule is the start",
];

const GLOSSARY: [&str; 8] = [
    "LL(1): one token of lookahead always tells which alternative to take.",
    "FIRST(A): the terminals that A can begin with, and ε if it can be empty (nullable).",
    "FOLLOW(A): the terminals that can come right after A; $ is the end of input.",
    "Conflict: a table cell with two productions, so one token does not settle the choice.",
    "Left recursion: a rule that can begin with itself, on which a top-down parser would loop.",
    "Sentence: an input that the grammar accepts. Ambiguous: some sentence has two trees.",
    "Recovery: how a parse goes on after an error. Panic skips ahead; phrase and global edit the input.",
    "Synch cell, stop set: the tokens at which panic-mode recovery takes up the parse again.",
];

const BOTTOM_UP: [&str; 6] = [
    "Item: a production with a dot after what has been read. A state is a set of items.",
    "Kernel: the items that a state is entered with. Closure (+): those that they predict.",
    "Shift (s4): push the next token, and go to state 4.",
    "Reduce (r2): replace the handle, which is the body of production 2, by its head.",
    "Lookaheads [ ]: the tokens that can follow an item in its state.",
    "Conflict (!): a cell with two actions. Settled (*): precedence chose between them.",
];

/// The focused pane's own commands come first.
fn scopes(scene: &Scene) -> Vec<Scope> {
    let mut scopes = Scope::ALL.to_vec();
    scopes.stable_sort_by_key(|&scope| scope != scene.focus.scope());
    scopes
}

fn entries(scope: Scope) -> impl Iterator<Item = &'static Entry> {
    TABLE.iter().filter(move |entry| entry.scope == scope)
}

/// `views` has, for each pane, what each of its tabs shows.
pub fn palette(
    scene: &Scene,
    views: &[&[&str]],
    obstacle: &dyn Fn(Action) -> Option<String>,
) -> Request {
    let command = |entry: &Entry| {
        let keys = scene.keys.label(entry.action);
        let pane = PaneId::owning(entry.scope).filter(|_| !keys.is_empty());
        let place = pane.map_or(String::new(), |pane| format!(" in {}", pane.name()));
        let item = Item::new(entry.title, entry.action).keywords(entry.action.keywords());
        match obstacle(entry.action) {
            Some(reason) => item.unavailable(reason),
            None => item.detail(keys + &place),
        }
    };
    let listed = scopes(scene)
        .into_iter()
        .flat_map(entries)
        .filter(|entry| entry.action != Action::Palette);
    let mut items: Vec<_> = listed.map(command).collect();

    let panes = PaneId::ALL.iter().zip(views);
    for (&(pane, name), titles) in panes.filter(|it| scene.panes().contains(&it.0.0)) {
        let view = |(tab, &title): (usize, &&str)| {
            Item::new(title, Request::ShowTab(pane, tab)).detail(format!("a tab of {name}"))
        };
        items.extend(titles.iter().enumerate().map(view));
    }
    Picker::new("Commands", items).into()
}

pub fn help(scene: &Scene) -> Request {
    let palette = scene.keys.name(Action::Palette);
    let mut prose = Prose::line(
        Tone::Plain,
        "Type a grammar in the first pane; the other three follow. Letter keys work outside the text fields.",
    );
    prose.plain(format!(
        "To test yourself, {} hides the results and lets you fill them in.",
        scene.keys.name(Action::Practise)
    ));
    prose.plain(format!("For a light or dark theme: {palette}, \"theme\"."));

    let is_in_use = |&scope: &Scope| entries(scope).any(|it| it.action.suits(scene.method()));
    for scope in scopes(scene).into_iter().filter(is_in_use) {
        prose.heading(scope.title());
        let suited = entries(scope).filter(|entry| entry.action.suits(scene.method()));
        let bound = suited.map(|entry| (scene.keys.label(entry.action), entry.title));
        for (keys, title) in bound.filter(|it| !it.0.is_empty()) {
            prose.plain(format!("  {} {title}", pad(&scene.theme.text(&keys), 12)));
        }
        if scope == Scope::Text {
            prose.plain("  Shift+arrows Select; the mouse selects too");
        }
    }

    let bottom_up = scene
        .method()
        .lr()
        .map(|_| ("Bottom-up words", &BOTTOM_UP[..]));
    for (heading, lines) in [("Notation", &NOTATION[..]), ("Words", &GLOSSARY)]
        .into_iter()
        .chain(bottom_up)
    {
        prose.heading(heading);
        for line in lines {
            prose.plain(format!("  {line}"));
        }
    }
    Reader::new(format!("Help · {palette} lists every command"), prose).into()
}
