//! The watercolor paper's equations, and its ray tracing against analytic truth.

use crate::support::*;

const STYLE: &str = "style=watercolor size=120x90";

/// A grey floor, seen from above. The function gives its maps under a list of lights.
fn floor_under() -> impl FnMut(&[&str]) -> [Grid; 4] {
    let floor = Obj::default().floor(9.0);
    let mut fixture = Fixture::obj(floor.clone(), STYLE);
    fixture.plan([0.0, 20.0, 0.0], [0.0; 3], 9.0);
    move |lights| {
        let toml: String =
            lights.iter().map(|light| format!("[[lights]]\n{}\n", light.replace("; ", "\n"))).collect();
        let dump = fixture
            .load_another(floor.clone(), &format!("{toml}[[objects]]\nmatch = '*'\ncolor = '#908070'"))
            .dump("watercolor.freshness=0 watercolor.warmth=0 watercolor.contrast=0");
        ["material", "tone", "intensity", "detail-color"].map(dump)
    }
}

const WHITE: &str = "type = 'directional'; direction = [0, -1, 0]; intensity = 0.6";
const RED: &str = "type = 'directional'; direction = [0, -1, 0]; color = 'red'; intensity = 0.45";

fn assert_near(found: &[f32], wanted: &[f32], tolerance: f32) {
    assert!(
        found.len() == wanted.len() && found.iter().zip(wanted).all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?} is not {wanted:?}"
    );
}

fn linear(stored: &[f32]) -> Vec<f32> {
    stored.iter().map(|value| ((value + 0.055) / 1.055).powf(2.4)).collect()
}

#[test]
fn a_white_light_leaves_the_material_unchanged() {
    let [material, tone, intensity, color] = floor_under()(&[WHITE]);
    assert_near(material.texel(60, 45), &linear(&[144.0, 128.0, 112.0].map(|byte| byte / 255.0)), 0.002);
    assert_near(&[most(&tone.values), intensity.at(60, 45)], &[0.0, 0.6], 0.002);
    assert_near(&linear(color.texel(60, 45)), material.texel(60, 45), 0.004);
}

#[test]
fn a_red_light_tints_without_darkening() {
    let [material, tone, intensity, color] = floor_under()(&[RED]);
    assert_near(tone.texel(60, 45), &[0.3, -0.15, -0.15], 0.002);
    assert_near(intensity.texel(60, 45), &[0.15], 0.002);
    let factors: Vec<f32> =
        linear(color.texel(60, 45)).iter().zip(material.texel(60, 45)).map(|(lit, own)| lit / own).collect();
    assert_near(&factors, &[1.3, 0.85, 0.85], 0.02);
}

#[test]
fn lights_of_every_kind_add() {
    let lights = [
        RED,
        "type = 'ambient'; color = '#4060ff'; intensity = 0.3",
        "type = 'point'; position = [2, 2, 0]; color = 'green'",
        "type = 'spot'; position = [-2, 4, 0]; target = [0, 0, 0]; angle = 40; color = 'orange'",
        "type = 'area'; position = [0, 3, 2]; direction = [0, -1, 0]; size = [2, 1]; color = 'blue'",
        "type = 'point'; position = [-3, 1, -2]",
    ];
    let mut lit = floor_under();
    let (together, alone) = (lit(&lights), lights.map(|light| lit(&[light])));
    assert!(alone.iter().all(|maps| most(&maps[2].values) > 0.02));
    for map in [1, 2] {
        let sum: Vec<f32> = (0..together[map].values.len())
            .map(|index| alone.iter().map(|maps| maps[map].values[index]).sum())
            .collect();
        assert!(together[map].values.iter().zip(&sum).all(|(a, b)| (a - b).abs() < 0.006));
    }
}

#[test]
fn occlusion_beside_a_wall_is_the_analytic_share_even_off_screen() {
    // The wall stands just outside the picture, where screen-space occlusion could not know of it.
    let wall = Obj::default().floor(20.0).named("wall").face(&[
        [0.0, 0.0, -20.0],
        [0.0, 0.0, 20.0],
        [0.0, 5.0, 20.0],
        [0.0, 5.0, -20.0],
    ]);
    let mut fixture =
        Fixture::obj(wall, &format!("{STYLE} size=120x16 occlusion.radius=1 occlusion.rays=64"));
    let occlusion = fixture.plan([0.65, 20.0, 0.0], [0.65, 0.0, 0.0], 0.16).dump("")("occlusion");
    for x in 2..118 {
        // Cosine-weighted rays fill a disc evenly, and those that reach the wall are a segment of it.
        let distance = (0.055 + 0.01 * x as f32).min(1.0);
        let open =
            1.0 - (distance.acos() - distance * (1.0 - distance * distance).sqrt()) / std::f32::consts::PI;
        assert!(
            (occlusion.at(x, 8) - open).abs() < 0.012,
            "at {distance}: {} against {open}",
            occlusion.at(x, 8)
        );
    }
}

