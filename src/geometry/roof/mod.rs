//! Closed buildings from a ground plan, a height and a roof style, as in §4 of Döllner and
//! Walther, "Real-Time Expressive Rendering of City Models".

pub mod plan;
mod skeleton;
mod slopes;
#[cfg(test)]
mod tests;

use glam::{DVec2, DVec3};

use crate::scene::material::Role;
use crate::scene::mesh::{Mesh, Smoothing, Triangle};
use crate::settings::choice;
pub use plan::Plan;
use plan::{fill, raise};

choice! {
    /// The four roof styles of the paper's figure 4, and the dome.
    Shape {
        Flat = "flat",
        Hip = "hip",
        Gable = "gable",
        Pyramid = "pyramid",
        Dome = "dome",
    }
}

/// Which way the ridge of a gable roof runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ridge {
    /// Along each wing.
    Along,
    /// Between the longest walls.
    Across,
    Towards(DVec2),
}

/// A roof whose height is still open.
pub struct Roof<'a> {
    plan: &'a Plan,
    /// What the plan allowed, which may be simpler than what was asked for.
    pub shape: Shape,
    /// The level distance from the eaves to the top, which turns a pitch into a height.
    pub run: f64,
    /// The plan's corners, then the points above the eaves. z runs from 0 to 1.
    nodes: Vec<DVec3>,
    /// The triangles of each smooth piece.
    facets: Vec<Vec<[u32; 3]>>,
    /// For each side of the plan, the nodes that its wall rises to, from its end to its start.
    gables: Vec<Vec<u32>>,
}

/// The heights of a building's underside, eaves and top.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heights {
    pub base: f64,
    pub eaves: f64,
    pub top: f64,
}

/// The materials of a building.
#[derive(Clone, Copy)]
pub struct Finish {
    pub floor: u32,
    pub wall: u32,
    pub roof: u32,
}

impl Finish {
    /// With the materials of `scene::palette`.
    pub const BY_ROLE: Self =
        Self { floor: Role::Ground as u32, wall: Role::Wall as u32, roof: Role::Roof as u32 };
}

impl<'a> Roof<'a> {
    /// A plan without the gable ends or the one middle that `shape` needs gets a hip roof. One
    /// that crosses itself, or has too many corners, gets a flat roof.
    pub fn new(plan: &'a Plan, shape: Shape, ridge: Ridge) -> Self {
        if shape == Shape::Flat || plan.corners.len() > crate::base::limits::ROOF_CORNERS || !plan.is_simple()
        {
            return Self::flat(plan);
        }
        let asked = match shape {
            Shape::Gable => Self::gable(plan, ridge),
            Shape::Pyramid | Shape::Dome => Self::centred(plan, shape),
            Shape::Flat | Shape::Hip => None,
        };
        asked.or_else(|| Self::hip(plan)).unwrap_or_else(|| Self::flat(plan))
    }

    fn flat(plan: &'a Plan) -> Self {
        Self {
            plan,
            shape: Shape::Flat,
            run: 0.0,
            nodes: plan.corners.iter().map(|corner| corner.extend(0.0)).collect(),
            facets: vec![plan.triangles()],
            gables: vec![Vec::new(); plan.corners.len()],
        }
    }

    /// Rings that shrink towards the centroid, which must be in sight of every wall.
    fn centred(plan: &'a Plan, shape: Shape) -> Option<Self> {
        const DOME_RINGS: u32 = 5;
        let centre = plan.centroid();
        let distance = |(a, b): (usize, usize)| {
            (plan.corners[b] - plan.corners[a]).normalize().perp_dot(centre - plan.corners[a])
        };
        let run = plan.sides().map(distance).fold(f64::INFINITY, f64::min);
        if plan.has_holes() || run < 0.2 * plan.thickness() {
            return None;
        }
        let (rings, count) = (if shape == Shape::Dome { DOME_RINGS } else { 1 }, plan.corners.len() as u32);
        let ring = |ring: u32| {
            let (height, width) = (90.0 * f64::from(ring) / f64::from(rings)).to_radians().sin_cos();
            plan.corners.iter().map(move |&corner| centre.lerp(corner, width).extend(height))
        };
        let gore = |(a, b): (usize, usize)| {
            let ends = |ring: u32| [a as u32 + ring * count, b as u32 + ring * count];
            let band = |ring: u32| {
                let ([a, b], [d, c]) = (ends(ring - 1), ends(ring));
                [[a, b, c], [a, c, d]]
            };
            let [a, b] = ends(rings - 1);
            (1..rings).flat_map(band).chain([[a, b, rings * count]]).collect()
        };
        let gores: Vec<Vec<_>> = plan.sides().map(gore).collect();
        Some(Self {
            plan,
            shape,
            run,
            nodes: (0..rings).flat_map(ring).chain([centre.extend(1.0)]).collect(),
            facets: if shape == Shape::Dome { vec![gores.concat()] } else { gores },
            gables: vec![Vec::new(); plan.corners.len()],
        })
    }

    /// Adds the closed solid of underside, walls and roof to `mesh`.
    pub fn build(&self, heights: Heights, finish: Finish, mesh: &mut Mesh) {
        let Heights { base, eaves, top } = heights;
        let corners = &self.plan.corners;
        // The feet come first, so node `i` is point `feet + i`.
        let (first, feet) = (mesh.positions.len() as u32, corners.len() as u32);
        let nodes = self.nodes.iter().map(|node| node.with_z(eaves + node.z * (top - eaves)));
        let points: Vec<DVec3> = corners.iter().map(|corner| corner.extend(base)).chain(nodes).collect();
        mesh.positions.extend(points.iter().map(|point| raise(point.truncate(), point.z)));

        let mut add = |triangles: &[[u32; 3]], point: &dyn Fn(u32) -> u32, material| {
            let smoothing = Smoothing::Group(mesh.triangles.len() as u32);
            let corners = triangles.iter().map(|triangle| triangle.map(|corner| first + point(corner)));
            mesh.triangles.extend(corners.map(|corners| Triangle { corners, material, smoothing }));
        };
        let floor: Vec<_> = self.plan.triangles().into_iter().map(|[a, b, c]| [a, c, b]).collect();
        add(&floor, &|corner| corner, finish.floor);
        for (a, b) in self.plan.sides() {
            let above = [b as u32].into_iter().chain(self.gables[a].iter().copied()).chain([a as u32]);
            let ring: Vec<u32> = [a as u32, b as u32].into_iter().chain(above.map(|i| feet + i)).collect();
            let along = (corners[b] - corners[a]).normalize();
            let in_wall = |point: DVec3| DVec2::new(point.truncate().dot(along), point.z);
            let outline: Vec<_> = ring.iter().map(|&point| in_wall(points[point as usize])).collect();
            add(&fill(&outline, &[]), &|corner| ring[corner as usize], finish.wall);
        }
        for facet in &self.facets {
            add(facet, &|node| feet + node, finish.roof);
        }
    }
}
