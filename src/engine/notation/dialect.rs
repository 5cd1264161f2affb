//! A dialect: what each mark means in one file. It is plain data, and is written `key=value …`.

use std::ops::Index;

use itertools::Itertools;

use crate::engine::notation::report::shown;
use crate::engine::sort::StableSorted;

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Arrow, Bar, Empty, End, Symbols, Operators, Round, Square, Curly, Postfix, Angle, BareNames,
    Apostrophe, Join, Minus, Dots, Regex, Actions, Lines, LeadingBar, Repeats, Comment, Skip, Document,
}

#[rustfmt::skip]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// As they are written; there may be none.
    Marks(Vec<String>),
    Words, Letters, Bnf, Ebnf, Terminal, Group, Optional, Repeat, Mixed, Name, Quotes, Prime, Except,
    Token, Dropped, Continue, Alternatives, Nothing, Layout, Merged, First, Last, Prose, All, Unlinked, Never,
    Plain, Markdown, Latex,
}

/// `( )`, `[ ]`, `{ }` and the postfix marks, each with its meaning in EBNF.
pub const OPERATORS: [(Setting, Value); 4] = [
    (Setting::Round, Value::Group),
    (Setting::Square, Value::Optional),
    (Setting::Curly, Value::Repeat),
    (Setting::Postfix, Value::Repeat),
];

/// A value, its name, and what it means.
type Offered = (Value, &'static str, &'static str);

struct Entry {
    setting: Setting,
    key: &'static str,
    title: &'static str,
    /// The first is the default. A setting with none takes marks.
    values: &'static [Offered],
    /// The usual marks, of which the first are the default.
    marks: &'static [&'static str],
}

#[rustfmt::skip]
const ENTRIES: [Entry; 24] = {
    use {Setting::*, Value::*};
    const TERMINALS: Offered = (Terminal, "terminal", "terminals");
    const TERMINAL: Offered = (Terminal, "terminal", "a terminal");
    const GROUP: Offered = (Group, "group", "a group");
    const OPTION: Offered = (Optional, "option", "optional");
    const REPEAT: Offered = (Repeat, "repeat", "repetition");
    const MIXED: Offered = (Mixed, "mixed", "terminals, unless used as only EBNF would");
    const NAME: Offered = (Name, "name", "around a name");
    const fn of(setting: Setting, key: &'static str, title: &'static str, values: &'static [Offered]) -> Entry {
        Entry { setting, key, title, values, marks: &[] }
    }
    const fn marks(setting: Setting, key: &'static str, title: &'static str, marks: &'static [&'static str]) -> Entry {
        Entry { setting, key, title, values: &[], marks }
    }
    [
        marks(Arrow, "arrow", "arrow", &["->", "::=", "=", ":", ":=", "=>", "→", "none"]),
        marks(Bar, "bar", "between alternatives", &["|", "| ||", "| /", "| or", "none"]),
        marks(Empty, "empty", "empty string", &["ε", "e", "E", "#", "$", "null", "0"]),
        marks(End, "end", "end of a rule", &["none", ";", ".", ","]),
        of(Symbols, "symbols", "symbols", &[(Words, "words", "words"), (Letters, "letters", "single letters")]),
        of(Operators, "operators", "operators", &[(Bnf, "bnf", "those of BNF"), (Ebnf, "ebnf", "those of EBNF")]),
        of(Round, "round", "( )", &[TERMINALS, GROUP, MIXED, OPTION]),
        of(Square, "square", "[ ]", &[TERMINALS, OPTION, MIXED, GROUP, REPEAT, NAME]),
        of(Curly, "curly", "{ }", &[TERMINALS, REPEAT, MIXED, GROUP, OPTION]),
        of(Postfix, "postfix", "* + ?", &[TERMINALS, REPEAT, (Mixed, "mixed", "terminals, unless they touch what they follow")]),
        of(Angle, "angle", "< >", &[NAME, TERMINALS, (Mixed, "mixed", "around a name, unless they touch a word"), (Quotes, "quotes", "around a terminal")]),
        of(BareNames, "bare-names", "x beside a rule <x>", &[TERMINAL, (Name, "name", "that rule")]),
        of(Apostrophe, "apostrophe", "' straight after a name", &[(Prime, "prime", "a prime"), (Quotes, "quote", "opens a literal")]),
        marks(Join, "join", "between symbols", &["none", ",", "+"]),
        of(Minus, "minus", "-", &[TERMINAL, (Except, "except", "an exception")]),
        of(Dots, "dots", "...", &[TERMINAL, REPEAT]),
        of(Regex, "regex", "regular expressions", &[TERMINALS, (Token, "token", "tokens")]),
        of(Actions, "actions", "actions", &[TERMINALS, (Dropped, "drop", "dropped")]),
        of(Lines, "lines", "a further line", &[(Continue, "continue", "continues the alternative"), (Alternatives, "alternatives", "is one alternative")]),
        of(LeadingBar, "leading-bar", "a bar after the arrow", &[(Nothing, "empty", "follows an empty alternative"), (Layout, "layout", "only layout")]),
        of(Repeats, "repeats", "two rules for a name", &[(Merged, "merge", "both count"), (First, "first", "the first counts"), (Last, "last", "the last counts")]),
        marks(Comment, "comment", "comments", &["# //", "//", "#", "# // ;", "# // --", "# // %", "#␣ //", "none"]),
        of(Skip, "skip", "lines that are no rule", &[(Prose, "prose", "set aside if they are prose"), (All, "all", "set aside"), (Unlinked, "unlinked", "set aside, as are unlinked rules"), (Never, "none", "errors")]),
        of(Document, "document", "document", &[(Plain, "plain", "plain text"), (Markdown, "markdown", "Markdown"), (Latex, "latex", "LaTeX")]),
    ]
};

