//! Expressive city models, after Döllner and Walther, "Real-Time Expressive Rendering of City Models".

mod blocks;
mod cells;
mod culling;
mod facades;
mod palette;
mod settings;
mod shadows;
mod terrain;

use cells::Cells;
use culling::Visible;
use facades::Facades;
use glam::{Vec2, Vec3};
use palette::Palette;
use settings::*;

use super::{Style, StyleInfo};
use crate::Result;
use crate::color::Color;
use crate::gpu::{Bind, Depth, Draws, Format, Frame, Image, Load, shader_struct};
use crate::passes::edges::Edges;
use crate::passes::lines::{Lines, Pen};
use crate::passes::settings::LINES;
use crate::passes::strokes::{self, Hand, Strokes};
use crate::render::dump::Content;
use crate::render::notes::Notes;
use crate::render::stage::Stage;
use crate::vector::Plotter;

pub static STYLE: StyleInfo = StyleInfo {
    name: "city",
    settings: settings::ALL,
    create: || Box::<City>::default(),
    paper: |_| Color::hex(0xf7efd9),
    reach: |settings| Hand::REACH + 2.0 * settings.get(&STROKE_WIDTH),
    elevation: 38.0,
    samples: 4,
    plotter: Some(|settings, _| {
        Plotter::outlines(settings, settings.get(&STROKE_COLOR), settings.get(&STROKE_WIDTH), 1.0)
    }),
    is_see_through: false,
    shows_textures: false,
};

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
        marks: f32,
        flat_roofs: f32,
        shows_edges: u32,
    }
}

#[derive(Default)]
struct City {
    cells: Option<Cells>,
    palette: Palette,
    facades: Facades,
    edges: Option<Edges>,
    strokes: Strokes,
}

/// What the faces are drawn into.
struct Canvas {
    picture: Image,
    marks: Image,
    depth: Image,
    loads: (Load, Load),
}

impl Style for City {
    fn draw(&mut self, frame: &mut Frame, stage: &Stage, notes: &mut Notes) -> Result<Image> {
        let cells = self.cells.take().map_or_else(|| Cells::new(frame, stage), Ok)?;
        let cells = &*self.cells.insert(cells);
        let city = describe(stage, cells);
        frame.uniform("city", &city);
        self.palette.bind(frame, stage, cells.terrain.as_ref(), notes)?;
        let has_facades = self.facades.bind(frame, stage, notes)?;

        // §3: frustum culling, and generalisation with distance.
        let mut visible = Visible::new(stage, cells, None);

        // §7: shadows. They come first, so that the ground can read them.
        let shadows = shadows::cast(frame, stage, cells, city.sun)?;
        notes.show(frame, "shadows", Content::Amount, &shadows)?;
        frame.sample("shadows", &shadows);

        // §6 and §8: tone shading and facades. §3: what the nearest buildings hide is culled.
        let mut canvas = Canvas::new(frame, stage)?;
        if let Some(occluders) = visible.occluders(stage) {
            canvas.shade(frame, stage, &occluders.detailed(stage), has_facades)?;
            visible.cull_behind(frame, stage, &canvas.depth, notes)?;
        }
        canvas.shade(frame, stage, &visible.detailed(stage), has_facades)?;
        canvas.shade(frame, stage, &visible.blocks(), false)?;
        // Past a hill's crest there is sky, and no ground for a shadow to fall on.
        let is_on_paper =
            stage.is_main() && !cells.terrain.as_ref().is_some_and(|terrain| terrain.carries_all);
        if is_on_paper && stage.settings.get(&SHADOW) != Shadow::None {
            frame
                .fullscreen("city/ground", "styles/city/ground.frag")
                .color(&canvas.picture, Load::Keep)
                .depth(&canvas.depth, Load::Keep, Depth::VISIBLE)
                .constant("SHADOW", stage.settings.get(&SHADOW) as u32)
                .scissor(shadows::area(stage, city.sun))
                .fill()?;
        }
        notes.show(frame, "faces", Content::Color, &canvas.picture)?;

        // §5: strokes.
        if stage.settings.get(&LINES) {
            let hand = hand(stage);
            self.strokes.bind(frame, stage.settings.get(&STROKE), &hand, notes)?;
            let pen = Pen::new(stage, stage.settings.get(&STROKE_COLOR), stage.settings.get(&STROKE_WIDTH));
            let lines = Lines {
                pen: hand.holding(pen, stage.samples(1.0)),
                quads: ["styles/city/stroke.vert", strokes::FRAGMENT_SHADER],
                small: Some("styles/city/stroke.comp"),
                is_careful: false,
                depth: &canvas.depth,
                marks: &canvas.marks,
            };
            let edges = Edges::cached(&mut self.edges, frame, &stage.model.geometry.edges)?;
            let sets = [(edges, visible.detailed_edges(stage)), (&cells.block_edges, visible.block_edges())];
            lines.draw(frame, stage, &sets, &canvas.picture, notes)?;
        }
        visible.report(notes);
        notes.show(frame, "city-depth", Content::Depth, &canvas.depth)?;
        notes.show(frame, "city", Content::Color, &canvas.picture)?;
        Ok(canvas.picture)
    }

