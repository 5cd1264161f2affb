//! The reader of bnf, ebnf and compact text: a row of small passes over tokens.
//!
//! [`layout`] finds the rules. The passes after it settle what each mark in their bodies is, using
//! the whole grammar as evidence, until [`body`] can parse them without guessing.

mod alternatives;
mod angles;
mod body;
mod compact;
mod counted;
mod detect;
pub mod directives;
mod empties;
mod evidence;
mod heads;
mod iso;
mod layout;
mod operators;
mod ranges;
mod rows;
mod scan_rules;
mod terminators;
mod words;

use body::Brackets;
use rustc_hash::FxHashSet;

use super::Notation;
use super::draft::Draft;
use super::lexer::{self, Apostrophe};
use super::report::Report;
use super::token::{Kind, Token};

pub struct Rule<'t> {
    pub head: Token<'t>,
    pub arrow: Token<'t>,
    /// All its alternatives, with bars between them.
    pub body: Vec<Token<'t>>,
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
    fn new(rules: &[Rule], draft: &Draft) -> Self {
        let heads = rules
            .chunk_by(|a, b| a.head.text == b.head.text)
            .map(|it| it[0].head.text.to_string());
        let tokens = draft.tokens.iter().map(|it| it.name.text.to_string());
        let (heads, tokens): (FxHashSet<_>, FxHashSet<_>) = (heads.collect(), tokens.collect());
        let longest = heads
            .iter()
            .chain(&tokens)
            .map(String::len)
            .max()
            .unwrap_or(0);
        Self {
            heads,
            tokens,
            longest,
        }
    }

    fn defines(&self, name: &str) -> bool {
        self.heads.contains(name) || self.tokens.contains(name)
    }
}

impl<'t> Rule<'t> {
    fn alternatives(&self) -> impl Iterator<Item = &[Token<'t>]> {
        self.body.split(Token::is_bar)
    }
}

fn tokens<'r, 't>(rules: &'r [Rule<'t>]) -> impl Iterator<Item = &'r Token<'t>> {
    rules.iter().flat_map(|rule| &rule.body)
}

pub fn read<'t>(
    text: &'t str,
    forced: Option<Notation>,
    by_extension: Option<Notation>,
    report: &mut Report,
) -> (Draft<'t>, Notation) {
    let mut page = find_rules(text, Apostrophe::Prime);
    if words::primes_look_like_quotes(text, &page.rules) {
        let other = find_rules(text, Apostrophe::Quote);
        if !other.report.has_errors() {
            page = other;
        }
    }
    let Page {
        mut rules,
        mut draft,
        notation: declared,
        comments,
        report: found,
    } = page;
    report.absorb(found);
    let asked = forced.or(declared).or(by_extension);
    let names = Names::new(&rules, &draft);

    angles::settle(text, &mut rules, &names, report);
    terminators::strip(&mut rules, asked, report);
    words::question_comments(&comments, text, &rules, &names, report);
    alternatives::settle_separators(&mut rules, asked, report);
    for rule in &mut rules {
        operators::join(&mut rule.body);
    }
    ranges::respell_hyphened(&mut rules, report);
    let is_iso = asked.is_none_or(|it| it == Notation::Ebnf)
        && iso::translate(text, &mut rules, &names, report);
    let notation = asked
        .or(is_iso.then_some(Notation::Ebnf))
        .unwrap_or_else(|| detect::detect(&mut rules, &names, report));
    let brackets = if notation == Notation::Ebnf {
        Brackets::Operators
    } else {
        Brackets::Terminals
    };
    if notation == Notation::Compact {
        compact::split(text, &mut rules, &names, asked, report);
    } else {
        words::split_subtractions(&mut rules, &names, report);
    }
    ranges::expand(&mut rules, brackets, report);
    empties::mark(&mut rules, &names, report);
    for rule in rules {
        body::parse(rule, brackets, &mut draft, report);
    }
    (draft, notation)
}

struct Page<'t> {
    rules: Vec<Rule<'t>>,
    /// So far only the declarations.
    draft: Draft<'t>,
    notation: Option<Notation>,
    comments: Vec<Token<'t>>,
    report: Report,
}

fn find_rules(text: &str, apostrophe: Apostrophe) -> Page<'_> {
    let (mut draft, mut report) = (Draft::default(), Report::default());
    let counted = counted::recognise(text, &mut report);
    let part = counted
        .as_ref()
        .map_or(0..text.len(), |it| it.rules.clone());
    if let Some(counted) = counted {
        draft.input = counted.input.map(str::to_owned);
        if !counted.arrowless.is_empty() {
            let rules = counted
                .arrowless
                .into_iter()
                .map(|it| counted::rule(text, it, &mut report))
                .collect();
            return Page {
                rules,
                draft,
                notation: Some(Notation::Compact),
                comments: Vec::new(),
                report,
            };
        }
    }
    let mut lexed = lexer::lex(text, part, apostrophe, &mut report);
    let mut notation = None;
    lexed.lines.retain(|line| {
        let tokens = &lexed.tokens[line.tokens.clone()];
        let is_directive = tokens[0].kind == Kind::Directive
            && !matches!(&*tokens[0].text, "prec" | "error" | "label");
        if is_directive {
            directives::read(tokens, &mut draft, &mut notation, &mut report);
        }
        !is_directive
    });
    let rules = layout::rules(text, &lexed, &mut draft, &mut report);
    Page {
        rules,
        draft,
        notation,
        comments: lexed.comments,
        report,
    }
}
