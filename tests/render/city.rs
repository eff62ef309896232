//! The city paper's claims.

use crate::support::*;

const FLAT: &str = "style=city city.wash=0 city.marks=0 city.fog=0 city.facades=false lines.enabled=false output.background=white";

/// Flat-roofed houses in a national grid, each as x, y, side and tags.
fn town(houses: impl IntoIterator<Item = (f64, f64, f64, String)>, origin: f64, settings: &str) -> Fixture {
    let feature = |(x, y, side, tags): (f64, f64, f64, String)| {
        let ring = [(0.0, 0.0), (side, 0.0), (side, side), (0.0, side), (0.0, 0.0)]
            .map(|(dx, dy)| [origin + x + dx, 2.0 * origin + y + dy]);
        format!(
            r#"{{"type":"Feature","properties":{{"building":"yes","roof:shape":"flat",{tags}}},"geometry":{{"type":"Polygon","coordinates":[{ring:?}]}}}}"#
        )
    };
    let features: Vec<String> = houses.into_iter().map(feature).collect();
    Fixture::files(
        &[(
            "town.geojson",
            &format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(",")),
        )],
        settings,
    )
}

fn grid(side: i32) -> impl Iterator<Item = (f64, f64, f64, String)> {
    let place = |index: i32| f64::from(11 * index + 14 * (index / 4));
    (0..side * side)
        .map(move |number| (place(number % side), place(number / side), 10.5, r#""height":12"#.into()))
}

fn middle(fixture: &Fixture) -> [f64; 3] {
    let [low, high] = fixture.scene.info(&fixture.shot.settings).unwrap().bounds();
    [(low[0] + high[0]) / 2.0, low[1], (low[2] + high[2]) / 2.0]
}

#[test]
fn a_shadow_is_as_long_as_the_height_over_the_tangent_of_the_elevation() {
    let mut fixture = Fixture::obj(
        Obj::default().cuboid("tower", [-9.0, 0.0, -1.0], [-7.0, 6.0, 1.0]),
        &format!("{FLAT} city.shadow=hard sun.azimuth=270"),
    );
    fixture.plan([0.0, 50.0, 0.0], [0.0; 3], 15.0);
    for elevation in [25f32, 45.0, 70.0] {
        let row = Grid::ink(&fixture.draw(&format!("sun.elevation={elevation}"))).row(75);
        let length = row[30..].iter().sum::<f32>() / row[33] / 10.0;
        assert!(
            (length - 6.0 / elevation.to_radians().tan()).abs() < 0.06,
            "at {elevation} degrees: {length}"
        );
    }
}

#[test]
fn a_shadow_falls_on_top_of_a_thick_ground() {
    let obj = Obj::default().cuboid("ground", [-40.0, -1.0, -40.0], [40.0, 0.0, 40.0]);
    let obj = obj.cuboid("tower", [-9.0, -1.0, -1.0], [-7.0, 6.0, 1.0]);
    let mut fixture = Fixture::obj(obj, &format!("{FLAT} city.shadow=hard sun.azimuth=270 sun.elevation=45"));
    let row = Grid::ink(&fixture.plan([0.0, 50.0, 0.0], [0.0; 3], 15.0).draw("")).row(75);
    assert_eq!(row[31..].iter().filter(|&&ink| ink > row[199] + 0.1).count(), 59);
}

#[test]
fn shadows_overlap_without_darkening_and_come_in_three_kinds() {
    let obj = Obj::default().cuboid("a", [-9.0, 0.0, -3.0], [-8.0, 9.0, 1.0]).cuboid(
        "b",
        [-6.0, 0.0, -1.0],
        [-5.0, 9.0, 3.0],
    );
    let mut fixture = Fixture::obj(obj, &format!("{FLAT} sun.azimuth=270 sun.elevation=45"));
    fixture.plan([0.0, 50.0, 0.0], [0.0; 3], 15.0);
    let [none, hard, soft, hatched] = ["none", "hard", "soft", "hatched"]
        .map(|kind| Grid::ink(&fixture.draw(&format!("city.shadow={kind}"))));
    let across = |ink: &Grid| ink.region(70..71, 50..100);
    assert!(most(&across(&none)) == 0.0 && mean(&across(&hard)) > 0.3 && deviation(&across(&hard)) < 1e-4);
    assert!(soft.at(60, 95) > soft.at(90, 95) + 0.1 && soft.at(90, 95) > soft.at(120, 95) + 0.1);
    assert!(crossings(&across(&hatched), mean(&across(&hatched))) > 10);
}

/// Ground that runs through the (x, height) of `profile`, and a flat-roofed tower on it from x = -1 to 1.
fn tower_on(profile: &[[f64; 2]], foot: f64, top: f64) -> Fixture {
    let ground = profile.iter().flat_map(|&[x, height]| [[x, -20.0, height], [x, 20.0, height]]);
    let plan = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    let tower = [foot, top].into_iter().flat_map(|height| plan.map(|[x, y]| [x, y, height]));
    let vertices: Vec<[f64; 3]> = tower.chain(ground).collect();
    let strips: Vec<_> = (4..profile.len() + 3).map(|n| [[2 * n, 2 * n + 2, 2 * n + 3, 2 * n + 1]]).collect();
    let faces = [[[4, 5, 6, 7]], [[0, 1, 5, 4]], [[1, 2, 6, 5]], [[2, 3, 7, 6]], [[3, 0, 4, 7]]];
    let surface = |faces| serde_json::json!([{"type": "MultiSurface", "lod": "1", "boundaries": faces}]);
    let city = serde_json::json!({"type": "CityJSON", "version": "1.0", "vertices": vertices, "CityObjects": {
        "tower": {"type": "Building", "geometry": surface(&faces[..])},
        "land": {"type": "TINRelief", "geometry": surface(&strips[..])},
    }});
    Fixture::files(&[("a.json", &city.to_string())], &format!("{FLAT} sun.azimuth=270 sun.elevation=45"))
}

/// Where `city.shadow=hard` darkens the picture.
fn shadow_in(fixture: &mut Fixture) -> Grid {
    let [none, hard] = ["none", "hard"].map(|kind| Grid::ink(&fixture.draw(&format!("city.shadow={kind}"))));
    Grid {
        values: hard.values.iter().zip(&none.values).map(|(a, b)| f32::from(a - b > 0.1)).collect(),
        ..none
    }
}

#[test]
fn a_shadow_on_a_slope_ends_where_the_light_meets_the_ground() {
    for slope in [0.5, -0.4] {
        let mut fixture = tower_on(&[[-20.0, -20.0 * slope], [20.0, 20.0 * slope]], -1.0, 6.0);
        fixture.shot.viewpoint.view = Some(veduta::View::Top);
        let length = shadow_in(&mut fixture).row(75).iter().sum::<f32>() * 40.0 / (150.0 * 0.89);
        // The light falls from (1, 6) at 45 degrees.
        let truth = (7.0 / (1.0 + slope) - 1.0) as f32;
        assert!((length - truth).abs() < 0.4, "on a slope of {slope}: {length}, and not {truth}");
    }
}

#[test]
fn a_hill_hides_the_shadows_behind_it() {
    let mut fixture = tower_on(&[[-60.0, 0.0], [-30.0, 30.0], [-10.0, 0.0], [60.0, 0.0]], 0.0, 6.0);
    for is_ortho in [false, true] {
        for (azimuth, is_seen) in [(270.0, false), (90.0, true)] {
            let viewpoint = &mut fixture.shot.viewpoint;
            (viewpoint.azimuth, viewpoint.elevation, viewpoint.ortho) =
                (Some(azimuth), Some(25.0), Some(is_ortho));
            assert_eq!(most(&shadow_in(&mut fixture).values) > 0.0, is_seen, "from {azimuth}");
        }
    }
}

#[test]
fn three_tones_part_adjacent_walls_unless_the_light_is_diagonal() {
    let mut fixture = Fixture::obj(
        Obj::default().cuboid("house", [-4.0, 0.0, -4.0], [4.0, 8.0, 4.0]),
        &format!("{FLAT} size=40x30 city.shadow=none"),
    );
    fixture.plan([20.0, 4.0, 20.0], [0.0, 4.0, 0.0], 15.0);
    let mut differ = |tones: u32, azimuth: i32, elevation: i32| {
        let picture =
            fixture.draw(&format!("city.tones={tones} sun.azimuth={azimuth} sun.elevation={elevation}"));
        pixel(&picture, 15, 15) != pixel(&picture, 25, 15)
    };
    for azimuth in (0..360).step_by(22).chain([44, 46, 134, 136]).filter(|azimuth| azimuth % 90 != 45) {
        assert!(differ(3, azimuth, 15) && differ(3, azimuth, 75), "the sun at {azimuth}");
    }
    assert!(!differ(2, 160, 45), "two tones leave both lit walls alike");
}

#[test]
fn rows_of_windows_are_the_storeys() {
    for storeys in [2, 5] {
        let mut fixture = town(
            [(0.0, 0.0, 12.0, format!(r#""height":13,"building:levels":{storeys}"#))],
            500_000.0,
            &format!("{FLAT} city.facades=true sun.azimuth=180"),
        );
        fixture.shot.viewpoint.view = Some(veduta::View::Front);
        let ink = Grid::ink(&fixture.draw(""));
        let darkest: Vec<f32> = (0..150).map(|y| mean(&ink.row(y)[50..150])).collect();
        let floor = darkest[15..135].iter().copied().fold(1.0, f32::min);
        assert_eq!(crossings(&darkest.windows(5).map(most).collect::<Vec<_>>(), floor + 0.1), storeys);
    }
}

#[test]
fn a_building_with_a_window_of_its_own_shows_that_one_alone() {
    let house = r#"{"type": "CityJSON", "version": "1.0",
        "vertices": [[0,0,0],[12,0,0],[12,0,12],[0,0,12],[4,0,4],[8,0,4],[8,0,8],[4,0,8],[12,9,12],[0,9,12]],
        "CityObjects": {"a": {"type": "Building", "geometry": [{"type": "MultiSurface", "lod": 3,
            "boundaries": [[[0,1,2,3],[7,6,5,4]], [[4,5,6,7]], [[3,2,8,9]]],
            "semantics": {"surfaces": [{"type": "Window"}], "values": [null, 0, null]}}]}}}"#;
    let mut fixture =
        Fixture::files(&[("a.json", house)], &format!("{FLAT} city.facades=true sun.azimuth=180"));
    fixture.shot.viewpoint.view = Some(veduta::View::Front);
    let ink = Grid::ink(&fixture.draw(""));
    let dark = |y: usize| ink.row(y).iter().filter(|&&value| value > 0.3).count();
    // The wall is 134 pixels wide and high, and the window its middle third.
    assert!((43..=46).contains(&dark(75)), "{}", dark(75));
    assert_eq!((12..50).chain(100..138).map(dark).sum::<usize>(), 0);
}

#[test]
fn national_grid_coordinates_do_not_jitter() {
    let [near, far] = [1000.0, 2_600_000.0].map(|origin| town(grid(4), origin, "style=city").draw(""));
    assert!(agreement(&near, &far, 2) > 0.999);
}

#[test]
fn strokes_stay_with_their_edges_and_no_diagonal_is_drawn() {
    let mut fixture = Fixture::obj(
        Obj::default().cuboid("house", [-6.0, -4.0, -4.0], [6.0, 4.0, 4.0]),
        "style=city city.stroke=pencil city.stroke_width=2 city.stroke_tilt=5",
    );
    let [first, shifted] =
        [0.0, 0.7].map(|x| fixture.plan([x, 0.0, 30.0], [x, 0.0, 0.0], 15.0).dump("")("lines"));
    let coverage = |lines: &Grid, x: usize, y: usize| lines.texel(x, y)[3];
    let pixels = || (10..190).flat_map(|x| (0..150).map(move |y| (x, y)));
    assert!(pixels().filter(|&(x, y)| coverage(&first, x, y) > 0.3).count() > 500);
    assert!(pixels().all(|(x, y)| (coverage(&first, x, y) - coverage(&shifted, x - 7, y)).abs() < 0.03));
    assert!(
        pixels()
            .filter(|(x, y)| (55..145).contains(x) && (50..100).contains(y))
            .all(|(x, y)| coverage(&first, x, y) == 0.0)
    );
}

#[test]
fn strokes_overshoot_by_their_length_and_short_edges_get_none() {
    let exact =
        "lines.enabled=true city.stroke_variation=0 city.stroke_tilt=0 city.shadow=none city.stroke=marker";
    let mut fixture = Fixture::obj(
        Obj::default().cuboid("house", [-6.0, -4.0, -4.0], [6.0, 4.0, 4.0]),
        &format!("{FLAT} {exact}"),
    );
    fixture.plan([0.0, 0.0, 30.0], [0.0; 3], 15.0);
    let mut leftmost =
        |settings| Grid::ink(&fixture.draw(settings)).row(35).iter().position(|&ink| ink > 0.15).unwrap();
    assert!(
        leftmost("city.stroke_length=0").abs_diff(40) <= 1
            && leftmost("city.stroke_length=9").abs_diff(28) <= 1
    );
    assert_eq!(counter(&fixture.draw("city.stroke_shortest=100"), "strokes"), 0.0);
}

#[test]
fn distant_buildings_become_blocks_and_landmarks_do_not() {
    let church = (-30.0, 0.0, 20.0, r#""height":60,"amenity":"place_of_worship""#.into());
    let mut fixture = town(grid(40).chain([church]), 500_000.0, &format!("{FLAT} city.shadow=none"));
    let [x, _, z] = middle(&fixture);
    fixture.plan([x, 900.0, z], [x, 0.0, z], 600.0);
    let [whole, generalised] =
        ["city.generalise=0", ""].map(|settings| fixture.draw(&format!("output.samples=64 {settings}")));
    assert_eq!(
        [counter(&whole, "city.buildings_detailed"), counter(&generalised, "city.buildings_generalised")],
        [1600.0; 2]
    );
    assert!(counter(&generalised, "triangles") < 0.2 * counter(&whole, "triangles"));
    // A block fills the gaps of half a metre between its houses, and nothing else. A pixel is 4 m wide, so
    // it has at most one each way; and 16 houses of 10.5 m make a block of 43.5 m.
    let [before, after] = [&whole, &generalised].map(|picture| Grid::ink(picture).values);
    let changes: Vec<f32> = before.iter().zip(&after).map(|(before, after)| (after - before).abs()).collect();
    let rounding = 2.0 / 255.0;
    assert!(
        most(&changes) <= (1.0 - (3.5f32 / 4.0).powi(2)) * most(&before) + rounding,
        "{}",
        most(&changes)
    );
    assert!(mean(&after) <= (43.5f32 / 42.0).powi(2) * mean(&before) * (1.0 + rounding));
    let verdigris = |picture: &veduta::Picture| {
        picture.rgba().chunks(4).filter(|pixel| pixel[1] > pixel[0].saturating_add(30)).count()
    };
    assert!(verdigris(&whole) > 3 && verdigris(&generalised) == verdigris(&whole));
}

#[test]
fn culling_saves_work_and_changes_no_pixel() {
    let mut fixture = town(grid(64), 500_000.0, "style=city city.generalise=0 city.shadow=none");
    let [x, y, z] = middle(&fixture);
    fixture.look([x + 2.0, y + 2.0, z + 3.0], [x + 60.0, y + 2.0, z - 70.0], 50.0);
    let [culled, unculled] = ["", "city.occlusion_culling=false"].map(|settings| fixture.draw(settings));
    assert!(counter(&unculled, "city.buildings_detailed") < 2000.0, "most are outside the frustum");
    assert!(counter(&culled, "city.buildings_occluded") > 200.0);
    assert_eq!(culled.rgba(), unculled.rgba());
}

#[test]
fn an_attribute_chooses_the_colours_and_fog_fades_the_distance() {
    let houses = (0..3).map(|number| {
        (
            20.0 * f64::from(number),
            0.0,
            10.0,
            format!(r#""height":9,"use":"{}""#, ["shop", "home", "shop"][number as usize]),
        )
    });
    let mut fixture = town(houses, 500_000.0, FLAT);
    let [x, y, z] = middle(&fixture);
    let plan = fixture.plan([x, y + 90.0, z], [x, y, z], 45.0).draw("city.color_by=use");
    assert!(pixel(&plan, 33, 75) == pixel(&plan, 167, 75) && pixel(&plan, 33, 75) != pixel(&plan, 100, 75));
    let ink = Grid::ink(&fixture.plan([x + 60.0, y + 60.0, z], [x, y + 9.0, z], 45.0).draw("city.fog=1"));
    assert!(ink.at(100, 32) < 0.5 * ink.at(100, 118));
}
