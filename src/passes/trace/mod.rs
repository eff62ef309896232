//! Ray-traced ambient occlusion and soft shadows, in a compute shader (Luft et al., §4.1 and §5).
//!
//! Each signal, the occlusion or one light's visibility, is a channel of an image that sums one
//! ray a pixel at a time. So no dispatch is long, and a picture can be refined over many frames.

mod structure;

use glam::{UVec2, Vec3};

use super::settings::{OCCLUSION_RADIUS, OCCLUSION_RAYS, SHADOW_RAYS, SHADOWS, TracerKind};
use crate::Result;
use crate::base::shader_constants::shader_constants;
use crate::draw::cache::Cache;
use crate::draw::context::DrawContext;
use crate::draw::counter::Counter;
use crate::draw::lighting::{FILL, LightData};
use crate::draw::log::FrameLog;
use crate::draw::projection::ViewData;
use crate::gpu::{Bind, Format, Frame, Image, Inputs, Load, shader_struct};

shader_constants!("passes/trace/trace.comp" => GROUP_SPAN: u32);

/// The most rays in one submission, far below what would trip a GPU's watchdog.
const BATCH: u32 = 1 << 21;
/// The rays that each signal gains in a progressive frame.
const PROGRESSIVE_RAYS: u32 = 2;
/// With so many rays, the filter would blur more than it mends.
const UNFILTERED_RAYS: f32 = 256.0;

shader_struct! {
    /// `glsl/passes/trace/trace.comp` explains the fields.
    struct Rays {
        signal: u32,
        light: u32,
        ray: u32,
        first_row: u32,
        radius: f32,
    }
}

shader_struct! {
    struct Denoise {
        scale: [f32; 4],
        own: [f32; 4],
        direction: glam::IVec2,
    }
}

/// The surfaces to trace from.
pub struct RayOrigins<'a> {
    /// Their depth.
    pub depth: &'a Image,
    /// Each face's own normal and its kind, as `glsl/passes/faces.glsl` packs them.
    pub faces: &'a Image,
    /// Whether they include a ground that the scene does not have.
    pub has_ground: bool,
}

/// Everything that the rays depend on. The lights' colours are not among it.
#[derive(Clone, PartialEq)]
struct RayRequest {
    view: ViewData,
    /// Those that cast shadows, each with its number among all.
    lights: Vec<(u32, LightData)>,
    radius: f32,
    /// The rays that each signal needs.
    rays: Vec<u32>,
    has_ground: bool,
}

struct RaySums {
    request: RayRequest,
    /// The rays so far, in each signal that needs as many.
    traced: u32,
    sums: Vec<Image>,
    filtered: Vec<Image>,
}

/// The occlusion pass. It keeps its BVH and its rays from frame to frame.
#[derive(Default)]
pub struct Tracer {
    /// What rays are traced through, by its kind and the objects that it holds.
    structure: Cache<(TracerKind, Vec<bool>), Inputs>,
    /// By those, and what was asked.
    progress: Cache<((TracerKind, Vec<bool>), RayRequest), RaySums>,
}

/// What the rays have found. An image holds four signals: first the occlusion, then each light
/// that casts shadows.
pub struct Traced {
    images: Vec<Image>,
    lights: Vec<u32>,
}

impl Traced {
    /// Red holds A, which is 1 where nothing is near.
    pub fn occlusion(&self) -> &Image {
        &self.images[0]
    }

    /// The image and the channel that hold how much of a light is seen, if it casts shadows.
    pub fn visibility(&self, light: usize) -> Option<(&Image, u32)> {
        let signal = 1 + self.lights.iter().position(|&number| number as usize == light)?;
        Some((&self.images[signal / 4], signal as u32 % 4))
    }
}

impl Tracer {
    /// How far the filter reads, in points. It belongs in a style's reach.
    pub const REACH: f32 = 12.0;

    /// Traces what is missing, which is nothing unless the camera, the geometry or a light has moved.
    pub fn trace(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        origins: &RayOrigins,
        log: &mut FrameLog,
    ) -> Result<Traced> {
        let kind = structure::choose(frame, context)?;
        log.set_counter("occlusion.tracer", Counter::Text(kind.to_string()));
        let key = (kind, context.casters.contains.clone());
        let scene = self.structure.get(key.clone(), || structure::build(frame, context, kind))?;
        let request = RayRequest::new(context, origins.has_ground);
        let needed = request.rays.iter().copied().fold(0, u32::max);
        let progress = self.progress.get((key, request.clone()), || {
            let image =
                |_| frame.compute_image("ray sums", Format::R16G16B16A16_SFLOAT, context.projection.size);
            let sums = (0..request.rays.len().div_ceil(4)).map(image).collect::<Result<_>>()?;
            Ok(RaySums { request, traced: 0, sums, filtered: Vec::new() })
        })?;

        let is_new = progress.traced < needed;
        log.add_to_counter("rays", 0.0);
        if is_new {
            let is_brief = frame.is_warm_up() || context.is_progressive;
            let until = if is_brief { needed.min(progress.traced + PROGRESSIVE_RAYS) } else { needed };
            if let Err(error) = progress.trace_until(frame, context, scene, origins, until, log) {
                self.progress.clear();
                return Err(error);
            }
        }
        log.is_unfinished |= progress.traced < needed;
        log.set_counter("occlusion.rays", f64::from(progress.traced.min(progress.request.rays[0])));
        log.set_counter("occlusion.radius", f64::from(progress.request.radius));
        let traced = Traced {
            images: progress.filtered.clone(),
            lights: progress.request.lights.iter().map(|&(number, _)| number).collect(),
        };
        if is_new && frame.is_warm_up() {
            self.progress.clear();
        }
        Ok(traced)
    }
}

