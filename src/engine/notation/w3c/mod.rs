//! The reader of W3C EBNF, as XML's and Turtle's specifications write it.
//!
//! The rules describe characters. But after `@terminals` they are tokens, and white space or `@pass`
//! is skipped between the symbols of the rules before it.

mod parser;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Declared, Draft};
use super::lexer;
use super::report::{Report, shown};
use super::tree::cursor::Colours;
use super::tree::lowering::name;
use super::tree::patterns::pattern;
use super::tree::{Expr, Form, Rule, characters, exceptions, reached, token_rules};
use crate::engine::grammar::Part;

/// It has something that only this notation has. What reads as plain ebnf too stays that.
pub fn is_likely(text: &str) -> bool {
    let has_marks = ["#x", "@terminals", "@pass", "[", " - "]
        .iter()
        .any(|it| text.contains(it));
    if !has_marks || !text.contains("::=") {
        return false;
    }
    let mut report = Report::default();
    let file = parser::parse(text, &mut report);
    let has_own_marks = ["#x", "@terminals", "@pass"]
        .iter()
        .any(|it| text.contains(it));
    // No class has spaces around what it lists, as `[ "else" block ]` has.
    let is_option = |it: &&str| it.len() > 4 && it.starts_with(' ') && it.ends_with(' ');
    let is_other = || file.classes.iter().any(is_option) || leaves_out_spaces(&file.rules);
    if !has_own_marks && (report.has_errors() || is_other()) {
        return false;
    } else if file.is_distinct && !file.rules.is_empty() {
        return true;
    }

    let defined: FxHashSet<_> = file.rules.iter().map(|it| &*it.name).collect();
    let leaves = || file.rules.iter().flat_map(|it| it.body.walk());
    let is_complete = leaves()
        .filter_map(Expr::name)
        .all(|it| defined.contains(it));
    let could_be_option = |inside: &&str| {
        let is_word = inside.len() > 2 && inside.chars().all(char::is_lowercase);
        inside.contains([' ', '\'', '"', '<'])
            || inside.contains("..")
            || defined.contains(inside)
            || is_word
    };
    let is_plain_class = |inside: &&str| lexer::is_class(&format!("[{inside}]"));
    let has_own_class = !file.classes.iter().all(is_plain_class);
    let has_exception = leaves().any(|it| matches!(it.form, Form::Except(_)));
    let has_quotes = leaves().any(|it| matches!(it.form, Form::Literal(_)));
    let is_sound = !report.has_errors() && is_complete && !file.classes.iter().any(could_be_option);
    is_sound && (has_own_class || (has_exception && (has_quotes || !file.classes.is_empty())))
}

/// It has keywords and says nothing of the spaces between them, so its rules are not about characters.
fn leaves_out_spaces(rules: &[Rule]) -> bool {
    let leaves = || rules.iter().flat_map(|it| it.body.walk());
    let is_keyword = |it: &&Expr| matches!(&it.form, Form::Literal(text) if text.len() > 1 && text.chars().all(char::is_alphabetic));
    let is_space = |it: &Expr| match &it.form {
        Form::Literal(text) => text.contains(' ') && text.trim().is_empty(),
        Form::Class(set) => set.iter().any(|it| it.1 == ' '),
        _ => false,
    };
    leaves().filter(is_keyword).count() > 3 && !leaves().any(is_space)
}

pub fn colours(text: &str) -> Colours {
    parser::parse(text, &mut Report::default()).colours
}