#[test]
fn an_area_light_has_a_penumbra_and_passes_through_glass() {
    let shadow = |opacity: f32| {
        let mut obj = Obj::default().floor(20.0);
        obj.text += "mtllib pane.mtl\nusemtl pane\n";
        let obj =
            obj.named("pane").face(&[[0.0, 5.0, -9.0], [0.0, 5.0, 9.0], [9.0, 5.0, 9.0], [9.0, 5.0, -9.0]]);
        let toml = "version = 1\n[[models]]\npath = 'a.obj'\n[[lights]]\ntype = 'area'\nposition = [0, 10, 0]\ndirection = [0, -1, 0]\nsize = [2, 2]\nreach = 1e4";
        let mut fixture = Fixture::files(
            &[("a.toml", toml), ("a.obj", &obj.text), ("pane.mtl", &format!("newmtl pane\nd {opacity}"))],
            &format!("{STYLE} size=120x16 shadow.rays=32"),
        );
        fixture.plan([0.0, 4.0, 0.0], [0.0; 3], 0.4).dump("")("intensity").row(8)
    };
    let (opaque, glass) = (shadow(1.0), shadow(0.2));
    // Half-way to a light 2 wide, the edge's penumbra reaches from -1 to 1.
    let seen: Vec<f32> = [10, 40, 60, 80, 110].iter().map(|&x| opaque[x] / glass[x]).collect();
    assert_near(&seen, &[1.0, 0.75, 0.5, 0.25, 0.0], 0.04);
    assert!(glass.iter().all(|&intensity| intensity > 0.95));
}

fn room() -> Fixture {
    let obj = Obj::default().cuboid("room", [-3.0, 0.0, -3.0], [3.0, 3.0, 4.0]).cuboid(
        "chest",
        [-1.5, 0.0, -2.5],
        [0.5, 1.0, -1.2],
    );
    let mut fixture = Fixture::with_scene_file(
        obj,
        "[[objects]]\nmatch = 'chest'\ncolor = '#c05030'\nimportance = 1",
        &format!("{STYLE} size=200x150"),
    );
    fixture.look([1.0, 1.5, 3.5], [-0.5, 1.0, -3.0], 50.0);
    fixture
}

#[test]
fn rays_are_traced_only_when_camera_geometry_or_lights_change() {
    let mut fixture = room();
    let first = fixture.draw("");
    assert!(counter(&first, "rays") > 0.0);
    assert_eq!(
        counter(&fixture.draw("watercolor.granulation=2 watercolor.contrast_color=#8a6420"), "rays"),
        0.0
    );
    assert_eq!(fixture.draw("").rgba(), first.rgba());
    assert!(counter(&fixture.draw("sun.azimuth=10"), "rays") > 0.0);
    assert!(
        counter(&fixture.look([1.1, 1.5, 3.5], [-0.5, 1.0, -3.0], 50.0).draw("sun.azimuth=10"), "rays") > 0.0
    );
}

#[test]
fn a_closed_room_without_lights_is_lit_and_the_picture_ends_on_white() {
    let mut fixture = room();
    let intensity = fixture.dump("")("intensity");
    assert!(mean(&intensity.values) > 0.55 && deviation(&intensity.values) > 0.08);
    let ink = Grid::ink(&fixture.draw(""));
    assert!(
        mean(&[ink.row(0), ink.row(149), ink.column(0), ink.column(199)].concat()) < 0.06
            && mean(&ink.region(30..170, 30..120)) > 0.2
    );
}

#[test]
fn each_effect_is_a_setting_of_its_own() {
    let mut fixture = room();
    let usual = fixture.draw("");
    let effects = "detail abstraction contrast ambient freshness warmth contours sketchiness hatching granulation flow edge_darkening diffusion brush glazes stray border emphasis unsharp";
    for effect in effects.split(' ') {
        assert!(
            agreement(&usual, &fixture.draw(&format!("watercolor.{effect}=0")), 1) < 0.995,
            "{effect} does nothing"
        );
    }
}

#[test]
fn a_finer_print_is_the_same_painting() {
    let mut fixture = room();
    let [coarse, fine] =
        [100, 200].map(|dpi| Grid::ink(&fixture.draw(&format!("size=50.8x38.1mm dpi={dpi}"))));
    let blocks = (0..40).flat_map(|x| (0..30).map(move |y| (x, y)));
    let apart: Vec<f32> = blocks
        .map(|(x, y)| {
            (mean(&coarse.region(5 * x..5 * x + 5, 5 * y..5 * y + 5))
                - mean(&fine.region(10 * x..10 * x + 10, 10 * y..10 * y + 10)))
            .abs()
        })
        .collect();
    assert!(mean(&apart) < 0.015, "{}", mean(&apart));
}

#[test]
fn the_washes_move_with_the_scene_and_not_with_the_page() {
    let wall = Obj::default().cuboid("wall", [-30.0, -30.0, -1.0], [30.0, 30.0, 0.0]);
    let mut fixture = Fixture::with_scene_file(
        wall,
        "[[objects]]\nmatch = '*'\ncolor = '#4080c0'",
        &format!("{STYLE} size=240x120 watercolor.border=0 watercolor.granulation=0"),
    );
    let mut sliding = |anchor: &str| {
        let [first, moved] = [0.0, 4.0].map(|x| {
            Grid::ink(
                &fixture
                    .plan([x, 0.0, 20.0], [x, 0.0, 0.0], 12.0)
                    .draw(&format!("watercolor.noise={anchor}")),
            )
        });
        mean(
            &first
                .region(70..210, 30..90)
                .iter()
                .zip(moved.region(30..170, 30..90))
                .map(|(a, b)| (a - b).abs())
                .collect::<Vec<_>>(),
        )
    };
    assert!(sliding("scene") < 0.1 * sliding("page"));
}

#[test]
fn unsharp_masking_accents_a_lone_box_where_occlusion_is_blind() {
    let mut fixture = Fixture::obj(
        Obj::default().cuboid("box", [0.0; 3], [2.0; 3]),
        &format!("{STYLE} watercolor.abstraction=1"),
    );
    let [plain, accented] = [0, 1].map(|strength| {
        fixture.dump(&format!("watercolor.unsharp={strength} watercolor.surroundings=false"))
    });
    assert!(plain("occlusion").values.iter().all(|&open| open > 0.99));
    assert!(most(&plain("detail-opacity").values) < 0.02 && most(&accented("detail-opacity").values) > 0.4);
}
