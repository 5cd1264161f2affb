//! The symbols that the spellings of a draft stand for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, Item, Shape};
use super::quoted;
use super::report::{Report, shown};
use super::token::{Kind, Token};
use crate::engine::grammar::{
    Matcher, NontermId, Nonterminal, Origin, Precedence, Span, Spelling, Symbol, TermId, Terminal,
};
use crate::engine::sort::StableSort;

/// What makes two mentions the same terminal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'d> {
    Text(&'d str),
    /// A name with a pattern, or with rules in the scanner.
    Patterned(&'d str),
    Mistake(&'d str),
}

pub struct Symbols<'d> {
    draft: &'d Draft<'d>,
    nonterminals: Vec<Nonterminal>,
    heads: FxHashMap<&'d str, NontermId>,
    helpers: Vec<NontermId>,
    /// The pattern of each declared name that has one, and where it is declared.
    declared: FxHashMap<&'d str, Option<(&'d str, Span)>>,
    scanned: FxHashSet<&'d str>,
    terminals: Vec<Terminal>,
    by_key: FxHashMap<Key<'d>, TermId>,
    /// Terminals that are terminals only for want of a rule, with how they were first written.
    pub suspects: Vec<(TermId, Kind)>,
}

impl<'d> Symbols<'d> {
    pub fn new(draft: &'d Draft<'d>) -> Self {
        let scanned = draft.scanning.yielded();
        let scanned = scanned.filter(|it| it.is_name() && !draft.aliases.contains_key(&it.text));
        Self {
            draft,
            nonterminals: Vec::new(),
            heads: FxHashMap::default(),
            helpers: vec![NontermId::new(0); draft.helpers.len()],
            declared: FxHashMap::default(),
            scanned: scanned.map(|it| &*it.text).collect(),
            terminals: vec![Terminal::end()],
            by_key: FxHashMap::default(),
            suspects: Vec::new(),
        }
    }

    pub fn define(&mut self, head: &'d Item) -> NontermId {
        let next = NontermId::new(self.nonterminals.len());
        let (id, name, origin, span) = match head {
            Item::Symbol(it) => (
                *self.heads.entry(&it.text).or_insert(next),
                &*it.text,
                Origin::Written,
                it.span,
            ),
            Item::Helper(index) => {
                // A helper comes after its owner, so 0 can mean that it has no number yet.
                if self.helpers[*index].index() == 0 {
                    self.helpers[*index] = next;
                }
                (
                    self.helpers[*index],
                    "",
                    Origin::Inline,
                    self.draft.helpers[*index].span,
                )
            }
        };
        if id == next {
            self.nonterminals.push(Nonterminal {
                name: name.into(),
                origin,
                span: Some(span),
                soft_name: None,
            });
        }
        id
    }

    pub fn note_patterns(&mut self, report: &mut Report) {
        for token in &self.draft.tokens {
            let (name, span) = (&*token.name.text, token.name.span);
            if self.nonterminal(&token.name).is_some() {
                let message = format!("{} is declared as a token, but has a rule", shown(name));
                report.error(
                    "token-has-rule",
                    span,
                    message,
                    "remove one of them, or write %lexical to make the rule a token",
                );
            }
            let known = self.declared.entry(name).or_default();
            if known.is_some() && token.pattern.is_some() {
                let message = format!("{} has a pattern already", shown(name));
                report.error(
                    "duplicate-declaration",
                    span,
                    message,
                    "join the two patterns with |",
                );
            }
            *known = known.or(token.pattern.as_deref().map(|pattern| (pattern, span)));
        }
    }

    fn nonterminal(&self, token: &Token) -> Option<NontermId> {
        if token.is_name() {
            self.heads.get(&*token.text).copied()
        } else {
            None
        }
    }

