//! Tells UTF-16 that has no byte-order mark from other text, and from what is not text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// How the bytes look when read in one byte order.
struct Reading {
    encoding: &'static Encoding,
    ascii: usize,
    /// Arrows, and letters of the small alphabets, whose high byte would be a control character.
    telling: usize,
    /// What no text holds: controls, lone surrogates and private characters.
    faults: usize,
}

impl Reading {
    fn new(sample: &[u8], encoding: &'static Encoding) -> Self {
        let mut reading = Self {
            encoding,
            ascii: 0,
            telling: 0,
            faults: 0,
        };
        let text = encoding.decode_without_bom_handling(sample).0;

        // The sample may end in the middle of a character.
        for c in text
            .strip_suffix(char::REPLACEMENT_CHARACTER)
            .unwrap_or(&text)
            .chars()
        {
            match c {
                _ if c.is_ascii_graphic() || c.is_ascii_whitespace() => reading.ascii += 1,
                _ if c.is_control() => reading.faults += 1,
                '\u{e000}'..='\u{f8ff}' | '\u{fffd}'..='\u{ffff}' => reading.faults += 1,
                '→' => reading.telling += 1,
                ..'\u{2000}' if c.is_alphabetic() => reading.telling += 1,
                _ => {}
            }
        }
        reading
    }
}

/// `looks_binary` is the verdict on the sample as single bytes.
pub fn unmarked(sample: &[u8], looks_binary: bool) -> Option<&'static Encoding> {
    let has_nul = || sample.chunks_exact(2).any(|it| it == [0, 0]);
    if !(looks_binary || sample.contains(&0)) || !sample.len().is_multiple_of(2) || has_nul() {
        return None;
    }

    let readings = [UTF_16BE, UTF_16LE].map(|it| Reading::new(sample, it));
    let best = readings.iter().max_by_key(|it| (it.ascii, it.telling))?;
    let is_largely_ascii = best.ascii > (sample.len() / 8).max(1);

    // One stray zero byte does not make UTF-16 of a text that reads well without it.
    let is_utf8 = std::str::from_utf8(sample)
        .err()
        .is_none_or(|it| it.error_len().is_none());
    let signs = best.ascii + if looks_binary { best.telling } else { 0 };
    let reads_only_so = best.faults == 0 && signs > 1 && (looks_binary || !is_utf8);

    (is_largely_ascii || reads_only_so).then_some(best.encoding)
}
