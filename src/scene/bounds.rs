//! Axis-aligned boxes.

use glam::{BVec3, Vec3};

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The lowest corner.
    pub min: Vec3,
    /// The highest corner.
    pub max: Vec3,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };

    /// The box around points.
    pub fn of(points: impl IntoIterator<Item = Vec3>) -> Self {
        Self::around(points.into_iter().map(|point| Self { min: point, max: point }))
    }

    /// The box around boxes.
    pub fn around(boxes: impl IntoIterator<Item = Self>) -> Self {
        boxes.into_iter().fold(Self::EMPTY, Self::union)
    }

    /// The box around both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Whether it holds no point.
    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    /// Its middle.
    pub fn centre(&self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    /// The lengths of its sides.
    pub fn size(&self) -> Vec3 {
        (self.max - self.min).max(Vec3::ZERO)
    }

    /// The length of its diagonal.
    pub fn diagonal(&self) -> f32 {
        self.size().length()
    }

    /// Its eight corners.
    pub fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|i| {
            Vec3::select(BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0), self.max, self.min)
        })
    }

    /// The distance to `point`, which is zero inside.
    pub fn distance_to(&self, point: Vec3) -> f32 {
        point.distance(point.max(self.min).min(self.max))
    }

    /// The box around this one and its shadow on the level `ground`. `sun` points to the sun.
    pub fn with_shadow(&self, sun: Vec3, ground: f32) -> Self {
        self.union(Self::of(self.corners().map(|corner| corner + sun * (ground - corner.y) / sun.y)))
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
