//! Input past a limit is refused by the real program, under a cap on its memory and its time.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::stl::{binary, hut_coordinates};
use crate::support::*;

/// Far less than any of these files asks for.
const MEMORY_KB: u32 = 1_000_000;
const SECONDS: u32 = 60;

#[track_caller]
fn assert_ends(path: &Path, code: i32, message: &str) {
    let output = Command::new("sh")
        .args(["-c", &format!("ulimit -v {MEMORY_KB} && exec timeout {SECONDS} \"$0\" info \"$1\"")])
        .args([env!("CARGO_BIN_EXE_veduta").as_ref(), path])
        // Each thread reserves address space, so the cap would depend on the machine.
        .env("RAYON_NUM_THREADS", "2")
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(code) && said.contains(message), "{}: {said}", output.status);
}

#[track_caller]
fn assert_capped(name: &str, content: impl AsRef<[u8]>, cause: &str) {
    assert_ends(&write(&folder_with_hut(), name, content), 1, cause);
}

/// A file of `size` bytes that takes no room on the disk.
fn hollow(folder: &tempfile::TempDir, name: &str, size: u64) -> std::path::PathBuf {
    let path = folder.path().join(name);
    std::fs::File::create(&path).unwrap().set_len(size).unwrap();
    path
}

#[test]
fn a_file_that_is_too_large() {
    let folder = folder_with_hut();
    assert_ends(&hollow(&folder, "a.stl", 5 << 30), 1, "bytes are past the limit of 4294967296");
    assert_ends(&hollow(&folder, "b.stl", 3 << 30), 1, "out of memory");
    hollow(&folder, "a.bin", 4 << 30);
    let second =
        gltf_hut(|hut| hut["buffers"].as_array_mut().unwrap().push(json!({"byteLength": 1, "uri": "a.bin"})));
    assert_ends(&write(&folder, "a.gltf", second), 1, "bytes of buffers and images are past the limit");
}

#[test]
fn a_count_that_lies() {
    assert_capped("a.stl", binary("", u32::MAX, &hut_coordinates()), "promises 4294967295 triangles");
    for format in ["ascii", "binary_little_endian"] {
        let text = sample_text("hut.ply").replace("ascii", format).replace("vertex 10", "vertex 200000000");
        assert_capped("a.ply", text, "promises 200000000 of `vertex`");
    }
    assert_capped(
        "a.ply",
        sample_text("hut.ply").replace("5 9 8", "4000000000 9 8"),
        "face 1 has fewer numbers",
    );
    for (accessor, count, cause) in
        [(0, 200_000_000, "with 200000000 elements it ends at"), (1, u64::MAX, "triangles are past")]
    {
        assert_capped("a.gltf", gltf_hut(|hut| hut["accessors"][accessor]["count"] = json!(count)), cause);
    }
    let unbacked = json!({"componentType": 5126, "type": "VEC3", "count": 200_000_000});
    assert_capped("a.gltf", gltf_hut(|hut| hut["accessors"][0] = unbacked), "elements without data are past");
    let packed =
        json!({"buffer": 0, "byteLength": 120, "byteStride": 12, "count": 200_000_000, "mode": "ATTRIBUTES"});
    let packed =
        gltf_hut(|hut| hut["bufferViews"][0]["extensions"] = json!({"EXT_meshopt_compression": packed}));
    assert_capped("a.gltf", packed, "120 bytes of meshopt data cannot hold 200000000 elements");
}

#[test]
fn an_index_out_of_range() {
    assert_capped("a.obj", "v 0 0 0\nf 1 1 4000000000", "vertex 4000000000 does not exist");
    assert_capped(
        "a.ply",
        sample_text("hut.ply").replace("5 9 8", "5 4000000000 8"),
        "vertex 4000000000 does not exist",
    );
    assert_capped(
        "a.gltf",
        gltf_hut(|hut| hut["bufferViews"][1]["byteOffset"] = json!(0)),
        "does not exist; the primitive has 10",
    );
    assert_capped(
        "a.json",
        sample_text("hut.city.json").replace("[[0, 1, 2,", "[[4000000000, 1, 2,"),
        "4000000000",
    );
}

/// `levels` nodes, each of which has the next as its child `width` times, and then `last`.
fn chain(levels: usize, width: usize, last: Value) -> String {
    gltf_hut(|hut| {
        hut["nodes"] =
            (1..=levels).map(|next| json!({"children": vec![next; width]})).chain([last]).collect();
        hut["scenes"] = json!([{"nodes": [0]}]);
    })
}