impl RayRequest {
    fn new(context: &DrawContext, has_ground: bool) -> Self {
        let (settings, lighting, view) = (context.settings, &context.lighting, context.projection.data);
        let casting = (0..)
            .zip(&lighting.lights)
            .filter(|(_, light)| light.shadow != FILL && !light.is_ambient() && settings.get(&SHADOWS));
        let lights: Vec<_> =
            casting.map(|(number, light)| (number, LightData { color: Vec3::ZERO, ..*light })).collect();
        // A finer picture has more samples under the filter, and needs fewer rays in each.
        let fineness = (view.point * 0.75).max(1.0).powi(2);
        let per_sample = |rays: Option<u32>, usual: f32| match rays {
            Some(rays) => rays.div_ceil(context.page.supersampling.pow(2)),
            None => (usual / fineness).ceil() as u32,
        };
        let mut rays = vec![per_sample(settings.get(&SHADOW_RAYS), 2.0); 1 + lights.len()];
        rays[0] = per_sample(settings.get(&OCCLUSION_RAYS), 6.0);
        let radius = settings
            .get(&OCCLUSION_RADIUS)
            .unwrap_or(lighting.room.map_or(0.05 * view.scene_size, |room| 0.11 * room));
        Self { view, lights, radius, rays, has_ground }
    }
}

impl RaySums {
    /// Adds rays until each signal has `until` or all that it needs, and filters the sums anew.
    fn trace_until(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        scene: &Inputs,
        origins: &RayOrigins,
        until: u32,
        log: &mut FrameLog,
    ) -> Result<()> {
        (self.traced..until).try_for_each(|ray| self.add_ray(frame, context, scene, origins, ray, log))?;
        self.traced = until;
        self.filtered.clear();
        let denoise = |group| self.denoise(frame, context, origins, group);
        self.filtered = (0..self.sums.len()).map(denoise).collect::<Result<_>>()?;
        Ok(())
    }

    /// Adds the ray with this number to each signal that wants it.
    fn add_ray(
        &self,
        frame: &mut Frame,
        context: &DrawContext,
        scene: &Inputs,
        origins: &RayOrigins,
        ray: u32,
        log: &mut FrameLog,
    ) -> Result<()> {
        let size = origins.depth.size();
        // Bands start on the grid of the workgroups' samples.
        let band = (BATCH / size.x).max(1).next_multiple_of(GROUP_SPAN);
        for signal in (0..self.request.rays.len()).filter(|&signal| ray < self.request.rays[signal]) {
            for first_row in (0..size.y).step_by(band as usize) {
                let light = signal.checked_sub(1).map_or(0, |casting| self.request.lights[casting].0);
                frame
                    .compute(
                        if signal == 0 { "trace/occlusion" } else { "trace/shadows" },
                        "passes/trace/trace.comp",
                    )
                    .sample("surface_depth", origins.depth)
                    .sample("surface_faces", origins.faces)
                    .inputs(scene)
                    .inputs(&context.lighting.inputs(context.settings))
                    .storage_image("sums", &self.sums[signal / 4])
                    .constant("IS_SHADOW", signal > 0)
                    .parameters(&Rays {
                        signal: signal as u32,
                        light,
                        ray,
                        first_row,
                        radius: self.request.radius,
                    })
                    .dispatch(
                        UVec2::new(size.x, band.min(size.y - first_row))
                            .map(|side| side.next_multiple_of(GROUP_SPAN)),
                    )?;
                frame.submit_part()?;
            }
            log.add_to_counter("rays", f64::from(size.x) * f64::from(size.y));
        }
        Ok(())
    }

    /// Averages over the 4 by 4 pattern of directions, and more widely while rays are few.
    fn denoise(
        &self,
        frame: &mut Frame,
        context: &DrawContext,
        origins: &RayOrigins,
        group: usize,
    ) -> Result<Image> {
        let rays = |channel: usize| {
            self.request.rays.get(4 * group + channel).map_or(1, |&rays| rays.min(self.traced))
        };
        let fewest = rays(0).min(self.request.rays[0]);
        let wide = (context.samples(0.75).round() as i32).clamp(2, 8);
        let strides: &[i32] = if fewest >= 64 {
            &[1]
        } else if fewest >= 4 {
            &[1, 1]
        } else {
            &[1, wide]
        };
        let mut scale = std::array::from_fn(|channel| 1.0 / rays(channel) as f32);
        let own = std::array::from_fn(|channel| (rays(channel) as f32 / UNFILTERED_RAYS).min(1.0).powi(2));
        let mut source = self.sums[group].clone();
        for direction in strides.iter().flat_map(|&stride| glam::IVec2::AXES.map(|axis| stride * axis)) {
            let filtered = context.image(frame, "traced", Format::R8G8B8A8_UNORM)?;
            frame
                .fullscreen("trace/filter", "passes/trace/filter.frag")
                .color(&filtered, Load::DontCare)
                .sample("source", &source)
                .sample("surface_depth", origins.depth)
                .sample("surface_faces", origins.faces)
                .parameters(&Denoise { scale: std::mem::replace(&mut scale, [1.0; 4]), own, direction })
                .fill()?;
            source = filtered;
        }
        Ok(source)
    }
}
