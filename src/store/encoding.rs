//! Bytes to text and back, keeping the encoding and the line ends that the file came with.

use std::borrow::Cow;
use std::cmp::Reverse;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
    WINDOWS_1253,
};
use serde::{Deserialize, Serialize};

use super::utf16;
use crate::engine::grammar::printable;
use crate::engine::sort::StableSort;

/// How much of a file is looked at to tell what kind it is.
const SAMPLE_BYTES: usize = 64 << 10;
const SIGNATURES: [(&[u8], &str); 5] = [
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
    (b"{\\rtf1", "a rich text document"),
    (b"\x1f\x8b", "a gzip archive"),
];
const UTF_32_MARKS: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct TextFormat {
    #[serde(with = "by_name")]
    pub encoding: &'static Encoding,
    pub byte_order_mark: bool,
    pub line_end: LineEnd,
}

impl Default for TextFormat {
    fn default() -> Self {
        Self {
            encoding: UTF_8,
            byte_order_mark: false,
            line_end: LineEnd::Lf,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

#[derive(Clone, Debug)]
pub struct Decoded {
    /// Without a byte-order mark, and with its line ends as they were.
    pub text: String,
    pub format: TextFormat,
    /// States a guess, such as a legacy code page.
    pub note: Option<String>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("this is {0}, not plain text")]
    Binary(&'static str),
    #[error("this is UTF-32, which is not supported; save it as UTF-8")]
    Utf32,
    #[error("line {line} is not valid {encoding}, unlike the rest; save the file as UTF-8")]
    Malformed { encoding: &'static str, line: usize },
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("the file's encoding, {encoding}, cannot hold `{}` on line {line}", printable(&character.to_string()))]
pub struct EncodeError {
    pub encoding: &'static str,
    pub character: char,
    pub line: usize,
}

pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, DecodeError> {
    if let Some((_, kind)) = SIGNATURES
        .iter()
        .find(|(signature, _)| bytes.starts_with(signature))
    {
        return Err(DecodeError::Binary(kind));
    }
    if UTF_32_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        return Err(DecodeError::Utf32);
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
        bytes.drain(..length);
        encoding
    });
    let looks_binary = is_binary(sample(&bytes));
    let (text, encoding) = match marked.or_else(|| utf16::unmarked(sample(&bytes), looks_binary)) {
        Some(encoding) if encoding != UTF_8 => (decode_as(encoding, &bytes)?, encoding),
        _ if looks_binary => return Err(DecodeError::Binary("a binary file")),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8),
            Err(error) => {
                let encoding = marked
                    .unwrap_or_else(|| guess(error.as_bytes(), error.utf8_error().valid_up_to()));
                (decode_as(encoding, error.as_bytes())?, encoding)
            }
        },
    };
    let is_guess = marked.is_none() && encoding != UTF_8;
    let note = is_guess.then(|| {
        format!(
            "not UTF-8, so read as {}; if that is wrong, save it as UTF-8",
            encoding.name()
        )
    });
    let line_end = commonest_line_end(sample(text.as_bytes()));
    Ok(Decoded {
        text,
        format: TextFormat {
            encoding,
            byte_order_mark: marked.is_some(),
            line_end,
        },
        note,
    })
}

fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(SAMPLE_BYTES)]
}

/// A stray control character is left for the reader to point at; many of them are not text.
fn is_binary(sample: &[u8]) -> bool {
    // Sums of bytes are added many at a time.
    let count = |chunk: &[u8]| {
        chunk
            .iter()
            .map(|it| u8::from(matches!(it, 0..=8 | 14..=25)))
            .sum::<u8>()
    };
    let controls: usize = sample
        .chunks(u8::MAX.into())
        .map(|it| usize::from(count(it)))
        .sum();
    controls > 2 && controls > sample.len() / 50
}

