//! The token that the expression after `return` stands for.

use super::c::{self, Definitions};
use super::regex;
use super::tokens::Tokens;

const CASTS: [&str; 9] = [
    "int",
    "char",
    "unsigned",
    "static_cast",
    "token_type",
    "token_kind_type",
    "symbol_type",
    "yytokentype",
    "yytoken_kind_t",
];
const DEEPEST: usize = 20;

/// How an action ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The scanner goes on.
    Skip,
    Named(String),
    Character(char),
    /// `yytext[0]`.
    FirstCharacter,
    EndOfInput,
    /// The program stops, or gives the parser what no rule takes.
    Invalid,
}

pub struct Returns<'a> {
    pub tokens: &'a Tokens,
    pub definitions: &'a Definitions<'a>,
}

/// An ending, and whether it is certain. `None` if there is not even a guess.
type Guess = Option<(Ending, bool)>;

impl Returns<'_> {
    pub fn of(&self, words: &[&str]) -> Guess {
        // What looks the text up mostly finds an identifier.
        let identifier = self
            .tokens
            .identifier()
            .filter(|_| words.contains(&"yytext") && words.contains(&"("));
        self.value(words, DEEPEST)
            .or_else(|| Some((Ending::Named(identifier?.clone()), false)))
    }

    fn value(&self, words: &[&str], depth: usize) -> Guess {
        let inner = |words: &[&str]| self.value(words, depth.checked_sub(1)?);
        for mark in [",", "="] {
            if let [_, .., last] = c::split_at_mark(words, mark)[..] {
                return inner(last);
            }
        }
        if let [_, rest, ..] = c::split_at_mark(words, "?")[..] {
            let guess = c::split_at_mark(rest, ":")
                .into_iter()
                .rev()
                .find_map(inner)?;
            return Some((guess.0, false));
        }

        let certain = |ending| Some((ending, true));
        match words {
            ["(", ..] if c::closer(words) + 1 == words.len() => inner(&words[1..words.len() - 1]),
            ["(", ..] => inner(words.get(c::closer(words) + 1..)?),
            ["yytext", "[", "0", "]"]
            | ["*", "yytext"]
            | ["*", "(", "yytext", ")"]
            | ["YYText", "(", ")", "[", "0", "]"]
            | ["*", "YYText", "(", ")"] => certain(Ending::FirstCharacter),
            ["-", "1"] | ["yyterminate", "(", ")"] => certain(Ending::EndOfInput),
            [name] if c::is_name(name) => self.named(name).map(|it| (it, true)),
            [literal] => match regex::character(literal)
                .or_else(|| Some(literal.parse::<u8>().ok()?.into()))?
            {
                '\0' => certain(Ending::EndOfInput),
                c => certain(Ending::Character(c)),
            },
            [_, "::", rest @ ..] | ["::", rest @ ..] => inner(rest),
            ["static_cast", rest @ ..] => inner(&rest[rest.iter().position(|it| *it == "(")?..]),
            [name, "(", inside @ .., ")"] if c::closer(&words[1..]) + 2 == words.len() => {
                self.call(name, inside, depth.checked_sub(1)?)
            }
            _ => None,
        }
    }

    fn named(&self, name: &str) -> Option<Ending> {
        if let Some(token) = self.tokens.named(name) {
            return Some(if token.is("$") {
                Ending::EndOfInput
            } else {
                Ending::Named(name.into())
            });
        }
        match self.tokens.without_prefix(name) {
            "EOF" | "YYEOF" | "YY_NULL" | "NULL" => Some(Ending::EndOfInput),
            "YYerror" | "YYUNDEF" => Some(Ending::Invalid),
            // Any other is a variable.
            _ => (!name.contains(char::is_lowercase)).then(|| Ending::Named(name.into())),
        }
    }

    fn call(&self, name: &str, inside: &[&str], depth: usize) -> Guess {
        if name == "yylex" {
            return Some((Ending::Skip, true));
        }
        // Bison's C++ parsers have such a function for each token.
        if let Some(ending) = name.strip_prefix("make_").and_then(|it| self.named(it)) {
            return Some((ending, true));
        }
        let arguments = c::split_at_mark(inside, ",");
        if CASTS.contains(&name) {
            return self.value(arguments[0], depth);
        }

        let function = self.definitions.functions.get(name);
        let body = function.map_or(&[][..], |it| &it.body);
        let returned: Vec<_> = body
            .split(|it| *it == ";")
            .filter_map(|it| Some(&it[it.iter().position(|it| *it == "return")? + 1..]))
            .collect();
        if let (Some(function), [only]) = (function, &returned[..]) {
            let parameters = c::split_at_mark(&function.parameters[1..], ",");
            let is_returned = |parameter: &&[&str]| matches!(only, [name] | ["(", name, ")"] if parameter.last() == Some(name));
            let argument = parameters
                .iter()
                .position(is_returned)
                .and_then(|it| arguments.get(it));
            let passed = argument.and_then(|it| self.value(it, depth));
            return passed.or_else(|| self.value(only, depth / 2));
        }
        // Of several, the last is most often the usual case.
        let is_token = |it: &Ending| match it {
            Ending::Named(name) => self.tokens.named(name).is_some(),
            other => matches!(other, Ending::Character(_) | Ending::FirstCharacter),
        };
        let plain = returned
            .iter()
            .rev()
            .chain(&arguments)
            .filter_map(|it| self.value(it, depth.min(2) / 2));
        plain.map(|it| (it.0, false)).find(|it| is_token(&it.0))
    }
}
