//! The reader of Jison files. The `%lex` section becomes the scanner, as far as its actions only
//! return a token or change the start condition; the rest of the JavaScript is dropped.

mod actions;
mod javascript;
mod lex;
mod regex;
mod rules;
mod scanner;

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::report::Report;
use super::token::{Kind, Token};
use super::tree::cursor::Colours;
use super::tree::lowering::Lowering;
use super::tree::{Expr, Form};
use super::{chars, lexer, yacc};
use crate::engine::grammar::Span;

pub(super) fn is_likely(text: &str) -> bool {
    let has_line = |start| {
        let mut lines = text.split(chars::is_line_end);
        lines.any(|it| it.split_whitespace().next() == Some(start))
    };
    text.contains("/lex") && has_line("%lex")
}

pub(super) fn colours(text: &str) -> Colours {
    rules::parse(text, &mut Report::default()).colours
}

pub(super) fn read(text: &str, report: &mut Report) -> Draft<'static> {
    let file = rules::parse(text, report);
    let heads: FxHashSet<_> = file.rules.iter().map(|it| &*it.rule.name).collect();
    // To Jison, `x`, `'x'` and `"x"` are one symbol.
    let symbol = |name: &str, span: Span| {
        let is_name = heads.contains(name) || lexer::is_plain_name(name);
        let kind = if is_name { Kind::Word } else { Kind::Quoted };
        Token::new(kind, name.to_owned(), span)
    };
    let of_leaf = |leaf: &Expr| match &leaf.form {
        Form::Name(name) => vec![symbol(name, leaf.span)],
        _ => Vec::new(),
    };

    let mut lowering = Lowering::new(Draft::default(), of_leaf);
    for written in &file.rules {
        lowering.rule(&written.rule, |index, production| {
            let precedence = written.precedences[index].as_ref();
            production.precedence = precedence.map(|it| Box::new(symbol(&it.text, it.span)));
        });
    }
    let mut draft = lowering.finish(report);

    let first = file
        .rules
        .first()
        .map(|it| symbol(&it.rule.name, it.rule.span));
    draft.start = file.start.map(|it| symbol(&it.text, it.span)).or(first);
    for (associativity, members) in &file.levels {
        let members = members.iter().map(|it| symbol(&it.text, it.span));
        draft.levels.push((*associativity, members.collect()));
    }
    file.dropped.tell(report);
    yacc::explain_error_token(&mut draft, report);
    scanner::attach(file.lex, &symbol, &mut draft, report);
    draft
}
