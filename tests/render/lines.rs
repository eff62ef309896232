//! The line pass: width, joints, hidden lines and thinning.

use crate::support::*;

const OUTLINES: &str = "style=ink ink.map=none ink.shading=none ink.color=black output.background=white ink.silhouette=1 ink.line_width=1.5 output.samples=1";

#[test]
fn lines_keep_their_width_at_any_distance_and_through_the_near_plane() {
    // The strip starts behind the camera.
    let mut fixture = Fixture::obj(
        Obj::default().face(&[[-1.0, 0.0, 50.0], [1.0, 0.0, 50.0], [1.0, 0.0, -400.0], [-1.0, 0.0, -400.0]]),
        OUTLINES,
    );
    fixture.look([0.0, 1.0, 0.0], [0.0, 1.0, -9.0], 60.0);
    for samples in [1, 4] {
        let ink = Grid::ink(&fixture.draw(&format!("output.samples={samples} lines.thinning=0")));
        assert_eq!(most(&ink.region(0..200, 0..72)), 0.0, "nothing is mirrored into the sky");
        for y in 82..150 {
            // Both edges run at 45 degrees, from the middle of the picture.
            let row = ink.row(y);
            let width = row[100..].iter().sum::<f32>() / 2f32.sqrt();
            assert!((width - 2.0).abs() < 0.15 && row[100 + y - 75] > 0.9, "row {y}: {width}");
        }
    }
}

#[test]
fn creases_do_not_stitch_and_joints_are_closed() {
    let mut fixture =
        Fixture::obj(Obj::default().cuboid("room", [-2.0, 0.0, -6.0], [2.0, 3.0, 6.0]), OUTLINES);
    let ink = Grid::ink(&fixture.look([0.7, 1.2, 4.0], [0.7, 1.2, -6.0], 60.0).draw(""));
    let project = |[x, y, z]: [f64; 3]| {
        [100.0 + (x - 0.7) / (4.0 - z) * 129.9, 75.0 - (y - 1.2) / (4.0 - z) * 129.9]
            .map(|place| place as usize)
    };
    let corners = [[-2.0, 0.0], [2.0, 0.0], [2.0, 3.0], [-2.0, 3.0], [-2.0, 0.0]];
    for (step, pair) in
        (0..=100).flat_map(|step| corners.windows(2).map(move |pair| (f64::from(step) / 100.0, pair)))
    {
        let [[x, y], [next_x, next_y]] = [pair[0], pair[1]];
        for [x, y] in
            [[x, y, -6.0 + 6.0 * step], [x + step * (next_x - x), y + step * (next_y - y), -6.0]].map(project)
        {
            assert!(ink.at(x, y) > 0.7, "a gap at {x}, {y}");
        }
    }
}

#[test]
fn a_seam_beside_a_narrow_step_does_not_stitch() {
    // Two flush slabs, and a slope that starts `step` pixels beyond their joint, too gently to
    // have a line of its own. All lean a little.
    let strip = |[from, near]: [f64; 2], [to, far]: [f64; 2]| {
        [[from, -90.0, near], [to, -90.0, far], [to, 90.0, far], [from, 90.0, near]]
    };
    let wall = Obj { transform: glam::DAffine3::from_rotation_z(0.1), ..Obj::default() }.cuboid(
        "wall",
        [-90.0, -90.0, -9.0],
        [0.0, 90.0, 0.0],
    );
    let mut fixture =
        Fixture::obj(wall.clone(), &format!("{OUTLINES} lines.thinning=0 lines.crease_angle=40"));
    fixture.plan([0.0, 0.0, 50.0], [0.0; 3], 150.0);
    for step in [0.3, 0.6, 1.3, 1.6] {
        let flush = wall.clone().named("frame").face(&strip([0.0, 0.0], [step, 0.0]));
        fixture.load_another(flush.face(&strip([step, 0.0], [60.0, -40.0])), "");
        // A pencil's own grain is 0.14 of its ink.
        for (settings, allowed) in [("", 0.13), ("style=watercolor watercolor.sketchiness=0", 0.28)] {
            let lines = fixture.dump(settings)("lines");
            let across = |y| (80..120).map(|x| *lines.texel(x, y).last().unwrap()).sum::<f32>();
            let rows: Vec<f32> = (20..130).map(across).collect();
            let (ink, ripple) = (mean(&rows), deviation(&rows) / mean(&rows));
            assert!(ink > 0.15 && ripple < allowed, "{step}, `{settings}`: {ink} varies by {ripple}");
        }
    }
}

#[test]
fn nothing_shows_through_a_thin_wall() {
    let wall = Obj::default().named("wall").face(&[
        [-50.0, -50.0, 0.0],
        [50.0, -50.0, 0.0],
        [50.0, 50.0, 0.0],
        [-50.0, 50.0, 0.0],
    ]);
    // One centimetre behind the wall, which is a quarter of a pixel.
    let mut fixture = Fixture::obj(wall.cuboid("cupboard", [-1.0, -1.0, -1.0], [1.0, 1.0, -0.01]), OUTLINES);
    for eye in [[0.3, 0.2, 10.0], [5.0, 2.0, 8.0]] {
        fixture.look(eye, [0.0; 3], 35.0);
        assert_eq!(most(&Grid::ink(&fixture.draw("")).values), 0.0, "from {eye:?}");
        assert!(most(&Grid::ink(&fixture.draw("lines.hidden=0.5")).values) > 0.4);
    }
}

