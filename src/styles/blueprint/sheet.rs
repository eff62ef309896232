//! Composes the edge maps (§2), and prints the result in colour.
//!
//! The paper blends from back to front. Blending from front to back gives the same sum, and
//! needs only one edge map at a time. The sheet holds amounts of ink and no colours yet, so that
//! lines are widened once and not once for each layer.

use glam::Vec3;

use super::layer::Layer;
use super::mask::Mask;
use super::settings::*;
use crate::color::Color;
use crate::gpu::{Bind, Blend, Depth, Draws, Format, Frame, Image, Load, Raster, Rect, shader_struct};
use crate::render::dump::Content;
use crate::render::notes::Notes;
use crate::render::stage::Stage;
use crate::vector::{Nib, Plotter};
use crate::{Result, Settings};

/// The most samples that a line reaches from its middle. Widening costs the square of this.
const WIDEST: f32 = 48.0;

struct Inks {
    paper: Color,
    line: Color,
    hidden: Color,
    mix: Color,
}

fn inks(palette: Palette) -> Inks {
    match palette {
        Palette::WhiteOnBlue => Inks {
            paper: Color::hex(0x0b2f6e),
            line: Color::hex(0xf7fbff),
            hidden: Color::hex(0xa6dcff),
            mix: Color::hex(0x2f72c4),
        },
        Palette::BlueOnWhite => Inks {
            paper: Color::hex(0xfcfdff),
            line: Color::hex(0x0b2f7a),
            hidden: Color::hex(0x0c48b0),
            mix: Color::hex(0xb4d0f2),
        },
    }
}

pub fn paper(settings: &Settings) -> Color {
    inks(settings.get(&PALETTE).unwrap_or(Palette::WhiteOnBlue)).paper
}

/// The inks that the settings ask for, or that show on `paper`.
fn chosen_inks(settings: &Settings, paper: Color) -> Inks {
    let showing = if paper.linear().y > 0.25 { Palette::BlueOnWhite } else { Palette::WhiteOnBlue };
    let (usual, line) = (inks(settings.get(&PALETTE).unwrap_or(showing)), settings.get(&LINE_COLOR));
    Inks {
        paper,
        line: line.unwrap_or(usual.line),
        hidden: line.unwrap_or(usual.hidden),
        mix: settings.get(&MIX_COLOR).unwrap_or(usual.mix),
    }
}

pub fn plotter(settings: &Settings, paper: Color) -> Plotter {
    let (inks, width) = (chosen_inks(settings, paper), settings.get(&LINE_WIDTH));
    Plotter {
        visible: Nib { color: inks.line, width, opacity: 1.0 },
        hidden: Nib {
            color: inks.hidden,
            width: width * settings.get(&HIDDEN_WIDTH),
            opacity: 0.6 * settings.get(&HIDDEN),
        },
        seams: 0.0,
    }
}

shader_struct! {
    struct Sprite {
        strengths: Vec3,
        mixing: f32,
        relief: f32,
    }
}

shader_struct! {
    struct Print {
        paper: Vec3,
        line: Vec3,
        hidden: Vec3,
        mixing: Vec3,
        focus: Vec3,
        widths: Vec3,
    }
}

pub struct Sheet<'a> {
    stage: &'a Stage<'a>,
    mask: Option<&'a Mask>,
    /// Visible lines, hidden lines, the focus's lines, and the mixing colour.
    ink: Image,
    /// The depth of whatever is opaque: shaded objects, glyphs and the focus.
    pub solids: Image,
    area: Rect,
}

impl<'a> Sheet<'a> {
    pub fn new(
        frame: &mut Frame,
        stage: &'a Stage,
        mask: Option<&'a Mask>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (solids, load) = stage.depth(frame)?;
        let ink = stage.image(frame, "ink", Format::R8G8B8A8_UNORM)?;
        let bounds = if mask.is_some() { stage.model.geometry.bounds } else { stage.troupe.own.bounds };
        let area = stage.projection.rect_of(&bounds, 3.0 + stage.samples(stage.settings.get(&LINE_WIDTH)));
        frame
            .raster("blueprint/clear", &["common/fullscreen.vert"])
            .color(&ink, Load::Clear)
            .depth(&solids, load, Depth::NEAREST)
            .draw(&Draws::default())?;
        let sheet = Self { stage, mask, ink, solids, area };
        if let Some(mask) = mask {
            let sprite = Sprite { strengths: Vec3::Z, mixing: 0.0, relief: 0.0 };
            sheet.draw_sprite(frame, &mask.layer, &mask.edges, sprite, Depth::NEAREST, &[area])?;
            notes.show(frame, "mask", Content::Depth, &mask.layer.depth)?;
        }
        Ok(sheet)
    }

