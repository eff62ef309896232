//! The size of a picture, in pixels or as a sheet of paper.

use std::str::FromStr;

use glam::{DVec2, UVec2};

use super::{Kind, SettingType, Value};
use crate::base::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Pixels(UVec2),
    Millimetres(DVec2),
}

/// Sheets in landscape, in millimetres.
const PAPER_SIZES: [(&str, f64, f64); 10] = [
    ("a0", 1189.0, 841.0),
    ("a1", 841.0, 594.0),
    ("a2", 594.0, 420.0),
    ("a3", 420.0, 297.0),
    ("a4", 297.0, 210.0),
    ("a5", 210.0, 148.0),
    ("a6", 148.0, 105.0),
    ("letter", 279.4, 215.9),
    ("legal", 355.6, 215.9),
    ("tabloid", 431.8, 279.4),
];

impl Size {
    pub fn pixels(self, dpi: f32) -> Result<UVec2, String> {
        let size = match self {
            Self::Pixels(size) => size,
            Self::Millimetres(size) => (size / 25.4 * f64::from(dpi)).round().as_uvec2().max(UVec2::ONE),
        };
        if size.max_element() > limits::OUTPUT_SIDE
            || size.as_u64vec2().element_product() > limits::OUTPUT_PIXELS
        {
            return Err(format!(
                "{}x{} pixels are past the limit of {} a side and {} in all",
                size.x,
                size.y,
                limits::OUTPUT_SIDE,
                limits::OUTPUT_PIXELS
            ));
        }
        Ok(size)
    }
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let word = text.to_lowercase();
        let portrait = word.strip_suffix("-portrait");
        let sheet = portrait.or(word.strip_suffix("-landscape")).unwrap_or(&word);
        if let Some(&(_, long, short)) = PAPER_SIZES.iter().find(|(name, ..)| *name == sheet) {
            let size = if portrait.is_some() { DVec2::new(short, long) } else { DVec2::new(long, short) };
            return Ok(Self::Millimetres(size));
        }
        let sides = |text: &str| {
            let (width, height) = text.split_once(['x', '×'])?;
            let size = DVec2::new(width.trim().parse().ok()?, height.trim().parse().ok()?);
            (size.is_finite() && size.min_element() >= 1.0).then_some(size)
        };
        let size = match word.strip_suffix("mm") {
            Some(millimetres) => sides(millimetres).map(Self::Millimetres),
            None => sides(&word)
                .filter(|size| size.fract() == DVec2::ZERO)
                .map(|size| Self::Pixels(size.as_uvec2())),
        };
        let size = size.ok_or(format!(
            "`{text}` is not a size; write it like 1600x1000, 297x210mm, A3 or A4-portrait"
        ))?;
        size.pixels(1.0).map(|_| size)
    }
}

impl SettingType for Size {
    const KIND: Kind = Kind::Text {
        form: "WxH in pixels, WxHmm, or A0 to A6, letter, legal, tabloid (add -portrait)",
        check: |text| text.parse::<Size>().map(drop),
    };

    fn from_value(value: &Value) -> Option<Self> {
        value.text()?.parse().ok()
    }
}

/// A drawing scale: how many times larger the thing is than its drawing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale(pub f64);

impl FromStr for Scale {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let ratio = text.split_once(':').and_then(|(drawn, real)| {
            Some(real.trim().parse::<f64>().ok()? / drawn.trim().parse::<f64>().ok()?)
        });
        ratio
            .filter(|ratio| (1e-9..1e9).contains(ratio))
            .map(Self)
            .ok_or(format!("`{text}` is not a scale; write it like 1:100"))
    }
}

impl SettingType for Scale {
    const KIND: Kind =
        Kind::Text { form: "a ratio such as 1:100", check: |text| text.parse::<Scale>().map(drop) };

    fn from_value(value: &Value) -> Option<Self> {
        value.text()?.parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sheets_become_pixels_by_their_dpi() {
        let pixels = |text: &str| text.parse::<Size>().and_then(|size| size.pixels(300.0));
        assert_eq!(pixels("A3"), Ok(UVec2::new(4961, 3508)));
        assert_eq!(pixels("a4-portrait"), Ok(UVec2::new(2480, 3508)));
        assert_eq!(pixels("254x127mm"), Ok(UVec2::new(3000, 1500)));
        assert_eq!(pixels("640X360"), Ok(UVec2::new(640, 360)));
        for wrong in ["0x10", "10", "1.5x2", "99999x1", "60000x60000", "infxinf"] {
            assert!(pixels(wrong).is_err(), "{wrong}");
        }
    }
}
