//! The blueprint paper's claims, against analytic and ray-cast truth.

use glam::{DAffine3, DVec3};

use crate::support::*;

const STRATEGIES: [&str; 3] =
    ["blueprint.strategy=peel", "blueprint.strategy=dual", "blueprint.strategy=single-pass"];
/// Black lines on white, and nothing else.
const LINES: &str = "style=blueprint output.samples=1 output.background=white blueprint.line_color=black blueprint.mix=0 blueprint.relief=0";

/// A floor of `cells` by `cells` squares, whose triangles are wound both ways.
fn tiled_floor(cells: i32, reach: f64) -> Obj {
    let at = |x: i32, z: i32| {
        [
            reach * (2.0 * f64::from(x) / f64::from(cells) - 1.0),
            0.0,
            reach * (2.0 * f64::from(z) / f64::from(cells) - 1.0),
        ]
    };
    let squares = (0..cells).flat_map(|x| (0..cells).map(move |z| (x, z)));
    squares.fold(Obj::default(), |obj, (x, z)| {
        obj.face(&[at(x, z), at(x + 1, z), at(x + 1, z + 1)]).face(&[
            at(x, z),
            at(x, z + 1),
            at(x + 1, z + 1),
        ])
    })
}

#[test]
fn a_tilted_plane_has_no_edges_inside_and_none_from_its_triangles() {
    let mut fixture = Fixture::obj(tiled_floor(12, 500.0), LINES);
    for is_ortho in [false, true] {
        // The floor fills the picture, and is seen at less than one degree.
        if is_ortho {
            fixture.plan([40.0, 4.0, 300.0], [0.0; 3], 3.0)
        } else {
            fixture.look([3.0, 1.0, 400.0], [0.0, 0.0, 385.0], 7.0)
        };
        let dump = fixture.dump("");
        assert!(dump("depth-00").values.iter().all(|&depth| depth > 0.0));
        assert_eq!(most(&dump("edges-00").values), 0.0, "orthographic: {is_ortho}");
        for strategy in STRATEGIES {
            let picture = fixture.draw(strategy);
            assert_eq!((most(&Grid::ink(&picture).values), layer_pixels(&picture)), (0.0, vec![200 * 150]));
        }
    }
}

#[test]
fn a_step_and_a_crease_are_edges_where_they_lie() {
    let fold = Obj::default().face(&[[0.0, -9.0, 0.0], [9.0, -9.0, -9.0], [9.0, 9.0, -9.0], [0.0, 9.0, 0.0]]);
    let obj = fold.face(&[[-5.0, -9.0, 0.0], [0.0, -9.0, 0.0], [0.0, 9.0, 0.0], [-5.0, 9.0, 0.0]]).face(&[
        [-9.0, -9.0, -0.2],
        [-5.0, -9.0, -0.2],
        [-5.0, 9.0, -0.2],
        [-9.0, 9.0, -0.2],
    ]);
    let edges = Fixture::obj(obj, LINES)
        .plan([0.0, 0.0, 20.0], [0.0; 3], 12.0)
        .dump("blueprint.edge_on=false")("edges-00");
    let marked: Vec<usize> = (0..200).filter(|&x| edges.at(x, 75) > 0.0).collect();
    assert!(marked.len() == 2 && marked[0].abs_diff(37) <= 1 && marked[1] == 99, "{marked:?}");
    assert_eq!(most(&edges.values), 1.0);
}

#[test]
fn touching_and_duplicated_faces_are_one_layer_without_speckle() {
    for scale in [1e-3, 1.0, 1e4] {
        let transform = DAffine3::from_scale(DVec3::splat(scale))
            * DAffine3::from_rotation_y(0.4)
            * DAffine3::from_rotation_z(0.2);
        let slab = |obj: Obj, level: f64, reach: f64| {
            obj.cuboid("slab", [-reach, level - 1.0, -reach], [reach, level, reach])
        };
        // Three slabs touch, the last is there twice, and no two share their triangles.
        let obj = [(0.0, 30.0), (-1.0, 33.0), (-2.0, 37.0), (-2.0, 41.0)]
            .into_iter()
            .fold(Obj { transform, ..Obj::default() }, |obj, (level, reach)| slab(obj, level, reach));
        let mut fixture = Fixture::obj(obj, LINES);
        fixture.look([0.0, 9.0 * scale, 16.0 * scale], [0.0; 3], 16.0);
        for strategy in STRATEGIES {
            let picture = fixture.draw(strategy);
            assert_eq!(layer_pixels(&picture), [200 * 150; 4], "at scale {scale}");
            assert_eq!(most(&Grid::ink(&picture).values), 0.0, "at scale {scale}");
        }
    }
}

