//! Chooses between bnf, ebnf and compact, by what the bare brackets and operators are doing.

use super::body::Brackets;
use super::{Names, Rule, compact, tokens};
use crate::engine::grammar::Span;
use crate::engine::notation::Notation;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Kind, Token};

const ASK_FOR_BNF: &str = "if brackets and * + ? are terminals here, add the line %notation bnf";
const ASK_FOR_EBNF: &str = "if it groups or repeats, add the line %notation ebnf; if not, quote it";

/// What the rules show. Each span is the first place that shows it.
#[derive(Default)]
struct Evidence {
    /// Makes sense only in ebnf: `( a | b )`, `x*`, `{ , x }`.
    construct: Option<Span>,
    /// `[ x ]`, `{ x }` or a spaced `x *`: either.
    neutral: Option<Span>,
    is_unbalanced: bool,
    /// `E + T`, `[ ]`, `id = E`: punctuation that is a terminal without quotes.
    has_bare_terminals: bool,
}

pub fn detect(rules: &mut [Rule], names: &Names, report: &mut Report) -> (Notation, Brackets) {
    let is_operator =
        |it: &&Token| it.is_opener() || it.is_closer() || it.is_postfix() || it.kind == Kind::CharClass;
    let quotes_punctuation = tokens(rules).any(Token::is_quoted_punctuation);
    let has_classes = tokens(rules).any(|it| it.kind == Kind::CharClass);
    if !has_classes && compact::is_likely(rules, names, report) {
        if let Some(span) = rules.iter().find_map(choice_in_brackets) {
            let hint = "for a group, put spaces between the symbols and add the line %notation ebnf";
            report.note("notation-guess", span, "read as compact, so this bracket is a terminal", hint);
        }
        return (Notation::Compact, Brackets::Terminals);
    }
    let Some(first) = tokens(rules).find(is_operator).cloned() else {
        return (Notation::Bnf, Brackets::Terminals);
    };
    let mut evidence = Evidence::default();
    rules.iter().for_each(|rule| evidence.gather(rule));
    let has_quotes = tokens(rules).any(|it| it.kind == Kind::Quoted);
    let quotes_operators = ["(", ")", "[", "]", "{", "}", "*", "+", "?"].iter().any(|mark| {
        tokens(rules).any(|it| it.is(mark))
            && tokens(rules).any(|it| it.kind == Kind::Quoted && it.text == *mark)
    });
    let is_strict = has_quotes && !evidence.has_bare_terminals;
    let is_ebnf = match evidence.is_unbalanced {
        true => is_strict && (quotes_operators || evidence.construct.is_some()),
        false => {
            evidence.construct.is_some() || (is_strict && (evidence.neutral.is_some() || quotes_operators))
        }
    };
    if !is_ebnf {
        // A grammar with no recursion has no other way to say a list.
        let is_recursive = |rule: &Rule| rule.body.iter().any(|it| it.is_name() && it.text == rule.head.text);
        let lacks_lists = || !rules.iter().any(is_recursive) && !evidence.is_unbalanced;
        let doubt = evidence.construct.or(evidence.neutral.filter(|_| lacks_lists()));
        if let Some(span) = doubt.or((quotes_punctuation && is_strict).then_some(first.span)) {
            let mark = tokens(rules).find(|it| it.span == span).unwrap_or(&first);
            let message = format!("read as bnf, so {} is a terminal", shown(&mark.text));
            report.note("notation-guess", span, message, ASK_FOR_EBNF);
        }
        return (Notation::Bnf, Brackets::Terminals);
    }
    if !(is_strict && quotes_punctuation) {
        let span = evidence.construct.or(evidence.neutral).unwrap_or(first.span);
        if !is_strict || evidence.construct.is_none() {
            report.note("notation-guess", span, "read as ebnf, so this is an operator", ASK_FOR_BNF);
        }
        if !is_strict || !quotes_operators {
            rules.iter_mut().for_each(|rule| quote_bare_terminals(rule, is_strict, report));
        }
    }
    (Notation::Ebnf, Brackets::Operators)
}

fn choice_in_brackets(rule: &Rule) -> Option<Span> {
    pairs(&rule.body)?.into_iter().find(|it| it.has_bar).map(|it| rule.body[it.open].span)
}

struct Pair {
    open: usize,
    close: usize,
    /// Directly inside, and with something on both sides.
    has_bar: bool,
}

/// `None` if the brackets do not balance.
fn pairs(body: &[Token]) -> Option<Vec<Pair>> {
    let (mut open, mut pairs) = (Vec::<Pair>::new(), Vec::new());
    for (at, token) in body.iter().enumerate() {
        if token.is_opener() {
            open.push(Pair { open: at, close: at, has_bar: false });
        } else if token.is_closer() {
            pairs.push(Pair { close: at, ..open.pop().filter(|it| token.closes(&body[it.open]))? });
        } else if let Some(inner) = open.last_mut().filter(|_| token.is_bar()) {
            // `( | )` lists two terminals.
            if at == inner.open + 1 && body.get(at + 1).is_none_or(Token::is_closer) {
                return None;
            }
            inner.has_bar |= at > inner.open + 1 && body.get(at + 1).is_some_and(|it| !it.is_closer());
        }
    }
    open.is_empty().then_some(pairs)
}

