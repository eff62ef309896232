//! What the default pictures add to the papers, so that models from anywhere are drawn well.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use glam::{DVec2, DVec3};
use veduta::Picture;

use crate::support::*;

/// The shares of blocks of 12 by 12 pixels that have under 4% ink, and over 25%.
fn bare_and_dark(picture: &Picture) -> [f64; 2] {
    let ink = |x: usize, y: usize| 1.0 - f64::from(pixel(picture, x, y)[1]) / 254.0;
    let [columns, rows] = [picture.width(), picture.height()].map(|side| side as usize / 12);
    let block = |number: usize| {
        (0..144).map(|i| ink(number % columns * 12 + i % 12, number / columns * 12 + i / 12)).sum::<f64>()
            / 144.0
    };
    let blocks: Vec<f64> = (0..columns * rows).map(block).collect();
    let share = |is_in: fn(f64) -> bool| {
        blocks.iter().filter(|&&ink| is_in(ink)).count() as f64 / blocks.len() as f64
    };
    [share(|ink| ink < 0.04), share(|ink| ink > 0.25)]
}

fn svg(fixture: &mut Fixture, settings: &str) -> String {
    let (path, shot) = (fixture.folder.path().join("lines.svg"), fixture.with(settings));
    fixture.renderer.render_svg(&fixture.scene, &shot, veduta::AtomicFile::create(&path).unwrap()).unwrap();
    std::fs::read_to_string(path).unwrap()
}

#[track_caller]
fn assert_well_exposed(picture: &Picture) {
    let [bare, dark] = bare_and_dark(picture);
    println!("{bare:.3} bare, {dark:.3} dark");
    assert!(bare >= 0.2 && (0.02..=0.35).contains(&dark), "{bare} bare, {dark} dark");
}

/// A street 4 m wide between houses of 14 m with balconies, which opens onto a square at its south end.
fn street() -> Fixture {
    let house = |obj: Obj, (side, number): (f64, u32)| {
        let (x, z) = (
            |from: f64, to: f64| [(side * from).min(side * to), (side * from).max(side * to)],
            -8.0 * f64::from(number),
        );
        let ([left, right], [inner, outer]) = (x(2.0 + 0.2 * f64::from(number % 2), 10.0), x(1.2, 2.3));
        let obj = obj.cuboid("house", [left, 0.0, z - 8.0], [right, 13.0 + f64::from(number % 3), z]);
        [3.5, 6.5, 9.5]
            .into_iter()
            .fold(obj, |obj, y| obj.cuboid("balcony", [inner, y, z - 6.0], [outer, y + 0.9, z - 3.0]))
    };
    let houses = [-1.0, 1.0].into_iter().flat_map(|side| (0..6).map(move |number| (side, number)));
    let obj = houses.fold(Obj::default().floor(60.0), house).cuboid(
        "end",
        [-10.0, 0.0, -56.0],
        [10.0, 14.0, -50.0],
    );
    Fixture::obj(obj, "style=ink size=600x420 shadow.size=1024 sun.azimuth=110 sun.elevation=35")
}

#[test]
fn a_street_in_shade_is_exposed_for_what_is_in_view() {
    let mut fixture = street();
    fixture.look([0.3, 1.7, -6.0], [0.0, 3.5, -30.0], 60.0);
    let whole = fixture.draw("");
    assert_well_exposed(&whole);
    assert!(bare_and_dark(&fixture.draw("ink.exposure=false"))[0] < 0.2);
    let tiled = fixture.draw("output.tile=256");
    assert!(
        counter(&tiled, "tiles") > 1.0 && agreement(&whole, &tiled, 2) >= 0.999,
        "{}",
        agreement(&whole, &tiled, 2)
    );
}

