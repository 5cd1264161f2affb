//! From text to rules. Where the first reading shows that a mark was misjudged, it reads again.

use super::rule::Rule;
use super::{actions, bracketed, counted, directives, layout, remarks, words};
use crate::engine::notation::Notation;
use crate::engine::notation::comments::{self, Hash};
use crate::engine::notation::draft::Draft;
use crate::engine::notation::lexer::{self, Apostrophe, Dialect};
use crate::engine::notation::report::Report;
use crate::engine::notation::token::{Kind, Token};

#[derive(Default)]
pub struct Page<'t> {
    pub rules: Vec<Rule<'t>>,
    /// So far only the declarations.
    pub draft: Draft<'t>,
    pub notation: Option<Notation>,
    pub comments: Vec<Token<'t>>,
    pub report: Report,
}

pub fn read(text: &str) -> Page<'_> {
    let mut dialect = Dialect::default();
    let mut page = read_as(text, dialect);

    if let Some(first) = hashed_rule(&page) {
        dialect.hash = Hash::Bullet;
        page = read_as(text, dialect);
        let message = "`#` stands before the rules here, so it is not read as starting a comment";
        let hint = "remove it from the rules";
        page.report
            .warn("comment-or-terminal", first.span, message, hint);
    } else if actions::hashes_are_symbols(text, &page.comments, &page.rules) {
        dialect.hash = Hash::Prefix;
        page = read_as(text, dialect);
    }

    if words::primes_look_like_quotes(text, &page.rules) {
        dialect.apostrophe = Apostrophe::Quote;
        let other = read_as(text, dialect);
        if !other.report.has_errors() {
            page = other;
        }
    }
    page
}

/// The first `# S = …`, if the text has more such rules than others, and cannot do without them.
fn hashed_rule<'t>(page: &Page<'t>) -> Option<Token<'t>> {
    let is_rule = |it: &&Token| it.text.strip_prefix('#').is_some_and(comments::starts_rule);
    let mut hashed = page.comments.iter().filter(is_rule).peekable();
    let first = hashed.peek().copied().cloned();
    let is_needed = page.rules.is_empty() || page.report.has_errors();
    first.filter(|_| is_needed && hashed.count() > page.rules.len())
}

fn read_as(text: &str, dialect: Dialect) -> Page<'_> {
    let mut page = Page::default();
    let (draft, report) = (&mut page.draft, &mut page.report);
    let mut part = 0..text.len();
    if let Some(counted) = counted::recognise(text, report) {
        draft.input = counted.input.map(str::to_owned);
        if !counted.arrowless.is_empty() {
            let lines = counted.arrowless.into_iter();
            page.rules = lines.map(|it| counted::rule(text, it, report)).collect();
            page.notation = Some(Notation::Compact);
            return page;
        }
        part = counted.rules;
    }

    let mut lexed = lexer::lex_as(text, part, dialect, report);
    remarks::strip(&mut lexed, report);
    bracketed::join_names(&mut lexed);
    lexed.lines.retain(|line| {
        let tokens = &lexed.tokens[line.tokens.clone()];
        let is_directive = tokens[0].kind == Kind::Directive
            && !matches!(&*tokens[0].text, "prec" | "error" | "label");
        if is_directive {
            directives::read(tokens, draft, &mut page.notation, report);
        }
        !is_directive
    });
    page.rules = layout::rules(text, &lexed, draft, report);
    page.comments = lexed.comments;
    page
}
