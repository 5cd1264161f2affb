//! The tokens of an ANTLR grammar, and its lexer rules as the rules of a scanner.
//!
//! A token whose rule is one literal is that literal, as it is in ANTLR's own messages.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Case, Command, File, LexerRule, Role};
use crate::engine::analysis::graph::Graph;
use crate::engine::grammar::{
    Cut, Lexeme, Matched, Move, NontermId, Part, ScanRule, Scanning, Span,
};
use crate::engine::notation::draft::{Declared, Draft};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::tree::characters::declare_unmatched;
use crate::engine::notation::tree::lowering::{Symbol, literal, name};
use crate::engine::notation::tree::patterns::pattern;
use crate::engine::notation::tree::{Expr, Form};
use crate::engine::sort::StableSorted;

pub struct Vocabulary<'f> {
    /// The token that each literal stands for, where a lexer rule is just that literal.
    owners: FxHashMap<&'f str, &'f str>,
    /// The tokens that are shown as their literal.
    literals: FxHashMap<&'f str, &'f str>,
    /// All that can reach the parser.
    arriving: Vec<Symbol>,
}

impl<'f> Vocabulary<'f> {
    pub fn declare(file: &'f File, draft: &mut Draft<'static>, report: &mut Report) -> Self {
        let (mut vocabulary, has_own_rules) = (Self::new(file), !draft.scanning.rules.is_empty());
        check_calls(file, report);
        vocabulary.declare_remarks(draft);
        vocabulary.declare_rules(file, draft);
        vocabulary.declare_others(file, draft, report);
        if file.lexer_rules.is_empty() && !has_own_rules {
            let_names_match_themselves(draft);
        }
        vocabulary
    }

    fn new(file: &'f File) -> Self {
        let tokens = || file.lexer_rules.iter().filter(|it| !it.is_fragment);
        let leaves = file.parser_rules.iter().flat_map(|it| it.rule.body.walk());
        let in_parser: FxHashSet<_> = leaves
            .filter_map(|it| match &it.form {
                Form::Literal(text) => Some(text.as_str()),
                _ => None,
            })
            .collect();
        let mut owners = FxHashMap::default();
        for rule in tokens().stable_sorted_by_key(|it| !it.is_alias) {
            // With code before it, a literal is no alias; but it can be shown if no rule has it.
            let is_free = |text: &str| rule.commands.len() < 2 && !in_parser.contains(text);
            if let Some(text) = rule
                .literal
                .as_ref()
                .filter(|it| rule.is_alias || file.role != Role::Combined || is_free(it))
            {
                owners
                    .entry(text.as_str())
                    .or_insert(rule.rule.name.as_str());
            }
        }

        // A literal that two rules yield by turns would no longer say which is meant.
        let yielders = tokens()
            .filter_map(|it| match yielded(it)? {
                Yield::Token(token) => Some((token, it)),
                Yield::Literal(_) => None,
            })
            .into_group_map();
        let is_only_text = |(text, token): &(&str, &str)| {
            let rules = yielders.get(token);
            rules.is_some_and(|all| all.iter().all(|it| it.literal.as_deref() == Some(text)))
        };
        let pairs = owners.iter().map(|(&text, &token)| (text, token));
        let literals = pairs
            .filter(is_only_text)
            .map(|(text, token)| (token, text))
            .collect();
        Self {
            owners,
            literals,
            arriving: Vec::new(),
        }
    }

    /// The symbols that a leaf of a parser rule may be.
    pub fn symbols(&self, leaf: &Expr) -> Vec<Symbol> {
        let span = leaf.span;
        let Form::AnyBut(members) = &leaf.form else {
            return vec![self.symbol(leaf)];
        };
        let excluded: Vec<_> = members.iter().map(|it| self.symbol(it)).collect();
        let is_excluded =
            |it: &Symbol| excluded.iter().any(|other| identity(it) == identity(other));
        let others = self.arriving.iter().filter(|it| !is_excluded(it));
        let symbols: Vec<_> = others.map(|it| Symbol { span, ..it.clone() }).collect();
        if symbols.is_empty() {
            vec![name(NO_TOKEN, span)]
        } else {
            symbols
        }
    }

