//! Ray-traced ambient occlusion and soft shadows, in a compute shader (Luft et al., §4.1 and §5).
//!
//! Each signal, the occlusion or one light's visibility, is a channel of an image that sums one
//! ray a pixel at a time. So no dispatch is long, and a picture can be refined over many frames.

use glam::{UVec2, Vec3};

use super::settings::{OCCLUSION_RADIUS, OCCLUSION_RAYS, SHADOW_RAYS, SHADOWS};
use crate::geometry::bvh::Bvh;
use crate::gpu::{Bind, Format, Frame, Image, Load, shader_struct};
use crate::render::lighting::{FILL, LightData};
use crate::render::notes::Notes;
use crate::render::projection::ViewData;
use crate::render::selection::Cover;
use crate::render::stage::Stage;
use crate::{Error, Result};

/// Texels in a row of the images that hold the tree.
const ROW: usize = 4096;
/// The most rays in one submission, far below what would trip a GPU's watchdog.
const BATCH: u32 = 1 << 21;
/// The rays that each signal gains in a progressive frame.
const PROGRESSIVE_RAYS: u32 = 2;
/// With so many rays, the filter would blur more than it mends.
const UNFILTERED_RAYS: f32 = 256.0;
/// How far the filter reads, in samples of a page at 96 dpi, which is at most this many points.
pub const REACH: f32 = 12.0;

shader_struct! {
    /// `glsl/passes/trace/bvh.glsl` explains the fields.
    struct TreeData {
        origin: Vec3,
        step: Vec3,
        nodes: u32,
    }
}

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
pub struct Origins<'a> {
    pub depth: &'a Image,
    /// Each face's own normal, encoded. An alpha of 0 marks ground that only receives shadows.
    pub faces: &'a Image,
}

/// Everything that the rays depend on. The lights' colours are not among it.
#[derive(PartialEq)]
struct Question {
    view: ViewData,
    /// Those that cast shadows, each with its number among all.
    lights: Vec<(u32, LightData)>,
    radius: f32,
    /// The rays that each signal needs.
    rays: Vec<u32>,
    has_ground: bool,
}

struct Answer {
    question: Question,
    /// The rays so far, in each signal that needs as many.
    traced: u32,
    sums: Vec<Image>,
    filtered: Vec<Image>,
}

struct Tree {
    /// Which objects it holds.
    objects: Vec<bool>,
    nodes: Image,
    triangles: Image,
    data: TreeData,
}

#[derive(Default)]
pub struct Tracer {
    tree: Option<Tree>,
    answer: Option<Answer>,
}

/// Four signals in each image: first the occlusion, then each light that casts shadows.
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
    /// Traces what is missing, which is nothing unless the camera, the geometry or a light has moved.
    pub fn trace(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        origins: &Origins,
        has_ground: bool,
        notes: &mut Notes,
    ) -> Result<Traced> {
        let tree = match self.tree.take().filter(|tree| tree.objects == stage.cast.casters.contains) {
            Some(tree) => self.tree.insert(tree),
            None => {
                self.answer = None;
                self.tree.insert(Tree::upload(frame, stage)?)
            }
        };
        let question = Question::new(stage, has_ground);
        let needed = question.rays.iter().copied().fold(0, u32::max);
        let mut answer = match self.answer.take().filter(|answer| answer.question == question) {
            Some(answer) => answer,
            None => {
                let image =
                    |_| frame.compute_image("ray sums", Format::R16G16B16A16_SFLOAT, stage.projection.size);
                Answer {
                    sums: (0..question.rays.len().div_ceil(4)).map(image).collect::<Result<_>>()?,
                    question,
                    traced: 0,
                    filtered: Vec::new(),
                }
            }
        };

        let is_new = answer.traced < needed;
        notes.add("rays", 0.0);
        if is_new {
            let until = if frame.is_rehearsal() || stage.plan.is_progressive {
                needed.min(answer.traced + PROGRESSIVE_RAYS)
            } else {
                needed
            };
            for ray in answer.traced..until {
                answer.add_ray(frame, tree, origins, ray, notes)?;
            }
            answer.traced = until;
            answer.filtered.clear();
            answer.filtered = (0..answer.sums.len())
                .map(|group| answer.denoise(frame, stage, origins, group))
                .collect::<Result<_>>()?;
        }
        notes.is_unfinished |= answer.traced < needed;
        notes.set("occlusion.rays", f64::from(answer.traced.min(answer.question.rays[0])));
        notes.set("occlusion.radius", f64::from(answer.question.radius));
        let traced = Traced {
            images: answer.filtered.clone(),
            lights: answer.question.lights.iter().map(|&(number, _)| number).collect(),
        };
        self.answer = Some(answer).filter(|_| !(is_new && frame.is_rehearsal()));
        Ok(traced)
    }
}

