//! JSON read a piece at a time. A city's objects stay text until their turn comes, which saves
//! memory and lets them be parsed in parallel. Errors still name their place in the whole file.

use std::fmt::Display;
use std::path::Path;

use rayon::prelude::*;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::import::source::line_at;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub struct Json<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl<'a> Json<'a> {
    /// The values at the top of the file; there is at least one.
    pub fn documents(self) -> Result<Vec<&'a RawValue>> {
        let stream = serde_json::Deserializer::from_str(self.text).into_iter();
        let documents = stream.collect::<Result<Vec<_>, _>>().map_err(|e| self.explain(self.text, &e))?;
        if documents.is_empty() { Err(Error::input(self.path, "is empty")) } else { Ok(documents) }
    }

    pub fn parse<T: Deserialize<'a>>(self, piece: &'a RawValue) -> Result<T> {
        serde_json::from_str(piece.get()).map_err(|error| self.explain(piece.get(), &error))
    }

    /// An error at the start of `piece`.
    pub fn error(self, piece: &RawValue, cause: impl Display) -> Error {
        self.error_at(self.offset_of(piece.get()), cause)
    }

    fn offset_of(self, piece: &str) -> usize {
        piece.as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn explain(self, piece: &str, error: &serde_json::Error) -> Error {
        let lines_before = piece.split_inclusive('\n').take(error.line().saturating_sub(1));
        let within = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = match error.is_eof() {
            true => "the file is cut off",
            false => message.split(" at line ").next().unwrap_or_default(),
        };
        self.error_at(self.offset_of(piece) + within, cause)
    }

    fn error_at(self, offset: usize, cause: impl Display) -> Error {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
        Error::at_line(self.path, line_at(self.text, offset), format!("column {column}: {cause}"))
    }
}

/// Reads `items` in parallel, in batches that each have a state of their own. Of several errors
/// it gives the first in the file, whichever thread is faster.
pub fn read_each<'a, I: Sync, S: Default, T: Send>(
    items: &'a [I],
    read: impl Fn(&mut S, &'a I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let batch = |items: &'a [I]| {
        let mut state = S::default();
        items.iter().map(|item| read(&mut state, item)).collect()
    };
    let batches: Vec<Result<Vec<T>>> = items.par_chunks(256).map(batch).collect();
    let mut all = Vec::with_capacity(items.len());
    for batch in batches {
        all.extend(batch?);
    }
    Ok(all)
}
