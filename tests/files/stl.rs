//! STL, as text and binary.

use proptest::prelude::*;

use crate::support::*;

pub fn binary(header: &str, count: u32, coordinates: &[f32]) -> Vec<u8> {
    let mut bytes = format!("{header:80}").into_bytes();
    bytes.extend(count.to_le_bytes());
    for corners in coordinates.chunks(9) {
        bytes.extend(
            [0; 12].into_iter().chain(corners.iter().flat_map(|number| number.to_le_bytes())).chain([0; 2]),
        );
    }
    bytes
}

pub fn hut_coordinates() -> Vec<f32> {
    sample_text("hut.stl")
        .lines()
        .filter_map(|line| line.trim().strip_prefix("vertex "))
        .flat_map(|rest| rest.split(' '))
        .map(|word| word.parse().unwrap())
        .collect()
}

#[test]
fn text_may_be_in_upper_case() {
    assert_hut(&info(&[sample("hut.stl")], &[]));
    assert_hut(&open("a.stl", sample_text("hut.stl").to_uppercase()));
}

#[test]
fn each_solid_is_an_object() {
    let solids = ["west wing", "", "tower"].map(|name| sample_text("hut.stl").replace("Hütte", name));
    let info = open("farm.stl", solids.concat());
    assert_eq!(list(&info, "names"), ["west wing", "farm", "tower"]);
    assert_eq!(info.triangles, 48);
}

#[test]
fn binary_is_told_from_text_whatever_its_header_says() {
    for header in ["", "solid hut", "solid hut\nfacet normal 0 0 0\n"] {
        let exact = binary(header, 16, &hut_coordinates());
        let uncounted = binary(header, 0, &hut_coordinates());
        for bytes in [[&exact[..], b"\r\n"].concat(), uncounted, exact] {
            assert_hut(&open("a.stl", bytes));
        }
    }
}

#[test]
fn a_file_that_disagrees_with_its_count_says_so() {
    assert_refused(
        "a.stl",
        binary("solid", 17, &hut_coordinates()),
        "promises 17 triangles, but the file has room for 16",
    );
    assert_warns(&open("a.stl", binary("", 14, &hut_coordinates())), "100 bytes after the last triangle");
    assert_refused("a.stl", binary("", 0, &[]), "there are no surfaces");
}

#[test]
fn mistakes_in_text_are_named() {
    let hut = sample_text("hut.stl");
    assert_refused("a.stl", hut.replace('.', ","), "a.stl:4: `0,5` has a decimal comma");
    assert_refused(
        "a.stl",
        hut.replace("vertex 0.5", "vertex"),
        "a.stl:4: a vertex has 3 coordinates; this has 2",
    );
    assert_refused("a.stl", &hut[..hut.rfind("endloop").unwrap()], "cut off within a facet");
    assert_warns(&open("a.stl", &hut[..hut.rfind("endsolid").unwrap()]), "there is no `endsolid`");
    assert_refused("a.stl", "solid a\nendsolid a\n", "there are no surfaces");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn text_and_binary_agree(corners in prop::collection::vec(prop::array::uniform9(-9e3f32..9e3), 1..20)) {
        let vertex = |v: &[f32]| format!("vertex {:e} {:e} {:e}\n", f64::from(v[0]), f64::from(v[1]), f64::from(v[2]));
        let facet = |own: &[f32; 9]| format!("facet\n{}endfacet\n", own.chunks(3).map(vertex).collect::<String>());
        let text = open("a.stl", format!("solid\n{}endsolid", corners.iter().map(facet).collect::<String>()));
        prop_assert_eq!(text.triangles, corners.len());
        prop_assert_eq!(json(&text), json(&open("a.stl", binary("solid", corners.len() as u32, corners.as_flattened()))));
    }
}
