//! Cameras, depth, colour and transparency, through the shaded style.

use glam::{DAffine3, DVec3};

use crate::support::*;

const FLAT: &str = "shaded.unlit=true output.background=white";

fn colored(names: &[(&str, &str)]) -> String {
    names.iter().map(|(name, color)| format!("[[objects]]\nmatch = '{name}'\ncolor = '{color}'\n")).collect()
}

#[test]
fn colours_survive_and_edges_are_averaged_in_linear_light() {
    // The left square ends in the middle of column 100.
    let obj = Obj::default().cuboid("left", [-5.0, -2.0, 0.0], [0.05, 2.0, 1.0]).cuboid(
        "right",
        [3.0, -2.0, 0.0],
        [5.0, 2.0, 1.0],
    );
    let mut fixture =
        Fixture::with_scene_file(obj, &colored(&[("left", "black"), ("right", "#3c78b4")]), FLAT);
    fixture.plan([0.0, 0.0, 20.0], [0.0; 3], 15.0);
    let picture = fixture.draw("");
    assert_eq!(pixel(&picture, 140, 75), [0x3c, 0x78, 0xb4, 255]);
    assert!(pixel(&picture, 100, 75)[0].abs_diff(188) <= 1, "half of white's light is 188 in sRGB");

    let transparent = fixture.draw("output.transparent=true");
    assert_eq!([pixel(&transparent, 5, 5)[3], pixel(&transparent, 140, 75)[3]], [0, 255]);
    assert!(matches!(pixel(&transparent, 100, 75), [0, 0, 0, 127..=128]), "alpha is straight");
}

#[test]
fn automatic_framing_is_tight_and_centred() {
    for size in [[9.0, 1.0, 2.0], [1.0, 7.0, 1.0], [0.002, 0.001, 0.004]] {
        let mut fixture = Fixture::with_scene_file(
            Obj::default().cuboid("box", [0.0; 3], size),
            &colored(&[("box", "black")]),
            FLAT,
        );
        for is_ortho in [false, true] {
            fixture.shot.viewpoint.ortho = Some(is_ortho);
            let ink = Grid::ink(&fixture.draw(""));
            let margins = |count: usize, line: &dyn Fn(usize) -> Vec<f32>| {
                let covered: Vec<usize> = (0..count).filter(|&index| most(&line(index)) > 0.1).collect();
                [covered[0], count - 1 - covered[covered.len() - 1]]
            };
            let (across, down) = (margins(200, &|x| ink.column(x)), margins(150, &|y| ink.row(y)));
            let tightest = if across[0] + across[1] < down[0] + down[1] { across } else { down };
            assert!(
                tightest.iter().all(|margin| (6..=10).contains(margin)),
                "{size:?}: {across:?} and {down:?}"
            );
        }
    }
}

#[test]
fn depth_holds_from_a_screw_to_a_city() {
    // A tenth of a millimetre at 5 cm, and ten centimetres at 5 km, in one picture.
    let pair = |obj: Obj, left: f64, right: f64, distance: f64, gap: f64| {
        let pane =
            |z: f64| [[left, -distance, z], [right, -distance, z], [right, distance, z], [left, distance, z]];
        obj.named("back")
            .face(&pane(-distance - gap))
            .named("front")
            .face(&pane(-distance))
            .named("back")
            .face(&pane(-distance - 2.0 * gap))
    };
    let obj = pair(pair(Obj::default(), -0.05, 0.0, 0.05, 1e-3), -5000.0, 5000.0, 5000.0, 0.1).cuboid(
        "far side",
        [-1.0, -1.0, 4999.0],
        [1.0, 1.0, 5000.2],
    );
    let mut fixture = Fixture::with_scene_file(obj, &colored(&[("back", "red"), ("front", "black")]), FLAT);
    let picture = fixture.look([0.0; 3], [0.001, 0.002, -0.05], 50.0).draw("");
    assert!(picture.rgba().chunks(4).all(|pixel| pixel[0] == 0));
}