#[test]
fn a_walk_from_sun_into_shade_has_no_jump_and_no_memory() {
    let mut fixture = street();
    let mut tone_at = |step: u32| {
        let z = 12.0 - 0.25 * f64::from(step);
        mean(&Grid::ink(&fixture.look([0.3, 1.7, z], [0.0, 3.5, z - 24.0], 60.0).draw("size=240x168")).values)
    };
    let tones: Vec<f32> = (0..64).map(&mut tone_at).collect();
    // One of the hatching's four tones is 5% ink. A jump would add one to much of the page.
    let largest = most(&tones.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect::<Vec<_>>());
    assert!(largest < 0.025, "{tones:?}");
    assert_eq!(tone_at(20), tones[20]);
}

#[test]
#[ignore = "needs ../shared"]
fn real_interiors_are_well_exposed() {
    assert_well_exposed(
        &Fixture::of(shared("faults/cloister.obj"), "style=ink size=auto shadow.size=auto")
            .look([-10.0, 2.0, 0.0], [5.0, 4.0, 0.5], 60.0)
            .draw(""),
    );
    for model in ["white-room/white-room.glb", "staircase/staircase.glb"] {
        assert_well_exposed(
            &Fixture::of(shared(&format!("data/{model}")), "style=ink size=auto shadow.size=auto").draw(""),
        );
    }
}

/// A surface over the unit square, in `cells` by `cells` quads.
fn patch(obj: Obj, cells: usize, place: impl Fn(usize, usize) -> DVec3) -> Obj {
    let quad = |obj: Obj, cell: usize| {
        obj.face(
            &[(0, 0), (1, 0), (1, 1), (0, 1)].map(|(u, v)| place(cell / cells + u, cell % cells + v).into()),
        )
    };
    (0..cells * cells).fold(obj, quad)
}

/// With a side of 2 and fillets of 3% of that, each of `2 * half` segments.
fn filleted_cube(half: usize) -> Obj {
    const RADIUS: f64 = 0.06;
    let outer = (0..=half).map(|step| 1.0 - RADIUS + RADIUS * (PI / 4.0 * step as f64 / half as f64).tan());
    let steps: Vec<f64> = outer.clone().rev().map(|step| -step).chain(outer).collect();
    (0..6).fold(Obj::default(), |obj, face| {
        patch(obj, steps.len() - 1, |u, v| {
            let mut point = [if face < 3 { 1.0 } else { -1.0 }, steps[u], steps[v]];
            point.rotate_right(face % 3);
            let inner = DVec3::from(point).clamp(DVec3::splat(RADIUS - 1.0), DVec3::splat(1.0 - RADIUS));
            inner + RADIUS * (DVec3::from(point) - inner).normalize()
        })
    })
}

fn sphere() -> Obj {
    patch(Obj::default(), 48, |u, v| {
        let (around, down) =
            (DVec2::from_angle(TAU * u as f64 / 48.0), DVec2::from_angle(PI * v as f64 / 48.0));
        DVec3::new(around.x * down.y, down.x, around.y * down.y)
    })
}

/// In an isometric view of 400 pixels and 4 units: the share of the three near edges that `settings` draw.
fn near_edges_drawn(fixture: &mut Fixture, settings: &str) -> f64 {
    let [with, without] =
        ["", "lines.ridges=false"].map(|ridges| fixture.draw(&format!("{settings} {ridges}")));
    let is_drawn = |place: DVec2| {
        let differs = |i: usize| {
            let (x, y) = (place.x as usize + i % 5 - 2, place.y as usize + i / 5 - 2);
            pixel(&with, x, y)[1].abs_diff(pixel(&without, x, y)[1]) > 40
        };
        (0..25).any(differs)
    };
    let length = 200.0 * (2.0f64 / 3.0).sqrt();
    let places = [90f64, 210.0, 330.0].into_iter().flat_map(|angle| {
        (0..100)
            .map(move |step| 200.0 + DVec2::from_angle(angle.to_radians()) * length * f64::from(step) / 100.0)
    });
    places.filter(|&place| is_drawn(place)).count() as f64 / 300.0
}

