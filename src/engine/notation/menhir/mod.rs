//! The reader of ocamlyacc and Menhir files, in both of Menhir's syntaxes for rules.
//!
//! [`parser`] gives the rules as written. [`instances`] applies those that have parameters, and
//! [`inlining`] writes out those marked `%inline`, which decides what precedence applies to.

mod code;
mod declarations;
mod inlining;
mod instances;
mod parser;
mod scanner;
mod syntax;

use super::draft::Draft;
use super::dropped::Dropped;
use super::report::Report;
use super::{error_token, yacc};
use parser::Parser;
pub use scanner::colours;
use scanner::{Lexeme, Word};
use syntax::Rule;

/// What Menhir's standard library defines.
const LIBRARY: &str = include_str!("library.mly");

/// Looks like Yacc, but has entry points with types, and no sign of C.
pub fn is_likely(text: &str) -> bool {
    let has = |signs: &[&str]| signs.iter().any(|it| text.contains(it));
    let is_only_menhir = || has(&["%start <", "%start<", "\n%inline ", "\n%public "]);
    let is_typed = || has(&["%start"]) && has(&["%type <", "%type<"]) && has(&["{"]);
    let is_c = || has(&["$$", "%union", "#include", "%define", "; }", ";}", "yyval"]);

    has(&["%%"]) && yacc::has_section_line(text) && (is_only_menhir() || is_typed() && !is_c())
}

pub fn read<'t>(text: &'t str, report: &mut Report) -> Draft<'t> {
    let mut lexemes = scanner::scan(text, report);
    lexemes.retain(|it| !matches!(it.word, Word::Comment | Word::Attribute));
    let mut dropped = Dropped::default();
    for lexeme in &lexemes {
        match lexeme.word {
            Word::Action => dropped.actions.add(lexeme.span),
            Word::Header => dropped.code.add(lexeme.span),
            _ => {}
        }
    }

    let mut sections = lexemes.split(|it| it.word == Word::Section);
    let first = sections.next().unwrap_or_default();
    let (declared, written): (&[Lexeme], _) =
        sections.next().map_or((&[], first), |it| (first, it));
    let mut draft = Draft::default();
    let aliases = declarations::read(declared, &mut draft, report);
    let rules = Parser::new(written, report).rules();
    if report.has_errors() {
        return draft;
    }

    let instances = instances::expand(&rules, &library(), &aliases, &draft, report);
    draft.productions = inlining::productions(&instances, report);
    dropped.tell(report);
    error_token::explain(&mut draft, report);
    draft.end_token = Some("EOF".into());
    draft
}

fn library() -> Vec<Rule<'static>> {
    let report = &mut Report::default();
    let mut lexemes = scanner::scan(LIBRARY, report);
    lexemes.retain(|it| it.word != Word::Comment);
    Parser::new(&lexemes, report).rules()
}
