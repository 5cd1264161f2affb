//! The predicates and lexer actions of an ANTLR grammar, and writing the remarks that settle them.

use super::restating::switch_to;
use crate::engine::grammar::{Severity, Span};
use crate::engine::notation::CodeUse;
use crate::engine::words::listed;
use crate::report::prose::{Prose, Tone};
use crate::store::session::GrammarText;
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker, Prompt};
use crate::tui::message::{Message, Version};
use crate::tui::scene::Scene;
use crate::tui::view::PaneId;
use crate::workbench::texts;

const REMARK: &str = "// foresee:";
const PREVIEWED_LINES: usize = 4;
const LISTED_RULES: usize = 4;
const CONDITIONS: &str = "For example: unless after Identifier ')'   or   if before /[({]/   or   if from TEMPLATE   or   if nested";
const COMMANDS: &str = "For example: skip   or   type NAME   or   push MODE   or   pop if from TEMPLATE   or a /pattern/ that it reads";
const PATTERN: &str =
    r"A pattern between slashes, such as /--[^\n]*/. (?&NAME) calls another lexer rule.";

pub fn list(scene: &Scene) -> Request {
    let grammar = scene.session.grammar.clone();
    Request::work("Reading the grammar", move |_| match items(&grammar) {
        items if items.is_empty() => {
            Request::inform("This grammar has no predicate and no lexer action.")
        }
        items => Picker::new("Predicates and lexer actions", items).into(),
    })
}

pub fn items(grammar: &GrammarText) -> Vec<Item> {
    let item = |code: CodeUse| {
        let (label, detail, preview) = (title(&code), state(&code), preview(&code));
        let request = Request::later(move |_| menu(&code));
        Item::new(label, request).detail(detail).preview(preview)
    };
    let uses = texts::code_uses(&grammar.text, &grammar.read_options(), &grammar.context());
    uses.into_iter().map(item).collect()
}

fn title(code: &CodeUse) -> String {
    let kind = if code.is_predicate {
        "Predicate"
    } else {
        "Action"
    };
    format!("{kind} {}", code.subject)
}

fn state(code: &CodeUse) -> String {
    match &code.meanings[..] {
        [] if code.is_predicate => "no remark: counts as true".into(),
        [] => "no remark: does nothing".into(),
        meanings => meanings.join("; "),
    }
}

fn whereabouts(code: &CodeUse) -> String {
    let side = if code.is_in_lexer { "lexer" } else { "parser" };
    let rules = listed(code.rules.iter().cloned(), LISTED_RULES, "and");
    let place = code.place.as_ref().map(|it| format!(" ({it})"));
    format!("In the {side}: {rules}{}.", place.unwrap_or_default())
}

fn preview(code: &CodeUse) -> Prose {
    let mut prose = Prose::line(Tone::Plain, whereabouts(code));
    let written = format!(
        "{{{}}}{}",
        code.text,
        if code.is_predicate { "?" } else { "" }
    );
    prose.figure(
        written
            .lines()
            .take(PREVIEWED_LINES)
            .map(|it| it.trim().into()),
    );
    prose
}

fn menu(code: &CodeUse) -> Request {
    let directive = if code.is_predicate {
        "%predicate"
    } else {
        "%action"
    };
    let opening = format!("{directive} {}", code.subject);
    let fixed = |label: &str, word: Option<&str>| {
        let (remark, old) = (
            word.map(|it| format!("{opening} {it}")),
            code.remarks.clone(),
        );
        let request = Request::later(move |scene| {
            edit(remark.as_deref(), &old, scene).unwrap_or_else(Request::complain)
        });
        Item::new(label, request)
    };
    let typed = |label: &str, opening: &str, help: &str, old: &[Span]| {
        let (opening, old) = (opening.to_owned(), old.to_vec());
        let title = opening.clone();
        let answer = move |words: &str, scene: &Scene| {
            edit(Some(&format!("{opening} {}", words.trim())), &old, scene)
        };
        Item::new(label, Prompt::new(title, help, "", answer))
    };

    let mut items = Vec::new();
    if code.is_predicate {
        items.extend([
            fixed("Make it true", Some("true")),
            fixed("Make it false", Some("false")),
        ]);
        items.extend(
            code.is_in_lexer
                .then(|| typed("Give it a condition", &opening, CONDITIONS, &code.remarks)),
        );
    } else {
        items.push(fixed("It changes no token", Some("none")));
        items.push(typed("Say what it does", &opening, COMMANDS, &code.remarks));
    }
    for rule in code.rules.iter().filter(|_| code.is_in_lexer) {
        items.push(typed(
            &format!("Replace the pattern of {rule}"),
            &format!("%token {rule}"),
            PATTERN,
            &[],
        ));
    }
    items.extend((!code.remarks.is_empty()).then(|| fixed("Take the remark out", None)));
    let span = code.span;
    let going = Request::later(move |scene| {
        let (place, _) = scene
            .live
            .reading
            .stretch(&scene.session.grammar.text, span);
        Request::Focus(PaneId::Grammar).then(Message::GoTo(place))
    });
    items.extend(code.place.is_none().then(|| Item::new("Go to it", going)));
    let question = format!(
        "{} Your choice becomes a comment at the top of the grammar.",
        whereabouts(code)
    );
    Picker::question(title(code), question, items).into()
}

/// Puts the remark first, in place of those at `old`. It fails if that makes a new error.
fn edit(remark: Option<&str>, old: &[Span], scene: &Scene) -> Result<Request, String> {
    let mut grammar = scene.session.grammar.clone();
    for span in old.iter().rev() {
        remove_remark(&mut grammar.text, span.start as usize);
    }
    let news = match remark {
        Some(remark) => {
            let line = format!("{REMARK} {}", remark.replace(['\n', '\r'], " "));
            grammar.text.insert_str(0, &format!("{line}\n"));
            format!("The text now begins with {line}.")
        }
        None if grammar.text == scene.session.grammar.text => {
            return Err(
                "That remark is no line comment of this file; take it out where it stands.".into(),
            );
        }
        None => "The remark is gone.".into(),
    };

    let unreadable = grammar
        .read()
        .err()
        .filter(|_| !scene.live.reading.has_errors);
    let mut diagnostics = unreadable.into_iter().flat_map(|it| it.diagnostics);
    if let Some(error) = diagnostics.find(|it| it.severity == Severity::Error) {
        return Err(format!(
            "{}; {}",
            error.message,
            error.hint.unwrap_or_default()
        ));
    }
    let plan = scene.session.rewrites.clone();
    Ok(switch_to(Version { grammar, plan }, news))
}

/// The comment goes, and its line too if nothing else stands on it.
fn remove_remark(text: &mut String, inside: usize) {
    let Some((before, after)) = text.split_at_checked(inside) else {
        return;
    };
    let line = before.rfind('\n').map_or(0, |it| it + 1);
    let Some(start) = before[line..].find("//").map(|it| line + it) else {
        return;
    };
    let end = inside + after.find('\n').unwrap_or(after.len());
    if before[line..start].trim().is_empty() {
        text.replace_range(line..text.len().min(end + 1), "");
    } else {
        text.replace_range(start..end, "");
    }
}