#[test]
fn unit_and_distance_from_the_origin_change_no_picture() {
    let house = |transform| {
        Obj { transform, ..Obj::default() }
            .cuboid("brick wall", [0.0; 3], [8.0, 3.0, 5.0])
            .cuboid("shed", [8.0, 0.0, 1.0], [10.5, 2.0, 4.0])
            .cuboid("chimney", [2.0, 3.0, 2.0], [2.75, 4.5, 2.75])
    };
    let styles = ["shaded", "blueprint", "ink", "city", "watercolor"];
    let mut fixture = Fixture::obj(house(DAffine3::IDENTITY), "size=120x90");
    let clean = styles.map(|style| fixture.draw(&format!("style={style}")));
    let variants = [
        ("millimetres", DAffine3::from_scale(DVec3::splat(1e3))),
        ("kilometres", DAffine3::from_scale(DVec3::splat(1e-3))),
        ("far away", DAffine3::from_translation(DVec3::new(2_600_000.0, 400.0, -1_200_000.0))),
    ];
    for (variant, transform) in variants {
        fixture.load_another(house(transform), "");
        for (style, clean) in styles.iter().zip(&clean) {
            let agreed = agreement(clean, &fixture.draw(&format!("style={style}")), 6);
            assert!(agreed > 0.99, "{style}, {variant}: {agreed}");
        }
    }
}

#[test]
fn a_section_closes_solids_and_leaves_their_holes_open() {
    let walls = [
        ([-4.0, 0.0, -4.0], [4.0, 3.0, -3.0]),
        ([-4.0, 0.0, 3.0], [4.0, 3.0, 4.0]),
        ([-4.0, 0.0, -3.0], [-3.0, 3.0, 3.0]),
    ];
    let obj = walls
        .into_iter()
        .enumerate()
        .fold(Obj::default(), |obj, (number, (low, high))| obj.cuboid(&format!("wall {number}"), low, high));
    let mut fixture = Fixture::obj(obj, &format!("{FLAT} section.plane=y section.color=black"));
    fixture.plan([0.0, 30.0, 0.0], [0.0; 3], 15.0);
    let area = |fixture: &mut Fixture, settings| {
        Grid::ink(&fixture.draw(settings)).values.iter().filter(|&&ink| ink > 0.9).count()
    };
    assert_eq!((area(&mut fixture, ""), area(&mut fixture, "section.cap=false")), (2200, 0));
}

#[test]
fn a_shadow_map_is_kept_only_while_it_is_right() {
    let mut fixture = Fixture::of("house", "");
    let mut options = veduta::BenchOptions::default();
    (options.frames, options.warmup) = (1, 1);
    for (settings, is_drawn) in [("style=ink", false), ("style=ink shadow.cache=false", true)] {
        let mut case = veduta::Case::new("", &fixture.scene);
        case.shot = fixture.with(settings);
        let passes = fixture.renderer.bench(&[case], &options).unwrap().cases.remove(0).passes;
        assert_eq!(passes.iter().any(|pass| pass.name == "shadow"), is_drawn);
    }
    // Each of these changes the map that the one before has left.
    let changes = ["sun.azimuth=100", "sun.azimuth=200", "sun.azimuth=200 shadow.size=64"];
    let kept = changes.map(|change| fixture.draw(&format!("style=ink {change}")));
    for (change, kept) in changes.iter().zip(kept) {
        assert_eq!(kept.rgba(), fixture.draw(&format!("style=ink shadow.cache=false {change}")).rgba());
    }
}

#[test]
fn any_number_of_lights_add_up() {
    let brightness = |count: usize| {
        let lights =
            "[[lights]]\ntype = 'directional'\ndirection = [0, -1, 0]\nintensity = 0.1\n".repeat(count);
        let mut fixture = Fixture::with_scene_file(Obj::default().floor(9.0), &lights, "size=16x16");
        1.0 - Grid::ink(&fixture.plan([0.0, 9.0, 0.0], [0.0; 3], 2.0).draw("")).at(8, 8)
    };
    assert!((brightness(7) / brightness(2) - 3.5).abs() < 0.1);
}