#[test]
fn a_smooth_prism_shows_two_silhouettes_from_any_side() {
    let mut fixture = Fixture::of("prism", OUTLINES);
    for azimuth in [3.0, 50.0, 111.0, 200.0] {
        fixture.shot.viewpoint.azimuth = Some(azimuth);
        let mut lines = |settings| crossings(&Grid::ink(&fixture.draw(settings)).row(80), 0.5);
        assert_eq!(lines(""), 2);
        assert!(lines("lines.crease_angle=30") >= 4);
        assert_eq!(lines("lines.enabled=false"), 0);
    }
}

#[test]
fn distant_detail_does_not_clot() {
    let bar = |obj: Obj, number: i32| {
        obj.cuboid(
            &format!("bar {number}"),
            [0.1 * f64::from(number), -4.0, 0.0],
            [0.1 * f64::from(number) + 0.04, 4.0, 0.04],
        )
    };
    let mut fixture = Fixture::obj((-60..60).fold(Obj::default(), bar), OUTLINES);
    fixture.look([0.0, 0.0, 30.0], [0.0; 3], 30.0);
    let mut tone = |settings| mean(&Grid::ink(&fixture.draw(settings)).region(70..130, 60..90));
    let (full, thinned) = (tone("ink.seams=1 lines.thinning=0"), tone("ink.seams=1"));
    // Lines two pixels wide lie about half a pixel apart, so they leave no paper. Thinned, they must leave
    // most of it, and still show.
    assert!(full > 0.99 && (0.1..0.5).contains(&thinned), "{full}, {thinned}");
}

#[test]
fn small_lines_are_plotted_as_quads_would_draw_them() {
    let mut fixture = Fixture::of("town", "size=400x250 output.samples=1");
    let mut pair = |style: &str| ["", "lines.small=0"].map(|small| fixture.draw(&format!("{style} {small}")));
    let [plotted, quads] = pair(OUTLINES);
    assert!(plotted.report().passes.iter().any(|pass| pass.name == "lines/small"));
    assert_eq!(counter(&plotted, "strokes"), counter(&quads, "strokes"));
    assert!(agreement(&plotted, &quads, 8) > 0.99, "{}", agreement(&plotted, &quads, 8));

    // A stroke loses its texture, and keeps its ink.
    let bare = mean(&Grid::ink(&pair("lines.enabled=false")[0]).values);
    for tool in ["pen", "pencil", "marker"] {
        let [plotted, quads] =
            pair(&format!("city.stroke={tool}")).map(|picture| mean(&Grid::ink(&picture).values) - bare);
        assert!((plotted / quads - 1.0).abs() < 0.1, "{tool}: {plotted} against {quads}");
    }
}

#[test]
fn only_edges_that_would_draw_nothing_are_left_out() {
    let mut fixture = Fixture::of("town", "size=400x250 output.samples=1");
    for style in ["style=city", OUTLINES] {
        // Hidden lines this faint round to nothing, but every edge is drawn for them.
        let [chosen, all] =
            ["", "lines.hidden=0.0001"].map(|hidden| fixture.draw(&format!("{style} {hidden}")));
        assert!(counter(&chosen, "strokes") < 0.8 * counter(&all, "strokes"));
        assert_eq!(chosen.rgba(), all.rgba());
    }
}

#[test]
fn what_a_wall_hides_is_culled_and_no_pixel_changes() {
    let crate_at = |obj: Obj, number: i32| {
        let [x, y] = [number % 50, number / 50].map(|step| 0.2 * f64::from(step));
        obj.cuboid(&format!("crate {number}"), [x, y, -3.0], [x + 0.1, y + 0.1, -2.9])
    };
    // The wall leaves the last columns of crates in sight.
    let wall = Obj::default().cuboid("wall", [-9.0, -9.0, 0.0], [8.5, 15.0, 0.2]);
    let toml = "[[objects]]\nmatch = 'wall'\nstyle = 'shaded'";
    for toml in ["", toml] {
        let mut fixture = Fixture::with_scene_file(
            (0..2000).fold(wall.clone(), crate_at),
            toml,
            "style=ink shadow.enabled=false",
        );
        fixture.look([6.0, 4.0, 14.0], [6.0, 4.0, 0.0], 40.0);
        let [culled, unculled] =
            ["", "surface.occlusion_culling=false"].map(|settings| fixture.draw(settings));
        assert_eq!(culled.rgba(), unculled.rgba());
        assert!((100.0..4000.0).contains(&counter(&culled, "strokes")), "of 24,000 edges");
        assert!(!toml.is_empty() || counter(&culled, "triangles") < 0.6 * counter(&unculled, "triangles"));
    }
}

#[test]
fn marked_lines_and_intersections_are_drawn() {
    let mut obj = Obj::default().floor(20.0).cuboid("post", [-3.0, -2.0, -3.0], [-1.0, 2.0, -1.0]);
    obj.text += "o mark\nv 2 0 -5\nv 2 0 5\nl -1 -2\n";
    let mut fixture = Fixture::obj(obj, OUTLINES);
    fixture.plan([0.0, 20.0, 20.0], [0.0; 3], 15.0);
    let [with, without] =
        ["", "lines.intersections=false"].map(|settings| Grid::ink(&fixture.draw(settings)));
    assert!(with.column(120)[45..105].iter().all(|&ink| ink > 0.9));
    assert_eq!([&with, &without].map(|ink| crossings(&ink.column(80), 0.5)), [3, 2]);
}
