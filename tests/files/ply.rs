//! PLY, as text and in both byte orders.

use proptest::prelude::*;

use crate::support::*;

fn encode(number: f64, kind: &str, is_big: bool) -> Vec<u8> {
    let mut bytes = match kind {
        "float" => (number as f32).to_le_bytes().to_vec(),
        "double" => number.to_le_bytes().to_vec(),
        "uchar" => vec![number as u8],
        "short" => (number as i16).to_le_bytes().to_vec(),
        _ => (number as i32).to_le_bytes().to_vec(),
    };
    if is_big {
        bytes.reverse();
    }
    bytes
}

/// `hut.ply` with these types for a coordinate, a list's length and an index.
pub fn binary_hut([coordinate, length, index]: [&str; 3], is_big: bool, line_end: &str) -> Vec<u8> {
    let text = sample_text("hut.ply");
    let (header, rows) = text.split_at(text.find("end_header\n").unwrap() + 11);
    let header = header
        .replace("ascii", if is_big { "binary_big_endian" } else { "binary_little_endian" })
        .replace("list uchar int", &format!("list {length} {index}"))
        .replace("float", coordinate);
    let mut bytes = header.replace('\n', line_end).into_bytes();
    for (row, line) in rows.lines().enumerate() {
        for (column, word) in line.split(' ').enumerate() {
            let kind = match (row, column) {
                (..10, ..3) => coordinate,
                (..10, _) => "uchar",
                (_, 0) => length,
                _ => index,
            };
            bytes.extend(encode(word.parse().unwrap(), kind, is_big));
        }
    }
    bytes
}

/// A unit square's corners, and then `elements` with their `rows`.
fn square(elements: &str, rows: &str) -> String {
    let vertices =
        "element vertex 4\nproperty float y\nproperty float z\nproperty int quality\nproperty float x";
    format!(
        "ply\nformat ascii 1.0\n{vertices}\n{elements}\nend_header\n0 0 7 0\n0 0 7 1\n1 0 7 1\n1 0 7 0\n{rows}"
    )
}

#[test]
fn the_hut_opens_as_text() {
    assert_hut(&info(&[sample("hut.ply")], &[]));
}

#[test]
fn strips_and_edges_are_read_and_other_elements_skipped() {
    let elements = "element camera 1\nproperty list uchar float lens\nelement tristrips 1
        property list int int vertex_indices\nelement edge 1\nproperty int vertex1\nproperty int vertex2";
    let info = open("a.ply", square(elements, "2 0.5 9\n7 0 1 2 -1 0 2 3\n0 2"));
    assert_eq!((info.triangles, count(&info, "marked"), info.bounds()[1]), (2, 1, [1.0, 1.0, 0.0]));
}

#[test]
fn mistakes_are_named() {
    let hut = sample_text("hut.ply");
    for (from, to, cause) in [
        ("0.5 0 6", "0,5 0 6", "a.ply:14: `0,5` has a decimal comma"),
        ("vertex 10", "vertex 13", "a.ply:26: vertex 12 has fewer numbers than the header says"),
        ("face 7", "face 8", "promises 8 of `face`, but the file ends after 7"),
        ("5 9 8", "5 10 8", "face 1: vertex 10 does not exist; the file has 10"),
        ("5 9 8", "5 -1 8", "face 1: vertex -1 does not exist"),
        ("float y", "real y", "a.ply:6: `real` is not a PLY type"),
        ("float y", "float w", "no `vertex` with `x`, `y` and `z`"),
        ("end_header", "", "there is no `end_header`"),
        ("ply\n", "off\n", "does not start with `ply`"),
    ] {
        assert_refused("a.ply", hut.replacen(from, to, 1), cause);
    }
    assert_warns(&open("a.ply", hut.replace("face 7", "face 6")), "more than its header counts");
    assert_refused("a.ply", square("", ""), "its 4 points have no faces");
    let binary = binary_hut(["float", "uchar", "int"], false, "\n");
    assert_refused("a.ply", &binary[..binary.len() - 1], "cut off in face 6");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_binary_layout_is_the_same_hut(
        coordinate in "float|double",
        length in "uchar|short|int",
        index in "uchar|short|int|uint",
        is_big: bool,
        line_end in "\n|\r\n|\r",
    ) {
        let binary = open("hut.ply", binary_hut([&coordinate, &length, &index], is_big, &line_end));
        prop_assert_eq!(json(&binary), json(&info(&[sample("hut.ply")], &[])));
    }
}