    fn symbol(&self, leaf: &Expr) -> Symbol {
        match &leaf.form {
            Form::Literal(text) => match self.owners.get(text.as_str()) {
                Some(token) => self.token(token, leaf.span),
                None => literal(text, leaf.span),
            },
            _ => self.token(leaf.name().unwrap_or_default(), leaf.span),
        }
    }

    fn token(&self, token: &str, span: Span) -> Symbol {
        let text = self.literals.get(token);
        text.map_or_else(|| name(token, span), |text| literal(text, span))
    }

    fn respelled(&self, token: &Symbol) -> Symbol {
        let form = if token.is_name() {
            Form::Name
        } else {
            Form::Literal
        };
        self.symbol(&Expr::new(form(token.text.to_string()), token.span))
    }

    /// The draft has what the remarks say, in their spelling.
    fn declare_remarks(&mut self, draft: &mut Draft<'static>) {
        draft.respell_for_scanner(|it| self.respelled(it));
        self.arriving.extend(draft.scanning.yielded().cloned());
        let names = self.arriving.iter().filter(|it| it.is_name());
        draft.tokens = names.cloned().map(Declared::plain).collect();
        let spelling = |(&token, &text): (&&str, &&str)| {
            (token.to_owned().into(), literal(text, Span::default()))
        };
        draft.spellings = self.literals.iter().map(spelling).collect();
    }

    fn declare_rules(&mut self, file: &File, draft: &mut Draft<'static>) {
        let called = file.lexer_rules.iter().flat_map(|it| it.rule.body.names());
        let called: FxHashSet<_> = called.collect();
        let eager = eager_rules(file);
        draft.scanning.ignores_case = file.ignores_case;
        draft.scanning.skips_nothing = true;

        // A literal that a rule yields matches in no other way, so it needs its own rule back.
        for rule in &file.lexer_rules {
            if let Some(Yield::Literal(text)) = yielded(rule) {
                let span = rule.rule.span;
                let lexeme = Lexeme::Token(literal(text, span));
                let own = ScanRule::new(Matched::OwnText, lexeme, Some(span));
                draft.scanning.rules.push(own);
            }
        }

        for (rule, is_eager) in file.lexer_rules.iter().zip(eager) {
            let (own_name, span) = (&rule.rule.name, rule.rule.span);
            let mut source = pattern(&rule.rule.body);
            let is_in_remark = || {
                file.remarks
                    .written_patterns
                    .contains(&format!("(?&{own_name})"))
            };
            if called.contains(own_name.as_str()) || is_in_remark() {
                let (name, span) = (own_name.clone(), Some(span));
                let pattern = std::mem::replace(&mut source, format!("(?&{name})"));
                draft.scanning.parts.push(Part {
                    name,
                    pattern,
                    span,
                });
            }
            if rule.is_fragment {
                continue;
            }

            let token = yielded(rule).map(|it| match it {
                Yield::Token(token) => self.token(token, span),
                Yield::Literal(text) => literal(text, span),
            });
            let is_own_text = (token.as_ref())
                .is_some_and(|it| !it.is_name() && rule.literal.as_deref() == Some(&it.text));
            let text = if is_own_text && rule.ignores_case == file.ignores_case {
                Matched::OwnText
            } else {
                Matched::Pattern(source.clone())
            };
            let has_more = rule.commands.iter().any(|it| matches!(it, Command::More));
            let unseen = if has_more { Lexeme::More } else { Lexeme::Skip };
            draft
                .tokens
                .extend(token.clone().filter(Symbol::is_name).map(Declared::plain));
            self.arriving.extend(token.clone());
            let lexeme = token.map_or(unseen, Lexeme::Token);
            for Case { body, mut effect } in rule.cases.iter().cloned() {
                effect.respell(|it| self.respelled(it));
                if let Some(Lexeme::Token(other)) = &effect.lexeme {
                    draft
                        .tokens
                        .extend(other.is_name().then(|| Declared::plain(other.clone())));
                    self.arriving.push(other.clone());
                }
                effect
                    .moves
                    .extend(rule.commands.iter().filter_map(mode_change));
                draft.scanning.rules.push(ScanRule {
                    name: Some(own_name.clone()),
                    mode: rule.mode.clone(),
                    text: match body {
                        Some(body) => Matched::Pattern(pattern(&body)),
                        None if effect.lexeme.is_some() => Matched::Pattern(source.clone()),
                        None => text.clone(),
                    },
                    lexeme: effect.lexeme.unwrap_or_else(|| lexeme.clone()),
                    moves: effect.moves,
                    cut: if is_eager { Cut::Eager } else { Cut::Lazy },
                    conditions: effect.conditions,
                    trailing: None,
                    span: Some(span),
                });
            }
        }
    }

