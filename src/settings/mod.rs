//! How a setting is declared, parsed and stored. Each is declared once, beside the code that reads
//! it; the command line, scene files, reports and the reference page all derive from that.
//! `render/registry.rs` puts the list of all settings together.

mod catalog;
mod declaration;
pub mod preset;
mod size;
mod value;

use std::collections::BTreeMap;
use std::fmt;

pub use catalog::Catalog;
pub use declaration::{Scope, Setting, SettingInfo, choice, extra, paper, settings};
pub use preset::{PRESET, Preset};
pub use size::{Scale, Size};
pub use value::{Kind, SettingType, Source, Value, parse_number, parse_vector};

/// Values for some of the settings. The others have their defaults, or their values in the paper
/// if the setting `preset` is `paper`.
#[derive(Clone, Default)]
pub struct Settings {
    values: BTreeMap<&'static str, (&'static SettingInfo, Value)>,
}

impl Settings {
    /// The value of a setting that [`settings!`](crate::style::settings) has declared.
    pub fn get<T: SettingType>(&self, setting: &Setting<T>) -> T {
        T::from_value(&self.value(&setting.info)).expect("a value is checked against its type when it is set")
    }

    /// Takes every value that `other` sets.
    pub fn merge(&mut self, other: &Self) {
        self.values.extend(other.values.clone());
    }

    pub(crate) fn parse(&mut self, info: &'static SettingInfo, text: &str) -> Result<(), String> {
        self.assign(info, info.parse(text).map_err(|cause| format!("{}: {cause}", info.key))?);
        Ok(())
    }

    /// `value` must have come from this setting, or lie between two that did.
    pub(crate) fn assign(&mut self, info: &'static SettingInfo, value: Value) {
        self.values.insert(info.key, (info, value));
    }

    pub(crate) fn value(&self, info: &SettingInfo) -> Value {
        self.values.get(info.key).map_or_else(|| info.value_under(self.preset()), |(_, value)| value.clone())
    }

    pub(crate) fn preset(&self) -> Preset {
        let given = self.values.get(PRESET.info.key).and_then(|(_, value)| Preset::from_value(value));
        given.unwrap_or(Preset::Default)
    }

    pub(crate) fn unassign(&mut self, info: &SettingInfo) {
        self.values.remove(info.key);
    }

    /// Whether the setting was given a value, be it the default.
    pub(crate) fn assigns(&self, info: &SettingInfo) -> bool {
        self.values.contains_key(info.key)
    }

    /// The settings that were given a value, by their keys.
    pub(crate) fn assigned(&self) -> impl Iterator<Item = (&'static SettingInfo, &Value)> {
        self.values.values().map(|(info, value)| (*info, value))
    }

    fn pairs(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.assigned().map(|(info, value)| (info.key, value))
    }
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        self.pairs().eq(other.pairs())
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_map().entries(self.pairs()).finish()
    }
}
