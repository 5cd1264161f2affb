//! The `// foresee:` comments of a `.g4` file, which say what its code would do.

use crate::engine::grammar::{Condition, Lexeme, Move, Span};
use crate::engine::notation::class::Class;
use crate::engine::notation::draft::Draft;
use crate::engine::notation::lexer::{self, Apostrophe};
use crate::engine::notation::report::{Report, shown};
use crate::engine::notation::text::directives;
use crate::engine::notation::token::{Kind, Token, span_of};
use crate::engine::notation::tree::cursor::Colours;
use crate::engine::notation::tree::lowering::Symbol;
use crate::engine::notation::{conditions, pattern, yacc};

/// These mean what they mean in any grammar.
const COMMON: [&str; 6] = ["indent", "soft", "scan", "mode", "pattern", "skip"];

#[derive(Default)]
pub struct Remarks {
    pub choices: Vec<Choice>,
    /// From `%token`: a lexer rule, and the pattern in place of its body.
    pub patterns: Vec<(Symbol, String)>,
    /// What the other directives say.
    pub common: Draft<'static>,
    /// The patterns as they are written, which may call lexer rules.
    pub written_patterns: String,
}

/// From `%predicate` or `%action`.
pub struct Choice {
    pub is_predicate: bool,
    /// The code, or the rule that it stands in.
    pub subject: Symbol,
    pub meaning: Meaning,
    /// The words after the subject.
    pub written: String,
}

pub enum Meaning {
    /// An action that changes nothing is true.
    Constant(bool),
    /// It stands in the place of the code.
    Pattern(String),
    /// For a predicate, only conditions.
    Effect(Effect),
}

#[derive(Clone, Default)]
pub struct Effect {
    pub lexeme: Option<Lexeme<Symbol>>,
    pub moves: Vec<Move>,
    pub conditions: Vec<Condition<Symbol>>,
}

impl Effect {
    pub fn then(mut self, later: &Effect) -> Self {
        self.lexeme = later.lexeme.clone().or(self.lexeme);
        self.moves.extend_from_slice(&later.moves);
        self.conditions.extend_from_slice(&later.conditions);
        self
    }

    pub fn respell(&mut self, spell: impl Fn(&Symbol) -> Symbol) {
        if let Some(Lexeme::Token(token)) = &mut self.lexeme {
            *token = spell(token);
        }
        self.conditions = self.conditions.iter().map(|it| it.map(&spell)).collect();
    }
}

impl Remarks {
    pub fn read(text: &str, colours: &Colours, report: &mut Report) -> Self {
        let mut remarks = Self::default();
        for (comment, _) in colours.iter().filter(|it| it.1 == Class::Comment) {
            let Some(remark) = yacc::remark_in(text, Span::new(comment.start, comment.end)) else {
                continue;
            };
            let line = lexer::lex(text, remark, Apostrophe::Prime, report).tokens;
            let owned = |it: Token| Token::new(it.kind, it.text.into_owned(), it.span);
            let line: Vec<_> = line.into_iter().map(owned).collect();
            if line.first().is_some_and(|it| it.kind == Kind::Directive) {
                remarks.obey(text, &line, report);
            }
        }
        remarks
    }

    fn obey(&mut self, text: &str, line: &[Symbol], report: &mut Report) {
        let patterns = line.iter().filter(|it| it.kind == Kind::Pattern);
        self.written_patterns.extend(patterns.map(|it| &*it.text));
        let (directive, span) = (&*line[0].text, span_of(line).unwrap_or_default());
        let usage = match (directive, &line[1..]) {
            _ if COMMON.contains(&directive) => {
                return directives::read(line, &mut self.common, report);
            }
            ("token", [name, source]) if name.is_name() && source.kind == Kind::Pattern => {
                let source = pattern::read_piece(source, report);
                return self.patterns.extend(source.map(|it| (name.clone(), it)));
            }
            ("predicate" | "action", [subject, words @ ..])
                if (subject.is_name() || subject.kind == Kind::Quoted) && !words.is_empty() =>
            {
                let is_predicate = directive == "predicate";
                let Some(meaning) = meaning(is_predicate, words, report) else {
                    return malformed(directive, span, report);
                };
                return self.choices.push(Choice {
                    is_predicate,
                    subject: subject.clone(),
                    meaning,
                    written: text[span_of(words).unwrap_or_default().range()].into(),
                });
            }
            ("token" | "predicate" | "action", _) => return malformed(directive, span, report),
            _ => {
                "they are %predicate, %action, %token, %indent, %soft, %scan, %mode, %pattern and %skip"
            }
        };
        let message = format!(
            "{} is no directive of an ANTLR remark",
            shown(&format!("%{directive}"))
        );
        report.error("unknown-directive", line[0].span, message, usage);
    }

