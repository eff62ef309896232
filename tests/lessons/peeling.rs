//! Lessons 1 and 2, against ray casting.

use glam::{DVec2, Vec3Swizzles};

use crate::lesson1::{self, LAYERS, Layer, Options, SIDE, rings};
use crate::support::{Fixture, Obj};

const PIXEL: f64 = 2.0 / SIDE as f64;
/// Vulkan lets a rasteriser round a vertex to a sixteenth of a pixel, in each direction.
const ROUNDING: f64 = PIXEL / 16.0 * std::f64::consts::SQRT_2;

struct Hit {
    z: f64,
    /// How much the rounding of its triangle's vertices can change `z`.
    slack: f64,
}

/// For each pixel, what its ray meets from front to back. `None` where the rounding could change that.
fn cast_rays() -> Vec<Option<Vec<Hit>>> {
    let side = SIDE as usize;
    let mut rays: Vec<_> = (0..side * side).map(|_| Some(Vec::new())).collect();
    for corners in rings::triangles().into_iter().map(|triangle| triangle.map(|corner| corner.as_dvec3())) {
        let ([a, b, c], flat) = (corners, corners.map(|corner| corner.xy()));
        let normal = (b - a).cross(c - a);
        let pixel_of = |point: DVec2| (DVec2::new(1.0 + point.x, 1.0 - point.y) / PIXEL).as_uvec2();
        let [p, q, r] = flat.map(pixel_of);
        let (low, high) = (p.min(q).min(r), p.max(q).max(r).min(glam::UVec2::splat(SIDE - 1)));
        for (x, y) in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| (x, y))) {
            let point = DVec2::new((f64::from(x) + 0.5) * PIXEL - 1.0, 1.0 - (f64::from(y) + 0.5) * PIXEL);
            let inside = |i: usize| {
                (flat[(i + 1) % 3] - flat[i]).normalize().perp_dot(point - flat[i]) * normal.z.signum()
            };
            let (inset, ray) =
                (inside(0).min(inside(1)).min(inside(2)), &mut rays[y as usize * side + x as usize]);
            if inset.abs() <= ROUNDING {
                *ray = None;
            } else if let Some(hits) = ray.as_mut().filter(|_| inset > 0.0) {
                let slope = -normal.xy() / normal.z;
                hits.push(Hit {
                    z: a.z + slope.dot(point - a.xy()),
                    slack: slope.length() * ROUNDING + 1e-5,
                });
            }
        }
    }
    rays.iter_mut().flatten().for_each(|hits| hits.sort_by(|a, b| b.z.total_cmp(&a.z)));
    rays
}

/// `z_at` gives the z of a layer at a pixel, or `None` where the layer is empty.
fn assert_match_rays(z_at: impl Fn(usize, usize) -> Option<f64>) {
    let mut compared = [0; LAYERS];
    for (pixel, hits) in
        cast_rays().iter().enumerate().filter_map(|(pixel, hits)| Some((pixel, hits.as_ref()?)))
    {
        for (layer, compared) in compared.iter_mut().enumerate() {
            match (hits.get(layer), z_at(layer, pixel)) {
                (Some(hit), Some(z)) => assert!(
                    (hit.z - z).abs() <= hit.slack,
                    "layer {layer}, pixel {pixel}: {z}, not {}",
                    hit.z
                ),
                (hit, z) => assert_eq!(hit.is_some(), z.is_some(), "layer {layer}, pixel {pixel}"),
            }
            *compared += usize::from(layer < hits.len());
        }
    }
    assert!(compared.iter().all(|&pixels| pixels > 20), "too few pixels were compared: {compared:?}");
}

fn peel(options: Options) -> Vec<Layer> {
    lesson1::peel(Options { validate: true, ..options }).unwrap().1
}

fn rings_fixture() -> Fixture {
    let face =
        |obj: Obj, triangle: [glam::Vec3; 3]| obj.face(&triangle.map(|corner| corner.as_dvec3().into()));
    let model = rings::triangles().into_iter().fold(Obj::default(), face);
    let mut fixture = crate::fixture(model, &format!("style=peeling size={SIDE}x{SIDE}"));
    fixture.plan([0.0, 0.0, 5.0], [0.0; 3], 2.0);
    fixture
}