fn nested_boxes() -> Obj {
    (1..=5).fold(Obj::default(), |obj, size| {
        obj.cuboid(&format!("box-{size}"), [-f64::from(size); 3], [f64::from(size); 3])
    })
}

#[test]
fn depth_masking_stops_at_exactly_the_needed_layer() {
    let mut fixture = Fixture::obj(nested_boxes(), "style=blueprint");
    for strategy in STRATEGIES {
        assert_eq!(counter(&fixture.draw(strategy), "blueprint.layers_used"), 10.0);
        for size in 1..=5 {
            let picture =
                fixture.draw(&format!("{strategy} blueprint.focus=box-{size} blueprint.focus_fraction=1"));
            assert_eq!(counter(&picture, "blueprint.layers_used"), f64::from(6 - size));
            assert_eq!(counter(&picture, "blueprint.focus_fraction"), 1.0);
        }
        let short = fixture.draw(&format!("{strategy} blueprint.focus=box-1 blueprint.layers=3"));
        assert_eq!(counter(&short, "blueprint.focus_fraction"), 0.0);
        assert!(short.report().warnings[0].contains("raise blueprint.layers"));
        let [red, _, blue, _] = pixel(&short, 98, 72);
        assert!(red > blue, "the focus is highlighted");
    }
    let error =
        fixture.renderer.render(&fixture.scene, &fixture.with("blueprint.focus=bax-2")).err().unwrap();
    assert!(error.to_string().contains("nearest is `box-2`"), "{error}");
}

#[test]
fn the_fraction_decides_how_deep_a_partly_hidden_mask_is_peeled() {
    let obj = Obj::default().cuboid("target", [-2.0, -1.0, -1.0], [2.0, 1.0, 0.0]).cuboid(
        "screen",
        [1.0, -2.0, 1.0],
        [3.0, 2.0, 2.0],
    );
    let mut fixture = Fixture::obj(obj, "style=blueprint blueprint.focus=target");
    fixture.plan([0.0, 0.0, 9.0], [0.0; 3], 6.0);
    for strategy in STRATEGIES {
        let results =
            [0.7, 0.8].map(|wanted| fixture.draw(&format!("{strategy} blueprint.focus_fraction={wanted}")));
        let results = results.map(|picture| {
            (counter(&picture, "blueprint.layers_used"), counter(&picture, "blueprint.focus_fraction"))
        });
        assert_eq!(results, [(1.0, 0.75), (3.0, 1.0)]);
    }
}

#[test]
fn layers_cover_what_rays_through_the_pixels_find() {
    let boxes: Vec<[DVec3; 2]> = (0..24)
        .map(f64::from)
        .map(|i| {
            let low = 3.0 * DVec3::new((1.7 * i).sin(), (2.3 * i).cos(), (0.9 * i + 1.0).sin());
            [low, low + DVec3::new(1.0 + (i % 3.0), 0.7 + (i % 4.0) / 2.0, 1.5)]
        })
        .collect();
    let mut fixture = Fixture::obj(
        boxes
            .iter()
            .fold(Obj::default(), |obj, [low, high]| obj.cuboid("box", low.to_array(), high.to_array())),
        LINES,
    );
    let eye = DVec3::new(9.0, 7.0, 13.0);
    fixture.look(eye.into(), [0.0; 3], 40.0);

    let (forward, mut truth) = (-eye.normalize(), [0u64; 12]);
    let right = forward.cross(DVec3::Y).normalize();
    for (x, y) in (0..200).flat_map(|x| (0..150).map(move |y| (f64::from(x) - 99.5, 74.5 - f64::from(y)))) {
        let ray = forward + (x * right + y * right.cross(forward)) * 20f64.to_radians().tan() / 75.0;
        let is_hit = |[low, high]: &&[DVec3; 2]| {
            ((low - eye) / ray).min((high - eye) / ray).max_element()
                < ((low - eye) / ray).max((high - eye) / ray).min_element()
        };
        truth.iter_mut().take(2 * boxes.iter().filter(is_hit).count()).for_each(|count| *count += 1);
    }
    for strategy in STRATEGIES {
        let found = layer_pixels(&fixture.draw(&format!("{strategy} blueprint.tolerance=0.000001")));
        // Along a box's outline its back is closer to its front than a coarse rasteriser can tell.
        let allowed = |layer: usize| 8 + truth[layer] / 50 + truth[0] / 150 * (layer as u64 % 2);
        assert!(
            found.len() >= 10
                && (0..).zip(&found).all(|(layer, found)| truth[layer].abs_diff(*found) <= allowed(layer)),
            "{found:?} against {truth:?}"
        );
    }
}