pub fn read(text: &str, report: &mut Report) -> Draft<'static> {
    let file = parser::parse(text, report);
    refuse_second_rules(&file.rules, report);
    if let Some(span) = file.leading_bar {
        let message = "nothing stands before this bar, so the first alternative is empty";
        report.warn(
            "leading-bar",
            span,
            message,
            "write '' to say so, or remove the bar",
        );
    }
    if report.has_errors() {
        return Draft::default();
    }

    let first_token = file.first_token.filter(|&it| it > 0);
    let tokens = file
        .rules
        .iter()
        .skip(first_token.unwrap_or(file.rules.len()));
    let tokens: FxHashSet<_> = tokens.map(|it| it.name.clone()).collect();
    let mut rules = file.rules;
    let passes = (1..).zip(file.passes);
    let passes = passes.map(|(number, body)| Rule::new(format!("'pass{number}"), body.span, body));
    let first_pass = rules.len();
    rules.extend(passes);
    let passes = Vec::from_iter(rules[first_pass..].iter().map(|it| it.name.clone()));
    exceptions::resolve(&mut rules, report);

    let mut draft = Draft::default();
    if first_token.is_none() && passes.is_empty() {
        draft.scanning.skips_nothing = true;
        characters::spell_out(&mut rules);
        return characters::lower(&rules, draft, report);
    }
    if passes.is_empty() {
        let message = "with no @pass, only white space is skipped between tokens";
        let hint =
            "for comments too, add a line such as: @pass ([#x9#xA#xD#x20] | '#' [^#xA#xD]*)+";
        report.note("no-pass", file.terminals_mark, message, hint);
    }
    let syntax = declare_tokens(&rules, &tokens, &passes, &mut draft, report);
    characters::lower(&syntax, draft, report)
}

fn refuse_second_rules(rules: &[Rule], report: &mut Report) {
    let mut seen = FxHashSet::default();
    for rule in rules.iter().filter(|it| !seen.insert(&it.name)) {
        let message = format!("{} has a rule already", shown(&rule.name));
        report.error(
            "duplicate-declaration",
            rule.span,
            message,
            "join the two with |",
        );
    }
}

/// Gives the rules that are left for the parser.
fn declare_tokens(
    rules: &[Rule],
    tokens: &FxHashSet<String>,
    passes: &[String],
    draft: &mut Draft<'static>,
    report: &mut Report,
) -> Vec<Rule> {
    let is_syntax =
        |it: &&Rule| !it.is_inline && !tokens.contains(&it.name) && !passes.contains(&it.name);
    let syntax: Vec<_> = rules.iter().filter(is_syntax).cloned().collect();
    let used: FxHashSet<_> = syntax.iter().flat_map(|it| it.body.names()).collect();
    let is_token = |it: &&Rule| used.contains(&*it.name) && !is_syntax(it);
    let roots = rules.iter().filter(is_token).map(|it| &*it.name);
    let lexical = reached(rules, roots.chain(passes.iter().map(String::as_str)));

    let defined: FxHashSet<_> = rules.iter().map(|it| &*it.name).collect();
    for expr in lexical.iter().flat_map(|it| it.body.walk()) {
        if let Some(missing) = expr.name().filter(|it| !defined.contains(it)) {
            let message = format!("{} has no rule, and a token needs it", shown(missing));
            report.error("missing-rule", expr.span, message, "give it a rule");
        }
    }
    if report.has_errors() {
        return Vec::new();
    }

    let called: FxHashSet<_> = lexical.iter().flat_map(|it| it.body.names()).collect();
    let parts = token_rules::parts(&lexical, report);
    let sources: FxHashMap<_, _> = parts.iter().map(|it| (&*it.name, &it.pattern)).collect();
    for rule in &lexical {
        let source = if called.contains(&*rule.name) {
            pattern(&Expr::new(Form::Name(rule.name.clone()), rule.span))
        } else {
            sources[&*rule.name].clone()
        };
        if passes.contains(&rule.name) {
            draft.skips.push(source);
        } else if is_token(rule) && rule.is_inline {
            let message = "before @terminals, an exception must be one of single characters";
            report.error(
                "unsupported",
                rule.span,
                message,
                "give it a rule after @terminals",
            );
        } else if is_token(rule) {
            let (name, pattern) = (name(&rule.name, rule.span), Some(source));
            draft.tokens.push(Declared { name, pattern });
        }
    }
    let is_called = |it: &Part| called.contains(&*it.name);
    draft.scanning.parts = parts.iter().filter(|it| is_called(it)).cloned().collect();
    syntax
}
