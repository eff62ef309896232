//! Splits the text of OBJ, MTL, STL and PLY into statements and numbers.

use std::borrow::Cow;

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
        // Under a wrong guess of the code page, the second byte of a Shift JIS letter can be a backslash.
        // A comment of PLY or the name of an STL solid may end in a folder of Windows.
        let is_free_text = ["comment", "obj_info", "solid", "endsolid"].iter().any(|keyword| {
            first.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
        });
        while !is_free_text
            && text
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
    use super::*;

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
}
