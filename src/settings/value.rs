//! The values that settings hold, and the Rust types that they are read as.

use std::fmt;

use glam::DVec3;

use crate::base::color::Color;

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Kind {
    Bool,
    Whole,
    Real,
    Choice(fn() -> Vec<&'static str>),
    Color,
    /// Text with a syntax of its own, which `form` describes to the user.
    Text {
        form: &'static str,
        check: fn(&str) -> Result<(), String>,
    },
    /// One of the built-in `names`, or the path of a file, which `files` describes.
    Source {
        names: fn() -> Vec<&'static str>,
        files: &'static str,
    },
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Value {
    /// To be derived from the scene.
    Auto,
    Bool(bool),
    Number(f64),
    Color(Color),
    Text(String),
}

impl Value {
    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }

    pub fn to_json(&self) -> serde_json::Value {
        match *self {
            Self::Bool(flag) => flag.into(),
            Self::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
            Self::Number(number) => number.into(),
            _ => self.to_string().into(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
            Self::Bool(flag) => flag.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Color(color) => color.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// A type that a setting can have. `Option<T>` is `T` or `auto`.
#[doc(hidden)]
pub trait SettingType: Sized {
    const KIND: Kind;
    const ALLOWS_AUTO: bool = false;

    fn from_value(value: &Value) -> Option<Self>;

    /// Reads a value that belongs to no setting, such as a field of a scene file.
    fn from_text(text: &str) -> Result<Self, String> {
        let value = super::Setting::<Self>::new(super::extra("", ""), "").info.parse(text)?;
        Ok(Self::from_value(&value).expect("the value was parsed as this type"))
    }
}

impl<T: SettingType> SettingType for Option<T> {
    const KIND: Kind = T::KIND;
    const ALLOWS_AUTO: bool = true;

    fn from_value(value: &Value) -> Option<Self> {
        Some(T::from_value(value))
    }
}

impl SettingType for bool {
    const KIND: Kind = Kind::Bool;

    fn from_value(value: &Value) -> Option<Self> {
        if let Value::Bool(flag) = *value { Some(flag) } else { None }
    }
}

impl SettingType for u32 {
    const KIND: Kind = Kind::Whole;

    fn from_value(value: &Value) -> Option<Self> {
        Some(value.number()? as u32)
    }
}

impl SettingType for f32 {
    const KIND: Kind = Kind::Real;

    fn from_value(value: &Value) -> Option<Self> {
        Some(value.number()? as f32)
    }
}

impl SettingType for f64 {
    const KIND: Kind = Kind::Real;

    fn from_value(value: &Value) -> Option<Self> {
        value.number()
    }
}

impl SettingType for Color {
    const KIND: Kind = Kind::Color;

    fn from_value(value: &Value) -> Option<Self> {
        if let Value::Color(color) = *value { Some(color) } else { None }
    }
}

impl SettingType for String {
    const KIND: Kind = Kind::Text { form: "text", check: |_| Ok(()) };

    fn from_value(value: &Value) -> Option<Self> {
        value.text().map(Self::from)
    }
}

/// The name of something built in, or a file to read it from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Source(pub String);

impl Source {
    /// The file, if it is one. Names have no dot in them, and files have an ending.
    pub fn file(&self) -> Option<&std::path::Path> {
        self.0.contains('.').then(|| self.0.as_ref())
    }
}

impl SettingType for Source {
    const KIND: Kind = Kind::Source { names: Vec::new, files: "a file" };

    fn from_value(value: &Value) -> Option<Self> {
        value.text().map(|text| Self(text.into()))
    }
}

/// Reads a finite number, and names the usual cause when it cannot.
pub fn parse_number(text: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        Ok(_) => Err(format!("`{text}` is not a finite number")),
        Err(_) if text.replacen(',', ".", 1).parse::<f64>().is_ok() => {
            Err(format!("`{text}` has a decimal comma; write numbers with a point"))
        }
        Err(_) => Err(format!("`{text}` is not a number")),
    }
}

/// Reads `X,Y,Z`.
pub fn parse_vector(text: &str) -> Result<DVec3, String> {
    let numbers = text.split(',').map(|part| parse_number(part.trim())).collect::<Result<Vec<_>, _>>()?;
    <[f64; 3]>::try_from(numbers).map(DVec3::from).map_err(|_| format!("`{text}` is not three numbers X,Y,Z"))
}
