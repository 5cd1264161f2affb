//! The small menus of settings.

use crate::engine::notation::Notation;
use crate::store::settings::{Settings, ThemeName};
use crate::tui::component::Request;
use crate::tui::dialogs::{Item, Picker};
use crate::tui::live::Change;
use crate::tui::scene::Scene;

pub fn theme(scene: &Scene) -> Request {
    let items =
        ThemeName::ALL.map(|name| Item::new(name.name(), Request::Theme(name)).detail(name.help()));
    let path = Settings::path().unwrap_or("config.toml".into());
    let question = format!(
        "For this run. To keep one, put a line such as theme = \"light\" in {}",
        path.display()
    );
    Picker::question("Theme", question, items.into())
        .selecting(scene.theme.name as usize)
        .into()
}

pub fn notation() -> Request {
    let item = |notation: Option<Notation>| {
        let detail = match notation {
            None => "go by what the text looks like",
            Some(Notation::Bnf) => "symbols between spaces; bare punctuation is a terminal",
            Some(Notation::Ebnf) => "( ) [ ] { } * + ? are operators",
            Some(Notation::Compact) => "each character is a symbol, as in S -> aSb",
            Some(Notation::Yacc) => "a Yacc or Bison file",
            Some(Notation::Menhir) => "an ocamlyacc or Menhir file",
            Some(Notation::Jison) => "a Jison file",
            Some(Notation::Antlr) => "an ANTLR 4 grammar",
            Some(Notation::Abnf) => "as in an RFC",
            Some(Notation::W3c) => "as in a W3C specification",
        };
        let name = notation.map(Notation::name);
        Item::new(
            name.unwrap_or("detect"),
            Change::Notation(name.map(Into::into)),
        )
        .detail(detail)
    };
    Picker::new(
        "Read the grammar as",
        [None]
            .into_iter()
            .chain(Notation::ALL.map(Some))
            .map(item)
            .collect(),
    )
    .into()
}
