//! The reader of Yacc and Bison files. It keeps rules, tokens and precedence, and says what it drops.

mod aliases;
mod scanner;

use aliases::Aliases;
use scanner::Lexeme;

use super::chars;
use super::draft::{Declared, Draft, Item, Production};
use super::report::{Report, shown};
use super::token::{Kind, Token, joined};
use crate::engine::grammar::{Associativity, Span};
use crate::engine::words::grouped;

type Lexemes<'l, 't> = &'l [(Lexeme<'t>, Span)];

/// A `%%` line, or rules that were copied out of such a file with their actions.
pub fn is_likely(text: &str) -> bool {
    if text.contains("%%") && has_section_line(text) {
        return true;
    }
    let is_action = |(at, _): (usize, &str)| {
        text[..at].trim_end().ends_with('{') && text[at + 2..].trim_start().starts_with('=')
    };
    let has_colon_rule = || {
        let is_name = |it: &str| !it.is_empty() && it.chars().all(chars::is_name_char);
        text.split(chars::is_line_end).any(|line| {
            line.split_once(':').is_some_and(|(head, body)| {
                (is_name(head.trim()) || head.trim().is_empty()) && !body.starts_with([':', '='])
            })
        })
    };
    text.contains("$$") && text.match_indices("$$").any(is_action) && has_colon_rule()
}

fn has_section_line(text: &str) -> bool {
    text.split(chars::is_line_end).any(|line| {
        let after = line
            .trim_start_matches(|c: char| c.is_whitespace() || chars::is_invisible(c))
            .strip_prefix("%%");
        after.is_some_and(|it| !it.starts_with('%'))
    })
}

pub fn read<'t>(text: &'t str, report: &mut Report) -> Draft<'t> {
    let lexemes = scanner::scan(text, report);
    let mut reader = Reader {
        draft: Draft::default(),
        aliases: Aliases::default(),
        dropped: Dropped::default(),
        report,
    };
    let section = lexemes
        .iter()
        .position(|(it, _)| matches!(it, Lexeme::Section));
    // A `%%` after the only rules there are is the one that ends them.
    let (declarations, rules) = match section {
        Some(at) if (at..lexemes.len()).any(|it| starts_rule(&lexemes[it..])) => {
            (&lexemes[..at], &lexemes[at + 1..])
        }
        Some(at) => (&[][..], &lexemes[..at]),
        None => (&[][..], &lexemes[..]),
    };
    reader.statements(declarations);
    reader.statements(rules);
    let Reader {
        mut draft,
        aliases,
        dropped,
        report,
    } = reader;
    aliases.apply(&mut draft);
    dropped.tell(report);
    explain_special_tokens(&mut draft, report);
    draft
}

struct Reader<'r, 't> {
    draft: Draft<'t>,
    aliases: Aliases<'t>,
    dropped: Dropped,
    report: &'r mut Report,
}

fn starts_rule(rest: Lexemes) -> bool {
    matches!(rest, [(Lexeme::Symbol(name), _), (Lexeme::Mark(':'), _), ..] if name.is_name())
}

