//! Axis-aligned boxes.

use glam::{BVec3, Vec3};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };

    pub fn of(points: impl IntoIterator<Item = Vec3>) -> Self {
        Self::around(points.into_iter().map(|point| Self { min: point, max: point }))
    }

    pub fn around(boxes: impl IntoIterator<Item = Self>) -> Self {
        boxes.into_iter().fold(Self::EMPTY, Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    pub fn centre(&self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    pub fn size(&self) -> Vec3 {
        (self.max - self.min).max(Vec3::ZERO)
    }

    pub fn diagonal(&self) -> f32 {
        self.size().length()
    }

    pub fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|i| {
            Vec3::select(BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0), self.max, self.min)
        })
    }

    /// Zero for a point inside.
    pub fn distance_to(&self, point: Vec3) -> f32 {
        point.distance(point.max(self.min).min(self.max))
    }

    /// The corner that lies farthest along `direction`.
    pub fn support(&self, direction: Vec3) -> Vec3 {
        Vec3::select(direction.cmpge(Vec3::ZERO), self.max, self.min)
    }

    /// The place of `point` on a space-filling curve through the box. Sorting by it keeps
    /// neighbours together.
    pub fn morton(&self, point: Vec3) -> u32 {
        let spread = |cell: u32| {
            let cell = (cell | cell << 16) & 0x0300_00ff;
            let cell = (cell | cell << 8) & 0x0300_f00f;
            let cell = (cell | cell << 4) & 0x030c_30c3;
            (cell | cell << 2) & 0x0924_9249
        };
        let cell = ((point - self.min) / self.size().max_element() * 1023.0)
            .as_uvec3()
            .min(glam::UVec3::splat(1023));
        spread(cell.x) | spread(cell.y) << 1 | spread(cell.z) << 2
    }
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}
