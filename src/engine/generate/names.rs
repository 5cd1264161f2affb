//! Identifiers for symbols: ASCII words that stay distinct in every style of spelling.

use rustc_hash::{FxHashMap, FxHashSet};

const MOST_WORDS: usize = 8;

#[rustfmt::skip]
const PUNCTUATION: [(char, &str); 30] = [
    ('!', "bang"), ('"', "quote"), ('#', "hash"), ('$', "dollar"), ('%', "percent"), ('&', "amp"),
    ('(', "left paren"), (')', "right paren"), ('*', "star"), ('+', "plus"), (',', "comma"),
    ('-', "minus"), ('.', "dot"), ('/', "slash"), (':', "colon"), (';', "semicolon"), ('<', "less"),
    ('=', "equal"), ('>', "greater"), ('?', "question"), ('@', "at"), ('[', "left bracket"),
    ('\\', "backslash"), (']', "right bracket"), ('^', "caret"), ('`', "backtick"),
    ('{', "left brace"), ('|', "bar"), ('}', "right brace"), ('~', "tilde"),
];

/// Lower-case words, the first of which begins with a letter.
#[derive(Clone, Debug)]
pub struct Name(Vec<String>);

impl Name {
    pub fn snake(&self) -> String {
        self.0.join("_")
    }

    pub fn upper(&self) -> String {
        self.snake().to_ascii_uppercase()
    }

    pub fn camel(&self) -> String {
        self.0
            .iter()
            .map(|word| word[..1].to_ascii_uppercase() + &word[1..])
            .collect()
    }
}

/// One namespace.
pub struct Namer {
    /// Without the breaks between words, which camel case can lose.
    taken: FxHashSet<String>,
    last_numbers: FxHashMap<String, usize>,
}

impl Default for Namer {
    /// Names are prefixed or capitalised, so the only keyword in reach is Rust's `Self`.
    fn default() -> Self {
        Self {
            taken: FxHashSet::from_iter(["self".to_owned()]),
            last_numbers: FxHashMap::default(),
        }
    }
}

impl Namer {
    pub fn name(&mut self, text: &str) -> Name {
        self.distinct(words(text))
    }

    /// `other` serves if `text` is taken.
    pub fn name_or(&mut self, text: &str, other: &str) -> Name {
        let is_taken = self.taken.contains(&words(text).concat());
        self.name(if is_taken { other } else { text })
    }

    pub fn numbered(&mut self, text: &str, number: usize) -> Name {
        let mut words = words(text);
        // Camel case would run two numbers together.
        let ends_in_digit = words.concat().ends_with(|c: char| c.is_ascii_digit());
        words.extend(ends_in_digit.then(|| "alt".to_owned()));
        words.push(number.to_string());
        self.distinct(words)
    }

    fn distinct(&mut self, mut words: Vec<String>) -> Name {
        let plain = words.concat();
        if !self.taken.insert(plain.clone()) {
            let number = self.last_numbers.entry(plain.clone()).or_insert(2);
            while !self.taken.insert(format!("{plain}{number}")) {
                *number += 1;
            }
            words.push(number.to_string());
        }
        Name(words)
    }
}

fn words(text: &str) -> Vec<String> {
    let is_wordy = text.contains(char::is_alphanumeric);
    let (mut spelled, mut previous) = (String::new(), ' ');
    for c in text.chars() {
        let punctuation = PUNCTUATION.iter().find(|it| it.0 == c).map(|it| it.1);
        match c {
            'A'..='Z' if previous.is_ascii_lowercase() => spelled.extend([' ', c]),
            _ if c.is_ascii_alphanumeric() => spelled.push(c),
            '_' | '-' | ' ' if is_wordy => spelled.push(' '),
            '\'' => spelled += if is_wordy { " prime " } else { " apostrophe " },
            '_' => spelled += " underscore ",
            '\n' => spelled += " newline ",
            _ => {
                spelled +=
                    &punctuation.map_or(format!(" u{:x} ", u32::from(c)), |it| format!(" {it} "));
            }
        }
        previous = c;
    }
    let starts_well = spelled
        .trim_start()
        .starts_with(|c: char| c.is_ascii_alphabetic());
    let words = (!starts_well)
        .then_some("symbol")
        .into_iter()
        .chain(spelled.split_whitespace());
    words
        .take(MOST_WORDS)
        .map(str::to_ascii_lowercase)
        .collect()
}
