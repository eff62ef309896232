//! A list of declarations, in which settings are looked up by their keys.

use super::{Scope, SettingInfo, Settings};
use crate::base::error::unknown;

/// Lower layers, which do not know the styles, are handed the list of all settings in this form.
#[derive(Clone, Debug, Default)]
pub struct Catalog(pub Vec<&'static SettingInfo>);

impl Catalog {
    pub fn find(&self, key: &str) -> Result<&'static SettingInfo, String> {
        let found = self.0.iter().copied().find(|info| info.key == key);
        found.ok_or_else(|| unknown("setting", key, self.0.iter().map(|info| info.key)))
    }

    /// Whether `a` and `b` have the same value for every setting of `scope`.
    pub fn agree_on(&self, scope: Scope, a: &Settings, b: &Settings) -> bool {
        self.0.iter().filter(|info| info.scope == scope).all(|info| a.value(info) == b.value(info))
    }
}
