//! What rays are traced through: Veduta's own BVH, or the device's acceleration structure.

use glam::{UVec2, Vec3};

use crate::base::limits;
use crate::base::shader_constants::shader_constants;
use crate::draw::context::DrawContext;
use crate::draw::selection::Opacity;
use crate::geometry::bvh::Bvh;
use crate::gpu::{Bind, Format, Frame, Inputs, shader_struct};
use crate::passes::settings::{TRACER, TracerKind};
use crate::{Error, Result};

shader_constants!("passes/trace/bvh.glsl" => ROW: usize);
shader_constants!("passes/trace/ray_query.glsl" => SOLID_MASK: u8, GLASS_MASK: u8);

shader_struct! {
    /// `glsl/passes/trace/bvh.glsl` explains the fields.
    struct BvhData {
        origin: Vec3,
        step: Vec3,
        nodes: u32,
    }
}

/// A triangle's corners, and whether it is glass.
type Triangle = ([Vec3; 3], bool);

pub fn choose(frame: &Frame, context: &DrawContext) -> Result<TracerKind> {
    let gpu = &frame.gpu;
    match context.settings.get(&TRACER) {
        Some(TracerKind::RayQuery) if !gpu.has_ray_query() => Err(Error::Device(format!(
            "occlusion.tracer=ray-query needs VK_KHR_ray_query, which {} lacks; use bvh",
            gpu.info()
        ))),
        Some(kind) => Ok(kind),
        // A software driver only emulates the hardware's traversal.
        None if gpu.has_ray_query() && !gpu.info().is_software() => Ok(TracerKind::RayQuery),
        None => Ok(TracerKind::Bvh),
    }
}

/// Over all that casts shadows. Returns what `is_blocked` reads.
pub fn build(frame: &mut Frame, context: &DrawContext, kind: TracerKind) -> Result<Inputs> {
    let geometry = context.geometry;
    let triangles = context.casters.batches.iter().flat_map(|batch| {
        let triangles = &geometry.triangles[batch.triangles.start as usize..batch.triangles.end as usize];
        triangles.iter().map(|&triangle| (geometry.corners(triangle), batch.opacity == Opacity::Glass))
    });
    let triangles: Vec<Triangle> = triangles.collect();
    match kind {
        TracerKind::Bvh => upload_bvh(frame, &triangles),
        TracerKind::RayQuery => build_on_device(frame, &triangles),
    }
}

fn build_on_device(frame: &mut Frame, triangles: &[Triangle]) -> Result<Inputs> {
    let groups = [(SOLID_MASK, false), (GLASS_MASK, true)].map(|(mask, glass)| {
        (
            mask,
            triangles
                .iter()
                .filter(|(_, is_glass)| *is_glass == glass)
                .map(|(corners, _)| *corners)
                .collect(),
        )
    });
    let structure = frame.acceleration_structure(&groups)?;
    Ok(Inputs::default().acceleration_structure("scene", &structure).define("HAS_RAY_QUERY", true))
}

fn upload_bvh(frame: &mut Frame, triangles: &[Triangle]) -> Result<Inputs> {
    let most = ROW * frame.limits().max_image_dimension2_d as usize / 3;
    limits::check("triangles to trace on this device", triangles.len(), most).map_err(Error::Scene)?;
    let built = Bvh::build(triangles);

    // Images have no limit of 128 MiB, as storage buffers may, and are read through the texture cache.
    let mut upload = |name, format, bytes: &[u8]| {
        let rows = bytes.len().div_ceil(16 * ROW).max(1);
        let mut texels = bytes.to_vec();
        texels.resize(16 * ROW * rows, 0);
        frame.upload_texture(name, format, UVec2::new(ROW as u32, rows as u32), None, &[texels])
    };
    let nodes = upload("BVH nodes", Format::R32G32B32A32_UINT, bytemuck::cast_slice(&built.nodes))?;
    let corners =
        upload("BVH triangles", Format::R32G32B32A32_SFLOAT, bytemuck::cast_slice(&built.triangles))?;
    Ok(Inputs::default()
        .sample("bvh_nodes", &nodes)
        .sample("bvh_triangles", &corners)
        .uniform("bvh", &BvhData { origin: built.origin, step: built.step, nodes: built.nodes.len() as u32 }))
}
