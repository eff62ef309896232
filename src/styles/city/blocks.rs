//! Generalisation (§3): the buildings of a quarter collapse into its bounding box.

use std::collections::BTreeMap;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::cells::Ranges;
use crate::geometry::edges::{Class, Edge};
use crate::geometry::polygon::sides;
use crate::geometry::{Geometry, Partition, Vertex, pack_normal};
use crate::scene::material::Role;

/// A box that stands upright, turned about the vertical.
#[derive(Clone, Copy)]
pub struct Plot {
    /// The direction of one side on the ground.
    axis: Vec2,
    /// Along `axis`, and across it.
    min: Vec2,
    max: Vec2,
    foot: f32,
    top: f32,
    /// The parts whose colours its roof and its walls take.
    parts: [u32; 2],
}

impl Plot {
    /// The box of one building, along its longest level edge.
    pub fn of(geometry: &Geometry, object: usize) -> Self {
        let placed = &geometry.objects[object];
        let edges = &geometry.edges[placed.edges.start as usize..placed.edges.end as usize];
        let longest = edges
            .iter()
            .map(|edge| (edge.ends[1] - edge.ends[0]).xz())
            .max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let triangles = &geometry.triangles[placed.triangles.start as usize..placed.triangles.end as usize];
        let vertices = triangles.iter().flatten().map(|&corner| &geometry.vertices[corner as usize]);
        let part = |role| {
            let has_role = |part: &u32| {
                geometry.materials[geometry.parts[*part as usize].material as usize].role == Some(role)
            };
            vertices
                .clone()
                .map(|vertex| vertex.part)
                .find(has_role)
                .unwrap_or(geometry.vertices[triangles[0][0] as usize].part)
        };
        let axis = longest.and_then(Vec2::try_normalize).unwrap_or(Vec2::X);
        let (min, max) = extent(axis, vertices.clone().map(|vertex| vertex.position.xz()));
        // A little below the ridge, so that a pitched roof keeps about its volume.
        let top = placed.bounds.max.y - 0.15 * placed.bounds.size().y;
        Self { axis, min, max, foot: placed.bounds.min.y, top, parts: [part(Role::Roof), part(Role::Wall)] }
    }

    /// Counter-clockwise from above.
    fn corners(&self) -> [Vec2; 4] {
        [self.min, self.min.with_y(self.max.y), self.max, self.max.with_y(self.min.y)]
            .map(|corner| self.axis.rotate(corner))
    }

    fn area(&self) -> f32 {
        (self.max - self.min).element_product()
    }

    fn is_within(&self, gap: f32, other: &Self) -> bool {
        let overlaps = |a: &Self, b: &Self| {
            let (min, max) = extent(a.axis, b.corners());
            (min - gap).cmple(a.max).all() && (max + gap).cmpge(a.min).all()
        };
        overlaps(self, other) && overlaps(other, self)
    }

    /// The box around `plots`, turned and coloured like the largest, and as high as they are on average.
    fn around(plots: &[Self]) -> Self {
        let largest =
            plots.iter().copied().max_by(|a, b| a.area().total_cmp(&b.area())).expect("a group has members");
        let (min, max) = extent(largest.axis, plots.iter().flat_map(Self::corners));
        let area: f32 = plots.iter().map(Self::area).sum();
        let top = if area > 0.0 {
            plots.iter().map(|plot| plot.top * plot.area()).sum::<f32>() / area
        } else {
            largest.top
        };
        Self { min, max, foot: plots.iter().map(|plot| plot.foot).fold(top, f32::min), top, ..largest }
    }

    /// One box for each group of buildings that no street divides.
    pub fn quarters(plots: &[Self], gap: f32) -> Vec<Self> {
        let mut groups = Partition::new(plots.len());
        // A cell has some tens of buildings. The window bounds the work where data piles them up.
        for (a, plot) in plots.iter().enumerate() {
            for b in (a.saturating_sub(512)..a).filter(|&b| plot.is_within(gap, &plots[b])) {
                groups.join(a as u32, b as u32, false);
            }
        }
        Self::merged(plots, |number| (groups.find(number as u32).0 as i32, 0))
    }

    /// One box for each square of side `width`.
    pub fn districts(plots: &[Self], width: f32) -> Vec<Self> {
        Self::merged(plots, |number| {
            (plots[number].corners().iter().sum::<Vec2>() / (4.0 * width)).floor().as_ivec2().into()
        })
    }

    fn merged(plots: &[Self], mut key: impl FnMut(usize) -> (i32, i32)) -> Vec<Self> {
        let mut groups = BTreeMap::<_, Vec<Self>>::new();
        plots
            .iter()
            .enumerate()
            .for_each(|(number, plot)| groups.entry(key(number)).or_default().push(*plot));
        groups.values().map(|group| Self::around(group)).collect()
    }
}

fn extent(axis: Vec2, points: impl IntoIterator<Item = Vec2>) -> (Vec2, Vec2) {
    let turned = points.into_iter().map(|point| Vec2::new(point.dot(axis), axis.perp_dot(point)));
    turned.fold((Vec2::MAX, Vec2::MIN), |(min, max), point| (min.min(point), max.max(point)))
}

/// The geometry of all blocks, in the form of the scene's own.
#[derive(Default)]
pub struct Blocks {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    pub edges: Vec<Edge>,
}

impl Blocks {
    pub fn add(&mut self, plots: &[Plot]) -> Ranges {
        let first = (self.triangles.len() as u32, self.edges.len() as u32);
        for plot in plots {
            let at = |corner: Vec2, height: f32| Vec3::new(corner.x, height, corner.y);
            let [roof, wall] = plot.parts;
            self.add_face(plot.corners().map(|corner| at(corner, plot.top)), Vec3::Y, roof);
            for (a, b) in sides(&plot.corners()) {
                let outwards = at((b - a).perp().normalize_or_zero(), 0.0);
                self.add_face(
                    [at(a, plot.foot), at(b, plot.foot), at(b, plot.top), at(a, plot.top)],
                    outwards,
                    wall,
                );
                // From so far, the eaves alone outline a block.
                self.edges.push(Edge {
                    ends: [at(a, plot.top), at(b, plot.top)],
                    normals: [Vec3::Y, outwards].map(pack_normal),
                    parts: plot.parts,
                    kind: Class::Sharp as u32,
                    detail: 0.3 * (plot.max - plot.min).min_element(),
                });
            }
        }
        let ranges = |first: u32, end: usize| std::iter::once(first..end as u32).collect();
        Ranges { triangles: ranges(first.0, self.triangles.len()), edges: ranges(first.1, self.edges.len()) }
    }

    fn add_face(&mut self, corners: [Vec3; 4], normal: Vec3, part: u32) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(corners.map(|position| Vertex {
            position,
            normal: pack_normal(normal),
            uv: Vec2::ZERO,
            color: [255; 4],
            part,
        }));
        self.triangles.extend([[first, first + 1, first + 2], [first, first + 2, first + 3]]);
    }
}
