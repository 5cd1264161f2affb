//! Gives each of Bison's tokens one spelling, and no two of them the same.
//!
//! `%token PLUS "+"` is one token with two spellings. `a`, `'a'` and `"a"` are three tokens, which
//! in the other notations would be one.

use std::borrow::Cow;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::scanner::{Lexeme, Lexemes};
use crate::engine::grammar::{Span, Spelling};
use crate::engine::notation::draft::{Draft, Item};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};
use crate::engine::sort::StableSorted;

/// In the order in which they get the plain text for their own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Form {
    Name,
    Character,
    String,
}

/// A token as Bison knows it.
type Identity<'t> = (Form, Cow<'t, str>);
/// Each token with where it first stands.
type Mentions<'t> = IndexMap<Identity<'t>, Span, FxBuildHasher>;
type Spelled<'t> = (Kind, Cow<'t, str>);

#[derive(Default)]
pub struct Aliases<'t> {
    alias_of: FxHashMap<Identity<'t>, Cow<'t, str>>,
    owner_of: FxHashMap<Cow<'t, str>, Identity<'t>>,
    /// The tokens whose number is 0.
    ends: FxHashSet<Identity<'t>>,
    /// Where the literals in double quotes start.
    strings: FxHashSet<u32>,
    renamed: FxHashMap<Cow<'t, str>, Spelled<'t>>,
    /// By where the `error` token starts.
    messages: FxHashMap<u32, Cow<'t, str>>,
}

impl<'t> Aliases<'t> {
    pub fn new() -> Self {
        Self {
            ends: FxHashSet::from_iter([(Form::Name, "YYEOF".into())]),
            ..Self::default()
        }
    }

    pub fn note_string(&mut self, token: &Token) {
        self.strings.insert(token.span.start);
    }

    /// Takes the arguments of `%token`.
    pub fn declare(&mut self, mut arguments: Lexemes<'_, 't>) {
        while let [(first, _), rest @ ..] = arguments {
            arguments = rest;
            let Lexeme::Symbol(token) = first else {
                continue;
            };
            let identity = self.identity(token);
            if let [(Lexeme::Number(code), _), rest @ ..] = arguments {
                let is_zero = code.trim_start_matches("0x").bytes().all(|it| it == b'0');
                self.ends.extend(is_zero.then(|| identity.clone()));
                arguments = rest;
            }
            if let [(Lexeme::String(alias), _), ..] = arguments {
                self.owner_of.insert(alias.text.clone(), identity.clone());
                self.alias_of.insert(identity, alias.text.clone());
            }
        }
    }

    pub fn rename(&mut self, name: &Token<'t>, meant: &Token<'t>) {
        let meant = (meant.kind, meant.text.clone());
        self.renamed.insert(name.text.clone(), meant);
    }

    pub fn explain_error(&mut self, start: usize, message: &Token<'t>) {
        self.messages.insert(start as u32, message.text.clone());
    }

