use serde_json::{Value, json};

use crate::import::city::testing::{area, corners, load};
use crate::scene::Content;
use crate::scene::material::Role;

fn ring(x: f64, y: f64, width: f64, depth: f64) -> Value {
    json!([[x, y], [x + width, y], [x + width, y + depth], [x, y + depth], [x, y]])
}

fn feature(tags: Value, kind: &str, coordinates: Value) -> Value {
    json!({"type": "Feature", "properties": tags, "geometry": {"type": kind, "coordinates": coordinates}})
}

fn block(tags: Value, x: f64, width: f64) -> Value {
    feature(tags, "Polygon", json!([ring(x, 0.0, width, 8.0)]))
}

fn city(features: &[Value], settings: &[(&str, &str)]) -> Content {
    load(&json!({"type": "FeatureCollection", "features": features}).to_string(), settings).unwrap()
}

#[test]
fn tags_give_base_eaves_and_top() {
    for (tags, expected) in [
        (json!({"height": "12.5 m", "roof:shape": "flat"}), vec![0.0, 12.5]),
        (json!({"height": 12, "roof:shape": "gabled", "roof:height": "3,5"}), vec![0.0, 8.5, 12.0]),
        (json!({"building:levels": "2", "roof:shape": "hipped", "roof:angle": "45°"}), vec![0.0, 6.0, 10.0]),
        (json!({"BUILDING_LEVELS": 2, "roof:shape": "pyramidal", "roof:levels": 1}), vec![0.0, 6.0, 9.0]),
        (
            json!({"levels": 2, "roof:shape": "gabled", "roof:orientation": "across", "roof:angle": 45}),
            vec![0.0, 6.0, 16.0],
        ),
        (json!({"tags": {"building:levels": 5, "building:min_level": 2, "roof:levels": 0}}), vec![6.0, 15.0]),
        (
            json!({"other_tags": r#""building"=>"office","min_height"=>"4","height"=>"30 ft""#}),
            vec![4.0, 9.1],
        ),
        (json!({"building": "roof", "height": 5}), vec![4.6, 5.0]),
        (Value::Null, vec![0.0, 9.0, 12.4]),
    ] {
        let content = city(&[block(tags.clone(), 0.0, 20.0)], &[("city.level_height", "3")]);
        let mut heights: Vec<_> =
            content.objects[0].mesh.positions.iter().map(|p| (p.y * 10.0).round() / 10.0).collect();
        heights.sort_by(f32::total_cmp);
        heights.dedup();
        assert_eq!((heights, content.warnings), (expected, vec![]), "{tags}");
    }
    let content = city(&[block(Value::Null, 0.0, 20.0)], &[("city.roof", "flat"), ("city.levels", "5")]);
    assert_eq!(corners(&content.objects[0]), [[0.0, 0.0, -8.0], [20.0, 16.0, 0.0]]);
}

#[test]
fn all_that_is_unreadable_is_counted_in_one_warning() {
    let features =
        [json!({"height": "tall"}), json!({"height": -1, "roof:shape": "9.0"}), json!({"landuse": "retail"})];
    let content = city(&features.map(|tags| block(tags, 0.0, 10.0)), &[]);
    assert_eq!(content.objects.len(), 2);
    let expected = "city.json: 1 × feature of a kind that is not drawn (feature 3); 2 × unreadable `height` \
        (first \"tall\" on feature 1); 1 × unreadable `roof:shape` (\"9\" on feature 2)";
    assert_eq!(content.warnings, [expected]);
}

#[test]
fn parts_replace_the_outline_that_they_cover() {
    let outline = block(
        json!({"building": "church", "name": "St Anne", "height": 30, "building:levels": 2}),
        0.0,
        20.0,
    );
    let tower = block(json!({"building:part": "yes", "height": 30}), 0.0, 5.0);
    let nave = block(json!({"building:part": "yes", "height": 10}), 5.0, 15.0);
    let content = city(&[tower.clone(), outline.clone(), nave], &[]);
    let [church] = &content.objects[..] else { panic!("parts are no objects") };
    assert_eq!((church.name.as_str(), church.look.landmark), ("St Anne", Some(true)));
    assert_eq!((area(church, Role::Ground), church.building.unwrap().storeys), (160.0, Some(2.0)));

    let content = city(&[outline, tower], &[]);
    assert_eq!(area(&content.objects[0], Role::Ground), 200.0);
    assert_eq!(area(&content.objects[0], Role::Wall), (26.0f32 * 30.0 + 56.0 * 6.4).round());
}

#[test]
fn multipolygons_holes_and_covers_have_their_areas() {
    let polygons =
        json!([[ring(0.0, 0.0, 30.0, 30.0), ring(10.0, 10.0, 10.0, 10.0)], [ring(40.0, 0.0, 5.0, 4.0)]]);
    let content = city(
        &[
            feature(json!({"natural": "water"}), "MultiPolygon", polygons.clone()),
            block(json!({"leisure": "park"}), 0.0, 10.0),
            feature(
                json!({"highway": "path", "width": "3"}),
                "LineString",
                json!([[0, 0], [10, 0], [10, 10]]),
            ),
            feature(json!({"natural": "tree", "height": 12}), "Point", json!([5, 5, 100])),
            feature(json!({"building": "yes"}), "MultiPolygon", polygons),
        ],
        &[],
    );
    let areas = [(0, Role::Water), (1, Role::Green), (2, Role::Road), (4, Role::Ground)];
    assert_eq!(areas.map(|(object, role)| area(&content.objects[object], role)), [820.0, 80.0, 60.0, 820.0]);
    assert_eq!(corners(&content.objects[3])[1][1], 12.0);
}

#[test]
fn every_coordinate_system_becomes_metres() {
    for (crs, outline, expected) in [
        (Value::Null, ring(24.9995, 59.9995, 0.001, 0.001), [27.9, 55.71]),
        (Value::Null, ring(385_000.0, 6_672_000.0, 20.0, 10.0), [10.0, 5.0]),
        (
            json!({"type": "EPSG", "properties": {"code": 4326}}),
            ring(10.0, -0.0005, 0.001, 0.001),
            [55.66, 55.29],
        ),
        (
            json!({"type": "name", "properties": {"name": "EPSG:3857"}}),
            ring(0.0, 8_399_728.0, 40.0, 20.0),
            // The parallel at 60° is 0.25% longer on the ellipsoid than on Web Mercator's sphere.
            [10.03, 5.0],
        ),
    ] {
        let text = json!({"type": "Polygon", "crs": crs, "coordinates": [outline]}).to_string();
        let [_, [east, _, south]] = corners(&load(&text, &[]).unwrap().objects[0]);
        assert_eq!([east, south], expected, "{crs}");
    }
}

#[test]
fn faults_are_named_with_their_place() {
    for (text, expected) in [
        (r#"{"type": "Polygon", "coordinates": [[[1]]]}"#, "a position has two to four numbers"),
        (r#"{"type": "Polygon", "coordinates": [[1, 2]]}"#, "city.json:1: column 38: invalid type"),
        (
            r#"{"type": "Feature", "geometry": {"type": "Circle", "coordinates": []}}"#,
            "`Circle` is not a type",
        ),
        (
            r#"{"type": "Polygon", "coordinates": [[[35, 139], [35.001, 139], [35, 139.001]]]}"#,
            "longitude must come first",
        ),
        (r#"{"type": "Topology"}"#, "`Topology` is not CityJSON"),
        (r#"{"asset": {}}"#, "neither CityJSON nor GeoJSON"),
        (" ", "is empty"),
    ] {
        let message = load(text, &[]).err().unwrap();
        assert!(message.starts_with("city.json") && message.contains(expected), "{message}");
    }
}
