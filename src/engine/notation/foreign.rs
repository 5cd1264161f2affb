//! Notations that foresee does not read. They are named, for a guess at them would be wrong.
//!
//! A sign must be something that no grammar in a notation of ours would have.

use super::chars;
use super::report::Report;
use crate::engine::grammar::Span;

struct Foreign {
    /// Completes "this is …".
    what: &'static str,
    extensions: &'static [&'static str],
    /// Of a trimmed line.
    is_sign: fn(&str) -> bool,
    /// What the rest of the text must bear out.
    is_borne_out: fn(&str) -> bool,
    advice: &'static str,
}

const ORDERED: &str = "its choices are ordered and its loops never give back, so the same rules \
                       mean another language here; rewrite them as expr -> term '+' expr | term";
const COPY_RULES: &str = "copy its rules without their code, as expr -> term '+' expr | term";

const fn foreign(
    what: &'static str,
    extensions: &'static [&'static str],
    is_sign: fn(&str) -> bool,
    is_borne_out: fn(&str) -> bool,
) -> Foreign {
    Foreign {
        what,
        extensions,
        is_sign,
        is_borne_out,
        advice: COPY_RULES,
    }
}

const fn ordered(it: Foreign) -> Foreign {
    Foreign {
        advice: ORDERED,
        ..it
    }
}

#[rustfmt::skip]
const ALL: &[Foreign] = &[
    foreign("a Lark grammar", &["lark"], is_lark, has_no_sections),
    foreign("a tree-sitter grammar", &[], is_tree_sitter, |_| true),
    foreign("a JavaCC grammar", &["jj", "jjt", "jtb"], is_javacc, |_| true),
    foreign("a Lemon grammar", &["lemon", "lem"], is_lemon, |it| it.contains("::=") && has_no_sections(it)),
    foreign("a Happy grammar", &["ly", "happy"], is_happy, |it| it.contains("%%")),
    foreign("a nearley grammar", &["ne"], is_nearley, |it| it.contains("->") && has_no_sections(it)),
    ordered(foreign("a pest grammar, which is a PEG", &["pest"], is_pest, |it| it.contains(" ~ ") || it.contains("ASCII_"))),
    ordered(foreign("a PEG for PEG.js or Peggy", &["pegjs", "peggy"], is_pegjs, has_ordered_choice)),
    ordered(foreign("a PEG for Python's pegen", &[], is_pegen, has_no_sections)),
    ordered(foreign("an Ohm grammar, which is a PEG", &["ohm"], |_| false, |_| true)),
    ordered(foreign("a parsing expression grammar (PEG)", &["peg", "leg", "treetop", "citrus", "rustpeg"], is_peg, has_ordered_choice)),
    foreign("a LALRPOP grammar", &["lalrpop"], |it| it == "grammar;", |it| it.contains("=>")),
    foreign("a CUP grammar", &["cup"], |it| starts_with_any(it, &["non terminal ", "import java_cup."]), |it| it.contains("::=")),
    foreign("a Coco/R grammar", &["atg"], |it| it.starts_with("COMPILER ") || it == "CHARACTERS", is_coco),
    foreign("a SableCC grammar", &["sablecc", "scc"], |it| it == "Ignored Tokens", |it| it.contains("Productions")),
    foreign("an Xtext or Langium grammar", &["xtext", "langium"], |_| false, |_| true),
    foreign("an ML-Yacc grammar", &[], |it| it.starts_with("%nonterm "), |it| it.contains("%pos")),
    Foreign {
        advice: "it describes tokens only; name the file that has the rules, and a Lex file with --scanner",
        ..foreign("a scanner for Lex or a relative", &["l", "ll", "lex", "flex", "jflex", "mll"], is_lex, |it| it.contains("%%"))
    },
];

/// Whether the text is in such a notation, which is then reported.
pub fn refuse(text: &str, extension: Option<&str>, report: &mut Report) -> bool {
    let extension = extension.unwrap_or_default().to_ascii_lowercase();
    let top = top_lines(text);
    let sign = |foreign: &Foreign| {
        let (span, _) = top.iter().find(|it| (foreign.is_sign)(it.1))?;
        (foreign.is_borne_out)(text).then_some(*span)
    };

    let by_extension = ALL.iter().find(|it| it.extensions.contains(&&*extension));
    let by_content = || ALL.iter().find_map(|it| Some((it, sign(it)?)));
    let by_extension = by_extension.map(|it| (it, sign(it).unwrap_or_default()));
    let Some((foreign, span)) = by_extension.or_else(by_content) else {
        return false;
    };

    let message = format!("this is {}; foresee does not read that", foreign.what);
    let hint = format!("{}; if it is not, give --notation", foreign.advice);
    report.error("foreign-notation", span, message, &hint);
    true
}

/// Only the top of a file is searched: its signs come early, and every edit reads the text anew.
fn top_lines(text: &str) -> Vec<(Span, &str)> {
    const MOST_LINES: usize = 1000;

    let (mut lines, mut end) = (Vec::new(), 0);
    for line in text.split_inclusive(chars::is_line_end).take(MOST_LINES) {
        end += line.len();
        let (start, line) = (end - line.trim_start().len(), line.trim());
        if !line.is_empty() {
            lines.push((Span::new(start, start + line.len()), line));
        }
    }
    lines
}

