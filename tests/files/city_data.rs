//! City data through the public interface.

#[path = "../../benches/ratios/city.rs"]
mod generated;

use std::path::PathBuf;

use tempfile::TempDir;
use veduta::{LoadOptions, Scene, Up};

use crate::support::{self, count, info, write};

/// A square house with eaves at 6 m and a ridge at 10 m.
fn house(x: f64, y: f64, side: f64) -> String {
    let ring = [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]];
    format!(
        "{{\"type\": \"Feature\", \"geometry\": {{\"type\": \"Polygon\", \"coordinates\": [{ring:?}]}},
        \"properties\": {{\"name\": \"Töölö\", \"height\": 10, \"roof:height\": 4, \"roof:shape\": \"gabled\"}}}}"
    )
}

fn shared(name: &str) -> PathBuf {
    support::shared("city").join(name)
}

#[test]
fn files_lie_side_by_side_and_are_turned_once() {
    let folder = TempDir::new().unwrap();
    let tile = r#"{"type": "CityJSON", "version": "1.0", "vertices": [[85100,446000,0],[85110,446000,0],[85110,446000,7]],
        "CityObjects": {"a": {"type": "Building", "geometry": [{"type": "MultiSurface", "lod": 1, "boundaries": [[[0,1,2]]]}]}}}"#;
    let inputs =
        [write(&folder, "a.json", house(85_000.0, 446_000.0, 10.0)), write(&folder, "b.CITY.JSON", tile)];
    let mut options = LoadOptions::default();
    for up in [None, Some(Up::Z)] {
        options.up = up;
        let scene = Scene::load_all(&inputs, &options).unwrap();
        assert_eq!(scene.info(&options.settings).unwrap().bounds(), [[-5.0, 0.0, -5.0], [105.0, 10.0, 5.0]]);
    }

    let west = write(&folder, "west.geojson", house(25.0, 60.0, 0.0002));
    let east = write(&folder, "east.geojson", house(25.01, 60.0, 0.0002));
    let [min, max] = info(&[&west, &east], &[]).bounds();
    assert!((max[0] - min[0] - 569.2).abs() < 0.1);
    let message = Scene::load_all(&[&west, &inputs[1]], &options).err().unwrap().to_string();
    assert!(message.contains("an earlier file is in longitude and latitude"), "{message}");
}

#[test]
fn a_file_saved_another_way_is_the_same_city() {
    let folder = TempDir::new().unwrap();
    let text = house(0.0, 0.0, 10.0);
    let expected = info(&[write(&folder, "a.geojson", &text)], &[]).to_json();
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [windows.into_bytes(), utf16] {
        assert_eq!(info(&[write(&folder, "a.geojson", bytes)], &[]).to_json(), expected);
    }
}

#[test]
fn a_scene_file_finds_its_terrain_and_scales_its_buildings() {
    let folder = TempDir::new().unwrap();
    write(&folder, "house.geojson", house(85_000.0, 446_000.0, 10.0));
    write(&folder, "hill.asc", "ncols 1\nnrows 1\nxllcorner 84950\nyllcorner 445950\ncellsize 100\n30\n");
    let settings = "[settings.city]\nterrain = 'hill.asc'\nbody_scale = 2\nroof_scale = 0.5";
    let scene =
        write(&folder, "scene.toml", format!("version = 1\n[[models]]\npath = 'house.geojson'\n{settings}"));
    assert_eq!(info(&[scene], &[]).bounds().map(|corner| corner[1]), [30.0, 44.0]);
}

#[test]
fn a_generated_city_is_closed_at_any_scale() {
    let folder = TempDir::new().unwrap();
    let path = write(&folder, "city.geojson", generated::geojson(500));
    assert_eq!(Scene::load(&path).unwrap().warnings(), [""; 0]);
    for settings in [&[][..], &[("city.body_scale", "1.7"), ("city.roof_scale", "0.4")]] {
        let info = info(&[&path], settings);
        assert_eq!((info.buildings, count(&info, "border")), (500, 0));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn real_cities_have_their_buildings() {
    for (name, buildings) in [
        ("den-haag/DenHaag_01.json", 844),
        ("zurich/zurich_subset_lod2.json", 49),
        ("rotterdam-delfshaven/3-20-DELFSHAVEN.city.json", 853),
        ("3dbag-multi-lod/tile_901_trimmed.jsonl", 52),
        ("3dbag-small/3dbag_b2.city.json", 2),
        ("3dbag-small/3dbag_b2.city.jsonl", 2),
        ("railway-templates/geom_temp.city.jsonl", 0),
    ] {
        assert_eq!(info(&[shared(name)], &[]).buildings, buildings, "{name}");
    }
    // Fifteen trees from templates, a bridge and one more object.
    assert_eq!(info(&[shared("railway-templates/geom_temp.city.jsonl")], &[]).objects, 17);
}

#[test]
#[ignore = "needs ../shared"]
fn each_level_of_detail_has_more_triangles() {
    let path = [shared("3dbag-multi-lod/tile_901_trimmed.jsonl")];
    let levels = ["0", "1.2", "1.3", "2.2"].map(|lod| info(&path, &[("city.lod", lod)]));
    assert!(levels.iter().all(|level| level.buildings == 52));
    assert!(levels.is_sorted_by(|a, b| a.triangles < b.triangles));
    assert_eq!(info(&path, &[]).triangles, levels[3].triangles);
}

#[test]
#[ignore = "needs ../shared"]
fn real_footprints_are_closed_under_every_roof() {
    for roof in ["auto", "flat", "hip", "gable", "pyramid"] {
        let info = info(&[shared("helsinki-osm/helsinki-buildings.geojson")], &[("city.roof", roof)]);
        // Of the 572 features, 446 are buildings, 120 their parts, and 6 parts of no building.
        assert_eq!((info.buildings, count(&info, "border")), (452, 0), "{roof}");
    }
}
