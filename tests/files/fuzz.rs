//! Damages the samples at random. Whatever comes of it must open as a sane scene, or be refused.
//!
//! `VEDUTA_FUZZ=0..50000 cargo test --test files fuzz` runs those seeds in place of the usual few.
//! Each is a file, so a `TMPDIR` in memory makes it several times faster.

use std::ops::Range;
use std::panic::catch_unwind;

use serde_json::json;

use crate::support::*;
use crate::{ply, stl};

/// Numbers at which arithmetic and indexing tend to break.
const NUMBERS: [&str; 24] = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "7",
    "0.5",
    "255",
    "65536",
    "2147483648",
    "4294967295",
    "18446744073709551615",
    "-9223372036854775808",
    "1e-7",
    "1e-25",
    "1e-44",
    "1e-320",
    "1e11",
    "1e20",
    "3e38",
    "-1e39",
    "1e308",
    "nan",
    "inf",
];

/// Knuth's linear congruential generator, whose high bits are good enough for this.
struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count.max(1)
    }

    /// The first run of bytes that `belongs` to, from a random place on.
    fn run(&mut self, bytes: &[u8], belongs: impl Fn(&u8) -> bool) -> Range<usize> {
        let from = self.below(bytes.len());
        let within = bytes[from..].iter().position(&belongs).map_or(from, |skipped| from + skipped);
        let start = within - bytes[..within].iter().rev().take_while(|byte| belongs(byte)).count();
        start..within + bytes[within..].iter().take_while(|byte| belongs(byte)).count()
    }
}

/// Most changes keep the syntax, so that they get past the parser to the code behind it.
fn damage(bytes: &mut Vec<u8>, is_binary: bool, random: &mut Random) {
    let is_digit = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
    let is_in_line = |byte: &u8| *byte != b'\n';
    let mut copy = |belongs: &dyn Fn(&u8) -> bool| {
        (random.run(bytes, belongs), bytes[random.run(bytes, belongs)].to_vec())
    };
    let (number, word, line) = (copy(&is_digit), copy(&u8::is_ascii_alphabetic), copy(&is_in_line));
    // Binary data lies at the end, and its length has to stay.
    let late = bytes.len().saturating_sub(1 + random.below(bytes.len() / 3));
    let (place, new) = match (random.below(12), is_binary) {
        (0, _) => (random.below(bytes.len())..bytes.len(), Vec::new()),
        (1, _) | (2..8, true) => (late..bytes.len().min(late + 1), vec![random.below(256) as u8]),
        (8, true) => (late..bytes.len().min(late + 2), vec![0xff, 0x7f]),
        (_, true) => (number.0.clone(), number.0.map(|_| b'0' + random.below(10) as u8).collect()),
        (2, _) => word,
        (3, _) => line,
        (4, _) => (line.0, Vec::new()),
        (5 | 6, _) => number,
        _ => (number.0, NUMBERS[random.below(NUMBERS.len())].into()),
    };
    bytes.splice(place, new);
}

/// Each sample's name, whether it is binary, and its content.
fn originals() -> Vec<(String, bool, Vec<u8>)> {
    let mut names: Vec<_> = sample("")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    let stored = names
        .into_iter()
        .map(|name| (name.clone(), name.ends_with(".glb"), std::fs::read(sample(&name)).unwrap()));
    let extended = gltf_hut(|hut| {
        hut["nodes"][1]["extensions"] =
            json!({"EXT_mesh_gpu_instancing": {"attributes": {"SCALE": 0, "ROTATION": 2}}});
        hut["nodes"][1]["weights"] = json!([0.5]);
        hut["meshes"][0]["primitives"][0]["targets"] = json!([{"POSITION": 0}]);
        hut["accessors"][2]["sparse"] = json!({"count": 3, "indices": {"bufferView": 1, "componentType": 5123}, "values": {"bufferView": 2}});
    });
    let scene =
        sample_text("../released/scene-v1.toml").replace("generator = \"temple\"", "path = 'hut.obj'");
    let made = [
        ("a.stl", true, stl::binary("solid", 16, &stl::hut_coordinates())),
        ("a.ply", true, ply::binary_hut(["float", "uchar", "int"], true, "\n")),
        ("a.osm.pbf", true, crate::generated_formats::pbf(3)),
        ("a.ifczip", true, crate::ifc::zipped(&[("a.ifc", sample_text("hut.ifc").as_bytes())])),
        ("a.gltf", false, extended.into()),
        (
            "a.toml",
            false,
            scene.replace("../samples/", "").replace(".stl", ".obj").replace(".ply", ".obj").into(),
        ),
    ];
    stored.chain(made.map(|(name, is_binary, bytes)| (name.into(), is_binary, bytes))).collect()
}

#[test]
fn damaged_files_open_or_are_refused() {
    let seeds = std::env::var("VEDUTA_FUZZ").unwrap_or("0..2000".into());
    let (first, end) = seeds.split_once("..").expect("VEDUTA_FUZZ is a range, like 0..50000");
    let (originals, folder) = (originals(), folder_with_hut());
    let (mut opened, mut failed) = (0, Vec::new());
    let seeds = first.parse::<usize>().unwrap()..end.parse().unwrap();
    for seed in seeds.clone() {
        let (name, is_binary, original) = &originals[seed % originals.len()];
        let (mut bytes, mut random) = (original.clone(), Random(seed as u64));
        for _ in 0..=random.below(3) {
            damage(&mut bytes, *is_binary, &mut random);
        }
        write(&folder, name, &bytes);
        match catch_unwind(|| try_info(&[folder.path().join(name.replace("mtl", "obj"))], &[])) {
            Ok(Ok(info))
                if info.triangles > 0 && info.bounds().as_flattened().iter().all(|n| n.is_finite()) =>
            {
                opened += 1
            }
            Ok(Err(_)) => {}
            _ => {
                let kept = format!("{}/fuzz-{seed}-{name}", env!("CARGO_TARGET_TMPDIR"));
                std::fs::write(&kept, bytes).unwrap();
                failed.push(kept);
            }
        }
        write(&folder, name, original);
    }
    assert_eq!(failed, [""; 0]);
    assert!(opened >= seeds.len() / 10, "only {opened} files got past the parsers");
}
