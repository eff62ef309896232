//! Uneven ground as the reference surface of shadows (§7).

use glam::{Vec2, Vec3, Vec3Swizzles};
use veduta::style::geometry::{Bounds, Bvh, Role};
use veduta::style::{DrawContext, Selection};

use super::cells::median;

/// Ground is level if its heights differ by less than this share of what typically stands on it.
const LEVEL: f32 = 0.25;

pub struct Terrain {
    pub selection: Selection,
    /// Whether nothing stands beside it, on the bare paper.
    pub carries_all: bool,
    bounds: Bounds,
    bvh: Bvh,
}

impl Terrain {
    /// The style's objects that are all ground, unless they are level or there are none.
    pub fn of(context: &DrawContext) -> Option<Self> {
        let geometry = context.geometry;
        let mut is_ground = context.own.contains.clone();
        for part in &geometry.parts {
            let role = geometry.materials[part.material as usize].role;
            is_ground[part.object as usize] &=
                matches!(role, Some(Role::Ground | Role::Road | Role::Water | Role::Green));
        }
        let selection = Selection::new(geometry, |object| is_ground[object]);
        if selection.is_empty() {
            return None;
        }
        let bounds = Bounds::around(selection.batches.iter().map(|batch| batch.bounds));
        let others = geometry.objects.iter().zip(&is_ground).filter(|(_, is_ground)| !**is_ground);
        let standing: Vec<Bounds> =
            others.map(|(object, _)| object.bounds).filter(|bounds| !bounds.is_empty()).collect();
        let typical = median(standing.iter().map(|bounds| bounds.size().y))?;
        if bounds.size().y <= LEVEL * typical {
            return None;
        }
        let triangles: Vec<_> = selection
            .batches
            .iter()
            .flat_map(|batch| batch.triangles.clone())
            .map(|at| (geometry.corners(geometry.triangles[at as usize]), false))
            .collect();
        let terrain = Self { selection, carries_all: false, bounds, bvh: Bvh::build(&triangles) };
        let is_carried = |bounds| corners_around(bounds).iter().any(|&at| terrain.height_at(at).is_some());
        Some(Self { carries_all: standing.iter().all(is_carried), ..terrain })
    }

    /// The plane that fits the ground around `bounds`, as the height over (x, z) in its dot product
    /// with (x, z, 1). There is none at the terrain's rim.
    pub fn plane_under(&self, bounds: &Bounds) -> Option<Vec3> {
        let corners @ [first, .., last] = corners_around(bounds);
        let [Some(a), Some(b), Some(c), Some(d)] = corners.map(|corner| self.height_at(corner)) else {
            return None;
        };
        let slope = Vec2::new(b + d - a - c, c + d - a - b) / (2.0 * (last - first));
        let plane = slope.extend(0.25 * (a + b + c + d) - slope.dot(first.midpoint(last)));
        plane.is_finite().then_some(plane)
    }

    fn height_at(&self, place: Vec2) -> Option<f32> {
        let above = self.bounds.max.y + self.bounds.size().y;
        let (drop, _) = self.bvh.cast_ray(Vec3::new(place.x, above, place.y), Vec3::NEG_Y, f32::MAX)?;
        Some(above - drop)
    }
}

/// A little outside an object, since some terrain has a hole for each building.
fn corners_around(bounds: &Bounds) -> [Vec2; 4] {
    let margin = 0.05 * bounds.diagonal();
    let (low, high) = (bounds.min.xz() - margin, bounds.max.xz() + margin);
    [low, low.with_x(high.x), high.with_x(low.x), high]
}
