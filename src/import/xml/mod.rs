//! Streams an XML file, one element with all that it holds at a time. Prefixes are dropped from names. No
//! entity is expanded but XML's own five, and nothing outside the file is loaded.

mod decoded;

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::LoadOptions;
use super::city::attributes::Keys;
use crate::base::limits;
use crate::{Error, Result};
use decoded::Decoded;

pub struct Element {
    pub name: Name,
    pub line: usize,
    attributes: Vec<(Arc<str>, Box<str>)>,
    pub text: String,
    pub children: Vec<Element>,
}

/// A name without its prefix. A file has few, so they are shared.
#[derive(Clone)]
pub struct Name(Arc<str>);

impl std::ops::Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        *self.0 == **other
    }
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| **own == *name).map(|(_, value)| &**value)
    }

    pub fn children_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// Itself and all that it holds, in the file's order.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|element| pending.extend(element.children.iter().rev()))
        })
    }

    pub fn error(&self, path: &Path, cause: impl Display) -> Error {
        Error::at_line(path, self.line, format!("<{}>: {cause}", &*self.name))
    }
}

pub struct Document<'a> {
    path: &'a Path,
    reader: Reader<Decoded>,
    buffer: Vec<u8>,
    names: Keys,
    /// The elements that are open.
    depth: usize,
}

enum Piece {
    Start(Element),
    Text(String),
    End,
    EndOfFile,
}

impl<'a> Document<'a> {
    pub fn open(path: &'a Path, options: &LoadOptions) -> Result<Self> {
        let mut reader = Reader::from_reader(Decoded::open(path, options)?);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        Ok(Self { path, reader, buffer: Vec::new(), names: Keys::default(), depth: 0 })
    }

    /// The outermost element, still empty.
    pub fn root(&mut self) -> Result<Element> {
        self.next_start()?.ok_or_else(|| Error::input(self.path, "is not XML: it has no element"))
    }

    /// The next element that starts, at any depth, still empty. `None` is the end of the file.
    pub fn next_start(&mut self) -> Result<Option<Element>> {
        loop {
            match self.next_piece()? {
                Piece::Start(element) => return Ok(Some(element)),
                Piece::EndOfFile => return Ok(None),
                Piece::Text(_) | Piece::End => {}
            }
        }
    }

    /// Reads all that the element holds which has just started.
    pub fn complete(&mut self, mut element: Element) -> Result<Element> {
        loop {
            match self.next_piece()? {
                Piece::Start(child) => element.children.push(self.complete(child)?),
                Piece::Text(text) if element.text.is_empty() => element.text = text,
                Piece::Text(text) if element.children.is_empty() => element.text += &text,
                Piece::Text(_) => {}
                Piece::End | Piece::EndOfFile => {
                    element.children.shrink_to_fit();
                    return Ok(element);
                }
            }
        }
    }

    /// About its code page, if that was guessed.
    pub fn warning(&mut self) -> Option<String> {
        self.reader.get_mut().warning.take()
    }

    fn next_piece(&mut self) -> Result<Piece> {
        self.buffer.clear();
        self.reader.get_mut().allowance = limits::XML_TEXT_BYTES;
        let line = self.reader.get_mut().line;
        let event = self.reader.read_event_into(&mut self.buffer);
        let (path, last_line) = (self.path, self.reader.get_mut().line);
        let fail = |cause: String| Error::at_line(path, line, cause);
        let explain = |error: quick_xml::Error| match error {
            quick_xml::Error::Io(cause) => Error::at_line(path, last_line, cause),
            quick_xml::Error::Syntax(cause) if cause.to_string().contains("end of input") => {
                fail("the file is cut off".into())
            }
            other => fail(other.to_string()),
        };
        Ok(match event.map_err(explain)? {
            Event::Start(start) => {
                self.depth += 1;
                limits::check("levels of elements", self.depth, limits::XML_DEPTH).map_err(fail)?;
                Piece::Start(element(&start, line, &mut self.names).map_err(fail)?)
            }
            Event::End(_) => {
                self.depth -= 1;
                Piece::End
            }
            // Indentation is no text, and would take most of the memory.
            Event::Text(text) if text.starts_with('\n') && text.trim_ascii().is_empty() => {
                Piece::Text(String::new())
            }
            Event::Text(text) => Piece::Text(text.to_string()),
            Event::CData(text) => Piece::Text(text.to_string()),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                let text = quick_xml::escape::unescape(&reference);
                Piece::Text(
                    text.map_err(|_| fail(format!("the entity `{reference}` is not one of XML's own")))?
                        .into(),
                )
            }
            Event::DocType(text) if text.contains("<!ENTITY") => {
                return Err(fail("declares entities, which Veduta neither loads nor expands".into()));
            }
            Event::Eof if self.depth > 0 => return Err(fail("the file is cut off".into())),
            Event::Eof => Piece::EndOfFile,
            _ => Piece::Text(String::new()),
        })
    }
}

fn element(start: &BytesStart, line: usize, names: &mut Keys) -> Result<Element, String> {
    let mut attributes = Vec::new();
    // The check for repeated names takes quadratic time.
    for attribute in start.attributes().with_checks(false) {
        let attribute = attribute.map_err(|cause| cause.to_string())?;
        if attribute.key.as_namespace_binding().is_none() {
            let value =
                attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|cause| cause.to_string())?;
            attributes.push((names.share(attribute.key.local_name().as_ref()), value.into()));
        }
    }
    let name = Name(names.share(start.local_name().as_ref()));
    Ok(Element { name, line, attributes, text: String::new(), children: Vec::new() })
}

/// The numbers in an element's text.
pub fn numbers<'a>(path: &'a Path, element: &'a Element) -> impl Iterator<Item = Result<f64>> {
    let number = |word: &str| {
        let number = word.parse().ok().filter(|number: &f64| number.is_finite());
        number
            .map_or_else(|| crate::settings::parse_number(word), Ok)
            .map_err(|cause| element.error(path, cause))
    };
    element.text.split_ascii_whitespace().map(number)
}
