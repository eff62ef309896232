//! A PLY header: which elements follow, and which properties each has.

use std::path::Path;

use crate::import::source::{Statement, fields};
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Type {
    fn named(name: &str) -> Result<Self, String> {
        Ok(match name {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" => Self::U8,
            "short" | "int16" => Self::I16,
            "ushort" | "uint16" => Self::U16,
            "int" | "int32" => Self::I32,
            "uint" | "uint32" => Self::U32,
            "int64" => Self::I64,
            "uint64" => Self::U64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            _ => return Err(format!("`{name}` is not a PLY type")),
        })
    }

    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }
}

pub struct Property {
    pub name: String,
    pub kind: Type,
    /// For a list, the type of its length.
    pub length: Option<Type>,
}

pub struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

pub struct Header {
    pub format: Format,
    pub elements: Vec<Element>,
    /// The images that `comment TextureFile` names.
    pub textures: Vec<String>,
}

impl Header {
    /// Takes the statements up to `end_header`.
    pub fn parse<'a>(path: &Path, statements: &mut impl Iterator<Item = Statement<'a>>) -> Result<Self> {
        if !statements.next().is_some_and(|first| first.split().0.eq_ignore_ascii_case("ply")) {
            return Err(Error::input(path, "it does not start with `ply`"));
        }
        let mut header = Self { format: Format::Text, elements: Vec::new(), textures: Vec::new() };
        for statement in statements {
            let (keyword, rest) = statement.split();
            match keyword.to_ascii_lowercase().as_str() {
                "end_header" => return Ok(header),
                keyword => {
                    header.add(keyword, rest).map_err(|cause| Error::at_line(path, statement.line, cause))?
                }
            }
        }
        Err(Error::input(path, "there is no `end_header`; the file may be cut off"))
    }

    fn add(&mut self, keyword: &str, rest: &str) -> Result<(), String> {
        let lowered = rest.to_ascii_lowercase();
        let mut add_property = |name: &str, kind, length: Option<&str>| {
            let element = self.elements.last_mut().ok_or("a property comes before any element")?;
            let (kind, length) = (Type::named(kind)?, length.map(Type::named).transpose()?);
            element.properties.push(Property { name: name.into(), kind, length });
            Ok::<_, String>(())
        };
        match (keyword, fields(&lowered).collect::<Vec<_>>().as_slice()) {
            ("format", ["ascii", ..]) => self.format = Format::Text,
            ("format", ["binary_little_endian", ..]) => self.format = Format::LittleEndian,
            ("format", ["binary_big_endian", ..]) => self.format = Format::BigEndian,
            ("element", &[name, count]) => {
                let count = count.parse().map_err(|_| format!("`{count}` is not a number of elements"))?;
                self.elements.push(Element { name: name.into(), count, properties: Vec::new() });
            }
            ("property", &["list", length, kind, name, ..]) => add_property(name, kind, Some(length))?,
            ("property", &[kind, name, ..]) => add_property(name, kind, None)?,
            ("format" | "element" | "property", _) => {
                return Err(format!("`{keyword} {rest}` is not valid PLY"));
            }
            ("comment", [tag @ "texturefile", _, ..]) => self.textures.push(rest[tag.len()..].trim().into()),
            // Besides `comment` and `obj_info`, some programs write a bare line of credits.
            _ => {}
        }
        Ok(())
    }
}

/// Where the data starts, if the file has a header that announces binary data.
pub fn binary_start(bytes: &[u8]) -> Option<usize> {
    let mut lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte));
    let first = lines.next()?;
    // Where a lone CR ends the lines, an LF after the last one is data.
    let has_crlf = bytes[first.len() - 1..].starts_with(b"\r\n");
    let (mut start, mut is_binary) = (first.len(), false);
    for line in lines {
        start += line.len();
        let line_text = String::from_utf8_lossy(line).to_ascii_lowercase();
        match line_text.split_whitespace().take(2).collect::<Vec<_>>()[..] {
            ["format", format] if format.starts_with("binary") => is_binary = true,
            ["format", _] => return None,
            ["end_header"] => {
                let line_feed = has_crlf && bytes[start - 1..].starts_with(b"\r\n");
                return is_binary.then_some(start + usize::from(line_feed));
            }
            _ => {}
        }
    }
    None
}
