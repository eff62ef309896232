//! Closed solids from a few numbers, for glyphs and for modelling the bundled scenes.

use glam::{Affine3A, Vec2, Vec3};

use super::polygon::{sides, triangulate};
use crate::scene::mesh::{Mesh, Smoothing, Triangle};

impl Mesh {
    /// Adds a planar face: an outline, then any holes, as indices of existing vertices.
    pub fn add_face(&mut self, rings: &[&[u32]], material: u32, smoothing: Smoothing) {
        let vertices = rings.concat();
        let points: Vec<_> =
            vertices.iter().map(|&vertex| self.positions[vertex as usize].as_dvec3()).collect();
        let ends = rings.iter().scan(0, |end, ring| Some(std::mem::replace(end, *end + ring.len() as u32)));
        let triangles = triangulate(&points, &ends.skip(1).collect::<Vec<_>>());
        let triangle = |corners: [u32; 3]| Triangle {
            corners: corners.map(|i| vertices[i as usize]),
            material,
            smoothing,
        };
        self.triangles.extend(triangles.into_iter().map(triangle));
    }

    pub fn transformed(mut self, transform: Affine3A) -> Self {
        self.positions.iter_mut().for_each(|position| *position = transform.transform_point3(*position));
        let normal_matrix = transform.matrix3.inverse().transpose();
        self.normals.iter_mut().for_each(|normal| *normal = (normal_matrix * *normal).normalize_or_zero());
        if transform.matrix3.determinant() < 0.0 {
            self.triangles.iter_mut().for_each(|triangle| triangle.corners.swap(1, 2));
        }
        self
    }

    /// Winds a closed, consistent mesh so that its faces look outwards.
    fn outward(mut self) -> Self {
        let volume = |triangle| {
            let [a, b, c] = self.corners(triangle).map(|corner| (corner - self.positions[0]).as_dvec3());
            a.dot(b.cross(c))
        };
        if self.triangles.iter().map(volume).sum::<f64>() < 0.0 {
            self.triangles.iter_mut().for_each(|triangle| triangle.corners.swap(1, 2));
        }
        self
    }

    fn add_ring(&mut self, points: impl IntoIterator<Item = Vec3>) -> Vec<u32> {
        points.into_iter().map(|point| self.add_vertex(point)).collect()
    }

    /// Connects two rings of equal length. Where a ring has shrunk to a point, triangles remain.
    fn add_band(&mut self, from: &[u32], to: &[u32]) {
        for ((a, b), (d, c)) in sides(from).zip(sides(to)) {
            for corners in [[a, b, c], [a, c, d]] {
                let [p, q, r] = corners.map(|corner| self.positions[corner as usize]);
                if p != q && q != r && r != p {
                    self.triangles.push(Triangle { corners, material: 0, smoothing: Smoothing::Unsaid });
                }
            }
        }
    }
}

/// The solid that passes through planar `rings` of equal length, closed at both ends.
pub fn loft(rings: &[Vec<Vec3>]) -> Mesh {
    let mut mesh = Mesh::default();
    let mut rings: Vec<Vec<u32>> = rings.iter().map(|ring| mesh.add_ring(ring.iter().copied())).collect();
    rings.array_windows().for_each(|[from, to]| mesh.add_band(from, to));
    rings[0].reverse();
    for end in [&rings[0], &rings[rings.len() - 1]] {
        if mesh.positions[end[0] as usize] != mesh.positions[end[1] as usize] {
            mesh.add_face(&[end], 0, Smoothing::Unsaid);
        }
    }
    mesh.outward()
}

/// The solid that a planar outline, followed by its holes, sweeps along `offset`.
pub fn extrude(rings: &[Vec<Vec3>], offset: Vec3) -> Mesh {
    let turn = |ring: &[Vec3]| {
        super::polygon::area_normal(&ring.iter().map(|point| point.as_dvec3()).collect::<Vec<_>>())
    };
    let mut mesh = Mesh::default();
    let (mut near, mut far) = (Vec::new(), Vec::new());
    for (number, ring) in rings.iter().enumerate() {
        let mut ring = ring.clone();
        if number > 0 && turn(&ring).dot(turn(&rings[0])) > 0.0 {
            ring.reverse();
        }
        let (mut start, end) =
            (mesh.add_ring(ring.iter().copied()), mesh.add_ring(ring.iter().map(|point| point + offset)));
        mesh.add_band(&start, &end);
        start.reverse();
        near.push(start);
        far.push(end);
    }
    for face in [near, far] {
        mesh.add_face(&face.iter().map(Vec::as_slice).collect::<Vec<_>>(), 0, Smoothing::Unsaid);
    }
    mesh.outward()
}

/// The box between two opposite corners.
pub fn cuboid(a: Vec3, b: Vec3) -> Mesh {
    let ring = |y| {
        vec![Vec3::new(a.x, y, a.z), Vec3::new(b.x, y, a.z), Vec3::new(b.x, y, b.z), Vec3::new(a.x, y, b.z)]
    };
    loft(&[ring(a.y), ring(b.y)])
}

/// A regular polygon around the origin.
pub fn circle(radius: f32, corners: usize) -> impl Iterator<Item = Vec2> + Clone {
    (0..corners)
        .map(move |i| radius * Vec2::from_angle((i as f32 + 0.5) / corners as f32 * std::f32::consts::TAU))
}

/// A round rod through `path`, with a radius at each point and mitred bends.
pub fn tube(path: &[(Vec3, f32)], corners: usize) -> Mesh {
    let mut directions = path.array_windows().filter_map(|[a, b]| (b.0 - a.0).try_normalize());
    let mut incoming = directions.next().unwrap_or(Vec3::Y);
    let mut across = incoming.any_orthonormal_vector();
    let mut ring = |number: usize| {
        let (centre, radius) = path[number];
        let outgoing =
            path.get(number + 1).and_then(|next| (next.0 - centre).try_normalize()).unwrap_or(incoming);
        let mitre = (incoming + outgoing).normalize_or(incoming);
        let onto_mitre = |offset: Vec3| offset - incoming * offset.dot(mitre) / incoming.dot(mitre).max(0.3);
        let ring = circle(radius, corners)
            .map(|p| centre + onto_mitre(p.x * across + p.y * incoming.cross(across)))
            .collect();
        across = glam::Quat::from_rotation_arc(incoming, outgoing) * across;
        incoming = outgoing;
        ring
    };
    loft(&(0..path.len()).map(&mut ring).collect::<Vec<_>>())
}