    /// For those of another file.
    pub fn move_to(&mut self, span: Span) {
        let moved = |it: &Symbol| Symbol { span, ..it.clone() };
        for choice in &mut self.choices {
            choice.subject.span = span;
            if let Meaning::Effect(effect) = &mut choice.meaning {
                effect.respell(moved);
            }
        }
        for (name, _) in &mut self.patterns {
            name.span = span;
        }
        self.common.respell_for_scanner(moved);
        let scanning = &mut self.common.scanning;
        let of_parts = scanning.parts.iter_mut().map(|it| &mut it.span);
        for place in of_parts.chain(scanning.rules.iter_mut().map(|it| &mut it.span)) {
            *place = Some(span);
        }
    }

    /// Where both speak of the same thing, these count.
    pub fn absorb(&mut self, mut other: Remarks) {
        let is_same = |one: &Choice, other: &Choice| {
            one.subject.text == other.subject.text && one.is_predicate == other.is_predicate
        };
        other
            .choices
            .retain(|it| !self.choices.iter().any(|own| is_same(own, it)));
        self.choices.extend(other.choices);
        self.patterns.extend(other.patterns);
        self.written_patterns += &other.written_patterns;

        let (own, more) = (&mut self.common, other.common);
        own.skips.extend(more.skips);
        own.soft_keywords.extend(more.soft_keywords);
        own.scanning.rules.extend(more.scanning.rules);
        own.scanning.parts.extend(more.scanning.parts);
        own.scanning.indentation = own
            .scanning
            .indentation
            .take()
            .or(more.scanning.indentation);
    }
}

fn malformed(directive: &str, span: Span, report: &mut Report) {
    let usage = match directive {
        "token" => "write %token NAME /pattern/".into(),
        "predicate" => format!(
            "write %predicate NAME and then true, false, a /pattern/ or conditions; {}",
            conditions::USAGE
        ),
        _ => "write %action NAME and then none, a /pattern/ that it reads, or some of skip, more, \
              type TOKEN, push MODE, switch MODE, pop and leave, with conditions last"
            .into(),
    };
    let message = format!("%{directive} does not have the arguments it needs");
    report.error("bad-directive", span, message, &usage);
}

fn meaning(is_predicate: bool, words: &[Symbol], report: &mut Report) -> Option<Meaning> {
    if let [only] = words {
        match (&*only.text, is_predicate) {
            _ if only.kind == Kind::Pattern => {
                return Some(Meaning::Pattern(
                    pattern::read_piece(only, report).unwrap_or_default(),
                ));
            }
            ("true", true) | ("none", false) => return Some(Meaning::Constant(true)),
            ("false", true) => return Some(Meaning::Constant(false)),
            _ => {}
        }
    }

    let (commands, conditions) = conditions::split(words, report)?;
    if is_predicate != commands.is_empty() {
        return None;
    }
    let mut effect = Effect {
        conditions,
        ..Effect::default()
    };
    let mut rest = commands.iter();
    while let Some(command) = rest.next() {
        let mut argument = || {
            rest.next()
                .filter(|it| it.is_name() || it.kind == Kind::Quoted)
        };
        match &*command.text {
            "skip" => effect.lexeme = Some(Lexeme::Skip),
            "more" => effect.lexeme = Some(Lexeme::More),
            "type" => effect.lexeme = Some(Lexeme::Token(argument()?.clone())),
            "push" => effect.moves.push(Move::Push(argument()?.text.to_string())),
            "switch" => effect
                .moves
                .push(Move::Switch(argument()?.text.to_string())),
            "pop" => effect.moves.push(Move::Pop),
            "leave" => effect.moves.push(Move::Leave),
            _ => return None,
        }
    }
    Some(Meaning::Effect(effect))
}
