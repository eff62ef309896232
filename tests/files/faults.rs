//! Files after public bug reports against other readers. Each stands for a kind of fault.

use std::path::{Path, PathBuf};

use glam::DVec3;
use veduta::{Scene, SceneInfo};

use crate::support::*;

fn fault(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/faults").join(name)
}

fn read(name: &str) -> SceneInfo {
    info(&[fault(name)], &[])
}

#[test]
fn exporters_habits_in_obj_and_mtl() {
    assert_warns(&read("tr1.obj"), "drawn opaque");
    assert_eq!(list(&read("roof.toml"), "warnings"), [""; 0]);
}

#[test]
fn a_harmless_oddity_refuses_no_file() {
    assert_eq!(["backslash.ply", "endsolidname.stl"].map(|name| read(name).triangles), [12; 2]);
    for (name, cause) in [
        ("short_normals.gltf", "NORMAL has 30"),
        ("metadata_list.city.json", "`metadata`"),
        ("empty_point.geojson", "not drawn"),
    ] {
        assert!(read(name).triangles >= 12);
        assert_warns(&read(name), cause);
    }
    assert_eq!(["rs.geojsonl", "seq.geojsons"].map(|name| read(name).buildings), [2, 1]);
}

#[test]
fn reference_systems_give_true_metres() {
    for name in ["crs6706.geojson", "crs3395.geojson", "deg_nocrs.city.json", "latlon_4979.city.json"] {
        assert_size(&read(name), [20.0, 10.0, 10.0]);
    }
    assert_warns(&read("deg_nocrs.city.json"), "degrees were assumed");
    assert_warns(&read("latlon_4979.city.json"), "city.swap_axes");
    assert_size(
        &info(&[fault("latlon_4979.city.json")], &[("city.swap_axes", "false")]),
        [9.83, 29.65, 10.0],
    );
}

#[test]
fn overtures_schema() {
    let parts = read("overture_parts.geojson");
    assert_eq!((parts.buildings, list(&parts, "names")), (1, vec!["Tower Hall".into()]));
    assert_eq!(
        [-10.0, 15.0].map(|x| heights_at(&fault("overture_parts.geojson"), x, 1.0)),
        [[0.0, 10.0], [0.0, 60.0]]
    );
    let house = read("overture_under.geojson");
    assert_eq!((house.buildings, house.bounds()[1][1]), (1, 6.0));
}

#[test]
fn openstreetmaps_conventions() {
    assert_eq!(read("other_areas.geojson").buildings, 1);
    assert_eq!(heights_at(&fault("ring_road.geojson"), 1.0, 1.0), [0.03], "only the park");
    assert_size(&read("under_part.geojson"), [20.0, 40.0, 9.6]);
    assert_eq!(heights_at(&fault("overhang.geojson"), 1.0, 2.0), [10.0, 14.0]);
    assert!((read("mapbox_dec.geojson").bounds()[1][1] - 365.76).abs() < 0.01);

    let scene = Scene::load(fault("roofdir.geojson")).unwrap();
    let corners = scene.triangles(&scene.shot().settings).unwrap().into_iter().flatten().map(DVec3::from);
    let ridge: Vec<DVec3> = corners.filter(|corner| corner.y > 8.99).collect();
    assert!(ridge.iter().all(|corner| corner.x.abs() < 0.01 && corner.z.abs() > 4.9), "{ridge:?}");
}

#[test]
fn levels_of_detail_within_a_family() {
    assert_size(&read("mixedlod.city.json"), [30.0, 10.0, 20.0]);
    assert_eq!(read("bridge.city.json").triangles, 12);
}

#[test]
fn a_skin_follows_its_joints_and_not_its_node() {
    assert_bounds(&read("skin_node.gltf"), [[0.0; 3], [1.0; 3]]);
    let text = std::fs::read_to_string(fault("skin_node.gltf")).unwrap();
    let moved = text.replace(r#"{"name": "joint"}"#, r#"{"translation": [0, 7, 0], "scale": [2, 2, 2]}"#);
    assert_bounds(&open("a.gltf", moved), [[0.0, 7.0, 0.0], [2.0, 9.0, 2.0]]);
}

#[test]
fn a_format_that_is_not_read_is_named_with_a_way_to_convert_it() {
    for (ending, name, tool) in [
        ("STEP", "STEP", "FreeCAD"),
        ("igs", "IGES", "FreeCAD"),
        ("dae", "COLLADA", "assimp"),
        ("3mf", "3MF", "assimp"),
        ("skp", "SKP", "SketchUp"),
        ("rvt", "RVT", "export IFC"),
        ("dwg", "DWG", "AutoCAD"),
        ("osm.bz2", "compressed", "unpack"),
    ] {
        [name, tool].into_iter().for_each(|cause| assert_refused(&format!("a.{ending}"), "x", cause));
    }
}
