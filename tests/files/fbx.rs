//! FBX. The sample is in centimetres, with Z up.

use crate::support::*;

#[test]
fn units_axes_and_the_hierarchy_are_applied() {
    let hut = info(&[sample("hut.fbx")], &[]);
    assert_hut(&hut);
    assert_eq!((list(&hut, "names"), list(&hut, "cameras")), (vec!["Hütte".into()], vec!["Front".into()]));
    assert_eq!(json(&hut)["lights"], 2, "the sun, and an ambient light");
}

#[test]
fn a_mesh_under_two_nodes_is_drawn_twice() {
    let text = sample_text("hut.fbx")
        .replace(" Material: 4,", " Model: 9, \"Model::Twin\", \"Mesh\" {\n }\n Material: 4,");
    let twins = open(
        "a.fbx",
        text.replace(" C: \"OO\", 3, 0", " C: \"OO\", 3, 0\n C: \"OO\", 9, 0\n C: \"OO\", 1, 9"),
    );
    assert_eq!(twins.triangles, 32);
    assert_bounds(&twins, [[0.0; 3], [4.5, 5.0, 6.0]]);
}

#[test]
fn a_texture_is_embedded_or_lies_beside_the_file() {
    use base64::Engine;
    let with_texture = |content: &str| {
        let objects = format!(
            " Texture: 10, \"Texture::t\", \"\" {{\n  RelativeFilename: \"maps\\\\t.png\"\n }}\n Video: 11, \"Video::t\", \"Clip\" {{\n  RelativeFilename: \"maps\\\\t.png\"\n{content} }}\n Material: 4,"
        );
        sample_text("hut.fbx").replace(" Material: 4,", &objects).replace(
            " C: \"OO\", 3, 0",
            " C: \"OO\", 3, 0\n C: \"OP\", 10, 4, \"DiffuseColor\"\n C: \"OO\", 11, 10",
        )
    };
    assert_warns(&open("a.fbx", with_texture("")), "t.png` was not found");
    let (folder, image) = (folder_with_hut(), include_bytes!("faults/brick.png"));
    write(&folder, "t.png", image);
    assert_eq!(list(&info(&[write(&folder, "a.fbx", with_texture(""))], &[]), "warnings"), [""; 0]);
    let content = format!("  Content: , \"{}\"\n", base64::engine::general_purpose::STANDARD.encode(image));
    assert_eq!(list(&open("a.fbx", with_texture(&content)), "warnings"), [""; 0]);
}

#[test]
fn a_damaged_file_is_refused() {
    let text = sample_text("hut.fbx");
    assert_refused("a.fbx", &text[..text.find("PolygonVertexIndex").unwrap()], "a.fbx: after byte");
    assert_refused("a.fbx", text.replace("a: 0,1,2,3", "a: 0,1,77,3"), "damaged");
}

#[test]
#[ignore = "needs ../shared"]
fn a_real_building_has_its_triangles_and_its_texture() {
    let path = shared("fbx/kaykit-buildings/building_A.fbx");
    let building = info(&[&path], &[]);
    assert_eq!((building.triangles, list(&building, "warnings")), (828, vec![]));
    let bytes = std::fs::read(path).unwrap();
    assert_warns(&open("a.fbx", &bytes), "citybits_texture.png");
    assert_refused("a.fbx", &bytes[..bytes.len() / 2], "cut off");
}
