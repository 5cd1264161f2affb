//! What the stages share while a text is read, and how a guess becomes part of the dialect.

use crate::engine::grammar::Span;
use crate::engine::notation::dialect::{Dialect, Setting, Value};
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::{Notation, chars};

pub struct Reader<'t> {
    pub text: &'t str,
    pub dialect: Dialect,
    /// By the flag or by `%notation`.
    pub notation: Option<Notation>,
    /// The text has `%notation`, so nothing is guessed.
    pub is_exact: bool,
    pub report: Report,
    pub set_aside: Vec<Span>,
    /// Patterns and descriptions, in which a quote need not close.
    pub verbatim: Vec<Span>,
}

/// The most plausible value of a setting, and the first place that shows it.
pub struct Guess {
    pub value: Value,
    span: Span,
    /// Its code and message, and the value that it might have been.
    remark: Option<(Certainty, &'static str, String, Value)>,
}

impl Guess {
    pub fn new(value: Value, span: Span) -> Self {
        let remark = None;
        Self {
            value,
            span,
            remark,
        }
    }

    /// With a note if it `is_sure`, or else a warning.
    pub fn stated(
        mut self,
        is_sure: bool,
        code: &'static str,
        message: &str,
        other: Value,
    ) -> Self {
        self.remark = Some((Certainty::sure_if(is_sure), code, message.into(), other));
        self
    }
}

/// How to get the other reading.
pub fn hint(setting: Setting, other: &Value) -> String {
    let advice = match setting {
        Setting::Empty | Setting::LeadingBar => "write ε for nothing; ",
        Setting::Lines => "start a new alternative with |; ",
        Setting::End | Setting::Comma | Setting::Bar => "a terminal is safest in quotes; ",
        _ => "",
    };
    let choice = setting.written(other);
    format!("{advice}for the other reading, add the line %dialect {choice}")
}

impl Reader<'_> {
    pub fn is(&self, setting: Setting, value: Value) -> bool {
        self.dialect[setting] == value
    }

    /// The text at a span, for a message.
    pub fn shown(&self, span: Span) -> String {
        shown(self.text[span.range()].trim())
    }

    pub fn starts_line(&self, span: Span) -> bool {
        let before = self.text[..span.start as usize].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with(chars::is_line_end)
    }

    /// The user's choice stands, and then what a declared notation says; else the guess does.
    pub fn settle(&mut self, setting: Setting, guess: Option<Guess>) {
        let Some(guess) = guess.filter(|_| !self.dialect.is_chosen(setting)) else {
            return;
        };
        let is_declared = match setting {
            Setting::Empty | Setting::Bar => self.notation.is_some(),
            Setting::Dots => self.is_exact || self.notation.is_some_and(|it| it != Notation::Ebnf),
            Setting::Arrow => self.is_exact && guess.remark.is_some(),
            _ => self.is_exact,
        };
        if is_declared && guess.value != self.dialect[setting] {
            let (_, meaning) = setting.describe(&self.dialect[setting]);
            let reading = match setting {
                Setting::Lines | Setting::LeadingBar => format!("{} {meaning}", setting.title()),
                Setting::Arrow => "this is no arrow".into(),
                _ => format!("{} is read as a terminal", self.shown(guess.span)),
            };
            let message = format!("the notation is declared, so {reading}");
            let code = guess.remark.map_or("notation-guess", |it| it.1);
            return (self.report).warn(code, guess.span, message, &hint(setting, &guess.value));
        }
        if let Some((certainty, code, message, other)) = guess.remark {
            let hint = hint(setting, &other);
            (self.report).guess(certainty, code, guess.span, message, &hint);
        }
        self.dialect.assume(setting, guess.value);
    }
}
