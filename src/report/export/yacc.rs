//! A grammar as a file for Bison and Berkeley Yacc. What they cannot say goes into remarks, which
//! they take for comments and foresee reads back.

use rustc_hash::FxHashSet;

use super::ExportError;
use crate::engine::budget::Monitor;
use crate::engine::generate::names::Namer;
use crate::engine::grammar::{
    Associativity, Grammar, Matcher, Production, Rules, Spelling, Symbol, TermId, Terminal,
    printable,
};
use crate::engine::lr::LrMethod;
use crate::engine::lr::token_levels::{TokenLevels, token_levels};
use crate::engine::notation::yacc::{is_literal, remarks};
use crate::engine::notation::{self, Notation, Style};
use crate::workbench::Analysis;

const RESERVED: [&str; 5] = ["error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY"];
/// As tokens, these would clash with the C library in the parser that Yacc writes.
const NAMES_OF_C: [&str; 3] = ["EOF", "FILE", "NULL"];
/// The directives that Yacc has its own way to say, or no need of.
const SAID_IN_YACC: [&str; 5] = ["%notation", "%start", "%left", "%right", "%nonassoc"];

pub(super) fn write(
    analysis: &Analysis,
    source: Notation,
    title: &str,
) -> Result<String, ExportError> {
    if analysis.is_empty_language() {
        return Err(ExportError::EmptyLanguage);
    }
    let ranked = with_token_levels(analysis);
    let grammar = ranked.as_ref().map_or(&analysis.grammar, |it| &it.grammar);
    let lexicon = grammar.lexicon();
    let mut names = Names::new(grammar, source);
    let terminals = lexicon.terminals.iter().map(|it| names.terminal(it));
    let terminals: Vec<_> = terminals.collect();
    let heads = grammar.nonterminals().iter();
    let heads: Vec<_> = heads.map(|it| names.respelled(&it.name)).collect();

    let mut text = format!("/* {} */\n\n", printable(title).replace("*/", r"*\/"));
    for lines in [scanner(&analysis.grammar), names.remarks] {
        text.extend(lines.iter().map(|it| format!("{it}\n")));
        text.extend((!lines.is_empty()).then_some('\n'));
    }
    text.extend(names.tokens.iter().map(|it| format!("%token {it}\n")));
    for (associativity, members) in lexicon.levels() {
        let members: Vec<_> = members.iter().map(|id| &*terminals[id.index()]).collect();
        text += &format!(
            "{} {}\n",
            directive(analysis, associativity),
            members.join(" ")
        );
    }
    for id in ranked.iter().flat_map(|it| &it.unranked) {
        let token = terminals[id.index()].replace("*/", r"*\/");
        text += &format!("/* The rules rank {token} in ways that one precedence cannot say. */\n");
    }
    text += &format!("%start {}\n\n%%\n", heads[grammar.start().index()]);

    let has_rule = |head: &_| !grammar.alternatives(*head).is_empty();
    for head in grammar.nonterminal_ids().filter(has_rule) {
        let alternatives = grammar.alternatives(head).iter();
        let alternatives = alternatives.map(|&id| alternative(&grammar[id], &terminals, &heads));
        let alternatives = alternatives.collect::<Vec<_>>().join("\n  | ");
        text += &format!("\n{}\n  : {alternatives}\n  ;\n", heads[head.index()]);
    }
    Ok(text)
}

/// For a grammar that ranks its operators and not their tokens.
fn with_token_levels(analysis: &Analysis) -> Option<TokenLevels> {
    let grammar = &analysis.grammar;
    grammar.productions().iter().find_map(|it| it.precedence)?;
    let lalr = analysis.bottom_up(LrMethod::Lalr, &Monitor::default());
    token_levels(grammar, &lalr.ok()?.table)
}

fn scanner(grammar: &Grammar) -> Vec<String> {
    let own = notation::write(grammar, Style::Bnf);
    let is_for_scanner = |line: &&str| {
        let directive = line.split(' ').next().unwrap_or_default();
        directive.starts_with('%') && !SAID_IN_YACC.contains(&directive)
    };
    let lines = own.lines().filter(is_for_scanner);
    // In a Yacc file, such a terminal changes the default.
    let lexicon = grammar.lexicon();
    let has_line_end = lexicon.terminals.iter().any(|it| it.text() == "\n");
    let default_skip = (has_line_end && lexicon.skips.is_empty() && !lexicon.scanning.is_exact())
        .then_some(r"%skip /\s+/");
    lines.chain(default_skip).map(remarks::directive).collect()
}

fn alternative(production: &Production, terminals: &[String], heads: &[String]) -> String {
    let spell = |symbol: &Symbol| match symbol {
        Symbol::Term(id) => terminals[id.index()].as_str(),
        Symbol::Nonterm(id) => &heads[id.index()],
    };
    let mut words: Vec<_> = production.body.iter().map(spell).collect();
    // Berkeley Yacc refuses `%empty`.
    words.extend(words.is_empty().then_some("/* empty */"));
    if let Some(id) = production.precedence {
        words.extend(["%prec", &terminals[id.index()]]);
    }
    words.join(" ")
}

