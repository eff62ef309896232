//! Typed access to TOML, where every mistake comes with its line.

use std::fmt::Display;
use std::path::Path;

use glam::DVec3;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::base::error::unknown;
use crate::import::source::{line_at, resolve};
use crate::settings::{SettingType, Source};
use crate::{Error, Result};

/// A value, with the key and the place that it has in its file.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub path: &'a Path,
    text: &'a str,
    pub key: &'a str,
    offset: usize,
    value: &'a DeValue<'a>,
}

/// A table whose keys are all known.
pub struct Table<'a> {
    pub field: Field<'a>,
    entries: Vec<Field<'a>>,
}

pub fn parse<'a>(path: &Path, text: &'a str) -> Result<DeValue<'a>> {
    let at = |error: &toml::de::Error| line_at(text, error.span().map_or(0, |span| span.start));
    let table = DeTable::parse(text).map_err(|error| {
        let line = text.lines().nth(at(&error) - 1).unwrap_or_default().trim();
        let has_comma = line
            .as_bytes()
            .windows(3)
            .any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
        let hint = match () {
            () if line.contains('\\') => "; write paths with / or in 'single quotes'",
            () if line.contains(['“', '”', '‘', '’']) => "; TOML needs straight quotes",
            () if line.contains('\u{a0}') => "; it has a no-break space, so type its spaces again",
            () if has_comma => "; write numbers with a decimal point",
            () => "",
        };
        Error::at_line(path, at(&error), format!("{} in `{line}`{hint}", error.message().trim()))
    })?;
    Ok(DeValue::Table(table.into_inner()))
}

impl<'a> Field<'a> {
    pub fn root(path: &'a Path, text: &'a str, value: &'a DeValue<'a>) -> Self {
        Self { path, text, key: "the file", offset: 0, value }
    }

    fn child(&self, key: &'a str, offset: usize, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { key, offset, value: value.get_ref(), ..*self }
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::at_line(self.path, line_at(self.text, self.offset), cause)
    }

    fn expected(&self, what: &str) -> Error {
        self.error(format!("`{}` must be {what}", self.key))
    }

    pub fn is_table(&self) -> bool {
        self.value.is_table()
    }

    pub fn is_list(&self) -> bool {
        self.value.is_array()
    }

    pub fn entries(&self) -> Result<Vec<Self>> {
        let table = self.value.as_table().ok_or_else(|| self.expected("a table"))?;
        Ok(table.iter().map(|(key, value)| self.child(key.get_ref(), key.span().start, value)).collect())
    }

    pub fn table(&self, keys: &[&str]) -> Result<Table<'a>> {
        let entries = self.entries()?;
        match entries.iter().find(|entry| !keys.contains(&entry.key)) {
            Some(entry) => Err(entry.error(unknown("key", entry.key, keys.iter().copied()))),
            None => Ok(Table { field: *self, entries }),
        }
    }

    pub fn list(&self) -> Result<Vec<Self>> {
        let wanted =
            if self.is_table() { format!("a list; write [[{}]]", self.key) } else { "a list".into() };
        let items = self.value.as_array().ok_or_else(|| self.expected(&wanted))?;
        Ok(items.iter().map(|item| self.child(self.key, item.span().start, item)).collect())
    }

    /// The value as it would be typed after `--set KEY=`.
    pub fn text(&self) -> Result<String> {
        match self.value {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Boolean(flag) => Ok(flag.to_string()),
            DeValue::Float(number) => Ok(number.as_str().into()),
            DeValue::Integer(number) => match i64::from_str_radix(number.as_str(), number.radix()) {
                Ok(number) => Ok(number.to_string()),
                Err(_) => Err(self.expected("a smaller number")),
            },
            DeValue::Array(_) => {
                Ok(self.list()?.iter().map(Self::text).collect::<Result<Vec<_>>>()?.join(","))
            }
            DeValue::Table(_) | DeValue::Datetime(_) => Err(self.expected("a number, text or a list")),
        }
    }

    /// A built-in name as it is, or a file's path from the scene file's folder.
    pub fn file_or_name(&self) -> Result<String> {
        let source = Source(self.text()?);
        match source.file() {
            Some(_) => {
                Ok(resolve(self.path, &source.0).map_err(|cause| self.error(cause))?.to_string_lossy().into())
            }
            None => Ok(source.0),
        }
    }

    pub fn value<T: SettingType>(&self) -> Result<T> {
        T::from_text(&self.text()?).map_err(|cause| self.error(format!("{}: {cause}", self.key)))
    }

    pub fn within(&self, least: f64, most: f64) -> Result<f64> {
        let number = self.value()?;
        if (least..=most).contains(&number) {
            Ok(number)
        } else {
            Err(self.expected(&format!("from {least} to {most}")))
        }
    }

    pub fn positive(&self) -> Result<f64> {
        let number = self.value()?;
        if number > 0.0 { Ok(number) } else { Err(self.expected("above 0")) }
    }

    pub fn numbers<const N: usize>(&self) -> Result<[f64; N]> {
        let wrong = || self.expected(&format!("a list of {N} numbers"));
        let numbers =
            self.list().map_err(|_| wrong())?.iter().map(Self::value).collect::<Result<Vec<f64>>>()?;
        numbers.try_into().map_err(|_| wrong())
    }

    pub fn vector(&self) -> Result<DVec3> {
        self.numbers().map(DVec3::from)
    }
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<Field<'a>> {
        self.entries.iter().find(|entry| entry.key == key).copied()
    }

    pub fn require(&self, key: &str) -> Result<Field<'a>> {
        self.get(key).ok_or_else(|| self.field.error(format!("{} needs `{key}`", self.field.key)))
    }

    /// Reads `key` with `read`, if it is there.
    pub fn read<T>(&self, key: &str, read: impl FnOnce(&Field<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    pub fn value<T: SettingType>(&self, key: &str) -> Result<Option<T>> {
        self.read(key, Field::value)
    }

    /// The items of the list `key`, or none.
    pub fn list(&self, key: &str) -> Result<Vec<Field<'a>>> {
        Ok(self.read(key, Field::list)?.unwrap_or_default())
    }
}
