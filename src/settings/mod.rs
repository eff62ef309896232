//! Settings. Each is declared once, beside the code that reads it; the command line, scene
//! files, reports and the reference page all derive from that declaration.

pub(crate) mod city;
mod declaration;
pub(crate) mod general;
mod size;
mod value;

use std::collections::BTreeMap;

pub use declaration::SettingInfo;
pub(crate) use declaration::{Scope, Setting, choice, extra, paper, settings};
pub(crate) use size::{Scale, Size};
pub(crate) use value::{Kind, SettingType, Source, Value, parse_number, parse_vector};

use crate::error::unknown;
use crate::{Error, Result};

/// Values for some of the settings. The others have their defaults.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    values: BTreeMap<&'static str, Value>,
}

impl Settings {
    /// Every setting that exists, in the order of the reference page.
    pub fn declared() -> impl Iterator<Item = &'static SettingInfo> {
        let shared = [
            general::ALL,
            crate::geometry::settings::ALL,
            crate::import::settings::ALL,
            city::ALL,
            crate::render::settings::ALL,
            crate::passes::settings::ALL,
        ];
        shared.into_iter().chain(crate::styles::ALL.iter().map(|style| style.settings)).flatten().copied()
    }

    /// Sets `key` from text, as `--set KEY=VALUE` does.
    pub fn set(&mut self, key: &str, value: &str) -> Result<&mut Self> {
        self.parse(key, value).map_err(Error::Request)?;
        Ok(self)
    }

    /// The value of `key` as text that [`set`](Self::set) accepts, or `None` for an unknown key.
    pub fn text(&self, key: &str) -> Option<String> {
        Some(self.value(Self::find(key).ok()?).to_string())
    }

    /// Takes every value that `other` sets.
    pub fn merge(&mut self, other: &Self) {
        self.values.extend(other.values.clone());
    }

    pub(crate) fn find(key: &str) -> Result<&'static SettingInfo, String> {
        Self::declared()
            .find(|info| info.key == key)
            .ok_or_else(|| unknown("setting", key, Self::declared().map(|info| info.key)))
    }

    pub(crate) fn parse(&mut self, key: &str, text: &str) -> Result<(), String> {
        let info = Self::find(key)?;
        self.values.insert(info.key, info.parse(text).map_err(|cause| format!("{key}: {cause}"))?);
        Ok(())
    }

    /// `value` must have come from this setting, or lie between two that did.
    pub(crate) fn assign(&mut self, info: &SettingInfo, value: Value) {
        self.values.insert(info.key, value);
    }

    pub(crate) fn value(&self, info: &SettingInfo) -> Value {
        self.values.get(info.key).cloned().unwrap_or_else(|| info.default_value())
    }

    /// Whether the setting was given a value, be it the default.
    pub(crate) fn assigns(&self, info: &SettingInfo) -> bool {
        self.values.contains_key(info.key)
    }

    pub(crate) fn get<T: SettingType>(&self, setting: &Setting<T>) -> T {
        T::from_value(&self.value(&setting.info)).expect("a value is checked against its type when it is set")
    }

    /// Whether `other` has the same value for every setting of `scope`.
    pub(crate) fn agrees_on(&self, scope: Scope, other: &Self) -> bool {
        Self::declared().filter(|info| info.scope == scope).all(|info| self.value(info) == other.value(info))
    }

    /// Every setting with its value, for reports.
    pub(crate) fn to_json(&self) -> serde_json::Map<String, serde_json::Value> {
        Self::declared().map(|info| (info.key.into(), self.value(info).to_json())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn declarations_are_unique_and_their_defaults_round_trip() {
        let mut seen = std::collections::HashSet::new();
        for info in Settings::declared() {
            assert!(seen.insert(info.key), "{} is declared twice", info.key);
            assert!(info.meaning().ends_with('.'), "{} needs a sentence", info.key);
            let default = info.default_value();
            assert_eq!(info.parse(&default.to_string()), Ok(default));
        }
    }

    #[test]
    fn mistakes_are_named() {
        let message = |key, value| Settings::default().parse(key, value).unwrap_err();
        assert!(message("blueprint.layer", "3").contains("nearest is `blueprint.layers`"));
        assert!(message("layers", "3").contains("nearest is `blueprint.layers`"));
        assert!(message("blueprint.layers", "0").contains("1 to 256"));
        assert!(message("blueprint.layers", "2.5").contains("whole number"));
        assert!(message("blueprint.focus_fraction", "0,5").contains("decimal comma"));
        assert!(message("blueprint.focus_fraction", "NaN").contains("not a finite number"));
        assert!(message("style", "bluprint").contains("nearest is `blueprint`"));
    }
}
