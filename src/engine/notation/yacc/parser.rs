//! Declarations and rules. Whatever is neither kept nor known to be harmless is refused.

use super::aliases::Aliases;
use super::directives::{self, Role};
use super::macros::{Action, Macros};
use super::scanner::{Lexeme, Lexemes, Scanner};
use crate::engine::grammar::{MidRuleAction, Span};
use crate::engine::notation::draft::{Declared, Draft, Item, Production};
use crate::engine::notation::dropped::Dropped;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::{Token, joined};

pub struct Parser<'r, 't> {
    pub text: &'t str,
    pub draft: Draft<'t>,
    pub aliases: Aliases<'t>,
    pub dropped: Dropped,
    pub macros: Macros,
    pub report: &'r mut Report,
}

fn starts_rule(rest: Lexemes) -> bool {
    matches!(rest, [(Lexeme::Symbol(name), _), (Lexeme::Mark(':'), _), ..] if name.is_name())
}

fn statement_length(rest: Lexemes) -> usize {
    let ends = |at: &usize| {
        let is_boundary = matches!(rest[*at].0, Lexeme::Directive(_) | Lexeme::Mark(';' | '%'));
        is_boundary || starts_rule(&rest[*at..])
    };
    (0..rest.len()).find(ends).unwrap_or(rest.len())
}