#[test]
fn fillets_are_drawn_in_every_style_and_in_svg() {
    let mut fixture = Fixture::obj(filleted_cube(2), "size=400x400 ink.darkness=0 blueprint.layers=1");
    fixture.plan([9.0; 3], [0.0; 3], 4.0);
    for style in ["ink", "watercolor", "city", "blueprint", "blueprint blueprint.strategy=peel"] {
        let share = near_edges_drawn(&mut fixture, &format!("style={style}"));
        println!("{style}: {share:.3}");
        assert!(share >= 0.85, "{style}: {share}");
    }
    let [with, without] = ["", "lines.ridges=false"].map(|ridges| {
        let svg = svg(&mut fixture, &format!("style=ink {ridges}"));
        svg.split("id=\"visible\"").nth(1).unwrap().matches(['M', 'L']).count()
    });
    assert!(with >= without + 6, "{with} points against {without}");
    for half in [3, 6, 16] {
        assert!(
            near_edges_drawn(fixture.load_another(filleted_cube(half), ""), "style=ink") >= 0.85,
            "{half}"
        );
    }
}

#[test]
fn a_sphere_has_no_inner_line_and_its_hatching_no_seam() {
    let mut fixture =
        Fixture::obj(sphere(), "style=ink size=400x400 ink.ground_shadow=false output.background=white");
    fixture.plan([5.0, 8.0, 9.0], [0.0; 3], 2.5);
    assert_eq!(most(&Grid::ink(&fixture.draw("ink.darkness=0")).region(92..308, 92..308)), 0.0);

    // The largest turn of the lines from one block to the next, in degrees, in the half that is in shade.
    let mut sharpest_turn = |settings: &str| {
        let ink = Grid::ink(&fixture.draw(&format!("ink.shading=none ink.wobble=0 {settings}")));
        let doubled_direction = |x: usize, y: usize| {
            let slope = |(x, y): (usize, usize)| {
                glam::Vec2::new(ink.at(x + 1, y) - ink.at(x - 1, y), ink.at(x, y + 1) - ink.at(x, y - 1))
            };
            (0..144)
                .map(|i| slope((x + i % 12, y + i / 12)))
                .map(|slope| slope.rotate(slope))
                .sum::<glam::Vec2>()
        };
        let blocks = (188..296).step_by(12).flat_map(|x| (188..284).step_by(12).map(move |y| (x, y)));
        let turns = blocks.flat_map(|(x, y)| {
            [(12, 0), (0, 12)]
                .map(|(dx, dy)| doubled_direction(x, y).angle_to(doubled_direction(x + dx, y + dy)).abs())
        });
        most(&turns.collect::<Vec<_>>()).to_degrees() / 2.0
    };
    let [smooth, boxed] = ["", "ink.follow_form=false"].map(&mut sharpest_turn);
    assert!(smooth < 15.0 && boxed > 15.0, "{smooth} against {boxed}");
}

#[test]
fn the_device_and_the_svg_find_the_same_suggestive_contours() {
    let waves = patch(Obj::default(), 100, |u, v| {
        let (x, z) = (u as f64 / 100.0, v as f64 / 100.0);
        DVec3::new(x, 0.02 * (6.0 * TAU * x).sin() + 0.1 * (z - 0.5).powi(2), z)
    });
    let mut fixture = Fixture::obj(
        waves,
        "style=ink size=400x400 ink.darkness=0 lines.ridges=false output.background=white",
    );
    fixture.plan([5.5, 5.0, 0.5], [0.5, 0.0, 0.5], 1.1);
    let drawn = crossings(&Grid::ink(&fixture.draw("")).column(200), 0.3);
    let svg = svg(&mut fixture, "");
    let middle = 200.3 * 25.4 / 96.0;
    let crosses = |path: &str| {
        let xs: Vec<f64> = path
            .split('"')
            .next()
            .unwrap()
            .split('L')
            .map(|point| point.split(' ').next().unwrap().parse().unwrap())
            .collect();
        xs.windows(2).filter(|pair| (pair[0] < middle) != (pair[1] < middle)).count()
    };
    let written: usize =
        svg.split("id=\"visible\"").nth(1).unwrap().split("d=\"M").skip(1).map(crosses).sum();
    // Two borders, and the five inflections between them that face away.
    assert_eq!([drawn, written], [7; 2]);
}

