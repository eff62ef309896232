//! Veduta's own scene files.

use veduta::{LoadOptions, Scene, Up};

use crate::support::*;

const HUT: &str = "version = 1\n[[models]]\npath = 'hut.obj'\n";

#[test]
fn a_released_file_opens_whole() {
    let scene = Scene::load(sample("../released/scene-v1.toml")).unwrap();
    assert_eq!(scene.warnings(), [""; 0]);
    assert_eq!(scene.camera_names().collect::<Vec<_>>(), ["gate", "plan", "overview"]);
    let settings = scene.shot().settings;
    let values = ["style", "lines.crease_angle", "blueprint.layers"].map(|key| settings.text(key).unwrap());
    assert_eq!(values, ["blueprint", "50", "6"]);
    let halfway = scene.shot_at(&scene.shot(), 5);
    assert_eq!(
        (scene.animation(), halfway.settings.text("blueprint.mix").unwrap()),
        (Some((11, 12.0)), "0.25".into())
    );

    let info = scene.info(&settings).unwrap();
    let names = list(&info, "names");
    assert_eq!(names[names.len() - 3..], ["box", "arrow", "hut"]);
    // The barn, the box and the last glyph each reach farthest in one direction.
    let [min, max] = info.bounds();
    assert_eq!([min[0], max[1], max[2]], [-199.0, 100.0, 299.0]);
    assert_eq!(json(&info)["lights"], 5);
    // The rules are not public, but a shot shows them.
    let shot = format!("{:?}", scene.shot());
    for field in [
        "blend: Some(0.25)",
        "certainty: Some(0.5)",
        "landmark: Some(true)",
        "importance: Some(1.0)",
        "lighten: Some(0.4)",
    ] {
        assert!(shot.contains(field), "{field}");
    }
}

#[test]
fn the_manual_s_examples_open() {
    let manual = include_str!("../../docs/scene-files.md");
    let examples = manual.split("```toml\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let folder = folder_with_hut();
    write(&folder, "house.obj", sample_text("hut.obj").replace("Hütte", "Roof"));
    write(&folder, "tree.stl", sample_text("hut.stl"));
    let info = info(&[write(&folder, "a.toml", examples.collect::<String>())], &[]);
    assert_eq!(list(&info, "warnings"), [""; 0]);
    assert_eq!(list(&info, "names"), ["Roof", "Hütte", "arrow"]);
}

#[test]
fn a_model_is_scaled_then_turned_about_x_y_and_z_then_moved() {
    let info =
        open("a.toml", format!("{HUT}translate = [0, 0, 100]\nrotate = [90, 90, 0]\nscale = [2, 1, 1]"));
    assert_bounds(&info, [[0.0, -6.0, 91.0], [5.0, 0.0, 99.0]]);
}

#[test]
fn flags_win_over_the_file() {
    let folder = folder_with_hut();
    let path = [write(&folder, "a.toml", format!("{HUT}up = 'z'\n[settings]\nlines.crease_angle = 50"))];
    let own = info(&path, &[]);
    assert_eq!((count(&own, "sharp"), own.bounds()[0]), (13, [0.5, 0.0, -5.0]));
    let mut options = LoadOptions::default();
    options.up = Some(Up::Y);
    options.settings.set("lines.crease_angle", "35").unwrap();
    let scene = Scene::load_all(&path, &options).unwrap();
    assert_hut(&scene.info(&scene.shot().settings).unwrap());
}

#[test]
fn a_file_that_is_placed_twice_is_read_as_each_place_says_and_warns_once() {
    let folder = folder_with_hut();
    write(&folder, "hut.mtl", "newmtl Weiß");
    write(&folder, "inner.toml", format!("{HUT}[[models]]\npath = 'hut.obj'\nup = 'z'"));
    let outer =
        "version = 1\nmodels = [{path = 'inner.toml'}, {path = 'inner.toml', translate = [10, 0, 0]}]";
    let info = info(&[write(&folder, "outer.toml", outer)], &[]);
    assert_eq!((info.triangles, info.bounds()), (64, [[0.5, 0.0, -5.0], [14.5, 6.0, 6.0]]));
    assert_warns(&info, "material `roof tiles` is not defined");
}

#[test]
fn a_rule_that_matches_nothing_is_a_warning() {
    assert_warns(
        &open("a.toml", format!("{HUT}[[objects]]\nmatch = 'barn'")),
        "a.toml:4: `barn` matches no object",
    );
}

#[test]
fn mistakes_have_their_line_and_the_nearest_name() {
    for (lines, cause) in [
        ("transalte = [1, 2, 3]", ":4: unknown key `transalte`; the nearest is `translate`"),
        ("[[light]]", ":4: unknown key `light`; the nearest is `lights`"),
        ("[cameras.a]\nfow = 30", ":5: unknown key `fow`; the nearest is `fov`"),
        (
            "[settings.blueprint]\n\nlayer = 3",
            ":6: unknown setting `blueprint.layer`; the nearest is `blueprint.layers`",
        ),
        ("[[objects]]\nmatch = '*'\nstyle = 'inc'", ":6: style: unknown value `inc`; the nearest is `ink`"),
        ("[[models]]\ngenerator = 'tempel'", ":5: unknown generator `tempel`; the nearest is `temple`"),
        ("[[models]]\npath = 'gone.obj'", ":5: `gone.obj` was not found"),
        ("[lights]", ":4: `lights` must be a list; write [[lights]]"),
        ("[[lights]]\ntype = 'ambient'\nreach = 3", ":6: a light of type ambient has no `reach`"),
        ("[[lights]]\ntype = 'point'", ":4: lights needs `position`"),
        ("[[glyphs]]\ncolor = 'red'", ":4: a glyph has exactly one of"),
        ("rotate = [0, 90]", ":4: `rotate` must be a list of 3 numbers"),
        ("scale = 0", ":4: a scale of 0"),
        ("scale = 0,5", "write numbers with a decimal point"),
        ("name = “barn”", "TOML needs straight quotes"),
        ("name =\u{a0}'barn'", "no-break space"),
        ("[[models]]\npath = \"C:\\Models\\a.obj\"", "write paths with /"),
    ] {
        assert_refused("a.toml", format!("{HUT}{lines}"), cause);
    }
    assert_refused("a.toml", "[[models]]\npath = 'hut.obj'", "starts with `version = 1`");
    assert_refused(
        "a.toml",
        "version = 2\nfog = true",
        ":1: this Veduta reads version 1 of scene files, not 2",
    );
    assert_refused(
        "a.toml",
        format!("camera = 'gat'\n{HUT}[cameras.gate]"),
        ":1: unknown camera `gat`; the nearest is `gate`",
    );
}