    fn recast(&mut self) {
        (self.cells, self.palette) = Default::default();
    }
}

impl Canvas {
    fn new(frame: &mut Frame, stage: &Stage) -> Result<Self> {
        let (depth, load) = stage.depth(frame)?;
        let picture = stage.image(frame, "city", Format::R8G8B8A8_SRGB)?;
        Ok(Self {
            picture,
            marks: stage.image(frame, "marks", Format::R8G8B8A8_UNORM)?,
            depth,
            loads: (Load::Clear, load),
        })
    }

    fn shade(&mut self, frame: &mut Frame, stage: &Stage, draws: &Draws, has_facades: bool) -> Result<()> {
        if draws.calls.is_empty() && self.loads.0 == Load::Keep {
            return Ok(());
        }
        let (load, depth_load) = std::mem::replace(&mut self.loads, (Load::Keep, Load::Keep));
        frame
            .raster("city/faces", &["styles/city/face.vert", "styles/city/face.frag"])
            .color(&self.picture, load)
            .color(&self.marks, load)
            .depth(&self.depth, depth_load, Depth::NEAREST)
            .constant("SHADOW", stage.settings.get(&SHADOW) as u32)
            .constant("TONES", stage.settings.get(&TONES))
            .constant("HAS_FACADES", has_facades)
            .constant("IS_HANDMADE", stage.settings.get(&WASH) + stage.settings.get(&MARKS) > 0.0)
            .draw(draws)
    }
}

fn hand(stage: &Stage) -> Hand {
    let settings = stage.settings;
    Hand {
        opacity: settings.get(&STROKE_OPACITY),
        overshoot: stage.samples(settings.get(&STROKE_LENGTH)),
        tilt: settings.get(&STROKE_TILT).to_radians().tan(),
        variation: settings.get(&STROKE_VARIATION),
        doubt: settings.get(&UNCERTAINTY),
        lengths: Vec2::new(settings.get(&STROKE_SHORTEST), settings.get(&STROKE_SHORT)) * stage.samples(1.0),
    }
}

fn describe(stage: &Stage, cells: &Cells) -> CityData {
    let (settings, view, bounds) = (stage.settings, &stage.projection.data, stage.model.geometry.bounds);
    let [nearest, farthest] =
        [-view.forward, view.forward].map(|way| (bounds.support(way) - view.eye).dot(view.forward).max(0.0));
    let fog = Vec3::new(
        nearest + 0.3 * (farthest - nearest),
        farthest + 1e-3 * view.scene_size,
        settings.get(&FOG),
    );
    CityData {
        sun: stage.plan.lighting.sun,
        paper: stage.plan.background.linear(),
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
        marks: settings.get(&MARKS),
        // Colours that stand for data must stay those of the legend.
        flat_roofs: if settings.get(&COLOR_BY).is_empty() { settings.get(&WASH).min(1.0) } else { 0.0 },
        shows_edges: settings.get(&SHOW_EDGES).into(),
    }
}