    /// The literals that only parser rules have, and the tokens that no rule yields.
    fn declare_others(&mut self, file: &File, draft: &mut Draft<'static>, report: &mut Report) {
        let mut known: FxHashSet<_> = self.arriving.iter().map(identity).collect();
        let lexer_rules = file.lexer_rules.iter().filter(|it| !it.is_fragment);
        let defined = lexer_rules
            .map(|it| &*it.rule.name)
            .chain(file.tokens.iter().map(|it| &*it.text));
        let defined: FxHashSet<_> = defined.collect();
        let rules: FxHashSet<_> = file.parser_rules.iter().map(|it| &*it.rule.name).collect();

        for leaf in file.parser_rules.iter().flat_map(|it| it.rule.body.walk()) {
            let is_token = match &leaf.form {
                Form::Name(name) => !rules.contains(&**name) && name != super::EOF,
                form => matches!(form, Form::Literal(_)),
            };
            let Some(symbol) = is_token.then(|| self.symbol(leaf)) else {
                continue;
            };
            if !known.insert(identity(&symbol)) {
                continue;
            }
            if symbol.is_name() {
                question(&symbol, &defined, file, report);
                declare_unmatched(symbol, draft);
                continue;
            }
            if file.role == Role::Parser && !file.lexer_rules.is_empty() {
                let message = format!("no lexer rule is just {}", shown(&symbol.text));
                let hint = "a parser grammar cannot make tokens: add a rule to the lexer grammar";
                report.error("missing-rule", symbol.span, message, hint);
            }
            self.arriving.push(symbol);
        }

        self.arriving = self.arriving.drain(..).unique_by(identity).collect();
        let mut leaves = file.parser_rules.iter().flat_map(|it| it.rule.body.walk());
        let is_void =
            |it: &&Expr| matches!(it.form, Form::AnyBut(_)) && self.symbols(it)[0].text == NO_TOKEN;
        if let Some(void) = leaves.find(is_void) {
            declare_unmatched(name(NO_TOKEN, void.span), draft);
        }
    }
}

/// A sketch with no lexer rules can still be tried, as a plain grammar is.
fn let_names_match_themselves(draft: &mut Draft<'static>) {
    let is_void = |it: &ScanRule<Symbol>| it.terminal().is_some_and(|it| it.text == NO_TOKEN);
    if !draft.scanning.rules.iter().all(is_void) {
        draft.scanning = Scanning {
            indentation: draft.scanning.indentation.take(),
            ..Scanning::default()
        };
    }
}

/// Stands for a `~` that leaves no token.
const NO_TOKEN: &str = "no token";

fn identity(symbol: &Symbol) -> (bool, String) {
    (symbol.is_name(), symbol.text.to_string())
}

fn question(token: &Symbol, defined: &FxHashSet<&str>, file: &File, report: &mut Report) {
    let name = shown(&token.text);
    if !super::syntax::is_token_name(&token.text) {
        report.error(
            "missing-rule",
            token.span,
            format!("{name} has no rule"),
            "give it one, or check its spelling",
        );
    } else if !defined.contains(&*token.text) {
        let matched = if file.lexer_rules.is_empty() {
            "its own name"
        } else {
            "nothing"
        };
        let message = format!("no lexer rule makes {name}, so it matches {matched}");
        report.warn(
            "missing-rule",
            token.span,
            message,
            "give it a lexer rule that is no fragment",
        );
    } else if !file.lexer_rules.is_empty() {
        let message = format!("the parser needs {name}, and no lexer rule gives it one");
        let hint = format!(
            "input that needs it is rejected; if code makes it, say how in a remark: // foresee: %token {} /pattern/",
            token.text
        );
        report.warn("missing-rule", token.span, message, &hint);
    }
}

