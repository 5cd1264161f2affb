//! From the rules of the `%lex` section to those of our scanner. Start conditions become modes.

use itertools::Itertools;
use regex_automata::meta;
use rustc_hash::FxHashSet;

use super::actions::Yield;
use super::lex::{Lex, LexRule};
use super::regex::{DOT, END, Regex};
use crate::engine::grammar::pattern::Pattern;
use crate::engine::grammar::{
    Cut, DEFAULT_MODE, Lexeme, Matched, Move, Part, ScanRule, Span, printable,
};
use crate::engine::limits;
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::token::Token;
use crate::engine::sort::StableSort;

const EOF: &str = "EOF";
const INITIAL: &str = "INITIAL";
/// What a rule yields that raises an error, or whose token is not known.
const INVALID: &str = "INVALID";
const WORD_BOUNDARY: &str = r"(?-u:\b)";

type Symbol = Token<'static>;

struct Builder<'a> {
    lex: &'a Lex,
    symbol: &'a dyn Fn(&str, Span) -> Symbol,
    /// Those of the grammar, longest first.
    terminals: Vec<Symbol>,
    report: &'a mut Report,
}

pub fn attach(
    lex: Option<Lex>,
    symbol: &dyn Fn(&str, Span) -> Symbol,
    draft: &mut Draft<'static>,
    report: &mut Report,
) {
    let heads = draft.productions.iter().filter_map(|it| it.head.token());
    let heads: FxHashSet<_> = heads.map(|it| it.text.clone()).collect();
    let terminals = draft.symbols().filter(|it| !heads.contains(&it.text));
    let mut terminals: Vec<_> = terminals.unique_by(|it| &it.text).cloned().collect();
    terminals.stable_sort_by_key(|it| std::cmp::Reverse(it.text.len()));
    let Some(lex) = &lex else {
        draft.end_token = (!heads.contains(EOF)).then(|| EOF.into());
        let names = terminals.into_iter().filter(Token::is_name);
        return draft.tokens.extend(names.map(Declared::plain));
    };

    let mut builder = Builder {
        lex,
        symbol,
        terminals,
        report,
    };
    draft.scanning.parts = builder.parts();
    draft.scanning.rules = builder.rules();
    // A token that shares its name with a rule is never one that the parser can take.
    for rule in &mut draft.scanning.rules {
        if let Lexeme::Token(token) = &mut rule.lexeme
            && heads.contains(&token.text)
        {
            token.text.to_mut().push_str("_token");
        }
    }
    builder.settle_unmatched(draft);
}

fn mode(condition: &str) -> String {
    let mode = if condition == INITIAL {
        DEFAULT_MODE
    } else {
        condition
    };
    mode.to_owned()
}

