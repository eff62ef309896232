use crate::import::city::testing::{area, corners, load, material_area};
use crate::scene::material::Role;
use crate::scene::object::Attribute;
use crate::scene::palette::OPENING;

/// A box of 10 × 6 × 4 m, and a hole of 2 × 2 m in its top, in a national grid.
const VERTICES: &str = r#""vertices": [[0,0,0],[100,0,0],[100,60,0],[0,60,0],[0,0,40],[100,0,40],[100,60,40],
    [0,60,40],[20,20,40],[20,40,40],[40,40,40],[40,20,40]]"#;
const HEAD: &str = r#""type": "CityJSON", "version": "2.0",
    "transform": {"scale": [0.1, 0.1, 0.1], "translate": [2600000.25, 1200000.25, 400]}"#;
const SHELL: &str = "[[[0,3,2,1]],[[4,5,6,7]],[[0,1,5,4]],[[1,2,6,5]],[[2,3,7,6]],[[3,0,4,7]]]";

fn file(objects: &str) -> String {
    format!(r#"{{{HEAD}, {VERTICES}, "CityObjects": {{{objects}}}}}"#)
}

fn object(kind: &str, geometry: &str, boundaries: &str) -> String {
    format!(
        r#""a": {{"type": "{kind}", "geometry": [{{"type": "{geometry}", "lod": 2, "boundaries": {boundaries}}}]}}"#
    )
}

#[test]
fn every_geometry_type_gives_the_same_box() {
    let types = [
        ("MultiSurface", 0),
        ("CompositeSurface", 0),
        ("Solid", 1),
        ("MultiSolid", 2),
        ("CompositeSolid", 2),
    ];
    for (geometry, depth) in types {
        let boundaries = format!("{}{SHELL}{}", "[".repeat(depth), "]".repeat(depth));
        let content = load(&file(&object("Building", geometry, &boundaries)), &[]).unwrap();
        let building = &content.objects[0];
        assert_eq!(corners(building), [[-5.0, 400.0, -3.0], [5.0, 404.0, 3.0]]);
        assert_eq!(
            [Role::Roof, Role::Wall, Role::Ground].map(|role| area(building, role)),
            [60.0, 128.0, 60.0]
        );
    }
}

#[test]
fn semantics_win_over_normals_and_holes_stay_open() {
    let objects = r#""a": {"type": "Building", "geometry": [{"type": "Solid", "lod": "2",
        "boundaries": [[[[4,5,6,7],[8,9,10,11]], [[0,1,5,4]], [[1,2,6,5]]]],
        "semantics": {"surfaces": [{"type": "RoofSurface"}, {"type": "Door"}], "values": [[0, 1, null]]}}]}"#;
    let content = load(&file(objects), &[]).unwrap();
    let house = &content.objects[0];
    let areas = [area(house, Role::Roof), material_area(house, OPENING), area(house, Role::Wall)];
    assert_eq!(areas, [56.0, 40.0, 24.0]);
    assert!(house.building.unwrap().has_openings);
}

#[test]
fn parts_join_their_building_at_one_level_of_detail() {
    let objects = format!(
        r#""a-0": {{"type": "BuildingPart", "parents": ["a"], "attributes": {{"storeysAboveGround": 2}}, "geometry": [
            {{"type": "MultiSurface", "lod": "1.2", "boundaries": [[[4,5,6,7]], [[0,1,5,4]]]}},
            {{"type": "MultiSurface", "lod": "2.2", "boundaries": {SHELL}}}]}},
        "a": {{"type": "Building", "attributes": {{"name": "St Anne", "function": "church", "year": 1410}},
            "geometry": [{{"type": "MultiSurface", "lod": "0", "boundaries": [[[0,1,2,3]]]}}]}}"#
    );
    for (lod, triangles) in [("auto", 12), ("2", 12), ("2.1", 4), ("1", 4), ("0", 2)] {
        let content = load(&file(&objects), &[("city.lod", lod)]).unwrap();
        assert_eq!((content.objects.len(), content.triangle_count()), (1, triangles), "{lod}");
        let church = &content.objects[0];
        assert_eq!((church.name.as_str(), church.look.landmark), ("St Anne", Some(true)));
        assert_eq!(church.building.unwrap().storeys, Some(2.0));
        assert!(church.attributes.contains(&("year".into(), Attribute::Number(1410.0))));
    }
}

#[test]
fn other_objects_get_their_roles() {
    for (kind, role) in [("TINRelief", Role::Ground), ("Road", Role::Road), ("WaterBody", Role::Water)] {
        let content = load(&file(&object(kind, "MultiSurface", "[[[0,1,2,3]]]")), &[]).unwrap();
        assert_eq!((area(&content.objects[0], role), content.objects[0].building), (60.0, None));
    }
}

#[test]
fn a_sequence_places_templates_by_a_row_major_matrix() {
    let text = r#"{"type": "CityJSON", "version": "1.1", "CityObjects": {}, "vertices": [],
        "transform": {"scale": [0.5, 0.5, 0.5], "translate": [100, 0, 0]},
        "geometry-templates": {"vertices-templates": [[0,0,0],[1,0,0],[0,0,1]],
            "templates": [{"type": "MultiSurface", "lod": "2", "boundaries": [[[0,1,2]]]}]}}
        {"type": "CityJSONFeature", "vertices": [[2,4,6]], "CityObjects": {"oak": {
            "type": "SolitaryVegetationObject", "geometry": [{"type": "GeometryInstance", "template": 0,
            "boundaries": [0], "transformationMatrix": [0,-2,0,10, 2,0,0,0, 0,0,3,0, 0,0,0,1]}]}}}"#;
    let content = load(text, &[]).unwrap();
    assert_eq!(corners(&content.objects[0]), [[111.0, 3.0, -4.0], [111.0, 6.0, -2.0]]);
    assert_eq!(area(&content.objects[0], Role::Tree), 3.0);
}

#[test]
fn faults_are_named_with_their_place() {
    let cycle =
        r#""a": {"type": "BuildingPart", "parents": ["b"]}, "b": {"type": "BuildingPart", "parents": ["a"]}"#;
    for (text, expected) in [
        (
            file(&object("Road", "MultiSurface", "[[[0,1,12]]]")),
            "`a`: there is no vertex 12; the list has 12",
        ),
        (file(&object("Road", "Solid", SHELL)), "expected a sequence"),
        (file(&object("Road", "Sphere", "[]")), "unknown variant `Sphere`"),
        (file(&object("Road", "GeometryInstance", "[0]")), "names no `template`"),
        (file(cycle), "form a cycle"),
        (file("").replace("}}", ""), "cut off"),
    ] {
        let message = load(&text, &[]).err().unwrap();
        assert!(message.starts_with("city.json:") && message.contains(expected), "{message}");
    }
    let message = load(&file(&object("Road", "MultiSurface", "[[[0,\n1,-2]]]")), &[]).err().unwrap();
    assert!(message.starts_with("city.json:4: column 4: "), "{message}");
    assert!(load(&file("").replace("2.0", "0.6"), &[]).err().unwrap().contains("is CityJSON 0.6"));
}
