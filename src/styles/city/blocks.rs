//! Generalisation (§3): the buildings of a quarter collapse into its bounding box.

use std::collections::BTreeMap;

use glam::{Vec2, Vec3, Vec3Swizzles};
use veduta::style::geometry::{Edge, Geometry, Partition, Role, Vertex};

use super::cells::Ranges;

/// A box that stands upright, turned about the vertical.
#[derive(Clone, Copy)]
pub struct OrientedBox {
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

impl OrientedBox {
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

    /// The box around `boxes`, turned and coloured like the largest, and as high as they are on average.
    fn around(boxes: &[Self]) -> Self {
        let largest =
            boxes.iter().copied().max_by(|a, b| a.area().total_cmp(&b.area())).expect("a group has members");
        let (min, max) = extent(largest.axis, boxes.iter().flat_map(Self::corners));
        let area: f32 = boxes.iter().map(Self::area).sum();
        let top = if area > 0.0 {
            boxes.iter().map(|block| block.top * block.area()).sum::<f32>() / area
        } else {
            largest.top
        };
        Self { min, max, foot: boxes.iter().map(|block| block.foot).fold(top, f32::min), top, ..largest }
    }

    /// One box for each group of buildings that no street divides.
    pub fn quarters(boxes: &[Self], gap: f32) -> Vec<Self> {
        let mut groups = Partition::new(boxes.len());
        // A cell has some tens of buildings. The window bounds the work where data piles them up.
        for (a, block) in boxes.iter().enumerate() {
            for b in (a.saturating_sub(512)..a).filter(|&b| block.is_within(gap, &boxes[b])) {
                groups.join(a as u32, b as u32, false);
            }
        }
        Self::merged(boxes, |number| (groups.find(number as u32).0 as i32, 0))
    }

    /// One box for each square of side `width`.
    pub fn districts(boxes: &[Self], width: f32) -> Vec<Self> {
        Self::merged(boxes, |number| {
            (boxes[number].corners().iter().sum::<Vec2>() / (4.0 * width)).floor().as_ivec2().into()
        })
    }

    fn merged(boxes: &[Self], mut key: impl FnMut(usize) -> (i32, i32)) -> Vec<Self> {
        let mut groups = BTreeMap::<_, Vec<Self>>::new();
        boxes
            .iter()
            .enumerate()
            .for_each(|(number, block)| groups.entry(key(number)).or_default().push(*block));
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
    pub fn add(&mut self, boxes: &[OrientedBox]) -> Ranges {
        let first = (self.triangles.len() as u32, self.edges.len() as u32);
        for block in boxes {
            let at = |corner: Vec2, height: f32| Vec3::new(corner.x, height, corner.y);
            let [roof, wall] = block.parts;
            self.add_face(block.corners().map(|corner| at(corner, block.top)), Vec3::Y, roof);
            let corners = block.corners();
            for (a, b) in (0..4).map(|side| (corners[side], corners[(side + 1) % 4])) {
                let outwards = at((b - a).perp().normalize_or_zero(), 0.0);
                self.add_face(
                    [at(a, block.foot), at(b, block.foot), at(b, block.top), at(a, block.top)],
                    outwards,
                    wall,
                );
                // From so far, the eaves alone outline a block.
                let (ends, detail) =
                    ([at(a, block.top), at(b, block.top)], 0.3 * (block.max - block.min).min_element());
                self.edges.push(Edge::sharp(ends, [Vec3::Y, outwards], block.parts, detail));
            }
        }
        let ranges = |first: u32, end: usize| std::iter::once(first..end as u32).collect();
        Ranges { triangles: ranges(first.0, self.triangles.len()), edges: ranges(first.1, self.edges.len()) }
    }

    fn add_face(&mut self, corners: [Vec3; 4], normal: Vec3, part: u32) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(corners.map(|position| Vertex::new(position, normal, part)));
        self.triangles.extend([[first, first + 1, first + 2], [first, first + 2, first + 3]]);
    }
}
