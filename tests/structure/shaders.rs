//! The rules that rustfmt and the compiler cannot hold GLSL to.

use std::collections::HashMap;

use crate::{sources, words};

#[test]
fn glsl_has_the_line_width_of_the_rust() {
    let format: toml::Table = include_str!("../../rustfmt.toml").parse().unwrap();
    let width = format["max_width"].as_integer().unwrap() as usize;
    for (file, text) in
        [sources("glsl"), sources("examples")].concat().into_iter().filter(|(file, _)| file.contains("glsl/"))
    {
        for (number, line) in (1..).zip(text.lines()) {
            assert!(line.chars().count() <= width, "{file}:{number} is wider than {width} columns");
        }
    }
}

/// The folder of a style, or nothing for code that all styles share.
fn style_of(file: &str) -> Option<&str> {
    file.split_once("/styles/")?.1.split('/').next()
}

/// Rust reads such a constant from the shader, with `shader_constants!`.
#[test]
fn no_constant_stands_in_both_rust_and_glsl() {
    let shaders = sources("glsl");
    let mut in_glsl: HashMap<&str, Vec<&str>> = HashMap::new();
    for (file, text) in &shaders {
        for line in text.lines().filter(|line| line.starts_with("const ")) {
            for name in line.split(" = ").filter_map(|part| words(part).last()) {
                in_glsl.entry(name).or_default().push(file);
            }
        }
    }
    let mut twice = Vec::new();
    for (file, text) in ["src/draw", "src/geometry", "src/passes", "src/styles"].into_iter().flat_map(sources)
    {
        for name in text.split("const ").skip(1).filter_map(|rest| rest.split_once(": ")).map(|pair| pair.0) {
            let beside =
                in_glsl.get(name).into_iter().flatten().filter(|shader| style_of(shader) == style_of(&file));
            twice.extend(beside.map(|shader| format!("{name} in {file} and {shader}")));
        }
    }
    assert!(in_glsl.contains_key("QUAD_VERTICES") && twice.is_empty(), "{twice:#?}");
}
