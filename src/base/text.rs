//! Turns a file's bytes into text, whichever way it was saved.

use std::borrow::Cow;
use std::ops::Deref;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

/// A text file's content, with `\n` line ends.
pub struct Text<'a> {
    content: Cow<'a, str>,
    /// The code page that it seems to be in, where that matters.
    pub guess: Option<&'static Encoding>,
}

impl Text<'_> {
    pub fn warning(&self, path: &Path) -> Option<String> {
        let (path, guess) = (path.display(), self.guess?.name());
        Some(format!(
            "{path}: is not Unicode, and was read as {guess}; if names look wrong, set import.encoding"
        ))
    }
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.content
    }
}

/// Decodes Unicode by its marks, and anything else as `code_page`, or by a guess.
pub fn decode<'a>(path: &Path, bytes: &'a [u8], code_page: Option<&'static Encoding>) -> Result<Text<'a>> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes {
        return Err(Error::input(path, "is UTF-32; save it as UTF-8"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        // Every format starts with ASCII, so a zero byte beside it betrays UTF-16.
        [1..=255, 0, _, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, 0, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let exact = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    if exact.is_none() && encoding != UTF_8 {
        return Err(Error::input(path, "is damaged UTF-16"));
    }
    let (mut content, guess) = match (exact, &bytes[mark..]) {
        (Some(content), _) => (content, None),
        (None, bytes) => match code_page {
            Some(encoding) => (encoding.decode_without_bom_handling(bytes).0, None),
            None => decode_unknown(bytes),
        },
    };
    if content.contains('\r') {
        content = content.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // Old tools end a file with Ctrl-Z, and pad it or a name in it with zeros.
    if content.contains('\0') || content.ends_with('\x1a') {
        let lines: Vec<_> = content.split('\n').map(|line| line.trim_end_matches(['\0', '\x1a'])).collect();
        content = lines.join("\n").into();
    }
    if let Some(offset) = content.find('\0') {
        return Err(Error::at_line(
            path,
            line_at(&content, offset),
            "holds binary data where text is expected",
        ));
    }
    Ok(Text { content, guess })
}

/// Decodes what is not valid UTF-8, and says which code page it guessed.
fn decode_unknown(bytes: &[u8]) -> (Cow<'_, str>, Option<&'static Encoding>) {
    /// Enough to tell the code page by; the detector is slow.
    const SAMPLE: usize = 1 << 20;
    let lines = || bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    let (mut letters, mut strays) = (0, 0);
    // One `©` in an exporter's comment spoils no name, and needs no warning.
    for chunk in lines().filter(|line| !line.starts_with(b"#")).flat_map(<[u8]>::utf8_chunks) {
        letters += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    // Legacy text forms a valid sequence now and then, but not most of the time.
    if letters >= 2 * strays {
        let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        let pieces = bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())]);
        return (pieces.collect::<String>().into(), (strays > 0).then_some(WINDOWS_1252));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&lines().flatten().copied().take(SAMPLE).collect::<Vec<_>>(), false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    (guess.decode_without_bom_handling(bytes).0, Some(guess))
}

/// The line, counted from 1, that holds the byte at `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn decoded(bytes: &[u8]) -> (String, bool) {
        let text = decode(Path::new("a"), bytes, None).unwrap();
        (text.to_string(), text.guess.is_some())
    }

    #[test]
    fn a_legacy_comment_spoils_no_name() {
        assert_eq!(decoded(b"# \xa9\no T\xc3\xbcr"), ("# ©\no Tür".into(), false));
        assert_eq!(decoded(b"o T\xfcr"), ("o Tür".into(), true));
    }

    #[test]
    fn a_stray_byte_spoils_no_other_letter() {
        assert_eq!(decoded(b"T\xc3\xb6\xc3\xb6l\xc3\xb6 \xb5m"), ("Töölö µm".into(), true));
    }

    proptest! {
        #![proptest_config(crate::base::random::seeded(1))]

        #[test]
        fn every_unicode_form_gives_the_same_text(
            lines in prop::collection::vec("[a-z äЖ階😀]{1,8}", 0..5),
            end in prop::sample::select(&["\n", "\r\n", "\r"][..]),
            mark in prop::sample::select(&["", "\u{feff}"][..]),
        ) {
            let saved = format!("{mark}o {}", lines.join(end));
            let utf16 = |order: fn(u16) -> [u8; 2]| saved.encode_utf16().flat_map(order).collect();
            for bytes in [saved.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                prop_assert_eq!(decoded(&bytes), (format!("o {}", lines.join("\n")), false));
            }
        }
    }
}
