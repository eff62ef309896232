//! How a setting is declared.

use std::marker::PhantomData;

use super::{Kind, Preset, SettingType, Source, Value, parse_number};
use crate::base::error::unknown;

/// What has to be done again when a setting changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The files are read again.
    Import,
    Geometry,
    Frame,
}

/// The declaration of one setting.
#[derive(Debug)]
pub struct SettingInfo {
    pub(crate) key: &'static str,
    pub(crate) kind: Kind,
    pub(crate) allows_auto: bool,
    pub(crate) range: Option<(f64, f64)>,
    pub(crate) scope: Scope,
    default: &'static str,
    unit: &'static str,
    meaning: &'static str,
    in_paper: bool,
    /// Its value under `preset=paper`, and why the default differs.
    pub(crate) departure: Option<(&'static str, &'static str)>,
}

/// Starts the declaration of something that the style's paper describes.
pub const fn paper(key: &'static str, default: &'static str) -> SettingInfo {
    SettingInfo { in_paper: true, ..extra(key, default) }
}

/// Starts the declaration of something that goes beyond the papers.
pub const fn extra(key: &'static str, default: &'static str) -> SettingInfo {
    SettingInfo {
        key,
        kind: Kind::Bool,
        allows_auto: false,
        range: None,
        scope: Scope::Frame,
        default,
        unit: "",
        meaning: "",
        in_paper: false,
        departure: None,
    }
}

impl SettingInfo {
    /// The name, as in `blueprint.layers`.
    pub fn key(&self) -> &'static str {
        self.key
    }

    /// The default as text. `auto` is derived from the scene.
    pub fn default_text(&self) -> &'static str {
        self.default
    }

    /// Its value under `preset=paper`, as text.
    pub fn paper_text(&self) -> &'static str {
        self.departure.map_or(self.default, |(value, _)| value)
    }

    /// One sentence on what the setting does.
    pub fn meaning(&self) -> &'static str {
        self.meaning.trim()
    }

    /// Whether the setting controls something that the paper describes.
    pub fn in_paper(&self) -> bool {
        self.in_paper
    }

    /// The values that it takes, with their unit.
    pub fn values(&self) -> String {
        let range = self.range.map_or("any number".into(), |(least, most)| format!("{least} to {most}"));
        let values = match self.kind {
            Kind::Bool => "true, false".into(),
            Kind::Whole | Kind::Real if self.unit.is_empty() => range,
            Kind::Whole | Kind::Real => format!("{range} ({})", self.unit),
            Kind::Choice(names) => names().join(", "),
            Kind::Color => "colour".into(),
            Kind::Text { form, .. } => form.into(),
            Kind::Source { names, files } => format!("{}, or {files}", names().join(", ")),
        };
        if self.allows_auto { format!("auto, {values}") } else { values }
    }

    /// The least and the most that a number may be.
    pub const fn range(self, least: f64, most: f64) -> Self {
        Self { range: Some((least, most)), ..self }
    }

    /// The unit of a number, as in `points`.
    pub const fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    /// Its value under `preset=paper`, where that is not the default, and a sentence on why they differ.
    pub const fn paper_value(self, value: &'static str, why: &'static str) -> Self {
        Self { departure: Some((value, why)), ..self }
    }

    /// For a [`Source`]: what is built in, and which files it takes.
    pub const fn sources(self, names: fn() -> Vec<&'static str>, files: &'static str) -> Self {
        Self { kind: Kind::Source { names, files }, ..self }
    }

    pub(crate) const fn scope(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    /// The name among a choice's that `text` is.
    pub(crate) fn choice(&self, text: &str) -> Result<&'static str, String> {
        let value = self.parse(text)?;
        let names = if let Kind::Choice(names) = self.kind { names() } else { Vec::new() };
        names
            .into_iter()
            .find(|name| value.text() == Some(name))
            .ok_or_else(|| format!("{} is no choice", self.key))
    }

    /// Names what is wrong with the declaration.
    pub(crate) fn check(&self) -> Result<(), String> {
        self.parse(self.default).and(self.parse(self.paper_text())).map(drop)
    }

    pub(crate) fn value_under(&self, preset: Preset) -> Value {
        let text = if preset == Preset::Paper { self.paper_text() } else { self.default };
        self.parse(text).expect("these values are checked when their style is registered")
    }

    pub(crate) fn parse(&self, text: &str) -> Result<Value, String> {
        let text = text.trim();
        let word = text.to_lowercase();
        if self.allows_auto && word == "auto" {
            return Ok(Value::Auto);
        }
        match self.kind {
            Kind::Bool => match word.as_str() {
                "true" | "on" | "yes" | "1" => Ok(Value::Bool(true)),
                "false" | "off" | "no" | "0" => Ok(Value::Bool(false)),
                _ => Err(format!("`{text}` is neither true nor false")),
            },
            Kind::Whole | Kind::Real => {
                let number = parse_number(text)?;
                if matches!(self.kind, Kind::Whole) && number.fract() != 0.0 {
                    return Err(format!("{text} is not a whole number"));
                }
                if self.range.is_some_and(|(least, most)| number < least || number > most) {
                    return Err(format!("{text} is out of range; it takes {}", self.values()));
                }
                Ok(Value::Number(number))
            }
            Kind::Source { .. } if Source(text.into()).file().is_some() => Ok(Value::Text(text.into())),
            Kind::Choice(names) | Kind::Source { names, .. } if names().contains(&word.as_str()) => {
                Ok(Value::Text(word))
            }
            Kind::Choice(names) | Kind::Source { names, .. } => {
                Err(format!("{} (it takes {})", unknown("value", text, names()), self.values()))
            }
            Kind::Color => Ok(Value::Color(text.parse()?)),
            Kind::Text { check, .. } => check(text).map(|()| Value::Text(text.into())),
        }
    }
}

