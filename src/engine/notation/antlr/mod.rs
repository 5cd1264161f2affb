//! The reader of ANTLR 4: a combined grammar, or a parser grammar with its lexer grammar.

mod code;
mod code_uses;
mod elements;
mod linking;
mod numbers;
mod parser;
mod properties;
mod remarks;
mod settling;
mod syntax;
mod vocabulary;
mod words;

pub use code_uses::CodeUse;
use rustc_hash::FxHashSet;
use syntax::{Alternative, File, ParserRule, Role};
use vocabulary::Vocabulary;

use super::draft::{Declared, Draft};
use super::report::{Report, shown};
use super::tree::cursor::Colours;
use super::tree::lowering::{Lowering, Symbol, name};
use super::tree::{Count, Expr, Form, Rule};
use super::{Context, start};
use crate::engine::grammar::Associativity;

const EOF: &str = "EOF";

pub fn is_likely(text: &str) -> bool {
    parser::has_header(text)
}

pub fn colours(text: &str) -> Colours {
    parser::parse(text, false, &mut Report::default()).colours
}

pub fn named_files(text: &str) -> Vec<String> {
    let file = parser::parse(text, false, &mut Report::default());
    linking::named_files(&file)
        .into_iter()
        .map(|it| it.text)
        .collect()
}

fn linked(text: &str, context: &Context, report: &mut Report) -> File {
    let mut file = parser::parse(text, false, report);
    linking::link(&mut file, &context.files, report);
    code_uses::match_remarks(&mut file, report);
    file
}

pub fn code_uses(text: &str, context: &Context) -> Vec<CodeUse> {
    code_uses::uses(&linked(text, context, &mut Report::default()))
}

pub fn read(text: &str, context: &Context, report: &mut Report) -> Draft<'static> {
    let mut file = linked(text, context, report);
    if !report.has_errors() {
        tell_what_is_lost(&file, report);
    }
    settling::settle(&mut file, report);
    numbers::resolve(&mut file, report);
    if file.role == Role::Lexer {
        open_alone(&mut file, context, report);
    }
    check(&file, report);
    let mut draft = std::mem::take(&mut file.remarks.common);
    let start = start_rule(&file, context, report).filter(|_| !report.has_errors());
    let Some(start) = start else {
        return Draft::default();
    };

    let vocabulary = Vocabulary::declare(&file, &mut draft, report);
    if report.has_errors() {
        return Draft::default();
    }
    let taken: FxHashSet<_> = file.parser_rules.iter().map(|it| &*it.rule.name).collect();
    let rules = file.parser_rules.iter();
    let levels: Vec<_> = rules
        .map(|it| declare_levels(it, &taken, &mut draft))
        .collect();

    let mut lowering = Lowering::new(draft, |leaf: &Expr| vocabulary.symbols(leaf));
    for (it, levels) in file.parser_rules.iter().zip(levels) {
        lowering.rule(&it.rule, |index, production| {
            production.label = it.alternatives[index].label.as_deref().map(Box::from);
            production.precedence = levels[index].clone().map(Box::new);
        });
    }
    let mut draft = lowering.finish(report);
    draft.start = Some(name(&start.name, start.span));
    draft.end_token = Some(EOF.into());
    draft.is_ordered = true;
    draft
}

/// Gives a lexer grammar the one rule `tokens : .* ;`, where that is of use.
fn open_alone(file: &mut File, context: &Context, report: &mut Report) {
    let span = file.name.span;
    let message = "this is a lexer grammar, which has tokens and no rules to parse by";
    if !context.takes_lexer_alone {
        let hint = "parse --tokens scans with it; to parse, open the parser grammar that names or imports it";
        return report.error("no-rules", span, message, hint);
    }
    let hint = "the Tokens tab of the Parser pane, or parse --tokens, shows how it cuts an input";
    report.note("lexer-alone", span, message, hint);
    let any_tokens = Expr::new(Form::AnyBut(Vec::new()), span).repeated(Count::STAR, span);
    file.parser_rules.push(ParserRule {
        rule: Rule::new(
            "tokens",
            span,
            Expr::new(Form::Choice(vec![any_tokens]), span),
        ),
        alternatives: vec![Alternative::default()],
    });
}

fn check(file: &File, report: &mut Report) {
    let parser_rules = file.parser_rules.iter().map(|it| &it.rule);
    let rules = parser_rules.chain(file.lexer_rules.iter().map(|it| &it.rule));
    let mut seen = FxHashSet::from_iter([EOF]);
    for rule in rules.filter(|it| !seen.insert(&it.name)) {
        let message = format!("{} is defined already", shown(&rule.name));
        report.error(
            "duplicate-declaration",
            rule.span,
            message,
            "keep one rule of a name",
        );
    }
}

fn tell_what_is_lost(file: &File, report: &mut Report) {
    file.dropped.tell_counts(report);
    code_uses::warn(file, report);
    if let Some(span) = file.super_class {
        let message = "without the code of its superClass, the grammar's language may differ: it may reject valid input, or give a wrong tree";
        let hint = "foresee runs no code: it takes each rule as it is written, or as a remark says";
        report.warn("dropped", span, message, hint);
    }
}

/// ANTLR has no start symbol. By custom it is a rule that ends in `EOF` and that no other uses.
fn start_rule<'f>(file: &'f File, context: &Context, report: &mut Report) -> Option<&'f Rule> {
    let rules = || file.parser_rules.iter().map(|it| &it.rule);
    if let Some(asked) = &context.start {
        let name = start::find(asked, rules().map(|it| &*it.name), report)?;
        return rules().find(|it| it.name == name);
    }

    let others_of = |rule: &'f Rule| rule.body.names().filter(|it| *it != rule.name);
    let used: FxHashSet<_> = rules().flat_map(others_of).collect();
    let is_entry = |it: &&Rule| !used.contains(&*it.name) && it.body.names().any(|it| it == EOF);
    let (first, mut entries) = (rules().next()?, rules().filter(is_entry));
    let start = entries.next().unwrap_or(first);
    if entries.next().is_some() || start.name != first.name {
        let message = format!("{} is taken for the start symbol", shown(&start.name));
        report.note("start-guess", start.span, message, "--start names another");
    }
    Some(start)
}

/// In a left-recursive rule, each alternative that is an operator binds tighter than those after it.
/// Gives the level of each alternative, as a terminal that stands only in `%prec`.
fn declare_levels(
    it: &ParserRule,
    taken: &FxHashSet<&str>,
    draft: &mut Draft<'static>,
) -> Vec<Option<Symbol>> {
    let Rule {
        name: own_name,
        body,
        ..
    } = &it.rule;
    let is_own = |piece: Option<&Expr>| piece.and_then(Expr::name) == Some(own_name);
    let mut levels = vec![None; it.alternatives.len()];
    if !body.choices().iter().any(|it| is_own(it.pieces().first())) {
        return levels;
    }

    let is_operator = |it: &Expr| is_own(it.pieces().first()) || is_own(it.pieces().last());
    let operators = body
        .choices()
        .iter()
        .enumerate()
        .filter(|it| is_operator(it.1));
    for (index, choice) in operators.rev() {
        let mut text = format!("{own_name}_{}", index + 1);
        while taken.contains(&*text) {
            text.push('_');
        }
        let level = name(&text, choice.span);
        let associativity = if it.alternatives[index].groups_right {
            Associativity::Right
        } else {
            Associativity::Left
        };
        draft.tokens.push(Declared::plain(level.clone()));
        draft.levels.push((associativity, vec![level.clone()]));
        levels[index] = Some(level);
    }
    levels
}
