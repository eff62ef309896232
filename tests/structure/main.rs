//! Tests of the source itself: its layers, its shaders, and what the docs say of it.

mod docs;
mod layers;
mod lessons;
mod shaders;

use std::path::Path;

/// The built-in styles, compiled once more in this crate, where only the public API is in reach.
#[path = "../../src/styles/mod.rs"]
mod styles;

#[test]
fn the_built_in_styles_need_only_the_public_api() {
    let names: Vec<String> = styles::BUILT_IN.iter().map(ToString::to_string).collect();
    assert_eq!(names, ["shaded", "blueprint", "ink", "watercolor", "city"]);
}

/// Every file under `folder`, as its path from the project's root and its text.
fn sources(folder: &str) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
        let entry = entry.unwrap();
        let name = format!("{folder}/{}", entry.file_name().to_str().unwrap());
        if entry.path().is_dir() {
            found.extend(sources(&name));
        } else if let Ok(text) = std::fs::read_to_string(entry.path()) {
            found.push((name, text));
        }
    }
    found
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty())
}
