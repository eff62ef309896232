//! Wavefront OBJ.

use proptest::prelude::*;

use crate::support::*;

const SQUARE: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";

#[test]
fn the_hut_opens_without_a_warning() {
    let hut = info(&[sample("hut.obj")], &[]);
    assert_hut(&hut);
    assert_eq!((list(&hut, "names"), list(&hut, "warnings")), (vec!["Hütte".into()], vec![]));
}

#[test]
fn negative_indices_count_back_from_their_own_line() {
    let info =
        open("a.obj", "v 0 0 0 1\nv 1 0 0 1\nv 0 1 0 0.5\nf -3 -2 -1\nv 9 9 9\nv 0 0 2\nf 1 -4 -1\nv 7 7 7");
    assert_eq!((info.triangles, info.bounds()), (2, [[0.0; 3], [1.0, 1.0, 2.0]]));
}

#[test]
fn groups_keep_their_spaces_and_are_gathered_by_name() {
    let faces = "f 1 2 3\ng west wing\nf 1 2 3\ng Stair #2\nf 1 2 3\ng west wing\nf 1 3 4";
    assert_eq!(
        list(&open("house.obj", format!("{SQUARE}{faces}")), "names"),
        ["house", "west wing", "Stair #2"]
    );
}

#[test]
fn a_concave_face_has_only_its_own_outline() {
    let info = open("a.obj", "v 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\nf 1 2 3 4 5 6");
    assert_eq!((info.triangles, count(&info, "border"), count(&info, "sharp")), (4, 6, 0));
}

#[test]
fn a_polyline_is_marked_and_is_no_face() {
    let info = open("a.obj", format!("{SQUARE}v 0 0 3\nf 1 2 3\nf 1 3 4\nl 1 3 5"));
    assert_eq!((info.triangles, count(&info, "marked"), info.bounds()[1]), (2, 2, [1.0, 1.0, 3.0]));
}

#[test]
fn smoothing_groups_decide_what_is_sharp() {
    // The faces meet at 55°.
    let sharp = |first, second, angle| {
        let text = format!("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 1\ns {first}\nf 1 2 3\ns {second}\nf 1 3 4");
        count(&info(&[write(&folder_with_hut(), "a.obj", text)], &[("lines.crease_angle", angle)]), "sharp")
    };
    assert_eq!([sharp("1", "1", "30"), sharp("off", "off", "30")], [0, 1]);
    assert_eq!([sharp("1", "2", "70"), sharp("off", "off", "70")], [1, 0]);
}

#[test]
fn faulty_faces_are_dropped_and_counted() {
    let faults =
        "v nan 0 0\nv 0 -1.#IND00 0\nv 0 0 1e999\nf 5 1 2\nf 6 1 2\nf 7 1 2\nf 1 1 2\nf 1 2\nf 1 2 3";
    let info = open("a.obj", format!("{SQUARE}{faults}"));
    assert_eq!((info.triangles, info.bounds()), (1, [[0.0; 3], [1.0, 1.0, 0.0]]));
    assert_warns(&info, "dropped 2 triangles without area and 3 triangles with a non-finite vertex");
}

#[test]
fn a_missing_library_material_or_texture_is_a_warning() {
    let hut = sample_text("hut.obj");
    assert_warns(&open("a.obj", hut.replace("hut.mtl", "gone.mtl")), "`gone.mtl` was not found");
    assert_warns(&open("a.obj", hut.replace("roof tiles", "slate")), "material `slate` is not defined");
    for (image, cause) in [("gone.png", "texture `gone.png` was not found"), ("hut.obj", "cannot be read")] {
        let folder = folder_with_hut();
        write(&folder, "hut.mtl", format!("{}map_Kd {image}", sample_text("hut.mtl")));
        let info = info(&[folder.path().join("hut.obj")], &[]);
        assert_hut(&info);
        assert_warns(&info, cause);
    }
}

#[test]
fn mistakes_are_named_with_their_line() {
    for (statement, cause) in [
        ("v 0,5 1,5 0", "a.obj:5: `0,5` has a decimal comma"),
        ("v 1 2", "a.obj:5: a vertex has 3 coordinates"),
        ("v1 2 3", "a.obj:5: `v1` is not an OBJ statement"),
        ("f 1 2 5", "a.obj:5: vertex 5 does not exist; the file has 4"),
        ("f 0 1 2", "a.obj:5: vertex 0 does not exist"),
        ("f -5 1 2", "a.obj:5: vertex -5 does not exist"),
        ("vn 0 0 1\nf 1//2 2 3", "a.obj:6: normal 2 does not exist"),
        ("l 1 2", "there are no surfaces to draw, only lines"),
        ("p 1 2", "points are not drawn"),
    ] {
        assert_refused("a.obj", format!("{SQUARE}{statement}"), cause);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_hut_is_the_same_in_any_unit_and_far_from_the_origin(
        unit in prop::sample::select(&[1e-3f64, 1.0, 1e3][..]),
        shift in prop::array::uniform3(-1e7..1e7f64),
    ) {
        let moved = |line: &str| match line.strip_prefix("v ") {
            Some(rest) => {
                let numbers = rest.split(' ').zip(shift).map(|(word, shift)| (word.parse::<f64>().unwrap() + shift) * unit);
                numbers.fold("v".into(), |line: String, number| format!("{line} {number:e}"))
            }
            None => line.into(),
        };
        let info = open("a.obj", sample_text("hut.obj").lines().map(moved).collect::<Vec<_>>().join("\n"));
        prop_assert_eq!(&json(&info)["edges"], &json(&open("a.obj", sample_text("hut.obj")))["edges"]);
        let [min, max] = info.bounds();
        prop_assert!((min[1] / unit - shift[1]).abs() < 1e-4 && (max[1] / unit - shift[1] - 5.0).abs() < 1e-4);
    }
}
