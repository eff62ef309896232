//! The claims of the pen-and-ink paper's §3.2, on a receding plane.

use veduta::Counter;

use crate::support::*;

const PAPERS: &str = "style=ink size=320x300 output.samples=1 output.background=white lines.enabled=false ink.color=black ink.shading=none ink.wobble=0 ink.angle=0 ink.spacing=6 ink.stroke_width=0.75";
/// For a field of view of 60 degrees.
const FOCAL: f64 = 259.807_62;

/// The horizon is at the top of the picture, so row `y` shows the depth `FOCAL / y`.
fn plane() -> Fixture {
    let mut fixture = Fixture::obj(Obj::default().floor(300.0), PAPERS);
    fixture.look([0.0, 1.0, 0.0], [0.0, 0.0, -FOCAL / 150.0], 60.0);
    fixture
}

#[test]
fn tone_and_contrast_hold_over_a_depth_range_of_64_while_averaged_mips_fade() {
    let mut fixture = plane();
    // Rows 4 to 300. Near the middle, the lines run away from the viewer in all of them.
    let bands = [4..9, 9..19, 19..38, 38..75, 75..150, 150..300];
    for samples in [1, 4] {
        let ink = Grid::ink(&fixture.draw(&format!("output.samples={samples}")));
        for rows in bands.clone() {
            let band = ink.region(0..320, rows.clone());
            println!(
                "{samples} samples, rows {rows:?}: tone {:.3}, deviation {:.3}",
                mean(&band),
                deviation(&band)
            );
            assert!((mean(&band) - 0.125).abs() <= 0.03 && deviation(&band) > 0.15, "rows {rows:?}");
        }
    }
    let averaged = Grid::ink(&fixture.draw("ink.mips=averaged ink.filter=trilinear"));
    let [far, near] = [4..19, 250..300].map(|rows| averaged.region(0..320, rows));
    assert!(deviation(&near) > 0.15 && deviation(&far) < 0.01 && (mean(&far) - 0.125).abs() <= 0.03);
}

#[test]
fn the_scale_adapts_and_the_bias_undoes_supersampling() {
    let mut fixture = Fixture::obj(Obj::default().floor(5000.0), PAPERS);
    let mut lines = |height: f64, settings| {
        crossings(&Grid::ink(&fixture.look([0.0, height, 0.0], [0.0; 3], 40.0).draw(settings)).row(100), 0.2)
    };
    for height in [0.05, 3.0, 200.0, 6000.0] {
        assert!((25..=60).contains(&lines(height, "")), "from {height}");
    }
    assert_eq!(lines(3.0, "output.samples=4"), lines(3.0, ""));
    assert!(2 * lines(3.0, "output.samples=4 ink.lod_bias=false") > 3 * lines(3.0, ""));
}

/// The largest change of ink between two frames of a slow dolly, at fixed points of a wall.
fn worst_change(settings: &str) -> f32 {
    let wall = Obj::default().face(&[
        [-40.0, -40.0, 0.0],
        [40.0, -40.0, 0.0],
        [40.0, 40.0, 0.0],
        [-40.0, 40.0, 0.0],
    ]);
    let mut fixture = Fixture::obj(wall, &format!("{PAPERS} size=320x8 output.samples=4"));
    // One octave of distance, in which every level must give way to the next.
    let frames: Vec<Vec<f32>> = (0..=24)
        .map(|frame| {
            let distance = 10.0 * 2f64.powf(f64::from(frame) / 24.0);
            let row = Grid::ink(&fixture.look([0.0, 0.0, distance], [0.0; 3], 1.0).draw(settings)).row(4);
            let per_unit = 4.0 / 0.5f64.to_radians().tan() / distance;
            // A patch of the wall is a few pixels wide, so that where the pixels happen to fall does not count.
            let patch = |point: i32| {
                let weight = |x: usize| {
                    (1.0 - ((x as f64 - 159.5) / per_unit - 0.04 * f64::from(point)).abs() / 0.12).max(0.0)
                        as f32
                };
                (0..320).map(|x| weight(x) * row[x]).sum::<f32>() / (0..320).map(weight).sum::<f32>()
            };
            (-60..60).map(patch).collect()
        })
        .collect();
    frames
        .windows(2)
        .flat_map(|pair| pair[0].iter().zip(&pair[1]).map(|(a, b)| (a - b).abs()))
        .fold(0.0, f32::max)
}

#[test]
fn a_slow_dolly_pops_under_bilinear_filtering_and_not_under_trilinear() {
    let [bilinear, trilinear, default] =
        ["ink.filter=bilinear", "ink.filter=trilinear", "ink.wobble=1"].map(worst_change);
    println!("worst change: bilinear {bilinear:.3}, trilinear {trilinear:.3}, default {default:.3}");
    assert!(bilinear > 0.1 && trilinear < 0.2 * bilinear && default < 0.25 * bilinear);
}