enum Yield<'f> {
    Token(&'f str),
    /// One that only parser rules have.
    Literal(&'f str),
}

/// The token that the parser is given, if any.
fn yielded(rule: &LexerRule) -> Option<Yield<'_>> {
    let (mut token, mut is_heard) = (Some(Yield::Token(&rule.rule.name)), true);
    for command in &rule.commands {
        match command {
            Command::Skip | Command::More => token = None,
            Command::Type(name) => token = Some(Yield::Token(&name.text)),
            Command::LiteralType(text) => token = Some(Yield::Literal(text)),
            Command::Channel(is_default) => is_heard = *is_default,
            Command::Mode(_) | Command::PushMode(_) | Command::PopMode => {}
        }
    }
    token.filter(|_| is_heard)
}

fn mode_change(command: &Command) -> Option<Move> {
    match command {
        Command::Mode(mode) => Some(Move::Switch(mode.clone())),
        Command::PushMode(mode) => Some(Move::Push(mode.clone())),
        Command::PopMode => Some(Move::Pop),
        _ => None,
    }
}

/// The calls between lexer rules, reversed. `callees` gives those of one body.
fn callers<'f, I: Iterator<Item = &'f str>>(
    file: &'f File,
    callees: impl Fn(&'f Expr) -> I,
) -> Graph {
    let rules = || (0..).map(NontermId::new).zip(&file.lexer_rules);
    let ids: FxHashMap<_, _> = rules()
        .map(|(id, it)| (it.rule.name.as_str(), id))
        .collect();
    let mut edges = Vec::new();
    for (id, rule) in rules() {
        edges.extend(callees(&rule.rule.body).filter_map(|it| Some((*ids.get(it)?, id))));
    }
    Graph::new(file.lexer_rules.len(), edges)
}

/// By lexer rule: it has a lazy repeat or `EOF`, where ANTLR's longest match differs from ours.
fn eager_rules(file: &File) -> Vec<bool> {
    let is_special = |expr: &Expr| match &expr.form {
        Form::Repeat(_, count) => count.is_lazy,
        Form::Pattern(source) => source == r"(?:\z)",
        _ => false,
    };
    let rules = file.lexer_rules.iter();
    let mut eager: Vec<_> = rules
        .map(|it| it.rule.body.walk().any(is_special))
        .collect();
    let graph = callers(file, Expr::names);
    let mut pending: Vec<_> = eager.iter().positions(|&it| it).collect();
    while let Some(callee) = pending.pop() {
        let callers = graph.of(NontermId::new(callee)).iter().map(|it| it.index());
        pending.extend(callers.filter(|&it| !std::mem::replace(&mut eager[it], true)));
    }
    eager
}

fn check_calls(file: &File, report: &mut Report) {
    let names: FxHashSet<_> = file.lexer_rules.iter().map(|it| &*it.rule.name).collect();
    for leaf in file.lexer_rules.iter().flat_map(|it| it.rule.body.walk()) {
        if let Some(name) = leaf.name().filter(|it| !names.contains(it)) {
            let message = format!("{} is no lexer rule", shown(name));
            report.error(
                "missing-rule",
                leaf.span,
                message,
                "give it one, or check its spelling",
            );
        }
    }

    let graph = callers(file, |body| {
        body.choices()
            .iter()
            .filter_map(|it| it.pieces().first()?.name())
    });
    for cycle in graph.cyclic(&graph.components()) {
        let rule = &file.lexer_rules[cycle[0].index()].rule;
        let message = format!("the lexer rule {} is left-recursive", shown(&rule.name));
        report.error("unsupported", rule.span, message, "write it with * or +");
    }
}
