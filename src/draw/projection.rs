//! How a camera maps the world onto one tile of the picture.
//!
//! Depth is reversed and stored as a float. In perspective it is `near / distance`, with no far
//! plane, so its relative precision is the same at a millimetre and at a hundred kilometres.

use glam::{DMat4, DVec2, DVec3, DVec4, UVec2, Vec2, Vec3, Vec4};

use super::page::{Page, Tile};
use crate::geometry::Geometry;
use crate::gpu::{Gpu, Rect, shader_struct};
use crate::scene::bounds::Bounds;
use crate::scene::camera::{Camera, Lens};

shader_struct! {
    /// `glsl/common/view.glsl` explains the fields.
    #[allow(missing_docs)]
    #[non_exhaustive]
    pub struct ViewData {
        to_clip: [f32; 16],
        eye: Vec3,
        right: Vec3,
        up: Vec3,
        forward: Vec3,
        size: Vec2,
        origin: Vec2,
        picture: Vec2,
        guard_band: [f32; 4],
        focal: f32,
        near: f32,
        range: f32,
        is_ortho: u32,
        pixel: f32,
        point: f32,
        snap: f32,
        scene_size: f32,
    }
}

/// How the camera maps the geometry onto one tile.
pub struct Projection {
    /// What shaders read as `view`.
    pub data: ViewData,
    /// Around the tile, with a margin for strokes that reach into it.
    pub frustum: Frustum,
    /// From the eye to the point that the camera looks at.
    pub target_distance: f32,
    /// The tile's images have this many samples.
    pub size: UVec2,
    /// The samples that end up in the picture; the others are the tile's margin.
    pub core: Rect,
    /// From the geometry's coordinates to the tile's clip space.
    pub(crate) to_clip: DMat4,
}

impl Projection {
    pub(crate) fn new(camera: &Camera, geometry: &Geometry, page: &Page, tile: &Tile) -> Self {
        let [right, up, forward] = camera.axes();
        let eye = geometry.to_local(camera.eye);
        let scene_size = f64::from(geometry.bounds.diagonal());
        let samples = |pixels: UVec2| (pixels * page.supersampling).as_dvec2();
        let (picture, size, origin) =
            (samples(page.size), samples(tile.window.size()), samples(tile.window.min));

        let distances = geometry.bounds.corners().map(|corner| (corner - eye).as_dvec3().dot(forward));
        let (nearest, farthest) =
            (distances.into_iter().fold(f64::MAX, f64::min), distances.into_iter().fold(0.0, f64::max));
        let (focal, near, range, depth, w) = match camera.lens {
            Lens::Perspective(fov) => {
                let near = (nearest / 2.0).max(1e-3 * scene_size.min(camera.eye.distance(camera.target)));
                (
                    picture.y / 2.0 / (fov.to_radians() / 2.0).tan(),
                    near,
                    0.0,
                    DVec4::W * near,
                    forward.extend(0.0),
                )
            }
            Lens::Orthographic(height) => {
                let near = (nearest - 0.05 * scene_size).max(0.0);
                let range = farthest + 0.05 * scene_size - near;
                (picture.y / height, near, range, (-forward).extend(near + range) / range, DVec4::W)
            }
        };
        // Vulkan's y runs down the picture.
        let (scale, shift) = (2.0 * focal / size, (picture - 2.0 * origin) / size - 1.0);
        let (x, y) = (right.extend(0.0) * scale.x + shift.x * w, -up.extend(0.0) * scale.y + shift.y * w);
        let from_eye = DMat4::from_cols(x, y, depth, w).transpose();
        let to_clip = from_eye * DMat4::from_translation(-eye.as_dvec3());

        let data = ViewData {
            to_clip: from_eye.as_mat4().to_cols_array(),
            eye,
            right: right.as_vec3(),
            up: up.as_vec3(),
            forward: forward.as_vec3(),
            size: size.as_vec2(),
            origin: origin.as_vec2(),
            picture: picture.as_vec2(),
            guard_band: [0.0, 0.0, size.x as f32, size.y as f32],
            focal: focal as f32,
            near: near as f32,
            range: range as f32,
            is_ortho: u32::from(range > 0.0),
            pixel: page.supersampling as f32,
            point: page.samples_per_point(),
            snap: 0.0,
            scene_size: scene_size as f32,
        };
        let within = |pixel: UVec2| (pixel - tile.window.min) * page.supersampling;
        let core = Rect { min: within(tile.core.min), max: within(tile.core.max) };
        // Strokes reach into the picture from objects just outside it.
        let frustum = Frustum::new(to_clip, 1.0 + 2.0 * f64::from(24.0 * data.point) / size);
        Self {
            data,
            frustum,
            target_distance: camera.eye.distance(camera.target) as f32,
            size: size.as_uvec2(),
            core,
            to_clip,
        }
    }

