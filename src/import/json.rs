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

    /// The file as one document.
    pub fn whole<T: Deserialize<'a>>(self) -> Result<T> {
        serde_json::from_str(self.text).map_err(|error| self.explain(self.text, &error))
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
        let offset = self.offset_of(piece) + within;
        if error.is_syntax() {
            let from_there = self.text[self.text.floor_char_boundary(offset)..].chars();
            let excerpt: String = from_there.take_while(|&letter| letter != '\n').take(20).collect();
            return self.error_at(offset, format!("{cause}, at `{excerpt}`"));
        }
        self.error_at(offset, cause)
    }

    fn error_at(self, offset: usize, cause: impl Display) -> Error {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
        Error::at_line(self.path, line_at(self.text, offset), format!("column {column}: {cause}"))
    }
}

/// Calls `read`, and again on a tidied copy of `text` if it fails on how a number is written.
/// Most files need no copy, and a second failure is reported as the user's own text has it.
pub fn forgiving<T>(path: &Path, text: &str, read: impl Fn(Json) -> Result<T>) -> Result<T> {
    read(Json { path, text }).or_else(|error| {
        let message = error.to_string();
        if !["floating point", "NaN", "Infinity"].iter().any(|sign| message.contains(sign)) {
            return Err(error);
        }
        read(Json { path, text: &tidy_numbers(text) }).map_err(|_| error)
    })
}

/// Writes `3.0` as `3`, so that it can be an index, and Python's `NaN` and `Infinity` as `null`.
fn tidy_numbers(text: &str) -> String {
    let mut tidy = String::with_capacity(text.len());
    let (mut is_quoted, mut is_escaped) = (false, false);
    let is_mark = |letter: char| "\"\\,:[]{} \t\n".contains(letter);
    for piece in text.split_inclusive(is_mark) {
        let word = piece.strip_suffix(is_mark).unwrap_or(piece);
        let mark = &piece[word.len()..];
        tidy.push_str(match word {
            _ if is_quoted => word,
            "NaN" | "Infinity" | "-Infinity" => "null",
            _ => word.trim_end_matches('0').strip_suffix('.').unwrap_or(word),
        });
        tidy.push_str(mark);
        let is_literal = is_escaped && word.is_empty();
        is_quoted ^= mark == "\"" && !is_literal;
        is_escaped = mark == "\\" && !is_literal;
    }
    tidy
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_tidied_and_strings_are_not() {
        let text = r#"{"a \" 1.0 NaN \\": [10.00, 10, 0.50, 1.0e10, -Infinity], "\n 2.0": NaN}"#;
        assert_eq!(
            tidy_numbers(text),
            r#"{"a \" 1.0 NaN \\": [10, 10, 0.50, 1.0e10, null], "\n 2.0": null}"#
        );
    }
}
