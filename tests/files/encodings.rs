//! The same file, saved in other ways.

use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::support::*;

const TEXTS: [&str; 12] = [
    "hut.obj",
    "hut.mtl",
    "hut.stl",
    "hut.ply",
    "hut.gltf",
    "hut.city.json",
    "hut.geojson",
    "hut.toml",
    "hut.gml",
    "hut.osm",
    "hut.ifc",
    "hut.fbx",
];

/// What the sample `name` gives with `bytes` in its place. A library is opened through its OBJ.
fn resaved(name: &str, bytes: &[u8]) -> serde_json::Value {
    let folder = folder_with_hut();
    write(&folder, name, bytes);
    json(&info(&[folder.path().join(name.replace("mtl", "obj"))], &[]))
}

#[test]
fn unicode_forms_line_ends_and_blanks_change_nothing() {
    for name in TEXTS {
        let text = sample_text(name);
        let expected = resaved(name, text.as_bytes());
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let forms: [Vec<u8>; 9] = [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            marked.into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', "\0\0\n").into(),
            text.replace('\n', " \t\n\n\t").into(),
            text.replace(" 0", "\t 0").into(),
            format!("{}\x1a", text.trim_end()).into(),
        ];
        for (number, bytes) in forms.iter().enumerate() {
            assert_eq!(resaved(name, bytes), expected, "{name}, form {number}");
        }
    }
}

#[test]
fn an_ending_may_be_in_upper_case() {
    for name in ["hut.obj", "hut.stl", "hut.ply", "hut.gltf", "hut.city.json", "hut.geojson"] {
        assert_hut(&open(&format!("A-{}", name.to_uppercase()), sample_text(name)));
    }
}

#[test]
fn a_backslash_continues_a_line() {
    for name in &TEXTS[..4] {
        let text = sample_text(name);
        assert_eq!(
            resaved(name, text.replace(" 0", " \\\r\n0").as_bytes()),
            resaved(name, text.as_bytes()),
            "{name}"
        );
    }
}

#[test]
fn a_code_page_is_guessed_with_a_warning_or_taken_from_the_setting() {
    // The second byte of 表 in Shift JIS is a backslash.
    for (encoding, word) in [
        (WINDOWS_1252, "Große Hütte"),
        (WINDOWS_1251, "Главная лестница"),
        (SHIFT_JIS, "玄関ホールの表"),
        (GBK, "主楼梯和大门"),
        (EUC_KR, "중앙 계단"),
    ] {
        for name in ["hut.obj", "hut.stl", "hut.gltf", "hut.city.json", "hut.geojson"] {
            let folder = folder_with_hut();
            let save = |name| {
                write(
                    &folder,
                    name,
                    encoding.encode(&sample_text(name).replace("Hütte", word).replace("Weiß", word)).0,
                )
            };
            save("hut.mtl");
            let path = [save(name)];
            let (guessed, told) = (info(&path, &[]), info(&path, &[("import.encoding", encoding.name())]));
            assert_hut(&guessed);
            assert_warns(&guessed, "if names look wrong, set import.encoding");
            assert_eq!([list(&guessed, "names"), list(&told, "names")], [[word]; 2]);
            assert_eq!(list(&told, "warnings"), [""; 0]);
        }
    }
}

#[test]
fn a_glob_finds_a_name_in_any_form() {
    let text = sample_text("hut.obj");
    for bytes in [WINDOWS_1252.encode(&text).0.into_owned(), text.replace('ü', "u\u{308}").into()] {
        let folder = folder_with_hut();
        write(&folder, "a.obj", bytes);
        let scene = "version = 1\nmodels = [{path = 'a.obj'}, {path = 'b.ply'}]\nobjects = [{match = 'HÜT*', visible = false}]";
        write(&folder, "b.ply", sample_text("hut.ply"));
        assert_eq!(list(&info(&[write(&folder, "a.toml", scene)], &[]), "names"), ["b"]);
    }
}

#[test]
fn json_may_have_python_s_numbers() {
    assert_hut(&open("a.gltf", sample_text("hut.gltf").replace("\"mesh\": 0", "\"mesh\": 0.0")));
    assert_hut(&open("a.json", sample_text("hut.city.json").replace("[[0, 1, 2,", "[[0.0, 1.0, 2.0,")));
    assert_hut(&open(
        "a.json",
        sample_text("hut.geojson").replace("\"height\"", "\"year\": NaN, \"height\""),
    ));
    assert_refused("a.json", sample_text("hut.geojson").replace("4.5", "NaN"), "expected value, at `NaN");
}

#[test]
fn what_is_not_a_model_is_named() {
    for (content, cause) in [
        (&b" \n"[..], "is empty"),
        (b"PK\x03\x04", "is a ZIP archive"),
        (b"version https://git-lfs", "is a Git LFS pointer"),
        (b"\n<!DOCTYPE html>", "is a web page"),
        (b"\xff\xfe\0\0v\0\0\0", "is UTF-32"),
        (b"v 0 0 0\n\0\x01", "a.obj:2: holds binary data"),
    ] {
        assert_refused("a.obj", content, cause);
    }
    assert_refused("a.blend", "", "unknown format; Veduta reads .obj, .gltf, .glb, .stl, .ply");
}