/// A prism along Y, with one normal for each corner of its mantle, or with none.
fn prism(sides: usize, normal: Option<fn(DVec3) -> DVec3>, caps_share_them: bool) -> Obj {
    let mut obj = Obj::default();
    for corner in 0..2 * sides {
        let around = DVec2::from_angle(TAU * (corner % sides) as f64 / sides as f64);
        let point = DVec3::new(around.x, if corner < sides { -1.0 } else { 1.0 }, -around.y);
        let DVec3 { x, y, z } = normal.map_or(DVec3::Y, |normal| normal(point).normalize());
        writeln!(obj.text, "v {} {} {}\nvn {x} {y} {z}", point.x, point.y, point.z).unwrap();
    }
    let mut face = |corners: Vec<usize>, has_normals: bool| {
        let corner = |corner: usize| {
            if has_normals { format!(" {0}//{0}", corner + 1) } else { format!(" {}", corner + 1) }
        };
        writeln!(obj.text, "f{}", corners.into_iter().map(corner).collect::<String>()).unwrap();
    };
    (0..sides).for_each(|side| {
        face(vec![side, (side + 1) % sides, (side + 1) % sides + sides, side + sides], normal.is_some())
    });
    face((0..sides).rev().collect(), caps_share_them);
    face((sides..2 * sides).collect(), caps_share_them);
    obj
}

#[test]
fn normals_averaged_over_corners_are_ignored_and_a_cylinders_are_not() {
    let mut fixture = Fixture::obj(prism(4, None, false), "");
    for style in ["shaded", "blueprint", "ink", "watercolor", "city"] {
        let [bare, averaged] = [prism(4, None, false), prism(4, Some(|point| point), true)]
            .map(|obj| fixture.load_another(obj, "").draw(&format!("style={style}")));
        assert!(agreement(&bare, &averaged, 1) >= 0.998, "{style}");
    }
    fixture.load_another(prism(8, Some(|point| point.with_y(0.0)), false), "");
    let [kept, untouched] = ["", "lines.drop_averaged_normals=false"].map(|settings| fixture.draw(settings));
    assert_eq!(agreement(&kept, &untouched, 0), 1.0);
    assert!(agreement(&kept, &fixture.load_another(prism(8, None, false), "").draw(""), 1) < 0.9);
}

#[test]
fn a_wall_in_triangles_gets_the_windows_of_the_whole_wall() {
    let city = |boundaries: &str| {
        format!(
            r#"{{"type": "CityJSON", "version": "2.0", "transform": {{"scale": [0.1, 0.1, 0.1], "translate": [0, 0, 0]}},
            "CityObjects": {{"house": {{"type": "Building", "geometry": [{{"type": "MultiSurface", "lod": "1", "boundaries": [{boundaries}]}}]}}}},
            "vertices": [[0,0,0], [240,0,4], [240,100,7], [0,100,2], [0,0,100], [240,0,100], [240,100,100], [0,100,100]]}}"#
        )
    };
    let quads = [[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 6, 7]];
    let [whole, cut] = [
        quads.map(|quad| format!("[{quad:?}]")),
        quads.map(|[a, b, c, d]| format!("[{:?}], [{:?}]", [a, b, c], [a, c, d])),
    ]
    .map(|faces| Fixture::files(&[("house.city.json", &city(&faces.join(",")))], "style=city size=400x300"));
    let (whole, mut cut) = ({ whole }.draw(""), cut);
    assert!(agreement(&whole, &cut.draw(""), 1) >= 0.998);
    assert!(agreement(&whole, &cut.draw("city.whole_walls=false"), 1) < 0.998);
}

