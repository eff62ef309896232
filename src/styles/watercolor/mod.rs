//! Watercolor, after Luft, Kobs, Zinser and Deussen, "Watercolor Illustrations of CAD Data".

mod layers;
mod noise;
mod paint;
mod reference;
mod settings;
mod washes;

use veduta::Result;
use veduta::style::passes::{
    LINES, LineStyle, LineTarget, Lines, RayOrigins, StrokeShape, Strokes, Surfaces, Tracer,
};
use veduta::style::{
    Bind, Color, DrawContext, DumpKind, Format, Frame, FrameLog, Image, Load, Style, StyleInfo,
};

use noise::Noise;
use reference::{Reference, ReferenceCache};
use settings::*;

const PAPER: Color = Color::hex(0xfffefb);

pub static STYLE: StyleInfo = StyleInfo::new("watercolor", || Box::<Watercolor>::default())
    .citation("Luft, Kobs, Zinser and Deussen, “Watercolor Illustrations of CAD Data”")
    .settings(settings::ALL)
    .paper(|_| PAPER)
    .reach(|settings| Tracer::REACH + washes::reach(settings))
    .elevation(17.0)
    .samples(|_| 1);

#[derive(Default)]
struct Watercolor {
    reference: ReferenceCache,
    tracer: Tracer,
    strokes: Strokes,
    lines: Lines,
}

impl Style for Watercolor {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Image> {
        // §4.1: the material map M, and what the ray tracer finds. Both outlast a change of settings.
        let maps = Reference::of(&mut self.reference, frame, context)?;
        let origins = RayOrigins { depth: &maps.depth, faces: &maps.faces, has_ground: maps.has_ground };
        let traced = self.tracer.trace(frame, context, &origins, log)?;
        let occlusion = traced.occlusion();
        log.dump_channels(frame, "material", DumpKind::Color, &maps.material, 0..3)?;
        log.dump_channels(frame, "occlusion", DumpKind::Amount, occlusion, 0..1)?;

        // §4.1: the lighting's tone and intensity, equations 1 and 2.
        let lighting = maps.light(frame, context, &traced)?;
        log.dump_channels(frame, "tone", DumpKind::Signed, &lighting, 0..3)?;
        log.dump_channels(frame, "intensity", DumpKind::Amount, &lighting, 3..4)?;

        // §3 and §4.2: the detail, ambient and stroke layers.
        let noise = Noise::draw(frame, context, &maps)?;
        let layers = layers::draw(frame, context, &maps, [&lighting, occlusion], &noise, log)?;
        let strokes = self.draw_strokes(frame, context, &maps, occlusion, log)?;

        // §5: each layer becomes a wash of its own, and they mix on the paper.
        let layers = washes::simplify(frame, context, layers, &noise)?;
        let washes = washes::lay(frame, context, &layers, &noise, log)?;
        let picture = washes.dry(frame, context, &maps, &strokes, &noise)?;
        log.dump(frame, "watercolor", DumpKind::Color, &picture)?;
        Ok(picture)
    }
}

impl Watercolor {
    /// The stroke layer: cross-hatching where it is occluded, and sketchy contours.
    fn draw_strokes(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        maps: &Reference,
        occlusion: &Image,
        log: &mut FrameLog,
    ) -> Result<Image> {
        let (settings, paint) = (context.settings, paint::inputs(context));
        let layer = context.image(frame, "stroke layer", Format::R8G8B8A8_UNORM)?;
        frame
            .fullscreen("watercolor/hatching", "styles/watercolor/hatching.frag")
            .color(&layer, Load::DontCare)
            .inputs(&paint)
            .inputs(&maps.depth_and_faces())
            .sample("surface_normals", &maps.normals)
            .sample("material", &maps.material)
            .sample("occlusion", occlusion)
            .fill()?;

        if settings.get(&LINES) && settings.get(&CONTOURS) > 0.0 {
            let mut lines = LineStyle::plain(context, settings.get(&LINE_COLOR), settings.get(&LINE_WIDTH));
            (lines.pen.seams, lines.pen.thinning) = (0.2, 1.5 * lines.pen.thinning);
            lines.quad_shaders[0] = "styles/watercolor/contour.vert";
            (lines.inputs, lines.averages_visibility) = (paint, true);
            let contours = self.strokes.apply(
                frame,
                context,
                lines,
                settings.get(&STROKE),
                &contour_shape(context),
                log,
            )?;
            let surfaces = Surfaces::new(maps.depth.clone(), maps.normals.clone());
            self.lines.draw(frame, context, &contours, LineTarget::new(&surfaces, &layer), log)?;
        }
        log.dump_channels(frame, "stroke-layer", DumpKind::Amount, &layer, 3..4)?;
        Ok(layer)
    }
}

fn contour_shape(context: &DrawContext) -> StrokeShape {
    let (sketchiness, mut shape) = (context.settings.get(&SKETCHINESS), StrokeShape::default());
    shape.opacity = context.settings.get(&CONTOURS);
    shape.overshoot = context.samples(3.0 * sketchiness);
    shape.tilt = 0.022 * sketchiness;
    shape.variation = sketchiness.min(1.0);
    shape.uncertainty = 1.0;
    shape.lengths.y = context.samples(5.0);
    shape
}
