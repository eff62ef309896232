//! Lines of form on shapes whose curvature is known.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Quat, Vec2, Vec3};
use proptest::prelude::*;

use super::*;
use crate::Settings;
use crate::base::random::Random;
use crate::geometry::shapes::loft;
use crate::scene::Content;
use crate::scene::material::Material;
use crate::scene::mesh::{Mesh, Smoothing};

fn prepare(mesh: Mesh) -> Geometry {
    let mut content = Content::default();
    content.add_material(Material::default());
    content.add_object("shape", mesh);
    Geometry::prepare(&content, &Settings::default()).unwrap()
}

/// A surface over the unit square, in `cells` by `cells` quads.
fn grid(cells: u32, mut place: impl FnMut(Vec2) -> Vec3) -> Mesh {
    let points =
        (0..=cells).flat_map(|u| (0..=cells).map(move |v| Vec2::new(u as f32, v as f32) / cells as f32));
    let mut mesh = Mesh { positions: points.map(&mut place).collect(), ..Mesh::default() };
    for first in (0..cells).flat_map(|u| (0..cells).map(move |v| u * (cells + 1) + v)) {
        let [a, b, c, d] = [first, first + 1, first + cells + 2, first + cells + 1];
        [[a, b, c], [a, c, d]].iter().for_each(|triangle| mesh.add_face(&[triangle], 0, Smoothing::Unsaid));
    }
    mesh
}

fn on_sphere(place: Vec2) -> Vec3 {
    let (around, down) = (Vec2::from_angle(TAU * place.x), Vec2::from_angle(PI * place.y));
    Vec3::new(around.x * down.y, down.x, around.y * down.y)
}

fn length(lines: &[Edge]) -> f32 {
    lines.iter().map(|edge| edge.strength() * edge.ends[0].distance(edge.ends[1])).sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: proptest::test_runner::RngSeed::Fixed(5), ..ProptestConfig::default() })]

    /// A square bar, 2 wide and 3 long.
    #[test]
    fn a_fillet_is_one_line_along_its_middle(
        radius in 0.01f32..0.12, segments in 3u32..12, angles in [0f32..TAU, 0f32..TAU], scale in 0.01f32..100.0,
    ) {
        let turn = Quat::from_rotation_x(angles[0]) * Quat::from_rotation_y(angles[1]);
        let ring = |y: f32| {
            let point = move |(corner, step): (u32, u32)| {
                let centre = Vec2::from_angle(FRAC_PI_2 * corner as f32).rotate(Vec2::splat(1.0 - radius));
                let point = centre + radius * Vec2::from_angle(FRAC_PI_2 * (corner as f32 + step as f32 / segments as f32));
                turn * Vec3::new(point.x, y, point.y) * scale
            };
            (0..4).flat_map(|corner| (0..=segments).map(move |step| (corner, step))).map(point).collect::<Vec<_>>()
        };
        let geometry = prepare(loft(&[ring(-1.5), ring(1.5)]));
        let crests = &geometry.form_lines()[0].crests;
        prop_assert!((length(crests) / scale - 12.0).abs() < 0.12, "{}", length(crests) / scale);
        for end in crests.iter().flat_map(|edge| edge.ends) {
            let end = (turn.inverse() * end / scale).abs();
            prop_assert!((end.x - end.z).abs() < 0.3 * radius, "{end}");
        }
    }
}

#[test]
fn round_shapes_have_no_crest() {
    let torus = |place: Vec2| {
        let tube = 0.3 * Vec2::from_angle(TAU * place.y);
        Quat::from_rotation_y(TAU * place.x) * Vec3::new(1.0 + tube.x, tube.y, 0.0)
    };
    let pipe = |place: Vec2| Vec2::from_angle(TAU * place.x).extend(40.0 * place.y);
    for cells in [12, 24, 96] {
        for shape in [grid(cells, on_sphere), grid(cells, torus), grid(cells, pipe)] {
            assert_eq!(length(&prepare(shape).form_lines()[0].crests), 0.0, "{cells}");
        }
        assert!(prepare(grid(cells, on_sphere)).form_lines()[0].saddles.is_empty());
    }
}

#[test]
fn a_groove_is_found_in_noise_that_is_not() {
    let mut random = Random(3);
    let geometry = prepare(grid(240, |place| {
        let groove = -0.015 * (-((place.x - 0.5) / 0.02).powi(2)).exp();
        Vec3::new(place.x, groove + random.around(3e-4), place.y)
    }));
    let (near, far): (Vec<Edge>, Vec<Edge>) =
        geometry.form_lines()[0].crests.iter().partition(|edge| edge.ends[0].x.abs() < 0.06);
    let floor: Vec<Edge> = near.into_iter().filter(|edge| edge.ends[0].x.abs() < 0.005).collect();
    assert!((0.85..1.1).contains(&length(&floor)), "{}", length(&floor));
    assert_eq!(length(&far), 0.0);
}

/// On a wave that is seen across its crests, the radial curvature is 0 on the inflections. It rises towards
/// the eye only on those that face away.
#[test]
fn suggestive_contours_lie_on_the_inflections_that_face_away() {
    const WAVES: f32 = 6.0;
    let geometry = prepare(grid(150, |place| {
        Vec3::new(place.x, 0.02 * (TAU * WAVES * place.x).sin() + 0.1 * (place.y - 0.5).powi(2), place.y)
    }));
    let towards_eye = Vec3::new(1.0, 1.0, 0.0).normalize();
    let contours =
        geometry.form_lines()[0].saddles.iter().filter_map(|saddle| saddle.contour(|_| towards_eye));
    let contours: Vec<Edge> = contours.filter(|edge| edge.strength() > 0.5).collect();
    assert!(length(&contours) > 0.85 * (WAVES - 1.0), "{}", length(&contours));
    for edge in contours {
        let phase = WAVES * (edge.ends[0].x + 0.5);
        assert!((phase - phase.round()).abs() < 0.05, "{phase}");
    }
}

#[test]
fn curvature_waits_until_it_is_asked_for() {
    let geometry = prepare(grid(12, on_sphere));
    assert!(geometry.form_lines.get().is_none());
    assert_eq!(geometry.form_lines().len(), 1);
}
