//! A grammar as a file for Bison.

use rustc_hash::FxHashSet;

use super::ExportError;
use crate::engine::generate::names::Namer;
use crate::engine::grammar::{Grammar, Matcher, Production, Rules, Symbol, printable};
use crate::workbench::Analysis;

const RESERVED: [&str; 5] = ["error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY"];

pub(super) fn write(analysis: &Analysis, title: &str) -> Result<String, ExportError> {
    if analysis.is_empty_language() {
        return Err(ExportError::EmptyLanguage);
    }
    let (grammar, lexicon) = (&analysis.grammar, analysis.grammar.lexicon());
    let mut names = Names::new(grammar);
    let mut text = format!("{}\n", comment(title));
    text.extend(
        lexicon
            .skips
            .iter()
            .map(|it| comment(&format!("The scanner skips {it}")) + "\n"),
    );
    text.push('\n');
    let mut terminals = Vec::new();
    for terminal in &lexicon.terminals {
        let (spelling, declaration) = names.terminal(&terminal.name, &terminal.matcher);
        text.extend(declaration.map(|it| format!("%token {it}\n")));
        terminals.push(spelling);
    }
    for (associativity, members) in lexicon.levels() {
        let members: Vec<_> = members
            .iter()
            .map(|id| terminals[id.index()].as_str())
            .collect();
        text += &format!("{} {}\n", associativity.directive(), members.join(" "));
    }
    let heads: Vec<_> = grammar
        .nonterminals()
        .iter()
        .map(|it| names.identifier(&it.name))
        .collect();
    text += &format!("%start {}\n\n%%\n", heads[grammar.start().index()]);
    let alternative = |production: &Production| {
        let spell = |symbol: &Symbol| match symbol {
            Symbol::Term(id) => terminals[id.index()].as_str(),
            Symbol::Nonterm(id) => &heads[id.index()],
        };
        let mut words: Vec<_> = production.body.iter().map(spell).collect();
        words.extend(words.is_empty().then_some("%empty"));
        words.extend(
            production
                .precedence
                .iter()
                .flat_map(|id| ["%prec", &terminals[id.index()]]),
        );
        words.join(" ")
    };
    for head in grammar.nonterminal_ids() {
        let alternatives: Vec<_> = grammar
            .alternatives(head)
            .iter()
            .map(|&id| alternative(&grammar[id]))
            .collect();
        text += &format!(
            "\n{}\n  : {}\n  ;\n",
            heads[head.index()],
            alternatives.join("\n  | ")
        );
    }
    Ok(text)
}

fn comment(text: &str) -> String {
    format!("/* {} */", printable(text).replace("*/", r"*\/"))
}

/// A name that Yacc takes stays as it is; any other is spelled out, and numbered if need be.
struct Names<'a> {
    /// No made-up name may be one of these.
    written: FxHashSet<&'a str>,
    taken: FxHashSet<String>,
}

impl<'a> Names<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let named = grammar
            .lexicon()
            .terminals
            .iter()
            .filter(|it| !matches!(it.matcher, Matcher::Literal(_)));
        let written = named
            .map(|it| &*it.name)
            .chain(grammar.nonterminals().iter().map(|it| &*it.name));
        Self {
            written: written.collect(),
            taken: RESERVED.map(str::to_owned).into_iter().collect(),
        }
    }

    /// How rules write it, and what follows its `%token` if it needs one.
    fn terminal(&mut self, name: &str, matcher: &Matcher) -> (String, Option<String>) {
        match matcher {
            Matcher::End => ("YYEOF".into(), None),
            Matcher::Mistake(message) => (format!("error {}", comment(message)), None),
            // Character 0 is Yacc's end of input, and no string of its can hold it.
            Matcher::Literal(text) if text.contains('\0') => {
                let name = self.token_for(text);
                (name.clone(), Some(name))
            }
            Matcher::Literal(text) if text.len() == 1 => (literal(text, '\''), None),
            Matcher::Literal(text) => (
                literal(text, '"'),
                Some(format!("{} {}", self.token_for(text), literal(text, '"'))),
            ),
            Matcher::Usual(_) | Matcher::Pattern(_) => {
                let name = self.identifier(name);
                let note = if let Matcher::Pattern(it) = matcher {
                    format!(" {}", comment(it))
                } else {
                    String::new()
                };
                (name.clone(), Some(name + &note))
            }
        }
    }

    /// The prefix keeps `NULL` and its kind out of the C that Bison writes.
    fn token_for(&mut self, text: &str) -> String {
        self.fresh(format!("TOK_{}", Namer::default().name(text).upper()))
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
