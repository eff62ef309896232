//! `blueprint.composition=sum`: adds the edge maps up, and prints the result. This goes beyond the paper.
//!
//! The paper blends from back to front. Blending from front to back gives the same sum, and
//! needs only one edge map at a time. The image holds amounts of ink and no colours yet, so that
//! lines are widened once and not once for each layer.

use glam::Vec3;
use veduta::style::{
    Bind, Blend, Depth, DrawContext, Draws, DumpKind, Format, Frame, FrameLog, Image, Load, Raster, Rect,
    shader_struct,
};
use veduta::{Result, Settings};

use super::layer::Layer;
use super::mask::Mask;
use super::palette::chosen_inks;
use super::region::Region;
use super::settings::*;

/// The most samples that a line reaches from its middle. Widening costs the square of this.
const WIDEST: f32 = 48.0;

shader_struct! {
    /// `glsl/styles/blueprint/depth_cues.glsl` explains the fields.
    pub struct DepthCues {
        mixing: f32,
        relief: f32,
        hidden: f32,
        fade: f32,
    }
}

impl DepthCues {
    pub fn of(settings: &Settings) -> Self {
        let [mixing, relief, hidden, fade] =
            [&MIX, &RELIEF, &HIDDEN, &FADE].map(|setting| settings.get(setting));
        Self { mixing, relief, hidden, fade }
    }
}

shader_struct! {
    struct Sprite {
        layer: u32,
        is_focus: u32,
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
        nearest_hidden: f32,
        declutter: f32,
    }
}

pub struct Compositor<'a> {
    pub context: &'a DrawContext<'a>,
    mask: Option<&'a Mask>,
    /// Visible lines, hidden lines, the focus's lines, and the mixing colour.
    ink: Image,
    /// The depth of whatever is opaque: shaded objects, glyphs and the focus.
    pub solids: Image,
    area: Rect,
}

impl<'a> Compositor<'a> {
    pub fn new(frame: &mut Frame, context: &'a DrawContext, mask: Option<&'a Mask>) -> Result<Self> {
        let (solids, load) = context.depth(frame)?;
        let ink = context.image(frame, "ink", Format::R8G8B8A8_UNORM)?;
        let bounds = if mask.is_some() { context.geometry.bounds } else { context.own.bounds };
        let area =
            context.projection.rect_of(&bounds, 3.0 + context.samples(context.settings.get(&LINE_WIDTH)));
        frame
            .raster("blueprint/clear", &["common/fullscreen.vert"])
            .color(&ink, Load::Clear)
            .depth(&solids, load, Depth::NEAREST)
            .draw(&Draws::default())?;
        let compositor = Self { context, mask, ink, solids, area };
        if let Some(mask) = mask {
            let sprite = Sprite { layer: 0, is_focus: 1 };
            compositor.draw_sprite(
                frame,
                &mask.layer,
                &mask.edges,
                sprite,
                Depth::NEAREST,
                &Region::whole(area),
            )?;
        }
        Ok(compositor)
    }

    /// Adds the layer with this index, counted from the front.
    pub fn compose(
        &self,
        frame: &mut Frame,
        index: usize,
        layer: &Layer,
        edges: &Image,
        region: &Region,
    ) -> Result<()> {
        let sprite = Sprite { layer: index as u32, is_focus: 0 };
        self.draw_sprite(frame, layer, edges, sprite, Depth::VISIBLE, region)
    }

    /// Draws an edge map as a depth sprite: a full-screen picture with the layer's own depth.
    fn draw_sprite(
        &self,
        frame: &mut Frame,
        layer: &Layer,
        edges: &Image,
        sprite: Sprite,
        test: Depth,
        region: &Region,
    ) -> Result<()> {
        self.onto(region.pass(frame, "blueprint/compose", Some("styles/blueprint/sum.frag")))
            .depth(&self.solids, Load::Keep, test)
            .sample("edges", edges)
            .sample("layer_depth", &layer.depth)
            .sample("layer_normals", &layer.normals)
            .uniform("cues", &DepthCues::of(self.context.settings))
            .parameters(&sprite)
            .draw(&region.draws())
    }

    /// Makes `pass` add to the ink.
    pub fn onto<'b>(&self, pass: Raster<'b>) -> Raster<'b> {
        // An outline shifts the numbers of all the layers behind it, so it recurs in each of their
        // edge maps. Blending by intensity adds those echoes up; the maximum ignores them.
        let blend = match self.context.settings.get(&BLEND) {
            EdgeBlend::Intensity => Blend::SCREEN,
            EdgeBlend::Strongest => Blend { alpha: Blend::SCREEN.alpha, ..Blend::MAX },
        };
        pass.blend(&self.ink, Load::Keep, blend)
    }

    /// Where two objects abut, the rasteriser can leave a crack of one sample, whose outline is a dot.
    fn despeckled(&self, frame: &mut Frame) -> Result<Image> {
        // Without supersampling, so small a mark could be a real object of a pixel's size.
        if !self.context.settings.get(&DESPECKLE) || self.context.page.supersampling == 1 {
            return Ok(self.ink.clone());
        }
        let clean = self.context.image(frame, "despeckled ink", self.ink.format())?;
        frame
            .fullscreen("blueprint/despeckle", "styles/blueprint/despeckle.frag")
            .color(&clean, Load::Clear)
            .sample("ink", &self.ink)
            .scissor(self.area)
            .fill()?;
        Ok(clean)
    }

    /// Gives the lines their width, and the ink its colours.
    pub fn print(self, frame: &mut Frame, log: &mut FrameLog) -> Result<Image> {
        let (context, settings) = (self.context, self.context.settings);
        let paper = context.background.linear();
        let inks = chosen_inks(settings, context.background);
        let width = context.samples(settings.get(&LINE_WIDTH));
        if width > 2.0 * WIDEST {
            log.warn(format!(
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
            nearest_hidden: settings.get(&HIDDEN),
            declutter: settings.get(&DECLUTTER),
        };
        let ink = self.despeckled(frame)?;
        let density = super::crowding::inputs(frame, context, &ink)?;
        let printed = context.image(frame, "blueprint", Format::R16G16B16A16_SFLOAT)?;
        frame
            .fullscreen("blueprint/print", "styles/blueprint/print.frag")
            .color(&printed, Load::Clear)
            .sample("ink", &ink)
            .sample("solids", &self.solids)
            .inputs(&density)
            .inputs(&self.mask.map(Mask::highlight_inputs).unwrap_or_default())
            .constant("RADIUS", ((width - 1.0) / 2.0).ceil().max(0.0) as u32)
            .parameters(&print)
            .scissor(self.area)
            .fill()?;
        log.dump(frame, "blueprint-ink", DumpKind::Amount, &ink)?;
        log.dump(frame, "blueprint", DumpKind::Color, &printed)?;
        Ok(printed)
    }
}