/// A declaration together with the type that [`Settings::get`](super::Settings::get) returns.
pub struct Setting<T> {
    #[doc(hidden)]
    pub info: SettingInfo,
    value: PhantomData<fn() -> T>,
}

impl<T: SettingType> Setting<T> {
    #[doc(hidden)]
    pub const fn new(info: SettingInfo, meaning: &'static str) -> Self {
        let kind = if matches!(info.kind, Kind::Source { .. }) { info.kind } else { T::KIND };
        Self { info: SettingInfo { kind, allows_auto: T::ALLOWS_AUTO, meaning, ..info }, value: PhantomData }
    }
}

/// Declares settings, and lists them in `ALL`. The doc comment is the setting's meaning.
///
/// ```
/// use veduta::style::{extra, settings};
///
/// settings! {
///     /// The number of tones.
///     BANDS: u32 = extra("toon.bands", "3").range(2.0, 16.0);
/// }
/// assert_eq!(veduta::Settings::default().get(&BANDS), 3);
/// ```
///
/// The type is `bool`, `u32`, `f32`, `f64`, `String`, a `Color`, a `Glob`, a `Source` or a `choice!`.
/// An `Option` of one of those also takes `auto`.
#[macro_export]
#[doc(hidden)]
macro_rules! __settings {
    ($($(#[doc = $meaning:literal])+ $name:ident: $type:ty = $info:expr;)*) => {
        $(
            $(#[doc = $meaning])+
            pub static $name: $crate::__macro_support::Setting<$type> =
                $crate::__macro_support::Setting::new($info, concat!($($meaning),+));
        )*
        /// The settings that this module declares.
        pub static ALL: &[&$crate::SettingInfo] = &[$(&$name.info),*];
    };
}
pub use __settings as settings;

/// Declares an enum whose variants are chosen by name.
#[macro_export]
#[doc(hidden)]
macro_rules! __choice {
    ($(#[$meta:meta])* $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $text:literal),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$variant_meta])* $variant),+
        }

        impl $crate::__macro_support::SettingType for $name {
            const KIND: $crate::__macro_support::Kind = $crate::__macro_support::Kind::Choice(|| vec![$($text),+]);

            fn from_value(value: &$crate::__macro_support::Value) -> Option<Self> {
                match value.text()? {
                    $($text => Some(Self::$variant),)+
                    _ => None,
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $text),+
                })
            }
        }
    };
}
pub use __choice as choice;
