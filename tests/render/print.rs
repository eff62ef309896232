//! Tiles, PNG metadata, SVG and animation.

use resvg::{tiny_skia, usvg};
use tempfile::TempDir;
use veduta::{AtomicFile, View};

use crate::support::*;

#[test]
fn a_tiled_picture_equals_the_untiled_one_in_every_style() {
    let cases = [
        ("temple", "style=shaded"),
        ("temple", "blueprint.focus=statue*"),
        ("temple", "blueprint.focus=statue* blueprint.strategy=peel output.samples=1"),
        ("palace", ""),
        ("town", ""),
        ("living-room", "occlusion.rays=1 shadow.rays=1"),
        ("excavation", "output.samples=1"),
    ];
    for (scene, settings) in cases {
        let mut fixture = Fixture::of(scene, &format!("size=400x220 {settings}"));
        let (whole, tiled) = (fixture.draw(""), fixture.draw("output.tile=200"));
        assert_eq!([counter(&whole, "tiles"), counter(&tiled, "tiles")], [1.0, 4.0]);
        println!("{scene} {settings}: {:.5}", agreement(&whole, &tiled, 2));
        assert!(agreement(&whole, &tiled, 2) >= 0.999, "{scene} {settings}");
        assert_eq!(
            whole.report().counters.get("blueprint.layers_used"),
            tiled.report().counters.get("blueprint.layers_used")
        );
    }
}

#[test]
fn a_png_records_its_dpi_its_settings_and_its_camera() {
    let mut fixture = Fixture::of("prism", "size=A6 dpi=50 ink.spacing=7");
    let path = fixture.folder.path().join("prism.png");
    fixture.look([1.0, 2.0, 9.0], [0.0; 3], 33.0).draw("").save(&path).unwrap();
    let reader =
        png::Decoder::new(std::io::BufReader::new(std::fs::File::open(path).unwrap())).read_info().unwrap();
    let info = reader.info();
    assert_eq!((info.size(), info.pixel_dims.unwrap().xppu), ((291, 207), 1969));
    let recipe: serde_json::Value = serde_json::from_str(&info.utf8_text[0].get_text().unwrap()).unwrap();
    assert_eq!(
        (recipe["settings"]["ink.spacing"].as_f64(), recipe["camera"]["fov"].as_f64()),
        (Some(7.0), Some(33.0))
    );
}

fn svg(fixture: &mut Fixture, settings: &str) -> String {
    let path = fixture.folder.path().join("lines.svg");
    fixture
        .renderer
        .render_svg(&fixture.scene, &fixture.with(settings), AtomicFile::create(&path).unwrap())
        .unwrap();
    std::fs::read_to_string(path).unwrap()
}

/// The points of each path in a group.
fn paths(svg: &str, group: &str) -> Vec<Vec<[f64; 2]>> {
    let body = svg.split(&format!("<g id=\"{group}\"")).nth(1).unwrap().split("</g>").next().unwrap();
    let point =
        |text: &str| text.split_once(' ').map(|(x, y)| [x.parse().unwrap(), y.parse().unwrap()]).unwrap();
    body.split("d=\"M")
        .skip(1)
        .map(|path| path.split('"').next().unwrap().split('L').map(point).collect())
        .collect()
}

#[test]
fn a_wall_of_10_metres_at_1_to_100_measures_100_millimetres() {
    for unit in [1.0, 1000.0] {
        let obj = Obj::default().cuboid("wall", [0.0; 3], [10.0 * unit, 3.0 * unit, 0.3 * unit]).cuboid(
            "behind",
            [2.0 * unit, unit, -unit],
            [4.0 * unit, 2.0 * unit, -0.5 * unit],
        );
        let mut fixture = Fixture::obj(obj, "style=ink size=auto scale=1:100");
        fixture.shot.viewpoint.view = Some(View::Front);
        let svg = svg(&mut fixture, "");
        let width = svg.split("width=\"").nth(1).unwrap().split("mm").next().unwrap();
        assert!(svg.contains(&format!("viewBox=\"0 0 {width} ")), "a unit of the drawing is a millimetre");
        for (group, size) in [("visible", [100.0, 30.0]), ("hidden", [20.0, 10.0])] {
            let [outline] = &paths(&svg, group)[..] else { panic!("the {group} outline is not one path") };
            let span = |axis: usize| {
                outline.iter().map(|point| point[axis]).fold(0.0, f64::max)
                    - outline.iter().map(|point| point[axis]).fold(1e9, f64::min)
            };
            assert!((span(0) - size[0]).abs() < 0.01 && (span(1) - size[1]).abs() < 0.01, "{outline:?}");
        }
    }
}

