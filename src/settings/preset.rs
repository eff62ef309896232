//! The one setting that stands for the values of many others.

use super::{choice, extra, settings};

choice! {
    Preset { Default = "default", Paper = "paper" }
}

settings! {
    /// `paper` gives every setting its value in the paper; a value that is given overrides it.
    PRESET: Preset = extra("preset", "default");
}
