//! The list of styles, and with it the list of all settings.

use std::path::Path;
use std::sync::{PoisonError, RwLock};

use super::settings;
use crate::draw::style::StyleInfo;
use crate::settings::{Catalog, Kind, SettingType, Value, preset};
use crate::{
    Error, LoadOptions, Result, Scene, SettingInfo, Settings, draw, geometry, gpu, import, passes, styles,
};

static REGISTERED: RwLock<Vec<&'static StyleInfo>> = RwLock::new(Vec::new());

/// The built-in styles, then those that were registered.
pub fn styles() -> Vec<&'static StyleInfo> {
    [styles::BUILT_IN, &REGISTERED.read().unwrap_or_else(PoisonError::into_inner)].concat()
}

/// Adds a style for the rest of the process. Settings, scene files and every command then know it.
///
/// Registering the same style again does nothing. It fails if the style's name, or that of one of
/// its settings or shaders, is taken, or if a default does not fit its setting.
pub fn register(style: &'static StyleInfo) -> Result<()> {
    // A default may name a style, so these checks come before the lock is taken.
    let refused = |cause| Error::Request(format!("the style `{style}` cannot be registered: {cause}"));
    check_declarations(style).map_err(refused)?;
    let mut registered = REGISTERED.write().unwrap_or_else(PoisonError::into_inner);
    if !registered.iter().any(|&other| std::ptr::eq(other, style)) {
        check_names(style, &[styles::BUILT_IN, &registered].concat()).map_err(refused)?;
        registered.push(style);
    }
    Ok(())
}

fn check_declarations(style: &StyleInfo) -> Result<(), String> {
    let is_allowed = |letter: char| letter.is_ascii_lowercase() || letter.is_ascii_digit() || letter == '-';
    if style.name.is_empty() || !style.name.chars().all(is_allowed) {
        return Err("a name has only the letters a to z, digits and hyphens".into());
    }
    for info in style.settings {
        if !info.key.starts_with(&format!("{style}.")) {
            return Err(format!("the key `{}` must start with `{style}.`", info.key));
        }
        info.check().map_err(|cause| format!("{}: {cause}", info.key))?;
    }
    Ok(())
}

fn check_names(style: &StyleInfo, others: &[&'static StyleInfo]) -> Result<(), String> {
    if others.contains(&style) {
        return Err("its name is taken".into());
    }
    let mut keys: Vec<&str> = all_settings(others).map(SettingInfo::key).collect();
    for info in style.settings {
        if keys.contains(&info.key) {
            return Err(format!("the key `{}` is taken", info.key));
        }
        keys.push(info.key);
    }
    let is_taken = |&&(name, text): &&(&str, &str)| {
        let mut theirs = others.iter().flat_map(|other| other.shaders);
        gpu::is_built_in_shader(name)
            || theirs.any(|&(other, their_text)| other == name && their_text != text)
    };
    style
        .shaders
        .iter()
        .find(is_taken)
        .map_or(Ok(()), |(name, _)| Err(format!("the shader name `{name}` is taken")))
}

fn all_settings(styles: &[&'static StyleInfo]) -> impl Iterator<Item = &'static SettingInfo> {
    let shared = [
        settings::ALL,
        preset::ALL,
        draw::settings::ALL,
        geometry::settings::ALL,
        import::settings::ALL,
        passes::settings::ALL,
    ];
    shared.into_iter().chain(styles.iter().map(|style| style.settings)).flatten().copied()
}

impl SettingType for &'static StyleInfo {
    const KIND: Kind = Kind::Choice(|| styles().iter().map(|style| style.name).collect());

    fn from_value(value: &Value) -> Option<Self> {
        styles().into_iter().find(|style| value.text() == Some(style.name))
    }
}

impl Settings {
    /// Every setting that exists, in the order of the reference page.
    pub fn declared() -> impl Iterator<Item = &'static SettingInfo> {
        Self::catalog().0.into_iter()
    }

    /// Sets `key` from text, as `--set KEY=VALUE` does.
    pub fn set(&mut self, key: &str, value: &str) -> Result<&mut Self> {
        Self::catalog().find(key).and_then(|info| self.parse(info, value)).map_err(Error::Request)?;
        Ok(self)
    }

    /// The value of `key` as text that [`set`](Self::set) accepts, or `None` for an unknown key.
    pub fn text(&self, key: &str) -> Option<String> {
        Some(self.value(Self::catalog().find(key).ok()?).to_string())
    }

    pub(crate) fn catalog() -> Catalog {
        Catalog(all_settings(&styles()).collect())
    }

    /// Every setting with its value, for reports.
    pub(crate) fn to_json(&self) -> serde_json::Map<String, serde_json::Value> {
        Self::declared().map(|info| (info.key.into(), self.value(info).to_json())).collect()
    }
}

/// A scene file may name any setting or style, so loading starts here, where all are known.
impl Scene {
    /// Loads a model, a `.toml` scene file, or a bundled scene by its name.
    pub fn load(input: impl AsRef<Path>) -> Result<Self> {
        Self::load_all(&[input], &LoadOptions::default())
    }

    /// Loads several inputs into one scene.
    pub fn load_all(inputs: &[impl AsRef<Path>], options: &LoadOptions) -> Result<Self> {
        let inputs: Vec<&Path> = inputs.iter().map(AsRef::as_ref).collect();
        import::load_all(&inputs, options, Settings::catalog())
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
            assert_eq!(info.check(), Ok(()));
            let default = Settings::default().value(info);
            assert_eq!(info.parse(&default.to_string()), Ok(default));
        }
    }

    #[test]
    fn mistakes_are_named() {
        let message = |key, value| Settings::default().set(key, value).unwrap_err().to_string();
        assert!(message("blueprint.layer", "3").contains("nearest is `blueprint.layers`"));
        assert!(message("layers", "3").contains("nearest is `blueprint.layers`"));
        assert!(message("blueprint.layers", "0").contains("1 to 256"));
        assert!(message("blueprint.layers", "2.5").contains("whole number"));
        assert!(message("blueprint.focus_fraction", "0,5").contains("decimal comma"));
        assert!(message("blueprint.focus_fraction", "NaN").contains("not a finite number"));
        assert!(message("style", "bluprint").contains("nearest is `blueprint`"));
    }
}
