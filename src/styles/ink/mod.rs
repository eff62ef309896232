//! Frame-coherent pen-and-ink, after Freudenberg, Masuch and Strothotte, "Walk-Through
//! Illustrations: Frame-Coherent Pen-and-Ink Style in a Game Engine".

mod exposure;
mod filter;
mod hatch_map;
mod hatching;
mod ink_map;
mod maps;
mod settings;

use glam::Vec3;
use veduta::Result;
use veduta::style::passes::{
    LINES, Lights, LineStyle, LineTarget, Lines, Shadows, Surfaces, Visibility, has_cutouts, shadow_area,
};
use veduta::style::{
    Bind, Color, Depth, DrawContext, DumpKind, Format, Frame, FrameLog, Image, Inputs, Load, Opacity, Rect,
    Style, StyleInfo, SvgStyle,
};

use exposure::Exposure;
use filter::Filtering;
use hatching::{Hatching, InkData};
use maps::Maps;
use settings::*;

const PAPER: Color = Color::hex(0xfffefa);
/// The constant part of the faces' depth bias, which covers the rounding of a face that looks at the eye.
const BIAS_STEPS: f32 = 16.0;

pub static STYLE: StyleInfo = StyleInfo::new("ink", || Box::<Ink>::default())
    .citation(
        "Freudenberg, Masuch and Strothotte, “Walk-Through Illustrations: Frame-Coherent Pen-and-Ink \
         Style in a Game Engine”",
    )
    .settings(settings::ALL)
    .paper(|_| PAPER)
    .reach(|settings| Lines::REACH + settings.get(&LINE_WIDTH) * settings.get(&SILHOUETTE))
    .elevation(18.0)
    .svg(|settings, _| SvgStyle::new(settings.get(&COLOR), settings.get(&LINE_WIDTH), settings.get(&SEAMS)));

#[derive(Default)]
struct Ink {
    shadows: Shadows,
    filtering: Filtering,
    hatching: Hatching,
    exposure: Exposure,
    maps: Maps,
    lines: Lines,
}

impl Style for Ink {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Image> {
        let lights = match context.settings.get(&SHADING) {
            Shading::None => Lights::without_shadows(context),
            _ => self.shadows.draw(frame, context, towards_sky(context), log)?,
        };
        let filters = self.filtering.choose(frame, context, log)?;
        let (ink, hatching) = self.hatching.inputs(frame, context, &filters, log)?;

        let opacities = opacities(context);
        let surfaces = match context.settings.get(&VISIBILITY) {
            Visibility::DepthTest => None,
            _ if Exposure::is_wanted(context) => {
                Some(Surfaces::draw_with_lightness(frame, context, opacities)?)
            }
            _ => Some(Surfaces::draw(frame, context, opacities)?),
        };
        let mut exposure = Inputs::default();
        if let Some(surfaces) = surfaces.as_ref().filter(|_| Exposure::is_wanted(context)) {
            if !context.is_tiled {
                self.exposure.meter(frame, context, surfaces, &lights.inputs.clone().inputs(&hatching))?;
            }
            exposure = self.exposure.inputs(frame)?;
        }
        let (depth, mut depth_load) = match &surfaces {
            Some(surfaces) => (surfaces.depth.clone(), Load::Keep),
            None => context.depth(frame)?,
        };

        // §3.2 and §3.3: hatch maps, ink maps and shading.
        let picture = context.image(frame, "ink", Format::R8G8B8A8_SRGB)?;
        let mut load = Load::Clear;
        for group in self.maps.groups(frame, context)? {
            let draws = match &surfaces {
                Some(surfaces) => surfaces.draws(frame, context, &group.parts, opacities)?,
                None => context.draws(&group.parts, opacities),
            };
            let pass = frame
                .raster("ink/surfaces", &["common/surface.vert", "styles/ink/surface.frag"])
                .color(&picture, load)
                .inputs(&lights.inputs)
                .inputs(&hatching)
                .inputs(&exposure)
                .inputs(&group.inputs(context, &filters, ink));
            match &surfaces {
                // §3.1.3: the faces are offset, so that they do not overdraw their lines.
                None => pass
                    .depth(&depth, depth_load, Depth::NEAREST)
                    .depth_bias(BIAS_STEPS, 0.5 * context.samples(context.settings.get(&LINE_WIDTH)) + 1.0)
                    .constant("HAS_CUTOUTS", has_cutouts(context))
                    .draw(&draws)?,
                // After a pre-pass the depth is known, so each sample is hatched once.
                Some(_) => pass.depth(&depth, depth_load, Depth::SAME).draw(&draws)?,
            }
            (load, depth_load) = (Load::Keep, Load::Keep);
        }
        if let Some(area) = ground_shadow_area(context).filter(|_| lights.has_shadows) {
            frame
                .fullscreen("ink/ground", "styles/ink/ground.frag")
                .color(&picture, Load::Keep)
                .depth(&depth, Load::Keep, Depth::VISIBLE)
                .inputs(&lights.inputs)
                .inputs(&hatching)
                .scissor(area)
                .fill()?;
        }
        self.maps.dump(frame, context, log)?;
        log.dump(frame, "hatching", DumpKind::Color, &picture)?;

