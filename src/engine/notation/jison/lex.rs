//! The layout of the `%lex` section: definitions, `%%`, and a pattern and an action a line.

use super::actions::{self, Effect};
use super::javascript;
use super::regex::{self, Blanks, Regex};
use crate::engine::grammar::Span;
use crate::engine::notation::chars::{is_line_end, is_name_char};
use crate::engine::notation::class::Class;
use crate::engine::notation::report::Report;
use crate::engine::notation::tree::cursor::{Cursor, Parsed, fault, prefix};

#[derive(Default)]
pub struct Lex {
    pub definitions: Vec<(String, Regex)>,
    /// Each with whether the rules that name no condition hold in it too.
    pub conditions: Vec<(String, bool)>,
    pub rules: Vec<LexRule>,
    /// The longest match wins, not the first.
    pub is_flex: bool,
    pub ignores_case: bool,
}

pub struct LexRule {
    /// `*` stands for all.
    pub conditions: Vec<String>,
    pub regex: Regex,
    pub effect: Effect,
    pub action: Span,
}

/// Passes blanks and comments.
pub fn skip(cursor: &mut Cursor) -> Parsed<()> {
    loop {
        cursor.skip_white_space();
        if cursor.rest().starts_with("//") {
            cursor.take(cursor.rest_of_line().len(), Class::Comment);
        } else if !cursor.block_comment("/*", "*/")? {
            return Ok(());
        }
    }
}

pub fn name<'t>(cursor: &Cursor<'t>) -> &'t str {
    let rest = cursor.rest();
    let name = prefix(rest, |c| is_name_char(c) || c == '-');
    // An arrow starts an action.
    let is_before_arrow = name.ends_with('-') && rest[name.len()..].starts_with('>');
    &name[..name.len() - usize::from(is_before_arrow)]
}

/// From after `%lex` to after `/lex`. `opener` is the place of the first.
pub fn parse(cursor: &mut Cursor, opener: Span, report: &mut Report) -> Lex {
    let (mut lex, mut sections) = (Lex::default(), 0);
    loop {
        let mut next = || {
            skip(cursor)?;
            if cursor.rest().is_empty() {
                let message = "this section is never closed";
                return Err(fault(
                    "unbalanced-bracket",
                    opener,
                    message,
                    "end it with /lex",
                ));
            } else if cursor.eat("/lex", Class::Directive) {
                return Ok(false);
            } else if cursor.eat("%%", Class::Directive) {
                sections += 1;
            } else if sections > 1 {
                cursor.pass(cursor.rest().find("/lex").unwrap_or(cursor.rest().len()));
            } else if cursor.rest().starts_with("%{") {
                javascript::block(cursor)?;
            } else if sections == 0 {
                lex.definition(cursor)?;
            } else {
                lex.rule(cursor)?;
            }
            Ok(true)
        };
        match next() {
            Ok(true) => {}
            Ok(false) => return lex,
            Err(error) => {
                report.push(*error);
                if cursor.rest().is_empty() {
                    return lex;
                }
                cursor.resume(|_| true);
            }
        }
    }
}

impl Lex {
    fn definition(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        if cursor.rest().starts_with('%') {
            let line = cursor.take(cursor.rest_of_line().len(), Class::Directive);
            let line = line.split('/').next().unwrap_or_default();
            let mut words = line.split([' ', '\t', ',']).filter(|it| !it.is_empty());
            match words.next().unwrap_or_default() {
                kind @ ("%s" | "%x") => {
                    let conditions = words.map(|it| (it.to_owned(), kind == "%s"));
                    self.conditions.extend(conditions);
                }
                _ => {
                    self.is_flex |= words.clone().any(|it| it == "flex");
                    self.ignores_case |= words.any(|it| it == "case-insensitive");
                }
            }
            return Ok(());
        }

        let name = name(cursor);
        if name.is_empty() {
            return Err(cursor.expected("a definition", "the rules come after a line %%"));
        }
        cursor.take(name.len(), Class::Name);
        cursor.skip_white_space();
        let regex = regex::parse(cursor, Blanks::AreIgnored)?;
        self.definitions.retain(|it| it.0 != name);
        self.definitions.push((name.to_owned(), regex));
        Ok(())
    }

    fn rule(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let mut conditions = Vec::new();
        if cursor.rest().starts_with('<') && !cursor.rest().starts_with("<<EOF>>") {
            let names = cursor.quotation('>', Class::Directive)?.split(',');
            conditions.extend(names.map(|it| it.trim().to_owned()));
        }
        let regex = regex::parse(cursor, Blanks::EndIt)?;
        if regex.span.range().is_empty() {
            return Err(cursor.expected("a pattern", "a rule is a pattern, a space and an action"));
        }

        // The action may stand on a later line, if it is indented.
        let gap = prefix(cursor.rest(), char::is_whitespace);
        let is_next_rule = gap.ends_with(is_line_end);
        cursor.at += gap.len();
        let start = cursor.at;
        let code = if is_next_rule {
            ""
        } else {
            let block = javascript::block(cursor)?;
            let rest_of_line = cursor.pass(cursor.rest_of_line().len());
            block.unwrap_or(rest_of_line)
        };
        self.rules.push(LexRule {
            conditions,
            regex,
            effect: actions::effect(code),
            action: cursor.since(start),
        });
        Ok(())
    }
}
