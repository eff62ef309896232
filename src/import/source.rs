//! The one place where files are found, read and decoded.

use std::borrow::Cow;
use std::fs;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result, limits};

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
    fs::read(path).map_err(|source| Error::io(path, source))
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
    Path::new(relative).components().try_fold(folder.to_path_buf(), |found, step| {
        if found.join(step).exists() {
            return Some(found.join(step));
        }
        let wanted = step.as_os_str().to_string_lossy().to_lowercase();
        let names = fs::read_dir(found.join(".")).ok()?.flatten().map(|entry| entry.file_name());
        Some(found.join(names.filter(|name| name.to_string_lossy().to_lowercase() == wanted).min()?))
    })
}

/// A text file's content, with `\n` line ends.
pub struct Text<'a> {
    content: Cow<'a, str>,
    is_guessed: bool,
}

impl Text<'_> {
    pub fn warning(&self, path: &Path) -> Option<String> {
        let cause = "is not Unicode, so names were read as Windows-1252; save it as UTF-8 if they look wrong";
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
    let is_guessed = exact.is_none();
    let mut content = exact.unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(&bytes[mark..]).0);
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
    /// The first word, and the rest.
    pub fn split(&self) -> (&str, &str) {
        self.text.split_once(char::is_whitespace).map_or((&self.text, ""), |(word, rest)| (word, rest.trim()))
    }
}

/// The statements of an OBJ or MTL file: continued lines joined, blanks and comments left out.
pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = text.lines().map(|line| line.trim_start_matches('\u{feff}').trim()).zip(1..);
    std::iter::from_fn(move || {
        let (first, line) = lines.find(|(text, _)| !text.is_empty() && !text.starts_with('#'))?;
        let mut text = Cow::Borrowed(first);
        while text.ends_with('\\') {
            let joined = text.to_mut();
            joined.pop();
            joined.push(' ');
            joined.push_str(lines.next().map_or("", |(next, _)| next));
        }
        Some(Statement { line, text })
    })
}

/// The words of a statement made of numbers, up to a trailing comment.
pub fn fields(rest: &str) -> std::str::SplitWhitespace<'_> {
    rest.split('#').next().unwrap_or_default().split_whitespace()
}

/// Reads a coordinate. Non-finite ones pass, to be dropped and counted with their triangles.
pub fn coordinate(word: &str) -> Result<f64, String> {
    word.parse().or_else(|_| {
        let is_nan = word.to_lowercase().trim_start_matches('-').starts_with("nan(");
        if is_nan { Ok(f64::NAN) } else { crate::settings::parse_number(word) }
    })
}
