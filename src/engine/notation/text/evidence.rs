//! What the bare brackets and operators of the rules are doing.

use super::Rule;
use crate::engine::grammar::Span;
use crate::engine::notation::token::{Kind, Token};

/// Each span is the first place that shows it.
#[derive(Default)]
pub struct Evidence {
    /// Makes sense only in ebnf: `( a | b )`, `x*`, `{ , x }`.
    pub construct: Option<Span>,
    /// `[ x ]`, `{ x }` or a spaced `x *`: either.
    pub neutral: Option<Span>,
    pub is_unbalanced: bool,
    /// `E + T`, `[ ]`, `id = E`: punctuation that is a terminal without quotes.
    pub has_bare_terminals: bool,
    /// Some `x*`, `x+` or `x?` is a construct.
    pub has_postfix: bool,
    /// Some `[ ]` or `{ }` is a construct.
    pub has_idiom: bool,
}

pub struct Pair {
    pub open: usize,
    pub close: usize,
    /// Directly inside, and with something on both sides.
    pub has_bar: bool,
}

/// `None` if the brackets do not balance.
pub fn pairs(body: &[Token]) -> Option<Vec<Pair>> {
    let (mut open, mut pairs) = (Vec::<Pair>::new(), Vec::new());
    for (at, token) in body.iter().enumerate() {
        if token.is_opener() {
            open.push(Pair {
                open: at,
                close: at,
                has_bar: false,
            });
        } else if token.is_closer() {
            pairs.push(Pair {
                close: at,
                ..open.pop().filter(|it| token.closes(&body[it.open]))?
            });
        } else if let Some(inner) = open.last_mut().filter(|_| token.is_bar()) {
            // `( | )` lists two terminals.
            if at == inner.open + 1 && body.get(at + 1).is_none_or(Token::is_closer) {
                return None;
            }
            inner.has_bar |=
                at > inner.open + 1 && body.get(at + 1).is_some_and(|it| !it.is_closer());
        }
    }
    open.is_empty().then_some(pairs)
}

/// How a `*`, `+` or `?` stands among its neighbours.
#[derive(PartialEq)]
pub enum Role {
    Repeats,
    Terminal,
    Either,
}

pub fn role(rule: &Rule, at: usize) -> Role {
    let (token, next) = (&rule.body[at], rule.body.get(at + 1));
    let is_stacked = |it: &Token| it.is_postfix() && it.glued && it.text != token.text;
    if token.glued && at > 1 && is_stacked(&rule.body[at - 1]) && !rule.body[at - 2].is_postfix() {
        return role(rule, at - 1);
    }
    let Some(before) = rule.body[..at]
        .last()
        .filter(|it| it.is_operand() || it.is_closer())
    else {
        return Role::Terminal;
    };
    // `R -> R*` as ebnf would say nothing: it is the grammar of regular expressions.
    let follows_own_head = before.is_name()
        && before.text == rule.head.text
        && (at == 1 || rule.body[at - 2].is_bar());
    let has_right_operand = next.is_some_and(|it| it.is_operand() || it.is_opener());
    let hugs_right = has_right_operand && next.is_some_and(|it| it.glued);
    if follows_own_head {
        Role::Terminal
    } else if token.glued && !hugs_right {
        Role::Repeats
    } else if has_right_operand
        && before.is_name()
        && next.is_some_and(|it| it.kind != Kind::Quoted)
    {
        Role::Terminal
    } else {
        Role::Either
    }
}

impl Evidence {
    pub fn gather(&mut self, rule: &Rule) {
        let body = &rule.body;
        for (at, token) in body.iter().enumerate() {
            if token.is_postfix() {
                match role(rule, at) {
                    Role::Repeats => {
                        (self.construct, self.has_postfix) =
                            (self.construct.or(Some(token.span)), true);
                    }
                    Role::Either => self.neutral = self.neutral.or(Some(token.span)),
                    Role::Terminal => self.has_bare_terminals = true,
                }
            } else if token.kind == Kind::CharClass {
                self.construct = self.construct.or(Some(token.span));
            } else if is_plain_mark(token) {
                // `letter - "x"` is an exception, and `'a'-'z'` a range.
                let is_beside_quote = body[at.saturating_sub(1)..]
                    .iter()
                    .take(3)
                    .any(|it| it.kind == Kind::Quoted);
                let subtracts = token.is("-")
                    && is_beside_quote
                    && at > 0
                    && (body[at - 1].is_operand() || body[at - 1].is_closer());
                self.has_bare_terminals |= !subtracts;
            }
        }
        let Some(pairs) = pairs(body) else {
            self.is_unbalanced = true;
            return;
        };
        for pair in pairs {
            let (opener, inside) = (&body[pair.open], &body[pair.open + 1..pair.close]);
            if inside.is_empty() {
                self.has_bare_terminals = true;
            } else if pair.has_bar
                || (!opener.is("(") && is_idiom(&body[..pair.open], opener, inside))
            {
                self.construct = self.construct.or(Some(opener.span));
                self.has_idiom |= !opener.is("(");
            } else if !opener.is("(") {
                self.neutral = self.neutral.or(Some(opener.span));
            }
        }
    }
}

/// `item { , item }`, `term { addop term }`, `[ - ] digits`, `[ else stmt ]`.
fn is_idiom(before: &[Token], opener: &Token, inside: &[Token]) -> bool {
    let (first, last) = (&inside[0], &inside[inside.len() - 1]);
    let repeats_neighbour = before
        .last()
        .is_some_and(|it| it.is_name() && it.text == last.text);
    let is_separator = first.is_any(&[",", ";", "+", "-"])
        || (inside.len() > 1 && first.is_any(&["*", "/", "=", ":=", "."]));
    is_separator
        || (repeats_neighbour && (opener.is("{") || inside.len() == 2))
        || (first.is_name() && first.text.eq_ignore_ascii_case("else"))
}

/// Bare punctuation that means nothing to the notation.
pub fn is_plain_mark(token: &Token) -> bool {
    let is_notation = token.is_opener()
        || token.is_closer()
        || token.is_postfix()
        || token.is_any(&["$", "..", "...", "…", "∈"]);
    matches!(token.kind, Kind::Punct | Kind::Arrow) && !is_notation
}
