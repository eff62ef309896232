//! The one place where files are found, read and decoded.

use std::borrow::Cow;
use std::fs;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::settings::{CodePage, ENCODING};
use crate::scene::glob::compose;
use crate::{Error, Result, Settings, limits};

/// The size of a regular file. Pipes and devices are refused, because reading them may not end.
pub fn size_of(path: &Path) -> Result<u64> {
    let metadata = fs::metadata(path).map_err(|source| Error::io(path, source))?;
    if metadata.is_file() { Ok(metadata.len()) } else { Err(Error::input(path, "is not a regular file")) }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let size = size_of(path)?;
    if size > limits::FILE_BYTES {
        return Err(Error::input(path, format!("{size} bytes are past the limit of {}", limits::FILE_BYTES)));
    }
    // The kernel's own files claim to be regular and empty, and some of them never end.
    let read_stated = || -> io::Result<_> {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize)?;
        fs::File::open(path)?.take(size).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read_stated().map_err(|source| Error::io(path, source))
}

/// Reads a model or a scene file, and names what a download often leaves in place of one.
pub fn read_model(path: &Path) -> Result<Vec<u8>> {
    const IMPOSTORS: [(&[u8], &str); 5] = [
        (b"PK\x03\x04", "is a ZIP archive; unpack it first"),
        (b"\x1f\x8b\x08", "is compressed with gzip; unpack it first"),
        (b"version https://git-lfs", "is a Git LFS pointer; `git lfs pull` fetches the model"),
        (b"<!doctype html", "is a web page; download the model itself"),
        (b"<html", "is a web page; download the model itself"),
    ];
    let bytes = read(path)?;
    let start = bytes.trim_ascii_start();
    let starts_with = |mark: &[u8]| start.get(..mark.len()).is_some_and(|own| own.eq_ignore_ascii_case(mark));
    match IMPOSTORS.iter().find(|(mark, _)| starts_with(mark)) {
        Some((_, cause)) => Err(Error::input(path, cause)),
        None if start.is_empty() => Err(Error::input(path, "is empty, so there are no surfaces to draw")),
        None => Ok(bytes),
    }
}

/// Finds the file that `referrer` calls `reference`. It forgives what a move from Windows or
/// from the author's machine breaks: backslashes, letter case, and folders that are gone.
pub fn resolve(referrer: &Path, reference: &str) -> Result<PathBuf, String> {
    let written = reference.trim().trim_matches('"').replace('\\', "/");
    let local = written.strip_prefix("file://").filter(|rest| rest.starts_with('/')).unwrap_or(&written);
    let folder = referrer.parent().unwrap_or(Path::new(""));
    if local.contains("://") {
        return Err(format!("`{reference}` is not a local file, and Veduta fetches nothing"));
    }
    // Windows would open `//host/share` over the network.
    let is_share = local.starts_with("//");
    let name = local.rsplit('/').next().unwrap_or_default();
    let in_place = if is_share { None } else { find_ignoring_case(folder, local) };
    in_place
        .or_else(|| find_ignoring_case(folder, name))
        .ok_or_else(|| format!("`{reference}` was not found"))
}

fn find_ignoring_case(folder: &Path, relative: &str) -> Option<PathBuf> {
    let exact = folder.join(relative);
    if relative.is_empty() || exact.exists() {
        return (!relative.is_empty()).then_some(exact);
    }
    let folded = |name: &std::ffi::OsStr| compose(&name.to_string_lossy()).to_lowercase();
    Path::new(relative).components().try_fold(folder.to_path_buf(), |found, step| {
        if found.join(step).exists() {
            return Some(found.join(step));
        }
        let wanted = folded(step.as_os_str());
        let names = fs::read_dir(found.join(".")).ok()?.flatten().map(|entry| entry.file_name());
        Some(found.join(names.filter(|name| folded(name) == wanted).min()?))
    })
}

/// A text file's content, with `\n` line ends.
pub struct Text<'a> {
    content: Cow<'a, str>,
    is_guessed: bool,
}

impl Text<'_> {
    pub fn warning(&self, path: &Path) -> Option<String> {
        let cause =
            "is not Unicode, so it was read as windows-1252; if names look wrong, set import.encoding";
        self.is_guessed.then(|| format!("{}: {cause}", path.display()))
    }
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.content
    }
}

pub fn decode<'a>(path: &Path, bytes: &'a [u8]) -> Result<Text<'a>> {
    decode_with(path, bytes, &Settings::default())
}

