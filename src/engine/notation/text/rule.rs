//! A rule as a head and a row of tokens, and what every stage asks of such rows.

use rustc_hash::FxHashSet;

use crate::engine::grammar::Span;
pub use crate::engine::notation::chars::is_among;
use crate::engine::notation::draft::Draft;
use crate::engine::notation::token::{Kind, Token, joined, span_of};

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

    pub fn alternatives(&self) -> impl Iterator<Item = &[Token<'t>]> + Clone {
        self.body.split(Token::is_bar)
    }

    pub fn span(&self) -> Span {
        joined(self.head.span, self.body.last().unwrap_or(&self.arrow).span)
    }

    pub fn is_named(&self, token: &Token) -> bool {
        token.is_name() && token.text == self.head.text
    }
}

pub fn tokens<'r, 't>(rules: &'r [Rule<'t>]) -> impl Iterator<Item = &'r Token<'t>> + Clone {
    rules.iter().flat_map(|rule| &rule.body)
}

/// Each token of each body, as its rule and its index there.
pub fn places<'r, 't>(rules: &'r [Rule<'t>]) -> impl Iterator<Item = (&'r Rule<'t>, usize)> {
    (rules.iter()).flat_map(|it| (0..it.body.len()).map(move |at| (it, at)))
}

/// The names that the bodies use.
pub fn words<'r>(rules: &'r [Rule]) -> FxHashSet<&'r str> {
    let names = tokens(rules).filter(|it| it.is_name());
    names.map(|it| &*it.text).collect()
}

/// Short forms of the questions that are asked of tokens, lines and rules all the time.
pub trait Row<T> {
    fn has(&self, test: impl Fn(&T) -> bool) -> bool;
    fn count(&self, test: impl Fn(&T) -> bool) -> usize;

    fn has_only(&self, test: impl Fn(&T) -> bool) -> bool {
        !self.has(|it| !test(it))
    }
}

impl<T> Row<T> for [T] {
    fn has(&self, test: impl Fn(&T) -> bool) -> bool {
        self.iter().any(test)
    }

    fn count(&self, test: impl Fn(&T) -> bool) -> usize {
        self.iter().filter(|it| test(it)).count()
    }
}

/// Each run of so many tokens in a body.
pub fn windows<'r, 't>(
    rules: &'r [Rule<'t>],
    size: usize,
) -> impl Iterator<Item = &'r [Token<'t>]> {
    rules.iter().flat_map(move |it| it.body.windows(size))
}

/// Only bars and brackets stand around so many tokens.
pub fn fills_alternative(row: &[Token], at: usize, length: usize) -> bool {
    let (before, after) = (row[..at].last(), row.get(at + length));
    before.is_none_or(|it| it.is_bar() || it.is_opener())
        && after.is_none_or(|it| it.is_bar() || it.is_closer())
}

/// How many words of prose a row has. In scripts with no spaces, a word is about two characters.
pub fn spoken_words(tokens: &[Token], is_symbol: impl Fn(&Token) -> bool) -> usize {
    let is_small = |c: char| c.is_alphabetic() && !c.is_uppercase();
    let is_spoken = |it: &&Token| {
        it.is_word() && it.text.len() > 1 && it.text.contains(is_small) && !is_symbol(it)
    };
    let words = |it: &Token| (it.text.matches(|c| c >= '\u{3040}').count() / 2).max(1);
    tokens.iter().filter(is_spoken).map(words).sum()
}

pub fn spelled(tokens: &[Token]) -> String {
    tokens.iter().map(|it| &*it.text).collect()
}

pub fn extent(tokens: &[Token]) -> Span {
    span_of(tokens).unwrap_or_default()
}

/// How many tokens at the start of `rest` spell one of the marks, unquoted and with no space.
pub fn mark_length(rest: &[Token], marks: &[impl AsRef<str>]) -> Option<usize> {
    let length = |mut mark: &str| {
        for (at, token) in rest.iter().enumerate() {
            let fits = token.kind != Kind::Quoted && (at == 0 || token.glued);
            mark = mark.strip_prefix(&*token.text).filter(|_| fits)?;
            if mark.is_empty() {
                return Some(at + 1);
            }
        }
        None
    };
    marks.iter().filter_map(|it| length(it.as_ref())).max()
}

/// How many tokens to take away, and what to put in their place.
pub type Replacement<'t> = Option<(usize, Vec<Token<'t>>)>;

/// One token in place of several.
pub fn merge<'t>(parts: &[Token], kind: Kind, text: impl Into<String>) -> Replacement<'t> {
    let mut token = Token::new(kind, text.into(), extent(parts));
    token.glued = parts[0].glued;
    Some((parts.len(), vec![token]))
}