impl<'t> Reader<'_, 't> {
    fn statements(&mut self, mut rest: Lexemes<'_, 't>) {
        let mut head = None;
        while let [(first, span), after @ ..] = rest {
            rest = match (first, head) {
                (Lexeme::Symbol(name), _) if starts_rule(rest) => {
                    head = Some(name);
                    self.alternative(name, after)
                }
                (Lexeme::Mark('|'), Some(head)) => self.alternative(head, rest),
                (Lexeme::Mark(';'), _) => after,
                (Lexeme::Code, _) => {
                    self.dropped.code.add(*span);
                    after
                }
                (Lexeme::Directive(name), _) => {
                    let (arguments, after) = after.split_at(statement_length(after));
                    self.declaration(name, arguments);
                    after
                }
                _ => {
                    let hint = "a Yacc rule is written name : symbols | symbols ;";
                    self.report.error(
                        "missing-arrow",
                        *span,
                        "expected a rule or a declaration",
                        hint,
                    );
                    &after[statement_length(after)..]
                }
            };
        }
    }

    fn declaration(&mut self, name: &str, arguments: Lexemes<'_, 't>) {
        let symbols = || {
            arguments.iter().filter_map(|(it, _)| match it {
                Lexeme::Symbol(token) | Lexeme::String(token) => Some(token.clone()),
                _ => None,
            })
        };
        match name {
            "token" | "term" => self.aliases.declare(arguments),
            "left" => self
                .draft
                .levels
                .push((Associativity::Left, symbols().collect())),
            "right" => self
                .draft
                .levels
                .push((Associativity::Right, symbols().collect())),
            "nonassoc" | "binary" | "precedence" => {
                self.draft
                    .levels
                    .push((Associativity::None, symbols().collect()));
            }
            "start" => {
                for symbol in symbols() {
                    if self.draft.start.get_or_insert(symbol.clone()).text != symbol.text {
                        let message = format!(
                            "only the first start symbol is kept, not {}",
                            shown(&symbol.text)
                        );
                        self.report.warn(
                            "dropped",
                            symbol.span,
                            message,
                            "put the one you want first",
                        );
                    }
                }
                return;
            }
            // The rest only shape the parser that Bison generates.
            _ => {
                let code = arguments
                    .iter()
                    .filter(|(it, _)| matches!(it, Lexeme::Code));
                return code.for_each(|(_, span)| self.dropped.code.add(*span));
            }
        }
        self.aliases.note_strings(arguments);
        self.draft
            .tokens
            .extend(symbols().filter(Token::is_name).map(|name| Declared {
                name,
                pattern: None,
            }));
    }

    /// `lexemes` starts at the colon or bar before the alternative. Returns what follows it.
    fn alternative<'l>(&mut self, head: &Token<'t>, lexemes: Lexemes<'l, 't>) -> Lexemes<'l, 't> {
        let (mut body, mut precedence, mut span) = (Vec::new(), None, None);
        let mut rest = &lexemes[1..];
        while let [(first, here), after @ ..] = rest {
            let mut length = 1;
            match (first, after.first().map(|(it, _)| it)) {
                (Lexeme::Mark('|' | ';'), _) => break,
                _ if starts_rule(rest) => break,
                (Lexeme::Symbol(token) | Lexeme::String(token), _) => {
                    body.push(Item::Symbol(token.clone()));
                    span = Some(joined(span.unwrap_or(*here), *here));
                }
                // Old Yacc writes `= { ... }`.
                (Lexeme::Mark('='), Some(Lexeme::Code)) => {}
                // The code after the last `%%` has no span, and is no action.
                (Lexeme::Code, _) if *here == Span::default() => break,
                (Lexeme::Code, _) => self.dropped.actions.add(*here),
                (Lexeme::Predicate, _) => self.dropped.predicates.add(*here),
                (Lexeme::Directive("empty"), _) => span = span.or(Some(*here)),
                (
                    Lexeme::Directive("prec"),
                    Some(Lexeme::Symbol(token) | Lexeme::String(token)),
                ) => {
                    (precedence, length) = (Some(Box::new(token.clone())), 2);
                }
                (Lexeme::Directive("merge"), _) => self.dropped.annotations.add(*here),
                (Lexeme::Directive("dprec" | "expect" | "expect-rr"), Some(Lexeme::Number(_))) => {
                    self.dropped.annotations.add(*here);
                    length = 2;
                }
                (Lexeme::Directive(name), _) if *name != "prec" => break,
                _ => {
                    let hint = "in Yacc, punctuation is quoted: '+'";
                    self.report.error(
                        "stray-character",
                        *here,
                        "this cannot stand in a Yacc rule",
                        hint,
                    );
                }
            }
            self.aliases.note_strings(&rest[..length]);
            rest = &rest[length..];
        }
        let (head, span) = (Item::Symbol(head.clone()), span.unwrap_or(lexemes[0].1));
        self.draft.productions.push(Production {
            head,
            body,
            span,
            precedence,
        });
        rest
    }
}

fn statement_length(rest: Lexemes) -> usize {
    let ends = |at: &usize| {
        matches!(rest[*at].0, Lexeme::Directive(_) | Lexeme::Mark(';')) || starts_rule(&rest[*at..])
    };
    (0..rest.len()).find(ends).unwrap_or(rest.len())
}

fn explain_special_tokens(draft: &mut Draft, report: &mut Report) {
    let symbols = || {
        draft
            .productions
            .iter()
            .flat_map(|it| &it.body)
            .filter_map(Item::token)
    };
    if let Some(token) = symbols().find(|it| it.is_name() && it.text == "error") {
        let hint = "remove its alternatives to keep them out of the language";
        report.note(
            "error-token",
            token.span,
            "Yacc's `error` token is read as an ordinary terminal",
            hint,
        );
    }
    // With the default, the blanks before a line end would swallow it.
    if symbols().any(|it| it.kind == Kind::Quoted && it.text == "\n") {
        draft.skips.push(r"[^\S\n]+".into());
    }
}

#[derive(Default)]
struct Tally {
    count: usize,
    first: Option<Span>,
}

impl Tally {
    fn add(&mut self, span: Span) {
        self.count += 1;
        // The opening character: a block of code may fill the screen.
        self.first = self.first.or((span != Span::default()).then_some(Span {
            end: span.start + 1,
            ..span
        }));
    }
}

#[derive(Default)]
struct Dropped {
    actions: Tally,
    predicates: Tally,
    annotations: Tally,
    code: Tally,
}

impl Dropped {
    fn tell(&self, report: &mut Report) {
        let kinds = [
            (&self.actions, "action", "actions"),
            (&self.predicates, "predicate", "predicates"),
            (&self.annotations, "GLR annotation", "GLR annotations"),
            (&self.code, "block of code", "blocks of code"),
        ];
        let found = || kinds.iter().filter(|(tally, ..)| tally.count > 0);
        let parts: Vec<_> = found()
            .map(|(tally, one, many)| {
                format!(
                    "{} {}",
                    grouped(tally.count),
                    if tally.count == 1 { one } else { many }
                )
            })
            .collect();
        if !parts.is_empty() {
            let span = found()
                .find_map(|(tally, ..)| tally.first)
                .unwrap_or_default();
            let hint = "they stay in your file, but not in a grammar that is printed or exported";
            report.note(
                "dropped",
                span,
                format!("left out of the grammar: {}", parts.join(", ")),
                hint,
            );
        }
        if let Some(span) = self.predicates.first {
            let message = "without its predicates the grammar may accept more than the parser does";
            report.warn(
                "dropped",
                span,
                message,
                "a context-free grammar cannot express them",
            );
        }
    }
}
