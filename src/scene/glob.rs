//! Patterns that select objects by name.

use wildmatch::WildMatch;

use super::object::Object;
use crate::settings::{Kind, SettingType, Value};

/// `*` stands for any text and `?` for one letter, `|` separates alternatives, and case is
/// ignored. Brackets are plain letters, because CAD names are full of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Glob {
    text: String,
    alternatives: Vec<WildMatch>,
}

impl Glob {
    pub fn new(text: &str) -> Self {
        let patterns = text.split('|').map(str::trim).filter(|pattern| !pattern.is_empty());
        Self { text: text.into(), alternatives: patterns.map(WildMatch::new_case_insensitive).collect() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_empty(&self) -> bool {
        self.alternatives.is_empty()
    }

    /// Whether it matches the object's name, or that of a group which holds the object.
    pub fn selects(&self, object: &Object) -> bool {
        let matches =
            |name: &str| name == self.text || self.alternatives.iter().any(|glob| glob.matches(name));
        !self.is_empty() && (matches(&object.name) || object.groups.iter().any(|group| matches(group)))
    }
}

impl SettingType for Glob {
    const KIND: Kind = Kind::Text { form: "name glob", check: |_| Ok(()) };

    fn from_value(value: &Value) -> Option<Self> {
        value.text().map(Self::new)
    }
}