    fn identity(&self, token: &Token<'t>) -> Identity<'t> {
        let text = token.text.clone();
        if token.is_name() && text == "YYerror" {
            (Form::Name, "error".into())
        } else if token.is_name() {
            (Form::Name, text)
        } else if self.strings.contains(&token.span.start) {
            let owner = self.owner_of.get(&text).cloned();
            owner.unwrap_or((Form::String, text))
        } else {
            (Form::Character, text)
        }
    }

    pub fn apply(self, draft: &mut Draft<'t>, report: &mut Report) {
        let mut first_mentions = Mentions::default();
        let mut numbers = Vec::new();
        for_each_symbol(draft, |token| match self.messages.get(&token.span.start) {
            Some(message) => (token.kind, token.text) = (Kind::Mistake, message.clone()),
            None => {
                let entry = first_mentions.entry(self.identity(token));
                numbers.push(entry.index() as u32);
                entry.or_insert(token.span);
            }
        });
        let chosen = self.choose(&first_mentions, draft, report);

        for (((form, name), &span), (kind, text)) in first_mentions.iter().zip(&chosen) {
            if let (Form::Character, Ok(c)) = (form, name.chars().exactly_one()) {
                draft
                    .characters
                    .push((c, Token::new(*kind, text.clone(), span)));
            }
            if *form == Form::Name && (text != name || *kind != Kind::Word) {
                draft
                    .spellings
                    .insert(name.clone(), Token::new(*kind, text.clone(), span));
            }
        }

        let mut numbers = numbers.into_iter();
        for_each_symbol(draft, |token| {
            if token.kind != Kind::Mistake
                && let Some(number) = numbers.next()
            {
                (token.kind, token.text) = chosen[number as usize].clone();
            }
        });
        draft.tokens.retain(|it| it.name.is_name());
    }

    /// A spelling for each of the mentions.
    fn choose(
        &self,
        mentions: &Mentions<'t>,
        draft: &Draft<'t>,
        report: &mut Report,
    ) -> Vec<Spelled<'t>> {
        let heads = draft.productions.iter().filter_map(|it| it.head.token());
        let patterned = draft.tokens.iter().filter(|it| it.pattern.is_some());
        let defined: FxHashSet<&str> = (heads.chain(patterned.map(|it| &it.name)))
            .map(|it| &*it.text)
            .collect();
        let declares_eof = draft.tokens.iter().any(|it| it.name.text == "EOF");

        // Each first gets its own text, and only then may an alias take a text that is still free.
        let mut chosen = vec![(Kind::Word, Cow::default()); mentions.len()];
        let (mut taken, mut aliased) = (FxHashSet::default(), Vec::new());
        for (number, (identity, &first)) in mentions
            .iter()
            .enumerate()
            .stable_sorted_by_key(|it| it.1.0)
        {
            let (form, text) = identity.clone();
            let spelled = match (form, self.renamed.get(&text)) {
                _ if self.ends.contains(identity) => (Kind::Punct, "$".into()),
                (Form::Name, Some(meant)) => meant.clone(),
                (Form::Name, None) if defined.contains(&*text) => (Kind::Word, text),
                (Form::Name, None) => {
                    let alias = self.alias_of.get(identity);
                    aliased.extend(alias.map(|it| (number, text.clone(), it)));
                    taken.insert(text.clone());
                    // A bare `EOF` would be taken for the end of input.
                    let is_exact = text == "EOF" && declares_eof;
                    (if is_exact { Kind::Exact } else { Kind::Word }, text)
                }
                _ => (Kind::Quoted, apart(identity, first, &mut taken, report)),
            };
            chosen[number] = spelled;
        }
        for (number, name, alias) in aliased {
            let Some(kind) = kind_of_alias(&name, alias) else {
                continue;
            };
            if **alias == name || taken.insert(alias.clone()) {
                // `%token NAME "identifier"` beside a rule called `identifier`.
                let is_head = defined.contains(&**alias);
                let kind = if is_head { Kind::Quoted } else { kind };
                chosen[number] = (kind, alias.clone());
            }
        }
        chosen
    }
}

/// The text of a literal, in its quotes if another token has that text.
fn apart<'t>(
    (form, literal): &Identity<'t>,
    span: Span,
    taken: &mut FxHashSet<Cow<'t, str>>,
    report: &mut Report,
) -> Cow<'t, str> {
    let quote = if *form == Form::String { '"' } else { '\'' };
    let mut text = literal.clone();
    while !taken.insert(text.clone()) {
        text = format!("{quote}{text}{quote}").into();
    }
    if text != *literal {
        let (own, other) = (shown(&text), shown(literal));
        let message = format!("{own} and {other} are two tokens, as they are for Bison");
        let hint = "in an input, type the first with its quotes";
        report.note("tokens-apart", span, message, hint);
    }
    text
}

/// Whether `%token name "alias"` is read as the literal `alias`.
pub fn is_literal(name: &str, alias: &str) -> bool {
    kind_of_alias(name, alias) == Some(Kind::Quoted)
}

/// An alias is the token's text (`"+"`, `"while"`), a usual spelling (`"number"`), or else only a
/// description (`"end of line"`).
fn kind_of_alias(name: &str, alias: &str) -> Option<Kind> {
    let parts = |text: &str| format!("_{}_", text.to_ascii_lowercase().replace('-', "_"));
    let is_keyword = parts(name).contains(&parts(alias));
    let is_punctuation = !alias.contains(char::is_alphanumeric);

    if Spelling::for_name(name).is_some() {
        None
    } else if Spelling::for_name(alias).is_some() {
        Some(Kind::Word)
    } else {
        (is_keyword || is_punctuation).then_some(Kind::Quoted)
    }
}

fn for_each_symbol<'t>(draft: &mut Draft<'t>, mut visit: impl FnMut(&mut Token<'t>)) {
    let declared = draft.tokens.iter_mut().map(|it| &mut it.name);
    let ranked = draft.levels.iter_mut().flat_map(|(_, members)| members);
    for token in declared.chain(ranked).chain(&mut draft.start) {
        visit(token);
    }
    for production in &mut draft.productions {
        for item in std::iter::once(&mut production.head).chain(&mut production.body) {
            if let Item::Symbol(token) = item {
                visit(token);
            }
        }
        if let Some(token) = &mut production.precedence {
            visit(token);
        }
    }
}
