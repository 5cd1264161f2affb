//! The names in a grammar's text: where each is defined and used, and the text with one renamed.

use std::ops::Range;

use itertools::Itertools;

use super::Document;
use crate::engine::grammar::{Grammar, Matcher, Origin, Span, printable};
use crate::engine::notation::{self, Class, Context, Notation, ReadOptions};
use crate::engine::sort::{StableSort, StableSorted};
use crate::engine::transform::Rewrite;

const BRACKETS: [(char, char); 2] = [('<', '>'), ('⟨', '⟩')];

#[derive(Clone, Debug)]
pub struct Mention {
    /// As the grammar has it.
    pub name: String,
    pub span: Span,
    /// It heads a rule or stands in a declaration, and not in a body.
    pub declares: bool,
    pub heads_line: bool,
}

/// The name that a spelling stands for: `signed-number` for `<signed number>`.
pub fn plain_name(written: &str) -> String {
    let is_bracket = |c: char| BRACKETS.iter().any(|it| c == it.0 || c == it.1);
    let bare = written.replace(is_bracket, "").replace(['’', '′'], "'");
    bare.split_whitespace().join("-")
}

impl Document {
    /// In text order. `text` must be what the document was read from.
    pub fn mentions(&self, text: &str) -> Vec<Mention> {
        let grammar = &self.original.grammar;
        let bodies = merged(
            grammar
                .productions()
                .iter()
                .filter_map(|it| it.span)
                .collect(),
        );
        let heads = grammar
            .nonterminals()
            .iter()
            .filter(|it| it.origin == Origin::Written);
        let heads = heads.filter_map(|it| Some(it.span?.start)).stable_sorted();
        let mention = |range: Range<usize>| {
            let span = Span::new(range.start, range.end);
            let body = bodies[..bodies.partition_point(|it| it.start <= span.start)].last();
            let is_in_body = body.is_some_and(|it| span.start < it.end);
            let before = text[..range.start].trim_end_matches([' ', '\t']);
            Mention {
                name: plain_name(&text[range]),
                span,
                declares: !is_in_body || heads.binary_search(&span.start).is_ok(),
                heads_line: before.is_empty() || before.ends_with('\n'),
            }
        };

        let coloured = notation::highlight_text(text, self.notation).into_iter();
        let words = coloured.filter(|it| it.1 == Class::Name).map(|it| it.0);
        words
            .flat_map(|word| self.symbols_of(word, text))
            .map(mention)
            .collect()
    }

    /// In the compact notation one word holds several.
    fn symbols_of(&self, word: Range<usize>, text: &str) -> Vec<Range<usize>> {
        if self.notation != Notation::Compact || text[word.clone()].starts_with('<') {
            return vec![word];
        }
        let grammar = &self.original.grammar;
        let rules = grammar.nonterminals().iter().map(|it| &it.name[..]);
        let names = rules.chain(grammar.lexicon().terminals.iter().map(|it| &it.name[..]));

        let (mut symbols, mut at) = (Vec::new(), word.start);
        while let Some(first) = text[at..word.end].chars().next() {
            let fitting = names
                .clone()
                .filter(|name| text[at..word.end].starts_with(name));
            let length = fitting.map(str::len).fold(first.len_utf8(), usize::max);
            symbols.push(at..at + length);
            at += length;
        }
        symbols
    }

    pub fn is_same_name(&self, one: &str, other: &str) -> bool {
        one == other || (self.notation == Notation::Abnf && one.eq_ignore_ascii_case(other))
    }

    /// The text with every mention of `old` changed. It is read again, and refused unless it is the
    /// same grammar but for that name.
    pub fn renamed(
        &self,
        text: &str,
        [old, new]: [&str; 2],
        options: &ReadOptions,
        context: &Context,
    ) -> Result<String, String> {
        let mentions = self.mentions(text);
        if mentions.iter().any(|it| it.name == new) {
            return Err(format!("The name {} is taken.", printable(new)));
        }

        let (mut renamed, mut done) = (String::new(), 0);
        for mention in mentions
            .iter()
            .filter(|it| self.is_same_name(&it.name, old))
        {
            let range = mention.span.range();
            renamed += &text[done..range.start];
            match BRACKETS
                .iter()
                .find(|it| text[range.clone()].starts_with(it.0))
            {
                Some((opener, closer)) => renamed += &format!("{opener}{new}{closer}"),
                None => renamed += new,
            }
            done = range.end;
        }
        renamed += &text[done..];

        let reading = notation::read_with(&renamed, options, context);
        let has_name =
            |it: &Grammar| it.find_nonterminal(new).is_some() || it.lexicon().find(new).is_some();
        let is_part = self.original.grammar.find_nonterminal(old).is_none();
        match reading.grammar {
            Some(after)
                if is_alike(&self.original.grammar, &after) && (is_part || has_name(&after)) =>
            {
                Ok(renamed)
            }
            _ => Err(format!(
                "With {} for {old}, the text would be read as another grammar.",
                printable(new)
            )),
        }
    }
}

/// In order and apart.
fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.stable_sort();
    let join = |a: Span, b: Span| {
        if b.start < a.end {
            Ok(Span {
                end: a.end.max(b.end),
                ..a
            })
        } else {
            Err((a, b))
        }
    };
    spans.into_iter().coalesce(join).collect()
}

/// The same but for names. A terminal with no pattern matches its name, so that may change too.
fn is_alike(before: &Grammar, after: &Grammar) -> bool {
    let [old, new] =
        [before, after].map(|it| it.productions().iter().map(|it| (it.head, &it.body)));
    let terminals = before
        .lexicon()
        .terminals
        .iter()
        .zip(&after.lexicon().terminals);
    let mut matchers = terminals.map(|(old, new)| (&old.matcher, &new.matcher));
    old.eq(new)
        && matchers.all(|pair| {
            pair.0 == pair.1 || matches!(pair, (Matcher::Literal(_), Matcher::Literal(_)))
        })
}

/// A plan that speaks of the rule by its new name, and of the primed rules that are named after it.
pub fn renamed_plan(plan: &[Rewrite], [old, new]: [&str; 2]) -> Vec<Rewrite> {
    let rename = |name: &String| match name.strip_prefix(old) {
        Some(primes) if primes.chars().all(|c| c == '\'') => format!("{new}{primes}"),
        _ => name.clone(),
    };
    let rewrite = |it: &Rewrite| Rewrite {
        kind: it.kind,
        rule: it.rule.as_ref().map(rename),
        arguments: it.arguments.iter().map(rename).collect(),
    };
    plan.iter().map(rewrite).collect()
}
