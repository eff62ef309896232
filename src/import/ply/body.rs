//! Reads the rows of a PLY file, from text or from binary data, into one column for each property.

use std::path::Path;

use super::header::{Element, Format, Property, Type};
use crate::base::limits;
use crate::import::source::{Statement, coordinate, fields};
use crate::{Error, Result};

/// One property's numbers for all rows.
pub struct Column<'a> {
    pub property: &'a Property,
    pub numbers: Vec<f64>,
    /// For a list, where each row ends in `numbers`.
    ends: Vec<usize>,
}

impl Column<'_> {
    pub fn list(&self, row: usize) -> &[f64] {
        &self.numbers[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }

    /// Takes one row's share from `next`.
    fn read(&mut self, mut next: impl FnMut(Type) -> Result<f64, String>) -> Result<(), String> {
        let Some(length) = self.property.length else {
            self.numbers.push(next(self.property.kind)?);
            return Ok(());
        };
        let length = next(length)?;
        if length < 0.0 || length.fract() != 0.0 {
            return Err(format!("{length} is not the length of a list"));
        }
        // Room is made number by number, so a lying length only runs into the end of the data.
        for _ in 0..length as usize {
            self.numbers.push(next(self.property.kind)?);
        }
        self.ends.push(self.numbers.len());
        Ok(())
    }
}

/// The rows of one element.
#[derive(Default)]
pub struct Table<'a> {
    pub rows: usize,
    columns: Vec<Column<'a>>,
}

impl<'a> Table<'a> {
    /// An empty table, if `room` can hold as many rows of `least` each as the header promises.
    fn new(element: &'a Element, least: usize, room: usize) -> Result<Self, String> {
        let Element { name, count, properties } = element;
        if count.saturating_mul(least) > room {
            let most = room / least;
            return Err(format!(
                "the header promises {count} of `{name}`, but the file has room for {most}; it may be cut off"
            ));
        }
        let limit = if name == "face" { limits::TRIANGLES } else { 3 * limits::TRIANGLES };
        limits::check(&format!("rows of `{name}`"), *count, limit)?;
        let column = |property| Column { property, numbers: Vec::new(), ends: Vec::new() };
        let rows = if properties.is_empty() { 0 } else { *count };
        Ok(Self { rows, columns: properties.iter().map(column).collect() })
    }

    fn find(&self, name: &str, is_list: bool) -> Option<&Column<'a>> {
        let is_wanted = |property: &Property| property.name == name && property.length.is_some() == is_list;
        self.columns.iter().find(|column| is_wanted(column.property))
    }

    /// The columns of single numbers for the first of `spellings` that is all there.
    pub fn scalars<const N: usize>(&self, spellings: &[[&str; N]]) -> Option<[&Column<'a>; N]> {
        spellings.iter().find_map(|names| {
            names.iter().map(|name| self.find(name, false)).collect::<Option<Vec<_>>>()?.try_into().ok()
        })
    }

    pub fn lists(&self, spellings: &[&str]) -> Option<&Column<'a>> {
        spellings.iter().find_map(|name| self.find(name, true))
    }
}

/// Reads one row from each of `lines`. `size` is that of the file.
pub fn read_text<'a, 'b>(
    path: &Path,
    element: &'a Element,
    lines: &mut impl Iterator<Item = Statement<'b>>,
    size: usize,
) -> Result<Table<'a>> {
    let name = &element.name;
    let mut table =
        Table::new(element, 2 * element.properties.len(), size).map_err(|cause| Error::input(path, cause))?;
    for row in 0..table.rows {
        let statement = lines.next().ok_or_else(|| {
            let cause =
                format!("the header promises {} of `{name}`, but the file ends after {row}", table.rows);
            Error::input(path, cause)
        })?;
        let misfit =
            |amount| format!("{name} {row} has {amount} numbers than the header says; is a count wrong?");
        let mut words = fields(statement.text());
        let mut next = |_| coordinate(words.next().ok_or_else(|| misfit("fewer"))?);
        let read = table.columns.iter_mut().try_for_each(|column| column.read(&mut next));
        read.and_then(|()| words.next().map_or(Ok(()), |_| Err(misfit("more"))))
            .map_err(|cause| Error::at_line(path, statement.line, cause))?;
    }
    Ok(table)
}

/// Reads the element's rows off the front of `bytes`.
pub fn read_binary<'a>(element: &'a Element, format: Format, bytes: &mut &[u8]) -> Result<Table<'a>, String> {
    let least =
        element.properties.iter().map(|property| property.length.unwrap_or(property.kind).size()).sum();
    let mut table = Table::new(element, least, bytes.len())?;
    for row in 0..table.rows {
        let mut next = |kind: Type| match bytes.split_off(..kind.size()) {
            Some(bytes) => Ok(number(bytes, kind, format)),
            None => Err(format!("the file is cut off in {} {row}", element.name)),
        };
        table.columns.iter_mut().try_for_each(|column| column.read(&mut next))?;
    }
    Ok(table)
}

fn number(bytes: &[u8], kind: Type, format: Format) -> f64 {
    let shift_in = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
    let word = match format {
        Format::BigEndian => bytes.iter().fold(0, shift_in),
        _ => bytes.iter().rev().fold(0, shift_in),
    };
    match kind {
        Type::I8 => f64::from(word as i8),
        Type::I16 => f64::from(word as i16),
        Type::I32 => f64::from(word as i32),
        Type::I64 => word as i64 as f64,
        Type::U8 | Type::U16 | Type::U32 | Type::U64 => word as f64,
        Type::F32 => f64::from(f32::from_bits(word as u32)),
        Type::F64 => f64::from_bits(word),
    }
}
