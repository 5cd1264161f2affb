//! The declarations and the heads of rules in a `.g4` file.

use itertools::Itertools;

use super::elements::{Elements, Level};
use super::remarks::Remarks;
use super::syntax::{Case, Command, File, LexerRule, Name, ParserRule, Role, is_token_name};
use super::words::{Words, name_at};
use crate::engine::grammar::DEFAULT_MODE;
use crate::engine::notation::class::Class;
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::tree::cursor::{Cursor, Parsed, fault};
use crate::engine::notation::tree::{Expr, Form, Rule};

const RULE: &str = "a rule is written name : alternatives ;";

struct Parser<'t> {
    words: Words<'t>,
    file: File,
    mode: String,
}

/// An imported grammar ignores case if the one that imports it does.
pub fn parse(text: &str, ignores_case: bool, report: &mut Report) -> File {
    let mut parser = Parser::new(text);
    parser.file.ignores_case = ignores_case;
    let mut outcome = parser.header();
    loop {
        if let Err(error) = outcome {
            report.push(*error);
            parser.words.cursor.resume(starts_rule);
        }
        if parser.words.cursor.rest().is_empty() {
            break;
        }
        outcome = parser.statement();
    }
    parser.file.remarks = Remarks::read(text, &parser.words.cursor.colours, report);
    parser.file.colours = parser.words.cursor.colours;
    parser.file
}

pub fn has_header(text: &str) -> bool {
    Parser::new(text).header().is_ok()
}

fn starts_rule(cursor: &Cursor) -> bool {
    let name = name_at(cursor.rest());
    name == "fragment"
        || (!name.is_empty() && cursor.rest()[name.len()..].trim_start().starts_with(':'))
}

impl<'t> Parser<'t> {
    fn new(text: &'t str) -> Self {
        let cursor = Cursor::new(text);
        Self {
            words: Words { cursor },
            file: File::default(),
            mode: DEFAULT_MODE.into(),
        }
    }

    fn header(&mut self) -> Parsed<()> {
        const HEADER: &str = "an ANTLR grammar begins: grammar Name;";
        if self.words.keyword("lexer")? {
            self.file.role = Role::Lexer;
        } else if self.words.keyword("parser")? {
            self.file.role = Role::Parser;
        }
        if !self.words.keyword("grammar")? {
            return Err(self.words.cursor.expected("`grammar`", HEADER));
        }
        self.file.name = self.words.name(Class::Name)?;
        self.words.expect(";", HEADER)
    }

    fn statement(&mut self) -> Parsed<()> {
        if self.words.skip()?.is_none() {
            Ok(())
        } else if self.words.section("options")? {
            self.grammar_options()
        } else if self.words.section("tokens")? {
            let mut names = self.names("}")?;
            if self.file.role == Role::Lexer {
                let texts = names.iter().map(|it| it.text.clone());
                self.file.lexer_tokens.extend(texts);
            }
            self.file.tokens.append(&mut names);
            Ok(())
        } else if self.words.section("channels")? {
            self.names("}").map(drop)
        } else if self.words.keyword("import")? {
            let mut names = self.names(";")?;
            self.file.imports.append(&mut names);
            Ok(())
        } else if self.words.keyword("mode")? {
            self.mode = self.words.name(Class::Name)?.text;
            self.words.expect(";", "write mode NAME;")
        } else if self.named_action()? {
            Ok(())
        } else {
            self.rule()
        }
    }

    /// Of `alias = Name`, the name.
    fn names(&mut self, closer: &str) -> Parsed<Vec<Name>> {
        let mut names = Vec::new();
        while !self.words.eat(closer)? {
            let mut name = self.words.name(Class::Name)?;
            if self.words.eat("=")? {
                name = self.words.name(Class::Name)?;
            }
            names.push(name);
            self.words.eat(",")?;
        }
        Ok(names)
    }

    fn grammar_options(&mut self) -> Parsed<()> {
        for (name, value) in self.elements(Level::Parser).options()? {
            match name.as_str() {
                "tokenVocab" => self.file.vocabulary = Some(value),
                "superClass" => self.file.super_class = Some(value.span),
                "caseInsensitive" => self.file.ignores_case = value.text == "true",
                _ => {}
            }
        }
        Ok(())
    }

    fn named_action(&mut self) -> Parsed<bool> {
        if !self.words.cursor.eat("@", Class::Directive) {
            return Ok(false);
        }
        self.words.name(Class::Directive)?;
        if self.words.eat("::")? {
            self.words.name(Class::Directive)?;
        }
        self.code('{').map(|()| true)
    }

    fn code(&mut self, opener: char) -> Parsed<()> {
        if self.words.skip()? != Some(opener) {
            return Err(self
                .words
                .cursor
                .expected(&shown(&opener.to_string()), RULE));
        }
        let span = self.words.code()?;
        if opener == '{' {
            self.file.dropped.code.add(span);
        }
        Ok(())
    }

    fn elements(&mut self, level: Level) -> Elements<'_, 't> {
        Elements::new(&mut self.words, &mut self.file, level)
    }

    fn rule(&mut self) -> Parsed<()> {
        let is_fragment = self.words.keyword("fragment")?;
        for modifier in ["public", "private", "protected"] {
            self.words.keyword(modifier)?;
        }
        if name_at(self.words.cursor.rest()).is_empty() {
            return Err(self.words.cursor.expected("a rule", RULE));
        }
        let name = self.words.name(Class::Name)?;
        if is_token_name(&name.text) {
            self.lexer_rule(name, is_fragment)
        } else {
            self.parser_rule(name)
        }
    }

