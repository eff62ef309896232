//! Lesson 5: edges as stroke billboards. `docs/lessons/5-billboards.md` goes with it.
//!
//! ```sh
//! cargo run --example lesson5_billboards -- render roofs --style strokes
//! ```

use std::process::ExitCode;

use veduta::Result;
use veduta::style::glam::Vec3;
use veduta::style::passes::Surfaces;
use veduta::style::{
    Bind, Blend, Buffer, Cache, Depth, DrawContext, Draws, Format, Frame, FrameLog, Image, Load, Opacity,
    Style, StyleInfo, paper, settings, shader_struct,
};

fn main() -> Result<ExitCode> {
    veduta::register_style(&STYLE)?;
    Ok(veduta::cli::run())
}

settings! {
    /// The width of a stroke.
    WIDTH: f32 = paper("strokes.width", "2").range(0.1, 20.0).unit("pt");
    /// How far a stroke runs past each end of its edge.
    OVERSHOOT: f32 = paper("strokes.overshoot", "6").range(0.0, 40.0).unit("pt");
    /// How far a stroke is moved towards the eye for the depth test, in its own widths.
    LIFT: f32 = paper("strokes.lift", "3").range(0.0, 10.0);
}

/// The style `strokes`.
pub static STYLE: StyleInfo = StyleInfo::new("strokes", || Box::<Strokes>::default())
    .citation("Döllner and Walther, “Real-Time Expressive Rendering of City Models”")
    .settings(ALL)
    .shaders(&[
        ("strokes/billboard.vert", include_str!("glsl/strokes/billboard.vert")),
        ("strokes/stroke.frag", include_str!("glsl/strokes/stroke.frag")),
    ]);

shader_struct! {
    struct Edge {
        start: Vec3,
        end: Vec3,
    }
}

shader_struct! {
    /// Lengths are in samples.
    struct Pen {
        width: f32,
        overshoot: f32,
        lift: f32,
    }
}

/// The edges whose faces meet at more than 30 degrees, and those that have only one face.
fn sharp_edges(context: &DrawContext) -> Vec<Edge> {
    let edges = context.geometry.edges.iter().filter(|edge| {
        let [left, right] = edge.face_normals();
        left == right || left.dot(right) < 30f32.to_radians().cos()
    });
    edges.map(|edge| Edge { start: edge.ends[0], end: edge.ends[1] }).collect()
}

#[derive(Default)]
struct Strokes {
    /// The edges on the device, and their number. They do not depend on the camera.
    edges: Cache<(), (Buffer, u32)>,
}

impl Style for Strokes {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, _: &mut FrameLog) -> Result<Image> {
        let (edges, count) = self.edges.get((), || {
            let edges = sharp_edges(context);
            Ok((frame.upload_structs("edges", &edges)?, edges.len() as u32))
        })?;
        // The faces stay the colour of the paper. Only their depth is needed, to hide strokes.
        let depth = Surfaces::draw(frame, context, Opacity::ALL)?.depth;

        let settings = context.settings;
        let pen = Pen {
            width: context.samples(settings.get(&WIDTH)),
            overshoot: context.samples(settings.get(&OVERSHOOT)),
            lift: settings.get(&LIFT),
        };
        let picture = context.image(frame, "picture", Format::R8G8B8A8_SRGB)?;
        frame
            .raster("strokes/billboards", &["strokes/billboard.vert", "strokes/stroke.frag"])
            .blend(&picture, Load::Clear, Blend::OVER)
            .depth(&depth, Load::Keep, Depth::VISIBLE)
            .storage("edges", edges)
            .parameters(&pen)
            // Two triangles for each edge, and no vertex buffer.
            .draw(&Draws::vertices(6 * *count))?;
        Ok(picture)
    }
}