#[test]
fn the_strategies_agree_on_the_temple_even_when_the_pool_overflows() {
    let mut fixture = Fixture::of("temple", "size=320x200");
    for view in [None, Some(veduta::View::Top)] {
        fixture.shot.viewpoint.view = view;
        let [peeled, _, sorted] = STRATEGIES.map(|strategy| fixture.draw(strategy));
        assert!(agreement(&peeled, &sorted, 4) >= 0.995, "{view:?}: {}", agreement(&peeled, &sorted, 4));
        assert_eq!(
            peeled.rgba(),
            fixture.draw("blueprint.strategy=peel blueprint.skip_finished=false").rgba()
        );
        let banded = fixture.draw("blueprint.fragments=65536");
        assert!(counter(&banded, "blueprint.bands") > 10.0);
        assert_eq!((banded.rgba(), layer_pixels(&banded)), (sorted.rgba(), layer_pixels(&sorted)));
    }
}

#[test]
fn hidden_lines_recede_and_width_is_a_length_on_the_page() {
    let mut fixture = Fixture::obj(nested_boxes(), LINES);
    fixture.plan([0.0, 0.0, 30.0], [0.0; 3], 15.0);
    let row = Grid::ink(&fixture.draw("blueprint.hidden_width=1 blueprint.fade=2")).row(75);
    let strengths: Vec<f32> =
        (0..5).map(|depth| row[45 + 10 * depth..55 + 10 * depth].iter().sum()).collect();
    assert!(
        strengths[0] > 1.05 * strengths[1]
            && strengths[2] > strengths[3]
            && strengths[3] > strengths[4]
            && strengths[4] > 0.1,
        "{strengths:?}"
    );
    for (settings, pixels) in [("blueprint.line_width=3", 4.0), ("blueprint.line_width=3 dpi=144", 6.0)] {
        let width: f32 =
            Grid::ink(&fixture.draw(&format!("{settings} blueprint.layers=1"))).row(75)[40..60].iter().sum();
        assert!((width - pixels).abs() < 0.3, "{settings}: {width}");
    }
}

#[test]
fn a_glyph_hides_the_lines_behind_it_and_not_those_in_front() {
    let obj = Obj::default().cuboid("near", [-1.0, -3.0, 2.0], [0.0, 3.0, 3.0]).cuboid(
        "far",
        [1.0, -3.0, -3.0],
        [2.0, 3.0, -2.0],
    );
    let mut fixture = Fixture::with_scene_file(
        obj,
        "[[glyphs]]\nbox = [[-4, -1, -1], [4, 1, 1]]",
        "style=blueprint output.samples=1",
    );
    fixture.plan([0.0, 0.0, 20.0], [0.0; 3], 7.5);
    for strategy in STRATEGIES {
        let picture = fixture.draw(strategy);
        let lines = |y| {
            crossings(
                &Grid::ink(&picture).row(y)[30..170].iter().map(|ink| 1.0 - ink).collect::<Vec<_>>(),
                0.5,
            )
        };
        assert_eq!((lines(30), lines(75)), (4, 2));
        assert!(pixel(&picture, 50, 75)[0] > 150 && pixel(&picture, 50, 75)[2] < 80, "the glyph is red");
    }
}