        // §3.1: outlines.
        match &surfaces {
            _ if !context.settings.get(&LINES) => {}
            None => {
                let in_view =
                    self.lines.own_runs(context)?.kept(|bounds| context.projection.frustum.touches(bounds));
                let (style, edges) = (wide_lines(context, &ink), context.edges(frame)?);
                let target = LineTarget { depth: &depth, normals: None, occluders: None, picture: &picture };
                self.lines.draw_depth_tested(frame, context, &style, target, &[(&edges, in_view)], log)?;
            }
            Some(surfaces) => {
                let target = LineTarget::new(surfaces, &picture);
                self.lines.draw(frame, context, &outlines(context, &ink), target, log)?;
            }
        }
        log.dump(frame, "ink-depth", DumpKind::Depth, &depth)?;
        log.dump(frame, "ink", DumpKind::Color, &picture)?;
        Ok(picture)
    }

    fn start_picture(&mut self) {
        self.exposure.is_started = false;
    }

    /// The tiles of one picture must have one exposure.
    fn prepass(&mut self, frame: &mut Frame, context: &DrawContext) -> Result<()> {
        if !Exposure::is_wanted(context) {
            return Ok(());
        }
        let log = &mut FrameLog::default();
        let lights = self.shadows.draw(frame, context, towards_sky(context), log)?;
        let filters = self.filtering.choose(frame, context, log)?;
        let (_, hatching) = self.hatching.inputs(frame, context, &filters, log)?;
        let surfaces = Surfaces::draw_with_lightness(frame, context, opacities(context))?;
        self.exposure.meter(frame, context, &surfaces, &lights.inputs.inputs(&hatching))
    }
}

/// From outside, a window is drawn as a pane; inside, glass must not block the view.
fn opacities(context: &DrawContext) -> &'static [Opacity] {
    if context.lighting.room.is_some() { Opacity::SOLID } else { Opacity::ALL }
}

/// §3.1.3: lines of one width.
fn wide_lines(context: &DrawContext, ink: &InkData) -> LineStyle {
    let mut lines =
        LineStyle::plain(context, context.settings.get(&COLOR), context.settings.get(&LINE_WIDTH));
    lines.wide_line_shaders = Some(["styles/ink/wide_line.vert", "styles/ink/wide_line.frag"]);
    lines.quad_shaders = ["styles/ink/wide_line_quad.vert", "styles/ink/wide_line.frag"];
    lines.inputs = Inputs::default().uniform("ink", ink);
    lines
}

/// Lines whose width and strength depend on their edge.
fn outlines(context: &DrawContext, ink: &InkData) -> LineStyle {
    let settings = context.settings;
    let mut lines = LineStyle::plain(context, settings.get(&COLOR), settings.get(&LINE_WIDTH));
    lines.pen.seams = settings.get(&SEAMS);
    lines.quad_shaders[0] = "styles/ink/outline.vert";
    lines.small_shader = Some("styles/ink/outline.comp");
    lines.inputs = Inputs::default().uniform("ink", ink);
    lines
}

/// Where the sun's shadow is hatched on the level that the model stands on, if it is.
fn ground_shadow_area(context: &DrawContext) -> Option<Rect> {
    let is_wanted = context.settings.get(&SHADING) == Shading::Hatch && context.settings.get(&GROUND_SHADOW);
    let sun = context.lighting.main_sun().filter(|_| is_wanted && context.is_main)?;
    shadow_area(context, sun, context.geometry.bounds.min.y, 2.0)
}

/// Towards the sky above the viewer. Outdoors, what neither it nor the sun reaches is a recess.
fn towards_sky(context: &DrawContext) -> Option<Vec3> {
    let is_wanted = context.settings.get(&RECESSES) && context.settings.get(&SHADING) == Shading::Hatch;
    let is_outdoors = context.lighting.main_sun().is_some();
    (is_wanted && is_outdoors).then(|| (1.3 * Vec3::Y - context.lighting.ahead).normalize())
}
