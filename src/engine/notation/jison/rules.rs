//! The declarations and rules of a Jison file.

use super::javascript;
use super::lex::{self, Lex, skip};
use crate::engine::grammar::{Associativity, Span};
use crate::engine::notation::class::Class;
use crate::engine::notation::dropped::Dropped;
use crate::engine::notation::report::Report;
use crate::engine::notation::tree::cursor::{Colours, Cursor, Parsed, prefix};
use crate::engine::notation::tree::{Count, Expr, Form, Rule};
use crate::engine::notation::yacc::directives::{self, Role};

const HOW: &str = "a rule is written name : symbols | symbols ;";

pub struct Name {
    pub text: String,
    pub span: Span,
}

pub struct Written {
    pub rule: Rule,
    /// For each alternative, its `%prec`.
    pub precedences: Vec<Option<Name>>,
}

#[derive(Default)]
pub struct File {
    pub lex: Option<Lex>,
    pub start: Option<Name>,
    pub levels: Vec<(Associativity, Vec<Name>)>,
    pub rules: Vec<Written>,
    pub dropped: Dropped,
    pub colours: Colours,
}

struct Parser<'r, 't> {
    cursor: Cursor<'t>,
    file: File,
    report: &'r mut Report,
}

pub fn parse(text: &str, report: &mut Report) -> File {
    let mut parser = Parser {
        cursor: Cursor::new(text),
        file: File::default(),
        report,
    };
    parser.section(Parser::declaration);
    parser.section(Parser::rule);
    if !parser.cursor.rest().trim().is_empty() {
        parser.file.dropped.code.add(Span::default());
    }
    File {
        colours: parser.cursor.colours,
        ..parser.file
    }
}

fn starts_rule(cursor: &Cursor) -> bool {
    let name = lex::name(cursor);
    !name.is_empty() && cursor.rest()[name.len()..].trim_start().starts_with(':')
}

impl Parser<'_, '_> {
    /// Up to and with the next `%%`.
    fn section(&mut self, statement: fn(&mut Self) -> Parsed<()>) {
        loop {
            let skipped = skip(&mut self.cursor);
            let is_over = self.cursor.rest().is_empty() || self.cursor.eat("%%", Class::Directive);
            if let Err(error) =
                skipped.and_then(|()| if is_over { Ok(()) } else { statement(self) })
            {
                self.report.push(*error);
                (self.cursor).resume(|it| starts_rule(it) || it.rest().starts_with("%%"));
            }
            if is_over {
                return;
            }
        }
    }

    fn declaration(&mut self) -> Parsed<()> {
        let start = self.cursor.here();
        if javascript::block(&mut self.cursor)?.is_some() {
            self.file.dropped.code.add(start);
            return Ok(());
        }
        if self.cursor.eat(";", Class::Operator) {
            return Ok(());
        }
        let Some((word, span)) = self.directive() else {
            return Err(self
                .cursor
                .expected("a declaration", "the rules come after a line %%"));
        };

        match (&*word, directives::role(&word)) {
            ("lex", _) => self.file.lex = Some(lex::parse(&mut self.cursor, span, self.report)),
            (_, Some(Role::Start)) => self.file.start = Some(self.required_symbol()?),
            (_, Some(Role::Level(associativity))) => {
                let mut members = Vec::new();
                while let Some(member) = self.symbol()? {
                    members.extend(Some(member).filter(|it| !it.text.is_empty()));
                    self.cursor.eat(",", Class::Operator);
                }
                self.file
                    .levels
                    .extend((!members.is_empty()).then_some((associativity, members)));
            }
            (word, role) => {
                if role.is_none() && !matches!(word, "ebnf" | "options" | "option" | "parser-type")
                {
                    directives::refuse(word, span, self.report);
                }
                self.cursor.pass(self.cursor.rest_of_line().len());
            }
        }
        Ok(())
    }

    fn directive(&mut self) -> Option<(String, Span)> {
        let (start, rest) = (self.cursor.at, self.cursor.rest().strip_prefix('%')?);
        let word = prefix(rest, |c| c.is_ascii_alphabetic() || c == '-' || c == '_');
        (!word.is_empty()).then(|| {
            self.cursor.take(1 + word.len(), Class::Directive);
            (word.to_owned(), self.cursor.since(start))
        })
    }