#[test]
fn nodes_that_loop_nest_or_multiply() {
    assert_capped("a.gltf", chain(3, 1, json!({"children": [1]})), "node 1 is its own ancestor");
    assert_capped(
        "a.gltf",
        chain(100_000, 1, json!({"mesh": 0})),
        "levels of nodes are past the limit of 512",
    );
    assert_ends(&write(&folder_with_hut(), "a.gltf", chain(511, 1, json!({"mesh": 0}))), 0, "");
    assert_capped(
        "a.gltf",
        chain(60, 2, json!({"mesh": 0})),
        "nodes and instances are past the limit of 5000000",
    );
    let named = json!({"mesh": 0, "name": "a".repeat(1_000_000)});
    assert_capped("a.gltf", chain(17, 2, named), "bytes of names are past the limit");
    let light = json!({"extensions": {"KHR_lights_punctual": {"light": 0}}});
    assert_capped("a.gltf", chain(11, 2, light), "lights are past the limit of 1024");
    let instanced = gltf_hut(|hut| {
        hut["accessors"][2] = json!({"componentType": 5126, "type": "VEC3", "count": 4_000_000});
        hut["accessors"][1]["count"] = json!(3000);
        hut["nodes"][1]["extensions"] =
            json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 2}}});
    });
    assert_capped("a.gltf", instanced, "4000000000 triangles are past the limit of 100000000");
}