fn starts_with_any(line: &str, starts: &[&str]) -> bool {
    starts.iter().any(|it| line.starts_with(it))
}

/// What follows the name that the line starts with.
fn after_name(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches(chars::is_name_char);
    (rest.len() < line.len()).then(|| rest.trim_start())
}

fn has_no_sections(text: &str) -> bool {
    !text.lines().any(|line| line.starts_with("%%"))
}

/// Slashes part the alternatives, and bars at most stand in quotes or code.
fn has_ordered_choice(text: &str) -> bool {
    let count = |mark: &str| text.split_whitespace().filter(|it| *it == mark).count();
    count("/") > count("|")
}

fn is_coco(text: &str) -> bool {
    let has_sets = text.contains("CHARACTERS") && text.contains("TOKENS") && text.contains("' + ");
    has_sets || (text.contains("COMPILER ") && text.contains("PRODUCTIONS"))
}

fn is_lark(line: &str) -> bool {
    let is_inlined = line.strip_prefix('?').and_then(after_name);
    let has_pattern = |it: &str| it.trim_start().starts_with('/') && it.ends_with('/');
    let is_terminal = line.starts_with(|c: char| c.is_ascii_uppercase())
        && (after_name(line).and_then(|it| it.strip_prefix(':')))
            .is_some_and(|it| has_pattern(it) && it.contains(['[', '\\']));
    starts_with_any(line, &["%import ", "%ignore ", "%declare "])
        || is_inlined.is_some_and(|it| it.starts_with(':'))
        || is_terminal
}

fn is_tree_sitter(line: &str) -> bool {
    let is_rule = after_name(line).is_some_and(|it| starts_with_any(it, &[": $ =>", ": ($) =>"]));
    let is_export = starts_with_any(line, &["module.exports", "export default"]);
    is_rule || (is_export && line.contains("grammar(")) || line == r#""type": "SEQ","#
}

fn is_javacc(line: &str) -> bool {
    let is_call = |it: &str| it.trim_start().starts_with('(');
    line.strip_prefix("PARSER_BEGIN").is_some_and(is_call)
}

fn is_lemon(line: &str) -> bool {
    let directives = [
        "%token_prefix",
        "%token_type",
        "%extra_argument",
        "%syntax_error",
        "%parse_failure",
        "%start_symbol",
        "%include",
    ];
    let is_rule = line.contains("::=") && !line.contains(['\'', '|']);
    let has_action = |(_, after): (&str, &str)| after.trim_start().starts_with('{');
    let has_label = line.contains("(A)");
    starts_with_any(line, &directives)
        || (is_rule && has_label && line.split_once('.').is_some_and(has_action))
}

fn is_happy(line: &str) -> bool {
    let opens_code = |rest: &str| rest.trim_start().starts_with('{');
    let line = line.trim_start_matches("> ");
    let is_signature = after_name(line).and_then(|it| it.strip_prefix("::"));
    let mut directives = ["%tokentype", "%monad"].into_iter();
    is_signature.is_some_and(opens_code)
        || directives.any(|it| line.strip_prefix(it).is_some_and(opens_code))
}

fn is_nearley(line: &str) -> bool {
    let directives = ["@builtin ", "@{%", "@lexer ", "@preprocessor "];
    let has_postprocessor = line.contains(" {%") && (line.ends_with("%}") || line.ends_with("{%"));
    starts_with_any(line, &directives) || has_postprocessor
}

fn is_pest(line: &str) -> bool {
    let Some(body) = after_name(line).and_then(|it| it.strip_prefix('=')) else {
        return false;
    };
    let body = body.trim_start();
    let is_braced = body.starts_with('{') && (body == "{" || body.ends_with('}'));
    starts_with_any(body, &["@{", "_{", "${", "!{"]) || is_braced
}

fn is_pegjs(line: &str) -> bool {
    let is_labelled = |word: &str| {
        let labelled = after_name(word).and_then(|it| it.strip_prefix(':'));
        labelled.is_some_and(|it| it.starts_with(|c| chars::is_name_char(c) || "([$".contains(c)))
    };
    let body = after_name(line).unwrap_or(line);
    body.starts_with(['=', '/'])
        && body.contains('{')
        && !body.starts_with("//")
        && body.split(' ').any(is_labelled)
}

/// `sum[expr_ty] (memo):`
fn is_pegen(line: &str) -> bool {
    let has_type =
        |it: &str| it.starts_with('[') && (it.ends_with("]:") || it.ends_with("(memo):"));
    starts_with_any(line, &["@subheader ", "@trailer "])
        || after_name(line).is_some_and(|it| has_type(it) && it.contains('_'))
}

/// A bare `S <- a S / b` is as likely a textbook's; a PEG quotes its terminals.
fn is_peg(line: &str) -> bool {
    let is_rule = after_name(line).is_some_and(|it| starts_with_any(it, &["<-", "←"]));
    is_rule && line.contains(['\'', '"', '[', '!', '&'])
}

fn is_lex(line: &str) -> bool {
    line.starts_with("%option ") && line.contains("noyywrap")
}
