//! An XML file as UTF-8 with `\n` line ends, a piece at a time. Each piece ends after a `>`, so no letter
//! is cut in two, and is decoded as any other text file is.

use std::fs::File;
use std::io::{self, BufRead, Read, Take};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use crate::base::{limits, text};
use crate::import::progress::Progress;
use crate::import::settings::ENCODING;
use crate::import::{LoadOptions, source};
use crate::{Error, Result};

const PIECE: u64 = 1 << 20;

pub struct Decoded {
    path: PathBuf,
    file: Take<File>,
    size: u64,
    progress: Progress,
    /// The byte-order mark of UTF-16, and how `>` is written.
    mark: &'static [u8],
    closer: &'static [u8],
    code_page: Option<&'static Encoding>,
    /// What has been read but not decoded.
    raw: Vec<u8>,
    text: Vec<u8>,
    consumed: usize,
    /// That of the next byte, counted from 1.
    pub line: usize,
    /// The bytes that may still be consumed before the next tag or text has to end.
    pub allowance: usize,
    pub warning: Option<String>,
}

impl Decoded {
    pub fn open(path: &Path, options: &LoadOptions) -> Result<Self> {
        let size = source::size_of(path)?;
        source::check_start(path, &source::read_start(path)?, size)?;
        let (mut file, mut raw) =
            (File::open(path).map_err(|cause| Error::io(path, cause))?.take(size), Vec::new());
        file.by_ref().take(256).read_to_end(&mut raw).map_err(|cause| Error::io(path, cause))?;
        let (mark, closer): (&[u8], &[u8]) = match raw[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err(Error::input(path, "is UTF-32; save it as UTF-8"));
            }
            [0xff, 0xfe, ..] | [_, 0, ..] => (b"\xff\xfe", b">\0"),
            [0xfe, 0xff, ..] | [0, ..] => (b"\xfe\xff", b"\0>"),
            _ => (b"", b">"),
        };
        let code_page = options.settings.get(&ENCODING).map(|page| page.0).or_else(|| declared(&raw));
        raw.drain(..if raw.starts_with(mark) { mark.len() } else { 0 });
        let (path, progress) = (path.into(), options.progress.clone());
        Ok(Self {
            path,
            file,
            size,
            progress,
            mark,
            closer,
            code_page,
            raw,
            text: Vec::new(),
            consumed: 0,
            line: 1,
            allowance: 0,
            warning: None,
        })
    }

    fn decode_piece(&mut self) -> io::Result<()> {
        let mut searched = 0;
        let end = loop {
            if self.file.by_ref().take(PIECE).read_to_end(&mut self.raw)? == 0 {
                break self.raw.len();
            }
            let width = self.closer.len();
            if let Some(last) =
                self.raw[searched..].chunks_exact(width).rposition(|letter| letter == self.closer)
            {
                break searched + width * (last + 1);
            }
            searched = self.raw.len() / width * width;
            check_length(searched)?;
        };
        let bytes: Vec<u8> = [self.mark, &self.raw[..end]].concat();
        self.raw.drain(..end);
        let text = text::decode(&self.path, &bytes, self.code_page).map_err(|error| match error {
            Error::Input { line, cause, .. } => {
                self.line += line.unwrap_or(1) - 1;
                io::Error::other(cause)
            }
            other => io::Error::other(other),
        })?;
        self.warning = self.warning.take().or(text.warning(&self.path));
        self.code_page = self.code_page.or(text.guess);
        (self.text, self.consumed) = (text.as_bytes().into(), 0);
        self.progress.report(self.size - self.file.limit(), self.size);
        Ok(())
    }
}

fn check_length(bytes: usize) -> io::Result<()> {
    limits::check("bytes in one tag or text", bytes, limits::XML_TEXT_BYTES).map_err(io::Error::other)
}

/// The code page in the XML declaration. Valid UTF-8 is read as that, whatever it declares.
fn declared(start: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(start);
    let label = start.split("?>").next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|page| page.is_ascii_compatible() && *page != encoding_rs::UTF_8)
}

impl BufRead for Decoded {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.allowance == 0 {
            check_length(limits::XML_TEXT_BYTES + 1)?;
        }
        if self.consumed == self.text.len() {
            self.decode_piece()?;
        }
        Ok(&self.text[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.line += self.text[self.consumed..][..count].iter().filter(|&&byte| byte == b'\n').count();
        self.consumed += count;
        self.allowance = self.allowance.saturating_sub(count);
    }
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