/// How a `*`, `+` or `?` stands among its neighbours.
#[derive(PartialEq)]
enum Role {
    Repeats,
    Terminal,
    Either,
}

fn role(rule: &Rule, at: usize) -> Role {
    let (token, next) = (&rule.body[at], rule.body.get(at + 1));
    let Some(before) = rule.body[..at].last().filter(|it| it.is_operand() || it.is_closer()) else {
        return Role::Terminal;
    };
    // `R -> R*` as ebnf would say nothing: it is the grammar of regular expressions.
    let follows_own_head =
        before.is_name() && before.text == rule.head.text && (at == 1 || rule.body[at - 2].is_bar());
    let has_right_operand = next.is_some_and(|it| it.is_operand() || it.is_opener());
    let hugs_right = has_right_operand && next.is_some_and(|it| it.glued);
    if follows_own_head {
        Role::Terminal
    } else if token.glued && !hugs_right {
        Role::Repeats
    } else if has_right_operand && before.is_name() && next.is_some_and(|it| it.kind != Kind::Quoted) {
        Role::Terminal
    } else {
        Role::Either
    }
}

impl Evidence {
    fn gather(&mut self, rule: &Rule) {
        let body = &rule.body;
        for (at, token) in body.iter().enumerate() {
            if token.is_postfix() {
                match role(rule, at) {
                    Role::Repeats => self.construct = self.construct.or(Some(token.span)),
                    Role::Either => self.neutral = self.neutral.or(Some(token.span)),
                    Role::Terminal => self.has_bare_terminals = true,
                }
            } else if token.kind == Kind::CharClass {
                self.construct = self.construct.or(Some(token.span));
            } else if matches!(token.kind, Kind::Punct | Kind::Arrow)
                && !token.is_opener()
                && !token.is_closer()
            {
                let follows_quote = at > 0 && body[at - 1].kind == Kind::Quoted;
                let is_notation =
                    token.is_any(&["$", "..", "...", "…", "∈"]) || (token.is("-") && follows_quote);
                self.has_bare_terminals |= !is_notation;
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
            } else if pair.has_bar || (!opener.is("(") && is_idiom(&body[..pair.open], opener, inside)) {
                self.construct = self.construct.or(Some(opener.span));
            } else if !opener.is("(") {
                self.neutral = self.neutral.or(Some(opener.span));
            }
        }
    }
}

/// `item { , item }`, `term { addop term }`, `[ - ] digits`, `[ else stmt ]`.
fn is_idiom(before: &[Token], opener: &Token, inside: &[Token]) -> bool {
    let (first, last) = (&inside[0], &inside[inside.len() - 1]);
    let repeats_neighbour = before.last().is_some_and(|it| it.is_name() && it.text == last.text);
    let is_separator = first.is_any(&[",", ";", "+", "-"])
        || (inside.len() > 1 && first.is_any(&["*", "/", "=", ":=", "."]));
    is_separator
        || (repeats_neighbour && (opener.is("{") || inside.len() == 2))
        || (first.is_name() && first.text.eq_ignore_ascii_case("else"))
}

/// Textbooks set terminals in bold, which a paste loses: `F -> ( E )` beside `E -> T { + T }`.
fn quote_bare_terminals(rule: &mut Rule, is_strict: bool, report: &mut Report) {
    let mut terminals = Vec::new();
    for (at, token) in rule.body.iter().enumerate() {
        let is_bracket = token.is_opener() || token.is_closer();
        let is_mark =
            matches!(token.kind, Kind::Punct | Kind::Arrow) && !token.is_any(&["$", "..", "...", "…", "∈"]);
        if !is_strict && is_mark && !is_bracket && (!token.is_postfix() || role(rule, at) == Role::Terminal) {
            terminals.push(at);
        }
    }
    for pair in pairs(&rule.body).unwrap_or_default() {
        let is_repeated = rule.body.get(pair.close + 1).is_some_and(Token::is_postfix)
            && role(rule, pair.close + 1) != Role::Terminal;
        let groups_nothing = rule.body[pair.open].is("(") && !pair.has_bar && !is_repeated;
        if groups_nothing || pair.close == pair.open + 1 {
            let message = "brackets that group nothing are read as terminals";
            report.note(
                "notation-guess",
                rule.body[pair.open].span,
                message,
                "quote them to say so, or add the line %notation ebnf",
            );
            terminals.extend([pair.open, pair.close]);
        }
    }
    terminals.into_iter().for_each(|at| rule.body[at].kind = Kind::Quoted);
}