/// The encoding of bytes that stop being UTF-8 at `first_invalid`.
fn guess(bytes: &[u8], first_invalid: usize) -> &'static Encoding {
    let around = sample(&bytes[first_invalid.saturating_sub(SAMPLE_BYTES / 2)..]);
    let (mut sound, mut broken) = (0, 0);
    for chunk in around.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    // Damaged UTF-8 read as a code page would turn each arrow into three letters.
    if sound >= broken {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(around, around.len() < SAMPLE_BYTES);
    let guessed = detector.guess(None, Utf8Detection::Deny);
    // A grammar has too few letters for statistics, but its arrows and ε give the code page away.
    let mut candidates = [
        guessed,
        WINDOWS_1252,
        GBK,
        SHIFT_JIS,
        EUC_KR,
        BIG5,
        EUC_JP,
        WINDOWS_1253,
    ];
    candidates.stable_sort_by_cached_key(|it| {
        Reverse(grammar_marks(&it.decode_without_bom_handling(around).0))
    });
    candidates
        .into_iter()
        .find(|it| decode_as(it, bytes).is_ok())
        .unwrap_or(WINDOWS_1252)
}

fn grammar_marks(text: &str) -> usize {
    let alternatives = || {
        text.lines()
            .flat_map(|line| line.split(['|', '>', '=', '→']).skip(1))
            .map(str::trim)
    };
    let empties = alternatives().filter(|&it| it == "ε").count();
    // In the Greek code page `å | ä | ö` has an ε too, but among other lone letters.
    let letters = alternatives()
        .filter(|it| !it.is_ascii() && it.chars().count() == 1)
        .count();
    text.matches('→').count() + if letters == empties { empties } else { 0 }
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, DecodeError> {
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    if !is_malformed {
        return Ok(text.into_owned());
    }
    let before = text
        .split(char::REPLACEMENT_CHARACTER)
        .next()
        .unwrap_or_default();
    Err(DecodeError::Malformed {
        encoding: encoding.name(),
        line: with_lf(before).matches('\n').count() + 1,
    })
}

fn commonest_line_end(sample: &[u8]) -> LineEnd {
    let count = |wanted: u8| memchr::memchr_iter(wanted, sample).count();
    let pairs = memchr::memmem::find_iter(sample, "\r\n").count();
    let counts = [
        (count(b'\r') - pairs, LineEnd::Cr),
        (pairs, LineEnd::CrLf),
        (count(b'\n') - pairs, LineEnd::Lf),
    ];
    counts
        .into_iter()
        .max_by_key(|(count, _)| *count)
        .map_or(LineEnd::Lf, |(_, line_end)| line_end)
}

/// The text with every CRLF and lone CR as LF.
pub fn with_lf(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

pub fn encode(text_with_lf: &str, format: &TextFormat) -> Result<Vec<u8>, EncodeError> {
    let mut text = match format.line_end {
        LineEnd::Lf => text_with_lf.to_owned(),
        LineEnd::CrLf => text_with_lf.replace('\n', "\r\n"),
        LineEnd::Cr => text_with_lf.replace('\n', "\r"),
    };
    let encoding = format.encoding;
    if format.byte_order_mark && encoding.output_encoding() == UTF_8 {
        text.insert(0, '\u{feff}');
    }
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let bytes_of = if encoding == UTF_16LE {
            u16::to_le_bytes
        } else {
            u16::to_be_bytes
        };
        return Ok(text.encode_utf16().flat_map(bytes_of).collect());
    }
    // Some encoders substitute quietly, as Shift_JIS does `\` for `¥`: only a round trip tells.
    let survives = |text: &str| {
        encoding
            .decode_without_bom_handling(&encoding.encode(text).0)
            .0
            == text
    };
    for (line, content) in (1..)
        .zip(text_with_lf.split('\n'))
        .filter(|(_, content)| !survives(content))
    {
        if let Some(character) = content
            .chars()
            .find(|c| !survives(c.encode_utf8(&mut [0; 4])))
        {
            return Err(EncodeError {
                encoding: encoding.name(),
                character,
                line,
            });
        }
    }
    Ok(encoding.encode(&text).0.into_owned())
}

mod by_name {
    use encoding_rs::Encoding;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(
        encoding: &&'static Encoding,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        out.serialize_str(encoding.name())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<&'static Encoding, D::Error> {
        let name = String::deserialize(input)?;
        let encoding = Encoding::for_label_no_replacement(name.as_bytes());
        encoding.ok_or_else(|| D::Error::custom(format!("unknown encoding {name:?}")))
    }
}