    fn parser_rule(&mut self, name: Name) -> Parsed<()> {
        loop {
            let has_arguments = self.words.skip()? == Some('[');
            if has_arguments || self.words.keyword("returns")? || self.words.keyword("locals")? {
                self.code('[')?;
            } else if self.words.keyword("throws")? || self.words.eat(",")? {
                self.words.value()?;
            } else if self.words.section("options")? {
                self.elements(Level::Parser).options()?;
            } else if !self.named_action()? {
                break;
            }
        }
        self.words.expect(":", RULE)?;
        let start = self.words.cursor.at;
        let (mut choices, alternatives) = self.elements(Level::Parser).alternatives()?;
        if choices
            .iter()
            .any(|it| it.pieces().first().and_then(Expr::name) == Some(&name.text))
        {
            for choice in &mut choices {
                keep_last_group(choice, &name.text, &self.words.cursor);
            }
        }
        let body = Expr::new(Form::Choice(choices), self.words.cursor.since(start));
        self.end_of_rule()?;

        while self.words.keyword("catch")? {
            self.code('[')?;
            self.code('{')?;
        }
        if self.words.keyword("finally")? {
            self.code('{')?;
        }
        let rule = Rule::new(name.text, name.span, body);
        self.file
            .parser_rules
            .push(ParserRule { rule, alternatives });
        Ok(())
    }

    fn end_of_rule(&mut self) -> Parsed<()> {
        self.words.skip()?;
        let rest = self.words.cursor.rest();
        let hint = if ["->", "=>", "^", "!"].iter().any(|it| rest.starts_with(it)) {
            "ANTLR 3's tree operators, rewrites and syntactic predicates are not ANTLR 4: remove them"
        } else {
            "each rule ends with a semicolon"
        };
        self.words.expect(";", hint)
    }

    fn lexer_rule(&mut self, name: Name, is_fragment: bool) -> Parsed<()> {
        let mut ignores_case = self.file.ignores_case;
        if self.words.section("options")? {
            let options = self.elements(Level::Parser).options()?;
            let own = options.iter().find(|it| it.0 == "caseInsensitive");
            ignores_case = own.map_or(ignores_case, |it| it.1.text == "true");
        }
        self.words.expect(":", RULE)?;

        let start = self.words.cursor.at;
        let mut elements = self.elements(Level::Lexer { ignores_case });
        let (choices, _) = elements.alternatives()?;
        let last_literal = elements.last_literal.take();
        let body = Expr::choice(choices, self.words.cursor.since(start));
        let pieces = body
            .pieces()
            .iter()
            .filter(|it| !matches!(it.form, Form::Code(_)));
        let only = pieces
            .exactly_one()
            .ok()
            .filter(|it| !matches!(it.form, Form::Choice(_)));
        let is_whole = |it: &Name| only.is_some_and(|only| it.span == only.span);
        let literal = last_literal.filter(is_whole).map(|it| it.text);

        let mut commands = Vec::new();
        while self
            .words
            .eat(if commands.is_empty() { "->" } else { "," })?
        {
            commands.push(self.command()?);
        }
        self.end_of_rule()?;
        // ANTLR knows a literal's rule by a few shapes, and none has more code or commands than this.
        let is_bare = |it: &Command| matches!(it, Command::Skip | Command::More | Command::PopMode);
        let is_alias = match &commands[..] {
            _ if body.pieces().len() > 1 => {
                let codes = body
                    .pieces()
                    .iter()
                    .map(|it| matches!(it.form, Form::Code(_)));
                commands.is_empty() && codes.eq([false, true])
            }
            [] | [_] => true,
            [first, second] => is_bare(first) || is_bare(second),
            _ => false,
        };
        self.file.lexer_rules.push(LexerRule {
            rule: Rule::new(name.text, name.span, body),
            is_fragment,
            mode: self.mode.clone(),
            literal,
            is_alias,
            ignores_case,
            commands,
            cases: vec![Case::default()],
        });
        Ok(())
    }

    fn command(&mut self) -> Parsed<Command> {
        const COMMANDS: &str =
            "the commands are skip, more, popMode, type(…), channel(…), mode(…) and pushMode(…)";
        let name = self.words.name(Class::Directive)?;
        let mut argument = None;
        if self.words.eat("(")? {
            argument = Some(self.words.value()?);
            self.words.expect(")", COMMANDS)?;
        }
        Ok(match (name.text.as_str(), argument) {
            ("skip", None) => Command::Skip,
            ("more", None) => Command::More,
            ("popMode", None) => Command::PopMode,
            ("type", Some(token)) => Command::Type(token),
            ("channel", Some(it)) => Command::Channel(
                it.text.parse() == Ok(0_usize) || it.text == "DEFAULT_TOKEN_CHANNEL",
            ),
            ("mode", Some(it)) => Command::Mode(it.text),
            ("pushMode", Some(it)) => Command::PushMode(it.text),
            _ => {
                return Err(fault(
                    "unexpected",
                    name.span,
                    "this is no lexer command",
                    COMMANDS,
                ));
            }
        })
    }
}

/// In brackets, a rule's own name at the end of an alternative is a whole expression, and no operand
/// of that alternative's level. So such a group must outlast the dropping of needless brackets.
fn keep_last_group(alternative: &mut Expr, rule: &str, cursor: &Cursor) {
    let is_bracketed = |it: &Expr| cursor.text_of(it.span).ends_with(')');
    let is_whole_bracketed = is_bracketed(alternative);
    if let Form::Sequence(pieces) = &mut alternative.form
        && let Some(last) = pieces.last_mut()
        && last.name() == Some(rule)
        && (is_whole_bracketed || is_bracketed(last))
    {
        *last = Expr::new(Form::Choice(vec![last.clone()]), last.span);
    }
}
