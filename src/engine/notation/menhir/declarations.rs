//! What stands before the first `%%`.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::scanner::{Lexeme, Word};
use crate::engine::grammar::Associativity;
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};
use crate::engine::notation::{quoted, yacc};

/// The name of the token that each alias stands for.
pub type Aliases<'t> = FxHashMap<Cow<'t, str>, &'t str>;

const KEPT: [&str; 5] = ["token", "start", "left", "right", "nonassoc"];
const PASSED_OVER: [&str; 4] = ["type", "parameter", "on_error_reduce", "attribute"];

pub fn read<'t>(lexemes: &[Lexeme<'t>], draft: &mut Draft<'t>, report: &mut Report) -> Aliases<'t> {
    let mut aliases = Aliases::default();
    let is_argument = |it: &Lexeme| !matches!(it.word, Word::Directive | Word::Header);
    for statement in lexemes.chunk_by(|_, next| is_argument(next)) {
        let (first, arguments) = (&statement[0], &statement[1..]);
        match (first.word, first.text.trim_start_matches('%')) {
            (Word::Directive, "token") => {
                declare(&symbols(arguments, report), &mut aliases, draft);
            }
            (Word::Directive, "start") => {
                for symbol in symbols(arguments, report) {
                    draft.offer_start(symbol.token(), report);
                }
            }
            (Word::Directive, name) if KEPT.contains(&name) => {
                let associativity = match name {
                    "left" => Associativity::Left,
                    "right" => Associativity::Right,
                    _ => Associativity::None,
                };
                let members = symbols(arguments, report);
                let members = members.iter().map(Lexeme::token).collect();
                draft.levels.push((associativity, members));
            }
            (Word::Directive, name) if PASSED_OVER.contains(&name) => {}
            (Word::Directive, name) => {
                let known = KEPT.into_iter().chain(PASSED_OVER);
                yacc::directives::refuse_among(known, "Menhir", name, first.span, report);
            }
            _ => {
                let is_stray = |it: &&Lexeme| it.word != Word::Header && !it.is(";");
                if let Some(stray) = statement.iter().find(is_stray) {
                    refuse_stray(stray, report);
                }
            }
        }
    }

    for member in draft.levels.iter_mut().flat_map(|(_, members)| members) {
        *member = resolve(member, &aliases, report);
        draft.tokens.push(Declared::plain(member.clone()));
    }
    aliases
}

/// A name, in place of an alias.
pub fn resolve<'t>(symbol: &Token<'t>, aliases: &Aliases<'t>, report: &mut Report) -> Token<'t> {
    if symbol.is_name() {
        return symbol.clone();
    }
    let name = aliases.get(&symbol.text).copied().unwrap_or_else(|| {
        let message = format!("no token has the alias {}", shown(&symbol.text));
        let hint = "declare it as %token PLUS \"+\"";
        report.error("missing-rule", symbol.span, message, hint);
        "error"
    });
    Token::new(Kind::Word, name, symbol.span)
}

fn symbols<'t>(arguments: &[Lexeme<'t>], report: &mut Report) -> Vec<Lexeme<'t>> {
    let is_layout = |it: &Lexeme| it.word == Word::Angled || it.is(",") || it.is(";");
    let (symbols, strays): (Vec<_>, Vec<_>) =
        (arguments.iter().filter(|it| !is_layout(it))).partition(|it| it.is_symbol());
    if let Some(stray) = strays.first() {
        refuse_stray(stray, report);
    }
    symbols
}

fn refuse_stray(stray: &Lexeme, report: &mut Report) {
    let message = format!("{} cannot stand in a declaration", shown(stray.text));
    let hint = "declare tokens by name, as %token PLUS; rules come after %%";
    report.error("stray-character", stray.span, message, hint);
}

fn declare<'t>(symbols: &[Lexeme<'t>], aliases: &mut Aliases<'t>, draft: &mut Draft<'t>) {
    for token in symbols.chunk_by(|_, next| next.word == Word::Alias) {
        let name = token[0].text;
        draft.tokens.push(Declared::plain(token[0].token()));
        let Some(alias) = token.get(1).map(|it| it.token().text) else {
            continue;
        };

        // An alias that is the token's text is what the input has, as for a Yacc file.
        let text = quoted::unescape(&alias).into_owned();
        let is_text = yacc::is_literal(name, &text) && !text.trim().is_empty();
        if is_text && name != "EOF" && !aliases.contains_key(&alias) {
            draft.aliases.insert(name.into(), text.into());
        }
        aliases.insert(alias, name);
    }
}
