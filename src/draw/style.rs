//! What a style is: a description for the renderer, and the code that records its passes.

use std::fmt;

use super::context::DrawContext;
use super::log::FrameLog;
use crate::base::color::Color;
use crate::gpu::{Frame, Image};
use crate::{Result, SettingInfo, Settings};

/// A style's passes, and whatever it keeps between the frames of one scene.
pub trait Style {
    /// Draws `context.own` into an image of the tile's size, as premultiplied linear light.
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Image>;

    /// The tiles that follow belong to a new picture.
    fn start_picture(&mut self) {}

    /// In a tiled picture, sees every tile before any is drawn, for what all tiles must agree on.
    fn prepass(&mut self, _frame: &mut Frame, _context: &DrawContext) -> Result<()> {
        Ok(())
    }
}

/// What the renderer has to know of a style before it draws. Hand it to
/// [`register_style`](crate::register_style).
pub struct StyleInfo {
    pub(crate) name: &'static str,
    pub(crate) create: fn() -> Box<dyn Style>,
    pub(crate) citation: Option<&'static str>,
    pub(crate) settings: &'static [&'static SettingInfo],
    pub(crate) shaders: &'static [(&'static str, &'static str)],
    pub(crate) paper: fn(&Settings) -> Color,
    pub(crate) reach: fn(&Settings) -> f32,
    pub(crate) kept_bytes: fn(&Settings) -> u32,
    pub(crate) elevation: f64,
    pub(crate) samples: fn(&Settings) -> u32,
    pub(crate) svg: Option<fn(&Settings, Color) -> SvgStyle>,
    pub(crate) is_see_through: bool,
    pub(crate) shows_textures: bool,
}

impl StyleInfo {
    /// A style that `--style NAME` selects. `create` is called once for each scene.
    pub const fn new(name: &'static str, create: fn() -> Box<dyn Style>) -> Self {
        Self {
            name,
            create,
            citation: None,
            settings: &[],
            shaders: &[],
            paper: |_| Color::hex(0xffffff),
            reach: |_| 0.0,
            kept_bytes: |_| 0,
            elevation: 25.0,
            samples: |_| 4,
            svg: None,
            is_see_through: false,
            shows_textures: true,
        }
    }

    /// The paper that it implements, by authors and title. `veduta explain` names it, and takes each
    /// pass's purpose and section from the comment that its shader starts with.
    pub const fn citation(self, citation: &'static str) -> Self {
        Self { citation: Some(citation), ..self }
    }

    /// Its settings, whose keys start with its name and a dot.
    pub const fn settings(self, settings: &'static [&'static SettingInfo]) -> Self {
        Self { settings, ..self }
    }

    /// Its GLSL files, each as its name and its text. They can include Veduta's own.
    pub const fn shaders(self, shaders: &'static [(&'static str, &'static str)]) -> Self {
        Self { shaders, ..self }
    }

    /// The background, when this is the picture's main style. It is white otherwise.
    pub const fn paper(self, paper: fn(&Settings) -> Color) -> Self {
        Self { paper, ..self }
    }

    /// How far a pixel depends on its neighbours, in points. Tiles overlap by this much.
    pub const fn reach(self, reach: fn(&Settings) -> f32) -> Self {
        Self { reach, ..self }
    }

    /// For a style that keeps many images at once: their bytes for each sample. Tiles shrink to fit.
    pub const fn kept_bytes(self, kept_bytes: fn(&Settings) -> u32) -> Self {
        Self { kept_bytes, ..self }
    }

    /// The angle above the horizon from which a model is framed. It is 25 degrees otherwise.
    pub const fn elevation(self, elevation: f64) -> Self {
        Self { elevation, ..self }
    }

    /// The anti-aliasing samples a pixel where `output.samples` is auto. They are 4 otherwise.
    pub const fn samples(self, samples: fn(&Settings) -> u32) -> Self {
        Self { samples, ..self }
    }

    /// Lets its lines be written as SVG. The function is given the paper's colour.
    pub const fn svg(self, svg: fn(&Settings, Color) -> SvgStyle) -> Self {
        Self { svg: Some(svg), ..self }
    }

    /// In a picture of several styles, its objects hide nothing.
    pub const fn see_through(self) -> Self {
        Self { is_see_through: true, ..self }
    }

    /// Its shaders do not read the materials' textures, so these need not be decoded.
    pub const fn without_textures(self) -> Self {
        Self { shows_textures: false, ..self }
    }
}

/// Registered styles differ in their names.
impl PartialEq for StyleInfo {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Display for StyleInfo {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl fmt::Debug for StyleInfo {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// How a style's lines look in SVG.
pub struct SvgStyle {
    pub(crate) visible: SvgStroke,
    /// `None` draws them like visible ones, as strongly as `lines.hidden` says.
    pub(crate) hidden: Option<SvgStroke>,
    pub(crate) seams: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct SvgStroke {
    pub color: Color,
    /// In points.
    pub width: f32,
    pub opacity: f32,
}

impl SvgStyle {
    /// `width` is in points, and `seams` the strength of lines where two solids lie flush.
    pub fn new(color: Color, width: f32, seams: f32) -> Self {
        Self { visible: SvgStroke { color, width, opacity: 1.0 }, hidden: None, seams }
    }

    /// With a stroke of their own for hidden lines.
    pub fn with_hidden(self, color: Color, width: f32, opacity: f32) -> Self {
        Self { hidden: Some(SvgStroke { color, width, opacity }), ..self }
    }
}
