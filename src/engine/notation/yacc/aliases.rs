//! `%token PLUS "+"` gives one terminal two spellings. This picks one and uses it everywhere.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lexemes;
use super::scanner::Lexeme;
use crate::engine::grammar::Spelling;
use crate::engine::notation::draft::{Draft, Item};
use crate::engine::notation::token::{Kind, Token};

type Spelled<'t> = (Kind, Cow<'t, str>);

#[derive(Default)]
pub struct Aliases<'t> {
    chosen: FxHashMap<Spelled<'t>, Spelled<'t>>,
    /// Where the literals in double quotes start: `'x'` is never the alias `"x"`.
    strings: FxHashSet<u32>,
}

impl<'t> Aliases<'t> {
    pub fn declare(&mut self, mut arguments: Lexemes<'_, 't>) {
        while let [(first, _), rest @ ..] = arguments {
            arguments = rest;
            let Lexeme::Symbol(name) = first else {
                continue;
            };
            let (is_end, rest) = match rest {
                [(Lexeme::Number(code), _), rest @ ..] => (*code == "0", rest),
                _ => (name.text == "YYEOF", rest),
            };
            let alias = if let [(Lexeme::String(alias), _), ..] = rest {
                Some(alias)
            } else {
                None
            };
            let choice = if is_end {
                (Kind::Word, "EOF".into())
            } else {
                choose(name, alias)
            };
            self.chosen
                .extend(alias.map(|it| ((it.kind, it.text.clone()), choice.clone())));
            self.chosen.insert((name.kind, name.text.clone()), choice);
        }
    }

    pub fn note_strings(&mut self, lexemes: Lexemes) {
        let strings = lexemes
            .iter()
            .filter(|(it, _)| matches!(it, Lexeme::String(_)));
        self.strings.extend(strings.map(|(_, span)| span.start));
    }

    pub fn apply(mut self, draft: &mut Draft<'t>) {
        self.chosen
            .entry((Kind::Word, "YYEOF".into()))
            .or_insert((Kind::Word, "EOF".into()));
        let heads: FxHashSet<_> = draft
            .productions
            .iter()
            .filter_map(|it| Some(it.head.token()?.text.clone()))
            .collect();
        let respell = |token: &mut Token<'t>| {
            let is_character =
                token.kind == Kind::Quoted && !self.strings.contains(&token.span.start);
            if let Some((kind, text)) = self
                .chosen
                .get(&(token.kind, token.text.clone()))
                .filter(|_| !is_character)
            {
                // `%token NAME "identifier"` beside a rule called `identifier`.
                let is_taken = *kind == Kind::Word && *text != token.text && heads.contains(text);
                (token.kind, token.text) =
                    (if is_taken { Kind::Quoted } else { *kind }, text.clone());
            }
        };
        for it in &mut draft.tokens {
            respell(&mut it.name);
        }
        draft.tokens.retain(|it| it.name.is_name());
        draft
            .levels
            .iter_mut()
            .flat_map(|(_, members)| members)
            .for_each(respell);
        for production in &mut draft.productions {
            if let Some(token) = &mut production.precedence {
                respell(token);
            }
            for item in &mut production.body {
                if let Item::Symbol(token) = item {
                    respell(token);
                }
            }
        }
    }
}

/// An alias is either the token's text (`"+"`, `"while"`) or a description of it (`"end of line"`).
fn choose<'t>(name: &Token<'t>, alias: Option<&Token<'t>>) -> Spelled<'t> {
    let own = (name.kind, name.text.clone());
    let Some(alias) = alias.filter(|_| Spelling::for_name(&name.text).is_none()) else {
        return own;
    };
    let is_keyword = name
        .text
        .split('_')
        .any(|part| part.eq_ignore_ascii_case(&alias.text));
    if Spelling::for_name(&alias.text).is_some() {
        (Kind::Word, alias.text.clone())
    } else if is_keyword || alias.is_quoted_punctuation() {
        (Kind::Quoted, alias.text.clone())
    } else {
        own
    }
}
