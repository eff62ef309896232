//! The values in a report's `counters`.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Something that a frame counted or chose.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Counter {
    /// A count.
    Count(u64),
    /// A share, or another measure.
    Real(f64),
    /// One count for each layer or level.
    Counts(Vec<u64>),
    /// A choice that was made.
    Text(String),
}

impl Counter {
    /// The value, if it is one number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Count(count) => Some(count as f64),
            Self::Real(value) => Some(value),
            _ => None,
        }
    }
}

impl From<f64> for Counter {
    fn from(value: f64) -> Self {
        if value >= 0.0 && value.fract() == 0.0 { Self::Count(value as u64) } else { Self::Real(value) }
    }
}

impl fmt::Display for Counter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Count(count) => write!(f, "{count}"),
            Self::Real(value) => write!(f, "{value:.3}"),
            Self::Counts(counts) => {
                f.write_str(&counts.iter().map(u64::to_string).collect::<Vec<_>>().join(" "))
            }
            Self::Text(text) => f.write_str(text),
        }
    }
}