    /// Adds the layer with this index, counted from the front.
    pub fn compose(
        &self,
        frame: &mut Frame,
        index: usize,
        layer: &Layer,
        edges: &Image,
        areas: &[Rect],
    ) -> Result<()> {
        let settings = self.stage.settings;
        let mixing = settings.get(&MIX);
        let sprite = match index {
            0 => Sprite { strengths: Vec3::X, mixing, relief: settings.get(&RELIEF) },
            _ => Sprite { strengths: Vec3::Y * hidden_strength(settings, index), mixing, relief: 0.0 },
        };
        self.draw_sprite(frame, layer, edges, sprite, Depth::VISIBLE, areas)
    }

    /// Draws an edge map as a depth sprite: a full-screen picture with the layer's own depth.
    fn draw_sprite(
        &self,
        frame: &mut Frame,
        layer: &Layer,
        edges: &Image,
        sprite: Sprite,
        test: Depth,
        areas: &[Rect],
    ) -> Result<()> {
        self.onto(frame.fullscreen("blueprint/compose", "styles/blueprint/compose.frag"))
            .depth(&self.solids, Load::Keep, test)
            .sample("edges", edges)
            .sample("layer_depth", &layer.depth)
            .sample("layer_normals", &layer.normals)
            .parameters(&sprite)
            .scissors(areas)
            .fill()
    }

    /// Makes `pass` add to the ink.
    pub fn onto<'b>(&self, pass: Raster<'b>) -> Raster<'b> {
        // An outline shifts the numbers of all the layers behind it, so it recurs in each of their
        // edge maps. Blending by intensity adds those echoes up; the maximum ignores them.
        let blend = match self.stage.settings.get(&BLEND) {
            EdgeBlend::Intensity => Blend::SCREEN,
            EdgeBlend::Strongest => Blend { alpha: Blend::SCREEN.alpha, ..Blend::MAX },
        };
        pass.blend(&self.ink, Load::Keep, blend)
    }

    /// Where two objects abut, the rasteriser can leave a crack of one sample, whose outline is a dot.
    fn despeckled(&self, frame: &mut Frame) -> Result<Image> {
        // Without supersampling, so small a mark could be a real object of a pixel's size.
        if !self.stage.settings.get(&DESPECKLE) || self.stage.plan.page.supersampling == 1 {
            return Ok(self.ink.clone());
        }
        let clean = self.stage.image(frame, "despeckled ink", self.ink.format())?;
        frame
            .fullscreen("blueprint/despeckle", "styles/blueprint/despeckle.frag")
            .color(&clean, Load::Clear)
            .sample("ink", &self.ink)
            .scissor(self.area)
            .fill()?;
        Ok(clean)
    }

    /// Gives the lines their width, and the ink its colours.
    pub fn print(self, frame: &mut Frame, notes: &mut Notes) -> Result<Image> {
        let (stage, settings) = (self.stage, self.stage.settings);
        let paper = stage.plan.background.linear();
        let inks = chosen_inks(settings, stage.plan.background);
        let width = stage.samples(settings.get(&LINE_WIDTH));
        if width > 2.0 * WIDEST {
            notes.warn(format!(
                "blueprint lines are drawn {} samples wide at the most; lower output.samples",
                2.0 * WIDEST
            ));
        }
        let width = width.min(2.0 * WIDEST);
        let print = Print {
            paper,
            line: inks.line.linear(),
            hidden: inks.hidden.linear(),
            mixing: inks.mix.linear(),
            focus: settings.get(&FOCUS_COLOR).linear(),
            widths: width * Vec3::new(1.0, settings.get(&HIDDEN_WIDTH), 0.7),
        };
        let ink = self.despeckled(frame)?;
        let printed = stage.image(frame, "blueprint", Format::R16G16B16A16_SFLOAT)?;
        frame
            .fullscreen("blueprint/print", "styles/blueprint/print.frag")
            .color(&printed, Load::Clear)
            .sample("ink", &ink)
            .sample("solids", &self.solids)
            .sample("mask_depth", self.mask.map_or(&self.solids, |mask| &mask.layer.depth))
            .sample("mask_normals", self.mask.map_or(&self.ink, |mask| &mask.layer.normals))
            .constant("HAS_FOCUS", self.mask.is_some())
            .constant("RADIUS", ((width - 1.0) / 2.0).ceil().max(0.0) as u32)
            .parameters(&print)
            .scissor(self.area)
            .fill()?;
        notes.show(frame, "blueprint-ink", Content::Amount, &ink)?;
        notes.show(frame, "blueprint", Content::Color, &printed)?;
        Ok(printed)
    }
}

/// The strength of the lines in a hidden layer. The first two are the back of a wall and what
/// the wall hides, so the fading starts behind them.
fn hidden_strength(settings: &Settings, index: usize) -> f32 {
    settings.get(&HIDDEN) * 0.5f32.powf(index.saturating_sub(2) as f32 / settings.get(&FADE))
}
