//! The commands that belong to no pane. They keep no state: each reads the scene, and gives a request.

mod antlr_code;
pub mod breakpoints;
mod corpus;
mod dialect;
mod exporting;
mod generating;
mod help;
mod lex_file;
mod menus;
mod methods;
mod normal_forms;
mod pinning;
pub mod practising;
mod preview;
mod questions;
pub mod restating;
mod reviewing;
mod sheets;
pub mod why;

pub use help::palette;

use super::action::Action;
use super::component::{Destination, FileRequest, Offer, Request, Response};
use super::live::Change;
use super::message::Message;
use super::scene::Scene;
use crate::engine::notation::Notation;
use crate::engine::transform::Kind;

pub fn act(action: Action, scene: &Scene) -> Response {
    let (document, rewriting) = (scene.live.document.clone(), scene.live.rewriting.clone());

    Some(match action {
        Action::Open => FileRequest::Browse(String::new()).into(),
        Action::Save => FileRequest::Save.into(),
        Action::New => FileRequest::Leave(Destination::New).into(),
        Action::SaveGrammarAs => FileRequest::AskWhereToSaveGrammar.into(),
        Action::SaveSessionAs => FileRequest::AskWhereToSaveSession.into(),
        Action::Reload => FileRequest::Reload.into(),
        Action::Quit => FileRequest::Leave(Destination::Quit).into(),

        Action::Practise => practising::menu(scene),
        Action::HideResults => practising::toggle(scene),
        Action::Another => practising::another(scene)?,
        Action::ExportSheet => sheets::choose_kind(),
        Action::Export if scene.practice().is_some() => sheets::choose_kind(),
        Action::Export => exporting::choose_part(scene.side(), scene.method()),
        Action::Generate => generating::choose_language(rewriting?),
        Action::Notation => menus::notation(),
        Action::StartRule => reviewing::choose_start(document),
        Action::Dialect => dialect::open(scene),
        Action::Scanner => lex_file::choose(scene),
        Action::SettleCode => antlr_code::list(scene),
        Action::Review => reviewing::review(scene),
        Action::Restate => restating::as_read(document?, scene),
        Action::DeclareTokens => reviewing::declare_tokens(&*document?, scene)?,
        Action::Method => methods::choose(scene),
        Action::Classify => methods::classes(document?),
        Action::Chomsky => normal_forms::show(document?, Kind::Chomsky),
        Action::Greibach => normal_forms::show(document?, Kind::Greibach),
        Action::OwnRules => Change::OwnRules(!scene.is_in_own_rules()).into(),
        Action::ShowConflicts if scene.is_in_own_rules() => {
            let back = format!(
                "This is the grammar rewritten for LL(1). {} goes back to your own rules.",
                scene.keys.label(Action::OwnRules).replace(' ', " or ")
            );
            Request::from(Change::OwnRules(false))
                .then(Message::ShowConflicts)
                .then(Request::inform(back))
        }
        Action::ShowConflicts => Message::ShowConflicts.into(),
        Action::Breakpoint => breakpoints::choose(scene)?,
        Action::AddFolder => corpus::add_folder(scene),
        Action::Cover => corpus::cover(document?, scene),
        Action::Theme => menus::theme(scene),
        Action::Help => help::help(scene),
        Action::SwitchSide => {
            let side = scene.side().other();
            Request::from(Change::Side(side)).then(Request::inform(format!(
                "The Analysis and Parser panes now work on {}.",
                side.title()
            )))
        }
        Action::Ambiguity => questions::ambiguity(document?),
        Action::Lookahead => questions::lookahead(rewriting?),
        Action::Sentences => questions::sentences(document?, None),
        Action::RandomSentences => questions::ask_for_seed(document?),
        Action::Pin => pinning::toggle(scene),
        Action::Compare => pinning::compare(scene.session.reference.clone()?, document?),
        _ => return None,
    })
}

/// Why an action cannot be done now, whichever pane it belongs to.
pub fn obstacle(action: Action, scene: &Scene) -> Option<String> {
    if let Some(obstacle) = practising::obstacle(action, scene) {
        return Some(obstacle);
    }
    let is_pinned = scene.session.reference.is_some();
    match action {
        _ if !action.suits(scene.method()) => Some(format!(
            "That is not for {}; {} chooses the method.",
            scene.method().title(),
            scene.keys.name(Action::Method)
        )),
        Action::Pin if is_pinned => None,
        Action::Compare if !is_pinned => Some(format!(
            "Pin a grammar first ({}), then edit it.",
            scene.keys.name(Action::Pin)
        )),
        Action::DeclareTokens if !scene.live.reading.spells_out_words() => {
            Some("No rule spells a word letter by letter.".into())
        }
        Action::SettleCode if scene.live.reading.notation != Some(Notation::Antlr) => {
            Some("This is no ANTLR grammar.".into())
        }
        Action::Reload if scene.session.file.is_none() => {
            Some("This grammar has no file of its own.".into())
        }
        _ if action.needs_grammar() && scene.live.reading.has_errors => Some(MEND_FIRST.into()),
        _ => None,
    }
}

/// Adds the commands that matter now, whichever pane has the focus, to that pane's own.
pub fn add_offers(offers: &mut Vec<Offer>, scene: &Scene) {
    match practising::offer(scene) {
        Some(offer) => offers.push(offer),
        None => _ = offers.splice(..0, reviewing::offer(scene)),
    }
}

/// The way to the commands that the status bar has no room for.
pub fn menu_offer(scene: &Scene) -> Offer {
    practising::menu_offer(scene).unwrap_or(Offer::Action(Action::Palette, "commands"))
}

pub const MEND_FIRST: &str = "Mend the errors in the grammar first.";

/// For Ctrl+C with nothing to copy.
pub fn remind_how_to_quit(scene: &Scene) -> Request {
    Request::inform(format!(
        "Nothing is selected. {} quits.",
        scene.keys.name(Action::Quit)
    ))
}
