//! Longest-match scanning. Of matches of one length a literal wins, then the patterns in written
//! order, then the usual spellings, and last what is skipped.

pub mod automaton;
mod fallback;
mod sample;

use automaton::Automaton;
use fallback::Fallback;
pub use sample::Speller;

use crate::engine::grammar::{Lexicon, Matcher, Span, Spelling, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub terminal: TermId,
    pub span: Span,
}

impl Token {
    /// A token that no text stands behind.
    pub fn unplaced(terminal: TermId) -> Self {
        Self {
            terminal,
            span: Span::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Token(TermId),
    Skip,
}

/// A pattern that cannot be compiled.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the pattern /{pattern}/ cannot be used: {cause}")]
pub struct PatternError {
    pub pattern: String,
    pub cause: String,
}

/// What to look for, in order of priority.
struct Wanted {
    /// Sorted by text.
    literals: Vec<(Vec<u8>, TermId)>,
    patterns: Vec<(String, Lexeme)>,
}

enum Engine {
    Automaton(Box<Automaton>),
    Fallback(Fallback),
}

pub struct Scanner(Engine);

/// The tokens of a text, ending with the end of input, and the runs that nothing matched.
#[derive(Clone, Debug, Default)]
pub struct Scanned {
    pub tokens: Vec<Token>,
    pub strays: Vec<Span>,
}

fn usual_pattern(spelling: Spelling) -> String {
    // Broad ranges in place of `\p{L}`, whose automaton takes far longer to build.
    const LETTER: &str =
        r"A-Za-z_\xC0-\xD6\xD8-\xF6\xF8-\x{167F}\x{1681}-\x{1FFF}\x{3040}-\x{D7FF}";
    match spelling {
        Spelling::Identifier => format!("[{LETTER}][{LETTER}0-9]*"),
        Spelling::Number => r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?".into(),
        Spelling::String => r#""([^"\\\n]|\\.)*""#.into(),
    }
}

impl Scanner {
    /// Scans for the terminals in `used`, and for every `%token`.
    pub fn new(lexicon: &Lexicon, used: &[TermId]) -> Result<Self, PatternError> {
        let (mut literals, mut declared, mut usual) = (Vec::new(), Vec::new(), Vec::new());
        for &id in used {
            if let Matcher::Literal(_) | Matcher::Usual(_) = lexicon[id].matcher {
                literals.push((lexicon[id].text().as_bytes().to_vec(), id));
            }
            if let Matcher::Usual(spelling) = lexicon[id].matcher {
                usual.push((usual_pattern(spelling), Lexeme::Token(id)));
            }
        }
        for id in lexicon.ids() {
            if let Matcher::Pattern(pattern) = &lexicon[id].matcher {
                declared.push((lexicon[id].span, pattern.clone(), Lexeme::Token(id)));
            }
        }
        literals.sort();
        declared.sort_by_key(|pattern| pattern.0);
        let default_skip = lexicon.skips.is_empty().then(|| r"\s+".to_owned());
        let skips = lexicon
            .skips
            .iter()
            .cloned()
            .chain(default_skip)
            .map(|it| (it, Lexeme::Skip));
        let patterns = declared
            .into_iter()
            .map(|it| (it.1, it.2))
            .chain(usual)
            .chain(skips)
            .collect();
        let wanted = Wanted { literals, patterns };
        Ok(Self(match Automaton::new(&wanted) {
            Some(automaton) => Engine::Automaton(Box::new(automaton)),
            None => Engine::Fallback(Fallback::new(wanted)?),
        }))
    }

    /// `None` if a pattern looks around (`\b`, `^`, `$`) or its automaton would be huge.
    pub fn automaton(&self) -> Option<&Automaton> {
        match &self.0 {
            Engine::Automaton(automaton) => Some(automaton),
            Engine::Fallback(_) => None,
        }
    }

    /// The longest non-empty match at `at`, and where it ends.
    #[inline(always)]
    pub fn longest(&self, text: &str, at: usize) -> Option<(Lexeme, usize)> {
        match &self.0 {
            Engine::Automaton(automaton) => automaton.longest(text.as_bytes(), at),
            Engine::Fallback(fallback) => fallback.longest(text, at),
        }
    }

    /// Moves `at` past the next token. `None` leaves it at a character that nothing matches.
    #[inline(always)]
    pub fn next_token(&self, text: &str, at: &mut usize) -> Option<Token> {
        while *at < text.len() {
            let (lexeme, end) = self.longest(text, *at)?;
            let span = Span::new(std::mem::replace(at, end), end);
            if let Lexeme::Token(terminal) = lexeme {
                return Some(Token { terminal, span });
            }
        }
        Some(Token {
            terminal: TermId::END,
            span: Span::new(*at, *at),
        })
    }

    /// Stops early, with no end of input, once `max_strays` runs did not match.
    pub fn scan(&self, text: &str, max_strays: usize) -> Scanned {
        let (mut scanned, mut at) = (Scanned::default(), 0);
        loop {
            match self.next_token(text, &mut at) {
                Some(token) if token.terminal == TermId::END => break,
                Some(token) => scanned.tokens.push(token),
                None => {
                    let start = at;
                    at += text[at..].chars().next().map_or(1, char::len_utf8);
                    let is_full = scanned.strays.len() >= max_strays;
                    match scanned.strays.last_mut() {
                        Some(run) if run.end as usize == start => run.end = at as u32,
                        _ if is_full => return scanned,
                        _ => scanned.strays.push(Span::new(start, at)),
                    }
                }
            }
        }
        // Errors at the end are best shown right after the last thing written.
        let end = scanned
            .tokens
            .last()
            .map(|it| it.span.end)
            .max(scanned.strays.last().map(|it| it.end))
            .unwrap_or(0);
        scanned.tokens.push(Token {
            terminal: TermId::END,
            span: Span { start: end, end },
        });
        scanned
    }
}

/// A lazy repetition, as in `/\*.*?\*/`, asks for the first way to end, not the longest.
fn match_kind(hir: &regex_syntax::hir::Hir) -> regex_automata::MatchKind {
    use regex_syntax::hir::HirKind;
    let mut pending = vec![hir];
    while let Some(hir) = pending.pop() {
        if matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy) {
            return regex_automata::MatchKind::LeftmostFirst;
        }
        pending.extend(hir.kind().subs());
    }
    regex_automata::MatchKind::All
}

/// Of sorted literals that share their first `depth` bytes, those whose next byte is `byte`.
fn narrow(literals: &[(Vec<u8>, TermId)], depth: usize, byte: u8) -> std::ops::Range<usize> {
    let start = literals.partition_point(|it| it.0.get(depth).is_none_or(|&next| next < byte));
    start..literals.partition_point(|it| it.0.get(depth).is_none_or(|&next| next <= byte))
}
