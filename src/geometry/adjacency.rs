//! Which triangles meet at which edges, and which way each should face.

use std::ops::Range;

use glam::Vec3;
use rustc_hash::FxHashSet;

use super::weld::{Welded, weld};
use crate::scene::mesh::Mesh;

/// A triangle's share in an edge between two welded points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Side {
    /// The lower point first.
    pub points: [u32; 2],
    pub triangle: u32,
    /// The side runs from this corner to the next.
    pub corner: u8,
    /// Whether it runs from the lower point to the higher.
    pub ascends: bool,
}

impl Side {
    /// The triangle's corners at the edge's lower and higher end.
    pub fn corners(self) -> [usize; 2] {
        let (from, to) = (usize::from(self.corner), usize::from(self.corner + 1) % 3);
        if self.ascends { [from, to] } else { [to, from] }
    }

    pub fn opposite_corner(self) -> usize {
        usize::from(self.corner + 2) % 3
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Face {
    /// Consistent over its shell, and outward if the shell is closed.
    pub normal: Vec3,
    pub area: f32,
    /// Whether `normal` is against the order of the triangle's corners.
    pub is_flipped: bool,
    /// Whether its shell is a solid, which can be seen only from outside.
    pub is_solid: bool,
}

pub struct Adjacency {
    pub welded: Welded,
    pub faces: Vec<Face>,
    /// Sorted, so the sides of one edge are neighbours.
    sides: Vec<Side>,
}

impl Adjacency {
    pub fn new(mesh: &Mesh) -> Self {
        let welded = weld(&mesh.positions);
        let mut faces = Vec::with_capacity(mesh.triangles.len());
        let mut sides = Vec::with_capacity(3 * mesh.triangles.len());
        let mut seen = FxHashSet::with_capacity_and_hasher(mesh.triangles.len(), Default::default());
        for (number, triangle) in mesh.triangles.iter().enumerate() {
            let [a, b, c] = mesh.corners(triangle).map(|corner| corner.as_dvec3());
            let cross = (b - a).cross(c - a);
            let points = triangle.corners.map(|corner| welded.point_of[corner as usize]);
            let mut sorted = points;
            sorted.sort_unstable();
            let is_duplicate = !seen.insert(sorted);
            let (normal, area) = (cross.normalize_or_zero().as_vec3(), cross.length() as f32 / 2.0);
            faces.push(Face { normal, area, ..Face::default() });

            // A sliver's normal is noise. Leaving it out opens a crack, which is closed below.
            let longest = (b - a).length().max((c - b).length()).max((a - c).length());
            let is_sliver = cross.length() <= longest * f64::from(welded.tolerance);
            if !is_duplicate && !is_sliver && sorted[0] != sorted[1] && sorted[1] != sorted[2] {
                sides.extend((0..3).map(|corner| {
                    side(number as u32, corner, points[corner as usize], points[(corner as usize + 1) % 3])
                }));
            }
        }
        sides.sort_unstable();
        let mut adjacency = Self { welded, faces, sides };
        adjacency.split_at_t_junctions(&mesh.positions);
        adjacency.orient(mesh);
        adjacency
    }

    /// The sides of each edge: one at a border, two as a rule, more where it is not manifold.
    pub fn edges(&self) -> impl Iterator<Item = &[Side]> {
        self.sides.chunk_by(|a, b| a.points == b.points)
    }

    /// Where one face's corner lies on another's side, both look like borders, and a line would
    /// be drawn across a flat wall. Splitting the long side lets the pieces pair up.
    fn split_at_t_junctions(&mut self, positions: &[Vec3]) {
        let borders: Vec<Side> =
            self.edges().filter(|sides| sides.len() == 1).map(|sides| sides[0]).collect();
        let mut links: Vec<[u32; 2]> =
            borders.iter().flat_map(|side| [side.points, [side.points[1], side.points[0]]]).collect();
        links.sort_unstable();
        let links = &links;
        let links_from = move |point: u32| -> Range<usize> {
            let first = links.partition_point(|link| link[0] < point);
            // A fan of very many borders is no T-junction, and would take quadratic time.
            first..first + links[first..].iter().take(16).take_while(|link| link[0] == point).count()
        };
        let reach = 8.0 * self.welded.tolerance;

        // Follows other borders along the side, from one of its ends towards the other.
        let points_on = |from: u32, to: u32| {
            let start = positions[from as usize];
            let (direction, length) = (positions[to as usize] - start).normalize_and_length();
            let mut travelled = 0.0;
            let next = move |&point: &u32| {
                let ahead = links[links_from(point)].iter().filter_map(|link| {
                    let offset = positions[link[1] as usize] - start;
                    let along = offset.dot(direction);
                    let is_on_side = (offset - along * direction).length() <= reach;
                    (is_on_side && along > travelled && along < length - reach).then_some((along, link[1]))
                });
                let (along, point) = ahead.min_by(|a, b| a.0.total_cmp(&b.0))?;
                travelled = along;
                Some(point)
            };
            std::iter::successors(Some(from), next).skip(1)
        };

        let mut replaced = FxHashSet::default();
        let mut pieces = Vec::new();
        for border in &borders {
            let [from, to] =
                if border.ascends { border.points } else { [border.points[1], border.points[0]] };
            let mut stops: Vec<u32> = points_on(from, to).chain(points_on(to, from)).collect();
            if stops.is_empty() {
                continue;
            }
            stops.extend([from, to]);
            let distance =
                |point: &u32| positions[*point as usize].distance_squared(positions[from as usize]);
            stops.sort_by(|a, b| distance(a).total_cmp(&distance(b)).then(a.cmp(b)));
            stops.dedup();
            pieces.extend(stops.array_windows().map(|&[a, b]| side(border.triangle, border.corner, a, b)));
            replaced.insert(border.points);
        }
        if !pieces.is_empty() {
            self.sides.retain(|side| !replaced.contains(&side.points));
            self.sides.append(&mut pieces);
            self.sides.sort();
        }
    }

    /// Makes the faces of each shell agree, whatever the file's winding.
    fn orient(&mut self, mesh: &Mesh) {
        let mut shells = Partition::new(self.faces.len());
        let mut is_open = vec![false; self.faces.len()];
        for sides in self.edges() {
            match sides {
                // Faces that agree run along their common edge in opposite directions.
                [a, b] if shells.join(a.triangle, b.triangle, a.ascends == b.ascends) => {}
                _ => sides.iter().for_each(|side| is_open[side.triangle as usize] = true),
            }
        }

        #[derive(Clone, Default)]
        struct Shell {
            volume: f64,
            /// The area that keeps its winding, less the area that is turned.
            agreement: f64,
            is_open: bool,
            is_mixed: bool,
        }
        let mut sums = vec![Shell::default(); self.faces.len()];
        for (number, (triangle, face)) in mesh.triangles.iter().zip(&self.faces).enumerate() {
            let (root, is_turned) = shells.find(number as u32);
            let apex = mesh.corners(&mesh.triangles[root as usize])[0];
            let area = f64::from(if is_turned { -face.area } else { face.area });
            let shell = &mut sums[root as usize];
            shell.volume += area * f64::from(face.normal.dot(mesh.corners(triangle)[0] - apex));
            shell.agreement += area;
            shell.is_open |= is_open[number];
            shell.is_mixed |= is_turned;
        }
        for (number, face) in self.faces.iter_mut().enumerate() {
            let (root, is_turned) = shells.find(number as u32);
            let shell = &sums[root as usize];
            let is_closed = !shell.is_open && shell.volume != 0.0;
            face.is_flipped = is_turned != (if is_closed { shell.volume } else { shell.agreement } < 0.0);
            // A shell wound inwards throughout may be a room, to be seen from inside.
            face.is_solid = is_closed && (shell.is_mixed || shell.volume > 0.0);
            face.normal *= if face.is_flipped { -1.0 } else { 1.0 };
        }
    }
}

fn side(triangle: u32, corner: u8, from: u32, to: u32) -> Side {
    Side { points: [from.min(to), from.max(to)], triangle, corner, ascends: from < to }
}

/// Union-find that also knows whether each member is turned against its set's root.
pub struct Partition {
    links: Vec<(u32, bool)>,
}

impl Partition {
    /// `count` members, each in a set of its own.
    pub fn new(count: usize) -> Self {
        Self { links: (0..count as u32).map(|member| (member, false)).collect() }
    }

    /// The root of the member's set, and whether the member is turned against it.
    pub fn find(&mut self, mut member: u32) -> (u32, bool) {
        let mut is_turned = false;
        loop {
            let (parent, to_parent) = self.links[member as usize];
            if parent == member {
                return (member, is_turned);
            }
            let (grandparent, to_grandparent) = self.links[parent as usize];
            self.links[member as usize] = (grandparent, to_parent != to_grandparent);
            is_turned ^= to_parent != to_grandparent;
            member = grandparent;
        }
    }

    /// Joins the sets of `a` and `b`. Returns false if that contradicts earlier joins, as on a Möbius strip.
    pub fn join(&mut self, a: u32, b: u32, are_opposed: bool) -> bool {
        let ((a, a_turned), (b, b_turned)) = (self.find(a), self.find(b));
        let is_turned = a_turned ^ b_turned ^ are_opposed;
        if a != b {
            self.links[a.max(b) as usize] = (a.min(b), is_turned);
        }
        a != b || !is_turned
    }
}