#[test]
fn the_layers_of_lesson_1_match_ray_casting() {
    let layers = peel(Options::default());
    let depth_at =
        |layer: usize, pixel: usize| Some(layers[layer].depths[pixel]).filter(|&depth| depth < 1.0);
    assert_match_rays(|layer, pixel| depth_at(layer, pixel).map(|depth| 2.0 - 4.0 * f64::from(depth)));
}

#[test]
fn the_layers_of_lesson_2_match_ray_casting() {
    let dump = rings_fixture().dump("");
    let layers: Vec<_> = (0..LAYERS).map(|layer| dump(&format!("depth-{layer:02}")).values).collect();
    // Orthographic depth is linear in z. The nearest and the farthest level surface give the line.
    let mut level: Vec<(f64, f64)> = Vec::new();
    for (pixel, hits) in cast_rays().iter().enumerate() {
        let hits = hits.iter().flatten().zip(&layers).filter(|(hit, _)| hit.slack < ROUNDING / 4.0);
        level.extend(hits.map(|(hit, depths)| (f64::from(depths[pixel]), hit.z)));
    }
    level.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (far, near) = (level[0], level[level.len() - 1]);
    let z_of = |depth: f32| far.1 + (f64::from(depth) - far.0) * (near.1 - far.1) / (near.0 - far.0);
    assert_match_rays(|layer, pixel| Some(layers[layer][pixel]).filter(|&depth| depth > 0.0).map(z_of));
}

#[test]
fn exercise_1_1_closed_surfaces_give_layers_in_pairs() {
    let (layers, rays) = (peel(Options::default()), cast_rays());
    for pixel in (0..rays.len()).filter(|&pixel| rays[pixel].is_some()) {
        assert!(layers.iter().filter(|layer| layer.depths[pixel] < 1.0).count().is_multiple_of(2));
    }
}

#[test]
fn exercise_1_2_passing_equal_depths_repeats_the_first_layer() {
    let layers = peel(Options { keep_equal: true, ..Options::default() });
    assert!(layers[0].depths.iter().any(|&depth| depth < 1.0));
    assert!(layers.iter().all(|layer| layer.depths == layers[0].depths));
}

#[test]
fn exercise_1_3_a_weak_barrier_is_a_write_after_write() {
    let error =
        lesson1::peel(Options { validate: true, weak_barrier: true, keep_equal: false }).err().unwrap();
    assert!(error.to_string().contains("WRITE_AFTER_WRITE"), "{error}");
}

#[test]
fn exercise_2_1_n_layers_have_an_opacity_of_one_minus_their_transparency_to_the_n() {
    let picture = rings_fixture().dump("peeling.opacity=0.4")("peeling");
    for (hits, texel) in cast_rays().iter().zip(picture.values.chunks(4)) {
        let Some(hits) = hits else { continue };
        let expected = 1.0 - 0.6f32.powi(hits.len().min(LAYERS) as i32);
        // Each blend may round to half precision.
        assert!(
            (texel[3] - expected).abs() <= LAYERS as f32 / 2048.0,
            "{} for {} layers",
            texel[3],
            hits.len()
        );
    }
}

#[test]
fn exercise_2_2_more_layers_need_no_more_memory() {
    let bytes = |layers: u32| {
        let mut fixture = rings_fixture();
        let picture = fixture.draw(&format!("peeling.layers={layers}"));
        assert_eq!(picture.report().passes[0].calls, layers);
        crate::support::counter(&picture, "device_bytes")
    };
    let [one, two, many] = [1, 2, 12].map(bytes);
    assert!(one < two && two == many, "{one}, {two}, {many}");
}

#[test]
fn exercise_2_3_the_recorder_finds_the_hazards_of_lesson_1() {
    let mut fixture = rings_fixture();
    let page = fixture.renderer.explain(&fixture.scene, &fixture.shot).unwrap();
    let third =
        page.html().split("data-label=\"Run 3 of 6").nth(1).unwrap().split("Run 4 of").next().unwrap();
    assert!(third.contains("<b>depth</b> Read after write: what peeling/peel wrote"));
    assert!(third.contains("<b>depth</b> Write after read: peeling/peel may"));
    assert!(third.contains("<b>layer</b> Write after read: peeling/blend may"));
}
