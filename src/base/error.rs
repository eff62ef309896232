//! The one error type of the library.

use std::fmt::Display;
use std::path::{Path, PathBuf};

/// The result of any call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. The message is complete, and is meant to be shown to the user as it is.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system answered.
        source: std::io::Error,
    },
    /// A file's content is wrong, or past a limit.
    #[error("{}{}: {cause}", path.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1, in a text file.
        line: Option<usize>,
        /// What is wrong, and where in a file without lines.
        cause: String,
    },
    /// The caller named a setting, value, camera or device that does not exist.
    #[error("{0}")]
    Request(String),
    /// The scene cannot be drawn as asked.
    #[error("{0}")]
    Scene(String),
    /// There is no usable Vulkan device, or the device failed.
    #[error("{0}")]
    Device(String),
    /// A shader does not compile, or does not fit the pass that uses it.
    #[error("{0}")]
    Shader(String),
    /// The validation layer reported these messages.
    #[error("the validation layer reported:\n{}", .0.join("\n"))]
    Validation(Vec<String>),
}

impl Error {
    pub(crate) fn io(path: &Path, source: std::io::Error) -> Self {
        Self::Io { path: path.into(), source }
    }

    /// An error in the content of the file at `path`.
    pub fn input(path: &Path, cause: impl Display) -> Self {
        Self::Input { path: path.into(), line: None, cause: cause.to_string() }
    }

    pub(crate) fn at_line(path: &Path, line: usize, cause: impl Display) -> Self {
        Self::Input { path: path.into(), line: Some(line), cause: cause.to_string() }
    }
}

/// Says that `name` is not a known `what`, and which of `known` is nearest to it.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let typed = name.to_lowercase();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        // `layers` is nearer to `blueprint.layers` than its spelling suggests.
        let last_word = candidate.rsplit('.').next().unwrap_or_default();
        let whole = strsim::normalized_damerau_levenshtein(&typed, &candidate);
        whole.max(0.95 * strsim::normalized_damerau_levenshtein(&typed, last_word))
    };
    match known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) => format!("unknown {what} `{name}`; the nearest is `{nearest}`"),
        None => format!("unknown {what} `{name}`; there is none to choose from"),
    }
}
