//! Lines that are neither a rule nor part of one.

use super::rows::Row;
use super::{captions, heads};
use crate::engine::grammar::Span;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};

const WORDS_IN_A_SENTENCE: usize = 6;

/// Where a line stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinePosition {
    AboveTheRules,
    /// In a passage that opens with a word which no rule has: a heading, an example, some code.
    InOtherText,
    AmongTheRules,
}

/// Prose is passed over, and said to be. Anything that might be a broken rule is an error.
pub fn settle(
    text: &str,
    row: &Row,
    place: LinePosition,
    first_arrow: &str,
    is_repeated: impl Fn(&Token) -> bool,
    report: &mut Report,
) {
    let (first, span) = (&row.whole[0], row.span());
    let is_title = place == LinePosition::AboveTheRules;
    // A colon is as usual in a title as in a rule.
    let is_like_the_rules =
        |it: &Token| it.is(first_arrow) && !it.is(":") && heads::head(row.whole).is_none();
    let arrow = row
        .whole
        .iter()
        .find(|it| heads::is_strong_arrow(it) || is_like_the_rules(it));
    let has_bar = row.whole.iter().any(Token::is_bar);
    let is_caption = heads::is_caption_word(&first.text) || heads::head(row.whole).is_some();
    let is_symbol = first.is_name() && is_repeated(first) || first.kind == Kind::Angled;
    let is_prose = is_prose(row, &is_repeated) && (is_title || !is_symbol);
    let is_sentence = row
        .whole
        .iter()
        .filter(|it| it.kind == Kind::Word && !is_repeated(it))
        .count()
        >= WORDS_IN_A_SENTENCE;
    if row.starts_alternative() {
        report.error(
            "missing-head",
            first.span,
            "there is no rule for this line to continue",
            "start with a name: S -> ...",
        );
    } else if let Some(arrow) = arrow {
        let head = Span {
            end: arrow.span.start,
            ..span
        };
        let message = format!(
            "the head of a rule must be one name, not {}",
            shown(text[head.range()].trim())
        );
        let hint = "a context-free rule rewrites one nonterminal; a name with spaces is written <like this>";
        report.error("bad-head", head, message, hint);
    } else if !has_bar && (is_caption || is_prose || (is_title && !is_symbol)) {
        captions::pass_over(text, row, report);
    } else if place == LinePosition::InOtherText || is_title && is_sentence {
        report.withdraw("unclosed-quote", span);
        let message = "this line and any like it have no arrow, so they are passed over";
        report.doubt(
            "ignored-text",
            span,
            message,
            "make them comments with #, or put -> after a head",
        );
    } else {
        let message = format!(
            "expected an arrow after {}",
            shown(&text[first.span.range()])
        );
        let hint =
            "write a rule as S -> a b; start a further alternative with |, and a comment with #";
        report.error("missing-arrow", first.span, message, hint);
    }
}

/// Several words that no rule uses, and no sign of notation.
pub fn is_prose(row: &Row, is_repeated: impl Fn(&Token) -> bool) -> bool {
    let fresh_words = row
        .whole
        .iter()
        .filter(|it| it.kind == Kind::Word && it.text.len() > 1 && !is_repeated(it));
    row.indent == 0 && fresh_words.count() >= 3 && !row.whole.iter().any(Token::is_bar)
}
