//! From the reference maps to pigment on paper (§4.2 and §5).
//!
//! A wash is stored as how much light its pigment absorbs in each channel. Absorptions add up,
//! so mixing is subtractive, and more pigment deepens a hue and does not merely darken it.

use glam::Vec3;

use super::settings::*;
use crate::gpu::{Bind, Format, Frame, Image, Load, Sampler, shader_struct};
use crate::passes::blur::{SPAN, blur};
use crate::render::dump::Content;
use crate::render::notes::Notes;
use crate::render::stage::Stage;
use crate::settings::general::TRANSPARENT;
use crate::{Result, Settings};

/// Standard deviations, in points: of the depth's unsharp mask, of a wash's dark rim, and of diffusion.
const UNSHARP_SIGMA: f32 = 9.0;
const RIM_SIGMA: f32 = 1.3;
const DIFFUSION_SIGMA: f32 = 4.5;

/// How far a sample of the painting depends on its neighbours, in points.
pub fn reach(settings: &Settings) -> f32 {
    SPAN * (UNSHARP_SIGMA + RIM_SIGMA + DIFFUSION_SIGMA)
        + 2.0 * settings.get(&BRUSH)
        + 3.0 * settings.get(&STRAY)
        + 10.0
}

shader_struct! {
    /// `glsl/styles/watercolor/paint.glsl` explains the fields.
    pub struct PaintData {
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
        fills_page: u32,
    }
}

/// Smooth images are drawn this many times smaller: a texel is then about 1.5 points.
fn reduction(stage: &Stage) -> u32 {
    1 << stage.samples(1.5).log2().round().clamp(0.0, 4.0) as u32
}

pub fn describe(stage: &Stage) -> PaintData {
    let (settings, view) = (stage.settings, &stage.projection.data);
    let fills_page = stage.is_main() && !settings.get(&TRANSPARENT);
    let to_middle =
        (stage.model.geometry.bounds.centre() - view.eye).dot(view.forward).max(0.1 * view.scene_size);
    PaintData {
        paper: if stage.is_main() { stage.plan.background } else { (super::STYLE.paper)(settings) }.linear(),
        contrast_color: settings.get(&CONTRAST_COLOR).linear(),
        line_color: settings.get(&LINE_COLOR).linear(),
        full_light: stage.plan.lighting.full(),
        focus: stage.plan.lighting.room.map_or(to_middle, |room| 0.7 * room),
        reduction: reduction(stage) as f32,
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
        brush: stage.samples(settings.get(&BRUSH)),
        glazes: settings.get(&GLAZES),
        stray: stage.samples(settings.get(&STRAY)),
        border: if stage.is_main() { settings.get(&BORDER) } else { 0.0 },
        emphasis: settings.get(&EMPHASIS),
        unsharp: settings.get(&UNSHARP),
        glass: settings.get(&GLASS),
        has_surroundings: u32::from(fills_page && settings.get(&SURROUNDINGS)),
        fills_page: u32::from(fills_page),
    }
}

fn reduced(frame: &mut Frame, stage: &Stage, name: &str, format: Format) -> Result<Image> {
    frame.image(name, format, stage.projection.size.map(|side| side.div_ceil(reduction(stage))))
}

/// What makes the washes uneven. `glsl/styles/watercolor/noise.frag` says what each channel is for.
pub struct Noise {
    broad: Image,
    fine: Image,
    strays: Image,
    /// The depth, blurred for the unsharp mask.
    soft_depth: Image,
}

impl Noise {
    fn bind<B: Bind>(&self, pass: B) -> B {
        pass.sample_with("broad_noise", &self.broad, Sampler::LINEAR)
            .sample_with("fine_noise", &self.fine, Sampler::LINEAR)
            .sample_with("strays", &self.strays, Sampler::LINEAR)
    }
}

pub fn noise(frame: &mut Frame, stage: &Stage) -> Result<Noise> {
    let broad = reduced(frame, stage, "broad noise", Format::R8G8B8A8_UNORM)?;
    let fine = reduced(frame, stage, "fine noise", Format::R8G8B8A8_UNORM)?;
    let strays = reduced(frame, stage, "strays", Format::R8G8B8A8_UNORM)?;
    let depth = reduced(frame, stage, "nearness", Format::R16_SFLOAT)?;
    frame
        .fullscreen("watercolor/noise", "styles/watercolor/noise.frag")
        .color(&broad, Load::DontCare)
        .color(&fine, Load::DontCare)
        .color(&strays, Load::DontCare)
        .color(&depth, Load::DontCare)
        .constant("IS_TIED_TO_SCENE", stage.settings.get(&ANCHOR) == Anchor::Scene)
        .fill()?;
    // Noise on surfaces jumps at their outlines, and a wash that strayed by it would tear there.
    let texels = |points: f32| stage.samples(points) / reduction(stage) as f32;
    let strays = blur(frame, "watercolor/blur", &strays, texels(2.0))?;
    Ok(Noise {
        broad,
        fine,
        strays,
        soft_depth: blur(frame, "watercolor/blur", &depth, texels(UNSHARP_SIGMA))?,
    })
}

