//! Patterns that select objects by name.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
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
    pub(crate) fn new(text: &str) -> Self {
        let composed = compose(text);
        let patterns = composed.split('|').map(str::trim).filter(|pattern| !pattern.is_empty());
        Self { text: text.into(), alternatives: patterns.map(WildMatch::new_case_insensitive).collect() }
    }

    /// The pattern as it was written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it has no pattern, and so selects nothing.
    pub fn is_empty(&self) -> bool {
        self.alternatives.is_empty()
    }

    /// Whether it matches the object's name, or that of a group which holds the object.
    pub fn selects(&self, object: &Object) -> bool {
        let matches = |name: &str| {
            let composed = compose(name);
            name == self.text || self.alternatives.iter().any(|glob| glob.matches(&composed))
        };
        !self.is_empty() && (matches(&object.name) || object.groups.iter().any(|group| matches(group)))
    }
}

/// macOS writes `ö` as `o` and a combining mark, and keyboards type it as one letter.
pub fn compose(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect() }
}

impl SettingType for Glob {
    const KIND: Kind = Kind::Text { form: "name glob", check: |_| Ok(()) };

    fn from_value(value: &Value) -> Option<Self> {
        value.text().map(Self::new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_the_form_of_accents_do_not_matter() {
        let selects = |glob, name: &str| Glob::new(glob).selects(&Object::new(name, Default::default()));
        assert!(selects("*TÜR", "Haustu\u{308}r"));
        assert!(selects("tu\u{308}r", "Tür"));
        assert!(selects("t?r", "Tu\u{308}r"));
        assert!(selects("roof | ЛЕСТ*", "лестница"));
        assert!(!selects("tur", "Tür"));
    }
}
