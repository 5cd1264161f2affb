//! A rule as the passes see it: a head and a row of tokens.

use rustc_hash::FxHashSet;

use crate::engine::grammar::Span;
use crate::engine::notation::draft::Draft;
use crate::engine::notation::token::{Kind, Token};

pub struct Rule<'t> {
    pub head: Token<'t>,
    pub arrow: Token<'t>,
    /// All its alternatives, with bars between them.
    pub body: Vec<Token<'t>>,
}

impl<'t> Rule<'t> {
    /// One that the text only implies, at the place that implies it.
    pub fn implied(name: String, alternatives: &[&[Token<'t>]], span: Span) -> Self {
        Self {
            head: Token::new(Kind::Exact, name, span),
            arrow: Token::new(Kind::Arrow, "->", span),
            body: alternatives.join(&Token::new(Kind::Bar, "|", span)),
        }
    }

    pub fn alternatives(&self) -> impl Iterator<Item = &[Token<'t>]> {
        self.body.split(Token::is_bar)
    }
}

pub fn tokens<'r, 't>(rules: &'r [Rule<'t>]) -> impl Iterator<Item = &'r Token<'t>> {
    rules.iter().flat_map(|rule| &rule.body)
}

/// The names that the bodies use.
pub fn words<'r>(rules: &'r [Rule]) -> FxHashSet<&'r str> {
    let names = tokens(rules).filter(|it| it.is_name());
    names.map(|it| &*it.text).collect()
}

/// The names that the text defines, which no pass may take apart or take for notation.
#[derive(Default)]
pub struct Names {
    pub heads: FxHashSet<String>,
    pub tokens: FxHashSet<String>,
    /// In bytes.
    pub longest: usize,
}

impl Names {
    pub fn new(rules: &[Rule], draft: &Draft) -> Self {
        let heads = rules
            .chunk_by(|a, b| a.head.text == b.head.text)
            .map(|it| it[0].head.text.to_string());
        let tokens = draft.tokens.iter().map(|it| it.name.text.to_string());
        let (heads, tokens): (FxHashSet<_>, FxHashSet<_>) = (heads.collect(), tokens.collect());
        let longest = heads.iter().chain(&tokens).map(String::len).max();
        Self {
            heads,
            tokens,
            longest: longest.unwrap_or(0),
        }
    }

    pub fn defines(&self, name: &str) -> bool {
        self.heads.contains(name) || self.tokens.contains(name)
    }

    pub fn is_head(&self, token: &Token) -> bool {
        token.is_name() && self.heads.contains(&*token.text)
    }

    /// The head that `E`, `E1` or `E_n` is a numbered mention of.
    pub fn unnumbered<'w>(&self, word: &'w str) -> Option<&'w str> {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let stems = [word, stem, word.strip_suffix('n').unwrap_or(word)];
        let mut stems = stems
            .into_iter()
            .flat_map(|it| [it, it.trim_end_matches('_')]);
        stems.find(|it| self.heads.contains(*it))
    }
}
