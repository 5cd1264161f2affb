//! ANTLR's `\p{…}`, where it knows names that patterns do not.

use unicode_blocks::{UnicodeBlock, find_unicode_block};

use crate::engine::grammar::pattern::Pattern;
use crate::engine::notation::tree::cursor::code_range;
use crate::engine::notation::tree::patterns;

const FLAGS_AND_KEYCAPS: &str = r"[\p{Regional_Indicator}*#0-9©®™〰〽]";

/// A class in the syntax of patterns, which can also stand inside another.
pub fn class(name: &str) -> Option<String> {
    let own = format!(r"\p{{{name}}}");
    let key = simplified(name);
    match key.as_str() {
        _ if Pattern::parse(&own).is_ok() => Some(own),
        "emojipresentationemojidefault" => Some(r"\p{Emoji_Presentation}".into()),
        "emojipresentationtextdefault" => Some(r"[\p{Emoji}--\p{Emoji_Presentation}]".into()),
        "emojipresentationtext" => Some(r"\P{Emoji}".into()),
        "emojirk" => Some(FLAGS_AND_KEYCAPS.into()),
        "emojinrk" => Some(format!(r"[\p{{Emoji}}--{FLAGS_AND_KEYCAPS}]")),
        "ep" => Some(r"\p{Extended_Pictographic}".into()),
        "alnum" => Some(r"[\p{Alphabetic}\p{Nd}]".into()),
        "blank" => Some(r"[\p{Zs}\t]".into()),
        "xdigit" => Some(r"[\p{Nd}\p{Hex_Digit}]".into()),
        "graph" => Some(r"[^\s\p{Cc}\p{Cn}]".into()),
        "print" => Some(r"[[^\s\p{Cc}\p{Cn}]\p{Zs}]".into()),
        _ if is_memberless(name) => Some(patterns::class(&[])),
        _ => {
            let mut prefixes = ["in", "block", "blk"].iter();
            let block = block(prefixes.find_map(|it| key.strip_prefix(it))?)?;
            let range = code_range(block.start(), block.end());
            Some(patterns::class(range.as_slice()))
        }
    }
}

/// Surrogates are in no text, and Unicode 11 emptied the classes that broke text around emoji.
fn is_memberless(name: &str) -> bool {
    const VALUES: [&str; 10] = [
        "cs",
        "surrogate",
        "eb",
        "ebase",
        "ebg",
        "ebasegaz",
        "em",
        "emodifier",
        "gaz",
        "glueafterzwj",
    ];
    VALUES.contains(&&*simplified(name.rsplit('=').next().unwrap_or(name)))
}

fn simplified(name: &str) -> String {
    let letters = name.chars().filter(char::is_ascii_alphanumeric);
    letters.map(|c| c.to_ascii_lowercase()).collect()
}

fn block(key: &str) -> Option<UnicodeBlock> {
    // Every block starts at a multiple of 16.
    let blocks = || {
        ('\0'..=char::MAX)
            .step_by(16)
            .filter_map(find_unicode_block)
    };
    let is_meant = |block: &UnicodeBlock| {
        let short = block.name().split(" and ").next().unwrap_or_default();
        simplified(block.name()) == key || simplified(short) == key
    };
    let mut last_start = None;
    let mut distinct = blocks().filter(|it| last_start.replace(it.start()) != Some(it.start()));
    distinct.find(is_meant)
}
