//! Quotes that are terminals themselves: `<string> ::= "<chars>"` and `char -> ' letter '`.

use super::rule::{Names, Rule};
use crate::engine::grammar::Span;
use crate::engine::notation::lexer::{self, Apostrophe};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};

pub fn open_up<'t>(text: &'t str, rules: &mut [Rule<'t>], names: &Names, report: &mut Report) {
    let may_hold_name = |it: &Token| {
        let is_padded = it.text.starts_with(' ') && it.text.ends_with(' ');
        it.kind == Kind::Quoted && it.text.len() > 2 && (is_padded || it.text.starts_with('<'))
    };
    for rule in rules
        .iter_mut()
        .filter(|it| it.body.iter().any(may_hold_name))
    {
        let is_angled = rule.head.kind == Kind::Angled;
        for token in std::mem::take(&mut rule.body) {
            let may_open = may_hold_name(&token) && (is_angled || token.text.starts_with(' '));
            match may_open.then(|| opened(text, token.span, names)).flatten() {
                Some(parts) => {
                    let whole = shown(&text[token.span.range()]);
                    let message =
                        format!("{whole} holds a rule's name, so its quotes are read as terminals");
                    let hint =
                        "write each quote as '\"' or \"'\"; for one literal, add %notation bnf";
                    report.doubt("quote-or-terminal", token.span, message, hint);
                    rule.body.extend(parts);
                }
                None => rule.body.push(token),
            }
        }
    }
}

fn opened<'t>(text: &'t str, span: Span, names: &Names) -> Option<Vec<Token<'t>>> {
    let mut marks = text[span.range()].chars();
    let start = span.start as usize + marks.next()?.len_utf8();
    let end = span.end as usize - marks.next_back()?.len_utf8();
    let report = &mut Report::default();
    let inside = lexer::lex(text, start..end, Apostrophe::Prime, report).tokens;

    let quote = |span: Span| Token::new(Kind::Quoted, &text[span.range()], span);
    let opener = quote(Span::new(span.start as usize, start));
    let closer = quote(Span::new(end, span.end as usize));
    let holds_name = inside.iter().any(|it| names.is_head(it)) && !report.has_errors();
    holds_name.then(|| [vec![opener], inside, vec![closer]].concat())
}
