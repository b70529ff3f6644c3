//! Text and numbers, however they were saved. Every text reader starts here.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use icu_normalizer::ComposingNormalizerBorrowed;

/// In UTF-16 every other byte of Latin text is zero, which shows within a few lines.
const UTF16_SAMPLE_BYTES: usize = 512;
/// Bounds the time that guessing a legacy encoding takes.
const LEGACY_SAMPLE_BYTES: usize = 1 << 20;
const MAX_QUOTED_CHARS: usize = 40;

/// Decodes any common encoding, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => Cow::Owned(decode_utf32(rest, u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, rest @ ..] => Cow::Owned(decode_utf32(rest, u32::from_be_bytes)),
        _ if is_mostly_utf8(bytes) => Cow::Owned(decode_mostly_utf8(bytes)),
        // `decode` lets a byte-order mark overrule the guess.
        _ => guess_encoding(bytes).decode(bytes).0,
    };
    // U+001A is the end-of-file mark of old DOS programs.
    if text.contains(['\r', '\u{1a}', '\u{feff}']) {
        return Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{1a}', '\u{feff}'], ""));
    }
    text
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(UTF16_SAMPLE_BYTES)];
    let mostly_zero =
        |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        let mut detector = chardetng::EncodingDetector::new();
        detector.feed(&bytes[..bytes.len().min(LEGACY_SAMPLE_BYTES)], true);
        detector.guess(None, false)
    }
}

/// As when a line from a legacy editor has been pasted in.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return false;
    }
    let (letters, invalid) = bytes.utf8_chunks().fold((0, 0), |(letters, invalid), chunk| {
        (letters + chunk.valid().chars().filter(|letter| !letter.is_ascii()).count(), invalid + chunk.invalid().len())
    });
    letters > 2 * invalid
}

fn decode_mostly_utf8(bytes: &[u8]) -> String {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect()
}

fn decode_utf32(bytes: &[u8], word: fn([u8; 4]) -> u32) -> String {
    bytes.as_chunks().0.iter().map(|&code| char::from_u32(word(code)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Parses a number, also with a Unicode minus, a decimal comma or grouped thousands.
///
/// A lone comma is taken as the decimal mark. [`could_be_thousands`] tells when that is in doubt.
pub fn number(text: &str) -> Option<f64> {
    if let Ok(plain) = text.parse() {
        return Some(plain);
    }
    let bare =
        text.replace(['\u{2212}', '\u{2013}'], "-").replace(|c: char| c.is_whitespace() || c == '\'' || c == '’', "");
    // Ledgers put the minus last.
    let bare = bare.strip_suffix('-').map_or(bare.clone(), |rest| format!("-{rest}"));
    let comma_is_decimal = bare.matches(',').count() == 1 && bare.rfind(',') > bare.rfind('.');
    if comma_is_decimal { bare.replace('.', "").replace(',', ".") } else { bare.replace(',', "") }.parse().ok()
}

/// Whether text such as `1,234` reads as well with the comma grouping thousands as marking decimals.
pub fn could_be_thousands(text: &str) -> bool {
    text.trim_start_matches(['-', '+', '\u{2212}']).split_once(',').is_some_and(|(whole, rest)| {
        let all_digits = whole.chars().chain(rest.chars()).all(|c| c.is_ascii_digit());
        all_digits && (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
    })
}

/// A name as it looks: accents joined to their letters, and plain spaces with none at its ends.
pub fn tidy(name: &str) -> String {
    ComposingNormalizerBorrowed::new_nfc().normalize(name.trim()).replace('\u{a0}', " ")
}

/// A value as an error shows it: quoted, and cut short if long.
pub fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(MAX_QUOTED_CHARS).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encodings_and_line_ends_read_alike() {
        let text = "Fichte;Höhe\r\nKiefer;Größe\r";
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let legacy = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
        for bytes in [
            text.into(),
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [&[0xff, 0xfe], &utf16[..]].concat(),
            utf16,
            legacy,
        ] {
            assert_eq!(decode(&bytes), "Fichte;Höhe\nKiefer;Größe\n");
        }
    }

    #[test]
    fn a_stray_legacy_letter_does_not_garble_the_rest() {
        assert_eq!(decode(&["Épicéa, chêne, h".as_bytes(), b"\xeatre"].concat()), "Épicéa, chêne, hêtre");
    }

    #[test]
    fn names_that_look_alike_are_alike() {
        assert_eq!(tidy(" Gemeine\u{a0}Fo\u{308}hre "), "Gemeine Föhre");
    }

    #[test]
    fn numbers_read_as_people_write_them() {
        for text in
            ["-1234.5", "\u{2212}1234,5", "-1,234.5", "-1.234,5", "-1\u{a0}234,5", "-1'234.5", "-1.2345E3", "1234.5-"]
        {
            assert_eq!(number(text), Some(-1234.5), "{text}");
        }
        assert_eq!(number("twelve"), None);
        assert!(could_be_thousands("1,234") && !could_be_thousands("0,234") && !could_be_thousands("1,23"));
    }
}