pub struct Layers {
    /// The detail layer's colour.
    color: Image,
    /// The opacity of the detail layer and of the ambient layer, and how much detail a place deserves.
    opacity: Image,
}

/// §4.2: shapes the two layers by light and occlusion, and simplifies them to what a brush can paint.
pub fn layers(
    frame: &mut Frame,
    stage: &Stage,
    lighting: &Image,
    noise: &Noise,
    notes: &mut Notes,
) -> Result<Layers> {
    let pair = |frame: &mut Frame| -> Result<Layers> {
        let color = stage.image(frame, "layer colour", Format::R8G8B8A8_UNORM)?;
        Ok(Layers { color, opacity: stage.image(frame, "layer opacity", Format::R8G8B8A8_UNORM)? })
    };
    let exact = pair(frame)?;
    noise
        .bind(frame.fullscreen("watercolor/layers", "styles/watercolor/layers.frag"))
        .color(&exact.color, Load::DontCare)
        .color(&exact.opacity, Load::DontCare)
        .sample("lighting", lighting)
        .sample_with("soft_depth", &noise.soft_depth, Sampler::LINEAR)
        .fill()?;
    notes.show_channels(frame, "detail-color", Content::Amount, &exact.color, 0..3)?;
    notes.show_channels(frame, "detail-opacity", Content::Amount, &exact.opacity, 0..1)?;
    notes.show_channels(frame, "ambient-opacity", Content::Amount, &exact.opacity, 1..2)?;
    if stage.settings.get(&BRUSH) == 0.0 {
        return Ok(exact);
    }
    let simplified = pair(frame)?;
    noise
        .bind(frame.fullscreen("watercolor/brush", "styles/watercolor/brush.frag"))
        .color(&simplified.color, Load::DontCare)
        .color(&simplified.opacity, Load::DontCare)
        .sample_with("layer_color", &exact.color, Sampler::LINEAR)
        .sample_with("layer_opacity", &exact.opacity, Sampler::LINEAR)
        .fill()?;
    Ok(simplified)
}

/// The detail wash in rgb and the ambient wash in alpha: as laid, and blurred a little and a lot.
pub struct Washes {
    laid: Image,
    rim: Image,
    diffused: Image,
}

/// §5: lays each layer as a wash, with a hand of its own.
pub fn paint(
    frame: &mut Frame,
    stage: &Stage,
    layers: &Layers,
    noise: &Noise,
    notes: &mut Notes,
) -> Result<Washes> {
    let laid = stage.image(frame, "washes", Format::R8G8B8A8_UNORM)?;
    noise
        .bind(frame.fullscreen("watercolor/washes", "styles/watercolor/washes.frag"))
        .color(&laid, Load::DontCare)
        .sample_with("layer_color", &layers.color, Sampler::LINEAR)
        .sample_with("layer_opacity", &layers.opacity, Sampler::LINEAR)
        .fill()?;
    notes.show_channels(frame, "detail-wash", Content::Amount, &laid, 0..3)?;
    notes.show_channels(frame, "ambient-wash", Content::Amount, &laid, 3..4)?;

    let rim = blur(frame, "watercolor/blur", &laid, stage.samples(RIM_SIGMA))?;
    let small = reduced(frame, stage, "small washes", Format::R8G8B8A8_UNORM)?;
    frame
        .fullscreen("watercolor/blur", "styles/watercolor/reduce.frag")
        .color(&small, Load::DontCare)
        .sample_with("source", &rim, Sampler::LINEAR)
        .fill()?;
    let diffused =
        blur(frame, "watercolor/blur", &small, stage.samples(DIFFUSION_SIGMA) / reduction(stage) as f32)?;
    Ok(Washes { laid, rim, diffused })
}

/// Lets the washes dry on the paper, under the strokes.
pub fn mix(
    frame: &mut Frame,
    stage: &Stage,
    washes: &Washes,
    strokes: &Image,
    noise: &Noise,
    notes: &mut Notes,
) -> Result<Image> {
    let picture = stage.image(frame, "watercolor", Format::R8G8B8A8_SRGB)?;
    noise
        .bind(frame.fullscreen("watercolor/paper", "styles/watercolor/paper.frag"))
        .color(&picture, Load::DontCare)
        .sample("laid", &washes.laid)
        .sample("rim", &washes.rim)
        .sample_with("diffused", &washes.diffused, Sampler::LINEAR)
        .sample("strokes", strokes)
        .fill()?;
    notes.show(frame, "watercolor", Content::Color, &picture)?;
    Ok(picture)
}
