//! The words and marks of a grammar text.

use std::borrow::Cow;

use crate::engine::grammar::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Word,
    /// `<signed number>`; the text is `signed-number`.
    Angled,
    /// `<"any text">`: a name exactly as given, which no guess applies to.
    Exact,
    /// The text is what stands between the quotes, with escapes resolved.
    Quoted,
    Punct,
    Arrow,
    Bar,
    Empty,
    /// `%left`; the text is `left`.
    Directive,
    /// `/[0-9]+/i`, as written.
    Pattern,
    /// `[a-z_]`, as written.
    CharClass,
    /// `{2,4}` after what it repeats, or ISO's `3` before it.
    Count,
    /// Words in place of a rule's body.
    Description,
    /// `%error "message"`; the text is the message.
    Mistake,
    Comment,
}

#[derive(Clone, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: Cow<'t, str>,
    pub span: Span,
    /// No space parts it from the token before.
    pub glued: bool,
    /// The name of this part of its alternative: from `%as`, or ANTLR's `name=`.
    pub label: Option<Box<str>>,
}

impl<'t> Token<'t> {
    pub fn new(kind: Kind, text: impl Into<Cow<'t, str>>, span: Span) -> Self {
        Self {
            kind,
            text: text.into(),
            span,
            glued: false,
            label: None,
        }
    }

    /// Whether this is the given punctuation, unquoted.
    pub fn is(&self, mark: &str) -> bool {
        matches!(self.kind, Kind::Punct | Kind::Arrow) && self.text == mark
    }

    pub fn is_any(&self, marks: &[&str]) -> bool {
        matches!(self.kind, Kind::Punct | Kind::Arrow) && marks.contains(&&*self.text)
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Angled | Kind::Exact)
    }

    pub fn is_word(&self) -> bool {
        self.kind == Kind::Word
    }

    pub fn is_quoted(&self) -> bool {
        self.kind == Kind::Quoted
    }

    pub fn is_arrow(&self) -> bool {
        self.kind == Kind::Arrow
    }

    /// Unquoted punctuation other than a bar.
    pub fn is_mark(&self) -> bool {
        matches!(self.kind, Kind::Punct | Kind::Arrow)
    }

    pub fn is_capital(&self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }

    pub fn is_bar(&self) -> bool {
        self.kind == Kind::Bar
    }

    pub fn is_number(&self) -> bool {
        self.kind == Kind::Word && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub fn is_opener(&self) -> bool {
        self.is_any(&["(", "[", "{"])
    }

    pub fn is_closer(&self) -> bool {
        self.is_any(&[")", "]", "}"])
    }

    pub fn closes(&self, opener: &Token) -> bool {
        matches!(
            (&*opener.text, &*self.text),
            ("(", ")") | ("[", "]") | ("{", "}")
        )
    }

    pub fn is_postfix(&self) -> bool {
        self.is_any(&["*", "+", "?"])
    }

    pub fn is_operand(&self) -> bool {
        self.is_name() || matches!(self.kind, Kind::Quoted | Kind::CharClass | Kind::Pattern)
    }

    pub fn starts_operand(&self) -> bool {
        self.is_operand() || self.is_opener()
    }

    pub fn ends_operand(&self) -> bool {
        self.is_operand() || self.is_closer()
    }

    pub fn is_quoted_punctuation(&self) -> bool {
        self.kind == Kind::Quoted && !self.text.contains(char::is_alphanumeric)
    }
}

pub fn joined(first: Span, last: Span) -> Span {
    Span {
        start: first.start,
        end: last.end.max(first.start),
    }
}

pub fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(joined(tokens.first()?.span, tokens.last()?.span))
}