impl Builder<'_> {
    /// `None` if it is not sound.
    fn source(&mut self, regex: &Regex) -> Option<String> {
        if let Some(span) = regex.lookahead {
            let message =
                "this look-ahead is left out, so the pattern may match more than in Jison";
            let hint = r"patterns cannot look ahead; \b ends a word";
            self.report.warn("dropped", span, message, hint);
        }
        if let Some(span) = regex.back_reference {
            let message = "this back-reference is left out, so the pattern matches other text";
            let hint = r"patterns cannot refer back; for a character, write \x01";
            self.report.warn("dropped", span, message, hint);
        }
        let flags = if self.lex.ignores_case { "(?i)" } else { "" };
        // It may have been all look-ahead, and a pattern cannot be written as nothing.
        let own = if regex.source.is_empty() {
            "(?:)"
        } else {
            &regex.source
        };
        let source = format!("{flags}{own}{}", self.boundary(regex));
        if let Err(malformed) = Pattern::parse(&source) {
            let message = format!("bad pattern: {}", printable(&malformed.cause));
            let hint = "quote punctuation that stands for itself";
            self.report.error("bad-pattern", regex.span, message, hint);
            return None;
        }
        Some(source)
    }

    fn boundary(&self, regex: &Regex) -> &'static str {
        if regex.ends_in_word && !self.lex.is_flex {
            WORD_BOUNDARY
        } else {
            ""
        }
    }

    fn parts(&mut self) -> Vec<Part> {
        let definitions = &self.lex.definitions;
        let part = |(name, regex): &(String, Regex)| Part {
            name: name.clone(),
            pattern: self.source(regex).unwrap_or_default(),
            span: Some(regex.span),
        };
        definitions.iter().map(part).collect()
    }

    fn rules(&mut self) -> Vec<ScanRule<Symbol>> {
        let lex = self.lex;
        let conditions = lex.conditions.iter().map(|it| (it.0.as_str(), it.1));
        let conditions: Vec<_> = [(INITIAL, true)]
            .into_iter()
            .chain(conditions)
            .unique_by(|it| it.0)
            .collect();
        let has_pop = lex
            .rules
            .iter()
            .any(|it| it.effect.moves.contains(&Move::Leave));

        let mut by_mode = vec![Vec::new(); conditions.len()];
        let mut count = 0;
        for rule in lex.rules.iter().filter(|it| it.regex.source != END) {
            let is_declared =
                |name: &&String| *name == "*" || conditions.iter().any(|it| it.0 == *name);
            if let Some(name) = rule.conditions.iter().find(|it| !is_declared(it)) {
                let message = format!("the start condition {} is not declared", shown(name));
                self.report.error(
                    "unknown-mode",
                    rule.regex.span,
                    message,
                    "declare it with %s or %x",
                );
            }
            let own = self.translated(rule, has_pop);
            for (&(name, is_inclusive), rules) in conditions.iter().zip(&mut by_mode) {
                let is_named = rule.conditions.iter().any(|it| it == name || it == "*");
                if is_named || is_inclusive && rule.conditions.is_empty() {
                    rules.extend(own.iter().map(|it| ScanRule {
                        mode: mode(name),
                        ..it.clone()
                    }));
                    count += own.len();
                }
            }
            if count > limits::PRODUCTIONS {
                let message =
                    "with a copy for each start condition, the scanner has too many rules";
                self.report.error(
                    "too-large",
                    rule.regex.span,
                    message,
                    "make the conditions exclusive",
                );
                return Vec::new();
            }
        }
        // As Flex does, it prints a character that no rule matches, and goes on.
        if lex.is_flex {
            let inclusive = conditions.iter().zip(&mut by_mode).filter(|it| it.0.1);
            for ((name, _), rules) in inclusive {
                rules.push(ScanRule {
                    mode: mode(name),
                    ..ScanRule::new(Matched::Pattern(DOT.into()), Lexeme::Skip, None)
                });
            }
        }
        by_mode.concat()
    }

    fn translated(&mut self, rule: &LexRule, has_pop: bool) -> Vec<ScanRule<Symbol>> {
        let (span, effect) = (rule.regex.span, &rule.effect);
        if effect.is_doubtful {
            let message =
                "this action decides as it runs, so foresee may scan otherwise than Jison";
            let hint =
                "only return 'TOKEN', begin('MODE') and popState() are followed, with no condition";
            self.report.warn("dropped", rule.action, message, hint);
        }
        let Some(source) = self.source(&rule.regex) else {
            return Vec::new();
        };

        let token = |name: &str| Lexeme::Token((self.symbol)(name, span));
        let ways = match &effect.yields {
            Yield::Nothing => vec![(source, Lexeme::Skip)],
            Yield::More => vec![(source, Lexeme::More)],
            Yield::Token(name) if !name.is_empty() => vec![(source, token(name))],
            Yield::Token(_) | Yield::Unknown => vec![(source, token(INVALID))],
            Yield::OwnText { in_any_case } => {
                let mut ways = self.own_texts(&rule.regex, *in_any_case);
                ways.push((source, token(INVALID)));
                ways
            }
        };
        let moves = effect.moves.iter().map(|change| match change {
            // With nothing to pop them, pushed modes would only pile up.
            Move::Push(name) if !has_pop => Move::Switch(mode(name)),
            Move::Push(name) | Move::Switch(name) => Move::Push(mode(name)),
            Move::Pop | Move::Leave => Move::Leave,
        });
        let scan_rule = |(source, lexeme)| ScanRule {
            moves: moves.clone().collect(),
            cut: if self.lex.is_flex {
                Cut::Ordered
            } else {
                Cut::First
            },
            ..ScanRule::new(Matched::Pattern(source), lexeme, Some(span))
        };
        ways.into_iter().map(scan_rule).collect()
    }

    /// For `return yytext`: a rule for each terminal whose name the pattern matches.
    fn own_texts(&self, regex: &Regex, in_any_case: bool) -> Vec<(String, Lexeme<Symbol>)> {
        const MOST_BYTES: usize = 100_000;

        let mut source = regex.source.clone();
        for (name, definition) in self.lex.definitions.iter().rev() {
            let call = format!("(?&{name})");
            if source.matches(&call).count() * definition.source.len() + source.len() < MOST_BYTES {
                source = source.replace(&call, &format!("(?:{})", definition.source));
            }
        }
        let flags = if in_any_case || self.lex.ignores_case {
            "(?i)"
        } else {
            ""
        };
        let Ok(whole) = meta::Regex::new(&format!(r"{flags}\A(?:{source})\z")) else {
            return Vec::new();
        };

        let way = |terminal: &Symbol| {
            let is_word = terminal.text.len() > 1 && terminal.text.ends_with(char::is_alphanumeric);
            let boundary = if is_word { WORD_BOUNDARY } else { "" };
            let source = format!("{flags}{}{boundary}", regex_syntax::escape(&terminal.text));
            (source, Lexeme::Token(terminal.clone()))
        };
        let matching = self.terminals.iter().filter(|it| whole.is_match(&*it.text));
        matching.map(way).collect()
    }

    /// The token at the end of the text, and those that no rule yields.
    fn settle_unmatched(&mut self, draft: &mut Draft<'static>) {
        let rules = &mut draft.scanning.rules;
        let yielded: FxHashSet<_> = rules
            .iter()
            .filter_map(|it| Some(it.terminal()?.text.clone()))
            .collect();
        let is_initial = |it: &&LexRule| {
            it.conditions.is_empty() || it.conditions.iter().any(|it| it == INITIAL || it == "*")
        };
        let at_end = self
            .lex
            .rules
            .iter()
            .filter(is_initial)
            .find(|it| it.regex.source == END);
        let end = match at_end.map(|it| &it.effect.yields) {
            Some(Yield::Token(name)) => name,
            _ => EOF,
        };

        for terminal in &self.terminals {
            let text = match (yielded.contains(&terminal.text), terminal.text == end) {
                (true, true) if at_end.is_some() => Matched::End,
                (false, false) if terminal.is_name() => Matched::Nothing,
                (false, false) => Matched::Pattern(r"[^\s\S]".into()),
                _ => continue,
            };
            if text != Matched::End && terminal.text != "error" {
                let message = format!("no rule of the lexer returns {}", shown(&terminal.text));
                let hint = "no input can have this token; check its spelling";
                self.report
                    .warn("missing-rule", terminal.span, message, hint);
            }
            rules.push(ScanRule::new(
                text,
                Lexeme::Token(terminal.clone()),
                Some(terminal.span),
            ));
        }

        let names = rules
            .iter()
            .filter_map(|it| it.terminal())
            .filter(|it| it.is_name());
        draft.tokens.extend(names.cloned().map(Declared::plain));
        draft.end_token = (!yielded.contains(end)).then(|| end.to_owned());
    }
}