#[test]
fn a_wall_between_two_slabs_shows_in_a_plan_and_is_filled_in_a_section() {
    let slabs = Obj::default().cuboid("floor", [-5.0, -0.3, -5.0], [5.0, 0.0, 5.0]).cuboid(
        "roof",
        [-5.0, 3.0, -5.0],
        [5.0, 3.3, 5.0],
    );
    let mut fixture = Fixture::obj(slabs.cuboid("wall", [-1.0, 0.0, -4.0], [1.0, 3.0, 4.0]), LINES);
    fixture.plan([0.0, 30.0, 0.0], [0.0; 3], 15.0);
    for strategy in STRATEGIES {
        let mut lines = |settings: &str| {
            crossings(&Grid::ink(&fixture.draw(&format!("{strategy} {settings}"))).row(75), 0.3)
        };
        assert_eq!((lines("blueprint.edge_on=false"), lines("")), (2, 4));
        let cut = Grid::ink(
            &fixture.draw(&format!("{strategy} section.plane=y section.at=1 blueprint.mix_color=black")),
        );
        assert!(cut.at(100, 75) > 0.99 && cut.at(70, 75) < 0.01);
    }
}

/// With room for all layers, both ends of dual peeling meet.
pub fn dual_peeling_agrees_with_peeling(fixture: &mut Fixture) {
    let [peeled, dual] =
        ["peel", "dual"].map(|name| fixture.draw(&format!("blueprint.layers=96 blueprint.strategy={name}")));
    let (layers, share) = (counter(&peeled, "blueprint.layers_used"), agreement(&peeled, &dual, 4));
    println!("{layers} layers, {share:.4} of the pixels agree");
    assert!(layers < 96.0 && share >= 0.99, "{layers} layers, {share}");
    assert_eq!([&peeled, &dual].map(|picture| counter(picture, "round_trips")), [0.0; 2]);
}

#[test]
fn dual_peeling_draws_the_temple_as_peeling_does() {
    dual_peeling_agrees_with_peeling(&mut Fixture::of("temple", "size=320x200"));
}

#[test]
fn dual_peeling_takes_a_layer_from_each_end_in_a_pass() {
    let mut fixture =
        Fixture::obj(nested_boxes(), "style=blueprint blueprint.strategy=dual blueprint.layers=4");
    let picture = fixture.plan([0.0, 0.0, 30.0], [0.0; 3], 15.0).draw("");
    let all = layer_pixels(&fixture.draw("blueprint.strategy=peel"));
    let passes = picture.report().passes.iter().find(|pass| pass.name == "blueprint/dual-peel").unwrap();
    assert_eq!((passes.calls, layer_pixels(&picture)), (4 / 2 + 1, all));
    assert_eq!(picture.rgba(), fixture.draw("blueprint.skip_finished=false").rgba());
}

/// More faces than the pool expects, so that it overflows and the tile is drawn again.
#[test]
fn an_overflow_is_found_after_the_fence_and_loses_no_layer() {
    let pane = |obj: Obj, z: i32| {
        let z = f64::from(z);
        obj.face(&[[-9.0, -9.0, z], [9.0, -9.0, z], [9.0, 9.0, z], [-9.0, 9.0, z]])
    };
    let settings = "style=blueprint output.samples=1 blueprint.layers=64 blueprint.fragments=500000";
    let mut fixture = Fixture::obj((0..40).fold(Obj::default(), pane), settings);
    fixture.plan([0.0, 0.0, 99.0], [0.0; 3], 10.0);
    let [first, steady] = [(); 2].map(|()| fixture.draw(""));
    assert!(counter(&first, "round_trips") >= 1.0 && counter(&steady, "round_trips") == 0.0);
    assert_eq!((layer_pixels(&first), first.rgba()), (vec![200 * 150; 40], steady.rgba()));
}

/// The two faces lie at one depth, and their normals differ.
#[test]
fn the_order_of_arrival_does_not_decide_a_tie() {
    let header = "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nvn 0.3 0 0.95\nvn -0.3 0 0.95\n";
    let faces = ["o a\nf 1//1 2//1 3//1\n", "o b\nf 1//2 2//2 3//2\n"];
    let draw = |text: String| {
        let mut fixture =
            Fixture::files(&[("tie.obj", &format!("{header}{text}"))], "style=blueprint blueprint.relief=1");
        fixture.plan([0.0, 0.0, 5.0], [0.0; 3], 3.0);
        ["single-pass", "dual"]
            .map(|name| fixture.draw(&format!("blueprint.strategy={name}")).rgba().to_vec())
    };
    assert!(draw(faces[0].into()) != draw(faces[1].into()), "the normals show");
    assert!(draw(faces.concat()) == draw([faces[1], faces[0]].concat()));
}