#[test]
fn glass_is_lighter_than_the_wall_in_shade_around_it() {
    let obj = "mtllib m.mtl\nv -2 0 0\nv 2 0 0\nv 2 3 0\nv -2 3 0\nv -1 1 .01\nv 1 1 .01\nv 1 2 .01\nv -1 2 .01\nf 1 2 3 4\nusemtl pane\nf 5 6 7 8\n";
    let files = [("m.obj", obj), ("m.mtl", "newmtl pane\nKd 0.1 0.1 0.2\nd 0.3\n")];
    let mut fixture = Fixture::files(&files, "style=ink sun.azimuth=0 ink.exposure=false");
    let ink = Grid::ink(&fixture.plan([0.0, 1.5, 9.0], [0.0, 1.5, 0.0], 3.0).draw(""));
    let [pane, wall] = [55..95, 105..145].map(|rows| mean(&ink.region(55..145, rows)));
    assert!(pane < 0.04 && wall > 0.1, "{pane} against {wall}");
}

#[test]
fn only_a_building_stands_in_a_landscape() {
    for (scene, is_building) in [("house", true), ("bearing", false)] {
        let mut fixture = Fixture::of(scene, "style=watercolor size=96x64");
        let [judged, told, opposite] = ["auto", &is_building.to_string(), &(!is_building).to_string()]
            .map(|value| fixture.draw(&format!("is_building={value}")));
        assert!(agreement(&judged, &told, 0) == 1.0 && agreement(&judged, &opposite, 2) < 0.9, "{scene}");
    }
}

/// Thirty houses along a street that runs from north to south.
fn long_district() -> Fixture {
    let house = |number: u32| {
        let (x, y) = (0.0003 * f64::from(number % 3), 0.0003 * f64::from(number / 3));
        let ring = [[x, y], [x + 0.0002, y], [x + 0.0002, y + 0.0002], [x, y + 0.0002], [x, y]];
        format!(
            r#"{{"type": "Feature", "properties": {{"building": "yes"}}, "geometry": {{"type": "Polygon", "coordinates": [{ring:?}]}}}}"#
        )
    };
    let features: Vec<String> = (0..30).map(house).collect();
    Fixture::files(
        &[(
            "a.geojson",
            &format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(",")),
        )],
        "style=city output.transparent=true",
    )
}

#[test]
fn a_city_fills_more_of_the_page_and_has_a_ground() {
    let mut fixture = long_district();
    let mut covered =
        |settings: &str| fixture.draw(settings).rgba().chunks(4).filter(|pixel| pixel[3] > 0).count();
    let [loose, tight, grounded] =
        ["city.ground=false city.fit=false", "city.ground=false", ""].map(&mut covered);
    assert!(loose <= tight && tight < grounded, "{loose}, {tight}, {grounded}");
}

#[test]
fn crowded_deep_lines_fade_and_lone_ones_stay() {
    let lone = Obj::default().cuboid("box", [-9.0; 3], [9.0; 3]);
    let cell = |obj: Obj, number: u32| {
        let low = [number % 12, number / 12 % 12, number / 144].map(|step| 1.4 * f64::from(step) - 8.2);
        obj.cuboid("cell", low, low.map(|low| low + 0.9))
    };
    let mut fixture = Fixture::obj(lone.clone(), "style=blueprint size=300x240");
    let left = |fixture: &mut Fixture| {
        let [on, off] =
            ["", "blueprint.declutter=0"].map(|settings| mean(&Grid::ink(&fixture.draw(settings)).values));
        on - off
    };
    assert!(left(&mut fixture).abs() < 1e-4);
    assert!(left(fixture.load_another((0..1728).fold(lone, cell), "")) > 0.01);
}
