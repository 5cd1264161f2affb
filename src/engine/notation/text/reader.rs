//! What the stages share while a text is read, and how a guess becomes part of the dialect.

use crate::engine::grammar::Span;
use crate::engine::notation::dialect::{Dialect, Setting, Value};
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::{Notation, chars};

#[derive(Default)]
pub struct Reader<'t> {
    pub text: &'t str,
    pub dialect: Dialect,
    /// By the flag or by `%notation`.
    pub notation: Option<Notation>,
    /// The text has `%notation`, so nothing is guessed.
    pub is_exact: bool,
    /// The file's name ends in `.ebnf`, which tips the scales.
    pub is_named_ebnf: bool,
    pub report: Report,
    pub set_aside: Vec<Span>,
    /// Patterns and descriptions, in which a quote need not close.
    pub verbatim: Vec<Span>,
}

/// The most plausible value of a setting, and the first place that shows it.
pub struct Guess {
    value: Value,
    span: Span,
    /// The next most plausible, if that is not the default.
    other: Option<Value>,
    remark: Option<(bool, String)>,
}

pub fn guess(value: Value, span: Span) -> Guess {
    let (other, remark) = (None, None);
    Guess {
        value,
        span,
        other,
        remark,
    }
}

impl Guess {
    /// With a note if it `is_sure`, or else a warning. An empty message says nothing.
    pub fn stated(mut self, is_sure: bool, message: &str) -> Self {
        self.remark = (!message.is_empty()).then(|| (is_sure, message.into()));
        self
    }

    pub fn doubted(self, message: &str) -> Self {
        self.stated(false, message)
    }

    pub fn or(mut self, other: Value) -> Self {
        self.other = Some(other);
        self
    }
}

/// Of the diagnostics about a value.
pub fn code(setting: Setting, value: &Value) -> &'static str {
    match setting {
        Setting::Arrow => "arrow",
        Setting::Bar if *value == Value::marks("| /") => "slash-as-bar",
        Setting::Bar => "double-bar",
        Setting::Empty if *value == Value::marks("$") => "end-marker",
        Setting::Empty => "empty-or-terminal",
        Setting::End => "terminator",
        Setting::Angle | Setting::BareNames => "angle-brackets",
        Setting::Comma => "iso-commas",
        Setting::Dots => "ellipsis",
        Setting::Actions => "dropped",
        Setting::Lines => "line-break",
        Setting::LeadingBar => "leading-bar",
        Setting::Repeats => "repeated-rule",
        Setting::Comment => "comment-or-terminal",
        _ => "notation-guess",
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

    pub fn skips_all(&self) -> bool {
        matches!(self.dialect[Setting::Skip], Value::All | Value::Unlinked)
    }

    pub fn may_be_ebnf(&self) -> bool {
        self.notation.is_none_or(|it| it == Notation::Ebnf)
    }

    /// The text at a span, for a message.
    pub fn shown(&self, span: Span) -> String {
        shown(self.text[span.range()].trim())
    }

    pub fn starts_line(&self, span: Span) -> bool {
        let before = self.text[..span.start as usize].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with(chars::is_line_end)
    }

    /// A note if it `is_sure`, or else a warning. The same words are said once.
    pub fn state(&mut self, is_sure: bool, code: &'static str, at: Span, text: &str, hint: &str) {
        let certainty = Certainty::sure_if(is_sure);
        self.report.guess(certainty, code, at, text, hint);
    }

    pub fn doubt(&mut self, code: &'static str, span: Span, message: &str, hint: &str) {
        self.state(false, code, span, message, hint);
    }

    /// Sets aside a line that is surely no rule.
    pub fn pass_over(&mut self, span: Span) {
        let message = format!("{} is not a rule, and is passed over", self.shown(span));
        let hint = "a rule needs an arrow; a comment starts with #";
        self.state(!self.is_exact, "ignored-text", span, &message, hint);
        self.set_aside.push(span);
    }

    /// The user's choice stands, and then what a declared notation says; else the guess does.
    pub fn settle(&mut self, setting: Setting, infer: impl FnOnce(&mut Self) -> Option<Guess>) {
        let is_open = !self.dialect.is_chosen(setting);
        let Some(guess) = is_open.then(|| infer(self)).flatten() else {
            return;
        };
        let is_declared = match setting {
            Setting::Empty | Setting::Bar => self.notation.is_some(),
            Setting::Dots => self.is_exact || !self.may_be_ebnf(),
            // Only a guess of these kinds has a remark.
            Setting::Arrow | Setting::Comma => self.is_exact && guess.remark.is_some(),
            _ => self.is_exact,
        };
        let (default, code) = (self.dialect[setting].clone(), code(setting, &guess.value));
        if is_declared && guess.value != default {
            let (title, (_, meaning)) = (setting.title(), setting.describe(&default));
            let reading = match setting {
                Setting::Lines | Setting::LeadingBar => format!("{title} {meaning}"),
                Setting::Arrow => "this is no arrow".into(),
                _ => format!("{} is read as a terminal", self.shown(guess.span)),
            };
            let message = format!("the notation is declared, so {reading}");
            return self.doubt(code, guess.span, &message, &hint(setting, &guess.value));
        }
        if let Some((is_sure, message)) = guess.remark {
            let hint = hint(setting, &guess.other.unwrap_or(default));
            self.state(is_sure, code, guess.span, &message, &hint);
        }
        self.dialect.assume(setting, guess.value);
    }
}
