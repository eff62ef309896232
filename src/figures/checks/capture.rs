//! What a measure works with: a panel's picture and dumps, and its geometry for casting rays.

use std::sync::Arc;

use glam::{UVec2, Vec2, Vec3};

use super::Target;
use crate::base::color::Color;
use crate::draw::dump::{Array, DumpKind};
use crate::draw::page::Page;
use crate::draw::projection::Projection;
use crate::figures::dumps;
use crate::geometry::bvh::Bvh;
use crate::geometry::{Geometry, Part};
use crate::render::plan::FramePlan;
use crate::{Error, Picture, Renderer, Result, Scene, Shot};

pub struct Capture<'a> {
    renderer: &'a mut Renderer,
    pub scene: &'a Scene,
    pub shot: Shot,
    pub target: &'a Target,
    pub plan: FramePlan,
    pub geometry: Arc<Geometry>,
    /// For each object, whether the main style draws it.
    pub is_own: Vec<bool>,
    /// With one sample for each pixel.
    pub projection: Projection,
}

impl<'a> Capture<'a> {
    pub fn new(
        renderer: &'a mut Renderer,
        scene: &'a Scene,
        mut shot: Shot,
        target: &'a Target,
    ) -> Result<Self> {
        shot.settings.merge(&target.settings);
        let plan = renderer.tiles.plan(scene, &shot)?;
        let scene_renderer = renderer.tiles.parts().1;
        let (geometry, is_own) = (scene_renderer.model.geometry.clone(), scene_renderer.main_objects());
        let page = Page { supersampling: 1, ..plan.page };
        let projection = Projection::new(&plan.camera, &geometry, &page, &page.whole());
        Ok(Self { renderer, scene, shot, target, plan, geometry, is_own, projection })
    }

    /// Turns anti-aliasing off, so that each pixel shows what the ray through its middle meets.
    pub fn sample_once(&mut self) -> Result<()> {
        self.shot.settings.set("output.samples", "1").map(drop)
    }

    pub fn picture(&mut self) -> Result<Picture> {
        self.renderer.render(self.scene, &self.shot)
    }

    /// The picture as linear light.
    pub fn light(&mut self) -> Result<Array> {
        let picture = self.picture()?;
        let linear = |&[r, g, b, _]: &[u8; 4]| Color([r, g, b]).linear().to_array();
        let values = picture.rgba().as_chunks().0.iter().flat_map(linear).collect();
        Ok(Array { size: self.plan.page.size, channels: 3, values })
    }

    /// Hands each dump whose name `wants` accepts to `take`, in the frame's order.
    pub fn each_dump(
        &mut self,
        wants: impl Fn(&str) -> bool,
        mut take: impl FnMut(&str, Array),
    ) -> Result<()> {
        dumps::each(self.renderer, self.scene, &self.shot, wants, |name, _, array| take(name, array))
            .map(drop)
    }

    pub fn dumps<const N: usize>(&mut self, names: [&str; N]) -> Result<[Array; N]> {
        Ok(dumps::named(self.renderer, self.scene, &self.shot, names)?.map(|(_, array)| array))
    }

    /// The target's dump, or else the picture.
    pub fn image(&mut self) -> Result<(DumpKind, Array)> {
        let Some(name) = &self.target.dump else { return Ok((DumpKind::Color, self.light()?)) };
        let [(kind, array)] = dumps::named(self.renderer, self.scene, &self.shot, [name])?;
        match self.target.channel {
            Some(channel) if channel >= array.channels => {
                Err(Error::Scene(format!("the dump `{name}` has no channel {channel}")))
            }
            _ => Ok((kind, array)),
        }
    }

    /// A tree over the triangles of the parts that `keeps` accepts.
    pub fn bvh(&self, keeps: impl Fn(&Part) -> bool) -> Bvh {
        let geometry = &self.geometry;
        let clusters = geometry.clusters.iter().filter(|cluster| keeps(&geometry.part_of(cluster)));
        let triangles = clusters.flat_map(|cluster| geometry.triangles_of(cluster));
        Bvh::build(&triangles.map(|&triangle| (geometry.corners(triangle), false)).collect::<Vec<_>>())
    }

    /// About `count` pixels, spread evenly over the picture.
    pub fn spread_pixels(&self, count: u32) -> Vec<UVec2> {
        let size = self.plan.page.size;
        // An odd stride does not fall into step with the rows.
        let stride = (size.element_product() / count) | 1;
        (0..size.element_product())
            .step_by(stride as usize)
            .map(|at| UVec2::new(at % size.x, at / size.x))
            .collect()
    }
}

/// The camera's geometry, in pixels.
impl Projection {
    /// The start and the direction of the ray through a pixel's middle.
    pub(crate) fn pixel_ray(&self, pixel: UVec2) -> (Vec3, Vec3) {
        self.ray((pixel.as_vec2() + 0.5) / self.data.picture)
    }

    /// Where a point in front of the camera lies in the picture.
    pub(crate) fn place_of(&self, point: Vec3) -> Option<Vec2> {
        let (view, offset) = (&self.data, point - self.data.eye);
        let distance = offset.dot(view.forward);
        let across = Vec2::new(offset.dot(view.right), -offset.dot(view.up)) / self.pixel_width(distance);
        let place = 0.5 * view.picture + across;
        (distance > view.near && place.cmpge(Vec2::ZERO).all() && place.cmplt(view.picture).all())
            .then_some(place)
    }

    /// In scene units, at a distance along the view.
    pub(crate) fn pixel_width(&self, distance: f32) -> f32 {
        (if self.is_ortho() { 1.0 } else { distance }) / self.data.focal
    }

    /// The distance along the view that a depth stands for.
    pub(crate) fn distance_at(&self, depth: f32) -> f32 {
        if self.is_ortho() {
            self.data.near + (1.0 - depth) * self.data.range
        } else {
            self.data.near / depth
        }
    }
}
