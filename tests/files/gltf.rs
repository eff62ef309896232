//! glTF and GLB.

use serde_json::{Value, json};
use tempfile::TempDir;
use veduta::SceneInfo;

use crate::support::*;

fn hut(change: impl FnOnce(&mut Value)) -> SceneInfo {
    open("a.gltf", gltf_hut(change))
}

fn glb(document: &Value, binary: &[u8]) -> Vec<u8> {
    let chunk = |kind: &[u8], data: &[u8]| [&(data.len() as u32).to_le_bytes(), kind, data].concat();
    let chunks = [chunk(b"JSON", document.to_string().as_bytes()), chunk(b"BIN\0", binary)].concat();
    [b"glTF\x02\0\0\0", &(chunks.len() as u32 + 12).to_le_bytes()[..], &chunks].concat()
}

/// One primitive without indices. Its buffer has `length` bytes.
fn primitive(mode: u32, positions: Value, length: usize) -> Value {
    json!({
        "asset": {"version": "2.0"},
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": mode}]}],
        "accessors": [positions],
        "bufferViews": [{"buffer": 0, "byteLength": length}],
        "buffers": [{"byteLength": length}],
    })
}

fn byte_positions(count: usize) -> Value {
    json!({"bufferView": 0, "componentType": 5120, "type": "VEC3", "count": count})
}

#[test]
fn the_hut_opens_plain_and_compressed() {
    for name in ["hut.gltf", "hut-draco.glb", "hut-meshopt-ext.glb", "hut-meshopt-khr.glb"] {
        let hut = info(&[sample(name)], &[]);
        assert_hut(&hut);
        assert_eq!((list(&hut, "cameras"), list(&hut, "warnings")), (vec!["gate".into()], vec![]), "{name}");
    }
}

#[test]
fn strips_and_fans_make_triangles() {
    for (mode, corners) in
        [(5, [0, 0, 0, 2, 0, 0, 0, 2, 0, 2, 2, 0]), (6, [0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0])]
    {
        let info = open("a.glb", glb(&primitive(mode, byte_positions(4), 12), &corners));
        assert_eq!((info.triangles, count(&info, "border"), count(&info, "sharp")), (2, 4, 0));
    }
}

#[test]
fn lines_of_each_mode_are_marked() {
    for (mode, marked) in [(1, 2), (2, 4), (3, 3)] {
        let lines = glb(&primitive(mode, byte_positions(4), 12), &[0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0]);
        let info = info(&[sample("hut.gltf"), write(&folder_with_hut(), "a.glb", lines)], &[]);
        assert_eq!((info.triangles, count(&info, "marked")), (16, marked));
    }
}

#[test]
fn quantised_positions_are_signed_and_may_be_normalised() {
    let mut document = primitive(4, byte_positions(3), 9);
    let corners = [0x80, 0, 0, 127, 0, 0, 0, 127, 0];
    assert_bounds(&open("a.glb", glb(&document, &corners)), [[-128.0, 0.0, 0.0], [127.0, 127.0, 0.0]]);
    document["accessors"][0]["normalized"] = json!(true);
    assert_bounds(&open("a.glb", glb(&document, &corners)), [[-1.0, 0.0, 0.0], [1.0, 1.0, 0.0]]);
}

#[test]
fn a_sparse_accessor_replaces_elements_or_zeros() {
    let mut document = primitive(4, byte_positions(3), 17);
    document["accessors"][0]["sparse"] = json!({
        "count": 2,
        "indices": {"bufferView": 0, "byteOffset": 9, "componentType": 5121},
        "values": {"bufferView": 0, "byteOffset": 11},
    });
    let mut bytes = [1, 1, 1, 9, 9, 9, 9, 9, 9, 1, 2, 5, 1, 1, 1, 7, 1];
    assert_bounds(&open("a.glb", glb(&document, &bytes)), [[1.0; 3], [5.0, 7.0, 1.0]]);
    document["accessors"][0]["bufferView"].take();
    assert_bounds(&open("a.glb", glb(&document, &bytes)), [[0.0; 3], [5.0, 7.0, 1.0]]);
    bytes[10] = 3;
    assert_refused("a.glb", glb(&document, &bytes), "sparse index 3 is past its 3 elements");
}

#[test]
fn instances_are_placed_within_their_node() {
    let info = hut(|hut| {
        // One hut at each corner of the hut.
        hut["nodes"][1]["extensions"] =
            json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}});
        hut["nodes"][1]["scale"] = json!([1, -2, 1]);
    });
    assert_eq!((info.triangles, info.objects, count(&info, "border")), (160, 10, 0));
    assert_bounds(&info, [[1.0, -20.0, 0.0], [9.0, 0.0, 12.0]]);
}