#[test]
fn scene_files_that_loop_or_multiply() {
    let including =
        |name: &str| format!("version = 1\n{}", format!("[[models]]\npath = '{name}'\n").repeat(300));
    assert_capped("a.toml", including("a.toml"), "scene files nest deeper than 8; does one include itself?");
    let many_objects: String = (0..100).map(|name| format!("o {name}\nf 1 2 3\n")).collect();
    for (leaf, text, cause) in [
        ("leaf.toml", "version = 1".into(), "uses of files are past the limit"),
        ("leaf.stl", sample_text("hut.stl"), "uses of files are past the limit"),
        ("leaf.obj", format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{many_objects}"), "objects are past the limit"),
        (
            "leaf.obj",
            format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{}", "f 1 2 3\n".repeat(5000)),
            "triangles are past the limit",
        ),
    ] {
        let folder = folder_with_hut();
        let mut top = write(&folder, leaf, text);
        for level in 0..6 {
            top = write(
                &folder,
                &format!("{level}.toml"),
                including(&top.file_name().unwrap().to_string_lossy()),
            );
        }
        assert_ends(&top, 1, cause);
    }
}

#[test]
fn text_that_nests_without_end() {
    let brackets = "[".repeat(200_000);
    assert_capped("a.toml", format!("version = 1\nmodels = {brackets}"), "a.toml:2");
    assert_capped("a.toml", format!("version = 1\n[settings]\n{}a = 1", "a.".repeat(200_000)), "a.toml:");
    assert_capped(
        "a.gltf",
        format!("{{\"asset\": {{\"version\": \"2.0\"}}, \"extras\": {brackets}"),
        "cut off",
    );
    let collections =
        r#"{"type": "GeometryCollection", "geometries": ["#.repeat(20_000) + &"]}".repeat(20_000);
    assert_capped("a.geojson", collections, "recursion limit");
}

#[test]
fn a_polygon_with_too_many_corners() {
    let text = format!("v 0 0 0\nv 1 0 0\nv 0 1 0\nf{}", " 1 2 3".repeat(70_000));
    assert_capped("a.obj", text, "a.obj:4: 210000 corners of one polygon are past the limit of 200000");
}

#[test]
fn a_scene_that_is_too_far_or_too_wide() {
    assert_capped(
        "a.gltf",
        gltf_hut(|hut| hut["nodes"][0]["scale"] = json!([1e300, 1, 1])),
        "past the limit of 1e30",
    );
    assert_capped("a.obj", "v 0 0 0\nv 1e20 0 0\nv 0 1 0\nf 1 2 3", "it must be between 1e-9 and 1e12");
}

#[test]
fn a_texture_that_is_too_large_is_left_out() {
    let folder = folder_with_hut();
    // The header of a TGA image with 60,000 pixels a side.
    write(&folder, "a.tga", [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x60, 0xea, 0x60, 0xea, 24, 0]);
    write(&folder, "hut.mtl", format!("{}map_Kd a.tga", sample_text("hut.mtl")));
    assert_ends(&folder.path().join("hut.obj"), 0, "60000x60000 pixels, past the limit of 16384 a side");
}

#[test]
fn a_picture_that_is_too_large() {
    assert_capped("a.toml", "version = 1\nsettings.size = '60000x60000'", "600000000");
}

#[test]
fn warnings_without_end() {
    let faces: String = (0..100_000).map(|name| format!("usemtl {name}\nf 1 2 3\n")).collect();
    let text = format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{faces}");
    assert_ends(&write(&folder_with_hut(), "a.obj", text), 0, "further warnings are left out");
}

#[test]
fn xml_that_expands_or_nests_without_bound() {
    let entities = "<!DOCTYPE a [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;&a;'><!ENTITY c SYSTEM 'hut.obj'>]>";
    assert_capped("a.gml", format!("{entities}<CityModel>&b;&c;</CityModel>"), "neither loads nor expands");
    assert_capped(
        "a.osm",
        "<!DOCTYPE osm SYSTEM 'hut.obj'><osm><note>&c;</note></osm>",
        "not one of XML's own",
    );
    assert_capped(
        "a.gml",
        format!("<CityModel>{}", "<A>".repeat(1_000_000)),
        "levels of elements are past the limit of 128",
    );
    assert_capped(
        "a.osm",
        format!("<osm><note>{}", "a".repeat(70 << 20)),
        "bytes in one tag or text are past",
    );
}

#[test]
fn xlinks_that_form_a_cycle_or_multiply() {
    let linked = |last: &str, levels: u32, copies: usize| {
        let link = |level: u32| {
            format!(
                "<surfaceMember href='#{}'/>",
                if level == 0 { last.into() } else { format!("s{}", level - 1) }
            )
        };
        let surfaces: String = (0..levels)
            .map(|level| format!("<MultiSurface id='s{level}'>{}</MultiSurface>", link(level).repeat(copies)))
            .collect();
        crate::citygml::with_member(&format!(
            "<Building><lod1MultiSurface>{surfaces}</lod1MultiSurface></Building>"
        ))
    };
    assert_capped("a.gml", linked("s1", 2, 1), "XLinks form a cycle");
    assert_capped("a.gml", linked("p0", 100_000, 1), "a chain past the limit of 64");
    assert_capped("a.gml", linked("p0", 40, 10), "corners of linked geometry are past");
}

#[test]
fn ifc_placements_and_wholes_that_form_a_cycle() {
    let text = sample_text("hut.ifc")
        .replace("#8=IFCLOCALPLACEMENT($", "#8=IFCLOCALPLACEMENT(#13")
        .replace("#51,(#50)", "#50,(#50,#51)");
    assert_capped("a.ifc", text, "shape could not be made");
}

#[test]
fn archives_and_blocks_that_unpack_too_far() {
    use std::io::Write;

    use crate::generated_formats::{field, pbf, pbf_block};

    let mut archive = crate::ifc::zipped(&[("a.ifc", &[b' '; 4096])]);
    let directory = archive.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    archive[directory + 24..][..4].copy_from_slice(&(3u32 << 30).to_le_bytes());
    assert_capped("a.ifczip", &archive, "unpacked bytes are past the limit");
    archive[directory + 24..][..4].copy_from_slice(&9u32.to_le_bytes());
    assert_capped("a.ifczip", &archive, "damaged");

    let packed = |block: &[u8]| {
        let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(block).unwrap();
        [pbf(1), pbf_block("OSMData", &field(3, &packer.finish().unwrap()))].concat()
    };
    assert_capped("a.pbf", packed(&field(1, &field(1, &vec![0; 40 << 20]))), "past the limit of 32 MiB");
    let way = [vec![8, 1], field(8, &vec![0; 12 << 20])].concat();
    assert_capped(
        "a.pbf",
        packed(&[field(1, &[]), field(2, &field(3, &way))].concat()),
        "unpacked items are past",
    );
}

#[test]
fn a_large_polygon_that_crosses_itself() {
    let corner = |number: u64| [number * number % 9973, number * number * number % 9967];
    let corners: Vec<[u64; 2]> = (0..150_000).map(corner).collect();
    let vertices: String = corners.iter().map(|[x, y]| format!("v {x} {y} 0\n")).collect();
    let face: String = (1..=corners.len()).map(|corner| format!(" {corner}")).collect();
    assert_capped("a.obj", format!("{vertices}f{face}"), "crosses itself past the limit");
    assert_capped(
        "a.geojson",
        json!({"type": "Polygon", "coordinates": [corners]}).to_string(),
        "crosses itself past the limit",
    );
}
