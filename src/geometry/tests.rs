//! Edge classes, from a mesh to the prepared geometry.

use glam::{DAffine3, DQuat, DVec3, Vec2, Vec3};
use proptest::prelude::*;

use super::Geometry;
use super::edges::EdgeCounts;
use crate::Settings;
use crate::scene::Content;
use crate::scene::material::Material;
use crate::scene::mesh::{Mesh, Smoothing, Triangle};

fn mesh(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Mesh {
    let triangle = |&corners| Triangle { corners, material: 0, smoothing: Smoothing::Unsaid };
    let positions = positions.iter().map(|&position| position.into()).collect();
    Mesh { positions, triangles: triangles.iter().map(triangle).collect(), ..Mesh::default() }
}

/// A prism along Z. Its first `2 * radii.len()` triangles are the sides.
fn prism(radii: &[f32]) -> Mesh {
    let count = radii.len() as u32;
    let corner =
        |i: u32| radii[i as usize] * Vec2::from_angle(std::f32::consts::TAU * i as f32 / count as f32);
    let positions: Vec<[f32; 3]> =
        (0..2 * count).map(|i| corner(i % count).extend((i / count) as f32).into()).collect();
    let ring: Vec<_> = (0..count).map(|i| corner(i).extend(0.0).as_dvec3()).collect();
    let cap = super::polygon::triangulate(&ring, &[]);
    let side = |i| [[i, (i + 1) % count, (i + 1) % count + count], [i, (i + 1) % count + count, i + count]];
    let caps = cap.iter().flat_map(|&[a, b, c]| [[a, c, b], [a + count, b + count, c + count]]);
    mesh(&positions, &(0..count).flat_map(side).chain(caps).collect::<Vec<_>>())
}

/// The same surface with no vertex shared.
fn split(mesh: &Mesh) -> Mesh {
    let mut split = Mesh::default();
    for triangle in &mesh.triangles {
        let corners = mesh.corners(triangle).map(|position| split.add_vertex(position));
        split.triangles.push(Triangle { corners, ..*triangle });
    }
    split
}

/// `normal` gets the number of a triangle, its normal, and one of its corners.
fn with_normals(mesh: &Mesh, normal: impl Fn(usize, Vec3, Vec3) -> Vec3) -> Mesh {
    let of_triangle = |(number, triangle)| {
        let corners @ [a, b, c] = mesh.corners(triangle);
        corners.map(|corner| normal(number, (b - a).cross(c - a).normalize(), corner))
    };
    Mesh { normals: mesh.triangles.iter().enumerate().flat_map(of_triangle).collect(), ..split(mesh) }
}

fn prepare(mesh: Mesh, transform: DAffine3, crease_angle: &str) -> Geometry {
    let mut content = Content::default();
    content.add_material(Material::default());
    content.add_object("", mesh).transform = transform;
    Geometry::prepare(&content, Settings::default().set("lines.crease_angle", crease_angle).unwrap()).unwrap()
}

fn counts(mesh: Mesh, crease_angle: &str) -> EdgeCounts {
    prepare(mesh, DAffine3::IDENTITY, crease_angle).edge_counts
}

const ROUND: EdgeCounts = EdgeCounts { total: 42, sharp: 16, border: 0, marked: 0, silhouette_candidates: 8 };
const FACETED: EdgeCounts = EdgeCounts { sharp: 24, silhouette_candidates: 0, ..ROUND };

#[test]
fn the_crease_angle_decides_however_a_prism_is_stored() {
    let shared = prism(&[1.0; 8]);
    for mesh in [split(&shared), with_normals(&shared, |_, face, _| face), shared] {
        assert_eq!(counts(mesh.clone(), "60"), ROUND);
        assert_eq!(counts(mesh, "30"), FACETED);
    }
}

#[test]
fn smoothing_groups_win_over_the_crease_angle() {
    let grouped = |group: fn(u32) -> Smoothing| {
        let mut mesh = prism(&[1.0; 8]);
        mesh.triangles[..16]
            .iter_mut()
            .zip(0..)
            .for_each(|(side, number)| side.smoothing = group(number / 2));
        mesh
    };
    assert_eq!(counts(grouped(|_| Smoothing::Group(1)), "30"), ROUND);
    assert_eq!(counts(grouped(Smoothing::Group), "60"), FACETED);
    assert_eq!(counts(grouped(|_| Smoothing::Flat), "60"), ROUND);
}

#[test]
fn authored_normals_win_over_the_crease_angle() {
    let radial = |corner: Vec3| corner.with_z(0.0).normalize();
    let round = with_normals(
        &prism(&[1.0; 8]),
        |number, face, corner| if number < 16 { radial(corner) } else { face },
    );
    assert_eq!(counts(round, "30"), ROUND);

    // The first side keeps its flat normal, which parts from its neighbours' at both its edges.
    let normal = |number, face, corner| if (2..16).contains(&number) { radial(corner) } else { face };
    let flattened = counts(with_normals(&prism(&[1.0; 8]), normal), "60");
    assert_eq!(flattened, EdgeCounts { sharp: 18, silhouette_candidates: 6, ..ROUND });
}

#[test]
fn a_t_junction_draws_no_line() {
    // The right half has a corner in the middle of the left half's side.
    let positions =
        [[0., 0.], [1., 0.], [1., 2.], [0., 2.], [2., 0.], [2., 2.], [1., 1.]].map(|[x, y]| [x, y, 0.]);
    let wall = mesh(&positions, &[[0, 1, 2], [0, 2, 3], [1, 4, 6], [4, 5, 6], [6, 5, 2]]);
    for wall in [split(&wall), wall] {
        let geometry = prepare(wall, DAffine3::IDENTITY, "35");
        let drawn: f32 = geometry.edges.iter().map(|edge| edge.ends[0].distance(edge.ends[1])).sum();
        assert_eq!((geometry.edge_counts.border, drawn), (6, 8.0));
    }
}

#[test]
fn an_edge_of_three_faces_is_sharp_unless_they_lie_in_one_plane() {
    let fins = |third| {
        mesh(&[[0.; 3], [0., 1., 0.], [1., 0., 0.], [-1., 0., 0.], third], &[[0, 1, 2], [1, 0, 3], [0, 1, 4]])
    };
    assert_eq!(
        counts(fins([0., 0., 1.]), "120"),
        EdgeCounts { total: 7, sharp: 1, border: 6, ..Default::default() }
    );
    assert_eq!(counts(fins([2., 3., 0.]), "120"), EdgeCounts { total: 7, border: 6, ..Default::default() });
}

#[test]
fn a_face_that_is_stored_twice_adds_no_edge() {
    let mut mesh = prism(&[1.0; 8]);
    mesh.triangles.extend_from_within(..);
    assert_eq!(counts(mesh, "60"), ROUND);
}

#[test]
fn a_line_marks_a_smooth_edge_or_stands_alone() {
    let mut mesh = prism(&[1.0; 8]);
    let aloft = mesh.add_vertex(Vec3::splat(3.0));
    // Along a side, along the rim, which is drawn anyway, and away from the prism.
    mesh.lines = vec![[0, 8], [0, 1], [8, aloft]];
    assert_eq!(counts(mesh, "60"), EdgeCounts { total: 43, marked: 2, silhouette_candidates: 7, ..ROUND });
}

proptest! {
    #![proptest_config(crate::base::random::seeded(1))]

    #[test]
    fn classes_depend_on_the_shape_alone(
        is_split: bool,
        flips: [bool; 32],
        mirrors: [bool; 3],
        scale in -6.0..6.0,
        turn in prop::array::uniform3(-3.0..3.0),
        shift in prop::array::uniform3(-1e7..1e7),
    ) {
        // The dent makes one side edge smooth and concave, and its two neighbours sharp.
        let mut dented = prism(&[1.0, 1.0, 1.0, 0.6, 1.0, 1.0, 1.0, 1.0]);
        dented.triangles.iter_mut().zip(flips).filter(|(_, flip)| *flip).for_each(|(own, _)| own.corners.swap(0, 1));
        let scale = 10f64.powf(scale);
        let transform = DAffine3::from_scale_rotation_translation(
            DVec3::from(mirrors.map(|mirror| if mirror { -scale } else { scale })),
            DQuat::from_scaled_axis(turn.into()),
            DVec3::from(shift) * scale,
        );
        let geometry = prepare(if is_split { split(&dented) } else { dented }, transform, "60");
        prop_assert_eq!(geometry.edge_counts, EdgeCounts { sharp: 18, silhouette_candidates: 5, ..ROUND });

        let volume = |&triangle| glam::Mat3::from_cols_array_2d(&geometry.corners(triangle).map(Into::into)).determinant();
        prop_assert!(geometry.triangles.iter().map(volume).all(|volume| volume > 0.0), "a face looks inwards");
    }
}