    fn key(&self, token: &'d Token) -> Key<'d> {
        let text = &*token.text;
        match token.kind {
            Kind::Mistake => Key::Mistake(text),
            _ if !token.is_name() => Key::Text(text),
            _ if matches!(self.declared.get(text), Some(Some(_))) => Key::Patterned(text),
            _ if self.scanned.contains(text) => Key::Patterned(text),
            _ => Key::Text(self.draft.aliases.get(text).map_or(text, |literal| literal)),
        }
    }

    fn mention(&mut self, token: &'d Token) -> TermId {
        let (key, next) = (self.key(token), TermId::new(self.terminals.len()));
        let id = *self.by_key.entry(key).or_insert(next);
        let is_own_name = token.is_name() && key == Key::Text(&token.text);
        if id == next {
            let (name, matcher, span) = match key {
                Key::Text(text) => (text.into(), Matcher::Literal(text.into()), token.span),
                Key::Mistake(message) => {
                    let name = format!("%error {}", quoted::enquote_message(message));
                    (name, Matcher::Mistake(message.into()), token.span)
                }
                Key::Patterned(name) => match self.declared.get(name).copied().flatten() {
                    Some((pattern, span)) => (name.into(), Matcher::Pattern(pattern.into()), span),
                    None => (name.into(), Matcher::Scanned, token.span),
                },
            };
            self.terminals.push(Terminal {
                name,
                matcher,
                precedence: None,
                span: Some(span),
            });
            if is_own_name && !self.declared.contains_key(&*token.text) {
                self.suspects.push((id, token.kind));
            }
        }
        if is_own_name && let Some(spelling) = Spelling::for_name(&token.text) {
            self.terminals[id.index()].matcher = Matcher::Usual(spelling);
        }
        id
    }

    pub fn symbol(&self, token: &'d Token) -> Symbol {
        self.nonterminal(token)
            .map_or_else(|| self.by_key[&self.key(token)].into(), Symbol::from)
    }

    /// The body of each production, once every head is defined. This makes the terminals, which are
    /// numbered in text order; helpers and declarations are not in that order.
    pub fn bodies(&mut self) -> Vec<Vec<Symbol>> {
        let draft = self.draft;
        let blank = |length| vec![Symbol::Term(TermId::END); length];
        let mut bodies: Vec<_> = draft
            .productions
            .iter()
            .map(|it| blank(it.body.len()))
            .collect();

        let declared = draft.tokens.iter().map(|it| &it.name);
        let ranked = draft.levels.iter().flat_map(|(_, members)| members);
        let scanned = draft.scanning.yielded().chain(draft.scanning.watched());
        let elsewhere =
            |token: &'d Token| self.nonterminal(token).is_none().then_some((token, None));
        let mut mentions: Vec<_> = declared
            .chain(ranked)
            .chain(scanned)
            .filter_map(elsewhere)
            .collect();
        for (production, body) in draft.productions.iter().zip(&mut bodies) {
            for (item, symbol) in production.body.iter().zip(body) {
                match item {
                    Item::Helper(index) => *symbol = self.helpers[*index].into(),
                    Item::Symbol(token) => match self.nonterminal(token) {
                        Some(id) => *symbol = id.into(),
                        None => mentions.push((token, Some(symbol))),
                    },
                }
            }
            mentions.extend(production.precedence.as_deref().and_then(elsewhere));
        }

        mentions.stable_sort_by_key(|it| it.0.span.start);
        for (token, symbol) in mentions {
            let id = self.mention(token);
            if let Some(symbol) = symbol {
                *symbol = id.into();
            }
        }
        bodies
    }

    fn terminal_for_precedence(&self, token: &'d Token, report: &mut Report) -> Option<TermId> {
        let id = self.symbol(token).terminal();
        if id.is_none() {
            let message = format!(
                "{} has a rule, and only a terminal has a precedence",
                shown(&token.text)
            );
            report.error(
                "bad-precedence",
                token.span,
                message,
                "name the operator itself",
            );
        }
        id
    }

    pub fn rank(&mut self, report: &mut Report) {
        for (level, (associativity, members)) in (1..).zip(&self.draft.levels) {
            for token in members {
                let Some(id) = self.terminal_for_precedence(token, report) else {
                    continue;
                };
                let precedence = Precedence {
                    level,
                    associativity: *associativity,
                };
                if self.terminals[id.index()]
                    .precedence
                    .replace(precedence)
                    .is_some()
                {
                    let message = format!("{} has a precedence already", shown(&token.text));
                    let hint = "for a second use, declare a new name and put %prec NAME on that alternative";
                    report.error("duplicate-declaration", token.span, message, hint);
                }
            }
        }
    }

    pub fn ranked(&self, token: &'d Token, report: &mut Report) -> Option<TermId> {
        let id = self.terminal_for_precedence(token, report)?;
        if self.terminals[id.index()].precedence.is_none() {
            let message = format!("{} has no precedence to give", shown(&token.text));
            report.warn(
                "bad-precedence",
                token.span,
                message,
                "declare it with %left, %right or %nonassoc",
            );
        }
        Some(id)
    }

    pub fn start(&self, report: &mut Report) -> Option<NontermId> {
        let Some(token) = &self.draft.start else {
            return Some(NontermId::new(0));
        };
        let id = self.nonterminal(token);
        if id.is_none() {
            let message = format!("the start symbol {} has no rule", shown(&token.text));
            report.error(
                "unknown-start",
                token.span,
                message,
                "name the head of a rule",
            );
        }
        id
    }

    /// Makes every name unique: literals give way by taking quotes, and helpers by taking a number.
    pub fn into_named(mut self) -> (Vec<Terminal>, Vec<Nonterminal>) {
        let is_fixed = |name: &str| {
            name == "$"
                || self.heads.contains_key(name)
                || self.by_key.contains_key(&Key::Patterned(name))
        };
        let is_taken = |name: &str| is_fixed(name) || self.by_key.contains_key(&Key::Text(name));
        let mistakes = self.terminals.iter().filter(|it| it.mistake().is_some());
        let mut made: FxHashSet<String> = mistakes.map(|it| it.name.clone()).collect();
        for terminal in self
            .terminals
            .iter_mut()
            .filter(|it| matches!(it.matcher, Matcher::Literal(_)))
        {
            if is_fixed(&terminal.name) || made.contains(&terminal.name) {
                while is_taken(&terminal.name) || !made.insert(terminal.name.clone()) {
                    terminal.name = format!("'{}'", terminal.name);
                }
            }
        }
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        // A helper with no number went with its rule, into a token.
        let helpers = self.draft.helpers.iter().zip(&self.helpers);
        for (helper, id) in helpers.filter(|it| it.1.index() != 0) {
            let role = match helper.shape {
                Shape::Group | Shape::SoftName => "group",
                Shape::Option => "opt",
                Shape::Loop => "loop",
            };
            let stem = format!("{}_{role}", helper.owner.trim_end_matches('\''));
            let count = counts.entry(stem.clone()).or_default();
            self.nonterminals[id.index()].name = loop {
                *count += 1;
                let name = if *count == 1 {
                    stem.clone()
                } else {
                    format!("{stem}{count}")
                };
                if !is_taken(&name) {
                    break name;
                }
            };
        }
        (self.terminals, self.nonterminals)
    }
}
