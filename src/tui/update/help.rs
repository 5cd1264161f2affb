//! The palette and the help, both drawn from the table of actions.

use crate::report::grid::pad;
use crate::report::prose::{Prose, Tone};
use crate::tui::App;
use crate::tui::action::{Action, Scope, TABLE};
use crate::tui::app::{Choice, Pane};
use crate::tui::dialogs::{Item, Picker, Reader};
use crate::tui::panes::{analysis, parser, transformed};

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

/// The tabs, by what each shows.
const VIEWS: [(&str, Pane, usize); 12] = [
    (
        "Show the rewriting steps",
        Pane::Transformed,
        transformed::Tab::Steps as usize,
    ),
    (
        "Show FIRST and FOLLOW",
        Pane::Analysis,
        analysis::Tab::Sets as usize,
    ),
    (
        "Show the LL(1) table",
        Pane::Analysis,
        analysis::Tab::Table as usize,
    ),
    (
        "Show the conflicts: why is it not LL(1)?",
        Pane::Analysis,
        analysis::Tab::Conflicts as usize,
    ),
    (
        "Show the transition diagrams",
        Pane::Analysis,
        analysis::Tab::Diagrams as usize,
    ),
    (
        "Show the sets round by round",
        Pane::Analysis,
        analysis::Tab::Rounds as usize,
    ),
    (
        "Show the begins-with matrix",
        Pane::Analysis,
        analysis::Tab::Matrix as usize,
    ),
    (
        "Show the parse, step by step",
        Pane::Parser,
        parser::Tab::Steps as usize,
    ),
    (
        "Show the parse tree",
        Pane::Parser,
        parser::Tab::Tree as usize,
    ),
    (
        "Show the leftmost or rightmost derivation",
        Pane::Parser,
        parser::Tab::Derivation as usize,
    ),
    (
        "Show the syntax errors and their repair",
        Pane::Parser,
        parser::Tab::Errors as usize,
    ),
    (
        "Show the inputs and their verdicts",
        Pane::Parser,
        parser::Tab::Inputs as usize,
    ),
];

impl App {
    /// The focused pane's own commands come first.
    fn scopes(&self) -> Vec<Scope> {
        let own = match self.focus {
            Pane::Grammar => Scope::Anywhere,
            Pane::Transformed => Scope::Transformed,
            Pane::Analysis => Scope::Analysis,
            Pane::Parser => Scope::Parser,
        };
        let mut scopes = Scope::ALL.to_vec();
        scopes.sort_by_key(|&scope| scope != own);
        scopes
    }

    pub(super) fn palette(&mut self) {
        let entries = self.scopes().into_iter().flat_map(|scope| {
            TABLE
                .iter()
                .filter(move |entry| entry.scope == scope && entry.action != Action::Palette)
        });
        let items = entries.map(|entry| {
            let (action, keys) = (entry.action, self.keys.label(entry.action));
            let place = entry
                .scope
                .title()
                .strip_suffix(" pane")
                .filter(|_| !keys.is_empty())
                .map_or(String::new(), |pane| format!(" in {pane}"));
            Item::new(entry.title, move |app| app.perform(action))
                .detail(keys + &place)
                .keywords(action.keywords())
        });
        let view = |&(title, pane, tab): &(&str, Pane, usize)| {
            Item::new(title, move |app| {
                app.focus_on(pane);
                app.change_tab(|_| tab as isize);
            })
            .detail(format!("a tab of {}", pane.name()))
        };
        self.show(Picker::new(
            "Commands",
            items.chain(VIEWS.iter().map(view)).collect(),
        ));
    }

    pub(super) fn help(&mut self) {
        let mut prose = Prose::line(
            Tone::Plain,
            "Type a grammar in the first pane; the other three follow. Letter keys work outside the text fields.",
        );
        prose.plain(format!(
            "For a light or dark theme: {}, \"theme\".",
            self.keys.name(Action::Palette)
        ));
        for scope in self.scopes() {
            prose.heading(scope.title());
            let bound = TABLE
                .iter()
                .filter(|entry| entry.scope == scope)
                .map(|entry| (self.keys.label(entry.action), entry.title));
            for (keys, title) in bound.filter(|it| !it.0.is_empty()) {
                prose.plain(format!("  {} {title}", pad(&self.theme.text(&keys), 12)));
            }
            if scope == Scope::Text {
                prose.plain("  Shift+arrows Select; the mouse selects too");
            }
        }
        prose.heading("Notation");
        for line in &NOTATION {
            prose.plain(format!("  {line}"));
        }
        prose.heading("Words");
        for line in &GLOSSARY {
            prose.plain(format!("  {line}"));
        }
        self.show(Reader::new(
            format!(
                "Help · {} lists every command",
                self.keys.name(Action::Palette)
            ),
            prose,
        ));
    }
}
