//! The small menus of settings.

use crate::engine::notation::Notation;
use crate::store::settings::{Settings, ThemeName};
use crate::tui::App;
use crate::tui::dialogs::{Item, Picker};
use crate::tui::live::Stage;

impl App {
    pub(super) fn choose_theme(&mut self) {
        let names = ThemeName::ALL;
        let item = |&name: &ThemeName| {
            Item::new(name.name(), move |app| app.theme.choose(name)).detail(name.help())
        };
        let current = names
            .iter()
            .position(|&name| name == self.theme.name)
            .unwrap_or(0);
        self.show(
            Picker::question(
                "Theme",
                format!(
                    "For this run. To keep one, put a line such as theme = \"light\" in {}",
                    Settings::path().unwrap_or("config.toml".into()).display()
                ),
                names.iter().map(item).collect(),
            )
            .selecting(current),
        );
    }

    pub(super) fn choose_notation(&mut self) {
        let item = |notation: Option<Notation>| {
            let detail = match notation {
                None => "go by what the text looks like",
                Some(Notation::Bnf) => "symbols between spaces; bare punctuation is a terminal",
                Some(Notation::Ebnf) => "( ) [ ] { } * + ? are operators",
                Some(Notation::Compact) => "each character is a symbol, as in S -> aSb",
                Some(Notation::Yacc) => "a Yacc or Bison file",
                Some(Notation::Menhir) => "an ocamlyacc or Menhir file",
                Some(Notation::Antlr) => "an ANTLR 4 grammar",
                Some(Notation::Abnf) => "as in an RFC",
                Some(Notation::W3c) => "as in a W3C specification",
            };
            let choose = move |app: &mut App| {
                app.session.grammar.notation = notation.map(|it| it.name().to_owned());
                app.outdate(Stage::Read);
            };
            Item::new(notation.map_or("detect", Notation::name), choose).detail(detail)
        };
        self.show(Picker::new(
            "Read the grammar as",
            [None]
                .into_iter()
                .chain(Notation::ALL.map(Some))
                .map(item)
                .collect(),
        ));
    }
}
