//! The styles: one paper each, with its settings. A style never imports another.

mod blueprint;
mod city;
mod ink;
mod shaded;
#[cfg(test)]
#[path = "../../docs/tutorial/toon.rs"]
mod toon;
mod watercolor;

use crate::color::Color;
use crate::gpu::{Frame, Image};
use crate::render::notes::Notes;
use crate::render::stage::Stage;
use crate::settings::{Kind, SettingType, Value};
use crate::vector::Plotter;
use crate::{Result, SettingInfo, Settings};

/// Adding a style here is all the registration that it needs.
pub static ALL: &[&StyleInfo] = &[
    &shaded::STYLE,
    &blueprint::STYLE,
    &ink::STYLE,
    &watercolor::STYLE,
    &city::STYLE,
    #[cfg(test)]
    &toon::STYLE,
];

pub struct StyleInfo {
    pub name: &'static str,
    pub settings: &'static [&'static SettingInfo],
    pub create: fn() -> Box<dyn Style>,
    /// The background, when this is the picture's main style.
    pub paper: fn(&Settings) -> Color,
    /// How far a pixel's look depends on its neighbours, in points. Tiles overlap by this much.
    pub reach: fn(&Settings) -> f32,
    /// The angle above the horizon from which a model is framed, in degrees.
    pub elevation: f64,
    /// Anti-aliasing samples a pixel, unless the settings say.
    pub samples: u32,
    /// How its lines look as SVG on this paper, if it has lines that can be.
    pub plotter: Option<fn(&Settings, Color) -> Plotter>,
    /// Its objects hide nothing.
    pub is_see_through: bool,
    pub shows_textures: bool,
}

/// A style's passes, and whatever it keeps between frames of one scene.
pub trait Style {
    /// Draws the stage's own objects into an image of the tile's size, as premultiplied linear light.
    fn draw(&mut self, frame: &mut Frame, stage: &Stage, notes: &mut Notes) -> Result<Image>;

    /// The tiles that follow belong to a new picture.
    fn start_picture(&mut self) {}

    /// In a tiled picture, sees every tile before any is drawn.
    fn survey(&mut self, _frame: &mut Frame, _stage: &Stage) -> Result<()> {
        Ok(())
    }

    /// The objects' styles or looks have changed.
    fn recast(&mut self) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StyleId(usize);

impl StyleId {
    pub const SHADED: Self = Self(0);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..ALL.len()).map(Self)
    }

    pub fn info(self) -> &'static StyleInfo {
        ALL[self.0]
    }
}

impl std::fmt::Display for StyleId {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.info().name)
    }
}

impl SettingType for StyleId {
    const KIND: Kind = Kind::Choice(|| ALL.iter().map(|style| style.name).collect());

    fn from_value(value: &Value) -> Option<Self> {
        Self::all().find(|style| value.text() == Some(style.info().name))
    }
}
