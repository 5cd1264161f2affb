//! Colours by meaning, and text as the terminal can draw it.

use std::borrow::Cow;
use std::collections::HashMap;

use ratatui::style::{Modifier, Style};
use ratatui::text::Span;
use serde::Deserialize;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::glyphs::Glyphs;
use crate::engine::grammar::{Symbol, printable};
use crate::report::prose::Tone;
use crate::store::settings::ThemeName;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Text,
    Dim,
    Border,
    Focus,
    Heading,
    Key,
    Nonterminal,
    Terminal,
    Directive,
    Error,
    Warning,
    Good,
    Added,
    Removed,
    Selected,
    /// What the parser's current step uses.
    Lit,
    Mark,
}

impl Role {
    pub fn of(symbol: Symbol) -> Self {
        if symbol.terminal().is_some() {
            Self::Terminal
        } else {
            Self::Nonterminal
        }
    }
}

impl From<Tone> for Role {
    fn from(tone: Tone) -> Self {
        match tone {
            Tone::Plain | Tone::Figure => Self::Text,
            Tone::Heading => Self::Heading,
            Tone::Dim => Self::Dim,
            Tone::Good => Self::Good,
            Tone::Bad => Self::Error,
            Tone::Added => Self::Added,
            Tone::Removed => Self::Removed,
        }
    }
}

type Styles = [Style; Role::Mark as usize + 1];

pub struct Theme {
    pub name: ThemeName,
    pub is_ascii: bool,
    /// What the terminal has, when ASCII is not asked for.
    font: Glyphs,
    /// Dark or light, once the terminal has said which its background is.
    ground: Option<ThemeName>,
    styles: Styles,
}

/// `FOREGROUND on BACKGROUND` and modifiers, each part optional.
fn parse_style(text: &str) -> Style {
    let (mut style, mut words) = (Style::new(), text.split_whitespace());
    while let Some(word) = words.next() {
        match Modifier::from_name(&word.to_uppercase()) {
            Some(modifier) => style = style.add_modifier(modifier),
            None if word == "on" => style.bg = words.next().and_then(|colour| colour.parse().ok()),
            None => style.fg = word.parse().ok(),
        }
    }
    style
}

fn styles(name: ThemeName, ground: Option<ThemeName>) -> Styles {
    // A terminal's own colours suit any background a little, and are often faint.
    let borrowed = ground.filter(|_| name == ThemeName::Auto);
    let text = match borrowed.unwrap_or(name) {
        ThemeName::Auto => include_str!("../../assets/themes/auto.toml"),
        ThemeName::Dark => include_str!("../../assets/themes/dark.toml"),
        ThemeName::Light => include_str!("../../assets/themes/light.toml"),
        ThemeName::Mono => include_str!("../../assets/themes/mono.toml"),
    };

    let written: HashMap<Role, String> =
        toml::from_str(text).expect("the screen's tests load every theme");
    let mut styles = [Style::new(); _];
    for (role, style) in written {
        styles[role as usize] = parse_style(&style);
    }
    if borrowed.is_some() {
        styles[Role::Text as usize] = Style::new();
    }
    styles
}

impl Theme {
    pub fn new(name: ThemeName, is_ascii: bool) -> Self {
        Self {
            name,
            is_ascii,
            font: Glyphs::Unicode,
            ground: None,
            styles: styles(name, None),
        }
    }

    pub fn choose(&mut self, name: ThemeName) {
        (self.name, self.styles) = (name, styles(name, self.ground));
    }

    pub fn set_background(&mut self, is_light: bool) {
        self.ground = Some(if is_light {
            ThemeName::Light
        } else {
            ThemeName::Dark
        });
        self.choose(self.name);
    }

    pub fn use_console_font(&mut self) {
        self.font = Glyphs::Console;
    }

    pub fn glyphs(&self) -> Glyphs {
        if self.is_ascii {
            Glyphs::Ascii
        } else {
            self.font
        }
    }

    pub fn style(&self, role: Role) -> Style {
        self.styles[role as usize]
    }

    /// Safe to print, and with a stand-in for each sign that the terminal lacks.
    pub fn text<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let text = printable(text);
        if self.glyphs() == Glyphs::Unicode || text.is_ascii() {
            return text;
        }
        let (mut plain, mut owed) = (String::new(), 0);
        for c in text.chars() {
            match self.glyphs().stand_in(c) {
                Some(sign) => {
                    plain += sign;
                    owed += sign.len() - 1;
                }
                // A longer sign takes its room from the next padding, so that columns stay aligned.
                None if c == ' ' && owed > 0 && plain.ends_with(' ') => owed -= 1,
                None => plain.push(c),
            }
        }
        Cow::Owned(plain)
    }

    /// The columns that a text takes when it is drawn.
    pub fn width(&self, text: &str) -> usize {
        self.text(text).width()
    }

    /// A long name loses its middle, for its end tells it from its kin: `expr…on''`.
    pub fn shortened(&self, name: &str, width: usize) -> String {
        let name = self.text(name);
        if name.width() <= width || width < 6 {
            return name.into_owned();
        }
        let fitting = |characters: &mut dyn Iterator<Item = char>, mut room: usize| {
            let fits = |c: &char| {
                room.checked_sub(c.width().unwrap_or(0))
                    .map(|left| room = left)
                    .is_some()
            };
            characters.take_while(fits).collect::<String>()
        };
        let end = fitting(&mut name.chars().rev(), width / 3);
        let start = fitting(&mut name.chars(), width - end.width() - 1);
        start + self.glyphs().ellipsis() + &end.chars().rev().collect::<String>()
    }

    pub fn span(&self, role: Role, text: impl AsRef<str>) -> Span<'static> {
        Span::styled(self.text(text.as_ref()).into_owned(), self.style(role))
    }
}