impl Setting {
    pub fn all() -> impl Iterator<Item = Setting> {
        (0..ENTRIES.len()).map(|it| ENTRIES[it].setting)
    }

    fn entry(self) -> &'static Entry {
        &ENTRIES[self as usize]
    }

    pub fn key(self) -> &'static str {
        self.entry().key
    }

    pub fn title(self) -> &'static str {
        self.entry().title
    }

    pub fn takes_marks(self) -> bool {
        self.entry().values.is_empty()
    }

    /// The default first. A setting that takes marks takes others too.
    pub fn values(self) -> Vec<Value> {
        let named = self.entry().values.iter().map(|it| it.0.clone());
        let marks = self.entry().marks.iter().map(|it| Value::marks(it));
        named.chain(marks).collect()
    }

    /// The name of a value, and what it means.
    pub fn describe(self, value: &Value) -> (String, String) {
        match (self.entry().values.iter().find(|it| it.0 == *value), value) {
            (Some((_, name, meaning)), _) => (name.to_string(), meaning.to_string()),
            (_, Value::Marks(marks)) if !marks.is_empty() => (marks.join(" "), marks.join(" ")),
            _ => ("none".into(), "none".into()),
        }
    }

    /// As `%dialect` takes it.
    pub fn written(self, value: &Value) -> String {
        let (key, (names, _)) = (self.key(), self.describe(value));
        names.split(' ').map(|it| format!("{key}={it}")).join(" ")
    }
}

impl Value {
    /// From marks with spaces between them.
    pub fn marks(text: &str) -> Self {
        let marks = text.split_whitespace().filter(|it| *it != "none");
        Value::Marks(marks.map(str::to_owned).collect())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect {
    values: Vec<Value>,
    is_chosen: [bool; ENTRIES.len()],
}

impl Default for Dialect {
    fn default() -> Self {
        Self {
            values: Vec::from_iter(Setting::all().map(|it| it.values().swap_remove(0))),
            is_chosen: [false; ENTRIES.len()],
        }
    }
}

impl Index<Setting> for Dialect {
    type Output = Value;

    fn index(&self, setting: Setting) -> &Value {
        &self.values[setting as usize]
    }
}

impl Dialect {
    /// Whether the user said so.
    pub fn is_chosen(&self, setting: Setting) -> bool {
        self.is_chosen[setting as usize]
    }

    pub fn marks(&self, setting: Setting) -> &[String] {
        match &self[setting] {
            Value::Marks(marks) => marks,
            _ => &[],
        }
    }

    /// What the user chose stands. `operators` sets the brackets and the postfix marks too, and
    /// ISO's commas bring its operators.
    pub(super) fn assume(&mut self, setting: Setting, value: Value) {
        if !self.is_chosen(setting) {
            self.values[setting as usize] = value;
        }
        if setting == Setting::Operators {
            for (part, in_ebnf) in OPERATORS {
                match self[setting] {
                    _ if self[part] == Value::Name => {}
                    Value::Ebnf => self.assume(part, in_ebnf),
                    _ => self.assume(part, Value::Terminal),
                }
            }
        } else if setting == Setting::Join && self.is_iso() && !self.has_operators() {
            self.assume(Setting::Operators, Value::Ebnf);
        }
    }

    /// `None` leaves it to the reader again.
    pub fn choose(&mut self, setting: Setting, value: Option<Value>) {
        self.is_chosen[setting as usize] = value.is_some();
        self.values[setting as usize] = value.unwrap_or_else(|| setting.values().swap_remove(0));
    }

    /// Takes `key=value …`, in which a key is repeated for several marks. Says what is wrong with it.
    pub fn choose_written(&mut self, text: &str) -> Result<(), String> {
        let pairs = text.split_whitespace();
        let pairs = pairs.map(|it| it.split_once('=').unwrap_or((it, "")));
        for (key, pairs) in &pairs
            .stable_sorted_by_key(|it| it.0)
            .into_iter()
            .chunk_by(|it| it.0)
        {
            let Some(setting) = Setting::all().find(|it| it.key() == key) else {
                let keys = Setting::all().map(Setting::key).join(", ");
                return Err(format!("{} is no setting; they are {keys}", shown(key)));
            };
            let (name, offered) = (pairs.map(|it| it.1).join(" "), setting.entry().values);
            let value = match offered.iter().find(|it| it.1 == name) {
                Some(it) => it.0.clone(),
                None if setting.takes_marks() && !name.trim().is_empty() => Value::marks(&name),
                None => {
                    let mut examples = setting.values().into_iter().map(|it| setting.written(&it));
                    return Err(format!("{key} is set as one of: {}", examples.join(", ")));
                }
            };
            self.choose(setting, Some(value));
        }
        Ok(())
    }

    /// The user's choices, as [`Self::choose_written`] takes them.
    pub fn written(&self) -> String {
        let chosen = Setting::all().filter(|&it| self.is_chosen(it));
        chosen.map(|it| it.written(&self[it])).join(" ")
    }

    /// Commas join its symbols, as in ISO EBNF.
    pub fn is_iso(&self) -> bool {
        self.marks(Setting::Join) == [","]
    }

    /// Whether some bracket or postfix mark is more than a terminal.
    pub fn has_operators(&self) -> bool {
        let is_operator = |it: &(Setting, _)| !matches!(self[it.0], Value::Terminal | Value::Name);
        OPERATORS.iter().any(is_operator)
    }
}