/// A name that Yacc takes stays as it is; any other is spelled out, and numbered if need be.
struct Names<'a> {
    /// The grammar came from Yacc or a relative, so its `error` and its token names are Yacc's.
    is_from_yacc: bool,
    /// No made-up name may be one of these.
    written: FxHashSet<&'a str>,
    taken: FxHashSet<String>,
    /// What follows each `%token`.
    tokens: Vec<String>,
    remarks: Vec<String>,
}

impl<'a> Names<'a> {
    fn new(grammar: &'a Grammar, source: Notation) -> Self {
        let terminals = grammar.lexicon().terminals.iter().map(|it| &*it.name);
        let heads = grammar.nonterminals().iter().map(|it| &*it.name);
        Self {
            is_from_yacc: source.is_like_yacc(),
            written: terminals.chain(heads).collect(),
            taken: RESERVED.map(str::to_owned).into_iter().collect(),
            tokens: Vec::new(),
            remarks: Vec::new(),
        }
    }

    /// Declares it if need be, and tells how rules write it.
    fn terminal(&mut self, terminal: &Terminal) -> String {
        let name = &terminal.name;
        match &terminal.matcher {
            Matcher::End => "YYEOF".into(),
            Matcher::Mistake(message) => format!("error {}", remarks::mistake(message)),
            _ if self.is_from_yacc && name == "error" => name.clone(),
            // Character 0 is Yacc's end of input.
            Matcher::Literal(text) if text.len() == 1 && text != "\0" => literal(text, '\''),
            Matcher::Literal(text) if !(self.is_from_yacc && is_token_name(name)) => {
                self.aliased(text)
            }
            _ => {
                let name = self.respelled(name);
                self.tokens.push(name.clone());
                name
            }
        }
    }

    /// Rules use the name, for to Berkeley Yacc the alias is another token. The prefix keeps `NULL`
    /// and its kind out of the C that Yacc writes.
    fn aliased(&mut self, text: &str) -> String {
        let name = self.fresh(format!("TOK_{}", Namer::default().name(text).upper()));
        let has_alias = !text.contains('\0');
        self.tokens.push(if has_alias {
            format!("{name} {}", literal(text, '"'))
        } else {
            name.clone()
        });
        if !(has_alias && is_literal(&name, text)) {
            self.remarks.push(remarks::literal(&name, text));
        }
        name
    }

    fn respelled(&mut self, name: &str) -> String {
        let spelled = self.identifier(name);
        if spelled != name {
            self.remarks.push(remarks::name(&spelled, name));
        }
        spelled
    }

    fn identifier(&mut self, name: &str) -> String {
        let mut spelled = String::from(if name.starts_with(|c: char| c.is_ascii_digit()) {
            "_"
        } else {
            ""
        });
        for c in name.chars() {
            match c {
                '\'' => spelled += "_prime",
                _ if c.is_ascii_alphanumeric() => spelled.push(c),
                _ if c.is_ascii() => spelled.push('_'),
                _ => spelled += &format!("u{:04x}", u32::from(c)),
            }
        }
        if spelled == name && self.taken.insert(spelled.clone()) {
            spelled
        } else {
            self.fresh(spelled)
        }
    }

    fn fresh(&mut self, wanted: String) -> String {
        let (mut name, mut number) = (wanted.clone(), 1);
        while self.written.contains(&*name) || !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }
}

/// `PLUS` or `tPlus`, as against the text of a keyword.
fn is_token_name(name: &str) -> bool {
    let is_identifier = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_free = !NAMES_OF_C.contains(&name) && Spelling::for_name(name).is_none();
    is_identifier && is_free && name.contains(|c: char| c.is_ascii_uppercase())
}

fn literal(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    for c in text.chars() {
        match c {
            '\n' => quoted += r"\n",
            _ if c == mark || c == '\\' => quoted.extend(['\\', c]),
            _ if printable(&c.to_string()) != c.to_string() => {
                quoted.extend(c.to_string().bytes().map(|byte| format!("\\{byte:03o}")));
            }
            _ => quoted.push(c),
        }
    }
    quoted.push(mark);
    quoted
}

/// Berkeley Yacc has no `%precedence`. `%nonassoc` does the same, unless it would settle a conflict.
fn directive(analysis: &Analysis, associativity: Associativity) -> &'static str {
    let is_unstated = |id: TermId| {
        analysis.grammar[id]
            .precedence
            .is_some_and(|it| it.associativity == associativity)
    };
    let leaves_a_conflict = || {
        let lalr = analysis.bottom_up(LrMethod::Lalr, &Monitor::default());
        lalr.map_or(true, |lr| {
            lr.table.conflicts.iter().any(|it| is_unstated(it.1))
        })
    };
    match associativity {
        Associativity::Unstated if !leaves_a_conflict() => Associativity::None.directive(),
        _ => associativity.directive(),
    }
}