impl<'t> Parser<'_, 't> {
    /// A rule at a time, so that the lexemes of a large file are never all in memory.
    pub fn file(&mut self, scanner: &mut Scanner<'t>) {
        let is_section = |it: &(Lexeme, Span)| matches!(it.0, Lexeme::Section);
        let mut pending = Vec::new();
        while let Some(lexeme) = scanner.next(self.report) {
            if let (Lexeme::String(token), _) = &lexeme {
                self.aliases.note_string(token);
            }
            pending.push(lexeme);

            let before = pending.len().saturating_sub(2);
            if starts_rule(&pending[before..]) {
                for section in pending[..before].split(is_section) {
                    self.statements(section);
                }
                pending.drain(..before);
            }
        }

        // A `%%` that no rule follows is the one that ends the rules.
        self.statements(pending.split(is_section).next().unwrap_or_default());
    }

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
                    self.declaration(name, *span, arguments);
                    after
                }
                _ => {
                    let found = shown(&self.text[span.range()]);
                    let message = format!("expected a rule or a declaration, not {found}");
                    let hint = "a Yacc rule is written name : symbols | symbols ;";
                    self.report.error("missing-arrow", *span, message, hint);
                    &after[statement_length(after)..]
                }
            };
        }
    }

    fn declaration(&mut self, name: &str, span: Span, arguments: Lexemes<'_, 't>) {
        match directives::role(name) {
            Some(Role::Token) => {
                self.aliases.declare(arguments);
                self.tokens(arguments);
            }
            Some(Role::Level(associativity)) => {
                let members = self.tokens(arguments);
                self.draft.levels.push((associativity, members));
            }
            Some(Role::Start) => {
                for symbol in self.symbols(arguments) {
                    self.draft.offer_start(symbol, self.report);
                }
            }
            Some(Role::DefaultPrecedence(true)) => {
                self.draft.yacc.has_no_default_precedence = false;
            }
            Some(Role::DefaultPrecedence(false)) => {
                self.draft.yacc.has_no_default_precedence = true;
                let message = "only the LR methods heed this; for the others a rule with no %prec takes the precedence of its operator";
                let hint = "remove %no-default-prec, and the precedence of such operators";
                self.report.warn("dropped", span, message, hint);
            }
            Some(Role::Typing | Role::Setting) => {
                self.note_setting(name, arguments);
                self.count_code(arguments);
            }
            Some(Role::InRule) => {
                let message = format!("%{name} stands outside any rule");
                let hint = "put it before the ; that ends the rule";
                self.report.error("bad-directive", span, message, hint);
            }
            None => directives::refuse(name, span, self.report),
        }
    }

    /// Those that change what Bison makes of a conflict.
    fn note_setting(&mut self, name: &str, arguments: Lexemes) {
        let words = Vec::from_iter(
            arguments
                .iter()
                .map(|it| self.text[it.1.range()].trim_matches('"')),
        );
        let facts = &mut self.draft.yacc;
        match (name, &words[..]) {
            ("expect", [number]) => {
                facts.expected_conflicts = number.parse().ok().zip(Some(arguments[0].1));
            }
            ("define", ["lr.type", kind]) => facts.asks_for_lr1 = *kind != "lalr",
            ("glr-parser", _) => facts.asks_for_glr = true,
            _ => {}
        }
    }

    fn count_code(&mut self, arguments: Lexemes) {
        for (lexeme, span) in arguments {
            if matches!(lexeme, Lexeme::Code) {
                self.dropped.code.add(*span);
            }
        }
    }

    /// Declares the names among the symbols, and returns them all.
    fn tokens(&mut self, arguments: Lexemes<'_, 't>) -> Vec<Token<'t>> {
        let symbols = self.symbols(arguments);
        let names = symbols.iter().filter(|it| it.is_name()).cloned();
        self.draft.tokens.extend(names.map(Declared::plain));
        symbols
    }

    fn symbols(&mut self, arguments: Lexemes<'_, 't>) -> Vec<Token<'t>> {
        self.count_code(arguments);
        let mut symbols = Vec::new();
        for (lexeme, span) in arguments {
            match lexeme {
                Lexeme::Symbol(token) | Lexeme::String(token) => symbols.push(token.clone()),
                Lexeme::Number(_) | Lexeme::Type | Lexeme::Code | Lexeme::Mark(',') => {}
                _ => self.refuse_stray(*span, "declaration"),
            }
        }
        symbols
    }

    fn refuse_stray(&mut self, span: Span, place: &str) {
        let stray = shown(&self.text[span.range()]);
        let message = format!("{stray} cannot stand in a Yacc {place}");
        let hint = "in Yacc, punctuation is quoted: '+'";
        self.report.error("stray-character", span, message, hint);
    }

    /// `lexemes` starts at the colon or bar before the alternative. Returns what follows it.
    fn alternative<'l>(&mut self, head: &Token<'t>, lexemes: Lexemes<'l, 't>) -> Lexemes<'l, 't> {
        let (mut rest, mut actions) = (&lexemes[1..], Vec::new());
        let symbols = rest
            .iter()
            .take_while(|it| matches!(it.0, Lexeme::Symbol(_)));
        let (mut body, mut precedence, mut span) =
            (Vec::with_capacity(symbols.count()), None, None);
        while let [(first, here), after @ ..] = rest {
            let mut length = 1;
            match (first, after.first().map(|(it, _)| it)) {
                (Lexeme::Mark('|' | ';'), _) => break,
                _ if starts_rule(rest) => break,
                (Lexeme::Symbol(token) | Lexeme::String(token), _) => {
                    body.push(Item::Symbol(token.clone()));
                    span = Some(joined(span.unwrap_or(*here), *here));
                }
                // Old Yacc writes `= { ... }`, and an action in mid-rule may have a type.
                (Lexeme::Mark('=') | Lexeme::Type, Some(Lexeme::Code)) => {}
                // The code after the last `%%` has no span, and is no action.
                (Lexeme::Code, _) if *here == Span::default() => break,
                (Lexeme::Code, _) => {
                    self.dropped.actions.add(*here);
                    actions.push((body.len(), *here));
                }
                (Lexeme::Predicate, _) => {
                    self.dropped.predicates.add(*here);
                    actions.push((body.len(), *here));
                }
                (Lexeme::Directive("empty"), _) => span = span.or(Some(*here)),
                (
                    Lexeme::Directive("prec"),
                    Some(Lexeme::Symbol(token) | Lexeme::String(token)),
                ) => (precedence, length) = (Some(Box::new(token.clone())), 2),
                (Lexeme::Directive("merge"), Some(Lexeme::Type))
                | (Lexeme::Directive("dprec" | "expect" | "expect-rr"), Some(Lexeme::Number(_))) => {
                    self.dropped.annotations.add(*here);
                    length = 2;
                }
                (Lexeme::Directive(name), _) if self.ends_rule(name, *here) => break,
                (Lexeme::Directive(_), _) => {}
                _ => self.refuse_stray(*here, "rule"),
            }
            rest = &rest[length..];
        }

        let span = span.unwrap_or(lexemes[0].1);
        self.note_actions(span, &body, actions);
        let production = Production::new(Item::Symbol(head.clone()), body, span, precedence);
        self.draft.productions.push(production);
        rest
    }

    /// `actions` are those of one production, each with the number of symbols before it.
    fn note_actions(&mut self, production: Span, body: &[Item], mut actions: Vec<(usize, Span)>) {
        let facts = &mut self.draft.yacc;
        let is_error = |it: &Token| it.is_name() && matches!(&*it.text, "error" | "YYerror");
        let is_in_error_rule = body.iter().filter_map(Item::token).any(is_error);
        let last = actions.pop_if(|it| it.0 == body.len());
        // A mid-rule action is a production of its own.
        let inner = actions.iter().map(|it| (it.1, it.1));
        for (code, production) in inner.chain(last.map(|it| (it.1, production))) {
            let action = Action {
                code,
                production,
                is_in_error_rule,
            };
            self.macros.note(self.text, action, facts, self.report);
        }

        for (symbols_before, span) in actions {
            facts.mid_rule_actions.push(MidRuleAction {
                production,
                symbols_before,
                span,
            });
        }
    }

    /// A declaration may follow a rule that has no `;`. Any other directive is refused.
    fn ends_rule(&mut self, name: &str, span: Span) -> bool {
        let (message, hint) = match directives::role(name) {
            Some(Role::InRule) => (
                format!("%{name} does not have the argument it needs"),
                "write %prec NAME, %dprec 1 or %merge <name>",
            ),
            Some(Role::Setting) => (
                format!("%{name} cannot stand in a rule"),
                "put it before the first %%",
            ),
            Some(_) => return true,
            None => {
                directives::refuse(name, span, self.report);
                return false;
            }
        };
        self.report.error("bad-directive", span, message, hint);
        false
    }
}
