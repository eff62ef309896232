//! The settings as the shaders read them.

use glam::Vec3;
use veduta::Result;
use veduta::style::passes::blur;
use veduta::style::{Bind, DrawContext, Format, Frame, Image, Inputs, TRANSPARENT, shader_struct};

use super::settings::*;

shader_struct! {
    /// `glsl/styles/watercolor/paint.glsl` explains the fields.
    struct PaintData {
        paper: Vec3,
        contrast_color: Vec3,
        line_color: Vec3,
        full_light: f32,
        focus: f32,
        reduction: f32,
        detail: f32,
        abstraction: f32,
        contrast: f32,
        ambient: f32,
        freshness: f32,
        warmth: f32,
        hatching: f32,
        granulation: f32,
        grain: f32,
        flow: f32,
        edge_darkening: f32,
        diffusion: f32,
        brush: f32,
        glazes: f32,
        stray: f32,
        border: f32,
        emphasis: f32,
        unsharp: f32,
        glass: f32,
        has_surroundings: u32,
        is_building: u32,
        fills_page: u32,
    }
}

/// Smooth images are drawn this many times smaller: a texel is then about 1.5 points.
pub fn reduction(context: &DrawContext) -> u32 {
    1 << context.samples(1.5).log2().round().clamp(0.0, 4.0) as u32
}

fn describe(context: &DrawContext) -> PaintData {
    let (settings, view) = (context.settings, &context.projection.data);
    let fills_page = context.is_main && !settings.get(&TRANSPARENT);
    let to_middle =
        (context.geometry.bounds.centre() - view.eye).dot(view.forward).max(0.1 * view.scene_size);
    PaintData {
        paper: if context.is_main { context.background } else { super::PAPER }.linear(),
        contrast_color: settings.get(&CONTRAST_COLOR).linear(),
        line_color: settings.get(&LINE_COLOR).linear(),
        full_light: context.lighting.full(),
        focus: context.lighting.room.map_or(to_middle, |room| 0.7 * room),
        reduction: reduction(context) as f32,
        detail: settings.get(&DETAIL),
        abstraction: settings.get(&ABSTRACTION),
        contrast: settings.get(&CONTRAST),
        ambient: settings.get(&AMBIENT),
        freshness: settings.get(&FRESHNESS),
        warmth: settings.get(&WARMTH),
        hatching: settings.get(&HATCHING),
        granulation: settings.get(&GRANULATION),
        grain: settings.get(&GRAIN),
        flow: settings.get(&FLOW),
        edge_darkening: settings.get(&EDGE_DARKENING),
        diffusion: settings.get(&DIFFUSION),
        brush: context.samples(settings.get(&BRUSH)),
        glazes: settings.get(&GLAZES),
        stray: context.samples(settings.get(&STRAY)),
        border: if context.is_main { settings.get(&BORDER) } else { 0.0 },
        emphasis: settings.get(&EMPHASIS),
        unsharp: settings.get(&UNSHARP),
        glass: settings.get(&GLASS),
        has_surroundings: u32::from(fills_page && settings.get(&SURROUNDINGS)),
        is_building: u32::from(settings.get(&SURROUNDINGS) && context.is_building()),
        fills_page: u32::from(fills_page),
    }
}

/// What `paint.glsl` reads. An effect that is off is also left out of the pipelines.
pub fn inputs(context: &DrawContext) -> Inputs {
    let paint = describe(context);
    Inputs::default()
        .uniform("paint", &paint)
        .constant("HAS_EASING", context.settings.get(&EASING))
        .constant("HAS_CLEAN_SHADE", context.settings.get(&CLEAN_SHADE))
        .constant("HAS_FRESHNESS", paint.freshness > 0.0)
        .constant("HAS_WARMTH", paint.warmth > 0.0)
        .constant("HAS_GLASS", paint.glass > 0.0)
        .constant("HAS_GLAZES", paint.glazes > 0.0)
        .constant("HAS_BORDER", paint.border > 0.0)
        .constant("HAS_FLOW", paint.flow > 0.0)
        .constant("HAS_FIRM_FRAMES", context.settings.get(&FRAMES))
        .constant("HAS_STRAY", paint.stray > 0.0)
        .constant("HAS_SURROUNDINGS", context.settings.get(&SURROUNDINGS))
}

/// An image for smooth content, smaller than the tile by the [`reduction`].
pub fn reduced_image(frame: &mut Frame, context: &DrawContext, name: &str, format: Format) -> Result<Image> {
    frame.image(name, format, context.projection.size.map(|side| side.div_ceil(reduction(context))))
}

/// Blurs such an image. `sigma` is in points.
pub fn blur_reduced(frame: &mut Frame, context: &DrawContext, image: &Image, sigma: f32) -> Result<Image> {
    blur(frame, "watercolor/blur", image, context.samples(sigma) / reduction(context) as f32)
}
