//! The characters of the notation, with the look-alikes that slides and web pages put in their place.

/// Longer arrows come before their prefixes.
const ASCII_ARROWS: &[&str] = &[
    "-&gt;",
    "::=",
    "::",
    ":=",
    ":",
    "=",
    "<-",
    "\\longrightarrow",
    "\\rightarrow",
    "\\Rightarrow",
    "\\to",
];
const OTHER_ARROWS: &[&str] = &[
    "−→",
    "-→",
    "–>",
    "—>",
    "−>",
    "‐>",
    "‑>",
    "－＞",
    "∷=",
    "：：＝",
    "：",
    "＝",
];
/// The last three are what the arrows of the Symbol and Wingdings fonts become when pasted.
const ARROW_SIGNS: &str = "→⟶⇒⟹➔➝➞➜➙➛➡⭢⇾⇨↦￫🡪🡒🡢←⟵≔⩴\u{f0ae}\u{f0e0}\u{f0e8}";

/// `->` and `=>` may be drawn longer.
const LONGEST_SHAFT: usize = 8;

/// The length of the arrow that `text` starts with.
pub fn arrow_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    if first.is_ascii() && !matches!(first, '-' | ':' | '=' | '<' | '\\') {
        return None;
    }
    let shaft = text
        .bytes()
        .take(LONGEST_SHAFT)
        .take_while(|&it| char::from(it) == first)
        .count();
    if matches!(first, '-' | '=') && text[shaft..].starts_with('>') {
        return Some(shaft + 1);
    }
    let mut arrows = ASCII_ARROWS.iter().chain(OTHER_ARROWS);
    let spelled = arrows
        .find(|arrow| text.starts_with(**arrow))
        .map(|arrow| arrow.len());
    let cuts_a_word =
        |&length: &usize| first == '\\' && text[length..].starts_with(char::is_lowercase);
    spelled
        .filter(|it| !cuts_a_word(it))
        .or_else(|| ARROW_SIGNS.contains(first).then_some(first.len_utf8()))
}

/// Whether an arrow is also everyday punctuation, so that it proves little about its line.
pub fn is_weak_arrow(arrow: &str) -> bool {
    matches!(arrow, ":" | "=" | ":=" | "::" | "=>" | "<-" | "：" | "＝")
}

/// Vertical tab is the line break inside a PowerPoint paragraph.
pub fn is_line_end(c: char) -> bool {
    matches!(
        c,
        '\n' | '\r' | '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}'
    )
}

/// An invisible character of one byte, which takes the place of markup so that no text moves.
pub const PADDING: char = '\u{1a}';

/// Direction marks, joiners, soft hyphens, byte-order marks and the end-of-file mark of DOS.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{1a}' | '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{2069}' | '\u{fe0e}' | '\u{fe0f}' | '\u{feff}')
}

#[inline]
pub fn is_name_char(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_'
    } else {
        is_other_name_char(c)
    }
}

fn is_other_name_char(c: char) -> bool {
    let is_letter = c.is_alphanumeric() || regex_syntax::is_word_character(c);
    is_letter && primes(c) == 0 && !is_invisible(c) && plain(c) != '|'
}

/// How many primes a character stands for after a name.
pub fn primes(c: char) -> usize {
    match c {
        '\'' | '’' | '‘' | '′' | '´' | '`' | 'ʹ' | 'ʼ' | '＇' | '\u{f0a2}' => 1,
        '″' | '”' | 'ʺ' => 2,
        '‴' => 3,
        _ => 0,
    }
}

/// The marks that may close a quotation opened by `c`.
pub fn closing_quotes(c: char) -> Option<&'static [char]> {
    match c {
        '\'' => Some(&['\'']),
        '"' => Some(&['"']),
        '‘' | '’' | '‚' | '′' => Some(&['’', '‘', '\'', '′']),
        '“' | '”' | '„' | '″' => Some(&['”', '“', '"', '″']),
        '`' => Some(&['`', '\'', '’', '´']),
        _ => None,
    }
}

/// Spellings of the empty string that are nothing else.
pub fn is_epsilon(text: &str) -> bool {
    matches!(text, "ε" | "ϵ" | "ɛ" | "Ɛ" | "ℇ" | "ԑ" | "\u{f065}")
        || text.eq_ignore_ascii_case("epsilon")
        || text.eq_ignore_ascii_case("eps")
}

/// Spellings of the empty string that are ordinary terminals when they have neighbours.
pub fn is_epsilon_when_alone(text: &str) -> bool {
    matches!(
        text,
        "∈" | "∊" | "λ" | "Λ" | "є" | "Є" | "\u{f06c}" | "\u{f0ce}"
    )
}

/// The character that a typographic variant stands for.
pub fn plain(c: char) -> char {
    let shifted = |from: char, to: u8| char::from(to + (c as u32 - from as u32) as u8);
    match c {
        '\0'..='\u{7f}' => c,
        '∣' | '│' | '┃' | '¦' | 'ǀ' | '❘' | '⏐' | '\u{f07c}' | '\u{f0bd}' => '|',
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '∗' => '*',
        'ℎ' => 'h',
        '𝛆' | '𝜀' | '𝜺' | '𝛜' | '𝜖' | '𝝐' | '𝝴' | '𝞮' | '𝞊' | '𝟄' => {
            'ε'
        }
        '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴' => 'λ',
        '₀'..='₉' => shifted('₀', b'0'),
        '！'..='～' => shifted('！', b'!'),
        // Equation editors: thirteen typefaces of A-Z and a-z, then five of 0-9.
        '\u{1d400}'..='\u{1d6a3}' => match ((c as u32 - 0x1d400) % 52) as u8 {
            upper @ 0..26 => char::from(b'A' + upper),
            lower => char::from(b'a' + lower - 26),
        },
        '\u{1d7ce}'..='\u{1d7ff}' => char::from(b'0' + ((c as u32 - 0x1d7ce) % 10) as u8),
        _ => c,
    }
}

/// A name without its typography.
pub fn plain_name(name: &str) -> String {
    let mut result = String::new();
    for c in name.chars().filter(|&c| !is_invisible(c)) {
        match primes(c) {
            0 => result.push(plain(c)),
            count => result.extend(std::iter::repeat_n('\'', count)),
        }
    }
    result
}

/// A word that, as a whole alternative, means a range.
pub fn is_hyphened_range(text: &str) -> bool {
    matches!(text, "0-9" | "1-9" | "a-z" | "A-Z" | "a-f" | "A-F")
}

/// Whether the word is in a list that has spaces between its words, in either case.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|it| it.eq_ignore_ascii_case(word))
}