    fn symbol(&mut self) -> Parsed<Option<Name>> {
        skip(&mut self.cursor)?;
        let start = self.cursor.at;
        let text = match (self.cursor.peek(), lex::name(&self.cursor)) {
            (Some(quote @ ('"' | '\'')), _) => self.cursor.quotation(quote, Class::Quoted)?,
            (_, "") => return Ok(None),
            (_, name) => self.cursor.take(name.len(), Class::Name),
        };
        let (text, span) = (text.to_owned(), self.cursor.since(start));
        Ok(Some(Name { text, span }))
    }

    fn required_symbol(&mut self) -> Parsed<Name> {
        let symbol = self.symbol()?.filter(|it| !it.text.is_empty());
        symbol.ok_or_else(|| self.cursor.expected("a symbol", HOW))
    }

    fn rule(&mut self) -> Parsed<()> {
        let head = self.required_symbol()?;
        skip(&mut self.cursor)?;
        if !self.cursor.eat(":", Class::Arrow) {
            return Err(self.cursor.expected("a colon", HOW));
        }

        let (mut choices, mut precedences) = (Vec::new(), Vec::new());
        loop {
            let mut precedence = None;
            choices.push(self.sequence(&mut precedence)?);
            precedences.push(precedence);
            if !self.cursor.eat("|", Class::Operator) {
                break;
            }
        }
        if !self.cursor.eat(";", Class::Operator) {
            return Err(self.cursor.expected("a symbol, a bar or a semicolon", HOW));
        }
        // Never the lone alternative itself, which may be a group with alternatives of its own.
        let body = Expr::new(
            Form::Choice(choices),
            self.cursor.since(head.span.start as usize),
        );
        let rule = Rule::new(head.text, head.span, body);
        self.file.rules.push(Written { rule, precedences });
        Ok(())
    }

    fn sequence(&mut self, precedence: &mut Option<Name>) -> Parsed<Expr> {
        let before = Span::new(self.cursor.last_end - 1, self.cursor.last_end);
        let mut pieces: Vec<Expr> = Vec::new();
        loop {
            skip(&mut self.cursor)?;
            let here = self.cursor.here();
            if self.cursor.rest().starts_with("->") {
                self.cursor.pass(self.cursor.rest_of_line().len());
                self.file.dropped.actions.add(here);
            } else if javascript::block(&mut self.cursor)?.is_some() {
                self.file.dropped.actions.add(here);
            } else if self.cursor.rest().starts_with('[') {
                self.cursor.quotation(']', Class::Comment)?;
            } else if let Some((word, span)) = self.directive() {
                match &*word {
                    "prec" => *precedence = Some(self.required_symbol()?),
                    "empty" | "epsilon" => {}
                    _ => directives::refuse_among(
                        ["prec", "empty"].into_iter(),
                        "A rule of Jison",
                        &word,
                        span,
                        self.report,
                    ),
                }
            } else if let Some(piece) = self.piece()? {
                pieces.push(piece);
            } else {
                let span = pieces.first().zip(pieces.last());
                let span = span.map(|(first, last)| Span {
                    end: last.span.end,
                    ..first.span
                });
                return Ok(Expr::new(Form::Sequence(pieces), span.unwrap_or(before)));
            }
        }
    }

    /// A symbol or a group, with the operator after it.
    fn piece(&mut self) -> Parsed<Option<Expr>> {
        let start = self.cursor.at;
        let piece = if self.cursor.peek() == Some('(') {
            self.group()?
        } else {
            match self.symbol()? {
                Some(Name { text, span }) if text.is_empty() => Expr::empty(span),
                Some(Name { text, span }) => Expr::new(Form::Name(text), span),
                None => return Ok(None),
            }
        };

        skip(&mut self.cursor)?;
        let counts = [("*", Count::STAR), ("+", Count::PLUS), ("?", Count::OPTION)];
        let count = counts
            .into_iter()
            .find(|it| self.cursor.eat(it.0, Class::Operator));
        Ok(Some(match count {
            Some((_, count)) => piece.repeated(count, self.cursor.since(start)),
            None => piece,
        }))
    }

    fn group(&mut self) -> Parsed<Expr> {
        let (start, unclosed) = (self.cursor.at, self.cursor.unclosed(')'));
        self.cursor.descend()?;
        self.cursor.eat("(", Class::Operator);
        let mut choices = vec![self.sequence(&mut None)?];
        while self.cursor.eat("|", Class::Operator) {
            choices.push(self.sequence(&mut None)?);
        }
        if !self.cursor.eat(")", Class::Operator) {
            return Err(unclosed);
        }
        self.cursor.ascend();
        Ok(Expr::choice(choices, self.cursor.since(start)))
    }
}
