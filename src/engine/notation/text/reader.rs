//! What the stages share while a text is read by one dialect.

use super::rule::Row;
use crate::engine::grammar::Span;
use crate::engine::notation::dialect::{Dialect, Setting, Value};
use crate::engine::notation::report::{Certainty, Report, shown};
use crate::engine::notation::token::Token;
use crate::engine::notation::{Notation, chars};

/// How unlikely an author is to write something. One bit more is half as likely, so they add up.
pub type Bits = f32;

/// That are offered for one setting, since each costs a reading of the whole text.
const MOST_VALUES: usize = 4;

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
    /// How odd the marks and the layout are, in this dialect.
    pub oddness: Bits,
    pub offers: Vec<Offer>,
}

/// Another value of a setting, and the first place that it would read otherwise.
#[derive(Clone)]
pub struct Offer {
    pub setting: Setting,
    pub value: Value,
    pub span: Span,
}

/// How to get the other reading.
pub fn hint(setting: Setting, other: &Value) -> String {
    let advice = match setting {
        Setting::Empty | Setting::LeadingBar => "write ε for nothing; ",
        Setting::Lines => "start a new alternative with |; ",
        Setting::End | Setting::Join | Setting::Bar => "a terminal is safest in quotes; ",
        _ => "",
    };
    let choice = setting.written(other);
    format!("{advice}for the other reading, add the line %dialect {choice}")
}

impl Reader<'_> {
    pub fn is(&self, setting: Setting, value: Value) -> bool {
        self.dialect[setting] == value
    }

    pub fn has_mark(&self, setting: Setting, token: &Token) -> bool {
        self.dialect.marks(setting).iter().any(|it| token.is(it))
    }

    pub fn skips_all(&self) -> bool {
        matches!(self.dialect[Setting::Skip], Value::All | Value::Unlinked)
    }

    pub fn may_be_ebnf(&self) -> bool {
        self.notation.is_none_or(|it| it == Notation::Ebnf)
    }

    /// `%notation` says what each mark means, and the flag says so of the bar and of ε.
    pub fn is_declared(&self, setting: Setting) -> bool {
        match setting {
            // ISO's commas are part of EBNF.
            Setting::Join if self.notation == Some(Notation::Ebnf) => false,
            Setting::Empty | Setting::Bar => self.notation.is_some(),
            Setting::Dots => self.is_exact || !self.may_be_ebnf(),
            _ => self.is_exact,
        }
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

    /// Warns that some text is read as a pattern, and not as terminals.
    pub fn doubt_pattern(&mut self, span: Span, message: &str) {
        let hint = hint(Setting::Regex, &Value::Terminal);
        self.doubt("described-token", span, message, &hint);
    }

    /// Sets aside a line that is surely no rule.
    pub fn pass_over(&mut self, span: Span) {
        let message = format!("{} is not a rule, and is passed over", self.shown(span));
        let hint = "a rule needs an arrow; a comment starts with #";
        self.state(!self.is_exact, "ignored-text", span, &message, hint);
        self.set_aside.push(span);
    }

    /// Counts something odd against this dialect.
    pub fn weigh(&mut self, bits: Bits) {
        self.oddness += bits;
    }

    /// The same, where another value of a setting would do away with it. The user's choice stands.
    pub fn offer(&mut self, bits: Bits, setting: Setting, value: Value, span: Span) {
        self.weigh(bits);
        let (is_alike, offers) = (|it: &Offer| it.setting == setting, &self.offers);
        let is_known = offers.has(|it| is_alike(it) && it.value == value);
        let is_open = !self.dialect.is_chosen(setting) && self.dialect[setting] != value;
        if is_open && !is_known && offers.count(is_alike) < MOST_VALUES {
            self.offers.push(Offer {
                setting,
                value,
                span,
            });
        }
    }
}
