//! Colours as people write them (sRGB) and as light adds up (linear).

use std::fmt;
use std::str::FromStr;

use glam::Vec3;

/// An sRGB colour, written `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub [u8; 3]);

const NAMED: [(&str, u32); 9] = [
    ("black", 0x000000),
    ("white", 0xffffff),
    ("grey", 0x808080),
    ("gray", 0x808080),
    ("red", 0xff0000),
    ("green", 0x008000),
    ("blue", 0x0000ff),
    ("yellow", 0xffff00),
    ("orange", 0xffa500),
];

impl Color {
    /// The colour `0xrrggbb`.
    pub const fn hex(rgb: u32) -> Self {
        Self([(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8])
    }

    /// The light that it stands for.
    pub fn linear(self) -> Vec3 {
        Vec3::from(self.0.map(|byte| decode(f32::from(byte) / 255.0)))
    }

    /// The colour that shows `light`.
    pub fn from_linear(light: Vec3) -> Self {
        Self(light.to_array().map(|channel| to_byte(encode(channel))))
    }
}

/// The sRGB transfer function, from a stored value to linear light.
pub fn decode(stored: f32) -> f32 {
    if stored <= 0.04045 { stored / 12.92 } else { ((stored + 0.055) / 1.055).powf(2.4) }
}

/// The sRGB transfer function, from linear light to a stored value.
pub fn encode(light: f32) -> f32 {
    if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}

/// A number from 0 to 1 as the nearest byte.
pub fn to_byte(unit: f32) -> u8 {
    (unit * 255.0 + 0.5) as u8
}

impl FromStr for Color {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Some(&(_, rgb)) = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
            return Ok(Self::hex(rgb));
        }
        let digits: Option<Vec<u8>> =
            text.strip_prefix('#').unwrap_or(text).chars().map(|c| Some(c.to_digit(16)? as u8)).collect();
        match digits.as_deref() {
            Some(&[r, g, b]) => Ok(Self([r * 17, g * 17, b * 17])),
            Some(&[r1, r0, g1, g0, b1, b0]) => Ok(Self([r1 * 16 + r0, g1 * 16 + g0, b1 * 16 + b0])),
            _ => Err(format!("`{text}` is not a colour; write it like #1f4e9c")),
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [r, g, b] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_survives_linear_light() {
        for byte in 0..=255 {
            let color = Color([byte, 255 - byte, byte / 2]);
            assert_eq!(Color::from_linear(color.linear()), color);
            assert_eq!(color.to_string().parse(), Ok(color));
        }
        assert!((Color::hex(0xbcbcbc).linear().x - 0.5).abs() < 0.005);
    }
}
