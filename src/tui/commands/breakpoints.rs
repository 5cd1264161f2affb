//! Setting breakpoints on rules.

use crate::engine::grammar::Rules;
use crate::tui::action::Action;
use crate::tui::component::{Request, Response};
use crate::tui::dialogs::{Item, Picker};
use crate::tui::live::Change;
use crate::tui::scene::Scene;

pub fn toggle(rule: &str, scene: &Scene) -> Request {
    let notice = if scene.session.parser.breakpoints.contains(rule) {
        format!("The breakpoint on {rule} is cleared.")
    } else {
        format!(
            "Breakpoint on {rule}; {} runs to it.",
            scene.keys.name(Action::Continue)
        )
    };
    Request::from(Change::Breakpoint(rule.into())).then(Request::inform(notice))
}

/// Asks for the rule, starting at the one that the parser is in.
pub fn choose(scene: &Scene) -> Response {
    let grammar = &scene.live.document.as_ref()?.original.grammar;
    let rules = Vec::from_iter(
        grammar
            .nonterminal_ids()
            .filter(|&id| !grammar.is_inline(id)),
    );
    let current = scene
        .run()
        .and_then(|run| run.rule(scene.step()))
        .map(|(grammar, id)| grammar.name(grammar[id].head));
    let item = |&id| {
        let (name, breakpoints) = (grammar.name(id), &scene.session.parser.breakpoints);
        Item::new(grammar.label(id), toggle(name, scene)).detail(if breakpoints.contains(name) {
            "● set"
        } else {
            ""
        })
    };
    let selected = rules
        .iter()
        .position(|&id| Some(grammar.name(id)) == current);
    Some(
        Picker::new(
            "Set or clear a breakpoint on",
            rules.iter().map(item).collect(),
        )
        .selecting(selected.unwrap_or(0))
        .into(),
    )
}