#[test]
fn a_rasterised_svg_matches_the_raster_lines() {
    let obj = Obj::default()
        .cuboid("house", [0.0; 3], [8.0, 4.0, 5.0])
        .cuboid("tower", [9.0, 0.0, 1.0], [11.0, 7.0, 3.0])
        .cuboid("shed", [3.0, 0.0, 7.0], [6.0, 2.0, 9.0])
        .cuboid("chimney, sunk into the house", [2.0, 3.0, 1.0], [5.0, 6.0, 3.0]);
    let mut fixture = Fixture::obj(obj, "size=400x300 output.background=white");
    let styles = [
        "style=ink ink.map=none ink.shading=none",
        "style=blueprint blueprint.mix=0 blueprint.relief=0",
        "style=city city.stroke_tilt=0 city.stroke_length=0 city.marks=0 city.wash=0 city.shadow=none city.wall_color=white city.roof_color=white city.shade_color=white",
    ];
    for settings in styles {
        let raster = Grid::ink(&fixture.draw(settings));
        let tree =
            usvg::Tree::from_str(&svg(&mut fixture, settings), &Default::default(), &Default::default())
                .unwrap();
        let mut pixmap = tiny_skia::Pixmap::new(400, 300).unwrap();
        resvg::render(&tree, Default::default(), &mut pixmap.as_mut());
        let vector = Grid {
            values: pixmap.data().chunks(4).map(|pixel| 1.0 - f32::from(pixel[1]) / 255.0).collect(),
            ..raster.clone()
        };
        for (from, to) in [(&raster, &vector), (&vector, &raster)] {
            let inked: Vec<_> = (1..399)
                .flat_map(|x| (1..299).map(move |y| (x, y)))
                .filter(|&(x, y)| from.at(x, y) > 0.2)
                .collect();
            let met =
                inked.iter().filter(|&&(x, y)| most(&to.region(x - 1..x + 2, y - 1..y + 2)) > 0.06).count();
            assert!(
                inked.len() > 1000 && met as f64 > 0.99 * inked.len() as f64,
                "{settings}: {met} of {}",
                inked.len()
            );
        }
    }
}

const FILM: &str = "version = 1
[[models]]
path = 'house'
[settings]
size = '96x64'
style = 'watercolor'
[animation]
frames = 6
turntable = 40
[[animation.keys]]
frame = 0
camera = 'corner'
settings = { watercolor.flow = 0 }
objects = [{ match = '*', blend = 0, blend_style = 'ink' }]
[[animation.keys]]
frame = 5
camera = 'other'
settings = { watercolor.flow = 2 }
objects = [{ match = '*', blend = 1 }]
";

#[test]
fn frames_depend_on_their_number_alone_and_a_run_resumes() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    std::fs::write(folder.join("film.toml"), FILM).unwrap();
    exits(0, &mut veduta(folder, "render film.toml -o whole/f.png --validate"));
    for range in ["3..5", "0..2"] {
        exits(0, &mut veduta(folder, &format!("render film.toml -o split/f.png --frames {range}")));
    }
    let frames = |name: &str| {
        names_in(&folder.join(name))
            .iter()
            .map(|file| std::fs::read(folder.join(name).join(file)).unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(names_in(&folder.join("whole"))[5], "f-0005.png");
    assert!(frames("whole") == frames("split") && frames("whole").windows(2).all(|pair| pair[0] != pair[1]));

    std::fs::remove_file(folder.join("split/f-0004.png")).unwrap();
    assert!(
        exits(0, &mut veduta(folder, "render film.toml -o split/f.png")).contains("drew 1 frames and kept 5")
    );
    assert!(
        exits(0, &mut veduta(folder, "render film.toml -o split/f.png --frames 0 --set watercolor.brush=1"))
            .contains("drew 1 frames and kept 0")
    );
}

#[test]
fn keys_are_met_exactly_and_numbers_move_evenly_between_them() {
    let fixture = Fixture::files(&[("film.toml", FILM)], "");
    let flows = [0, 2, 5]
        .map(|frame| fixture.scene.shot_at(&fixture.shot, frame).settings.text("watercolor.flow").unwrap());
    assert_eq!(flows, ["0", "0.8", "2"]);
}

/// A stand-in for ffmpeg records what it is asked, so the test needs no encoder.
#[cfg(unix)]
#[test]
fn a_video_goes_through_ffmpeg_with_the_users_name_kept_out_of_its_arguments() {
    use std::os::unix::fs::PermissionsExt;
    let (folder, tools) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let render = || {
        let mut command = veduta(folder.path(), "render prism --size 32x32 --turntable 3 --output=-%d:x.mp4");
        command.env("PATH", tools.path());
        command
    };
    assert!(exits(1, &mut render()).contains("needs ffmpeg"));
    let ffmpeg = tools.path().join("ffmpeg");
    std::fs::write(&ffmpeg, "#!/bin/sh\n[ \"$1\" = -version ] || echo \"$@\" *.png > video.mp4\n").unwrap();
    std::fs::set_permissions(&ffmpeg, std::fs::Permissions::from_mode(0o755)).unwrap();
    exits(0, &mut render());
    assert_eq!(names_in(folder.path()), ["-%d:x.mp4"]);
    let asked = std::fs::read_to_string(folder.path().join("-%d:x.mp4")).unwrap();
    assert!(
        asked.contains("-i %06d.png")
            && asked.ends_with("000000.png 000001.png 000002.png\n")
            && !asked.contains(":x"),
        "{asked}"
    );
}