impl Question {
    fn new(stage: &Stage, has_ground: bool) -> Self {
        let (settings, lighting, view) = (stage.settings, &stage.plan.lighting, stage.projection.data);
        let casting = (0..)
            .zip(&lighting.lights)
            .filter(|(_, light)| light.shadow != FILL && !light.is_ambient() && settings.get(&SHADOWS));
        let lights: Vec<_> =
            casting.map(|(number, light)| (number, LightData { color: Vec3::ZERO, ..*light })).collect();
        // A finer picture has more samples under the filter, and needs fewer rays in each.
        let fineness = (view.point * 0.75).max(1.0).powi(2);
        let per_sample = |rays: Option<u32>, usual: f32| match rays {
            Some(rays) => rays.div_ceil(stage.plan.page.supersampling.pow(2)),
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

impl Answer {
    /// Adds the ray with this number to each signal that wants it.
    fn add_ray(
        &self,
        frame: &mut Frame,
        tree: &Tree,
        origins: &Origins,
        ray: u32,
        notes: &mut Notes,
    ) -> Result<()> {
        let size = origins.depth.size();
        // A workgroup covers 32 by 32 samples, so bands start on that grid.
        let band = (BATCH / size.x).max(1).next_multiple_of(32);
        for signal in (0..self.question.rays.len()).filter(|&signal| ray < self.question.rays[signal]) {
            for first_row in (0..size.y).step_by(band as usize) {
                let light = signal.checked_sub(1).map_or(0, |casting| self.question.lights[casting].0);
                frame
                    .compute(
                        if signal == 0 { "trace/occlusion" } else { "trace/shadows" },
                        "passes/trace/trace.comp",
                    )
                    .sample("surface_depth", origins.depth)
                    .sample("surface_faces", origins.faces)
                    .sample("bvh_nodes", &tree.nodes)
                    .sample("bvh_triangles", &tree.triangles)
                    .uniform("bvh", &tree.data)
                    .storage_image("sums", &self.sums[signal / 4])
                    .constant("IS_SHADOW", signal > 0)
                    .parameters(&Rays {
                        signal: signal as u32,
                        light,
                        ray,
                        first_row,
                        radius: self.question.radius,
                    })
                    .dispatch(
                        UVec2::new(size.x, band.min(size.y - first_row))
                            .map(|side| side.next_multiple_of(32)),
                    )?;
                frame.flush()?;
            }
            notes.add("rays", f64::from(size.x) * f64::from(size.y));
        }
        Ok(())
    }

    /// Averages over the 4 by 4 pattern of directions, and more widely while rays are few.
    fn denoise(&self, frame: &mut Frame, stage: &Stage, origins: &Origins, group: usize) -> Result<Image> {
        let rays = |channel: usize| {
            self.question.rays.get(4 * group + channel).map_or(1, |&rays| rays.min(self.traced))
        };
        let fewest = rays(0).min(self.question.rays[0]);
        let wide = (stage.samples(0.75).round() as i32).clamp(2, 8);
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
            let filtered = stage.image(frame, "traced", Format::R8G8B8A8_UNORM)?;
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

impl Tree {
    fn upload(frame: &mut Frame, stage: &Stage) -> Result<Self> {
        let (geometry, casters) = (&stage.model.geometry, &stage.cast.casters);
        let triangles = casters.batches.iter().flat_map(|batch| {
            let triangles = &geometry.triangles[batch.triangles.start as usize..batch.triangles.end as usize];
            triangles.iter().map(|&triangle| (geometry.corners(triangle), batch.cover == Cover::Glass))
        });
        let triangles: Vec<_> = triangles.collect();
        let most = ROW * frame.gpu.limits().max_image_dimension2_d as usize / 3;
        crate::limits::check("triangles to trace on this device", triangles.len(), most)
            .map_err(Error::Scene)?;
        let bvh = Bvh::build(&triangles);

        // Images have no limit of 128 MiB, as storage buffers may, and are read through the texture cache.
        let mut upload = |name, format, bytes: &[u8]| {
            let rows = bytes.len().div_ceil(16 * ROW).max(1);
            let mut texels = bytes.to_vec();
            texels.resize(16 * ROW * rows, 0);
            frame.upload_texture(name, format, UVec2::new(ROW as u32, rows as u32), None, &[texels])
        };
        Ok(Self {
            objects: casters.contains.clone(),
            nodes: upload("BVH nodes", Format::R32G32B32A32_UINT, bytemuck::cast_slice(&bvh.nodes))?,
            triangles: upload(
                "BVH triangles",
                Format::R32G32B32A32_SFLOAT,
                bytemuck::cast_slice(&bvh.triangles),
            )?,
            data: TreeData { origin: bvh.origin, step: bvh.step, nodes: bvh.nodes.len() as u32 },
        })
    }
}
