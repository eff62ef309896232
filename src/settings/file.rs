//! Settings that name a file.

use std::path::PathBuf;

use super::{Kind, SettingInfo, SettingType, Value};

const FORM: &str = "none, or a file";

/// A path, or `none`. In a scene file, it is relative to that file.
pub struct File(pub Option<PathBuf>);

impl SettingType for File {
    const KIND: Kind = Kind::Text { form: FORM, check: |_| Ok(()) };

    fn from_value(value: &Value) -> Option<Self> {
        value.text().map(|text| Self(is_path(text).then(|| text.into())))
    }
}

impl SettingInfo {
    /// Whether `text`, as a value of this setting, is a path.
    pub(crate) fn takes_as_path(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Text { form: FORM, .. }) && is_path(text)
    }
}

fn is_path(text: &str) -> bool {
    !text.is_empty() && !text.eq_ignore_ascii_case("none")
}