/// Asks at each index, from left to right. A row with nothing to replace is not copied.
pub fn replace<'t>(
    row: &mut Vec<Token<'t>>,
    mut replacement: impl FnMut(&[Token<'t>], usize) -> Replacement<'t>,
) {
    let (mut result, mut copied, mut at) = (Vec::new(), 0, 0);
    while at < row.len() {
        at += replacement(row, at).map_or(1, |(length, tokens)| {
            result.extend(row[copied..at].iter().cloned().chain(tokens));
            copied = at + length;
            length
        });
    }
    if copied > 0 {
        row.splice(..copied, result);
    }
}

pub fn replace_all<'t>(
    rules: &mut [Rule<'t>],
    mut replacement: impl FnMut(&[Token<'t>], usize) -> Replacement<'t>,
) {
    for rule in rules {
        replace(&mut rule.body, &mut replacement);
    }
}

/// Where brackets open and close, and whether a bar directly inside has something on both sides.
pub type Pair = (usize, usize, bool);

/// In the order of their closers. `None` if the brackets do not balance.
pub fn pairs(body: &[Token]) -> Option<Vec<Pair>> {
    let (mut openers, mut pairs) = (Vec::new(), Vec::new());
    for (at, token) in body.iter().enumerate() {
        if token.is_opener() {
            openers.push((at, false));
        } else if token.is_closer() {
            let (open, has_bar) = openers.pop().filter(|it| token.closes(&body[it.0]))?;
            pairs.push((open, at, has_bar));
        } else if let Some((open, has_bar)) = openers.last_mut().filter(|_| token.is_bar()) {
            let (is_first, is_last) = (at == *open + 1, body.get(at + 1)?.is_closer());
            // `( | )` lists two terminals.
            if is_first && is_last {
                return None;
            }
            *has_bar |= !is_first && !is_last;
        }
    }
    openers.is_empty().then_some(pairs)
}

/// What one pass over the rules shows, so that most questions need no pass of their own.
#[derive(Default)]
pub struct Survey {
    pub heads: FxHashSet<String>,
    tokens: FxHashSet<String>,
    /// Of the names that are defined, in bytes.
    pub longest: usize,
    /// The characters that bare punctuation starts with; and those that are quoted alone.
    bare: u128,
    quoted: u128,
    pub quoted_marks: usize,
    pub quoted_words: usize,
    pub has_angles: bool,
    pub has_classes: bool,
    /// Or anything else that may make a rule a token.
    pub has_patterns: bool,
}

/// All but ASCII share one bit.
fn bit(text: &str) -> u128 {
    1 << text.bytes().next().unwrap_or(0).min(127)
}

impl Survey {
    pub fn new(rules: &[Rule], draft: &Draft) -> Self {
        let mut survey = Self::default();
        let runs = rules.chunk_by(|a, b| a.head.text == b.head.text);
        survey.heads = runs.map(|it| it[0].head.text.to_string()).collect();
        let declared = draft.tokens.iter().map(|it| it.name.text.to_string());
        survey.tokens = declared.collect();
        let names = survey.heads.iter().chain(&survey.tokens);
        survey.longest = names.map(String::len).max().unwrap_or(0);
        for token in tokens(rules) {
            match token.kind {
                Kind::Punct | Kind::Arrow => survey.bare |= bit(&token.text),
                Kind::Angled => survey.has_angles = true,
                Kind::CharClass => (survey.has_classes, survey.has_patterns) = (true, true),
                Kind::Pattern | Kind::Description | Kind::Count => survey.has_patterns = true,
                // A bar has to be quoted, so that shows no habit.
                Kind::Quoted if token.text == "|" => {}
                Kind::Quoted if token.text == "..." => survey.has_classes = true,
                Kind::Quoted if token.is_quoted_punctuation() => {
                    survey.quoted_marks += 1;
                    survey.quoted |= u128::from(token.text.len() == 1) * bit(&token.text);
                }
                Kind::Quoted => survey.quoted_words += 1,
                _ => {}
            }
        }
        survey
    }

    /// Whether some bare mark may start with one of these characters.
    pub fn has_bare(&self, marks: &str) -> bool {
        (marks.bytes()).any(|it| self.bare & (1 << it.min(127)) != 0)
    }

    pub fn quotes(&self, mark: &str) -> bool {
        self.quoted & bit(mark) != 0
    }

    pub fn quotes_anything(&self) -> bool {
        self.quoted_marks + self.quoted_words > 0
    }

    pub fn defines(&self, name: &str) -> bool {
        self.heads.contains(name) || self.tokens.contains(name)
    }

    /// A bare word with no rule or declaration.
    pub fn is_unknown(&self, token: &Token) -> bool {
        token.is_word() && !self.defines(&token.text)
    }

    pub fn is_head(&self, token: &Token) -> bool {
        token.is_name() && self.heads.contains(&*token.text)
    }

    /// The head that `E`, `E1` or `E_n` is a numbered mention of.
    pub fn unnumbered<'w>(&self, word: &'w str) -> Option<&'w str> {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let stems = [word, stem, word.strip_suffix('n').unwrap_or(word)].into_iter();
        let mut stems = stems.flat_map(|it| [it, it.trim_end_matches('_')]);
        stems.find(|it| self.heads.contains(*it))
    }
}