#[test]
fn a_node_far_from_the_origin_keeps_its_millimetres() {
    let info = hut(|hut| hut["nodes"][0]["translation"] = json!([6_000_001.234, 0, 0]));
    assert_bounds(&info, [[6_000_000.734, 0.0, 0.0], [6_000_004.734, 5.0, 6.0]]);
}

#[test]
fn a_node_s_morph_weights_win_over_its_mesh_s() {
    let height = |weights: Value| {
        let info = hut(|hut| {
            hut["meshes"][0]["primitives"][0]["targets"] = json!([{"POSITION": 0}]);
            (hut["meshes"][0]["weights"], hut["nodes"][1]["weights"]) = (json!([1]), weights);
        });
        info.bounds()[1][1]
    };
    assert_eq!([height(Value::Null), height(json!([0.5]))], [10.0, 7.5]);
}

#[test]
fn hidden_nodes_are_left_out() {
    let hidden = json!({"mesh": 0, "extensions": {"KHR_node_visibility": {"visible": false}}});
    for node in [hidden, json!({"mesh": 0, "scale": [0, 0, 0], "translation": [50, 0, 0]})] {
        assert_hut(&hut(|hut| hut["nodes"][2] = node));
    }
}

#[test]
fn a_scene_is_chosen_by_name_or_number() {
    let folder = TempDir::new().unwrap();
    let scenes = json!([{"name": "Empty"}, {"name": "Yard", "nodes": [0]}, {"name": "Bare", "nodes": [1]}]);
    let path = [write(&folder, "a.gltf", gltf_hut(|hut| (hut["scenes"], hut["scene"]) = (scenes, json!(1))))];
    assert_hut(&info(&path, &[]));
    assert_warns(
        &info(&path, &[]),
        "scene 1 is drawn; import.scene chooses from 0 `Empty`, 1 `Yard`, 2 `Bare`",
    );
    for choice in ["Bare", "2"] {
        assert_bounds(&info(&path, &[("import.scene", choice)]), [[-0.5, 0.0, 0.0], [3.5, 5.0, 6.0]]);
    }
    let message = try_info(&path, &[("import.scene", "3")]).unwrap_err().to_string();
    assert!(message.contains("there is no scene `3`"), "{message}");
}

#[test]
fn a_buffer_s_name_may_be_escaped_or_not() {
    let folder = TempDir::new().unwrap();
    write(&folder, "Tu\u{308}r 100%.bin", [0, 0, 0, 1, 0, 0, 0, 1, 0]);
    for uri in ["T%C3%BCr%20100%25.bin", "Tür 100%.bin", ".\\TÜR 100%.BIN"] {
        let mut document = primitive(4, byte_positions(3), 9);
        document["buffers"][0]["uri"] = json!(uri);
        assert_eq!(info(&[write(&folder, "a.gltf", document.to_string())], &[]).triangles, 1);
    }
}

#[test]
fn a_texture_that_cannot_be_read_is_a_warning() {
    let info = hut(|hut| {
        hut["extensionsRequired"] = json!(["KHR_texture_basisu"]);
        hut["textures"] = json!([{"extensions": {"KHR_texture_basisu": {"source": 0}}}]);
        hut["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] = json!({"index": 0});
    });
    assert_hut(&info);
    assert_warns(&info, "KHR_texture_basisu is not read, so export the images as PNG or JPEG");
}

#[test]
fn mistakes_are_named() {
    for (pointer, value, cause) in [
        ("/asset/version", json!("1.0"), "glTF 1.0 is not read"),
        ("/nodes/1/mesh", json!(4), "node 1: mesh 4 does not exist"),
        ("/nodes/0/children/0", json!(9), "node 9 does not exist"),
        ("/accessors/0/count", json!(9), "vertex 9 does not exist; the primitive has 9"),
        ("/accessors/0/type", json!("VEC2"), "accessor 0: its elements have 2 numbers where 3 are expected"),
        (
            "/bufferViews/2/byteLength",
            json!(41),
            "buffer view 2: it ends at byte 257, but its data has only 256",
        ),
        ("/buffers/0/uri", json!("gone.bin"), "buffer 0: `gone.bin` was not found"),
        ("/meshes/0/primitives/0/mode", json!(0), "points are not drawn"),
    ] {
        assert_refused("a.gltf", gltf_hut(|hut| *hut.pointer_mut(pointer).unwrap() = value), cause);
    }
    let unknown = gltf_hut(|hut| hut["extensionsRequired"] = json!(["EXT_voxels"]));
    assert_refused(
        "a.gltf",
        unknown,
        "requires the extension EXT_voxels, which Veduta does not read; export",
    );
    assert_refused("a.gltf", &sample_text("hut.gltf")[..300], "the file is cut off");
    assert_refused("a.glb", &std::fs::read(sample("hut-draco.glb")).unwrap()[..300], "but the file has 300");
}
