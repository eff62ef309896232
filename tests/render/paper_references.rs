//! Each paper's equations on the CPU, against the preset's dumps of a real model.

use glam::{DVec3, Vec3};

use crate::support::*;

const SIZE: [usize; 2] = [400, 300];
/// Towards the light, which is white in ink and orange in watercolor.
const SUN: DVec3 = DVec3::new(0.6, 0.48, 0.64);
const AMBIENT: f32 = 0.3;

/// The model in an orthographic view, with the rays through its pixels.
struct View {
    fixture: Fixture,
    triangles: Vec<[DVec3; 3]>,
    middle: DVec3,
    diagonal: f64,
    /// Right, up and towards the eye.
    axes: [DVec3; 3],
    pixel_width: f64,
}

impl View {
    /// `share` is the picture's height, as a share of the model's diagonal.
    fn of(model: &str, sun_color: &str, towards_eye: [f64; 3], share: f64, settings: &str) -> Self {
        let scene = format!(
            "version = 1\n[[models]]\npath = '{}'\n[[lights]]\ntype = 'ambient'\nintensity = {AMBIENT}\n\
             [[lights]]\ntype = 'directional'\ncolor = '{sun_color}'\ndirection = {:?}",
            shared("data").join(model).display(),
            (-SUN).to_array()
        );
        let settings = format!("preset=paper size={}x{} output.samples=1 {settings}", SIZE[0], SIZE[1]);
        let mut fixture = Fixture::files(&[("scene.toml", &scene)], &settings);
        let [low, high] = fixture.scene.info(&fixture.shot.settings).unwrap().bounds().map(DVec3::from);
        let (middle, diagonal, back) =
            (low.midpoint(high), low.distance(high), DVec3::from(towards_eye).normalize());
        fixture.plan((middle + diagonal * back).into(), middle.into(), share * diagonal);
        let right = DVec3::Y.cross(back).normalize();
        let triangles = fixture.scene.triangles(&fixture.shot.settings).unwrap();
        let triangles = triangles.into_iter().map(|corners| corners.map(DVec3::from)).collect();
        Self {
            fixture,
            triangles,
            middle,
            diagonal,
            axes: [right, back.cross(right), back],
            pixel_width: share * diagonal / SIZE[1] as f64,
        }
    }

    /// For each covered pixel: its number, the nearest point from the model's middle, and that face's normal.
    fn surfaces(&self) -> Vec<(usize, DVec3, DVec3)> {
        let [right, up, back] = self.axes;
        let half = 0.5 * glam::dvec2(SIZE[0] as f64, SIZE[1] as f64);
        let mut nearest = vec![None::<(DVec3, DVec3)>; SIZE[0] * SIZE[1]];
        for corners in self.triangles.iter().map(|corners| corners.map(|corner| corner - self.middle)) {
            let [a, b, c] = corners
                .map(|corner| half + glam::dvec2(corner.dot(right), -corner.dot(up)) / self.pixel_width);
            let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize();
            let (low, high, area) =
                (a.min(b).min(c), a.max(b).max(c).min(2.0 * half - 1.0), (b - a).perp_dot(c - a));
            for (x, y) in (low.y as usize..=high.y as usize)
                .flat_map(|y| (low.x as usize..=high.x as usize).map(move |x| (x, y)))
            {
                let at = glam::dvec2(x as f64, y as f64) + 0.5;
                let weights = [(b, c), (c, a), (a, b)].map(|(p, q)| (p - at).perp_dot(q - at) / area);
                let point = (0..3).map(|corner| weights[corner] * corners[corner]).sum::<DVec3>();
                let kept = &mut nearest[y * SIZE[0] + x];
                if weights.iter().all(|&weight| weight >= 0.0)
                    && kept.is_none_or(|(other, _)| point.dot(back) > other.dot(back))
                {
                    *kept = Some((point, normal * normal.dot(back).signum()));
                }
            }
        }
        (0..)
            .zip(nearest)
            .filter_map(|(at, found)| found.map(|(point, normal)| (at, point, normal)))
            .collect()
    }
}

/// A pixel on an outline may show either face, and a smoothed face has another normal than its plane's.
fn assert_nearly_all_within(what: &str, errors: &[f32], bound: f32) {
    let share = errors.iter().filter(|error| error.abs() <= bound).count() as f32 / errors.len() as f32;
    println!("{what}: {share:.4} of {} pixels within {bound}", errors.len());
    assert!(errors.len() > 2000 && share >= 0.99, "{what}: {share} of {}", errors.len());
}