/// Decodes Unicode by its marks, and anything else by `import.encoding`.
pub fn decode_with<'a>(path: &Path, bytes: &'a [u8], settings: &Settings) -> Result<Text<'a>> {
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
    let mut is_guessed = false;
    let mut content = exact.unwrap_or_else(|| match settings.get(&ENCODING) {
        Some(CodePage(encoding)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        None => decode_mixed(&bytes[mark..], &mut is_guessed).into(),
    });
    // Old tools end a file with Ctrl-Z or pad it with zeros.
    if content.contains('\r') || content.ends_with(['\0', '\x1a']) {
        content = content.trim_end_matches(['\0', '\x1a']).replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if let Some(offset) = content.find('\0') {
        return Err(Error::at_line(
            path,
            line_at(&content, offset),
            "holds binary data where text is expected",
        ));
    }
    Ok(Text { content, is_guessed })
}

/// Reads each line as UTF-8 if it is, and as Windows-1252 if not. One `©` in an exporter's comment
/// then spoils no name, and needs no warning.
fn decode_mixed(bytes: &[u8], is_guessed: &mut bool) -> String {
    let decode_line = |line| {
        str::from_utf8(line).map(Cow::from).unwrap_or_else(|_| {
            *is_guessed |= !line.trim_ascii_start().starts_with(b"#");
            WINDOWS_1252.decode_without_bom_handling(line).0
        })
    };
    bytes.split_inclusive(|byte| b"\r\n".contains(byte)).map(decode_line).collect()
}

/// The line, counted from 1, that holds the byte at `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// One statement of a line-based format.
pub struct Statement<'a> {
    pub line: usize,
    text: Cow<'a, str>,
}

impl Statement<'_> {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The first word, and the rest.
    pub fn split(&self) -> (&str, &str) {
        self.text.split_once(char::is_whitespace).map_or((&self.text, ""), |(word, rest)| (word, rest.trim()))
    }
}

/// The statements of a line-based format: continued lines joined, blanks and comments left out.
pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = text.lines().map(|line| line.trim_start_matches('\u{feff}').trim()).zip(1..);
    std::iter::from_fn(move || {
        let (first, line) = lines.find(|(text, _)| !text.is_empty() && !text.starts_with('#'))?;
        let mut text = Cow::Borrowed(first);
        // Misread Shift JIS, GBK and Big5 have letters whose second byte looks like a backslash.
        while text
            .strip_suffix('\\')
            .is_some_and(|rest| rest.bytes().last().is_none_or(|byte| byte.is_ascii()))
        {
            let joined = text.to_mut();
            joined.pop();
            joined.push(' ');
            joined.push_str(lines.next().map_or("", |(next, _)| next));
        }
        Some(Statement { line, text })
    })
}

/// The words of a statement made of numbers, up to a trailing comment.
pub fn fields(rest: &str) -> impl Iterator<Item = &str> {
    let mut marks = rest.match_indices('#').map(|(at, _)| at);
    let is_in_number = |at: usize| rest[..at].ends_with("1.") && is_windows_nan(&rest[at - 2..]);
    rest[..marks.find(|&at| !is_in_number(at)).unwrap_or(rest.len())].split_whitespace()
}

/// Microsoft's C library prints non-finite numbers in ways of its own.
fn is_windows_nan(text: &str) -> bool {
    ["1.#QNAN", "1.#SNAN", "1.#IN", "nan("].iter().any(|spelling| text.starts_with(spelling))
}

/// Reads a coordinate. Non-finite ones pass, to be dropped and counted with their triangles.
pub fn coordinate(word: &str) -> Result<f64, String> {
    word.parse().or_else(|_| match is_windows_nan(word.trim_start_matches(['-', '+'])) {
        true => Ok(f64::NAN),
        false => crate::settings::parse_number(word),
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn decoded(bytes: &[u8]) -> (String, bool) {
        let text = decode(Path::new("a"), bytes).unwrap();
        (text.to_string(), text.is_guessed)
    }

    #[test]
    fn a_legacy_comment_spoils_no_name() {
        assert_eq!(decoded(b"# \xa9\no T\xc3\xbcr"), ("# ©\no Tür".into(), false));
        assert_eq!(decoded(b"o T\xfcr"), ("o Tür".into(), true));
    }

    #[test]
    fn statements_keep_the_line_that_they_start_on() {
        let all = statements("# a \\\n\n f 1\\\n2\t\ng •\\\nv").map(|own| (own.line, own.text().to_owned()));
        assert_eq!(all.collect::<Vec<_>>(), [(3, "f 1 2".into()), (5, "g •\\".into()), (6, "v".into())]);
    }

    #[test]
    fn a_comment_ends_the_fields_but_a_windows_nan_does_not() {
        let numbers: Vec<_> =
            fields("-1.#IND00 -nan(ind) 1.#2 3").map(|word| coordinate(word).unwrap()).collect();
        assert!(matches!(numbers[..], [a, b, 1.0] if a.is_nan() && b.is_nan()), "{numbers:?}");
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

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
