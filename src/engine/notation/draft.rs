//! A grammar as a reader hands it over: its symbols are still only spellings.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::report::{Report, shown};
use super::token::Token;
use crate::engine::grammar::{Associativity, Scanning, Span, YaccFacts};

#[derive(Default)]
pub struct Draft<'t> {
    pub productions: Vec<Production<'t>>,
    pub helpers: Vec<Helper>,
    pub start: Option<Token<'t>>,
    /// The name of the token that the tool's scanner gives at the end of the text.
    pub end_token: Option<String>,
    pub tokens: Vec<Declared<'t>>,
    /// Names that stand for a literal: `%token PLUS '+'`.
    pub aliases: FxHashMap<Cow<'t, str>, Cow<'t, str>>,
    /// The tokens that the grammar shows otherwise than by the name that their tool's scanner uses.
    pub spellings: FxHashMap<Cow<'t, str>, Token<'t>>,
    /// Yacc's tokens that are written `'c'`, each as the grammar shows it.
    pub characters: Vec<(char, Token<'t>)>,
    pub skips: Vec<String>,
    /// A name that a rule yields is in `tokens` too.
    pub scanning: Scanning<Token<'t>>,
    /// From `%lexical`: the rules that are to be tokens.
    pub lexical: Vec<Token<'t>>,
    pub soft_keywords: Vec<SoftKeywords<'t>>,
    /// From the last `%mode`.
    pub mode: Option<String>,
    /// From loosest to tightest.
    pub levels: Vec<(Associativity, Vec<Token<'t>>)>,
    pub input: Option<String>,
    pub yacc: YaccFacts,
    /// The order of alternatives chooses among trees.
    pub is_ordered: bool,
}

pub struct Production<'t> {
    pub head: Item<'t>,
    pub body: Vec<Item<'t>>,
    pub span: Span,
    pub precedence: Option<Box<Token<'t>>>,
    pub label: Option<Box<str>>,
}

#[derive(Clone)]
pub enum Item<'t> {
    Symbol(Token<'t>),
    /// An index into [`Draft::helpers`].
    Helper(usize),
}

/// The nonterminal of an EBNF construct. It is named last, when every other name is known.
pub struct Helper {
    pub owner: String,
    pub shape: Shape,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Group,
    /// A name, or else one of its soft keywords.
    SoftName,
    Option,
    Loop,
}

/// From `%soft`.
pub struct SoftKeywords<'t> {
    /// The token that the words are elsewhere.
    pub name: Token<'t>,
    pub words: Vec<Token<'t>>,
}

pub struct Declared<'t> {
    pub name: Token<'t>,
    pub pattern: Option<String>,
}

impl<'t> Draft<'t> {
    /// Those of every body.
    pub fn symbols(&self) -> impl Iterator<Item = &Token<'t>> {
        let items = self.productions.iter().flat_map(|it| &it.body);
        items.filter_map(Item::token)
    }

    /// Changes each token that the directives of the scanner name.
    pub fn respell_for_scanner(&mut self, spell: impl Fn(&Token<'t>) -> Token<'t>) {
        self.scanning = self.scanning.map_terminals(&spell);
        for it in &mut self.soft_keywords {
            it.name = spell(&it.name);
            it.words = it.words.iter().map(&spell).collect();
        }
    }

    /// Of several entry points, a grammar keeps the first.
    pub fn offer_start(&mut self, symbol: Token<'t>, report: &mut Report) {
        if self.start.get_or_insert(symbol.clone()).text != symbol.text {
            let name = shown(&symbol.text);
            let message = format!("only the first start symbol is kept, not {name}");
            let hint = "put the one you want first, or name it with --start";
            report.warn("dropped", symbol.span, message, hint);
        }
    }
}

impl<'t> Production<'t> {
    pub fn new(
        head: Item<'t>,
        body: Vec<Item<'t>>,
        span: Span,
        precedence: Option<Box<Token<'t>>>,
    ) -> Self {
        Self {
            head,
            body,
            span,
            precedence,
            label: None,
        }
    }
}

impl<'t> Declared<'t> {
    pub fn plain(name: Token<'t>) -> Self {
        Self {
            name,
            pattern: None,
        }
    }
}

impl<'t> Item<'t> {
    pub fn token(&self) -> Option<&Token<'t>> {
        match self {
            Item::Symbol(token) => Some(token),
            Item::Helper(_) => None,
        }
    }
}