#[test]
fn anisotropy_keeps_lines_at_steep_angles_and_the_report_says_what_was_used() {
    let mut fixture = plane();
    let default = fixture.draw("ink.map=plank");
    let blends = counter(&default, "ink.anisotropy_blends_levels") == 1.0;
    let used = if blends { "anisotropic" } else { "anisotropic by trilinear taps" };
    assert_eq!(default.report().counters["ink.map_filter"], Counter::Text(used.into()));
    let asked = fixture.draw("ink.map=plank ink.filter=anisotropic");
    assert_eq!(asked.report().warnings.is_empty(), blends);

    let lines =
        |picture| (25..50).map(|y| crossings(&Grid::ink(picture).row(y)[110..210], 0.2)).sum::<usize>();
    let trilinear = fixture.draw("ink.map=plank ink.filter=trilinear");
    println!(
        "lines crossed: trilinear {}, anisotropic {}, default {}",
        lines(&trilinear),
        lines(&asked),
        lines(&default)
    );
    assert!(lines(&asked) > 2 * lines(&trilinear) && lines(&default) > 2 * lines(&trilinear));
}

#[test]
fn the_probe_finds_what_is_known_of_the_drivers() {
    let picture = plane().draw("");
    let (blends, device) =
        (counter(&picture, "ink.anisotropy_blends_levels") == 1.0, &picture.report().device);
    assert!(blends || !device.name.contains("SwiftShader"));
    assert!(!blends || !device.driver.contains("llvmpipe Mesa 22.3"));
    assert!(!blends || worst_change("ink.filter=anisotropic") < 0.05);
}

#[test]
fn shade_is_hatched_darker_than_light_and_a_cast_shadow_darker_still() {
    let obj = Obj::default().floor(30.0).cuboid("block", [-2.0, 0.0, -2.0], [2.0, 4.0, 2.0]);
    let mut fixture = Fixture::obj(
        obj,
        "style=ink lines.enabled=false output.background=white sun.azimuth=270 sun.elevation=45 \
         light.ambient_gradient=false ink.recesses=false",
    );
    let ink = Grid::ink(&fixture.plan([20.0, 20.0, 0.0], [0.0; 3], 15.0).draw(""));
    let [lit, shade, shadow] = [35..58, 65..86, 92..114].map(|rows| mean(&ink.region(84..116, rows)));
    // Both have the same light, so the shadow must have a further set of lines. The sparsest has a
    // quarter of the map's lines, which are 0.65 points wide and 3.2 apart.
    let sparsest = 0.25 * 0.65 / 3.2;
    assert!(
        lit < 0.005 && shade >= sparsest && shadow >= shade + sparsest * (1.0 - shade),
        "{lit}, {shade}, {shadow}"
    );
}

#[test]
fn ink_lightens_with_height() {
    let mut fixture =
        Fixture::obj(Obj::default().cuboid("tower", [-3.0, 0.0, 0.0], [3.0, 10.0, 1.0]), PAPERS);
    let ink = Grid::ink(&fixture.plan([0.0, 5.0, 20.0], [0.0, 5.0, 0.0], 10.0).draw("ink.lighten=1"));
    let tones = [5, 100, 200, 295].map(|y| mean(&ink.row(y)[90..230]));
    assert!(tones[0] < 0.01 && tones.is_sorted() && tones[3] > 0.1, "{tones:?}");
}

#[test]
fn users_bring_ink_maps_as_svg_or_as_one_png_a_level() {
    let mut fixture = plane();
    let svg = fixture.folder.path().join("lines.svg");
    let strokes: String = [0, 32, 16, 48, 8, 24, 40, 56].iter().map(|x| format!("M{} 0v64", x + 2)).collect();
    std::fs::write(&svg, format!("<svg xmlns='http://www.w3.org/2000/svg' width='64' height='64'><path stroke='#000' d='{strokes}'/></svg>")).unwrap();
    fixture.look([0.0, 8.0, 0.0], [0.0; 3], 60.0);
    let drawn = Grid::ink(&fixture.draw(&format!("ink.map={}", svg.display())));
    assert!((mean(&drawn.values) - 0.125).abs() < 0.03 && crossings(&drawn.row(150), 0.25) > 25);

    // Only level 1 has ink.
    for (level, grey) in [255, 0, 255].into_iter().enumerate() {
        image::GrayImage::from_pixel(128 >> level, 128 >> level, image::Luma([grey]))
            .save(fixture.folder.path().join(format!("map-{level}.png")))
            .unwrap();
    }
    let levels = format!("ink.map={} ink.filter=bilinear", fixture.folder.path().join("map-0.png").display());
    let tones = [4.0, 8.0, 16.0].map(|height| {
        mean(&Grid::ink(&fixture.look([0.0, height, 0.0], [0.0; 3], 60.0).draw(&levels)).values).round()
    });
    assert_eq!(tones, [0.0, 1.0, 0.0]);
}
