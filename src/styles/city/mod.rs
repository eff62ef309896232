//! Expressive city models, after Döllner and Walther, "Real-Time Expressive Rendering of City Models".

mod blocks;
mod cells;
mod classes;
mod culling;
mod facades;
mod faces;
mod flat_roofs;
mod ground_plate;
mod palette;
mod settings;
mod shadows;
mod terrain;
mod whole_walls;
mod windows;

use glam::{Vec2, Vec3};
use veduta::Result;
use veduta::style::passes::{CoarseDepth, LINES, LineStyle, LineTarget, Lines, StrokeShape, Strokes};
use veduta::style::{
    Bind, Cache, Color, DrawContext, DumpKind, Frame, FrameLog, Image, Inputs, Rect, Style, StyleInfo,
    SvgStyle, shader_struct,
};

use cells::Cells;
use culling::Visible;
use facades::Facades;
use faces::Faces;
use ground_plate::GroundPlate;
use palette::Palette;
use settings::*;

pub static STYLE: StyleInfo = StyleInfo::new("city", || Box::<City>::default())
    .citation("Döllner and Walther, “Real-Time Expressive Rendering of City Models”")
    .settings(settings::ALL)
    .paper(|_| Color::hex(0xf7efd9))
    .reach(|settings| Strokes::REACH + 2.0 * settings.get(&STROKE_WIDTH))
    .elevation(38.0)
    .svg(|settings, _| SvgStyle::new(settings.get(&STROKE_COLOR), settings.get(&STROKE_WIDTH), 1.0))
    .without_textures();

shader_struct! {
    /// `glsl/styles/city/city.glsl` explains the fields.
    struct CityData {
        sun: Vec3,
        paper: Vec3,
        shade: Vec3,
        ink: Vec3,
        roof: Vec3,
        fog: Vec3,
        stroke_fade: Vec2,
        ground: f32,
        lowest: f32,
        wash: f32,
        pen_marks: f32,
        flat_roofs: f32,
        ground_edge: f32,
        shows_edges: u32,
    }
}

#[derive(Default)]
struct City {
    /// By the version of the objects.
    cells: Cache<u64, Cells>,
    ground_plate: Cache<(), Option<GroundPlate>>,
    palette: Palette,
    facades: Facades,
    strokes: Strokes,
    lines: Lines,
}

impl Style for City {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Image> {
        let settings = context.settings;
        let cells = &*self.cells.get(context.objects_version, || Cells::new(frame, context))?;
        let parts = self.palette.parts(frame, context, cells.terrain.as_ref(), log)?;
        let city = Inputs::default()
            .uniform("city", &describe(context, cells))
            .storage("city_parts", parts)
            .constant("HAS_FOG", settings.get(&FOG) > 0.0);
        let facades = self.facades.inputs(frame, context, log)?;

        // §3: frustum culling, and generalisation with distance.
        let mut visible = Visible::new(context, cells, None);

        // §7: shadows. They come first, so that the ground can read them.
        let shadows = shadows::draw(frame, context, cells, &city, log)?;

        // §6 and §8: tone shading and facades. §3: what the nearest buildings hide is culled.
        let mut faces = Faces::new(frame, context, city.clone().inputs(&shadows))?;
        let mut occluders = None;
        if let Some(nearest) = visible.occluders(context) {
            faces.draw(frame, context, &nearest.detailed(context), &facades)?;
            let whole = Rect { max: context.projection.size, ..Rect::default() };
            occluders = Some(CoarseDepth::of(frame, "city/occlusion", &faces.depth, whole)?);
        }
        let [detailed, blocks] = visible.unhidden(frame, context, occluders.as_ref(), log)?;
        faces.draw(frame, context, &detailed, &facades)?;
        faces.draw(frame, context, &blocks, &Inputs::default())?;
        // Past a hill's crest there is sky, and no ground for a shadow to fall on.
        let is_on_paper =
            context.is_main && !cells.terrain.as_ref().is_some_and(|terrain| terrain.carries_all);
        let wants_plate = context.is_main && settings.get(&GROUND);
        let plate =
            if wants_plate { *self.ground_plate.get((), || Ok(GroundPlate::of(context)))? } else { None };
        if let Some(plate) = plate {
            faces.draw_ground(
                frame,
                Rect { max: context.projection.size, ..Rect::default() },
                &plate.inputs(context),
            )?;
        } else if let Some(area) = shadows::area(context).filter(|_| is_on_paper) {
            faces.draw_ground(frame, area, &Inputs::default())?;
        }
        let Faces { picture, depth, normals, .. } = faces;
        log.dump(frame, "faces", DumpKind::Color, &picture)?;