fn root_mean_square(errors: impl Iterator<Item = f32>) -> f32 {
    mean(&errors.map(|error| error * error).collect::<Vec<_>>()).sqrt()
}

fn linear(hex: u32) -> Vec3 {
    veduta::style::Color::hex(hex).linear()
}

#[test]
#[ignore = "needs ../shared"]
fn the_blueprints_edge_maps_and_their_composition() {
    let mut fixture = Fixture::of(
        shared("data/duplex/duplex.glb"),
        "preset=paper style=blueprint size=400x300 output.samples=1 blueprint.layers=12 \
         blueprint.line_color=white blueprint.mix_color=black blueprint.mix=0.2",
    );
    let dump = fixture.look([26.7, 18.1, 31.2], [4.4, 2.5, 8.9], 40.0).dump("");
    let focal = 150.0 / 20f32.to_radians().tan();
    let inner = || (1..299).flat_map(|y| (1..399).map(move |x| (x, y)));
    // White lines and a black mixing colour, as premultiplied grey and alpha.
    let mut picture = vec![[0.0f32; 2]; inner().count()];
    for layer in (0..12).rev() {
        let [depth, normals, edges] =
            ["depth", "normals", "edges"].map(|name| dump(&format!("{name}-{layer:02}")));
        let normal = |(x, y)| (2.0 * Vec3::from_slice(normals.texel(x, y)) - 1.0).normalize();
        for ((x, y), below) in inner().zip(&mut picture) {
            let around = [(x - 1, y - 1), (x + 1, y + 1), (x + 1, y - 1), (x - 1, y + 1)];
            let (own, [a, b, c, d]) = (depth.at(x, y), around.map(|(x, y)| depth.at(x, y)));
            let edge = match [own, a, b, c, d].iter().filter(|&&depth| depth > 0.0).count() {
                0 => 0.0,
                5 => {
                    let by_normal = most(&around.map(|other| 1.0 - normal((x, y)).dot(normal(other))));
                    let by_depth =
                        (a + b - 2.0 * own).abs().max((c + d - 2.0 * own).abs()) / (8.0 * own / focal);
                    by_normal.max(by_depth).min(1.0)
                }
                _ => 1.0,
            };
            assert!((edges.at(x, y) - edge).abs() <= 1.0 / 255.0, "layer {layer} at {x}, {y}");
            let (edge, mix) = (edges.at(x, y), if own > 0.0 { 0.2 } else { 0.0 });
            *below = [(1.0 - mix) * below[0], mix + (1.0 - mix) * below[1]]
                .map(|value| edge + (1.0 - edge) * value);
        }
    }
    let composed = dump("blueprint");
    for ((x, y), [grey, alpha]) in inner().zip(picture) {
        let texel = composed.texel(x, y);
        // Each of twelve blends rounds to a 16-bit float.
        assert!((texel[1] - grey).abs().max((texel[3] - alpha).abs()) <= 12.0 / 1024.0, "at {x}, {y}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_inks_trilinear_hatch_map_and_blended_light() {
    let plain = "style=ink ink.map=hatch ink.angle=0 ink.spacing=6 ink.stroke_width=0.75 ink.color=black output.background=white";
    // Seen level, a wall's coordinate changes only along the rows, where Vulkan defines the level exactly.
    let mut view = View::of("duplex/duplex.glb", "white", [0.8, 0.0, 0.6], 0.5, plain);
    let dump = view.fixture.dump("ink.coordinates=object");
    let levels: Vec<Grid> = (0..12).map(|level| dump(&format!("hatch-mip-{level:02}"))).collect();
    let bilinear = |level: usize, texel: f64| {
        let place = texel / f64::from(1 << level) - 0.5;
        let read = |x: f64| levels[level].texel(x.rem_euclid(levels[level].width as f64) as usize, 0)[2];
        read(place.floor())
            + (read(place.floor() + 1.0) - read(place.floor())) * (place - place.floor()) as f32
    };
    // §3.2.1: about one texel to a pixel on the nearest surface, by whole octaves.
    let texels = (view.diagonal / view.pixel_width).log2().round().exp2() / view.diagonal;
    let (hatching, mut errors) = (dump("hatching"), Vec::new());
    for (at, point, normal) in view.surfaces() {
        let Some(along) = [(DVec3::X, DVec3::NEG_Z), (DVec3::Z, DVec3::X)]
            .into_iter()
            .find(|(axis, _)| normal.dot(*axis) > 0.999)
        else {
            continue;
        };
        let level = (texels * view.pixel_width / along.1.dot(view.axes[0]).abs()).log2().max(0.0);
        let [finer, coarser] =
            [0, 1].map(|step| bilinear(level as usize + step, texels * point.dot(along.1)));
        let ink = finer + (coarser - finer) * level.fract() as f32;
        // §3.3. The paper is white under five quarters of the ambient light and 0.45 of the sun.
        let light = (0.8 * (AMBIENT + normal.dot(SUN) as f32) / (AMBIENT + 0.45)).min(1.0);
        errors.push(hatching.values[4 * at + 1] - light * (1.0 - ink));
    }
    // Vulkan asks for four bits in the weights between texels and between levels.
    assert_nearly_all_within("hatching", &errors, 2.0 / 16.0);
}

#[test]
#[ignore = "needs ../shared"]
fn the_watercolors_equations_1_and_2_add_up_over_the_lights() {
    let mut view = View::of(
        "duplex/duplex.glb",
        "#ff9a3c",
        [0.7, 0.4, 0.6],
        0.6,
        "style=watercolor shadow.enabled=false",
    );
    let [intensity, tone, openness] = ["intensity", "tone", "occlusion"].map(view.fixture.dump(""));
    let error = |(at, _, normal): (usize, DVec3, DVec3)| {
        let lights =
            [linear(0xff9a3c) * normal.dot(SUN).max(0.0) as f32, Vec3::splat(AMBIENT * openness.values[at])];
        let means = lights.map(|light| light.element_sum() / 3.0);
        let tones = lights[0] - means[0] + lights[1] - means[1];
        let in_tone = (Vec3::from_slice(&tone.values[3 * at..]) - tones).abs().max_element();
        in_tone.max((intensity.values[at] - means[0] - means[1]).abs())
    };
    // A normal has 8 bits in each of three components.
    assert_nearly_all_within(
        "light",
        &view.surfaces().into_iter().map(error).collect::<Vec<_>>(),
        3.0 / 255.0,
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_watercolors_layers_follow_equation_3_and_the_occlusion() {
    let mut fixture =
        Fixture::of(shared("data/white-room/white-room.glb"), "preset=paper style=watercolor size=400x300");
    let dump = fixture.look([2.25, 1.31, 6.18], [0.08, 1.13, 1.68], 58.7).dump("");
    let [intensity, openness, detail, ambient, material, tone, color] =
        ["intensity", "occlusion", "detail-opacity", "ambient-opacity", "material", "tone", "detail-color"]
            .map(|name| dump(name).values);
    let light = |at: usize| intensity[at].clamp(0.0, 1.0);
    let srgb =
        |light: f32| if light <= 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    let lit = (0..ambient.len()).filter(|&at| intensity[at] > 0.0);
    let errors = [
        root_mean_square((0..detail.len()).map(|at| detail[at] - light(at) * (1.0 - openness[at]))),
        root_mean_square(lit.map(|at| ambient[at] - (1.0 - openness[at] * light(at)))),
        root_mean_square(
            (0..color.len()).map(|at| color[at] - srgb((material[at] * (1.0 + tone[at])).clamp(0.0, 1.0))),
        ),
    ];
    println!("RMSE of the detail opacity, the ambient opacity and the colour: {errors:?}");
    assert!(most(&errors) <= 1.0 / 255.0 && mean(&detail) > 0.02, "{errors:?}");
}

#[test]
#[ignore = "needs ../shared"]
fn the_citys_walls_have_the_tone_of_their_angle_to_the_light() {
    let plain = "style=city sun.azimuth=136.85 city.facades=false city.generalise=0 city.wall_color=white city.shade_color=#808080";
    let mut view = View::of("city/den-haag/DenHaag_01.json", "white", [-0.3, 0.35, 0.9], 0.1, plain);
    let walls: Vec<_> = view.surfaces().into_iter().filter(|(.., normal)| normal.y.abs() < 0.01).collect();
    let dark = linear(0x808080).y;
    for tones in [2, 3] {
        let faces = view.fixture.dump(&format!("city.tones={tones}"))("faces");
        let error = |&(at, _, normal): &(usize, DVec3, DVec3)| {
            let degrees = normal.angle_between(SUN.with_y(0.0)).to_degrees();
            let expected = match (tones, degrees) {
                (2, ..90.0) | (3, ..45.0) => 1.0,
                (3, ..135.0) => dark.powf(0.325),
                _ => dark,
            };
            faces.values[4 * at + 1] - expected
        };
        assert_nearly_all_within("tones", &walls.iter().map(error).collect::<Vec<_>>(), 2.0 / 255.0);
    }
}
