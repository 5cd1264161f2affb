//! Enough of C to follow an action: its words, and the macros and functions of the file.

use rustc_hash::FxHashMap;

use crate::engine::notation::yacc::code::string_length;

const OPERATORS: [&str; 13] = [
    "++", "--", "+=", "-=", "==", "!=", "<=", ">=", "&&", "||", "::", "->", "##",
];
const DEEPEST_MACRO: usize = 8;
const MOST_WORDS: usize = 20_000;

pub fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// Of the name, number, literal, comment, operator or other character that the text starts with.
pub fn word_length(text: &str) -> usize {
    let line = || text.find('\n').unwrap_or(text.len());
    let length = match text.as_bytes() {
        [b'/', b'*', ..] => text[2..].find("*/").map_or(text.len(), |it| it + 4),
        [b'/', b'/', ..] => line(),
        quoted @ [b'"' | b'\'', ..] => {
            let length = string_length(quoted);
            length - usize::from(matches!(quoted[length - 1], b'\n' | b'\r'))
        }
        _ if OPERATORS.iter().any(|it| text.starts_with(it)) => 2,
        _ => text
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len()),
    };
    length.max(text.chars().next().map_or(0, char::len_utf8))
}

/// The words of the code, and apart from them those of each line of the preprocessor.
fn split(mut code: &str) -> (Vec<&str>, Vec<Vec<&str>>) {
    let (mut words, mut lines) = (Vec::new(), Vec::<Vec<_>>::new());
    let (mut starts_line, mut is_in_directive) = (true, false);
    while !code.is_empty() {
        if let Some(rest) = code.strip_prefix("\\\n").or(code.strip_prefix("\\\r\n")) {
            code = rest;
            continue;
        }
        let (word, rest) = code.split_at(word_length(code));
        code = rest;
        if word == "\n" {
            (starts_line, is_in_directive) = (true, false);
        } else if word.trim().is_empty() || word.starts_with("/*") || word.starts_with("//") {
            continue;
        } else if std::mem::take(&mut starts_line) && word == "#" {
            is_in_directive = true;
            lines.push(Vec::new());
        } else if let Some(line) = lines.last_mut().filter(|_| is_in_directive) {
            line.push(word);
            // A macro has parameters only if the bracket touches its name.
            line.extend((line.len() == 2 && !code.starts_with('(')).then_some(""));
        } else {
            words.push(word);
        }
    }
    (words, lines)
}

/// The index of the bracket that closes the first word; else the length.
pub fn closer(words: &[&str]) -> usize {
    let mut depth = 0;
    let closes = |word: &&str| {
        depth += nesting(word);
        depth <= 0
    };
    words.iter().position(closes).unwrap_or(words.len())
}

pub fn nesting(word: &str) -> isize {
    isize::from(matches!(word, "(" | "[" | "{")) - isize::from(matches!(word, ")" | "]" | "}"))
}

/// The pieces between the marks that stand outside brackets.
pub fn split_at_mark<'w, 't>(words: &'w [&'t str], mark: &str) -> Vec<&'w [&'t str]> {
    let mut depth = 0;
    let is_mark = |word: &&str| {
        depth += nesting(word);
        depth == 0 && *word == mark
    };
    words.split(is_mark).collect()
}

struct Macro<'t> {
    parameters: Option<Vec<&'t str>>,
    body: Vec<&'t str>,
}

pub struct Function<'t> {
    pub parameters: Vec<&'t str>,
    pub body: Vec<&'t str>,
}

impl Function<'_> {
    /// Whether it calls one of these, under no condition and before any `return`.
    pub fn always_calls(&self, names: &[&str]) -> bool {
        let before_return = self
            .body
            .split(|it| *it == "return")
            .next()
            .unwrap_or_default();
        let statements = split_at_mark(before_return, ";");
        statements
            .iter()
            .any(|it| it.first().is_some_and(|it| names.contains(it)))
    }
}

#[derive(Default)]
pub struct Definitions<'t> {
    macros: FxHashMap<&'t str, Macro<'t>>,
    pub functions: FxHashMap<&'t str, Function<'t>>,
}

impl<'t> Definitions<'t> {
    /// A macro for which `is_token` holds only gives a token its number.
    pub fn new(blocks: &[&'t str], is_token: &dyn Fn(&str) -> bool) -> Self {
        let mut definitions = Self::default();
        for (words, lines) in blocks.iter().map(|it| split(it)) {
            for line in lines {
                let (name, parameters, body) = match &line[..] {
                    ["define", name, "", body @ ..] if !is_token(name) => (name, None, body),
                    ["define", name, rest @ ..] if rest.first() == Some(&"(") => {
                        let (inside, body) = rest.split_at(closer(rest));
                        let names = inside.iter().copied().filter(|it| is_name(it));
                        (
                            name,
                            Some(names.collect()),
                            body.get(1..).unwrap_or_default(),
                        )
                    }
                    _ => continue,
                };
                let body = body.to_vec();
                definitions.macros.insert(name, Macro { parameters, body });
            }
            definitions.note_functions(&words);
        }
        definitions
    }

    fn note_functions(&mut self, mut words: &[&'t str]) {
        while let [name, rest @ ..] = words {
            words = rest;
            if !is_name(name) || rest.first() != Some(&"(") {
                continue;
            }
            let (parameters, after) = rest.split_at(closer(rest));
            words = after.get(1..).unwrap_or_default();
            if words.first() == Some(&"{") {
                let (body, after) = words.split_at(closer(words));
                let (parameters, body) = (parameters.to_vec(), body[1..].to_vec());
                self.functions.insert(name, Function { parameters, body });
                words = after;
            }
        }
    }

    /// The words of the code, with its macros expanded. `None` if they grow too long.
    pub fn expanded(&self, code: &'t str) -> Option<Vec<String>> {
        self.expanded_words(&split(code).0)
    }

    pub fn expanded_words(&self, words: &[&str]) -> Option<Vec<String>> {
        let mut words: Vec<_> = words.iter().map(|&it| it.to_owned()).collect();
        for _ in 0..DEEPEST_MACRO {
            if !words.iter().any(|it| self.macros.contains_key(it.as_str())) {
                break;
            }
            words = self.expanded_once(&Vec::from_iter(words.iter().map(String::as_str)))?;
        }
        Some(words)
    }

    fn expanded_once(&self, mut words: &[&str]) -> Option<Vec<String>> {
        let mut result = Vec::<String>::new();
        while let [name, rest @ ..] = words {
            words = rest;
            let is_called = |it: &&Macro| it.parameters.is_none() || rest.first() == Some(&"(");
            let Some(Macro { parameters, body }) = self.macros.get(name).filter(is_called) else {
                result.push((*name).into());
                continue;
            };
            let mut arguments = Vec::new();
            if parameters.is_some() {
                let (inside, after) = rest.split_at(closer(rest));
                (arguments, words) = (split_at_mark(&inside[1..], ","), after.get(1..)?);
            }
            for (index, word) in body.iter().enumerate().filter(|it| *it.1 != "##") {
                let parameter = parameters.iter().flatten().position(|it| it == word);
                let value = parameter.and_then(|it| arguments.get(it).copied());
                let mut value = value.unwrap_or(std::slice::from_ref(word)).iter().copied();
                if let Some(last) = result
                    .last_mut()
                    .filter(|_| body[..index].ends_with(&["##"]))
                {
                    last.extend(value.next());
                }
                result.extend(value.map(String::from));
                if result.len() > MOST_WORDS {
                    return None;
                }
            }
        }
        Some(result)
    }
}
