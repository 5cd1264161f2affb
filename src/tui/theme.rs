//! Colours by meaning, and the ASCII stand-ins for the signs that the screen uses.

use std::borrow::Cow;
use std::collections::HashMap;

use ratatui::style::{Modifier, Style};
use ratatui::text::Span;
use serde::Deserialize;

use crate::engine::grammar::printable;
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

pub struct Theme {
    pub name: ThemeName,
    pub is_ascii: bool,
    styles: [Style; Role::Mark as usize + 1],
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

fn ascii(c: char) -> Option<&'static str> {
    Some(match c {
        '→' => "->",
        '←' => "<-",
        '⇒' => "=>",
        'ε' => "eps",
        '…' => "...",
        '↑' => "Up",
        '↓' => "Down",
        '─' | '·' => "-",
        '│' | '├' => "|",
        '┌' | '┐' | '┬' | '┴' | '┼' => "+",
        '└' => "`",
        '▶' | '▸' | '›' => ">",
        '◀' | '‹' => "<",
        // Angle brackets would make a terminal look like a nonterminal.
        '«' | '»' => "*",
        '•' => "*",
        _ => return None,
    })
}

impl Theme {
    pub fn new(name: ThemeName, is_ascii: bool) -> Self {
        let text = match name {
            ThemeName::Auto => include_str!("../../assets/themes/auto.toml"),
            ThemeName::Dark => include_str!("../../assets/themes/dark.toml"),
            ThemeName::Light => include_str!("../../assets/themes/light.toml"),
            ThemeName::Mono => include_str!("../../assets/themes/mono.toml"),
        };
        let mut styles = [Style::new(); _];
        for (role, style) in toml::from_str::<HashMap<Role, String>>(text)
            .expect("the screen's tests load every theme")
        {
            styles[role as usize] = parse_style(&style);
        }
        Self {
            name,
            is_ascii,
            styles,
        }
    }

    pub fn style(&self, role: Role) -> Style {
        self.styles[role as usize]
    }

    /// Safe to print, and in ASCII mode without the screen's own signs.
    pub fn text<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let text = printable(text);
        if !self.is_ascii || text.is_ascii() {
            return text;
        }
        let (mut plain, mut owed) = (String::new(), 0);
        for c in text.chars() {
            match ascii(c) {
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

    pub fn span(&self, role: Role, text: impl AsRef<str>) -> Span<'static> {
        Span::styled(self.text(text.as_ref()).into_owned(), self.style(role))
    }
}