    /// Adds what depends on the device's rasteriser.
    pub(crate) fn on(mut self, gpu: &Gpu) -> Self {
        let view = &mut self.data;
        view.snap = 0.5f32.powi(gpu.limits().sub_pixel_precision_bits as i32);
        // As much of the picture around the tile as a viewport can hold.
        let band = view.picture.min(Vec2::splat(gpu.longest_side() as f32));
        let corner = (view.origin - (band - view.size) / 2.0).floor().clamp(Vec2::ZERO, view.picture - band);
        view.guard_band = (corner - view.origin).extend(band.x).extend(band.y).into();
        self
    }

    /// Whether it is orthographic.
    pub fn is_ortho(&self) -> bool {
        self.data.is_ortho == 1
    }

    /// The samples that `bounds` can touch, with `margin` more on each side.
    pub fn rect_of(&self, bounds: &Bounds, margin: f32) -> Rect {
        let corners = bounds.corners().map(|corner| self.to_clip * corner.as_dvec3().extend(1.0));
        if bounds.is_empty() || corners.iter().any(|corner| corner.w <= 0.0) {
            return Rect { min: UVec2::ZERO, max: self.size };
        }
        let places = corners
            .map(|corner| (DVec2::new(corner.x, corner.y) / corner.w + 1.0) / 2.0 * self.size.as_dvec2());
        let (min, max) = (
            places.into_iter().fold(DVec2::MAX, DVec2::min),
            places.into_iter().fold(DVec2::MIN, DVec2::max),
        );
        let margin = f64::from(margin);
        Rect {
            min: (min - margin).as_uvec2().min(self.size),
            max: (max + margin).ceil().as_uvec2().min(self.size),
        }
    }

    /// The depth of the farthest point of `bounds`, or less.
    pub fn farthest_depth(&self, bounds: &Bounds) -> f32 {
        let clip = self.to_clip * bounds.support(self.data.forward).as_dvec3().extend(1.0);
        (clip.z / clip.w) as f32
    }

    /// The depth of the nearest point of `bounds`, or more.
    pub(crate) fn nearest_depth(&self, bounds: &Bounds) -> f32 {
        let clip = self.to_clip * bounds.support(-self.data.forward).as_dvec3().extend(1.0);
        if clip.w > 0.0 { (clip.z / clip.w) as f32 } else { f32::INFINITY }
    }

    /// The change of depth for a step towards the eye of one sample's width.
    pub(crate) fn depth_per_footprint(&self, depth: f32) -> f32 {
        (if self.is_ortho() { 1.0 / self.data.range } else { depth }) / self.data.focal
    }

    /// The samples that one scene unit covers at the nearest point of `bounds`.
    pub fn scale_at(&self, bounds: &Bounds) -> f32 {
        self.data.focal / if self.is_ortho() { 1.0 } else { bounds.distance_to(self.data.eye) }
    }

    /// The start and the unit direction of the ray through a place in the picture, from (0, 0)
    /// at its top left to (1, 1).
    pub fn ray(&self, place: Vec2) -> (Vec3, Vec3) {
        let view = &self.data;
        let offset = (place - 0.5) * view.picture / view.focal;
        let across = offset.x * view.right - offset.y * view.up;
        if self.is_ortho() {
            (view.eye + across, view.forward)
        } else {
            (view.eye, (view.forward + across).normalize())
        }
    }
}

/// The planes around what a camera sees, facing inwards.
pub struct Frustum([Vec4; 5]);

impl Frustum {
    /// `widening` scales the sides about the middle.
    pub(crate) fn new(to_clip: DMat4, widening: DVec2) -> Self {
        let [x, y, z, w] = std::array::from_fn(|row| to_clip.row(row));
        let planes = [widening.x * w + x, widening.x * w - x, widening.y * w + y, widening.y * w - y, w - z];
        Self(planes.map(|plane| (plane / DVec3::length(plane.truncate())).as_vec4()))
    }

    /// False only if `bounds` lies wholly outside.
    pub fn touches(&self, bounds: &Bounds) -> bool {
        self.0.iter().all(|plane| plane.dot(bounds.support(plane.truncate()).extend(1.0)) >= 0.0)
    }
}