        // §5: strokes.
        if settings.get(&LINES) {
            let mut lines =
                LineStyle::plain(context, settings.get(&STROKE_COLOR), settings.get(&STROKE_WIDTH));
            lines.quad_shaders[0] = "styles/city/stroke.vert";
            (lines.small_shader, lines.inputs) = (Some("styles/city/stroke.comp"), city);
            let strokes = self.strokes.apply(
                frame,
                context,
                lines,
                settings.get(&STROKE),
                &stroke_shape(context),
                log,
            )?;
            let edges = context.edges(frame)?;
            let sets =
                [(&edges, visible.detailed_edges(context)), (&cells.block_edges, visible.block_edges())];
            let target = LineTarget {
                depth: &depth,
                normals: normals.as_ref(),
                occluders: occluders.as_ref(),
                picture: &picture,
            };
            if normals.is_some() {
                self.lines.draw_edges(frame, context, &strokes, target, &sets, log)?;
            } else {
                self.lines.draw_depth_tested(frame, context, &strokes, target, &sets, log)?;
            }
        }
        log.dump(frame, "city-depth", DumpKind::Depth, &depth)?;
        log.dump(frame, "city", DumpKind::Color, &picture)?;
        Ok(picture)
    }
}

fn stroke_shape(context: &DrawContext) -> StrokeShape {
    let (settings, mut shape) = (context.settings, StrokeShape::default());
    shape.opacity = settings.get(&STROKE_OPACITY);
    shape.overshoot = context.samples(settings.get(&STROKE_LENGTH));
    shape.tilt = settings.get(&STROKE_TILT).to_radians().tan();
    shape.variation = settings.get(&STROKE_VARIATION);
    shape.uncertainty = settings.get(&UNCERTAINTY);
    shape.lengths =
        Vec2::new(settings.get(&STROKE_SHORTEST), settings.get(&STROKE_SHORT)) * context.samples(1.0);
    shape
}

fn describe(context: &DrawContext, cells: &Cells) -> CityData {
    let (settings, view, bounds) = (context.settings, &context.projection.data, context.geometry.bounds);
    let [nearest, farthest] =
        [-view.forward, view.forward].map(|way| (bounds.support(way) - view.eye).dot(view.forward).max(0.0));
    let fog = Vec3::new(
        nearest + 0.3 * (farthest - nearest),
        farthest + 1e-3 * view.scene_size,
        settings.get(&FOG),
    );
    CityData {
        sun: context.lighting.sun,
        paper: context.background.linear(),
        shade: settings.get(&SHADE_COLOR).linear(),
        ink: settings.get(&STROKE_COLOR).linear(),
        roof: settings.get(&ROOF_COLOR).linear(),
        fog,
        stroke_fade: settings
            .get(&STROKE_DISTANCE)
            .map_or(Vec2::new(1e30, 2e30), |distance| Vec2::new(0.5, 1.0) * distance),
        ground: cells.ground,
        lowest: bounds.min.y,
        wash: settings.get(&WASH),
        pen_marks: settings.get(&PEN_MARKS),
        // Colours that stand for data must stay those of the legend.
        flat_roofs: if settings.get(&COLOR_BY).is_empty() {
            settings.get(&FLAT_ROOFS) * settings.get(&WASH).min(1.0)
        } else {
            0.0
        },
        ground_edge: f32::from(settings.get(&GROUND)),
        shows_edges: settings.get(&SHOW_EDGES).into(),
    }
}
