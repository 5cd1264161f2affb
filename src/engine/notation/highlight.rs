//! Syntax colours for one line of the editor.

use std::ops::Range;

use super::class::Class;
use super::lexer::{self, Apostrophe};
use super::report::Report;
use super::token::Kind;
use super::{Notation, abnf, antlr, chars, code_comments, jison, menhir, w3c, yacc};
use crate::engine::grammar::Span;
use crate::engine::sort::StableSort;

/// Byte ranges of a whole text, in order and apart. In code of another language, only comments get one.
pub fn highlight_text(text: &str, notation: Notation) -> Vec<(Range<usize>, Class)> {
    match notation {
        Notation::Yacc => code_comments::added(text, yacc::colours(text)),
        Notation::Menhir => menhir::colours(text),
        Notation::Jison => code_comments::added(text, jison::colours(text)),
        Notation::Antlr => code_comments::added(text, antlr::colours(text)),
        Notation::Abnf => abnf::colours(text),
        Notation::W3c => w3c::colours(text),
        _ => highlight(text, notation),
    }
}

/// What was set aside, in text order, is like a comment, whatever marks it holds.
pub fn highlight_around(
    text: &str,
    notation: Notation,
    set_aside: &[Span],
) -> Vec<(Range<usize>, Class)> {
    let (mut rest, mut classes, mut done) = (String::with_capacity(text.len()), Vec::new(), 0);
    for span in set_aside.iter().filter(|it| it.end as usize <= text.len()) {
        let range = (span.start as usize).max(done)..(span.end as usize).max(done);
        rest += &text[done..range.start];
        rest.extend(
            text[range.clone()]
                .bytes()
                .map(|it| if it == b'\n' { '\n' } else { ' ' }),
        );
        done = range.end;
        classes.push((range, Class::Comment));
    }
    let is_apart = |it: &(Range<usize>, Class)| {
        let next = classes.get(classes.partition_point(|aside| aside.0.end <= it.0.start));
        next.is_none_or(|aside| it.0.end <= aside.0.start)
    };
    let mut others = highlight_text(&(rest + &text[done..]), notation);
    others.retain(is_apart);
    classes.append(&mut others);
    classes.stable_sort_by_key(|it| it.0.start);
    classes
}

/// Byte ranges of `line`, in order and apart. Bare punctuation that is a terminal gets none.
pub fn highlight(line: &str, notation: Notation) -> Vec<(Range<usize>, Class)> {
    let lexed = lexer::lex(
        line,
        0..line.len(),
        Apostrophe::Prime,
        &mut Report::default(),
    );
    let mut ranges: Vec<_> = lexed
        .comments
        .iter()
        .map(|it| (it.span.range(), Class::Comment))
        .collect();
    let mut expects_arrow = true;
    for token in &lexed.tokens {
        let is_empty = chars::is_epsilon(&token.text) || chars::is_epsilon_when_alone(&token.text);
        let is_operator = match notation {
            Notation::Ebnf | Notation::Antlr | Notation::Abnf | Notation::W3c => {
                token.is_opener()
                    || token.is_closer()
                    || token.is_postfix()
                    || token.is_any(&[",", ";"])
            }
            Notation::Yacc | Notation::Menhir | Notation::Jison => token.is(";"),
            Notation::Bnf | Notation::Compact => false,
        };
        let class = match token.kind {
            Kind::Word | Kind::Punct if is_empty => Class::Empty,
            Kind::Word | Kind::Angled | Kind::Exact => Class::Name,
            Kind::Quoted | Kind::Mistake => Class::Quoted,
            Kind::Arrow if expects_arrow => Class::Arrow,
            Kind::Bar => Class::Operator,
            Kind::Punct if is_operator => Class::Operator,
            Kind::Empty => Class::Empty,
            Kind::Directive => Class::Directive,
            Kind::Pattern | Kind::CharClass => Class::Pattern,
            Kind::Comment => Class::Comment,
            Kind::Arrow | Kind::Punct | Kind::Count | Kind::Description => continue,
        };
        expects_arrow &= class == Class::Name;
        ranges.push((token.span.range(), class));
    }
    ranges.stable_sort_by_key(|(range, _)| range.start);
    ranges
}
