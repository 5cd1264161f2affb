//! Joins a grammar with those that it names by `import` and `tokenVocab`.
//!
//! Every span must lie in the text that is read, so whatever comes from another file is placed at
//! the name which brought it in.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::parser;
use super::syntax::{Command, File, Name, Role};
use crate::engine::grammar::{Diagnostic, LineIndex, Span};
use crate::engine::limits;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::tree::{Form, Rule};

/// The files that it names itself, imports first.
pub fn named_files(file: &File) -> Vec<Name> {
    // Tools give ANTLR the lexer grammar beside `XParser` even where it is not named.
    let stem = file
        .name
        .text
        .strip_suffix("Parser")
        .filter(|_| file.role == Role::Parser);
    let usual = stem.map(|stem| Name {
        text: format!("{stem}Lexer"),
        span: file.name.span,
    });
    let vocabulary = file
        .vocabulary
        .clone()
        .or(usual)
        .filter(|_| file.role != Role::Lexer);
    let names = file.imports.iter().cloned().chain(vocabulary);
    let file_name = |Name { text, span }| Name {
        text: format!("{}.g4", text.rsplit(['/', '\\']).next().unwrap_or_default()),
        span,
    };
    names.map(file_name).collect()
}

pub fn link(main: &mut File, files: &BTreeMap<String, String>, report: &mut Report) {
    let mut seen = FxHashSet::from_iter([format!("{}.g4", main.name.text)]);
    let mut pending = named_files(main);
    pending.reverse();
    while let Some(name) = pending.pop() {
        if !seen.insert(name.text.clone()) {
            continue;
        }
        let Some(text) = files.get(&name.text) else {
            missing(&name, main, files.len(), report);
            continue;
        };

        let mut own = Report::default();
        let mut other = parser::parse(text, main.ignores_case, &mut own);
        for diagnostic in own.finish() {
            report.push(relocated(diagnostic, &name, text));
        }
        let span = name.span;
        pending.extend(
            named_files(&other)
                .into_iter()
                .rev()
                .map(|it| Name { span, ..it }),
        );
        let lines = LineIndex::new(text);
        for code in &mut other.code {
            let place = lines.position(text, code.span.start);
            (code.place, code.span) = (Some(format!("{}:{place}", name.text)), span);
        }
        move_to(&mut other, span, main.code.len());
        absorb(main, other);
    }
}

fn missing(name: &Name, main: &File, files_read: usize, report: &mut Report) {
    // A combined grammar has its own lexer, and only takes numbers for its tokens from a vocabulary.
    let is_vocabulary = main
        .vocabulary
        .as_ref()
        .is_some_and(|it| it.span == name.span);
    let is_only_guessed = name.span == main.name.span;
    if is_only_guessed || (is_vocabulary && main.role == Role::Combined) {
        return;
    }
    if files_read >= limits::GRAMMAR_FILES {
        let (file, limit) = (shown(&name.text), limits::GRAMMAR_FILES);
        let message = format!("with {file} this grammar passes the limit of {limit} other files");
        return report.error(
            "too-large",
            name.span,
            message,
            "join some of them into one",
        );
    }
    let message = format!(
        "this grammar needs {}, which was not found",
        shown(&name.text)
    );
    let most = limits::GRAMMAR_BYTES >> 20;
    let hint = format!("put it in the same folder, as readable text of at most {most} MiB");
    report.error("missing-file", name.span, message, &hint);
}

fn relocated(diagnostic: Diagnostic, file: &Name, text: &str) -> Diagnostic {
    let place = LineIndex::new(text).position(text, diagnostic.span.unwrap_or_default().start);
    Diagnostic {
        message: format!("in {}:{place}: {}", file.text, diagnostic.message),
        span: Some(file.span),
        related: None,
        ..diagnostic
    }
}

fn move_to(file: &mut File, span: Span, first_code: usize) {
    let place = |rule: &mut Rule| {
        rule.span = span;
        rule.body.rewrite(&mut |it| {
            it.span = span;
            if let Form::Code(index) = &mut it.form {
                *index += first_code;
            }
        });
    };
    for it in &mut file.parser_rules {
        place(&mut it.rule);
    }
    for it in &mut file.lexer_rules {
        place(&mut it.rule);
        for command in &mut it.commands {
            if let Command::Type(name) = command {
                name.span = span;
            }
        }
    }
    for token in &mut file.tokens {
        token.span = span;
    }
    file.super_class = file.super_class.and(Some(span));
    file.dropped.move_to(span);
    file.remarks.move_to(span);
}

/// A rule of the importing grammar overrides one of the same name.
fn absorb(main: &mut File, other: File) {
    let parser_names = main.parser_rules.iter().map(|it| it.rule.name.clone());
    let lexer_names = main.lexer_rules.iter().map(|it| it.rule.name.clone());
    let taken: FxHashSet<_> = parser_names.chain(lexer_names).collect();
    if main.lexer_rules.is_empty() && other.role != Role::Parser {
        main.ignores_case = other.ignores_case;
    }

    let parser_rules = other.parser_rules.into_iter();
    main.parser_rules
        .extend(parser_rules.filter(|it| !taken.contains(&it.rule.name)));
    let lexer_rules = other.lexer_rules.into_iter();
    main.lexer_rules
        .extend(lexer_rules.filter(|it| !taken.contains(&it.rule.name)));
    main.tokens.extend(other.tokens);
    main.lexer_tokens.extend(other.lexer_tokens);
    main.super_class = main.super_class.or(other.super_class);
    main.code.extend(other.code);
    main.remarks.absorb(other.remarks);
    main.dropped.absorb(other.dropped);
}
